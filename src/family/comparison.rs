//! Why an edge improves or does not, in the terms of each model.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::{Signed, Zero};
use serde::Serialize;

use super::machine::Machine;
use super::member::Member;
use super::run::Run;
use crate::Rational;
use crate::engine::game::{Ground, Valuation};
use crate::engine::mdp::MdpEngine;
use crate::engine::simplex::Simplex;
use crate::number::{Shown, short};

/// An edge of player 0 against the chosen one of its node.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct EdgeComparison {
    pub edge: String,
    pub improves: bool,
    /// The target of the chosen edge and of this one, with their values.
    pub current: String,
    pub current_value: Shown,
    pub target: String,
    pub target_value: Shown,
    /// What decides between them.
    pub reason: String,
    /// What a table of improving switches says of it, if the run has one.
    pub cell: Option<CellUse>,
    #[serde(skip)]
    pub action: usize,
    /// The chosen edge, which may be this one.
    #[serde(skip)]
    pub chosen: String,
    #[serde(skip)]
    pub values_of: ValuesOf,
}

/// Whose values a comparison has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValuesOf {
    Targets,
    /// The node's own, were it to take each edge once. An LP knows nothing of the targets, and
    /// where edges have rewards of their own, the targets are only a part.
    Edges,
}

/// A cell of a table, at one edge.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct CellUse {
    pub claim: String,
    pub formula: String,
    pub holds: bool,
    /// False for a cell of ours, at parameters that the proof does not cover.
    pub is_claimed: bool,
}

/// The two sides of a comparison, the chosen edge first, and what decides between them.
struct Judgement {
    values: [Shown; 2],
    reason: String,
}

/// Compares each of these actions with the chosen one of its node.
pub fn compare_edges(run: &Run, actions: &[usize]) -> Vec<EdgeComparison> {
    let (member, engine) = (&*run.setup.member, run.machine.engine());
    // One solution of the dual serves all edges.
    let dual = run.machine.simplex().map(Simplex::dual).unwrap_or_default();
    let strategy = engine.chosen().ones().collect_vec();
    let is_by_edge = !dual.is_empty() || !member.family.has_priorities;
    let compare = |&action: &usize| {
        let node = member.locate(action).0;
        let chosen = strategy[node];
        let targets = [chosen, action].map(|it| member.target(it));
        let [current, target] = targets.map(|it| member.node_name(it));
        let improves = engine.improves(action);
        let Judgement { values: [current_value, target_value], reason } = match &run.machine {
            Machine::Game(engine) => {
                let values = targets.map(|it| engine.valuation(it));
                Judgement {
                    reason: decide(member, &values, targets).0,
                    values: values.map(|value| show_valuation(member, &value)),
                }
            }
            Machine::Mdp(engine) if is_by_edge => {
                by_gain(member, engine.as_ref(), [chosen, action])
            }
            Machine::Mdp(engine) => by_numbers(targets.map(|it| vec![engine.value(it)]), &target),
            Machine::Payoff(engine) => by_numbers(targets.map(|it| engine.value(it)), &target),
            Machine::Lp(engine) => by_reduced_cost(&dual[node], engine.reduced_cost(action)),
            Machine::Cube(walk) => {
                by_orientation(&dual[node], walk.oracle().reduced_cost(action), improves)
            }
        };
        EdgeComparison {
            edge: member.edge_name(action),
            improves,
            current,
            current_value,
            target,
            target_value,
            reason: if action == chosen { "it is chosen already".into() } else { reason },
            cell: None,
            action,
            chosen: member.edge_name(chosen),
            values_of: if is_by_edge { ValuesOf::Edges } else { ValuesOf::Targets },
        }
    };
    actions.iter().map(compare).collect()
}

