//! The ways to write a number. `dashu` does the arithmetic, as `num-rational` takes milliseconds
//! to reduce one long fraction.

use std::str::FromStr;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::{Extended, MAX_BITS, Stored};
use crate::error::{Error, Result, invalid};

/// Why a text is not read as a number.
enum Misspelling {
    Malformed,
    TooLong,
    ByZero,
}

type Parsed<T = RBig> = Result<T, Misspelling>;

impl FromStr for Stored {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Ok(whole.into());
        }
        let text = text.trim();
        let value = match text.len() as u64 > MAX_BITS {
            true => Err(Misspelling::TooLong),
            false if text.is_ascii() => quotient(text),
            false => quotient(&text.replace('−', "-")),
        };
        value.map_err(|cause| {
            let shown: String = text.chars().take(40).collect();
            match cause {
                Misspelling::Malformed => {
                    invalid!("{shown:?} is not a number such as 42, 1/279936, 6^-7, 0.001 or 1e-9")
                }
                Misspelling::TooLong => {
                    invalid!("{shown:?} has more than {MAX_BITS} bits; use a shorter number")
                }
                Misspelling::ByZero => invalid!("{shown:?} divides by zero"),
            }
        })
    }
}

impl Extended {
    /// The infinity that `text` spells, with or without a sign.
    pub fn infinity(text: &str) -> Option<Self> {
        let (is_negative, word) = sign(text.trim());
        let is_infinite = ["inf", "infinity"].iter().any(|it| word.eq_ignore_ascii_case(it));
        is_infinite.then_some(Self::Infinite { is_negative })
    }
}

fn quotient(text: &str) -> Parsed<Stored> {
    let value = Stored::from(match text.split_once('/') {
        None => factor(text)?,
        Some((above, below)) => {
            factor(above)?
                / Some(factor(below)?).filter(|it| !it.is_zero()).ok_or(Misspelling::ByZero)?
        }
    });
    if value.bits().iter().any(|&bits| bits > MAX_BITS) {
        Err(Misspelling::TooLong)
    } else {
        Ok(value)
    }
}

/// Whether `text` begins with a minus, and what follows its sign.
fn sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn factor(text: &str) -> Parsed {
    let (is_negative, text) = sign(text.trim());
    // The hexadecimal form of C states a double exactly.
    let hexadecimal = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let size = match (hexadecimal, text.split_once('^')) {
        (Some(text), _) => scientific(text, 16, ['p', 'P'], 2)?,
        (None, Some((base, exponent))) => power(positional(base, 10)?, exponent)?,
        (None, None) => scientific(text, 10, ['e', 'E'], 10)?,
    };
    Ok(if is_negative { -size } else { size })
}

/// Digits in `radix`, times a power of `base` if one of the `marks` follows them.
fn scientific(text: &str, radix: u8, marks: [char; 2], base: u8) -> Parsed {
    match text.split_once(marks) {
        Some((digits, exponent)) => Ok(positional(digits, radix)? * power(base.into(), exponent)?),
        None => positional(text, radix),
    }
}

/// Digits with at most one point among them.
fn positional(text: &str, radix: u8) -> Parsed {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = Some([whole, fraction].concat())
        .filter(|it| it.bytes().all(|digit| char::from(digit).is_digit(radix.into())));
    let above = digits.and_then(|it| UBig::from_str_radix(&it, radix.into()).ok());
    let below = UBig::from(radix).pow(fraction.len());
    Ok(RBig::from_parts(above.ok_or(Misspelling::Malformed)?.into(), below))
}

fn power(base: RBig, exponent: &str) -> Parsed {
    let (is_negative, exponent) = sign(exponent.trim_matches(['(', ')', '{', '}']));
    let exponent =
        Some(positional(exponent, 10)?).filter(RBig::is_int).ok_or(Misspelling::Malformed)?;
    let bits = base.numerator().bit_len().max(base.denominator().bit_len());
    let most = MAX_BITS as isize / (bits as isize - 1).max(1);
    let exponent = isize::try_from(exponent.numerator()).ok().filter(|&it| it <= most);
    match base.pow(exponent.ok_or(Misspelling::TooLong)?) {
        value if !is_negative => Ok(value),
        value if value.is_zero() => Err(Misspelling::ByZero),
        value => Ok(RBig::ONE / value),
    }
}
