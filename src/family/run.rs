//! An engine under a rule: the one run of every family, the paper's too.

use std::sync::atomic::Ordering;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::machine::Machine;
use super::setup::RunSetup;
use super::step::{CounterState, StepRecord};
use crate::engine::{Change, EngineError};
use crate::error::{Result, invalid};
use crate::rule::{Driver, Rule};

/// The most steps that are made to reach one.
pub const LONGEST_REPLAY: u64 = 1_000_000_000;

/// A step of a game is so quick that threads would queue up to count each one.
const COUNTED_TOGETHER: u64 = 64;

/// The state just before a switch.
pub struct Run<'a> {
    pub setup: &'a RunSetup,
    pub machine: Machine,
    pub driver: Driver,
    /// The rule's next action, or `None` at the end of the run. Of a round it is the first.
    pub switch: Option<usize>,
    /// All actions of the next round, under switch-all. Other rules' steps allocate nothing.
    round: Option<Vec<usize>>,
    /// The step at which the run was entered. It stands apart from the switches `made` since, so
    /// that a step does no arithmetic on long numbers.
    first_step: BigUint,
    made: u64,
}

impl<'a> Run<'a> {
    /// The run at its first step.
    pub fn start(setup: &'a RunSetup) -> Result<Self, EngineError> {
        Self::resume(setup, &setup.member.start, None, BigUint::one())
    }

    /// The run at `strategy`, which the switch `previous` has led to. The engine finds the next
    /// switch for itself.
    pub fn resume(
        setup: &'a RunSetup,
        strategy: &[usize],
        previous: Option<usize>,
        step: BigUint,
    ) -> Result<Self, EngineError> {
        let driver = previous.into_iter().fold(setup.driver(), Driver::resume_at);
        let machine = Machine::new(&setup.problem, strategy, setup.engine)?;
        let round = (setup.rule == Rule::SwitchAll).then(Vec::new);
        let mut run =
            Self { setup, machine, driver, switch: None, round, first_step: step, made: 0 };
        run.choose()?;
        Ok(run)
    }

    #[inline]
    fn choose(&mut self) -> Result<(), EngineError> {
        self.switch = match &mut self.round {
            None => self.driver.choose(self.machine.engine())?,
            Some(round) => {
                *round = self.driver.choose_step(self.machine.engine())?;
                round.first().copied()
            }
        };
        Ok(())
    }

    /// The actions of the next step, ascending.
    pub fn switches(&self) -> &[usize] {
        self.round.as_deref().unwrap_or(self.switch.as_slice())
    }

    /// The run at `step`, reached by making every switch before it.
    pub fn replay(setup: &'a RunSetup, step: &BigUint) -> Result<Self> {
        let mut run = Self::start(setup).map_err(|error| setup.no_values(error, "at the start"))?;
        run.replay_to(step)?;
        Ok(run)
    }

    /// The number of the next switch, from 1.
    pub fn step(&self) -> BigUint {
        &self.first_step + self.made
    }

    /// Makes the next switch or round, if there is one.
    #[inline]
    pub fn make_switch(&mut self) -> Result<Option<Change>, EngineError> {
        let Some(action) = self.switch else { return Ok(None) };
        let change = match &self.round {
            None => self.driver.make(self.machine.engine_mut(), action)?,
            Some(round) => self.driver.make_step(self.machine.engine_mut(), round)?,
        };
        self.made += 1;
        if !matches!(self.machine, Machine::Game(_)) {
            self.setup.switches_made.fetch_add(1, Ordering::Relaxed);
        } else if self.made.is_multiple_of(COUNTED_TOGETHER) {
            self.setup.switches_made.fetch_add(COUNTED_TOGETHER, Ordering::Relaxed);
        }
        self.choose()?;
        Ok(Some(change))
    }
}

