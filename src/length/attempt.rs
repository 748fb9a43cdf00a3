//! One proof from start to end: learn, certify, count and check.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::allowance::{Limit, Meter};
use super::check::{self, Checker};
use super::compare::difference;
use super::confirm::first_contradiction;
use super::count::count;
use super::data::{EndLayers, FamilyTable, LengthCertificate, WordAutomaton};
use super::ends::{MAX_END_LAYERS, fewest_end_layers};
use super::failure::Failure;
use super::horizon::{Horizon, LAST_RUN_N};
use super::measure::measure;
use super::reach::beyond_reach;
use super::search::{self, MAX_CASES, MAX_FACTS, Refutations, Samples};
use super::verdict::{LAST_LISTED_N, ProofStep, ProvedLength, Unproved, UnprovedCause};
use super::watch::{Stage, Status};
use super::wording;
use crate::error::{Error, Result};
use crate::family::{Member, Model};
use crate::spec::notation::family::Family;

/// The first guess is made from the runs up to this n.
const FIRST_GUESS_N: usize = 5;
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
    pub table: FamilyTable,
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
        let (invariant, refutations) = attempt.search()?;
        attempt.conclude(invariant, refutations, &compared)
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
        if let Some(reason) = beyond_reach(family) {
            return Err(Stop::Unstatable(reason));
        }
        let (table, meter) = (FamilyTable::of(family).map_err(Stop::Unstatable)?, status.meter());
        let threshold = if model == Model::Game { 0 } else { table.rewards_from };
        let ends = fewest_end_layers(&table, threshold, meter)?.ok_or_else(|| {
            Stop::Unstatable(format!(
                "More than {MAX_END_LAYERS} layers at one end differ from the rest, which is more \
                 than a certificate can tell apart. That happens when the rewards begin only in a \
                 high layer."
            ))
        })?;
        Ok(Self { family, table, model, ends, status, meter })
    }

    /// Compares the table with the engines' instances, until every class has been met a few times.
    fn compare(&self) -> Result<RangeInclusive<usize>, Stop> {
        let least_n = self.family.least_n;
        let range = least_n..=least_n.max(usize::from(self.ends.bottom + self.ends.top)) + 8;
        for n in range.clone() {
            self.meter.spend(n * self.table.rows.len())?;
            let member = Member::new(self.family.clone(), n).map_err(Stop::BadInput)?;
            if let Some(what) = difference(&self.table, &member, self.model) {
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
    fn with_checker<T>(&self, check: impl FnOnce(Checker) -> T) -> Result<T, Limit> {
        let exceeded = Cell::new(None);
        let may_go_on = || self.meter.spend(4).map_err(|limit| exceeded.set(Some(limit))).is_ok();
        let answer = check(Checker { table: &self.table, may_go_on: &may_go_on });
        exceeded.get().map_or(Ok(answer), Err)
    }

    /// Makes the runs up to n = `last`, and gives the automaton that they suggest, if it is closed.
    fn learn(
        &self,
        samples: &mut Samples,
        last: usize,
        horizon: &Horizon,
    ) -> Result<Option<WordAutomaton>, Stop> {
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
                break;
            }
            samples.run_next(self.meter).map_err(|failure| self.stop(failure))?;
        }
        let Some(guess) = search::guess(samples, self.meter)? else { return Ok(None) };
        Ok(self.with_checker(|checker| checker.is_closed(self.ends, &guess))?.then_some(guess))
    }

    /// Learns from ever longer runs, until a guess is certified or there is no hope.
    pub fn search(&self) -> Result<(WordAutomaton, Refutations), Stop> {
        let mut samples = Samples::new(self.family, &self.table, self.model, self.ends);
        let (mut last, mut horizon) = (FIRST_GUESS_N, Horizon::new(&self.table));
        loop {
            let Some(invariant) = self.learn(&mut samples, last, &horizon)? else {
                if last >= horizon.needed().min(LAST_RUN_N) {
                    return Err(unlearnt(&horizon, last));
                }
                last = (last + 1 + last / 24).min(LAST_RUN_N);
                continue;
            };
            self.status.stage().so_far = format!("The runs up to n = {last} follow a pattern.");
            self.begin(ProofStep::Certify, "to find a proof that it lasts");
            match search::certify(self.family, &self.table, self.model, &invariant, self.meter) {
                Ok(refutations) => return Ok((invariant, refutations)),
                // A longer word than any run has may be a wrong guess, so its run is made.
                Err(Failure::Unrefuted(_, word) | Failure::MarginTooSmall(word))
                    if (last + 1..=LAST_RUN_N).contains(&(word.len() - 1)) =>
                {
                    last = word.len() - 1;
                    horizon.doubt(last);
                }
                Err(failure) => return Err(self.stop(failure)),
            }
        }
    }

    fn stop(&self, failure: Failure) -> Stop {
        let (family, table, so_far) = (self.family, &self.table, &self.status.stage().so_far);
        match failure {
            Failure::BadInput(error) => Stop::BadInput(error),
            Failure::Exceeded(limit) => Stop::Exceeded(limit),
            Failure::Unrefuted(system, word) => Stop::Failed(
                UnprovedCause::NoRefutation,
                wording::unrefuted(family, table, system, &word),
            ),
            Failure::MarginTooSmall(word) => Stop::Failed(
                UnprovedCause::MarginTooSmall,
                wording::margin_too_small(family, table, &word),
            ),
            Failure::TooManyInequalities(system) => Stop::Failed(
                UnprovedCause::TooManyInequalities,
                wording::too_many_inequalities(system, MAX_FACTS),
            ),
            Failure::VanishingProbabilities => Stop::Failed(
                UnprovedCause::VanishingProbabilities,
                format!(
                    "{so_far} But chance splits the plays again in every layer, so their \
                     probabilities take ever new values, and a certificate has room for only \
                     finitely many."
                ),
            ),
            Failure::TooManyCases => Stop::Failed(
                UnprovedCause::TooManyCases,
                format!(
                    "{so_far} But the nodes of player 1 in one layer have more than {MAX_CASES} \
                     combinations of cases, and a certificate goes through them all."
                ),
            ),
        }
    }

    /// Counts, has the checker decide, and compares the result with the rule's runs.
    pub fn conclude(
        &self,
        invariant: WordAutomaton,
        Refutations { sizes, policies, flags, upper, lower }: Refutations,
        compared: &RangeInclusive<usize>,
    ) -> Result<ProvedLength, Stop> {
        self.begin(ProofStep::Count, "to count the switches");
        let (lengths, law) = count(&invariant, self.family.least_n, self.meter)?
            .ok_or_else(|| fault("No recurrence was found for the count."))?;
        let certificate = Arc::new(LengthCertificate {
            end_layers: self.ends,
            sizes,
            invariant,
            policies,
            flags,
            upper,
            lower,
            lengths,
            closed_form: law.closed_form.as_ref().map(|it| it.stated()),
        });

        self.begin(ProofStep::Check, "to check the certificate");
        let checked = self.with_checker(|checker| match self.model {
            Model::Game => checker.check_game(&certificate),
            _ => checker.check_mdp(&certificate),
        })?;
        checked
            .map_err(|part| fault(&format!("The checker rejects the certificate at {part}.")))?;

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
            parameters: wording::parameters(&self.table, &sizes, self.model),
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
    let reason = format!(
        "{finding} A proof needs the rule's states, read layer by layer, to be the words of a finite \
         automaton."
    );
    Stop::Failed(UnprovedCause::NoPattern, reason)
}
