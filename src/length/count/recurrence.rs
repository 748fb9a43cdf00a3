//! The least linear recurrence of a sequence.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::notation::{sum, terms};
use crate::Rational;

/// A linear recurrence with whole coefficients, for a sequence L.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recurrence {
    /// p_0, p_1, …, of which the last is 1: the sum of p_j·L(n + j) is 0.
    pub(crate) coefficients: Vec<BigInt>,
    /// The least n for which that is claimed.
    pub(crate) start: usize,
}

impl Recurrence {
    /// The recurrence of least order that `values` obey from some place on, with the first such
    /// place, by Berlekamp and Massey's method. The first value is that of n = `first`.
    ///
    /// If the sequence obeys any recurrence of at most half as many terms as are given, the
    /// result holds for ever. It is `None` if the best fit has fractions, which no recurrence of
    /// a whole sequence has.
    pub(crate) fn fit(values: &[BigInt], first: usize) -> Option<Self> {
        // Both are written backwards: entry j is the factor of the value j places before.
        let (mut current, mut earlier) = (vec![Rational::one()], vec![Rational::one()]);
        let (mut order, mut gap, mut earlier_error) = (0, 1, Rational::one());
        for place in 0..values.len() {
            let products = current.iter().zip(values[..=place].iter().rev());
            let error: Rational = products.map(|(factor, value)| factor * value).sum();
            if !error.is_zero() {
                let (before, scale) = (current.clone(), &error / &earlier_error);
                current.resize(current.len().max(earlier.len() + gap), Rational::zero());
                current[gap..].iter_mut().zip(&earlier).for_each(|(c, e)| *c -= &scale * e);
                if 2 * order <= place {
                    (order, gap, earlier, earlier_error) = (place + 1 - order, 0, before, error);
                }
            }
            gap += 1;
        }
        while current.pop_if(|last| last.is_zero()).is_some() {}
        let whole = current.iter().rev().map(|c| c.is_integer().then(|| c.to_integer()));
        let start = first + order + 1 - current.len();
        Some(Self { coefficients: whole.collect::<Option<_>>()?, start })
    }

    /// The number of earlier values that give the next.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The first n for which it gives L(n).
    pub fn from(&self) -> usize {
        self.start + self.order()
    }

    /// The factors of L(n − 1), L(n − 2) and so on, in L(n).
    pub(crate) fn factors(&self) -> Vec<BigInt> {
        self.coefficients.iter().rev().skip(1).map(|c| -c).collect()
    }

    /// The sequence that begins with `values`, which reach where it holds, up to at least `size` terms.
    pub(crate) fn continued(&self, values: &[BigInt], size: usize) -> Vec<BigInt> {
        let (factors, mut terms) = (self.factors(), values.to_vec());
        while terms.len() < size {
            terms.push(factors.iter().zip(terms.iter().rev()).map(|(c, term)| c * term).sum());
        }
        terms
    }

    /// Its characteristic polynomial, such as `x^2 − 3x + 2`.
    pub fn polynomial(&self) -> String {
        sum(terms(&self.coefficients, "x"), "")
    }
}

impl Display for Recurrence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let earlier = (1..).map(|back| format!("L(n−{back})"));
        let right = sum(self.factors().into_iter().zip(earlier), "·");
        write!(f, "L(n) = {right} for n ≥ {}", self.from())
    }
}
