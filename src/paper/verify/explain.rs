//! One step with its reasons, and with what the paper's tables say of it.

use num_traits::One;
use serde::Serialize;
use serde_json::{Map, Value};

use super::inspector::Inspector;
use super::run::{PaperRun, Standing};
use super::{Failure, Step, Target};
use crate::Setup;
use crate::engine::game::Valuation;
use crate::error::{Result, invalid};
use crate::family::comparison::{self, CellUse};
use crate::family::explain::{Arrival, Questions, Reasons};
use crate::number::Shown;
use crate::paper::instance::graph::Graph;
use crate::spec::Origin;
use crate::spec::notation::Edge;
use crate::spec::notation::eval::Context;
use crate::spec::phases::Frontier;

/// Why a step is as it is. It prints as `step` does, and serialises as `step --json` does.
#[derive(Debug, Clone, Serialize)]
pub struct Explanation {
    #[serde(skip)]
    step: Step,
    #[serde(flatten)]
    pub(crate) checked: CheckedStep,
}

impl Explanation {
    /// The step, as a trace has it.
    pub fn step(&self) -> &Step {
        &self.step
    }

    /// The checks of `verify` that fail at this step.
    pub fn failures(&self) -> &[Failure] {
        &self.checked.failures
    }
}

/// Finds a step, evaluates its strategy, and runs every check of `verify` on it.
pub fn explain(setup: &Setup, target: impl Into<Target>) -> Result<Explanation> {
    let run = PaperRun::seek(setup, target.into())?;
    let step = run.current().ok_or_else(|| match run.step() {
        step if step.is_one() => {
            invalid!("no switch improves at the start, so this run has no step")
        }
        step => setup.past_the_end(&step, &(&step - 1u8)),
    })?;
    let arrival = Arrival::of(setup.has_closed_form());
    Ok(Explanation { step, checked: CheckedStep::of(run, arrival, Vec::new())? })
}

/// The reasons of a step of the paper's run, held against the tables.
#[derive(Debug, Clone, Serialize)]
pub struct CheckedStep {
    #[serde(flatten)]
    pub reasons: Reasons,
    pub mu: Option<usize>,
    pub nu: Option<usize>,
    /// Figure 5's j and k, in the phases that have them.
    pub witnesses: Map<String, Value>,
    /// After the last switch, whether the strategy is the paper's terminal one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terminal: Option<bool>,
    pub failures: Vec<Failure>,
}

impl CheckedStep {
    /// The step that `run` is at, with the reasons for the actions that are `asked` about too.
    pub fn of(run: PaperRun, arrival: Arrival, asked: Vec<usize>) -> Result<Self> {
        let (setup, mut inspector) = (run.setup, Inspector::new(run)?);
        let predicted = inspector.prediction();
        let run = &mut inspector.run;
        let phase = phase_of_cells(run, predicted);
        let is_promised =
            |&edge: &Edge| cell_use(run, phase, edge).is_some_and(|it| it.holds && it.is_claimed);
        let promised = run.strategy.edges().map(Edge::other).filter(is_promised);
        let passed_over = predicted.filter(|&edge| Some(edge) != run.next);
        let expected =
            passed_over.into_iter().chain(promised.filter(|&it| !run.improving.contains(it)));
        let expected = expected.map(|edge| setup.graph.action(edge)).collect();

        let mut reasons = Reasons::of(run, arrival, Questions { asked, expected })?;
        for comparison in &mut reasons.comparisons {
            comparison.cell = cell_use(run, phase, setup.graph.edges[comparison.action]);
        }
        let counter = run.current().and_then(|step| step.counter);
        let witnesses = witnesses(run);
        let terminal = run.next.is_none().then(|| run.strategy == setup.terminal());
        inspector.step()?;
        Ok(Self {
            reasons,
            mu: counter.map(|counter| counter.mu()),
            nu: counter.map(|counter| counter.nu()),
            witnesses,
            terminal,
            failures: inspector.failures,
        })
    }
}

fn witnesses(run: &PaperRun) -> Map<String, Value> {
    let mut witnesses = Map::new();
    if let (Standing::On(frontier), Some(_)) = (run.standing, run.next) {
        let column = run.setup.tables.column(run.phase);
        witnesses.extend(column.frontier.as_ref().map(|_| ("j".into(), frontier.j.into())));
        witnesses.extend((column.stages > 1).then(|| ("k".into(), frontier.stage.into())));
    }
    witnesses
}

/// The phase whose cells speak of this step. Where the rule leaves Figure 5 by passing over the
/// `predicted` switch, the strategy may still be in that switch's column.
fn phase_of_cells(run: &PaperRun, predicted: Option<Edge>) -> Option<u8> {
    run.next?;
    if run.is_on_table() {
        return Some(run.phase);
    }
    let edge =
        predicted.filter(|_| run.standing == Standing::Leaving && run.counter.is_running())?;
    let phase = run.setup.tables.family.phase_of(edge.slot());
    let context = Context::new(&run.counter, &run.strategy, phase);
    run.setup.tables.column(phase).admits(&context, Some(Frontier::before(edge))).map(|_| phase)
}

/// The cell of the completed Figure 6 for `edge`. There is none outside the phases of Figure 5.
fn cell_use(run: &PaperRun, phase: Option<u8>, edge: Edge) -> Option<CellUse> {
    let (tables, phase) = (&run.setup.tables, phase?);
    let cell = tables.cell(run.setup.model.setting(), edge.slot(), phase)?;
    let formula = cell.formula(tables.reading);
    Some(CellUse {
        claim: cell.id(),
        is_claimed: cell.origin == Origin::Paper || run.setup.has_proved_values(),
        formula: formula.to_string(),
        holds: formula
            .layers(&Context::new(&run.counter, &run.strategy, phase))
            .contains(edge.node.layer),
    })
}

/// A valuation in the paper's names.
pub fn show_valuation(graph: &Graph, value: &Valuation) -> Shown {
    comparison::show_valuation(&graph.member, value)
}
