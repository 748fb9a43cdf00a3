//! What a family's table says for one n: its nodes, edges, ordering, start and chances.

use super::family::{Choice, Direction, Family, Letter, Owner, Successor};
use super::level::{Anchor, Level, Name, layer};
use super::weight::{Weight, epsilon, one};

/// A letter in a layer, where a family may have a node. A single node is in layer 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub letter: Letter,
    pub layer: usize,
}

/// One edge of a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Link {
    /// The number of the entry that gives it.
    pub label: u8,
    pub to: Site,
}

/// What one item of the ordering stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Listed {
    pub node: Site,
    pub label: u8,
    /// Of a fan, only the edge into this layer is meant.
    pub into: Option<usize>,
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
        let is_meant = |level: Level| level.value(0, n) == site.layer.cast_signed();
        self.letter == site.letter && self.layer.is_none_or(is_meant)
    }
}

/// The entries that the strategy `choices` names at `site`. A later choice wins, so it comes first.
pub fn chosen_labels(choices: &[Choice], site: Site, n: usize) -> impl Iterator<Item = u8> {
    choices.iter().rev().filter(move |choice| choice.covers(site, n)).map(|choice| choice.label)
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

    /// The node that `name` stands for, as seen from layer i: itself, or that of its alias.
    pub fn resolve(&self, name: Name<Letter>, i: usize, n: usize) -> Option<Site> {
        let place = |name: Name<Letter>| (name.letter, name.level.value(i, n));
        let aliases = self.aliases.iter().filter(|alias| place(alias.name) == place(name));
        let names = [name].into_iter().chain(aliases.map(|alias| alias.node));
        names.filter_map(|name| name.site(i, n)).find(|&node| self.has(node, n))
    }

    /// The nodes that one entry leads to from layer i. A fan begins with its nearest node if it
    /// ends at i or near it, and else with its lowest.
    pub fn targets(&self, entry: Successor, i: usize, n: usize) -> Vec<Site> {
        let Some(fan) = entry.fan() else { return Vec::from_iter(self.resolve(entry.name, i, n)) };
        let layers = fan.range(i, n);
        let mut nodes: Vec<Site> =
            self.sites(entry.name.letter, n).filter(|node| layers.contains(&node.layer)).collect();
        if fan.last.anchor == Anchor::I && fan.first.anchor != Anchor::I {
            nodes.reverse();
        }
        nodes
    }

    /// The edges of `node`, in order.
    pub fn links(&self, node: Site, n: usize) -> Vec<Link> {
        let entries = (0..).zip(&self.row(node.letter).successors);
        let links = entries.flat_map(|(label, &entry)| {
            self.targets(entry, node.layer, n).into_iter().map(move |to| Link { label, to })
        });
        links.collect()
    }

    /// Whether `choice` is the fan of a single node, whose edges have a layer although it has none.
    pub fn is_spread(&self, choice: Choice) -> bool {
        let row = self.row(choice.letter);
        let entry = row.successors.get(usize::from(choice.label));
        row.layers.is_none() && entry.is_some_and(|entry| entry.fan_end.is_some())
    }

    /// The items of the ordering, least first. An entry that gives its node no edge is among them.
    pub fn listed_edges(&self, n: usize) -> Vec<Listed> {
        // An edge that is named with its layer stands there alone. So a file can move one edge
        // without having to split the sweep of its letter round it.
        let choices = self.order.iter().flat_map(|sweep| &sweep.edges);
        let indexed: Vec<&Choice> = choices.filter(|it| it.layer.is_some()).collect();
        let in_layer = |&choice: &Choice, i: usize| {
            let Choice { letter, label, .. } = choice;
            if self.is_spread(choice) {
                return Some(Listed { node: Site { letter, layer: 0 }, label, into: Some(i) });
            }
            let node = Site { letter, layer: i };
            let is_moved =
                indexed.iter().any(|other| other.label == label && other.covers(node, n));
            let is_here = choice.covers(node, n) && (choice.layer.is_some() || !is_moved);
            is_here.then_some(Listed { node, label, into: None })
        };
        let alone = |&Choice { letter, layer: level, label }: &Choice| {
            let node = Name { letter, level: level.unwrap_or(layer(0)) }.site(0, n)?;
            Some(Listed { node, label, into: None })
        };
        let (mut edges, layers) = (Vec::new(), self.first_layer()..=n);
        for sweep in &self.order {
            let of_layer = |i: usize| sweep.edges.iter().filter_map(move |it| in_layer(it, i));
            match sweep.direction {
                Some(Direction::Up) => edges.extend(layers.clone().flat_map(of_layer)),
                Some(Direction::Down) => edges.extend(layers.clone().rev().flat_map(of_layer)),
                None => edges.extend(sweep.edges.iter().filter_map(alone)),
            }
        }
        // A sweep goes through all layers, also those in which a letter has no node.
        edges.retain(|edge| self.has(edge.node, n));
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
