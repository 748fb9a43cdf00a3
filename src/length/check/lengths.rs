//! Counting the words that have a mark, and closed forms for the count.
//!
//! If a recurrence holds for the counts from every state at one length of word, it holds at all
//! greater lengths. Two sequences with recurrences are equal if enough of their first terms are.

use std::collections::VecDeque;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed};

use super::basics::{Multiples, add_multiple, vanishes};
use super::rejection::require;
use super::{Checker, Rejection};
use crate::length::data::Expression::{self, *};
use crate::length::data::{Automaton, ClosedLength, Counting, Transition};

/// The first `size` terms of `recurrent`, of `spec/coq/Recurrence.v`. There must be at least as
/// many `firsts` as `factors`.
pub fn recurrent(counting: &Counting, size: usize) -> Vec<BigInt> {
    let mut terms = counting.firsts.clone();
    while terms.len() < size {
        terms.push(predicted(&counting.factors, terms.iter()));
    }
    terms.truncate(size);
    terms
}

/// The term that follows those `before`.
fn predicted<'a>(
    factors: &[BigInt],
    before: impl DoubleEndedIterator<Item = &'a BigInt>,
) -> BigInt {
    factors.iter().zip(before.rev()).map(|(factor, term)| factor * term).sum()
}

fn has_firsts(counting: &Counting) -> bool {
    counting.factors.len() <= counting.firsts.len() && !counting.firsts.is_empty()
}

/// n^`degree`·`base`^n.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial {
    degree: usize,
    base: BigInt,
}

fn evaluate(formula: &Expression, n: u64) -> BigInt {
    match formula {
        Number(number) => number.clone(),
        TheN => n.into(),
        Exponential(base) => Pow::pow(base, n),
        Add(f, g) => evaluate(f, n) + evaluate(g, n),
        Subtract(f, g) => evaluate(f, n) - evaluate(g, n),
        Multiply(f, g) => evaluate(f, n) * evaluate(g, n),
        Raise(f, exponent) => Pow::pow(evaluate(f, n), *exponent),
    }
}

fn product(left: &Multiples<Monomial>, right: &Multiples<Monomial>) -> Multiples<Monomial> {
    let mut total = Multiples::new();
    for ((x, of_x), (y, of_y)) in left.iter().cartesian_product(right) {
        let both = Monomial { degree: x.degree + y.degree, base: &x.base * &y.base };
        *total.entry(both).or_default() += of_x * of_y;
    }
    total
}

/// The formula at n + `shift`, as a sum of monomials in n.
fn expand(shift: usize, formula: &Expression) -> Multiples<Monomial> {
    let power_of_n = |degree: usize| Monomial { degree, base: BigInt::one() };
    let number = |number: BigInt| Multiples::from([(power_of_n(0), number)]);
    let combined = |f, sign: i8, g| {
        let mut total = expand(shift, f);
        add_multiple(&sign.into(), &expand(shift, g), &mut total);
        total
    };
    match formula {
        Number(value) => number(value.clone()),
        TheN => [(power_of_n(1), BigInt::one()), (power_of_n(0), shift.into())].into(),
        Exponential(base) => {
            [(Monomial { degree: 0, base: base.clone() }, Pow::pow(base, shift))].into()
        }
        Add(f, g) => combined(f, 1, g),
        Subtract(f, g) => combined(f, -1, g),
        Multiply(f, g) => product(&expand(shift, f), &expand(shift, g)),
        Raise(f, exponent) => {
            let base = expand(shift, f);
            (0..*exponent).fold(number(BigInt::one()), |power, _| product(&base, &power))
        }
    }
}

impl Checker<'_> {
    /// Accepts only if `counting` gives the number of words with n + 1 symbols, from the least n on.
    pub(super) fn counting_ok(
        self,
        words: &Automaton,
        counting: &Counting,
    ) -> Result<(), Rejection> {
        let Counting { firsts, state_factors, state_from, .. } = counting;
        let (check, states) = ("counting_ok", 0..words.arcs.len());
        let is_whole = state_factors.len() <= *state_from && has_firsts(counting);
        require(is_whole, check, || "a recurrence has too few first terms".into())?;

        // 1. A word has one path, so paths may be counted.
        for (state, own) in words.arcs.iter().enumerate() {
            let is_deterministic = own.iter().map(|arc| arc.symbol).all_unique();
            require(is_deterministic, check, || format!("state {state} reads a symbol twice"))?;
        }

        let shortest = self.subject.table.least_n.unsigned_abs() as usize + 1;
        let expected = recurrent(counting, state_from + firsts.len());
        // By state, the number of words of this size from it, and of the last few sizes.
        let mut counts = states.clone().map(|it| BigInt::from(it == words.end)).collect_vec();
        let mut earlier = VecDeque::<Vec<BigInt>>::new();
        for size in 0..shortest + expected.len() {
            // 2. At one size, the counts from all states obey their recurrence.
            for state in states.clone().filter(|_| size == *state_from) {
                let before = earlier.iter().map(|counts| &counts[state]);
                require(counts[state] == predicted(state_factors, before), check, || {
                    format!("the counts from state {state} do not obey their recurrence")
                })?;
            }
            // 3. The first counts of whole words are the lengths.
            if let Some(place) = size.checked_sub(shortest) {
                require(counts[0] == expected[place], check, || format!("n = {}", size - 1))?;
            }
            let longer_count = |own: &Vec<Transition>| {
                self.go_on().map(|()| own.iter().map(|arc| &counts[arc.to]).sum())
            };
            let longer = words.arcs.iter().map(longer_count).try_collect()?;
            earlier.push_back(std::mem::replace(&mut counts, longer));
            if earlier.len() > state_factors.len() {
                earlier.pop_front();
            }
        }
        Ok(())
    }

    /// Accepts only if `form` gives the same lengths as `counting`, where it is valid.
    pub(super) fn closed_form_ok(
        self,
        counting: &Counting,
        ClosedLength { numerator, denominator, valid_from }: &ClosedLength,
    ) -> Result<(), Rejection> {
        let (check, order) = ("closed_form_ok", counting.factors.len());
        let least_n = self.subject.table.least_n;
        let is_whole = least_n <= *valid_from && denominator.is_positive() && has_firsts(counting);
        require(is_whole, check, || "it begins too early, or is no fraction".into())?;

        // 1. The numerator obeys the recurrence.
        let mut less_predicted = expand(order, numerator);
        for (shift, factor) in (0..order).rev().zip(&counting.factors) {
            self.go_on()?;
            add_multiple(&-factor, &expand(shift, numerator), &mut less_predicted);
        }
        require(vanishes(&less_predicted), check, || "it does not obey the recurrence".into())?;

        // 2. Its first values are right.
        let skipped = valid_from.abs_diff(least_n) as usize;
        let lengths = recurrent(counting, skipped + order + counting.firsts.len());
        (valid_from.unsigned_abs()..).zip(&lengths[skipped..]).try_for_each(|(n, length)| {
            require(evaluate(numerator, n) == denominator * length, check, || format!("n = {n}"))
        })
    }
}
