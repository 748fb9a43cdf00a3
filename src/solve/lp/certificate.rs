//! Checks an answer against the program as its file states it. It shares nothing with the simplex
//! method, or with the standard form.

use std::cmp::Ordering;

use num_traits::Zero;

use crate::Rational;
use crate::file::program::{LinearProgram, LinearRow, Range};
use crate::number::Stored;
use crate::solve::sum::Total;

/// The costs of the program as a maximum.
fn costs(program: &LinearProgram) -> impl Iterator<Item = Rational> {
    let cost = |cost: Rational| if program.maximizes { cost } else { -cost };
    program.variables.iter().map(move |variable| cost(variable.cost.rational()))
}

/// The name and range of each variable, and then of each row.
fn ranges(program: &LinearProgram) -> impl Iterator<Item = (&String, &Range)> {
    let variables = program.variables.iter().map(|it| (&it.name, &it.bounds));
    variables.chain(program.rows.iter().map(|it| (&it.name, &it.range)))
}

/// Checks that at `x` each variable and row keeps within its range, with the ends moved by `end`.
fn within(
    program: &LinearProgram,
    x: &[Rational],
    end: fn(&Stored) -> Rational,
) -> Result<(), String> {
    let sum = |row: &LinearRow| {
        row.terms.iter().fold(Total::zero(), |sum, (j, a)| sum.plus(&a.rational(), &x[*j]))
    };
    let values = x.iter().cloned().map(Total::of).chain(program.rows.iter().map(sum));
    for ((name, range), value) in ranges(program).zip(values) {
        let against = |it: &Stored| value.clone().minus(&end(it)).sign();
        if range.lower.iter().any(|it| against(it).is_lt())
            || range.upper.iter().any(|it| against(it).is_gt())
        {
            return Err(format!("{name} leaves its range"));
        }
    }
    Ok(())
}

/// A bound on costsᵀx over all feasible x. That sum is Σ y·row + Σ remainder·variable, and each
/// of these terms is greatest at one end of its range.
fn upper_bound(
    program: &LinearProgram,
    costs: impl Iterator<Item = Rational>,
    y: &[Rational],
) -> Result<Total, String> {
    let mut remainders: Vec<Total> = costs.map(Total::of).collect();
    for (row, y) in program.rows.iter().zip(y).filter(|(_, y)| !y.is_zero()) {
        for (j, a) in &row.terms {
            let known = std::mem::replace(&mut remainders[*j], Total::zero());
            remainders[*j] = known.plus(&-a.rational(), y);
        }
    }
    let factors = remainders.into_iter().chain(y.iter().cloned().map(Total::of));
    ranges(program).zip(factors).try_fold(Total::zero(), |bound, ((name, range), factor)| {
        let end = match factor.sign() {
            Ordering::Equal => return Ok(bound),
            Ordering::Greater => &range.upper,
            Ordering::Less => &range.lower,
        };
        let end = end.as_ref().ok_or_else(|| format!("the term of {name} has no bound"))?;
        Ok(bound.plus_total(&end.rational(), &factor))
    })
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    holds.then_some(()).ok_or(fault.into())
}

/// `x` is feasible, and the multipliers `y` of the rows show that no point does better.
pub fn optimal(program: &LinearProgram, x: &[Rational], y: &[Rational]) -> Result<(), String> {
    within(program, x, Stored::rational)?;
    let bound = upper_bound(program, costs(program), y)?;
    let gap = costs(program).zip(x).fold(bound, |gap, (cost, x)| gap.plus(&-cost, x));
    require(gap.sign().is_eq(), "the primal and the dual objective differ")
}

/// A range is empty, or the multipliers `y` show that 0 < 0 at any feasible point.
pub fn infeasible(program: &LinearProgram, y: &[Rational]) -> Result<(), String> {
    let is_empty = |range: &Range| range.upper.is_some() && range.lower > range.upper;
    let zeros = program.variables.iter().map(|_| Rational::zero());
    let holds =
        ranges(program).any(|it| is_empty(it.1)) || upper_bound(program, zeros, y)?.sign().is_lt();
    require(holds, "the multipliers give no contradiction")
}

/// `x` is feasible and stays so along `ray`, which improves the objective.
pub fn unbounded(program: &LinearProgram, x: &[Rational], ray: &[Rational]) -> Result<(), String> {
    within(program, x, Stored::rational)?;
    within(program, ray, |_| Rational::zero())?;
    let gain = costs(program).zip(ray).fold(Total::zero(), |sum, (cost, x)| sum.plus(&cost, x));
    require(gain.sign().is_gt(), "the ray does not improve the objective")
}
