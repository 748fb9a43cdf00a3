//! The edges that a user names: one at a time, as an ordering, or as a first strategy.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;

use super::member::Member;
use crate::error::{Result, invalid};
use crate::file::list::{List, counts_places, each_once, edge_spelling};
use crate::file::quoted;

impl Member {
    /// A function from the name of an edge of player 0, in any spelling, to its action.
    pub fn edge_finder(&self) -> impl Fn(&str) -> Result<usize> {
        let names = self.edge_names();
        let exact: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let nodes = (0..self.owned).map(|node| (self.node_name(node), node)).collect();
        move |name| {
            exact.get(name).copied().or_else(|| self.respelt(name, &nodes)).ok_or_else(|| {
                let example = names.last().map(|it| format!("; one that it has is {it}"));
                let (name, n) = (quoted(name), self.n);
                invalid!("{name} is no edge of player 0 for n = {n}{}", example.unwrap_or_default())
            })
        }
    }

    /// The action that `name` means in another spelling than our own.
    fn respelt(&self, name: &str, nodes: &BTreeMap<String, usize>) -> Option<usize> {
        let (node, number) = edge_spelling(name)?;
        // Two letters may differ in case alone, and then the case must be right.
        let alike =
            || nodes.iter().filter(|it| it.0.eq_ignore_ascii_case(&node)).exactly_one().ok();
        let node = *nodes.get(&node).or_else(|| Some(alike()?.1))?;
        if counts_places(name) {
            return self.actions(node).nth(number);
        }
        let is_meant =
            |&action: &usize| self.edge_label(node, self.locate(action).1) == number.to_string();
        self.actions(node).find(is_meant)
    }

    /// The name of an action that `solve` reads too. It knows no entries and counts a node's edges,
    /// so where that gives another number, the name is by place, as in `f1@0`.
    pub fn portable_name(&self, action: usize) -> String {
        let (node, place) = self.locate(action);
        match self.edge_label(node, place) == place.to_string() {
            true => self.edge_name(action),
            false => format!("{}@{place}", self.node_name(node)),
        }
    }

    /// `list` as an ordering of all actions.
    pub fn ordering_from(&self, list: &List) -> Result<Vec<usize>> {
        let (items, all) = (list.items(&self.edge_finder())?, 0..self.edge_names().len());
        let rule = format!("an ordering lists each edge for n = {} once", self.n);
        each_once(&list.name, items.iter().copied(), all, |it| self.edge_name(it), &rule)?;
        Ok(items.into_iter().map(|(action, _)| action).collect())
    }

    /// `list` as the action of each node of player 0.
    pub fn strategy_from(&self, list: &List) -> Result<Vec<usize>> {
        let items = list.items(&self.edge_finder())?;
        let nodes = items.iter().map(|&(action, line)| (self.locate(action).0, line));
        let rule = format!("a strategy has one edge for each node of player 0 for n = {}", self.n);
        each_once(&list.name, nodes, 0..self.owned, |node| self.node_name(node), &rule)?;
        Ok(items.into_iter().map(|(action, _)| action).sorted().collect())
    }
}
