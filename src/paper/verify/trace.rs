//! The paper's run as a stream of steps, and the way to a counter and a phase.

use std::cmp::Ordering;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use serde::Serialize;

use super::jump;
use super::run::PaperRun;
use crate::error::{Result, invalid};
use crate::family::explain::Arrival;
use crate::family::run::{Cursor, Steps, allow_replay};
use crate::number::{as_optional_text, as_text};
use crate::spec::length::{run_length, steps_before};
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, Strategy};
use crate::spec::{Formula, Reading};
use crate::{Rational, Rule, Setup};

/// Up to this n a whole run has under 5,000 steps, so `step` can afford to confirm its jump.
pub const LAST_REPLAYED_N: usize = 8;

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
    /// The switch that the rule makes. Of a round of switch-all it is the first.
    pub switch: Edge,
    /// Under switch-all, all switches of the round.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub switches: Option<Vec<Edge>>,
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
            Self::Step(step) => step.max(&BigUint::one()) - 1u8,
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
pub struct Trace<'a>(Steps<PaperRun<'a>>);

/// The run of `setup` from `first` on. It jumps there by the spec's closed form where that
/// applies, and replays the run otherwise.
pub fn trace(setup: &Setup, first: impl Into<Target>) -> Result<Trace<'_>> {
    Steps::from(Box::new(PaperRun::seek(setup, first.into())?)).map(Trace)
}

impl Iterator for Trace<'_> {
    type Item = Result<Step>;

    fn next(&mut self) -> Option<Result<Step>> {
        self.0.next()?.map(PaperRun::current).transpose()
    }
}

impl<'a> PaperRun<'a> {
    /// The run at `target`, which may be the step after the last switch.
    pub fn seek(setup: &'a Setup, target: Target) -> Result<Self> {
        let step = match target {
            Target::Step(step) => step,
            Target::Phase(counter, phase) if setup.has_closed_form() => {
                first_step_of(setup, &counter, phase)?
            }
            Target::Phase(counter, phase) => return Self::replay_to_phase(setup, counter, phase),
        };
        // The first step needs no formula, so it is shown even if an edit has spoilt that.
        if setup.has_closed_form() && !step.is_one() {
            return Ok(Self::at(setup, &jump::position(setup, &setup.tables, &step)?, step)?);
        }
        let mut run = Self::start(setup)?;
        run.replay_to(&step)?;
        Ok(run)
    }

    /// As [`Self::seek`], for a reader who may have edited the tables. A jump trusts them, so an
    /// early step of a small run is replayed too, and where the two differ the replay stands.
    pub fn seek_with_care(setup: &'a Setup, target: Target) -> Result<(Self, Arrival)> {
        let jumped = Self::seek(setup, target.clone());
        if let Target::Step(step) = &target
            && setup.has_closed_form()
            && setup.n() <= LAST_REPLAYED_N
        {
            let mut run = Self::start(setup)?;
            run.replay_to(step)?;
            let state = |it: &Self| (it.strategy, it.place(), it.shown_counter());
            if !jumped.as_ref().is_ok_and(|it| state(it) == state(&run)) {
                return Ok((run, Arrival::Replay));
            }
        }
        Ok((jumped?, Arrival::of(setup.has_closed_form())))
    }

    fn replay_to_phase(setup: &'a Setup, counter: BigUint, phase: u8) -> Result<Self> {
        allow_phase(setup.n(), &counter, phase)?;
        allow_replay(&(steps_before(setup.n(), &counter) + 1u8))?;
        let (mut run, wanted) = (Self::start(setup)?, (counter, phase));
        while run.next.is_some() && run.is_on_table() {
            match (run.counter.value(), run.phase).cmp(&wanted) {
                Ordering::Less => run.advance()?,
                Ordering::Equal => return Ok(run),
                Ordering::Greater => break,
            }
        }
        Err(invalid!(
            "this run has no switch with that counter and phase; `trace` lists those it has"
        ))
    }

    /// The step that the run is at, or `None` at its end.
    pub fn current(&self) -> Option<Step> {
        let round =
            || self.switches().iter().map(|&action| self.setup.graph.edges[action]).collect();
        Some(Step {
            switch: self.next?,
            switches: (self.setup.rule == Rule::SwitchAll).then(round),
            step: self.step(),
            counter: self.is_on_table().then_some(self.counter),
            phase: self.is_on_table().then_some(self.phase),
            strategy: self.strategy,
            improving: self.improving.iter().collect(),
            objective: self.machine.objective(),
        })
    }
}

fn allow_phase(n: usize, counter: &BigUint, phase: u8) -> Result<()> {
    if !(1..=5).contains(&phase) {
        Err(invalid!("the phases are 1 to 5"))
    } else if counter.bits() > n as u64 || !Counter::new(n, counter.clone()).is_running() {
        Err(invalid!("switches are made only at counters of {n} bits strictly between 0…0 and 1…1"))
    } else {
        Ok(())
    }
}

/// The step at which, by Lemma 6, this phase of the increment of `value` begins.
fn first_step_of(setup: &Setup, value: &BigUint, phase: u8) -> Result<BigUint> {
    let (n, tables) = (setup.n(), &setup.tables);
    if phase == 1 && value + 1u8 == BigUint::one() << n {
        return Ok(run_length(n) + 1u8);
    }
    allow_phase(n, value, phase)?;
    let counter = Counter::new(n, value.clone());
    let round = tables.round(&counter, &setup.order(), Reading::Repaired);
    let phases = round.iter().map(|edge| tables.family.phase_of(edge.slot())).collect_vec();
    let made = phases.iter().position(|&it| it == phase).ok_or_else(|| {
        let others = phases.iter().dedup().format(", ");
        invalid!("counter {counter} makes no switch in phase {phase}, only in {others}")
    })?;
    Ok(steps_before(n, value) + made + 1u8)
}
