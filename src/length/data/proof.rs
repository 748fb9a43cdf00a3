//! Inequalities, the refutations that are made of them, and the whole certificate.

use dashu_int::IBig;
use num_bigint::BigInt;

use super::table::Affine;
use super::words::{EndLayers, WordAutomaton};

/// An unknown of the inequalities.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    /// The value of a letter's node in a layer.
    Value(usize, Affine),
    /// At a fork of an MDP, ε times the lead of the rare edge over the mean of the others.
    Noise(usize, Affine),
    /// N^c, N^(Ki + c) or N^(Kn + c).
    Power(Affine),
    /// i times that power.
    Count(Affine),
}

/// The sum of the terms is > 0 if it is strict, and else ≥ 0.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub strict: bool,
    pub terms: Vec<(IBig, Quantity)>,
}

/// The certificate holds for N ≥ `base_per_n`·n + `base_constant` and, in an MDP, for
/// 0 < ε ≤ N^−(Kn + `epsilon_exponent`). It shows that values are smaller in size than
/// `bound_factor`·N^(Kn + `bound_exponent`).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scales {
    pub base_per_n: i64,
    pub base_constant: i64,
    pub epsilon_exponent: i64,
    pub bound_factor: i64,
    pub bound_exponent: i64,
}

/// What is refuted: a wrong flag, or a value beyond a bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    GameFlags,
    GameUpper,
    GameLower,
    MdpFlags,
    MdpUpper,
}

/// Where a premise comes from. A `usize` that comes first is a letter, and a `bool` says that the
/// other half of an equation is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reason {
    Positive(Affine),
    /// The low exponent, the high one, and a gap that there is between them at least.
    Dominates(Affine, Affine, u8),
    CountPositive(Affine),
    CountBelow(Affine),
    Same(usize, Affine, Affine),
    Wrong,
    Equation(usize, Affine, bool),
    /// Player 1 does no better by the edge with this number.
    Best(usize, usize),
    NoiseSmall(usize, bool),
    NoiseSign(usize, bool),
    LeadSign(usize, bool),
}

/// `step`: `source_factor`·`source`, plus multiples of premises, is `result_factor`·`result` of
/// the layer above. Every factor is positive.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Inference {
    pub source: usize,
    pub source_factor: IBig,
    pub result: usize,
    pub result_factor: IBig,
    /// Each is the number of a premise, and its factor.
    pub uses: Vec<(usize, IBig)>,
}

/// A Farkas proof for all words of an automaton at once.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Refutation {
    pub premises: Vec<(Reason, Inequality)>,
    /// They are numbered from 2. Fact 0 is 0 ≥ 0, and fact 1 is 0 > 0.
    pub facts: Vec<Inequality>,
    pub steps: Vec<Inference>,
    /// On reaching a state, all facts of one of its sets hold.
    pub fact_sets: Vec<Vec<Vec<usize>>>,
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

/// `certificate`, for one family as a game or as an MDP, and with it the closed form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LengthCertificate {
    pub end_layers: EndLayers,
    pub sizes: Scales,
    /// The states of the run.
    pub invariant: WordAutomaton,
    /// Their policies.
    pub policies: WordAutomaton,
    /// No flag of the invariant is wrong.
    pub flags: Refutation,
    /// No value reaches the bound.
    pub upper: Refutation,
    /// Nor its negative. In an MDP that follows, and this is empty.
    pub lower: Refutation,
    pub lengths: Counting,
    pub closed_form: Option<ClosedLength>,
}
