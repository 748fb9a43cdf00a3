//! The simplex method on max cᵀx, Ax = b, x ≥ 0 (Section 4.1). It never looks at an MDP.

mod certificate;
mod digits;
mod general;
mod integer;
mod lifting;
mod modular;
mod pricing;
mod ratio;
mod residue;
mod revised;
mod scaled;
mod sparse;
mod tableau;

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::blocks::Blocks;
use super::matching::Matching;
use super::{Engine, EngineError, Implementation};
use crate::Rational;

pub use certificate::{certify, slack};
pub use sparse::SparseLp;

/// A linear program in standard form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lp {
    /// The columns of A, each with its non-zero entries by row.
    pub columns: Vec<BTreeMap<usize, Rational>>,
    /// The right-hand side.
    pub b: Vec<Rational>,
    /// The objective.
    pub c: Vec<Rational>,
}

impl Lp {
    /// The program of this size in which every number is 0.
    pub fn zero(rows: usize, columns: usize) -> Self {
        let zeros = |len| vec![Rational::zero(); len];
        Self { columns: vec![BTreeMap::new(); columns], b: zeros(rows), c: zeros(columns) }
    }

    /// Adds `term` to an entry of A.
    pub fn add(&mut self, row: usize, column: usize, term: &Rational) {
        let sum = self.entry(row, column) + term;
        if sum.is_zero() {
            self.columns[column].remove(&row);
        } else {
            self.columns[column].insert(row, sum);
        }
    }

    fn validate(&self) -> Result<(), EngineError> {
        let mut entries = self.columns.iter().flatten();
        match self.c.len() == self.columns.len() && entries.all(|(&row, _)| row < self.b.len()) {
            true => Ok(()),
            false => Err(EngineError::Malformed("the sizes of A, b and c do not match".into())),
        }
    }

    /// An entry of A.
    pub fn entry(&self, row: usize, column: usize) -> Rational {
        self.columns[column].get(&row).cloned().unwrap_or_else(Rational::zero)
    }
}

/// What a pivot did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pivot {
    /// The variable that left the basis.
    pub leaving: usize,
    /// Whether the entering variable stayed at 0.
    pub degenerate: bool,
}

/// The simplex method at a feasible basis. Actions are variables, a variable improves if its
/// reduced cost is positive, and a switch is a pivot with the ratio test.
pub trait Simplex: Engine {
    /// cᵀx.
    fn objective(&self) -> Rational;
    /// The basic solution x.
    fn primal(&self) -> Vec<Rational>;
    /// The first variable that is negative there. Only a start can have one.
    fn first_negative(&self) -> Option<usize> {
        self.primal().iter().position(Signed::is_negative)
    }
    /// The y with yᵀA_B = c_Bᵀ.
    fn dual(&self) -> Vec<Rational>;
    /// c_j − yᵀA_j.
    fn reduced_cost(&self, column: usize) -> Rational;
    /// The non-zero entries of A_B⁻¹A_j by basic variable, ascending: how fast each one falls
    /// as `column` enters.
    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError>;
    /// The latest pivot.
    fn last_pivot(&self) -> Option<Pivot>;
    /// From now on, of the variables that tie in the ratio test the first in `order` leaves.
    fn break_ties_by(&mut self, order: &[usize]);
}

fn no_such_variable(column: usize) -> EngineError {
    EngineError::Malformed(format!("there is no variable {column}"))
}

/// The simplex method for `lp`, at `basis`. Its tuned engine suits bases that are nearly triangular.
pub fn start(
    lp: &Lp,
    basis: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn Simplex>, EngineError> {
    lp.validate()?;
    start_by([lp.b.len(), lp.c.len()], basis, || match implementation {
        Implementation::Reference => Ok(Box::new(tableau::Tableau::new(lp, basis)?)),
        Implementation::Fast => {
            let lp = SparseLp::import(lp);
            let blocks = Blocks::new(Matching::new(lp.a.clone(), basis)?);
            Ok(Box::new(revised::Revised::new(&lp, blocks, basis)?))
        }
    })
}

/// The same, with a tuned engine that suits any basis if the coefficients are short.
pub fn start_general(
    lp: &Lp,
    basis: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn Simplex>, EngineError> {
    lp.validate()?;
    match implementation {
        Implementation::Reference => start(lp, basis, implementation),
        Implementation::Fast => start_sparse(&SparseLp::import(lp).into(), basis, implementation),
    }
}

/// The same for a large program, which the tuned engine does not copy.
pub fn start_sparse(
    lp: &Rc<SparseLp>,
    basis: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn Simplex>, EngineError> {
    match implementation {
        Implementation::Reference => start_general(&lp.export(), basis, implementation),
        Implementation::Fast => start_by([lp.b.len(), lp.c.len()], basis, || {
            Ok(Box::new(general::General::new(lp.clone(), basis)?))
        }),
    }
}

/// The engine in integers alone, to which a small program would seldom get.
#[cfg(test)]
pub fn start_in_integers(
    lp: &Lp,
    basis: &[usize],
) -> Option<Result<Box<dyn Simplex>, EngineError>> {
    let (scaled, test) =
        (scaled::Scaled::new(&SparseLp::import(lp))?, ratio::RatioTest::new(basis));
    Some(start_by([lp.b.len(), lp.c.len()], basis, || {
        Ok(Box::new(integer::Integer::new(scaled, basis, test)?))
    }))
}

fn start_by(
    [rows, columns]: [usize; 2],
    basis: &[usize],
    build: impl FnOnce() -> Result<Box<dyn Simplex>, EngineError>,
) -> Result<Box<dyn Simplex>, EngineError> {
    if let Some(&column) = basis.iter().find(|&&column| column >= columns) {
        return Err(no_such_variable(column));
    }
    if basis.len() != rows || !basis.iter().all_unique() {
        return Err(EngineError::Malformed(format!("a basis has {rows} different variables")));
    }
    let engine = build()?;
    engine.first_negative().map_or(Ok(engine), |variable| Err(EngineError::Infeasible(variable)))
}
