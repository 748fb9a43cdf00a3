//! The names of nodes and of player 0's edges (Figures 2 and 3).

use std::fmt;

use super::level::{Level, Name, layer};

/// The letter of a node. Player 0 owns `A` to `E`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// a_i, on the ladder that leads up to the sink.
    A,
    /// b_i, on the ladder that the d nodes lead to.
    B,
    /// c_i, on the ladder that s leads to.
    C,
    /// d_i, on a cycle with F_i.
    D,
    /// e_i, on a cycle with F_i.
    E,
    /// F_i, where player 1 chooses.
    F,
    /// g_i, the entrance of layer i.
    G,
    /// h_i, the exit of layer i.
    H,
    /// s, which leads to the top of the c ladder.
    S,
    /// t, the sink.
    T,
}

impl Kind {
    pub(crate) const ALL: [Kind; 10] = {
        use Kind::*;
        [A, B, C, D, E, F, G, H, S, T]
    };
    pub(crate) const PLAYER_0: [Kind; 5] = [Kind::A, Kind::B, Kind::C, Kind::D, Kind::E];

    /// The ten slots, by letter and superscript.
    pub(crate) fn slots() -> impl Iterator<Item = Slot> + Clone {
        Self::PLAYER_0.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
    }

    pub(crate) fn letter(self) -> char {
        b"abcdeFghst"[self as usize].into()
    }

    pub(crate) fn is_player_0(self) -> bool {
        self <= Kind::E
    }

    /// Whether the letter has an index. s and t are put in layer 0.
    pub(crate) fn is_layered(self) -> bool {
        self < Kind::S
    }

    pub(crate) const fn at(self, layer: usize) -> Node {
        Node { kind: self, layer }
    }

    /// The node of this letter at `level`.
    pub(crate) const fn of(self, level: Level) -> Name<Kind> {
        Name { letter: self, level }
    }
}

impl fmt::Display for Name<Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.letter.is_layered() || self.level != layer(0) {
            true => f.write_str(&self.level.index(self.letter.letter())),
            false => write!(f, "{}", self.letter.letter()),
        }
    }
}

/// A letter of player 0 and a superscript: the edges x_i^0 or x_i^1 of all layers.
pub type Slot = (Kind, bool);

/// The short name of a slot, such as `d0`.
pub fn slot_name((kind, label): Slot) -> String {
    format!("{}{}", kind.letter(), u8::from(label))
}

/// A node of G_n or M_n, such as `e2`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    /// Its letter.
    pub kind: Kind,
    /// Its index, from 1; 0 for s and t.
    pub layer: usize,
}

impl Node {
    pub(crate) fn edge(self, label: bool) -> Edge {
        Edge { node: self, label }
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind.is_layered() {
            true => f.pad(&format!("{}{}", self.kind.letter(), self.layer)),
            false => f.pad(&self.kind.letter().to_string()),
        }
    }
}

/// An edge of player 0, such as `e2^1`. Parse one with [`str::parse`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub(crate) node: Node,
    pub(crate) label: bool,
}

impl Edge {
    /// The node that the edge leaves.
    pub fn node(self) -> Node {
        self.node
    }

    /// The edge's superscript, 0 or 1.
    pub fn label(self) -> u8 {
        self.label.into()
    }

    pub(crate) fn slot(self) -> Slot {
        (self.node.kind, self.label)
    }

    /// The other edge of the same node.
    pub(crate) fn other(self) -> Edge {
        self.node.edge(!self.label)
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Node { kind, layer } = self.node;
        f.pad(&format!("{}{layer}^{}", kind.letter(), self.label()))
    }
}

impl serde::Serialize for Edge {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
