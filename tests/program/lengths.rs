//! `prove --family`. The families that ship are proved in all their models.

use serde_json::{Value, json};

use super::snapshots::assert_snapshot;
use super::{assert_has, run, run_in, run_with};

/// Limits under which no verdict depends on the speed of the machine.
const PATIENT: &str = "--max-seconds 1e9 --max-work 1e9";

fn data_family(name: &str) -> String {
    let path = format!("{}/tests/data/families/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_verdict_on_each_family_that_ships() {
    for line in run("families", 0).out.lines() {
        let name = line.split(' ').next().unwrap();
        let printed = match name {
            // The test of the README's table proves these two, which take seconds.
            "zadeh" | "recency" => continue,
            // Its long runs take seconds too, and `.ci/families.sh` makes them.
            "switchallexp" => {
                run("prove --family switchallexp --max-seconds 1e9 --max-work 1e5", 1)
            }
            _ => run(&format!("prove --family {name} {PATIENT}"), i32::from(name == "popcount")),
        };
        assert_snapshot(&format!("prove-{name}"), &printed.out);
    }
}

#[test]
fn the_json_has_each_length_up_to_64() {
    let proof =
        run_with(&format!("prove --family - --json {PATIENT}"), &run("families ladder", 0).out, 0)
            .json();
    let head = ["ok", "family", "rule", "least_n"].map(|key| proof[key].clone());
    assert_eq!(head, [json!(true), json!("-"), json!("bland"), json!(2)]);
    let [game] = &proof["results"].as_array().unwrap()[..] else { panic!("{proof}") };
    let lengths: Vec<String> = (2..=64).map(|n| ((1u128 << n) - 1).to_string()).collect();
    let fields =
        ["model", "proved", "reason", "lengths", "closed_form"].map(|key| game[key].clone());
    assert_eq!(fields, [json!("game"), json!(true), Value::Null, json!(lengths), json!("2^n − 1")]);
    assert!(game["recurrence"].is_string() && game["parameters"].is_string());
    assert!(game["rests_on"][0].is_string());
}

#[test]
fn the_rule_of_the_file_can_be_replaced() {
    let proof =
        run(&format!("prove --family popcount --rule bland --model game --json {PATIENT}"), 0)
            .json();
    assert_eq!([&proof["rule"], &proof["results"][0]["closed_form"]], ["bland", "2^n − 1"]);
}

#[test]
fn a_search_without_room_fails_and_says_how_to_allow_more() {
    let proof = run("prove --family four --model lp --max-memory 1e-6 --json", 1).json();
    let lp = &proof["results"][0];
    assert_eq!(
        [&proof["ok"], &lp["proved"], &lp["lengths"]],
        [&json!(false), &json!(false), &Value::Null]
    );
    assert_has(lp["reason"].as_str().unwrap(), "--max-memory allows more");
    assert_eq!(lp["cause"], "out-of-memory");
    let without_work = run("prove --family four --max-work 1000 --max-seconds 1e9", 1);
    assert_has(&without_work.out, "The work allowed was not enough");
}

#[test]
fn the_number_of_jobs_changes_no_verdict() {
    let [one, two] = [1, 2].map(|jobs| {
        let line =
            format!("prove --family - --max-work 1e6 --max-seconds 1e9 --json --jobs {jobs}");
        run_with(&line, &data_family("starve"), 1).json()
    });
    assert_eq!(one, two);
    let causes: Vec<&Value> = (0..3).map(|model| &one["results"][model]["cause"]).collect();
    assert_eq!(causes, [&json!("out-of-work"), &Value::Null, &Value::Null]);
}

#[test]
fn a_growth_that_only_even_n_reach_says_so() {
    let line = format!("prove --family - --json {PATIENT}");
    let proof = run_with(&line, &data_family("zero-on-odd-n"), 0).json();
    let fields =
        ["growth", "growth_period", "growth_residues"].map(|key| &proof["results"][0][key]);
    assert_eq!(fields, [&json!("2^n for even n only"), &json!(2), &json!([0])]);
}

#[test]
fn what_cannot_be_proved_so_is_refused() {
    for (line, cause) in [
        ("prove --family ladder --model mdp", "[mdp]"),
        ("prove --family four --model auso", "game, mdp and lp"),
        ("prove --family ladder --rule dantzig", "gains"),
        ("prove --latex", "--family"),
        ("prove --family ladder --max-seconds 0", "above 0"),
        ("prove --family ladder --as-printed", "cannot be used with"),
        ("prove --family ladder theorem-4", "cannot be used with"),
        ("prove --family Cargo.toml", "unknown key \"package\""),
        ("prove --rule bland", "--family"),
        ("prove theorem-9", "theorem-4"),
        ("prove mine.toml", "cunningham prove --family mine.toml"),
        ("prove ladder", "cunningham prove --family ladder"),
    ] {
        assert_has(&run(line, 2).err, cause);
    }
}

#[test]
fn one_result_of_the_paper_is_proved_alone() {
    let printed = run("prove theorem-4 --max-seconds 9 --json", 0);
    let results = printed.json()["results"].take();
    let ids: Vec<&Value> = results.as_array().unwrap().iter().map(|it| &it["id"]).collect();
    assert!(ids.contains(&&json!("theorem-4")) && !ids.contains(&&json!("theorem-6")));
    assert_has(&printed.err, "--max-seconds has no effect");
    // The warning comes before the work, which the missing folder then stops.
    let report = run("report --max-seconds 1 -o no/such/folder", 2);
    assert_has(&report.err, "--max-seconds has no effect");
}

#[test]
fn coq_gets_a_folder_only_for_what_is_proved_and_never_over_a_users_file() {
    let folder = tempfile::tempdir().unwrap();
    let emit = |options: &str, status| {
        run_in(folder.path(), &format!("prove --emit-coq out {options} {PATIENT}"), "", status)
    };
    let makefile = folder.path().join("out/Makefile");
    assert_has(&emit("--family four --max-memory 1e-6", 1).out, "nothing was written");
    assert!(!folder.path().join("out").exists());
    let printed = emit("--family ladder --json", 0);
    assert_eq!(printed.json()["ok"], true);
    assert_has(&printed.err, "make -j2 -C out");
    assert!(makefile.is_file());
    std::fs::write(&makefile, "mine").unwrap();
    // This search would prove nothing and write nothing, so the refusal must come before it.
    let refused = emit("--family four --max-memory 1e-6", 2);
    assert_has(&refused.err, "Makefile");
    assert_eq!(refused.out, "");
    assert_eq!(std::fs::read_to_string(makefile).unwrap(), "mine");
}

#[test]
fn the_folder_for_coq_is_not_standard_output() {
    let folder = tempfile::tempdir().unwrap();
    let refused = run_in(folder.path(), "prove --family ladder --emit-coq -", "", 2);
    assert_has(&refused.err, "cannot go to standard output");
    assert_eq!((&refused.out[..], folder.path().read_dir().unwrap().count()), ("", 0));
}
