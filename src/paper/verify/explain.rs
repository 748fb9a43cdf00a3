//! One step with its reasons.

use serde::Serialize;
use serde_json::{Map, Value};

use super::inspector::Inspector;
use super::run::{Run, Standing};
use super::{Failure, Step, Target, Trace, trace};
use crate::engine::game::Valuation;
use crate::error::{Result, invalid};
use crate::family::reasons::{self, Circumstances, EdgeComparison};
use crate::number::Shown;
use crate::paper::instance::graph::Graph;
use crate::spec::Origin;
use crate::spec::notation::{Edge, Node};
use crate::{Model, Rule, Setup};

/// Why a step is as it is. It prints as `step` does, and serialises as `step --json` does.
#[derive(Debug, Clone, Serialize)]
pub struct Explanation {
    #[serde(flatten)]
    pub(crate) step: Step,
    pub(crate) n: usize,
    pub(crate) model: Model,
    pub(crate) rule: Rule,
    /// `closed-form` or `replay`.
    pub(crate) position: &'static str,
    pub(crate) mu: Option<usize>,
    pub(crate) nu: Option<usize>,
    /// Figure 5's j and k, in the phases that have them.
    pub(crate) witnesses: Map<String, Value>,
    /// Each improving switch, and each edge that Figure 6 wrongly calls one.
    pub(crate) comparisons: Vec<EdgeComparisonWithCell>,
    #[serde(flatten)]
    pub(crate) circumstances: Circumstances,
    pub(crate) failures: Vec<Failure>,
}

impl Explanation {
    /// The step, as a trace has it.
    pub fn step(&self) -> &Step {
        &self.step
    }

    /// The checks of `verify` that fail at this step.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }
}

/// A comparison of two edges, with what the tables say of it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct EdgeComparisonWithCell {
    #[serde(flatten)]
    pub weighing: EdgeComparison,
    /// The cell of the completed Figure 6, unless the run has left Figure 5.
    pub cell: Option<CellUse>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct CellUse {
    pub claim: String,
    pub formula: String,
    pub holds: bool,
    /// False for a cell of ours, at parameters that the proof does not cover.
    pub is_claimed: bool,
}

/// Finds a step, evaluates its strategy, and runs every check of `verify` on it.
pub fn explain(setup: &Setup, target: impl Into<Target>) -> Result<Explanation> {
    Explanation::of(trace(setup, target)?)
}

impl Explanation {
    pub(crate) fn of(mut trace: Trace) -> Result<Self> {
        let setup = trace.run.setup;
        let step = trace
            .current()
            .ok_or_else(|| invalid!("the engine finds no improving switch at this step"))?;
        let (graph, run) = (&setup.graph, &mut trace.run);
        let mut witnesses = Map::new();
        if let Standing::On(frontier) = run.standing {
            let column = setup.tables.column(run.phase);
            witnesses.extend(column.frontier.as_ref().map(|_| ("j".into(), frontier.j.into())));
            witnesses.extend((column.stages > 1).then(|| ("k".into(), frontier.stage.into())));
        }
        let is_shown = |&edge: &Edge| {
            run.improving.contains(edge)
                || cell_use(run, edge).is_some_and(|cell| cell.holds && cell.is_claimed)
        };
        let comparisons = step
            .strategy
            .edges()
            .map(Edge::other)
            .filter(is_shown)
            .map(|edge| EdgeComparisonWithCell {
                weighing: weigh(run, edge),
                cell: cell_use(run, edge),
            })
            .collect();
        let (rule, switch) = (setup.options.rule, Some(graph.action(step.switch)));
        let circumstances =
            Circumstances::of(&graph.member, &mut run.machine, rule, &run.rule, switch)?;
        let mut inspector = Inspector::new(trace.run, trace.step)?;
        inspector.step()?;
        Ok(Explanation {
            n: graph.n,
            model: setup.model,
            rule: setup.options.rule,
            position: if setup.has_closed_form() { "closed-form" } else { "replay" },
            mu: step.counter.map(|counter| counter.mu()),
            nu: step.counter.map(|counter| counter.nu()),
            witnesses,
            comparisons,
            circumstances,
            failures: inspector.failures,
            step,
        })
    }
}

fn cell_use(run: &Run, edge: Edge) -> Option<CellUse> {
    let tables = &run.setup.tables;
    let cell = tables
        .cell(run.setup.model.setting(), edge.slot(), run.phase)
        .filter(|_| run.is_on_table())?;
    let formula = cell.formula(tables.reading);
    let holds = formula.layers(&run.context()).contains(edge.node.layer);
    Some(CellUse {
        claim: cell.id(),
        is_claimed: cell.origin == Origin::Paper || run.setup.has_proved_values(),
        formula: formula.to_string(),
        holds,
    })
}

/// Compares an unchosen edge with the chosen one, in the terms of the run's model.
pub(super) fn weigh(run: &Run, edge: Edge) -> EdgeComparison {
    reasons::weigh(&run.setup.graph.member, &run.machine, run.setup.graph.action(edge))
}

/// A valuation in the paper's names.
pub fn show_valuation(graph: &Graph, value: &Valuation) -> Shown {
    reasons::show_valuation(&graph.member, value)
}

/// Says what decides between the valuations of the two `names`, and which nodes do.
pub fn decide(graph: &Graph, values: &[Valuation; 2], names: [Node; 2]) -> (String, Vec<Node>) {
    let (reason, nodes) = reasons::decide(&graph.member, values, names.map(|it| graph.id(it)));
    (reason, nodes.into_iter().map(|node| graph.nodes[node]).collect())
}
