//! Files as people save them, limits, and options without effect.

use std::io::Write;

use super::{assert_has, run, run_with};

#[test]
fn switches_are_found_in_any_table() {
    for file in [
        "header.csv",
        "step-switch.csv",
        "trace-table.txt",
        "lp-names.txt",
        "step-float.jsonl",
        "enter-leave.csv --column 1",
    ] {
        assert_has(&run(&format!("compare -n 3 tests/data/{file}"), 0).out, "All 36");
    }
    assert_has(&run("compare -n 3 tests/data/enter-leave.csv", 2).err, "--column 1");
    for format in ["table", "csv", "latex", "jsonl"] {
        let table = run(&format!("trace -n 4 --model mdp --format {format}"), 0).out;
        assert_has(&run_with("compare -n 4 -", &table, 0).out, "All 118");
    }
    let switches = run("trace -n 3 --format switches", 0).out;
    let table = |top: &str, row: &str| {
        let line =
            |(edge, k): (&str, usize)| row.replace('K', &k.to_string()).replace('E', edge) + "\n";
        top.to_string() + &switches.lines().zip(1..).map(line).collect::<String>()
    };
    for (top, row) in [
        ("My run of G_3, in 2^n steps\n\nStep;Edge;Gain\n", "K,0;\"E\";0,5"),
        ("", "K\tE\t\"a, b\""),
        ("", "K: E"),
        ("", "K. E"),
        ("| step | enter | leave |\n|---|---|---|\n", "| K | `E` | a2^0 |"),
        (",note,switch\n", "K,\"x, \"\"y\"\"\",E"),
    ] {
        assert_has(&run_with("compare -n 3 -", &table(top, row), 0).out, "All 36");
    }
    let array =
        table("[\n", "{\"step\": K, \"switch\": \"E\"},").trim_end_matches([',', '\n']).to_string()
            + "]";
    assert_has(&run_with("compare -n 3 -", &array, 0).out, "All 36");
    assert_has(&run_with("compare -n 3 -", &array.replacen("d3^0", "z", 1), 2).err, "line 4");
    let wrapped = table("{\n\"steps\": [\n", "{\n\"switch\": \"E\"\n},") + "{}]\n}";
    assert_has(&run_with("compare -n 3 -", &wrapped, 0).out, "All 36");
    let two = table("mine,theirs\n", "a2^0,E");
    run_with("compare -n 3 - --column theirs", &two, 0);
    for (text, message) in [
        (two, "1 (\"mine\"), 2 (\"theirs\"); name one with --column"),
        (table("", "E").replacen("e2^1", "e2^7", 1), "line 1: \"e2^7\" is not an edge"),
        (table("step,switch\n", "K,E").replace("3,d3^0\n", "3,oops\n"), "line 4: \"oops\""),
        (table("switch\n", "E").replacen("e2^1", "oops", 1), "line 2: \"oops\""),
        (table("", "K,E").replacen("e2^1", "oops", 1), "line 1: \"oops\""),
        ("e2^1 b2^x d3^0".into(), "line 1: \"b2^x\""),
        ("e2^1 e1^1_2\nd3^0 e3^1".into(), "line 1: \"e1^1_2\""),
        (table("step,switch\n", "1K,E"), "step 1 is due"),
    ] {
        assert_has(&run_with("compare -n 3 -", &text, 2).err, message);
    }
    let spellings = "Title\nE_2^1 b^1_2, d₃⁰\n\\(c_{2}^{1}\\) x_d2_1";
    assert!(run_with("compare -n 3 - --json", spellings, 1).json()["agreed"].as_str() >= Some("3"));
}

#[test]
fn bzip2_is_read_and_other_compression_is_named() {
    let winners = run("solve tests/data/two-cycle.pg.bz2 --json", 0).json()["winners"].take();
    assert_eq!([&winners["0"]["winner"], &winners["1"]["winner"]], [1, 1]);
    assert_has(&run_with("solve -", "PK\x03\x04", 2).err, "packed with zip");
    assert_has(&run("solve tests/data/cut-short.pg", 0).err, "promises nodes up to 5");
}

