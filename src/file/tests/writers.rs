//! Files on which programs disagree: what their writer means if they say who that is, and a warning.

use std::io::Write;

use super::grammars::assert_outcomes;
use crate::file::text::decode;
use crate::file::{drn, lp};

const GUROBI: &str = "\\ Model m\n\\ LP format - for model browsing. Use MPS format.\n";

#[test]
fn only_a_space_ends_a_name_for_a_writer_that_says_so() {
    let tops = [GUROBI, "\\ SCIP STATISTICS\n", "\\ File written by HiGHS\n", "\\* m *\\\n"];
    let layout = "Maximize\no: @ + 2 y\nSubject To\n @: +3 @ - y >= -9\n r: @ + y <= +4\n\
        Bounds\n -inf <= @ <= 5\nSemi-Continuous\nEnd";
    let names = r"red-oak a+b x*y p^2 u<v q=1 x[-1] 2x 3-4 -x [a] a\b \alpha a:b € * 0x1p3 1e3x";
    for (top, name) in itertools::iproduct!(tops, names.split(' ')) {
        let read = |name| lp::read("f", &format!("{top}{}", layout.replace('@', name))).unwrap();
        let ((plain, none), (program, warnings)) = (read("v"), read(name));
        let expected = format!("{plain:?}").replace("\"v\"", &format!("{name:?}"));
        assert_eq!(format!("{program:?}"), expected);
        assert!(none.is_empty() && warnings[0].contains("wrote the file"), "{name}");
    }
}

#[test]
fn what_a_writer_cannot_have_meant_gets_a_warning() {
    let with = |objective: &str, row: &str| {
        format!("{GUROBI}Maximize\n {objective}\nSubject To\n r: {row}\nEnd")
    };
    assert_outcomes(&[
        (with("x", "x <= 4 \\ at most"), "4"),
        (
            with("a-b", "a-b <= 4").replace("- for ", "– for\u{a0}"),
            "4; line 4: a-b is read as the…",
        ),
        (with("3x", "x<=4"), "12; line 7: up to here, the file is not as Gurobi writes…"),
        (with("x + 2 x", "x <= 4"), "12; line 4: both terms of x are read as of one variable…"),
        (with("x", "x + 1 <= 4"), "3; line 6: a number on its own is read as a constant…"),
        (with("x + 2 7", "x <= 4"), "f, line 4: \"7\" follows a number…"),
        (with("x + [ x ^2 ] / 2", "x <= 4"), "f, line 4: expected a number or a variable…"),
        (with("a-b", "a-b <= 4\nGenerals\n a-b"), "f, line 8: the variable a-b is an integer…"),
        ("\\* mine *\\\nMaximize\n o: 3x\nSubject To\n x <= 4\nEnd".into(), "12"),
    ]);
}

#[test]
fn a_name_like_a_formula_and_a_formula_like_a_name_get_a_warning() {
    let with = |name: &str| format!("max\n {name}\nst\n {name} <= 1\nend");
    for name in "x,y x;y x² x⁴ ½x xˆ2 x/2 |x| (x) sqrt(x) Max(x,y) x! %x x(1),y x)( a&&b".split(' ')
    {
        let warning = format!("1; line 2: {name} is read as the name of one variable");
        assert_outcomes(&[(with(name), &warning)]);
    }
    for name in "x[1,2] y(a;b) x_{1,2} x₁ blé a.b R&D x' cost(x)".split(' ') {
        assert_outcomes(&[(with(name), "1")]);
    }
    assert_outcomes(&[
        (with("red-oak").as_str(), "1; line 2: red stands only next to a `-` without spaces…"),
        (&with("item-1"), "1; line 2: item stands only…"),
        ("max\n x-y\nst\n x+y<=1\nend", "1"),
    ]);
}

#[test]
fn rows_may_have_any_name_and_sections_may_be_empty() {
    let with = |rest: &str| format!("max\n 1st: x\nst\n r: x <= 9\n{rest}\nend");
    assert_outcomes(&[
        (with(" 0_a: x <= 5\n 1.5e*3: x <= 4 end-time: x <= 3\n [c] : x <= 2"), "2"),
        (with(" x <=\n 2nd: x <= 1"), "f, line 6: expected a new line after the right-hand side…"),
        (with(" r: x <= 4"), "4; line 5: an earlier row has the name r too…"),
        (with("Lazy Constraints\nUser Cuts\nBounds\nSOS\nGeneral Constraints\nPWLObj"), "9"),
        (with("Lazy Constraints\n st + x <= 1"), "f, line 5: the section \"Lazy\" is no part…"),
    ]);
    let program = lp::read("f", &with(" r: x <= 4\n r_2: x <= 5\n r: x <= 6")).unwrap().0;
    assert!(program.rows.iter().map(|row| &row.name).eq(["r", "r_2_", "r_2", "r_4"]));
}

