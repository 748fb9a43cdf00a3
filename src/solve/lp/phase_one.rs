//! The search for a first feasible basis. It uses Dantzig's rule, so every rule gets the same one.

use std::ops::Range;
use std::rc::Rc;

use dashu_ratio::RBig;
use itertools::Itertools;
use num_traits::Signed;

use crate::Rational;
use crate::engine::Implementation;
use crate::engine::simplex::{self, SparseLp};
use crate::error::Result;
use crate::rule::{Driver, Rule};

pub enum Feasibility {
    /// A feasible basis of the program, which may have gained columns and a row.
    Basis(Vec<usize>),
    /// Multipliers y of the rows with yᵀA ≥ 0 and yᵀb < 0.
    Contradiction(Vec<Rational>),
}

/// For each row its slack, if that is feasible. Columns from `first_slack` on may serve as slacks.
pub fn slacks(lp: &SparseLp, first_slack: usize) -> Vec<Option<usize>> {
    let mut slacks = vec![None; lp.b.len()];
    for j in first_slack..lp.c.len() {
        if let Ok((i, a)) = lp.a.column(j).exactly_one()
            && a.times(&lp.b[i]) >= RBig::ZERO
        {
            slacks[i] = Some(j);
        }
    }
    slacks
}

/// Each row starts with its slack if that is feasible, and else with an artificial variable.
/// Their sum is then minimised.
pub fn search(
    shared: &mut Rc<SparseLp>,
    first_slack: usize,
    implementation: Implementation,
    mut on_pivot: impl FnMut(),
) -> Result<Feasibility> {
    let (real, lp) = (shared.c.len(), Rc::make_mut(shared));
    let mut artificial = Vec::new();
    let slacks = slacks(lp, first_slack).into_iter().enumerate();
    let fill = |(i, slack): (usize, Option<usize>)| {
        slack.unwrap_or_else(|| {
            artificial.push((i, if lp.b[i] < RBig::ZERO { RBig::NEG_ONE } else { RBig::ONE }));
            lp.add_column(artificial.last().cloned())
        })
    };
    let basis = slacks.map(fill).collect_vec();
    if artificial.is_empty() {
        return Ok(Feasibility::Basis(basis));
    }
    let penalties = (0..lp.c.len()).map(|j| if j < real { RBig::ZERO } else { RBig::NEG_ONE });
    let mut costs = std::mem::replace(&mut lp.c, penalties.collect());
    let mut engine = simplex::start_sparse(shared, &basis, implementation)?;
    let mut driver = Driver::of_rule((0..real).collect(), Rule::Dantzig, 0).alone();
    while driver.advance(engine.as_mut())?.is_some() {
        on_pivot();
    }
    if engine.objective().is_negative() {
        return Ok(Feasibility::Contradiction(engine.dual()));
    }
    let chosen = engine.chosen().clone();
    // With the engine gone, the program changes in place.
    drop(engine);
    let lp = Rc::make_mut(shared);
    costs.truncate(real);
    lp.c = costs;
    Rc::make_mut(&mut lp.a).truncate(real);
    let left =
        artificial.into_iter().zip(real..).filter(|it| chosen[it.1]).map(|it| it.0).collect();
    Ok(Feasibility::Basis(chosen.ones().filter(|&j| j < real).chain(pin(lp, left)).collect()))
}

/// Adds `artificial` variables, each with its one entry, that must be basic at 0, as happens where
/// rows depend on each other. A new row makes them add up to 0 with one more variable, which holds
/// them there. Returns the new columns.
pub fn pin(lp: &mut SparseLp, artificial: Vec<(usize, RBig)>) -> Range<usize> {
    let real = lp.c.len();
    if !artificial.is_empty() {
        let row = lp.add_row();
        for entry in artificial.into_iter().map(Some).chain([None]) {
            lp.add_column(entry.into_iter().chain([(row, RBig::ONE)]));
        }
    }
    real..lp.c.len()
}
