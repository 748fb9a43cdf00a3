//! The improving switch that was last chosen or basic longest ago, or never.

use super::tenure::Tenure;
use super::tournament::Tournament;
use super::{PivotRule, View};

#[derive(Default)]
pub struct LeastRecentlyBasic {
    tenure: Tenure,
    /// 0 stands for never.
    chosen_at: Vec<u64>,
    tournament: Tournament,
}

impl PivotRule for LeastRecentlyBasic {
    fn choose(&mut self, view: &View) -> Option<usize> {
        self.chosen_at.resize(view.places(), 0);
        self.tenure.advance(view, |place, stay| self.chosen_at[place] = stay.end - 1);
        self.tournament.least_of(view, &self.chosen_at)
    }
}
