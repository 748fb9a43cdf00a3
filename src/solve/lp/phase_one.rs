//! The search for a first feasible basis. It uses Dantzig's rule, so every rule gets the same one.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use num_traits::{One, Signed, Zero};

use crate::Rational;
use crate::engine::Implementation;
use crate::engine::simplex::{self, Lp};
use crate::error::Result;
use crate::rule::{Driver, Rule};

pub enum Feasibility {
    /// A feasible basis of the program, which may have gained columns and a row.
    Basis(Vec<usize>),
    /// Multipliers y of the rows with yᵀA ≥ 0 and yᵀb < 0.
    Contradiction(Vec<Rational>),
}

/// Each row starts with its slack if that is feasible, and else with an artificial variable.
/// Their sum is then minimised. Columns from `first_slack` on may serve as slacks.
pub fn search(
    lp: &mut Lp,
    first_slack: usize,
    implementation: Implementation,
    mut on_pivot: impl FnMut(),
) -> Result<Feasibility> {
    let (real, one) = (lp.c.len(), Rational::one);
    let mut slacks = vec![None; lp.b.len()];
    for (j, column) in lp.columns.iter().enumerate().skip(first_slack) {
        if let Ok((&i, a)) = column.iter().exactly_one()
            && !(a * &lp.b[i]).is_negative()
        {
            slacks[i] = Some(j);
        }
    }
    let artificial = |(i, slack): (usize, Option<usize>)| {
        slack.unwrap_or_else(|| {
            let sign = if lp.b[i].is_negative() { -one() } else { one() };
            lp.columns.push(BTreeMap::from([(i, sign)]));
            lp.columns.len() - 1
        })
    };
    let basis = slacks.into_iter().enumerate().map(artificial).collect_vec();
    if lp.columns.len() == real {
        return Ok(Feasibility::Basis(basis));
    }
    let penalties = (0..lp.columns.len()).map(|j| if j < real { Rational::zero() } else { -one() });
    let costs = std::mem::replace(&mut lp.c, penalties.collect());
    let mut engine = simplex::start_general(lp, &basis, implementation)?;
    let mut driver = Driver::new((0..real).collect(), Rule::Dantzig.start(0)).alone();
    while driver.advance(engine.as_mut())?.is_some() {
        on_pivot();
    }
    if engine.objective().is_negative() {
        return Ok(Feasibility::Contradiction(engine.dual()));
    }
    lp.c = costs;
    let artificial = lp.columns.split_off(real).into_iter().zip(real..);
    let left = artificial.filter(|it| engine.chosen().contains(it.1)).map(|it| it.0).collect();
    let basis = engine.chosen().ones().filter(|&j| j < real);
    Ok(Feasibility::Basis(basis.chain(pin(lp, left)).collect()))
}

/// Keeps the `artificial` columns that are still basic, at 0, as happens where rows depend on each
/// other. A new row makes them add up to 0 with one more variable, which holds them there.
/// Returns the new columns.
fn pin(lp: &mut Lp, artificial: Vec<BTreeMap<usize, Rational>>) -> Range<usize> {
    let (row, real) = (lp.b.len(), lp.c.len());
    if !artificial.is_empty() {
        lp.b.push(Rational::zero());
        for mut column in artificial.into_iter().chain([BTreeMap::new()]) {
            column.insert(row, Rational::one());
            lp.columns.push(column);
            lp.c.push(Rational::zero());
        }
    }
    real..lp.c.len()
}
