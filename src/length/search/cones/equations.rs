//! Gaussian elimination on a layer's equations, which remembers the rows that it has used.
//!
//! Most unknowns of a layer are fixed by its equations. So cones and linear programs need only the
//! few others, and the equations' part of a derivation is filled in afterwards.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Combination, Quantity, Terms};

/// The numbers of two rows whose sums are opposite.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equation {
    pub row: usize,
    pub opposite: usize,
}

/// A sum, split into multiples of equations and a rest that has no solved quantity.
pub struct Reduced {
    pub rest: Terms,
    pub used: Combination<Equation>,
}

/// The equation `sum` = 0, in which `quantity` has the factor 1.
struct Solved {
    quantity: Quantity,
    sum: Terms,
    made_of: Combination<Equation>,
}

/// Equations in triangular form: none has a quantity that an earlier one is solved for.
#[derive(Default)]
pub struct Equations(Vec<Solved>);

impl Equations {
    /// Solves `sum` = 0 for its first quantity. Values come before powers.
    pub fn add(&mut self, equation: Equation, sum: &Terms, meter: Meter) -> Result<(), Limit> {
        let Reduced { rest, used } = self.reduce(sum, meter)?;
        if let Some((quantity, factor)) = rest.iter().next() {
            let scale = RBig::ONE / factor;
            let mut made_of = used.scaled(&-&scale);
            made_of.add(equation, scale.clone());
            self.0.push(Solved { quantity, sum: rest.scaled(&scale), made_of });
        }
        Ok(())
    }

    pub fn solves_for(&self, quantity: Quantity) -> bool {
        self.0.iter().any(|it| it.quantity == quantity)
    }

    pub fn reduce(&self, sum: &Terms, meter: Meter) -> Result<Reduced, Limit> {
        meter.spend(1 + self.0.len() / 30)?;
        let mut reduced = Reduced { rest: sum.clone(), used: Combination::default() };
        for solved in &self.0 {
            if let Some(factor) = reduced.rest.0.get(&solved.quantity).cloned() {
                let words =
                    1 + (factor.numerator().bit_len() + factor.denominator().bit_len()) / 64;
                meter.spend(words * (solved.sum.0.len() + solved.made_of.0.len()) / 3)?;
                reduced.used.add_times(&factor, &solved.made_of);
                reduced.rest.add_times(&-factor, &solved.sum);
            }
        }
        Ok(reduced)
    }
}
