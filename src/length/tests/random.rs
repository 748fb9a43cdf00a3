//! Every length that is proved for a random family is that of the engines' run.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{assert_runs_agree, outcome, patient};
use crate::engine::random::Sampler;
use crate::family::Model;
use crate::spec::notation::family::Family;

fn pick<T: Clone>(random: &mut Sampler, options: &[T]) -> T {
    options[random.number(0..=options.len() - 1)].clone()
}

/// The text of a family, which may miss its sink.
fn file(random: &mut Sampler) -> String {
    let (letters, slope) =
        (&["a", "b", "c", "d"][..random.number(2..=4)], 2 * random.number(1..=3));
    let (mut rows, mut aliases, mut edges, mut start) = (vec![], vec![], vec![], vec![]);
    for (place, letter) in letters.iter().enumerate() {
        let is_owned = place == 0 || random.number(0..=4) < 3;
        let degree = if is_owned { 2 } else { random.number(1..=3) };
        let successor = |_| {
            let layer = pick(random, &["i+1", "i+1", "i+1", "i+1", "i+1", "i", "i-1", "1", "n"]);
            let node = format!("{}[{layer}]", pick(random, letters));
            pick(random, &[&node[..], &node, &node, &node, &node, &node, "t", "s"]).to_string()
        };
        let to = (0..degree).map(successor).collect_vec();
        let rising = format!("{slope}i+");
        let base =
            pick(random, &[&rising[..], &rising, &rising, &rising, "", &format!("{slope}n+")])
                .to_string();
        let priority = match random.number(2..=9) {
            constant if base.is_empty() => constant.to_string(),
            constant => format!("\"{base}{constant}\""),
        };
        let owner = u8::from(!is_owned);
        rows.push(format!(r#"{letter} = {{ layers = "1..n", owner = {owner}, priority = {priority}, to = {to:?} }}"#));
        aliases.extend(
            ["0", "n+1"]
                .map(|end| format!(r#""{letter}[{end}]" = "{}""#, pick(random, &["t", "u"]))),
        );
        if is_owned {
            edges.extend([0, 1].map(|label| format!("{letter}^{label}")));
            start.push(format!(
                "{letter}{}^{}",
                pick(random, &["", "", "[3]", "[n]"]),
                random.number(0..=1)
            ));
        }
    }
    let edges = random.permutation(edges.len()).into_iter().map(|j| &edges[j]).collect_vec();
    let sweeps = edges.chunks(random.number(edges.len() / 2..=edges.len()));
    let order = sweeps
        .map(|it| format!("{}: {}", pick(random, &["up", "down"]), it.iter().join(" ")))
        .collect_vec();
    format!(
        "least_n = {}\nrule = {:?}\norder = {order:?}\nstart = {start:?}\n[nodes]\n{}\n\
         s = {{ priority = {}, to = [\"a[n]\"] }}\n\
         u = {{ priority = \"{slope}n+{}\", to = [\"t\"] }}\n\
         t = {{ priority = 1, to = [\"t\"] }}\n[aliases]\n{}\n[mdp]\nrewards_from = {}\n",
        pick(random, &[2, 2, 3, 6]),
        pick(random, &["bland", "cunningham"]),
        rows.join("\n"),
        random.number(3..=11),
        2 * random.number(2..=7),
        aliases.join("\n"),
        pick(random, &[2, 5, 8]),
    )
}

/// How many of `count` random families are proved in `model`, with a length that grows.
fn sample(seed: u64, model: Model, count: usize, far: [usize; 2]) -> (usize, usize) {
    let mut random = Sampler::new(seed);
    let files = std::iter::repeat_with(|| Family::read("random", file(&mut random).as_bytes()));
    let (mut proved, mut growing) = (0, 0);
    for family in files.take(20 * count).flatten().take(count) {
        let Ok(Ok(proof)) = outcome(&family, model, patient()) else { continue };
        let is_short = |&n: &usize| proof.lengths[n - family.least_n] < BigUint::from(3000u16);
        assert_runs_agree(&family, model, &proof, (family.least_n..=9).chain(far).filter(is_short));
        if model == Model::Mdp {
            assert_runs_agree(
                &family,
                Model::Lp,
                &proof,
                [family.least_n, 7].into_iter().filter(is_short),
            );
        }
        proved += 1;
        growing += usize::from(proof.growth.to_string() != "bounded");
    }
    (proved, growing)
}

#[test]
fn proved_lengths_of_random_games_are_those_of_their_runs() {
    let (proved, growing) = sample(19, Model::Game, 80, [33, 60]);
    assert!(proved >= 76 && growing >= 40, "{proved} proved, {growing} of them growing");
}

#[test]
fn proved_lengths_of_random_mdps_are_those_of_their_runs_at_the_least_n() {
    let (proved, growing) = sample(20, Model::Mdp, 30, [16, 25]);
    assert!(proved >= 20 && growing >= 12, "{proved} proved, {growing} of them growing");
}
