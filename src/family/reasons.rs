//! Why an edge improves, and why the rule takes it, in the terms of each model.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::Signed;
use serde::Serialize;
use serde_json::{Map, Value};

use super::machine::Machine;
use super::member::Member;
use crate::Rational;
use crate::engine::game::{Ground, Valuation};
use crate::engine::simplex::Simplex;
use crate::error::Result;
use crate::number::{Shown, short};
use crate::rule::{Driver, Rule};

/// What surrounds a switch: the other player's moves, the rule's search, and the pivot.
#[derive(Debug, Clone, Serialize)]
pub struct Circumstances {
    /// Player 1's move at each node where he has a choice, in a game of two players.
    pub response: Option<Map<String, Value>>,
    /// The edge from which the rule searched.
    pub place: String,
    /// The edges that it passed over, if it is Cunningham's.
    pub skipped: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lp: Option<LpStep>,
}

impl Circumstances {
    /// Those of the action `switch`, which `driver` has chosen by `rule`.
    pub fn of(
        member: &Member,
        machine: &mut Machine,
        rule: Rule,
        driver: &Driver,
        switch: Option<usize>,
    ) -> Result<Self> {
        let response = machine.successors().map(|next| {
            let forks =
                (member.owned..next.len()).filter(|&node| member.successors[node].len() > 1);
            forks
                .map(|node| (member.node_name(node), member.node_name(next[node]).into()))
                .collect()
        });
        let is_cyclic = rule == Rule::Cunningham;
        let skipped = driver.upcoming().take_while(|&action| is_cyclic && Some(action) != switch);
        let lp = match (machine, switch) {
            (Machine::Lp(engine), Some(entering)) => {
                Some(pivot(member, engine.as_mut(), entering)?)
            }
            _ => None,
        };
        Ok(Self {
            response,
            place: driver
                .upcoming()
                .next()
                .map(|action| member.edge_name(action))
                .unwrap_or_default(),
            skipped: skipped.map(|action| member.edge_name(action)).collect(),
            lp,
        })
    }
}

/// An unchosen edge against the chosen one of its node.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct EdgeComparison {
    pub edge: String,
    pub improves: bool,
    /// The target of the chosen edge and of this one, with their values where the model has any.
    pub current: String,
    pub current_value: Option<Shown>,
    pub target: String,
    pub target_value: Option<Shown>,
    /// What decides between them.
    pub reason: String,
}

/// A pivot of the simplex method.
#[derive(Debug, Clone, Serialize)]
pub struct LpStep {
    pub basis: Vec<NamedValue>,
    pub reduced_costs: Vec<NamedValue>,
    /// The basic variables that fall as the entering one grows.
    pub ratio_test: Vec<Ratio>,
    pub leaving: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct NamedValue {
    pub variable: String,
    pub value: Shown,
}

#[derive(Debug, Clone, Serialize)]
pub struct Ratio {
    pub variable: String,
    pub value: Shown,
    pub rate: Shown,
    pub ratio: Shown,
}

/// Compares an unchosen edge with the chosen one, in the terms of the machine's model.
pub fn weigh(member: &Member, machine: &Machine, action: usize) -> EdgeComparison {
    let improves = machine.engine().improving().contains(action);
    let ids = [action ^ 1, action].map(|it| member.successors[it / 2][it % 2]);
    let nodes = ids.map(|id| member.node_name(id));
    let by_difference = |old: &Rational, new: &Rational, what: &str| match new.cmp(old) {
        Ordering::Equal => format!("the {what} is the same"),
        order => format!(
            "the {what} of {} is {} by {}",
            nodes[1],
            if order.is_gt() { "higher" } else { "lower" },
            short(&(new - old).abs())
        ),
    };
    let (values, reason) = match machine {
        Machine::Game(engine) => {
            let values = ids.map(|id| engine.valuation(id));
            (
                Some(values.each_ref().map(|value| show_valuation(member, value))),
                decide(member, &values, ids).0,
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
        Machine::Lp(engine) => {
            (None, format!("its reduced cost is {}", short(&engine.reduced_cost(action))))
        }
        Machine::Cube(_) => (
            None,
            format!(
                "the cube's edge points {} this vertex",
                if improves { "away from" } else { "to" }
            ),
        ),
    };
    let [current_value, target_value] = values.map_or([None, None], |values| values.map(Some));
    let [current, target] = nodes;
    EdgeComparison {
        edge: member.edge_name(action),
        improves,
        current,
        current_value,
        target,
        target_value,
        reason,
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

fn pivot(member: &Member, engine: &mut dyn Simplex, entering: usize) -> Result<LpStep> {
    let x = engine.primal();
    let entry = |j: usize, value: &Rational| NamedValue {
        variable: member.edge_name(j),
        value: Shown::number(value),
    };
    let falling = engine.direction(entering)?.into_iter().filter(|(_, rate)| rate.is_positive());
    let ratios = falling.map(|(j, rate)| (&x[j] / &rate, j, rate)).sorted().collect_vec();
    let row = |(ratio, j, rate): &(Rational, usize, Rational)| Ratio {
        variable: member.edge_name(*j),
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
        leaving: ratios.first().map(|&(_, j, _)| member.edge_name(j)),
    })
}
