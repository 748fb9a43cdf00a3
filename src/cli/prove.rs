//! The command `prove`: the paper's results, or the length of any family's run.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use clap::Args;
use itertools::Itertools;
use num_traits::{Signed, ToPrimitive};

use super::progress::{Progress, with_spinner};
use super::{Outcome, Output, families, files, note, print};
use crate::error::{Error, Result, invalid};
use crate::show::{coq, family_latex};
use crate::spec::family::paper;
use crate::spec::{Reading, Tables};
use crate::{Allowance, FamilyProof, LayeredFamily, Model, Proof, Rational, Rule, number};

#[derive(Debug, Args)]
pub struct ProveArguments {
    /// One result of the paper to prove and explain, such as theorem-4 [default: all]
    #[arg(conflicts_with_all = ["model", "family"])]
    result: Option<String>,
    /// Prove only the results on this model [default: all models]
    #[arg(long, value_enum)]
    model: Option<Model>,
    /// Use the cells of Figure 6 and the objective of LP_n as printed
    #[arg(long, conflicts_with = "family")]
    as_printed: bool,
    /// Also write each step of the paper's proof to this folder, for the prover MONA to decide
    #[arg(long, value_name = "DIR", conflicts_with = "family")]
    emit_mona: Option<PathBuf>,
    /// Write the theorems on the length to this folder, in which `make` has Coq check them
    #[arg(long, value_name = "DIR", conflicts_with_all = ["result", "as_printed", "emit_mona"])]
    pub emit_coq: Option<PathBuf>,
    /// Print the family's table and its theorem as LaTeX, for a paper
    #[arg(long, requires = "family", conflicts_with = "json")]
    latex: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub search: FamilySearch,
}

/// Which family's length is to be proved, and how much that may take.
#[derive(Debug, Args)]
#[command(next_help_heading = "For any family")]
pub struct FamilySearch {
    /// A family file, or a name that `cunningham families` lists
    #[arg(long, value_name = "F")]
    pub family: Option<PathBuf>,
    /// The rule in place of the file's; only cunningham and bland get a proof
    #[arg(long, value_enum, hide_possible_values = true, requires = "family")]
    rule: Option<Rule>,
    /// Give up the search for a proof after this many seconds [default: 30]
    #[arg(long, value_name = "S", value_parser = |text: &str| scaled(text, 1000))]
    pub max_seconds: Option<u64>,
    /// Give it up before it needs more than this many gigabytes [default: 2]
    #[arg(long, value_name = "GB", value_parser = |text: &str| scaled(text, 1_000_000_000))]
    pub max_memory: Option<u64>,
    /// Give it up after this many steps in one model, whatever the machine's load [default: no limit]
    #[arg(long, value_name = "STEPS", value_parser = |text: &str| scaled(text, 1))]
    pub max_work: Option<u64>,
}

/// A positive number, as a count of these many parts of its unit.
fn scaled(text: &str, parts: u32) -> Result<u64> {
    let value = number::rational(text)? * Rational::from_integer(parts.into());
    match value.is_positive() {
        true => Ok(value.ceil().to_integer().to_u64().unwrap_or(u64::MAX)),
        false => Err(invalid!("it must be above 0")),
    }
}

impl FamilySearch {
    /// The family that is named, with the rule that is asked for.
    pub fn load(&self) -> Result<Option<LayeredFamily>> {
        let Some(family) = self.family.as_deref().map(families::load).transpose()? else {
            return Ok(None);
        };
        self.rule.into_iter().try_fold(family, |family, rule| family.with_rule(rule)).map(Some)
    }

    /// Seeks the proof in one model, or else in all that the family has.
    pub fn prove(&self, family: &LayeredFamily, model: Option<Model>) -> Result<FamilyProof> {
        let default = Allowance::default();
        let allowance = Allowance {
            time: self.max_seconds.map_or(default.time, Duration::from_millis),
            memory: self.max_memory.unwrap_or(default.memory),
            work: self.max_work.unwrap_or(default.work),
        };
        let (models, done) =
            (model.as_ref().map_or(family.models(), std::slice::from_ref), AtomicU64::new(0));
        let progress = Progress {
            title: "seeking a proof",
            unit: "steps",
            counters: vec![&done],
            total: None,
        };
        progress.reporting_often(|| family.prove_counting(models, &allowance, &done))
    }
}

impl ProveArguments {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let family = match self.search.load()? {
            Some(family) => family,
            None if self.emit_coq.is_some() => LayeredFamily(paper().into()),
            None => return self.by_automata(out),
        };
        if let Some(folder) = &self.emit_coq {
            coq::allow_folder(folder, &family.0)?;
        }
        let proof = self.search.prove(&family, self.model)?;
        // The verdict comes first, so that it is not lost if the folder cannot be written after all.
        match self.latex {
            true => write!(out, "{}", family_latex::write(&family.0, &proof))?,
            false => print(&proof, self.json, out)?,
        }
        out.flush()?;
        let emit = |folder: &PathBuf| emit_coq(folder, &family, &proof);
        match self.emit_coq.as_ref().map(emit).transpose()? {
            Some(advice) if self.json || self.latex => note(advice),
            Some(advice) => writeln!(out, "\n{advice}")?,
            None => {}
        }
        Ok(proof.holds())
    }

    /// The proof of the paper's own lemmas and tables.
    fn by_automata(&self, out: &mut Output) -> Outcome {
        let tables = Tables::new(Reading::of(self.as_printed));
        let results = match &self.result {
            Some(id) => crate::paper::proof::named(id).map_err(|error| with_hint(id, error))?,
            None => crate::paper::proof::selection(self.model),
        };
        if let Some(folder) = &self.emit_mona {
            std::fs::create_dir_all(folder).map_err(|error| {
                invalid!("cannot make this folder: {error}").at(files::name(folder))
            })?;
            for (name, program) in crate::paper::proof::mona_files(&tables, &results) {
                files::write(&folder.join(name), out, || Ok(program))?;
            }
        }
        let proof = with_spinner("proving", || Proof::of(&tables, &results));
        print(&proof, self.json, out)?;
        Ok(proof.holds())
    }
}

/// Says how to name a family, if that is what the unknown result `id` seems to be.
fn with_hint(id: &str, error: Error) -> Error {
    let is_family = id == "-"
        || id.to_ascii_lowercase().contains(".toml")
        || Path::new(id).is_file()
        || LayeredFamily::shipped(id).is_some();
    if !is_family {
        return error;
    }
    let word = shlex::try_quote(id).unwrap_or_default();
    invalid!(
        "{id:?} is no result of the paper; for a family, write: cunningham prove --family {word}"
    )
}

/// Writes what is proved into `folder`, and says what to do with it.
fn emit_coq(folder: &Path, family: &LayeredFamily, proof: &FamilyProof) -> Result<String> {
    let (models, name) = (coq::emit(folder, &family.0, proof.results())?, files::name(folder));
    if models.is_empty() {
        return Ok(format!("Nothing is proved, so nothing was written to {name}."));
    }
    let (models, word) = (models.iter().format(", "), shlex::try_quote(&name).unwrap_or_default());
    Ok(format!("The theorems ({models}) are in {name}. To have Coq check them: make -j2 -C {word}"))
}
