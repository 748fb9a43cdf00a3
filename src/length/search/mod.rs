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

use super::allowance::Meter;
use super::data::{FamilyTable, Refutation, Scales, System, WordAutomaton};
use super::failure::Failure;
use crate::family::Model;
use crate::spec::notation::family::Family;
pub use explore::{MAX_CASES, MAX_FACTS};
pub use learn::guess;
use rows::Constraints;
pub use samples::Samples;

/// The parts of a certificate that speak of values.
pub struct Refutations {
    pub sizes: Scales,
    pub policies: WordAutomaton,
    pub flags: Refutation,
    pub upper: Refutation,
    pub lower: Refutation,
}

/// The scales to try, the best first.
pub fn scales(family: &Family, model: Model) -> Vec<Scales> {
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
    let least = Scales { base_constant: 1, ..with(1, 2, top, depth) };
    vec![least, with(2, 4, top, depth), with(16, 16, top, depth), with(last, last, top, depth)]
}

/// Refutations for `invariant`, with the least N that is found to work.
pub fn certify(
    family: &Family,
    table: &FamilyTable,
    model: Model,
    invariant: &WordAutomaton,
    meter: Meter,
) -> Result<Refutations, Failure> {
    let policies = automata::policies(invariant, meter)?;
    let marked = automata::marked(&policies, table.rows.len());
    let attempt = |sizes: Scales| {
        let refute = |system, words| {
            explore::refute(&Constraints::new(table, sizes, system, words), words, meter)
        };
        // The bounds come first: where they fail, they are the cause of whatever else does.
        let (upper, lower, flags) = if model == Model::Game {
            let upper = refute(System::GameUpper, &marked)?;
            (upper, refute(System::GameLower, &marked)?, System::GameFlags)
        } else {
            (refute(System::MdpUpper, &marked)?, Refutation::default(), System::MdpFlags)
        };
        let flags = refute(flags, invariant)?;
        Ok(Refutations { sizes, policies: policies.clone(), flags, upper, lower })
    };
    let mut ladder = scales(family, model).into_iter();
    let mut outcome = Err(Failure::TooManyInequalities(System::MdpFlags));
    let mut next = ladder.next();
    while let Some(sizes) = next {
        outcome = attempt(sizes);
        next = match outcome {
            Err(Failure::MarginTooSmall(..) | Failure::Unrefuted(System::MdpUpper, _)) => {
                ladder.next()
            }
            // Only the roughest bounds, of the greatest N, make for far fewer facts.
            Err(Failure::TooManyInequalities(_)) => ladder.by_ref().last(),
            _ => None,
        };
    }
    outcome
}
