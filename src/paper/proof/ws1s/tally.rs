//! The number of solutions of a formula, for each value of one of its numbers.

use itertools::Itertools;
use num_bigint::BigUint;

use super::Var;
use super::automaton::Automaton;

/// An automaton as two matrices. It counts the words in which the number stands last, which are
/// the solutions with nothing above that number.
pub struct Tally {
    /// For each state, the next state on each letter without the number.
    before: Vec<Vec<usize>>,
    /// For each state, how many letters with the number lead to acceptance.
    last: Vec<usize>,
}

impl Tally {
    /// `others` are the remaining free variables, which must be few.
    pub(super) fn new(automaton: &Automaton, number: Var, others: &[Var]) -> Self {
        let letters = others.iter().powerset().map(|vars| vars.iter().map(|var| var.bit()).sum());
        let letters: Vec<u64> = letters.collect();
        let row = |state: usize| {
            let next = |letter: u64| automaton.next(state, letter);
            let ends = letters.iter().filter(|&it| automaton.is_accepting(next(it | number.bit())));
            (letters.iter().copied().map(next).collect(), ends.count())
        };
        let (before, last) = (0..automaton.states()).map(row).unzip();
        Self { before, last }
    }

    /// The counts obey a linear recurrence of this order.
    pub fn order(&self) -> usize {
        self.last.len()
    }

    /// The count for each value from 0 to `most`.
    pub fn up_to(&self, most: usize) -> Vec<BigUint> {
        let longer = |words: &Vec<BigUint>| {
            Some(self.before.iter().map(|next| next.iter().map(|&to| &words[to]).sum()).collect())
        };
        let shortest = self.last.iter().map(|&count| count.into()).collect();
        std::iter::successors(Some(shortest), longer)
            .take(most + 1)
            .map(|it| it[0].clone())
            .collect()
    }
}
