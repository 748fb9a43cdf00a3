//! The options, JSON fields and ids of commits 5a87ca7 and 4aba96a, against the lists in
//! `tests/data/released`. Each release's own program wrote its lists, so they are never regenerated.

use std::collections::{BTreeMap, BTreeSet};

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// The standard output of `cunningham` with the words of `line`.
fn run(line: &str) -> String {
    if line == "claims --json" {
        return super::LEDGER.out.clone();
    }
    let mut command = cargo_bin_cmd!("cunningham");
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(line.split(' ')).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

/// The lines of all `lists`, each under the command line that follows the last `$`.
fn sections(lists: [&str; 2]) -> BTreeMap<&str, Vec<&str>> {
    let mut sections: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for mut lines in lists.iter().flat_map(|list| list.split("$ ").skip(1)).map(str::lines) {
        sections.entry(lines.next().unwrap()).or_default().extend(lines);
    }
    sections
}

/// Adds each path in `value` with its type, such as `.runs[].ok boolean`, and each id.
fn describe(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(text) => {
            found.insert(format!("{path} = {text}"));
            "string"
        }
        Value::Array(items) => {
            items.iter().for_each(|item| describe(&format!("{path}[]"), item, found));
            "array"
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, field)| describe(&format!("{path}.{key}"), field, found));
            "object"
        }
    };
    found.extend([path.into(), format!("{path} {kind}")]);
}

fn missing<'a>(json: &str, promised: &[&'a str]) -> Vec<&'a str> {
    let mut found = BTreeSet::new();
    describe("", &serde_json::from_str(json).unwrap(), &mut found);
    promised.iter().copied().filter(|line| !found.contains(*line)).collect()
}

#[test]
fn every_json_field_and_id_is_still_there() {
    let lists = [
        include_str!("../data/released/json.txt"),
        include_str!("../data/released/json-4aba96a.txt"),
    ];
    for (line, promised) in sections(lists) {
        assert_eq!(missing(&run(line), &promised), [""; 0], "cunningham {line}");
    }
}

#[test]
fn a_lost_field_type_or_id_is_noticed() {
    let promised = [".n number", ".ids[] = x", ".gone", ".none", ".ids array"];
    let json = r#"{"n": "3", "ids": ["y"], "none": null}"#;
    assert_eq!(missing(json, &promised), promised[..3]);
}

#[test]
fn every_option_and_value_is_still_offered() {
    let lists = [
        include_str!("../data/released/options.txt"),
        include_str!("../data/released/options-4aba96a.txt"),
    ];
    for (line, promised) in sections(lists) {
        let help = run(line);
        let words: Vec<&str> = help.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        for option in promised {
            assert!(words.contains(&option), "cunningham {line} lacks {option}");
        }
    }
}
