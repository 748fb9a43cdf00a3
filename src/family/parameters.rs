//! The ranges of N and ε.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::Rational;
use crate::error::{Result, invalid};
use crate::number::{self, MAX_BITS};

/// The most bits of N.
const MAX_BASE_BITS: u64 = 64;

/// Refuses an N that is out of range.
pub fn allow_base(base: &BigInt) -> Result<()> {
    if *base <= BigInt::one() || base.bits() > MAX_BASE_BITS {
        return Err(invalid!("the base N must be at least 2 and below 2^{MAX_BASE_BITS}"));
    }
    Ok(())
}

/// Refuses an ε that is out of range.
pub fn allow_epsilon(epsilon: &Rational) -> Result<()> {
    if !epsilon.is_positive() || *epsilon >= Rational::one() {
        Err(invalid!("ε must lie strictly between 0 and 1, but is {}", number::short(epsilon)))
    } else if epsilon.denom().bits() > MAX_BITS {
        Err(invalid!("the denominator of ε has more than {MAX_BITS} bits; use a shorter one"))
    } else {
        Ok(())
    }
}
