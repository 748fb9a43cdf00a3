//! The numbers N and ε of an MDP, and the reward that a priority gives.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

/// N and ε.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parameters {
    /// N, the base of the rewards.
    pub base: BigInt,
    /// ε, the probability of a chance node's first edge.
    pub epsilon: BigRational,
}

impl Parameters {
    /// ⟨v⟩ = (−N)^Ω(v), or 0 for a node without a priority.
    pub fn reward(&self, priority: Option<u64>) -> BigRational {
        priority.map_or_else(BigRational::zero, |p| Pow::pow(-&self.base, p).into())
    }
}
