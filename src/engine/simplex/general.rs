//! The tuned engine for anyone's program, which is one of the two others at a time.
//!
//! In rationals, a pivot costs what it touches, but each operation is dear. In integers, it costs a
//! cheap pass over the whole program. So a run starts in rationals, and goes over to integers for
//! good once that would have been quicker. Both make the same pivots, so only the time depends on it.

use std::cmp::Ordering;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::integer::Integer;
use super::ratio::RatioTest;
use super::revised::Revised;
use super::scaled::Scaled;
use super::{Pivot, Simplex, SparseLp};
use crate::Rational;
use crate::engine::blocks::Blocks;
use crate::engine::matching::Matching;
use crate::engine::{Change, Engine, EngineError, Touched};

/// What an operation on rationals costs, and a row in integers, if an entry in integers costs 1.
const RATIONAL_COST: usize = 100;
const ROW_COST: usize = 30;
/// The change is worth so many pivots in integers.
const PATIENCE: usize = 50;
/// A first basis with a larger block is not even tried in rationals, unless the block is a small part.
const LARGE_BLOCK: usize = 16;

enum Workings {
    Rationals(Box<Revised>),
    Integers(Box<Integer>),
}

pub struct General {
    /// Gone once the change has been made, or has proved impossible.
    lp: Option<Rc<SparseLp>>,
    workings: Workings,
    /// How much more the latest pivots have cost than they would have in integers.
    excess: usize,
}

fn cost_in_integers(lp: &SparseLp) -> usize {
    lp.a.size() + ROW_COST * lp.a.height
}

impl General {
    pub fn new(lp: Rc<SparseLp>, basis: &[usize]) -> Result<Self, EngineError> {
        let blocks = Blocks::new(Matching::new(lp.a.clone(), basis)?);
        let largest = blocks.largest();
        if largest > LARGE_BLOCK
            && largest.pow(2).saturating_mul(RATIONAL_COST) > cost_in_integers(&lp)
            && let Some(scaled) = Scaled::new(&lp)
        {
            drop(blocks);
            let engine = Integer::new(scaled, basis, RatioTest::new(basis))?;
            return Ok(Self { lp: None, workings: Workings::Integers(engine.into()), excess: 0 });
        }
        let workings = Workings::Rationals(Revised::new(&lp, blocks, basis)?.into());
        Ok(Self { lp: Some(lp), workings, excess: 0 })
    }

    /// Goes over to integers if the pivots so far speak for it.
    fn review(&mut self) -> Result<(), EngineError> {
        let (Some(lp), Workings::Rationals(engine)) = (&self.lp, &self.workings) else {
            return Ok(());
        };
        let (cost, other) = (engine.effort.saturating_mul(RATIONAL_COST), cost_in_integers(lp));
        self.excess = self.excess.saturating_add(cost).saturating_sub(other);
        if self.excess > PATIENCE * other
            && let Some(scaled) = self.lp.take().and_then(|lp| Scaled::new(&lp))
        {
            let basis = engine.chosen().ones().collect_vec();
            let engine = Integer::new(scaled, &basis, engine.ratio_test.clone())?;
            self.workings = Workings::Integers(engine.into());
        }
        Ok(())
    }

    fn engine(&self) -> &dyn Simplex {
        match &self.workings {
            Workings::Rationals(engine) => engine.as_ref(),
            Workings::Integers(engine) => engine.as_ref(),
        }
    }

    fn engine_mut(&mut self) -> &mut dyn Simplex {
        match &mut self.workings {
            Workings::Rationals(engine) => engine.as_mut(),
            Workings::Integers(engine) => engine.as_mut(),
        }
    }
}

impl Engine for General {
    fn chosen(&self) -> &FixedBitSet {
        self.engine().chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        self.engine().improving()
    }

    fn improves(&self, column: usize) -> bool {
        self.engine().improves(column)
    }

    fn works_on_demand(&self) -> bool {
        self.engine().works_on_demand()
    }

    fn switch(&mut self, column: usize) -> Result<Change, EngineError> {
        self.review()?;
        self.engine_mut().switch(column)
    }

    fn gain(&self, column: usize) -> Option<Rational> {
        self.engine().gain(column)
    }

    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        self.engine().compare_gains(first, second)
    }

    fn touched(&self) -> Option<Touched<'_>> {
        self.engine().touched()
    }
}

impl Simplex for General {
    fn objective(&self) -> Rational {
        self.engine().objective()
    }

    fn primal(&self) -> Vec<Rational> {
        self.engine().primal()
    }

    fn first_negative(&self) -> Option<usize> {
        self.engine().first_negative()
    }

    fn dual(&self) -> Vec<Rational> {
        self.engine().dual()
    }

    fn reduced_cost(&self, column: usize) -> Rational {
        self.engine().reduced_cost(column)
    }

    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError> {
        self.engine_mut().direction(column)
    }

    fn last_pivot(&self) -> Option<Pivot> {
        self.engine().last_pivot()
    }

    fn break_ties_by(&mut self, order: &[usize]) {
        self.engine_mut().break_ties_by(order);
    }
}
