//! The plain LP engine: the textbook's dense tableau.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::ratio::RatioTest;
use super::{Lp, Pivot, Simplex, no_such_variable};
use crate::Rational;
use crate::engine::field::Field;
use crate::engine::{Change, Engine, EngineError, select};

/// The rows of [A I b] and, last, of [c 0 0], after row operations that make the basic columns
/// unit vectors. The last row then holds the reduced costs, −y and −cᵀx.
pub struct Tableau {
    rows: Vec<Vec<Rational>>,
    variables: usize,
    /// The basic variable of each row but the last.
    basis: Vec<usize>,
    ratio_test: RatioTest,
    chosen: FixedBitSet,
    improving: FixedBitSet,
    last_pivot: Option<Pivot>,
}

impl Tableau {
    pub fn new(lp: &Lp, basis: &[usize]) -> Result<Self, EngineError> {
        let (size, variables) = (lp.b.len(), lp.c.len());
        let row = |i: usize| {
            let unit = (0..size).map(|k| Rational::integer((k == i).into()));
            (0..variables).map(|j| lp.entry(i, j)).chain(unit).chain([lp.b[i].clone()]).collect()
        };
        let costs = lp.c.iter().cloned().chain(vec![Rational::zero(); size + 1]).collect();
        let mut tableau = Self {
            rows: (0..size).map(row).chain([costs]).collect(),
            variables,
            basis: basis.to_vec(),
            ratio_test: RatioTest::new(basis),
            chosen: FixedBitSet::new(),
            improving: FixedBitSet::new(),
            last_pivot: None,
        };
        for (row, &column) in basis.iter().enumerate() {
            let usable = (row..size).find(|&other| !tableau.rows[other][column].is_zero());
            tableau.rows.swap(row, usable.ok_or(EngineError::Singular)?);
            tableau.pivot(row, column);
        }
        tableau.read_off();
        Ok(tableau)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let scaled = self.rows[row].iter().map(|a| a / &self.rows[row][column]).collect_vec();
        for other in &mut self.rows {
            let factor = other[column].clone();
            for (a, p) in other.iter_mut().zip(&scaled) {
                if !factor.is_zero() && !p.is_zero() {
                    *a -= &factor * p;
                }
            }
        }
        self.rows[row] = scaled;
        self.basis[row] = column;
    }

    fn read_off(&mut self) {
        self.chosen = select(self.variables, |j| self.basis.contains(&j));
        self.improving = select(self.variables, |j| self.costs()[j].is_positive());
    }

    fn costs(&self) -> &[Rational] {
        &self.rows[self.basis.len()]
    }

    /// Each basic variable with its value and its row.
    fn basics(&self) -> impl Iterator<Item = (usize, &Rational, &[Rational])> {
        self.basis.iter().zip(&self.rows).map(|(&j, row)| (j, &row[row.len() - 1], &row[..]))
    }
}

impl Engine for Tableau {
    fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    fn gain(&self, column: usize) -> Option<Rational> {
        Some(self.reduced_cost(column))
    }

    fn switch(&mut self, column: usize) -> Result<Change, EngineError> {
        if column >= self.variables {
            return Err(no_such_variable(column));
        }
        let row_of: BTreeMap<usize, usize> = self.basis.iter().copied().zip(0..).collect();
        let basics = self.basics().map(|(j, x, row)| (j, x, &row[column]));
        let leaving = self.ratio_test.leaving(column, basics, |column, tied| {
            let weighted = self.ratio_test.weighted.iter();
            let entry = |row: &[Rational]| match column {
                Some(j) => row[j].clone(),
                None => weighted.clone().map(|&(j, weight)| &row[j] * BigInt::from(weight)).sum(),
            };
            Ok(tied.iter().map(|j| entry(&self.rows[row_of[j]])).collect())
        })?;
        let row = row_of[&leaving];
        let degenerate = self.rows[row].last().is_some_and(Zero::is_zero);
        self.last_pivot = Some(Pivot { leaving, degenerate });
        let before = self.objective();
        self.pivot(row, column);
        self.read_off();
        Ok(Change::of(self.objective().cmp(&before)))
    }
}

impl Simplex for Tableau {
    fn objective(&self) -> Rational {
        -&self.costs()[self.variables + self.basis.len()]
    }

    fn primal(&self) -> Vec<Rational> {
        let mut x = vec![Rational::zero(); self.variables];
        self.basics().for_each(|(j, value, _)| x[j] = value.clone());
        x
    }

    fn dual(&self) -> Vec<Rational> {
        self.costs()[self.variables..][..self.basis.len()].iter().map(|y| -y).collect()
    }

    fn reduced_cost(&self, column: usize) -> Rational {
        self.costs()[column].clone()
    }

    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError> {
        let rates = self.basics().map(|(j, _, row)| (j, row[column].clone()));
        Ok(rates.filter(|(_, rate)| !rate.is_zero()).sorted_by_key(|entry| entry.0).collect())
    }

    fn last_pivot(&self) -> Option<Pivot> {
        self.last_pivot
    }

    fn break_ties_by(&mut self, order: &[usize]) {
        self.ratio_test.rank_by(order);
    }
}
