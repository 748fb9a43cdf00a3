//! How fast a sequence of counts grows.
//!
//! No count is negative, so by Pringsheim's theorem a root of greatest size of the least
//! recurrence is real and positive, and no other root of that size is repeated more often.

use std::fmt::{self, Display, Formatter};
use std::iter::successors;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::notation::{power, product};
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use crate::Rational;

/// A rate that is not whole is given to six decimal places.
const SCALE: u32 = 1_000_000;

/// The order n^k·ρ^n of a sequence: it stays below one multiple of that, and is infinitely often
/// above another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Growth {
    /// ρ in millionths, rounded up. It is 0 for a sequence that ends in zeros.
    millionths: BigInt,
    is_whole: bool,
    /// k.
    degree: usize,
}

impl Growth {
    /// The growth of a sequence of counts with this least recurrence.
    pub(crate) fn of(recurrence: &Recurrence) -> Self {
        let polynomial = Polynomial::whole(&recurrence.coefficients);
        let roots_above = polynomial.roots_above();
        if roots_above(&Rational::zero()) == 0 {
            return Self { millionths: BigInt::zero(), is_whole: true, degree: 0 };
        }
        // ρ is always above low/scale and at most high/scale.
        let mut scale = BigInt::from(SCALE);
        let (mut low, mut high) = (BigInt::zero(), polynomial.root_bound() * &scale);
        let halve = |low: &mut BigInt, high: &mut BigInt, scale: &BigInt| {
            let middle: BigInt = (&*low + &*high) / 2;
            let is_below = roots_above(&Rational::new(middle.clone(), scale.clone())) > 0;
            *(if is_below { low } else { high }) = middle;
        };
        while &high - &low > BigInt::one() {
            halve(&mut low, &mut high, &scale);
        }
        let millionths = high.clone();
        let is_whole = polynomial.at(&Rational::new(high.clone(), scale.clone())).is_zero();
        while roots_above(&Rational::new(low.clone(), scale.clone())) > 1 {
            (low, high, scale) = (low * 2, high * 2, scale * 2);
            halve(&mut low, &mut high, &scale);
        }
        let below = Rational::new(low, scale);
        let repeats = successors(Some(polynomial.repeated_roots()), |p| Some(p.repeated_roots()));
        let degree = repeats.take_while(|p| p.roots_above()(&below) > 0).count();
        Self { millionths, is_whole, degree }
    }

    /// ρ, if it is a whole number.
    pub(crate) fn whole_rate(&self) -> Option<BigInt> {
        self.is_whole.then(|| &self.millionths / SCALE)
    }

    /// Whether ρ is above 1.
    pub fn is_exponential(&self) -> bool {
        self.millionths > SCALE.into()
    }
}

impl Display for Growth {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let factor = power("n", self.degree);
        match self.whole_rate() {
            Some(_) if !self.is_exponential() && self.degree == 0 => f.write_str("bounded"),
            Some(_) if !self.is_exponential() => f.write_str(&factor),
            Some(rate) => f.write_str(&product(&factor, &format!("{rate}^n"))),
            None => {
                let (whole, places) = (&self.millionths - 1u8).div_rem(&SCALE.into());
                let order = product(&factor, "ρ^n");
                write!(
                    f,
                    "{order}, where ρ = {whole}.{places:06}… is the recurrence's greatest root"
                )
            }
        }
    }
}
