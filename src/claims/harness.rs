//! The ways in which a check ranges over cases. Small cases come first, so the first
//! counterexample is a smallest one, and a check that meets no case does not pass.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use itertools::Itertools;

use super::Verdict;
pub use super::case::{Case, Evaluated};
use super::entry::{Entry, Finding, Found, Miss, entry};
use super::witness::Witness;
use crate::check::run::Run;
use crate::check::states::admitted;
use crate::engine::random::Sampler;
use crate::number::grouped;
use crate::prove::{self, results};
use crate::{Model, Options, Proof, Setup, Strategy};

/// The printed and the actual value, where they differ.
pub type Comparison = Result<(), Box<Witness>>;
/// The result in one case, or `None` where the statement does not speak of it.
pub type Test = Option<Comparison>;

/// Skips the case unless `condition` holds.
pub fn given(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// `what` must be `expected`.
pub fn same<T: PartialEq + Display>(what: impl Display, expected: T, actual: T) -> Comparison {
    if expected == actual { Ok(()) } else { Err(Witness::new(what, expected, actual)) }
}

/// `what` must be true.
pub fn true_that(what: impl Display, holds: bool) -> Comparison {
    same(format_args!("whether {what}"), "true", if holds { "true" } else { "false" })
}

/// Fails with the counterexample that the format string describes.
macro_rules! require {
    ($condition:expr, $($text:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($text)*).into());
        }
    };
}
pub(super) use require;

pub fn checked(scope: impl Into<String>) -> Finding {
    Ok(Found::new(Verdict::Checked, scope))
}

pub fn span(ns: &RangeInclusive<usize>) -> String {
    if ns.start() == ns.end() {
        format!("n = {}", ns.start())
    } else {
        format!("n = {}..{}", ns.start(), ns.end())
    }
}

pub fn setup(n: usize, model: Model) -> Result<Setup, Miss> {
    Ok(Setup::new(n, model, &Options::default())?)
}

/// `test` holds for each n.
pub fn for_each_n(
    ns: RangeInclusive<usize>,
    model: Model,
    test: impl Fn(&Setup) -> Result<(), Miss>,
) -> Finding {
    for n in ns.clone() {
        test(&setup(n, model)?).map_err(|miss| miss.map(|it| it.at(model.title(n))))?;
    }
    checked(span(&ns))
}

/// `verify` passes for each model and n.
pub fn runs_verify(ns: RangeInclusive<usize>, models: &[Model]) -> Finding {
    for &model in models {
        for_each_n(ns.clone(), model, |setup| {
            crate::verify(setup)?.failures.into_iter().try_for_each(|f| Err(f.into()))
        })?;
    }
    checked(format!(
        "every step of {}, {}",
        models.iter().map(|model| model.title('n')).format(", "),
        span(&ns)
    ))
}

/// With the options for each n, the run has at least 2^n switches.
pub fn meets_bound(model: Model, options: impl Fn(usize) -> Options) -> Finding {
    for n in 3..=8 {
        let setup = Setup::new(n, model, &options(n))?;
        let steps = Run::length(&setup)?;
        if steps < 1 << n {
            let witness = Witness::new(
                "the length of the run",
                format_args!("at least 2^{n} = {}", 1 << n),
                format_args!("{steps} switches"),
            );
            let witness = witness.at(model.title(n)).with(&setup.parameters);
            return Err(witness.see(setup.command("trace", "")).into());
        }
    }
    checked("n = 3..8")
}

/// `test` holds for the instances drawn with the seeds below `seeds`. It returns whether its
/// instance met the statement's hypothesis.
pub fn sampled(
    seeds: u64,
    what: &str,
    test: impl Fn(&mut Sampler) -> Result<bool, Miss>,
) -> Finding {
    let mut count = 0;
    for seed in 0..seeds {
        let name = |it: Box<Witness>| it.at(format_args!("The instance with seed {seed}"));
        count += u64::from(test(&mut Sampler::new(seed)).map_err(|miss| miss.map(name))?);
    }
    if count == 0 {
        Err(Miss::Broken("no instance met the hypothesis".into()))
    } else {
        Ok(Found::new(Verdict::Sampled, format!("{count} {what}")))
    }
}

/// These results of `prove` hold, with the repaired tables.
pub fn proved(results: &[&str]) -> Finding {
    proved_with(results, &[])
}

