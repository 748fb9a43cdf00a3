//! Snapshots in `snapshots/`. Traces have one step a line, so a diff points to the step.

use super::run;

pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => "../../snapshots",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, text);
    });
}

/// All models make the same switches, but off the switch a game and an MDP differ in what improves.
#[test]
fn every_step_for_n_3_and_4_in_each_model() {
    for n in [3, 4] {
        let trace = |model: &str| run(&format!("trace -n {n} --model {model}"), 0).out;
        let switches =
            |model: &str| run(&format!("trace -n {n} --model {model} --format switches"), 0).out;
        assert_snapshot(&format!("trace-game-{n}"), &trace("game"));
        assert_snapshot(&format!("trace-mdp-{n}"), &trace("mdp"));
        assert_eq!(switches("mdp"), switches("game"));
        assert_eq!(trace("lp"), trace("mdp"));
        for model in ["mean-payoff", "discounted", "stochastic"] {
            assert_eq!(trace(model), trace("game"), "{model}");
        }
        // A cube has no objective, which is the last column.
        let csv = |model: &str| run(&format!("trace -n {n} --model {model} --format csv"), 0).out;
        let mdp = csv("mdp");
        assert!(mdp.lines().map(|line| line.rsplit_once(',').unwrap().0).eq(csv("auso").lines()));
    }
}

#[test]
fn summaries_for_larger_n() {
    let line = |run: &serde_json::Value| {
        let uses = run["coverage"].as_object().unwrap().iter().filter_map(|(cell, uses)| {
            Some(format!(" {}={uses}", cell.strip_prefix("figure-6/")?))
        });
        format!(
            "{} n={} steps={} fingerprint={}{}\n",
            run["model"],
            run["n"],
            run["steps"],
            run["fingerprint"],
            uses.collect::<String>()
        )
    };
    let lines: String = run("verify -n 5..9 --json", 0).json()["runs"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect();
    assert_snapshot("summaries", &lines.replace('"', ""));
}

#[test]
fn printed_results() {
    let commands = [
        ("verify", "verify -n 3..4", 0),
        ("verify-as-printed", "verify -n 3..6 --as-printed", 1),
        ("step-game", "step -n 3 3 --as-printed", 0),
        ("step-passed-over", "step -n 4 10 --model mdp --epsilon N^-(2n)", 0),
        ("step-mdp", "step -n 3 20 --model mdp --all", 0),
        ("step-lp", "step -n 3 3 --model lp --all", 0),
        ("prove", "prove", 0),
        ("prove-as-printed", "prove --as-printed", 1),
        ("export-pgsolver", "export -n 3 --format pgsolver", 0),
        ("export-lp", "export -n 3 --format lp", 0),
        ("export-prism", "export -n 3 --format prism", 0),
    ];
    for (name, line, status) in commands {
        assert_snapshot(name, &run(line, status).out);
    }
}
