//! The command `solve`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Args;

use super::options::{Lists, Pivoting};
use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, Stop, files, note, print, warn};
use crate::error::{Result, invalid};
use crate::solve::Ties;
use crate::{Error, Implementation, InputFormat, Problem, SolveOptions, Status, number};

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
    /// Write the switches here, one a line; with -, they take the place of the solution
    #[arg(long, value_name = "FILE")]
    switches: Option<PathBuf>,
    /// For an LP: which variable leaves the basis in a tie [default: lexicographic]
    #[arg(long, value_enum, value_name = "HOW")]
    ties: Option<Ties>,
    /// Stop after K switches, with exit status 1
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
        Ok(problem)
    }

    pub fn run(&self, out: &mut Output) -> Outcome {
        let takes_output = self.switches.as_deref() == Some(Path::new("-"));
        if takes_output && self.json {
            return Err(
                invalid!("--json and --switches - both need standard output; name a file").into()
            );
        }
        let (problem, options, mut answer) = (self.problem()?, self.options()?, None);
        let mut solve = || {
            let (made, mut switches) = (AtomicU64::new(0), String::new());
            let mut watch = |name: Option<&str>| {
                made.fetch_add(1, Ordering::Relaxed);
                name.filter(|_| self.switches.is_some())
                    .into_iter()
                    .for_each(|name| switches.extend([name, "\n"]));
            };
            let progress =
                Progress { title: "solving", unit: "switches", counters: vec![&made], total: None };
            answer = Some(progress.during(|| problem.run(&options, None, &mut watch))?);
            Ok(switches)
        };
        let outcome = match &self.switches {
            Some(path) => files::write(path, out, solve),
            None => solve().map(drop).map_err(Stop::Input),
        };
        if let Err(Stop::Input(Error::Engine(fault))) = &outcome {
            note(format_args!("FAILED: {fault}"));
            return Ok(false);
        }
        outcome?;
        let Some(answer) = answer else { return Ok(false) };
        let name = files::name(&self.file);
        answer.warnings().iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
        if !takes_output {
            print(&answer, self.json, out)?;
        }
        std::io::Write::flush(out)?;
        note(answer.account());
        Ok(answer.status() != Status::Stopped)
    }
}
