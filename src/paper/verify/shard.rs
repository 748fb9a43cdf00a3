//! One machine's share of a verification, and its file.

use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::error::Category;

use super::Failure;
use super::segment::{Ending, Segment, steps_until};
use super::whole::{all_counters, check_counters};
use crate::error::{Result, invalid};
use crate::file::text;
use crate::number;
use crate::paper::instance::models::{MAX_RUN_N, allow_whole_run};
use crate::spec::notation::MIN_N;
use crate::{Model, Options, Setup};

const FORMAT: &str = "cunningham-shard";
/// Files of every earlier version must keep opening: see `tests/data`.
/// Version 1 has only the ten cells of Figure 6 that the paper gives.
const VERSION: u64 = 2;
/// The largest shard file, unpacked. One with every model and n has a tenth of it.
pub const MAX_SHARD_BYTES: u64 = 16 << 20;
/// The most shards of one run.
pub const MAX_SHARDS: u64 = 1_000_000;

/// Shard `index` of `count`, from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Share {
    pub index: u64,
    pub count: u64,
}

impl Share {
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if count > MAX_SHARDS {
            Err(invalid!("there can be at most {MAX_SHARDS} shards; use fewer and larger ones"))
        } else if index == 0 || index > count {
            Err(invalid!("there is no shard {index} of {count}: shards count from 1 to COUNT"))
        } else {
            Ok(Self { index, count })
        }
    }

    /// The share's counters. With 2^40 counters and 10^6 shards, the product fits 60 bits.
    fn counters(self, n: usize) -> Range<u64> {
        let all = all_counters(n);
        let cut = |index: u64| all.start + (all.end - all.start) * index / self.count;
        cut(self.index - 1)..cut(self.index)
    }

    /// The number of steps in this share of the run.
    pub fn steps(self, n: usize) -> u64 {
        let counters = self.counters(n);
        steps_until(n, counters.end) - steps_until(n, counters.start)
    }
}

/// What all shards of one run have in common.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct RunIdentity {
    n: usize,
    model: Model,
    as_printed: bool,
    base: Option<String>,
    epsilon: Option<String>,
}

impl RunIdentity {
    fn of(setup: &Setup) -> Self {
        let (base, epsilon) = setup.parameter_texts();
        Self {
            n: setup.n(),
            model: setup.model,
            as_printed: setup.options.as_printed,
            base,
            epsilon,
        }
    }

    pub(super) fn setup(&self) -> Result<Setup> {
        let mut options = Options { as_printed: self.as_printed, ..Options::default() };
        let mut setup = Setup::new(self.n, self.model, &options)?;
        // Options are set only where they are not the default, so commands read as they were typed.
        if Self::of(&setup).base != self.base {
            options.base = self.base.as_deref().map(number::integer).transpose()?.map(Into::into);
            setup = Setup::new(self.n, self.model, &options)?;
        }
        if Self::of(&setup).epsilon != self.epsilon {
            options.epsilon = self.epsilon.as_deref().map(number::rational).transpose()?;
            setup = Setup::new(self.n, self.model, &options)?;
        }
        match Self::of(&setup) == *self {
            true => Ok(setup),
            false => Err(invalid!("its N and ε do not fit the model {}", self.model)),
        }
    }

    pub(super) fn describe(&self) -> String {
        let parameters = self
            .base
            .iter()
            .zip(&self.epsilon)
            .map(|(base, epsilon)| format!(", N = {base}, ε = {epsilon}"));
        let printed = if self.as_printed { ", as printed" } else { "" };
        format!("(n = {}, model {}{}{printed})", self.n, self.model, parameters.format(""))
    }
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Part {
    #[serde(flatten)]
    pub subject: RunIdentity,
    #[serde(flatten)]
    pub segment: Segment,
}

/// The content of a shard file.
#[derive(Debug, Clone, Serialize)]
pub struct Shard {
    format: &'static str,
    pub(super) version: u64,
    pub shard: Share,
    pub(super) runs: Vec<Part>,
    /// From version 2 on. It shows damage to what the spec cannot recompute, such as the model.
    checksum: Option<String>,
}

/// A shard file with one half of each run. Reading it in halves takes no memory for what is
/// not a field.
#[derive(Deserialize)]
struct PartlyRead<T> {
    shard: Share,
    runs: Vec<T>,
    checksum: Option<String>,
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: Box<serde_json::value::RawValue>,
}

impl Shard {
    /// Checks this share of each run.
    pub fn check(setups: &[Setup], shard: Share) -> Result<Self> {
        if !setups.iter().all(Setup::has_papers_rule) {
            return Err(invalid!(
                "a run can be split only on the paper's ordering and start; leave out --shard"
            ));
        }
        setups.iter().map(Setup::n).try_for_each(allow_whole_run)?;
        let part = |setup| Part {
            subject: RunIdentity::of(setup),
            segment: check_counters(setup, shard.counters(setup.n())),
        };
        let runs = setups.iter().map(part).collect();
        let shard = Self { format: FORMAT, version: VERSION, shard, runs, checksum: None };
        Ok(Self { checksum: Some(shard.sum()), ..shard })
    }

