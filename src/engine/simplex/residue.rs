//! Integers modulo the prime p = 2^61 − 1.

use crate::engine::lu::Scalar;

pub const P: u64 = (1 << 61) - 1;

/// An integer modulo p, below p.
#[derive(Clone, Copy, Default)]
pub struct Residue(u64);

impl Residue {
    /// For a value below 2^122.
    #[inline]
    fn fold(value: u128) -> Self {
        let sum = (value as u64 & P) + (value >> 61) as u64;
        Self(if sum >= P { sum - P } else { sum })
    }

    #[inline]
    pub fn of(value: i128) -> Self {
        // 2^61 ≡ 1, and the multiple of p makes the sum positive.
        Self::fold(((value & i128::from(P)) + (value >> 61) + (i128::from(P) << 8)).unsigned_abs())
    }

    /// The representative between −p/2 and p/2.
    #[inline]
    pub fn digit(self) -> i64 {
        self.0 as i64 - if self.0 > P / 2 { P as i64 } else { 0 }
    }
}

impl Scalar for Residue {
    #[inline]
    fn vanishes(&self) -> bool {
        self.0 == 0
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self::fold(u128::from(self.0) * u128::from(other.0))
    }
    #[inline]
    fn deduct(&mut self, a: &Self, b: &Self) {
        *self = Self::fold(u128::from(self.0) + u128::from(P - a.0) * u128::from(b.0));
    }
    /// A product is below 2^122, so 32 of them and a residue are added up before they are reduced.
    #[inline]
    fn less(self, line: &[(usize, Self)], x: &[Self]) -> Self {
        line.chunks(32).fold(self, |rest, terms| {
            let products = terms.iter().map(|(k, a)| u128::from(P - a.0) * u128::from(x[*k].0));
            let sum = products.sum::<u128>() + u128::from(rest.0);
            Self::fold((sum & u128::from(P)) + (sum >> 61))
        })
    }
    /// By Fermat's little theorem.
    fn inverse(&self) -> Self {
        if self.digit().abs() == 1 {
            return *self;
        }
        (0..61).rev().fold(Self(1), |power, bit| {
            let square = power.times(&power);
            if (P - 2) >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }
}
