//! Linear inequalities, in the words of one layer i.

use dashu_ratio::RBig;

use super::combination::Combination;
use super::table::{Affine, Bases, Level};
use super::words::Slot;

/// Which of a symbol's three settings is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Now,
    Next,
    Answer,
}

/// Something that has a value in each layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Track {
    /// The node of a letter.
    Node(usize),
    /// What is reached from this rung of a fan, past the rungs that skip.
    Ladder(Stage, Slot),
    Reward(Slot),
    /// At a letter's fork: ε times the lead of its rare edge over the others.
    Noise(usize),
}

/// An unknown. N enters only through powers, which count as unknowns, so that all is linear.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    Value(Track, Level),
    /// N to this power.
    Power(Affine),
    /// i times that.
    Count(Affine),
    /// b^i·e^n.
    Geometric(Bases),
    /// That, times the gain of the marked edge.
    Gain(Bases),
}

/// A sum of multiples of quantities. Unlike Coq's lists, it is always collected.
pub type Terms = Combination<Quantity>;

/// The sum is > 0 if it is strict, and else ≥ 0. The default is 0 ≥ 0.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub strict: bool,
    pub sum: Terms,
}

impl Inequality {
    /// 0 > 0.
    pub fn absurd() -> Self {
        Self { strict: true, sum: Terms::default() }
    }

    /// Adds a positive multiple of `other`.
    pub fn add_times(&mut self, times: &RBig, other: &Self) {
        self.strict |= other.strict;
        self.sum.add_times(times, &other.sum);
    }

    /// `lift`: what layer i + 1 says, in the words of layer i.
    pub fn lifted(&self) -> Self {
        let mut sum = Terms::default();
        for (quantity, factor) in self.sum.iter() {
            let factor = factor.clone();
            match quantity {
                Quantity::Value(track, layer) => {
                    sum.add(Quantity::Value(track, layer.seen_from(Level::IPlus(1))), factor);
                }
                Quantity::Power(e) => sum.add(Quantity::Power(e.plus(e.per_i)), factor),
                Quantity::Count(e) => {
                    sum.add(Quantity::Count(e.plus(e.per_i)), factor.clone());
                    sum.add(Quantity::Power(e.plus(e.per_i)), factor);
                }
                Quantity::Geometric(bases) | Quantity::Gain(bases) => {
                    sum.add(quantity, factor * bases.of_i.value());
                }
            }
        }
        Self { strict: self.strict, sum }
    }
}
