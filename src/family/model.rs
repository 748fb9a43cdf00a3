//! The ways to read a family: as a game, an MDP, an LP, a cube, or a game with payoffs.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::rule::{ProblemKind, Rule};
use crate::spec::notation::MAX_N;

/// One of the paper's seven models.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Model {
    /// The parity game G_n.
    Game,
    /// The Markov decision process M_n.
    Mdp,
    /// The linear program LP_n.
    Lp,
    /// The cube A_n, whose edges are oriented by LP_n (an acyclic unique sink orientation).
    Auso,
    /// The mean-payoff game induced by G_n.
    MeanPayoff,
    /// The discounted game induced by G_n.
    Discounted,
    /// The turn-based stochastic game induced by G_n.
    Stochastic,
}

impl Model {
    /// Whether the model is built from the MDP, and so depends on N and ε.
    pub(crate) fn has_parameters(self) -> bool {
        matches!(self, Self::Mdp | Self::Lp | Self::Auso)
    }

    /// The greatest n for a single step. Past these, exact values grow too long.
    pub(crate) fn max_n(self) -> usize {
        match self {
            Self::Game | Self::MeanPayoff => MAX_N,
            Self::Mdp | Self::Lp | Self::Auso => 100,
            Self::Discounted | Self::Stochastic => 24,
        }
    }

    /// The name of the model with n layers, such as `G_3`.
    pub(crate) fn title(self, n: impl fmt::Display) -> String {
        match self {
            Self::Game => format!("G_{n}"),
            Self::Mdp => format!("M_{n}"),
            Self::Lp => format!("LP_{n}"),
            Self::Auso => format!("A_{n}"),
            _ => format!("{self} G_{n}"),
        }
    }

    /// Refuses a rule that cannot run on the model.
    pub(crate) fn allow(self, rule: Rule) -> Result<()> {
        rule.fits(match self {
            Self::Game | Self::MeanPayoff | Self::Discounted | Self::Stochastic => {
                ProblemKind::Game
            }
            Self::Mdp => ProblemKind::Mdp,
            Self::Lp => ProblemKind::Lp,
            Self::Auso => ProblemKind::Cube,
        })
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
