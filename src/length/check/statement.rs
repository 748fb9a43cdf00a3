//! What a subject says for one n. This is the twin of `Family.v`, `Priorities.v`, `PriorityMDP.v`
//! and `StatedMDP.v` in `spec/coq/`, of which the theorems speak.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::range;
use crate::length::data::{
    Choice, Entry, Level, Name, Numbers, Owner, Slot, Span, Subject, Table, Term, Weights,
};
use crate::spec::notation::family::Direction;

impl Table {
    /// Where there is no such row, as in Coq, it is that of a sink.
    pub fn row_owner(&self, letter: usize) -> Owner {
        self.rows.get(letter).map_or(Owner::Sink, |row| row.owner)
    }

    pub fn is_single(&self, letter: usize) -> bool {
        self.rows.get(letter).is_none_or(|row| row.span == Span::Single)
    }

    pub fn entry_of(&self, slot: Slot) -> Option<Entry> {
        self.rows.get(slot.letter)?.entries.get(slot.label).copied()
    }

    /// `labels`: the slots of a letter.
    pub fn slots(&self, letter: usize) -> impl Iterator<Item = Slot> + Clone + use<> {
        let entries = self.rows.get(letter).map_or(0, |row| row.entries.len());
        (0..entries).map(move |label| Slot { letter, label })
    }

    /// Whether this is the fan of a single node, whose edges stand in the layers of their targets.
    pub fn is_spread(&self, slot: Slot) -> bool {
        matches!(self.entry_of(slot), Some(Entry::Fan(_))) && self.is_single(slot.letter)
    }

    /// The choices of all sweeps.
    pub(super) fn ordered_choices(&self) -> impl Iterator<Item = &Choice> {
        self.sweeps.iter().flat_map(|sweep| &sweep.choices)
    }
}

impl Choice {
    pub(super) fn slot(&self) -> Slot {
        Slot { letter: self.letter, label: self.label }
    }

    /// In the ordering, a whole letter's choice passes over an edge that is named with its layer.
    pub(super) fn overrides(&self, other: &Self) -> bool {
        self.layer.is_none() && other.layer.is_some() && self.label == other.label
    }
}

/// `node`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatedNode {
    pub letter: usize,
    pub layer: i64,
}

/// `edge`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StatedEdge {
    pub source: StatedNode,
    pub label: usize,
    pub target: StatedNode,
}

/// A subject's member with n layers.
#[derive(Clone, Copy)]
pub struct StatedMember<'a> {
    table: &'a Table,
    weights: &'a Weights,
    n: i64,
}

fn along(way: Direction, first: i64, last: i64) -> Vec<i64> {
    match way {
        Direction::Up => (first..=last).collect(),
        Direction::Down => (first..=last).rev().collect(),
    }
}

/// The graph.
impl<'a> StatedMember<'a> {
    /// There is none if the numbers of `subject` are too large for the checker.
    pub fn new(subject: &'a Subject, n: u16) -> Option<Self> {
        range::subject_fits(subject).ok()?;
        Some(Self { table: &subject.table, weights: &subject.weights, n: n.into() })
    }

    fn named(self, i: i64, name: Name) -> StatedNode {
        StatedNode { letter: name.letter, layer: name.layer.at(i, self.n) }
    }

    fn is_node(self, node: StatedNode) -> bool {
        self.table.rows.get(node.letter).is_some_and(|row| match row.span {
            Span::Single => node.layer == 0,
            Span::Layers { first, gap } => {
                (first.into()..=self.n - i64::from(gap)).contains(&node.layer)
            }
        })
    }

    pub fn nodes(self) -> Vec<StatedNode> {
        let all = (0..self.table.rows.len()).cartesian_product(0..=self.n);
        all.map(|(letter, layer)| StatedNode { letter, layer })
            .filter(|&node| self.is_node(node))
            .collect()
    }

    pub fn owner(self, node: StatedNode) -> Owner {
        if self.is_node(node) { self.table.row_owner(node.letter) } else { Owner::Sink }
    }

    fn resolve(self, i: i64, name: Name) -> StatedNode {
        let mut aliases = self.table.aliases.iter();
        let alias = aliases.find(|alias| self.named(i, alias.name) == self.named(i, name));
        self.named(i, alias.map_or(name, |alias| alias.node))
    }

    fn targets(self, i: i64, entry: Entry) -> Vec<StatedNode> {
        let mut named = match entry {
            Entry::To(name) => vec![self.resolve(i, name)],
            Entry::Fan(fan) => {
                // No node lies outside the layers 0 to n.
                let lowest = fan.lowest.at(i, self.n).max(0);
                let highest = fan.highest.at(i, self.n).min(self.n);
                let layers = along(fan.way, lowest, highest).into_iter();
                layers.map(|layer| StatedNode { letter: fan.letter, layer }).collect()
            }
        };
        named.retain(|&node| self.is_node(node));
        named
    }

