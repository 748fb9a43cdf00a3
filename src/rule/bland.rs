//! Bland's rule: the first improving switch in the ordering.

use super::{PivotRule, View};

pub struct Bland;

impl PivotRule for Bland {
    fn choose(&mut self, view: &View) -> Option<usize> {
        if view.is_sparing { view.first_from(0) } else { view.improving().min() }
    }
}
