//! Logarithms and the annealing's chance in fixed point, so that no machine rounds differently.

use crate::engine::random::Sampler;

/// The binary digits after the point.
const PLACES: u32 = 16;
/// The number 1 in fixed point.
pub const ONE: i64 = 1 << PLACES;

/// The logarithm to the base 2, rounded down. That of 0 is taken to be 0.
pub fn log2(number: u64) -> i64 {
    let Some(whole) = number.checked_ilog2() else { return 0 };
    // It lies in [1, 2), with 31 digits after the point. Squaring doubles its logarithm, and so
    // brings the next digit of that before the point.
    let mut mantissa = number << (63 - whole) >> 32;
    let mut logarithm = i64::from(whole);
    for _ in 0..PLACES {
        mantissa = (mantissa * mantissa) >> 31;
        let digit = mantissa >> 32;
        mantissa >>= digit;
        logarithm = 2 * logarithm + digit.cast_signed();
    }
    logarithm
}

/// How much score a try may lose. It is d or more with the probability 2^(−d/`temperature`).
///
/// That is Metropolis's rule with the coin thrown first, so that a try can be given up early.
pub fn slack(temperature: i64, sampler: &mut Sampler) -> i64 {
    const DRAWS: usize = 1 << 30;
    let draw = sampler.number(1..=DRAWS);
    temperature * (log2(DRAWS as u64) - log2(draw as u64)) / ONE
}

/// A number that is not negative, with three decimals.
pub fn decimal(number: i64) -> String {
    format!("{}.{:03}", number / ONE, number % ONE * 1000 / ONE)
}
