//! A program in integers, with its upper bounds taken out of its rows.
//!
//! A row x + s = u, whose variable s costs nothing and is in no other row, is the bound x ≤ u, and
//! s is the room below it. Of such a pair at least one is basic. With s alone, x is 0; with x
//! alone, it is u and moves to the right-hand side. So only an x that is basic along with its room
//! needs a column in the matrix that is solved with, and that matrix has only the other rows.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::SparseLp;
use super::lifting::{MAX_RHS_BITS, MAX_SUM, WholeColumn};
use crate::engine::matrix::{Coefficient, narrow};

/// A right-hand side less the columns at their bounds must still be short enough for lifting.
const MAX_BITS: usize = MAX_RHS_BITS - 64;

/// The row `variable` + `room` = `width`.
pub struct UpperBound {
    pub row: usize,
    pub variable: usize,
    pub room: usize,
    width: IBig,
}

/// Row i is multiplied by `row_factors[i]`, and column j is divided by `divisors[j]`; then b is
/// multiplied by `b_factor`, and c by `c_factor`. The divisors of a bound's variables are 1.
pub struct Scaled {
    /// The rows that are not bounds. All else knows such a row by its place here.
    pub rows: Vec<usize>,
    pub columns: Vec<WholeColumn>,
    pub bounds: Vec<UpperBound>,
    /// For each variable, the bound that it is in.
    bound_of: Vec<Option<u32>>,
    b: Vec<IBig>,
    pub c: Vec<IBig>,
    pub row_factors: Vec<UBig>,
    pub divisors: Vec<i64>,
    pub b_factor: UBig,
    pub c_factor: UBig,
}

/// A right-hand side of the whole program, at some basis.
#[derive(Default)]
pub struct RightSide {
    /// In the rows, less the columns of the variables that are at their bounds.
    pub rows: Vec<IBig>,
    /// In the bounds, where it is not 0.
    pub bounds: FxHashMap<usize, IBig>,
}

/// Makes `factor` a multiple of the denominator of `value`, unless it grows too long.
fn clear(factor: &mut UBig, value: &RBig) -> Option<()> {
    *factor *= value.denominator() / (&*factor).gcd(value.denominator());
    (factor.bit_len() <= MAX_BITS).then_some(())
}

/// `values` as integers, and the factor that makes them so.
fn whole(values: impl Iterator<Item = RBig> + Clone) -> Option<(Vec<IBig>, UBig)> {
    let mut factor = UBig::ONE;
    values.clone().try_for_each(|value| clear(&mut factor, &value))?;
    let number =
        |value: RBig| Some((value * &factor).into_parts().0).filter(|it| it.bit_len() <= MAX_BITS);
    Some((values.map(number).collect::<Option<_>>()?, factor))
}

/// The rows that are bounds, of which no variable has two, and for each variable its bound.
fn find_bounds(lp: &SparseLp) -> (Vec<UpperBound>, Vec<Option<u32>>) {
    let (by_row, mut bounds, mut bound_of) = (lp.a.transposed(), vec![], vec![None; lp.c.len()]);
    for row in 0..lp.b.len() {
        if let Some([(variable, Coefficient::One), (room, Coefficient::One)]) =
            by_row.column(row).collect_array()
            && (lp.a.support(room).len(), lp.c[room].is_zero()) == (1, true)
            && bound_of[variable].is_none()
        {
            [variable, room].iter().for_each(|&j| bound_of[j] = Some(narrow(bounds.len())));
            bounds.push(UpperBound { row, variable, room, width: IBig::ZERO });
        }
    }
    (bounds, bound_of)
}

