//! Dantzig's rule: the greatest gain or reduced cost.

use super::tournament::Tournament;
use super::{PivotRule, View};

#[derive(Default)]
pub struct Dantzig(Tournament);

impl PivotRule for Dantzig {
    fn choose(&mut self, view: &View) -> Option<usize> {
        let greatest_first = |a, b| view.compare_gains(b, a);
        match view.tracker.is_some_and(|tracker| tracker.has_all_gains) {
            true => self.0.least(view, greatest_first),
            false => self.0.scan(view, greatest_first),
        }
    }
}
