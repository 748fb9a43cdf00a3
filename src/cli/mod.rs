//! The command line: arguments in, results out, and the exit status.

mod arguments;
mod commands;
mod compare;
mod families;
mod files;
mod help;
mod no_effect;
mod options;
mod progress;
mod prove;
mod runs;
mod search;
mod solve;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;
use serde::Serialize;

use crate::Error;
use crate::file::text::escaped;

/// Why a command stopped before it had a verdict.
#[derive(Debug, thiserror::Error)]
pub enum Stop {
    #[error(transparent)]
    Input(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

/// Whether all that a command checked has held.
pub type Outcome = Result<bool, Stop>;

/// Standard output that drops what is written once its reader has gone, so that a closed pipe
/// ends quietly and the exit status still tells the verdict.
pub struct Output {
    sink: BufWriter<io::Stdout>,
    is_closed: bool,
}

impl Output {
    fn attempt(&mut self, action: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match (self.is_closed, &mut self.sink) {
            (true, _) => Ok(()),
            (false, sink) => action(sink).or_else(|error| {
                self.is_closed = error.kind() == io::ErrorKind::BrokenPipe;
                if self.is_closed { Ok(()) } else { Err(error) }
            }),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|sink| sink.write_all(&escaped(bytes))).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|sink| sink.flush())
    }
}

fn print_json(result: &impl Serialize, out: &mut Output) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, result)?;
    writeln!(out)
}

pub fn print(result: &(impl Display + Serialize), json: bool, out: &mut Output) -> io::Result<()> {
    if json { print_json(result, out) } else { write!(out, "{result}") }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn note(message: impl Display) {
    let _ = io::stderr().write_all(&escaped(format!("{message}\n").as_bytes()));
}

fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = arguments::Cli::parse();
    let run = || -> Outcome {
        no_effect::warnings(&cli)?.iter().for_each(warn);
        if let Some(jobs) = cli.jobs {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global();
            pool.map_err(|error| Error::Invalid(format!("cannot start {jobs} threads: {error}")))?;
        }
        let mut out = Output { sink: BufWriter::new(io::stdout()), is_closed: false };
        let holds = commands::run(&cli.command, &mut out)?;
        out.flush()?;
        Ok(holds)
    };
    match run() {
        Ok(holds) => ExitCode::from(u8::from(!holds)),
        Err(stop) => {
            note(format_args!("error: {stop}"));
            ExitCode::from(2)
        }
    }
}
