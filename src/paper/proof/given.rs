//! The proof's reading of the tables, against what the engines are given.
//!
//! The engines get their input through the functions of `spec/notation/`, and the goals do not. So
//! nothing here calls those functions: names are read by the goals' own automata, and numbers are
//! worked out again. A difference would make the theorem one about something else.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::cells::{exists, is_described_by};
use super::plays::EncodedEdges;
use super::rounds::Rounds;
use super::variables::{I, J, assign, with_strategy};
use super::ws1s::{Decider, Logic};
use crate::engine::game::Player;
use crate::engine::mdp::{Mdp, MdpNode, Transition};
use crate::family::machine::Input;
use crate::number::short;
use crate::spec::notation::family::Priority;
use crate::spec::notation::{Kind, Node};
use crate::{Rational, Setup};

/// Nothing, or the first difference in words.
pub type Agreement = Result<(), String>;

/// A definition that both the engines and the proof read.
pub struct Definition {
    pub id: &'static str,
    pub what: &'static str,
    /// The notation through which the engines get it.
    pub notation: &'static str,
    pub compare: fn(&Decider, &Setup) -> Agreement,
}

pub const GRAPH: Definition = Definition {
    id: "graph",
    what: "nodes and edges",
    notation: "`Family::sites` and `Family::targets`",
    compare: graph,
};
pub const ORDERING: Definition = Definition {
    id: "ordering",
    what: "ordering",
    notation: "`Family::listed_edges`",
    compare: ordering,
};
pub const START: Definition =
    Definition { id: "start", what: "start", notation: "`chosen_labels`", compare: start };
pub const PRIORITIES: Definition = Definition {
    id: "priorities",
    what: "priorities",
    notation: "`Priority::at`",
    compare: priorities,
};
pub const REWARDS: Definition = Definition {
    id: "rewards",
    what: "rewards",
    notation: "`Priority::at`, `Family::reward_exponent` and `Parameters::reward`",
    compare: rewards,
};
pub const PROBABILITIES: Definition = Definition {
    id: "probabilities",
    what: "probabilities",
    notation: "`probability` and `Weight::at`",
    compare: probabilities,
};
pub const PROGRAM: Definition = Definition {
    id: "program",
    what: "coefficients",
    notation: "`Span::range` and `Weight::at`",
    compare: program,
};

/// The engines are `given` something else for `what` than the proof has `read`.
fn differs(what: impl std::fmt::Display, given: &Rational, read: &Rational) -> Agreement {
    match given == read {
        true => Ok(()),
        false => Err(format!("{what} is {}, where the proof reads {}", short(given), short(read))),
    }
}

fn mdp(setup: &Setup) -> Result<&Mdp, String> {
    match &setup.problem {
        Input::Mdp(mdp) | Input::Lp(_, mdp) => Ok(mdp),
        _ => Err("there is no MDP".into()),
    }
}

fn transitions(node: &MdpNode) -> Vec<&Transition> {
    match node {
        MdpNode::Choice(edges) => edges.iter().collect(),
        MdpNode::Chance(edges) => edges.iter().map(|edge| &edge.1).collect(),
        MdpNode::Sink => Vec::new(),
    }
}

/// For each node of the engine's input, whether it is player 0's, and its successors.
fn moves(setup: &Setup) -> Result<Vec<(bool, Vec<usize>)>, String> {
    if let Input::Game(game) = &setup.problem {
        let nodes = game.nodes.iter();
        return Ok(nodes.map(|it| (it.owner == Player::Even, it.successors.clone())).collect());
    }
    let of_node = |(v, node): (usize, &MdpNode)| match node {
        MdpNode::Sink => (false, vec![v]),
        _ => {
            (matches!(node, MdpNode::Choice(_)), transitions(node).iter().map(|it| it.to).collect())
        }
    };
    Ok(mdp(setup)?.nodes.iter().enumerate().map(of_node).collect())
}

fn graph(decider: &Decider, setup: &Setup) -> Agreement {
    let (n, nodes, edges) = (setup.n(), &setup.graph.nodes, EncodedEdges(&setup.tables.family));
    let holds = |formula: &Logic, i, j| decider.holds(formula, &assign(n, [(I, i), (J, j)]));
    let read = Kind::ALL.into_iter().flat_map(|kind| {
        let is_node = exists(edges.0, kind, I);
        (0..=n).filter(move |&i| holds(&is_node, i, 0)).map(move |i| kind.at(i))
    });
    let (read, moves) = (read.collect_vec(), moves(setup)?);
    if read != *nodes || moves.len() != nodes.len() {
        let odd = itertools::chain(&read, nodes).find(|it| read.contains(it) != nodes.contains(it));
        return Err(format!("they disagree on the nodes, such as {}", odd.iter().format("")));
    }
    for (kind, of_kind) in &nodes.iter().zip(moves).chunk_by(|(node, _)| node.kind) {
        let has = edges.places(kind).map(|place| edges.has(kind, place, I)).collect_vec();
        let leads =
            edges.places(kind).map(|at| Kind::ALL.map(|to| edges.leads((kind, at, I), to, J)));
        let leads = leads.collect_vec();
        for (node, (is_hers, targets)) in of_kind {
            let places = has.iter().positions(|has| holds(has, node.layer, 0)).collect_vec();
            let targets = targets.into_iter().map(|to| nodes[to]).collect_vec();
            let is_read = |(&place, to): (&usize, &Node)| {
                holds(&leads[place][to.kind as usize], node.layer, to.layer)
            };
            if is_hers != kind.is_player_0() {
                return Err(format!("{node} has another owner than the proof reads"));
            } else if places.len() != targets.len() || !places.iter().zip(&targets).all(is_read) {
                let targets = targets.iter().format(", ");
                return Err(format!(
                    "{node} leads to {targets}, which is not what the proof reads"
                ));
            }
        }
    }
    Ok(())
}

