//! Relaxed MDPs under the expected total reward (Sections 3.1 and 3.2).

mod incremental;
mod reduction;
mod reference;

use std::sync::Arc;

use dashu_ratio::RBig;
use num_traits::{One, Signed, Zero};

use super::{Actions, Engine, EngineError, Field, Implementation, predecessors, search};
use crate::Rational;
use incremental::IncrementalMdp;
use reference::PlainMdp;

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

impl MdpNode {
    /// Checks node `v` of an MDP with `size` nodes.
    fn validate(&self, v: usize, size: usize) -> Result<(), EngineError> {
        let fault = |cause: String| Err(EngineError::Malformed(format!("node {v} {cause}")));
        let highest = match self {
            Self::Choice(edges) => edges.iter().map(|edge| edge.to).max(),
            Self::Chance(edges) => {
                let total = edges.iter().fold(RBig::ZERO, |sum, edge| sum + RBig::import(&edge.0));
                if edges.iter().any(|edge| edge.0.is_negative()) {
                    return fault("has a negative probability".into());
                } else if !total.is_one() {
                    return fault(format!("has probabilities that add up to {total}, not 1"));
                }
                edges.iter().map(|edge| edge.1.to).max()
            }
            Self::Sink => Some(v),
        };
        match highest.is_some_and(|to| to < size) {
            true => Ok(()),
            false => fault("has no successor, or an unknown one".into()),
        }
    }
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
        self.nodes.iter().enumerate().try_for_each(|(v, node)| node.validate(v, self.nodes.len()))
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

    /// Whether some policy keeps some play from the sink for ever.
    pub fn can_avoid_the_sink(&self) -> bool {
        // A node is doomed if the sink may be reached from it whatever the controller does.
        let mut is_doomed = vec![false; self.nodes.len()];
        loop {
            let mut has_grown = false;
            for (node, kind) in self.nodes.iter().enumerate().rev() {
                let is_now = || match kind {
                    MdpNode::Sink => true,
                    MdpNode::Choice(edges) => edges.iter().all(|edge| is_doomed[edge.to]),
                    MdpNode::Chance(edges) => {
                        edges.iter().any(|(p, edge)| is_doomed[edge.to] && !p.is_zero())
                    }
                };
                if !is_doomed[node] && is_now() {
                    (is_doomed[node], has_grown) = (true, true);
                }
            }
            if !has_grown {
                return is_doomed.contains(&false);
            }
        }
    }

    /// Checks that the policy reaches a sink from every node, so that values are defined.
    fn stops(&self, actions: &Actions) -> Result<(), EngineError> {
        let sinks = (0..self.nodes.len()).filter(|&v| self.nodes[v] == MdpNode::Sink);
        let next = |v| self.step(v, actions.choice(v)).1.into_iter().map(|(to, _)| to);
        first_endless(self.nodes.len(), sinks, next)
            .map_or(Ok(()), |v| Err(EngineError::NeverStops(v)))
    }
}

/// The first of `size` nodes from which no path along `next` leads to a sink.
fn first_endless<N: Iterator<Item = usize>>(
    size: usize,
    sinks: impl Iterator<Item = usize>,
    next: impl Fn(usize) -> N,
) -> Option<usize> {
    let before = predecessors(size, (0..size).flat_map(|v| next(v).map(move |to| (v, to))));
    let mut stops = vec![false; size];
    search(sinks, &before, &mut stops);
    stops.iter().position(|stops| !stops)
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
    Ok(match implementation {
        Implementation::Reference => {
            mdp.validate()?;
            Box::new(PlainMdp::new(mdp.clone(), Actions::new(mdp.degrees(), start)?)?)
        }
        Implementation::Fast => Box::new(
            IncrementalMdp::new(mdp.nodes.len(), mdp.nodes.iter(), start)?.with_objective(),
        ),
    })
}

/// The same for a large MDP, whose `size` nodes the tuned engine takes one at a time. It adds up
/// its objective only when asked.
pub fn start_from(
    size: usize,
    nodes: impl Iterator<Item = MdpNode>,
    policy: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn MdpEngine>, EngineError> {
    match implementation {
        Implementation::Reference => {
            start(&Arc::new(Mdp { nodes: nodes.collect() }), policy, implementation)
        }
        Implementation::Fast => Ok(Box::new(IncrementalMdp::new(size, nodes, policy)?)),
    }
}
