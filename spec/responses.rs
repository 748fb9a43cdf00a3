//! Lemma 4: player 1's best response at F_i, and the nodes above priority 6 on its play.

use super::notation::Kind::{self, D, E, G, H};
use super::notation::formula::{J, K, in_phase};
pub(crate) use super::notation::response::{PathSet, Response};
use super::{I, Index, MU, b, b_plus, if_exists, sigma};

/// The lemma speaks of the nodes whose priority is above this.
pub(crate) const THRESHOLD: u64 = 6;

/// The six cases, in the paper's order. The absent d_1 counts as σ(d_1) = 1.
#[rustfmt::skip]
pub(crate) fn lemma_4() -> Vec<Response> {
    let d1 = || if_exists(D, I, 1);
    let e = |value| sigma(E, I).is(value);
    let later = || e(0) & d1() & !in_phase(1);
    let higher = || b(J).is(1) & J.above(I);
    let next = || b_plus(J).is(1);
    let case = |when, moves_to, pairs, singles: &[(Kind, Index)], with_s| Response {
        when, moves_to, path: PathSet { pairs, singles: singles.to_vec(), with_s },
    };
    vec![
        case(d1() & e(1),                               H, higher(),   &[(H, I)], false),
        case(e(0) & in_phase(1),                        E, b(J).is(1), &[],       true),
        case(sigma(D, I).is(0) & (e(1) | !in_phase(1)), D, next(),     &[],       false),
        case(later() & I.at_least(K),                   E, next(),     &[],       true),
        case(later() & I.below(K) & K.equals(MU),       H, higher(),   &[(H, I)], false),
        case(later() & I.below(K) & K.below(MU),        H,
             next() | (I.below(J) & J.below(K)), &[(H, I), (G, K)], true),
    ]
}
