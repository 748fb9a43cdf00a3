//! The number of words whose flag says "improving", and its closed form.

use std::iter::successors;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, Zero};

use super::Checker;
use super::basics::{add_multiple, vanishes};
use crate::length::data::Expression::{self, *};
use crate::length::data::{ClosedLength, Counting, LayerMark, LayerSymbol, WordAutomaton};

/// The first `size` terms of `recurrent`, of `spec/coq/Recurrence.v`. There must be at least as
/// many `firsts` as `factors`.
pub fn recurrent(c: &Counting, size: usize) -> Vec<BigInt> {
    let mut terms = c.firsts.clone();
    while terms.len() < size {
        terms.push(predicted(&c.factors, terms.iter()));
    }
    terms.truncate(size);
    terms
}

/// The term that follows those `before`.
fn predicted<'a>(cs: &[BigInt], before: impl DoubleEndedIterator<Item = &'a BigInt>) -> BigInt {
    cs.iter().zip(before.rev()).map(|(c, term)| c * term).sum()
}

fn is_idle(a: &LayerSymbol) -> bool {
    matches!(a.mark, LayerMark::Pointer(_, false))
}

/// A sum of terms c·n^d·b^n, each as (c, (d, b)).
type Monomials = Vec<(BigInt, (usize, BigInt))>;

fn evaluate(f: &Expression, n: u64) -> BigInt {
    match f {
        Number(c) => c.clone(),
        TheN => n.into(),
        Exponential(base) => Pow::pow(base, n),
        Add(f, g) => evaluate(f, n) + evaluate(g, n),
        Subtract(f, g) => evaluate(f, n) - evaluate(g, n),
        Multiply(f, g) => evaluate(f, n) * evaluate(g, n),
        Raise(f, exponent) => Pow::pow(evaluate(f, n), *exponent),
    }
}

fn product(l: &Monomials, m: &Monomials) -> Monomials {
    let mut total = Vec::new();
    for (c, (d, b)) in l {
        let times = m.iter().map(|(c, (e, base))| (c.clone(), (d + e, b * base))).collect_vec();
        add_multiple::<BigInt, _>(c, &times, &mut total);
    }
    total
}

/// The formula at n + `shift`.
fn expand(shift: usize, f: &Expression) -> Monomials {
    let number = |c: BigInt| (c, (0, BigInt::one()));
    let combined = |f, sign: i8, g| {
        let mut total = expand(shift, f);
        add_multiple::<BigInt, _>(&sign.into(), &expand(shift, g), &mut total);
        total
    };
    match f {
        Number(c) => vec![number(c.clone())],
        TheN => vec![(BigInt::one(), (1, BigInt::one())), number(shift.into())],
        Exponential(base) => vec![(Pow::pow(base, shift), (0, base.clone()))],
        Add(f, g) => combined(f, 1, g),
        Subtract(f, g) => combined(f, -1, g),
        Multiply(f, g) => product(&expand(shift, f), &expand(shift, g)),
        Raise(f, exponent) => {
            let base = expand(shift, f);
            (0..*exponent).fold(vec![number(BigInt::one())], |power, _| product(&base, &power))
        }
    }
}

impl Checker<'_> {
    pub(super) fn counting_ok(self, m: &WordAutomaton, c: &Counting) -> bool {
        let switching = |q: usize| m.arcs[q].iter().filter(|arc| !is_idle(&arc.0));
        let states = 0..m.arcs.len();
        let shortest = self.table.least_n.unsigned_abs() as usize + 1;
        let horizon = c.state_from + c.firsts.len();
        let empty_counts = states.clone().map(|q| BigInt::from(u8::from(q == m.end))).collect_vec();
        let longer_counts = |counts: &Vec<BigInt>| {
            let count = |q| switching(q).filter_map(|arc| counts.get(arc.1)).sum();
            (self.may_go_on)().then(|| states.clone().map(count).collect_vec())
        };
        let table = successors(Some(empty_counts), longer_counts)
            .take(shortest + horizon + 1)
            .collect_vec();
        let obeys = |q: usize| {
            let before = table[..c.state_from].iter().map(|counts| &counts[q]);
            table[c.state_from][q] == predicted(&c.state_factors, before)
        };
        table.len() > shortest + horizon
            && states.clone().all(|q| switching(q).map(|arc| &arc.0).all_unique())
            && m.end < m.arcs.len()
            && c.state_factors.len() <= c.state_from
            && (c.factors.len() <= c.firsts.len() && !c.firsts.is_empty())
            && states.clone().all(obeys)
            && recurrent(c, horizon)
                .iter()
                .zip(&table[shortest..])
                .all(|(x, counts)| *x == counts[0])
    }

    pub(super) fn closed_form_ok(self, c: &Counting, form: &ClosedLength) -> bool {
        let (f, order, least_n) = (&form.numerator, c.factors.len(), self.table.least_n);
        let mut less_predicted = expand(order, f);
        for (back, factor) in (1..).zip(&c.factors) {
            add_multiple::<BigInt, _>(&-factor, &expand(order - back, f), &mut less_predicted);
        }
        let agrees_at_first = || {
            let skipped = form.valid_from.abs_diff(least_n) as usize;
            let lengths = recurrent(c, skipped + order + c.firsts.len());
            let mut pairs = (form.valid_from.unsigned_abs()..).zip(&lengths[skipped..]);
            pairs.all(|(n, length)| (evaluate(f, n) - &form.denominator * length).is_zero())
        };
        (0 <= least_n && least_n <= form.valid_from && form.denominator.is_positive())
            && (order <= c.firsts.len() && !c.firsts.is_empty())
            && vanishes(&less_predicted)
            && agrees_at_first()
    }
}
