//! What a layered family is: a sink game for each n, with a rule, an ordering and a start.
//!
//! This is data alone, and all that a family file can say. The paper's family is one value of it.

use std::fmt::{self, Display, Formatter};

use super::level::{Level, Name, Span};

/// A letter of a family: the place of its [`Row`], from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub usize);

/// A game for every n from `least_n`, and perhaps an MDP.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    /// What messages call it.
    pub name: String,
    /// The least number of layers.
    pub least_n: usize,
    /// The rule whose run is meant.
    pub rule: OrderedRule,
    /// One for each letter.
    pub rows: Vec<Row>,
    /// Names that stand for other nodes.
    pub aliases: Vec<Alias>,
    /// The ordering of player 0's edges, least first.
    pub order: Vec<Sweep>,
    /// The first strategy. A later entry wins, and a node without one takes edge 0.
    pub start: Vec<Choice>,
    /// With this, the family is an MDP too. A node of priority Ω ≥ `rewards_from` earns
    /// (−N)^(Ω − `rewards_from`). Player 1 becomes chance: where he has several edges, the first
    /// has probability ε and the others share the rest equally.
    pub rewards_from: Option<u32>,
}

/// The pivot rules that depend on the ordering alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OrderedRule {
    /// The first improving edge after the last switch, going round.
    Cunningham,
    /// The first improving edge.
    Bland,
}

/// Who moves at a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// Player 0, who has exactly two edges.
    Zero,
    /// Player 1, or chance. A node with one edge is his.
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
    pub priority: Priority,
    /// From edge 0.
    pub successors: Vec<Successor>,
}

/// Where an edge leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Successor {
    pub name: Name<Letter>,
    /// Whether the edge is left out where the name stands for no node. Otherwise that is an error.
    pub is_optional: bool,
}

/// A name just past the end of a letter, and the node that it stands for. Neither depends on i.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Alias {
    pub name: Name<Letter>,
    pub node: Name<Letter>,
}

/// The priority `per_i`·i + `per_n`·n + `constant` of the node in layer i.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Priority {
    pub per_i: u16,
    pub per_n: u16,
    pub constant: i32,
}

/// A part of the ordering.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sweep {
    /// With a direction, the edges come again for each layer, without the nodes that do not exist.
    /// Without one they come once, and each names one node. An edge that is named with its layer
    /// stands there alone: a sweep of its whole letter passes over it.
    pub direction: Option<Direction>,
    pub edges: Vec<Choice>,
}

/// The way in which a [`Sweep`] goes through the layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From layer 1.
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
    /// Whether it is edge 1.
    pub label: bool,
}

impl Family {
    /// Its letters, in order.
    pub fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.rows.len()).map(Letter)
    }

    /// The row of one of its letters.
    #[inline]
    pub fn row(&self, letter: impl Into<Letter>) -> &Row {
        &self.rows[letter.into().0]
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
    pub const fn rising(per_i: u16, constant: i32) -> Self {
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
            [(self.per_i.into(), "i"), (self.per_n.into(), "n"), (self.constant.into(), "")];
        f.write_str(&super::level::sum(&terms))
    }
}
