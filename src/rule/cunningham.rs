//! Cunningham's rule (Algorithm 2): the next improving switch in a cyclic ordering.

use fixedbitset::FixedBitSet;

use super::{PivotRule, View};

pub struct Cunningham;

impl PivotRule for Cunningham {
    fn choose(&mut self, view: &View) -> Option<usize> {
        let from = view.last_switch();
        match view.is_sparing {
            true => view.first_from(from.unwrap_or(0)),
            false => successor(&view.order.actions, from, view.engine.improving()),
        }
    }
}

/// The paper's successor operator: the place of the first candidate at or after `from`.
#[inline]
pub fn successor(order: &[usize], from: Option<usize>, candidates: &FixedBitSet) -> Option<usize> {
    let (before, after) = order.split_at(from.unwrap_or(0));
    let first = |part: &[usize]| part.iter().position(|&action| candidates.contains(action));
    first(after).map(|place| before.len() + place).or_else(|| first(before))
}
