//! One step with its reasons.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::Signed;
use serde::Serialize;
use serde_json::{Map, Value};

use super::inspector::Inspector;
use super::run::{Run, Standing};
use super::{Failure, Step, Target, Trace, trace};
use crate::engine::game::{Ground, Valuation};
use crate::engine::simplex::Simplex;
use crate::error::{Result, invalid};
use crate::family::machine::Machine;
use crate::instance::graph::Graph;
use crate::number::{Shown, short};
use crate::spec::Origin;
use crate::spec::notation::{Edge, Kind, Node};
use crate::{Model, Rational, Rule, Setup};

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
    /// Player 1's move at each F_i, in a game of two players.
    pub(crate) response: Option<Map<String, Value>>,
    /// Each improving switch, and each edge that Figure 6 wrongly calls one.
    pub(crate) comparisons: Vec<Weighing>,
    /// The edge from which the rule searched.
    pub(crate) place: Edge,
    /// The edges that it passed over, if it is Cunningham's.
    pub(crate) skipped: Vec<Edge>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lp: Option<LpStep>,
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

/// An unchosen edge against the chosen one of its node.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Weighing {
    pub edge: Edge,
    pub improves: bool,
    /// The target of the chosen edge and of this one, with their values where the model has any.
    pub current: String,
    pub current_value: Option<Shown>,
    pub target: String,
    pub target_value: Option<Shown>,
    /// What decides between them.
    pub reason: String,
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

/// A pivot of the simplex method.
#[derive(Debug, Clone, Serialize)]
pub struct LpStep {
    pub basis: Vec<NamedValue>,
    pub reduced_costs: Vec<NamedValue>,
    /// The basic variables that fall as the entering one grows.
    pub ratio_test: Vec<Ratio>,
    pub leaving: Option<Edge>,
}

#[derive(Debug, Clone, Serialize)]
pub struct NamedValue {
    pub variable: Edge,
    pub value: Shown,
}

