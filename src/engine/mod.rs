//! General, exact engines. They take any game, MDP or LP and know nothing of the construction.
//!
//! Each has a plain reference implementation, and the main three have a tuned one beside it.

mod actions;
mod blocks;
mod components;
pub mod cube;
mod fans;
mod field;
pub mod game;
mod improving;
pub mod linear;
mod lu;
mod matching;
mod matrix;
pub mod mdp;
pub mod payoff;
pub mod random;
mod rows;
pub mod simplex;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use crate::Rational;

pub use actions::Actions;
pub use field::Field;
pub use matrix::Matrix;

/// What a pivot rule sees: numbered actions, of which some are chosen and some improve.
pub trait Engine {
    /// The actions of the current strategy, policy or basis.
    fn chosen(&self) -> &FixedBitSet;
    /// The actions that improve on it.
    fn improving(&self) -> &FixedBitSet;
    /// Whether `action` is one of those.
    #[inline]
    fn improves(&self, action: usize) -> bool {
        self.improving().contains(action)
    }
    /// Whether that is worked out when it is asked, so that a rule should ask as little as it can.
    fn works_on_demand(&self) -> bool {
        false
    }
    /// Takes `action`, improving or not, and evaluates the result.
    fn switch(&mut self, action: usize) -> Result<Change, EngineError>;
    /// For each node that has an improving action, its best one, or the first of its best. They
    /// ascend. An LP has no nodes, and fails.
    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        Err(EngineError::without_rounds())
    }
    /// Takes these improving actions of different nodes at once, and evaluates the result. They
    /// must ascend. The change is the worst of those at the nodes.
    fn switch_all(&mut self, _actions: &[usize]) -> Result<Change, EngineError> {
        Err(EngineError::without_rounds())
    }
    /// How much `action` improves, in an engine whose values are numbers.
    fn gain(&self, _action: usize) -> Option<Rational> {
        None
    }
    /// The order of two gains.
    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        self.gain(first).cmp(&self.gain(second))
    }
    /// What the latest switch or round may have changed, or `None` if that could be anything.
    fn touched(&self) -> Option<Touched<'_>> {
        None
    }
}

/// The actions that a switch may have changed.
#[derive(Debug, Clone, Copy)]
pub struct Touched<'a> {
    /// All that have begun or ceased to be chosen or to improve, and perhaps more, with repeats.
    pub actions: &'a [usize],
    /// Whether each improving action whose gain has changed is among them too.
    pub has_all_gains: bool,
}

/// What a switch, or a round of them, did to the values, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// No value fell, and the one at the switch rose.
    Rose,
    /// No value fell, and the one at the switch stayed.
    Level,
    /// Some value fell.
    Fell,
}

impl Change {
    /// Compares the values before and after switches at `nodes`.
    fn between<V: Ord>(before: &[V], after: &[V], nodes: &[usize]) -> Self {
        let fell = before.iter().zip(after).any(|(old, new)| new < old);
        Self::worst(fell, nodes.iter().map(|&node| after[node].cmp(&before[node])))
    }

    /// `at_switches` compares the new value with the old at each node that has switched.
    fn worst(fell: bool, at_switches: impl Iterator<Item = Ordering>) -> Self {
        if fell { Self::Fell } else { at_switches.min().map_or(Self::Level, Self::of) }
    }

    fn of(new_against_old: Ordering) -> Self {
        match new_against_old {
            Ordering::Greater => Self::Rose,
            Ordering::Equal => Self::Level,
            Ordering::Less => Self::Fell,
        }
    }
}

/// Which of an engine's two implementations to use. They give the same results.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Implementation {
    /// The tuned one.
    #[default]
    Fast,
    /// The plain one, written to be read.
    Reference,
}

/// Why an engine cannot go on.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum EngineError {
    /// The problem or the start is not well formed.
    #[error("{0}")]
    Malformed(String),
    /// Values are not defined, because play from this node never ends.
    #[error("the policy never reaches a sink from node {0}")]
    NeverStops(usize),
    /// The columns of the basis are linearly dependent.
    #[error("the basis is singular")]
    Singular,
    /// The basic solution is negative in this variable.
    #[error("the basis is infeasible: variable {0} is negative")]
    Infeasible(usize),
    /// This variable can grow without bound.
    #[error("the problem is unbounded: no row limits variable {0}")]
    Unbounded(usize),
}

impl EngineError {
    fn without_rounds() -> Self {
        Self::Malformed("this problem has no pivot that makes several switches at once".into())
    }
}

impl From<EngineError> for crate::Error {
    fn from(error: EngineError) -> Self {
        Self::Engine(error.to_string())
    }
}

/// The set of those numbers below `len` that pass `test`.
fn select(len: usize, mut test: impl FnMut(usize) -> bool) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(len);
    set.extend((0..len).filter(|&index| test(index)));
    set
}

/// For each node, the nodes with an edge to it.
fn predecessors(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); nodes];
    edges.for_each(|(from, to)| lists[to].push(from));
    lists
}

/// The nodes reached from `roots` along `next`, breadth first, that `seen` does not mark yet.
/// They are marked in turn.
fn search(
    roots: impl IntoIterator<Item = usize>,
    next: &[Vec<usize>],
    seen: &mut [bool],
) -> Vec<usize> {
    search_by(roots, |node| &next[node], seen)
}

/// The same where `next` gives a node's list.
fn search_by<'a>(
    roots: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> &'a [usize],
    seen: &mut [bool],
) -> Vec<usize> {
    let mut is_new = |&node: &usize| !std::mem::replace(&mut seen[node], true);
    let mut found: Vec<usize> = roots.into_iter().filter(&mut is_new).collect();
    let mut done = 0;
    while let Some(&node) = found.get(done) {
        found.extend(next(node).iter().copied().filter(&mut is_new));
        done += 1;
    }
    found
}
