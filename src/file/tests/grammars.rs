//! Names that look like headings, comments or numbers, and what other programs write.

use crate::file::{drn, lp, mps};
use crate::{ParityGame, Problem, SolveOptions};

/// The objective and then the warnings, or the error.
fn outcome(text: &str) -> String {
    let solve = || {
        let problem = Problem::read("f", text.as_bytes())?;
        let answer = problem.solve(&SolveOptions::default())?;
        let value =
            answer.objective().map_or(format!("{:?}", answer.status()), ToString::to_string);
        Ok([&[value], problem.warnings()].concat().join("; "))
    };
    solve().unwrap_or_else(|error: crate::Error| error.to_string())
}

/// Each outcome is as expected, or begins so if that ends in `…`.
#[track_caller]
pub fn assert_outcomes(cases: &[(impl AsRef<str>, &str)]) {
    for (text, expected) in cases {
        let (text, found) = (text.as_ref(), outcome(text.as_ref()));
        let fits =
            expected.strip_suffix('…').map_or(found == *expected, |it| found.starts_with(it));
        assert!(fits, "{text}\ngives {found}\nand not {expected}");
    }
}

const KEYWORDS: &str = "end End st s.t. subject such to bounds Bound gen generals int integer bin binary semi semis \
    continuous sos pwl lazy user free inf Infinity nan max min problem e E1 # #1 $ RHS ROWS NAME ENDATA OBJSENSE \
    MARKER UP x[1,2] ;a /";

/// A program does not depend on the name of a variable or a row, wherever its lines break.
#[test]
fn any_word_can_name_a_variable_or_a_row_of_an_lp() {
    let layouts = [
        "Maximize\n o: 2 y + 3 @\nSubject To\n @: @ + y <= 9\nBounds\n -1 <= @ <= 4\nEnd",
        "Maximize\n o: 2 y + 3\n @\nSubject To\n r: y +\n @\n <= 9\nBounds\n @ free\n @ <= 4\nEnd",
        "max\n @ + 2\n @\n + 2 y + 1\nst\n -y - @ >= -9\n @ - y <= 1\n @ <= 4\nbounds\n -1 <= y\nbin\ngen\nend",
        "min\n y +\n@\nst\n@: y + 2\n@ >= 1\n@ = 1\nbounds\n@ <= 2\nend",
    ];
    for (layout, word) in itertools::iproduct!(layouts, KEYWORDS.split_whitespace()) {
        let plain = lp::read("f", &layout.replace('@', "v")).unwrap().0;
        let expected = format!("{plain:?}").replace("\"v\"", &format!("{word:?}"));
        let text = layout.replace('@', word);
        match lp::read("f", &text) {
            Ok((program, _)) => assert_eq!(format!("{program:?}"), expected, "{text}"),
            // Only the empty list of integers after `bin` can be read in two ways.
            Err(error) => {
                assert!(word == "gen" && error.to_string().contains("could be"), "{text}\n{error}")
            }
        }
        let integer = format!("max\n {word} + y\nst\n y + {word} <= 1\ngenerals\n {word}\nend");
        assert!(outcome(&integer).contains("line 6"), "{integer}");
    }
}

#[test]
fn any_word_can_name_a_variable_a_row_or_a_set_of_mps() {
    let layout = "NAME @\nOBJNAME\n o\nROWS\n N o\n L @\n L s\nCOLUMNS\n @ o -3 @ 1\n @ s 1\n \
        y @ 1 o -2\nRHS\n @ s 7 @ 9\nRANGES\n @ @ 4\nBOUNDS\n MI @ @\n UP @ @ 4\n FR y\nENDATA";
    let objective = "OBJNAME\n @\nROWS\n N @\nCOLUMNS\n x @ 2\nBOUNDS\n FX x 3\nENDATA";
    let plain = format!("{:?}", mps::read("f", &layout.replace('@', "v")).unwrap());
    for word in KEYWORDS.split_whitespace().chain(["*", "*x", "$x", "1", "-1"]) {
        let read = mps::read("f", &layout.replace('@', word)).map(|it| format!("{it:?}"));
        assert_eq!(read, Ok(plain.replace("\"v\"", &format!("{word:?}"))), "{word}");
        assert_eq!(outcome(&objective.replace('@', word)), "6", "{word}");
    }
}

