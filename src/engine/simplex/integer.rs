//! The revised simplex method in integers, for programs whose pivots touch much of them.
//!
//! Every vector is held as integers over the determinant of the basis, and is solved for afresh by
//! lifting. Upper bounds are no rows here, but the pivots are those of the program that has them
//! as rows.

use std::cell::OnceCell;
use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::digits::{Lifted, digits, from_digits};
use super::lifting::Lifter;
use super::pricing::Pricing;
use super::ratio::RatioTest;
use super::scaled::{RightSide, Scaled};
use super::{Pivot, Simplex, no_such_variable};
use crate::Rational;
use crate::engine::{Change, Engine, EngineError, Field, select};

/// With more digits than this, the ratio test first looks at the `HEAD` leading ones.
const SHORT: usize = 12;
const HEAD: usize = 4;

fn quotient(above: IBig, below: IBig) -> Rational {
    RBig::from_parts(above, below.unsigned_abs()).export()
}

/// The solution for a right-hand side: the entries by place in the basis, over `below`.
#[derive(Default)]
struct Solved {
    places: Lifted,
    below: IBig,
}

/// The digits of a solution from `level` up, with the right-hand side that it belongs to.
struct Heads<'a> {
    engine: &'a Integer,
    side: &'a RightSide,
    places: &'a Lifted,
    level: usize,
    below: IBig,
}

impl Heads<'_> {
    /// The entry of a basic variable over p^`level`, and a bound on its error.
    fn estimate(&self, j: usize) -> (IBig, IBig) {
        let Integer { lp, place_of, .. } = self.engine;
        let head = |j: usize| place_of[j].map(|place| self.places.head(place, self.level));
        if let Some(value) = head(j) {
            return (value, IBig::ONE);
        }
        // Any other basic variable takes what its partner leaves of their bound.
        let width =
            lp.bound(j).and_then(|(k, _)| self.side.bounds.get(&k)).cloned().unwrap_or_default();
        (&width * &self.below - lp.partner(j).and_then(head).unwrap_or_default(), width.abs() + 1)
    }

    /// At level 0 there is no error.
    fn entry(&self, j: usize) -> IBig {
        self.estimate(j).0
    }
}

pub struct Integer {
    lp: Scaled,
    /// The variable at each place of the matrix, which has no room and no variable at its bound.
    basis: Vec<usize>,
    place_of: Vec<Option<usize>>,
    matrix: Lifter,
    ratio_test: RatioTest,
    b: RightSide,
    /// S₀ of the ratio test, from the first tie on.
    tie_breaker: Option<RightSide>,
    x: Solved,
    pricing: Pricing,
    chosen: FixedBitSet,
    /// Only a rule that looks at every variable has them all priced.
    improving: OnceCell<FixedBitSet>,
    last_pivot: Option<Pivot>,
}

impl Integer {
    pub fn new(lp: Scaled, basis: &[usize], ratio_test: RatioTest) -> Result<Self, EngineError> {
        let mut chosen = FixedBitSet::with_capacity(lp.c.len());
        chosen.extend(basis.iter().copied());
        if lp.bounds.iter().any(|bound| !chosen[bound.variable] && !chosen[bound.room]) {
            return Err(EngineError::Singular);
        }
        let has_place =
            |&j: &usize| lp.bound(j).is_none_or(|(_, it)| j != it.room && chosen[it.room]);
        let basis = chosen.ones().filter(has_place).collect_vec();
        let mut place_of = vec![None; lp.c.len()];
        basis.iter().enumerate().for_each(|(place, &j)| place_of[j] = Some(place));
        let mut engine = Self {
            matrix: Lifter::new(basis.iter().map(|&j| lp.columns[j].clone()).collect())?,
            b: lp.right_side(&chosen),
            tie_breaker: None,
            x: Solved::default(),
            pricing: Pricing::new(&lp),
            improving: OnceCell::new(),
            last_pivot: None,
            basis,
            place_of,
            ratio_test,
            chosen,
            lp,
        };
        engine.x = engine.solve(&engine.b);
        engine.price();
        Ok(engine)
    }

    fn solve(&self, side: &RightSide) -> Solved {
        let below = self.matrix.determinant().clone();
        Solved { places: self.matrix.solve(&side.rows, false), below }
    }

