//! An automaton to show a reader.

use itertools::Itertools;

use super::DECIDER;
use super::cells::Scope;
use super::variables::{COUNTER, I};
use crate::spec::notation::{Counter, Kind};
use crate::spec::{Cell, Tables};

/// One real automaton of the proof, small enough to draw, with a word that it accepts.
pub struct Specimen {
    /// The cell that it decides, as a condition on the counter b and the layer i.
    pub cell: Cell,
    /// For each state, from the start state 0, the next one on each letter. A letter is b_p, plus 2
    /// if p = i, where p is its position from 0.
    pub next: Vec<Vec<usize>>,
    pub accepting: Vec<bool>,
    /// The letters for the counter 01011 and i = 3.
    pub word: Vec<usize>,
}

/// The automaton of the condition under which Lemma 6 lists c_i^1, if there is one.
pub fn specimen(tables: &Tables) -> Option<Specimen> {
    let cell = tables.increment.iter().find(|cell| cell.slot() == (Kind::C, true))?.clone();
    let scope = Scope::new(&tables.family, COUNTER, I, cell.phase);
    let (next, accepting) =
        DECIDER.table(&scope.holds(cell.formula(tables.reading)), &[COUNTER, I]);
    let bits = Counter::new(5, 0b01011u8).bits();
    let word =
        (0..=5).map(|p| usize::from(bits.contains(p)) + 2 * usize::from(p == 3)).collect_vec();
    Some(Specimen { cell, next, accepting, word })
}
