//! Automata that are made from others. Here the accepting state has no arcs.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::length::allowance::{Limit, Meter};
use crate::length::data::{LayerMark, LayerSymbol, WordAutomaton};

type Arcs<S> = Vec<(LayerSymbol, S)>;
type States<S> = IndexSet<S, FxBuildHasher>;

/// The states that `arcs_of` reaches from `start`, numbered breadth first, with their arcs.
fn reachable<S: Eq + Hash>(
    start: S,
    mut arcs_of: impl FnMut(&S) -> Result<Arcs<S>, Limit>,
) -> Result<(States<S>, Vec<Arcs<usize>>), Limit> {
    let (mut states, mut arcs) = (IndexSet::from_iter([start]), Vec::new());
    while let Some(state) = states.get_index(arcs.len()) {
        let own = arcs_of(state)?.into_iter();
        arcs.push(own.map(|(symbol, next)| (symbol, states.insert_full(next).0)).collect());
    }
    Ok((states, arcs))
}

/// The least automaton with the words of a deterministic one, by Moore's method, if there are any.
fn least(
    mut arcs: Vec<Arcs<usize>>,
    end: usize,
    meter: Meter,
) -> Result<Option<WordAutomaton>, Limit> {
    let round = 1 + arcs.iter().map(Vec::len).sum::<usize>() / 16;
    let mut is_live = (0..arcs.len()).map(|q| q == end).collect_vec();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        meter.spend(round)?;
        for q in (0..arcs.len()).rev() {
            if !is_live[q] && arcs[q].iter().any(|arc| is_live[arc.1]) {
                (is_live[q], has_grown) = (true, true);
            }
        }
    }
    for own in &mut arcs {
        own.retain(|arc| is_live[arc.1]);
        own.sort();
    }
    // Each state is in the block of the first state that it cannot yet be told from.
    let mut blocks = (0..arcs.len()).map(|q| if q == end { end } else { 0 }).collect_vec();
    loop {
        meter.spend(round)?;
        let mut firsts = FxHashMap::default();
        let refine = |q: usize| {
            let onward = arcs[q].iter().map(|arc| (&arc.0, blocks[arc.1])).collect_vec();
            *firsts.entry((blocks[q], onward)).or_insert(q)
        };
        let finer = (0..arcs.len()).map(refine).collect_vec();
        if std::mem::replace(&mut blocks, finer) == blocks {
            break;
        }
    }
    let merged = |&q: &usize| Ok(arcs[q].iter().map(|it| (it.0.clone(), blocks[it.1])).collect());
    let (states, arcs) = reachable(0, merged)?;
    Ok(states.get_index_of(&end).map(|end| WordAutomaton { arcs, end }))
}

/// The words of a deterministic automaton that have at least `length` symbols, if there are any.
pub fn without_words_below(
    automaton: &WordAutomaton,
    length: usize,
    meter: Meter,
) -> Result<Option<WordAutomaton>, Limit> {
    let counted = |&(q, read): &(usize, usize)| {
        meter.spend(1)?;
        let arcs = automaton.arcs[q].iter();
        Ok(arcs.map(|(symbol, next)| (symbol.clone(), (*next, length.min(read + 1)))).collect())
    };
    let (states, arcs) = reachable((0, 0), counted)?;
    states.get_index_of(&(automaton.end, length)).map_or(Ok(None), |end| least(arcs, end, meter))
}

/// The words of the invariant without their pointer.
pub fn policies(invariant: &WordAutomaton, meter: Meter) -> Result<WordAutomaton, Limit> {
    let mut bytes = 0;
    let (states, arcs) = reachable(BTreeSet::from([0]), |states: &BTreeSet<usize>| {
        let mut arcs: BTreeMap<LayerSymbol, BTreeSet<usize>> = BTreeMap::new();
        for (symbol, next) in states.iter().flat_map(|&q| &invariant.arcs[q]) {
            let quiet = LayerSymbol { mark: LayerMark::Quiet, ..symbol.clone() };
            arcs.entry(quiet).or_default().insert(*next);
        }
        bytes += 256 * arcs.len() + 32 * states.len();
        meter.spend(1).and(meter.hold(bytes))?;
        Ok(arcs.into_iter().collect())
    })?;
    let end = states.iter().position(|states| states.contains(&invariant.end));
    let least = end.map_or(Ok(None), |end| least(arcs, end, meter))?;
    Ok(least.unwrap_or_else(|| invariant.clone()))
}

/// The words of `policies` with one node marked as extreme. State q becomes 2q before the mark,
/// and 2q + 1 after it.
pub fn marked(policies: &WordAutomaton, letters: usize) -> WordAutomaton {
    let from = |state: usize| {
        let marks =
            (0..letters).filter(|_| state.is_multiple_of(2)).map(|k| (LayerMark::Extreme(k), 1));
        let marks = [(LayerMark::Quiet, state % 2)].into_iter().chain(marks);
        let arcs = policies.arcs[state / 2].iter().cartesian_product(marks);
        arcs.map(|((a, q), (mark, odd))| (LayerSymbol { mark, ..a.clone() }, 2 * q + odd)).collect()
    };
    WordAutomaton {
        arcs: (0..2 * policies.arcs.len()).map(from).collect(),
        end: 2 * policies.end + 1,
    }
}
