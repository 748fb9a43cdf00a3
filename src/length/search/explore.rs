//! Finding words that the steps so far do not refute, and adding their proofs, until none is left.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::rows::{Constraints, Situation};
use super::steps::{ABSURD, PartialRefutation};
use super::{cut, eliminate};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Quantity, Refutation, WordAutomaton};
use crate::length::failure::Failure;

/// The most cases of one layer.
pub const MAX_CASES: usize = 4096;
/// With more facts than this, the proofs are taken to have no end.
pub const MAX_FACTS: usize = 4000;
/// Nor have they if a play's chance to cross between two layers has a greater denominator.
const MAX_SHARES: u16 = 250;
/// How many open words one pass collects.
const BATCH: usize = 1000;

/// By state, the arcs: each the number of a situation, and the next state.
type SituationArcs = Vec<Vec<(usize, usize)>>;

/// A proof that no word of `words` has a solution to its inequalities.
pub fn refute(
    rows: &Constraints,
    words: &WordAutomaton,
    meter: Meter,
) -> Result<Refutation, Failure> {
    let (situations, arcs) = with_cases(rows, words, meter)?;
    let mut partial = PartialRefutation::new(rows, &situations);
    loop {
        let pass = Pass::make(&partial, &arcs, words.end, meter)?;
        if pass.open.is_empty() {
            return Ok(partial.finish(pass.fact_sets()));
        }
        for word in pass.open.iter().map(|&last| pass.word(last)) {
            meter.spend(word.len())?;
            let mut known = FixedBitSet::from_iter([0]);
            let is_refuted = word.iter().any(|&situation| {
                known = partial.after(situation, &known);
                known[ABSURD]
            });
            if !is_refuted {
                meter.hold(partial.bytes())?;
                prove(rows, &mut partial, &word, meter)?;
            }
        }
    }
}

/// The situations of an automaton, and its arcs with each case of their symbols.
fn with_cases(
    rows: &Constraints,
    words: &WordAutomaton,
    meter: Meter,
) -> Result<(Vec<Situation>, SituationArcs), Failure> {
    let (mut situations, mut ranges, mut count) = (Vec::new(), FxHashMap::default(), 0);
    for (symbol, _) in words.arcs.iter().flatten() {
        if !ranges.contains_key(symbol) {
            let (first, options) = (situations.len(), rows.options(symbol));
            let cases = options.iter().map(|&count| 0..count).multi_cartesian_product();
            let all =
                cases.take(MAX_CASES + 1).map(|case| Situation { symbol: symbol.clone(), case });
            situations.extend(all);
            if situations.len() - first > MAX_CASES {
                return Err(Failure::TooManyCases);
            }
            ranges.insert(symbol, first..situations.len());
        }
        count += ranges[symbol].len();
        meter.spend(1 + ranges[symbol].len() / 16)?;
        meter.hold(32 * count + (200 + 10 * symbol.bits.len()) * situations.len())?;
    }
    let expand = |own: &Vec<_>| {
        own.iter().flat_map(|(symbol, next)| ranges[symbol].clone().map(|j| (j, *next))).collect()
    };
    Ok((situations, words.arcs.iter().map(expand).collect()))
}

/// Adds the steps of a proof for one word.
fn prove(
    rows: &Constraints,
    partial: &mut PartialRefutation,
    word: &[usize],
    meter: Meter,
) -> Result<(), Failure> {
    let spelt = word.iter().map(|&j| &partial.situations[j]).collect_vec();
    let proofs = eliminate::proofs(rows, &spelt, meter)?;
    let cut = |proof| meter.spend(32 * word.len()).map(|()| cut::slices(rows, &spelt, proof));
    let Some(slices) = proofs.iter().find_map(|proof| cut(proof).transpose()).transpose()? else {
        let word = spelt.iter().map(|at| at.symbol.clone()).collect();
        return Err(match proofs.is_empty() {
            true => Failure::Unrefuted(rows.system, word),
            false => Failure::MarginTooSmall(word),
        });
    };
    let mut terms = slices.iter().flat_map(|slice| slice.result.sum.iter());
    if terms.any(|(x, times)| {
        matches!(x, Quantity::Value(..)) && *times.denominator() > MAX_SHARES.into()
    }) {
        return Err(Failure::VanishingProbabilities);
    }
    slices.iter().try_for_each(|slice| partial.add(slice, word[slice.layer], meter))?;
    if partial.size() > MAX_FACTS { Err(Failure::TooManyInequalities(rows.system)) } else { Ok(()) }
}

