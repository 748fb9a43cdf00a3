//! Oriented cubes (Section 5): a walk that sees only which edges leave a vertex.
//!
//! Action 2k + x sets coordinate k to x. An LP orients the cube whose vertices are the bases
//! that take one of the columns 2k and 2k + 1 for each k.

mod orientation;

use fixedbitset::FixedBitSet;
use num_traits::{Signed, Zero};

use super::simplex::{self, Lp, Simplex};
use super::{Change, Engine, EngineError, Implementation};

pub use orientation::{Orientation, Survey};

/// A vertex of the cube of an LP, with the edges that leave it computed on demand.
pub struct Walk {
    oracle: Box<dyn Simplex>,
    outgoing: FixedBitSet,
    ties: usize,
}

impl Walk {
    /// The walk at the vertex that `basis` names.
    pub fn new(
        lp: &Lp,
        basis: &[usize],
        implementation: Implementation,
    ) -> Result<Self, EngineError> {
        let oracle = simplex::start(lp, basis, implementation)?;
        let paired = |k| oracle.chosen().contains(2 * k) != oracle.chosen().contains(2 * k + 1);
        if lp.c.len() != 2 * basis.len() || !(0..basis.len()).all(paired) {
            return Err(EngineError::Malformed("the basis is not a vertex of the cube".into()));
        }
        let mut walk = Self { oracle, outgoing: FixedBitSet::new(), ties: 0 };
        walk.orient()?;
        Ok(walk)
    }

    /// The simplex method at the same vertex.
    pub fn oracle(&self) -> &dyn Simplex {
        self.oracle.as_ref()
    }

    /// Edges on which the objective is constant are directed as if each c_j were c_j + δ^(j+1)
    /// for a tiny δ: the paper's symbolic dual perturbation.
    fn orient(&mut self) -> Result<(), EngineError> {
        self.outgoing.clone_from(self.oracle.improving());
        let undecided = self.oracle.chosen() | &self.outgoing;
        self.ties = 0;
        for column in undecided.zeroes() {
            if self.oracle.reduced_cost(column).is_zero() {
                self.ties += 1;
                let rates = self.oracle.direction(column)?;
                let earlier = rates.first().filter(|(basic, _)| *basic < column);
                self.outgoing.set(column, earlier.is_none_or(|(_, rate)| rate.is_negative()));
            }
        }
        Ok(())
    }
}

impl Engine for Walk {
    fn chosen(&self) -> &FixedBitSet {
        self.oracle.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.outgoing
    }

    /// The walk has no values: it has risen if the edge does not lead back.
    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        self.oracle.switch(action)?;
        if self.oracle.chosen().contains(action ^ 1) {
            let cause =
                format!("the polytope is no cube: variable {action} does not replace its partner");
            return Err(EngineError::Malformed(cause));
        }
        self.orient()?;
        Ok(if self.outgoing.contains(action ^ 1) { Change::Fell } else { Change::Rose })
    }
}
