//! The joining of all shares of a verification.

use std::sync::atomic::AtomicU64;

use itertools::Itertools;
use rayon::prelude::*;

use super::audit::{self, MAX_REPLAYED_N};
use super::shard::Shard;
use super::whole::{Summary, Verification};
use crate::Setup;
use crate::error::{Result, invalid};

/// Joins the shards in these named files. Refuses anything but one complete set, and says all
/// that is wrong with it. Returns the summary, and notes on the files. `done` counts the
/// steps that have been held against the spec.
pub fn merge(
    files: Vec<(String, Result<Shard>)>,
    done: &AtomicU64,
) -> Result<(Summary, Vec<String>)> {
    let (mut faults, mut shards) = (Vec::new(), Vec::new());
    for (name, shard) in files {
        match (shard, shards.first()) {
            (Err(error), _) => faults.push(error.to_string()),
            (Ok(shard), Some((first_name, first)))
                if Shard::describe(first) != shard.describe() =>
            {
                faults.push(format!(
                    "{name} is one of {}, but {first_name} is one of {}",
                    shard.describe(),
                    first.describe()
                ));
            }
            (Ok(shard), _) => shards.push((name, shard)),
        }
    }
    shards.sort_by_key(|(_, shard)| shard.shard.index);
    for copies in shards.chunk_by(|x, y| x.1.shard == y.1.shard).filter(|copies| copies.len() > 1) {
        let names = copies.iter().map(|(name, _)| name).format(", ");
        faults.push(format!("shard {} is repeated: {names}", copies[0].1.shard.index));
    }
    let count = shards.first().map_or(0, |(_, shard)| shard.shard.count);
    let present =
        [0].into_iter().chain(shards.iter().map(|(_, shard)| shard.shard.index)).chain([count + 1]);
    for (before, after) in present.tuple_windows().filter(|(before, after)| after - before > 1) {
        faults.push(match after - before {
            2 => format!("shard {} of {count} is missing", before + 1),
            _ => format!("shards {} to {} of {count} are missing", before + 1, after - 1),
        });
    }
    let failed = shards.iter().filter(|(_, shard)| shard.failures().next().is_some());
    let failed = failed
        .map(|(name, shard)| format!("shard {} failed: {name}", shard.shard.index))
        .collect_vec();
    let Some((first_name, first)) = shards.first().filter(|_| faults.is_empty()) else {
        return Err(invalid!(
            "these files are not one complete set of shards:\n  {}",
            faults.iter().chain(&failed).format("\n  ")
        ));
    };
    let setups: Vec<Setup> = first
        .runs
        .iter()
        .map(|part| part.subject.setup())
        .try_collect()
        .map_err(|error: crate::Error| error.at(first_name))?;
    let join = |(index, setup): (usize, &Setup)| {
        let parts = shards.iter().map(|(_, shard)| shard.runs[index].segment.clone());
        let mut segments = parts.filter(|segment| segment.from != segment.to);
        let mut whole = segments.next().unwrap_or_default();
        segments.for_each(|next| whole.join(setup, next));
        // A cell is covered only if every shard checked it.
        if shards.iter().any(|(_, shard)| shard.version == 1) {
            whole.coverage.retain(|cell, _| !cell.starts_with("completion/"));
        }
        Verification::conclude(setup, whole)
    };
    let runs: Vec<Verification> = setups.iter().enumerate().map(join).collect();
    let damage = damage(&setups, &shards, done);
    let has_open_seam =
        runs.iter().flat_map(Verification::failures).any(|it| it.claim == "lemma-6");
    let is_refused = |fault: &audit::Discrepancy| {
        *fault == audit::Discrepancy::Malformed || failed.is_empty() && !has_open_seam
    };
    if damage.iter().any(|it| is_refused(&it.0)) {
        let lines = damage.iter().map(|it| &it.1).format("\n  ");
        return Err(invalid!(
            "these shards cannot be trusted; run the damaged ones again:\n  {lines}"
        ));
    }
    let mut summary = Summary::new(&setups, runs);
    summary.ok &= failed.is_empty();
    let doubts = damage
        .into_iter()
        .map(|it| format!("{}. So a failure may be the file's and not the paper's.", it.1));
    let mut notes = failed.into_iter().chain(doubts).collect_vec();
    if setups.iter().any(|setup| setup.n() > MAX_REPLAYED_N) {
        notes.push(format!(
            "Above n = {MAX_REPLAYED_N}, fingerprints and single counts are not recomputed."
        ));
    }
    Ok((summary, notes))
}

/// What is wrong with each file that is not as `verify` would have written it.
fn damage(
    setups: &[Setup],
    shards: &[(String, Shard)],
    done: &AtomicU64,
) -> Vec<(audit::Discrepancy, String)> {
    let of_file = |(name, shard): &(String, Shard)| {
        let mut faults = setups.iter().zip(&shard.runs).filter_map(|(setup, part)| {
            let fault = audit::check(setup, &part.segment, shard.version, done).err()?;
            Some((fault.0, format!("in the run {}, {}", part.subject.describe(), fault.1)))
        });
        let changed = || (audit::Discrepancy::Differs, "it does not match its checksum".into());
        let (fault, text) = match shard.is_intact() {
            // An end that was really computed is for the joining to judge.
            Some(true) => faults.find(|fault| fault.0 != audit::Discrepancy::End)?,
            Some(false) => faults.next().unwrap_or_else(changed),
            None => faults.next()?,
        };
        Some((fault, format!("{name} is damaged: {text}")))
    };
    shards.par_iter().filter_map(of_file).collect()
}
