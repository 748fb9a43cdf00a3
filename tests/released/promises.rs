//! Reads the lists in `tests/data/released`. Each release's own program wrote its lists, so they are
//! never regenerated.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

pub const JSON_LISTS: [&str; 3] = [
    include_str!("../data/released/json.txt"),
    include_str!("../data/released/json-4aba96a.txt"),
    include_str!("../data/released/json-b86e8f7.txt"),
];

/// This command takes seconds, so its fields are checked in `tests/program`, which runs it anyway.
pub const WHOLE_LEDGER: &str = "claims --json";

/// The lines of all `lists`, each under the command line that follows the last `$`.
pub fn sections(lists: [&str; 3]) -> BTreeMap<&str, Vec<&str>> {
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

pub fn missing<'a>(json: &str, promised: &[&'a str]) -> Vec<&'a str> {
    let mut found = BTreeSet::new();
    describe("", &serde_json::from_str(json).unwrap(), &mut found);
    promised.iter().copied().filter(|line| !found.contains(*line)).collect()
}
