//! Figure 5: the strategies of each phase.

pub(crate) use super::notation::column::{Column, Frontier};
use super::notation::formula::{J, ONE, cases, indicator, stage_above};
use super::{I, MU, NU, b, b_mu, b_plus};

/// The columns of phases 1 to 5.
#[rustfmt::skip]
pub(crate) fn figure_5() -> [Column; 5] {
    let at_mu = || indicator(I.equals(MU));
    let at_nu = || indicator(I.equals(NU));
    let past = |stage| J.above(I) | (J.equals(I) & stage_above(stage));
    let plain = |cells| Column { frontier: None, stages: 1, cells };
    [
        Column { frontier: Some(J.at_least(MU)), stages: 3, cells: [
            vec![b(I)],
            vec![cases(J.above(I), at_mu(), at_nu())],
            vec![at_nu()],
            vec![cases(past(1), b_mu(I), ONE)],
            vec![cases(past(2), ONE, b(I))],
        ] },
        //     σ(a_i)      σ(b_i)         σ(c_i)         σ(d_i)              σ(e_i)
        plain([vec![b(I)], vec![at_mu()], vec![at_nu()], vec![b_mu(I)],      vec![ONE]]),
        plain([vec![b(I)], vec![at_mu()], vec![at_mu()], vec![b_mu(I)],      vec![ONE, b_plus(I)]]),
        plain([vec![b(I)], vec![at_mu()], vec![at_mu()], vec![ONE, b_mu(I)], vec![b_plus(I)]]),
        Column { frontier: Some(J.at_most(MU)), stages: 1, cells: [
            vec![cases(I.at_most(J), b(I), b_plus(I))],
            vec![at_mu()],
            vec![at_mu()],
            vec![ONE],
            vec![b_plus(I)],
        ] },
    ]
}
