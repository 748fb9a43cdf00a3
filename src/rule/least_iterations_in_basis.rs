//! The improving switch that has been chosen or basic before the fewest steps.

use super::tenure::Tenure;
use super::tournament::Tournament;
use super::{PivotRule, View};

#[derive(Default)]
pub struct LeastIterationsInBasis {
    tenure: Tenure,
    steps_chosen: Vec<u64>,
    tournament: Tournament,
}

impl PivotRule for LeastIterationsInBasis {
    fn choose(&mut self, view: &View) -> Option<usize> {
        self.steps_chosen.resize(view.places(), 0);
        self.tenure.advance(view, |place, stay| self.steps_chosen[place] += stay.end - stay.start);
        self.tournament.least_of(view, &self.steps_chosen)
    }
}