#[test]
fn an_option_without_effect_gets_a_warning() {
    for (line, flag) in [
        ("export -n 3 --format pgsolver --order tests/data/order-3.txt", "--order"),
        ("export -n 3 --format lp --start tests/data/start-3.txt", "--start"),
        ("export -n 3 --format lp --model game", "--model"),
        ("export -n 3 --format order --as-printed", "--as-printed"),
        ("export -n 3 --format drn --engine reference", "--engine"),
        ("verify -n 3 --model game --epsilon 1/9", "--epsilon"),
        ("trace -n 3 --base 7", "--base"),
        ("step -n 3 1 --seed 1", "--seed"),
        ("step -n 3 1 --column 2", "--column"),
        ("solve tests/data/thirds.lp --minimize", "--minimize"),
        ("solve tests/data/thirds.lp --jobs 2", "--jobs"),
    ] {
        assert_has(&run(line, 0).err, &format!("warning: {flag} has no effect"));
    }
    assert_eq!(run("export -n 3 --format order --order tests/data/order-3.txt", 0).err, "");
    assert_has(&run("compare -n 3 - --order -", 2).err, "only one file");
}

#[test]
fn exports_keep_to_their_formats() {
    assert!(
        run("export -n 65 --format lp", 0)
            .out
            .lines()
            .all(|line| line.len() <= 560 || !line.contains(' '))
    );
    assert!(!run("export -n 3 --format mps --dual", 0).out.contains("OBJSENSE"));
    let optimum = |options: &str| {
        let program = run(&format!("export -n 3 --format {options}"), 0).out;
        run_with("solve - --json", &program, 0).json()["objective"].take()
    };
    assert_eq!(["lp --dual", "mps --dual"].map(optimum), ["lp", "mps"].map(optimum));
}

/// Runs `cunningham` on `input` with this many MiB for its data, and returns its exit status and
/// messages.
#[cfg(target_os = "linux")]
fn capped(mebibytes: u64, line: &str, input: &[u8]) -> (Option<i32>, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input).unwrap();
    let script = format!("ulimit -d {}; exec \"$0\" --jobs 1 {line} \"$1\"", mebibytes << 10);
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_cunningham")])
        .arg(file.path())
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn limits_hold_under_a_cap_on_memory() {
    // Joined gzip members unpack to one text.
    let packed = |start: &str, unit: &str, mebibytes: usize| {
        let [start, block] =
            [start.into(), unit.repeat((1 << 20) / unit.len())].map(|text: String| {
                let mut gzip =
                    flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
                gzip.write_all(text.as_bytes()).unwrap();
                gzip.finish().unwrap()
            });
        [start, block.repeat(mebibytes)].concat()
    };
    let chain = |nodes: usize| {
        (0..nodes).map(|v| format!("{v} {} 0 {};\n", v + 1, v.max(1) - 1)).collect::<String>()
    };
    for (line, input, status, message) in [
        ("merge", packed("[", "0,", 1000), 2, "limit of 16 MiB"),
        ("merge", packed("[", "0,", 15), 2, "not a result"),
        ("verify -n 3 --order", packed("[", "0,", 1000), 2, "limit of 256 MiB"),
        ("compare -n 3", packed("[", "0,", 40), 2, "line 1: \"0\" is not an edge"),
        ("compare -n 3", packed("", "e2^1 ", 1000), 1, ""),
        ("solve", packed("", "0,", 40), 2, "line 1: expected a priority"),
        ("solve", packed("max\n", "+2^3\n", 40), 2, "only linear terms"),
        ("solve", packed("max\n", "+x\n", 40), 2, "limit of 1000000 entries"),
        ("solve", packed("@nr_states\n100001\n", "\n", 1), 2, "limit of 100000 states"),
        ("solve", chain(100_000).into(), 0, "Solved in 0 switches"),
        ("solve", chain(100_001).into(), 2, "more than 100000 nodes"),
    ] {
        let (code, messages) = capped(128, line, &input);
        assert_has(&messages, message);
        assert_eq!(code, Some(status));
    }
}

