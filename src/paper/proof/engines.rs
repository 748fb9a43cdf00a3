//! The last checks before a result counts as proved: the engines get what the goals speak of, and
//! make the switches that the goals predict.

use itertools::Itertools;
use rayon::prelude::*;

use super::checks::SideCondition;
use super::given::{self, Agreement, Definition};
use super::rounds::Rounds;
use super::variables::{COUNTER, I, assign};
use super::ws1s::Decider;
use crate::paper::verify::run::PaperRun;
use crate::spec::Tables;
use crate::spec::notation::{Counter, Kind, MIN_N};
use crate::{Model, Options, Setup};

/// The greatest of the small n.
const SMALL: usize = MIN_N + 3;

/// What is compared in one model. The groups of checks are `MODEL-given` and `MODEL-run`.
pub struct CrossCheck {
    pub model: Model,
    definitions: &'static [Definition],
    /// The goals and checks without which the proof has no reading of the input.
    pub is_read_by: &'static [&'static str],
    /// The goals that predict the run.
    pub is_predicted_by: &'static str,
}

pub const CROSS_CHECKS: [CrossCheck; 3] = [
    CrossCheck {
        model: Model::Game,
        definitions: &[given::GRAPH, given::PRIORITIES, given::ORDERING, given::START],
        is_read_by: &["shape", "game-shape", "graph"],
        is_predicted_by: "lemma-6",
    },
    CrossCheck {
        model: Model::Mdp,
        definitions: &[
            given::GRAPH,
            given::REWARDS,
            given::PROBABILITIES,
            given::ORDERING,
            given::START,
        ],
        is_read_by: &["shape", "mdp-shape", "figure-7"],
        is_predicted_by: "theorem-6",
    },
    CrossCheck {
        model: Model::Lp,
        definitions: &[given::PROGRAM, given::ORDERING, given::START],
        is_read_by: &["mdp-given", "lp-constraints", "lp-objective"],
        is_predicted_by: "theorem-6",
    },
];

/// The model for one n, or why it cannot be built.
type Built = (usize, crate::error::Result<Setup>);

/// The first difference that `compare` finds in `setups`, with its n.
fn first_difference(setups: &[Built], compare: impl Fn(&Setup) -> Agreement) -> Agreement {
    setups.iter().try_for_each(|(n, setup)| {
        let outcome = setup.as_ref().map_err(ToString::to_string).and_then(&compare);
        outcome.map_err(|cause| format!("for n = {n}, {cause}"))
    })
}

impl CrossCheck {
    /// The model for the small n: at the default N and ε, and at the edge of those that are claimed.
    fn small(&self, tables: &Tables) -> Vec<Built> {
        let extreme = |n| {
            let base = tables.region.least_base.into();
            let epsilon = Some(tables.region.greatest_epsilon(n, &base));
            Options { base: Some(base), epsilon, ..Options::default() }
        };
        let options = |n| {
            let both = [Some(Options::default()), self.model.has_parameters().then(|| extreme(n))];
            both.into_iter().flatten().map(move |options| (n, options))
        };
        let build = |(n, options)| (n, Setup::with_tables(n, self.model, &options, tables.clone()));
        (MIN_N..=SMALL).flat_map(options).map(build).collect()
    }

    /// A check for each definition, at the small n and at the greatest that `step` takes.
    pub fn given(&self, decider: &Decider, tables: &Tables) -> Vec<SideCondition> {
        let (model, mut setups) = (self.model, self.small(tables));
        let largest = model.max_n();
        setups.push((
            largest,
            Setup::with_tables(largest, model, &Options::default(), tables.clone()),
        ));
        let check = |Definition { id, what, notation, compare }: &Definition| {
            let (id, title) = (format!("{model}-given/{id}"), model.title("n"));
            match first_difference(&setups, |setup| compare(decider, setup)) {
                Ok(()) => {
                    let reach = format!("n = {MIN_N}..{SMALL} and {largest}");
                    SideCondition::new(
                        &id,
                        true,
                        format!(
                            "the engines get the {what} of {title} that the goals read, for {reach}"
                        ),
                    )
                }
                Err(cause) => {
                    let source = format!(
                        "they get the {what} of {title} through {notation}, in spec/notation/"
                    );
                    SideCondition::new(
                        &id,
                        false,
                        format!("the engines differ from the proof: {cause}; {source}"),
                    )
                }
            }
        };
        self.definitions.par_iter().map(check).collect()
    }

    /// The check that the exact engine makes the switches that the goals speak of.
    pub fn run(&self, decider: &Decider, tables: &Tables) -> SideCondition {
        let (id, title) = (format!("{}-run", self.model), self.model.title("n"));
        match first_difference(&self.small(tables), |setup| makes_listed_switches(decider, setup)) {
            Ok(()) => {
                let statement = format!(
                    "the exact engine makes the listed switches on {title}, for n = {MIN_N}..{SMALL}"
                );
                SideCondition::new(&id, true, statement)
            }
            Err(cause) => SideCondition::new(
                &id,
                false,
                format!("the engine for {title} differs from the proof: {cause}"),
            ),
        }
    }
}

/// The ordering is the proof's, as the checks before have shown.
pub fn makes_listed_switches(decider: &Decider, setup: &Setup) -> Agreement {
    let is_listed =
        Kind::slots().map(|slot| (slot, Rounds::new(&setup.tables).is_listed(COUNTER, slot, I)));
    let is_listed: std::collections::BTreeMap<_, _> = is_listed.collect();
    let order = setup.order();
    let listed = Counter::running(setup.n()).cartesian_product(&order).filter(|(counter, edge)| {
        let mut case = assign(setup.n(), [(I, edge.node.layer)]);
        case.insert(COUNTER, counter.bits().iter().collect());
        decider.holds(&is_listed[&edge.slot()], &case)
    });
    let mut run = PaperRun::start(setup).map_err(|error| error.to_string())?;
    for (step, due) in (1..).zip(listed.map(|(_, &edge)| Some(edge)).chain([None])) {
        if run.next != due {
            let [made, due] =
                [run.next, due].map(|it| it.map_or("no switch".into(), |it| it.to_string()));
            return Err(format!("step {step} is {made}, where Lemma 6 lists {due}"));
        }
        run.make_switch().map_err(|error| error.to_string())?;
    }
    Ok(())
}
