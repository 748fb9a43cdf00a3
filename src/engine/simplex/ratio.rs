//! The ratio test. Unless it is told otherwise it is lexicographic, so that no rule can cycle.
//!
//! Let S₁, …, Sₘ be the columns of the first basis, by variable, and S₀ a positive combination of
//! them. The test acts as if b were b + δ·S₀ + δ²·S₁ + δ³·S₂ + … for a tiny δ. The first basis is
//! then feasible, no pivot is degenerate, and so no basis comes back. S₀ is only there for speed:
//! it settles nearly every tie with one solve.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Rational;
use crate::engine::EngineError;

/// A number in the ratio test. The default is 0.
pub trait Amount: Ord + Default + Sized {
    /// The order of two quotients, each given as a number and a positive divisor.
    fn compare(first: [&Self; 2], second: [&Self; 2]) -> Ordering;
}

macro_rules! amounts {
    ($($number:ty),+) => {$(
        impl Amount for $number {
            fn compare([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
                let zero = Self::default();
                if *a == zero || *c == zero { a.cmp(c) } else { (a * d).cmp(&(c * b)) }
            }
        }
    )+};
}
amounts!(Rational, RBig, IBig);

/// The first basis, which fixes the order among ties.
#[derive(Clone)]
pub struct RatioTest {
    /// Each variable of that basis with its weight in S₀.
    pub weighted: Vec<(usize, u32)>,
    /// If ties go by an ordering instead, each variable's place in it.
    ranks: Option<FxHashMap<usize, usize>>,
}

impl RatioTest {
    /// The weights lie between 2^16 and 2^17, and are irregular so that their sums seldom agree.
    pub fn new(basis: &[usize]) -> Self {
        let weight = |k: u64| 65_536 + ((k % 65_537).pow(3) % 65_537) as u32;
        let weighted = basis.iter().copied().sorted().zip((1..).map(weight)).collect();
        Self { weighted, ranks: None }
    }

    /// From now on the first in `order` leaves in a tie. Those that it lacks follow by number.
    pub fn rank_by(&mut self, order: &[usize]) {
        self.ranks = Some(order.iter().copied().zip(0..).collect());
    }

    /// The basic variable that leaves as `entering` grows.
    ///
    /// `basics` has basic variables, each with its value and its rate of fall. `solve` writes a
    /// column, or S₀ for `None`, in the current basis, and returns the entries of the variables that
    /// it is given. All values, all rates, or all of one solution may share a positive factor.
    pub fn leaving<'a, A: Amount + 'a>(
        &self,
        entering: usize,
        basics: impl Iterator<Item = (usize, &'a A, &'a A)>,
        mut solve: impl FnMut(Option<usize>, &[usize]) -> Result<Vec<A>, EngineError>,
    ) -> Result<usize, EngineError> {
        let zero = A::default();
        let falling = basics.filter(|basic| *basic.2 > zero);
        let mut tied = falling.min_set_by(|p, q| A::compare([p.1, p.2], [q.1, q.2]));
        if let Some(ranks) = &self.ranks {
            tied.sort_by_key(|basic| (ranks.get(&basic.0).copied().unwrap_or(usize::MAX), basic.0));
            tied.truncate(1);
        }
        for column in [None].into_iter().chain(self.weighted.iter().map(|it| Some(it.0))) {
            if tied.len() <= 1 {
                break;
            }
            let shifts = solve(column, &tied.iter().map(|basic| basic.0).collect_vec())?;
            let shifted = tied.into_iter().zip(&shifts);
            let least = shifted.min_set_by(|(p, s), (q, t)| A::compare([s, p.2], [t, q.2]));
            tied = least.into_iter().map(|(basic, _)| basic).collect();
        }
        tied.first().map(|basic| basic.0).ok_or(EngineError::Unbounded(entering))
    }
}
