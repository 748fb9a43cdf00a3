//! One proof from start to end: learn, certify, count and check.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::allowance::{Limit, Meter};
use super::check::{self, Checker};
use super::compare::difference;
use super::confirm::first_contradiction;
use super::count::count;
use super::data::{Certificate, EndLayers, RuleName, Subject, Weights};
use super::ends::{MAX_END_LAYERS, fewest_end_layers};
use super::failure::Failure;
use super::horizon::{Horizon, LAST_RUN_N};
use super::measure::{MOST_ROUNDS, measure};
use super::reach::beyond_reach;
use super::search::{self, Findings, Guess, MAX_FACTS, MAX_SPLITS, Samples};
use super::verdict::{LAST_LISTED_N, ProofStep, ProvedLength, Unproved, UnprovedCause};
use super::watch::{Stage, Status};
use super::{subject, wording};
use crate::error::{Error, Result};
use crate::family::{Member, Model};
use crate::spec::notation::family::Family;

/// The first guess is made from the runs up to this n.
const FIRST_GUESS_N: usize = 5;
/// A guess is tried on further runs while all runs together have fewer steps than this. That is
/// cheaper than a search for a proof of a wrong one.
const CHEAP_STEPS: u64 = 1500;
/// With stated numbers a failed search does not say which run to make, so those go on to this n.
const LAST_TRIAL_N: usize = 26;
/// The lengths are compared with the rule's runs for every n that was learnt from, and for at
/// least so many n.
const FEWEST_CONFIRMED: usize = 3;

/// Why an attempt ends without a proof.
#[derive(Debug)]
pub enum Stop {
    BadInput(Error),
    Exceeded(Limit),
    /// The family is not fit for the checker, for this reason.
    Unstatable(String),
    /// The method fails at the present stage, for this reason.
    Failed(UnprovedCause, String),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Exceeded(limit)
    }
}

/// A family in one model, with the table that the checker reads of it.
pub struct Attempt<'a> {
    pub family: &'a Arc<Family>,
    pub subject: Subject,
    model: Model,
    ends: EndLayers,
    status: &'a Status,
    meter: Meter<'a>,
}

/// Proves the length of the run on the game or on the MDP.
pub fn prove(
    family: &Arc<Family>,
    model: Model,
    status: &Status,
) -> Result<Result<ProvedLength, Unproved>> {
    let outcome = Attempt::new(family, model, status).and_then(|attempt| {
        let compared = attempt.compare()?;
        attempt.conclude(attempt.search()?, &compared)
    });
    let mut stage = status.stage();
    match outcome {
        Ok(proved) => Ok(Ok(proved)),
        Err(Stop::BadInput(error)) => Err(error),
        Err(Stop::Exceeded(limit)) => Ok(Err(stage.exceeded(limit))),
        Err(Stop::Failed(cause, reason)) => Ok(Err(stage.unproved(cause, reason))),
        Err(Stop::Unstatable(reason)) => {
            (stage.step, stage.so_far) = (ProofStep::Table, reason.clone());
            drop(stage);
            if let Err(Failure::BadInput(error)) = measure(family, model, status) {
                return Err(error);
            }
            Ok(Err(status.stage().unproved(UnprovedCause::Unstatable, reason)))
        }
    }
}

fn fault(what: &str) -> Stop {
    Stop::Failed(UnprovedCause::Fault, format!("{what} That is a fault of this program."))
}

impl<'a> Attempt<'a> {
    pub fn new(family: &'a Arc<Family>, model: Model, status: &'a Status) -> Result<Self, Stop> {
        if let Some(reason) = beyond_reach(family, model) {
            return Err(Stop::Unstatable(reason));
        }
        let subject = subject::state(family, model).map_err(Stop::Unstatable)?;
        let meter = status.meter();
        let ends = fewest_end_layers(&subject, meter)?.ok_or_else(|| {
            Stop::Unstatable(format!(
                "More than {MAX_END_LAYERS} layers at one end differ from the rest, which is more \
                 than a certificate can tell apart. That happens when the rewards begin only in a \
                 high layer."
            ))
        })?;
        Ok(Self { family, subject, model, ends, status, meter })
    }

    /// Compares the table with the engines' instances, until every class has been met a few times.
    fn compare(&self) -> Result<RangeInclusive<usize>, Stop> {
        let least_n = self.family.least_n;
        let range = least_n..=least_n.max(usize::from(self.ends.bottom + self.ends.top)) + 8;
        for n in range.clone() {
            self.meter.spend(n * self.family.rows.len())?;
            let member = Member::new(self.family.clone(), n).map_err(Stop::BadInput)?;
            if let Some(what) = difference(&self.subject, &member) {
                return Err(Stop::Unstatable(format!(
                    "For n = {n}, the checker's table and the engines' instance differ in {what}, so \
                     a certificate would speak of another family."
                )));
            }
        }
        Ok(range)
    }

