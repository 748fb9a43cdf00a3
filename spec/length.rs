//! Closed forms: the size of G_n, the length of the run, and the number of a round's first step.

use num_bigint::BigUint;
use num_traits::One;

pub(crate) use super::notation::closed_form::ClosedForm;

/// The size of G_n, as Section 2.3 gives it.
pub(crate) const SIZES: Sizes = Sizes {
    nodes: ClosedForm::linear(8, -3),
    edges: ClosedForm::linear(15, -9),
    priorities: ClosedForm::linear(2, 5),
    highest_priority: ClosedForm::linear(2, 8),
};

/// Ours: the run has (2n+1)·2^n − 6n − 2 switches. The paper states only 2^n.
pub(crate) const RUN_LENGTH: ClosedForm = ClosedForm { times_power: [2, 1], plain: [-6, -2] };

#[derive(Debug, Clone, Copy)]
pub(crate) struct Sizes {
    pub nodes: ClosedForm,
    pub edges: ClosedForm,
    /// How many different priorities there are.
    pub priorities: ClosedForm,
    pub highest_priority: ClosedForm,
}

/// The paper's lower bound, 2^n.
pub(crate) fn lower_bound(n: usize) -> BigUint {
    BigUint::one() << n
}

/// The number of switches of the run.
pub(crate) fn run_length(n: usize) -> BigUint {
    RUN_LENGTH.at(n).to_biguint().unwrap_or_default()
}

/// The number of switches made before the increment of b begins, for 1 ≤ b < 2^n.
///
/// By the cells of Lemma 6, a counter with z unset bits takes 4z + 2(μ − 1) − 1 switches, or
/// one fewer at 01…1 and at 10…0, where the b node to be switched would be the absent b_n.
///
/// This sum is worked out by hand, and the proof does not read it. It only numbers steps, and
/// `Tables::position` holds it against the cells wherever it is used to jump.
pub(crate) fn steps_before(n: usize, b: &BigUint) -> BigUint {
    let set_bits_below: BigUint = (0..n)
        .map(|bit| {
            let periods = b >> (bit + 1);
            let rest = b - (&periods << (bit + 1));
            let half = BigUint::one() << bit;
            (periods << bit) + rest.max(half.clone()) - half
        })
        .sum();
    let rounds = b - 1u8;
    let unset_bits = &rounds * n - set_bits_below;
    let carries = b - b.count_ones();
    let middle = lower_bound(n - 1);
    let without_b_switch = u8::from(*b >= middle) + u8::from(*b > middle);
    unset_bits * 4u8 + carries * 2u8 - rounds - without_b_switch
}
