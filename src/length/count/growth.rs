//! How fast a sequence of counts grows.
//!
//! No count is negative, so by Pringsheim's theorem a root ρ of greatest size of the least
//! recurrence is real and positive, and no other root of that size is repeated more often.
//!
//! But other roots of that size can cancel it for some n, as in 2^n + (−2)^n. So the sequence is
//! split by the residue of n, modulo the period of the automaton whose words it counts. By Perron
//! and Frobenius each part then has a single greatest root, and stays between two multiples of
//! its own order. The growth is stated for the parts that reach the order of the whole.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::notation::{power, product};
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use crate::Rational;
use crate::length::allowance::{Limit, Meter};

/// A rate that is not whole is given to six decimal places.
const SCALE: u32 = 1_000_000;

/// The order n^k·ρ^n of a sequence.
///
/// The sequence stays below one multiple of that. Unless it is bounded, it also stays above another
/// for every large n whose remainder by [`Growth::period`] is among [`Growth::residues`]. For the
/// other n it is of a lower order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Growth {
    /// ρ in millionths, rounded up. It is 0 for a sequence that ends in zeros.
    millionths: BigInt,
    is_whole: bool,
    /// k.
    degree: usize,
    period: usize,
    residues: Vec<usize>,
}

impl Growth {
    /// The growth of a sequence of counts that begins with `values` at n = `first` and has this least
    /// recurrence. It counts the words of an automaton whose period divides `period`.
    pub(crate) fn of(
        recurrence: &Recurrence,
        values: &[BigInt],
        first: usize,
        period: usize,
        meter: Meter,
    ) -> Result<Option<Self>, Limit> {
        let growth = Self::upper_bound(recurrence);
        if period == 1 || growth.is_bounded() {
            return Ok(Some(growth));
        }
        let Some(is_fastest) = fastest_residues(recurrence, values, first, period, meter)? else {
            return Ok(None);
        };
        let repeats_after =
            |&step: &usize| (0..period).all(|r| is_fastest[r] == is_fastest[(r + step) % period]);
        let period = (1..period).find(repeats_after).unwrap_or(period);
        Ok(Some(Self {
            period,
            residues: (0..period).filter(|&r| is_fastest[r]).collect(),
            ..growth
        }))
    }

    /// The order that the greatest root gives, as if it held for every n.
    fn upper_bound(recurrence: &Recurrence) -> Self {
        let polynomial = Polynomial::whole(&recurrence.coefficients);
        let roots_above = polynomial.roots_above();
        let (period, residues) = (1, vec![0]);
        if roots_above(&Rational::zero()) == 0 {
            return Self {
                millionths: BigInt::zero(),
                is_whole: true,
                degree: 0,
                period,
                residues,
            };
        }
        // ρ is always above low and at most high, in millionths.
        let point = |millionths: &BigInt| Rational::new(millionths.clone(), SCALE.into());
        let (mut low, mut high) = (BigInt::zero(), polynomial.root_bound() * SCALE);
        while &high - &low > BigInt::one() {
            let middle: BigInt = (&low + &high) / 2;
            let end = if roots_above(&point(&middle)) > 0 { &mut low } else { &mut high };
            *end = middle;
        }
        let is_whole = polynomial.at(&point(&high)).is_zero();
        let degree = polynomial.most_repeats_above(&polynomial.below_greatest_root()) - 1;
        Self { millionths: high, is_whole, degree, period, residues }
    }

    /// ρ, if it is a whole number.
    pub(crate) fn whole_rate(&self) -> Option<BigInt> {
        self.is_whole.then(|| &self.millionths / SCALE)
    }

    /// Whether ρ is above 1. The sequence may be that large only for the [`Growth::residues`].
    pub fn is_exponential(&self) -> bool {
        self.millionths > SCALE.into()
    }

    fn is_bounded(&self) -> bool {
        !self.is_exponential() && self.degree == 0
    }

    /// The modulus of the [`Growth::residues`]. It is 1 if the order holds for every large n.
    pub fn period(&self) -> usize {
        self.period
    }

    /// The remainders of n, by [`Growth::period`], for which the sequence reaches its order.
    pub fn residues(&self) -> &[usize] {
        &self.residues
    }
}

/// For each remainder of n by `period`, whether the sequence has its full order there.
fn fastest_residues(
    recurrence: &Recurrence,
    values: &[BigInt],
    first: usize,
    period: usize,
    meter: Meter,
) -> Result<Option<Vec<bool>>, Limit> {
    // Every part obeys a recurrence of the same order as the whole, and twice as many terms fix it.
    let order = recurrence.order();
    let skipped = recurrence.start.next_multiple_of(period) - first;
    let size = period.saturating_mul(2 * order).saturating_add(skipped);
    meter.spend(size.saturating_mul(order.saturating_pow(2)))?;
    meter.hold(size.saturating_mul(size) / 4)?;
    let terms = recurrence.continued(values, size);
    let rounds = terms[skipped..size].chunks(period);
    let polynomial =
        |part: Vec<BigInt>| Some(Polynomial::whole(&Recurrence::fit(&part, 0)?.coefficients));

    // Nothing cancels in the sum of the parts, so it has the order of the fastest.
    let Some(whole) = polynomial(rounds.clone().map(|round| round.iter().sum()).collect()) else {
        return Ok(None);
    };
    let is_fastest = |residue: usize| {
        let part = polynomial(rounds.clone().map(|round| round[residue].clone()).collect())?;
        // The roots are not rational, so they are compared by a point that only the greatest passes.
        let point = whole.times(&part).below_greatest_root();
        Some(part.most_repeats_above(&point) == whole.most_repeats_above(&point))
    };
    Ok((0..period).map(is_fastest).collect())
}

impl Display for Growth {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let factor = power("n", self.degree);
        match self.whole_rate() {
            Some(_) if self.is_bounded() => f.write_str("bounded"),
            Some(_) if !self.is_exponential() => f.write_str(&factor),
            Some(rate) => f.write_str(&product(&factor, &format!("{rate}^n"))),
            None => f.write_str(&product(&factor, "ρ^n")),
        }?;
        match (self.period, &self.residues[..]) {
            (1, _) => Ok(()),
            (2, [0]) => f.write_str(" for even n only"),
            (2, _) => f.write_str(" for odd n only"),
            (period, residues) => {
                write!(f, " for n ≡ {} (mod {period}) only", residues.iter().format(", "))
            }
        }?;
        if !self.is_whole {
            let (whole, places) = (&self.millionths - 1u8).div_rem(&SCALE.into());
            write!(f, ", where ρ = {whole}.{places:06}… is the recurrence's greatest root")?;
        }
        Ok(())
    }
}
