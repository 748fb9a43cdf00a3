//! Guesses at the facets that a growing cone tends to.
//!
//! A fact that is needed may be a limit that no round reaches: w − v ≥ 2^−k must become w − v ≥ 0.
//! So simple combinations of the values are bounded in terms of the powers, as well as the cone
//! allows so far, and these bounds are rounded.

use std::collections::BTreeSet;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use itertools::{Itertools, chain, iproduct};

use super::cone::Cone;
use super::system::System;
use super::vector::Vector;
use crate::length::allowance::{Limit, Meter};

/// Forms that may be ≥ 0 on all that `cone` grows to, with denominators of about `height` at most.
pub fn roundings(
    system: &System,
    cone: &Cone,
    height: u8,
    meter: Meter,
) -> Result<BTreeSet<Vector>, Limit> {
    let (dimension, unknowns) = (system.cut.len(), system.unknowns());
    let facets = cone.dual(dimension, meter)?.rays;
    meter
        .spend(unknowns.saturating_pow(3) / 10 + facets.len() * dimension * usize::from(height))?;
    meter.hold(unknowns.saturating_pow(3).saturating_mul(size_of::<IBig>()))?;
    let mut guesses = BTreeSet::new();
    for combination in combinations(&facets, unknowns, height) {
        meter.spend(combination.steps(4 * cone.size()))?;
        let shadow = cone.mapped(|point| {
            chain!([combination.dot(point)], point.0[unknowns..].iter().cloned()).collect()
        });
        for bound in shadow.dual(1 + dimension - unknowns, meter)?.generators() {
            let Some((scale, of_powers)) = bound.0.split_first().filter(|it| *it.0 > IBig::ZERO)
            else {
                continue;
            };
            meter.spend(bound.steps(60 * usize::from(height)))?;
            let exact = of_powers.iter().map(|it| RBig::from(it.clone()) / scale).collect_vec();
            for factors in near(exact, height) {
                let of_values = combination.0.iter().cloned().map(RBig::from);
                guesses.insert(Vector::along(&of_values.chain(factors).collect_vec()));
            }
        }
        meter.hold(combination.bytes(2 * guesses.len()))?;
    }
    Ok(guesses)
}

/// Single unknowns, differences of two, and the facets' own combinations with small factors.
fn combinations(facets: &[Vector], unknowns: usize, height: u8) -> BTreeSet<Vector> {
    let mut found = BTreeSet::new();
    for (plus, minus) in iproduct!(0..=unknowns, 0..=unknowns) {
        let factor = |place| IBig::from(place == plus) - IBig::from(place == minus);
        found.insert((0..unknowns).map(factor).collect::<Vector>());
    }
    for facet in facets {
        let own = Vector(facet.0[..unknowns].to_vec());
        let greatest = own.height().max(UBig::ONE);
        for scale in 1..=height {
            let rounded = |it: &IBig| RBig::from_parts(it * scale, greatest.clone()).round();
            found.insert(own.0.iter().map(rounded).collect::<Vector>().primitive());
        }
    }
    found.retain(|it| !it.is_zero());
    found
}

/// The factors themselves, the nearest simple fractions, and the next greater ones for each small
/// denominator. Powers are positive, so those weaken a bound.
fn near(exact: Vec<RBig>, height: u8) -> Vec<Vec<RBig>> {
    let raised = |denominator: u8| {
        let raise =
            |it: &RBig| RBig::from_parts((it * RBig::from(denominator)).ceil(), denominator.into());
        exact.iter().map(raise).collect()
    };
    let mut found = (1..=height).map(raised).collect_vec();
    let limit = UBig::from(height) * 4u8;
    found.push(exact.iter().map(|it| it.nearest(&limit).value()).collect());
    found.push(exact);
    found
}
