//! Lemma 6: the switches that take the counter from b to b+.
//!
//! An increment switches exactly the edges whose cell holds, in the order of the ordering.

use super::notation::Kind::{A, B, C, D, E};
use super::{Cell, Formula, I, MU, NU, b, b_mu, b_plus};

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
