//! The subject that the checker reads, against the instances that the engines run.
//!
//! A certificate proves a theorem about a subject. This guards against a true theorem about the
//! wrong one.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::check::statement::{StatedEdge, StatedMember, StatedNode};
use super::data::{Owner, RuleName, Subject, Weights};
use super::subject::rule_name;
use crate::Rational;
use crate::engine::Field;
use crate::engine::game::{GameNode, Player};
use crate::engine::mdp::{MdpNode, Transition};
use crate::family::Member;
use crate::spec::notation::rewards::Parameters;

/// The first thing in which `subject` and `member` differ, if any.
pub fn difference(subject: &Subject, member: &Member) -> Option<String> {
    let family = &member.family;
    let Some(stated) = u16::try_from(member.n).ok().and_then(|n| StatedMember::new(subject, n))
    else {
        return Some("the size of their numbers".into());
    };
    let pair = Pair { stated, member };
    let action = |&action: &usize| {
        let (node, place) = member.locate(action);
        pair.edge(node, place)
    };
    let nodes = (0..member.nodes.len()).map(|node| pair.node(node));
    let is_ordered = || member.order.iter().map(action).eq(stated.ordering());
    let mut start = member.start.iter().map(action);
    let has_priorities = !matches!(subject.weights, Weights::StatedMdp(_));
    let wholes = [
        ("the least n", usize::try_from(subject.table.least_n) == Ok(family.least_n)),
        ("the rule", Some(subject.rule) == rule_name(family.rule)),
        ("the kind of their numbers", has_priorities == family.has_priorities),
        ("the nodes", nodes.sorted().eq(stated.nodes())),
        ("the ordering", subject.rule == RuleName::SwitchAll || is_ordered()),
        ("the start", start.all(|edge| stated.start(edge.source) == Some(edge))),
    ];
    if let Some((what, _)) = wholes.into_iter().find(|(_, agrees)| !agrees) {
        return Some(what.into());
    }
    let differing = pair.in_the_graph().or_else(|| match subject.weights {
        Weights::Game { .. } => pair.in_the_game(),
        Weights::PriorityMdp { .. } | Weights::StatedMdp(_) => pair.in_the_mdp(),
    });
    differing.map(|node| format!("the node {}", member.node_name(node)))
}

/// The two readings of one member. Nodes go by the engines' numbers.
#[derive(Clone, Copy)]
struct Pair<'a> {
    stated: StatedMember<'a>,
    member: &'a Member,
}

impl Pair<'_> {
    fn node(self, node: usize) -> StatedNode {
        let site = self.member.nodes[node];
        StatedNode { letter: site.letter.0, layer: site.layer as i64 }
    }

    /// The member's edge at this place of a node.
    fn edge(self, node: usize, place: usize) -> StatedEdge {
        StatedEdge {
            source: self.node(node),
            label: self.member.labels[node][place].into(),
            target: self.node(self.member.successors[node][place]),
        }
    }

    /// The first node with another owner or other edges. The engines give the sink a loop.
    fn in_the_graph(self) -> Option<usize> {
        self.member.successors.iter().enumerate().position(|(node, targets)| {
            let edges = (0..targets.len()).map(|place| self.edge(node, place));
            let owner = self.stated.owner(self.node(node));
            let has_the_edges = match owner {
                Owner::Sink => targets[..] == [node],
                Owner::Player0 | Owner::Player1 => edges.eq(self.stated.edges(self.node(node))),
            };
            !has_the_edges || (owner == Owner::Player0) != (node < self.member.owned)
        })
    }

    /// The first node that the game has otherwise, if the graphs are the same.
    fn in_the_game(self) -> Option<usize> {
        let as_stated = |node: usize| {
            let is_hers = self.stated.owner(self.node(node)) == Owner::Player0;
            Some(GameNode {
                owner: if is_hers { Player::Even } else { Player::Odd },
                priority: self.stated.priority(self.node(node)).try_into().ok()?,
                successors: self.member.successors[node].clone(),
            })
        };
        let nodes = self.member.game().nodes;
        nodes.into_iter().enumerate().position(|(node, own)| as_stated(node) != Some(own))
    }

    /// The first node that the MDP has otherwise, if the graphs are the same.
    fn in_the_mdp(self) -> Option<usize> {
        // With these numbers, different rewards and chances come out different.
        let parameters =
            Parameters { base: 2.into(), epsilon: Rational::new(1.into(), 101.into()) };
        let nodes = self.member.mdp(&parameters).nodes;
        (0..self.member.nodes.len()).find(|&node| {
            let rate = self.stated.rate(self.node(node));
            match (self.mdp_node(node, &parameters), &nodes[node]) {
                (MdpNode::Choice(edges), MdpNode::Choice(coins)) if !rate.is_one() => {
                    // The engines give an edge with a rate a node of chance of its own.
                    let stay = Transition { to: node, reward: Rational::default() };
                    let stay = ((RBig::ONE - &rate).export(), stay);
                    let coin = |edge| MdpNode::Chance(vec![(rate.export(), edge), stay.clone()]);
                    let own = coins.iter().map(|coin| nodes[coin.to].clone());
                    coins.iter().any(|coin| coin.reward != Rational::default())
                        || !edges.into_iter().map(coin).eq(own)
                }
                (as_stated, own) => as_stated != *own,
            }
        })
    }

    /// The node as the subject states it, but for its rate.
    fn mdp_node(self, node: usize, Parameters { base, epsilon }: &Parameters) -> MdpNode {
        let (base, epsilon) = (RBig::import(&base.clone().into()), RBig::import(epsilon));
        let edges = self.stated.edges(self.node(node));
        let transitions = edges.iter().zip(&self.member.successors[node]).map(|(&edge, &to)| {
            Transition { to, reward: self.stated.reward(edge, &base).export() }
        });
        match self.stated.owner(self.node(node)) {
            Owner::Sink => MdpNode::Sink,
            Owner::Player0 => MdpNode::Choice(transitions.collect()),
            Owner::Player1 => {
                let chances = edges.iter().map(|&edge| self.stated.chance(edge, &epsilon).export());
                MdpNode::Chance(chances.zip(transitions).collect())
            }
        }
    }
}
