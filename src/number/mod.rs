//! Exact numbers, read and written.

mod parse;
mod stored;

use std::fmt::{self, Display};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Pow, Signed};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{Result, invalid};
pub use stored::{Extended, Stored};

/// An exact rational number.
pub type Rational = num_rational::BigRational;

/// The most bits of a numerator or denominator that is read.
pub const MAX_BITS: u64 = 16_384;

/// Reads `1/279936`, `6^-7`, `1/6^7`, `0.001` or `1e-9`, exactly.
pub fn rational(text: &str) -> Result<Rational> {
    Ok(text.parse::<Stored>()?.rational())
}

/// Reads a whole number such as `42`, `10^21` or `1e21`.
pub fn integer(text: &str) -> Result<BigUint> {
    let value = rational(text)?;
    let whole = value.is_integer().then(|| value.to_integer().to_biguint()).flatten();
    whole.ok_or_else(|| invalid!("{} is not a whole number of at least 0", short(&value)))
}

/// `value` exactly if that is short, and otherwise rounded to ten digits after `≈`.
pub fn short(value: &Rational) -> String {
    rounded(value, 100, 10)
}

/// `value` exactly, and rounded to ten digits too if it is a long fraction.
pub fn exact(value: &Rational) -> String {
    match rounded(value, 24, 10) {
        digits if value.is_integer() || !digits.starts_with('≈') => value.to_string(),
        digits => format!("{value} ({digits})"),
    }
}

/// `value` exactly if it has at most this many `bits`, and else rounded to `count` digits after `≈`.
pub fn rounded(value: &Rational, bits: u64, count: usize) -> String {
    let (above, below) = (value.numer().magnitude(), value.denom().magnitude());
    if above.bits() + below.bits() <= bits {
        return value.to_string();
    }
    // A decimal digit is more than three bits, so this shift leaves enough digits.
    let shift = (below.bits().saturating_sub(above.bits()) / 3) as usize + count + 1;
    let scaled = above * BigUint::from(10u8).pow(shift) / below;
    // Half a unit of the last digit that is kept. A carry can add a digit, as in 9.99… to 10.0.
    let half = BigUint::from(10u8).pow(scaled.to_string().len() - count) / 2u8;
    let digits = (scaled + half).to_string();
    let sign = if value.is_negative() { "-" } else { "" };
    let exponent = digits.len() as i64 - 1 - shift as i64;
    format!("≈{sign}{}.{}e{exponent}", &digits[..1], &digits[1..count])
}

/// `value` with a comma after each three digits.
pub fn grouped(value: impl Display) -> String {
    let digits = value.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// A value that is exact in JSON and may be shortened in print.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shown {
    pub exact: String,
    pub short: String,
}

impl Shown {
    pub fn number(value: &Rational) -> Self {
        Self { exact: value.to_string(), short: short(value) }
    }

    /// One number, or several in brackets.
    pub fn tuple(values: &[Rational]) -> Self {
        let write = |form: fn(&Rational) -> String| match values.len().is_one() {
            true => form(&values[0]),
            false => format!("({})", values.iter().map(form).format(", ")),
        };
        Self { exact: write(Rational::to_string), short: write(short) }
    }
}

impl Serialize for Shown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.exact)
    }
}

/// An integer that JSON holds as a string, because it can pass 2^53.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Count(pub u64);

impl Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Count).map_err(serde::de::Error::custom)
    }
}

/// Serialises a value as the string that it prints as.
pub fn as_text<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

/// Serialises a value as the string that it prints as, or as null.
pub fn as_optional_text<S: Serializer>(
    value: &Option<impl Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

#[test]
fn a_long_number_is_rounded_to_the_nearest() {
    let shown = |text: &str| rounded(&rational(text).unwrap(), 0, 4);
    assert_eq!(["2/3", "-2/3", "1/3"].map(shown), ["≈6.667e-1", "≈-6.667e-1", "≈3.333e-1"]);
    assert_eq!(["9.9995", "9.99949", "99996e20"].map(shown), ["≈1.000e1", "≈9.999e0", "≈1.000e25"]);
    assert_eq!(["1/1023", "7e-300"].map(shown), ["≈9.775e-4", "≈7.000e-300"]);
}
