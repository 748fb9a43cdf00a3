//! For how long each edge or variable has been chosen, for the rules that go by that.

use std::ops::Range;

use super::View;

/// Steps count from 1. An improving switch is not chosen, so only finished stays matter to a rule.
#[derive(Default)]
pub struct Tenure {
    step: u64,
    /// For a chosen place, the first step of its present stay.
    since: Vec<Option<u64>>,
}

impl Tenure {
    /// Goes to the next step. `on_leave` gets each place that has just ceased to be chosen, with
    /// the steps before which it was.
    pub fn advance(&mut self, view: &View, mut on_leave: impl FnMut(usize, Range<u64>)) {
        self.since.resize(view.places(), None);
        self.step += 1;
        let look_at = |place: usize| {
            if view.is_chosen(place) {
                self.since[place].get_or_insert(self.step);
            } else if let Some(first) = self.since[place].take() {
                on_leave(place, first..self.step);
            }
        };
        match view.tracker {
            Some(tracker) => tracker.touched.iter().copied().for_each(look_at),
            None => (0..view.places()).for_each(look_at),
        }
    }
}
