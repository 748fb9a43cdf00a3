//! One proof from start to end: learn, certify, count and check.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::allowance::{Limit, Meter};
use super::check::{self, Checker};
use super::compare::difference;
use super::count::count;
use super::data::{EndLayers, FamilyTable, LengthCertificate, WordAutomaton};
use super::ends::{MAX_END_LAYERS, fewest_end_layers};
use super::search::{self, Failure, MAX_CASES, MAX_FACTS, Refutations, Samples};
use super::verdict::{LAST_LISTED_N, ProofStep, ProvedLength, Unproved};
use super::wording;
use crate::error::{Error, Result};
use crate::family::{Member, Model};
use crate::spec::notation::family::Family;

/// The first guess is made from the runs up to this n.
const FIRST_GUESS_N: usize = 5;
/// The runs are taken to have no pattern if none shows up to this n.
const LAST_GUESS_N: usize = 64;
/// A pattern that is in doubt for an n up to this one is tried on a run.
const LAST_RUN_N: usize = 600;

/// Why an attempt ends without a proof.
enum Stop {
    BadInput(Error),
    At(ProofStep, String),
}

struct Attempt<'a> {
    family: &'a Arc<Family>,
    table: &'a FamilyTable,
    model: Model,
    ends: EndLayers,
    meter: Meter<'a>,
}

/// Proves the length of the run on the game or on the MDP.
pub fn prove(
    family: &Arc<Family>,
    model: Model,
    meter: Meter,
) -> Result<Result<ProvedLength, Unproved>> {
    let mut lengths_seen = Vec::new();
    let outcome = state(family, model).and_then(|(table, ends)| {
        let attempt = Attempt { family, table: &table, model, ends, meter };
        let compared = attempt.compare()?;
        let mut samples = Samples::new(family, &table, model, ends);
        let found = attempt.search(&mut samples);
        lengths_seen = std::mem::take(&mut samples.lengths);
        drop(samples);
        let (invariant, refutations) = found?;
        attempt.conclude(invariant, refutations, &compared, &lengths_seen)
    });
    match outcome {
        Ok(proved) => Ok(Ok(proved)),
        Err(Stop::At(step, reason)) => Ok(Err(Unproved { step, reason, lengths_seen })),
        Err(Stop::BadInput(error)) => Err(error),
    }
}

fn state(family: &Family, model: Model) -> Result<(FamilyTable, EndLayers), Stop> {
    let unfit = |reason: String| Stop::At(ProofStep::Table, reason);
    let table = FamilyTable::of(family).map_err(unfit)?;
    let ends = fewest_end_layers(&table, if model == Model::Game { 0 } else { table.rewards_from });
    let reason = format!(
        "More than {MAX_END_LAYERS} layers at one end differ from the rest, which is more than a certificate \
         can tell apart. That happens when the rewards begin only in a high layer."
    );
    ends.map(|ends| (table, ends)).ok_or_else(|| unfit(reason))
}

