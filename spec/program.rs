//! Section 4.4: LP_n. A variable that does not exist is 0.

use super::notation::Kind::{self, A, B, C, D, E, G, H, S};
use super::notation::Span;
use super::notation::level::{Level, i, layer, n};
pub use super::notation::linear::{Constraint, Gain, Program, Variables};
use super::notation::weight::{epsilon, one};

/// The paper's program.
#[rustfmt::skip]
pub fn lp_n() -> Program {
    let x = |kind, label: u8, at: Level| Variables { slot: (kind, label == 1), layers: at.into() };
    let ones = |at| [A, B, C, D, E].map(|kind| x(kind, 1, at)).to_vec();
    let (first, second) = (layer(1), layer(2));
    let into_f1 = || vec![x(B, 0, second), x(C, 0, second), x(D, 0, second), x(E, 1, first)];
    let every_e0 = Variables { slot: (E, false), layers: Span::ALL };
    let half = || (one() - epsilon()) / 2;
    let row = |kind, layers, inflow| Constraint { kind, layers, constant: one(), inflow };

    let gain = |layers, slots: &[(Kind, u8)], rewards| {
        Gain { layers, slots: slots.iter().map(|&(kind, bit)| (kind, bit == 1)).collect(), rewards }
    };
    let through_g = |at| vec![(one(), G.of(at)), (epsilon(), H.of(at))];
    Program {
        constraints: vec![
            row(A, second.into(),    vec![(epsilon(), into_f1())]),
            row(A, layer(3).to(n()),   vec![(one(), vec![x(A, 0, i() - 1)]), (epsilon(), ones(i() - 1))]),
            row(B, second.to(n() - 1), vec![(one(), vec![x(B, 0, i() + 1), x(D, 0, i() + 1)])]),
            row(C, second.to(n() - 1), vec![(one(), vec![x(C, 0, i() + 1)])]),
            row(C, n().into(),         vec![(one(), vec![every_e0])]),
            row(D, second.to(n()),     vec![(half(), ones(i()))]),
            row(E, first.into(),     vec![(one() - epsilon(), into_f1())]),
            row(E, second.to(n()),     vec![(half(), ones(i()))]),
        ],
        objective: vec![
            gain(Span::ALL, &[(A, 1), (B, 1), (C, 1)], through_g(i())),
            gain(Span::ALL, &[(D, 1), (E, 1)],         vec![(epsilon(), H.of(i()))]),
            gain(Span::ALL, &[(E, 0)],                 vec![(one(), S.of(layer(0)))]),
        ],
        // These three edges enter g_1 too, as the constraints (a_2) and (e_1) have it.
        repair: vec![
            gain(second.into(), &[(B, 0), (C, 0), (D, 0)], through_g(first)),
        ],
    }
}
