//! A run as a stream of steps, and the way to any one of them.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use serde::Serialize;

use super::run::Run;
use crate::error::{Result, invalid};
use crate::family::LONGEST_REPLAY;
use crate::number::{as_optional_text, as_text};
use crate::spec::length::{run_length, steps_before};
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, Strategy};
use crate::spec::{Formula, Reading};
use crate::{Rational, Setup};

/// The state just before a switch. It serialises as a line of `trace --format jsonl`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The switch's number, from 1.
    #[serde(serialize_with = "as_text")]
    pub step: BigUint,
    /// The counter, or `None` once the run has left Figure 5.
    #[serde(serialize_with = "as_optional_text")]
    pub counter: Option<Counter>,
    /// The phase, or `None` once the run has left Figure 5.
    pub phase: Option<u8>,
    /// Player 0's strategy.
    pub strategy: Strategy,
    /// The improving switches, by letter and layer.
    pub improving: Vec<Edge>,
    /// The switch that the rule makes.
    pub switch: Edge,
    /// In an MDP or LP, the sum of the values of player 0's nodes.
    #[serde(serialize_with = "as_optional_text", skip_serializing_if = "Option::is_none")]
    pub objective: Option<Rational>,
}

impl Step {
    /// Whether i is a layer at which `cell` holds here, or `None` once the run has left Figure 5.
    pub fn satisfies(&self, cell: &Formula, i: usize) -> Option<bool> {
        let context = Context::new(self.counter.as_ref()?, &self.strategy, self.phase?);
        Some(cell.layers(&context).contains(i) && (1..=context.counter.n()).contains(&i))
    }
}

/// Which step of a run is meant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The switch with this number, from 1.
    Step(BigUint),
    /// The first switch of this phase in the increment of the counter with this value.
    Phase(BigUint, u8),
}

impl Target {
    /// About how many steps lie before it.
    pub(crate) fn distance(&self, n: usize) -> BigUint {
        match self {
            Self::Step(step) => step.clone(),
            Self::Phase(b, _) if b.is_zero() || b.bits() > n as u64 => BigUint::zero(),
            Self::Phase(b, _) => steps_before(n, b),
        }
    }
}

impl From<u64> for Target {
    fn from(step: u64) -> Self {
        Self::Step(step.into())
    }
}

/// The steps of a run, computed as they are asked for.
pub struct Trace<'a> {
    pub(crate) run: Run<'a>,
    pub(crate) step: BigUint,
    /// Whether the current step has been handed out, so that its switch is due.
    is_due: bool,
}

/// The run of `setup` from `first` on. It jumps there by the spec's closed form where that
/// applies, and replays the run otherwise.
pub fn trace(setup: &Setup, first: impl Into<Target>) -> Result<Trace<'_>> {
    let trace = Trace::seek(setup, first.into())?;
    match trace.run.next {
        Some(_) => Ok(trace),
        None => Err(past_the_end(setup, &trace.step, &(&trace.step - 1u8))),
    }
}

fn past_the_end(setup: &Setup, step: &BigUint, length: &BigUint) -> crate::Error {
    invalid!(
        "there is no switch {step}: this run of {} has {length} steps",
        setup.model.title(setup.n())
    )
}

impl<'a> Trace<'a> {
    /// The run at `first`, which may be the step after the last switch.
    pub(crate) fn seek(setup: &'a Setup, first: Target) -> Result<Self> {
        let (n, tables) = (setup.n(), &setup.tables);
        let first = match first {
            Target::Phase(b, 1) if &b + 1u8 == BigUint::one() << n && setup.has_closed_form() => {
                Target::Step(run_length(n) + 1u8)
            }
            first => first,
        };
        match &first {
            Target::Step(step) if step.is_zero() => return Err(invalid!("steps count from 1")),
            Target::Phase(_, phase) if !(1..=5).contains(phase) => {
                return Err(invalid!("the phases are 1 to 5"));
            }
            Target::Phase(b, _)
                if b.bits() > n as u64 || !Counter::new(n, b.clone()).is_running() =>
            {
                return Err(invalid!(
                    "switches are made only at counters of {n} bits strictly between 0…0 and 1…1"
                ));
            }
            _ => {}
        }
        if !setup.has_closed_form() {
            return Trace::replay(setup, &first);
        }
        let step = match first {
            Target::Step(step) if step > run_length(n) + 1u8 => {
                return Err(past_the_end(setup, &step, &run_length(n)));
            }
            Target::Step(step) => step,
            Target::Phase(b, phase) => {
                let counter = Counter::new(n, b.clone());
                let round = tables.round(&counter, &setup.order, Reading::Repaired);
                let phases = round.iter().map(|e| tables.family.phase_of(e.slot())).collect_vec();
                let made = phases.iter().position(|&p| p == phase).ok_or_else(|| {
                    invalid!(
                        "counter {counter} makes no switch in phase {phase}, only in {}",
                        phases.iter().dedup().format(", ")
                    )
                })?;
                steps_before(n, &b) + made + 1u8
            }
        };
        let position = tables.position(n, &step).ok_or_else(|| {
            invalid!("cannot jump: `steps_before` in spec/length.rs does not fit the cells of Lemma 6 and the length")
        })?;
        Ok(Trace { run: Run::at(setup, &position)?, step, is_due: false })
    }

    /// The run from its start, which may also be its end.
    pub(crate) fn whole(setup: &'a Setup) -> Result<Self> {
        Ok(Self { run: Run::start(setup)?, step: BigUint::one(), is_due: false })
    }

    fn replay(setup: &'a Setup, target: &Target) -> Result<Self> {
        if target.distance(setup.n()) > LONGEST_REPLAY.into() {
            return Err(invalid!(
                "off the paper's rule, ordering, start or parameters a step is reached by replay, which \
                 is limited to {LONGEST_REPLAY} steps; choose an earlier one, or leave out those \
                 options"
            ));
        }
        let mut trace = Self::whole(setup)?;
        loop {
            let run = &trace.run;
            match target {
                Target::Step(step) if trace.step == *step => return Ok(trace),
                Target::Step(step) if run.next.is_none() => {
                    return Err(past_the_end(setup, step, &(trace.step - 1u8)));
                }
                Target::Step(_) => {}
                Target::Phase(b, phase) => {
                    let order = (run.counter.value(), run.phase).cmp(&(b.clone(), *phase));
                    if run.next.is_none() || !run.is_on_table() || order.is_gt() {
                        return Err(invalid!(
                            "this run has no switch with that counter and phase; `trace` lists \
                             those it has"
                        ));
                    } else if order.is_eq() {
                        return Ok(trace);
                    }
                }
            }
            trace.advance()?;
        }
    }

    pub(crate) fn advance(&mut self) -> Result<()> {
        self.run.advance()?;
        self.step += 1u8;
        Ok(())
    }

    /// The step that the run is at, or `None` at its end.
    pub(crate) fn current(&self) -> Option<Step> {
        let run = &self.run;
        Some(Step {
            switch: run.next?,
            step: self.step.clone(),
            counter: run.is_on_table().then_some(run.counter),
            phase: run.is_on_table().then_some(run.phase),
            strategy: run.strategy,
            improving: run.improving.iter().collect(),
            objective: run.machine.objective(),
        })
    }
}

impl Iterator for Trace<'_> {
    type Item = Result<Step>;

    fn next(&mut self) -> Option<Result<Step>> {
        self.run.next?;
        if std::mem::replace(&mut self.is_due, true)
            && let Err(error) = self.advance()
        {
            self.run.next = None;
            return Some(Err(error));
        }
        self.current().map(Ok)
    }
}
