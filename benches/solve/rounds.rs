//! Switch-all: the time of a whole run, and of a round against one evaluation from nothing.

use std::collections::HashMap;
use std::time::Instant;

use cunningham::{List, ParityGame, Problem, Rule, SolveOptions};
use itertools::Itertools;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

pub const HEADING: &str = "| Problem, by switch-all | Rounds | Seconds | A round, ms | From nothing, ms |\n\
    |---|---|---|---|---|";

/// The result of `work`, and its seconds at the best of three tries.
fn timed<T>(work: impl Fn() -> T) -> (T, f64) {
    let attempt = |_| {
        let start = Instant::now();
        (work(), start.elapsed().as_secs_f64())
    };
    (0..3).map(attempt).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

/// The seconds until the last switch is reported, at the best of three tries.
fn until_the_last_switch(problem: &Problem, options: &SolveOptions) -> f64 {
    let attempt = |_| {
        let (start, mut seconds) = (Instant::now(), 0.0);
        problem.solve_with(options, None, |_| seconds = start.elapsed().as_secs_f64()).unwrap();
        seconds
    };
    (0..3).map(attempt).fold(f64::INFINITY, f64::min)
}

/// Prints a row. The seconds include reading and the certificate. A round is the mean one, and
/// leaves the certificate out, as that can take longer than all rounds of a short run.
///
/// An evaluation from nothing is a run that stops before its first round, at the strategy from
/// the middle of the whole run. So it includes setting the engine up.
fn row(name: &str, bytes: &[u8], task: &SolveOptions) {
    let (problem, reading) = timed(|| Problem::read(name, bytes).unwrap());
    let run = |max_steps: Option<u64>, start: Option<&List>| {
        let mut options = task.clone();
        (options.max_steps, options.start) = (max_steps, start.cloned());
        timed(|| problem.solve(&options).unwrap())
    };
    let (answer, whole) = run(None, None);
    let rounds = answer.steps();
    let middle = serde_json::to_vec(run(Some(rounds / 2), None).0.chosen()).unwrap();
    let from_nothing = run(Some(0), Some(&List::read("middle", &middle).unwrap())).1;
    let all_rounds = until_the_last_switch(&problem, task) - run(Some(0), None).1;
    let round = all_rounds.max(0.0) / rounds.max(1) as f64;
    println!(
        "| {name} | {rounds} | {:.3} | {:.2} | {:.2} |",
        reading + whole,
        1e3 * round,
        1e3 * from_nothing
    );
}

/// The game with its ids in the order that `reorder` gives them.
fn renumbered(game: &ParityGame, reorder: impl FnOnce(&mut [&str])) -> String {
    let text = game.to_string();
    let is_node = |line: &&str| line.starts_with(|c: char| c.is_ascii_digit());
    let nodes: Vec<(&str, &str, &str, &str)> =
        text.lines().filter(is_node).filter_map(|it| it.split([' ', ';']).next_tuple()).collect();
    let mut ids = nodes.iter().map(|node| node.0).collect_vec();
    reorder(&mut ids);
    let new: HashMap<&str, &str> = nodes.iter().map(|node| node.0).zip(ids).collect();
    let line = |&(id, priority, owner, successors): &(&str, &str, &str, &str)| {
        let successors = successors.split(',').map(|to| new[to]).format(",");
        format!("{} {priority} {owner} {successors};\n", new[id])
    };
    nodes.iter().map(line).collect()
}

/// Prints the rows of a game or an MDP. `arguments` may be `--reward`, `--target` and `--minimize`.
///
/// A game is also run with its ids reversed and shuffled, which should hardly change the rounds.
pub fn measure(name: &str, bytes: &[u8], arguments: &[&str]) {
    let value = |flag: &str| {
        arguments.iter().position(|it| *it == flag).map(|at| arguments[at + 1].to_string())
    };
    let mut task = SolveOptions::default();
    task.rule = Rule::SwitchAll;
    (task.reward, task.target) = (value("--reward"), value("--target"));
    task.minimize = arguments.contains(&"--minimize");
    row(name, bytes, &task);
    let Ok(game) = ParityGame::read(name, bytes) else { return };
    row(
        "The same, with its ids reversed",
        renumbered(&game, |ids| ids.reverse()).as_bytes(),
        &task,
    );
    for seed in 1..=3 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let text = renumbered(&game, |ids| ids.shuffle(&mut random));
        row(&format!("The same, with its ids shuffled by seed {seed}"), text.as_bytes(), &task);
    }
}
