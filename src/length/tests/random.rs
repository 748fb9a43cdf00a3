//! Every length that is proved for a random family with priorities is that of the engines' run.

use itertools::Itertools;
use num_bigint::BigUint;

use super::super::Allowance;
use super::{assert_runs_agree, outcome, patient};
use crate::engine::random::Sampler;
use crate::family::Model;
use crate::spec::notation::family::{Family, FamilyRule};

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

/// The text of a family with fans and three bands of priorities, for switch-all.
fn file_with_fans(random: &mut Sampler) -> String {
    let letters = &["a", "b", "c", "d"][..random.number(2..=4)];
    let mut rows = Vec::new();
    for (place, letter) in letters.iter().enumerate() {
        // News of u moves down the chain of a by one layer in each round, so the runs grow.
        let chain = match place {
            0 => "a[i+1]".into(),
            _ => format!("{letter}[{}]?", pick(random, &["i+1", "i-1"])),
        };
        let layers = pick(random, &["1..i-1", "i+1..n", "1..n"]);
        let fan = format!("{}[{layers}]", pick(random, letters));
        let to = if place == 0 { vec!["t", &chain] } else { vec!["t", &chain, &fan] };
        let (band, is_odd) = (random.number(0..=2), place == 0 || random.number(0..=1) == 0);
        let owner = u8::from(place > 0 && random.number(0..=3) == 0);
        let constant = 10 * band + 2 * place + usize::from(is_odd);
        let priority = format!("{}n+8i+{constant}", 8 * band);
        let priority = priority.trim_start_matches("0n+");
        rows.push(format!(
            r#"{letter} = {{ layers = "1..n", owner = {owner}, priority = "{priority}", to = {to:?} }}"#
        ));
    }
    format!(
        "least_n = 2\nrule = \"switch-all\"\n[nodes]\n{}\n\
         u = {{ priority = \"24n+40\", to = [\"t\"] }}\nt = {{ priority = 1, to = [\"t\"] }}\n\
         [aliases]\n\"a[n+1]\" = \"u\"\n",
        rows.join("\n")
    )
}

/// Random families of one kind, to be proved in one model.
struct Survey {
    seed: u64,
    file: fn(&mut Sampler) -> String,
    /// It replaces that of the files.
    rule: Option<FamilyRule>,
    model: Model,
    count: usize,
    /// Two n beyond those that are learnt from.
    far: [usize; 2],
}

impl Survey {
    /// Asserts that so many of the families are proved, and so many of those have growing lengths.
    #[track_caller]
    fn proves(&self, least_proved: usize, least_growing: usize) {
        let (mut random, model) = (Sampler::new(self.seed), self.model);
        let texts = std::iter::repeat_with(|| (self.file)(&mut random)).take(40 * self.count);
        let families = texts.flat_map(|text| Family::read("random", text.as_bytes()));
        let (mut proved, mut growing) = (0, 0);
        for family in families.take(self.count) {
            let family = Family { rule: self.rule.unwrap_or(family.rule), ..family };
            let allowance = Allowance { work: 1_000_000, ..patient() };
            let Ok(Ok(proof)) = outcome(&family, model, allowance) else { continue };
            let is_short = |&n: &usize| proof.lengths[n - family.least_n] < BigUint::from(3000u16);
            let ns = (family.least_n..=9).chain(self.far).filter(is_short);
            assert_runs_agree(&family, model, &proof, ns);
            if model == Model::Mdp && family.rule != FamilyRule::SwitchAll {
                let ns = [family.least_n, 7].into_iter().filter(is_short);
                assert_runs_agree(&family, Model::Lp, &proof, ns);
            }
            proved += 1;
            growing += usize::from(proof.growth.to_string() != "bounded");
        }
        let found = format!("{:?}: {proved} proved, {growing} of them growing", self.rule);
        println!("{found}");
        assert!(proved >= least_proved && growing >= least_growing, "{found}");
    }
}

const GAMES: Survey =
    Survey { seed: 19, file, rule: None, model: Model::Game, count: 80, far: [33, 60] };
const MDPS: Survey = Survey { seed: 20, model: Model::Mdp, count: 30, far: [16, 25], ..GAMES };

#[test]
fn proved_lengths_of_random_games_are_those_of_their_runs() {
    GAMES.proves(76, 40);
}

#[test]
fn proved_lengths_of_random_mdps_are_those_of_their_runs_at_the_least_n() {
    MDPS.proves(20, 12);
}

#[test]
fn so_are_those_under_the_other_rules() {
    use FamilyRule::{Dantzig, LeastRecentlyEntered, SwitchAll, Zadeh};
    for rule in [SwitchAll, Zadeh, LeastRecentlyEntered] {
        Survey { rule: Some(rule), count: 12, far: [20, 33], ..GAMES }.proves(10, 2);
    }
    for rule in [Dantzig, SwitchAll, Zadeh, LeastRecentlyEntered] {
        Survey { rule: Some(rule), count: 6, far: [12, 16], ..MDPS }.proves(4, 1);
    }
}

#[test]
fn so_are_those_of_games_with_fans() {
    Survey { file: file_with_fans, count: 12, far: [20, 33], ..GAMES }.proves(6, 4);
}
