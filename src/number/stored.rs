//! Numbers as a large file holds them.

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU64;
use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::{BigInt, BigUint};

use super::Rational;

/// An exact number in 16 bytes, which is cheap to copy. It is converted to be computed with.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stored(Digits);

/// A fraction in lowest terms, which is `Long` only if it must be.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Digits {
    Short(i64, NonZeroU64),
    Long(Arc<RBig>),
}

impl Stored {
    /// As the public number type.
    pub fn rational(&self) -> Rational {
        match &self.0 {
            Digits::Short(above, below) => Rational::new_raw((*above).into(), below.get().into()),
            Digits::Long(value) => Rational::new_raw(
                BigInt::from_signed_bytes_le(&value.numerator().to_le_bytes()),
                BigUint::from_bytes_le(&value.denominator().to_le_bytes()).into(),
            ),
        }
    }

    /// As the number type that is fast on long numbers.
    pub fn rbig(&self) -> RBig {
        match &self.0 {
            Digits::Short(above, NonZeroU64::MIN) => (*above).into(),
            Digits::Short(above, below) => RBig::from_parts((*above).into(), below.get().into()),
            Digits::Long(value) => RBig::clone(value),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Digits::Short(0, _))
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Digits::Short(above, _) => *above < 0,
            Digits::Long(value) => *value.numerator() < IBig::ZERO,
        }
    }

    /// The lengths of the numerator and the denominator.
    pub fn bits(&self) -> [u64; 2] {
        match &self.0 {
            Digits::Short(above, below) => [above.unsigned_abs(), below.get()]
                .map(|part| (u64::BITS - part.leading_zeros()).into()),
            Digits::Long(value) => {
                [value.numerator().bit_len() as u64, value.denominator().bit_len() as u64]
            }
        }
    }
}

impl Default for Stored {
    fn default() -> Self {
        0.into()
    }
}

impl From<i64> for Stored {
    fn from(whole: i64) -> Self {
        Self(Digits::Short(whole, NonZeroU64::MIN))
    }
}

impl From<RBig> for Stored {
    fn from(value: RBig) -> Self {
        let below = u64::try_from(value.denominator()).ok().and_then(NonZeroU64::new);
        Self(match i64::try_from(value.numerator()).ok().zip(below) {
            Some((above, below)) => Digits::Short(above, below),
            None => Digits::Long(Arc::new(value)),
        })
    }
}

impl From<&Rational> for Stored {
    fn from(value: &Rational) -> Self {
        let above = IBig::from_le_bytes(&value.numer().to_signed_bytes_le());
        RBig::from_parts(above, UBig::from_le_bytes(&value.denom().to_bytes_le().1)).into()
    }
}

impl Ord for Stored {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rbig().cmp(&other.rbig())
    }
}

impl PartialOrd for Stored {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Stored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rbig().fmt(f)
    }
}

/// A number or an infinity.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Extended {
    Finite(Stored),
    Infinite { is_negative: bool },
}

impl Extended {
    pub fn finite(&self) -> Option<&Stored> {
        match self {
            Self::Finite(value) => Some(value),
            Self::Infinite { .. } => None,
        }
    }
}

impl From<&Rational> for Extended {
    fn from(value: &Rational) -> Self {
        Self::Finite(value.into())
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(value) => value.fmt(f),
            Self::Infinite { is_negative } => {
                f.write_str(if *is_negative { "-inf" } else { "inf" })
            }
        }
    }
}
