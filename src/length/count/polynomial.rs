//! Polynomials in one variable with exact coefficients, and where their real roots lie.

use std::iter::successors;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::Rational;

/// The coefficients from the constant up. The last is not 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Polynomial(Vec<Rational>);

impl Polynomial {
    /// The polynomial with these whole coefficients, from the constant up.
    pub fn whole(coefficients: &[BigInt]) -> Self {
        Self::trimmed(coefficients.iter().cloned().map(Rational::from_integer).collect())
    }

    fn trimmed(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// Its value at `x`.
    pub fn at(&self, x: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::zero(), |value, coefficient| value * x + coefficient)
    }

    /// A whole number above the absolute value of every root, if the leading coefficient is 1.
    pub fn root_bound(&self) -> BigInt {
        self.0.iter().map(|c| c.abs().ceil().to_integer()).max().unwrap_or_default() + 1
    }

    /// How often `x` is a root.
    pub fn multiplicity(&self, x: &Rational) -> usize {
        let derivatives = successors(Some(self.clone()), |p| Some(p.derivative()));
        derivatives.take_while(|p| !p.0.is_empty() && p.at(x).is_zero()).count()
    }

    /// Its product with `other`.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![Rational::zero(); self.0.len() + other.0.len()];
        for ((j, a), (k, b)) in
            self.0.iter().enumerate().cartesian_product(other.0.iter().enumerate())
        {
            product[j + k] += a * b;
        }
        Self::trimmed(product)
    }

    /// A point that no root but the greatest is above. That root must be positive, and the leading
    /// coefficient 1.
    pub fn below_greatest_root(&self) -> Rational {
        let roots_above = self.roots_above();
        let (mut low, mut high) = (Rational::zero(), Rational::from(self.root_bound()));
        while roots_above(&low) > 1 {
            let middle = (&low + &high) / BigInt::from(2);
            let end = if roots_above(&middle) > 0 { &mut low } else { &mut high };
            *end = middle;
        }
        low
    }

    /// The greatest multiplicity of a real root above `point`, or 0 if there is none.
    pub fn most_repeats_above(&self, point: &Rational) -> usize {
        let repeats = successors(Some(self.clone()), |p| Some(p.repeated_roots()));
        repeats.take_while(|p| p.roots_above()(point) > 0).count()
    }

    fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(k, c)| c * BigInt::from(k)).collect())
    }

    /// The quotient and the remainder by a divisor that is not 0.
    fn divide(&self, divisor: &Self) -> (Self, Self) {
        let (mut rest, degree) = (self.0.clone(), divisor.0.len() - 1);
        let mut quotient = vec![Rational::zero(); rest.len().saturating_sub(degree)];
        for (shift, factor) in quotient.iter_mut().enumerate().rev() {
            *factor = &rest[shift + degree] / &divisor.0[degree];
            rest[shift..].iter_mut().zip(&divisor.0).for_each(|(r, d)| *r -= &*factor * d);
        }
        (Self(quotient), Self::trimmed(rest))
    }

    /// Sturm's chain. Its last member has the repeated roots, each once less.
    fn chain(&self) -> Vec<Self> {
        let (mut chain, mut next) = (vec![self.clone()], self.derivative());
        while let Some(lead) = next.0.last().map(Signed::abs) {
            // Scaling by a positive number changes no sign, and keeps the fractions short.
            let scaled = Self(next.0.iter().map(|c| c / &lead).collect());
            next = Self(chain[chain.len() - 1].divide(&scaled).1.0.iter().map(|c| -c).collect());
            chain.push(scaled);
        }
        chain
    }

    /// The polynomial with this one's repeated roots, each once less.
    fn repeated_roots(&self) -> Self {
        self.chain().pop().unwrap_or_else(|| self.clone())
    }

    /// A function that gives the number of different real roots above a point. The polynomial
    /// must not be 0.
    pub fn roots_above(&self) -> impl Fn(&Rational) -> usize + use<> {
        let chain = self.divide(&self.repeated_roots()).0.chain();
        let far = sign_changes(chain.iter().filter_map(|p| p.0.last().cloned()));
        move |x| sign_changes(chain.iter().map(|p| p.at(x))) - far
    }
}

fn sign_changes(values: impl Iterator<Item = Rational>) -> usize {
    let signs = values.filter(|value| !value.is_zero()).map(|value| value.is_positive());
    signs.tuple_windows().filter(|(a, b)| a != b).count()
}
