//! The run of a rule, which is the same for every kind of problem.

use super::SolveOptions;
use crate::engine::{Engine, EngineError};
use crate::error::Result;
use crate::rule::{Driver, PivotRule, Rule};

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// Nothing improves.
    Optimal,
    /// This switch, which was not made, improves without limit.
    Endless(usize),
    /// At the limit on steps.
    Stopped,
}

pub struct Search<'a> {
    pub options: &'a SolveOptions,
    pub own_rule: Option<Box<dyn PivotRule>>,
    pub watch: &'a mut dyn FnMut(Option<&str>),
}

impl Search<'_> {
    /// The built-in rule that runs, if it is one.
    pub fn rule(&self) -> Option<Rule> {
        self.own_rule.is_none().then_some(self.options.rule)
    }

    /// Runs to the end, and counts the switches.
    pub fn run(
        self,
        engine: &mut dyn Engine,
        order: Vec<usize>,
        name: impl Fn(usize) -> String,
    ) -> Result<(End, u64)> {
        let rule = self.own_rule.unwrap_or_else(|| self.options.rule.start(self.options.seed));
        let (mut driver, mut steps) = (Driver::new(order, rule).alone(), 0);
        while let Some(action) = driver.choose(engine)? {
            if Some(steps) == self.options.max_steps {
                return Ok((End::Stopped, steps));
            }
            match driver.make(engine, action) {
                Err(EngineError::Unbounded(_) | EngineError::NeverStops(_)) => {
                    return Ok((End::Endless(action), steps));
                }
                outcome => outcome?,
            };
            steps += 1;
            (self.watch)(Some(&name(action)));
        }
        Ok((End::Optimal, steps))
    }
}
