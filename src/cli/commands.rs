//! One function for each command. Each returns whether all that it checked has held.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;

use super::arguments::{ClaimsArguments, Command, VerifyArguments};
use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, compare, families, files, note, print, print_json, runs};
use crate::error::{Result, invalid};
use crate::number::grouped;
use crate::paper::claims::{Exhibit, Ledger};
use crate::paper::verify;
use crate::paper::verify::shard::{MAX_SHARD_BYTES, Shard, Share};
use crate::paper::verify::whole::Summary;
use crate::show::ledger::Listing;
use crate::{Implementation, Model, Options, Setup};

pub fn run(command: &Command, out: &mut Output) -> Outcome {
    match command {
        Command::Verify(arguments) => verify(arguments, out),
        Command::Trace(arguments) => runs::trace(arguments, out),
        Command::Step(arguments) => runs::step(arguments, out),
        Command::Families { name } => families::list(name.as_deref(), out),
        Command::Claims(arguments) => claims(arguments, out),
        Command::Witness { id, json } => {
            let exhibit = with_spinner("looking for the counterexample", || Exhibit::compute(id))?;
            print(&exhibit, *json, out)?;
            Ok(exhibit.witness.is_some())
        }
        Command::Prove(arguments) => arguments.run(out),
        Command::Search(arguments) => arguments.run(out),
        Command::Export(arguments) => runs::export(arguments, out),
        Command::Compare { run, file, json } => {
            let variant = &run.variant;
            // Here --column is for the switches alone.
            let setup =
                variant.setup(run.n, run.named_model(), &variant.options_by_column(None)?)?;
            let comparison = compare::with_file(&setup, file, variant.lists.column.as_deref())?;
            print(&comparison, *json, out)?;
            Ok(comparison.difference.is_none())
        }
        Command::Solve(arguments) => arguments.run(out),
        Command::Report { output, search } => {
            let (mut holds, family) = (false, search.load()?);
            files::write(output, out, || {
                if let Some(family) = &family {
                    let proof = search.prove(family, None)?;
                    holds = proof.holds();
                    return crate::show::report::family_page(family, proof.results());
                }
                let ledger = ledger(None)?;
                holds = ledger.ok;
                with_spinner("drawing", || crate::show::report::page(&ledger))
            })?;
            Ok(holds)
        }
        Command::Merge { files, json } => merge(files, *json, out),
    }
}

/// The progress of the runs of `setups`.
fn steps<'a>(title: &'a str, setups: &'a [Setup], total: Option<u64>) -> Progress<'a> {
    let counters = setups.iter().map(|setup| &*setup.switches_made).collect();
    Progress { title, unit: "steps", counters, total }
}

fn ledger(id: Option<&str>) -> Result<Ledger> {
    let (done, total) = (AtomicU64::new(0), id.is_none().then(|| crate::claim_ids().len() as u64));
    let progress =
        Progress { title: "computing verdicts", unit: "claims", counters: vec![&done], total };
    progress.during(|| Ledger::compute_counting(id, &done))
}

/// The n that `verify` covers unasked: about ten seconds in all for the three main models.
fn default_range(model: Model, options: &Options) -> RangeInclusive<usize> {
    let is_slow = options.engine == Implementation::Reference || options.as_printed;
    3..=match (model, is_slow) {
        (Model::Game, false) => 18,
        (Model::Mdp, false) => 13,
        (Model::Lp | Model::Auso, false) => 11,
        (Model::Game, true) | (Model::MeanPayoff, false) => 10,
        (Model::Mdp | Model::Lp | Model::Auso | Model::MeanPayoff, true) => 6,
        (_, false) => 7,
        (_, true) => 3,
    }
}

fn verify(arguments: &VerifyArguments, out: &mut Output) -> Outcome {
    let options = arguments.variant.options()?;
    if arguments.n.is_none() && (options.order.is_some() || options.start.is_some()) {
        return Err(invalid!("an ordering or a start fits one n only; give it with -n").into());
    }
    let mut setups = Vec::new();
    for &model in arguments.model.iter().unique() {
        for n in arguments.n.clone().unwrap_or_else(|| default_range(model, &options)) {
            crate::paper::instance::models::allow_whole_run(n)?;
            setups.push(arguments.variant.setup(n, model, &options)?);
        }
    }
    if let Some(share) = arguments.shard {
        let title = format!("shard {}/{}", share.index, share.count);
        let total = setups.iter().map(|setup| share.steps(setup.n())).sum();
        let shard = steps(&title, &setups, Some(total)).during(|| Shard::check(&setups, share))?;
        if arguments.json {
            print_json(&shard, out)?;
        } else {
            shard.failures().try_for_each(|failure| writeln!(out, "{failure}"))?;
            writeln!(
                out,
                "{title}: {} steps checked. Add --json for a result that `merge` reads.",
                grouped(shard.steps())
            )?;
        }
        return Ok(shard.failures().next().is_none());
    }
    let whole = Share::new(1, 1)?;
    let progress =
        steps("verifying", &setups, Some(setups.iter().map(|setup| whole.steps(setup.n())).sum()));
    let summary =
        Summary::new(&setups, progress.during(|| setups.iter().map(crate::verify).try_collect())?);
    print(&summary, arguments.json, out)?;
    Ok(summary.ok)
}

fn claims(arguments: &ClaimsArguments, out: &mut Output) -> Outcome {
    let ledger = ledger(arguments.id.as_deref())?;
    match &arguments.id {
        _ if arguments.json => print_json(&ledger, out),
        _ if arguments.latex => write!(out, "{}", crate::show::errata::note(&ledger)),
        Some(id) => write!(out, "{}", Listing::One(&ledger, id)),
        None if arguments.all => write!(out, "{}", Listing::Everything(&ledger)),
        None => write!(out, "{}", Listing::Overview(&ledger)),
    }?;
    Ok(ledger.ok)
}

fn merge(paths: &[PathBuf], json: bool, out: &mut Output) -> Outcome {
    let done = AtomicU64::new(0);
    let read = |path: &PathBuf| {
        let name = files::name(path);
        let shard = files::read_up_to(path, MAX_SHARD_BYTES)
            .and_then(|bytes| Shard::read(&bytes).map_err(|error| error.at(&name)));
        done.fetch_add(1, Ordering::Relaxed);
        (name, shard)
    };
    let progress = |title, unit, total| Progress { title, unit, counters: vec![&done], total };
    let shards = progress("reading", "files", Some(paths.len() as u64))
        .during(|| paths.iter().map(read).collect_vec());
    done.store(0, Ordering::Relaxed);
    let total = shards.iter().flat_map(|it| &it.1).map(Shard::steps).fold(0, u64::saturating_add);
    let (summary, notes) = progress("recomputing", "steps", Some(total))
        .during(|| verify::merge::merge(shards, &done))?;
    notes.iter().for_each(note);
    print(&summary, json, out)?;
    Ok(summary.ok)
}
