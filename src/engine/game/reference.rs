//! The plain game engine: the full valuation, computed from nothing after every switch.

use std::collections::VecDeque;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::valuation::reward;
use super::{Game, GameEngine, Valuation};
use crate::engine::{Actions, Change, Engine, EngineError, predecessors};

pub struct PlainGame {
    game: Arc<Game>,
    actions: Actions,
    values: Vec<Valuation>,
    successors: Vec<usize>,
    improving: FixedBitSet,
}

impl PlainGame {
    pub fn new(game: Arc<Game>, actions: Actions) -> Self {
        let values = evaluate(&game, &actions);
        let best = |v| game.moves(&actions, v).iter().copied().min_by_key(|&to| &values[to]);
        let successors: Vec<usize> = (0..values.len()).filter_map(best).collect();
        let improving = actions.select(|node, place| {
            values[game.nodes[node].successors[place]] > values[successors[node]]
        });
        Self { game, actions, values, successors, improving }
    }

    /// Takes these actions, and evaluates the result.
    fn take(&mut self, taken: &[usize]) -> Result<Change, EngineError> {
        let mut actions = self.actions.clone();
        let nodes = actions.choose_all(taken)?;
        let before = std::mem::replace(self, Self::new(self.game.clone(), actions));
        Ok(Change::between(&before.values, &self.values, &nodes))
    }
}

/// Ξ_σ: for each node, the least valuation that player 1 can bring about.
///
/// Cycle nodes are tried from the worst for player 0. Whatever reaches a cycle node takes it, as
/// all worse ones are out of its reach. Within such a region, every cycle that avoids the cycle
/// node is better for player 0, so going round it never helps player 1, and the least valuations
/// are shortest paths.
fn evaluate(game: &Game, actions: &Actions) -> Vec<Valuation> {
    let size = game.nodes.len();
    let edges = (0..size).flat_map(|v| game.moves(actions, v).iter().map(move |&to| (v, to)));
    let before = predecessors(size, edges);
    let mut values: Vec<Option<Valuation>> = vec![None; size];
    let mut seen_for = vec![usize::MAX; size];
    let mut queued = vec![false; size];
    for cycle in (0..size).sorted_by_key(|&v| reward(game.relevance(v))) {
        if values[cycle].is_some() || !dominates_a_cycle(game, actions, cycle, &mut seen_for) {
            continue;
        }
        values[cycle] = Some(Valuation::new(game, cycle, &[], 0));
        let mut queue = VecDeque::from([cycle]);
        while let Some(node) = queue.pop_front() {
            queued[node] = false;
            for &from in before[node].iter().filter(|&&from| from != cycle) {
                let offer = values[node].as_ref().map(|value| value.after(game, from));
                if values[from].is_none() || offer < values[from] {
                    values[from] = offer;
                    if !std::mem::replace(&mut queued[from], true) {
                        queue.push_back(from);
                    }
                }
            }
        }
    }
    // Every node has a successor, so it reaches a cycle and has a value.
    values.into_iter().flatten().collect()
}

/// Whether `top` is the most relevant node of some cycle. `seen_for` marks nodes with `top`.
fn dominates_a_cycle(game: &Game, actions: &Actions, top: usize, seen_for: &mut [usize]) -> bool {
    let mut stack = vec![top];
    while let Some(node) = stack.pop() {
        for &to in game.moves(actions, node) {
            if to == top {
                return true;
            }
            if game.relevance(to) < game.relevance(top) && seen_for[to] != top {
                seen_for[to] = top;
                stack.push(to);
            }
        }
    }
    false
}

impl Engine for PlainGame {
    fn chosen(&self) -> &FixedBitSet {
        self.actions.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        self.take(&[action])
    }

    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        Ok(self.actions.best(&self.improving, |action| {
            let (node, place) = self.actions.locate(action);
            &self.values[self.game.nodes[node].successors[place]]
        }))
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        self.actions.check_round(actions, &self.improving)?;
        self.take(actions)
    }
}

impl GameEngine for PlainGame {
    fn game(&self) -> &Game {
        &self.game
    }

    fn successors(&self) -> &[usize] {
        &self.successors
    }

    fn valuation(&self, node: usize) -> Valuation {
        self.values[node].clone()
    }
}
