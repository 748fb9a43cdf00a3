//! The search for a certificate. Nothing here is trusted: a fault can only cost a proof.
//!
//! [`Samples`] spells the states of the first runs as words, and [`guess`] finds an automaton for
//! them. [`certify`] then looks for Farkas proofs that its flags are right and its values bounded.

mod automata;
mod combination;
mod cut;
mod eliminate;
mod explore;
mod learn;
mod powers;
mod rows;
mod samples;
mod sets;
mod steps;
mod widen;

use super::allowance::{Meter, Spent};
use super::data::{FamilyTable, LayerSymbol, Refutation, Scales, System, WordAutomaton};
use crate::Error;
use crate::family::Model;
use crate::spec::notation::family::Family;
pub use explore::{MAX_CASES, MAX_FACTS};
pub use learn::guess;
use rows::Constraints;
pub use samples::Samples;

/// Why the search stops.
#[derive(Debug)]
pub enum Setback {
    Spent(Spent),
    /// A run shows that the family is bad input.
    Bad(Error),
    /// No Farkas proof was found for this word.
    Unrefuted(System, Vec<LayerSymbol>),
    /// There is one for this word, but it needs a greater N.
    Cramped(System, Vec<LayerSymbol>),
    /// The proofs pass through ever new inequalities.
    Endless(System),
    /// A layer has too many combinations of player 1's choices, or of the signs at its forks.
    TooManyCases,
}

impl From<Spent> for Setback {
    fn from(spent: Spent) -> Self {
        Self::Spent(spent)
    }
}

/// The parts of a certificate that speak of values.
pub struct Refutations {
    pub sizes: Scales,
    pub policies: WordAutomaton,
    pub flags: Refutation,
    pub upper: Refutation,
    pub lower: Refutation,
}

/// The scales to try, the best first.
fn scales(family: &Family, model: Model) -> Vec<Scales> {
    let with = |base_per_n, bound_factor, bound_exponent, depth: u8| {
        let epsilon_exponent = bound_exponent + i64::from(depth);
        Scales { base_per_n, base_constant: 0, epsilon_exponent, bound_factor, bound_exponent }
    };
    if model == Model::Game {
        // The theorem on games has no N in it, so any will do.
        return vec![with(1 << 14, 1, family.ceiling(0) + 1, 0)];
    }
    let from = family.rewards_from.unwrap_or(0);
    let (top, depth) = (family.ceiling(from) - i64::from(from), Family::COVERED_DEPTH);
    let last = Family::COVERED_BASE_PER_N.into();
    vec![with(2, 2, top, depth), with(8, 8, top, depth), with(last, last, top, depth)]
}

/// Refutations for `invariant`, with the least N that is found to work.
pub fn certify(
    family: &Family,
    table: &FamilyTable,
    model: Model,
    invariant: &WordAutomaton,
    meter: Meter,
) -> Result<Refutations, Setback> {
    let policies = automata::policies(invariant, meter)?;
    let marked = automata::marked(&policies, table.rows.len());
    let attempt = |sizes: Scales| {
        let refute = |system, words| {
            explore::refute(&Constraints::new(table, sizes, system, words), words, meter)
        };
        let [flags, upper, lower] = match model {
            Model::Game => [
                refute(System::GameFlags, invariant)?,
                refute(System::GameUpper, &marked)?,
                refute(System::GameLower, &marked)?,
            ],
            _ => [
                refute(System::MdpFlags, invariant)?,
                refute(System::MdpUpper, &marked)?,
                Refutation::default(),
            ],
        };
        Ok(Refutations { sizes, policies: policies.clone(), flags, upper, lower })
    };
    let mut outcome = Err(Setback::TooManyCases);
    for sizes in scales(family, model) {
        outcome = attempt(sizes);
        let may_need_room = matches!(
            outcome,
            Err(Setback::Cramped(..)
                | Setback::Endless(_)
                | Setback::Unrefuted(System::MdpUpper, _))
        );
        if !may_need_room {
            break;
        }
    }
    outcome
}
