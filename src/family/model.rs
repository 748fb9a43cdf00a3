//! The ways to read a family: as a game, an MDP, an LP, a cube, or a game with payoffs.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::rule::Rule;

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
    /// The oriented cube A_n.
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

    /// Refuses a rule that needs gains, unless the model's engine has them.
    pub(crate) fn allow(self, rule: Rule) -> Result<()> {
        if matches!(self, Self::Mdp | Self::Lp) { Ok(()) } else { rule.allow_without_gains() }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
