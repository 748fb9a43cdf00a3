//! What each model is called in the paper, and how large it may be.

use std::fmt;

use crate::error::{Result, invalid};
use crate::family::Model;
use crate::spec::Setting;
use crate::spec::notation::MAX_N;

/// The greatest n for a whole run, which then has 9·10^13 steps.
pub const MAX_RUN_N: usize = 40;

impl Model {
    pub(crate) fn setting(self) -> Setting {
        if self.has_parameters() { Setting::Mdp } else { Setting::Game }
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
}

/// Refuses an n for which no machine could finish the run.
pub(crate) fn allow_whole_run(n: usize) -> Result<()> {
    if n > MAX_RUN_N {
        return Err(invalid!(
            "n is {n}, but the limit for a whole run is {MAX_RUN_N}; look at part of it with \
             `step` or `trace --to`, or use `prove`, which covers every n"
        ));
    }
    Ok(())
}
