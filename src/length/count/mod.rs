//! From a pattern to the number of steps: its least recurrence, closed form and growth.
//!
//! The checker confirms the recurrence and the closed form. That the recurrence is the least, and
//! the growth that follows from it, are computed here exactly.

mod formula;
mod growth;
mod notation;
mod period;
mod polynomial;
mod recurrence;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use num_bigint::BigInt;

use super::allowance::{Limit, Meter};
use super::data::{Counting, Pattern};
pub use formula::LengthFormula;
pub use growth::Growth;
pub use recurrence::Recurrence;

/// What is found out about a sequence of lengths.
pub struct LengthLaw {
    pub recurrence: Recurrence,
    pub closed_form: Option<LengthFormula>,
    pub growth: Growth,
}

impl LengthLaw {
    /// The law of a sequence of counts that begins with `values` at n = `first`, and obeys some
    /// recurrence of at most half as many terms. They are counts of the words of an automaton whose
    /// period divides `period`.
    fn of(
        values: &[BigInt],
        first: usize,
        period: usize,
        meter: Meter,
    ) -> Result<Option<Self>, Limit> {
        let Some(recurrence) = Recurrence::fit(values, first) else { return Ok(None) };
        Ok(Growth::of(&recurrence, values, first, period, meter)?.map(|growth| {
            let solve = |largest| LengthFormula::solve(&recurrence, &largest, values, first);
            Self { closed_form: growth.whole_rate().and_then(solve), recurrence, growth }
        }))
    }
}

/// The states that follow `state` in the words that are counted.
fn switching(pattern: &Pattern, state: usize) -> impl Iterator<Item = usize> {
    let arcs = pattern.words.arcs[state].iter();
    arcs.filter(|arc| pattern.alphabet[arc.symbol].is_moving()).map(|arc| arc.to)
}

/// By the number of symbols and by state, how many accepted words have a mark.
struct WordCounts<'a> {
    pattern: &'a Pattern,
    counts: Vec<Vec<BigInt>>,
}

impl WordCounts<'_> {
    fn grow_to(&mut self, size: usize, meter: Meter) -> Result<(), Limit> {
        while let Some(last) = self.counts.last().filter(|_| self.counts.len() < size) {
            meter.spend(last.len()).and(meter.hold(self.counts.len() * last.len() * 64))?;
            let count = |state| switching(self.pattern, state).map(|next| &last[next]).sum();
            self.counts.push((0..last.len()).map(count).collect());
        }
        Ok(())
    }

    /// A recurrence that the counts of all states obey, if there are enough of them to find it.
    /// It is the least one of a mixture of them, unless the weights are very unlucky.
    fn common_recurrence(&self) -> Option<Recurrence> {
        let weight = |state: usize| (state as u64 + 1).wrapping_pow(7) % 1_000_003;
        let mix =
            |counts: &Vec<BigInt>| counts.iter().enumerate().map(|(q, it)| it * weight(q)).sum();
        let found = Recurrence::fit(&self.counts.iter().map(mix).collect_vec(), 0)?;
        let window = self.counts.get(found.start..=found.from())?;
        let obeys = |q: usize| {
            let terms = window.iter().zip(&found.coefficients).map(|(counts, c)| &counts[q] * c);
            terms.sum::<BigInt>() == BigInt::ZERO
        };
        (0..self.pattern.words.arcs.len()).all(obeys).then_some(found)
    }
}

/// The number of steps that `pattern` has for each n from `least_n`.
pub fn count(
    pattern: &Pattern,
    least_n: usize,
    meter: Meter,
) -> Result<Option<(Counting, LengthLaw)>, Limit> {
    let states = pattern.words.arcs.len();
    let at_end = (0..states).map(|q| u8::from(q == pattern.words.end).into()).collect();
    let mut words = WordCounts { pattern, counts: vec![at_end] };
    let common = loop {
        words.grow_to(words.counts.len() * 3 / 2 + 16, meter)?;
        meter.spend(words.counts.len().pow(2))?;
        match words.common_recurrence() {
            Some(common) => break common,
            None if words.counts.len() > 2 * states + 2 => return Ok(None),
            None => {}
        }
    };
    // A word has n + 1 symbols.
    let state_from = common.from();
    words.grow_to(least_n + 2 * state_from + 3, meter)?;
    let values = words.counts[least_n + 1..].iter().map(|counts| counts[0].clone()).collect_vec();
    meter.spend(values.len().pow(2).saturating_add(common.order().saturating_pow(3)))?;
    let edges = (0..states).flat_map(|q| switching(pattern, q).map(move |next| (q, next)));
    Ok(LengthLaw::of(&values, least_n, period::period(edges), meter)?.map(|law| {
        let known = (law.recurrence.from() - least_n).max(1);
        let (factors, state_factors) = (law.recurrence.factors(), common.factors());
        let firsts = values.into_iter().take(known).collect();
        (Counting { factors, firsts, state_factors, state_from }, law)
    }))
}
