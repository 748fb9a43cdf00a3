//! Checks an answer against the program as its file states it. It shares nothing with the simplex
//! method, or with the standard form.

use num_traits::{Signed, Zero};

use crate::Rational;
use crate::file::program::{LinearProgram, Range};

/// The costs of the program as a maximum.
fn costs(program: &LinearProgram) -> Vec<Rational> {
    let cost = |cost: &Rational| if program.maximizes { cost.clone() } else { -cost };
    program.variables.iter().map(|variable| cost(&variable.cost.rational())).collect()
}

fn dot(first: &[Rational], second: &[Rational]) -> Rational {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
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
    end: fn(&Rational) -> Rational,
) -> Result<(), String> {
    let sums =
        program.rows.iter().map(|row| row.terms.iter().map(|(j, a)| a.rational() * &x[*j]).sum());
    for ((name, range), value) in ranges(program).zip(x.iter().cloned().chain(sums)) {
        if range.lower.iter().any(|it| value < end(&it.rational()))
            || range.upper.iter().any(|it| value > end(&it.rational()))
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
    mut costs: Vec<Rational>,
    y: &[Rational],
) -> Result<Rational, String> {
    for (row, y) in program.rows.iter().zip(y) {
        row.terms.iter().for_each(|(j, a)| costs[*j] -= a.rational() * y);
    }
    let terms = ranges(program).zip(costs.iter().chain(y)).filter(|(_, factor)| !factor.is_zero());
    let greatest = |((name, range), factor): ((&String, &Range), &Rational)| {
        let end = if factor.is_positive() { &range.upper } else { &range.lower };
        end.as_ref()
            .map(|end| end.rational() * factor)
            .ok_or(format!("the term of {name} has no bound"))
    };
    terms.map(greatest).sum()
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    holds.then_some(()).ok_or(fault.into())
}

/// `x` is feasible, and the multipliers `y` of the rows show that no point does better.
pub fn optimal(program: &LinearProgram, x: &[Rational], y: &[Rational]) -> Result<(), String> {
    within(program, x, Clone::clone)?;
    let bound = upper_bound(program, costs(program), y)?;
    require(bound == dot(&costs(program), x), "the primal and the dual objective differ")
}

/// A range is empty, or the multipliers `y` show that 0 < 0 at any feasible point.
pub fn infeasible(program: &LinearProgram, y: &[Rational]) -> Result<(), String> {
    let is_empty = |range: &Range| range.upper.is_some() && range.lower > range.upper;
    let zeros = vec![Rational::zero(); program.variables.len()];
    let holds =
        ranges(program).any(|it| is_empty(it.1)) || upper_bound(program, zeros, y)?.is_negative();
    require(holds, "the multipliers give no contradiction")
}

/// `x` is feasible and stays so along `ray`, which improves the objective.
pub fn unbounded(program: &LinearProgram, x: &[Rational], ray: &[Rational]) -> Result<(), String> {
    within(program, x, Clone::clone)?;
    within(program, ray, |_| Rational::zero())?;
    require(dot(&costs(program), ray).is_positive(), "the ray does not improve the objective")
}
