//! The tuned engine for general programs: the revised simplex method in integers.
//!
//! Rows and columns are scaled so that A is whole. Every vector is then held as integers over the
//! determinant of the basis, and is solved for afresh by lifting.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::lifting::{Lifter, MAX_RHS_BITS, MAX_SUM, WholeColumn};
use super::ratio::RatioTest;
use super::{Lp, Pivot, Simplex, no_such_variable};
use crate::Rational;
use crate::engine::field::Field;
use crate::engine::{Change, Engine, EngineError, select};

/// A program in integers. Row i is multiplied by `row_factors[i]`, and column j is divided by
/// `divisors[j]`; then b is multiplied by `b_factor`, and c by `c_factor`.
pub struct Scaled {
    columns: Vec<WholeColumn>,
    b: Vec<IBig>,
    c: Vec<IBig>,
    row_factors: Vec<UBig>,
    divisors: Vec<i64>,
    b_factor: UBig,
    c_factor: UBig,
}

/// Makes `factor` a multiple of the denominator of `value`, unless it grows too long.
fn clear(factor: &mut UBig, value: &RBig) -> Option<()> {
    *factor *= value.denominator() / (&*factor).gcd(value.denominator());
    (factor.bit_len() <= MAX_RHS_BITS).then_some(())
}

/// `values` as integers, and the factor that makes them so.
fn whole(values: &[RBig]) -> Option<(Vec<IBig>, UBig)> {
    let mut factor = UBig::ONE;
    values.iter().try_for_each(|value| clear(&mut factor, value))?;
    let numbers = values.iter().map(|value| (value * &factor).into_parts().0).collect_vec();
    numbers.iter().all(|it| it.bit_len() <= MAX_RHS_BITS).then_some((numbers, factor))
}

impl Scaled {
    /// `lp` in integers, if they are short enough for lifting.
    pub fn new(lp: &Lp) -> Option<Self> {
        let mut row_factors = vec![UBig::ONE; lp.b.len()];
        for (&i, a) in lp.columns.iter().flatten() {
            clear(&mut row_factors[i], &RBig::import(a))?;
        }
        let (mut columns, mut divisors, mut sums) = (Vec::new(), Vec::new(), vec![0; lp.b.len()]);
        for column in &lp.columns {
            let entry = |(&i, a): (&usize, &Rational)| {
                let a = i64::try_from((RBig::import(a) * &row_factors[i]).numerator()).ok()?;
                (a != i64::MIN).then_some((i, a))
            };
            let mut column: WholeColumn = column.iter().map(entry).collect::<Option<_>>()?;
            let divisor = column.iter().fold(0, |gcd, entry| num_integer::gcd(gcd, entry.1)).max(1);
            let mut sum = 0;
            for (i, a) in &mut column {
                *a /= divisor;
                sum += u128::from(a.unsigned_abs());
                sums[*i] += u128::from(a.unsigned_abs());
            }
            sums.push(sum);
            columns.push(column);
            divisors.push(divisor);
        }
        let b = lp.b.iter().zip(&row_factors).map(|(b, factor)| RBig::import(b) * factor);
        let c =
            lp.c.iter().zip(&divisors).map(|(c, &divisor)| RBig::import(c) / IBig::from(divisor));
        let ((b, b_factor), (c, c_factor)) = (whole(&b.collect_vec())?, whole(&c.collect_vec())?);
        let fits = sums.iter().all(|&sum| sum <= MAX_SUM);
        fits.then_some(Self { columns, b, c, row_factors, divisors, b_factor, c_factor })
    }

    /// A combination of the columns, each taken before it was divided.
    fn combine(&self, columns: &[(usize, u32)]) -> Vec<IBig> {
        let mut sum = vec![IBig::ZERO; self.b.len()];
        for &(j, weight) in columns {
            for &(i, a) in &self.columns[j] {
                sum[i] += IBig::from(i128::from(a) * i128::from(self.divisors[j])) * weight;
            }
        }
        sum
    }
}

fn quotient(above: IBig, below: IBig) -> Rational {
    RBig::from_parts(above, below.unsigned_abs()).export()
}

pub struct Integer {
    lp: Scaled,
    /// The variable at each place of the basis.
    basis: Vec<usize>,
    matrix: Lifter,
    ratio_test: RatioTest,
    /// By place, over `x_below`. A degenerate pivot changes neither.
    x: Vec<IBig>,
    x_below: IBig,
    /// These two are over the determinant.
    y: Vec<IBig>,
    reduced_costs: Vec<IBig>,
    chosen: FixedBitSet,
    improving: FixedBitSet,
    last_pivot: Option<Pivot>,
}