#[test]
fn an_lp_is_read_by_its_grammar() {
    assert_outcomes(&[
        ("max\n x + 3\nst\n -x >= -2\nend", "5"),
        ("max\n  x + 3\n  st\n  -x >= -2\n  end", "5"),
        ("max\n x + 3\n st\n end", "f, line 3: \"st\" could be a heading or a variable…"),
        ("max\nx + 3\ngen\nst\nx <= 1\nend", "f, line 3: \"gen\" could be…"),
        ("max\ngen\nst\ngen <= 1\nend", "f, line 2: \"gen\" could be…"),
        ("max x + gen\nst\nx + gen <= 1\ngenerals\ngen\nend", "f, line 5: \"gen\" could be…"),
        ("max\n x +\nSubject To\n x <= 1\nEnd", "f, line 3: expected a number or a variable…"),
        ("max\n x\nst\n x <= 1\nEnd\n- x >= 0\nEnd", "f, line 6: expected nothing after `End`…"),
        ("Problem\n max\nMinimize\n x\nst\n x >= 2\nEnd", "2"),
        (
            "Problem p\nMinimize\n x\nst\n x >= -5\nBounds\n x <= -2\nEnd",
            "-5; line 7: x has a negative…",
        ),
        ("# mine\nmax\n x # first\n + y\nst\n x + y <= 1 # - y\nend", "1; line 1: each word `#`…"),
        ("max\n x + 3 # + y\nst\n x + # + y <= 1\nend", "3; line 2: # is read as the name…"),
        ("max\n x[1-i]\nst\n x[1 <= 1\nend", "1; line 2: x[1 is read as the name…"),
        (
            "max\n 0x1.8p+1 x\nst\n x <= 1\nend",
            "f, line 2: expected `+`, `-` or `Subject To`, but found \"0x1.8p+1\"…",
        ),
        ("max\n x\nst\n 1 <= x\n -y <= 5\nend", "Unbounded; line 5: all from line 4 on…"),
        (
            "max\n x\nbounds\n x <= 1\n x <= 2\nend",
            "2; line 5: this bound of x replaces that of line 4",
        ),
        (
            "max\n x\nbounds\n y <= 1\n z <= 1\n x = 0\nend",
            "0; line 4: y has a bound, but appears nowhere else (and 1…",
        ),
    ]);
}

#[test]
fn mps_is_read_by_its_grammar() {
    let with = |from: &str, to: &str| {
        "NAME\nROWS\n N o\n L r\nCOLUMNS\n x o -1 r 1\nRHS\n b r 4\nBOUNDS\nENDATA"
            .replace(from, to)
    };
    let twofold = "ROWS\n N  o\n L  r\nCOLUMNS\n    x r 1     o         1\nENDATA";
    assert_outcomes(&[
        (with("RHS", "NAME o -2 r 1\nRHS"), "-8"),
        (with("RHS", "#y o -2 r 1\nRHS"), "-8; line 7: #y is read as a name…"),
        (
            with("RHS", "# y o -2 r 1\n * o is the cost\nRHS"),
            "-4; line 7: the text from `#` on is skipped…",
        ),
        (with("r 1", "r 1 # one"), "-4; line 6: the text from `#`…"),
        (with("r 1", "r 1 $ one"), "-4"),
        (with("RHS", " o 1\nRHS"), "f, line 7: a line of COLUMNS cannot have 2 fields"),
        (with("RHS", " S1 m 'MARKER' 'SOSORG'\nRHS"), "f, line 7: the marker…"),
        (with("NAME", "OBJSENSE MIN MAX"), "f, line 1: a line of OBJSENSE cannot have 2 fields"),
        (with("NAME", "OBJSENSE MIN\nOBJSENSE MAX"), "f, line 2: the file asks for both…"),
        (with("r 4", "r inf"), "Unbounded"),
        (with("r 4", "r -inf"), "f, line 8: no number meets…"),
        (with("r 4", "r 4 o inf"), "f, line 8: the objective's constant is infinite"),
        (with("r 4", "r 1e20"), "-100000000000000000000; line 8: a limit of 1e20 or more…"),
        (with("r 4", "r 0x1.dp4"), "-29"),
        (with("BOUNDS", "RANGES\n r Infinity"), "-4"),
        (with("BOUNDS", "BOUNDS\n MI x 0\n UP x -1"), "1; line 10: a bound of type MI…"),
        (with("BOUNDS", "BOUNDS\n FR b x y"), "f, line 10: expected the end of the line…"),
        (
            with("r 4", "r 4 o 1").replace("NAME", "* Non-zeros:  2"),
            "-3; line 8: this gives the objective…",
        ),
        (twofold.into(), "f, line 5: this line means one thing in fixed MPS…"),
    ]);
}

