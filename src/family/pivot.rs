//! One pivot of the simplex method, as `step` shows it.

use itertools::Itertools;
use num_traits::Signed;
use serde::Serialize;

use super::member::Member;
use crate::Rational;
use crate::engine::simplex::Simplex;
use crate::error::Result;
use crate::number::Shown;

/// A pivot of the simplex method.
#[derive(Debug, Clone, Serialize)]
pub struct LpStep {
    pub basis: Vec<NamedValue>,
    pub reduced_costs: Vec<NamedValue>,
    /// The basic variables that fall as the entering one grows.
    pub ratio_test: Vec<Ratio>,
    pub leaving: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct NamedValue {
    pub variable: String,
    pub value: Shown,
}

#[derive(Debug, Clone, Serialize)]
pub struct Ratio {
    pub variable: String,
    pub value: Shown,
    pub rate: Shown,
    pub ratio: Shown,
}

/// The pivot in which the variable `entering` enters the basis.
pub fn pivot(member: &Member, engine: &mut dyn Simplex, entering: usize) -> Result<LpStep> {
    let x = engine.primal();
    let entry = |j: usize, value: &Rational| NamedValue {
        variable: member.edge_name(j),
        value: Shown::number(value),
    };
    let falling = engine.direction(entering)?.into_iter().filter(|(_, rate)| rate.is_positive());
    let ratios = falling.map(|(j, rate)| (&x[j] / &rate, j, rate)).sorted().collect_vec();
    let row = |(ratio, j, rate): &(Rational, usize, Rational)| Ratio {
        variable: member.edge_name(*j),
        value: Shown::number(&x[*j]),
        rate: Shown::number(rate),
        ratio: Shown::number(ratio),
    };
    Ok(LpStep {
        basis: engine.chosen().ones().map(|j| entry(j, &x[j])).collect(),
        reduced_costs: engine
            .chosen()
            .zeroes()
            .map(|j| entry(j, &engine.reduced_cost(j)))
            .collect(),
        ratio_test: ratios.iter().map(row).collect(),
        leaving: ratios.first().map(|&(_, j, _)| member.edge_name(j)),
    })
}