/// A value is one number, or in a mean-payoff game the mean and then the bias.
fn by_numbers([old, new]: [Vec<Rational>; 2], target: &str) -> Judgement {
    let (what, difference) = match (&old[..], &new[..]) {
        ([mean, bias], [new_mean, new_bias]) if mean == new_mean => ("bias", new_bias - bias),
        _ => ("value", &new[0] - &old[0]),
    };
    let way = if difference.is_positive() { "higher" } else { "lower" };
    let reason = match difference.is_zero() {
        true => format!("the {what} is the same"),
        false => format!("the {what} of {target} is {way} by {}", short(&difference.abs())),
    };
    Judgement { values: [Shown::tuple(&old), Shown::tuple(&new)], reason }
}

/// An edge is worth its reward and the value of its target. A rate changes no value, but scales the gain.
fn by_gain(member: &Member, engine: &dyn MdpEngine, actions: [usize; 2]) -> Judgement {
    let [(node, old), (_, new)] = actions.map(|action| member.locate(action));
    let worth =
        |place| member.stated_reward(node, place) + engine.value(member.successors[node][place]);
    let (reward, values) = (short(&member.stated_reward(node, new)), [worth(old), worth(new)]);
    let gain = &values[1] - &values[0];
    let mut reason = format!("with its reward of {reward}, it gains {}", short(&gain));
    if let Some(rate) = member.rate(node) {
        reason += &format!(", or {} at the rate {}", short(&(gain * &rate)), short(&rate));
    }
    Judgement { values: values.each_ref().map(Shown::number), reason }
}

/// The dual variable of a node's row is its value, and a reduced cost is what an edge adds to that.
fn by_reduced_cost(dual: &Rational, reduced_cost: Rational) -> Judgement {
    Judgement {
        reason: format!("its reduced cost is {}", short(&reduced_cost)),
        values: [Shown::number(dual), Shown::number(&(dual + reduced_cost))],
    }
}

fn by_orientation(dual: &Rational, reduced_cost: Rational, leaves: bool) -> Judgement {
    let link = if reduced_cost.is_zero() { "and by the perturbation" } else { "so" };
    let Judgement { values, reason } = by_reduced_cost(dual, reduced_cost);
    let way = if leaves { "away from" } else { "to" };
    Judgement {
        values,
        reason: format!("{reason}, {link} the cube's edge points {way} this vertex"),
    }
}

/// A valuation as the paper writes it.
pub fn show_valuation(member: &Member, value: &Valuation) -> Shown {
    const SHOWN: usize = 10;
    let path = value.path().map(|v| member.node_name(v)).collect_vec();
    let write = |path: &[String], rest: &str| {
        format!(
            "({}, {{{}{rest}}}, {})",
            member.node_name(value.cycle_node()),
            path.join(", "),
            value.length()
        )
    };
    let short =
        if path.len() > SHOWN + 4 { write(&path[..SHOWN], ", …") } else { write(&path, "") };
    Shown { exact: write(&path, ""), short }
}

/// Says what decides between the valuations of the two `nodes`, and which nodes do.
pub fn decide(member: &Member, values: &[Valuation; 2], nodes: [usize; 2]) -> (String, Vec<usize>) {
    match values[1].compare(&values[0]) {
        (Ordering::Equal, _) => ("the valuations are equivalent".into(), Vec::new()),
        (_, Ground::Cycle) => {
            ("the cycle nodes differ".into(), values.iter().map(Valuation::cycle_node).collect())
        }
        (_, Ground::Length) => ("only the lengths differ".into(), Vec::new()),
        (_, Ground::Priority(p)) => {
            let [old, new] = values.each_ref().map(|value| {
                value.path().filter(|&node| member.priorities[node] == p).collect_vec()
            });
            let (more, fewer, from) =
                if new.len() > old.len() { (new, old, nodes[1]) } else { (old, new, nodes[0]) };
            let extra = more.into_iter().filter(|node| !fewer.contains(node)).collect_vec();
            let (parity, list) = (
                if p % 2 == 0 { "even" } else { "odd" },
                extra.iter().map(|&it| member.node_name(it)).join(", "),
            );
            let name = member.node_name(from);
            (format!("priority {p} ({parity}) decides: the play from {name} has {list}"), extra)
        }
    }
}
