//! What a rule sees of an engine.

use std::cmp::Ordering;

use super::order::ActionOrder;
use super::tracker::Tracker;
use crate::Rational;
use crate::engine::Engine;

/// A strategy, policy or basis, just before a switch.
///
/// An edge or variable is known by its place in the ordering, from 0.
pub struct View<'a> {
    pub(super) engine: &'a dyn Engine,
    pub(super) order: &'a ActionOrder,
    pub(super) last_switch: Option<usize>,
    /// Without one, a rule must look at every place.
    pub(super) tracker: Option<&'a Tracker>,
    /// Whether `first_from` is quicker than a scan of the improving set.
    pub(super) is_sparing: bool,
}

impl View<'_> {
    /// The number of places in the ordering.
    pub fn places(&self) -> usize {
        self.order.actions.len()
    }

    /// The places of the improving switches, in no particular order.
    pub fn improving(&self) -> impl Iterator<Item = usize> {
        self.engine.improving().ones().filter_map(|action| self.order.place_of(action))
    }

    /// The places of the chosen edges or basic variables, in no particular order.
    pub fn chosen(&self) -> impl Iterator<Item = usize> {
        self.engine.chosen().ones().filter_map(|action| self.order.place_of(action))
    }

    /// The place of the previous switch, if there was one.
    pub fn last_switch(&self) -> Option<usize> {
        self.last_switch
    }

    /// The gain of an edge of an MDP, or the reduced cost of a variable, positive if it
    /// improves. The edges of a game have none.
    pub fn gain(&self, place: usize) -> Option<Rational> {
        self.engine.gain(*self.order.actions.get(place)?)
    }

    /// The improving switch with the least `key`, and the first in the ordering in a tie.
    pub fn least_by<K: Ord>(&self, mut key: impl FnMut(usize) -> K) -> Option<usize> {
        self.improving().min_by_key(|&place| (key(place), place))
    }

    pub(super) fn improves(&self, place: usize) -> bool {
        self.engine.improves(self.order.actions[place])
    }

    /// The first improving place at or after `from`, round the end of the ordering if need be.
    pub(super) fn first_from(&self, from: usize) -> Option<usize> {
        match self.tracker {
            Some(tracker) => tracker.first_from(from).or_else(|| tracker.first_from(0)),
            None => (from..self.places()).chain(0..from).find(|&place| self.improves(place)),
        }
    }

    pub(super) fn is_chosen(&self, place: usize) -> bool {
        self.engine.chosen().contains(self.order.actions[place])
    }

    pub(super) fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        self.engine.compare_gains(self.order.actions[first], self.order.actions[second])
    }
}