#[test]
fn drn_is_read_by_its_grammar() {
    let model = "@type: MDP\n@reward_models\nr \n@model\nstate 0 [2] init\n\
        \taction a [5]\n\t\t1 : 1\nstate 1\n\t\t1 : 1";
    let with = |from: &str, to: &str| model.replace(from, to);
    assert_outcomes(&[
        (with("a [5]", "# [5]"), "7"),
        (with("a [5]", "a[1] [5]"), "7"),
        (with("a [5]", "[a] [5]"), "7"),
        (with("a [5]", " [5]"), "7"),
        (with("a [5]", "go on [5] # far"), "7; line 6: the text from `#` on is skipped…"),
        (with("a [5]", "a 5"), "2; line 6: all of a 5 is read as the action's name…"),
        (with("a [5]", "[5]"), "f, line 6: \"[5]\" could be the action's name or its rewards…"),
        (with("a [5]", "a [1] [5]"), "f, line 6: expected the end of the line…"),
        (with("init", "\"a # b\" x[1] init"), "7"),
        (
            with("state 1\n", "state 1 #1 init\n").replacen(" init", "", 1),
            "0; line 8: #1 is read as a name…",
        ),
        (
            format!("// Exported by storm\n{}", with("init", "# init")),
            "f, line 6: `#` could be a name…",
        ),
        (
            format!("// Exported by storm\n{}", with("[5]", "[0.5]")),
            "5/2; line 7: the numbers are rounded…",
        ),
        (with("r \n", "@r \n"), "7"),
        (with("r \n", "r r\n"), "f, line 3: two rewards have the name…"),
        (with("@model", "@nr_states\n3\n2\n@model"), "f, line 6: expected a heading…"),
        (with("@model", "@type: DTMC\n@model"), "f, line 4: @type is given twice"),
        (with("@model", "@placeholders\n$0 : 1\n$0 : 2\n@model"), "f, line 6: the placeholder…"),
        (with("\taction", "\t\t1 : 1\n\taction"), "f, line 7: the successors before this action…"),
        (with("1 : 1", "1 : inf"), "f, line 7: a probability cannot be infinite"),
    ]);
    for (line, names) in [(" r ", ["", "r"]), ("r  ", ["r", ""]), ("  q\tr", ["q", "r"])] {
        let text = with("r \n", &format!("{line}\n")).replace(']', ", 0]");
        assert_eq!(drn::read("f", &text).unwrap().0.reward_names, names);
    }
}

#[test]
fn the_name_of_a_node_ends_where_the_grammar_lets_it() {
    let read = |name: &str| {
        ParityGame::read("f", format!("0 1 0 0 \"{name}\"; 1 1 1 0 \"b\";").as_bytes())
    };
    for (written, name) in [(r"a\", r"a\"), (r"a\\", r"a\\"), (r#"\"a\\\"; b\\"#, r#""a\"; b\"#)] {
        let game = read(written).unwrap();
        assert_eq!(game.labels[0].1.as_deref(), Some(name));
        assert_eq!(ParityGame::read("f", game.to_string().as_bytes()), Ok(game));
    }
    assert!(read(r#"a\"; # "#).unwrap_err().to_string().contains("could end at"));
    assert_outcomes(&[
        ("parity 0;\n0 1 0 0;\n1 1 0 0;", "Optimal; line 1: the id 1 is above the header's 0"),
        ("0 1 0 0;\n# 1 1 0 0;", "Optimal; line 2: the text from `#` on is skipped…"),
    ]);
}
