//! Families that state their numbers: many are proved, and each length is that of the engines' run.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{assert_runs_agree, outcome, patient};
use crate::engine::random::Sampler;
use crate::family::Model;
use crate::length::{Allowance, UnprovedCause};
use crate::spec::notation::family::Family;

fn pick<'a>(random: &mut Sampler, options: &[&'a str]) -> &'a str {
    options[random.number(0..=options.len() - 1)]
}

/// The text of a family with two letters and perhaps a fan, which may miss its sink.
fn file(random: &mut Sampler, rule: &str) -> String {
    let rewards = ["0", "0", "1", "-3", "1.25", "2^i", "-2^i", "2^i - 1/2", "7 - 2^i"];
    let (mut rows, mut edges) = (Vec::new(), Vec::new());
    for letter in ["a", "b"] {
        let unusual = if letter == "a" { ["b[i]", "b[n]", "a[i-1]"] } else { ["b[i+2]", "u", "s"] };
        let second = pick(random, &[["b[i+1]"; 3], unusual].concat());
        let mut to = ["a[i+1]", second];
        to.rotate_left(random.number(0..=1));
        let reward = to.map(|it| if it == "a[i-1]" { "-4^i" } else { pick(random, &rewards) });
        let kind = if letter == "b" && random.number(0..=2) == 0 {
            format!("chance = {}", pick(random, &[r#"["1/2", "1/2"]"#, r#"["1/3", "2/3"]"#]))
        } else {
            edges.extend([0, 1].map(|label| format!("{letter}^{label}")));
            format!("owner = 0, rate = {:?}", pick(random, &["1", "1/2", "3^-i"]))
        };
        rows.push(format!(
            r#"{letter} = {{ layers = "1..n", {kind}, to = {to:?}, reward = {reward:?} }}"#
        ));
    }
    let edges = random.permutation(edges.len()).into_iter().map(|j| &edges[j]).join(" ");
    let mut order = vec![format!("{}: {edges}", pick(random, &["up", "up", "down"]))];
    if random.number(0..=3) == 0 {
        rows.push(r#"t = { owner = 0, to = ["a[*]"], reward = ["5^i"] }"#.into());
        order.insert(random.number(0..=1), "up: t^0".into());
    }
    let ends = ["a[0]", "a[n+1]", "b[n+1]", "b[n+2]"];
    let aliases = ends.map(|end| format!("{end:?} = {:?}", pick(random, &["s", "u"])));
    format!(
        "least_n = 2\nrule = {rule:?}\norder = {order:?}\n[nodes]\n{}\n\
         u = {{ to = [\"s\"], reward = [{:?}] }}\ns = {{ to = [\"s\"] }}\n[aliases]\n{}\n",
        rows.join("\n"),
        pick(random, &["1", "5", "2^n"]),
        aliases.join("\n"),
    )
}

/// How many of `count` random families are proved under `rule`, and how many of those lengths grow.
fn sample(seed: u64, rule: &str, count: usize) -> (usize, usize) {
    let mut random = Sampler::new(seed);
    let (mut proved, mut growing) = (0, 0);
    for _ in 0..count {
        let text = file(&mut random, rule);
        let family = Family::read("random", text.as_bytes()).unwrap();
        let proof = match outcome(&family, Model::Mdp, Allowance { work: 200_000, ..patient() }) {
            Ok(Ok(proof)) => proof,
            Ok(Err(unproved)) if unproved.cause == UnprovedCause::Fault => {
                panic!("{}\n{text}", unproved.reason)
            }
            _ => continue,
        };
        let is_short = |&n: &usize| proof.lengths[n - family.least_n] < BigUint::from(500u16);
        // A guess is seldom tried on a run past n = 27.
        assert_runs_agree(&family, Model::Mdp, &proof, [2, 3, 6, 29].into_iter().filter(is_short));
        // The simplex method makes one switch at a time.
        if rule != "switch-all" {
            assert_runs_agree(&family, Model::Lp, &proof, [2, 7].into_iter().filter(is_short));
        }
        proved += 1;
        growing += usize::from(proof.growth.to_string() != "bounded");
    }
    (proved, growing)
}

#[test]
fn proved_lengths_of_random_families_with_stated_numbers_are_those_of_their_runs() {
    for rule in ["bland", "cunningham", "dantzig", "switch-all"] {
        let (proved, growing) = sample(1, rule, 4);
        assert!(proved >= 3 && growing >= 1, "{rule}: {proved} proved, {growing} of them growing");
    }
}

/// Going up from layer i costs 3(n − i), and going down about 4^i. So the last node that goes down
/// is in a layer near log n, and no pattern lasts.
const LOGARITHMIC: &str = r#"
least_n = 2
rule = "bland"
order = ["down: a^1 a^0"]
[nodes]
a = { layers = "1..n", owner = 0, to = ["a[i+1]", "a[i-1]"], reward = [-3, "-4^i"] }
s = { to = ["s"] }
[aliases]
"a[0]" = "s"
"a[n+1]" = "s"
"#;

#[test]
fn a_pattern_that_changes_after_the_runs_is_not_proved() {
    let family = Family::read("logarithmic", LOGARITHMIC.as_bytes()).unwrap();
    let unproved = outcome(&family, Model::Mdp, patient()).unwrap().unwrap_err();
    assert_eq!(unproved.cause, UnprovedCause::NoRefutation, "{}", unproved.reason);
    assert!(unproved.reason.contains("which edges improve"), "{}", unproved.reason);
}
