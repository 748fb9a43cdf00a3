//! Strategies of player 0, and other sets of her edges.

use std::fmt;

use itertools::Itertools;

use super::{Edge, Kind, Layers, Node};

/// A set of player 0's edges: one set of layers for each letter and superscript.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct EdgeSet([[Layers; 2]; 5]);

impl EdgeSet {
    /// The set that has, for each letter, these layers of edge 0 and of edge 1.
    pub fn by_letter(layers: impl FnMut(Kind) -> [Layers; 2]) -> Self {
        Self(Kind::PLAYER_0.map(layers))
    }

    /// The layers i at which the set has the edge `kind`_i^`label`.
    #[inline]
    pub fn layers(&self, kind: Kind, label: bool) -> Layers {
        let pair = self.0.get(kind as usize);
        pair.map_or(Layers::NONE, |pair| pair[usize::from(label)])
    }

    /// Whether `edge` is in the set.
    #[inline]
    pub fn contains(&self, edge: Edge) -> bool {
        self.layers(edge.node.kind, edge.label).contains(edge.node.layer)
    }

    /// Adds `edge` if it is absent, and removes it otherwise.
    #[inline]
    pub fn toggle(&mut self, edge: Edge) {
        let layers = &mut self.0[edge.node.kind as usize][usize::from(edge.label)];
        *layers = *layers ^ Layers::only(edge.node.layer);
    }

    /// The edges, by letter, layer and superscript.
    pub fn iter(&self) -> impl Iterator<Item = Edge> + use<> {
        let set = *self;
        Kind::PLAYER_0.into_iter().flat_map(move |kind| {
            let [zero, one] = [false, true].map(|label| set.layers(kind, label));
            let nodes = (zero | one).iter().map(move |i| kind.at(i));
            nodes
                .flat_map(|node| [node.edge(false), node.edge(true)])
                .filter(move |&e| set.contains(e))
        })
    }
}

/// A positional strategy σ of player 0. It is also a policy of M_n and a basis of LP_n.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Strategy(pub(crate) EdgeSet);

impl Strategy {
    /// σ(`node`), or `None` if player 0 has no such node.
    pub fn choice(&self, node: Node) -> Option<u8> {
        let mut edges = [false, true].map(|label| node.edge(label)).into_iter();
        edges.find(|&edge| self.0.contains(edge)).map(Edge::label)
    }

    /// The chosen edges, by letter and layer.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        self.0.iter()
    }

    /// σ[`edge`].
    pub(crate) fn with(mut self, edge: Edge) -> Self {
        if self.0.contains(edge.other()) {
            self.0.toggle(edge.other());
            self.0.toggle(edge);
        }
        self
    }
}

impl fmt::Display for Strategy {
    /// The chosen edges, as `--start` reads them.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.edges().format(" "))
    }
}

impl serde::Serialize for Strategy {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.edges().map(|e| (e.node.to_string(), e.label())))
    }
}
