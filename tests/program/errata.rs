//! Every erratum and every refuted claim shows itself.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

use super::{LEDGER, assert_has, run};

/// Runs a command as it is printed, with the input that it gives itself.
fn output_of(command: &Value) -> String {
    let command = command.as_str().unwrap();
    let piped = command.strip_prefix("echo '").and_then(|rest| rest.split_once("' | "));
    let (input, line) = piped.unwrap_or(("", command));
    assert_eq!(line.split(' ').any(|word| word == "-"), !input.is_empty(), "{command}");
    let words = line.strip_prefix("cunningham ").unwrap().split(' ');
    let output = cargo_bin_cmd!("cunningham").args(words).write_stdin(input).output().unwrap();
    // A step at which the printed tables fail is shown, and counts as a failed check.
    assert!(matches!(output.status.code(), Some(0 | 1)), "{command}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_command_prints_the_instance_and_both_values() {
    let ledger = LEDGER.json();
    let [claims, errata] = ["claims", "errata"].map(|list| ledger[list].as_array().unwrap());
    for entry in errata.iter().chain(claims.iter().filter(|claim| claim["verdict"] == "refuted")) {
        let (witness, shown) = (&entry["witness"], output_of(&entry["command"]));
        assert_ne!(witness["printed"], witness["actual"]);
        for part in ["instance", "printed", "actual"].map(|part| witness[part].as_str().unwrap()) {
            assert!(!["", "true", "false", "it holds"].contains(&part), "{}", entry["id"]);
            assert_has(&shown, part);
        }
        if witness["see"].is_string() {
            assert!(!output_of(&witness["see"]).is_empty());
        }
    }
}

#[test]
fn a_comparison_of_two_models_shows_both() {
    for id in ["epsilon-bound", "improving-sets", "edges-of-h"] {
        let shown = run(&format!("witness {id}"), 0).out;
        assert_has(&shown, "in G_3, ");
        assert_has(&shown, "in M_3 with N = 6 and ε = 1/6, ");
    }
}

#[test]
fn an_erratum_lists_its_claims_and_a_withdrawn_id_says_why() {
    let ledger = run("claims first-gadget --json", 0).json();
    assert_eq!(ledger["errata"][0]["kind"], "misprint");
    assert_eq!(ledger["errata"][0]["claims"][0], ledger["claims"][0]["id"]);
    assert_eq!(ledger["claims"][0]["erratum"], "first-gadget");
    assert_has(&run("claims lemma-5/proof-1-d-mu", 0).out, "emendation");
    assert_has(&run("witness figure-4", 2).err, "not refuted");
}

#[test]
fn the_missing_terms_are_shown_where_they_do_not_cancel() {
    let shown = run("witness objective-terms", 0).out;
    assert_has(&shown, "N = 6 and ε = 1/12");
    assert_has(&shown, "at ε = 1/6 the terms cancel");
}

#[test]
fn a_reading_of_ours_is_flagged_and_an_argument_says_where_to_read_it() {
    assert_has(&run("witness cell-d0", 0).out, "Our reading");
    assert_has(&run("claims argument/stopping", 0).out, "docs/proof.md#stopping");
}

#[test]
fn one_result_is_explained_with_what_it_builds_on_and_trusts() {
    let shown = run("prove lemma-8", 0).out;
    for part in ["How it is proved", "docs/proof.md#stopping", "PROVED"] {
        assert_has(&shown, part);
    }
    assert!(!shown.contains("theorem-4"), "{shown}");
}

#[test]
fn epsilon_can_be_written_with_the_papers_letters() {
    let epsilons = |options: &str| {
        let runs =
            run(&format!("verify -n 3..4 --model mdp --json {options}"), 0).json()["runs"].take();
        [0, 1].map(|k| runs[k]["epsilon"].as_str().unwrap().to_string())
    };
    assert_eq!(epsilons("--epsilon N^-(2n+1)"), epsilons("--jobs 1"));
    assert_eq!(epsilons("--base 2 --epsilon 1/N^{2n+3}"), ["1/512", "1/2048"]);
    assert_eq!(epsilons("--base 10 --epsilon N^-10"), ["1/10000000000"; 2]);
    assert_has(&run("step -n 3 16 --model mdp --epsilon 1/(2n)", 2).err, "has 14 steps");
    for bad in ["N^-2n+1", "2N^-9", "N^-(n^2)", "N^-(99999999999999999999n)"] {
        assert_has(&run(&format!("step -n 3 1 --model mdp --epsilon {bad}"), 2).err, "--epsilon");
    }
}

#[test]
fn the_ledger_has_every_field_and_id_of_past_releases() {
    use super::promises::{JSON_LISTS, WHOLE_LEDGER, missing, sections};
    assert_eq!(missing(&super::LEDGER.out, &sections(JSON_LISTS)[WHOLE_LEDGER]), [""; 0]);
}
