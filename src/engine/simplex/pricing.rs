//! The reduced costs c_j·D − yᵀA_j of a program in integers, worked out only as far as needed.
//!
//! Each is added up from the leading digits of y and D downwards. Once the sum so far outweighs all
//! that the lower digits could add, its sign is certain. That mostly takes one or two levels.

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;

use dashu_int::IBig;
use itertools::Itertools;

use super::digits::{Lifted, digits};
use super::lifting::Lifter;
use super::residue::P;
use super::scaled::Scaled;

/// A number lies within half its column's reach of `head`, in units of p^`level`.
#[derive(Clone, Copy, Default)]
struct Leading {
    head: i128,
    level: usize,
    /// The y that this is for.
    edition: u64,
}

/// The order of two intervals, unless they meet.
fn separate<T: Ord>(first: [T; 2], second: [T; 2]) -> Option<Ordering> {
    (first[1] < second[0] || second[1] < first[0]).then(|| first[0].cmp(&second[0]))
}

pub struct Pricing {
    /// For each column, the digits of its cost.
    costs: Vec<Vec<i64>>,
    /// For each column, the sum of the sizes of its entries and of those digits. That is at most
    /// 2^62 + 31·2^60 < 2^65.2, so a head that goes on to the next level stays below 2^126.3.
    reach: Vec<i128>,
    determinant: IBig,
    scale: Vec<i64>,
    y: Lifted,
    exact_y: Vec<OnceCell<IBig>>,
    /// Counts the updates of y. A column is priced when it is first asked for after one.
    edition: u64,
    known: Vec<Cell<Leading>>,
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
            known: vec![Cell::default(); costs.len()],
            edition: 0,
            scale: Vec::new(),
            costs,
            determinant: IBig::ONE,
            y: Lifted::default(),
            exact_y: vec![OnceCell::new(); lp.rows.len()],
        }
    }

    /// Takes in the dual solution y over the determinant of `matrix`.
    pub fn update(&mut self, y: Lifted, matrix: &Lifter) {
        (self.determinant, self.scale) = (matrix.determinant().clone(), matrix.scale().to_vec());
        self.exact_y.fill(OnceCell::new());
        self.y = y;
        self.edition += 1;
    }

    #[inline]
    fn leading(&self, lp: &Scaled, j: usize) -> Leading {
        if self.known[j].get().edition != self.edition {
            self.known[j].set(self.add_up(lp, j));
        }
        self.known[j].get()
    }

    fn add_up(&self, lp: &Scaled, j: usize) -> Leading {
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let (cost, reach, y) = (&self.costs[j], self.reach[j], &self.y.0);
        let gross = if cost.is_empty() { 0 } else { cost.len() + self.scale.len() - 1 };
        let (mut head, mut level) = (0i128, y.len().max(gross));
        while level > 0 && head.abs() <= reach / 2 {
            level -= 1;
            head *= i128::from(P);
            for (below, &digit) in cost.iter().enumerate().take(level + 1) {
                head += self.scale.get(level - below).map_or(0, |&other| times(digit, other));
            }
            if let Some(y) = y.get(level) {
                head -= lp.columns[j].iter().map(|&(i, a)| times(a, y[i])).sum::<i128>();
            }
        }
        Leading { head, level, edition: self.edition }
    }

    /// The order of column j's reduced cost and 0.
    #[inline]
    pub fn sign(&self, lp: &Scaled, j: usize) -> Ordering {
        self.leading(lp, j).head.cmp(&0)
    }

    /// An entry of y.
    pub fn y(&self, row: usize) -> &IBig {
        self.exact_y[row].get_or_init(|| self.y.head(row, 0))
    }

    /// Column j's reduced cost.
    pub fn exact(&self, lp: &Scaled, j: usize) -> IBig {
        if let Leading { head, level: 0, .. } = self.leading(lp, j) {
            return head.into();
        }
        let gross = &lp.c[j] * &self.determinant;
        lp.columns[j].iter().fold(gross, |cost, &(i, a)| cost - self.y(i) * a)
    }

    /// The order of two reduced costs, each given as a column and a factor.
    pub fn compare(&self, lp: &Scaled, first: (usize, i64), second: (usize, i64)) -> Ordering {
        let [ours, theirs] = [first, second].map(|(j, factor)| {
            let Leading { head, level, .. } = self.leading(lp, j);
            let doubt = if level == 0 { 0 } else { self.reach[j] / 2 + 1 };
            let head = head * i128::from(factor.signum());
            (level, factor.unsigned_abs(), [head - doubt, head + doubt])
        });
        let order = if (ours.0, ours.1) == (theirs.0, theirs.1) && ours.1 != 0 {
            separate(ours.2, theirs.2)
        } else {
            let lowest = ours.0.min(theirs.0);
            let [ours, theirs] = [ours, theirs].map(|(level, factor, ends)| {
                let unit = IBig::from(P).pow(level - lowest) * factor;
                ends.map(|end| &unit * end)
            });
            separate(ours, theirs)
        };
        if let Some(order) = order {
            return order;
        }
        (self.exact(lp, first.0) * first.1).cmp(&(self.exact(lp, second.0) * second.1))
    }
}
