//! A family for one n, checked, and numbered as the engines get it.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::model::Model;
use crate::engine::game::{Game, GameNode, Player};
use crate::error::{Error, Result, invalid};
use crate::number::grouped;
use crate::spec::notation::family::{Family, Letter, Owner, Successor};
use crate::spec::notation::unfold::{Listed, Site, chosen_labels};

/// The most edges of a member. Fans make quadratically many.
pub const MAX_EDGES: usize = 1_000_000;

/// Player 0's nodes come first, then by letter, then by layer. Her edges are the *actions*, which
/// are numbered by node and then by their *place* among the node's edges.
#[derive(Debug, Clone)]
pub struct Member {
    pub family: Arc<Family>,
    /// The number of layers.
    pub n: usize,
    /// Every node, by number.
    pub nodes: Vec<Site>,
    /// How many of them are player 0's.
    pub owned: usize,
    /// For each node and place, where the edge leads.
    pub successors: Vec<Vec<usize>>,
    /// For each node and place, the number of the entry that gives the edge.
    pub labels: Vec<Vec<u8>>,
    pub priorities: Vec<u64>,
    /// Every action, least first.
    pub order: Vec<usize>,
    /// For each node of player 0, her first action.
    pub start: Vec<usize>,
    /// For each letter, the number of its first node less that node's layer.
    offsets: Vec<isize>,
    /// For each node of player 0 its first action, and then the number of actions.
    first_actions: Vec<usize>,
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
    /// The member with n layers, unless that is no graph with an ordering of player 0's edges.
    pub fn new(family: Arc<Family>, n: usize) -> Result<Self> {
        let letters = family.letters().sorted_by_key(|&it| family.row(it).owner != Owner::Zero);
        let nodes = letters.flat_map(|letter| family.sites(letter, n)).collect_vec();
        let mut offsets = vec![0; family.rows.len()];
        for (id, node) in nodes.iter().enumerate() {
            offsets[node.letter.0] = id.cast_signed() - node.layer.cast_signed();
        }
        let mut member = Self {
            owned: nodes.partition_point(|&node| family.is_owned(node)),
            family,
            n,
            nodes,
            offsets,
            successors: Vec::new(),
            labels: Vec::new(),
            priorities: Vec::new(),
            order: Vec::new(),
            start: Vec::new(),
            first_actions: vec![0],
            edge_names: OnceLock::new(),
        };
        member.add_edges()?;
        member.priorities = member.nodes.iter().map(|&it| member.priority_of(it)).try_collect()?;
        member.order = member.ordering_of(&member.family)?;
        member.start = member.start_of(&member.family);
        Ok(member)
    }

    /// The error for what is wrong with `node`.
    pub(super) fn fault(&self, node: Site, cause: impl std::fmt::Display) -> Error {
        let (family, n) = (&self.family, self.n);
        invalid!("in the family {} for n = {n}, {} {cause}", family.name, family.name_of(node))
    }

    fn add_edges(&mut self) -> Result<()> {
        let (family, mut total) = (&self.family, 0);
        for &node in &self.nodes {
            let links = family.links(node, self.n);
            let is_lost = |&(label, entry): &(u8, &Successor)| {
                *entry == Successor::to(entry.name) && links.iter().all(|it| it.label != label)
            };
            if let Some((label, _)) = (0..).zip(&family.row(node.letter).successors).find(is_lost) {
                return Err(
                    self.fault(node, format_args!("has an edge {label} that leads to no node"))
                );
            } else if links.is_empty() {
                return Err(self.fault(node, "has 0 edges"));
            }
            total += links.len();
            if total > MAX_EDGES {
                let (name, n, limit) = (&family.name, self.n, grouped(MAX_EDGES));
                return Err(invalid!(
                    "for n = {n} the family {name} has more edges than the limit of {limit}; \
                     choose a smaller n"
                ));
            }
            // Her nodes come first, so all edges so far are actions.
            self.first_actions.extend(family.is_owned(node).then_some(total));
            let targets = links.iter().map(|link| self.id(link.to)).collect();
            self.successors.push(targets);
            self.labels.push(links.iter().map(|link| link.label).collect());
        }
        Ok(())
    }

    fn priority_of(&self, node: Site) -> Result<u64> {
        let priority = self.family.row(node.letter).priority.at(node.layer, self.n);
        priority.try_into().map_err(|_| self.fault(node, "has a negative priority"))
    }

