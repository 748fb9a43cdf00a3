//! Sums and powers as text.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The sum of these multiples, such as `3x − 2`. `times` stands between a number and its factor,
/// and an empty factor is 1.
pub fn sum(terms: impl IntoIterator<Item = (BigInt, String)>, times: &str) -> String {
    let mut text = String::new();
    for (number, factor) in terms.into_iter().filter(|(number, _)| !number.is_zero()) {
        text += match (text.is_empty(), number.is_negative()) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        text += &match number.abs() {
            size if factor.is_empty() => size.to_string(),
            size if size.is_one() => factor,
            size => format!("{size}{times}{factor}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `base` to this power, as a factor for [`sum`].
pub fn power(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.into(),
        _ => format!("{base}^{exponent}"),
    }
}

/// The terms of a polynomial in `variable`, from the highest down.
pub fn terms(coefficients: &[BigInt], variable: &str) -> Vec<(BigInt, String)> {
    let all = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
    all.map(|(k, c)| (c.clone(), power(variable, k))).collect()
}

/// The factors that are not empty, multiplied.
pub fn product(first: &str, second: &str) -> String {
    let dot = if first.is_empty() || second.is_empty() { "" } else { "·" };
    format!("{first}{dot}{second}")
}
