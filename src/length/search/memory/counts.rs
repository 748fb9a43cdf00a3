//! The counter for Zadeh's rule, but for its bounds.
//!
//! The two edges of a binary node enter in turn. So they share a count, that of the node's
//! switches, and twice the entries of one edge are that count, plus 1 if the node has the edge now,
//! less 1 if it had it at the start. Every other edge has a count of its own, which is twice its
//! entries.
//!
//! Two beginnings are merged if their counts differ by a multiple of the scale. The register holds
//! the multiple by which a beginning's first count differs from 0.

use std::collections::BTreeMap;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use itertools::Itertools;

use super::columns::{Columns, is_binary};
use super::merge::{Arc, Behaviour, Endings, Picks, Record, State, mix};
use super::packed;
use super::scale::Scale;
use super::strategies::{Run, Strategies};
use crate::length::allowance::{Limit, Meter};
use crate::length::check::classes::Local;
use crate::length::data::{BySlot, Counter, CounterArc, Key, Row, Table};

/// So many times share a block.
const BLOCK: usize = u32::BITS as usize;

/// The switches of one cell in one block of time. A count for each time would take too much room.
#[derive(Clone, Copy, Default)]
struct Block {
    earlier: u32,
    /// A bit for each time of the block, which is set if the cell switches then.
    during: u32,
}

/// The counts in one run.
struct Tallies {
    /// By block and cell.
    blocks: Vec<Block>,
    cells: usize,
    /// The layer and the column of each count that there is, from layer 0 up.
    present: Vec<(usize, usize)>,
}

/// The counts in all runs so far.
pub struct Counts<'a> {
    table: &'a Table,
    columns: &'a Columns,
    pub scale: Scale,
    /// By column, what a switch adds to its count.
    increments: Vec<u64>,
    runs: Vec<Tallies>,
}

/// The fraction `count`/`scale`. It is 0 while `scale` is.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Register {
    count: u64,
    scale: u64,
}

impl Tallies {
    fn at(&self, time: u32, cell: usize) -> u32 {
        let time = time as usize;
        let block = self.blocks[time / BLOCK * self.cells + cell];
        block.earlier + (block.during & ((1 << (time % BLOCK)) - 1)).count_ones()
    }
}

impl Register {
    /// What is left of a `count` with this `scale` if the register's multiple is taken off, times a
    /// constant. The first count with a scale sets the register. Only hashes see an overflow.
    fn remainder(&mut self, count: u64, scale: u64) -> u64 {
        if self.scale == 0 && scale == 0 {
            return count;
        }
        if self.scale == 0 {
            *self = Self { count, scale };
        }
        count.wrapping_mul(self.scale).wrapping_sub(self.count.wrapping_mul(scale))
    }

    fn value(self) -> RBig {
        RBig::from_parts(self.count.into(), self.scale.max(1).into())
    }
}

fn power(base: u32, exponent: usize) -> u64 {
    u64::from(base).saturating_pow(exponent.try_into().unwrap_or(u32::MAX))
}

impl Record for Counts<'_> {
    type Note = Register;
    const OF_PAIRS: bool = false;

    fn add(&mut self, run: &Run, meter: Meter) -> Result<(), Limit> {
        let (layers, columns) = (self.runs.len(), self.columns);
        let cells = layers * columns.width;
        let size = (run.switches.len() / BLOCK + 1) * cells;
        meter.spend(1 + size / 64)?;
        let held: usize = self.runs.iter().map(|it| it.blocks.len()).sum();
        meter.hold((held + size) * size_of::<Block>())?;
        let mut blocks = vec![Block::default(); size];
        for (time, &edge) in run.switches.iter().enumerate() {
            blocks[time / BLOCK * cells + columns.cell_of(edge)].during |= 1 << (time % BLOCK);
        }
        for place in cells..size {
            let before = blocks[place - cells];
            blocks[place].earlier = before.earlier + before.during.count_ones();
        }
        let present =
            columns.edges(layers).map(|it| (it.layer, columns.of_slot.get(Some(it.slot))));
        self.runs.push(Tallies { blocks, cells, present: present.dedup().collect() });
        Ok(())
    }

    fn behaviours(
        &self,
        endings: &[Endings],
        picks: &[Picks],
        meter: Meter,
    ) -> Result<Vec<Behaviour<Register>>, Limit> {
        let behaviour = |&picks: &Picks| {
            let mut register = Register::default();
            let mut hashes = Vec::with_capacity(endings.len());
            for own in endings {
                hashes.push(self.hash(own, picks, &mut register, meter)?);
            }
            Ok(Behaviour { hashes, note: register })
        };
        picks.iter().map(behaviour).collect()
    }
}