    /// The CRC-32 of the share and its runs as compact JSON. Files hold this, so the fields of a
    /// run and their order must not change within a version.
    fn sum(&self) -> String {
        let mut crc = flate2::Crc::new();
        crc.update(&serde_json::to_vec(&(self.shard, &self.runs)).unwrap_or_default());
        format!("{:08x}", crc.sum())
    }

    /// Whether the file is as it was written, if its version can tell.
    pub(super) fn is_intact(&self) -> Option<bool> {
        (self.version > 1).then(|| self.checksum == Some(self.sum()))
    }

    /// The failures found in this share.
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.runs.iter().flat_map(|part| &part.segment.failures)
    }

    /// The steps checked in this share.
    pub fn steps(&self) -> u64 {
        self.runs.iter().map(|part| part.segment.steps.0).fold(0, u64::saturating_add)
    }

    /// Reads a shard file.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut json = String::new();
        for line in text::decode_up_to(bytes, MAX_SHARD_BYTES)?.lines().map(str::trim) {
            json.extend([if line.starts_with('#') { "" } else { line }, "\n"]);
        }
        let foreign = || invalid!("this is not a result of `verify --shard I/COUNT --json`");
        let heading: Heading =
            serde_json::from_str(&json).map_err(|error| match error.classify() {
                Category::Eof => invalid!("the file is cut short; run that shard again"),
                Category::Data => foreign(),
                _ => invalid!("the file is not JSON: {error}"),
            })?;
        let version = heading.version.get().parse().ok().filter(|it| (1..=VERSION).contains(it));
        let Some(version) = version.filter(|_| heading.format == FORMAT) else {
            let found: String = heading.version.get().chars().take(20).collect();
            return Err(match heading.format == FORMAT {
                true => invalid!(
                    "the file has format version {found}, and this program reads versions 1 to {VERSION}"
                ),
                false => foreign(),
            });
        };
        let damaged = |error| invalid!("the file is damaged: {error}");
        let PartlyRead { shard, runs: subjects, checksum } =
            serde_json::from_str(&json).map_err(damaged)?;
        let segments: PartlyRead<Segment> = serde_json::from_str(&json).map_err(damaged)?;
        let runs = subjects
            .into_iter()
            .zip(segments.runs)
            .map(|(subject, segment)| Part { subject, segment });
        let shard = Self { format: FORMAT, version, shard, runs: runs.collect(), checksum };
        Share::new(shard.shard.index, shard.shard.count)?;
        if shard.runs.is_empty() {
            return Err(invalid!("the file holds no run"));
        } else if let Some((n, model)) =
            shard.runs.iter().map(|it| (it.subject.n, it.subject.model)).duplicates().next()
        {
            return Err(invalid!("the file is damaged: the run of {} is repeated", model.title(n)));
        }
        for Part { subject, segment } in &shard.runs {
            if !(MIN_N..=MAX_RUN_N).contains(&subject.n) {
                return Err(invalid!("no whole run has n = {}", subject.n));
            }
            let (counters, steps) = (shard.shard.counters(subject.n), shard.shard.steps(subject.n));
            let whole = (segment.from.0..segment.to.0) == counters && segment.steps.0 == steps;
            if segment.failures.is_empty() && (!whole || segment.ending == Ending::Abandoned) {
                return Err(invalid!(
                    "shard {} is cut short: it must cover counters {counters:?} in {steps} steps, \
                     but covers {}..{} in {}",
                    shard.shard.index,
                    segment.from,
                    segment.to,
                    segment.steps
                ));
            } else if segment.from.0 != counters.start
                || !(counters.start..=counters.end).contains(&segment.to.0)
            {
                return Err(invalid!("the file is damaged: its counters lie outside {counters:?}"));
            }
        }
        Ok(shard)
    }

    pub(super) fn describe(&self) -> String {
        format!(
            "{} shards of {}",
            self.shard.count,
            self.runs.iter().map(|part| part.subject.describe()).format(", ")
        )
    }
}
