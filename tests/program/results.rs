//! What the commands report, and with which exit status.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{assert_has, run, run_with};

#[test]
fn a_jsonl_line_has_the_documented_fields_and_step_extends_it() {
    let line = run("trace -n 3 --format jsonl --to 1", 0);
    assert_eq!(
        line.out.trim_end(),
        concat!(
            r#"{"step":"1","counter":"001","phase":1,"strategy":"#,
            r#"{"a2":0,"a3":0,"b2":0,"c2":0,"c3":0,"d2":1,"d3":1,"e1":1,"e2":0,"e3":0},"#,
            r#""improving":["e2^1","e3^1"],"switch":"e2^1"}"#
        )
    );
    for model in ["game", "mdp", "lp", "auso", "mean-payoff", "discounted", "stochastic"] {
        let traced =
            run(&format!("trace -n 4 --model {model} --format jsonl --from 57 --to 57"), 0).json();
        let explained = run(&format!("step -n 4 57 --model {model} --json"), 0).json();
        assert!(
            traced.as_object().unwrap().iter().all(|(field, value)| explained[field] == *value)
        );
        assert_eq!(traced["objective"].is_string(), ["mdp", "lp"].contains(&model));
    }
}

#[test]
fn the_command_of_each_failure_shows_it_again() {
    let summary = run("verify -n 3 --as-printed --json", 1).json();
    let failures = summary["failures"].as_array().unwrap();
    for claim in ["figure-6/d0", "figure-6/a0", "lemma-6/sequence", "epsilon", "lp-objective"] {
        assert!(failures.iter().any(|failure| failure["claim"] == claim), "{claim}");
    }
    for failure in failures {
        let shown =
            run(failure["command"].as_str().unwrap().strip_prefix("cunningham ").unwrap(), 0).out;
        if failure["step"].is_string() {
            assert_has(&shown, failure["actual"].as_str().unwrap());
        }
    }
}

#[test]
fn a_run_with_the_printed_epsilon_leaves_the_table() {
    let lines = run("trace -n 3 --model mdp --epsilon 1/6 --format jsonl", 0).out;
    let steps: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(steps.len(), 14);
    assert!(
        steps[0]["phase"] == 1 && steps[13]["phase"].is_null() && steps[13]["counter"].is_null()
    );
    assert_eq!(
        run("step -n 3 14 --model mdp --epsilon 1/6 --json", 0).json()["position"],
        "replay"
    );
    assert_has(&run("step -n 3 16 --model mdp --epsilon 1/6", 2).err, "has 14 steps");
}

#[test]
fn a_step_is_found_by_number_or_by_counter_and_phase() {
    let far = run("step -n 64 10^21 --json", 0).json();
    assert_eq!(
        (&far["step"], &far["position"]),
        (&Value::from("1000000000000000000000"), &Value::from("closed-form"))
    );
    for options in ["", " --model mdp --base 7"] {
        assert_eq!(
            run(&format!("step -n 3 --counter 011 --phase 5 --json{options}"), 0).json()["step"],
            "21"
        );
        assert_has(
            &run(&format!("step -n 3 --counter 011 --phase 4{options}"), 2).err,
            "no switch",
        );
    }
}

#[test]
fn compare_explains_the_first_difference() {
    let run_3 = run("trace -n 3 --format switches", 0).out;
    assert_has(&run_with("compare -n 3 -", &run_3, 0).out, "All 36 switches agree");
    run_with("compare -n 3 --model lp -", &run("trace -n 3 --format jsonl", 0).out, 0);
    let cases = [
        ("e2^1 b2^1 d2^0", "not-improving", "2"),
        ("e1^1", "not-improving", "0"),
        ("e2^1 e3^1", "out-of-turn", "1"),
        ("e2^1", "stops-early", "1"),
        (&format!("{run_3}e1^0"), "not-improving", "36"),
    ];
    for (list, difference, agreed) in cases {
        let result = run_with("compare -n 3 --json -", list, 1).json();
        assert_eq!(
            (result["difference"].as_str(), result["agreed"].as_str()),
            (Some(difference), Some(agreed))
        );
    }
    assert_has(
        &run_with("compare -n 3 -", "e2^1\ne3^1", 1).out,
        "line 2 has e3^1, which is improving but out of turn",
    );
}

