//! Figure 7 as printed. M_n is built from the family, and `prove` shows that this is that MDP.

use super::notation::Kind::{self, D, E, G, H, S};
use super::notation::family::Priority;
use super::notation::level::{layer, n};
use super::notation::weight::{epsilon, one};
use super::notation::{Span, Weight};

/// The paper's priorities and probabilities for M_n.
#[rustfmt::skip]
pub fn figure_7() -> Figure7 {
    let half = || (one() - epsilon()) / 2;
    Figure7 {
        priorities: vec![
            (G, Priority::rising(2, -1)),
            (H, Priority::rising(2, 0)),
            (S, Priority::fixed(0)),
        ],
        chances: vec![
            Chance { to: H, printed: epsilon(), in_layer_1: None },
            Chance { to: D, printed: half(),    in_layer_1: None },
            Chance { to: E, printed: half(),    in_layer_1: Some(one() - epsilon()) },
        ],
    }
}

/// What the figure adds to the graph.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Figure7 {
    /// Ω in M_n, for the letters that have one. Each edge from such a node earns (−N)^Ω.
    pub priorities: Vec<(Kind, Priority)>,
    pub chances: Vec<Chance>,
}

/// The probability with which F_i moves to its successor of one letter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Chance {
    pub to: Kind,
    pub printed: Weight,
    /// What to read for F_1, which has no d_1 to move to.
    pub in_layer_1: Option<Weight>,
}

impl Figure7 {
    /// Ω in M_n, if the letter has one.
    pub fn priority(&self, kind: Kind) -> Option<Priority> {
        self.priorities.iter().find(|row| row.0 == kind).map(|row| row.1)
    }

    /// The repaired probability with which chance moves from one letter to another, for each span
    /// of layers. Only F has a table of them.
    pub fn probabilities(&self, from: Kind, to: Kind) -> Vec<(Span, Weight)> {
        match self.chances.iter().find(|chance| chance.to == to) {
            _ if from != Kind::F => vec![(layer(0).to(n()), one())],
            Some(Chance { printed, in_layer_1: Some(repair), .. }) => {
                vec![(layer(1).into(), repair.clone()), (layer(2).to(n()), printed.clone())]
            }
            Some(Chance { printed, .. }) => vec![(Span::ALL, printed.clone())],
            None => Vec::new(),
        }
    }
}
