//! Small parity games, on which the general statements are tried by brute force.

use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::finding::Unconfirmed;
use super::scopes::setup;

use crate::engine::game::{self, Game, GameEngine, GameNode, Player, Valuation};
use crate::engine::random::Sampler;
use crate::engine::{Actions, Implementation};
use crate::rule::Driver;

pub const GAMES: &str = "random games of up to 7 nodes with distinct priorities";

/// A game with a strategy of player 0.
pub struct GameWithStrategy {
    pub game: Arc<Game>,
    pub strategy: Vec<usize>,
}

impl GameWithStrategy {
    pub fn draw(sampler: &mut Sampler) -> Self {
        let game = Arc::new(sampler.game(2..=7, true));
        Self { strategy: sampler.strategy(game.degrees()), game }
    }

    /// A game with the sink existence property, at its first edges.
    pub fn with_sink(sampler: &mut Sampler) -> Self {
        let game = Arc::new(sampler.game_with_sink(3..=7, true));
        Self { strategy: game.first_actions(), game }
    }

    pub fn paper(n: usize) -> Result<Self, Unconfirmed> {
        let member = setup(n, crate::Model::Game)?.graph.member;
        Ok(Self { game: Arc::new(member.game()), strategy: member.start })
    }

    /// Every game on two nodes with distinct priorities below 3, with every strategy. A game on one
    /// node has no switch, so these are the smallest that can refute anything about switches.
    pub fn smallest() -> impl Iterator<Item = Self> {
        let node =
            |priority| {
                let moves = [vec![0], vec![1], vec![0, 1]];
                iproduct!([Player::Even, Player::Odd], moves)
                    .map(move |(owner, successors)| GameNode { owner, priority, successors })
            };
        let games = (0..3)
            .permutations(2)
            .flat_map(move |p| iproduct!(node(p[0]), node(p[1])))
            .map(|(u, v)| Arc::new(Game::new(vec![u, v])));
        games.flat_map(|game| {
            Actions::all_of(game.degrees())
                .into_iter()
                .map(move |strategy| Self { game: game.clone(), strategy })
        })
    }

    pub fn engine(&self) -> Result<Box<dyn GameEngine>, Unconfirmed> {
        self.engine_at(&self.strategy)
    }

    pub fn engine_at(&self, strategy: &[usize]) -> Result<Box<dyn GameEngine>, Unconfirmed> {
        Ok(game::start(&self.game, strategy, Implementation::Reference)?)
    }

    /// The engine at a strategy that cannot be improved.
    pub fn solved(&self) -> Result<Box<dyn GameEngine>, Unconfirmed> {
        let mut engine = self.engine()?;
        Driver::round_robin((0..engine.chosen().len()).collect()).finish(engine.as_mut())?;
        Ok(engine)
    }

    /// Ξ of every strategy.
    pub fn all_valuations(&self) -> Result<Vec<Vec<Valuation>>, Unconfirmed> {
        Actions::all_of(self.game.degrees())
            .iter()
            .map(|strategy| Ok(self.engine_at(strategy)?.valuations()))
            .collect()
    }

    pub fn all_reach_the_sink(&self, values: &[Valuation]) -> bool {
        values.iter().all(|value| self.game.nodes[value.cycle_node()].priority == 1)
    }

    /// Sink seeking, by its definition.
    pub fn is_sink_seeking(&self) -> Result<bool, Unconfirmed> {
        let initial = self.engine()?.valuations();
        Ok(self
            .all_valuations()?
            .iter()
            .filter(|values| at_most(&initial, values))
            .all(|values| self.all_reach_the_sink(values)))
    }

    /// Sink seeking, by the test of Lemma 2, with a verified solution.
    pub fn passes_lemma_2(&self, solved: &dyn GameEngine) -> Result<bool, Unconfirmed> {
        let solution = game::solution(solved);
        game::verify(&self.game, &solution)?;
        Ok(solution.winners.iter().all(|&winner| winner == Player::Odd)
            && self.all_reach_the_sink(&self.engine()?.valuations()))
    }

    /// Each node's valuation.
    pub fn write(values: &[Valuation]) -> String {
        let write = |(v, it): (usize, &Valuation)| {
            format!(
                "$Ξ(v_{v}) = (v_{}, {{{}}}, {})$",
                it.cycle_node(),
                it.path().map(|v| format!("v_{v}")).format(", "),
                it.length()
            )
        };
        values.iter().enumerate().map(write).join(", ")
    }

    /// The game in words.
    pub fn describe(&self) -> String {
        let node = |(v, it): (usize, &GameNode)| {
            let to = it.successors.iter().map(|to| format!("$v_{to}$")).join(" or ");
            let owner = u8::from(it.owner == Player::Odd);
            format!("$v_{v}$, of player {owner} and priority {}, leads to {to}", it.priority)
        };
        format!("The game in which {}", self.game.nodes.iter().enumerate().map(node).join(", and "))
    }
}

/// Ξ ⊴ Ξ'.
pub fn at_most(x: &[Valuation], y: &[Valuation]) -> bool {
    x.iter().zip(y).all(|(x, y)| x <= y)
}
