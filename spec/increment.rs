//! Lemma 6: the switches that take the counter from b to b+.
//!
//! An increment switches exactly the edges whose cell holds, in the order of the ordering.

use super::notation::Kind::{A, B, C, D, E};
use super::notation::eval::Context;
use super::notation::{Counter, Edge, Layers, Strategy};
use super::phases::Frontier;
use super::{Cell, Formula, I, MU, NU, Reading, Tables, b, b_mu, b_plus};

/// The sequence displayed in the lemma's proof, as one cell for each kind of edge.
///
/// The printed sequence is read generously: the absent b_1 and c_1 are dropped, and b+ gets its
/// missing index.
#[rustfmt::skip]
pub(crate) fn lemma_6() -> Vec<Cell> {
    vec![
        //   phase, edge, condition
        Cell::new(1, E, 1, b(I).is(0)),
        Cell::new(1, B, 1, I.equals(MU)),
        Cell::new(1, B, 0, Formula::NO).repaired(I.equals(NU)),
        Cell::new(1, D, 0, b_mu(I).is(0)),
        Cell::new(2, C, 1, I.equals(MU)),
        Cell::new(2, C, 0, Formula::NO).repaired(I.equals(NU)),
        Cell::new(3, E, 0, b_plus(I).is(0)),
        Cell::new(4, D, 1, b_mu(I).is(0)).read_as("the paper has an undefined superscript here"),
        Cell::new(5, A, 1, I.equals(MU)),
        Cell::new(5, A, 0, I.below(MU)),
    ]
}

impl Tables {
    /// The strategy with which the increment of `counter` begins: phase 1 with j = μ and k = 1.
    pub fn round_start(&self, counter: &Counter) -> Strategy {
        self.column(1).strategy(&self.family, counter, Frontier { j: counter.mu(), stage: 1 })
    }

    /// The switches of one increment. `order` is the paper's ordering.
    pub fn round(&self, counter: &Counter, order: &[Edge], reading: Reading) -> Vec<Edge> {
        let start = self.round_start(counter);
        let mut switched = [[Layers::NONE; 2]; 5];
        for cell in &self.increment {
            let context = Context::new(counter, &start, cell.phase);
            let layers = &mut switched[cell.kind as usize][usize::from(cell.label)];
            *layers = *layers | cell.formula(reading).layers(&context);
        }
        let is_switched =
            |e: &Edge| switched[e.node.kind as usize][usize::from(e.label)].contains(e.node.layer);
        order.iter().copied().filter(is_switched).collect()
    }
}
