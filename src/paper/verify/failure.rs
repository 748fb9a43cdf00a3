//! A check that did not come out as the paper says.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Model, Setup};

/// A failed check, with what it takes to see it again.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// The cell or statement, such as `figure-6/d0`.
    pub claim: String,
    /// The number of layers.
    pub n: usize,
    /// The model.
    pub model: Model,
    /// The step, in decimal, unless the check is about the run as a whole.
    pub step: Option<String>,
    /// The counter's bits at that step, if the run had one.
    pub counter: Option<String>,
    /// What the paper says.
    pub expected: String,
    /// What the engine found.
    pub actual: String,
    /// A command that shows it.
    pub command: String,
}

impl Failure {
    /// A failure of the run as a whole.
    pub(crate) fn of_run(
        setup: &Setup,
        claim: &str,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Self {
        Self {
            claim: claim.into(),
            n: setup.n(),
            model: setup.model,
            step: None,
            counter: None,
            expected: expected.to_string(),
            actual: actual.to_string(),
            command: setup.command("trace", ""),
        }
    }

    /// The same failure, at one step.
    pub(crate) fn at_step(
        self,
        setup: &Setup,
        step: impl ToString,
        counter: Option<String>,
    ) -> Self {
        let step = step.to_string();
        Self { command: setup.command("step", &step), step: Some(step), counter, ..self }
    }

    /// Where it happened, such as `G_3, step 3, counter 001`.
    pub(crate) fn place(&self) -> String {
        let step = self.step.as_ref().map(|step| format!(", step {step}"));
        let counter = self.counter.as_ref().map(|counter| format!(", counter {counter}"));
        [Some(self.model.title(self.n)), step, counter].into_iter().flatten().collect()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { claim, n, model, expected, actual, command, .. } = self;
        writeln!(f, "FAILED {claim} in {} (n = {n}, model {model})", self.place())?;
        writeln!(f, "  expected: {expected}\n  actual:   {actual}\n  see:      {command}")
    }
}
