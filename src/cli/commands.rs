//! One function for each command. Each returns whether its checks came out as recorded.

use std::io::{self, IsTerminal, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::arguments::{
    ClaimsArguments, Command, ExportArguments, StepArguments, TraceArguments, VerifyArguments,
};
use super::options::{Pivoting, RunChoice};
use super::progress::{Progress, with_spinner};
use super::{Held, Output, files, note, print_json};
pub use super::{Held as Outcome, print};
use crate::check::shard::{MAX_SHARD_BYTES, Shard, Share};
use crate::check::verify::Summary;
use crate::check::{self, Explanation, Target, Terminal};
use crate::claims::{Exhibit, Ledger};
use crate::error::{Result, invalid};
use crate::number::grouped;
use crate::show::ledger::View;
use crate::show::steps::{Lines, Style};
use crate::spec::length::run_length;
use crate::spec::{Reading, Tables};
use crate::{Format, Implementation, Model, Options, Proof, Setup};

pub fn run(command: &Command, out: &mut Output) -> Held {
    match command {
        Command::Verify(arguments) => verify(arguments, out),
        Command::Trace(arguments) => trace(arguments, out),
        Command::Step(arguments) => step(arguments, out),
        Command::Claims(arguments) => claims(arguments, out),
        Command::Witness { id, json } => {
            let exhibit = with_spinner("looking for the witness", || Exhibit::compute(id))?;
            print(&exhibit, *json, out)?;
            Ok(exhibit.witness.is_some())
        }
        Command::Prove { model, as_printed, emit_mona, json } => {
            prove(*model, *as_printed, emit_mona.as_deref(), *json, out)
        }
        Command::Export(arguments) => export(arguments, out),
        Command::Compare { run, file, json } => {
            let variant = &run.variant;
            // Here --column is for the switches alone.
            let setup = [variant.setup(run.n, run.model, &variant.options_by_column(None)?)?];
            let switches = files::edges(file, variant.lists.column.as_deref())?;
            let progress = steps("comparing", &setup, Some(switches.count() as u64));
            let comparison = progress.during(|| check::compare(&setup[0], &switches))?;
            print(&comparison, *json, out)?;
            Ok(comparison.difference.is_none())
        }
        Command::Solve(arguments) => arguments.run(out),
        Command::Report { output } => {
            let mut holds = false;
            files::write(output, out, || {
                let ledger = ledger(None)?;
                holds = ledger.ok;
                with_spinner("drawing", || crate::show::report::page(&ledger))
            })?;
            Ok(holds)
        }
        Command::Merge { files, json } => merge(files, *json, out),
    }
}

fn setup(run: &RunChoice, pivoting: &Pivoting) -> Result<Setup> {
    let (rule, seed) = (pivoting.rule, pivoting.seed.unwrap_or(0));
    run.variant.setup(run.n, run.model, &Options { rule, seed, ..run.variant.options()? })
}

/// The progress of the runs of `setups`.
fn steps<'a>(title: &'a str, setups: &'a [Setup], total: Option<u64>) -> Progress<'a> {
    let counters = setups.iter().map(|setup| &*setup.switches_made).collect();
    Progress { title, unit: "steps", counters, total }
}

/// Does `work`, which may have to replay the run up to `target`.
fn seeking<T>(setup: &Setup, target: &Target, work: impl FnOnce() -> T) -> T {
    match setup.has_closed_form() {
        true => with_spinner("evaluating the step", work),
        false => {
            let total = target.distance(setup.n()).try_into().ok();
            steps("replaying", std::slice::from_ref(setup), total).during(work)
        }
    }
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

fn verify(arguments: &VerifyArguments, out: &mut Output) -> Held {
    let options = arguments.variant.options()?;
    if arguments.n.is_none() && (options.order.is_some() || options.start.is_some()) {
        return Err(invalid!("an ordering or a start fits one n only; give it with -n").into());
    }
    let mut setups = Vec::new();
    for &model in arguments.model.iter().unique() {
        for n in arguments.n.clone().unwrap_or_else(|| default_range(model, &options)) {
            crate::instance::models::allow_whole_run(n)?;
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

fn trace(arguments: &TraceArguments, out: &mut Output) -> Held {
    let setup = setup(&arguments.run, &arguments.pivoting)?;
    let first = arguments.from.clone().unwrap_or_else(|| 1u8.into());
    match &arguments.to {
        Some(last) if *last < first => {
            return Err(invalid!("--to {last} lies before the first step, {first}").into());
        }
        None if arguments.from.is_none() => crate::instance::models::allow_whole_run(setup.n())?,
        _ => {}
    }
    let target = Target::Step(first.clone());
    let run = seeking(&setup, &target, || match arguments.from {
        Some(_) => check::trace(&setup, target.clone()),
        None => check::Trace::whole(&setup),
    })?;
    let style = if arguments.json { Style::Jsonl } else { arguments.format };
    let (mut lines, mut last_flush) = (Lines::new(&setup, style), Instant::now());
    let print = || {
        for step in run {
            let step = step?;
            lines.write(&step, out)?;
            if last_flush.elapsed() > Duration::from_millis(100) {
                out.flush()?;
                last_flush = Instant::now();
            }
            if out.is_closed || arguments.to.as_ref() == Some(&step.step) {
                break;
            }
        }
        lines.finish(out)?;
        Ok(true)
    };
    // On a terminal the lines are the progress, and a bar would run into them.
    if io::stdout().is_terminal() {
        return { print }();
    }
    setup.switches_made.store(0, Ordering::Relaxed);
    let last =
        arguments.to.clone().or_else(|| setup.has_closed_form().then(|| run_length(setup.n())));
    let total = last.filter(|last| *last >= first).and_then(|last| (last - &first).try_into().ok());
    steps("tracing", std::slice::from_ref(&setup), total).while_moving(print)
}

fn step(arguments: &StepArguments, out: &mut Output) -> Held {
    let (setup, target) = (setup(&arguments.run, &arguments.pivoting)?, arguments.target());
    let trace = seeking(&setup, &target, || check::Trace::seek(&setup, target.clone()))?;
    let holds = match Terminal::of(&trace) {
        Some(end) => {
            print(&end, arguments.json, out)?;
            end.terminal
        }
        None => {
            let explanation = with_spinner("checking the step", || Explanation::of(trace))?;
            match arguments.all {
                true => write!(out, "{explanation:#}")?,
                false => print(&explanation, arguments.json, out)?,
            }
            explanation.failures.is_empty()
        }
    };
    // Off the repaired paper, a disagreement is what the user came to look at.
    Ok(holds || setup.options.as_printed || !setup.has_closed_form())
}

fn claims(arguments: &ClaimsArguments, out: &mut Output) -> Held {
    let ledger = ledger(arguments.id.as_deref())?;
    match &arguments.id {
        _ if arguments.json => print_json(&ledger, out),
        _ if arguments.latex => write!(out, "{}", crate::show::errata::note(&ledger)),
        Some(id) => write!(out, "{}", View::One(&ledger, id)),
        None if arguments.all => write!(out, "{}", View::Everything(&ledger)),
        None => write!(out, "{}", View::Overview(&ledger)),
    }?;
    Ok(ledger.ok)
}

fn prove(
    model: Option<Model>,
    as_printed: bool,
    folder: Option<&Path>,
    json: bool,
    out: &mut Output,
) -> Held {
    let (tables, results) = (Tables::new(Reading::of(as_printed)), crate::prove::selection(model));
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder).map_err(|error| {
            invalid!("cannot make this folder: {error}").at(files::name(folder))
        })?;
        for (name, program) in crate::prove::mona_files(&tables, &results) {
            files::write(&folder.join(name), out, || Ok(program))?;
        }
    }
    let proof = with_spinner("deciding the goals", || Proof::of(&tables, &results));
    print(&proof, json, out)?;
    Ok(proof.holds())
}

fn export(arguments: &ExportArguments, out: &mut Output) -> Held {
    let ExportArguments { format, variant, .. } = arguments;
    let n = arguments.n.or((*format == Format::Latex).then_some(3));
    let n = n.ok_or_else(|| invalid!("give the number of layers with -n"))?;
    // The limits of M_n and LP_n apply to their files too.
    let model = match format.model() {
        _ if format.is_picture() => arguments.model.unwrap_or(Model::Game),
        Some(model) if model.has_parameters() => Model::Mdp,
        _ => Model::Game,
    };
    let setup = variant.setup(n, model, &variant.options()?)?;
    files::write(&arguments.output, out, || match arguments.step.clone().map(Target::Step) {
        Some(step) => seeking(&setup, &step, || crate::export_step(&setup, *format, step.clone())),
        None if arguments.bare => crate::export_graph(&setup, *format),
        None if arguments.dual => with_spinner("writing", || crate::export_dual(&setup, *format)),
        None => with_spinner("writing", || crate::export(&setup, *format)),
    })?;
    Ok(true)
}

fn merge(paths: &[PathBuf], json: bool, out: &mut Output) -> Held {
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
        .during(|| check::merge::merge(shards, &done))?;
    notes.iter().for_each(note);
    print(&summary, json, out)?;
    Ok(summary.ok)
}