    /// Goes on to another task, which a verdict names if a limit is reached in it.
    fn begin(&self, step: ProofStep, task: &'static str) {
        let mut stage = self.status.stage();
        (stage.step, stage.task) = (step, task);
    }

    /// The answer of `check`, unless the checker had to give up because a limit was reached.
    fn with_checker<T>(
        &self,
        subject: &Subject,
        check: impl FnOnce(Checker) -> T,
    ) -> Result<T, Limit> {
        let exceeded = Cell::new(None);
        let may_go_on = || self.meter.spend(4).map_err(|limit| exceeded.set(Some(limit))).is_ok();
        let answer = check(Checker { subject, may_go_on: &may_go_on });
        exceeded.get().map_or(Ok(answer), Err)
    }

    /// Makes the runs up to n = `last`.
    fn sample(&self, samples: &mut Samples, last: usize, horizon: &Horizon) -> Result<(), Stop> {
        loop {
            *self.status.stage() = Stage {
                step: ProofStep::Learn,
                so_far: match samples.lengths.len() {
                    0..=2 => "Too few runs have ended to show a pattern.".into(),
                    _ => horizon.describe(samples.last_n()),
                },
                task: "for the next one",
                lengths_seen: samples.lengths.clone(),
            };
            if samples.last_n() >= last {
                return Ok(());
            }
            samples.run_next(self.meter).map_err(|failure| self.stop(failure))?;
        }
    }

    /// The pattern that the runs suggest, if it is closed and foretells the next cheap runs.
    fn learn(&self, samples: &mut Samples, horizon: &Horizon) -> Result<Option<Guess>, Stop> {
        let Some(guess) = search::guess(samples, self.meter)? else { return Ok(None) };
        if self.with_checker(&self.subject, |checker| checker.frame_ok(&guess.pattern))?.is_err() {
            return Ok(None);
        }
        let last = match self.subject.weights {
            Weights::StatedMdp(_) => LAST_TRIAL_N.max(samples.last_n() + 1),
            Weights::Game { .. } | Weights::PriorityMdp { .. } => samples.last_n() + 1,
        };
        while samples.last_n() < last && samples.lengths.iter().sum::<u64>() < CHEAP_STEPS {
            self.sample(samples, samples.last_n() + 1, horizon)?;
        }
        Ok(guess.still_fits(samples, self.meter)?.then_some(guess))
    }

    /// Learns from ever longer runs, until a guess is certified or there is no hope.
    pub fn search(&self) -> Result<Findings, Stop> {
        let mut samples = Samples::new(self.family, &self.subject, self.model, self.ends);
        let (mut last, mut horizon) = (FIRST_GUESS_N, Horizon::new(self.family));
        loop {
            self.sample(&mut samples, last, &horizon)?;
            let guess = self.learn(&mut samples, &horizon)?;
            let seen = samples.last_n();
            let Some(guess) = guess else {
                if self.has_too_many_rounds(&samples) {
                    let reason = wording::too_many_rounds(seen, MOST_ROUNDS);
                    return Err(Stop::Failed(UnprovedCause::NoPattern, reason));
                } else if last >= horizon.needed().min(LAST_RUN_N) {
                    return Err(unlearnt(&horizon, seen));
                }
                last = (last + 1 + last / 24).max(seen).min(LAST_RUN_N);
                continue;
            };
            self.status.stage().so_far = format!("The runs up to n = {seen} follow a pattern.");
            self.begin(ProofStep::Certify, "to find a proof that it lasts");
            match search::certify(&self.subject, &guess.pattern, self.meter) {
                Ok(findings) => return Ok(findings),
                // A longer word than any run has may be a wrong guess, so the runs go on to its n.
                Err(Failure::Unrefuted(open) | Failure::MarginTooSmall(open))
                    if (seen + 1..=LAST_RUN_N).contains(&(open.word.len() - 1)) =>
                {
                    let doubted = open.word.len() - 1;
                    horizon.doubt(doubted);
                    // It need not be the shortest wrong word, and each further run may cost double.
                    while samples.last_n() < doubted && guess.still_fits(&samples, self.meter)? {
                        last = samples.last_n() + 1;
                        self.sample(&mut samples, last, &horizon)?;
                    }
                }
                Err(failure) => return Err(self.stop(failure)),
            }
        }
    }

