//! The rule in WS1S: the ordering, the switches of a round, and the invariant of Lemma 6.
//!
//! A state is a counter b, an edge z that Lemma 6 lists for b, and the strategy that comes from
//! the start of b's round by the listed switches before z.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::cells::{Scope, at_every_node, exists, is_running, is_strategy, is_successor};
use super::variables::{COUNTER, I, J, NEIGHBOUR, P, Q, SIGMA, Y, Z};
use super::ws1s::{Logic, Var};
use crate::spec::notation::family::Direction;
use crate::spec::notation::{Kind, Slot, slot_name};
use crate::spec::{Reading, Tables};

/// σ as a set of layers.
pub fn sigma(kind: Kind) -> Logic {
    SIGMA[kind as usize].has(P)
}

/// σ[z], for the edge `slot` of layer z.
fn after_switch(slot: Slot, kind: Kind) -> Logic {
    let here = Logic::constant(slot.0 == kind) & Logic::equal(P, Z);
    if slot.1 { sigma(kind) | here } else { sigma(kind) & !here }
}

/// The formulas that have been written, by their arguments.
struct Written<K>(RefCell<FxHashMap<K, Logic>>);

impl<K: Eq + Hash> Written<K> {
    fn or(&self, key: K, write: impl FnOnce() -> Logic) -> Logic {
        self.0.borrow_mut().entry(key).or_insert_with(write).clone()
    }
}

/// The goals use the same few formulas thousands of times, so those are written once.
pub struct Rounds<'a> {
    tables: &'a Tables,
    listed: Written<(Var, Slot, Var)>,
    starts: Written<(Var, Kind)>,
    states: Written<Slot>,
}

