//! A decision procedure for WS1S, the weak monadic second-order logic of one successor.
//!
//! It knows nothing of the paper. An assignment is a word whose letter at position p has a bit
//! for each variable: whether p is in that set, or is that number. Each formula becomes the
//! minimal automaton of its satisfying words (Büchi, Elgot, Trakhtenbrot), with transitions held
//! as decision diagrams as in MONA.
//!
//! Two invariants hold of every automaton. A word and the same word with a zero letter appended
//! are accepted alike. And a number is read from the first 1 of its track, so the automaton is
//! right on every word in which each free number has one.

mod atoms;
mod automaton;
mod diagram;
mod logic;
pub mod mona;
mod tally;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use automaton::Automaton;
use logic::Syntax;
pub use logic::{Logic, Term, Var};
use tally::Tally;

/// Values of variables. A number is the set of itself, and a set that is left out is empty.
pub type Assignment = BTreeMap<Var, BTreeSet<usize>>;

/// Decides formulas, and builds the automaton of a shared subformula once.
#[derive(Default)]
pub struct Decider {
    built: Mutex<FxHashMap<Logic, Arc<OnceLock<Arc<Automaton>>>>>,
}

impl Decider {
    /// A satisfying assignment whose greatest number is as small as can be, if there is one.
    pub fn example(&self, formula: &Logic) -> Option<Assignment> {
        let word = with_numbers(self.automaton(formula), formula.free()).shortest_word()?;
        let positions = |var: &Var| (0..word.len()).filter(|&p| word[p] & var.bit() != 0).collect();
        Some(formula.free().iter().map(|var| (*var, positions(var))).collect())
    }

    /// Counts the solutions of `formula` in which nothing lies above `number`.
    pub fn tally(&self, formula: &Logic, number: Var) -> Tally {
        let others: Vec<Var> =
            formula.free().iter().copied().filter(|&var| var != number).collect();
        Tally::new(&with_numbers(self.automaton(formula), &others), number, &others)
    }

    /// Whether `assignment`, which must give every free number a value, satisfies the formula.
    pub fn holds(&self, formula: &Logic, assignment: &Assignment) -> bool {
        let mut word = vec![0; assignment.values().flatten().max().map_or(0, |last| last + 1)];
        for (var, set) in assignment {
            set.iter().for_each(|&position| word[position] |= var.bit());
        }
        let automaton = self.automaton(formula);
        automaton
            .is_accepting(word.into_iter().fold(0, |state, letter| automaton.next(state, letter)))
    }

    /// For each state of the formula's automaton, the next one on each letter, and whether it
    /// accepts. Bit k of a letter is that of `vars[k]`, which must be few.
    pub fn table(&self, formula: &Logic, vars: &[Var]) -> (Vec<Vec<usize>>, Vec<bool>) {
        let automaton = with_numbers(self.automaton(formula), vars);
        let tracks = |letter: usize| {
            vars.iter().enumerate().filter(|(k, _)| letter >> k & 1 == 1).map(|it| it.1.bit()).sum()
        };
        let row =
            |state| (0..1 << vars.len()).map(|it| automaton.next(state, tracks(it))).collect();
        (0..automaton.states()).map(|state| (row(state), automaton.is_accepting(state))).unzip()
    }

    fn automaton(&self, formula: &Logic) -> Arc<Automaton> {
        let slot = self
            .built
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(formula.clone())
            .or_default()
            .clone();
        slot.get_or_init(|| self.build(formula)).clone()
    }

    fn build(&self, formula: &Logic) -> Arc<Automaton> {
        let combine = |parts: &[Logic], operation: fn(bool, bool) -> bool| {
            let automata = parts.iter().map(|part| self.automaton(part));
            automata
                .reduce(|x, y| Arc::new(x.product(&y, operation)))
                .expect("a connective has parts")
        };
        match formula.syntax() {
            Syntax::Constant(truth) => Arc::new(atoms::constant(*truth)),
            Syntax::Atom(atom) => Arc::new(atoms::automaton(*atom)),
            Syntax::Not(body) => Arc::new(self.automaton(body).complement()),
            Syntax::And(parts) => combine(parts, |x, y| x && y),
            Syntax::Or(parts) => combine(parts, |x, y| x || y),
            Syntax::Iff(parts) => combine(parts, |x, y| x == y),
            Syntax::Exists(vars, body) => {
                let tracks = vars.iter().fold(0, |tracks, var| tracks | var.bit());
                Arc::new(with_numbers(self.automaton(body), vars).project(tracks))
            }
            Syntax::Named(_, body) => self.automaton(body),
        }
    }
}

/// Keeps the words in which each number among `vars` has exactly one position.
fn with_numbers(automaton: Arc<Automaton>, vars: &[Var]) -> Arc<Automaton> {
    let numbers = vars.iter().filter(|var| !var.is_set);
    numbers.fold(automaton, |so_far, &var| {
        Arc::new(so_far.product(&atoms::singleton(var), |x, y| x && y))
    })
}