/// A run, with whatever is followed along with it. The paper follows a counter and a phase.
pub trait Cursor<'a> {
    fn run(&self) -> &Run<'a>;

    fn run_mut(&mut self) -> &mut Run<'a>;

    /// Makes the next switch, if there is one, and keeps up with it.
    fn follow_switch(&mut self) -> Result<(), EngineError>;

    /// The counter and the phase, in a run that follows them.
    fn counter_state(&self) -> Option<CounterState>;

    /// As [`Self::follow_switch`], with an error that says where the engine stopped.
    fn advance(&mut self) -> Result<()> {
        self.follow_switch().map_err(|error| {
            let (run, member) = (self.run(), &self.run().setup.member);
            let switch = member.names_of(run.switches()).join(" ");
            run.setup.no_values(error, &format!("after switch {}, {switch}", run.step()))
        })
    }

    /// Makes every switch before `step`, which may be the one after the last.
    fn replay_to(&mut self, step: &BigUint) -> Result<()> {
        allow_replay(step)?;
        let mut reached = self.run().step();
        while reached < *step {
            if self.run().switch.is_none() {
                return Err(self.run().setup.past_the_end(step, &(reached - 1u8)));
            }
            self.advance()?;
            reached += 1u8;
        }
        Ok(())
    }

    /// The step that the run is at.
    fn record(&self) -> StepRecord {
        let (run, engine) = (self.run(), self.run().machine.engine());
        StepRecord {
            member: run.setup.member.clone(),
            step: run.step(),
            counter_state: self.counter_state(),
            strategy: engine.chosen().ones().collect(),
            improving: engine.improving().ones().collect(),
            switches: run.switches().into(),
            is_round: run.round.is_some(),
            objective: run.machine.objective(),
        }
    }
}

impl<'a> Cursor<'a> for Run<'a> {
    fn run(&self) -> &Run<'a> {
        self
    }

    fn run_mut(&mut self) -> &mut Run<'a> {
        self
    }

    fn follow_switch(&mut self) -> Result<(), EngineError> {
        self.make_switch().map(drop)
    }

    fn counter_state(&self) -> Option<CounterState> {
        None
    }
}

/// Refuses a step that cannot be reached by making the switches before it.
pub fn allow_replay(step: &BigUint) -> Result<()> {
    if step.is_zero() {
        Err(invalid!("steps count from 1"))
    } else if *step > LONGEST_REPLAY.into() {
        Err(invalid!(
            "a step of this run is reached by making all switches before it, and the limit is \
             {LONGEST_REPLAY} steps; choose an earlier one. Only the paper's own run, with its rule, \
             ordering, start and parameters, is entered at once"
        ))
    } else {
        Ok(())
    }
}

/// The steps of a run, computed as they are asked for.
pub struct Steps<C: ?Sized> {
    state: Turn,
    cursor: Box<C>,
}

/// What must happen before the next step is handed out.
#[derive(PartialEq)]
enum Turn {
    Nothing,
    /// The switch of the step that was handed out last is due.
    Switch,
    /// The engine has failed, so there is no next step.
    Never,
}

impl<'a, C: Cursor<'a> + ?Sized> Steps<C> {
    /// The steps from `cursor` on. There must be one, unless the whole run is empty.
    pub fn from(cursor: Box<C>) -> Result<Self> {
        let (run, step) = (cursor.run(), cursor.run().step());
        if run.switch.is_none() && !step.is_one() {
            return Err(run.setup.past_the_end(&step, &(&step - 1u8)));
        }
        Ok(Self { state: Turn::Nothing, cursor })
    }

    /// The run just before its next switch, or `None` at its end.
    pub fn next(&mut self) -> Option<Result<&C>> {
        match std::mem::replace(&mut self.state, Turn::Never) {
            Turn::Nothing => {}
            Turn::Switch => {
                if let Err(error) = self.cursor.advance() {
                    return Some(Err(error));
                }
            }
            Turn::Never => return None,
        }
        self.state = Turn::Switch;
        self.cursor.run().switch.map(|_| Ok(&*self.cursor))
    }
}
