//! The command `solve`.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use itertools::Itertools;

use super::files::Sink;
use super::options::{Lists, Pivoting};
use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, Stop, files, note, print, warn};
use crate::error::{Result, invalid};
use crate::solve::{SwitchNames, Ties};
use crate::{
    Answer, Error, Implementation, InputFormat, Problem, Rule, SolveOptions, Status, number,
};

/// The switches are passed on this often, so that a reader can follow a long run.
const FLUSH_EVERY: Duration = Duration::from_millis(100);

#[derive(Debug, Args)]
pub struct Solve {
    /// A PGSolver, DRN, LP or MPS file, plain or compressed; - is standard input
    pub file: PathBuf,
    /// The format [default: told from the content]
    #[arg(long, value_enum)]
    format: Option<InputFormat>,
    #[command(flatten)]
    pub pivoting: Pivoting,
    #[command(flatten)]
    pub lists: Lists,
    /// Write the switches here, a line for each step; with -, they take the place of the solution
    #[arg(long, value_name = "FILE")]
    switches: Option<PathBuf>,
    /// For an LP: which variable leaves the basis in a tie [default: lexicographic]
    #[arg(long, value_enum, value_name = "HOW")]
    ties: Option<Ties>,
    /// Stop after K steps, with exit status 1
    #[arg(long, value_name = "K", value_parser = count)]
    max_steps: Option<u64>,
    /// For an MDP with several rewards: which one
    #[arg(long, value_name = "NAME")]
    reward: Option<String>,
    /// For an MDP: the label of the states where play ends [default: the absorbing states]
    #[arg(long, value_name = "LABEL")]
    target: Option<String>,
    /// For an MDP: seek the least expected total reward, not the greatest
    #[arg(long)]
    minimize: bool,
    /// Which implementation of the engine runs
    #[arg(long, value_enum, default_value_t)]
    engine: Implementation,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// No run gets past 2^64 steps, so a higher limit is as good as that one.
fn count(text: &str) -> Result<u64> {
    Ok(number::integer(text)?.try_into().unwrap_or(u64::MAX))
}

impl Solve {
    fn options(&self) -> Result<SolveOptions> {
        let list = |path: &PathBuf| files::list(path, self.lists.column.as_deref());
        Ok(SolveOptions {
            rule: self.pivoting.rule.unwrap_or_default(),
            seed: self.pivoting.seed.unwrap_or(0),
            order: self.lists.order.as_ref().map(list).transpose()?,
            start: self.lists.start.as_ref().map(list).transpose()?,
            ties: self.ties.unwrap_or_default(),
            max_steps: self.max_steps,
            reward: self.reward.clone(),
            target: self.target.clone(),
            minimize: self.minimize,
            engine: self.engine,
        })
    }

    fn problem(&self) -> Result<Problem> {
        let name = files::name(&self.file);
        let problem = with_spinner("reading", || {
            Problem::read_as(&name, &files::read(&self.file)?, self.format)
        })?;
        problem.warnings().iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
        let flags = [
            ("--reward", self.reward.is_some()),
            ("--target", self.target.is_some()),
            ("--minimize", self.minimize),
        ];
        for (flag, _) in flags.iter().filter(|flag| flag.1 && !problem.is_mdp()) {
            warn(format_args!("{flag} has no effect here: it is for an MDP, and {name} is none"));
        }
        if self.ties.is_some() && !problem.is_lp() {
            warn(format_args!("--ties has no effect here: it is for an LP, and {name} is none"));
        }
        if self.lists.order.is_some() && self.pivoting.rule == Some(Rule::SwitchAll) {
            warn(
                "--order has no effect here: under switch-all, a tie goes to the node's first edge",
            );
        }
        Ok(problem)
    }

    fn takes_output(&self) -> bool {
        self.switches.as_deref() == Some(Path::new("-"))
    }

    /// Solves, and writes each step as it is made. There is no answer once the reader of standard
    /// output has gone.
    fn answer(&self, out: &mut Output) -> Result<Option<Answer>, Stop> {
        let (problem, options) = (self.problem()?, self.options()?);
        let mut sink = self.switches.as_deref().map(Sink::open).transpose()?;
        let (made, mut last_flush, mut written) = (AtomicU64::new(0), None::<Instant>, Ok(()));
        let mut watch = |mut names: SwitchNames| {
            made.fetch_add(1, Ordering::Relaxed);
            if let Some(sink) = sink.as_mut().filter(|_| names.len() > 0) {
                written = sink.write(&(Itertools::join(&mut names, " ") + "\n"), out);
                if written.is_ok() && last_flush.is_none_or(|it| it.elapsed() > FLUSH_EVERY) {
                    (written, last_flush) = (sink.flush(out), Some(Instant::now()));
                }
            }
            match written.is_err() || out.is_closed {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let mut solve = || problem.run(&options, None, &mut watch);
        let unit = options.rule.steps();
        let progress = Progress { title: "solving", unit, counters: vec![&made], total: None };
        let answer = match self.takes_output() {
            // On a terminal the lines are the progress, and a bar would run into them.
            true if io::stdout().is_terminal() => solve(),
            true => progress.while_moving(solve),
            false => progress.during(solve),
        }?;
        written?;
        let is_cut_short = out.is_closed;
        sink.map(|sink| sink.finish(out)).transpose()?;
        Ok((!is_cut_short).then_some(answer))
    }

    pub fn run(&self, out: &mut Output) -> Outcome {
        if self.takes_output() && self.json {
            return Err(
                invalid!("--json and --switches - both need standard output; name a file").into()
            );
        }
        let answer = match self.answer(out) {
            Err(Stop::Input(Error::Engine(fault))) => {
                note(format_args!("FAILED: {fault}"));
                return Ok(false);
            }
            outcome => outcome?,
        };
        let Some(answer) = answer else { return Ok(true) };
        let name = files::name(&self.file);
        answer.warnings().iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
        if !self.takes_output() {
            print(&answer, self.json, out)?;
        }
        io::Write::flush(out)?;
        note(answer.account());
        Ok(answer.status() != Status::Stopped)
    }
}
