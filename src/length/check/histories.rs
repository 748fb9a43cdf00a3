//! What the rules with a memory share. A second automaton reads player 0's strategy from layer n
//! down, with one or two edges picked out, and says what the rule remembers of them.

use std::cell::Cell;
use std::fmt::Debug;
use std::hash::Hash;

use super::automata::{Passage, restricted};
use super::classes::Local;
use super::{Checker, Layer, Rejection, range};
use crate::length::data::{Automaton, Class, Moves, Pattern, Slot, Symbol};

/// Why a monitor objects to an arc.
pub(super) type Objection = &'static str;

/// Coq's numbers have no limit, but these have.
pub(super) const TOO_LARGE: Objection = "a number is too large";

/// An edge that may improve, though it is not marked.
#[derive(Debug, Clone, Copy)]
pub struct Rival {
    pub slot: Slot,
    /// Whether it comes after the mark in the ordering.
    pub comes_later: bool,
}

/// A symbol with all that the checks of such a rule ask of it, worked out once.
pub struct Reading {
    /// What the second automaton reads before the step.
    pub key_now: usize,
    /// What it reads after the step.
    pub key_next: usize,
    /// The edges of player 0 that stand in this layer.
    pub own: Vec<Slot>,
    pub marked: Option<Slot>,
    pub rivals: Vec<Rival>,
    pub class: Class,
}

/// A pattern as the checks of a memory read it.
pub struct Readings {
    /// By the symbol's number.
    pub of_symbol: Vec<Reading>,
    /// The words of the start.
    pub starts: Automaton,
    /// The words that have a mark.
    pub moving: Automaton,
}

impl Reading {
    pub(super) fn is_the_mark(&self, picked: Option<Slot>) -> bool {
        picked.is_some() && picked == self.marked
    }
}

/// An edge that has not been met yet may be any of these, or lie further down.
pub(super) fn placings<A: Copy>(
    is_placed: bool,
    candidates: &[A],
) -> impl Iterator<Item = Option<A>> {
    let candidates = if is_placed { &[] } else { candidates };
    [None].into_iter().chain(candidates.iter().copied().map(Some))
}

impl Checker<'_> {
    /// `reading_of` for each symbol, by the keys of `moves`.
    pub fn readings<T: Copy>(
        self,
        pattern: &Pattern,
        moves: &Moves<T>,
    ) -> Result<Readings, Rejection> {
        range::subject_fits(self.subject)?;
        range::pattern_fits(pattern)?;
        let layer = |symbol| Layer { subject: self.subject, symbol };
        let mut of_symbol = Vec::new();
        for symbol @ &Symbol { class, .. } in &pattern.alphabet {
            self.go_on()?;
            let rival = |&slot: &Slot| Rival { slot, comes_later: layer(symbol).comes_later(slot) };
            of_symbol.push(Reading {
                key_now: moves.key_of(class, &symbol.now),
                key_next: moves.key_of(class, &symbol.next),
                own: Local { table: &self.subject.table, class }.switches().unwrap_or_default(),
                marked: symbol.marked(),
                rivals: symbol.rivals.iter().map(rival).collect(),
                class,
            });
        }
        let is_start: Vec<bool> = pattern.alphabet.iter().map(|it| layer(it).is_start()).collect();
        Ok(Readings {
            of_symbol,
            starts: restricted(&pattern.words, |symbol| is_start[symbol]),
            moving: restricted(&pattern.words, |symbol| pattern.alphabet[symbol].is_moving()),
        })
    }

    /// `monitors`, with a rejection that names the monitor's state and what is wrong with it.
    pub(super) fn monitors_aloud<State: Debug + Copy + Eq + Hash>(
        self,
        check: &'static str,
        words: &Automaton,
        read: impl Fn(Passage, State) -> Result<Vec<State>, Objection>,
        good: impl Fn(State) -> bool,
        initial: State,
    ) -> Result<(), Rejection> {
        let fault = Cell::new(None);
        let object = |state: State, why: Objection| fault.set(Some((state, why)));
        let read = |arc, &state: &State| read(arc, state).map_err(|why| object(state, why)).ok();
        let good = |&state: &State| {
            let is_good = good(state);
            if !is_good {
                object(state, "the claim is false");
            }
            is_good
        };
        self.monitors(check, words, read, good, initial).map_err(|rejection| match fault.get() {
            Some((state, why)) => {
                Rejection::new(check, format!("{}: {why} at {state:?}", rejection.place))
            }
            None => rejection,
        })
    }
}