    /// A round can cost as much as a whole evaluation, so switch-all gives up on long runs sooner.
    fn has_too_many_rounds(&self, samples: &Samples) -> bool {
        let is_long = |&rounds: &u64| 2 * rounds > MOST_ROUNDS;
        self.subject.rule == RuleName::SwitchAll && samples.lengths.last().is_some_and(is_long)
    }

    fn stop(&self, failure: Failure) -> Stop {
        let so_far = &self.status.stage().so_far;
        let (cause, reason) = match failure {
            Failure::BadInput(error) => return Stop::BadInput(error),
            Failure::Exceeded(limit) => return Stop::Exceeded(limit),
            Failure::TieInFan { n, fan } => return Stop::Unstatable(wording::tie_in_fan(&fan, n)),
            Failure::Unrefuted(open) => {
                (UnprovedCause::NoRefutation, wording::unrefuted(self.family, &self.subject, &open))
            }
            Failure::MarginTooSmall(open) => {
                (UnprovedCause::MarginTooSmall, wording::margin_too_small(self.family, &open))
            }
            Failure::TooManyInequalities(question) => (
                UnprovedCause::TooManyInequalities,
                wording::too_many_inequalities(self.model, question, MAX_FACTS),
            ),
            Failure::VanishingProbabilities => (
                UnprovedCause::VanishingProbabilities,
                format!(
                    "{so_far} But chance splits the plays again in every layer, so their \
                     probabilities take ever new values, and a certificate has room for only \
                     finitely many."
                ),
            ),
            Failure::TooManyCases => (
                UnprovedCause::TooManyCases,
                format!(
                    "{so_far} But in one layer the answer hangs on the signs of more than \
                     {MAX_SPLITS} multiples of ε, and a certificate goes through all their cases."
                ),
            ),
            Failure::NoFacts(reason) => (UnprovedCause::NoRefutation, format!("{so_far} {reason}")),
            Failure::NoMemory(reason) => (UnprovedCause::NoPattern, format!("{so_far} {reason}")),
        };
        Stop::Failed(cause, reason)
    }

    /// Counts, has the checker decide, and compares the result with the rule's runs.
    pub fn conclude(
        &self,
        Findings { subject, pattern, judgements, memory }: Findings,
        compared: &RangeInclusive<usize>,
    ) -> Result<ProvedLength, Stop> {
        self.begin(ProofStep::Count, "to count the steps");
        let (lengths, law) = count(&pattern, self.family.least_n, self.meter)?
            .ok_or_else(|| fault("No recurrence was found for the count."))?;
        let certificate = Arc::new(Certificate {
            subject,
            pattern,
            judgements,
            memory,
            lengths,
            closed_form: law.closed_form.as_ref().map(|it| it.stated()),
        });

        self.begin(ProofStep::Check, "to check the certificate");
        let checked =
            self.with_checker(&certificate.subject, |checker| checker.check(&certificate))?;
        checked.map_err(|why| fault(&format!("The checker rejects the certificate: {why}.")))?;

        self.begin(ProofStep::Check, "to compare the certificate with the rule's runs");
        let confirmed = self.status.stage().lengths_seen.len().max(FEWEST_CONFIRMED);
        let lengths = check::recurrent(&certificate.lengths, confirmed);
        let contradiction = first_contradiction(self.family, self.model, &lengths, self.meter);
        if let Some(n) = contradiction.map_err(|failure| self.stop(failure))? {
            let what =
                format!("For n = {n}, the certificate's length is not that of the rule's run.");
            return Err(fault(&what));
        }

        let listed = (LAST_LISTED_N + 1).saturating_sub(self.family.least_n);
        let lengths = check::recurrent(&certificate.lengths, listed);
        Ok(ProvedLength {
            lengths: lengths.into_iter().map(|it| it.into_parts().1).collect(),
            recurrence: law.recurrence,
            closed_form: law.closed_form,
            growth: law.growth,
            parameters: wording::parameters(&certificate.subject.weights),
            rests_on: wording::rests_on(compared),
            certificate,
        })
    }
}

/// The end of a search whose runs, up to n = `last`, have shown no lasting pattern.
pub fn unlearnt(horizon: &Horizon, last: usize) -> Stop {
    let (finding, needed) = (horizon.describe(last), horizon.needed());
    if last < needed {
        let reason = format!(
            "{finding} That could take runs up to n = {needed}, and none goes past n = {LAST_RUN_N}."
        );
        return Stop::Failed(UnprovedCause::RunsTooShort, reason);
    }
    let reason = format!("{finding} {}", wording::NEEDS_A_PATTERN);
    Stop::Failed(UnprovedCause::NoPattern, reason)
}
