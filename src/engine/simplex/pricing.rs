//! The reduced costs c_j·D − yᵀA_j of a program in integers, worked out only as far as needed.
//!
//! Each is added up from the leading digits of y and D downwards. Once the sum so far outweighs all
//! that the lower digits could add, its sign is certain. That mostly takes one or two levels.

use std::cell::OnceCell;
use std::cmp::Ordering;

use dashu_int::IBig;
use itertools::Itertools;

use super::digits::{Lifted, digits};
use super::residue::P;
use super::scaled::Scaled;

/// A number lies within half its column's reach of `head`, in units of p^`level`.
#[derive(Clone, Copy, Default)]
struct Leading {
    head: i128,
    level: usize,
}

pub struct Pricing {
    /// For each column, the digits of its cost.
    costs: Vec<Vec<i64>>,
    /// For each column, the sum of the sizes of its entries and of those digits. That is at most
    /// 2^62 + 31·2^60 < 2^65.2, so a head that goes on to the next level stays below 2^126.3.
    reach: Vec<i128>,
    determinant: IBig,
    y: Lifted,
    exact_y: Vec<OnceCell<IBig>>,
    leading: Vec<Leading>,
}

impl Pricing {
    pub fn new(lp: &Scaled) -> Self {
        let costs = lp.c.iter().map(digits).collect_vec();
        let reach = costs.iter().zip(&lp.columns).map(|(cost, column)| {
            let factors = cost.iter().chain(column.iter().map(|entry| &entry.1));
            factors.map(|factor| i128::from(factor.abs())).sum()
        });
        Self {
            reach: reach.collect(),
            leading: vec![Leading::default(); costs.len()],
            costs,
            determinant: IBig::ONE,
            y: Lifted::default(),
            exact_y: Vec::new(),
        }
    }

    /// Takes in the dual solution y over D, under which the columns that are `basic` cost nothing.
    pub fn update(
        &mut self,
        lp: &Scaled,
        y: Lifted,
        determinant: &IBig,
        basic: impl Fn(usize) -> bool,
    ) {
        let scale = digits(determinant);
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        for (j, column) in lp.columns.iter().enumerate() {
            let (cost, reach) = (&self.costs[j], self.reach[j]);
            let levels =
                y.0.len().max(if cost.is_empty() { 0 } else { cost.len() + scale.len() - 1 });
            let (mut head, mut level) = (0i128, if reach == 0 || basic(j) { 0 } else { levels });
            while level > 0 && head.abs() <= reach / 2 {
                level -= 1;
                head *= i128::from(P);
                for (below, &digit) in cost.iter().enumerate().take(level + 1) {
                    head += scale.get(level - below).map_or(0, |&other| times(digit, other));
                }
                if let Some(y) = y.0.get(level) {
                    head -= column.iter().map(|&(i, a)| times(a, y[i])).sum::<i128>();
                }
            }
            self.leading[j] = Leading { head, level };
        }
        self.exact_y = vec![OnceCell::new(); lp.rows.len()];
        (self.y, self.determinant) = (y, determinant.clone());
    }

    /// The order of column j's reduced cost and 0.
    #[inline]
    pub fn sign(&self, j: usize) -> Ordering {
        self.leading[j].head.cmp(&0)
    }

    /// An entry of y.
    pub fn y(&self, row: usize) -> &IBig {
        self.exact_y[row].get_or_init(|| self.y.head(row, 0))
    }

    /// Column j's reduced cost.
    pub fn exact(&self, lp: &Scaled, j: usize) -> IBig {
        if self.leading[j].level == 0 {
            return self.leading[j].head.into();
        }
        let gross = &lp.c[j] * &self.determinant;
        lp.columns[j].iter().fold(gross, |cost, &(i, a)| cost - self.y(i) * a)
    }

    /// The order of two reduced costs, each given as a column and a factor.
    pub fn compare(&self, lp: &Scaled, first: (usize, i64), second: (usize, i64)) -> Ordering {
        let lowest = self.leading[first.0].level.min(self.leading[second.0].level);
        let [ours, theirs] = [first, second].map(|(j, factor)| {
            let Leading { head, level } = self.leading[j];
            let unit = IBig::from(P).pow(level - lowest) * factor;
            let doubt = if level == 0 { 0 } else { self.reach[j] / 2 + 1 };
            let doubt = doubt * i128::from(factor.signum());
            [head - doubt, head + doubt].map(|end| &unit * end)
        });
        if ours[1] < theirs[0] || theirs[1] < ours[0] {
            return ours[0].cmp(&theirs[0]);
        }
        (self.exact(lp, first.0) * first.1).cmp(&(self.exact(lp, second.0) * second.1))
    }
}
