//! The best family so far, as the file that is written.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Pow;

use super::goal::{Candidate, Goal};
use super::logarithm::decimal;
use super::plan::{Plan, Sizes, Vary};
use crate::error::Result;
use crate::family::LayeredFamily;
use crate::number::grouped;
use crate::rule::Rule;
use crate::spec::notation::family::Family;

/// A family that was the best when it was found. It prints as one line.
#[derive(Debug, Clone)]
pub struct Record {
    pub(super) candidate: Candidate,
    pub(super) plan: Plan,
    /// The tries that had been made by then.
    pub(super) tries: u64,
}

impl Record {
    pub(super) fn new(candidate: Candidate, plan: &Plan, tries: u64) -> Self {
        Self { candidate, plan: *plan, tries }
    }

    /// The text of its file. The score and the size have a line each, for `grep` and `sort`.
    pub fn file(&self) -> String {
        let Plan { vary, model, seed, .. } = self.plan;
        format!(
            "# From `cunningham search --vary {vary} --seed {seed}`, after {} tries.\n\
             # In the {model}: {}.\n# Score {}\n# Size {}\n{}",
            grouped(self.tries),
            self.runs(),
            self.score(),
            self.candidate.size,
            self.candidate.family.to_toml()
        )
    }

    /// The family that its file states, under this name.
    pub fn read(&self, name: &str) -> Result<LayeredFamily> {
        LayeredFamily::read(name, self.file().as_bytes())
    }

    /// The score of its run, which is what a search for a longer one raises.
    pub(super) fn score(&self) -> String {
        decimal(self.candidate.large.score())
    }

    /// Whether its file reads back to it, and runs for every n up to the larger size. A try looks at
    /// fewer n, and at none of the limits of the format.
    pub(super) fn is_sound(&self, goal: &Goal) -> bool {
        let family: &Arc<Family> = &self.candidate.family;
        self.read(&family.name).is_ok_and(|read| read.0 == *family)
            && goal.allow_smaller_runs(family).is_ok()
    }

    fn runs(&self) -> String {
        let (Sizes { small, large }, found) = (self.plan.sizes, &self.candidate);
        let (first, last) = (found.small.length, found.large.length);
        let guess = growth(first, last, large - small);
        format!(
            "{} {} for n = {small} and {} for n = {large}{}",
            grouped(first),
            Rule::from(found.family.rule).steps(),
            grouped(last),
            guess
                .map(|it| format!("; guess: {it} times as many with each layer"))
                .unwrap_or_default()
        )
    }
}

impl Display for Record {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "after {} tries: ", grouped(self.tries))?;
        if self.plan.vary == Vary::Size {
            write!(f, "size {}, ", self.candidate.size)?;
        }
        f.write_str(&self.runs())
    }
}

/// The factor for each layer, with two decimals, of a length that goes from `first` to `last` in so
/// many `layers`.
pub fn growth(first: u64, last: u64, layers: usize) -> Option<String> {
    let layers = u32::try_from(layers).ok().filter(|&layers| layers > 0 && first > 0)?;
    let hundredths = (BigUint::from(100u8).pow(layers) * last / first).nth_root(layers);
    Some(format!("{}.{:02}", &hundredths / 100u8, &hundredths % 100u8))
}
