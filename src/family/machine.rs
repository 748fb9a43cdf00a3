//! A member of a family as the input of a model's engine, and that engine at work.

use std::sync::Arc;

use super::member::Member;
use super::model::Model;
use crate::Rational;
use crate::engine::cube::Walk;
use crate::engine::game::{self, Game, GameEngine};
use crate::engine::mdp::{self, Mdp, MdpEngine};
use crate::engine::payoff::{self, MeanPayoff, PayoffEngine, PayoffGame, Stochastic};
use crate::engine::simplex::{self, Lp, Simplex};
use crate::engine::{Engine, EngineError, Implementation};
use crate::spec::Parameters;

/// What an engine gets.
#[derive(Debug, Clone)]
pub enum Input {
    Game(Arc<Game>),
    Mdp(Arc<Mdp>),
    /// An LP, with the MDP that it stands for.
    Lp(Lp, Arc<Mdp>),
    Cube(Lp),
    Payoff(PayoffGame),
}

impl Input {
    /// `member` in this model. `program` makes the LP of its MDP, as [`Mdp::to_lp`] does.
    pub fn new(
        member: &Member,
        model: Model,
        parameters: &Parameters,
        program: impl FnOnce(&Mdp) -> Result<Lp, EngineError>,
    ) -> Result<Self, EngineError> {
        let mean_payoff = || MeanPayoff::from_parity(&member.game());
        Ok(match model {
            Model::Game => Self::Game(Arc::new(member.game())),
            Model::Mdp => Self::Mdp(Arc::new(member.mdp(parameters))),
            Model::Lp => {
                let mdp = member.mdp(parameters);
                Self::Lp(program(&mdp)?, Arc::new(mdp))
            }
            Model::Auso => Self::Cube(program(&member.mdp(parameters))?),
            Model::MeanPayoff => Self::Payoff(PayoffGame::MeanPayoff(mean_payoff()?)),
            Model::Discounted => Self::Payoff(PayoffGame::Discounted(mean_payoff()?.discounted())),
            Model::Stochastic => {
                let game = Stochastic::from_discounted(&mean_payoff()?.discounted());
                Self::Payoff(PayoffGame::Stochastic(game))
            }
        })
    }
}

/// A running engine of any model.
pub enum Machine {
    Game(Box<dyn GameEngine>),
    Mdp(Box<dyn MdpEngine>),
    Lp(Box<dyn Simplex>),
    Cube(Walk),
    Payoff(Box<dyn PayoffEngine>),
}

impl Machine {
    /// The engine, having evaluated the actions `start` from nothing.
    pub fn new(input: &Input, start: &[usize], kind: Implementation) -> Result<Self, EngineError> {
        Ok(match input {
            Input::Game(problem) => Self::Game(game::start(problem, start, kind)?),
            Input::Mdp(problem) => Self::Mdp(mdp::start(problem, start, kind)?),
            Input::Lp(problem, _) => Self::Lp(simplex::start(problem, start, kind)?),
            Input::Cube(problem) => Self::Cube(Walk::new(problem, start, kind)?),
            Input::Payoff(problem) => Self::Payoff(payoff::start(problem, start, kind)?),
        })
    }

    #[inline]
    pub fn engine(&self) -> &dyn Engine {
        match self {
            Self::Game(engine) => engine.as_ref(),
            Self::Mdp(engine) => engine.as_ref(),
            Self::Lp(engine) => engine.as_ref(),
            Self::Cube(engine) => engine,
            Self::Payoff(engine) => engine.as_ref(),
        }
    }

    #[inline]
    pub fn engine_mut(&mut self) -> &mut dyn Engine {
        match self {
            Self::Game(engine) => engine.as_mut(),
            Self::Mdp(engine) => engine.as_mut(),
            Self::Lp(engine) => engine.as_mut(),
            Self::Cube(engine) => engine,
            Self::Payoff(engine) => engine.as_mut(),
        }
    }

    /// The simplex method, in an LP or in the cube that one orients.
    pub fn simplex(&self) -> Option<&dyn Simplex> {
        match self {
            Self::Lp(engine) => Some(engine.as_ref()),
            Self::Cube(walk) => Some(walk.oracle()),
            Self::Game(_) | Self::Mdp(_) | Self::Payoff(_) => None,
        }
    }

    /// The sum of the values of player 0's nodes, in an MDP or LP.
    pub fn objective(&self) -> Option<Rational> {
        match self {
            Self::Mdp(engine) => Some(engine.objective()),
            Self::Lp(engine) => Some(engine.objective()),
            _ => None,
        }
    }

    /// Each node's successor under σ and player 1's response, in a game of two players.
    pub fn successors(&self) -> Option<&[usize]> {
        match self {
            Self::Game(engine) => Some(engine.successors()),
            Self::Payoff(engine) => Some(engine.successors()),
            _ => None,
        }
    }
}
