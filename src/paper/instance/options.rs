//! Departures from the repaired paper.

use num_bigint::BigInt;

use super::edges::EdgeList;
use crate::Rational;
use crate::engine::Implementation;
use crate::error::Result;
use crate::family::parameters::{allow_base, allow_epsilon};
use crate::rule::Rule;
use crate::spec::Parameters;

/// Departures from the repaired paper. Start from [`Options::default`] and set fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The paper's N; by default 2n.
    pub base: Option<BigInt>,
    /// The paper's ε; by default N^−(2n+1).
    pub epsilon: Option<Rational>,
    /// Another cyclic ordering of all edges.
    pub order: Option<EdgeList>,
    /// Another first strategy.
    pub start: Option<EdgeList>,
    /// Use the printed cells and LP objective, and ε = 1/(2n) unless `epsilon` is set.
    pub as_printed: bool,
    /// Which implementation of the engines runs.
    pub engine: Implementation,
    /// The pivot rule. Only Cunningham's is held against the tables.
    pub rule: Rule,
    /// The seed of [`Rule::Random`].
    pub seed: u64,
}

impl Options {
    /// The paper's N for n layers.
    pub(crate) fn base_for(&self, n: usize) -> BigInt {
        self.base.clone().unwrap_or_else(|| BigInt::from(n) * 2)
    }

    /// N and ε for n layers, unless one is out of range.
    pub(crate) fn parameters(&self, n: usize) -> Result<Parameters> {
        let base = self.base_for(n);
        allow_base(&base)?;
        let mut parameters = Parameters::with_base(n, base);
        if let Some(epsilon) = &self.epsilon {
            allow_epsilon(epsilon)?;
            parameters.epsilon = epsilon.clone();
        } else if self.as_printed {
            parameters.epsilon = Parameters::printed_epsilon(n);
        }
        Ok(parameters)
    }
}
