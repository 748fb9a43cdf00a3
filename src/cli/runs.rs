//! The commands that show one run, of the paper's family or of another: `trace`, `step` and `export`.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use serde::Serialize;

use super::arguments::{ExportArguments, StepArguments, TraceArguments};
use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, files, print};
use crate::error::{Result, invalid};
use crate::family::Member;
use crate::paper::verify::{self, Explanation, Target, Terminal};
use crate::show::steps::{Lines, PrintedStep, Style};
use crate::spec::length::run_length;
use crate::{FamilySetup, Format, Model, Setup};

/// What the display of progress needs to know of a run.
struct Watched<'a> {
    member: &'a Member,
    has_closed_form: bool,
    switches_made: &'a AtomicU64,
}

impl<'a> Watched<'a> {
    fn paper(setup: &'a Setup) -> Self {
        let (member, switches_made) = (&setup.graph.member, &setup.switches_made);
        Self { member, has_closed_form: setup.has_closed_form(), switches_made }
    }

    fn family(setup: &'a FamilySetup) -> Self {
        let (member, switches_made) = (&setup.member, &setup.switches_made);
        Self { member, has_closed_form: setup.has_closed_form(), switches_made }
    }

    fn progress(&self, title: &'a str, total: Option<BigUint>) -> Progress<'a> {
        let total = total.and_then(|it| it.try_into().ok());
        Progress { title, unit: "steps", counters: vec![self.switches_made], total }
    }

    /// Does `work`, which may have to make about `distance` switches to reach its step.
    fn seeking<T>(&self, distance: &BigUint, work: impl FnOnce() -> T) -> T {
        match self.has_closed_form {
            true => with_spinner("evaluating the step", work),
            false => self.progress("replaying", Some(distance.clone())).during(work),
        }
    }
}

pub fn trace(arguments: &TraceArguments, out: &mut Output) -> Outcome {
    let TraceArguments { run, pivoting, from, to, .. } = arguments;
    let first = from.clone().unwrap_or_else(|| 1u8.into());
    if let Some(last) = to.as_ref().filter(|last| **last < first) {
        return Err(invalid!("--to {last} lies before the first step, {first}").into());
    }
    if let Some(family) = &arguments.family.family {
        let setup = run.variant.family_setup(family, run.n, run.model, pivoting)?;
        let watched = Watched::family(&setup);
        return print_steps(
            watched.seeking(&first, || setup.trace(first.clone()))?,
            &watched,
            arguments,
            out,
        );
    }
    let setup = run.setup(pivoting)?;
    if from.is_none() && to.is_none() {
        crate::paper::instance::models::allow_whole_run(setup.n())?;
    }
    let watched = Watched::paper(&setup);
    let steps = watched.seeking(&first, || match from {
        Some(_) => verify::trace(&setup, Target::Step(first.clone())),
        None => verify::Trace::whole(&setup),
    })?;
    print_steps(steps, &watched, arguments, out)
}

fn print_steps(
    steps: impl Iterator<Item = Result<impl PrintedStep>>,
    watched: &Watched,
    arguments: &TraceArguments,
    out: &mut Output,
) -> Outcome {
    let style = if arguments.json { Style::Jsonl } else { arguments.format };
    let (mut lines, mut last_flush) = (Lines::new(watched.member, style), Instant::now());
    let print = || {
        for step in steps {
            let step = step?;
            lines.write(&step, out)?;
            if last_flush.elapsed() > Duration::from_millis(100) {
                out.flush()?;
                last_flush = Instant::now();
            }
            if out.is_closed || arguments.to.as_ref() == Some(step.number()) {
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
    watched.switches_made.store(0, Ordering::Relaxed);
    let first = arguments.from.clone().unwrap_or_else(|| 1u8.into());
    let last = arguments
        .to
        .clone()
        .or_else(|| watched.has_closed_form.then(|| run_length(watched.member.n)));
    let total = last.filter(|last| *last >= first).map(|last| last - first);
    watched.progress("tracing", total).while_moving(print)
}

pub fn step(arguments: &StepArguments, out: &mut Output) -> Outcome {
    let (StepArguments { run, pivoting, .. }, target) = (arguments, arguments.target());
    if let (Some(family), Target::Step(step)) = (&arguments.family.family, &target) {
        let setup = run.variant.family_setup(family, run.n, run.model, pivoting)?;
        let explanation = Watched::family(&setup).seeking(step, || setup.explain(step.clone()))?;
        print_step(&explanation, arguments, out)?;
        return Ok(true);
    }
    let setup = run.setup(pivoting)?;
    let seek = || verify::Trace::seek(&setup, target.clone());
    let trace = Watched::paper(&setup).seeking(&target.distance(setup.n()), seek)?;
    // Off the repaired paper, a disagreement is what the user came to look at.
    let is_departure = setup.options.as_printed || !setup.has_closed_form();
    if let Some(end) = Terminal::of(&trace) {
        print(&end, arguments.json, out)?;
        return Ok(end.terminal || is_departure);
    }
    let explanation = with_spinner("checking the step", || Explanation::of(trace))?;
    print_step(&explanation, arguments, out)?;
    if is_departure && !explanation.failures.is_empty() && !arguments.json {
        writeln!(
            out,
            "The exit status is 0, because your options depart from the repaired paper."
        )?;
    }
    Ok(explanation.failures.is_empty() || is_departure)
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
        _ if format.is_picture() => arguments.model.unwrap_or(Model::Game),
        Some(model) if model.has_parameters() => Model::Mdp,
        _ => Model::Game,
    };
    if let Some(family) = &arguments.family.family {
        let pivoting = &arguments.pivoting;
        let setup = variant.family_setup(family, n, model, pivoting)?;
        files::write(&arguments.output, out, || match step {
            Some(step) => {
                Watched::family(&setup).seeking(step, || setup.export_step(format, step.clone()))
            }
            None if bare => setup.export_graph(format),
            None if dual => with_spinner("writing", || setup.export_dual(format)),
            None => with_spinner("writing", || setup.export(format)),
        })?;
        return Ok(true);
    }
    let setup = variant.setup(n, model, &arguments.pivoting.added_to(variant.options()?))?;
    files::write(&arguments.output, out, || match step {
        Some(step) => Watched::paper(&setup)
            .seeking(step, || crate::export_step(&setup, format, Target::Step(step.clone()))),
        None if bare => crate::export_graph(&setup, format),
        None if dual => with_spinner("writing", || crate::export_dual(&setup, format)),
        None => with_spinner("writing", || crate::export(&setup, format)),
    })?;
    Ok(true)
}