/// A prefix that is not refuted yet.
struct Prefix {
    state: usize,
    known: FixedBitSet,
    /// The number of the prefix before it and the situation in between, unless it is empty.
    origin: Option<(usize, usize)>,
}

/// One search through the automaton, breadth first. A prefix is dropped if another reaches the
/// same state with fewer facts, since whatever refutes that one refutes it too.
struct Pass {
    prefixes: Vec<Prefix>,
    /// By state, the prefixes that have not been dropped.
    kept: Vec<Vec<usize>>,
    /// Whole words, each as a prefix and its last situation.
    open: Vec<(usize, usize)>,
}

impl Pass {
    fn make(
        partial: &PartialRefutation,
        arcs: &SituationArcs,
        end: usize,
        meter: Meter,
    ) -> Result<Self, Limit> {
        // Situations with the same steps need only one arc between two states.
        let mut firsts = FxHashMap::default();
        let alike =
            (0..).zip(&partial.usable).map(|(j, it)| *firsts.entry(it).or_insert(j)).collect_vec();
        let distinct = |own: &Vec<(usize, usize)>| {
            own.iter().copied().unique_by(|&(j, next)| (alike[j], next)).collect_vec()
        };
        let arcs = arcs.iter().map(distinct).collect_vec();
        let useful = useful_facts(partial, &arcs, meter)?;
        let start = Prefix { state: 0, known: FixedBitSet::from_iter([0]), origin: None };
        let mut pass =
            Self { prefixes: vec![start], kept: vec![Vec::new(); arcs.len()], open: Vec::new() };
        pass.kept[0].push(0);
        let mut number = 0;
        while number < pass.prefixes.len() && pass.open.len() < BATCH {
            meter.hold(pass.prefixes.len() * (100 + partial.size() / 8))?;
            let state = pass.prefixes[number].state;
            let own = if pass.kept[state].contains(&number) { &arcs[state][..] } else { &[] };
            meter.spend(1 + own.len())?;
            for &(situation, state) in own {
                let mut known = partial.after(situation, &pass.prefixes[number].known);
                if !known[ABSURD] && state == end {
                    pass.open.push((number, situation));
                } else if !known[ABSURD] {
                    known.intersect_with(&useful[state]);
                    pass.offer(Prefix { state, known, origin: Some((number, situation)) });
                }
            }
            number += 1;
        }
        Ok(pass)
    }

    fn offer(&mut self, new: Prefix) {
        let kept = &mut self.kept[new.state];
        if !kept.iter().any(|&old| self.prefixes[old].known.is_subset(&new.known)) {
            kept.retain(|&old| !new.known.is_subset(&self.prefixes[old].known));
            kept.push(self.prefixes.len());
            self.prefixes.push(new);
        }
    }

    fn word(&self, last: (usize, usize)) -> Vec<usize> {
        let back = std::iter::successors(Some(last), |&(before, _)| self.prefixes[before].origin);
        back.map(|(_, situation)| situation).collect_vec().into_iter().rev().collect()
    }

    fn fact_sets(&self) -> Vec<Vec<Vec<usize>>> {
        let facts = |&number: &usize| self.prefixes[number].known.ones().collect();
        self.kept.iter().map(|numbers| numbers.iter().map(facts).collect()).collect()
    }
}

/// By state, the facts from which some steps still lead to the absurd one.
fn useful_facts(
    partial: &PartialRefutation,
    arcs: &SituationArcs,
    meter: Meter,
) -> Result<Vec<FixedBitSet>, Limit> {
    let mut always = FixedBitSet::with_capacity(partial.size());
    always.extend([0, ABSURD]);
    let (mut useful, mut has_grown) = (vec![always; arcs.len()], true);
    while std::mem::take(&mut has_grown) {
        for (state, own) in arcs.iter().enumerate().rev() {
            meter.spend(1 + own.len() / 4)?;
            for &(situation, next) in own {
                // Later steps tend to come later in their proofs, so this order needs few rounds.
                for &(source, result) in partial.usable[situation].iter().rev() {
                    has_grown |= useful[next][result] && !useful[state].put(source);
                }
            }
        }
    }
    Ok(useful)
}