    /// The actions in the ordering of `family`, which must have this member's graph.
    pub fn ordering_of(&self, family: &Family) -> Result<Vec<usize>> {
        if family.order.is_empty() {
            return Ok((0..self.action_count()).collect());
        }
        let (mut order, mut times) = (Vec::new(), vec![0; self.action_count()]);
        for Listed { node, label, into } in family.listed_edges(self.n) {
            if !self.family.is_owned(node) {
                return Err(self.fault(node, "is in the ordering, but is not player 0's"));
            }
            let is_meant =
                |&it: &usize| into.is_none_or(|i| self.nodes[self.target(it)].layer == i);
            for action in self.actions_of_entry(self.id(node), label).filter(is_meant) {
                times[action] += 1;
                order.push(action);
            }
        }
        let Some((action, times)) = times.into_iter().find_position(|&it| it != 1) else {
            return Ok(order);
        };
        let (node, place) = self.locate(action);
        let edge = self.edge_label(node, place);
        let cause = format!("has its edge {edge} in the ordering {times} times, not once");
        Err(self.fault(self.nodes[node], cause))
    }

    /// The same for its start, which passes over an entry that gives a node no edge.
    pub fn start_of(&self, family: &Family) -> Vec<usize> {
        let first_choice = |node: usize| {
            let mut named = chosen_labels(&family.start, self.nodes[node], self.n);
            let chosen = named.find_map(|label| self.actions_of_entry(node, label).next());
            chosen.unwrap_or(self.action(node, 0))
        };
        (0..self.owned).map(first_choice).collect()
    }

    /// The number of a node that exists.
    #[inline]
    pub fn id(&self, node: Site) -> usize {
        node.layer.wrapping_add_signed(self.offsets[node.letter.0])
    }

    /// The number of player 0's edges.
    pub fn action_count(&self) -> usize {
        self.first_actions[self.owned]
    }

    /// The number of all edges.
    pub fn edge_count(&self) -> usize {
        self.successors.iter().map(Vec::len).sum()
    }

    /// The edge at this place of a node of player 0.
    #[inline]
    pub fn action(&self, node: usize, place: usize) -> usize {
        self.first_actions[node] + place
    }

    /// The edges of a node of player 0.
    pub fn actions(&self, node: usize) -> Range<usize> {
        self.first_actions[node]..self.first_actions[node + 1]
    }

    /// The places of the edges that one entry gives a node.
    pub fn places_of_entry(&self, node: usize, label: u8) -> Range<usize> {
        let labels = &self.labels[node];
        labels.partition_point(|&it| it < label)..labels.partition_point(|&it| it <= label)
    }

    fn actions_of_entry(&self, node: usize, label: u8) -> Range<usize> {
        let places = self.places_of_entry(node, label);
        self.action(node, places.start)..self.action(node, places.end)
    }

    /// The node of `action`, and its place there.
    pub fn locate(&self, action: usize) -> (usize, usize) {
        let node = self.first_actions.partition_point(|&first| first <= action) - 1;
        (node, action - self.first_actions[node])
    }

    /// The node that `action` leads to.
    pub fn target(&self, action: usize) -> usize {
        let (node, place) = self.locate(action);
        self.successors[node][place]
    }

    /// The entry of its node's row that gives an edge.
    pub fn entry(&self, node: usize, place: usize) -> Successor {
        self.family.row(self.nodes[node].letter).successors[usize::from(self.labels[node][place])]
    }

    /// Refuses a member whose strategies are not the corners of a cube.
    pub fn allow_cube(&self) -> Result<()> {
        let Some(node) = (0..self.owned).find(|&node| self.actions(node).len() != 2) else {
            return Ok(());
        };
        let cause = format!("has {} edges, and a cube needs 2", self.actions(node).len());
        Err(self.fault(self.nodes[node], cause))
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

    /// The superscript of an edge: the number of its entry, and in a fan its target's layer too, as
    /// in `1[3]`.
    pub fn edge_label(&self, node: usize, place: usize) -> String {
        let label = self.labels[node][place];
        match self.entry(node, place).fan_end {
            Some(_) => format!("{label}[{}]", self.nodes[self.successors[node][place]].layer),
            None => label.to_string(),
        }
    }

    /// The name of each action, such as `e2^1`.
    pub fn edge_names(&self) -> &[String] {
        let of_node = |node: usize| {
            let (name, places) = (self.node_name(node), 0..self.successors[node].len());
            places.map(move |place| format!("{name}^{}", self.edge_label(node, place)))
        };
        self.edge_names.get_or_init(|| (0..self.owned).flat_map(of_node).collect())
    }

    /// The name of one action.
    pub fn edge_name(&self, action: usize) -> String {
        self.edge_names()[action].clone()
    }

    /// The names of these actions.
    pub fn names_of(&self, actions: &[usize]) -> Vec<&str> {
        actions.iter().map(|&action| &*self.edge_names()[action]).collect()
    }

    /// The parity game.
    pub fn game(&self) -> Game {
        let node = |v: usize| GameNode {
            owner: if v < self.owned { Player::Even } else { Player::Odd },
            priority: self.priorities[v],
            successors: self.successors[v].clone(),
        };
        Game::new((0..self.nodes.len()).map(node).collect())
    }
}
