//! The command `search`: a family with a longer run, or a smaller one.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::mpsc;

use clap::Args;
use num_traits::ToPrimitive;
use serde::Serialize;

use super::files::{self, Sink};
use super::progress::{Progress, with_spinner};
use super::prove::FamilySearch;
use super::{Outcome, Output, Stop, note, options, warn};
use crate::error::{Result, invalid};
use crate::family::file::MAX_FAMILY_BYTES;
use crate::search::{MAX_WALKERS, Plan, Record, Report, Search, Sizes, Vary};
use crate::{FamilyProof, LayeredFamily, Model, Rule, number};

#[derive(Debug, Args)]
#[command(
    mut_arg("family", |it| it.required(true).display_order(0).help_heading(None::<&str>)),
    mut_arg("rule", |it| it.help("The rule in place of the file's").help_heading(None::<&str>)),
    mut_arg("rule", |it| it.hide_possible_values(false)),
    mut_arg("max_seconds", |it| it.help_heading(PROOF)),
    mut_arg("max_memory", |it| it.help_heading(PROOF)),
    mut_arg("max_work", |it| it.help_heading(PROOF))
)]
pub struct SearchArguments {
    /// What to change, and to what end
    #[arg(long, value_enum)]
    vary: Vary,
    /// How many changed families to try, such as 20000 or 10^6
    #[arg(long, value_name = "K", value_parser = count, default_value = "100000")]
    tries: u64,
    /// The seed of the search
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The family file to write; it is replaced whenever a better family is found
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// If FILE exists, go on from it in place of F
    #[arg(long)]
    resume: bool,
    /// Start from random orderings in place of the family's
    #[arg(long)]
    shuffle: bool,
    /// The smaller and the larger n that are scored [default: 4..7; 4..8 with --vary size]
    #[arg(short, value_name = "LAYERS", value_parser = options::range)]
    n: Option<RangeInclusive<usize>>,
    /// The model whose run is scored: game, mdp or lp [default: game; mdp where the family or its rule
    /// has no game]
    #[arg(long, value_enum, hide_possible_values = true)]
    model: Option<Model>,
    /// How many families are varied side by side [default: 4, and more for many tries]
    #[arg(long, value_name = "W", value_parser = clap::value_parser!(u16).range(1..=i64::from(MAX_WALKERS)))]
    walkers: Option<u16>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    subject: FamilySearch,
}

/// The heading of the options that limit the proof and not the search.
const PROOF: &str = "For the proof at the end";

fn count(text: &str) -> Result<u64> {
    number::integer(text)?.to_u64().ok_or_else(|| invalid!("it must be below 2^64"))
}

/// What `--json` prints.
#[derive(Serialize)]
struct Findings<'a> {
    #[serde(flatten)]
    report: &'a Report,
    proof: Option<&'a FamilyProof>,
    proof_error: Option<String>,
}

impl SearchArguments {
    pub fn run(&self, out: &mut Output) -> Outcome {
        let given = self.subject.load()?.ok_or_else(|| invalid!("name a family with --family"))?;
        // A path that cannot be written is refused before any work is done.
        let mut sink = Sink::open(&self.output)?;
        let earlier = if self.resume && sink.replaces() { self.earlier(&given)? } else { None };
        let family = earlier.as_ref().unwrap_or(&given);
        let plan = self.plan(family, self.shuffle && earlier.is_none())?;
        if plan.shuffle && family.rule() == Rule::SwitchAll {
            warn(
                "--shuffle has no effect here: the switch-all rule takes no notice of the ordering",
            );
        }
        let mut search = with_spinner("scoring the family", || Search::new(&family.0, plan))?;
        let first = search.best().clone();

        // A pipe cannot take back what it was given, so it gets only the last file.
        let (is_kept_current, shares_output) = (sink.replaces(), sink.is_standard_output());
        self.follow(&mut search, |record| match is_kept_current {
            true => files::write(&self.output, out, || Ok(record.file())),
            false => Ok(()),
        })?;
        let best = search.best().clone();
        if !is_kept_current {
            sink.write(&best.file(), out)?;
            sink.finish(out)?;
        }

        let found = best.read(&files::name(&self.output))?;
        let report =
            with_spinner("running the exact engines", || Report::new(first, best, found.clone()))?;
        self.conclude(&report, &found, plan.model, shares_output, out)?;
        Ok(report.holds())
    }

