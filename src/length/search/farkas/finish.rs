//! The judgement, once no claim is open. It keeps only the facts and derivations that are needed,
//! because Coq's time goes with their number.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::sides::Parts;
use super::situations::Situations;
use super::steps::{Goal, Side, Step, Steps, one_sided};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Derivation, Judgement, Multiple};

/// What the claims rest on.
struct Needs {
    /// By side and part.
    facts: [Vec<FixedBitSet>; 2],
    derivations: FixedBitSet,
    has_grown: bool,
}

impl Needs {
    /// Notes that `step` is used between these parts.
    fn note(&mut self, step: &Step, parts: [usize; 2]) {
        self.derivations.insert(step.number);
        for (side, fact) in step.facts.iter().enumerate() {
            self.has_grown |= fact.is_some_and(|fact| !self.facts[side][parts[side]].put(fact));
        }
    }

    fn note_claims(&mut self, situations: &Situations, steps: &Steps, [below, above]: &[Parts; 2]) {
        for (state, passages) in below.passages.iter().enumerate() {
            for passage in passages {
                let usable = &steps.usable[passage.situation];
                let claims = &situations.claims[situations.all[passage.situation].symbol];
                for (&lower, &upper) in
                    below.kept[state].iter().cartesian_product(&above.kept[passage.to])
                {
                    let window = [&below.all[lower].known, &above.all[upper].known];
                    let for_claims =
                        claims.iter().filter_map(|&it| usable.step_to(Goal::Claim(it), window));
                    match usable.step_to(Goal::Absurd, window) {
                        Some(step) => self.note(step, [lower, upper]),
                        None => for_claims.for_each(|step| self.note(step, [lower, upper])),
                    }
                }
            }
        }
    }

    /// Notes what each part needs to give the part after it what that needs.
    fn note_passages(&mut self, steps: &Steps, parts: &Parts) {
        let (side, nothing) = (parts.side, FixedBitSet::new());
        for (state, passages) in parts.passages.iter().enumerate() {
            for (&part, passage) in parts.kept[state].iter().cartesian_product(passages) {
                let (usable, known) = (&steps.usable[passage.situation], &parts.all[part].known);
                let goals = match usable.across(side, known) {
                    None => vec![Goal::Absurd],
                    Some(onward) => {
                        let follows = |&&next: &&usize| parts.all[next].known.is_subset(&onward);
                        let next = parts.kept[passage.to].iter().find(follows);
                        let facts = next
                            .into_iter()
                            .flat_map(|&next| self.facts[side as usize][next].ones());
                        facts.map(|fact| Goal::Fact(side, fact)).collect()
                    }
                };
                for step in goals
                    .into_iter()
                    .filter_map(|it| usable.step_to(it, one_sided(side, known, &nothing)))
                {
                    self.note(step, [part; 2]);
                }
            }
        }
    }
}

/// Numbers things in the order in which they are first asked for.
#[derive(Default)]
struct Renumbering(IndexSet<usize, FxBuildHasher>);

impl Renumbering {
    fn of(&mut self, old: usize) -> usize {
        self.0.insert_full(old).0
    }

    fn of_all(&mut self, old: &[Multiple]) -> Vec<Multiple> {
        old.iter().map(|it| Multiple { of: self.of(it.of), times: it.times.clone() }).collect()
    }
}

pub fn judgement(
    situations: &Situations,
    steps: &Steps,
    sides: &[Parts; 2],
    meter: Meter,
) -> Result<Judgement, Limit> {
    let no_facts = FixedBitSet::with_capacity(steps.facts.len());
    let mut needs = Needs {
        facts: sides.each_ref().map(|parts| vec![no_facts.clone(); parts.all.len()]),
        derivations: FixedBitSet::with_capacity(steps.derivations.len()),
        has_grown: true,
    };
    needs.note_claims(situations, steps, sides);
    while std::mem::take(&mut needs.has_grown) {
        for parts in sides {
            let work =
                parts.kept.iter().zip(&parts.passages).map(|(kept, own)| kept.len() * own.len());
            meter.spend(work.sum())?;
            needs.note_passages(steps, parts);
        }
    }

    let (mut rows, mut facts) = (Renumbering::default(), Renumbering::default());
    let mut judgement = Judgement::default();
    for (step, old) in needs.derivations.ones().map(|number| &steps.derivations[number]) {
        let (from_below, from_above) =
            (facts.of_all(&old.from_below), facts.of_all(&old.from_above));
        let derivation =
            Derivation { from_rows: rows.of_all(&old.from_rows), from_below, from_above };
        let (table, place) = match step.goal {
            Goal::Fact(Side::Below, fact) => (&mut judgement.rising, facts.of(fact)),
            Goal::Fact(Side::Above, fact) => (&mut judgement.falling, facts.of(fact)),
            Goal::Claim(row) => (&mut judgement.meeting, rows.of(row)),
            Goal::Absurd => {
                judgement.refuting.push(derivation);
                continue;
            }
        };
        table.resize(table.len().max(place + 1), Vec::new());
        table[place].push(derivation);
    }
    [judgement.below, judgement.above] = sides.each_ref().map(|parts| {
        let least_sets = |kept: &Vec<usize>| {
            let sets = kept
                .iter()
                .map(|&part| &needs.facts[parts.side as usize][part])
                .unique()
                .collect_vec();
            let is_least =
                |set: &&&FixedBitSet| !sets.iter().any(|it| it != *set && it.is_subset(set));
            sets.iter()
                .filter(is_least)
                .map(|set| set.ones().map(|it| facts.of(it)).sorted().collect())
                .collect()
        };
        parts.kept.iter().map(least_sets).collect()
    });
    let reasons = situations.reasons.iter().filter(|(_, row)| rows.0.contains(*row));
    judgement.reasons = reasons.map(|(&reason, _)| reason).collect();
    judgement.rows = rows.0.iter().map(|&row| situations.rows[row].clone()).collect();
    judgement.facts = facts.0.iter().map(|&fact| steps.facts[fact].clone()).collect();
    Ok(judgement)
}
