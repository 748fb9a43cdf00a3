//! The simplex method on a user's program.

pub mod certificate;
mod phase_one;
mod standard;
mod start;

use num_traits::{One, Zero};

use super::answer::{Answer, AnswerCertificate, Named};
use super::search::{End, Search};
use super::sum::Total;
use super::{Ties, rejected};
use crate::Rational;
use crate::engine::{Implementation, simplex};
use crate::error::{Result, invalid};
use crate::file::program::LinearProgram;
use crate::number::Count;
use crate::rule::ProblemKind;
use phase_one::Feasibility;
use standard::Standard;

/// The most entries of the reference engine's dense tableau.
const MAX_TABLEAU: usize = 4_000_000;

pub fn answer(program: &LinearProgram, search: Search) -> Result<Answer> {
    search.fits(ProblemKind::Lp)?;
    let (mut form, options) = (Standard::new(program), search.options);
    let (rows, columns) = (form.lp.b.len(), form.names.len());
    if options.engine == Implementation::Reference
        && rows.saturating_mul(columns + 2 * rows) > MAX_TABLEAU
    {
        return Err(invalid!(
            "the reference engine's tableau would have more than the limit of {MAX_TABLEAU} entries"
        ));
    }
    let order = form.ordering(options.order.as_ref())?;
    let defaults = [
        "the variables as they first appear, then the slacks",
        "the slacks, made feasible by Dantzig's rule if need be",
    ];
    let mut answer = Answer::new("lp", &search, defaults);
    let by_row =
        |y: Vec<Rational>| Named(program.rows.iter().map(|row| row.name.clone()).zip(y).collect());
    let by_variable = |x: Vec<Rational>| {
        Named(program.variables.iter().map(|it| it.name.clone()).zip(x).collect())
    };
    let pivots = answer.phase_one_steps.insert(Count(0));
    let mut engine = match &options.start {
        Some(list) => start::at(&form, program.variables.len(), list, options.engine)?,
        None => {
            match phase_one::search(&mut form.lp, program.variables.len(), options.engine, || {
                pivots.0 += 1;
                _ = (search.watch)(&mut std::iter::empty());
            })? {
                Feasibility::Basis(basis) => {
                    simplex::start_sparse(&form.lp, &basis, options.engine)?
                }
                Feasibility::Contradiction(y) => {
                    certificate::infeasible(program, &y).map_err(rejected)?;
                    return Ok(Answer {
                        certificate: Some(AnswerCertificate::Farkas { multipliers: by_row(y) }),
                        ..answer
                    });
                }
            }
        }
    };
    if options.ties == Ties::LeastIndex {
        engine.break_ties_by(&order);
    }
    let (end, steps) = search.run(engine.as_mut(), order, |j| form.names[j].clone())?;
    let x = form.point(&engine.primal());
    let chosen = engine.chosen().ones().filter_map(|j| form.names.get(j).cloned()).collect();
    let certificate = match &end {
        End::Stopped => None,
        End::Optimal => {
            let y = engine.dual();
            // The check then takes no more memory than the run did.
            drop((engine, form));
            certificate::optimal(program, &x, &y).map_err(rejected)?;
            let prices = y.into_iter().map(|y| if program.maximizes { y } else { -y });
            Some(AnswerCertificate::Dual { multipliers: by_row(prices.collect()) })
        }
        End::Endless(step) => {
            // A step of the simplex method is one pivot.
            let entering = step[0];
            let mut change = vec![Rational::zero(); engine.chosen().len()];
            engine.direction(entering)?.into_iter().for_each(|(j, rate)| change[j] = -rate);
            change[entering] = Rational::one();
            let ray = form.direction(&change);
            certificate::unbounded(program, &x, &ray).map_err(rejected)?;
            Some(AnswerCertificate::Ray { direction: by_variable(ray) })
        }
    };
    let total = || {
        let (terms, constant) = (program.variables.iter().zip(&x), program.constant.rational());
        terms.fold(Total::of(constant), |sum, (it, x)| sum.plus(&it.cost.rational(), x)).reduced()
    };
    Ok(Answer {
        status: end.status(),
        steps: Count(steps),
        objective: (!matches!(end, End::Endless(_))).then(total),
        chosen,
        values: Some(by_variable(x)),
        certificate,
        ..answer
    })
}