#[test]
fn files_are_read_as_their_writers_mean_them() {
    for (line, objective, warning) in [
        ("unnamed-and-named-reward.drn --reward time --target goal --minimize", "7", ""),
        ("hash-action.drn", "7", ""),
        ("bracket-action.drn", "2", "line 12: all of move[7] is read as the action's name"),
        ("dtmc-no-action.drn", "2", ""),
        ("double-reward.drn --minimize", "3333333333/5000000000", "export with Storm's `--exact`"),
        ("star-column.mps", "-20", ""),
        ("qsopt-problem-header.lp", "4/3", ""),
        ("ortools-unused-variable.mps", "4", "line 21: spare has a bound"),
        ("st-same-line.lp", "8", ""),
        ("double-equals.lp", "4", ""),
        ("rhs-inf.mps", "-4", ""),
        ("after-endata.mps", "-4", "line 10: the file goes on after ENDATA"),
        ("blank-column-name.mps", "-4", ""),
        ("rhs1e30.lp", "1000000000000000000000000000001", "line 4: a limit of 1e20 or more"),
        ("glpsol-constant.lp", "9", "line 5: this comment of GLPK holds a constant of 7,"),
        ("wrapped-end.lp", "30", ""),
        ("no-objective.lp", "0", ""),
        ("hex-numbers.mps", "-24", ""),
        (
            "gurobi-hyphen.lp",
            "16",
            "line 3: red-oak is read as the name of one variable, as Gurobi",
        ),
        ("comma.lp", "40", "line 5: x,y is read as the name of one variable"),
        ("square.lp", "14", "line 4: x² is read as the name of one variable"),
        ("same-row-name.lp", "16", "line 5: an earlier row has the name cap"),
        ("cplex-accent.lp", "31", ""),
        ("pulp-digit-row.lp", "20", ""),
        ("empty-sos.lp", "18", ""),
        ("mi.mps", "-10", "line 10: a bound of type MI takes no number, so 4 is not used"),
        ("objective-range.mps", "-30", "line 10: the range of the objective cost is ignored"),
        ("two-rhs-sets.mps", "-14", "line 12: only the first set of RHS is used"),
        ("prism-rounded.drn --target goal", "3333333333333333/5000000000000000", "rounded doubles"),
        ("prism-unnamed-last.drn --reward time --target goal", "4", ""),
        ("short-rewards.drn --reward time --target goal", "5", "line 11: this list has 1 of the 2"),
    ] {
        let printed = run(&format!("solve --json tests/data/{line}"), 0);
        assert_eq!(printed.json()["objective"], objective, "{line}");
        assert_eq!(printed.err.contains("warning"), !warning.is_empty(), "{line}");
        assert_has(&printed.err, warning);
    }
    for (file, status, message) in [
        ("integer-named-gen.lp", 2, "line 10: the variable gen is an integer"),
        ("split-column.mps", 2, "line 9: the column oak comes back after another"),
        ("after-end.lp", 2, "line 6: expected nothing after `End`"),
        ("escaped-quote.pg", 0, "Solved"),
        ("repeated-identical.pg", 0, "Solved"),
        ("low-header.pg", 0, "line 1: the id 9 is above the header's 2"),
    ] {
        assert_has(&run(&format!("solve tests/data/{file}"), status).err, message);
    }
    let archive = run("solve tests/data/storm-archive.drn.gz --minimize --target goal --json", 0);
    assert_eq!(archive.json()["objective"], "6");
    let line = "solve tests/data/indexed-names.lp --json";
    let chosen = run(line, 0).json()["chosen"].to_string();
    assert_eq!(run_with(&format!("{line} --start -"), &chosen, 0).json()["steps"], "0");
}

#[test]
fn no_name_commands_the_terminal() {
    let program =
        "ROWS\n N o\nCOLUMNS\n a\u{1b}[2J\u{9b} o 1\nBOUNDS\n LO a\u{1b}[2J\u{9b} 7\nENDATA";
    let integer = program.replace("COLUMNS", "COLUMNS\n m 'MARKER' 'INTORG'");
    for text in [run_with("solve -", program, 0).out, run_with("solve -", &integer, 2).err] {
        assert_has(&text, r"a\u001b[2J\u009b");
    }
    assert_eq!(run_with("solve - --json", program, 0).json()["values"]["a\u{1b}[2J\u{9b}"], "7");
}
