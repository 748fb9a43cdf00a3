//! The solutions of one layer's equations. Its coordinates are the quantities that they leave free.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::{Itertools, chain};

use super::equations::Equations;
use super::rows::Rows;
use super::simplex::Constraint;
use super::vector::{Vector, common_denominator};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Inequality, Quantity, Terms};

/// One of the two cuts of a layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cut {
    Lower,
    Upper,
}

impl Cut {
    pub fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }

    /// A sum at this cut, in the words of the layer.
    pub fn in_layer(self, sum: Terms) -> Terms {
        match self {
            Self::Lower => sum,
            Self::Upper => Inequality { strict: false, sum }.lifted().sum,
        }
    }

    /// The same for one quantity.
    pub fn quantity_in_layer(self, quantity: Quantity) -> Terms {
        self.in_layer(Terms::from_iter([(quantity, RBig::ONE)]))
    }
}

/// All its forms are scaled by one factor, so that multipliers for them are right for the rows too.
pub struct Space {
    pub premises: BTreeSet<usize>,
    /// The quantities in the premises and claims.
    pub mentioned: BTreeSet<Quantity>,
    pub equations: Equations,
    pub dimension: usize,
    /// The premises that are no equations, by row.
    pub bounds: BTreeMap<usize, Constraint>,
    /// By row.
    pub claims: BTreeMap<usize, Constraint>,
    /// A form for each quantity at the lower cut.
    lower: Vec<Vector>,
    upper: Vec<Vector>,
}

impl Space {
    pub fn new(
        rows: &Rows,
        premises: BTreeSet<usize>,
        claims: &BTreeSet<usize>,
        cut: &[Quantity],
        meter: Meter,
    ) -> Result<Self, Limit> {
        let (mut equations, mut bounds) = (Equations::default(), Vec::new());
        for &row in &premises {
            match rows.equation(row, &premises) {
                Some(it) if row < it.opposite => equations.add(it, &rows.all[row].sum, meter)?,
                Some(_) => {}
                None => bounds.push(row),
            }
        }
        let rest = |sum: &Terms| equations.reduce(sum, meter).map(|it| it.rest);
        let at = |side: Cut| cut.iter().map(move |&it| rest(&side.quantity_in_layer(it)));
        let of_row = |&row: &usize| rest(&rows.all[row].sum);
        let lower: Vec<_> = at(Cut::Lower).try_collect()?;
        let upper: Vec<_> = at(Cut::Upper).try_collect()?;
        let bound_sums: Vec<_> = bounds.iter().map(of_row).try_collect()?;
        let claim_sums: Vec<_> = claims.iter().map(of_row).try_collect()?;

        let sums = chain!(&lower, &upper, &bound_sums, &claim_sums);
        let free: BTreeSet<_> = sums.clone().flat_map(|sum| sum.0.keys().copied()).collect();
        let entries = free.len() * sums.clone().count();
        meter.spend(entries / 10)?;
        meter.hold(entries * size_of::<IBig>())?;
        let scale = common_denominator(sums.flat_map(|sum| sum.0.values()));
        let form = |sum: &Terms| free.iter().map(|&it| (sum.get(it) * &scale).trunc()).collect();
        let constraint = |(&row, sum): (&usize, &Terms)| {
            (row, Constraint { form: form(sum), strict: rows.all[row].strict })
        };
        let mentioned = chain!(&premises, claims).flat_map(|&row| rows.all[row].sum.0.keys());
        Ok(Self {
            mentioned: mentioned.copied().collect(),
            premises,
            equations,
            dimension: free.len(),
            bounds: bounds.iter().zip(&bound_sums).map(constraint).collect(),
            claims: claims.iter().zip(&claim_sums).map(constraint).collect(),
            lower: lower.iter().map(form).collect(),
            upper: upper.iter().map(form).collect(),
        })
    }

    fn forms_at(&self, cut: Cut) -> &[Vector] {
        match cut {
            Cut::Lower => &self.lower,
            Cut::Upper => &self.upper,
        }
    }

    /// What a form at a cut is on this space.
    pub fn pulled_back(&self, cut: Cut, form: &Vector) -> Vector {
        let mut sum = vec![IBig::ZERO; self.dimension];
        for (factor, own) in form.0.iter().zip(self.forms_at(cut)).filter(|it| !it.0.is_zero()) {
            for (total, entry) in sum.iter_mut().zip(&own.0).filter(|it| !it.1.is_zero()) {
                *total += factor * entry;
            }
        }
        Vector(sum)
    }

    /// The quantities at a cut, for a point of this space.
    pub fn projected(&self, cut: Cut, point: &Vector) -> Vector {
        self.forms_at(cut).iter().map(|form| form.dot(point)).collect()
    }

    /// The steps that it takes to pull back or project so many vectors.
    pub fn steps(&self, count: usize) -> usize {
        self.lower.first().map_or(1, |form| form.steps(count * self.lower.len()))
    }

    pub fn bytes(&self) -> usize {
        let constraints = chain!(self.bounds.values(), self.claims.values()).map(|it| &it.form);
        let forms: usize =
            chain!(&self.lower, &self.upper, constraints).map(|it| it.bytes(1)).sum();
        forms + 1000 * self.premises.len()
    }
}
