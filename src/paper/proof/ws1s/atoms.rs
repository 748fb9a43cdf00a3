//! The automata of atomic formulas.

use std::hash::Hash;

use super::automaton::Automaton;
use super::diagram::{Diagram, Forest, Numbering};
use super::logic::{Atom, Term, Var};

/// The automaton whose states `step` reaches from `start`, on letters over `vars`.
fn explore<S: Copy + Eq + Hash>(
    vars: &[Var],
    start: S,
    step: impl Fn(S, u64) -> S,
    accepts: impl Fn(S) -> bool,
) -> Automaton {
    fn branch(
        forest: &mut Forest,
        vars: &[Var],
        letter: u64,
        leaf: &mut impl FnMut(u64) -> u32,
    ) -> Diagram {
        let Some((var, rest)) = vars.split_first() else { return Diagram::Leaf(leaf(letter)) };
        let branches =
            [letter, letter | var.bit()].map(|letter| branch(forest, rest, letter, leaf));
        forest.test(var.track, branches)
    }
    let (mut states, mut forest, mut next) = (Numbering::default(), Forest::default(), Vec::new());
    states.number(start);
    while let Some(&state) = states.values.get(next.len()) {
        next.push(branch(&mut forest, vars, 0, &mut |letter| states.number(step(state, letter))));
    }
    let accepting: Vec<bool> = states.values.into_iter().map(accepts).collect();
    Automaton::minimal(&forest.values, &next, &accepting)
}

pub fn constant(truth: bool) -> Automaton {
    explore(&[], (), |(), _| (), |()| truth)
}

/// The track of `var` has exactly one 1.
pub fn singleton(var: Var) -> Automaton {
    explore(&[var], 0u8, |ones, letter| (ones + u8::from(letter != 0)).min(2), |ones| ones == 1)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scan {
    /// For each term, the positions left until its value; `None` until its variable is seen.
    Waiting([Option<usize>; 2]),
    Decided(bool),
}

/// An atom is decided at the first position that is the value of one of its terms.
pub fn automaton(atom: Atom) -> Automaton {
    let terms: [Term; 2] = match atom {
        Atom::Member(x, _) => [x, x],
        Atom::Less(x, y) | Atom::Equal(x, y) => [x, y],
    };
    let step = |progress, letter: u64| {
        let Scan::Waiting(left) = progress else { return progress };
        let starts =
            |term: Term| term.var.filter(|var| letter & var.bit() != 0).map(|_| term.offset);
        let left = [0, 1].map(|k| left[k].or(starts(terms[k])));
        match (atom, left.map(|left| left == Some(0))) {
            (_, [false, false]) => Scan::Waiting(left.map(|left| left.map(|k| k - 1))),
            (Atom::Member(_, set), _) => Scan::Decided(letter & set.bit() != 0),
            (Atom::Less(..), [_, second]) => Scan::Decided(!second),
            (Atom::Equal(..), [first, second]) => Scan::Decided(first && second),
        }
    };
    // A term's value may lie past the end of the word, where every letter is zero.
    let padding = terms[0].offset.max(terms[1].offset);
    let accepts = |progress| (0..=padding).fold(progress, |p, _| step(p, 0)) == Scan::Decided(true);
    explore(
        &atom.vars(),
        Scan::Waiting(terms.map(|term| term.var.is_none().then_some(term.offset))),
        step,
        accepts,
    )
}
