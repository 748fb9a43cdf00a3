//! The ways in which a check ranges over cases. Small cases come first, so the first
//! counterexample is a smallest one, and a check that meets no case does not pass.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use itertools::Itertools;

use super::case::Case;
use super::finding::{Confirmation, Finding, Unconfirmed, Verdict, checked};
use super::statement::{Statement, statement};
use super::witness::{ValuesMatch, Witness};
use super::wording::{TABLES, every_n, every_parameter, parameters};
use crate::engine::random::Sampler;
use crate::number::grouped;
use crate::paper::proof::{self, results};
use crate::paper::verify::states::admitted;
use crate::spec::Parameters;
use crate::{Model, Options, Proof, Rational, Setup, Strategy};

/// The result in one case, or `None` where the statement does not speak of it.
pub type CaseResult = Option<ValuesMatch>;

/// Skips the case unless `condition` holds.
pub fn given(condition: bool) -> Option<()> {
    condition.then_some(())
}

pub fn span(ns: &RangeInclusive<usize>) -> String {
    format!("$n = {}$", [ns.start(), ns.end()].iter().dedup().format(".."))
}

pub fn setup(n: usize, model: Model) -> Result<Setup, Unconfirmed> {
    Ok(Setup::new(n, model, &Options::default())?)
}

/// The default options, but for ε.
pub fn with_epsilon(epsilon: Rational) -> Options {
    Options { epsilon: Some(epsilon), ..Options::default() }
}

/// The model at the paper's printed bounds, N = 2n and ε = 1/(2n), with all else repaired.
pub fn at_printed_bounds(n: usize, model: Model) -> Result<Setup, Unconfirmed> {
    Ok(Setup::new(n, model, &with_epsilon(Parameters::printed_epsilon(n)))?)
}

/// The model at this N, and the greatest ε that is proved for it.
pub fn at_proved_bound(n: usize, model: Model, base: usize) -> Result<Setup, Unconfirmed> {
    let options = with_epsilon(TABLES.region.greatest_epsilon(n, &base.into()));
    Ok(Setup::new(n, model, &Options { base: Some(base.into()), ..options })?)
}

/// The printed cells and objective, with the repaired ε.
pub fn printed_but_for_epsilon(n: usize) -> Options {
    Options { as_printed: true, ..with_epsilon(Parameters::repaired(n).epsilon) }
}

/// `test` holds for each n.
pub fn for_each_n(
    ns: RangeInclusive<usize>,
    model: Model,
    test: impl Fn(&Setup) -> Result<(), Unconfirmed>,
) -> Finding {
    for n in ns.clone() {
        test(&setup(n, model)?)
            .map_err(|it| it.map(|it| it.at(format!("${}$", model.title(n)))))?;
    }
    checked(span(&ns))
}

fn verifies(setup: &Setup) -> Result<(), Unconfirmed> {
    crate::verify(setup)?.failures.into_iter().try_for_each(|it| Err(it.into()))
}

/// `verify` passes at the default N and ε, and at the least N with its greatest proved ε.
pub fn both_parameters(model: Model, last: usize) -> Finding {
    runs_verify(3..=last, &[model])?;
    let base = TABLES.region.least_base as usize;
    for n in 3..=last {
        verifies(&at_proved_bound(n, model, base)?)?;
    }
    checked(format!(
        "every step for $n = 3..{last}$, at the default $N$ and $ε$, and at $N = {base}$ with the \
         greatest $ε$ that is proved"
    ))
}

/// `verify` passes for each model and n.
pub fn runs_verify(ns: RangeInclusive<usize>, models: &[Model]) -> Finding {
    for &model in models {
        for_each_n(ns.clone(), model, verifies)?;
    }
    checked(format!(
        "every step of ${}$, {}",
        models.iter().map(|model| model.title('n')).format(", "),
        span(&ns)
    ))
}

/// With the options for each n, the run has at least 2^n switches.
pub fn meets_bound(model: Model, options: impl Fn(usize) -> Options) -> Finding {
    for n in 3..=8 {
        let setup = Setup::new(n, model, &options(n))?;
        is_long(&setup, setup.length()?).map_err(|it| it.see(setup.command("trace", "")))?;
    }
    checked("$n = 3..8$")
}

