//! An N and an ε that every proof of a family's length covers, whatever its certificate.

use num_bigint::BigInt;

use crate::spec::notation::family::{Family, Row};

impl Family {
    /// No certificate asks for an N above this multiple of n.
    pub(crate) const COVERED_BASE_PER_N: u16 = 256;
    /// Nor for an ε below the reciprocal of the greatest reward, divided by this power of N.
    pub(crate) const COVERED_DEPTH: u8 = 3;

    /// The K such that the highest priority grows like Kn.
    pub(crate) fn steepness(&self) -> i64 {
        let slopes = self
            .rows
            .iter()
            .map(|row| i64::from(row.priority.per_i.max(0)) + i64::from(row.priority.per_n));
        slopes.max().unwrap_or(0)
    }

    /// The least c such that no priority is above Kn + c. One that all layers share counts as one
    /// higher, because a play can meet it n times. Kn + c is never below `floor`.
    pub(crate) fn ceiling(&self, floor: u32) -> i64 {
        let lowest = self.steepness() * self.least_n as i64;
        let of_row = |row: &Row| {
            let top = if row.priority.per_i < 0 { row.span().first } else { row.span().last };
            let last = top.value(0, self.least_n).max(0).unsigned_abs();
            let is_shared = row.layers.is_some() && row.priority.per_i == 0;
            row.priority.at(last, self.least_n) + i64::from(is_shared)
        };
        self.rows.iter().map(of_row).fold(floor.into(), i64::max) - lowest
    }

    /// The N for n layers.
    pub(crate) fn covered_base(&self, n: usize) -> BigInt {
        BigInt::from(Self::COVERED_BASE_PER_N) * n
    }

    /// The e of ε = N^−e, for n layers.
    pub(crate) fn covered_exponent(&self, n: usize) -> u64 {
        let from = self.rewards_from.unwrap_or(0);
        let top = self.steepness() * n as i64 + self.ceiling(from) - i64::from(from);
        top.max(0).unsigned_abs() + u64::from(Self::COVERED_DEPTH)
    }
}