    fn heads<'a>(&'a self, side: &'a RightSide, solved: &'a Solved, level: usize) -> Heads<'a> {
        let below = match level {
            0 => solved.below.clone(),
            _ => from_digits(digits(&solved.below).into_iter().skip(level).collect()),
        };
        Heads { engine: self, side, places: &solved.places, level, below }
    }

    /// The column whose reduced cost, times the sign, is that of `j`. A basic variable has 0.
    #[inline]
    fn priced_as(&self, j: usize) -> (usize, i64) {
        match self.lp.bound(j) {
            _ if self.chosen.contains(j) => (j, 0),
            Some((_, bound)) if j == bound.room => (bound.variable, -1),
            _ => (j, 1),
        }
    }

    #[inline]
    fn gain_sign(&self, j: usize) -> Ordering {
        match self.priced_as(j) {
            (_, 0) => Ordering::Equal,
            (column, sign) => (self.pricing.sign(&self.lp, column) as i64 * sign).cmp(&0),
        }
    }

    fn price(&mut self) {
        let basic_costs = self.basis.iter().map(|&j| self.lp.c[j].clone()).collect_vec();
        self.pricing.update(self.matrix.solve(&basic_costs, true), &self.matrix);
        self.improving.take();
    }

    fn column(&self, j: usize) -> Result<RightSide, EngineError> {
        self.lp.columns.get(j).ok_or_else(|| no_such_variable(j))?;
        Ok(self.lp.combine([(j, IBig::ONE)], &self.chosen))
    }

    /// A combination of the columns as they were before they were divided.
    fn undivided(&self, columns: &[(usize, u32)]) -> RightSide {
        let factor = |&(j, weight): &(usize, u32)| (j, IBig::from(self.lp.divisors[j]) * weight);
        self.lp.combine(columns.iter().map(factor), &self.chosen)
    }

    /// The basic variables that fall as `entering`, which is not basic, grows.
    fn falling(&self, entering: usize, rates: &Solved) -> Vec<usize> {
        let falls = |(place, &j): (usize, &usize)| match rates.places.sign(place) {
            Ordering::Greater => Some(j),
            Ordering::Less => self.lp.partner(j),
            Ordering::Equal => None,
        };
        self.basis.iter().enumerate().filter_map(falls).chain(self.lp.partner(entering)).collect()
    }

    /// Drops those of `falling` whose leading digits show that another reaches 0 before them.
    fn narrow_down(&self, falling: &mut Vec<usize>, column: &RightSide, rates: &Solved) {
        let lengths = [&self.x, rates].map(|solved| solved.places.0.len());
        if lengths.iter().all(|&length| length <= SHORT) {
            return;
        }
        let x = self.heads(&self.b, &self.x, lengths[0].saturating_sub(HEAD));
        let rates = self.heads(column, rates, lengths[1].saturating_sub(HEAD));
        let estimates = falling.iter().map(|&j| (x.estimate(j), rates.estimate(j))).collect_vec();
        let latest = estimates.iter().map(|(x, rate)| (&x.0 + &x.1, &rate.0 - &rate.1));
        let latest = latest.filter(|ratio| ratio.1 > IBig::ZERO);
        if let Some((above, below)) = latest.min_by(|p, q| (&p.0 * &q.1).cmp(&(&q.0 * &p.1))) {
            let may_be_first = falling
                .iter()
                .zip(&estimates)
                .filter(|(_, (x, rate))| (&x.0 - &x.1) * &below <= &above * (&rate.0 + &rate.1));
            *falling = may_be_first.map(|(&j, _)| j).collect();
        }
    }

    /// The ratio test.
    fn leaving(
        &mut self,
        entering: usize,
        column: &RightSide,
        rates: &Solved,
    ) -> Result<Pivot, EngineError> {
        let mut falling = self.falling(entering, rates);
        self.narrow_down(&mut falling, column, rates);
        let mut tie_breaker = self.tie_breaker.take();
        let (x, rates) = (self.heads(&self.b, &self.x, 0), self.heads(column, rates, 0));
        let basics = falling.into_iter().map(|j| (j, x.entry(j), rates.entry(j))).collect_vec();
        let basics = basics.iter().map(|(j, x, rate)| (*j, x, rate));
        let leaving = self.ratio_test.leaving(entering, basics, |column, tied| {
            let side = match column {
                Some(j) => &self.undivided(&[(j, 1)]),
                None => {
                    tie_breaker.get_or_insert_with(|| self.undivided(&self.ratio_test.weighted))
                }
            };
            let solved = self.solve(side);
            let shift = self.heads(side, &solved, 0);
            Ok(tied.iter().map(|&j| shift.entry(j)).collect())
        });
        let pivot =
            leaving.map(|leaving| Pivot { leaving, degenerate: x.entry(leaving).is_zero() });
        self.tie_breaker = tie_breaker;
        pivot
    }

    /// Takes into the right-hand sides that `j`, if it is a room, enters or leaves the basis.
    /// Returns whether it is one.
    fn move_room(&mut self, j: usize, leaves: bool) -> bool {
        let Some((k, _)) = self.lp.bound(j).filter(|(_, it)| it.room == j) else { return false };
        for side in self.tie_breaker.iter_mut().chain([&mut self.b]) {
            self.lp.shift(side, k, leaves);
        }
        true
    }
}

