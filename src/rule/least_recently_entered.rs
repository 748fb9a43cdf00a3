//! The improving switch that last entered longest ago, or never.

use super::tournament::Tournament;
use super::{PivotRule, View};

#[derive(Default)]
pub struct LeastRecentlyEntered {
    step: u64,
    /// 0 stands for never.
    entered_at: Vec<u64>,
    tournament: Tournament,
}

impl PivotRule for LeastRecentlyEntered {
    fn choose(&mut self, view: &View) -> Option<usize> {
        self.entered_at.resize(view.places(), 0);
        self.step += 1;
        let place = self.tournament.least_of(view, &self.entered_at)?;
        self.entered_at[place] = self.step;
        Some(place)
    }
}