#[test]
fn mps_is_read_as_most_programs_do_or_as_its_writer_means() {
    let with =
        |rest: &str| format!("ROWS\n N o\n L r\nCOLUMNS\n x o -1 r 1\n y r 1\n{rest}\nENDATA");
    let bounded = |rest: &str| with(&format!("RHS\n b r 9\n{rest}"));
    let sense = |top: &str| format!("*SENSE:Maximize\n{top}{}", bounded(""));
    assert_outcomes(&[
        (with(" x o 1"), "f, line 7: the column x comes back after another…"),
        (bounded(" c r 5 o 1"), "-9; line 9: only the first set of RHS is used, which is b…"),
        (bounded("RANGES\n a r 1\n c r 2"), "-9; line 11: only the first set of RANGES…"),
        (bounded("BOUNDS\n UP a x 4\n UP c x 2"), "-4; line 11: only the first set of BOUNDS…"),
        (bounded(" c s 5"), "f, line 9: ROWS has no row \"s\""),
        (bounded("BOUNDS\n FR a x 4"), "-9; line 10: a bound of type FR takes no number…"),
        (bounded("BOUNDS\n PL x 4"), "-9; line 10: a bound of type PL takes no number…"),
        (bounded("SOS\nQUADOBJ\nINDICATORS"), "-9"),
        (
            bounded("QUADOBJ\n x x 1"),
            "f, line 10: the section \"QUADOBJ\" is no part of a plain LP",
        ),
        (sense(""), "0; line 1: `*SENSE:Maximize` is taken to ask for a maximum…"),
        (sense("OBJSENSE MIN\n"), "-9"),
    ]);
}

#[test]
fn a_declared_encoding_holds_unless_the_file_is_utf_8() {
    for (bytes, end) in [
        (&b"\\ENCODING=ISO-8859-1\n\xe9"[..], '\u{e9}'),
        (b"* By hand\n* ENCODING=ISO-8859-2\n\xb3", '\u{142}'),
        (b"\\ENCODING=ISO-8859-1\n\xc3\xa9", '\u{e9}'),
        (b"\\ENCODING=UTF-16\n\xe9", char::REPLACEMENT_CHARACTER),
        (b"max\n\\ENCODING=ISO-8859-1\n\xe9", char::REPLACEMENT_CHARACTER),
    ] {
        assert_eq!(decode(bytes).unwrap().pop(), Some(end));
    }
    assert_outcomes(&[("\\ENCODING=ISO-8859-1\nmax\n 2 a°\nst\n a° <= 1\nend", "2")]);
}

#[test]
fn rewards_are_matched_with_their_names() {
    let with = |top: &str, names: &str, first: &str, second: &str| {
        format!("{top}\n@reward_models\n{names}\n@model\nstate 0 {first}\naction a {second}\n0 : 1")
    };
    let (prism, storm) = ("// Exported by prism", "// Exported by storm");
    for (text, names, warning) in [
        (with(prism, "r ", "[1, 2]", ""), "r|", ""),
        (with(prism, " r", "[1, 2]", ""), "|r", ""),
        (with(prism, "q  r", "[1, 2, 3]", ""), "q||r", ""),
        (with(prism, "r  ", "[1, 2, 3]", ""), "r|[1]|[2]", "several rewards have no name"),
        (with(prism, " ", "[1, 2]", ""), "[0]|[1]", "several rewards have no name"),
        (with("", "r ", "[0,5]", ""), "r|", "line 5: the last number of this list"),
        (with(storm, "q r ", "[1]", "[1, 2]"), "q|r", "line 5: this list has 1 of the 2 rewards"),
        (with("", "q r", "[]", "[1]"), "q|r", "line 6: this list has 1 of the 2 rewards"),
        (with(prism, "r", "[1e-5]", ""), "r", "export with PRISM's `-exact`"),
        (with("", "r", "[0.3333333333333333]", ""), "r", "look like rounded doubles"),
        (with("", "r", "[0.25000000000000000]", ""), "r", ""),
    ] {
        let (process, warnings) = drn::read("f", &text).unwrap();
        assert_eq!(process.reward_names.join("|"), names);
        let warnings = warnings.concat();
        assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{text}");
    }
    let too_long = "f, line 6: this list of rewards has length 2, but @reward_models names 1";
    assert_outcomes(&[
        (with(storm, "r ", "", "[0,5]"), too_long),
        (with("", "r ", "[1]", "[0,5]"), too_long),
        (with(prism, "r", "[1]", "[0,5]"), too_long),
    ]);
}

#[test]
fn an_archive_is_read_if_it_holds_one_file() {
    let archive = |names: &[&str]| {
        let mut builder = tar::Builder::new(Vec::new());
        for name in names {
            let mut header = tar::Header::new_gnu();
            let text = if name.ends_with('/') { "" } else { name };
            header.set_entry_type(match text {
                "" => tar::EntryType::Directory,
                _ => tar::EntryType::Regular,
            });
            header.set_size(text.len() as u64);
            builder.append_data(&mut header, name, text.as_bytes()).unwrap();
        }
        builder.into_inner().unwrap()
    };
    let read = |bytes: &[u8]| decode(bytes).unwrap_or_else(|error| error.to_string());
    let long = "n".repeat(1024);
    assert_eq!(read(&archive(&[&long])), long);
    let whole = archive(&["d/", "d/._m", "d/m", "e/"]);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&whole).unwrap();
    let packed = gzip.finish().unwrap();
    assert_eq!([read(&whole), read(&packed)], ["d/m", "d/m"]);
    for (bytes, message) in [
        (archive(&["a", "b"]), "holds several files"),
        (archive(&["d/"]), "holds no file"),
        (archive(&["abc"])[..514].into(), "tar archive that is damaged or cut short"),
        ([b"x", &whole[1..]].concat(), "tar archive that is damaged"),
        (packed[..packed.len() - 3].into(), "gzip data is damaged"),
        ([whole, vec![0; 1 << 24]].concat(), "too much besides a file"),
    ] {
        assert!(read(&bytes).contains(message), "{message}: {}", read(&bytes));
    }
}
