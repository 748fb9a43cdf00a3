//! The judge's proofs, the count, and the whole certificate.

use dashu_ratio::RBig;
use num_bigint::BigInt;

use super::inequality::{Inequality, Quantity, Track};
use super::memory::Memory;
use super::table::{Affine, Bases, Level, Subject};
use super::words::Pattern;

/// The four questions that are put to the judge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// Does every node reach the sink?
    Ending,
    /// In an MDP from priorities, are the values below their bound?
    Bounds,
    /// Are the marks and answers right?
    Signs,
    /// Under Dantzig's rule, is the marked edge the one with the greatest gain?
    Gains,
}

/// A fact that holds in all layers of a class. There are too many to list, so a proof names those
/// that it needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reason {
    Positive(Quantity),
    /// The exponents are at least `gap` apart.
    Dominates {
        low: Affine,
        high: Affine,
        gap: u8,
    },
    /// The count with this exponent is small against the next power.
    CountBelow(Affine),
    /// One geometric term is at least a multiple of another. Both may have the gain as a factor.
    Exceeds {
        of_gain: bool,
        high: Bases,
        low: Bases,
    },
    /// `layer` is this one. With `negated` the other half of the equation is meant.
    Same {
        track: Track,
        layer: Level,
        negated: bool,
    },
}

/// A positive multiple of the row or fact with this number.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Multiple {
    pub of: usize,
    pub times: RBig,
}

/// A sum of rows, of facts at the lower cut of a layer, and of facts at its upper cut.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Derivation {
    pub from_rows: Vec<Multiple>,
    pub from_below: Vec<Multiple>,
    pub from_above: Vec<Multiple>,
}

/// The answer to one question, for all words at once. `Judge.v` explains it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Judgement {
    /// In Coq these stand beside the judgement.
    pub reasons: Vec<Reason>,
    /// `known_rows`: the premises and claims that the proof speaks of.
    pub rows: Vec<Inequality>,
    /// Each is in the words of the layer above its cut.
    pub facts: Vec<Inequality>,
    /// By fact, the ways to it at the upper cut of a layer.
    pub rising: Vec<Vec<Derivation>>,
    /// By fact, the ways to it at the lower cut.
    pub falling: Vec<Vec<Derivation>>,
    /// By row, the ways to it as a claim.
    pub meeting: Vec<Vec<Derivation>>,
    /// The ways to 0 > 0, which rule a window out.
    pub refuting: Vec<Derivation>,
    /// By state, sets of facts. The layers below it make all facts of one of them hold.
    pub below: Vec<Vec<Vec<usize>>>,
    /// The same for the layers above it.
    pub above: Vec<Vec<Vec<usize>>>,
}

/// One judgement for each question. That for a question which is not asked is empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Judgements {
    pub ending: Judgement,
    pub bounds: Judgement,
    pub signs: Judgement,
    pub gains: Judgement,
}

impl Judgements {
    pub fn on(&self, question: Question) -> &Judgement {
        match question {
            Question::Ending => &self.ending,
            Question::Bounds => &self.bounds,
            Question::Signs => &self.signs,
            Question::Gains => &self.gains,
        }
    }
}

/// The lengths begin with `firsts` at the least n, and go on by a(m) = c1·a(m − 1) + c2·a(m − 2)
/// and so on, where the c are the `factors`. The counts of words from every state obey
/// `state_factors` in the same way, from `state_from` symbols on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counting {
    pub factors: Vec<BigInt>,
    pub firsts: Vec<BigInt>,
    pub state_factors: Vec<BigInt>,
    pub state_from: usize,
}

/// `formula`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expression {
    Number(BigInt),
    TheN,
    /// This base to the power n.
    Exponential(BigInt),
    Add(Box<Self>, Box<Self>),
    Subtract(Box<Self>, Box<Self>),
    Multiply(Box<Self>, Box<Self>),
    Raise(Box<Self>, usize),
}

/// `closed_form`: the length is `numerator`/`denominator` for n ≥ `valid_from`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClosedLength {
    pub numerator: Expression,
    pub denominator: BigInt,
    pub valid_from: i64,
}

/// `certificate`, with what it is about and with the closed form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate {
    pub subject: Subject,
    pub pattern: Pattern,
    pub judgements: Judgements,
    pub memory: Memory,
    pub lengths: Counting,
    pub closed_form: Option<ClosedLength>,
}
