//! The revised simplex method in rationals. A pivot updates only what it touches.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::ratio::RatioTest;
use super::{Pivot, Simplex, SparseLp, no_such_variable};
use crate::Rational;
use crate::engine::actions::Switch;
use crate::engine::blocks::{Blocks, Sparse, accumulate};
use crate::engine::improving::Improving;
use crate::engine::{Change, Engine, EngineError, Field, Touched, select};

pub struct Revised {
    basis: Blocks,
    pub ratio_test: RatioTest,
    x: Vec<RBig>,
    /// S₀ of the ratio test in the current basis, by variable, from the first tie on.
    tie_breaker: Option<Vec<RBig>>,
    y: Vec<RBig>,
    reduced_costs: Vec<RBig>,
    objective: RBig,
    chosen: FixedBitSet,
    improving: Improving,
    last_pivot: Option<Pivot>,
    /// About how many operations the latest pivot took.
    pub effort: usize,
}

/// Changes `x` as `entering` grows, at these `rates`, until `leaving` is 0.
fn advance(x: &mut [RBig], rates: &Sparse, leaving: &(usize, RBig), entering: usize) {
    let step = std::mem::take(&mut x[leaving.0]) / &leaving.1;
    if !step.is_zero() {
        // Along a path the rate is often the same, and a product costs far more than a comparison.
        for run in rates.chunk_by(|a, b| a.1 == b.1) {
            let fall = &run[0].1 * &step;
            run.iter().filter(|entry| entry.0 != leaving.0).for_each(|(j, _)| x[*j] -= &fall);
        }
    }
    x[entering] = step;
}

impl Revised {
    /// The engine at `basis`, whose matrix is `blocks`.
    pub fn new(lp: &SparseLp, blocks: Blocks, basis: &[usize]) -> Result<Self, EngineError> {
        blocks.check()?;
        let mut chosen = FixedBitSet::with_capacity(lp.c.len());
        chosen.extend(basis.iter().copied());
        let set = select(lp.c.len(), |j| !chosen.contains(j) && lp.c[j] > RBig::ZERO);
        let mut engine = Self {
            basis: blocks,
            ratio_test: RatioTest::new(basis),
            x: vec![RBig::ZERO; lp.c.len()],
            tie_breaker: None,
            y: vec![RBig::ZERO; lp.b.len()],
            reduced_costs: lp.c.clone(),
            objective: RBig::ZERO,
            improving: Improving { set, touched: Vec::new() },
            chosen,
            last_pivot: None,
            effort: 0,
        };
        for (j, value) in engine.basis.solve(lp.b.iter().cloned().enumerate().collect())? {
            accumulate(&mut engine.objective, &lp.c[j] * &value);
            engine.x[j] = value;
        }
        let basic_costs = basis.iter().map(|&j| (j, std::mem::take(&mut engine.reduced_costs[j])));
        let y = engine.basis.solve_transposed(basic_costs.collect())?;
        engine.reprice(y);
        engine.effort = 0;
        Ok(engine)
    }

    /// Adds `change` to y, and updates the reduced costs of the non-basic columns that it meets.
    fn reprice(&mut self, change: Sparse) {
        for (row, delta) in change {
            let entries = self.basis.matching.rows.terms(row, false);
            self.effort += entries.len();
            for (j, a) in entries {
                accumulate(&mut self.reduced_costs[j], -a.times(&delta));
                self.improving.reprice(j, self.reduced_costs[j] > RBig::ZERO);
            }
            accumulate(&mut self.y[row], delta);
        }
    }

    fn rates(&mut self, column: usize) -> Result<Sparse, EngineError> {
        if column >= self.x.len() {
            return Err(no_such_variable(column));
        }
        self.basis.solve(self.basis.matching.columns.values(column))
    }

