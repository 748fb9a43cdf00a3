//! Whole runs: split by counter value, checked on all cores, and judged at the end.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::Failure;
use super::segment::{Ending, Segment};
use crate::Rule;
use crate::error::{Result, invalid};
use crate::number::Count;
use crate::paper::instance::models::allow_whole_run;
use crate::spec::length::{lower_bound, run_length};
use crate::{Model, Setup};

/// Segments in flight at once, which bounds the memory of a run of any length.
const BATCH: usize = 256;

/// The result of checking every step of one run.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Verification {
    pub(crate) n: usize,
    pub(crate) model: Model,
    pub(crate) base: Option<String>,
    pub(crate) epsilon: Option<String>,
    pub(crate) ok: bool,
    pub(crate) steps: Count,
    /// False if the run was given up after a failure.
    pub(crate) finished: bool,
    /// Whether each step's whole improving set was checked, or only the paper's ten cells.
    pub(crate) all_cells: bool,
    pub(crate) fingerprint: String,
    pub(crate) coverage: BTreeMap<String, Count>,
    pub(crate) failures: Vec<Failure>,
}

impl Verification {
    /// The number of switches made.
    pub fn steps(&self) -> u64 {
        self.steps.0
    }

    /// The first failure of each check. The run agrees with the paper if there is none.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// The checks on the run as a whole.
    pub(super) fn conclude(setup: &Setup, whole: Segment) -> Self {
        let (n, steps, mut failures) = (setup.n(), whole.steps, whole.failures);
        let mut require = |holds: bool, claim, expected: String, actual: &dyn ToString| {
            failures.extend(
                (!holds).then(|| Failure::of_run(setup, claim, expected, actual.to_string())),
            );
        };
        let finished = whole.ending == Ending::Finished;
        if finished {
            let theorem = match setup.model {
                Model::Game => "theorem-4",
                Model::Mdp => "theorem-6",
                Model::Lp => "theorem-7",
                Model::Auso => "theorem-8",
                _ => "corollary-1",
            };
            let (terminal, bound, length) =
                (setup.terminal().to_string(), lower_bound(n), run_length(n));
            require(
                whole.end.strategy == terminal,
                "terminal-strategy",
                format!("the run ends at {terminal}"),
                &whole.end.strategy,
            );
            require(
                bound <= steps.0.into(),
                theorem,
                format!("at least 2^{n} = {bound} switches"),
                &steps,
            );
            require(
                length == steps.0.into(),
                "run-length",
                format!("exactly {length} switches"),
                &steps,
            );
        }
        if failures.is_empty() {
            let unused = whole
                .coverage
                .iter()
                .filter(|(_, uses)| uses.0 == 0)
                .map(|(cell, _)| cell)
                .join(", ");
            if !finished {
                failures.push(Failure::of_run(
                    setup,
                    "terminal-strategy",
                    "the run ends",
                    "a switch still improves",
                ));
            } else if !unused.is_empty() {
                failures.push(Failure::of_run(
                    setup,
                    "coverage",
                    "every cell applies",
                    format!("these never do: {unused}"),
                ));
            }
        }
        let (base, epsilon) = setup.parameter_texts();
        Self {
            n,
            model: setup.model,
            base,
            epsilon,
            ok: failures.is_empty(),
            steps,
            finished,
            all_cells: whole.coverage.keys().any(|cell| cell.starts_with("completion/")),
            fingerprint: format!("{:016x}", whole.fingerprint.0),
            coverage: whole.coverage,
            failures,
        }
    }
}

/// The counters at which a run makes switches.
pub(super) fn all_counters(n: usize) -> Range<u64> {
    1..(1 << n) - 1
}

