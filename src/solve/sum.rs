//! Sums of products for the certificates, in the number library that the tuned engines do not use.
//!
//! That library reduces every result, in a time that is quadratic in its length even against 1.
//! A sum here only keeps a common denominator, which soon stops growing.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::Rational;

/// A fraction with a positive denominator, not in lowest terms.
#[derive(Debug, Clone)]
pub struct Total {
    above: BigInt,
    below: BigInt,
}

/// Euclid's algorithm, which is quick if one number is short or the two share most factors.
fn gcd(mut a: BigInt, mut b: BigInt) -> BigInt {
    while !b.is_zero() {
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a.abs()
}

impl Total {
    /// The sum with this one term.
    pub fn of(value: Rational) -> Self {
        let (above, below) = value.into_raw();
        Self { above, below }
    }

    pub fn zero() -> Self {
        Self { above: BigInt::zero(), below: BigInt::one() }
    }

    /// This plus a·b.
    pub fn plus(self, a: &Rational, b: &Rational) -> Self {
        self.plus_fraction(a, b.numer(), b.denom())
    }

    /// This plus a·`other`.
    pub fn plus_total(self, a: &Rational, other: &Self) -> Self {
        self.plus_fraction(a, &other.above, &other.below)
    }

    /// This less `value`.
    pub fn minus(self, value: &Rational) -> Self {
        self.plus(&-Rational::one(), value)
    }

    fn plus_fraction(self, factor: &Rational, above: &BigInt, below: &BigInt) -> Self {
        if factor.is_zero() || above.is_zero() {
            return self;
        }
        let (above, below) = (factor.numer() * above, factor.denom() * below);
        if below == self.below {
            return Self { above: self.above + above, below };
        }
        let shared = gcd(self.below.clone(), below.clone());
        let (ours, theirs) = (&self.below / &shared, below / &shared);
        Self { above: self.above * &theirs + above * ours, below: self.below * theirs }
    }

    /// The order of this and 0.
    pub fn sign(&self) -> Ordering {
        self.above.cmp(&BigInt::zero())
    }

    /// In lowest terms.
    pub fn reduced(self) -> Rational {
        let shared = gcd(self.above.clone(), self.below.clone());
        Rational::new_raw(self.above / &shared, self.below / shared)
    }
}
