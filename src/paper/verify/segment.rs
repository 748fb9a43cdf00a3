//! A stretch of whole increments, checked on its own and joined to its neighbours.
//!
//! A segment starts from the state that the spec gives for its first counter. It proves something
//! about the real run only once the segment before it is seen to end in that same state.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::inspector::Inspector;
use super::run::PaperRun;
use super::{Failure, formulas};
use crate::engine::EngineError;
use crate::engine::simplex::certify;
use crate::family::machine::Input;
use crate::family::machine::Machine;
use crate::number::{Count, short};
use crate::paper::instance::setup::Setup;
use crate::spec::length::steps_before;
use crate::spec::notation::Counter;

/// How far a run that has left the table is followed, to learn its length.
const LONGEST_TAIL: u64 = 10_000;

/// A strategy and the rule's place in the ordering: all that decides the rest of a run.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleState {
    pub strategy: String,
    pub place: String,
}

impl RuleState {
    fn of(run: &PaperRun) -> Self {
        Self { strategy: run.strategy.to_string(), place: run.place().to_string() }
    }
}

/// How a segment ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    /// At the start of its last counter's successor.
    #[default]
    HandsOver,
    /// With no improving switch left.
    Finished,
    /// After a failure, before the run's end.
    Abandoned,
}

/// The result of checking the increments of the counters `from` up to, but not including, `to`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Segment {
    pub from: Count,
    pub to: Count,
    pub start: RuleState,
    pub end: RuleState,
    pub ending: Ending,
    pub steps: Count,
    /// The sum, modulo 2^64, of a hash of each step's number and switch.
    pub fingerprint: Count,
    pub coverage: BTreeMap<String, Count>,
    pub failures: Vec<Failure>,
}

/// SplitMix64's finaliser. Shard files hold sums of this, so it must never change.
pub fn mix(step: u64, action: usize) -> u64 {
    let x = step.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(action as u64);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// The switches before the increment of `counter`. Whole runs have fewer than 2^47.
pub fn steps_until(n: usize, counter: u64) -> u64 {
    u64::try_from(steps_before(n, &counter.into())).unwrap_or(u64::MAX)
}

impl Segment {
    /// Runs and checks the increments of `counters`.
    pub fn check(setup: &Setup, counters: Range<u64>) -> Self {
        let mut segment =
            Self { from: Count(counters.start), to: Count(counters.end), ..Self::default() };
        if let Err(error) = segment.run(setup) {
            segment.ending = Ending::Abandoned;
            let failure =
                Failure::of_run(setup, "engine", "the engine evaluates the strategy", error);
            let step = steps_until(setup.n(), counters.start) + segment.steps.0 + 1;
            segment.failures.push(failure.at_step(setup, step, None));
        }
        segment
    }

    fn run(&mut self, setup: &Setup) -> Result<(), EngineError> {
        let (n, is_first) = (setup.n(), self.from.0 == 1);
        let (before, end) = (steps_until(n, self.from.0), Counter::new(n, self.to.0));
        let position = || setup.tables.position_in_round(n, &self.from.0.into(), 0);
        let run = match is_first {
            true => PaperRun::start(setup)?,
            false => PaperRun::at(setup, &position(), BigUint::from(before + 1))?,
        };
        if is_first {
            self.failures.extend(formulas::check(setup)?);
        }
        self.start = RuleState::of(&run);
        let mut inspector = Inspector::new(run)?;
        let mut tail = if is_first { LONGEST_TAIL } else { 1 };
        let outcome = loop {
            let Some(edge) = inspector.run.next else { break Ok(Ending::Finished) };
            if !inspector.run.is_on_table() {
                let Some(rest) = tail.checked_sub(1) else { break Ok(Ending::Abandoned) };
                tail = rest;
            } else if inspector.run.counter == end {
                break Ok(Ending::HandsOver);
            }
            if let Err(error) = inspector.step() {
                break Err(error);
            }
            let hash = mix(before + inspector.made, setup.graph.action(edge));
            self.fingerprint.0 = self.fingerprint.0.wrapping_add(hash);
        };
        self.steps = Count(inspector.made);
        self.end = RuleState::of(&inspector.run);
        self.coverage =
            inspector.coverage().into_iter().map(|(cell, uses)| (cell, Count(uses))).collect();
        self.failures.append(&mut inspector.failures);
        self.ending = outcome?;
        let expected = steps_until(n, self.to.0) - before;
        if self.ending == Ending::HandsOver && self.steps.0 != expected {
            let expected = format!("{expected} switches from counter {} to {}", self.from, self.to);
            self.add_failure(Failure::of_run(setup, "run-length", expected, self.steps));
        } else if self.ending == Ending::Finished {
            check_optimum(setup, &inspector)
                .into_iter()
                .for_each(|failure| self.add_failure(failure));
        }
        Ok(())
    }

    /// Keeps the first failure of each claim.
    fn add_failure(&mut self, failure: Failure) {
        if self.failures.iter().all(|known| known.claim != failure.claim) {
            self.failures.push(failure);
        }
    }

    /// Extends this segment by the one after it. Once the run has ended or gone astray, what
    /// follows says nothing about it and is dropped.
    pub fn join(&mut self, setup: &Setup, next: Segment) {
        if self.ending != Ending::HandsOver {
            return;
        }
        if (self.to, &self.end) != (next.from, &next.start) {
            let say = |counter, joint: &RuleState| {
                format!("counter {counter} begins after {} with {}", joint.place, joint.strategy)
            };
            let failure = Failure::of_run(
                setup,
                "lemma-6",
                say(next.from, &next.start),
                say(self.to, &self.end),
            );
            let counter = Counter::new(setup.n(), self.to.0).to_string();
            self.add_failure(failure.at_step(
                setup,
                steps_until(setup.n(), self.to.0) + 1,
                Some(counter),
            ));
            self.ending = Ending::Abandoned;
            return;
        }
        (self.to, self.end, self.ending) = (next.to, next.end, next.ending);
        self.steps.0 = self.steps.0.saturating_add(next.steps.0);
        self.fingerprint.0 = self.fingerprint.0.wrapping_add(next.fingerprint.0);
        for (cell, uses) in next.coverage {
            let total = self.coverage.entry(cell).or_default();
            total.0 = total.0.saturating_add(uses.0);
        }
        next.failures.into_iter().for_each(|failure| self.add_failure(failure));
    }
}

/// The last basis of an LP has a certificate, and its optimum is the sum of the MDP's values.
pub(super) fn check_optimum(setup: &Setup, inspector: &Inspector) -> Option<Failure> {
    let (Input::Lp(lp, _), Machine::Lp(engine)) = (&setup.problem, &inspector.run.machine) else {
        return None;
    };
    match (certify(lp, &engine.primal(), &engine.dual()), inspector.mdp_objective()?) {
        (Err(fault), _) => {
            Some(Failure::of_run(setup, "dual-certificate", "x and y certify the optimum", fault))
        }
        (Ok(optimum), sum) => (optimum != sum).then(|| {
            let expected = format!("the optimum is the sum of the MDP's values, {}", short(&sum));
            Failure::of_run(setup, "lemma-11", expected, short(&optimum))
        }),
    }
}