    /// The family that an earlier search has left in the output, under the rule of `given`.
    fn earlier(&self, given: &LayeredFamily) -> Result<Option<LayeredFamily>> {
        if !self.output.exists() {
            return Ok(None);
        }
        let (name, bytes) =
            (files::name(&self.output), files::read_output(&self.output, MAX_FAMILY_BYTES)?);
        let earlier = LayeredFamily::read(&name, &bytes)?;
        if earlier.rule() != given.rule() {
            let (theirs, ours) = (earlier.rule().in_prose(), given.rule().in_prose());
            return Err(invalid!(
                "it is for {theirs}, and this search for {ours}; name another file"
            )
            .at(name));
        }
        note(format_args!("going on from {name}"));
        Ok(Some(earlier))
    }

    fn plan(&self, family: &LayeredFamily, shuffle: bool) -> Result<Plan> {
        let model = self.model.unwrap_or_else(|| family.0.default_model(family.rule()));
        if ![Model::Game, Model::Mdp, Model::Lp].contains(&model) {
            return Err(invalid!("a search scores the model game, mdp or lp, and not {model}"));
        }
        let sizes = self.n.as_ref().map(|it| Sizes { small: *it.start(), large: *it.end() });
        Ok(Plan {
            vary: self.vary,
            model,
            sizes: sizes.unwrap_or_else(|| Sizes::usual(&family.0, self.vary)),
            shuffle,
            seed: self.seed,
            tries: self.tries,
            walkers: self.walkers.map_or_else(|| Plan::usual_walkers(self.tries), Into::into),
        })
    }

    /// Makes all tries, and has `save` keep each record before it is announced.
    fn follow(
        &self,
        search: &mut Search,
        mut save: impl FnMut(&Record) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (done, (announcer, news)) = (AtomicU64::new(0), mpsc::channel());
        let total = Some(self.tries);
        let progress = Progress { title: "searching", unit: "tries", counters: vec![&done], total };
        progress.with_news(news, || {
            let mut record = Some(search.best());
            while let Some(best) = record {
                save(best)?;
                // Nobody listens if there was no thread to spare for the display.
                let _ = announcer.send(best.to_string());
                record = search.improve(&done);
            }
            Ok(())
        })
    }

    /// Prints `report`, and tries to prove the length of what was `found`.
    fn conclude(
        &self,
        report: &Report,
        found: &LayeredFamily,
        model: Model,
        shares_output: bool,
        out: &mut Output,
    ) -> Result<(), Stop> {
        // Standard output must stay a family file, if that is where the family went.
        let mut tell = |text: String| match shares_output {
            true => {
                note(text.strip_suffix('\n').unwrap_or(&text));
                Ok(())
            }
            false => write!(out, "{text}").and_then(|()| out.flush()),
        };
        if !self.json {
            tell(format!("{report}\n"))?;
        }
        // The prover may meet an n for which a play misses the sink. That is no fault of the input.
        let proof = self.subject.prove(found, Some(model));
        let proof_error = proof.as_ref().err().map(ToString::to_string);
        Ok(tell(match &proof {
            _ if self.json => {
                let findings = Findings { report, proof: proof.as_ref().ok(), proof_error };
                serde_json::to_string_pretty(&findings).map_err(std::io::Error::from)? + "\n"
            }
            Ok(proof) => proof.to_string(),
            Err(error) => format!("{model}: NOT PROVED, since {error}\n"),
        })?)
    }
}
