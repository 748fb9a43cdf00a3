//! Sums of polynomials in ε, each of which counts only where a formula holds.

use super::ws1s::Logic;
use crate::spec::notation::Weight;

#[derive(Debug, Clone, Default)]
pub struct Sum(Vec<(Weight, Logic)>);

impl Sum {
    /// Adds `weight` where `condition` holds.
    pub fn add(&mut self, weight: Weight, condition: Logic) {
        if condition != Logic::constant(false) {
            self.0.push((weight, condition.named("has_term")));
        }
    }

    /// The sum is 0, for every ε. This tries all subsets of the terms, which are few.
    pub fn is_zero(&self) -> Logic {
        fn completes(so_far: Weight, terms: &[(Weight, Logic)]) -> Logic {
            let Some(((weight, condition), rest)) = terms.split_first() else {
                return Logic::constant(so_far == Weight::default());
            };
            condition.clone() & completes(so_far.clone() + weight.clone(), rest)
                | !condition.clone() & completes(so_far, rest)
        }
        completes(Weight::default(), &self.0)
    }
}