/// These results hold, and so do these further goals.
pub fn proved_with(results: &[&str], goals: &[&str]) -> Finding {
    static PROOF: OnceLock<Proof> = OnceLock::new();
    established(PROOF.get_or_init(|| crate::prove(false)), results, goals)
}

pub fn established(proof: &Proof, results: &[&str], goals: &[&str]) -> Finding {
    let support = results::with_support(results);
    let unknown = results.iter().filter(|&&id| support.iter().all(|theorem| theorem.id != id));
    for &group in unknown.chain(&prove::needs(results)).chain(goals) {
        // The encoding is sound but partial, so a goal that fails refutes nothing by itself.
        let mut own = proof.goals.iter().filter(|goal| prove::is_in(&goal.id, group));
        if let Some(failure) = own.find_map(|goal| goal.counterexample.clone()?.replay) {
            return Err(failure.into());
        } else if !proof.holds_for(group) {
            return Err(Miss::Broken(format!("`cunningham prove` does not establish {group}")));
        }
    }
    let scope = match support.iter().any(|theorem| theorem.id == results::PLAYS_OF_THE_MDP) {
        true => format!("every n ≥ 3, {}", crate::spec::parameters::PROVED),
        false => "every n ≥ 3".into(),
    };
    Ok(Found { rests_on: prove::rests_on(results), ..Found::new(Verdict::Proved, scope) })
}

/// Every strategy: those of the run, then those one switch from it, and then the rest.
pub fn run_first(setup: &Setup) -> Result<Vec<Strategy>, Miss> {
    let on_run: Vec<Strategy> =
        crate::trace(setup, 1)?.map_ok(|step| step.strategy).try_collect()?;
    let nearby = on_run.iter().flat_map(|it| it.edges().map(|edge| it.with(edge.other())));
    Ok(on_run.iter().copied().chain(nearby).chain(setup.graph.strategies()).unique().collect())
}

/// All five phases.
pub const ANY_PHASE: &[u8] = &[1, 2, 3, 4, 5];

/// `test` holds at each layer of each strategy that Figure 5 admits in `phases`.
pub fn on_admitted(
    setups: impl IntoIterator<Item = Result<Setup, Miss>>,
    phases: &[u8],
    test: impl Fn(&Case, usize) -> Test,
) -> Finding {
    let setups: Vec<Setup> = setups.into_iter().try_collect()?;
    let states = setups.iter().flat_map(|setup| {
        admitted(&setup.tables, setup.n(), phases).into_iter().map(move |state| (setup, state))
    });
    let mut count = 0u64;
    // A witness on some run is harder to dismiss than a smaller one off it.
    for (setup, state) in
        states.sorted_by_cached_key(|(it, state)| state.step(&it.tables).is_none())
    {
        let case = Case::new(setup, state)?;
        let results = (1..=setup.n()).filter_map(|i| test(&case, i)).collect_vec();
        count += u64::from(!results.is_empty());
        if let Some(witness) = results.into_iter().find_map(Result::err) {
            return Err(case.locate(witness).into());
        }
    }
    let ns = setups.iter().map(Setup::n).collect_vec();
    let title = setups.first().map(|setup| setup.model.title('n')).unwrap_or_default();
    match (ns.first(), ns.last()) {
        (Some(&first), Some(&last)) if count > 0 => checked(format!(
            "all {} admitted strategies of {title} that it speaks of, {}",
            grouped(count),
            span(&(first..=last))
        )),
        _ => Err(Miss::Broken("no admitted strategy met the hypothesis".into())),
    }
}

/// The repaired setups of `model` for n = 3..=`last`.
pub fn up_to(last: usize, model: Model) -> impl Iterator<Item = Result<Setup, Miss>> {
    (3..=last).map(move |n| setup(n, model))
}

/// The check of `test` on the admitted strategies of G_n in `phases`.
pub fn in_game(phases: &'static [u8], test: fn(&Case, usize) -> Test) -> impl Fn() -> Finding {
    move || on_admitted(up_to(6, Model::Game), phases, test)
}

/// The entry of a formula from a proof about G_n.
pub fn formula(
    id: &str,
    statement: &str,
    phases: &'static [u8],
    test: fn(&Case, usize) -> Test,
) -> Entry {
    entry(id, statement, in_game(phases, test))
}