fn ordering(decider: &Decider, setup: &Setup) -> Agreement {
    let edges = &setup.graph.edges;
    let order = setup.driver().upcoming().map(|action| edges[action]).collect_vec();
    if !order.iter().sorted().eq(edges) {
        return Err("it does not have each edge once".into());
    }
    let pairs = iproduct!(Kind::slots(), Kind::slots());
    let precedes: BTreeMap<_, _> =
        pairs.map(|(x, y)| ((x, y), Rounds::new(&setup.tables).precedes(x, I, y, J))).collect();
    for (x, y) in order.into_iter().tuple_windows() {
        let layers = assign(setup.n(), [(I, x.node.layer), (J, y.node.layer)]);
        if !decider.holds(&precedes[&(x.slot(), y.slot())], &layers) {
            return Err(format!("{x} comes before {y}, where the proof reads the opposite"));
        }
    }
    Ok(())
}

fn start(decider: &Decider, setup: &Setup) -> Agreement {
    let family = &setup.tables.family;
    let given = with_strategy(assign(setup.n(), []), &setup.start());
    match decider.holds(&is_described_by(family, &family.start), &given) {
        true => Ok(()),
        false => Err("the first strategy is not the one that the proof reads".into()),
    }
}

/// The shape checks have made sure that no priority depends on n.
fn in_layer(priority: Priority, node: Node) -> BigInt {
    BigInt::from(priority.per_i) * node.layer + priority.constant
}

fn priorities(_: &Decider, setup: &Setup) -> Agreement {
    let Input::Game(game) = &setup.problem else { return Err("there is no game".into()) };
    setup.graph.nodes.iter().zip(&game.nodes).try_for_each(|(&node, given)| {
        let read = in_layer(setup.tables.family.row(node.kind).priority, node);
        differs(format_args!("Ω({node})"), &BigInt::from(given.priority).into(), &read.into())
    })
}

fn rewards(_: &Decider, setup: &Setup) -> Agreement {
    for (&node, given) in setup.graph.nodes.iter().zip(&mdp(setup)?.nodes) {
        let read = setup.tables.figure_7.priority(node.kind).map_or(BigInt::zero(), |priority| {
            let power = usize::try_from(in_layer(priority, node)).unwrap_or_default();
            num_traits::pow(-&setup.parameters.base, power)
        });
        for edge in transitions(given) {
            differs(format_args!("⟨{node}⟩"), &edge.reward, &read.clone().into())?;
        }
    }
    Ok(())
}

/// The goal `figure-7` shows that the table has these probabilities.
fn probabilities(_: &Decider, setup: &Setup) -> Agreement {
    let (nodes, epsilon) = (&setup.graph.nodes, &setup.parameters.epsilon);
    for (from, given) in nodes.iter().zip(&mdp(setup)?.nodes) {
        let MdpNode::Chance(edges) = given else { continue };
        for (given, Transition { to, .. }) in edges {
            let read = match (from.kind, nodes[*to].kind) {
                (Kind::F, Kind::H) => epsilon.clone(),
                (Kind::F, _) => (Rational::one() - epsilon) / BigInt::from(edges.len().max(2) - 1),
                _ => Rational::one(),
            };
            differs(format_args!("the probability of {from} → {}", nodes[*to]), given, &read)?;
        }
    }
    Ok(())
}

/// The goals show that the table is (P), so this works out (P) from the MDP, by following chance
/// from each edge. The shape checks have made sure that it comes to an end.
fn program(_: &Decider, setup: &Setup) -> Agreement {
    let (Input::Lp(lp, mdp), graph) = (&setup.problem, &setup.graph) else {
        return Err("there is no program".into());
    };
    if (lp.b.len(), lp.c.len()) != (graph.player_0().len(), graph.edges.len()) {
        return Err("there is not one row for each node and one variable for each edge".into());
    }
    for (node, given) in graph.player_0().iter().zip(&lp.b) {
        differs(format_args!("the right side of ({node})"), given, &Rational::one())?;
    }
    for (j, edge) in graph.edges.iter().enumerate() {
        let (mut column, mut cost) = (BTreeMap::from([(j / 2, Rational::one())]), Rational::zero());
        let mut open = vec![(Rational::one(), &mdp.choices(j / 2)[j % 2])];
        while let Some((chance, step)) = open.pop() {
            if !step.reward.is_zero() {
                cost += &chance * &step.reward;
            }
            match &mdp.nodes[step.to] {
                MdpNode::Choice(_) => *column.entry(step.to).or_default() -= chance,
                MdpNode::Chance(next) => open.extend(next.iter().map(|(p, to)| (p * &chance, to))),
                MdpNode::Sink => {}
            }
        }
        differs(format_args!("the objective coefficient of {edge}"), &lp.c[j], &cost)?;
        for &row in column.keys().chain(lp.columns[j].keys()) {
            let (node, read) = (graph.nodes[row], column.get(&row).cloned().unwrap_or_default());
            differs(
                format_args!("the coefficient of {edge} in ({node})"),
                &lp.entry(row, j),
                &read,
            )?;
        }
    }
    Ok(())
}
