//! Turn-based stochastic games, in which player 0 wants to reach the winning sink.

use num_bigint::BigInt;
use num_traits::One;

use super::{Board, Discounted, Valuer};
use crate::Rational;
use crate::engine::EngineError;
use crate::engine::field::Field;
use crate::engine::linear::{self, Equation};

/// A chance node. What its probabilities leave over goes to the losing sink.
#[derive(Debug, Clone)]
struct Lottery<F> {
    /// The probability of the winning sink.
    win: F,
    /// The players' nodes that it leads to, with their probabilities.
    moves: Vec<(usize, F)>,
}

/// A turn-based stochastic game in which choices and draws take turns: a move to v leads to the
/// chance node `lotteries[v]`, whose value is what the engine calls the value of v.
#[derive(Debug, Clone)]
pub struct Stochastic {
    pub(super) arena: Board,
    lotteries: Vec<Lottery<Rational>>,
}

impl Stochastic {
    /// Zwick and Paterson's reduction. Each node becomes a chance node that goes on to the
    /// player's choice with the discount factor as its probability, and otherwise stops, and
    /// wins with the reward scaled into [0, 1].
    ///
    /// The chance node comes before the choice, so that rewards stay on nodes.
    pub fn from_discounted(game: &Discounted) -> Self {
        let bound = game.base.bound();
        let lottery = |(node, reward): (usize, &Rational)| Lottery {
            win: (Rational::one() - &game.discount) * (reward + &bound)
                / (&bound * BigInt::from(2)),
            moves: vec![(node, game.discount.clone())],
        };
        Self {
            arena: game.base.arena.clone(),
            lotteries: game.base.rewards.iter().enumerate().map(lottery).collect(),
        }
    }

    pub(super) fn valuer<F: Field>(&self) -> Chances<F> {
        let import = |lottery: &Lottery<Rational>| Lottery {
            win: F::import(&lottery.win),
            moves: lottery.moves.iter().map(|(to, p)| (*to, F::import(p))).collect(),
        };
        Chances(self.lotteries.iter().map(import).collect())
    }
}

pub(super) struct Chances<F>(Vec<Lottery<F>>);

impl<F: Field> Valuer for Chances<F> {
    type Value = F;

    fn evaluate(&self, next: &[usize]) -> Result<Vec<F>, EngineError> {
        let equation = |(v, lottery): (usize, &Lottery<F>)| {
            let onward = lottery.moves.iter().map(|(node, p)| (next[*node], p.clone()));
            Equation::average(v, lottery.win.clone(), onward)
        };
        linear::solve(self.0.iter().enumerate().map(equation).collect())
            .ok_or(EngineError::Singular)
    }

    fn export(value: &F) -> Vec<Rational> {
        vec![value.export()]
    }
}