    /// The ratio test.
    fn leaving(&mut self, entering: usize, rates: &Sparse) -> Result<usize, EngineError> {
        let Self { basis, ratio_test, x, tie_breaker, .. } = self;
        let basics = rates.iter().map(|(j, rate)| (*j, &x[*j], rate));
        ratio_test.leaving(entering, basics, |column, tied| {
            if let Some(j) = column {
                let shift = BTreeMap::from_iter(basis.solve(basis.matching.columns.values(j))?);
                return Ok(tied
                    .iter()
                    .map(|j| shift.get(j).cloned().unwrap_or_default())
                    .collect());
            }
            let shift = match tie_breaker {
                Some(known) => known,
                None => tie_breaker.insert(combination(basis, &ratio_test.weighted)?),
            };
            Ok(tied.iter().map(|&j| shift[j].clone()).collect())
        })
    }
}

/// A sum of multiples of columns, written in the `basis`, by variable.
fn combination(basis: &mut Blocks, weighted: &[(usize, u32)]) -> Result<Vec<RBig>, EngineError> {
    let columns = &basis.matching.columns;
    let mut sum: Sparse = (0..columns.height).map(|row| (row, RBig::ZERO)).collect();
    for &(j, weight) in weighted {
        columns.column(j).for_each(|(row, a)| sum[row].1 += a.times(&weight.into()));
    }
    let mut solution = vec![RBig::ZERO; columns.width()];
    basis.solve(sum)?.into_iter().for_each(|(j, value)| solution[j] = value);
    Ok(solution)
}

impl Engine for Revised {
    fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving.set
    }

    fn gain(&self, column: usize) -> Option<Rational> {
        Some(self.reduced_cost(column))
    }

    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        self.reduced_costs[first].cmp(&self.reduced_costs[second])
    }

    fn touched(&self) -> Option<Touched<'_>> {
        Some(Touched { actions: &self.improving.touched, has_all_gains: true })
    }

    fn switch(&mut self, entering: usize) -> Result<Change, EngineError> {
        // The ratio test: as the entering variable grows, the first basic one to reach 0 leaves.
        let rates = self.rates(entering)?;
        self.effort = self.basis.effort();
        let leaving = self.leaving(entering, &rates)?;
        let rate = rates.iter().find(|entry| entry.0 == leaving).ok_or(EngineError::Singular)?;
        // The perturbed point that breaks ties must make the same move as the real one.
        for x in self.tie_breaker.iter_mut().chain([&mut self.x]) {
            advance(x, &rates, rate, entering);
        }
        let cost = std::mem::take(&mut self.reduced_costs[entering]);
        let gain = &cost * &self.x[entering];
        let change = Change::of(gain.cmp(&RBig::ZERO));
        accumulate(&mut self.objective, gain);
        self.last_pivot = Some(Pivot { leaving, degenerate: self.x[entering].is_zero() });
        self.basis.matching.exchange(leaving, entering)?;
        self.chosen.remove(leaving);
        self.chosen.insert(entering);
        self.improving.begin(&[Switch { dropped: leaving, taken: entering }]);
        self.improving.set.remove(entering);
        // The dual moves just so far that the entering variable's reduced cost becomes 0. That change is
        // sparse where the dual itself is not, so only the columns that it meets are priced again.
        let dual_change = self.basis.solve_transposed(vec![(entering, cost)])?;
        self.effort += self.basis.effort();
        self.reprice(dual_change);
        Ok(change)
    }
}

impl Simplex for Revised {
    fn objective(&self) -> Rational {
        self.objective.export()
    }

    fn primal(&self) -> Vec<Rational> {
        self.x.iter().map(RBig::export).collect()
    }

    fn first_negative(&self) -> Option<usize> {
        self.x.iter().position(|value| *value < RBig::ZERO)
    }

    fn dual(&self) -> Vec<Rational> {
        self.y.iter().map(RBig::export).collect()
    }

    fn reduced_cost(&self, column: usize) -> Rational {
        self.reduced_costs[column].export()
    }

    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError> {
        let rates = self.rates(column)?.into_iter().map(|(j, rate)| (j, rate.export()));
        Ok(rates.sorted_by_key(|entry| entry.0).collect())
    }

    fn last_pivot(&self) -> Option<Pivot> {
        self.last_pivot
    }

    fn break_ties_by(&mut self, order: &[usize]) {
        self.ratio_test.rank_by(order);
    }
}
