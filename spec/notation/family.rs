//! What a layered family is: a sink game or an MDP for each n, with a rule, an ordering and a start.
//!
//! This is data alone, and all that a family file can say. The paper's family is one value of it.

use std::fmt::{self, Display, Formatter};

use super::level::{Level, Name, Span};
use super::powers::PowerSum;

/// A letter of a family: the place of its [`Row`], from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub usize);

/// A game or an MDP or both, for every n from `least_n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    /// What messages call it.
    pub name: String,
    /// The least number of layers.
    pub least_n: usize,
    /// The rule whose run is meant.
    pub rule: FamilyRule,
    /// One for each letter.
    pub rows: Vec<Row>,
    /// Names that stand for other nodes.
    pub aliases: Vec<Alias>,
    /// The ordering of player 0's edges, least first. Without one they come by letter, layer and place.
    pub order: Vec<Sweep>,
    /// The first strategy. A later entry wins, and a node without one takes its first edge.
    pub start: Vec<Choice>,
    /// With this, the family is an MDP too. A node of priority Ω ≥ `rewards_from` earns
    /// (−N)^(Ω − `rewards_from`). Player 1 becomes chance: where he has several edges, the first
    /// has probability ε and the others share the rest equally.
    pub rewards_from: Option<u32>,
    /// Without priorities there is no game, and the rows have the [`Numbers`] of an MDP.
    pub has_priorities: bool,
    pub lines: SourceLines,
}

/// Where the parts of a family stand in its file, for messages. Families are equal whatever these are.
#[derive(Debug, Clone, Default, Eq)]
pub struct SourceLines {
    pub rule: Option<usize>,
    /// By letter.
    pub rows: Vec<usize>,
}

impl PartialEq for SourceLines {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The rules that a family may name. `docs/rules.md` defines them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FamilyRule {
    Cunningham,
    Bland,
    Dantzig,
    Zadeh,
    LeastRecentlyEntered,
    LeastRecentlyBasic,
    LeastIterationsInBasis,
    Random,
    SwitchAll,
}

/// Who moves at a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// Player 0.
    Zero,
    /// Player 1, or chance. A node with one edge is his, unless the file says otherwise.
    One,
}

/// The nodes of one letter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// The letter as it is written.
    pub name: String,
    /// The layers with such a node, or `None` for a single node, which is put in layer 0.
    pub layers: Option<Span>,
    pub owner: Owner,
    /// It is 0 in a family without priorities.
    pub priority: Priority,
    /// The entries, from entry 0. Each gives a node one edge, none, or a fan of them.
    pub successors: Vec<Successor>,
    pub numbers: Numbers,
}

/// What a row of a family without priorities says of its edges. A list is empty, or has an item
/// for each entry.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Numbers {
    /// By default 0.
    pub rewards: Vec<PowerSum>,
    /// At a chance node. A fan shares that of its entry equally, and by default all edges share alike.
    pub chances: Vec<PowerSum>,
    /// At a node of player 0, the probability that her chosen edge is followed. Else the play stays.
    pub rate: Option<PowerSum>,
}

/// Where the edges of one entry lead.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Successor {
    pub name: Name<Letter>,
    /// Whether the edge is left out where the name stands for no node. Otherwise that is an error.
    pub is_optional: bool,
    /// With this the entry is a fan: an edge to each node of the letter from the layer of `name` up
    /// to this one. A fan has only the nodes that exist, and takes no notice of aliases.
    pub fan_end: Option<Level>,
}

/// A name past an end of a letter, and the node that it stands for. Neither depends on i.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Alias {
    pub name: Name<Letter>,
    pub node: Name<Letter>,
}

/// The priority `per_i`·i + `per_n`·n + `constant` of the node in layer i.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Priority {
    pub per_i: i16,
    pub per_n: u16,
    pub constant: i32,
}

/// A part of the ordering.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sweep {
    /// With a direction, the edges come again for each layer, without the nodes that do not exist.
    /// Without one they come once, and each names one node. An edge that is named with its layer
    /// stands there alone: a sweep of its whole letter passes over it. A fan stands where its node does, but
    /// in a sweep with a direction each edge of a single node's fan stands in the layer of its target.
    pub direction: Option<Direction>,
    pub edges: Vec<Choice>,
}

/// The way in which a [`Sweep`] goes through the layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the lowest layer.
    Up,
    /// From layer n.
    Down,
}

/// An edge of player 0 at the nodes of a letter: `d^1` at each, or `e[1]^1` at one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    pub letter: Letter,
    /// The one layer that is meant, counted from 0 or from n.
    pub layer: Option<Level>,
    /// The number of its entry.
    pub label: u8,
}

impl Family {
    /// Its letters, in order.
    pub fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.rows.len()).map(Letter)
    }

    /// Whether it is an MDP, by its numbers or by its priorities.
    pub fn has_mdp(&self) -> bool {
        !self.has_priorities || self.rewards_from.is_some()
    }

    /// The lowest layer that has a place in pictures and tables. It is 1, unless a letter begins at 0.
    pub fn first_layer(&self) -> usize {
        usize::from(self.rows.iter().flat_map(|row| row.layers).all(|span| span.first.offset > 0))
    }

    /// The row of one of its letters.
    #[inline]
    pub fn row(&self, letter: impl Into<Letter>) -> &Row {
        &self.rows[letter.into().0]
    }
}

impl Successor {
    /// One edge, which must lead to a node.
    pub fn to(name: Name<Letter>) -> Self {
        Self { name, is_optional: false, fan_end: None }
    }

    /// The layers that it leads to, if it is a fan.
    pub fn fan(self) -> Option<Span> {
        self.fan_end.map(|last| self.name.level.to(last))
    }
}

impl Row {
    /// The layers with such a node, which for a single node is layer 0.
    pub fn span(&self) -> Span {
        self.layers.unwrap_or_else(|| super::level::layer(0).into())
    }
}

impl Priority {
    /// The same in every layer.
    pub const fn fixed(constant: i32) -> Self {
        Self::rising(0, constant)
    }

    /// `per_i`·i + `constant`.
    pub const fn rising(per_i: i16, constant: i32) -> Self {
        Self { per_i, per_n: 0, constant }
    }

    /// Its value in layer i of n, both of which are far below 2^32.
    pub fn at(self, i: usize, n: usize) -> i64 {
        i64::from(self.per_i) * i as i64
            + i64::from(self.per_n) * n as i64
            + i64::from(self.constant)
    }
}

impl Display for Priority {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms =
            [(self.per_n.into(), "n"), (self.per_i.into(), "i"), (self.constant.into(), "")];
        f.write_str(&super::level::sum(&terms))
    }
}
