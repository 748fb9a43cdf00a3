//! Guessing the automaton of a run's states.
//!
//! The samples have *all* words up to some length. So two prefixes are taken for one state if the
//! same words follow them, as far as the samples go.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automata;
use super::samples::Samples;
use super::sets::{Code, EMPTY_WORD, NO_WORD, SetId, WordSets};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Automaton, Pattern, Transition};

/// A guess with more states than this only lists its samples.
const MAX_STATES: usize = 20_000;

/// An automaton that has exactly the words of the runs so far, and perhaps those of all runs.
pub struct Guess {
    /// It reads the samples' symbols, and has the words of runs below the least n too.
    coded: Automaton,
    pub pattern: Pattern,
}

/// The automaton that the runs suggest, if it has exactly their words.
pub fn guess(samples: &Samples, meter: Meter) -> Result<Option<Guess>, Limit> {
    let Some(coded) = merge(&samples.sets, &samples.words, meter)? else { return Ok(None) };
    if !fits(&coded, samples, meter)? {
        return Ok(None);
    }
    let words = automata::without_words_below(&coded, samples.least_n() + 1, meter)?;
    let spelt = |words| automata::pattern(samples.ends, words, |code| &samples.alphabet[code]);
    Ok(words.map(spelt).map(|pattern| Guess { coded, pattern }))
}

impl Guess {
    /// Whether it also has exactly the words of the runs that were made after it.
    pub fn still_fits(&self, samples: &Samples, meter: Meter) -> Result<bool, Limit> {
        fits(&self.coded, samples, meter)
    }
}

/// The states so far, each known by the words that follow it, listed by their length.
#[derive(Default)]
struct Residuals {
    lists: Vec<Vec<SetId>>,
    /// The lists as a tree: a place in it and an entry give the next place, and the first state
    /// whose list passes there. The root is place 0.
    tree: FxHashMap<(usize, SetId), (usize, usize)>,
}

impl Residuals {
    /// The first state whose list begins with `list`, which is a new one if there is none.
    fn state(&mut self, list: Vec<SetId>) -> usize {
        let (mut place, mut state) = (0, 0);
        for &set in &list {
            let new = (self.tree.len() + 1, self.lists.len());
            (place, state) = *self.tree.entry((place, set)).or_insert(new);
        }
        if state == self.lists.len() {
            self.lists.push(list);
        }
        state
    }
}

fn merge(sets: &WordSets, words: &[SetId], meter: Meter) -> Result<Option<Automaton>, Limit> {
    let (mut residuals, mut arcs) = (Residuals::default(), Vec::new());
    residuals.state(words.to_vec());
    while let Some(list) = residuals.lists.get(arcs.len()) {
        meter.spend(list.len())?;
        if residuals.lists.len() > MAX_STATES {
            return Ok(None);
        }
        let mut after: BTreeMap<Code, Vec<SetId>> = BTreeMap::new();
        for (length, &set) in list.iter().skip(1).enumerate() {
            for &(code, rest) in sets.branches(set) {
                after.entry(code).or_insert_with(|| vec![NO_WORD; list.len() - 1])[length] = rest;
            }
        }
        let arc = |(code, list)| Transition { symbol: code as usize, to: residuals.state(list) };
        arcs.push(after.into_iter().map(arc).collect());
    }
    let end = residuals.lists.iter().position(|list| list.first() == Some(&EMPTY_WORD));
    Ok(end.map(|end| Automaton { arcs, end }))
}

/// Whether the automaton's words of each length are those of the samples.
fn fits(automaton: &Automaton, samples: &Samples, meter: Meter) -> Result<bool, Limit> {
    let (sets, words) = (&samples.sets, &samples.words);
    meter.spend(automaton.arcs.len() * words.len() / 16)?;
    // By length, whether a state accepts any word of that length.
    let mut can_end =
        vec![(0..automaton.arcs.len()).map(|q| q == automaton.end).collect::<Vec<_>>()];
    while let Some(last) = can_end.last().filter(|_| can_end.len() < words.len()) {
        can_end.push(automaton.arcs.iter().map(|own| own.iter().any(|arc| last[arc.to])).collect());
    }
    let mut todo: Vec<_> =
        words.iter().enumerate().map(|(length, &set)| (0, length, set)).collect();
    let mut seen = FxHashSet::default();
    while let Some((state, length, set)) = todo.pop() {
        if length == 0 || !seen.insert((state, length, set)) {
            continue;
        }
        let arcs = automaton.arcs[state].iter().filter(|arc| can_end[length - 1][arc.to]);
        let branches = sets.branches(set);
        if !arcs.clone().map(|arc| arc.symbol).eq(branches.iter().map(|branch| branch.0 as usize)) {
            return Ok(false);
        }
        todo.extend(arcs.zip(branches).map(|(arc, branch)| (arc.to, length - 1, branch.1)));
    }
    Ok(true)
}
