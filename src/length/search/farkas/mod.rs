//! The judge's proofs for games and for MDPs from priorities, one word at a time.
//!
//! `explore` finds a word with a claim that does not follow yet. `eliminate`, or `paths` for the
//! question whether plays end, finds a Farkas proof for that one word. `cut` cuts it at the layers,
//! and `widen` rounds the facts at the cuts, so that the pieces serve other words too.

mod axis;
mod cut;
mod eliminate;
mod explore;
mod finish;
mod paths;
mod powers;
mod sides;
mod situations;
mod steps;
mod widen;
mod word;

use super::automata::refined;
use crate::length::allowance::Meter;
use crate::length::data::{
    EndLayers, Judgement, Judgements, Pattern, Question, RuleName, Scales, Subject, Weights,
};
use crate::length::failure::Failure;
use crate::spec::notation::family::Family;
pub use explore::{MAX_FACTS, answer};
pub use situations::MAX_SPLITS;

/// If priorities of different slopes overlap in a few layers at an end, so many more are told apart.
const MORE_END_LAYERS: [u16; 2] = [2, 5];

/// The scales to try, from those of `weights` on. Each asks for a greater N than the one before.
pub fn scales(weights: &Weights) -> Vec<Scales> {
    let Weights::PriorityMdp { scales: least, .. } = *weights else {
        return Vec::from_iter(weights.scales());
    };
    let with =
        |base_per_n, bound_factor| Scales { base_per_n, base_constant: 0, bound_factor, ..least };
    let last = Family::COVERED_BASE_PER_N.into();
    vec![least, with(2, 4), with(16, 16), with(last, last)]
}

/// The judgements on values, with the least N that is found to work.
pub fn certify(
    subject: &Subject,
    pattern: &Pattern,
    meter: Meter,
) -> Result<(Subject, Pattern, Judgements), Failure> {
    let mut subject = subject.clone();
    let mut ladder = scales(&subject.weights).into_iter().skip(1);
    let mut more_ends = MORE_END_LAYERS.into_iter().filter({
        let has_bands = axis::has_several_slopes(&subject);
        move |_| has_bands
    });
    let mut tried = pattern.clone();
    loop {
        let failure = match judge(&subject, &mut tried, meter) {
            Ok(judgements) => return Ok((subject, tried, judgements)),
            Err(failure) => failure,
        };
        let greater = match &failure {
            Failure::MarginTooSmall(_) => ladder.next(),
            Failure::Unrefuted(open) if open.question == Question::Bounds => ladder.next(),
            // Only the roughest bounds, of the greatest N, make for far fewer facts.
            Failure::TooManyInequalities(_) => ladder.by_ref().last(),
            _ => None,
        };
        if let (Some(greater), Weights::PriorityMdp { scales, .. }) =
            (greater, &mut subject.weights)
        {
            *scales = greater;
        } else if let Failure::MarginTooSmall(_) = failure
            && let Some(more) = more_ends.next()
        {
            let ends =
                EndLayers { bottom: pattern.ends.bottom + more, top: pattern.ends.top + more };
            tried = refined(pattern, ends, meter)?;
        } else {
            return Err(failure);
        }
    }
}

fn judge(subject: &Subject, pattern: &mut Pattern, meter: Meter) -> Result<Judgements, Failure> {
    // A judgement stays right when a later question splits a symbol into more cases.
    let mut ask = |question, is_asked: bool| match is_asked {
        true => answer(subject, pattern, question, meter),
        false => Ok(Judgement::default()),
    };
    // The signs come first, since it is mostly they that need a greater N.
    let signs = match ask(Question::Signs, true) {
        Err(failure @ (Failure::MarginTooSmall(_) | Failure::Exceeded(_))) => return Err(failure),
        outcome => outcome,
    };
    // Where the bounds fail, they are the cause of whatever else does.
    let (bounds, signs) = (ask(Question::Bounds, !subject.weights.is_game())?, signs?);
    let gains = ask(Question::Gains, subject.rule == RuleName::Dantzig)?;
    Ok(Judgements { bounds, signs, gains, ..Judgements::default() })
}
