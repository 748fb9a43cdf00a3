//! The table that the checker reads, against the instances that the engines run.
//!
//! A certificate proves a theorem about a table. This guards against a true theorem about the
//! wrong one.

use itertools::Itertools;
use num_traits::{One, Pow, Zero};

use super::check::stated_member;
use super::check::statement::{StatedMember, StatedNode};
use super::data::{FamilyTable, Moves};
use crate::Rational;
use crate::engine::game::{GameNode, Player};
use crate::engine::mdp::{MdpNode, Transition};
use crate::family::{Member, Model};
use crate::spec::notation::rewards::Parameters;

/// The first thing in which `table` and `member` differ in this model, if any.
pub fn difference(table: &FamilyTable, member: &Member, model: Model) -> Option<String> {
    let family = &member.family;
    let Some(stated) = u16::try_from(member.n).ok().and_then(|n| stated_member(table, n)) else {
        return Some("the size of their numbers".into());
    };
    let nodes = member.nodes.iter().map(|site| (site.letter.0, site.layer as i64)).collect_vec();
    let edge = |action: &usize| (nodes[action / 2], action % 2 == 1);
    let wholes = [
        ("the least n", usize::try_from(table.least_n) == Ok(family.least_n)),
        ("the rule", Some(table.rule) == family.rule.ordered()),
        ("the nodes", nodes.iter().copied().sorted().eq(stated.nodes())),
        ("the ordering", member.order.iter().map(edge).eq(stated.ordering())),
        ("the start", member.start.iter().map(edge).all(|(v, label)| stated.start(v) == label)),
    ];
    if let Some((what, _)) = wholes.into_iter().find(|(_, agrees)| !agrees) {
        return Some(what.into());
    }
    // A target that is no node gets a number that no node has.
    let id = |w: StatedNode| nodes.iter().position(|&v| v == w).unwrap_or(nodes.len());
    let differing = if model == Model::Game {
        let pairs = nodes.iter().zip(member.game().nodes);
        pairs.into_iter().position(|(&v, node)| game_node(stated, v, id) != Some(node))
    } else {
        // With these numbers, different rewards and chances come out different.
        let parameters =
            Parameters { base: 2.into(), epsilon: Rational::new(1.into(), 101.into()) };
        let pairs = nodes.iter().zip(member.mdp(&parameters).nodes);
        pairs.into_iter().position(|(&v, node)| mdp_node(stated, v, id, &parameters) != node)
    };
    differing.map(|v| format!("the node {}", family.name_of(member.nodes[v])))
}

fn game_node(
    stated: StatedMember,
    v: StatedNode,
    id: impl Fn(StatedNode) -> usize,
) -> Option<GameNode> {
    let (owner, targets) = match stated.out(v) {
        Moves::Sink => (Player::Odd, vec![v]),
        Moves::Go(w) => (Player::Odd, vec![w]),
        Moves::Pick(w0, w1) => (Player::Even, vec![w0, w1]),
        Moves::Fork(ws) => (Player::Odd, ws),
    };
    let priority = stated.priority(v).try_into().ok()?;
    Some(GameNode { owner, priority, successors: targets.into_iter().map(id).collect() })
}

/// The node as `mdp_value` of `spec/coq/Statement.v` has it.
fn mdp_node(
    stated: StatedMember,
    v: StatedNode,
    id: impl Fn(StatedNode) -> usize,
    Parameters { base, epsilon }: &Parameters,
) -> MdpNode {
    let power = |exponent: i64| Rational::from(Pow::pow(-base, exponent.unsigned_abs()));
    let reward = stated.reward(v).map_or_else(Rational::zero, power);
    let to = |w: StatedNode| Transition { to: id(w), reward: reward.clone() };
    match stated.out(v) {
        Moves::Sink => MdpNode::Sink,
        Moves::Go(w) => MdpNode::Chance(vec![(Rational::one(), to(w))]),
        Moves::Pick(w0, w1) => MdpNode::Choice(vec![to(w0), to(w1)]),
        Moves::Fork(ws) => {
            let share = (Rational::one() - epsilon) / Rational::from_integer((ws.len() - 1).into());
            let chances = [epsilon.clone()].into_iter().chain(std::iter::repeat(share));
            MdpNode::Chance(chances.zip(ws.into_iter().map(to)).collect())
        }
    }
}
