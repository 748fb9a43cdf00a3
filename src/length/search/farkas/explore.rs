//! Finding claims that the steps so far do not give, and adding their proofs, until none is left.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::cut::{self, Slice};
use super::eliminate::{Eliminator, Wish};
use super::sides::Parts;
use super::situations::Situations;
use super::steps::{Goal, Side, Steps, Window};
use super::word::{Source, Word};
use super::{finish, paths};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Judgement, Pattern, Quantity, Question, Subject};
use crate::length::failure::{Failure, OpenClaim};

/// With more facts than this, the proofs are taken to have no end.
pub const MAX_FACTS: usize = 4000;
/// Nor have they if a play's chance to cross between two layers has a greater denominator.
const MAX_SHARES: u16 = 250;
/// How many open windows one pass deals with.
const BATCH: usize = 1000;

/// A whole word, as the numbers of its situations, with a layer whose claims do not all follow.
struct Open {
    layers: Vec<usize>,
    at: usize,
}

/// What the attempt on one claim has led to.
enum Outcome {
    Proved(Vec<Slice>),
    /// No proof was found, but these splits may help.
    Unproved([Vec<Wish>; 4]),
    MarginTooSmall,
}

/// The judgement on one question. It may add splits to the pattern's symbols.
pub fn answer(
    subject: &Subject,
    pattern: &mut Pattern,
    question: Question,
    meter: Meter,
) -> Result<Judgement, Failure> {
    let mut situations = Situations::new(subject, pattern, question, meter)?;
    let mut steps = Steps::default();
    loop {
        steps.catch_up(&situations, meter)?;
        meter.hold(steps.bytes())?;
        let below = Parts::of(Side::Below, &situations, &steps, meter)?;
        let sides = [below, Parts::of(Side::Above, &situations, &steps, meter)?];
        let all_open = open_windows(&situations, &steps, &sides, meter)?;
        if all_open.is_empty() {
            return Ok(finish::judgement(&situations, &steps, &sides, meter)?);
        }
        for open in all_open {
            meter.spend(open.layers.len())?;
            if open.layers.iter().all(|&situation| situations.is_current(situation)) {
                settle(&mut situations, &mut steps, &open, meter)?;
            }
        }
    }
}

/// The claims of a situation that do not follow in a window.
fn open_claims(
    situations: &Situations,
    steps: &Steps,
    situation: usize,
    window: Window,
) -> Vec<usize> {
    let usable = &steps.usable[situation];
    if usable.step_to(Goal::Absurd, window).is_some() {
        return Vec::new();
    }
    let mut claims = situations.claims[situations.all[situation].symbol].clone();
    for step in usable.claiming.iter().filter(|step| step.applies(window)) {
        claims.retain(|&claim| step.goal != Goal::Claim(claim));
    }
    claims
}

/// Words with an open window, the shortest first. A wrong guess then shows in the cheapest run.
fn open_windows(
    situations: &Situations,
    steps: &Steps,
    [below, above]: &[Parts; 2],
    meter: Meter,
) -> Result<Vec<Open>, Limit> {
    let mut found = Vec::new();
    for (state, passages) in below.passages.iter().enumerate() {
        for passage in passages {
            let (lowers, uppers) = (&below.kept[state], &above.kept[passage.to]);
            let effort = steps.usable[passage.situation].claiming.len() / 32;
            meter.spend((1 + effort).saturating_mul(lowers.len() * uppers.len()))?;
            let is_open = |&(&lower, &upper): &(&usize, &usize)| {
                let window = [&below.all[lower].known, &above.all[upper].known];
                !open_claims(situations, steps, passage.situation, window).is_empty()
            };
            // The windows of one arc are much alike, so a few proofs tend to settle them all.
            for (&lower, &upper) in lowers.iter().cartesian_product(uppers).filter(is_open).take(4)
            {
                let mut layers = below.layers(lower).into_iter().rev().collect_vec();
                let at = layers.len();
                layers.extend([passage.situation].into_iter().chain(above.layers(upper)));
                found.push(Open { layers, at });
            }
        }
    }
    found.sort_by_key(|open| open.layers.len());
    found.truncate(BATCH);
    Ok(found)
}