#[test]
fn solve_prints_winners_and_winning_moves() {
    let game = "parity 7;\n7 3 1 7,2 \"odd; loop\";\n2 2 0 7,4;\n4 0 1 2;\n";
    assert_eq!(run_with("solve -", game, 0).out, "paritysol 7;\n2 0 4;\n4 0;\n7 1 7;\n");
    let solved = run_with("solve -", &run("export -n 5 --format pgsolver", 0).out, 0).out;
    assert_eq!(
        solved.lines().filter(|line| line.split([' ', ';']).nth(1) == Some("1")).count(),
        37
    );
}

#[test]
fn one_claim_is_shown_in_full() {
    let ledger = run("claims figure-6/d0 --json", 0).json();
    let claim = &ledger["claims"][0];
    assert_eq!(
        (&claim["verdict"], &claim["repair"]["verdict"]),
        (&"refuted".into(), &"proved".into())
    );
    assert_eq!(claim["command"], "cunningham step -n 3 3 --as-printed");
    assert_has(&run("claims lemma-9/3", 2).err, "lemma-9/2");
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let cases = [
        ("verify -n 2", "n ≥ 3"),
        ("verify -n 9..4", "range is empty"),
        ("verify -n 3..99999999999", "limit"),
        ("trace -n 41", "--to"),
        ("step -n 251 1", "limit"),
        ("step -n 3 0", "from 1"),
        ("step -n 3 38", "has 36 steps"),
        ("trace -n 3 --from 37", "has 36 steps"),
        ("step -n 3 --counter 000", "strictly between"),
        ("step -n 40 10^12 --model mdp --base 99 --epsilon 1/9", "all switches before it"),
        ("trace -n 3 --from 5 --to 4", "before"),
        ("verify -n 3 --epsilon 1", "between 0 and 1"),
        ("verify -n 3 --epsilon -1/2", "between 0 and 1"),
        ("verify -n 3 --epsilon 1e-99999", "bits"),
        ("verify -n 3 --base 1", "at least 2"),
        ("verify -n 3 --jobs 0", "--jobs"),
        ("verify -n 3 --shard 0/4", "from 1"),
        ("verify -n 3 --order no-such-file", "no-such-file: cannot open"),
        ("export -n 5 --format cube", "limit is n = 4"),
        ("export -n 3 --format svg --dual", "have a dual"),
        ("export -n 3 --format lp --step 2", "show a step"),
        ("solve src", "src: cannot read"),
    ];
    for (line, cause) in cases {
        let printed = run(line, 2);
        assert_has(&printed.err, cause);
        assert_eq!(printed.out, "");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cunningham"));
    let mut child = command
        .args(["trace", "-n", "40"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().is_some());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn every_proved_epsilon_has_the_closed_form() {
    let position = |options: &str| {
        run(&format!("step --model mdp --json {options}"), 0).json()["position"].take()
    };
    assert_eq!(position("-n 30 10^9 --epsilon 60^-62"), "closed-form");
    assert_eq!(position("-n 3 9 --base 2 --epsilon 1/512"), "closed-form");
    assert_eq!(position("-n 3 9 --base 2 --epsilon 1/511"), "replay");
}

#[test]
fn prove_decides_what_one_model_needs() {
    for (model, needed) in
        [("game", "game"), ("stochastic", "game"), ("mdp", "mdp"), ("auso", "mdp lp")]
    {
        let proof = run(&format!("prove --json --model {model}"), 0).json();
        let mut models: Vec<&str> = proof["goals"]
            .as_array()
            .unwrap()
            .iter()
            .map(|goal| goal["model"].as_str().unwrap())
            .collect();
        models.dedup();
        assert_eq!(models.join(" "), needed);
    }
}

#[test]
fn step_gives_the_reason_first_and_stays_short() {
    for options in ["-n 3 3 --as-printed", "-n 64 10^21", "-n 250 10^70", "-n 30 10^9 --model lp"] {
        let [brief, whole] =
            ["", " --all"].map(|flag| run(&format!("step {options}{flag}"), 0).out);
        assert_has(brief.lines().nth(2).unwrap(), " improves: to ");
        assert!(
            brief.lines().count() <= 40 && brief.len() < 4000 && whole.len() > brief.len(),
            "{brief}"
        );
    }
}

#[test]
fn the_step_after_the_last_is_the_terminal_strategy() {
    for options in ["-n 3 37", "-n 3 --counter 111 --model lp", "-n 3 29 --rule bland"] {
        let end = run(&format!("step {options} --json"), 0).json();
        assert!(end["terminal"] == true && end["switch"].is_null(), "{end}");
    }
    assert_has(&run("step -n 3 37", 0).out, "ends after 36 switches");
    assert_has(
        &run("export -n 3 --format svg --step 37", 0).out,
        "counter 111: no switch improves",
    );
}

#[test]
fn any_edge_is_explained_with_both_values_in_every_model() {
    let models = ["game", "mdp", "lp", "auso", "mean-payoff", "discounted", "stochastic"];
    for (model, family) in itertools::iproduct!(models, ["", " --family four"]) {
        let line = format!("step -n 3 1 --model {model} --edge a3^1 --edge e_1^1{family}");
        let json = run(&format!("{line} --json"), 0).json();
        let comparisons = json["comparisons"].as_array().unwrap();
        let asked = comparisons.iter().find(|it| it["edge"] == "a3^1").unwrap();
        assert_eq!((&asked["improves"], &asked["target"]), (&false.into(), &"g3".into()), "{line}");
        assert!(asked["current_value"].is_string() && asked["target_value"].is_string());
        assert_ne!(asked["current_value"], asked["target_value"]);
        assert_eq!(asked["cell"]["claim"] == "completion/a1-1", family.is_empty(), "{line}");
        let text = run(&line, 0).out;
        assert_has(&text, "a3^1 does NOT improve: to g3 in place of t");
        assert_has(&text, "e1^1 does NOT improve: it is the chosen edge, to F1");
    }
    assert_has(&run("step -n 3 37 --edge c2^1", 0).out, "c2^1 does NOT improve");
    assert_has(&run("step -n 3 1 --edge a4^1", 2).err, "--edge: \"a4^1\" is no edge of player 0");
}

#[test]
fn an_lp_gives_an_edge_the_value_that_its_mdp_does() {
    let values = |model: &str| {
        let json = run(&format!("step -n 4 20 --model {model} --edge a4^1,d3^0 --json"), 0).json();
        let pairs = json["comparisons"].as_array().unwrap().iter();
        pairs
            .map(|it| (it["current_value"].clone(), it["target_value"].clone()))
            .collect::<Vec<_>>()
    };
    assert!(
        values("mdp").len() >= 2
            && values("lp") == values("mdp")
            && values("auso") == values("mdp")
    );
}

#[test]
fn an_edge_that_the_tables_expected_is_explained_unasked() {
    let text = run("step -n 4 10 --model mdp --epsilon N^-(2n)", 0).out;
    assert_has(&text, "e4^0 does NOT improve: to s in place of F4\n  F4 is worth");
}

#[test]
fn a_long_replay_is_announced_before_it_begins() {
    let printed = run("step --family ladder -n 4 10^9", 2);
    assert!(printed.err.starts_with("replaying: up to 999,999,999 switches"), "{}", printed.err);
}