    fn labelled(self, source: StatedNode, label: usize) -> Vec<StatedEdge> {
        match (self.owner(source), self.table.entry_of(Slot { letter: source.letter, label })) {
            (Owner::Sink, _) | (_, None) => Vec::new(),
            (_, Some(entry)) => {
                let targets = self.targets(source.layer, entry).into_iter();
                targets.map(|target| StatedEdge { source, label, target }).collect()
            }
        }
    }

    pub fn edges(self, node: StatedNode) -> Vec<StatedEdge> {
        self.table.slots(node.letter).flat_map(|slot| self.labelled(node, slot.label)).collect()
    }

    fn home(self, edge: StatedEdge) -> i64 {
        let slot = Slot { letter: edge.source.letter, label: edge.label };
        if self.table.is_spread(slot) { edge.target.layer } else { edge.source.layer }
    }

    fn speaks_of(self, choice: &Choice, node: StatedNode) -> bool {
        let is_meant = |layer: Level| node.layer == layer.at(node.layer, self.n);
        choice.letter == node.letter && choice.layer.is_none_or(is_meant)
    }

    fn lists(self, choice: &Choice, node: StatedNode) -> bool {
        let mut others = self.table.ordered_choices().filter(|other| choice.overrides(other));
        self.speaks_of(choice, node) && !others.any(|other| self.speaks_of(other, node))
    }

    fn listed(self, i: i64, choice: &Choice) -> Vec<StatedEdge> {
        let layer = if self.table.is_spread(choice.slot()) { 0 } else { i };
        let node = StatedNode { letter: choice.letter, layer };
        let mut edges = self.labelled(node, choice.label);
        edges.retain(|&edge| self.home(edge) == i && self.lists(choice, node));
        edges
    }

    pub fn ordering(self) -> Vec<StatedEdge> {
        let mut edges = Vec::new();
        for sweep in &self.table.sweeps {
            for i in along(sweep.direction, 0, self.n) {
                edges.extend(sweep.choices.iter().flat_map(|choice| self.listed(i, choice)));
            }
        }
        edges
    }

    /// The edge that `node` takes at the start, if it has any.
    pub fn start(self, node: StatedNode) -> Option<StatedEdge> {
        let starts = self.table.starts.iter().rev().filter(|choice| self.speaks_of(choice, node));
        starts.flat_map(|choice| self.labelled(node, choice.label)).chain(self.edges(node)).next()
    }
}

/// The numbers. Only an MDP from priorities uses N, which is called `base`, and ε.
impl<'a> StatedMember<'a> {
    /// It is 0 where the numbers are stated.
    pub fn priority(self, node: StatedNode) -> i64 {
        match self.weights {
            Weights::Game { priorities, .. } | Weights::PriorityMdp { priorities, .. } => {
                priorities[node.letter].at(node.layer, self.n)
            }
            Weights::StatedMdp(_) => 0,
        }
    }

    fn numbers(self, node: StatedNode) -> Option<&'a Numbers> {
        match self.weights {
            Weights::StatedMdp(numbers) => numbers.get(node.letter),
            Weights::Game { .. } | Weights::PriorityMdp { .. } => None,
        }
    }

    fn term_at(self, i: i64, term: &Term) -> RBig {
        let of_i = power(&term.bases.of_i.value(), i);
        &term.factor * of_i * power(&term.bases.of_n.value(), self.n)
    }

    /// The power of −N that `node` earns in an MDP from priorities, if it earns anything.
    pub fn reward_exponent(self, node: StatedNode) -> Option<i64> {
        let Weights::PriorityMdp { rewards_from, .. } = *self.weights else { return None };
        Some(self.priority(node) - rewards_from).filter(|&exponent| 0 <= exponent)
    }

    pub fn reward(self, edge: StatedEdge, base: &RBig) -> RBig {
        if let Some(exponent) = self.reward_exponent(edge.source) {
            return power(&-base, exponent);
        }
        let terms = self.numbers(edge.source).and_then(|own| own.rewards.get(edge.label));
        let values = terms.into_iter().flatten().map(|term| self.term_at(self.home(edge), term));
        values.fold(RBig::ZERO, |total, value| total + value)
    }

    /// The probability of an edge of chance.
    pub fn chance(self, edge: StatedEdge, epsilon: &RBig) -> RBig {
        let own = self.edges(edge.source);
        let share = |whole: RBig, among: usize| whole / RBig::from(among.max(1));
        match self.numbers(edge.source) {
            None if own.len() <= 1 => RBig::ONE,
            None if own[0] == edge => epsilon.clone(),
            None => share(RBig::ONE - epsilon, own.len() - 1),
            Some(numbers) if numbers.chances.is_empty() => share(RBig::ONE, own.len()),
            Some(numbers) => {
                let of_entry = numbers.chances.get(edge.label).cloned().unwrap_or_default();
                share(of_entry, self.labelled(edge.source, edge.label).len())
            }
        }
    }

    pub fn rate(self, node: StatedNode) -> RBig {
        self.numbers(node).map_or(RBig::ONE, |own| self.term_at(node.layer, &own.rate))
    }
}

/// `base` to an exponent that is not negative.
pub(super) fn power(base: &RBig, exponent: impl Into<i64>) -> RBig {
    base.pow(exponent.into().try_into().unwrap_or(0))
}
