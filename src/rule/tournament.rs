//! The least improving switch, found again by replaying only the matches that a step has touched.

use std::cmp::Ordering;

use super::View;

/// A binary tree whose leaves are the places. Each node holds the least improving place below it.
#[derive(Default)]
pub struct Tournament {
    /// Node k has the children 2k and 2k + 1. It is empty if it has missed a step.
    winners: Vec<Option<usize>>,
}

impl Tournament {
    /// The least improving switch under `compare`, and the first in the ordering in a tie. The
    /// order of two switches that the last step did not touch must be as it was.
    pub fn least(
        &mut self,
        view: &View,
        compare: impl Fn(usize, usize) -> Ordering,
    ) -> Option<usize> {
        let Some(tracker) = view.tracker else { return self.scan(view, compare) };
        let leaves = view.places().next_power_of_two();
        let mut nodes = if self.winners.is_empty() {
            (0..view.places()).collect()
        } else {
            tracker.touched.clone()
        };
        self.winners.resize(2 * leaves, None);
        nodes.sort_unstable();
        for node in &mut nodes {
            self.winners[leaves + *node] = Some(*node).filter(|&place| view.improves(place));
            *node += leaves;
        }
        // Level by level, so that no match is played twice.
        for _ in 0..leaves.ilog2() {
            nodes.iter_mut().for_each(|node| *node /= 2);
            nodes.dedup();
            for &node in &nodes {
                let players = self.winners[2 * node].into_iter().chain(self.winners[2 * node + 1]);
                self.winners[node] = players.min_by(|&a, &b| compare(a, b));
            }
        }
        self.winners[1]
    }

    /// The same, when any switch may have changed.
    pub fn scan(
        &mut self,
        view: &View,
        compare: impl Fn(usize, usize) -> Ordering,
    ) -> Option<usize> {
        self.winners.clear();
        view.improving().min_by(|&a, &b| compare(a, b).then(a.cmp(&b)))
    }

    /// The improving switch with the least of `keys`, which are by place.
    pub fn least_of(&mut self, view: &View, keys: &[u64]) -> Option<usize> {
        self.least(view, |a, b| keys[a].cmp(&keys[b]))
    }
}
