//! What is said of a family's run length, in one model.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::count::{Growth, LengthFormula, Recurrence};
use super::data::{Certificate, Weights};
use super::guess::LengthGuess;
use crate::family::Model;

/// A proved length is listed up to this n.
pub const LAST_LISTED_N: usize = 64;

/// The length of a family's run in one model, or why it is not proved.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LengthVerdict {
    /// The game, the MDP or the LP.
    pub model: Model,
    /// It is `Ok` only if the checker has accepted a certificate.
    pub outcome: Result<ProvedLength, Unproved>,
}

/// The number L(n) of switches, for every n from the family's least.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProvedLength {
    /// From the least n up to 64.
    pub lengths: Vec<BigUint>,
    /// The least one.
    pub recurrence: Recurrence,
    /// There is one if all roots of the recurrence are whole numbers.
    pub closed_form: Option<LengthFormula>,
    /// The order of L(n), and the n for which it is reached.
    pub growth: Growth,
    /// The N and ε that are covered.
    pub parameters: String,
    /// What has to be right for this to be true, in whole sentences.
    pub rests_on: Vec<String>,
    pub(crate) certificate: Arc<Certificate>,
}

impl ProvedLength {
    /// The N and ε that are covered, unless the model has none.
    pub(crate) fn range(&self) -> Option<&str> {
        let weights = &self.certificate.subject.weights;
        matches!(weights, Weights::PriorityMdp { .. }).then_some(&self.parameters)
    }
}

/// Why there is no proof. That says nothing against the family.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Unproved {
    /// The step that failed.
    pub step: ProofStep,
    /// What kind of thing stopped it.
    pub cause: UnprovedCause,
    /// In whole sentences.
    pub reason: String,
    /// The lengths of the runs that were made, from the least n.
    pub lengths_seen: Vec<u64>,
    /// A recurrence that fits them with terms to spare. It is not proved.
    pub guess: Option<LengthGuess>,
}

/// What stopped a proof. Only the first three can be helped by a greater
/// [`Allowance`](crate::Allowance).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum UnprovedCause {
    /// The time allowed was not enough.
    OutOfTime,
    /// The memory allowed was not enough.
    OutOfMemory,
    /// The work allowed was not enough.
    OutOfWork,
    /// A certificate cannot state this family.
    Unstatable,
    /// No finite automaton was found that has the rule's states.
    NoPattern,
    /// The pattern may change so late that the longest runs end too soon to show it.
    RunsTooShort,
    /// For some state, no proof was found that its edge improves or not, or that a value is bounded.
    NoRefutation,
    /// There is such a proof, but it cannot be carried over to every n.
    MarginTooSmall,
    /// The proofs pass through ever new inequalities.
    TooManyInequalities,
    /// They pass through ever smaller probabilities.
    VanishingProbabilities,
    /// The nodes of player 1 in one layer have too many combinations of cases.
    TooManyCases,
    /// Two parts of this program disagree.
    Fault,
}

/// The steps of a proof, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofStep {
    /// Stating the family as a table for the checker.
    Table,
    /// Finding the pattern of the first runs.
    Learn,
    /// Showing that the rule follows that pattern for every n.
    Certify,
    /// Counting the switches in the pattern.
    Count,
    /// Checking the certificate.
    Check,
}

impl Display for ProofStep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Table => "table",
            Self::Learn => "learn",
            Self::Certify => "certify",
            Self::Count => "count",
            Self::Check => "check",
        })
    }
}

impl Serialize for LengthVerdict {
    /// Lengths are strings, because they can pass 2^53.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn texts(numbers: &[impl ToString]) -> Vec<String> {
            numbers.iter().map(ToString::to_string).collect_vec()
        }
        let (proved, unproved) = (self.outcome.as_ref().ok(), self.outcome.as_ref().err());
        let closed_form = proved.and_then(|it| it.closed_form.as_ref());
        let guess = unproved.and_then(|it| it.guess.as_ref());
        let record = json!({
            "model": self.model,
            "proved": proved.is_some(),
            "reason": unproved.map(|it| &it.reason),
            "cause": unproved.map(|it| it.cause),
            "failed_step": unproved.map(|it| it.step.to_string()),
            "lengths_seen": unproved.map(|it| texts(&it.lengths_seen)),
            "guess": guess.map(|it| it.recurrence.to_string()),
            "guess_closed_form": guess.and_then(|it| it.closed_form.as_ref()).map(ToString::to_string),
            "guess_spare_terms": guess.map(|it| it.spare_terms),
            "lengths": proved.map(|it| texts(&it.lengths)),
            "recurrence": proved.map(|it| it.recurrence.to_string()),
            "polynomial": proved.map(|it| it.recurrence.polynomial()),
            "closed_form": closed_form.map(ToString::to_string),
            "closed_form_from": closed_form.map(LengthFormula::from),
            "growth": proved.map(|it| it.growth.to_string()),
            "growth_period": proved.map(|it| it.growth.period()),
            "growth_residues": proved.map(|it| it.growth.residues()),
            "parameters": proved.map(|it| &it.parameters),
            "rests_on": proved.map_or(&[][..], |it| &it.rests_on),
        });
        record.serialize(serializer)
    }
}
