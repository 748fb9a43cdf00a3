//! An improving switch drawn uniformly.

use itertools::Itertools;

use super::{PivotRule, View};
use crate::engine::random::Sampler;

pub struct Random(Sampler);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Sampler::new(seed))
    }
}

impl PivotRule for Random {
    fn choose(&mut self, view: &View) -> Option<usize> {
        if let Some(tracker) = view.tracker {
            return tracker.nth(self.0.number(0..=tracker.count().checked_sub(1)?));
        }
        // Sorted, so that the draw depends on the ordering and not on how an engine numbers edges.
        let places = view.improving().sorted_unstable().collect_vec();
        Some(places[self.0.number(0..=places.len().checked_sub(1)?)])
    }
}
