//! The commands and their arguments.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use num_bigint::BigUint;

use super::help;
use super::options::{FamilyChoice, Pivoting, RunChoice, Variant, range};
use super::prove::ProveArguments;
use super::search::SearchArguments;
use super::solve::Solve;
use crate::error::{Result, invalid};
use crate::number;
use crate::paper::verify::shard::Share;
use crate::show::steps::Style;
use crate::{Format, Model, Target};

/// The most threads.
const MAX_JOBS: i64 = 1024;

/// Machine checks of Avis and Friedmann, "An exponential lower bound for Cunningham's rule"
#[derive(Debug, Parser)]
#[command(
    name = "cunningham",
    version,
    after_help = help::PROGRAM
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=MAX_JOBS))]
    pub jobs: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compute whole runs exactly, and check every step against the paper
    #[command(after_help = help::VERIFY)]
    Verify(VerifyArguments),
    /// Print a run, one switch a line
    #[command(after_help = help::TRACE)]
    Trace(TraceArguments),
    /// Explain one step of a run: which edges improve, why, and which the rule takes
    #[command(after_help = help::STEP)]
    Step(StepArguments),
    /// List the constructions that come with the program, or print one as a file to edit
    #[command(after_help = help::FAMILIES)]
    Families {
        /// The family to print
        name: Option<String>,
    },
    /// Say which statements of the paper hold and which do not, or show one in full
    #[command(after_help = help::CLAIMS)]
    Claims(ClaimsArguments),
    /// Compute the counterexample to a statement that is false as printed
    #[command(after_help = help::WITNESS)]
    Witness {
        /// The id of an erratum, such as cell-d0, or of a refuted claim; `claims` lists them
        id: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Prove the paper's lower bounds for every n, or the exact length of your own family's run
    #[command(after_help = help::PROVE)]
    Prove(ProveArguments),
    /// Seek a family with a longer run, or a smaller family, by changing one at random
    #[command(after_help = help::SEARCH)]
    Search(SearchArguments),
    /// Write a game, MDP or LP as a file for other tools, or draw it
    #[command(after_help = help::EXPORT)]
    Export(ExportArguments),
    /// Compare another program's list of switches with the paper's run
    #[command(after_help = help::COMPARE)]
    Compare {
        #[command(flatten)]
        run: RunChoice,
        /// The switches, as a list of edges, a table or a JSON Lines trace; - is standard input
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Solve your own parity game, MDP or LP exactly with a pivot rule, and check the answer
    #[command(after_help = help::SOLVE)]
    Solve(Solve),
    /// Write a web page with a tour of the construction, its runs, the proof and the errata
    #[command(after_help = help::REPORT)]
    Report {
        /// Where to write it; - is standard output
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        search: super::prove::FamilySearch,
    },
    /// Join the parts of a long verification, which `verify --shard I/COUNT --json` wrote
    #[command(after_help = help::MERGE)]
    Merge {
        /// The files of all parts
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(Debug, Args)]
pub struct ClaimsArguments {
    /// A claim, such as lemma-4 or figure-6/d0, or an erratum, such as cell-d0
    pub id: Option<String>,
    /// Also state every claim, and how far it was checked
    #[arg(long, conflicts_with = "id")]
    pub all: bool,
    /// Write the errata as a note in LaTeX
    #[arg(long, conflicts_with_all = ["id", "all", "json"])]
    pub latex: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct VerifyArguments {
    /// The number of layers, or a range such as 3..10 with both ends [default: all that take seconds]
    #[arg(short, value_name = "LAYERS", value_parser = range)]
    pub n: Option<RangeInclusive<usize>>,
    /// The models to run
    #[arg(long, value_enum, value_delimiter = ',', default_value = "game,mdp,lp")]
    pub model: Vec<Model>,
    /// Check only the I-th of COUNT parts of each run, from 1; `merge` joins the results
    #[arg(long, value_name = "I/COUNT", value_parser = share, requires = "n")]
    pub shard: Option<Share>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub variant: Variant,
}

#[derive(Debug, Args)]
pub struct TraceArguments {
    #[command(flatten)]
    pub family: FamilyChoice,
    #[command(flatten)]
    pub run: RunChoice,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// How to print a step
    #[arg(long, value_enum, default_value = "table")]
    pub format: Style,
    /// The same as --format jsonl
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The first step to print
    #[arg(long, value_name = "K", value_parser = number::integer)]
    pub from: Option<BigUint>,
    /// The last step to print
    #[arg(long, value_name = "K", value_parser = number::integer)]
    pub to: Option<BigUint>,
}

#[derive(Debug, Args)]
pub struct StepArguments {
    #[command(flatten)]
    pub family: FamilyChoice,
    #[command(flatten)]
    pub run: RunChoice,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// The step, counted from 1, such as 42 or 10^21; the one after the last switch shows the end
    #[arg(value_name = "K", value_parser = number::integer, required_unless_present = "counter")]
    step: Option<BigUint>,
    /// In place of K: the first step at which the paper's counter has these bits, such as 0110
    #[arg(long, value_name = "BITS", value_parser = bits, conflicts_with_all = ["step", "family"])]
    counter: Option<BigUint>,
    /// With --counter: the first step of this phase, from 1 to 5 [default: 1]
    #[arg(long, value_name = "P", requires = "counter", conflicts_with = "step")]
    phase: Option<u8>,
    /// Also say why this edge, such as e4^0, improves or does not; may be repeated
    #[arg(long, value_name = "E", value_delimiter = ',')]
    pub edge: Vec<String>,
    /// Shorten nothing: give the reason for every improving switch, and an LP's whole basis
    #[arg(long, visible_alias = "full", conflicts_with = "json")]
    pub all: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl StepArguments {
    pub fn target(&self) -> Target {
        match &self.counter {
            Some(counter) => Target::Phase(counter.clone(), self.phase.unwrap_or(1)),
            None => Target::Step(self.step.clone().unwrap_or_default()),
        }
    }
}

#[derive(Debug, Args)]
pub struct ExportArguments {
    #[command(flatten)]
    pub family: FamilyChoice,
    /// The number n of layers, which every format but latex needs
    #[arg(short, value_name = "LAYERS")]
    pub n: Option<usize>,
    /// The model that a picture shows [default: game]
    #[arg(long, value_enum)]
    pub model: Option<Model>,
    #[command(flatten)]
    pub variant: Variant,
    /// The format, which also decides the model unless it is a picture
    #[arg(long, value_enum)]
    pub format: Format,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// The step to draw [default: 1]
    #[arg(long, value_name = "K", value_parser = number::integer)]
    pub step: Option<BigUint>,
    /// Draw the graph alone, without a strategy
    #[arg(long, conflicts_with_all = ["step", "dual"])]
    pub bare: bool,
    /// Write the dual of the LP
    #[arg(long, conflicts_with = "step")]
    pub dual: bool,
    /// Where to write it; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
}

fn share(text: &str) -> Result<Share> {
    match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
        Some((Ok(index), Ok(count))) => Share::new(index, count),
        _ => Err(invalid!("write I/COUNT, such as 3/16")),
    }
}

fn bits(text: &str) -> Result<BigUint> {
    BigUint::parse_bytes(text.as_bytes(), 2)
        .ok_or_else(|| invalid!("write the counter in binary, such as 0110"))
}
