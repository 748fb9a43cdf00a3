//! Why a run or the search for a certificate stops.

use super::allowance::Limit;
use super::data::{Inequality, Question, Symbol};
use crate::error::Error;

/// A claim of one word, for which no proof was found.
#[derive(Debug)]
pub struct OpenClaim {
    pub question: Question,
    pub word: Vec<Symbol>,
    pub layer: usize,
    pub claim: Inequality,
}

#[derive(Debug)]
pub enum Failure {
    /// A limit of the allowance is reached.
    Exceeded(Limit),
    /// A run shows that the family is bad input.
    BadInput(Error),
    /// Two edges of a fan are equally good in this run, for this n.
    TieInFan { n: usize, fan: String },
    /// No Farkas proof was found for this claim.
    Unrefuted(Box<OpenClaim>),
    /// There is one, but it needs a greater N.
    MarginTooSmall(Box<OpenClaim>),
    /// The proofs pass through ever new inequalities.
    TooManyInequalities(Question),
    /// They pass through ever smaller probabilities.
    VanishingProbabilities,
    /// A layer has too many combinations of the signs at its forks.
    TooManyCases,
    /// The facts that were found for stated numbers do not give some claim. This says which.
    NoFacts(String),
    /// No automaton was found for what the rule remembers. This says why.
    NoMemory(String),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Exceeded(limit)
    }
}
