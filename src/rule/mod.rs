//! Pivot rules. Each is written once, for every engine, and has a file of its own.
//!
//! Switch-all has nothing to choose and nothing to remember, so the driver asks the engine for it.

mod bland;
mod cunningham;
mod dantzig;
mod driver;
mod least_iterations_in_basis;
mod least_recently_basic;
mod least_recently_entered;
mod order;
mod random;
mod tenure;
mod tournament;
mod tracker;
mod view;
mod zadeh;

use std::fmt;

use clap::ValueEnum;
use serde::Serialize;

use crate::error::{Result, invalid};

pub use driver::Driver;
pub use view::View;

/// A way to choose the next switch. `examples/own_rule.rs` has one.
pub trait PivotRule {
    /// The place in the ordering of an improving switch, or `None` if there is none.
    ///
    /// It is called once for each step, and the switch that it names is the next one made.
    fn choose(&mut self, view: &View) -> Option<usize>;
}

/// The built-in rules. Ties go to the first in the ordering, and the start counts as chosen but
/// not as entered.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// The improving switch that comes next in the cyclic ordering.
    #[default]
    Cunningham,
    /// The one that comes first in the ordering.
    Bland,
    /// The one with the greatest gain or reduced cost; for MDPs and LPs only.
    Dantzig,
    /// The one that has entered least often.
    Zadeh,
    /// The one that last entered longest ago, or never.
    LeastRecentlyEntered,
    /// The one that was last chosen or basic longest ago, or never.
    LeastRecentlyBasic,
    /// The one that has been chosen or basic before the fewest steps.
    LeastIterationsInBasis,
    /// One drawn uniformly, by the seed.
    Random,
    /// The best improving edge of every node, all at once (Howard's rule); not for LPs.
    #[value(alias = "howard")]
    SwitchAll,
}

/// What a rule runs on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProblemKind {
    /// A parity game, or a game with payoffs.
    Game,
    Mdp,
    Lp,
    /// A cube with oriented edges.
    Cube,
}

/// A rule at work.
pub enum Stepping {
    /// A step is the one switch that this rule chooses.
    Pivot(Box<dyn PivotRule>),
    /// A step is a round of switch-all.
    Rounds,
}

impl Rule {
    /// The rule before its first step. Only [`Rule::Random`] uses `seed`.
    pub(crate) fn start(self, seed: u64) -> Stepping {
        Stepping::Pivot(match self {
            Self::Cunningham => Box::new(cunningham::Cunningham),
            Self::Bland => Box::new(bland::Bland),
            Self::Dantzig => Box::<dantzig::Dantzig>::default(),
            Self::Zadeh => Box::<zadeh::Zadeh>::default(),
            Self::LeastRecentlyEntered => {
                Box::<least_recently_entered::LeastRecentlyEntered>::default()
            }
            Self::LeastRecentlyBasic => Box::<least_recently_basic::LeastRecentlyBasic>::default(),
            Self::LeastIterationsInBasis => {
                Box::<least_iterations_in_basis::LeastIterationsInBasis>::default()
            }
            Self::Random => Box::new(random::Random::new(seed)),
            Self::SwitchAll => return Stepping::Rounds,
        })
    }

    /// Refuses a kind of problem that the rule cannot run on, and says why.
    pub(crate) fn fits(self, kind: ProblemKind) -> Result<()> {
        let cause = match (self, kind) {
            (Self::Dantzig, ProblemKind::Game | ProblemKind::Cube) => {
                "compares gains, which only an MDP or an LP has"
            }
            (Self::SwitchAll, ProblemKind::Lp) => {
                "moves many nodes of a game or an MDP at once, and an LP has no such pivot"
            }
            (Self::SwitchAll, ProblemKind::Cube) => {
                "moves many nodes of a game or an MDP at once, and a cube has no such pivot"
            }
            _ => return Ok(()),
        };
        Err(invalid!("{} {cause}", self.in_prose()))
    }

    /// What its steps are called.
    pub(crate) fn steps(self) -> &'static str {
        if self == Self::SwitchAll { "rounds" } else { "switches" }
    }

    /// The rule's name within a sentence.
    pub(crate) fn in_prose(self) -> &'static str {
        match self {
            Self::Cunningham => "Cunningham's rule",
            Self::Bland => "Bland's rule",
            Self::Dantzig => "Dantzig's rule",
            Self::Zadeh => "Zadeh's rule",
            Self::LeastRecentlyEntered => "the least recently entered rule",
            Self::LeastRecentlyBasic => "the least recently basic rule",
            Self::LeastIterationsInBasis => "the least iterations in basis rule",
            Self::Random => "the random rule",
            Self::SwitchAll => "the switch-all rule",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
