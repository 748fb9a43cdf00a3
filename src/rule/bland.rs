//! Bland's rule: the first improving switch in the ordering.

use super::{PivotRule, View};

pub struct Bland;

impl PivotRule for Bland {
    fn choose(&mut self, view: &View) -> Option<usize> {
        view.tracker.map_or_else(|| view.improving().min(), |tracker| tracker.first_from(0))
    }
}