impl Engine for Integer {
    fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    fn improving(&self) -> &FixedBitSet {
        self.improving.get_or_init(|| select(self.lp.c.len(), |j| self.improves(j)))
    }

    fn improves(&self, column: usize) -> bool {
        column < self.lp.c.len() && self.gain_sign(column).is_gt()
    }

    fn works_on_demand(&self) -> bool {
        true
    }

    fn gain(&self, column: usize) -> Option<Rational> {
        Some(self.reduced_cost(column))
    }

    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        let [first, second] = [first, second].map(|j| {
            let (column, sign) = self.priced_as(j);
            (column, sign * self.lp.divisors[j])
        });
        self.pricing.compare(&self.lp, first, second)
    }

    fn switch(&mut self, entering: usize) -> Result<Change, EngineError> {
        let column = self.column(entering)?;
        if self.chosen.contains(entering) {
            let degenerate = self.heads(&self.b, &self.x, 0).entry(entering).is_zero();
            self.last_pivot = Some(Pivot { leaving: entering, degenerate });
            return Ok(Change::Level);
        }
        let rates = self.solve(&column);
        let pivot @ Pivot { leaving, degenerate } = self.leaving(entering, &column, &rates)?;
        let gain = self.gain_sign(entering);
        self.chosen.remove(leaving);
        self.chosen.insert(entering);
        self.last_pivot = Some(pivot);
        let has_moved = self.move_room(entering, false) | self.move_room(leaving, true);
        let [old, new] =
            [leaving, entering].map(|j| self.lp.bound(j).map_or(j, |it| it.1.variable));
        if let Some(place) = self.place_of[old].take() {
            let pivot = rates.places.head(place, 0);
            self.matrix.exchange(place, self.lp.columns[new].clone(), &pivot)?;
            (self.basis[place], self.place_of[new]) = (new, Some(place));
            self.price();
        } else if let Some(improving) = self.improving.get_mut() {
            // A variable goes from one of its bounds to the other, and y stays as it is.
            improving.remove(entering);
            improving.set(leaving, gain.is_lt());
        }
        if has_moved || !degenerate {
            self.x = self.solve(&self.b);
        }
        Ok(if degenerate { Change::Level } else { Change::of(gain) })
    }
}

impl Simplex for Integer {
    fn objective(&self) -> Rational {
        let x = self.heads(&self.b, &self.x, 0);
        let sum = self.chosen.ones().map(|j| &self.lp.c[j] * x.entry(j)).sum();
        quotient(sum, &x.below * &self.lp.b_factor * &self.lp.c_factor)
    }

    fn primal(&self) -> Vec<Rational> {
        let x = self.heads(&self.b, &self.x, 0);
        let mut values = vec![Rational::default(); self.lp.c.len()];
        for j in self.chosen.ones() {
            values[j] = quotient(x.entry(j), &x.below * &self.lp.b_factor * self.lp.divisors[j]);
        }
        values
    }

    fn first_negative(&self) -> Option<usize> {
        let x = self.heads(&self.b, &self.x, 0);
        self.chosen.ones().find(|&j| x.entry(j) < IBig::ZERO)
    }

    fn dual(&self) -> Vec<Rational> {
        let below = self.matrix.determinant() * &self.lp.c_factor;
        let mut y = vec![Rational::default(); self.lp.rows.len() + self.lp.bounds.len()];
        for (i, (&row, factor)) in self.lp.rows.iter().zip(&self.lp.row_factors).enumerate() {
            y[row] = quotient(self.pricing.y(i) * factor, below.clone());
        }
        self.lp.bounds.iter().for_each(|bound| y[bound.row] = -self.reduced_cost(bound.room));
        y
    }

    fn reduced_cost(&self, j: usize) -> Rational {
        let (column, sign) = self.priced_as(j);
        let above = self.pricing.exact(&self.lp, column) * (sign * self.lp.divisors[j]);
        quotient(above, self.matrix.determinant() * &self.lp.c_factor)
    }

    fn direction(&mut self, column: usize) -> Result<Vec<(usize, Rational)>, EngineError> {
        let side = self.column(column)?;
        let solved = self.solve(&side);
        let rates = self.heads(&side, &solved, 0);
        let unscaled = |(j, rate): (usize, IBig)| {
            (j, quotient(rate * self.lp.divisors[column], &solved.below * self.lp.divisors[j]))
        };
        let all = self.chosen.ones().map(|j| (j, rates.entry(j)));
        Ok(all.filter(|(_, rate)| !rate.is_zero()).map(unscaled).collect())
    }

    fn last_pivot(&self) -> Option<Pivot> {
        self.last_pivot
    }

    fn break_ties_by(&mut self, order: &[usize]) {
        self.ratio_test.rank_by(order);
    }
}