impl<'a> Counts<'a> {
    pub fn new(table: &'a Table, columns: &'a Columns, scale: Scale) -> Self {
        let mut increments = vec![2; columns.width + 1];
        for (row, own) in table.rows.iter().zip(&columns.of_slot.0) {
            own.iter().filter(|_| is_binary(row)).for_each(|&column| increments[column] = 1);
        }
        Self { table, columns, scale, increments, runs: Vec::new() }
    }

    /// Hashes the count of the picked edge, or if there is none yet those of all edges to come.
    fn hash(
        &self,
        endings: &Endings,
        picks: Picks,
        register: &mut Register,
        meter: Meter,
    ) -> Result<u64, Limit> {
        let (run, left) = (&self.runs[endings.layers], endings.left);
        let mut of_cell = |cell: usize, column: usize, scale: u64| {
            let count = |time| u64::from(run.at(time, cell)) * self.increments[column];
            let first = count(endings.times[0]);
            let onward = |hash, &time: &u32| mix(hash, count(time).wrapping_sub(first));
            endings.times[1..].iter().fold(register.remainder(first, scale), onward)
        };
        if let Picks::One(pick) = picks {
            if endings.times.len() >= 64 {
                meter.spend(endings.times.len() / 64)?;
            }
            let below = self.scale.below[pick.column];
            let cell = pick.cell(self.columns, endings.layers);
            return Ok(mix(of_cell(cell, pick.column, power(below, left)), below.into()));
        }
        meter.spend(endings.times.len() * left * self.columns.width / 64)?;
        let to_come = run.present.iter().take_while(|&&(layer, _)| layer < left);
        Ok(to_come.fold(0, |hash, &(layer, column)| {
            let scale = power(self.scale.above, left - 1 - layer)
                .saturating_mul(self.scale.at(layer, column).into())
                .saturating_mul(power(self.scale.below[column], layer));
            mix(hash, of_cell(self.columns.cell(layer, column), column, scale))
        }))
    }

    /// The counter with these states and no bounds, unless its numbers are too large.
    pub fn counter(&self, strategies: &Strategies, states: &[State<Register>]) -> Option<Counter> {
        let multiplier = |state: &State<Register>, arc: &Arc<Register>| {
            let layer = strategies.keys[arc.key].class.from_bottom.least();
            match (state.picks, arc.columns) {
                (Picks::One(pick), _) => self.scale.below[pick.column],
                (_, [_, 0]) => self.scale.above,
                (_, [_, column]) => self.scale.at(layer.into(), column),
            }
        };
        // The registers are fractions, and the counter holds a whole multiple of them.
        let notes = states.iter().flat_map(|state| &state.arcs).map(|arc| arc.note);
        let notes = notes.chain([states[0].note]).unique().collect_vec();
        let times = notes.iter().fold(UBig::ONE, |times, note| {
            let denominator = note.value().denominator().clone();
            &times / (&times).gcd(&denominator) * denominator
        });
        let half_unit = i64::from(i32::try_from(&times).ok()?);
        let whole = |note: Register| {
            let scaled = IBig::from(note.count) * half_unit / note.scale.max(1);
            i64::try_from(scaled).ok()
        };
        let moves = packed(strategies, self.columns, states, |state, arc| {
            let multiplier = i64::from(multiplier(state, arc));
            let addend =
                whole(arc.note)?.checked_sub(multiplier.checked_mul(whole(state.note)?)?)?;
            Some((arc.columns[1], CounterArc { multiplier, addend, to: arc.to }))
        })?;
        Some(Counter {
            moves,
            unit: 2 * half_unit,
            first_register: whole(states[0].note)?,
            bonuses: strategies.keys.iter().map(|key| self.bonuses(key, half_unit)).collect(),
            bounds: BTreeMap::new(),
        })
    }

    fn bonuses(&self, key: &Key, half_unit: i64) -> BySlot<i64> {
        let local = Local { table: self.table, class: key.class };
        let of_row = |(letter, row): (usize, &Row)| match local.start(letter) {
            Some(0) if is_binary(row) && key.setting.pick(letter) == 1 => {
                vec![-half_unit, half_unit]
            }
            Some(1) if is_binary(row) && key.setting.pick(letter) == 0 => {
                vec![half_unit, -half_unit]
            }
            _ => Vec::new(),
        };
        BySlot(self.table.rows.iter().enumerate().map(of_row).collect())
    }
}
