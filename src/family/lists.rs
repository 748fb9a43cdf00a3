//! The edges that a user names: one at a time, as an ordering, or as a first strategy.

use std::collections::HashMap;

use itertools::Itertools;

use super::member::Member;
use crate::error::{Result, invalid};
use crate::file::list::{List, each_once, loose_spelling};
use crate::file::quoted;

impl Member {
    /// A function from the name of an edge of player 0, in any spelling, to its action.
    pub fn edge_finder(&self) -> impl Fn(&str) -> Result<usize> {
        let names = self.edge_names();
        let exact: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let loose = names.iter().map(|edge| loose_spelling(edge)).zip(0..).into_group_map();
        move |name| {
            // Two letters may differ in case alone, which a loose spelling does not tell apart.
            let alike =
                || loose.get(&Some(loose_spelling(name)?)).filter(|it| it.len() == 1)?.first();
            exact.get(name).or_else(alike).copied().ok_or_else(|| {
                let example = names.last().map(|it| format!("; one that it has is {it}"));
                let (name, n) = (quoted(name), self.n);
                invalid!("{name} is no edge of player 0 for n = {n}{}", example.unwrap_or_default())
            })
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
        let nodes = items.iter().map(|&(action, line)| (action / 2, line));
        let rule = format!("a strategy has one edge for each node of player 0 for n = {}", self.n);
        each_once(&list.name, nodes, 0..self.owned, |node| self.node_name(node), &rule)?;
        Ok(items.into_iter().map(|(action, _)| action).sorted().collect())
    }
}
