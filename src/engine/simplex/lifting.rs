//! Exact solutions of B z = D·r, for an integer matrix B and D = |det B|, by p-adic lifting.
//!
//! By Cramer's rule z is a vector of integers. Its digits in base p = 2^61 − 1 come one at a time
//! from the factors of B modulo p, and the exact residual says when they are complete. So a solve
//! takes only machine words and no greatest common divisor.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use super::digits::{Lifted, digits};
use super::modular::Modular;
use super::residue::Residue;
use crate::engine::EngineError;
use crate::engine::lu::{Lu, Scalar};

/// p·(1 + 2^61 + 2^122) = 2^183 − 1, so multiplying by this divides a multiple of p exactly.
const INVERSE_OF_P: i128 = -(1 + (1 << 61) + (1 << 122));

/// The absolute entries of each row and each column must add up to no more than this.
pub const MAX_SUM: u128 = 1 << 62;
/// A right-hand side must have no more bits than this, and so at most 32 digits. With digits of
/// at most 2^60, a residual then stays below 32·2^120 + 2^122 + 2^66 < 2^126.
pub const MAX_RHS_BITS: usize = 1950;

/// The non-zero entries of a column, by row.
pub type WholeColumn = Vec<(usize, i64)>;

fn factor<S: Scalar>(columns: &[WholeColumn], convert: impl Fn(i64) -> S) -> Option<Lu<S>> {
    let mut rows = vec![Vec::new(); columns.len()];
    for (j, column) in columns.iter().enumerate() {
        column.iter().for_each(|&(i, a)| rows[i].push((j, convert(a))));
    }
    Lu::new(rows)
}

enum Factors {
    Modular(Modular),
    /// For the rare B whose determinant is a multiple of p.
    Rational(Lu<RBig>),
}

/// The matrix B.
pub struct Lifter {
    columns: Vec<WholeColumn>,
    determinant: IBig,
    scale: Vec<i64>,
    factors: Factors,
}

impl Lifter {
    pub fn new(columns: Vec<WholeColumn>) -> Result<Self, EngineError> {
        let exact = factor(&columns, RBig::from).ok_or(EngineError::Singular)?;
        let product = exact.inverse_pivots().fold(RBig::ONE, |product, inverse| product / inverse);
        let determinant = product.numerator().abs();
        Ok(Self {
            factors: Self::factors(&columns)?,
            columns,
            scale: digits(&determinant),
            determinant,
        })
    }

    fn factors(columns: &[WholeColumn]) -> Result<Factors, EngineError> {
        let modular =
            factor(columns, |a| Residue::of(a.into())).map(Modular::new).map(Factors::Modular);
        let any = modular.or_else(|| factor(columns, RBig::from).map(Factors::Rational));
        any.ok_or(EngineError::Singular)
    }

    /// D.
    pub fn determinant(&self) -> &IBig {
        &self.determinant
    }

    /// The digits of D.
    pub fn scale(&self) -> &[i64] {
        &self.scale
    }

    /// Puts `column` at `place`. `pivot` is the entry there of its solution, which is the new D.
    pub fn exchange(
        &mut self,
        place: usize,
        column: WholeColumn,
        pivot: &IBig,
    ) -> Result<(), EngineError> {
        let mut dense = vec![Residue::default(); self.columns.len()];
        column.iter().for_each(|&(i, a)| dense[i] = Residue::of(a.into()));
        (self.columns[place], self.determinant) = (column, pivot.abs());
        self.scale = digits(&self.determinant);
        let is_updated = match &mut self.factors {
            Factors::Modular(factors) => factors.exchange(place, dense),
            Factors::Rational(_) => false,
        };
        if !is_updated {
            self.factors = Self::factors(&self.columns)?;
        }
        Ok(())
    }

    /// The z with B z = D·`rhs`, or with zᵀB = D·`rhs`ᵀ if `transposed`.
    pub fn solve(&self, rhs: &[IBig], transposed: bool) -> Lifted {
        match &self.factors {
            Factors::Modular(factors) => self.lift(factors, rhs, transposed),
            Factors::Rational(factors) => {
                let rhs = rhs.iter().map(|r| RBig::from(r * &self.determinant)).collect();
                let z = factors.solve(rhs, transposed);
                let z: Vec<Vec<i64>> = z.iter().map(|z| digits(z.numerator())).collect();
                let level = |k| z.iter().map(|z| z.get(k).copied().unwrap_or(0)).collect();
                Lifted((0..z.iter().map(Vec::len).max().unwrap_or(0)).map(level).collect())
            }
        }
    }

    fn lift(&self, factors: &Modular, rhs: &[IBig], transposed: bool) -> Lifted {
        let scale = &self.scale;
        // Each digit of the right-hand side, with its row and its position.
        let mut sources = Vec::new();
        for (i, value) in rhs.iter().enumerate() {
            sources.extend(digits(value).into_iter().enumerate().map(|(k, digit)| (i, k, digit)));
        }
        let fed_by = scale.len() + sources.iter().map(|source| source.1).max().unwrap_or(0);
        let (mut residual, mut found) = (vec![0i128; rhs.len()], Vec::<Vec<i64>>::new());
        while found.len() < fed_by || residual.iter().any(|&r| r != 0) {
            for &(i, k, digit) in &sources {
                if let Some(&other) = found.len().checked_sub(k).and_then(|k| scale.get(k)) {
                    residual[i] += i128::from(digit) * i128::from(other);
                }
            }
            let z = factors.solve(residual.iter().map(|&r| Residue::of(r)).collect(), transposed);
            let z: Vec<i64> = z.into_iter().map(Residue::digit).collect();
            for (j, column) in self.columns.iter().enumerate() {
                let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
                if transposed {
                    residual[j] -= column.iter().map(|&(i, a)| times(a, z[i])).sum::<i128>();
                } else if z[j] != 0 {
                    column.iter().for_each(|&(i, a)| residual[i] -= times(a, z[j]));
                }
            }
            residual.iter_mut().for_each(|r| *r = r.wrapping_mul(INVERSE_OF_P));
            found.push(z);
        }
        while found.pop_if(|level| level.iter().all(|&digit| digit == 0)).is_some() {}
        Lifted(found)
    }
}
