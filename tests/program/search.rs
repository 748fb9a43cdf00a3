//! The command `search`: its file, its report, and what it refuses.

use std::fs;

use super::{assert_has, run_in};

/// A search that is over at once, and whose proof gives up at once.
const QUICK: &str = "--tries 40 -n 3..4 --jobs 1 --max-work 1";

#[test]
fn it_writes_a_family_that_runs_as_reported_and_tries_to_prove_it() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line, "", 0);
    let search = "search --family ladder --shuffle --vary order --tries 200 --seed 3 -o found.toml";
    let json = run(&format!("{search} --json")).json();
    let switches = run("trace --family found.toml -n 7 --format switches").out.lines().count();
    assert_eq!((switches, &json["best"]["length"]), (127, &"127".into()));
    assert_eq!(json["proof"]["results"][0]["closed_form"], "2^n − 1");
    assert_has(&fs::read_to_string(folder.path().join("found.toml")).unwrap(), "guess: ");
}

#[test]
fn it_takes_rounds_fans_stated_numbers_and_another_rule() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line, "", 0);
    for (family, vary, rule) in [
        ("friedmann", "graph", "switch-all"),
        ("klee-minty", "size", "dantzig"),
        ("ladder --rule zadeh", "graph", "zadeh"),
    ] {
        let json =
            run(&format!("search --family {family} --vary {vary} {QUICK} -o f --json")).json();
        let steps = run("trace --family f -n 4 --format switches").out.lines().count();
        assert_eq!(
            (&json["rule"], &json["best"]["length"]),
            (&rule.into(), &steps.to_string().into())
        );
    }
}

#[test]
fn it_goes_on_from_its_file_and_never_overwrites_its_input() {
    let folder = tempfile::tempdir().unwrap();
    let search = |options: &str, status| {
        run_in(folder.path(), &format!("search --vary order {QUICK} {options}"), "", status)
    };
    let line = "--family popcount --rule bland --shuffle --resume --json -o f";
    let (earlier, later) = (search(line, 0), search(line, 0));
    assert_eq!(later.json()["first"]["length"], earlier.json()["best"]["length"]);
    assert_has(&later.err, "going on from f");

    let file = fs::read(folder.path().join("f")).unwrap();
    assert_has(&search("--family f -o f", 2).err, "would overwrite the input f");
    assert_has(&search("--family f -o f --resume", 2).err, "would overwrite the input f");
    assert_has(&search("--family popcount -o f --resume", 2).err, "it is for Bland's rule");
    assert_eq!(fs::read(folder.path().join("f")).unwrap(), file);

    let piped = search("--family f -o -", 0);
    run_in(folder.path(), "trace --family - -n 3", &piped.out, 0);
    assert_has(&piped.err, "The exact runs of Bland's rule");
}

#[test]
fn bad_options_are_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    for (options, cause) in [
        ("--vary order -o f", "--family"),
        ("--family ladder --vary order -o no/f", "cannot write it"),
        ("--family ladder --vary order -o f --tries 2^64", "below 2^64"),
        ("--family ladder --vary order -o f -n 5", "two sizes"),
        ("--family ladder --vary order -o f -n 1..5", "needs n ≥ 2"),
        ("--family ladder --vary order -o f -n 4..999", "the limit"),
        ("--family ladder --vary order -o f --rule dantzig", "compares gains"),
        ("--family ladder --vary order -o f --model mdp", "has no mdp model"),
        ("--family ladder --vary order -o f --model discounted", "game, mdp or lp"),
        ("--family ladder --vary size -o f --shuffle", "--shuffle would destroy"),
    ] {
        assert_has(&run_in(folder.path(), &format!("search {options}"), "", 2).err, cause);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
