//! What all pivot rules share: the mark is on one edge, the step switches that edge, and each layer
//! can tell which of its edges come before the mark in the ordering.
//!
//! For Bland's, Cunningham's and Dantzig's rule that is all: no rival may come before it.

use std::cmp::Ordering;

use super::Layer;
use super::classes::{Place, is_bottom};
use crate::length::data::{Entry, Fan, Owner, Pointer, Slot, Spot};
use crate::spec::notation::family::Direction;

impl Layer<'_> {
    /// How the edge at this place in this layer stands to that of a pointer, in the ordering.
    fn compare_with(self, place: Place, Pointer { tag, spot }: Pointer) -> Ordering {
        let sweep = self.subject.table.sweeps.get(tag.sweep);
        let within_sweep = match (spot, sweep.map_or(Direction::Up, |sweep| sweep.direction)) {
            (Spot::Here { choice, .. }, _) => place.choice.cmp(&choice),
            (Spot::Above, Direction::Up) | (Spot::Below, Direction::Down) => Ordering::Less,
            (Spot::Above, Direction::Down) | (Spot::Below, Direction::Up) => Ordering::Greater,
        };
        place.sweep.cmp(&tag.sweep).then(within_sweep)
    }

    /// Cunningham's rule meets an edge that is not behind its last switch only after going round.
    fn is_wrapped(self, place: Place) -> bool {
        self.symbol.previous.is_some_and(|last| self.compare_with(place, last).is_le())
    }

    /// Whether the edge in this slot comes after the mark, going round from the last switch.
    pub fn comes_later(self, slot: Slot) -> bool {
        let (Some(place), Some(mark)) = (self.local().place(slot), self.symbol.mark) else {
            return false;
        };
        if self.is_wrapped(place) == mark.tag.wraps {
            self.compare_with(place, mark).is_gt()
        } else {
            self.is_wrapped(place)
        }
    }

    /// The mark is on one of the edges that stand in its layer, and its tag tells the truth.
    fn mark_ok(self, own: &[Slot]) -> bool {
        let Some(Pointer { tag, spot }) = self.symbol.mark else {
            return self.symbol.rivals.is_empty() && self.symbol.lesser.is_empty();
        };
        let Spot::Here { slot, choice } = spot else { return true };
        let place = Place { sweep: tag.sweep, choice };
        own.contains(&slot)
            && tag.fan == self.subject.table.is_spread(slot).then_some(slot)
            && self.local().place(slot) == Some(place)
            && self.is_wrapped(place) == tag.wraps
    }

    /// The entry that is picked anew in this layer. A single node's pick is in layer 0.
    fn picked(self) -> Option<Slot> {
        match self.symbol.mark?.tag.fan {
            Some(fan) => is_bottom(self.symbol.class).then_some(fan),
            None => self.symbol.marked(),
        }
    }

    fn pick_after(self, letter: usize) -> usize {
        let picked = self.picked().filter(|slot| slot.letter == letter);
        picked.map_or(self.symbol.now.pick(letter), |slot| slot.label)
    }

    /// A switch into a fan skips the layers below its target.
    fn skips_after(self, slot: Slot) -> bool {
        match self.symbol.mark {
            Some(mark) if mark.tag.fan == Some(slot) => mark.spot == Spot::Above,
            _ => self.symbol.now.skips.contains(&slot),
        }
    }

    fn goes_up(self, slot: Slot) -> bool {
        let entry = self.subject.table.entry_of(slot);
        !matches!(entry, Some(Entry::Fan(Fan { way: Direction::Down, .. })))
    }

    /// The mark is sound, every edge is in the ordering, and the step switches the marked edge.
    pub(super) fn pivot_ok(self) -> bool {
        let (table, next) = (&self.subject.table, &self.symbol.next);
        let Some(own) = self.local().switches() else { return false };
        let fan_ok =
            |slot| self.goes_up(slot) && next.skips.contains(&slot) == self.skips_after(slot);
        self.mark_ok(&own)
            && own.iter().all(|&slot| self.local().place(slot).is_some())
            && (0..table.rows.len()).all(|letter| next.pick(letter) == self.pick_after(letter))
            && table.slots_of(Owner::Player0).all(fan_ok)
    }

    pub(super) fn rivals_later(self) -> bool {
        self.symbol.rivals.iter().all(|&slot| self.comes_later(slot))
    }
}
