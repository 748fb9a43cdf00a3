//! A family in the paper's letters. Figures 5 and 6 speak of a to t, so they need one with those.

use itertools::Itertools;

use super::family::{Choice, Family, FamilyRule, Letter, Owner};
use super::unfold::{Site, chosen_labels};
use super::{Edge, EdgeSet, Kind, Layers, MIN_N, Name, Node, Slot, Span, Strategy};

impl From<Kind> for Letter {
    fn from(kind: Kind) -> Self {
        Self(kind as usize)
    }
}

impl From<Name<Kind>> for Name<Letter> {
    fn from(name: Name<Kind>) -> Self {
        Self { letter: name.letter.into(), level: name.level }
    }
}

impl From<Node> for Site {
    fn from(node: Node) -> Self {
        Self { letter: node.kind.into(), layer: node.layer }
    }
}

impl Letter {
    /// The paper's letter with this place.
    pub fn kind(self) -> Option<Kind> {
        Kind::ALL.get(self.0).copied()
    }
}

impl Name<Letter> {
    fn in_paper(self) -> Option<Name<Kind>> {
        Some(self.letter.kind()?.of(self.level))
    }
}

impl Site {
    /// The paper's name for it.
    pub fn in_paper(self) -> Option<Node> {
        Some(self.letter.kind()?.at(self.layer))
    }
}

impl Kind {
    /// The edge with this superscript, at every node of the letter.
    pub(crate) fn takes(self, label: u8) -> Choice {
        Choice { letter: self.into(), layer: None, label }
    }
}

/// What [`Family::has_papers_letters`] asks.
pub const PAPERS_LETTERS: &str = "the letters are a to t, with the paper's owners, and only s and \
    t are single nodes; no edge is a fan; \
 the rule is Cunningham's, with a sweep for each of the five phases";

impl Family {
    /// Whether the other tables can speak of this family. The functions below assume it.
    pub fn has_papers_letters(&self) -> bool {
        let fits = |(row, kind): (&super::family::Row, Kind)| {
            row.name == kind.letter().to_string()
                && (row.owner == Owner::Zero) == kind.is_player_0()
                && row.layers.is_some() == kind.is_layered()
                && row.successors.iter().all(|to| to.fan_end.is_none())
        };
        let listed = || self.order.iter().flat_map(|sweep| &sweep.edges);
        self.has_priorities
            && listed().chain(&self.start).all(|edge| edge.label <= 1)
            && self.rows.len() == Kind::ALL.len()
            && self.rows.iter().zip(Kind::ALL).all(fits)
            && (self.rule, self.least_n, self.order.len()) == (FamilyRule::Cunningham, MIN_N, 5)
            && self.order.iter().all(|sweep| sweep.direction.is_some())
            && listed().all(|edge| edge.layer.is_none())
            && listed().chain(&self.start).all(|it| it.letter.kind().is_some_and(Kind::is_player_0))
    }

    /// The layers with a node of this letter, for every n.
    pub fn span(&self, kind: Kind) -> Span {
        self.row(kind).span()
    }

    /// The names that the edges of `kind` lead to, from edge 0.
    pub fn successors(&self, kind: Kind) -> Vec<Name<Kind>> {
        self.row(kind).successors.iter().filter_map(|to| to.name.in_paper()).collect()
    }

    /// Each name just past the end of a letter, and the node that it stands for.
    pub fn alias_names(&self) -> impl Iterator<Item = (Name<Kind>, Name<Kind>)> + Clone {
        self.aliases.iter().filter_map(|it| it.name.in_paper().zip(it.node.in_paper()))
    }

    /// The edges of one layer in each phase's sweep, with that phase, in order.
    pub fn phased_slots(&self) -> impl Iterator<Item = (u8, Slot)> + Clone {
        (1..).zip(&self.order).flat_map(|(phase, sweep)| {
            sweep
                .edges
                .iter()
                .filter_map(move |it| Some((phase, (it.letter.kind()?, it.label == 1))))
        })
    }

    /// The same without the phases.
    pub fn slots(&self) -> impl Iterator<Item = Slot> + Clone {
        self.phased_slots().map(|(_, slot)| slot)
    }

    /// The phase whose sweep holds these edges, or the last if none does.
    pub fn phase_of(&self, slot: Slot) -> u8 {
        self.phased_slots().find(|it| it.1 == slot).map_or(5, |it| it.0)
    }

    /// All edges of player 0, least first.
    pub fn ordering(&self, n: usize) -> Vec<Edge> {
        let edges = self.listed_edges(n).into_iter();
        edges.filter_map(|it| Some(it.node.in_paper()?.edge(it.label == 1))).collect_vec()
    }

    /// The strategy that takes edge 1 exactly at the layers `ones(kind)`.
    pub fn strategy_with(&self, n: usize, mut ones: impl FnMut(Kind) -> Layers) -> Strategy {
        Strategy(EdgeSet::by_letter(|kind| {
            let (nodes, ones) = (self.span(kind).layers(n), ones(kind));
            [nodes & !ones, nodes & ones]
        }))
    }

    /// The strategy that `choices` describe.
    pub fn strategy(&self, choices: &[Choice], n: usize) -> Strategy {
        let is_one =
            |kind: Kind, i: usize| chosen_labels(choices, kind.at(i).into(), n).next() == Some(1);
        self.strategy_with(n, |kind| (1..=n).filter(|&i| is_one(kind, i)).collect())
    }
}
