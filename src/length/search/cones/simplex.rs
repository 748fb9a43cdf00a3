//! Farkas multipliers, by the first phase of the simplex method under Bland's rule.

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::{Itertools, chain};

use super::vector::Vector;
use crate::length::allowance::{Limit, Meter};

/// The form is > 0 if this is strict, and else ≥ 0.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub form: Vector,
    pub strict: bool,
}

/// A multiplier ≥ 0 for each premise.
pub enum Multipliers {
    /// The sum is the goal.
    Deriving(Vec<RBig>),
    /// The sum is 0 > 0.
    Refuting(Vec<RBig>),
}

/// Shows `goal` from the premises, of which it prefers the early ones.
pub fn multipliers(
    premises: &[Constraint],
    goal: &Constraint,
    meter: Meter,
) -> Result<Option<Multipliers>, Limit> {
    // The unknowns are the multipliers and a factor of the goal, and the last column is the right
    // side. The last row fixes the scale, so that a strict goal gets a strict premise.
    let balance = goal.form.0.iter().enumerate().map(|(place, wanted)| {
        chain!(premises.iter().map(|it| it.form.0[place].clone()), [-wanted, IBig::ZERO]).collect()
    });
    let scale = chain!(premises.iter().map(|it| goal.strict && it.strict), [!goal.strict, true]);
    let rows = balance.chain([scale.map(IBig::from).collect()]).collect();
    let Some(mut solution) = nonnegative_solution(rows, premises.len() + 1, meter)? else {
        return Ok(None);
    };
    Ok(Some(match solution.pop().filter(|factor| !factor.is_zero()) {
        Some(factor) => Multipliers::Deriving(solution.iter().map(|it| it / &factor).collect()),
        None => Multipliers::Refuting(solution),
    }))
}

/// Each row has the factors of so many `unknowns`, and then a right side ≥ 0.
fn nonnegative_solution(
    mut rows: Vec<Vector>,
    unknowns: usize,
    meter: Meter,
) -> Result<Option<Vec<RBig>>, Limit> {
    // `None` is a row's artificial unknown. The sum of these is brought down to 0.
    let mut basic = vec![None; rows.len()];
    let mut excess: Vector =
        (0..=unknowns).map(|column| rows.iter().map(|row| &row.0[column]).sum()).collect();
    while !excess.0[unknowns].is_zero() {
        meter.spend(excess.steps(3 * rows.len()))?;
        let Some(entering) = excess.0[..unknowns].iter().position(|it| *it > IBig::ZERO) else {
            return Ok(None);
        };
        let ratio = |row: &Vector| quotient(&row.0[unknowns], &row.0[entering]);
        let limiting = rows.iter().positions(|row| row.0[entering] > IBig::ZERO);
        let Some(leaving) = limiting.min_by_key(|&row| (ratio(&rows[row]), basic[row])) else {
            return Ok(None);
        };
        let pivot = rows[leaving].clone();
        for row in chain!(&mut rows, [&mut excess]).filter(|row| !row.0[entering].is_zero()) {
            *row = row.cancelled(&row.0[entering], &pivot, &pivot.0[entering]);
        }
        rows[leaving] = pivot;
        basic[leaving] = Some(entering);
    }
    let mut solution = vec![RBig::ZERO; unknowns];
    for (row, column) in rows.iter().zip(basic) {
        if let Some(column) = column {
            solution[column] = quotient(&row.0[unknowns], &row.0[column]);
        }
    }
    Ok(Some(solution))
}

fn quotient(numerator: &IBig, denominator: &IBig) -> RBig {
    RBig::from_parts_signed(numerator.clone(), denominator.clone())
}
