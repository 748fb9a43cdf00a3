//! Checks of the formulas that define a run, made once before its steps are.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::Failure;
use super::run::PaperRun;
use crate::Rational;
use crate::engine::EngineError;
use crate::family::machine::Input;
use crate::number::short;
use crate::paper::instance::setup::Setup;
use crate::spec::Parameters;
use crate::spec::Reading;
use crate::spec::notation::Counter;

/// The faults of ε and of LP_n's formulas.
pub fn check(setup: &Setup) -> Result<Vec<Failure>, EngineError> {
    let mut failures = compare_programs(setup)?;
    let has_printed_epsilon = setup.options.as_printed && setup.options.epsilon.is_none();
    if has_printed_epsilon && setup.model.has_parameters() && setup.has_papers_rule() {
        failures.extend(departure(setup)?);
    }
    // At ε = 1/N the coefficient that the printed objective lacks, ⟨g_1⟩ + ε⟨h_1⟩, happens to be
    // 0, so one fault would hide the other.
    if has_printed_epsilon && matches!(setup.problem, Input::Lp(..)) {
        let mut other = setup.clone();
        other.parameters = Parameters::with_base(setup.n(), setup.parameters.base.clone());
        other.options.epsilon = Some(other.parameters.epsilon.clone());
        other.problem = Input::Lp(other.lp(), Arc::new(other.graph.member.mdp(&other.parameters)));
        failures.extend(compare_programs(&other)?);
    }
    Ok(failures)
}

/// The first step at which the run of `setup` leaves P_n, which is put down to its ε.
pub fn departure(setup: &Setup) -> Result<Option<Failure>, EngineError> {
    let order = setup.order();
    let round = |b: Counter| {
        setup.tables.round(&b, &order, Reading::Repaired).into_iter().map(move |edge| (b, edge))
    };
    let mut run = PaperRun::start(setup)?;
    for ((counter, edge), step) in Counter::running(setup.n()).flat_map(round).zip(1u64..) {
        if run.next != Some(edge) {
            let expected = format!(
                "with ε = {}, the rule takes {edge}, as it does in the game",
                short(&setup.parameters.epsilon)
            );
            let actual =
                run.next.map_or("the run ends".into(), |next| format!("the rule takes {next}"));
            return Ok(Some(Failure::of_run(setup, "epsilon", expected, actual).at_step(
                setup,
                step,
                Some(counter.to_string()),
            )));
        }
        run.make_switch()?;
    }
    Ok(run.next.map(|next| {
        Failure::of_run(
            setup,
            "epsilon",
            "the run ends where it does in the game",
            format!("the rule goes on with {next}"),
        )
    }))
}

/// LP_n from the paper's formulas against the general reduction of M_n.
pub fn compare_programs(setup: &Setup) -> Result<Vec<Failure>, EngineError> {
    let Input::Lp(lp, mdp) = &setup.problem else { return Ok(Vec::new()) };
    let (derived, graph) = (mdp.to_lp()?, &setup.graph);
    let differ = |claim, what: fmt::Arguments, expected: &Rational, actual: &Rational| {
        (expected != actual).then(|| Failure {
            command: setup.command("export", "--format lp"),
            ..Failure::of_run(
                setup,
                claim,
                format!(
                    "{what} is {}, as derived from the MDP with ε = {}",
                    short(expected),
                    short(&setup.parameters.epsilon)
                ),
                short(actual),
            )
        })
    };
    let rows = graph.player_0().iter().enumerate();
    let constraint = rows.cartesian_product(graph.edges.iter().enumerate()).find_map(
        |((i, node), (j, edge))| {
            differ(
                "lp-constraints",
                format_args!("the right side of ({node})"),
                &derived.b[i],
                &lp.b[i],
            )
            .or_else(|| {
                differ(
                    "lp-constraints",
                    format_args!("the coefficient of {edge} in ({node})"),
                    &derived.entry(i, j),
                    &lp.entry(i, j),
                )
            })
        },
    );
    let objective = graph.edges.iter().enumerate().find_map(|(j, edge)| {
        differ(
            "lp-objective",
            format_args!("the objective coefficient of {edge}"),
            &derived.c[j],
            &lp.c[j],
        )
    });
    Ok(constraint.into_iter().chain(objective).collect())
}