/// Checks the increments of `counters`.
///
/// Where the pieces are cut depends on the setup alone, so the number of threads changes nothing.
pub(super) fn check_counters(setup: &Setup, counters: Range<u64>) -> Segment {
    let longest = if setup.model == Model::Game { 2048 } else { 128 };
    let length = match setup.has_papers_rule() {
        true => ((counters.end - counters.start) / 32).clamp(8, longest),
        false => counters.end,
    };
    let check = |from: u64| Segment::check(setup, from..counters.end.min(from + length));
    let mut starts = counters.clone().step_by(length as usize);
    let mut whole: Option<Segment> = None;
    while whole.as_ref().is_none_or(|whole| whole.ending == Ending::HandsOver) {
        // Off the closed form a run most often strays at once, so its first piece goes alone.
        let size = if whole.is_none() && !setup.has_closed_form() { 1 } else { BATCH };
        let batch = starts.by_ref().take(size).collect_vec();
        if batch.is_empty() {
            break;
        }
        for piece in batch.into_par_iter().with_max_len(1).map(check).collect::<Vec<_>>() {
            match &mut whole {
                Some(whole) => whole.join(setup, piece),
                None => whole = Some(piece),
            }
        }
    }
    whole.unwrap_or(Segment {
        from: Count(counters.start),
        to: Count(counters.end),
        ..Segment::default()
    })
}

/// Runs the engine and checks every step against the paper, on rayon's current thread pool.
pub fn verify(setup: &Setup) -> Result<Verification> {
    allow_whole_run(setup.n())?;
    if setup.options.rule != Rule::Cunningham {
        return Err(invalid!("the tables are those of Cunningham's rule; use `trace` for another"));
    }
    Ok(Verification::conclude(setup, check_counters(setup, all_counters(setup.n()))))
}

/// A departure from the printed paper that the checks relied on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Repair {
    /// The id of the refuted claim in the ledger.
    pub claim: String,
    /// What was read instead.
    pub reading: String,
}

fn repairs(setup: &Setup) -> Vec<Repair> {
    let (options, mut repairs) = (&setup.options, Vec::new());
    let mut add = |applies: bool, claim: &str, reading: &str| {
        repairs.extend(applies.then(|| Repair { claim: claim.into(), reading: reading.into() }));
    };
    let (repaired, is_mdp) = (!options.as_printed, setup.model.has_parameters());
    for cell in &setup.tables.switches {
        if let Some(repair) = &cell.repair {
            add(repaired, &cell.id(), &repair.to_string());
        }
    }
    add(repaired, "lemma-6/sequence", "also switch b_ν^0 and c_ν^0");
    add(true, "lemma-6/sequence-nu", "read b^μ for b^ν");
    add(repaired && is_mdp && options.epsilon.is_none(), "epsilon", "ε = N^−(2n+1), not 1/(2n)");
    add(is_mdp, "figure-7", "F_1 moves to e_1 with probability 1 − ε");
    add(is_mdp && options.start.is_none(), "initial-policy", "start with e1^1, as G_n does");
    let has_objective = matches!(setup.model, Model::Lp | Model::Auso);
    add(has_objective, "lp-objective/omega", "read Ω(v) as the reward ⟨v⟩");
    add(
        repaired && has_objective,
        "lp-objective",
        "b2^0, c2^0 and d2^0 get the coefficient ⟨g_1⟩ + ε⟨h_1⟩",
    );
    repairs
}

/// The results of several runs, held against each other.
#[derive(Debug, Clone, Serialize)]
pub struct Summary {
    pub ok: bool,
    pub as_printed: bool,
    pub repairs: Vec<Repair>,
    pub runs: Vec<Verification>,
    /// The first failure of each claim in each model.
    pub failures: Vec<Failure>,
}

impl Summary {
    /// `runs` are the results of `setups`, in order.
    pub fn new(setups: &[Setup], runs: Vec<Verification>) -> Self {
        let mut failures = runs.iter().flat_map(|run| run.failures.clone()).collect_vec();
        for (setup, run) in setups.iter().zip(&runs).filter(|(_, run)| run.finished) {
            let first = runs.iter().find(|other| other.n == run.n && other.finished).unwrap_or(run);
            if (first.steps, &first.fingerprint) != (run.steps, &run.fingerprint) {
                let expected =
                    format!("the {} switches of {}", first.steps, first.model.title(run.n));
                failures.push(Failure::of_run(
                    setup,
                    "same-switches",
                    expected,
                    format!("{} other ones", run.steps),
                ));
            }
        }
        Self {
            ok: failures.is_empty(),
            as_printed: setups.iter().any(|setup| setup.options.as_printed),
            repairs: setups
                .iter()
                .flat_map(repairs)
                .unique_by(|repair| repair.claim.clone())
                .collect(),
            failures: failures.into_iter().unique_by(|f| (f.claim.clone(), f.model)).collect(),
            runs,
        }
    }
}
