//! Section 3.2: the paper's N and ε, and those that the proof covers.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow};

use super::notation::MAX_N;
use super::notation::family::Priority;
use super::notation::rewards::Parameters;

/// Ours. `prove` refuses a range that is wider than its argument allows.
pub const PROVED: Region = Region {
    least_base: 2,
    margin: 4,
    highest_power: Priority { per_i: 0, per_n: 2, constant: 0 },
};

/// Every whole N ≥ `least_base` and every ε ≤ 1/(`margin`·(R + 1)), where R is the sum of the
/// powers of N up to `highest_power`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Region {
    pub least_base: u32,
    pub margin: u32,
    pub highest_power: Priority,
}

impl Region {
    /// The greatest ε for this N.
    pub fn greatest_epsilon(self, n: usize, base: &BigInt) -> BigRational {
        let powers = 0..=self.highest_power.at(0, n).unsigned_abs();
        let all_rewards: BigInt = powers.map(|p| Pow::pow(base, p)).sum();
        BigRational::new(BigInt::one(), (all_rewards + 1) * self.margin.max(1))
    }

    /// Whether it has these parameters.
    pub fn contains(self, n: usize, parameters: &Parameters) -> bool {
        parameters.base >= self.least_base.into()
            && parameters.epsilon <= self.greatest_epsilon(n, &parameters.base)
    }
}

impl Display for Region {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { least_base, margin, highest_power } = self;
        write!(
            f,
            "every whole N ≥ {least_base} and every ε ≤ 1/({margin}(R + 1)), \
             where R = 1 + N + … + N^({highest_power})"
        )
    }
}

impl Parameters {
    /// The given N with the repaired ε = N^−(2n+1).
    pub fn with_base(n: usize, base: BigInt) -> Self {
        let epsilon = BigRational::new(BigInt::one(), Pow::pow(&base, 2 * n + 1));
        Self { base, epsilon }
    }

    /// N = 2n with the repaired ε.
    pub fn repaired(n: usize) -> Self {
        Self::with_base(n, (2 * n).into())
    }

    /// The greatest ε that the paper's inequality allows, 1/(2n).
    pub fn printed_epsilon(n: usize) -> BigRational {
        BigRational::new(BigInt::one(), (2 * n).into())
    }
}

impl Display for Parameters {
    /// In ASCII, for the comments of exported files.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let n = (1..=MAX_N).find(|&n| Self::with_base(n, self.base.clone()) == *self);
        match n {
            Some(n) => write!(f, "N = {} and epsilon = N^-{}", self.base, 2 * n + 1),
            None => write!(f, "N = {} and epsilon = {}", self.base, self.epsilon),
        }
    }
}
