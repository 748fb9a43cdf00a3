//! Mean-payoff and discounted games, and the reductions that lead to them.

use num_bigint::BigInt;
use num_traits::{One, Pow, Signed};

use super::{Board, Valuer};
use crate::Rational;
use crate::engine::EngineError;
use crate::engine::field::Field;
use crate::engine::game::Game;

/// A mean-payoff game.
#[derive(Debug, Clone)]
pub struct MeanPayoff {
    pub(super) arena: Board,
    pub(super) rewards: Vec<Rational>,
}

/// A discounted game.
#[derive(Debug, Clone)]
pub struct Discounted {
    pub(super) base: MeanPayoff,
    pub(super) discount: Rational,
}

impl MeanPayoff {
    /// Puri's reduction: a node of priority p earns (−|V|)^p.
    pub fn from_parity(game: &Game) -> Result<Self, EngineError> {
        game.validate()?;
        let base = -BigInt::from(game.nodes.len());
        Ok(Self {
            arena: game.nodes.iter().map(|node| (node.owner, node.successors.clone())).collect(),
            rewards: game.nodes.iter().map(|node| Pow::pow(&base, node.priority).into()).collect(),
        })
    }

    /// W, a positive bound on the absolute rewards.
    pub(super) fn bound(&self) -> Rational {
        self.rewards.iter().map(Signed::abs).fold(Rational::one(), Ord::max)
    }

    /// Zwick and Paterson's reduction: the discount factor is 1 − 1/(4|V|³W).
    pub fn discounted(self) -> Discounted {
        let horizon =
            self.bound() * BigInt::from(self.arena.len().max(1)).pow(3u8) * BigInt::from(4);
        Discounted { discount: Rational::one() - horizon.recip(), base: self }
    }

    pub(super) fn valuer<F: Field>(&self) -> Means<F> {
        Means(self.rewards.iter().map(F::import).collect())
    }
}

impl Discounted {
    pub(super) fn valuer<F: Field>(&self) -> Discounts<F> {
        let share = Rational::one() - &self.discount;
        let rewards = self.base.rewards.iter().map(|reward| F::import(&(reward * &share)));
        Discounts { rewards: rewards.collect(), discount: F::import(&self.discount) }
    }
}

/// Values all plays: `on_cycle` gives the value of a cycle's first node, and `before` that of a
/// node from that of its successor.
fn unwind<V: Clone>(
    next: &[usize],
    on_cycle: impl Fn(&[usize]) -> V,
    before: impl Fn(usize, &V) -> V,
) -> Vec<V> {
    let mut values: Vec<Option<V>> = vec![None; next.len()];
    for start in 0..next.len() {
        let (mut path, mut at) = (Vec::new(), start);
        while values[at].is_none() {
            if let Some(entry) = path.iter().position(|&v| v == at) {
                values[at] = Some(on_cycle(&path[entry..]));
            } else {
                path.push(at);
                at = next[at];
            }
        }
        for node in path.into_iter().rev().filter(|&node| node != at) {
            values[node] = values[next[node]].as_ref().map(|value| before(node, value));
        }
    }
    values.into_iter().flatten().collect()
}

pub(super) struct Means<F>(Vec<F>);

impl<F: Field> Valuer for Means<F> {
    /// The mean, and the bias, which averages 0 on each cycle.
    type Value = (F, F);

    fn evaluate(&self, next: &[usize]) -> Result<Vec<(F, F)>, EngineError> {
        let on_cycle = |cycle: &[usize]| {
            let length = F::integer(cycle.len());
            let mean = cycle.iter().fold(F::integer(0), |sum, &v| sum + &self.0[v]) / &length;
            let (mut surplus, mut total) = (F::integer(0), F::integer(0));
            for &v in cycle {
                total = total + &surplus;
                surplus = surplus + &self.0[v] - &mean;
            }
            (mean, total / &length)
        };
        let before =
            |v: usize, (mean, bias): &(F, F)| (mean.clone(), bias.clone() + &self.0[v] - mean);
        Ok(unwind(next, on_cycle, before))
    }

    fn export((mean, bias): &(F, F)) -> Vec<Rational> {
        vec![mean.export(), bias.export()]
    }
}

pub(super) struct Discounts<F> {
    /// (1 − λ) times each reward.
    rewards: Vec<F>,
    discount: F,
}

impl<F: Field> Valuer for Discounts<F> {
    type Value = F;

    fn evaluate(&self, next: &[usize]) -> Result<Vec<F>, EngineError> {
        let before = |v: usize, value: &F| value.clone() * &self.discount + &self.rewards[v];
        let on_cycle = |cycle: &[usize]| {
            let one_lap = cycle.iter().rfold(F::integer(0), |value, &v| before(v, &value));
            let fade = cycle.iter().fold(F::integer(1), |power, _| power * &self.discount);
            one_lap / &(F::integer(1) - &fade)
        };
        Ok(unwind(next, on_cycle, before))
    }

    fn export(value: &F) -> Vec<Rational> {
        vec![value.export()]
    }
}
