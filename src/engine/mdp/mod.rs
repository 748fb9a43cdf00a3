//! Relaxed MDPs under the expected total reward (Sections 3.1 and 3.2).

mod incremental;
mod reduction;
mod reference;

use std::sync::Arc;

use num_traits::{One, Signed, Zero};

use super::{Actions, Engine, EngineError, Implementation, predecessors, search};
use crate::Rational;

/// An edge with its reward.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Transition {
    /// The target.
    pub to: usize,
    /// What taking the edge earns.
    pub reward: Rational,
}

/// A node of a relaxed MDP.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MdpNode {
    /// The controller picks an edge.
    Choice(Vec<Transition>),
    /// An edge is drawn, each with its probability.
    Chance(Vec<(Rational, Transition)>),
    /// The process stays here and earns nothing more.
    Sink,
}

/// A relaxed MDP on the nodes 0, 1, …: any node may lead to any other.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mdp {
    /// The nodes.
    pub nodes: Vec<MdpNode>,
}

impl Mdp {
    /// Checks that every node has edges, to nodes, and that probabilities add up to 1.
    pub fn validate(&self) -> Result<(), EngineError> {
        for (v, node) in self.nodes.iter().enumerate() {
            let fault = |cause: String| Err(EngineError::Malformed(format!("node {v} {cause}")));
            let targets: Vec<usize> = match node {
                MdpNode::Choice(edges) => edges.iter().map(|edge| edge.to).collect(),
                MdpNode::Chance(edges) => {
                    let total: Rational = edges.iter().map(|edge| &edge.0).sum();
                    if edges.iter().any(|edge| edge.0.is_negative()) {
                        return fault("has a negative probability".into());
                    } else if !total.is_one() {
                        return fault(format!("has probabilities that add up to {total}, not 1"));
                    }
                    edges.iter().map(|edge| edge.1.to).collect()
                }
                MdpNode::Sink => vec![v],
            };
            if targets.is_empty() || targets.iter().any(|&to| to >= self.nodes.len()) {
                return fault("has no successor, or an unknown one".into());
            }
        }
        Ok(())
    }

    /// The number of the controller's actions at each node.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).map(|node| self.choices(node).len())
    }

    /// The controller's edges at `node`.
    pub fn choices(&self, node: usize) -> &[Transition] {
        match &self.nodes[node] {
            MdpNode::Choice(edges) => edges,
            _ => &[],
        }
    }

    /// The expected reward of one move from `node`, and where it leads with what probability.
    /// `choice` is the controller's edge, if the node is hers.
    pub fn step(&self, node: usize, choice: usize) -> (Rational, Vec<(usize, Rational)>) {
        match &self.nodes[node] {
            MdpNode::Choice(edges) => {
                (edges[choice].reward.clone(), vec![(edges[choice].to, Rational::one())])
            }
            MdpNode::Chance(edges) => {
                let possible = edges.iter().filter(|(p, _)| !p.is_zero());
                let reward = edges.iter().map(|(p, edge)| p * &edge.reward).sum();
                (reward, possible.map(|(p, edge)| (edge.to, p.clone())).collect())
            }
            MdpNode::Sink => (Rational::zero(), Vec::new()),
        }
    }

    /// Checks that the policy reaches a sink from every node, so that values are defined.
    fn stops(&self, actions: &Actions) -> Result<(), EngineError> {
        let nodes = 0..self.nodes.len();
        let moves = |v| self.step(v, actions.choice(v)).1.into_iter().map(move |(to, _)| (v, to));
        let before = predecessors(nodes.len(), nodes.clone().flat_map(moves));
        let mut stops = vec![false; nodes.len()];
        search(nodes.filter(|&v| self.nodes[v] == MdpNode::Sink), &before, &mut stops);
        stops.iter().position(|stops| !stops).map_or(Ok(()), |v| Err(EngineError::NeverStops(v)))
    }
}

/// Policy iteration on an MDP. An edge improves if its reward and its target's value together
/// exceed the value of its node.
pub trait MdpEngine: Engine {
    /// val(`node`).
    fn value(&self, node: usize) -> Rational;
    /// The sum of the values of the controller's nodes.
    fn objective(&self) -> Rational;
}

/// An engine for `mdp`, at the policy that takes the actions `start`.
pub fn start(
    mdp: &Arc<Mdp>,
    start: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn MdpEngine>, EngineError> {
    mdp.validate()?;
    let actions = Actions::new(mdp.degrees(), start)?;
    Ok(match implementation {
        Implementation::Reference => Box::new(reference::PlainMdp::new(mdp.clone(), actions)?),
        Implementation::Fast => Box::new(incremental::IncrementalMdp::new(mdp.clone(), actions)?),
    })
}
