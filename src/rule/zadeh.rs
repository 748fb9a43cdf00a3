//! Zadeh's rule: the improving switch that has entered least often.

use super::tournament::Tournament;
use super::{PivotRule, View};

#[derive(Default)]
pub struct Zadeh {
    entries: Vec<u64>,
    tournament: Tournament,
}

impl PivotRule for Zadeh {
    fn choose(&mut self, view: &View) -> Option<usize> {
        self.entries.resize(view.places(), 0);
        let place = self.tournament.least_of(view, &self.entries)?;
        self.entries[place] += 1;
        Some(place)
    }
}
