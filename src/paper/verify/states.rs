//! Every strategy that Figure 5 admits, on the run or off it.

use itertools::Itertools;
use num_bigint::BigUint;

use super::run::PaperRun;
use super::{Failure, Target};
use crate::Setup;
use crate::spec::length::steps_before;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Strategy};
use crate::spec::{Reading, Tables};

/// A strategy in one column of Figure 5.
#[derive(Debug, Clone, Copy)]
pub struct State {
    pub counter: Counter,
    pub phase: u8,
    pub strategy: Strategy,
}

impl State {
    pub fn context(&self) -> Context<'_> {
        Context::new(&self.counter, &self.strategy, self.phase)
    }

    /// The step at which the run is in this state, if it ever is.
    pub fn step(&self, tables: &Tables) -> Option<BigUint> {
        let n = self.counter.n();
        let mut strategy = tables.round_start(&self.counter);
        let made = tables
            .round(&self.counter, &tables.family.ordering(n), Reading::Repaired)
            .into_iter()
            .position(|edge| {
                let before = strategy;
                strategy = before.with(edge);
                before == self.strategy && tables.family.phase_of(edge.slot()) == self.phase
            })?;
        Some(steps_before(n, &self.counter.value()) + made + 1u8)
    }

    /// Puts `failure` at this state, with a command that shows it.
    pub fn locate(&self, failure: Failure, setup: &Setup) -> Failure {
        let counter = Some(self.counter.to_string());
        // With other parameters, the run need not get there.
        let gets_there = |step: &BigUint| {
            PaperRun::seek(setup, Target::Step(step.clone()))
                .is_ok_and(|run| run.strategy == self.strategy)
        };
        match self.step(&setup.tables).filter(gets_there) {
            Some(step) => failure.at_step(setup, step, counter),
            None => Failure { counter, command: setup.command_at(&self.strategy), ..failure },
        }
    }
}

/// The admitted states of `phases`: those of the run first, in its order, and then the rest.
pub fn admitted(tables: &Tables, n: usize, phases: &[u8]) -> Vec<State> {
    let of_column = |(counter, phase): (Counter, u8)| {
        tables
            .column(phase)
            .strategies(&tables.family, &counter)
            .into_iter()
            .map(move |strategy| State { counter, phase, strategy })
    };
    let mut states = Counter::running(n)
        .cartesian_product(phases.iter().copied())
        .flat_map(of_column)
        .collect_vec();
    states.sort_by_cached_key(|state| state.step(tables).ok_or(()));
    states
}
