//! `solve` and the rules, on our own exports and on users' files.

use std::fs;

use super::{assert_has, run, run_in, run_with};

#[test]
fn each_export_makes_the_papers_switches_with_its_ordering_and_start() {
    let folder = tempfile::tempdir().unwrap();
    let here = |line: &str| run_in(folder.path(), line, "", 0);
    for n in 3..=6 {
        for format in ["order", "start", "pgsolver", "drn", "lp", "mps"] {
            here(&format!("export -n {n} --format {format} -o {format}"));
        }
        let expected = here(&format!("trace -n {n} --format switches")).out;
        for file in ["pgsolver", "drn", "lp", "mps"] {
            let solved =
                here(&format!("solve {file} --order order --start start --switches made --json"));
            assert_eq!(solved.json()["steps"], expected.lines().count().to_string());
            let made = fs::read_to_string(folder.path().join("made")).unwrap();
            assert_eq!(made.replace("x_", "").replace('_', "^"), expected, "{file}");
        }
    }
    assert_has(&here("compare -n 6 made").out, "All 794");
    assert_has(&here("solve pgsolver").err, "Ordering: the nodes by id");
    assert_has(&run_in(folder.path(), "solve lp --switches lp", "", 2).err, "overwrite");
}

#[test]
fn every_rule_makes_the_same_switches_in_trace_step_and_solve() {
    let counts = [
        ("cunningham", 320, 320),
        ("bland", 116, 128),
        ("zadeh", 56, 56),
        ("least-recently-entered", 56, 56),
        ("least-recently-basic", 30, 40),
        ("least-iterations-in-basis", 30, 38),
    ];
    let trace = |rule: &str, model: &str| {
        run(&format!("trace -n 5 --format switches --model {model} --rule {rule}"), 0).out
    };
    for (rule, in_game, in_mdp) in counts {
        assert_eq!(
            ["game", "mdp"].map(|model| trace(rule, model).lines().count()),
            [in_game, in_mdp]
        );
    }
    assert_eq!(trace("dantzig", "mdp").lines().count(), 8);
    assert_has(&run("trace -n 5 --rule dantzig", 2).err, "only an MDP or an LP");
    assert_ne!(trace("random --seed 1", "game"), trace("random --seed 2", "game"));

    let folder = tempfile::tempdir().unwrap();
    let here = |line: &str| run_in(folder.path(), line, "", 0).out;
    ["order", "start", "drn"]
        .iter()
        .for_each(|it| drop(here(&format!("export -n 5 --format {it} -o {it}"))));
    for rule in ["dantzig", "zadeh", "random --seed 7"] {
        let expected = trace(rule, "lp");
        assert_eq!(
            here(&format!("solve drn --order order --start start --switches - --rule {rule}")),
            expected
        );
        let step = run(&format!("step -n 5 4 --model mdp --json --rule {rule}"), 0).json();
        assert_eq!(step["switch"], expected.lines().nth(3).unwrap());
    }
}

#[test]
fn answers_are_exact_and_say_how_they_are_certified() {
    for (file, status, objective, certificate) in [
        ("sevenths.lp", "optimal", Some("1"), "dual"),
        ("thirds.lp", "optimal", Some("1/5"), "dual"),
        ("contradiction.lp", "infeasible", None, "farkas"),
        ("self-loop.drn", "optimal", Some("3"), "value-equations"),
    ] {
        let answer = run(&format!("solve tests/data/{file} --json"), 0).json();
        let found = [&answer["status"], &answer["objective"], &answer["certificate"]["kind"]];
        assert_eq!(found.map(|it| it.as_str()), [Some(status), objective, Some(certificate)]);
    }
    assert_has(&run("solve tests/data/short-sum.drn", 2).err, "state 0 add up to 3/4");
    assert_has(&run_with("solve -", "max\n x + y\nst\n x - y <= 1\nend", 0).out, "A ray from it");
    assert_has(&run("solve tests/data/thirds.lp --format mps", 2).err, "line 1");
    assert_has(&run("solve tests/data/thirds.lp --json --switches -", 2).err, "both need");
    assert_has(&run("solve Cargo.toml", 2).err, "an LP file with");
}

#[test]
fn a_run_can_be_stopped() {
    let game = run("export -n 3 --format pgsolver", 0).out;
    let stopped = run_with("solve - --max-steps 6 --json", &game, 1).json();
    assert_eq!([&stopped["status"], &stopped["steps"]], ["stopped", "6"]);
    assert!(stopped["certificate"].is_null() && stopped["winners"].is_null());
    assert_eq!(
        run_with("solve - --max-steps 7 --json", &game, 0).json()["winners"]["0"]["winner"],
        1
    );
}

#[test]
fn an_mdp_says_where_play_ends_and_what_the_answer_leaves_out() {
    let solve = |line: &str| run(&format!("solve tests/data/{line} --json"), 0);
    let avoided = solve("avoidable-trap.drn --minimize --target goal");
    assert_eq!([&avoided.json()["objective"], &avoided.json()["stranded"]["2"]], ["5", "0"]);
    assert_has(&avoided.err, "from state 2; such a state has no value");
    let ended = solve("avoidable-trap.drn --minimize");
    assert_eq!(ended.json()["objective"], "1");
    assert_has(&ended.err, "Target: every absorbing state");
    assert_has(&ended.err, "state 1 (goal) and state 2");
    assert_has(&solve("earning-sink.drn").err, "earned for ever in state 1 (goal)");
    assert_eq!(solve("minus-inf-reward.drn --target goal").json()["objective"], "3");
    let least = solve("minus-inf-reward.drn --target goal --minimize").json();
    assert_eq!([&least["status"], &least["certificate"]["kind"]], ["unbounded", "infinite-reward"]);
}

#[test]
fn least_index_ties_give_blands_own_rule() {
    let line = "solve tests/data/degenerate.lp --rule bland --switches -";
    assert_eq!(run(line, 0).out, "x1\nx2\nx3\n");
    assert_eq!(run(&format!("{line} --ties least-index"), 0).out, "x1\nx2\nx3\nx1\n");
    assert_has(&run("solve tests/data/self-loop.drn --ties least-index", 0).err, "no effect");
}

#[test]
fn a_step_of_switch_all_is_a_round() {
    // Node 0 skips a worse improving edge, and of two best ones takes the first. Node 2 waits a round.
    let game = "0 1 0 0,3,4,4;\n1 1 0 1,4;\n2 3 0 3,1;\n3 2 1 3;\n4 4 1 4;";
    for options in ["switch-all", "howard", "switch-all --engine reference"] {
        let printed = run_with(&format!("solve - --switches - --rule {options}"), game, 0);
        assert_eq!(printed.out, "0^2 1^1\n2^1\n");
        assert_has(&printed.err, "Solved in 2 rounds of the rule switch-all.");
    }
    let stopped = run_with("solve - --rule howard --max-steps 1 --json", game, 1).json();
    assert_eq!([&stopped["rule"], &stopped["steps"]], ["switch-all", "1"]);
    assert_eq!(stopped["chosen"], serde_json::json!(["0^2", "1^1", "2^0"]));
    let mdp = run("solve tests/data/self-loop.drn --rule switch-all --json", 0).json();
    assert_eq!(mdp["objective"], "3");
    assert_has(&run("solve tests/data/thirds.lp --rule switch-all", 2).err, "LP has no such pivot");
    let game = run("export -n 3 --format pgsolver", 0).out;
    let ordered = run_with("solve - --rule switch-all --order tests/data/order-3.txt", &game, 0);
    assert_has(&ordered.err, "--order has no effect");
}
