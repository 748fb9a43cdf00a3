//! Solves with a matrix modulo p, as one column after another is exchanged.
//!
//! The matrix is its latest LU factors times an elementary matrix for each exchange since then.
//! Each of those makes a solve longer, so in time it pays to factor again.

use std::cell::Cell;

use super::residue::Residue;
use crate::engine::lu::{Lu, Scalar};

/// Factoring takes about as long as so many solves.
const SOLVES_PER_FACTORING: usize = 40;

/// An exchange: the new column in terms of the old ones, with its entry at `place` inverted.
struct Exchange {
    place: usize,
    inverse: Residue,
    others: Vec<(usize, Residue)>,
}

pub struct Modular {
    factors: Lu<Residue>,
    exchanges: Vec<Exchange>,
    /// The operations that the exchanges may still cost.
    allowance: Cell<usize>,
}

impl Modular {
    pub fn new(factors: Lu<Residue>) -> Self {
        let allowance = Cell::new(SOLVES_PER_FACTORING * factors.size());
        Self { factors, exchanges: Vec::new(), allowance }
    }

    /// Puts `column` at `place`, unless the matrix should be factored again or becomes singular.
    pub fn exchange(&mut self, place: usize, column: Vec<Residue>) -> bool {
        let mut solution = self.solve(column, false);
        let pivot = std::mem::take(&mut solution[place]);
        if pivot.vanishes() || self.allowance.get() == 0 {
            return false;
        }
        let others = solution.into_iter().enumerate().filter(|it| !it.1.vanishes()).collect();
        self.exchanges.push(Exchange { place, inverse: pivot.inverse(), others });
        true
    }

    /// Solves B x = `rhs`, or xᵀB = `rhs`ᵀ if `transposed`.
    pub fn solve(&self, mut rhs: Vec<Residue>, transposed: bool) -> Vec<Residue> {
        let cost = self.exchanges.iter().map(|it| it.others.len() + 1).sum();
        self.allowance.set(self.allowance.get().saturating_sub(cost));
        if transposed {
            for Exchange { place, inverse, others } in self.exchanges.iter().rev() {
                rhs[*place] = rhs[*place].less(others, &rhs).times(inverse);
            }
            return self.factors.solve(rhs, true);
        }
        let mut x = self.factors.solve(rhs, false);
        for Exchange { place, inverse, others } in &self.exchanges {
            let value = x[*place].times(inverse);
            x[*place] = value;
            if !value.vanishes() {
                others.iter().for_each(|(i, a)| x[*i].deduct(a, &value));
            }
        }
        x
    }
}
