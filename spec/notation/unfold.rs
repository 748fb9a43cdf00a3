//! What a family's table says for one n: its nodes, edges, ordering, start and chances.

use super::family::{Choice, Direction, Family, Letter, Owner};
use super::level::Name;
use super::weight::{Weight, epsilon, one};

/// A letter in a layer, where a family may have a node. A single node is in layer 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub letter: Letter,
    pub layer: usize,
}

impl Name<Letter> {
    /// The site that is meant from layer i, unless its layer is negative.
    pub fn site(self, i: usize, n: usize) -> Option<Site> {
        Some(Site { letter: self.letter, layer: self.level.value(i, n).try_into().ok()? })
    }
}

impl Choice {
    /// Whether it speaks of the node at `site`.
    pub fn covers(self, site: Site, n: usize) -> bool {
        let is_meant = |level: super::level::Level| level.value(0, n) == site.layer.cast_signed();
        self.letter == site.letter && self.layer.is_none_or(is_meant)
    }
}

/// Whether the strategy `choices` takes edge 1 at `site`. A later choice wins.
pub fn takes_edge_1(choices: &[Choice], site: Site, n: usize) -> bool {
    choices.iter().rfind(|choice| choice.covers(site, n)).is_some_and(|choice| choice.label)
}

/// The probability of the edge with this place, among the `degree` edges of a chance node.
pub fn probability(place: usize, degree: usize) -> Weight {
    match (place, degree) {
        (_, ..=1) => one(),
        (0, _) => epsilon(),
        _ => (one() - epsilon()) / (degree - 1),
    }
}

impl Family {
    /// The nodes of one letter, by layer.
    pub fn sites(&self, letter: Letter, n: usize) -> impl Iterator<Item = Site> + use<> {
        self.row(letter).span().range(0, n).map(move |layer| Site { letter, layer })
    }

    /// Whether there is a node at `site`.
    pub fn has(&self, site: Site, n: usize) -> bool {
        self.row(site.letter).span().range(0, n).contains(&site.layer)
    }

    /// The node that `site` stands for: itself, or that of its alias.
    pub fn resolve(&self, site: Site, n: usize) -> Option<Site> {
        let aliases = self.aliases.iter().filter(|alias| alias.name.site(0, n) == Some(site));
        let others = aliases.filter_map(|alias| alias.node.site(0, n));
        [site].into_iter().chain(others).find(|&node| self.has(node, n))
    }

    /// For each successor in the row of `node`, the node that it stands for, if any.
    pub fn targets(&self, node: Site, n: usize) -> impl Iterator<Item = Option<Site>> {
        let successors = self.row(node.letter).successors.iter();
        successors.map(move |successor| self.resolve(successor.name.site(node.layer, n)?, n))
    }

    /// The edges that the ordering lists, least first: each a node and whether it is edge 1.
    pub fn listed_edges(&self, n: usize) -> Vec<(Site, bool)> {
        // An edge that is named with its layer stands there alone. So a file can move one edge
        // without having to split the sweep of its letter round it.
        let choices = self.order.iter().flat_map(|sweep| &sweep.edges);
        let indexed: Vec<&Choice> = choices.filter(|it| it.layer.is_some()).collect();
        let lists = |choice: &Choice, site: Site| {
            let is_moved = |other: &&Choice| other.label == choice.label && other.covers(site, n);
            choice.covers(site, n) && (choice.layer.is_some() || !indexed.iter().any(is_moved))
        };
        let mut edges = Vec::new();
        for sweep in &self.order {
            let of_layer = |layer: usize| {
                let sites =
                    sweep.edges.iter().map(move |it| (it, Site { letter: it.letter, layer }));
                sites.filter(|(it, site)| lists(it, *site)).map(|(it, site)| (site, it.label))
            };
            match sweep.direction {
                Some(Direction::Up) => edges.extend((1..=n).flat_map(of_layer)),
                Some(Direction::Down) => edges.extend((1..=n).rev().flat_map(of_layer)),
                None => edges.extend(sweep.edges.iter().filter_map(|it| {
                    let level = it.layer.unwrap_or(super::level::layer(0));
                    Some((Name { letter: it.letter, level }.site(0, n)?, it.label))
                })),
            }
        }
        // A sweep goes through all layers, also those in which a letter has no node.
        edges.retain(|&(site, _)| self.has(site, n));
        edges
    }

    /// Whether `node` is player 0's.
    pub fn is_owned(&self, node: Site) -> bool {
        self.row(node.letter).owner == Owner::Zero
    }

    /// The power of −N that a node of this priority earns in the MDP, if it earns anything.
    pub fn reward_exponent(&self, priority: u64) -> Option<u64> {
        priority.checked_sub(self.rewards_from?.into())
    }

    /// The name of `site`, such as `e2` or `s`.
    pub fn name_of(&self, site: Site) -> String {
        match self.row(site.letter) {
            row if row.layers.is_none() && site.layer == 0 => row.name.clone(),
            row => format!("{}{}", row.name, site.layer),
        }
    }
}
