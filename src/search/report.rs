//! The end of a search: its best file is read again, and run as `trace` would run it.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::plan::Plan;
use super::record::{Record, growth};
use super::tally::Tally;
use crate::engine::Implementation;
use crate::error::Result;
use crate::family::{FamilyOptions, LayeredFamily, Model, RunSetup};
use crate::number::grouped;

/// The runs go so many layers past those that were scored, where a growth may turn out not to last.
const FURTHER_LAYERS: usize = 5;

/// How long a run may be for another to be made.
struct Limits {
    /// With one more layer.
    further: u64,
    /// On the reference engine.
    reference: u64,
}

const IN_A_GAME: Limits = Limits { further: 100_000, reference: 1_000 };
const ELSEWHERE: Limits = Limits { further: 2_000, reference: 100 };

/// What a search has found, and what the exact engines say of it.
pub struct Report {
    first: Record,
    best: Record,
    family: LayeredFamily,
    /// From the family's least n.
    lengths: Vec<u64>,
    /// The n for which the reference engine has made the same switches.
    confirmed: Vec<usize>,
    /// Why the runs past the scored sizes have stopped early.
    obstacle: Option<String>,
    /// Where the engines and the search disagree.
    faults: Vec<String>,
}

impl Report {
    /// Runs `family`, which was read from the file of `best`. The search began with `first`.
    pub fn new(first: Record, best: Record, family: LayeredFamily) -> Result<Self> {
        let Plan { model, sizes, .. } = best.plan;
        let limits = if model == Model::Game { IN_A_GAME } else { ELSEWHERE };
        let run = |n: usize, engine: Implementation, limit: u64| {
            let options = FamilyOptions { engine, ..FamilyOptions::default() };
            Tally::of_setup(&RunSetup::new(&family.0, n, model, &options)?, limit)
        };
        let scored = [(sizes.small, best.candidate.small), (sizes.large, best.candidate.large)];
        let (mut lengths, mut confirmed, mut obstacle, mut faults) = (vec![], vec![], None, vec![]);
        for n in family.least_n()..=(sizes.large + FURTHER_LAYERS).min(model.max_n()) {
            if n > sizes.large && lengths.last() > Some(&limits.further) {
                break;
            }
            let tally = match run(n, Implementation::Fast, u64::MAX) {
                Ok(tally) => tally,
                Err(error) if n <= sizes.large => return Err(error),
                Err(error) => {
                    obstacle = Some(error.to_string());
                    break;
                }
            };
            lengths.push(tally.length);
            if scored.iter().any(|&(size, seen)| size == n && seen != tally) {
                faults.push(format!("for n = {n}, the file's run is not the one that was scored"));
            }
            if n <= sizes.large && tally.length <= limits.reference {
                match run(n, Implementation::Reference, tally.length) == Ok(tally) {
                    true => confirmed.push(n),
                    false => {
                        faults.push(format!("for n = {n}, the two engines make different runs"))
                    }
                }
            }
        }
        Ok(Self { first, best, family, lengths, confirmed, obstacle, faults })
    }

    /// Whether the engines agree with each other and with the search.
    pub fn holds(&self) -> bool {
        self.faults.is_empty()
    }

    /// The growth over the last two layers, since some lengths go by the parity of n.
    fn guess(&self) -> Option<String> {
        let last_three = &self.lengths[self.lengths.len().saturating_sub(3)..];
        growth(*last_three.first()?, *last_three.last()?, last_three.len() - 1)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Plan { vary, model, sizes, seed, tries, .. } = self.best.plan;
        let (name, rule, least_n) = (self.family.name(), self.family.rule(), self.family.least_n());
        write!(f, "{} tries with --vary {vary} and the seed {seed} found ", grouped(tries))?;
        match self.best.tries {
            0 => writeln!(f, "nothing better. {name} has the family that they began with.\n")?,
            found => writeln!(f, "{name}, after {}.\n", grouped(found))?,
        }
        let (steps, large) = (rule.steps(), sizes.large);
        for (title, record) in [("at first", &self.first), ("at best", &self.best)] {
            let (score, size) = (record.score(), record.candidate.size);
            let length = grouped(record.candidate.large.length);
            writeln!(
                f,
                "  {title:<14}{length} {steps} for n = {large}, score {score}, size {size}"
            )?;
        }
        writeln!(f, "\nThe exact runs of {} in the {model}:", rule.in_prose())?;
        let range = format!("n = {least_n} to {}", least_n + self.lengths.len() - 1);
        writeln!(f, "  {range:<14}{}", self.lengths.iter().format(", "))?;
        if !self.confirmed.is_empty() {
            let sizes = self.confirmed.iter().format(", ");
            writeln!(
                f,
                "  {:<14}the reference engine makes the same switches for n = {sizes}",
                "checked"
            )?;
        }
        if let Some(factor) = self.guess() {
            writeln!(f, "  {:<14}{factor} times as many {steps} with each further layer", "guess")?;
        }
        self.obstacle.iter().try_for_each(|cause| writeln!(f, "  {:<14}{cause}", "stopped"))?;
        self.faults.iter().try_for_each(|fault| writeln!(f, "  {:<14}{fault}", "FAILED"))
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let summary = |record: &Record| {
            json!({
                "tries": record.tries.to_string(),
                "length": record.candidate.large.length.to_string(),
                "score": record.score(),
                "size": record.candidate.size,
            })
        };
        let report = json!({
            "ok": self.holds(),
            "file": self.family.name(),
            "rule": self.family.rule(),
            "plan": self.best.plan,
            "first": summary(&self.first),
            "best": summary(&self.best),
            "least_n": self.family.least_n(),
            "lengths": self.lengths.iter().map(u64::to_string).collect_vec(),
            "reference_n": self.confirmed,
            "growth_guess": self.guess(),
            "stopped": self.obstacle,
            "failures": self.faults,
        });
        report.serialize(serializer)
    }
}
