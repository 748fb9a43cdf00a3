//! What a check comes to.

use std::fmt;

use serde::Serialize;

use super::witness::Witness;
use crate::engine::EngineError;
use crate::{Error, Failure};

/// How far a statement is known to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Decided for every n.
    Proved,
    /// Held in every case of a stated, finite scope.
    Checked,
    /// A general statement, tested on seeded random instances.
    Sampled,
    /// False as printed.
    Refuted,
    /// Not checked, for a stated reason.
    Unchecked,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// What a check found: how far the statement holds, or why it does not.
pub type Finding = Result<Confirmation, Unconfirmed>;

/// How far a statement holds.
#[derive(Debug, Clone)]
pub struct Confirmation {
    pub verdict: Verdict,
    /// The cases that were covered, or the reason why none was.
    pub scope: String,
    /// What a proof takes on trust.
    pub rests_on: Vec<&'static str>,
}

impl Confirmation {
    pub fn new(verdict: Verdict, scope: impl Into<String>) -> Self {
        Self { verdict, scope: scope.into(), rests_on: Vec::new() }
    }
}

/// Why a check did not confirm its statement.
#[derive(Debug, Clone)]
pub enum Unconfirmed {
    Counterexample(Box<Witness>),
    /// The check itself could not run, which refutes nothing.
    CouldNotRun(String),
}

impl Unconfirmed {
    /// Adds to the witness, if there is one.
    pub fn map(self, change: impl FnOnce(Box<Witness>) -> Box<Witness>) -> Self {
        match self {
            Self::Counterexample(witness) => Self::Counterexample(change(witness)),
            other => other,
        }
    }
}

impl From<Box<Witness>> for Unconfirmed {
    fn from(witness: Box<Witness>) -> Self {
        Self::Counterexample(witness)
    }
}

impl From<String> for Unconfirmed {
    fn from(fault: String) -> Self {
        Witness::new("the statement", "it holds", fault.trim_end_matches('.')).into()
    }
}

impl From<Failure> for Unconfirmed {
    fn from(failure: Failure) -> Self {
        Witness::of_failure(&format!("the check {}", failure.claim), &failure).into()
    }
}

impl From<Error> for Unconfirmed {
    fn from(error: Error) -> Self {
        Self::CouldNotRun(error.to_string())
    }
}

impl From<EngineError> for Unconfirmed {
    fn from(error: EngineError) -> Self {
        Self::CouldNotRun(error.to_string())
    }
}

/// Fails with the counterexample that the format string describes.
macro_rules! require {
    ($condition:expr, $($text:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($text)*).into());
        }
    };
}
pub(crate) use require;

pub fn checked(scope: impl Into<String>) -> Finding {
    Ok(Confirmation::new(Verdict::Checked, scope))
}

/// `finding`, with what it ranges over put before its scope.
pub fn over(cases: &str, finding: Finding) -> Finding {
    finding.map(|it| Confirmation { scope: format!("{cases}, {}", it.scope), ..it })
}