impl Attempt<'_> {
    /// Compares the table with the engines' instances, until every class has been met a few times.
    fn compare(&self) -> Result<RangeInclusive<usize>, Stop> {
        let least_n = self.family.least_n;
        let range = least_n..=least_n.max(usize::from(self.ends.bottom + self.ends.top)) + 8;
        for n in range.clone() {
            let member = Member::new(self.family.clone(), n).map_err(Stop::BadInput)?;
            if let Some(what) = difference(self.table, &member, self.model) {
                let reason = format!(
                    "For n = {n}, the checker's table and the engines' instance differ in {what}, so \
                     a certificate would speak of another family."
                );
                return Err(Stop::At(ProofStep::Table, reason));
            }
        }
        Ok(range)
    }

    fn with_checker<T>(&self, check: impl FnOnce(Checker) -> T) -> T {
        check(Checker { table: self.table, may_go_on: &|| self.meter.tick(1).is_ok() })
    }

    /// Learns from ever longer runs, until a guess is certified or there is no hope.
    fn search(&self, samples: &mut Samples) -> Result<(WordAutomaton, Refutations), Stop> {
        let (mut last, mut doubt) = (FIRST_GUESS_N, String::new());
        loop {
            let guess = samples.run_up_to(last, self.meter).and_then(|()| {
                let is_closed =
                    |it: &_| self.with_checker(|checker| checker.is_closed(self.ends, it));
                let guess = search::guess(samples, self.meter)?.filter(is_closed);
                Ok(self.meter.tick(0).map(|()| guess)?)
            });
            let seen = samples.last_n();
            let unlearnt = || match samples.lengths.len() {
                0..=2 => format!("{doubt}Too few runs have ended to show a pattern."),
                _ => format!("{doubt}The runs up to n = {seen} show no pattern that lasts."),
            };
            let invariant = match guess {
                Ok(Some(invariant)) => invariant,
                Ok(None) if last < LAST_GUESS_N => {
                    last += 1 + last / 24;
                    continue;
                }
                Ok(None) => {
                    let cause = "A proof needs the rule's states, read layer by layer, to be the \
                                 words of a finite automaton.";
                    return Err(Stop::At(ProofStep::Learn, format!("{} {cause}", unlearnt())));
                }
                Err(failure) => return Err(self.halt(ProofStep::Learn, failure, &unlearnt())),
            };
            match search::certify(self.family, self.table, self.model, &invariant, self.meter) {
                Ok(refutations) => return Ok((invariant, refutations)),
                Err(Failure::Unrefuted(_, word) | Failure::MarginTooSmall(word))
                    if (last + 1..=LAST_RUN_N).contains(&(word.len() - 1)) =>
                {
                    last = word.len() - 1;
                    doubt = format!("The pattern of the first runs may break at n = {last}. ");
                }
                Err(failure) => {
                    let so_far = format!("The runs up to n = {seen} follow a pattern.");
                    return Err(self.halt(ProofStep::Certify, failure, &so_far));
                }
            }
        }
    }

    fn halt(&self, step: ProofStep, failure: Failure, so_far: &str) -> Stop {
        let (family, table) = (self.family, self.table);
        let reason = match failure {
            Failure::BadInput(error) => return Stop::BadInput(error),
            Failure::Exceeded(spent) if step == ProofStep::Learn => {
                format!("{so_far} {}", wording::spent(spent, "during the next one"))
            }
            Failure::Exceeded(spent) => {
                format!(
                    "{so_far} {}",
                    wording::spent(spent, "in the search for a proof that it lasts")
                )
            }
            Failure::Unrefuted(system, word) => wording::unrefuted(family, table, system, &word),
            Failure::MarginTooSmall(word) => wording::margin_too_small(family, table, &word),
            Failure::TooManyInequalities(system) => {
                wording::too_many_inequalities(system, MAX_FACTS)
            }
            Failure::VanishingProbabilities => format!(
                "{so_far} But chance splits the plays again in every layer, so their probabilities \
                 take ever new values, and a certificate has room for only finitely many."
            ),
            Failure::TooManyCases => format!(
                "{so_far} But the nodes of player 1 in one layer have more than {MAX_CASES} \
                 combinations of cases, and a certificate goes through them all."
            ),
        };
        Stop::At(step, reason)
    }

    /// Counts, and has the checker decide.
    fn conclude(
        &self,
        invariant: WordAutomaton,
        Refutations { sizes, policies, flags, upper, lower }: Refutations,
        compared: &RangeInclusive<usize>,
        seen: &[u64],
    ) -> Result<ProvedLength, Stop> {
        let late = |step, spent: Limit, what| Stop::At(step, wording::spent(spent, what));
        let fault =
            |step, what: &str| Stop::At(step, format!("{what} That is a fault of this program."));
        let (lengths, law) = count(&invariant, self.family.least_n, self.meter)
            .map_err(|spent| late(ProofStep::Count, spent, "while the switches were counted"))?
            .ok_or_else(|| fault(ProofStep::Count, "No recurrence was found for the count."))?;
        let (end_layers, closed_form) = (self.ends, law.closed_form.as_ref().map(|it| it.stated()));
        let certificate = Arc::new(LengthCertificate {
            end_layers,
            sizes,
            invariant,
            policies,
            flags,
            upper,
            lower,
            lengths,
            closed_form,
        });
        let checked = self.with_checker(|checker| match self.model {
            Model::Game => checker.check_game(&certificate),
            _ => checker.check_mdp(&certificate),
        });
        checked.map_err(|part| match self.meter.tick(0) {
            Err(spent) => late(ProofStep::Check, spent, "while the certificate was checked"),
            Ok(()) => {
                fault(ProofStep::Check, &format!("The checker rejects the certificate at {part}."))
            }
        })?;
        let listed = (LAST_LISTED_N + 1).saturating_sub(self.family.least_n);
        let lengths = check::recurrent(&certificate.lengths, listed.max(seen.len()));
        if !seen.iter().zip(&lengths).all(|(&run, counted)| *counted == run.into()) {
            return Err(fault(
                ProofStep::Check,
                "The certificate's lengths are not those of the runs.",
            ));
        }
        Ok(ProvedLength {
            lengths: lengths.into_iter().take(listed).map(|it| it.into_parts().1).collect(),
            recurrence: law.recurrence,
            closed_form: law.closed_form,
            growth: law.growth,
            parameters: wording::parameters(self.table, &sizes, self.model),
            rests_on: wording::rests_on(compared),
            certificate,
        })
    }
}
