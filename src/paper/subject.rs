//! What a command is about: the paper with its tables, or any family.

use super::instance::setup::Setup;
use super::verify::run::PaperRun;
use super::verify::{Target, jump};
use crate::engine::simplex::Lp;
use crate::error::{Result, invalid};
use crate::family::RunSetup;
use crate::family::run::Cursor;

/// A set-up, with the paper's tables or without. These few functions are all in which they differ.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Paper(&'a Setup),
    Family(&'a RunSetup),
}

impl<'a> Subject<'a> {
    pub fn setup(self) -> &'a RunSetup {
        match self {
            Self::Paper(setup) => setup,
            Self::Family(setup) => setup,
        }
    }

    /// Whether a formula gives every step of the run.
    pub fn has_closed_form(self) -> bool {
        match self {
            Self::Paper(setup) => setup.has_closed_form(),
            Self::Family(setup) => jump::is_possible(setup),
        }
    }

    /// The run at `target`, which may be the step after the last switch.
    pub fn seek(self, target: Target) -> Result<Box<dyn Cursor<'a> + 'a>> {
        Ok(match (self, target) {
            (Self::Paper(setup), target) => Box::new(PaperRun::seek(setup, target)?),
            (Self::Family(setup), Target::Step(step)) => Box::new(jump::seek(setup, &step)?),
            (Self::Family(_), Target::Phase(..)) => {
                return Err(invalid!("only the paper's run has counters and phases"));
            }
        })
    }

    /// LP_n from its printed table, or the program (P) of a family's MDP.
    pub fn lp(self) -> Result<Lp> {
        match self {
            Self::Paper(setup) => Ok(setup.lp()),
            Self::Family(setup) => Ok(setup.member.mdp(&setup.parameters).to_lp()?),
        }
    }
}
