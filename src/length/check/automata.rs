//! Two ways to check all words of an automaton at once: by showing that another automaton accepts
//! them, and by a monitor that reads them from layer n down.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::rejection::require;
use super::{Checker, Rejection};
use crate::length::data::{Automaton, Transition};

/// A monitor may meet so many pairs of states.
const MAX_PAIRS: usize = 1 << 22;

/// An arc, with both its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Passage {
    /// The state at the lower cut of its layer.
    pub from: usize,
    pub symbol: usize,
    /// The state at the upper cut.
    pub to: usize,
}

/// The automaton with only the arcs whose symbols pass the test.
pub fn restricted(words: &Automaton, test: impl Fn(usize) -> bool) -> Automaton {
    let kept = |own: &Vec<Transition>| own.iter().copied().filter(|arc| test(arc.symbol)).collect();
    Automaton { arcs: words.arcs.iter().map(kept).collect(), end: words.end }
}

/// Every arc.
pub fn passages(words: &Automaton) -> impl Iterator<Item = Passage> + Clone {
    words.all_arcs().map(|(from, arc)| Passage { from, symbol: arc.symbol, to: arc.to })
}

/// For each state the arcs into it. No arc may lead to a state that is not there.
pub(super) fn arcs_into(words: &Automaton) -> Vec<Vec<Passage>> {
    let mut into = vec![Vec::new(); words.arcs.len()];
    passages(words).for_each(|arc| into[arc.to].push(arc));
    into
}

/// An automaton that is given by its moves, and need not be deterministic.
pub(super) struct Acceptor<'a, State> {
    pub initial: Vec<State>,
    /// Adds to a list the states to which a symbol leads from a state.
    pub moves: &'a dyn Fn(usize, State, &mut Vec<State>),
    pub accepting: &'a dyn Fn(State) -> bool,
}

/// Accepts only if `acceptor` accepts every word of `words`.
///
/// The search meets pairs of a state of `words` and the set of states in which the acceptor can be,
/// and skips a pair if it has met a smaller set. It goes in Coq's order, and has the same fuel.
pub(super) fn included<State: Ord + Copy>(
    check: &'static str,
    words: &Automaton,
    Acceptor { mut initial, moves, accepting }: Acceptor<State>,
    go_on: &dyn Fn() -> Result<(), Rejection>,
) -> Result<(), Rejection> {
    // Sets of states are sorted, so one pass finds a subset.
    let is_subset = |small: &[State], large: &[State]| {
        let mut rest = large.iter();
        small.iter().all(|state| rest.any(|other| state == other))
    };
    initial.sort_unstable();
    let mut todo = vec![(0, initial)];
    let mut met: Vec<Vec<Vec<State>>> = vec![Vec::new(); words.arcs.len()];
    for _ in 0..(words.arcs.len() + 1000).saturating_mul(1000) {
        let Some((state, set)) = todo.pop() else { break };
        go_on()?;
        if met[state].iter().any(|old| is_subset(old, &set)) {
            continue;
        }
        let is_lost = state == words.end && !set.iter().any(|&it| accepting(it));
        require(!is_lost, check, || format!("a word that ends in state {state}"))?;
        for arc in words.arcs_from(state).iter().rev() {
            let mut moved = Vec::new();
            set.iter().for_each(|&it| moves(arc.symbol, it, &mut moved));
            moved.sort_unstable();
            moved.dedup();
            todo.push((arc.to, moved));
        }
        met[state].push(set);
    }
    require(todo.is_empty(), check, || "too many sets of states".into())
}

impl Checker<'_> {
    /// Has a monitor read all words from layer n down, beginning in its state `initial`.
    ///
    /// It `read`s each arc, and gives the states in which it may go on, or `None` if it objects. At
    /// the end of a word it must be in a `good` state. The arcs must lead to states that are there.
    pub(super) fn monitors<State: Clone + Eq + Hash>(
        self,
        check: &'static str,
        words: &Automaton,
        mut read: impl FnMut(Passage, &State) -> Option<Vec<State>>,
        good: impl Fn(&State) -> bool,
        initial: State,
    ) -> Result<(), Rejection> {
        let into = arcs_into(words);
        let mut todo = vec![(words.end, initial)];
        let mut met: FxHashSet<_> = todo.iter().cloned().collect();
        while let Some((cut, state)) = todo.pop() {
            require(met.len() <= MAX_PAIRS, check, || "too many states of the monitor".into())?;
            require(cut != 0 || good(&state), check, || "a word that is read to layer 0".into())?;
            for &arc in &into[cut] {
                self.go_on()?;
                let next =
                    read(arc, &state).ok_or_else(|| Rejection::new(check, arc.to_string()))?;
                let pairs = next.into_iter().map(|state| (arc.from, state));
                todo.extend(pairs.filter(|pair| met.insert(pair.clone())));
            }
        }
        Ok(())
    }
}

impl std::fmt::Display for Passage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "symbol {} from state {} to state {}", self.symbol, self.from, self.to)
    }
}
