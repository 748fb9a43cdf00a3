//! Times the proofs of run lengths: `cargo bench --bench families -- FILE...`, or without files
//! those of the families that ship and of `tests/data/hard/`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cunningham::{Allowance, LayeredFamily};
use itertools::Itertools;

/// Prints a row with the median of three proofs in all of the family's models, and returns it.
fn measure(family: &LayeredFamily) -> Duration {
    let prove = || {
        let start = Instant::now();
        let proof = family.prove(family.models(), &Allowance::default()).unwrap();
        (start.elapsed(), proof.holds())
    };
    let mut trials = [prove(), prove(), prove()];
    trials.sort();
    let (time, holds) = trials[1];
    let (name, models) = (family.name(), family.models().len());
    println!(
        "| {name} | {models} | {} | {:.3} |",
        if holds { "yes" } else { "no" },
        time.as_secs_f64()
    );
    time
}

fn read(path: &Path) -> LayeredFamily {
    let name = path.file_stem().unwrap().to_string_lossy();
    LayeredFamily::read(&name, &std::fs::read(path).unwrap()).unwrap()
}

/// The family files in a folder of the crate, by name.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "toml")).sorted().collect()
}

fn main() {
    println!("| Family | Models | Proved | Seconds |\n|---|---|---|---|");
    let arguments = std::env::args().skip(1).filter(|it| !it.starts_with("--"));
    let mut files: Vec<PathBuf> = arguments.map(PathBuf::from).collect();
    if files.is_empty() {
        measure(&LayeredFamily::shipped("paper").unwrap());
        for path in files_in("examples/families") {
            measure(&read(&path));
        }
        files = files_in("tests/data/hard");
    }
    let mut times: Vec<Duration> = files.iter().map(|path| measure(&read(path))).collect();
    times.sort();
    println!(
        "\nThe median of the {} files takes {:.3} s.",
        times.len(),
        times[times.len() / 2].as_secs_f64()
    );
}
