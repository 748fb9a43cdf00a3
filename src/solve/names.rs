//! The names `NODE^K` of the edges of a game or an MDP, and lists of them.

use std::collections::HashMap;

use itertools::Itertools;

use super::unknown;
use crate::engine::Actions;
use crate::error::{Result, invalid};
use crate::file::at_line;
use crate::file::drn::{INITIAL, label_for};
use crate::file::list::{Items, List, each_once, spellings};

/// What a list may call a node.
pub struct NamedNode<'a> {
    pub id: u64,
    pub names: Vec<&'a str>,
    /// The number of its edges. A list may name them even if nothing is chosen there.
    pub edges: usize,
    /// The places of the edges that the engine has as actions, ascending, if those are not all.
    pub offered: Option<Box<[usize]>>,
}

pub struct EdgeNames<'a> {
    /// By ascending id.
    nodes: Vec<NamedNode<'a>>,
    /// `None` for a name that several nodes have.
    by_name: HashMap<&'a str, Option<usize>>,
    actions: Actions,
}

impl<'a> EdgeNames<'a> {
    pub fn new(nodes: Vec<NamedNode<'a>>) -> Result<Self> {
        let mut by_name = HashMap::new();
        for (v, node) in nodes.iter().enumerate() {
            for &name in &node.names {
                by_name
                    .entry(name)
                    .and_modify(|it: &mut Option<usize>| *it = it.filter(|&it| it == v))
                    .or_insert(Some(v));
            }
        }
        let degrees =
            || nodes.iter().map(|node| node.offered.as_ref().map_or(node.edges, |it| it.len()));
        let actions = Actions::new(degrees(), &Actions::first_of(degrees()))?;
        Ok(Self { nodes, by_name, actions })
    }

    /// The node's own name, if it has one that cannot be misread, or else its id.
    pub fn node(&self, v: usize) -> String {
        let is_plain = |name: &str| {
            name != INITIAL
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || "_-.()".contains(c))
        };
        let own = self.nodes[v]
            .names
            .iter()
            .find(|name| is_plain(name) && self.by_name[**name].is_some());
        own.map_or_else(|| self.nodes[v].id.to_string(), ToString::to_string)
    }

    pub fn name(&self, action: usize) -> String {
        let (v, place) = self.locate(action);
        format!("{}^{place}", self.node(v))
    }

    /// The node of `action`, and its place there.
    pub fn locate(&self, action: usize) -> (usize, usize) {
        let (v, index) = self.actions.locate(action);
        (v, self.nodes[v].offered.as_ref().map_or(index, |places| places[index]))
    }

    /// The action for an edge, if the engine has it.
    pub fn action(&self, v: usize, place: usize) -> Option<usize> {
        let offered = self.nodes[v].offered.as_ref();
        self.actions.of(v).nth(offered.map_or(Some(place), |it| it.binary_search(&place).ok())?)
    }

    fn find(&self, name: &str) -> Result<(usize, usize)> {
        // An id comes before a name, so that every node can be told from every other.
        let lookup = |(node, place): (&str, usize)| {
            let by_id = node
                .parse()
                .ok()
                .and_then(|id: u64| self.nodes.binary_search_by_key(&id, |it| it.id).ok());
            // Our own exports give this label to a node whose name is a label with a meaning.
            let escaped = || self.by_name.get(&*label_for(node));
            let by_name = || escaped().or(self.by_name.get(node)).copied();
            Some((by_id.map(Some).or_else(by_name)?, place))
        };
        let exact = name
            .rsplit_once(['^', '@'])
            .and_then(|(node, place)| Some((node, place.parse().ok()?)));
        let found = exact
            .and_then(lookup)
            .or_else(|| spellings(name).find_map(|(node, k)| lookup((&node, k))));
        match found {
            None => Err(unknown(
                name,
                "an edge: write NODE^K for the K-th edge, from 0, of the node with that name or id",
            )),
            Some((None, _)) => {
                Err(invalid!("several nodes have the name in {name}; write an id in its place"))
            }
            Some((Some(v), place)) => match self.nodes[v].edges {
                0 => Err(invalid!(
                    "{name} leaves a node of player 1, and the rule chooses for player 0"
                )),
                edges if place >= edges => Err(invalid!(
                    "there is no edge {name}: those of its node are 0 to {}",
                    edges - 1
                )),
                _ => Ok((v, place)),
            },
        }
    }

    /// Those of `edges` that the engine has as actions.
    fn actions_among(&self, edges: Items<(usize, usize)>) -> Items<usize> {
        let action = |((v, place), line)| Some((self.action(v, place)?, line));
        edges.into_iter().filter_map(action).collect()
    }

    /// The nodes at which there is a choice to make.
    fn forks(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&v| self.actions.of(v).len() > 1)
    }

    /// The actions in the order of `list`, or else by node and as listed.
    pub fn ordering(&self, list: Option<&List>) -> Result<Vec<usize>> {
        let Some(list) = list else { return Ok((0..self.actions.chosen().len()).collect()) };
        let (items, needed) = (
            self.actions_among(list.items(&|name| self.find(name))?),
            self.forks().flat_map(|v| self.actions.of(v)),
        );
        let rule = "an ordering lists each edge once";
        each_once(&list.name, items.iter().copied(), needed, |action| self.name(action), rule)?;
        Ok(items.into_iter().map(|item| item.0).collect())
    }

    /// The actions that `list` chooses, or else the first of each node.
    pub fn strategy(&self, list: Option<&List>) -> Result<Vec<usize>> {
        let mut actions = self.actions.clone();
        if let Some(list) = list {
            let edges = list.items(&|name| self.find(name))?;
            let is_withheld = |&&((v, place), _): &&((usize, usize), u32)| {
                !self.actions.of(v).is_empty() && self.action(v, place).is_none()
            };
            if let Some(&((v, place), line)) = edges.iter().find(is_withheld) {
                let cause = invalid!(
                    "{}^{place} is never taken: it can miss the target, or loses an infinite reward",
                    self.node(v)
                );
                return Err(at_line(cause, &list.name, line));
            }
            let items = self.actions_among(edges);
            let nodes = items.iter().map(|&(action, line)| (self.locate(action).0, line));
            let rule = "a start has one edge for each node with a choice";
            each_once(&list.name, nodes, self.forks(), |v| format!("node {}", self.node(v)), rule)?;
            items.iter().map(|item| actions.choose(item.0).map(drop)).try_collect::<_, (), _>()?;
        }
        Ok(actions.chosen().ones().collect())
    }
}
