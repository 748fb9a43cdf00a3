//! What `export` writes of a family, `solve` reads back as the same run.

use std::fs;

use itertools::Itertools;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::{run, run_in};

/// Keywords of the formats, labels with a meaning, and names that differ only in case.
const ODD_NAMES: [&str; 20] = [
    "e", "E", "x", "X", "a", "A", "inf", "free", "End", "st", "sink", "init", "player", "node",
    "mdp", "true", "at", "RHS", "obj", "nan",
];

/// Checks each of these formats of the family in `file`, under its `rule`.
#[track_caller]
fn assert_read_back(file: &str, n: usize, rule: &str, formats: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f.toml"), file).unwrap();
    let here = |line: &str| run_in(folder.path(), line, "", 0).out;
    let family = format!("--family f.toml -n {n}");
    let order = here(&format!("export {family} --format order"));
    fs::write(folder.path().join("order"), &order).unwrap();
    here(&format!("export {family} --format start -o start"));
    for format in formats {
        let (model, target) = match *format {
            "pgsolver" => ("game", ""),
            "drn" => ("mdp", " --target sink"),
            _ => ("lp", ""),
        };
        here(&format!("export {family} --format {format} -o f.{format}"));
        let solved = here(&format!(
            "solve f.{format}{target} --order order --start start --rule {rule} --switches -"
        ));
        let traced = here(&format!("trace {family} --model {model} --format switches"));
        assert_eq!(solved.lines().count(), traced.lines().count(), "{format} of\n{file}");
        assert_eq!(nodes(&solved), nodes(&traced), "{format} of\n{file}");
    }
}

/// The nodes that are switched. `solve` numbers a node's edges, where a family numbers its entries.
fn nodes(switches: &str) -> Vec<&str> {
    fn node(edge: &str) -> &str {
        let node = edge.rsplit_once(['^', '_']).unwrap().0;
        node.strip_prefix("x_").or(node.strip_prefix("node_")).unwrap_or(node)
    }
    switches.split_whitespace().map(node).collect()
}

#[test]
fn odd_names_survive_every_format() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(25);
    for _ in 0..6 {
        let (a, b, s, u, t) = ODD_NAMES.sample(&mut random, 5).collect_tuple().unwrap();
        let file = format!(
            "least_n = 2\nrule = 'bland'\norder = ['{s}^1 {s}^0', 'up: {a}^0 {a}^1']\n[nodes]\n\
             {a} = {{ layers = '0..n', owner = 0, priority = '2i+3', to = ['{a}[i+1]', '{b}[i+1]'] }}\n\
             {b} = {{ layers = '1..n', owner = 1, priority = '2i+4', to = ['{a}[i+1]', '{b}[i+1]'] }}\n\
             {s} = {{ owner = 0, priority = 2, to = ['{a}[1]', '{b}[*]'] }}\n\
             {u} = {{ priority = '2n+6', to = ['{t}'] }}\n{t} = {{ priority = 1, to = ['{t}'] }}\n\
             [aliases]\n'{a}[n+1]' = '{t}'\n'{b}[n+1]' = '{u}'\n[mdp]\nrewards_from = 2"
        );
        assert_read_back(&file, 2, "bland", &["pgsolver", "drn", "lp", "mps"]);
    }
}

#[test]
fn capitals_a_node_called_sink_and_no_reward_at_all_are_read_back() {
    let all = ["pgsolver", "drn", "lp", "mps"];
    assert_read_back(include_str!("../data/capital.toml"), 3, "bland", &all);
    assert_read_back(include_str!("../data/named-sink.toml"), 3, "cunningham", &all);
    assert_read_back(include_str!("../data/no-reward.toml"), 2, "bland", &all);
}

#[test]
fn fans_rates_and_rounds_are_read_back() {
    let shipped = |name: &str| run(&format!("families {name}"), 0).out;
    assert_read_back(&shipped("friedmann"), 3, "switch-all", &["pgsolver"]);
    let heading = |name: &str| run(&format!("export --family {name} -n 2 --format drn"), 0).out;
    assert!(
        heading("disser-mosis").contains("infinite") && !heading("klee-minty").contains("infinite")
    );
    assert_read_back(&shipped("disser-mosis"), 3, "bland", &["drn", "lp"]);
    assert_read_back(&shipped("klee-minty"), 3, "dantzig", &["drn", "mps"]);
    assert_read_back(include_str!("../data/wide-mdp.toml"), 3, "dantzig", &["drn", "lp"]);
    let wide = include_str!("../data/wide-game.toml");
    assert_read_back(wide, 5, "least-recently-basic", &["pgsolver", "drn", "lp"]);
}
