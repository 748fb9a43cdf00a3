//! Closed forms: the size of G_n, the length of the run, and the state at any step.

use std::fmt::{self, Display, Formatter};

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::notation::level::sum;
use super::notation::{Counter, Edge, Strategy};
use super::{Reading, Tables};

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

/// (a·n + b)·2^n + c·n + d.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ClosedForm {
    /// a and b.
    pub times_power: [i64; 2],
    /// c and d.
    pub plain: [i64; 2],
}

impl ClosedForm {
    /// Each such form obeys the recurrence whose polynomial is (x − 2)²(x − 1)².
    pub const ORDER: usize = 4;

    pub const fn linear(slope: i64, constant: i64) -> Self {
        Self { times_power: [0, 0], plain: [slope, constant] }
    }

    pub fn at(self, n: usize) -> BigInt {
        let line = |[slope, constant]: [i64; 2]| BigInt::from(slope) * n + constant;
        (line(self.times_power) << n) + line(self.plain)
    }
}

impl Display for ClosedForm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ([a, b], [c, d]) = (self.times_power, self.plain);
        let power = format!("({})·2^n", sum(&[(a, "n"), (b, "")]));
        f.write_str(&sum(&[(([a, b] != [0, 0]).into(), &power), (c, "n"), (d, "")]))
    }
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
/// [`Tables::position`] holds it against the cells wherever it is used to jump.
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

/// The run's state just before a switch.
#[derive(Debug, Clone)]
pub(crate) struct Position {
    pub counter: Counter,
    pub strategy: Strategy,
    /// The switch made before, which is the rule's place in the ordering.
    pub previous: Option<Edge>,
}

impl Tables {
    /// The state after `made` switches of the increment of b, for 1 ≤ b < 2^n.
    pub fn position_in_round(&self, n: usize, b: &BigUint, made: usize) -> Position {
        let order = self.family.ordering(n);
        let round = |counter: Counter| match counter.is_running() {
            true => self.round(&counter, &order, Reading::Repaired),
            false => Vec::new(),
        };
        let counter = Counter::new(n, b.clone());
        let switches = round(counter);
        let done = &switches[..made.min(switches.len())];
        Position {
            counter,
            strategy: done.iter().fold(self.round_start(&counter), |s, &edge| s.with(edge)),
            previous: done.last().copied().or_else(|| round(Counter::new(n, b - 1u8)).pop()),
        }
    }

    /// The state just before switch `step`, for 1 ≤ `step` ≤ the run's length + 1. There is none if
    /// [`steps_before`] does not fit the length, or the cells of Lemma 6 in that round.
    pub fn position(&self, n: usize, step: &BigUint) -> Option<Position> {
        let mut b = BigUint::ZERO;
        for bit in (0..n as u64).rev() {
            b.set_bit(bit, true);
            b.set_bit(bit, steps_before(n, &b) < *step);
        }
        if b == BigUint::ZERO {
            return None;
        }
        let (before, counter) = (steps_before(n, &b), Counter::new(n, b.clone()));
        let listed = self.round(&counter, &self.family.ordering(n), Reading::Repaired).len();
        let fits = self.length.at(n) == steps_before(n, &(lower_bound(n) - 1u8)).into()
            && (!counter.is_running() || &before + listed == steps_before(n, &(&b + 1u8)));
        let made = usize::try_from(step - before - 1u8).ok().filter(|_| fits)?;
        Some(self.position_in_round(n, &b, made))
    }
}
