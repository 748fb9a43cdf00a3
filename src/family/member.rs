//! A family for one n, checked, and numbered as the engines get it.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::model::Model;
use crate::engine::game::{Game, GameNode, Player};
use crate::engine::mdp::{Mdp, MdpNode, Transition};
use crate::error::{Error, Result, invalid};
use crate::spec::notation::family::{Family, Letter, Owner};
use crate::spec::notation::rewards::Parameters;
use crate::spec::notation::unfold::{Site, probability, takes_edge_1};

/// Player 0's nodes come first, then by letter, then by layer. So the edge of node v with
/// superscript x is action 2v + x.
#[derive(Debug, Clone)]
pub struct Member {
    pub family: Arc<Family>,
    /// The number of layers.
    pub n: usize,
    /// Every node, by number.
    pub nodes: Vec<Site>,
    /// How many of them are player 0's.
    pub owned: usize,
    /// For each node, where its edges lead.
    pub successors: Vec<Vec<usize>>,
    pub priorities: Vec<u64>,
    /// Every action, least first.
    pub order: Vec<usize>,
    /// For each node of player 0, her first action.
    pub start: Vec<usize>,
    /// For each letter, the number of its first node less that node's layer.
    offsets: Vec<isize>,
    /// By action. The prover builds many members and names none, so they are made when first needed.
    edge_names: OnceLock<Vec<String>>,
}

impl Family {
    /// Its name without the folders of its file, for a title.
    pub(crate) fn short_name(&self) -> &str {
        Path::new(&self.name).file_name().and_then(|it| it.to_str()).unwrap_or(&self.name)
    }

    /// The letters of player 0.
    pub(crate) fn owned_letters(&self) -> impl Iterator<Item = Letter> {
        self.letters().filter(|&letter| self.row(letter).owner == Owner::Zero)
    }
}

impl Member {
    /// The member with n layers, unless that is no binary game with an ordering of its edges.
    pub fn new(family: Arc<Family>, n: usize) -> Result<Self> {
        let letters = family.letters().sorted_by_key(|&it| family.row(it).owner != Owner::Zero);
        let nodes = letters.flat_map(|letter| family.sites(letter, n)).collect_vec();
        let mut offsets = vec![0; family.rows.len()];
        for (id, node) in nodes.iter().enumerate() {
            offsets[node.letter.0] = id.cast_signed() - node.layer.cast_signed();
        }
        let owned = nodes.partition_point(|&node| family.is_owned(node));
        let first = |(id, &node)| 2 * id + usize::from(takes_edge_1(&family.start, node, n));
        let start = nodes[..owned].iter().enumerate().map(first).collect();
        let (successors, priorities, order, edge_names) = Default::default();
        let mut member = Self {
            family,
            n,
            nodes,
            owned,
            successors,
            priorities,
            order,
            start,
            offsets,
            edge_names,
        };
        member.successors = member.nodes.iter().map(|&node| member.edges_of(node)).try_collect()?;
        member.priorities = member.nodes.iter().map(|&it| member.priority_of(it)).try_collect()?;
        member.order = member.ordering()?;
        Ok(member)
    }

    fn fault(&self, node: Site, cause: impl std::fmt::Display) -> Error {
        let (family, n) = (&self.family, self.n);
        invalid!("in the family {} for n = {n}, {} {cause}", family.name, family.name_of(node))
    }

    fn edges_of(&self, node: Site) -> Result<Vec<usize>> {
        let (family, listed) = (&self.family, &self.family.row(node.letter).successors);
        let targets = family.targets(node, self.n).collect_vec();
        let is_lost = |place: &usize| targets[*place].is_none() && !listed[*place].is_optional;
        if let Some(place) = (0..listed.len()).find(is_lost) {
            return Err(self.fault(node, format_args!("has an edge {place} that leads to no node")));
        }
        let edges = targets.into_iter().flatten().map(|to| self.id(to)).collect_vec();
        if edges.is_empty() || family.is_owned(node) && (edges.len(), listed.len()) != (2, 2) {
            return Err(self.fault(node, format_args!("has {} edges", edges.len())));
        }
        Ok(edges)
    }

    fn priority_of(&self, node: Site) -> Result<u64> {
        let priority = self.family.row(node.letter).priority.at(node.layer, self.n);
        priority.try_into().map_err(|_| self.fault(node, "has a negative priority"))
    }

    fn ordering(&self) -> Result<Vec<usize>> {
        let (mut order, mut times) = (Vec::new(), vec![0; 2 * self.owned]);
        for (node, label) in self.family.listed_edges(self.n) {
            let action = 2 * self.id(node) + usize::from(label);
            let not_hers = || self.fault(node, "is in the ordering, but is not player 0's");
            *times.get_mut(action).ok_or_else(not_hers)? += 1;
            order.push(action);
        }
        let Some((action, times)) = times.into_iter().find_position(|&it| it != 1) else {
            return Ok(order);
        };
        let cause = format!("has its edge {} in the ordering {times} times, not once", action % 2);
        Err(self.fault(self.nodes[action / 2], cause))
    }

    /// The number of a node that exists.
    #[inline]
    pub fn id(&self, node: Site) -> usize {
        node.layer.wrapping_add_signed(self.offsets[node.letter.0])
    }

    /// What it is called in this model, such as `G_3` for the paper's and `G_3 of four`.
    pub fn title(&self, model: Model) -> String {
        match self.family.is_papers() {
            true => model.title(self.n),
            false => format!("{} of {}", model.title(self.n), self.family.short_name()),
        }
    }

    /// The name of the node with this number, such as `e2`.
    pub fn node_name(&self, node: usize) -> String {
        self.family.name_of(self.nodes[node])
    }

    /// The name of each action, such as `e2^1`.
    pub fn edge_names(&self) -> &[String] {
        let name = |action: usize| format!("{}^{}", self.node_name(action / 2), action % 2);
        self.edge_names.get_or_init(|| (0..2 * self.owned).map(name).collect())
    }

    /// The name of one action.
    pub fn edge_name(&self, action: usize) -> String {
        self.edge_names()[action].clone()
    }

    /// The names of these actions.
    pub fn names_of(&self, actions: &[usize]) -> Vec<&str> {
        actions.iter().map(|&action| &*self.edge_names()[action]).collect()
    }

    /// The power of −N that the node with this number earns in the MDP, if it earns anything.
    pub fn reward_exponent(&self, node: usize) -> Option<u64> {
        self.family.reward_exponent(self.priorities[node])
    }

    /// The parity game.
    pub fn game(&self) -> Game {
        let node = |v: usize| GameNode {
            owner: if v < self.owned { Player::Even } else { Player::Odd },
            priority: self.priorities[v],
            successors: self.successors[v].clone(),
        };
        Game { nodes: (0..self.nodes.len()).map(node).collect() }
    }

    /// The relaxed MDP, in which chance takes the place of player 1.
    pub fn mdp(&self, parameters: &Parameters) -> Mdp {
        let node = |(v, targets): (usize, &Vec<usize>)| {
            let reward = parameters.reward(self.reward_exponent(v));
            let steps = targets.iter().map(|&to| Transition { to, reward: reward.clone() });
            let chance = |place| probability(place, targets.len()).at(&parameters.epsilon);
            if v < self.owned {
                MdpNode::Choice(steps.collect())
            } else if targets[..] == [v] && self.reward_exponent(v).is_none() {
                MdpNode::Sink
            } else {
                MdpNode::Chance((0..).map(chance).zip(steps).collect())
            }
        };
        Mdp { nodes: self.successors.iter().enumerate().map(node).collect() }
    }
}
