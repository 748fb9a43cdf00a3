//! Seeded random games and MDPs, on which general statements are sampled.

use std::ops::RangeInclusive;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::Actions;
use super::game::{Game, GameNode, Player};
use super::mdp::{Mdp, MdpNode, Transition};
use crate::Rational;

/// A source of instances. The same seed gives the same instances on every machine.
#[derive(Clone)]
pub struct Sampler(Xoshiro256PlusPlus);

impl Sampler {
    /// The sampler with this seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number in `range`.
    pub fn number(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.random_range(range)
    }

    /// A sampler of its own, seeded by this one.
    pub fn split(&mut self) -> Self {
        Self::new(self.0.random())
    }

    /// True once in so many `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.number(1..=times) == 1
    }

    /// One of `items`, if there are any.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        self.pick_from(items.iter().copied())
    }

    /// The same for items that are counted first.
    pub fn pick_from<T>(&mut self, mut items: impl Iterator<Item = T> + Clone) -> Option<T> {
        items.nth(self.number(0..=items.clone().count().checked_sub(1)?))
    }

    /// The numbers below `len`, shuffled.
    pub fn permutation(&mut self, len: usize) -> Vec<usize> {
        let mut numbers: Vec<usize> = (0..len).collect();
        numbers.shuffle(&mut self.0);
        numbers
    }

    /// A game with out-degrees up to 3, whose priorities repeat unless `unique`.
    pub fn game(&mut self, size: RangeInclusive<usize>, unique: bool) -> Game {
        let size = self.number(size);
        let distinct = self.permutation(2 * size);
        let node = |v: usize| {
            let mut successors = self.permutation(size);
            successors.truncate(self.number(1..=3));
            let owner = Player::favoured_by(self.number(0..=1) as u64);
            let priority = if unique { distinct[v] } else { self.number(0..=4) };
            GameNode { owner, priority: priority as u64, successors }
        };
        Game::new((0..size).map(node).collect())
    }

    /// A game in which node 0 is a sink of the least priority, 1, and the first edge of each
    /// other node leads to an earlier one. It need not be sink seeking.
    pub fn game_with_sink(&mut self, size: RangeInclusive<usize>, unique: bool) -> Game {
        let mut game = self.game(size, unique);
        for (v, node) in game.nodes.iter_mut().enumerate().skip(1) {
            let earlier = self.number(0..=v - 1);
            node.successors.retain(|&to| to != earlier);
            node.successors.insert(0, earlier);
            node.priority += 2;
        }
        game.nodes[0] = GameNode { owner: Player::Odd, priority: 1, successors: vec![0] };
        game
    }

    /// A relaxed MDP in which every policy reaches the sink, node 0: the controller moves only
    /// to earlier nodes, and chance has an edge to one.
    pub fn mdp(&mut self, size: RangeInclusive<usize>, degree: RangeInclusive<usize>) -> Mdp {
        let size = self.number(size);
        let mut nodes = vec![MdpNode::Sink];
        for v in 1..size {
            let choice = v + 1 == size || self.number(0..=1) == 0;
            let count = if choice { self.number(degree.clone()) } else { self.number(1..=3) };
            let weights: Vec<usize> = (0..count).map(|_| self.number(1..=5)).collect();
            let total: usize = weights.iter().sum();
            let edges = (0..count).map(|k| Transition {
                to: self.number(0..=if choice || k == 0 { v - 1 } else { size - 1 }),
                reward: Rational::from_integer((self.number(0..=20) as i64 - 10).into()),
            });
            nodes.push(match choice {
                true => MdpNode::Choice(edges.collect()),
                false => MdpNode::Chance(
                    weights
                        .iter()
                        .map(|&w| Rational::new(w.into(), total.into()))
                        .zip(edges)
                        .collect(),
                ),
            });
        }
        Mdp { nodes }
    }

    /// One action for each node that has any.
    pub fn strategy(&mut self, degrees: impl Iterator<Item = usize>) -> Vec<usize> {
        let degrees: Vec<usize> = degrees.filter(|&degree| degree > 0).collect();
        let firsts = Actions::first_of(degrees.iter().copied());
        firsts
            .iter()
            .zip(degrees)
            .map(|(first, degree)| first + self.number(0..=degree - 1))
            .collect()
    }
}