#[derive(Debug, Clone, Serialize)]
pub struct Ratio {
    pub variable: Edge,
    pub value: Shown,
    pub rate: Shown,
    pub ratio: Shown,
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
        let response = run.machine.successors().map(|next| {
            let moves =
                (1..=graph.n).map(|i| Kind::F.at(i)).map(|f| (f, graph.nodes[next[graph.id(f)]]));
            moves.map(|(from, to)| (from.to_string(), to.to_string().into())).collect()
        });
        let is_shown = |&edge: &Edge| {
            run.improving.contains(edge)
                || cell_use(run, edge).is_some_and(|cell| cell.holds && cell.is_claimed)
        };
        let comparisons = step
            .strategy
            .edges()
            .map(Edge::other)
            .filter(is_shown)
            .map(|edge| weigh(run, edge))
            .collect();
        let (place, searched) =
            (run.place(), run.rule.upcoming().map(|action| graph.edges[action]));
        let is_cyclic = setup.options.rule == Rule::Cunningham;
        let skipped = searched.take_while(|&edge| is_cyclic && edge != step.switch).collect();
        let lp = match &mut run.machine {
            Machine::Lp(engine) => Some(pivot(graph, engine.as_mut(), step.switch)?),
            _ => None,
        };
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
            response,
            comparisons,
            place,
            skipped,
            lp,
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
pub(super) fn weigh(run: &Run, edge: Edge) -> Weighing {
    let graph = &run.setup.graph;
    let (improves, nodes) =
        (run.improving.contains(edge), [edge.other(), edge].map(|e| graph.target(e)));
    let ids = nodes.map(|node| graph.id(node));
    let by_difference = |old: &Rational, new: &Rational, what: &str| match new.cmp(old) {
        Ordering::Equal => format!("the {what} is the same"),
        order => format!(
            "the {what} of {} is {} by {}",
            nodes[1],
            if order.is_gt() { "higher" } else { "lower" },
            short(&(new - old).abs())
        ),
    };
    let (values, reason) = match &run.machine {
        Machine::Game(engine) => {
            let values = ids.map(|id| engine.valuation(id));
            (
                Some(values.each_ref().map(|value| show_valuation(graph, value))),
                decide(graph, &values, nodes).0,
            )
        }
        Machine::Mdp(engine) => {
            let values = ids.map(|id| engine.value(id));
            (
                Some(values.each_ref().map(Shown::number)),
                by_difference(&values[0], &values[1], "value"),
            )
        }
        Machine::Payoff(engine) => {
            let [old, new] = ids.map(|id| engine.value(id));
            let reason = match (&old[..], &new[..]) {
                ([mean, bias], [new_mean, new_bias]) if mean == new_mean => {
                    by_difference(bias, new_bias, "bias")
                }
                _ => by_difference(&old[0], &new[0], "value"),
            };
            (Some([Shown::tuple(&old), Shown::tuple(&new)]), reason)
        }
        Machine::Lp(engine) => (
            None,
            format!("its reduced cost is {}", short(&engine.reduced_cost(graph.action(edge)))),
        ),
        Machine::Cube(_) => (
            None,
            format!(
                "the cube's edge points {} this vertex",
                if improves { "away from" } else { "to" }
            ),
        ),
    };
    let [current_value, target_value] = values.map_or([None, None], |values| values.map(Some));
    let [current, target] = nodes.map(|node| node.to_string());
    Weighing {
        edge,
        improves,
        current,
        current_value,
        target,
        target_value,
        reason,
        cell: cell_use(run, edge),
    }
}

pub fn show_valuation(graph: &Graph, value: &Valuation) -> Shown {
    const SHOWN: usize = 10;
    let path = value.path().map(|v| graph.nodes[v].to_string()).collect_vec();
    let write = |path: &[String], rest: &str| {
        format!(
            "({}, {{{}{rest}}}, {})",
            graph.nodes[value.cycle_node()],
            path.join(", "),
            value.length()
        )
    };
    let short =
        if path.len() > SHOWN + 4 { write(&path[..SHOWN], ", …") } else { write(&path, "") };
    Shown { exact: write(&path, ""), short }
}

/// Says what decides between the valuations of the two `names`, and which nodes do.
pub fn decide(graph: &Graph, values: &[Valuation; 2], names: [Node; 2]) -> (String, Vec<Node>) {
    match values[1].compare(&values[0]) {
        (Ordering::Equal, _) => ("the valuations are equivalent".into(), Vec::new()),
        (_, Ground::Cycle) => (
            "the cycle nodes differ".into(),
            values.iter().map(|it| graph.nodes[it.cycle_node()]).collect(),
        ),
        (_, Ground::Length) => ("only the lengths differ".into(), Vec::new()),
        (_, Ground::Priority(p)) => {
            let [old, new] = values.each_ref().map(|value| {
                value
                    .path()
                    .map(|v| graph.nodes[v])
                    .filter(|&node| graph.priority(node) == p)
                    .collect_vec()
            });
            let (more, fewer, name) =
                if new.len() > old.len() { (new, old, &names[1]) } else { (old, new, &names[0]) };
            let extra = more.into_iter().filter(|node| !fewer.contains(node)).collect_vec();
            let (parity, list) = (if p % 2 == 0 { "even" } else { "odd" }, extra.iter().join(", "));
            (format!("priority {p} ({parity}) decides: the play from {name} has {list}"), extra)
        }
    }
}

fn pivot(graph: &Graph, engine: &mut dyn Simplex, entering: Edge) -> Result<LpStep> {
    let x = engine.primal();
    let entry = |j: usize, value: &Rational| NamedValue {
        variable: graph.edges[j],
        value: Shown::number(value),
    };
    let falling = engine
        .direction(graph.action(entering))?
        .into_iter()
        .filter(|(_, rate)| rate.is_positive());
    let ratios = falling.map(|(j, rate)| (&x[j] / &rate, j, rate)).sorted().collect_vec();
    let row = |(ratio, j, rate): &(Rational, usize, Rational)| Ratio {
        variable: graph.edges[*j],
        value: Shown::number(&x[*j]),
        rate: Shown::number(rate),
        ratio: Shown::number(ratio),
    };
    Ok(LpStep {
        basis: engine.chosen().ones().map(|j| entry(j, &x[j])).collect(),
        reduced_costs: engine
            .chosen()
            .zeroes()
            .map(|j| entry(j, &engine.reduced_cost(j)))
            .collect(),
        ratio_test: ratios.iter().map(row).collect(),
        leaving: ratios.first().map(|&(_, j, _)| graph.edges[j]),
    })
}
