//! A member as an MDP: its rewards and probabilities, from its priorities or as its file states them.

use itertools::Itertools;
use num_traits::{One, Signed, Zero};

use super::member::Member;
use crate::engine::mdp::{Mdp, MdpNode, Transition};
use crate::error::Result;
use crate::number::{Rational, short};
use crate::spec::notation::family::Numbers;
use crate::spec::notation::rewards::Parameters;
use crate::spec::notation::unfold::probability;

/// The key of a row whose numbers are no probabilities at some node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BadKey {
    Chance,
    Rate,
}

impl Member {
    fn numbers(&self, node: usize) -> &Numbers {
        &self.family.row(self.nodes[node].letter).numbers
    }

    /// The power of −N that the node with this number earns in the MDP, if it earns anything.
    pub fn reward_exponent(&self, node: usize) -> Option<u64> {
        self.family.reward_exponent(self.priorities[node])
    }

    /// The reward that the file states for an edge.
    pub fn stated_reward(&self, node: usize, place: usize) -> Rational {
        let Some(reward) = self.numbers(node).rewards.get(usize::from(self.labels[node][place]))
        else {
            return Rational::zero();
        };
        // A single node has no i of its own, so in its fan i is the layer of the target.
        let is_layered = self.family.row(self.nodes[node].letter).layers.is_some();
        let home = if is_layered { node } else { self.successors[node][place] };
        reward.at(self.nodes[home].layer, self.n)
    }

    /// The probabilities that the file states for the edges of a chance node.
    pub fn stated_chances(&self, node: usize) -> Vec<Rational> {
        let (labels, chances) = (&self.labels[node], &self.numbers(node).chances);
        let whole = |count: usize| Rational::from_integer(count.into());
        let of_entry = |(edges, &label): (usize, &u8)| {
            let share = match chances.get(usize::from(label)) {
                Some(chance) => chance.at(self.nodes[node].layer, self.n) / whole(edges),
                None => whole(labels.len()).recip(),
            };
            std::iter::repeat_n(share, edges)
        };
        labels.iter().dedup_with_count().flat_map(of_entry).collect()
    }

    /// The probability with which the chosen edge of a node of player 0 is followed, unless it is 1.
    pub fn rate(&self, node: usize) -> Option<Rational> {
        let rate = self.numbers(node).rate.as_ref()?.at(self.nodes[node].layer, self.n);
        Some(rate).filter(|rate| !rate.is_one())
    }

    /// The first node whose stated probabilities are none, with what is wrong.
    pub fn bad_probability(&self) -> Option<(usize, BadKey, String)> {
        (0..self.nodes.len()).find_map(|node| {
            let is_bad = |rate: &Rational| !rate.is_positive() || *rate > Rational::one();
            if let Some(rate) = self.rate(node).filter(is_bad) {
                return Some((node, BadKey::Rate, format!("has the rate {}", short(&rate))));
            } else if self.numbers(node).chances.is_empty() {
                return None;
            }
            let chances = self.stated_chances(node);
            let (negative, sum) =
                (chances.iter().find(|it| it.is_negative()), chances.iter().sum::<Rational>());
            let cause = match negative {
                Some(chance) => format!("has the probability {}", short(chance)),
                None if sum.is_one() => return None,
                None => format!("has probabilities that sum to {}, not 1", short(&sum)),
            };
            Some((node, BadKey::Chance, cause))
        })
    }

    /// Refuses a member whose stated probabilities are none.
    pub fn allow_probabilities(&self) -> Result<()> {
        self.bad_probability()
            .map_or(Ok(()), |(node, _, cause)| Err(self.fault(self.nodes[node], cause)))
    }

    /// The relaxed MDP, in which chance takes the place of player 1. Only a family with priorities
    /// uses the `parameters`.
    ///
    /// Its nodes are the member's, and then a chance node for each edge that has a rate.
    pub fn mdp(&self, parameters: &Parameters) -> Mdp {
        let mut nodes =
            (0..self.nodes.len()).map(|node| self.mdp_node(node, parameters)).collect_vec();
        for node in 0..self.owned {
            let Some(rate) = self.rate(node) else { continue };
            let MdpNode::Choice(edges) = nodes[node].clone() else { continue };
            let free = |to: usize| Transition { to, reward: Rational::zero() };
            let stay = (Rational::one() - &rate, free(node));
            nodes[node] = MdpNode::Choice((nodes.len()..).take(edges.len()).map(free).collect());
            let coin = |edge| MdpNode::Chance(vec![(rate.clone(), edge), stay.clone()]);
            nodes.extend(edges.into_iter().map(coin));
        }
        Mdp { nodes }
    }

    /// The expected reward of an edge of `mdp`, and the chance of each node next. A rate is part of
    /// the edge here, and has no node of its own.
    pub fn step_in(
        &self,
        mdp: &Mdp,
        node: usize,
        place: usize,
    ) -> (Rational, Vec<(usize, Rational)>) {
        match mdp.choices(node).get(place) {
            Some(edge) if edge.to >= self.nodes.len() => mdp.step(edge.to, 0),
            _ => mdp.step(node, place),
        }
    }

    fn mdp_node(&self, node: usize, parameters: &Parameters) -> MdpNode {
        let (targets, has_priorities) = (&self.successors[node], self.family.has_priorities);
        let shared = has_priorities.then(|| parameters.reward(self.reward_exponent(node)));
        let edge = |(place, &to): (usize, &usize)| Transition {
            to,
            reward: shared.clone().unwrap_or_else(|| self.stated_reward(node, place)),
        };
        let edges = targets.iter().enumerate().map(edge).collect_vec();
        if node < self.owned {
            return MdpNode::Choice(edges);
        } else if targets[..] == [node] && edges[0].reward.is_zero() {
            return MdpNode::Sink;
        }
        let chances = match has_priorities {
            // All edges but the first share alike, and these numbers are long.
            true => {
                let [first, other] =
                    [0, 1].map(|it| probability(it, edges.len()).at(&parameters.epsilon));
                [first].into_iter().chain(std::iter::repeat_n(other, edges.len() - 1)).collect()
            }
            false => self.stated_chances(node),
        };
        MdpNode::Chance(chances.into_iter().zip(edges).collect())
    }
}
