//! The run that the tables predict: the switches of a round, and the state at any step.
//!
//! A round is the increment of one counter. The proof reads the cells for itself, not through this.

use num_bigint::BigUint;

use super::length::{lower_bound, steps_before};
use super::notation::eval::Context;
use super::notation::{Counter, Edge, Layers, Strategy};
use super::phases::Frontier;
use super::{Reading, Tables};

/// The run's state just before a switch.
#[derive(Debug, Clone)]
pub(crate) struct Position {
    pub counter: Counter,
    pub strategy: Strategy,
    /// The switch made before, which is the rule's place in the ordering.
    pub previous: Option<Edge>,
}

impl Tables {
    /// The strategy with which the increment of `counter` begins: phase 1 with j = μ and k = 1.
    pub fn round_start(&self, counter: &Counter) -> Strategy {
        self.column(1).strategy(&self.family, counter, Frontier { j: counter.mu(), stage: 1 })
    }

    /// The switches of one increment. `order` is the paper's ordering.
    pub fn round(&self, counter: &Counter, order: &[Edge], reading: Reading) -> Vec<Edge> {
        let start = self.round_start(counter);
        let mut switched = [[Layers::NONE; 2]; 5];
        for cell in &self.increment {
            let context = Context::new(counter, &start, cell.phase);
            let layers = &mut switched[cell.kind as usize][usize::from(cell.label)];
            *layers = *layers | cell.formula(reading).layers(&context);
        }
        let is_switched =
            |e: &Edge| switched[e.node.kind as usize][usize::from(e.label)].contains(e.node.layer);
        order.iter().copied().filter(is_switched).collect()
    }

    /// The state after `made` switches of the increment of b, for 1 ≤ b < 2^n.
    pub fn position_in_round(&self, n: usize, b: &BigUint, made: usize) -> Position {
        let order = self.family.ordering(n);
        let round = |counter: Counter| match counter.is_running() {
            true => self.round(&counter, &order, Reading::Repaired),
            false => Vec::new(),
        };
        let counter = Counter::new(n, b.clone());
        let switches = round(counter);
        let done = &switches[..made.min(switches.len())];
        Position {
            counter,
            strategy: done.iter().fold(self.round_start(&counter), |s, &edge| s.with(edge)),
            previous: done.last().copied().or_else(|| round(Counter::new(n, b - 1u8)).pop()),
        }
    }

    /// The state just before switch `step`, for 1 ≤ `step` ≤ the run's length + 1. There is none if
    /// [`steps_before`] does not fit the length, or the cells of Lemma 6 in that round.
    pub fn position(&self, n: usize, step: &BigUint) -> Option<Position> {
        let mut b = BigUint::ZERO;
        for bit in (0..n as u64).rev() {
            b.set_bit(bit, true);
            b.set_bit(bit, steps_before(n, &b) < *step);
        }
        if b == BigUint::ZERO {
            return None;
        }
        let (before, counter) = (steps_before(n, &b), Counter::new(n, b.clone()));
        let listed = self.round(&counter, &self.family.ordering(n), Reading::Repaired).len();
        let fits = self.length.at(n) == steps_before(n, &(lower_bound(n) - 1u8)).into()
            && (!counter.is_running() || &before + listed == steps_before(n, &(&b + 1u8)));
        let made = usize::try_from(step - before - 1u8).ok().filter(|_| fits)?;
        Some(self.position_in_round(n, &b, made))
    }
}
