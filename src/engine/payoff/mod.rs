//! Mean-payoff, discounted and turn-based stochastic games (Section 2.5).
//!
//! The three differ only in what a pair of strategies is worth. Rewards sit on nodes, so in each
//! a player compares moves by the values of their targets.

mod deterministic;
mod stochastic;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;

use super::game::Player;
use super::{Actions, Change, Engine, EngineError, Implementation};
use crate::Rational;

pub use deterministic::{Discounted, MeanPayoff};
pub use stochastic::Stochastic;

/// For each node, who moves there and where to. Player 0 maximises.
type Board = Vec<(Player, Vec<usize>)>;

/// A way to value plays.
trait Valuer: 'static {
    type Value: Ord;
    /// The value of every node when each node v of the arena moves to `next[v]`.
    fn evaluate(&self, next: &[usize]) -> Result<Vec<Self::Value>, EngineError>;
    /// The value's components, in the order in which they are compared.
    fn export(value: &Self::Value) -> Vec<Rational>;
}

/// One of the three kinds of game.
#[derive(Debug, Clone)]
pub enum PayoffGame {
    /// Valued by the mean reward per move, and then by the bias.
    MeanPayoff(MeanPayoff),
    /// Valued by the discounted mean of the rewards.
    Discounted(Discounted),
    /// Valued by the probability of reaching the winning sink.
    Stochastic(Stochastic),
}

/// Strategy improvement on a payoff game.
pub trait PayoffEngine: Engine {
    /// The value of `node`: mean and bias in a mean-payoff game, and one number otherwise.
    fn value(&self, node: usize) -> Vec<Rational>;
    /// Each node's successor under player 0's strategy and player 1's best response.
    fn successors(&self) -> &[usize];
}

/// An engine for `game`, at the strategy that takes the actions `start`. The two
/// implementations differ only in their number type.
pub fn start(
    game: &PayoffGame,
    start: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn PayoffEngine>, EngineError> {
    fn over<F: super::field::Field>(
        game: &PayoffGame,
        start: &[usize],
    ) -> Result<Box<dyn PayoffEngine>, EngineError> {
        match game {
            PayoffGame::MeanPayoff(game) => Improver::start(&game.arena, game.valuer::<F>(), start),
            PayoffGame::Discounted(game) => {
                Improver::start(&game.base.arena, game.valuer::<F>(), start)
            }
            PayoffGame::Stochastic(game) => Improver::start(&game.arena, game.valuer::<F>(), start),
        }
    }
    match implementation {
        Implementation::Reference => over::<Rational>(game, start),
        Implementation::Fast => over::<RBig>(game, start),
    }
}

struct Improver<V: Valuer> {
    arena: Board,
    valuer: V,
    actions: Actions,
    next: Vec<usize>,
    values: Vec<V::Value>,
    improving: FixedBitSet,
}

impl<V: Valuer> Improver<V> {
    fn start(
        arena: &Board,
        valuer: V,
        start: &[usize],
    ) -> Result<Box<dyn PayoffEngine>, EngineError> {
        let degrees =
            arena.iter().map(|(owner, to)| if *owner == Player::Even { to.len() } else { 0 });
        let actions = Actions::new(degrees, start)?;
        let next = arena.iter().enumerate().map(|(v, (_, to))| to[actions.choice(v)]).collect();
        let (values, improving) = (Vec::new(), FixedBitSet::new());
        let mut engine = Self { arena: arena.clone(), valuer, actions, next, values, improving };
        engine.respond()?;
        Ok(Box::new(engine))
    }

    /// Finds player 1's best response by policy iteration, starting from his last one.
    fn respond(&mut self) -> Result<(), EngineError> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.values = self.valuer.evaluate(&self.next)?;
            for ((owner, successors), next) in self.arena.iter().zip(&mut self.next) {
                for &to in successors {
                    if *owner == Player::Odd && self.values[to] < self.values[*next] {
                        (*next, changed) = (to, true);
                    }
                }
            }
        }
        self.improving = self.actions.select(|node, place| {
            self.values[self.arena[node].1[place]] > self.values[self.next[node]]
        });
        Ok(())
    }

    /// Takes these actions, and evaluates the result.
    fn take(&mut self, taken: &[usize]) -> Result<Change, EngineError> {
        let nodes = self.actions.choose_all(taken)?;
        for &node in &nodes {
            self.next[node] = self.arena[node].1[self.actions.choice(node)];
        }
        let before = std::mem::take(&mut self.values);
        self.respond()?;
        Ok(Change::between(&before, &self.values, &nodes))
    }
}

impl<V: Valuer> Engine for Improver<V> {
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
            &self.values[self.arena[node].1[place]]
        }))
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        self.actions.check_round(actions, &self.improving)?;
        self.take(actions)
    }
}

impl<V: Valuer> PayoffEngine for Improver<V> {
    fn value(&self, node: usize) -> Vec<Rational> {
        V::export(&self.values[node])
    }

    fn successors(&self) -> &[usize] {
        &self.next
    }
}
