//! Integers in base p = 2^61 − 1, with digits between −p/2 and p/2.
//!
//! The digits below some level add up to less than half a unit of that level. So the leading digit
//! gives a number's sign, and a few give its size, without the cost of a change of base.

use std::cmp::Ordering;

use dashu_int::ops::DivRem;
use dashu_int::{IBig, UBig};

use super::residue::{P, Residue};

/// The digits of `value` between −p/2 and p/2, lowest first.
pub fn digits(value: &IBig) -> Vec<i64> {
    let (mut rest, mut digits) = (value.clone(), Vec::new());
    while !rest.is_zero() {
        let (quotient, remainder) = rest.div_rem(P as i64);
        let digit = Residue::of(remainder.into()).digit();
        rest = quotient + (remainder - digit) / P as i64;
        digits.push(digit);
    }
    digits
}

/// The number with these digits, lowest first.
pub fn from_digits(mut digits: Vec<i64>) -> IBig {
    // The leading digit outweighs the others, so it has the number's sign.
    let Some(top) = digits.iter().rposition(|&digit| digit != 0) else { return IBig::ZERO };
    let (sign, mut borrow) = (digits[top].signum(), 0);
    digits.truncate(top + 1);
    for digit in &mut digits {
        let value = *digit * sign - borrow;
        borrow = i64::from(value < 0);
        *digit = value + borrow * P as i64;
    }
    // Horner's rule, on two digits a pass: the two chains of carries overlap in the processor.
    let mut words: Vec<u64> = Vec::with_capacity(top + 3);
    for pair in digits.chunks(2).rev() {
        let mut carries = [pair.get(1).map_or(0, |&it| it as u64), pair[0] as u64];
        words.extend([0, 0]);
        for word in &mut words {
            for carry in &mut carries {
                let sum = u128::from(*word) * u128::from(P) + u128::from(*carry);
                (*word, *carry) = (sum as u64, (sum >> 64) as u64);
            }
        }
    }
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let size = IBig::from(UBig::from_le_bytes(&bytes));
    if sign < 0 { -size } else { size }
}

/// A vector of integers, level by level from the lowest digits.
#[derive(Default)]
pub struct Lifted(pub Vec<Vec<i64>>);

impl Lifted {
    /// The order of entry `i` and 0.
    pub fn sign(&self, i: usize) -> Ordering {
        self.0.iter().rev().map(|level| level[i]).find(|&it| it != 0).unwrap_or(0).cmp(&0)
    }

    /// Entry `i` over p^`level`, rounded. For level 0 that is the entry.
    pub fn head(&self, i: usize, level: usize) -> IBig {
        from_digits(self.0.iter().skip(level).map(|digits| digits[i]).collect())
    }
}
