//! Times `solve`: `cargo bench --bench solve -- FILE...`, or without files on seeded random games and on
//! easy problems of growing size.
//!
//! Options for one file follow it after commas, as in `model.drn,--reward,time`. Peak memory
//! comes from GNU time, if it is installed. With `--switch-all` before the files, or alone, it times
//! that rule's rounds instead.

#[path = "solve/easy.rs"]
mod easy;
#[path = "solve/rounds.rs"]
mod rounds;

use std::process::Command;
use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

/// Prints a row of the table, and returns the seconds.
fn measure(name: &str, arguments: &[&str]) -> f64 {
    let run = |program: &[&str]| {
        let start = Instant::now();
        let output = Command::new(program[0])
            .args(&program[1..])
            .args(["solve", "--json"])
            .args(arguments)
            .output();
        output.map(|output| (output, start.elapsed().as_secs_f64()))
    };
    let binary = env!("CARGO_BIN_EXE_cunningham");
    let (output, seconds) =
        run(&["/usr/bin/time", "-f", "%M", binary]).or_else(|_| run(&[binary])).unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{name}: {messages}");
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    let count = |field: &str| answer[field].as_str().map_or(0.0, |it| it.parse::<f64>().unwrap());
    let switches = count("steps") + count("phase_one_steps");
    let kilobytes = messages.lines().last().and_then(|line| line.parse::<u64>().ok());
    let memory = kilobytes.map_or("-".into(), |it| (it / 1024).to_string());
    println!("| {name} | {switches} | {seconds:.3} | {:.0} | {memory} |", switches / seconds);
    seconds
}

fn measure_text(name: &str, text: &str) -> f64 {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    measure(name, &[file.path().to_str().unwrap()])
}

/// A game with 2 to 4 edges a node.
fn random_game(nodes: u64, priorities: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let line = |id| {
        let successors: Vec<String> = (0..random.random_range(2..=4))
            .map(|_| random.random_range(0..nodes).to_string())
            .collect();
        format!(
            "{id} {} {} {};\n",
            random.random_range(0..priorities),
            random.random_range(0..2),
            successors.join(",")
        )
    };
    (0..nodes).map(line).collect()
}

fn switch_all(files: &[String]) {
    println!("{}", rounds::HEADING);
    for file in files {
        let arguments: Vec<&str> = file.split(',').collect();
        let bytes = std::fs::read(arguments[0]).unwrap();
        rounds::measure(arguments[0].rsplit('/').next().unwrap(), &bytes, &arguments[1..]);
    }
    if files.is_empty() {
        for priorities in [4, 50_000] {
            let name = format!("random, 50000 nodes, {priorities} priorities");
            rounds::measure(&name, random_game(50_000, priorities).as_bytes(), &[]);
        }
    }
}

fn main() {
    let files: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    if files.first().is_some_and(|it| it == "--switch-all") {
        return switch_all(&files[1..]);
    }
    println!("| Problem | Switches | Seconds | Switches a second | MB |\n|---|---|---|---|---|");
    for file in &files {
        let arguments: Vec<&str> = file.split(',').collect();
        measure(arguments[0].rsplit('/').next().unwrap(), &arguments);
    }
    if !files.is_empty() {
        return;
    }
    for (nodes, priorities) in [(50_000, 4), (50_000, 50_000), (100_000, 4)] {
        let name = format!("random, {nodes} nodes, {priorities} priorities");
        measure_text(&name, &random_game(nodes, priorities));
    }
    measure_text("decay, 3000", &easy::decay(3000));
    measure_text("long, 4000", &easy::long(4000));
    let ratios = easy::LINEAR.map(|(name, write)| {
        let [small, large] =
            [9_999, 99_990].map(|size| measure_text(&format!("{name}, {size}"), &write(size)));
        format!("{name} {:.1}", large / small)
    });
    println!("\nTen times the size costs this many times the time: {}.", ratios.join(", "));
}
