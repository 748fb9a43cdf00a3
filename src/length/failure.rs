//! Why a run or the search for a certificate stops.

use super::allowance::Limit;
use super::data::{LayerSymbol, System};
use crate::error::Error;

#[derive(Debug)]
pub enum Failure {
    /// A limit of the allowance is reached.
    Exceeded(Limit),
    /// A run shows that the family is bad input.
    BadInput(Error),
    /// No Farkas proof was found for this word.
    Unrefuted(System, Vec<LayerSymbol>),
    /// There is one for this word, but it needs a greater N.
    MarginTooSmall(Vec<LayerSymbol>),
    /// The proofs pass through ever new inequalities.
    TooManyInequalities(System),
    /// They pass through ever smaller probabilities.
    VanishingProbabilities,
    /// A layer has too many combinations of player 1's choices, or of the signs at its forks.
    TooManyCases,
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Exceeded(limit)
    }
}
