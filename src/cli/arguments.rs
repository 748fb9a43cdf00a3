//! The command line's grammar and help.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use num_bigint::BigUint;

use super::options::{FamilyChoice, Pivoting, RunChoice, Variant};
use super::prove::ProveArguments;
use super::solve::Solve;
use crate::check::shard::Share;
use crate::error::{Result, invalid};
use crate::number;
use crate::show::steps::Style;
use crate::{Format, Model, Target};

/// The most threads.
const MAX_JOBS: i64 = 1024;

/// Machine checks of Avis and Friedmann, "An exponential lower bound for Cunningham's rule"
#[derive(Debug, Parser)]
#[command(
    name = "cunningham",
    version,
    after_help = "\
Examples:
  cunningham verify                 check every step of G_n, M_n and LP_n
  cunningham verify --as-printed    show where the printed paper fails
  cunningham claims figure-6/d0     one statement, its counterexample and its repair
  cunningham step -n 64 10^21       explain one step of a very long run
  cunningham prove                  decide the lower bounds for every n

Exit status: 0 if every check came out as recorded, 1 if a check failed, 2 for bad input."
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
    /// Run the engines and check every step against the paper's tables
    #[command(after_help = "\
Examples:
  cunningham verify
  cunningham verify -n 3..5 --model auso,discounted
  cunningham verify -n 3 --model mdp --epsilon 6^-6
  cunningham verify -n 26 --model game --shard 3/16 --json > 3.json")]
    Verify(VerifyArguments),
    /// Print a run as it goes
    #[command(after_help = "\
Examples:
  cunningham trace -n 3
  cunningham trace -n 4 --model lp --format jsonl
  cunningham trace -n 5 --rule zadeh --format csv
  cunningham trace -n 64 --from 10^21 --to 1000000000000000000009 --format switches")]
    Trace(TraceArguments),
    /// Explain one step, without running those before it
    #[command(after_help = "\
Examples:
  cunningham step -n 3 3 --as-printed
  cunningham step -n 64 10^21
  cunningham step -n 4 --counter 0111 --phase 5 --model lp --json")]
    Step(StepArguments),
    /// List the layered families that come with the program, or print one as a file to start from
    #[command(after_help = "\
Examples:
  cunningham families
  cunningham families four > mine.toml")]
    Families {
        /// The family to print
        name: Option<String>,
    },
    /// Say what holds and what the errata are, or show one claim or erratum in full
    #[command(after_help = "\
Examples:
  cunningham claims
  cunningham claims lemma-9/1
  cunningham claims --latex > errata.tex")]
    Claims(ClaimsArguments),
    /// Compute the case in which the paper and the engines part, for an erratum or a refuted claim
    #[command(after_help = "Example:\n  cunningham witness objective-terms")]
    Witness {
        /// An erratum, such as cell-d0, or a refuted claim
        id: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Decide the lower bounds for every n
    #[command(after_help = "\
Examples:
  cunningham prove
  cunningham prove --model mdp
  cunningham prove --as-printed
  cunningham prove --emit-mona goals")]
    Prove(ProveArguments),
    /// Write a model for other tools, exactly, or draw a step
    #[command(after_help = "\
Examples:
  cunningham export -n 3 --format svg --step 3 -o step.svg
  cunningham export -n 4 --format tikz --bare -o graph.tex
  cunningham export -n 3 --format ine | lrs
  cunningham export -n 4 --format lp --dual
  cunningham export -n 4 --format order -o order.txt")]
    Export(ExportArguments),
    /// Find where another program's list of switches leaves the true run
    #[command(after_help = "\
Examples:
  cunningham compare -n 3 switches.txt
  my-solver | cunningham compare -n 5 --model mdp -")]
    Compare {
        #[command(flatten)]
        run: RunChoice,
        /// A list of edges, a table or a JSON Lines trace; - is standard input
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run any rule, exactly, on your own parity game, MDP or LP, and certify the answer
    #[command(after_help = "\
An edge is NODE^K: the K-th successor or action, from 0, of the node with that name, label or id.
In an LP it is a variable's name, and a slack has its row's. The default ordering has nodes by id and
edges as listed, or variables as they appear and then slacks. Infeasible and unbounded are answers,
with exit status 0.

Examples:
  cunningham solve game.pg.gz
  cunningham solve afiro.mps --rule zadeh --json
  cunningham solve model.drn --reward time --target done --minimize
  cunningham solve g3.pg --order order.txt --start start.txt --switches switches.txt")]
    Solve(Solve),
    /// Write the HTML companion: a guided tour, a stepper, the errata and all verdicts
    #[command(after_help = "Example:\n  cunningham report -o report.html")]
    Report {
        /// Where to write it; - is standard output
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Join the results of `verify --shard I/COUNT --json`
    #[command(after_help = "Example:\n  cunningham merge shards/*.json")]
    Merge {
        /// All shards of one verification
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
    /// Also state every claim, with its scope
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
    /// One n, or a range such as 3..10 with both ends [default: what each model does in seconds]
    #[arg(short, value_name = "N", value_parser = range)]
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
    /// The step, from 1, such as 42 or 10^21; the one after the last switch is the terminal strategy
    #[arg(value_name = "K", value_parser = number::integer, required_unless_present = "counter")]
    step: Option<BigUint>,
    /// Pick the step by the counter's bits, such as 0110
    #[arg(long, value_name = "BITS", value_parser = bits, conflicts_with_all = ["step", "family"])]
    counter: Option<BigUint>,
    /// With --counter: the first step of this phase [default: 1]
    #[arg(long, value_name = "P", requires = "counter", conflicts_with = "step")]
    phase: Option<u8>,
    /// Also give every layer, every improving switch with its reason, and the whole basis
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
    /// The number of layers, at least 3; only the format latex needs none
    #[arg(short, value_name = "N")]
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
    /// Write the dual of LP_n
    #[arg(long, conflicts_with = "step")]
    pub dual: bool,
    /// Where to write it; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
}

fn range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse(), last.trim_start_matches('=').trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err(invalid!("the range is empty: write the smaller end first")),
        _ => Err(invalid!("write a number such as 8, or a range such as 3..10")),
    }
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
