//! The lengths of the first runs, for a family that is beyond the prover.

use std::sync::Arc;

use super::failure::Failure;
use super::guess::LengthGuess;
use super::run::Run;
use super::watch::Status;
use crate::family::{Member, Model};
use crate::rule::Driver;
use crate::spec::notation::family::{Family, FamilyRule};

/// The runs stop once a guess has this many terms to spare and a run is this long. A pattern can
/// break late, so short runs are all made.
const ENOUGH_SPARE: usize = 4;
const LONG_RUN: u64 = 5_000;
/// They also stop at this n, and before a run that would be longer than this in a game or an MDP.
const LAST_N: usize = 40;
const LONGEST_IN_A_GAME: u64 = 1_200_000;
const LONGEST_IN_AN_MDP: u64 = 40_000;
/// A round of switch-all can cost as much as a whole evaluation.
pub const MOST_ROUNDS: u64 = 12_000;

/// Runs the family's rule for one n after another, and adds each length to those of `status`.
pub fn measure(family: &Arc<Family>, model: Model, status: &Status) -> Result<(), Failure> {
    let longest = match model {
        _ if family.rule == FamilyRule::SwitchAll => MOST_ROUNDS,
        Model::Game => LONGEST_IN_A_GAME,
        _ => LONGEST_IN_AN_MDP,
    };
    for n in family.least_n..=LAST_N {
        let member = Member::new(family.clone(), n).map_err(Failure::BadInput)?;
        member.allow_probabilities().map_err(Failure::BadInput)?;
        let mut driver = Driver::of_rule(member.order.clone(), family.rule.into(), 0);
        let (mut run, mut length) = (Run::start(&member, model, status.meter())?, 0);
        while run.advance(&mut driver)? {
            length += 1;
            if length > longest {
                return Ok(());
            }
        }
        run.reaches_sink()?;
        let lengths = &mut status.stage().lengths_seen;
        // The next run is taken to grow as this one did.
        let next = lengths.last().map_or(0, |&before| length * length / before.max(1));
        lengths.push(length);
        let guess = || LengthGuess::fitting(lengths, family.least_n);
        if next > longest
            || length >= LONG_RUN && guess().is_some_and(|it| it.spare_terms >= ENOUGH_SPARE)
        {
            break;
        }
    }
    Ok(())
}
