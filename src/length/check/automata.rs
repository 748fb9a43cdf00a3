//! A test that one automaton accepts every word of another, and with it `Symbols.v`.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::length::data::{FamilyTable, LayerSymbol, SweepSlot, TableChoice, WordAutomaton};

pub fn arcs_from<A>(automaton: &WordAutomaton<A>, q: usize) -> &[(A, usize)] {
    automaton.arcs.get(q).map_or(&[], Vec::as_slice)
}

pub fn bit(a: &LayerSymbol, k: usize) -> bool {
    a.bits.get(k) == Some(&true)
}

pub fn choice_at(table: &FamilyTable, (sweep, place): SweepSlot) -> Option<&TableChoice> {
    table.sweeps.get(sweep)?.choices.get(place)
}

impl Checker<'_> {
    /// Whether every word of `automaton` is accepted by the one that has these `initial` and
    /// `accepting` states, and whose `moves` add the states that follow one to a list.
    pub(super) fn included<A, S: Ord>(
        self,
        moves: impl Fn(&A, &S, &mut Vec<S>),
        accepting: impl Fn(&S) -> bool,
        automaton: &WordAutomaton<A>,
        mut initial: Vec<S>,
    ) -> bool {
        // Sets of states are sorted, so one pass finds a subset.
        let is_subset = |small: &[S], large: &[S]| {
            let mut rest = large.iter();
            small.iter().all(|s| rest.any(|t| s == t))
        };
        initial.sort();
        let mut todo = vec![(0, initial)];
        let mut met: FxHashMap<usize, Vec<Vec<S>>> = FxHashMap::default();
        let mut fuel = (automaton.arcs.len() + 1000).saturating_mul(1000);
        while let Some((q, states)) = todo.pop() {
            if fuel == 0 || !(self.may_go_on)() {
                return false;
            }
            fuel -= 1;
            let earlier = met.entry(q).or_default();
            if earlier.iter().any(|old| is_subset(old, &states)) {
                continue;
            }
            if q == automaton.end && !states.iter().any(&accepting) {
                return false;
            }
            for (a, next) in arcs_from(automaton, q).iter().rev() {
                let mut moved = Vec::new();
                states.iter().for_each(|s| moves(a, s, &mut moved));
                moved.sort_unstable();
                moved.dedup();
                todo.push((*next, moved));
            }
            earlier.push(states);
        }
        true
    }
}