impl<'a> Rounds<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Self {
            tables,
            listed: Written(RefCell::default()),
            starts: Written(RefCell::default()),
            states: Written(RefCell::default()),
        }
    }

    /// The edge `x` of layer `at_x` comes strictly before the edge `y` of layer `at_y`.
    pub fn precedes(&self, x: Slot, at_x: Var, y: Slot, at_y: Var) -> Logic {
        let ordering = &self.tables.family;
        let phase = ordering.phase_of(x);
        if phase != ordering.phase_of(y) {
            return Logic::constant(phase < ordering.phase_of(y));
        }
        let is_descending =
            ordering.order[usize::from(phase) - 1].direction == Some(Direction::Down);
        let (low, high) = if is_descending { (at_y, at_x) } else { (at_x, at_y) };
        let place = |slot| ordering.slots().position(|other| other == slot);
        if place(x) < place(y) { Logic::at_most(low, high) } else { Logic::less(low, high) }
    }

    /// Lemma 6 lists the edge `slot` of layer `at` for `counter`.
    pub fn is_listed(&self, counter: Var, slot: Slot, at: Var) -> Logic {
        let cells = self.tables.increment.iter().filter(|cell| (cell.kind, cell.label) == slot);
        let holds = cells.map(|cell| {
            Scope::new(&self.tables.family, counter, at, cell.phase)
                .holds(cell.formula(Reading::Repaired))
        });
        self.listed
            .or((counter, slot, at), || exists(&self.tables.family, slot.0, at) & Logic::any(holds))
    }

    /// Some listed edge, whose layer is the variable q, passes `test`.
    fn some_listed(&self, counter: Var, test: impl Fn(Slot) -> Logic) -> Logic {
        Logic::any(
            self.tables
                .family
                .slots()
                .map(|x| Logic::exists(&[Q], test(x) & self.is_listed(counter, x, Q))),
        )
    }

    /// The `kind` node of layer p takes edge 1 at the start of the round of `counter`.
    fn at_start(&self, counter: Var, kind: Kind) -> Logic {
        let scope = Scope::new(&self.tables.family, counter, P, 1);
        let cell = &self.tables.column(1).cells[kind as usize][0];
        let write = || Logic::exists(&[J], scope.j_is_mu() & scope.has_value(cell, true));
        self.starts.or((counter, kind), write)
    }

    /// `strategy` is the one with which the round of `counter` starts.
    pub fn is_start(&self, counter: Var, strategy: impl Fn(Kind) -> Logic) -> Logic {
        at_every_node(&self.tables.family, |kind| strategy(kind).iff(self.at_start(counter, kind)))
            .named("is_round_start")
    }

    /// The invariant, for `strategy` and the edge `slot` of layer `at`.
    fn is_state_of(&self, strategy: impl Fn(Kind) -> Logic, slot: Slot, at: Var) -> Logic {
        let value = |kind| {
            let [zero, one] = [false, true].map(|label| {
                self.is_listed(COUNTER, (kind, label), P)
                    & self.precedes((kind, label), P, slot, at)
            });
            let one_is_later = self.precedes((kind, false), P, (kind, true), P);
            one.clone() & one_is_later | !zero & (one | self.at_start(COUNTER, kind))
        };
        let base = is_strategy(&self.tables.family)
            & is_running(COUNTER)
            & self.is_listed(COUNTER, slot, at);
        base & at_every_node(&self.tables.family, |kind| strategy(kind).iff(value(kind)))
    }

    /// The invariant, for σ and the edge `slot` of layer z.
    pub fn is_state(&self, slot: Slot) -> Logic {
        let write =
            || self.is_state_of(sigma, slot, Z).named(format!("is_state_{}", slot_name(slot)));
        self.states.or(slot, write)
    }

    fn is_first(&self, slot: Slot) -> Logic {
        !self.some_listed(COUNTER, |x| self.precedes(x, Q, slot, Z))
    }

    /// On its way to the edge `slot` of layer z, the rule may pass the edge `passed` of layer i.
    ///
    /// It comes from the listed edge before z, or for the first z of a round from the last listed
    /// edge of the round before. The lemma also lets a round begin anywhere in the last group.
    pub fn may_pass(&self, passed: Slot, slot: Slot) -> Logic {
        let between = self.some_listed(COUNTER, |x| {
            self.precedes(passed, I, x, Q) & self.precedes(x, Q, slot, Z)
        });
        let none_later = !self.some_listed(NEIGHBOUR, |x| self.precedes(passed, I, x, Q));
        let ends_last_round = Logic::exists(
            &[NEIGHBOUR],
            is_running(NEIGHBOUR)
                & is_successor(&self.tables.family, NEIGHBOUR, COUNTER)
                & none_later,
        );
        let in_last_group = Logic::constant(self.tables.family.phase_of(passed) == 5);
        exists(&self.tables.family, passed.0, I)
            & (self.precedes(passed, I, slot, Z) & !between
                | self.is_first(slot) & (in_last_group | ends_last_round))
    }

    /// σ[z] is the state of the next listed edge or, after the last, starts the round of b+.
    pub fn continues(&self, slot: Slot) -> Logic {
        let switched = |kind| after_switch(slot, kind);
        let within = self.tables.family.slots().map(|next| {
            let between = self.some_listed(COUNTER, |x| {
                self.precedes(slot, Z, x, Q) & self.precedes(x, Q, next, Y)
            });
            let is_next = self.precedes(slot, Z, next, Y)
                & self.is_state(slot)
                & self.is_listed(COUNTER, next, Y)
                & !between;
            !Logic::exists(&[Y], is_next & !self.is_state_of(switched, next, Y))
        });
        let is_last = !self.some_listed(COUNTER, |x| self.precedes(slot, Z, x, Q));
        let next_round = self.is_state(slot)
            & is_successor(&self.tables.family, COUNTER, NEIGHBOUR)
            & self.is_start(NEIGHBOUR, switched);
        (Logic::all(within) & is_last.implies(Logic::exists(&[NEIGHBOUR], next_round)))
            .named("continues")
    }

    /// σ is the state of the round's first listed edge, and another listed edge comes later.
    pub fn opens_round(&self) -> Logic {
        let opens = |slot| {
            self.is_state(slot)
                & self.is_first(slot)
                & self.some_listed(COUNTER, |x| self.precedes(slot, Z, x, Q))
        };
        Logic::any(self.tables.family.slots().map(|slot| Logic::exists(&[Z], opens(slot))))
    }
}
