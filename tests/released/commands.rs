//! The options, JSON fields and ids of every release, against the lists in `tests/data/released`.

use std::collections::BTreeSet;
use std::process::{Command, Output};

use super::promises::{JSON_LISTS, WHOLE_LEDGER, missing, sections};

/// Runs `cunningham` with the words of `line`.
pub fn run(line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cunningham"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(line.split(' ')).output().unwrap()
}

#[test]
fn every_json_field_and_id_is_still_there() {
    for (line, promised) in sections(JSON_LISTS).into_iter().filter(|it| it.0 != WHOLE_LEDGER) {
        let json = String::from_utf8(run(line).stdout).unwrap();
        assert_eq!(missing(&json, &promised), [""; 0], "cunningham {line}");
    }
}

#[test]
fn a_lost_field_type_or_id_is_noticed() {
    let promised = [".n number", ".ids[] = x", ".gone", ".none", ".ids array"];
    let json = r#"{"n": "3", "ids": ["y"], "none": null}"#;
    assert_eq!(missing(json, &promised), promised[..3]);
}

/// Whether the parser takes `option`, which may be followed by a value. It reads from the left and
/// stops at `--help`, so nothing is run.
fn is_accepted(command: &str, option: &str) -> bool {
    let output = run(&format!("{command} {option} --help"));
    let lacks_its_value = String::from_utf8(output.stderr).unwrap().contains("a value is required");
    // These two take what follows as their value, even if it begins with a hyphen.
    let takes_hyphens = ["--base", "--epsilon"].contains(&option);
    output.status.success()
        || lacks_its_value
        || takes_hyphens && is_accepted(command, &format!("{option} 2"))
}

#[test]
fn every_option_and_value_is_still_offered() {
    let lists = [
        include_str!("../data/released/options.txt"),
        include_str!("../data/released/options-4aba96a.txt"),
        include_str!("../data/released/options-b86e8f7.txt"),
    ];
    for (line, promised) in sections(lists) {
        let command = line.trim_end_matches(" --help");
        // The first two lists have their values without the options, and the third with them.
        let (options, values): (BTreeSet<&str>, _) =
            promised.into_iter().partition(|it| it.starts_with('-'));
        for option in &options {
            assert!(is_accepted(command, option), "cunningham {command} lacks {option}");
        }
        for value in values {
            assert!(options.iter().any(|it| it.ends_with(&format!(" {value}"))), "{value}");
        }
    }
}

#[test]
fn a_word_that_is_only_in_the_help_is_no_option() {
    assert!(!is_accepted("claims", "--family") && !is_accepted("trace", "--format svg"));
    assert!(!is_accepted("families", "--base") && !is_accepted("merge", "--shard"));
}
