//! The run of a rule, which is the same for every kind of problem.

use std::ops::ControlFlow;

use super::{SolveOptions, Ties};
use crate::engine::{Engine, EngineError};
use crate::error::{Result, invalid};
use crate::rule::{Driver, PivotRule, ProblemKind, Rule, Stepping};

/// Why a run ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum End {
    /// Nothing improves.
    Optimal,
    /// The switches of this step, which was not made, improve without limit.
    Endless(Vec<usize>),
    /// At the limit on steps, or because the watcher has seen enough.
    Stopped,
}

/// Gets the names of each step's switches, and none for a pivot in search of a feasible basis.
/// It may stop the run at a step.
pub type Watch<'a> = &'a mut dyn FnMut(SwitchNames) -> ControlFlow<()>;

/// Each is spelled only if it is asked for, which for a round takes a good part of its time.
pub type SwitchNames<'a> = &'a mut dyn ExactSizeIterator<Item = String>;

pub struct Search<'a> {
    pub options: &'a SolveOptions,
    pub own_rule: Option<Box<dyn PivotRule>>,
    pub watch: Watch<'a>,
}

impl Search<'_> {
    /// The built-in rule that runs, if it is one.
    pub fn rule(&self) -> Option<Rule> {
        self.own_rule.is_none().then_some(self.options.rule)
    }

    /// Refuses a kind of problem that the rule cannot run on.
    pub fn fits(&self, kind: ProblemKind) -> Result<()> {
        self.rule().map_or(Ok(()), |rule| rule.fits(kind))
    }

    /// Runs to the end, and counts the steps.
    pub fn run(
        self,
        engine: &mut dyn Engine,
        order: Vec<usize>,
        name: impl Fn(usize) -> String,
    ) -> Result<(End, u64)> {
        let driver = match self.own_rule {
            Some(rule) => Driver::new(order, Stepping::Pivot(rule)),
            None => Driver::of_rule(order, self.options.rule, self.options.seed),
        };
        let (mut driver, mut steps) = (driver.alone(), 0u64);
        let may_cycle =
            self.options.ties != Ties::Lexicographic && self.options.max_steps.is_none();
        // Brent's method: a run that cycles comes back to its state at some power of two.
        let mut landmark = may_cycle.then(|| (0, engine.chosen().clone()));
        loop {
            let actions = driver.choose_step(engine)?;
            if actions.is_empty() {
                return Ok((End::Optimal, steps));
            } else if Some(steps) == self.options.max_steps {
                return Ok((End::Stopped, steps));
            }
            match driver.make_step(engine, &actions) {
                Err(EngineError::Unbounded(_) | EngineError::NeverStops(_)) => {
                    return Ok((End::Endless(actions), steps));
                }
                outcome => outcome?,
            };
            steps += 1;
            if (self.watch)(&mut actions.into_iter().map(&name)).is_break() {
                return Ok((End::Stopped, steps));
            }
            match &mut landmark {
                Some((then, basis)) if basis == engine.chosen() => {
                    return Err(invalid!(
                        "the basis after switch {then} has come back after switch {steps}: with \
                         --ties least-index only the rule bland is sure to end, so use that, or \
                         the default ties, or --max-steps"
                    ));
                }
                Some(last) if steps.is_power_of_two() => *last = (steps, engine.chosen().clone()),
                _ => {}
            }
        }
    }
}
