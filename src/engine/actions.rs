//! The numbering of a controller's edges, and the strategy that picks among them.

use std::cmp::Reverse;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::EngineError;

/// An action that is chosen in place of another.
#[derive(Debug, Clone, Copy)]
pub struct Switch {
    pub dropped: usize,
    pub taken: usize,
}

/// A controller's edges, numbered by node and then by their place among the node's edges,
/// with one chosen at each of the controller's nodes.
#[derive(Debug, Clone)]
pub struct Actions {
    /// Node v has the actions `first[v]..first[v + 1]`.
    first: Vec<usize>,
    node: Vec<usize>,
    choice: Vec<usize>,
    chosen: FixedBitSet,
}

impl Actions {
    /// `degrees` gives each node's number of actions: 0 where the controller does not choose.
    pub fn new(degrees: impl Iterator<Item = usize>, start: &[usize]) -> Result<Self, EngineError> {
        let (mut first, mut node) = (vec![0], Vec::new());
        for (v, degree) in degrees.enumerate() {
            node.extend(std::iter::repeat_n(v, degree));
            first.push(node.len());
        }
        let chosen = FixedBitSet::with_capacity(node.len());
        let mut actions = Self { choice: vec![0; first.len() - 1], first, node, chosen };
        for &action in start {
            actions.choose(action)?;
        }
        let deciding = actions.first.windows(2).filter(|pair| pair[0] < pair[1]).count();
        if start.len() != deciding || actions.chosen.count_ones(..) != deciding {
            let cause = "the start must choose exactly one edge at each of the controller's nodes";
            return Err(EngineError::Malformed(cause.into()));
        }
        Ok(actions)
    }

    /// The first action of each node that has any.
    pub fn first_of(degrees: impl Iterator<Item = usize>) -> Vec<usize> {
        let deciding = degrees.filter(|&degree| degree > 0);
        deciding.scan(0, |next, degree| Some(std::mem::replace(next, *next + degree))).collect()
    }

    /// Every way to choose one action at each node that has any.
    pub fn all_of(degrees: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let degrees = degrees.filter(|&degree| degree > 0).collect_vec();
        let firsts = Self::first_of(degrees.iter().copied()).into_iter();
        firsts
            .zip(degrees)
            .map(|(first, degree)| first..first + degree)
            .multi_cartesian_product()
            .collect()
    }

    /// The actions of `node`.
    #[inline]
    pub fn of(&self, node: usize) -> Range<usize> {
        self.first[node]..self.first[node + 1]
    }

    /// The node of `action`, and the action's place among that node's edges.
    #[inline]
    pub fn locate(&self, action: usize) -> (usize, usize) {
        let node = self.node[action];
        (node, action - self.first[node])
    }

    /// The place of the chosen edge among the edges of `node`; 0 if it has no actions.
    #[inline]
    pub fn choice(&self, node: usize) -> usize {
        self.choice[node]
    }

    /// The chosen actions.
    #[inline]
    pub fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    /// The actions that pass `test`, which gets the node and the edge's place.
    pub fn select(&self, mut test: impl FnMut(usize, usize) -> bool) -> FixedBitSet {
        super::select(self.node.len(), |action| {
            let (node, place) = self.locate(action);
            test(node, place)
        })
    }

    /// For each node that has one of `candidates`, the first of those with the greatest `worth`.
    pub fn best<W: Ord>(&self, candidates: &FixedBitSet, worth: impl Fn(usize) -> W) -> Vec<usize> {
        let by_node = candidates.ones().collect_vec();
        let best = |own: &[usize]| match own {
            [only] => Some(*only),
            _ => own.iter().copied().min_by_key(|&action| Reverse(worth(action))),
        };
        by_node.chunk_by(|&a, &b| self.node[a] == self.node[b]).filter_map(best).collect()
    }

    /// Checks that the actions of `round` are among `improving`, and that their nodes ascend.
    pub fn check_round(&self, round: &[usize], improving: &FixedBitSet) -> Result<(), EngineError> {
        let is_round = round.iter().all(|&action| improving.contains(action))
            && round.is_sorted_by(|&a, &b| self.node[a] < self.node[b]);
        let cause = "a round must have improving actions of different nodes, in ascending order";
        is_round.then_some(()).ok_or_else(|| EngineError::Malformed(cause.into()))
    }

    /// The switch that would choose `action`.
    #[inline]
    pub fn switch_to(&self, action: usize) -> Result<Switch, EngineError> {
        Ok(Switch { dropped: self.rival(action)?, taken: action })
    }

    /// The switches that would choose the actions of `round`, once that is checked.
    pub fn round(
        &self,
        round: &[usize],
        improving: &FixedBitSet,
    ) -> Result<Vec<Switch>, EngineError> {
        self.check_round(round, improving)?;
        round.iter().map(|&action| self.switch_to(action)).collect()
    }

    /// Chooses each of `actions`, and returns their nodes.
    pub fn choose_all(&mut self, actions: &[usize]) -> Result<Vec<usize>, EngineError> {
        actions.iter().map(|&action| self.choose(action)).collect()
    }

    /// The action that is chosen at the node of `action`.
    #[inline]
    pub fn rival(&self, action: usize) -> Result<usize, EngineError> {
        match self.node.get(action) {
            Some(&node) => Ok(self.first[node] + self.choice[node]),
            None => Err(EngineError::Malformed(format!("there is no action {action}"))),
        }
    }

    /// Chooses `action` in place of its node's other edges, and returns the node.
    #[inline]
    pub fn choose(&mut self, action: usize) -> Result<usize, EngineError> {
        self.chosen.remove(self.rival(action)?);
        self.chosen.insert(action);
        let (node, place) = self.locate(action);
        self.choice[node] = place;
        Ok(node)
    }
}
