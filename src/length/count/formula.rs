//! The closed form of a sequence whose recurrence has only whole roots.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use super::notation::{product, sum, terms};
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use crate::Rational;
use crate::engine::linear::{self, Equation};
use crate::length::data::{ClosedLength, Expression};

/// A sum of terms p(n)·r^n, divided by a whole number.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LengthFormula {
    /// Each root r, with the coefficients of its p from the constant up. The largest comes first.
    parts: Vec<(BigInt, Vec<BigInt>)>,
    /// It is positive.
    denominator: BigInt,
    from: usize,
    /// Whether the sequence starts before `from`, and the formula is wrong there.
    is_late: bool,
}

impl LengthFormula {
    /// The closed form of the sequence that starts with `values` at n = `first` and has this least
    /// recurrence, if no root is greater in size than `largest` and all are whole.
    pub(crate) fn solve(
        recurrence: &Recurrence,
        largest: &BigInt,
        values: &[BigInt],
        first: usize,
    ) -> Option<Self> {
        let (polynomial, from) = (Polynomial::whole(&recurrence.coefficients), recurrence.start);
        let sizes = std::iter::successors(Some(largest.clone()), |size| Some(size - 1));
        let candidates = sizes.take_while(Signed::is_positive).flat_map(|it| [it.clone(), -it]);
        let mut roots: Vec<(BigInt, usize)> =
            candidates.map(|root| (root.clone(), polynomial.multiplicity(&root.into()))).collect();
        roots.retain(|(_, times)| *times > 0);
        if roots.iter().map(|(_, times)| times).sum::<usize>() != recurrence.order() {
            return None;
        }
        let equation = |n: usize| {
            let basis = roots.iter().flat_map(|(root, times)| {
                (0..*times).map(move |k| Pow::pow(BigInt::from(n), k) * Pow::pow(root, n))
            });
            let value = Rational::from(values.get(n - first)?.clone());
            Some(Equation::new(basis.map(Rational::from).enumerate(), value))
        };
        let system = (from..from + recurrence.order()).map(equation).collect::<Option<_>>()?;
        let solution = linear::solve(system)?;
        let denominator = solution.iter().fold(BigInt::one(), |all, c| all.lcm(c.denom()));
        let mut whole = solution.iter().map(|c| (c * &denominator).to_integer());
        let parts = roots.into_iter().map(|(r, times)| (r, whole.by_ref().take(times).collect()));
        Some(Self { parts: parts.collect(), denominator, from, is_late: from > first })
    }

    /// The first n for which it holds.
    pub fn from(&self) -> usize {
        self.from
    }

    /// The same, as the checker reads it.
    pub(crate) fn stated(&self) -> ClosedLength {
        let part = |(root, factor): &(BigInt, Vec<BigInt>)| {
            let powers = factor.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
            let monomials = powers.map(|(k, c)| (c.clone(), power_of_n(k))).collect::<Vec<_>>();
            if root.is_one() {
                return monomials;
            }
            let exponential = Expression::Exponential(root.clone());
            let (number, factor) = match &monomials[..] {
                [only] => only.clone(),
                _ => (BigInt::one(), Some(total(monomials))),
            };
            vec![(number, Some(times(factor, exponential)))]
        };
        let numerator = total(self.parts.iter().flat_map(part).collect());
        let (denominator, valid_from) = (self.denominator.clone(), self.from as i64);
        ClosedLength { numerator, denominator, valid_from }
    }

    /// The formula alone, without the n for which it holds.
    fn text(&self) -> String {
        let over = |denominator: &BigInt| {
            let part =
                |(root, factor): &(BigInt, Vec<BigInt>)| write_part(root, factor, denominator);
            self.parts.iter().map(part).collect::<Option<Vec<_>>>().map(|parts| parts.concat())
        };
        // A denominator that can go into the exponents does: 2^(n−1), not 2^n/2.
        if let Some(terms) = over(&self.denominator) {
            return join(terms);
        }
        match over(&BigInt::one()).unwrap_or_default() {
            terms if terms.len() == 1 => format!("{}/{}", join(terms), self.denominator),
            terms => format!("({})/{}", join(terms), self.denominator),
        }
    }
}

/// n^k, unless that is 1.
fn power_of_n(k: usize) -> Option<Expression> {
    (k > 0).then(|| {
        if k == 1 { Expression::TheN } else { Expression::Raise(Expression::TheN.into(), k) }
    })
}

fn times(first: Option<Expression>, second: Expression) -> Expression {
    match first {
        Some(first) => Expression::Multiply(first.into(), second.into()),
        None => second,
    }
}

/// The sum of these multiples, where no factor is 1.
fn total(terms: Vec<(BigInt, Option<Expression>)>) -> Expression {
    let multiple = |number: BigInt, factor| match factor {
        Some(factor) => times((!number.is_one()).then_some(Expression::Number(number)), factor),
        None => Expression::Number(number),
    };
    let sum = terms.into_iter().fold(None, |sum: Option<Expression>, (number, factor)| {
        Some(match sum.map(Box::new) {
            None => multiple(number, factor),
            Some(sum) if number.is_negative() => {
                Expression::Subtract(sum, multiple(-number, factor).into())
            }
            Some(sum) => Expression::Add(sum, multiple(number, factor).into()),
        })
    });
    sum.unwrap_or(Expression::Number(BigInt::zero()))
}

/// The sum of the terms. A number stands right before n, and before anything else with a dot.
fn join(terms: Vec<(BigInt, String)>) -> String {
    let dotted = |(number, factor): (BigInt, String)| {
        let is_bare = factor.is_empty() || factor.starts_with('n') || number.abs().is_one();
        (number, if is_bare { factor } else { format!("·{factor}") })
    };
    sum(terms.into_iter().map(dotted), "")
}

/// The terms of `factor`(n)·`root`^n/`denominator`, if they can be written without a fraction.
fn write_part(
    root: &BigInt,
    factor: &[BigInt],
    denominator: &BigInt,
) -> Option<Vec<(BigInt, String)>> {
    let mut factor: Vec<Rational> =
        factor.iter().map(|c| Rational::new(c.clone(), denominator.clone())).collect();
    let (mut shift, can_shift) = (0i64, *root > BigInt::one());
    let is_whole = |factor: &[Rational]| factor.iter().all(Rational::is_integer);
    while !is_whole(&factor) {
        if !can_shift || shift.unsigned_abs() > denominator.bits() {
            return None;
        }
        factor.iter_mut().for_each(|c| *c *= root);
        shift -= 1;
    }
    let mut factor: Vec<BigInt> = factor.iter().map(Rational::to_integer).collect();
    while can_shift && factor.iter().all(|c| (c % root).is_zero()) {
        factor.iter_mut().for_each(|c| *c /= root);
        shift += 1;
    }
    let base = if root.is_negative() { format!("(−{})", -root) } else { root.to_string() };
    let exponential = match shift {
        _ if root.is_one() => return Some(terms(&factor, "n")),
        0 => format!("{base}^n"),
        1.. => format!("{base}^(n+{shift})"),
        _ => format!("{base}^(n−{})", -shift),
    };
    let sign = factor.last()?.signum();
    Some(vec![match terms(&factor, "n").as_slice() {
        [(number, power)] => (number.clone(), product(power, &exponential)),
        several => {
            let inner = sum(several.iter().map(|(c, power)| (c * &sign, power.clone())), "");
            (sign, format!("({})·{exponential}", inner.replace(' ', "")))
        }
    }])
}

impl Display for LengthFormula {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())?;
        if self.is_late { write!(f, " for n ≥ {}", self.from) } else { Ok(()) }
    }
}
