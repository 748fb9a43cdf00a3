//! Counterexamples to goals, in the paper's terms and confirmed by an engine.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::goal::{Goal, Subject};
use super::variables::{COUNTER, I, N, SIGMA, Z};
use super::ws1s::{Assignment, Var};
use crate::paper::verify::disagreement;
use crate::paper::verify::formulas::{compare_programs, departure};
use crate::paper::verify::states::State;
use crate::spec::notation::{Counter, Kind, Layers, MAX_N, Strategy};
use crate::spec::{Cell, Parameters, Reading, Tables};
use crate::{Failure, Model, Options, Setup};

/// The greatest n for which a wrong program is run to see where it leaves P_n. That has no jump,
/// and takes twice as long with each layer.
const LONGEST_RUN_N: usize = 8;

/// A case with the least n in which a goal fails.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Counterexample {
    pub n: usize,
    /// The counter, the strategy and the layer, as far as the goal speaks of them.
    pub counter: Option<String>,
    pub strategy: Option<Strategy>,
    pub i: Option<usize>,
    /// For a cell or for LP_n, the same failure as the model's engine finds it.
    pub replay: Option<Failure>,
    /// Why the model cannot be built for this n, if that is so.
    pub not_replayed: Option<String>,
}

impl Counterexample {
    /// Reads an assignment under which `goal` fails.
    pub(super) fn of(goal: &Goal, tables: &Tables, assignment: &Assignment) -> Option<Self> {
        let number = |var: Var| assignment.get(&var)?.first().copied();
        let n = number(N)?;
        let set =
            |var: Var| Some(assignment.get(&var).filter(|_| n <= MAX_N)?.iter().copied().collect());
        let counter = set(COUNTER).map(|bits| Counter::from_bits(n, bits));
        let ones = |kind: Kind| set(SIGMA[kind as usize]).unwrap_or(Layers::NONE);
        let strategy = set(SIGMA[0]).map(|_| tables.family.strategy_with(n, ones));
        let i = number(I).or(number(Z)).filter(|_| strategy.is_some());
        let setup = setup(n, goal.model, tables);
        let not_replayed = setup.as_ref().err().map(ToString::to_string);
        let replay = setup.ok().and_then(|setup| match &goal.subject {
            Subject::Cell(cell) => {
                let state = State { counter: counter?, phase: cell.phase, strategy: strategy? };
                replay_cell(&setup, &goal.id, cell, state, i?)
            }
            Subject::Program => replay_program(&setup, &goal.id),
            Subject::Other => None,
        });
        Some(Self {
            n,
            counter: counter.map(|bits| bits.to_string()),
            strategy,
            i,
            replay,
            not_replayed,
        })
    }
}

/// The model at the default N and ε, which the goals cover in either reading.
fn setup(n: usize, model: Model, tables: &Tables) -> crate::error::Result<Setup> {
    let as_printed = tables.reading == Reading::Printed;
    let epsilon = (as_printed && model.has_parameters()).then(|| Parameters::repaired(n).epsilon);
    let options = Options { as_printed, epsilon, ..Options::default() };
    Setup::with_tables(n, model, &options, tables.clone())
}

/// The coefficient in which LP_n differs from the reduction of M_n, and what the simplex method
/// then does.
fn replay_program(setup: &Setup, id: &str) -> Option<Failure> {
    let mut failure = compare_programs(setup).ok()?.into_iter().find(|it| it.claim == id)?;
    if setup.n() > LONGEST_RUN_N {
        failure.actual += &format!("; the run was not replayed, since n is above {LONGEST_RUN_N}");
    } else if let Ok(Some(Failure { step: Some(step), actual, command, .. })) = departure(setup) {
        failure.actual +=
            &format!("; the simplex method leaves P_n at step {step}, where {actual}");
        failure.command = command;
    }
    Some(failure)
}

/// The failure of `cell` at layer i of `state`, if the engine finds one too.
fn replay_cell(setup: &Setup, id: &str, cell: &Cell, state: State, i: usize) -> Option<Failure> {
    let (edge, reading) = (cell.kind.at(i).edge(cell.label), setup.tables.reading);
    let machine = setup.machine(&state.strategy).ok()?;
    let improves = machine.engine().improving().contains(setup.graph.action(edge));
    let predicted = cell.formula(reading).layers(&state.context()).contains(i);
    let (expected, actual) = disagreement(cell, reading, edge, predicted);
    (improves != predicted)
        .then(|| state.locate(Failure::of_run(setup, id, expected, actual), setup))
}

impl Display for Counterexample {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "n = {}", self.n)?;
        self.counter.iter().try_for_each(|counter| write!(f, ", b = {counter}"))?;
        self.i.iter().try_for_each(|i| write!(f, ", i = {i}"))?;
        self.strategy.iter().try_for_each(|strategy| write!(f, "\n  σ = {strategy}"))?;
        writeln!(f)?;
        self.not_replayed.iter().try_for_each(|cause| writeln!(f, "Not replayed: {cause}."))?;
        self.replay.iter().try_for_each(|failure| {
            write!(f, "Replayed in the {} engine:\n{failure}", failure.model)
        })
    }
}