/// A run of this many `steps` meets the paper's bound.
pub fn is_long(setup: &Setup, steps: u64) -> ValuesMatch {
    let n = setup.n();
    if steps >= 1 << n {
        return Ok(());
    }
    let bound = format!("at least $2^{n} = {}$", 1 << n);
    let witness = Witness::new("the length of the run", bound, format_args!("{steps} switches"));
    Err(witness.at(format!("${}$", setup.model.title(n))).with(parameters(&setup.parameters)))
}

/// `test` holds for the instances drawn with the seeds below `seeds`. It returns whether its
/// instance met the statement's hypothesis.
pub fn sampled(
    seeds: u64,
    what: &str,
    test: impl Fn(&mut Sampler) -> Result<bool, Unconfirmed>,
) -> Finding {
    let mut count = 0;
    for seed in 0..seeds {
        let name = |it: Box<Witness>| it.at(format_args!("The instance with seed {seed}"));
        count += u64::from(test(&mut Sampler::new(seed)).map_err(|it| it.map(name))?);
    }
    if count == 0 {
        Err(Unconfirmed::CouldNotRun("no instance met the hypothesis".into()))
    } else {
        Ok(Confirmation::new(Verdict::Sampled, format!("{count} {what}")))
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
    for &group in unknown.chain(&proof::needs(results)).chain(goals) {
        // The encoding is sound but partial, so a goal that fails refutes nothing by itself.
        let mut own = proof.goals.iter().filter(|goal| proof::is_in(&goal.id, group));
        if let Some(failure) = own.find_map(|goal| goal.counterexample.clone()?.replay) {
            return Err(failure.into());
        } else if !proof.holds_for(group) {
            return Err(Unconfirmed::CouldNotRun(format!(
                "`cunningham prove` does not establish {group}"
            )));
        }
    }
    let scope = match support.iter().any(|theorem| theorem.id == results::PLAYS_OF_THE_MDP) {
        true => format!("{}, {}", every_n(&TABLES), every_parameter(&TABLES)),
        false => every_n(&TABLES),
    };
    Ok(Confirmation {
        rests_on: proof::rests_on(results),
        ..Confirmation::new(Verdict::Proved, scope)
    })
}

/// Every strategy: those of the run, then those one switch from it, and then the rest.
pub fn run_first(setup: &Setup) -> Result<Vec<Strategy>, Unconfirmed> {
    let on_run: Vec<Strategy> =
        crate::trace(setup, 1)?.map_ok(|step| step.strategy).try_collect()?;
    let nearby = on_run.iter().flat_map(|it| it.edges().map(|edge| it.with(edge.other())));
    Ok(on_run.iter().copied().chain(nearby).chain(setup.graph.strategies()).unique().collect())
}

/// All five phases.
pub const ANY_PHASE: &[u8] = &[1, 2, 3, 4, 5];

/// `test` holds at each layer of each strategy that Figure 5 admits in `phases`.
pub fn on_admitted(
    setups: impl IntoIterator<Item = Result<Setup, Unconfirmed>>,
    phases: &[u8],
    test: impl Fn(&Case, usize) -> CaseResult,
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
            "all {} strategies of ${title}$ in Figure 5 that it speaks of, {}",
            grouped(count),
            span(&(first..=last))
        )),
        _ => Err(Unconfirmed::CouldNotRun("no admitted strategy met the hypothesis".into())),
    }
}

/// The repaired setups of `model` for n = 3..=`last`.
pub fn up_to(last: usize, model: Model) -> impl Iterator<Item = Result<Setup, Unconfirmed>> {
    (3..=last).map(move |n| setup(n, model))
}

/// The check of `test` on the admitted strategies of G_n in `phases`.
pub fn in_game(
    phases: &'static [u8],
    test: fn(&Case, usize) -> CaseResult,
) -> impl Fn() -> Finding {
    move || on_admitted(up_to(6, Model::Game), phases, test)
}

/// The statement of a formula from a proof about G_n.
pub fn formula(
    id: &str,
    text: &str,
    phases: &'static [u8],
    test: fn(&Case, usize) -> CaseResult,
) -> Statement {
    statement(id, text, in_game(phases, test))
}
