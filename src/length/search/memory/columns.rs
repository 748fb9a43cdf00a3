//! Which edges an automaton tells apart, and which of them each layer has.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::strategies::{Edge, Strategies};
use crate::length::check::classes::Local;
use crate::length::data::{BySlot, Class, EndLayers, Entry, Owner, Row, Slot, Table};

/// A column for each slot of player 0. They count from 1.
pub struct Columns {
    pub of_slot: BySlot<usize>,
    /// The greatest.
    pub width: usize,
    ends: EndLayers,
    slots: BTreeMap<Class, Vec<Slot>>,
}

/// Whether the nodes of a row choose between two edges, so that these enter in turn.
pub fn is_binary(row: &Row) -> bool {
    matches!(row.entries[..], [Entry::To(_), Entry::To(_)])
}

/// The column of each slot. The slots of a row for which `shares` holds have one together.
pub fn numbering(table: &Table, shares: fn(&Row) -> bool) -> BySlot<usize> {
    let mut last = 0;
    let of_row = |row: &Row| {
        let labels = if row.owner == Owner::Player0 { row.entries.len() } else { 0 };
        let column = |label| {
            last += usize::from(label == 0 || !shares(row));
            last
        };
        (0..labels).map(column).collect()
    };
    BySlot(table.rows.iter().map(of_row).collect())
}

impl Columns {
    pub fn new(
        table: &Table,
        of_slot: BySlot<usize>,
        ends: EndLayers,
        strategies: &Strategies,
    ) -> Self {
        let classes = strategies.keys.iter().map(|key| key.class).unique();
        let with_slots = |class| (class, Local { table, class }.switches().unwrap_or_default());
        let width = of_slot.0.iter().flatten().copied().max().unwrap_or(0);
        Self { of_slot, width, ends, slots: classes.map(with_slots).collect() }
    }

    fn slots(&self, class: Class) -> impl Iterator<Item = Slot> {
        self.slots.get(&class).into_iter().flatten().copied()
    }

    /// The columns of the edges in a layer of this class, in rising order.
    pub fn in_class(&self, class: Class) -> Vec<usize> {
        self.slots(class).map(|slot| self.of_slot.get(Some(slot))).sorted().dedup().collect()
    }

    /// The class of a layer in a word of so many.
    pub fn class(&self, layer: usize, layers: usize) -> Class {
        self.ends.class_of(layer, layers - 1)
    }

    /// All edges of a word of so many layers, from layer 0 up.
    pub fn edges(&self, layers: usize) -> impl Iterator<Item = Edge> {
        (0..layers).flat_map(move |layer| {
            self.slots(self.class(layer, layers)).map(move |slot| Edge { layer, slot })
        })
    }

    /// The place of a column of a layer, in a table of all layers from 0 up.
    pub fn cell(&self, layer: usize, column: usize) -> usize {
        layer * self.width + column - 1
    }

    pub fn cell_of(&self, edge: Edge) -> usize {
        self.cell(edge.layer, self.of_slot.get(Some(edge.slot)))
    }
}