impl Scaled {
    /// `lp` in integers, if they are short enough for lifting.
    pub fn new(lp: &SparseLp) -> Option<Self> {
        let (mut bounds, bound_of) = find_bounds(lp);
        let is_bound = |row: &usize| bounds.binary_search_by_key(row, |bound| bound.row).is_ok();
        let rows = (0..lp.b.len()).filter(|row| !is_bound(row)).collect_vec();
        let mut place_of = vec![None; lp.b.len()];
        rows.iter().enumerate().for_each(|(place, &row)| place_of[row] = Some(place));
        let entries = |j| lp.a.column(j).filter_map(|(row, a)| Some((place_of[row]?, a.value())));
        let mut row_factors = vec![UBig::ONE; rows.len()];
        (0..lp.c.len()).flat_map(entries).try_for_each(|(i, a)| clear(&mut row_factors[i], &a))?;
        let (mut columns, mut divisors, mut sums) = (Vec::new(), Vec::new(), vec![0; rows.len()]);
        for (j, bound) in bound_of.iter().enumerate() {
            let mut column = WholeColumn::with_capacity(lp.a.support(j).len());
            for (i, a) in entries(j) {
                let a = i64::try_from((a * &row_factors[i]).numerator()).ok();
                column.push((i, a.filter(|&a| a != i64::MIN)?));
            }
            let first = i64::from(bound.is_some());
            let divisor = column.iter().fold(first, |gcd, it| num_integer::gcd(gcd, it.1)).max(1);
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
        let b = rows.iter().zip(&row_factors).map(|(&row, factor)| &lp.b[row] * factor);
        let (mut b, b_factor) = whole(b.chain(bounds.iter().map(|it| lp.b[it.row].clone())))?;
        bounds.iter_mut().zip(b.split_off(rows.len())).for_each(|(it, width)| it.width = width);
        let (c, c_factor) = whole(lp.c.iter().zip(&divisors).map(|(c, &it)| c / IBig::from(it)))?;
        sums.iter().all(|&sum| sum <= MAX_SUM).then_some(Self {
            rows,
            columns,
            bounds,
            bound_of,
            b,
            c,
            row_factors,
            divisors,
            b_factor,
            c_factor,
        })
    }

    /// The bound that `variable` is in, with its number.
    #[inline]
    pub fn bound(&self, variable: usize) -> Option<(usize, &UpperBound)> {
        self.bound_of[variable].map(|k| (k as usize, &self.bounds[k as usize]))
    }

    /// The other variable of that bound.
    pub fn partner(&self, variable: usize) -> Option<usize> {
        self.bound(variable).map(|(_, bound)| bound.variable + bound.room - variable)
    }

    /// b, at the basis `chosen`.
    pub fn right_side(&self, chosen: &FixedBitSet) -> RightSide {
        let bounds = self.bounds.iter().map(|bound| bound.width.clone()).enumerate().collect();
        self.at_basis(RightSide { rows: self.b.clone(), bounds }, chosen)
    }

    /// A sum of multiples of columns, at the basis `chosen`.
    pub fn combine(
        &self,
        columns: impl IntoIterator<Item = (usize, IBig)>,
        chosen: &FixedBitSet,
    ) -> RightSide {
        let mut side = RightSide { rows: vec![IBig::ZERO; self.rows.len()], ..Default::default() };
        for (j, factor) in columns {
            self.columns[j].iter().for_each(|&(i, a)| side.rows[i] += &factor * a);
            if let Some((k, _)) = self.bound(j) {
                *side.bounds.entry(k).or_default() += factor;
            }
        }
        self.at_basis(side, chosen)
    }

    fn at_basis(&self, mut side: RightSide, chosen: &FixedBitSet) -> RightSide {
        let reached = side.bounds.keys().copied().filter(|&k| !chosen[self.bounds[k].room]);
        reached.collect_vec().into_iter().for_each(|k| self.shift(&mut side, k, true));
        side
    }

    /// Takes into `side` that the variable of bound `k` has reached it, or else has left it.
    pub fn shift(&self, side: &mut RightSide, k: usize, has_reached: bool) {
        if let Some(width) = side.bounds.get(&k) {
            for &(i, a) in &self.columns[self.bounds[k].variable] {
                side.rows[i] += width * if has_reached { -a } else { a };
            }
        }
    }
}