impl Integer {
    pub fn new(lp: Scaled, basis: &[usize]) -> Result<Self, EngineError> {
        let matrix = Lifter::new(basis.iter().map(|&j| lp.columns[j].clone()).collect())?;
        let mut chosen = FixedBitSet::with_capacity(lp.c.len());
        chosen.extend(basis.iter().copied());
        let mut engine = Self {
            basis: basis.to_vec(),
            ratio_test: RatioTest::new(basis),
            x: matrix.solve(&lp.b, false),
            x_below: matrix.determinant().clone(),
            y: Vec::new(),
            reduced_costs: Vec::new(),
            chosen,
            improving: FixedBitSet::new(),
            last_pivot: None,
            matrix,
            lp,
        };
        engine.price();
        Ok(engine)
    }

    fn price(&mut self) {
        let basic_costs = self.basis.iter().map(|&j| self.lp.c[j].clone()).collect_vec();
        self.y = self.matrix.solve(&basic_costs, true);
        let cost = |j: usize| match self.chosen.contains(j) {
            true => IBig::ZERO,
            false => {
                let entries = self.lp.columns[j].iter().filter(|entry| !self.y[entry.0].is_zero());
                let gross = &self.lp.c[j] * self.matrix.determinant();
                entries.fold(gross, |cost, &(i, a)| match a {
                    1 => cost - &self.y[i],
                    -1 => cost + &self.y[i],
                    _ => cost - &self.y[i] * a,
                })
            }
        };
        self.reduced_costs = (0..self.lp.c.len()).map(cost).collect();
        self.improving = select(self.lp.c.len(), |j| self.reduced_costs[j] > IBig::ZERO);
    }

    fn rates(&self, column: usize) -> Result<Vec<IBig>, EngineError> {
        let mut dense = vec![IBig::ZERO; self.basis.len()];
        let entries = self.lp.columns.get(column).ok_or_else(|| no_such_variable(column))?;
        entries.iter().for_each(|&(i, a)| dense[i] = a.into());
        Ok(self.matrix.solve(&dense, false))
    }
}

impl Engine for Integer {
    fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    fn gain(&self, column: usize) -> Option<Rational> {
        Some(self.reduced_cost(column))
    }

    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        let gain = |j: usize| &self.reduced_costs[j] * self.lp.divisors[j];
        gain(first).cmp(&gain(second))
    }

    fn switch(&mut self, entering: usize) -> Result<Change, EngineError> {
        let rates = self.rates(entering)?;
        let basics =
            self.x.iter().zip(&rates).enumerate().map(|(place, (x, rate))| (place, x, rate));
        let solve =
            |columns: &[(usize, u32)]| Ok(self.matrix.solve(&self.lp.combine(columns), false));
        let place = self.ratio_test.leaving(entering, basics, solve)?;
        let degenerate = self.x[place].is_zero();
        let gain = self.reduced_costs[entering].cmp(&IBig::ZERO);
        self.matrix.exchange(place, self.lp.columns[entering].clone(), &rates[place])?;
        let leaving = std::mem::replace(&mut self.basis[place], entering);
        self.chosen.remove(leaving);
        self.chosen.insert(entering);
        self.last_pivot = Some(Pivot { leaving, degenerate });
        if !degenerate {
            self.x = self.matrix.solve(&self.lp.b, false);
            self.x_below = self.matrix.determinant().clone();
        }
        self.price();
        Ok(if degenerate { Change::Level } else { Change::of(gain) })
    }
}

impl Simplex for Integer {
    fn objective(&self) -> Rational {
        let sum = self.basis.iter().zip(&self.x).map(|(&j, x)| &self.lp.c[j] * x).sum();
        quotient(sum, &self.x_below * &self.lp.b_factor * &self.lp.c_factor)
    }

    fn primal(&self) -> Vec<Rational> {
        let mut x = vec![Rational::default(); self.lp.c.len()];
        for (&j, value) in self.basis.iter().zip(&self.x) {
            x[j] = quotient(value.clone(), &self.x_below * &self.lp.b_factor * self.lp.divisors[j]);
        }
        x
    }

    fn dual(&self) -> Vec<Rational> {
        let below = self.matrix.determinant() * &self.lp.c_factor;
        let rows = self.y.iter().zip(&self.lp.row_factors);
        rows.map(|(y, factor)| quotient(y * factor, below.clone())).collect()
    }

    fn reduced_cost(&self, column: usize) -> Rational {
        let above = &self.reduced_costs[column] * self.lp.divisors[column];
        quotient(above, self.matrix.determinant() * &self.lp.c_factor)
    }

    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError> {
        let rates = self.basis.iter().zip(self.rates(column)?).filter(|(_, rate)| !rate.is_zero());
        let unscaled = |(&j, rate): (&usize, IBig)| {
            let below = self.matrix.determinant() * self.lp.divisors[j];
            (j, quotient(rate * self.lp.divisors[column], below))
        };
        Ok(rates.map(unscaled).sorted_by_key(|entry| entry.0).collect())
    }

    fn last_pivot(&self) -> Option<Pivot> {
        self.last_pivot
    }
}
