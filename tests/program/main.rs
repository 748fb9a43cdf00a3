//! The command line, as a user meets it.

mod constructions;
mod docs;
mod errata;
mod exports;
mod families;
mod files;
mod inputs;
mod lengths;
#[path = "../released/promises.rs"]
mod promises;
mod results;
mod search;
mod shards;
mod snapshots;
mod solve;

use std::sync::LazyLock;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// What `claims --json` prints. It takes seconds, so the tests share it.
static LEDGER: LazyLock<Printed> = LazyLock::new(|| run(promises::WHOLE_LEDGER, 0));

/// What a command printed.
struct Printed {
    out: String,
    err: String,
}

impl Printed {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// Runs `cunningham` in `folder` with the words of `line`, and expects this exit status.
#[track_caller]
fn run_in(folder: &std::path::Path, line: &str, input: &str, status: i32) -> Printed {
    let output = cargo_bin_cmd!("cunningham")
        .current_dir(folder)
        .args(line.split(' '))
        .write_stdin(input)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "cunningham {line}\n{out}{err}");
    Printed { out, err }
}

#[track_caller]
fn run_with(line: &str, input: &str, status: i32) -> Printed {
    run_in(env!("CARGO_MANIFEST_DIR").as_ref(), line, input, status)
}

#[track_caller]
fn run(line: &str, status: i32) -> Printed {
    run_with(line, "", status)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
