//! The commands that show one run, of the paper's family or of another: `trace`, `step` and `export`.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use itertools::Itertools;
use num_bigint::BigUint;
use serde::Serialize;

use super::arguments::{ExportArguments, StepArguments, TraceArguments};
use super::options::Pivoting;
use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, files, note, print};
use crate::error::invalid;
use crate::family::explain::{Arrival, Questions, Reasons};
use crate::family::run::{LONGEST_REPLAY, Steps};
use crate::number::grouped;
use crate::paper::Subject;
use crate::paper::instance::models::allow_whole_run;
use crate::paper::verify::run::PaperRun;
use crate::paper::verify::{CheckedStep, Target};
use crate::show::steps::{Lines, Style};
use crate::spec::length::run_length;
use crate::{Format, Model, Rule};

/// A replay of this many switches can take seconds, so it is announced.
const LONG_REPLAY: u64 = 100_000;

fn progress<'a>(subject: Subject<'a>, title: &'a str, total: Option<BigUint>) -> Progress<'a> {
    let total = total.and_then(|it| it.try_into().ok());
    Progress { title, unit: "steps", counters: vec![&subject.setup().switches_made], total }
}

/// Does `work`, which has to reach `target`.
fn seeking<T>(subject: Subject, target: &Target, work: impl FnOnce() -> T) -> T {
    if subject.has_closed_form() {
        return with_spinner("evaluating the step", work);
    }
    let distance = target.distance(subject.setup().member.n);
    // A terminal has the bar, which says the same.
    let is_long = (LONG_REPLAY.into()..LONGEST_REPLAY.into()).contains(&distance);
    if is_long && !io::stderr().is_terminal() {
        note(format_args!(
            "replaying: up to {} switches come before this step",
            grouped(&distance)
        ));
    }
    progress(subject, "replaying", Some(distance)).during(work)
}

pub fn trace(arguments: &TraceArguments, out: &mut Output) -> Outcome {
    let TraceArguments { family, run, pivoting, from, to, .. } = arguments;
    let first = from.clone().unwrap_or_else(|| 1u8.into());
    if let Some(last) = to.as_ref().filter(|last| **last < first) {
        return Err(invalid!("--to {last} lies before the first step, {first}").into());
    }
    let chosen = run.variant.choose(family, run.n, run.model, pivoting)?;
    let (subject, target) = (chosen.subject(), Target::Step(first.clone()));
    if matches!(subject, Subject::Paper(_)) && from.is_none() && to.is_none() {
        allow_whole_run(run.n)?;
    }
    let mut steps = Steps::from(seeking(subject, &target, || subject.seek(target.clone()))?)?;

    let style = if arguments.json { Style::Jsonl } else { arguments.format };
    let (mut lines, mut last_flush) = (Lines::new(&subject.setup().member, style), Instant::now());
    let mut print = || {
        while let Some(cursor) = steps.next() {
            let step = cursor?.record();
            lines.write(&step, out)?;
            if last_flush.elapsed() > Duration::from_millis(100) {
                out.flush()?;
                last_flush = Instant::now();
            }
            if out.is_closed || to.as_ref() == Some(&step.step) {
                break;
            }
        }
        lines.finish(out)?;
        Ok(true)
    };
    // On a terminal the lines are the progress, and a bar would run into them.
    if io::stdout().is_terminal() {
        return print();
    }
    subject.setup().switches_made.store(0, Ordering::Relaxed);
    let last = to.clone().or_else(|| subject.has_closed_form().then(|| run_length(run.n)));
    let total = last.filter(|last| *last >= first).map(|last| last - first);
    progress(subject, "tracing", total).while_moving(print)
}

pub fn step(arguments: &StepArguments, out: &mut Output) -> Outcome {
    let (StepArguments { family, run, pivoting, .. }, target) = (arguments, arguments.target());
    let chosen = run.variant.choose(family, run.n, run.model, pivoting)?;
    let subject = chosen.subject();
    let find = subject.setup().member.edge_finder();
    let asked = arguments.edge.iter().map(|name| find(name).map_err(|error| error.at("--edge")));
    let asked: Vec<usize> = asked.try_collect()?;
    let Subject::Paper(setup) = subject else {
        let mut cursor = seeking(subject, &target, || subject.seek(target.clone()))?;
        let arrival = Arrival::of(subject.has_closed_form());
        let questions = Questions { asked, expected: Vec::new() };
        let reasons =
            with_spinner("explaining the step", || Reasons::of(&mut *cursor, arrival, questions))?;
        print_step(&reasons, arguments, out)?;
        return Ok(true);
    };
    let (run, arrival) =
        seeking(subject, &target, || PaperRun::seek_with_care(setup, target.clone()))?;
    let step = with_spinner("checking the step", || CheckedStep::of(run, arrival, asked))?;
    print_step(&step, arguments, out)?;
    // Off the repaired paper, a disagreement is what the user came to look at.
    let is_departure = setup.options.as_printed || !setup.has_closed_form();
    if is_departure && !step.failures.is_empty() && !arguments.json {
        writeln!(
            out,
            "The exit status is 0, because your options depart from the repaired paper."
        )?;
    }
    Ok(step.failures.is_empty() && step.terminal != Some(false) || is_departure)
}

fn print_step(
    explanation: &(impl Display + Serialize),
    arguments: &StepArguments,
    out: &mut Output,
) -> io::Result<()> {
    if arguments.all {
        write!(out, "{explanation:#}")
    } else {
        print(explanation, arguments.json, out)
    }
}

pub fn export(arguments: &ExportArguments, out: &mut Output) -> Outcome {
    let &ExportArguments { format, ref variant, ref step, bare, dual, .. } = arguments;
    let n = arguments.n.or((format == Format::Latex).then_some(3));
    let n = n.ok_or_else(|| invalid!("give the number of layers with -n"))?;
    // The limits of M_n and LP_n apply to their files too.
    let model = match format.model() {
        _ if format.is_picture() => arguments.model,
        Some(model) if model.has_parameters() => Some(Model::Mdp),
        model => model,
    };
    // Only the picture of a step runs a rule, and Bland's is one that fits every model.
    let idle = Pivoting { rule: Some(Rule::Bland), seed: None };
    let needs_rule = format.is_picture() && !bare || arguments.family.family.is_none();
    let pivoting = if needs_rule { &arguments.pivoting } else { &idle };
    let chosen = variant.choose(&arguments.family, n, model, pivoting)?;
    let subject = chosen.subject();
    files::write(&arguments.output, out, || match step.clone().map(Target::Step) {
        Some(step) => seeking(subject, &step, || subject.export_step(format, step.clone())),
        None if bare => subject.export_graph(format),
        None if dual => with_spinner("writing", || subject.export_dual(format)),
        None => with_spinner("writing", || subject.export(format)),
    })?;
    Ok(true)
}
