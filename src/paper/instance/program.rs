//! LP_n as the paper prints it, for one n, in the engines' general terms.

use itertools::Itertools;

use super::graph::Graph;
use crate::Rational;
use crate::engine::simplex::Lp;
use crate::error::{Result, invalid};
use crate::spec::Tables;
use crate::spec::notation::{Kind, Node};

/// Refuses a constraint for a node that player 0 does not have. Its variables are 0, so it would
/// make the program infeasible, and the engines have no row for it.
pub fn check(graph: &Graph, tables: &Tables) -> Result<()> {
    let constraints = tables.program.constraints.iter();
    let mut rows = constraints.flat_map(|it| it.layers.range(0, graph.n).map(|i| it.kind.at(i)));
    match rows.find(|&node| !node.kind.is_player_0() || !graph.has(node)) {
        Some(node) => {
            Err(invalid!("LP_{} has a row ({node}), but player 0 has no such node", graph.n))
        }
        None => Ok(()),
    }
}

/// LP_n, from its own table and without a look at M_n. `omega` gives the Ω(v) of the objective
/// from the priority of v.
pub fn lp(
    graph: &Graph,
    tables: &Tables,
    epsilon: &Rational,
    omega: impl Fn(Option<u64>) -> Rational,
) -> Lp {
    let (n, program) = (graph.n, &tables.program);
    let mut lp = Lp::zero(graph.player_0().len(), graph.edges.len());
    let nodes = |kind: Kind| graph.player_0().iter().filter(move |node| node.kind == kind);
    for constraint in &program.constraints {
        let layers = constraint.layers.layers(n);
        for &node in nodes(constraint.kind).filter(|node| layers.contains(node.layer)) {
            let row = graph.id(node);
            lp.b[row] += constraint.constant.at(epsilon);
            for label in [false, true] {
                lp.add(row, graph.action(node.edge(label)), &Rational::from_integer(1.into()));
            }
            for (factor, terms) in &constraint.inflow {
                let factor = -factor.at(epsilon);
                for term in terms {
                    let is_meant =
                        |from: &&Node| term.layers.range(node.layer, n).contains(&from.layer);
                    for from in nodes(term.slot.0).filter(is_meant) {
                        lp.add(row, graph.action(from.edge(term.slot.1)), &factor);
                    }
                }
            }
        }
    }
    for gain in program.gains(tables.reading) {
        for (i, &(kind, label)) in gain.layers.layers(n).iter().cartesian_product(&gain.slots) {
            let is_variable = kind.is_player_0() && graph.has(kind.at(i));
            for (factor, name) in gain.rewards.iter().filter(|_| is_variable) {
                let node = name.level.value(i, n).try_into().ok().map(|at| name.letter.at(at));
                let node = node.filter(|&node| graph.has(node));
                lp.c[graph.action(kind.at(i).edge(label))] +=
                    factor.at(epsilon) * omega(node.and_then(|node| graph.mdp_priority(node)));
            }
        }
    }
    lp
}