/// The claims of `open` that still do not follow, with all the steps that there are by now.
fn still_open(situations: &Situations, steps: &Steps, open: &Open) -> Vec<usize> {
    let across = |side| move |known, &layer: &usize| steps.usable[layer].across(side, &known);
    let lower = open.layers[..open.at].iter().try_fold(FixedBitSet::new(), across(Side::Below));
    let upper =
        open.layers[open.at + 1..].iter().rev().try_fold(FixedBitSet::new(), across(Side::Above));
    let (Some(lower), Some(upper)) = (lower, upper) else { return Vec::new() };
    open_claims(situations, steps, open.layers[open.at], [&lower, &upper])
}

/// Adds steps that give the open claims of one window, or else splits a symbol of its word.
fn settle(
    situations: &mut Situations,
    steps: &mut Steps,
    open: &Open,
    meter: Meter,
) -> Result<(), Failure> {
    let claims = still_open(situations, steps, open);
    for (claim, outcome) in claims.iter().zip(attempt(situations, open, &claims, meter)?) {
        let unproved = |situations: &Situations| {
            let word =
                open.layers.iter().map(|&layer| situations.symbol_of(layer).clone()).collect();
            let claim = situations.rows[*claim].clone();
            Box::new(OpenClaim { question: situations.question, word, layer: open.at, claim })
        };
        match outcome {
            Outcome::Proved(slices) => add(situations, steps, open, &slices, *claim, meter)?,
            Outcome::MarginTooSmall => return Err(Failure::MarginTooSmall(unproved(situations))),
            Outcome::Unproved(wishes) => {
                for group in wishes {
                    let mut is_new = false;
                    for Wish { layer, split } in group {
                        is_new |= situations.split(
                            situations.all[open.layers[layer]].symbol,
                            split,
                            meter,
                        )?;
                    }
                    if is_new {
                        return Ok(steps.catch_up(situations, meter)?);
                    }
                }
                return Err(Failure::Unrefuted(unproved(situations)));
            }
        }
    }
    Ok(())
}

/// The outcomes for these claims in turn, as far as they matter.
fn attempt(
    situations: &Situations,
    open: &Open,
    claims: &[usize],
    meter: Meter,
) -> Result<Vec<Outcome>, Limit> {
    let (mut outcomes, mut eliminator) = (Vec::new(), None);
    for &claim in claims {
        let word = Word { situations, layers: &open.layers, at: open.at, claim };
        meter.spend(32 * open.layers.len())?;
        if situations.question == Question::Ending {
            let slices = paths::proof(&word).and_then(|proof| cut::slices(&word, &proof));
            outcomes.push(slices.map_or(Outcome::Unproved(Default::default()), Outcome::Proved));
            continue;
        }
        let eliminator = match &mut eliminator {
            Some(eliminator) => eliminator,
            none => none.insert(Eliminator::new(word, meter)?),
        };
        let proofs = eliminator.proofs(claim, meter)?;
        let outcome = match proofs.iter().find_map(|proof| cut::slices(&word, proof)) {
            Some(slices) => Outcome::Proved(slices),
            None if proofs.is_empty() => Outcome::Unproved(eliminator.wishes(claim, meter)?),
            None => Outcome::MarginTooSmall,
        };
        // A proof that the word cannot be gives all its claims.
        let denies = |slice: &Slice| slice.uses.0.contains_key(&Source::Denial);
        let goes_on = matches!(&outcome, Outcome::Proved(slices) if slices.iter().any(denies));
        outcomes.push(outcome);
        if !goes_on {
            break;
        }
    }
    Ok(outcomes)
}

fn add(
    situations: &mut Situations,
    steps: &mut Steps,
    open: &Open,
    slices: &[Slice],
    claim: usize,
    meter: Meter,
) -> Result<(), Failure> {
    let mut terms = slices.iter().flat_map(|slice| slice.result.sum.iter());
    if terms.any(|(x, times)| {
        matches!(x, Quantity::Value(..)) && *times.denominator() > MAX_SHARES.into()
    }) {
        return Err(Failure::VanishingProbabilities);
    }
    // A proof that lies all on one side of the window ends the parts of that side.
    let meeting = slices.iter().map(|slice| slice.layer).min_by_key(|it| it.abs_diff(open.at));
    for slice in slices {
        steps.add(
            situations,
            open.layers[slice.layer],
            slice,
            meeting.unwrap_or(open.at),
            claim,
            meter,
        )?;
    }
    match steps.facts.len() {
        ..=MAX_FACTS => Ok(()),
        _ => Err(Failure::TooManyInequalities(situations.question)),
    }
}
