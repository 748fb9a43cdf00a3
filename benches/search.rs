//! Times the tries of `search` on one core: `cargo bench --bench search`.
//!
//! It times the real command, with the exact runs at its end but without the proof. The shell's
//! `times` gives the processor time, which other load on the machine changes little.

use std::process::Command;

/// The options of each search, and its tries.
const SEARCHES: [(&str, u32); 7] = [
    ("--family zadeh --rule least-recently-entered --vary order", 40_000),
    ("--family zadeh --rule least-recently-entered --vary graph", 40_000),
    ("--family zadeh --shuffle --vary order", 20_000),
    ("--family four --shuffle --vary order", 40_000),
    ("--family ladder --vary graph", 200_000),
    ("--family popcount --vary graph", 200_000),
    ("--family klee-minty --vary graph", 2_000),
];

/// The seconds of user time that one search takes.
fn seconds(options: &str, tries: u32) -> f64 {
    let script = format!(
        "\"$0\" search {options} --tries {tries} --seed 1 --jobs 1 --max-work 1 -o found.toml >&2 && times"
    );
    let (folder, program) = (tempfile::tempdir().unwrap(), env!("CARGO_BIN_EXE_cunningham"));
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", &script, program]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "search {options} fails");
    // The second line is for the shell's children, and begins like `0m1.25s`.
    let times = String::from_utf8(output.stdout).unwrap();
    let (minutes, rest) = times.lines().nth(1).unwrap().split_once('m').unwrap();
    let number = |text: &str| text.replace(',', ".").parse::<f64>().unwrap();
    60.0 * number(minutes) + number(rest.split('s').next().unwrap())
}

fn main() {
    println!("| Search | Tries | Tries a second |\n|---|---|---|");
    for (options, tries) in SEARCHES {
        println!("| `{options}` | {tries} | {:.0} |", f64::from(tries) / seconds(options, tries));
    }
}
