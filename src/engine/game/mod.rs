//! Parity games and discrete strategy improvement (Sections 2.1 and 2.2).

mod arena;
mod compact;
mod cycles;
pub mod exhaustive;
mod hubs;
mod incremental;
mod inflow;
mod packed;
mod ranks;
mod reference;
mod sweep;
mod valuation;
mod verifier;

use std::sync::Arc;

use super::{Actions, Engine, EngineError, Implementation};

pub use packed::Packing;
pub use valuation::{Ground, Valuation};
pub use verifier::{Regions, verify};

/// One of the two players.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Player {
    /// Player 0, who wants the highest recurring priority to be even.
    Even,
    /// Player 1.
    Odd,
}

impl Player {
    /// The player for whom `priority` is profitable.
    pub fn favoured_by(priority: u64) -> Self {
        if priority.is_multiple_of(2) { Self::Even } else { Self::Odd }
    }
}

/// A node of a parity game.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GameNode {
    /// Who moves here.
    pub owner: Player,
    /// Ω of the node. Priorities may repeat.
    pub priority: u64,
    /// Where the owner may move.
    pub successors: Vec<usize>,
}

/// A parity game on the nodes 0, 1, …
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Game {
    /// The nodes.
    pub nodes: Vec<GameNode>,
    /// Each node's place in the order that breaks ties of priority. It is empty if that is the
    /// order of the nodes themselves.
    ranks: Vec<usize>,
}

/// A node's place in the relevance order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Relevance {
    priority: u64,
    /// No two nodes have the same.
    rank: usize,
    node: usize,
}

impl Game {
    /// The game in which the later of two nodes of equal priority is the more relevant.
    pub fn new(nodes: Vec<GameNode>) -> Self {
        Self { nodes, ranks: Vec::new() }
    }

    /// The same game, with nodes of equal priority ordered by its graph and not by their numbers.
    pub fn ranked_by_distance(&self) -> Result<Self, EngineError> {
        self.validate()?;
        Ok(Self { nodes: self.nodes.clone(), ranks: ranks::by_distance(&self.nodes) })
    }

    /// Checks that every node has a successor, and that every successor is a node.
    pub fn validate(&self) -> Result<(), EngineError> {
        let faulty = |node: &GameNode| {
            node.successors.is_empty() || node.successors.iter().any(|&to| to >= self.nodes.len())
        };
        if self.nodes.iter().map(|node| node.successors.len()).sum::<usize>() >= u32::MAX as usize {
            return Err(EngineError::Malformed("the game has 2^32 edges or more".into()));
        }
        match self.nodes.iter().position(faulty) {
            Some(v) => {
                Err(EngineError::Malformed(format!("node {v} has no successor, or an unknown one")))
            }
            None => Ok(()),
        }
    }

    /// The number of player 0's actions at each node.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        let degree =
            |node: &GameNode| if node.owner == Player::Even { node.successors.len() } else { 0 };
        self.nodes.iter().map(degree)
    }

    /// The strategy that takes the first edge at each node of player 0.
    pub fn first_actions(&self) -> Vec<usize> {
        Actions::first_of(self.degrees())
    }

    /// Where play may go from `node` under player 0's strategy.
    #[inline]
    fn moves<'a>(&'a self, actions: &Actions, node: usize) -> &'a [usize] {
        let GameNode { owner, successors, .. } = &self.nodes[node];
        match owner {
            Player::Even => std::slice::from_ref(&successors[actions.choice(node)]),
            Player::Odd => successors,
        }
    }

    /// The relevance order, with equal priorities ordered by rank.
    fn relevance(&self, node: usize) -> Relevance {
        let rank = self.ranks.get(node).copied().unwrap_or(node);
        Relevance { priority: self.nodes[node].priority, rank, node }
    }
}

/// Strategy improvement on a parity game.
pub trait GameEngine: Engine {
    /// The game.
    fn game(&self) -> &Game;

    /// Each node's successor under player 0's strategy and player 1's best response. Among
    /// equally good responses, the first is taken.
    fn successors(&self) -> &[usize];

    /// Ξ(`node`).
    fn valuation(&self, node: usize) -> Valuation {
        Valuation::of_play(self.game(), self.successors(), node)
    }

    /// Ξ of every node.
    fn valuations(&self) -> Vec<Valuation> {
        (0..self.successors().len()).map(|node| self.valuation(node)).collect()
    }

    /// The valuations as integers, if the engine holds them so.
    fn packing(&self) -> Option<Packing<'_>> {
        None
    }
}

/// An engine for `game`, at the strategy that takes the actions `start`.
pub fn start(
    game: &Arc<Game>,
    start: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn GameEngine>, EngineError> {
    game.validate()?;
    let actions = Actions::new(game.degrees(), start)?;
    Ok(match implementation {
        Implementation::Reference => Box::new(reference::PlainGame::new(game.clone(), actions)),
        Implementation::Fast => Box::new(packed::Tuned::new(game.clone(), actions)),
    })
}

/// Reads the winners and their strategies off a strategy that cannot be improved (Theorem 2).
pub fn solution(engine: &dyn GameEngine) -> Regions {
    let (nodes, next) = (&engine.game().nodes, engine.successors());
    let (mut winners, mut is_met) = (vec![None; nodes.len()], vec![false; nodes.len()]);
    for start in 0..nodes.len() {
        let (mut play, mut at) = (Vec::new(), start);
        while !std::mem::replace(&mut is_met[at], true) {
            play.push(at);
            at = next[at];
        }
        // The play has run into an earlier one, or into itself.
        let top = || play.iter().skip_while(|&&v| v != at).map(|&v| nodes[v].priority).max();
        let winner = winners[at].or_else(|| top().map(Player::favoured_by));
        play.iter().for_each(|&v| winners[v] = winner);
    }
    Regions { winners: winners.into_iter().flatten().collect(), moves: next.to_vec() }
}
