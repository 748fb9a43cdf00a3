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

#[test]
fn every_step_for_n_3_and_4_in_each_model() {
    for model in ["game", "mdp", "lp", "auso", "mean-payoff", "discounted", "stochastic"] {
        for n in [3, 4] {
            assert_snapshot(
                &format!("trace-{model}-{n}"),
                &run(&format!("trace -n {n} --model {model}"), 0).out,
            );
        }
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
