//! The linear algebra. `length/tests/stated.rs` tests the search as a whole.

use std::sync::atomic::AtomicU64;

use dashu_int::IBig;
use dashu_ratio::RBig;
use itertools::Itertools;

use super::cone::Cone;
use super::simplex::{Constraint, Multipliers, multipliers};
use super::vector::Vector;
use crate::engine::random::Sampler;
use crate::length::allowance::{Meter, Share};
use crate::length::tests::patient;

fn meter(steps: &AtomicU64) -> Meter<'_> {
    Share::start(&patient(), 1).meter(steps)
}

fn constraint(form: [i8; 2], strict: bool) -> Constraint {
    Constraint { form: form.into_iter().map(IBig::from).collect(), strict }
}

#[test]
fn the_dual_of_a_random_cone_has_just_the_forms_that_hold_on_it_and_no_spare_ray() {
    let (mut random, steps) = (Sampler::new(1), AtomicU64::default());
    let follows = |premises: Vec<Vector>, goal: &Vector| {
        let weak = |form| Constraint { form, strict: false };
        let premises = premises.into_iter().map(weak).collect_vec();
        multipliers(&premises, &weak(goal.clone()), meter(&steps)).unwrap().is_some()
    };
    for round in 0..60 {
        let mut vectors = |count| -> Vec<Vector> {
            (0..count)
                .map(|_| (0..4).map(|_| IBig::from(random.number(0..=4)) - 1).collect())
                .collect()
        };
        let cone = Cone { lines: vectors(round % 2), rays: vectors(round % 9) };
        let dual = cone.dual(4, meter(&steps)).unwrap();
        for form in vectors(10).into_iter().chain(dual.generators()) {
            assert_eq!(cone.satisfies(&form), follows(dual.generators().collect(), &form));
        }
        for ray in &dual.rays {
            assert!(!follows(dual.generators().filter(|it| it != ray).collect(), ray));
        }
    }
}

#[test]
fn a_strict_goal_needs_a_strict_premise_or_a_contradiction() {
    let steps = AtomicU64::default();
    let solve = |premises: &[_], goal| multipliers(premises, &goal, meter(&steps)).unwrap();
    let premises = [constraint([1, 0], false), constraint([0, 2], true)];
    assert!(solve(&premises, constraint([1, 0], true)).is_none());
    let Some(Multipliers::Deriving(factors)) = solve(&premises, constraint([3, 4], true)) else {
        panic!("3x + 4y > 0 follows");
    };
    assert_eq!(factors, [RBig::from(3), RBig::from(2)]);
    let opposed = [constraint([0, -1], false), constraint([0, 1], true)];
    assert!(matches!(solve(&opposed, constraint([1, 0], true)), Some(Multipliers::Refuting(_))));
}
