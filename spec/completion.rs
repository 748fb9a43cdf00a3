//! Our forty cells for the `?`s of Figure 6. None of them is the paper's.

use super::notation::Kind::{A, B, C, D, E};
use super::notation::formula::{K, some_below};
use super::{Cell, Formula, I, MU, Origin, Setting, sigma};

/// What stands in one place of the table.
enum OurCell {
    /// Figure 6 has a cell here.
    Paper,
    /// Figure 5 makes σ choose these edges, so none can improve.
    Chosen,
    If(Formula),
}

/// The cells for G_n or for M_n, which differ in one.
#[rustfmt::skip]
pub(crate) fn completion(setting: Setting) -> Vec<Cell> {
    use OurCell::{Chosen, If, Paper};
    let (yes, no) = (|| If(Formula::YES), || If(Formula::NO));
    let at_mu = || If(I.equals(MU));
    let (d, e) = (|at| sigma(D, at).is(1), |at| sigma(E, at).is(1));
    let closed_mu = || If(I.equals(MU) & e(I));
    // Player 1 avoids a lower e_j^0, which leads on to the set bit μ. Chance takes it.
    let d0_in_phase_3 = match setting {
        Setting::Game => no(),
        Setting::Mdp => If(I.below(MU) & e(I) & some_below(E, 0)),
    };
    let rows = [
        //      phase 1      2        3              4                       5
        (A, 1, [closed_mu(), at_mu(), at_mu(),       at_mu(),                Paper]),
        (A, 0, [no(),        no(),    no(),          no(),                   Paper]),
        (B, 1, [Paper,       no(),    no(),          no(),                   no()]),
        (B, 0, [Paper,       no(),    no(),          no(),                   no()]),
        (C, 1, [closed_mu(), Paper,   no(),          no(),                   no()]),
        (C, 0, [If(e(MU)),   Paper,   no(),          no(),                   no()]),
        (D, 1, [If(e(I)),    yes(),   yes(),         Paper,                  Chosen]),
        (D, 0, [Paper,       no(),    d0_in_phase_3, no(),                   no()]),
        (E, 1, [Paper,       Chosen,  no(),          If(I.above(MU) & d(I)), If(I.at_least(K))]),
        (E, 0, [no(),        no(),    Paper,         no(),                   no()]),
    ];
    let mut cells = Vec::new();
    for (kind, label, row) in rows {
        for (entry, phase) in row.into_iter().zip(1..) {
            let (origin, formula) = match entry {
                Paper => continue,
                Chosen => (Origin::AlwaysChosen, Formula::NO),
                If(formula) => (Origin::Ours, formula),
            };
            cells.push(Cell { origin, ..Cell::new(phase, kind, label, formula) });
        }
    }
    cells
}
