//! The queue automaton for the least recently entered rule.
//!
//! A beginning with no edge picked is known by the order of all edges to come; one with one edge by
//! which of those are ahead of that edge; and one with two by which of the two is ahead.

use std::cmp::Ordering;

use itertools::Itertools;

use super::columns::Columns;
use super::merge::{Behaviour, Endings, Picks, Record, State, mix};
use super::packed;
use super::strategies::{Edge, Run, Strategies};
use crate::length::allowance::{Limit, Meter};
use crate::length::check::classes::Local;
use crate::length::data::{QueueAutomaton, Table};
use crate::spec::notation::family::Direction;

/// The queues of one run.
struct Snapshots {
    /// The queue at each time in turn, as a list of cells.
    cells: Vec<u16>,
    length: usize,
}

/// The queues of all runs so far.
pub struct Queues<'a> {
    table: &'a Table,
    columns: &'a Columns,
    runs: Vec<Snapshots>,
}

impl Record for Queues<'_> {
    /// With two edges picked, how the place of the earlier compares with that of the later, after
    /// the first ending.
    type Note = Ordering;
    const OF_PAIRS: bool = true;

    fn add(&mut self, run: &Run, meter: Meter) -> Result<(), Limit> {
        let layers = self.runs.len();
        // With more cells than that, the snapshots would not fit either.
        let cell = |edge| u16::try_from(self.columns.cell_of(edge)).map_err(|_| Limit::Memory);
        let mut queue: Vec<u16> = self.ordering(layers).map(cell).try_collect()?;
        let size = queue.len() * (run.switches.len() + 1);
        meter.spend(queue.len() + size / 256)?;
        let held: usize = self.runs.iter().map(|it| it.cells.len()).sum();
        meter.hold((held + size) * size_of::<u16>())?;
        let mut cells = Vec::with_capacity(size);
        cells.extend_from_slice(&queue);
        for &edge in &run.switches {
            let entering = cell(edge)?;
            if let Some(place) = queue.iter().position(|&it| it == entering) {
                queue.remove(place);
                queue.push(entering);
            }
            cells.extend_from_slice(&queue);
        }
        self.runs.push(Snapshots { cells, length: queue.len() });
        Ok(())
    }

    fn behaviours(
        &self,
        endings: &[Endings],
        picks: &[Picks],
        meter: Meter,
    ) -> Result<Vec<Behaviour<Ordering>>, Limit> {
        let blank = |_| Behaviour { hashes: Vec::new(), note: Ordering::Equal };
        let mut behaviours = picks.iter().map(blank).collect_vec();
        for own in endings {
            let run = &self.runs[own.layers];
            meter.spend(1 + own.times.len() * (run.length + picks.len()) / 128)?;
            let cells = own.layers * self.columns.width;
            // A set of the edges to come is hashed as the sum of their weights.
            let weights =
                (0..self.columns.cell(own.left, 1)).map(|it| mix(0, it as u64)).collect_vec();
            let (mut places, mut sets_ahead) = (vec![0; cells], vec![0; cells]);
            let mut hashes = vec![0; picks.len()];
            for &time in own.times {
                let (mut set, mut order) = (0_u64, 0_u64);
                let queue = &run.cells[time as usize * run.length..][..run.length];
                for (place, &cell) in queue.iter().enumerate() {
                    let cell = usize::from(cell);
                    (places[cell], sets_ahead[cell]) = (place, set);
                    if let Some(&weight) = weights.get(cell) {
                        set = set.wrapping_add(weight);
                        order = order.wrapping_add(set.wrapping_mul(weight.rotate_left(32)));
                    }
                }
                for ((hash, &picks), behaviour) in hashes.iter_mut().zip(picks).zip(&mut behaviours)
                {
                    let seen = match picks {
                        Picks::None => order,
                        Picks::One(pick) => sets_ahead[pick.cell(self.columns, own.layers)],
                        Picks::Two(earlier, later) => {
                            let compared = places[earlier.cell(self.columns, own.layers)]
                                .cmp(&places[later.cell(self.columns, own.layers)]);
                            behaviour.note = behaviour.note.then(compared);
                            compared.is_lt().into()
                        }
                    };
                    *hash = mix(*hash, seen);
                }
            }
            behaviours.iter_mut().zip(hashes).for_each(|(it, hash)| it.hashes.push(hash));
        }
        Ok(behaviours)
    }
}

/// Which of the two edges a state may yet find ahead.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Outcomes {
    earlier: bool,
    later: bool,
}

impl<'a> Queues<'a> {
    pub fn new(table: &'a Table, columns: &'a Columns) -> Self {
        Self { table, columns, runs: Vec::new() }
    }

    /// The edges of a word of so many layers, in the family's ordering.
    fn ordering(&self, layers: usize) -> impl Iterator<Item = Edge> {
        self.columns.edges(layers).sorted_by_cached_key(|edge| {
            let local = Local { table: self.table, class: self.columns.class(edge.layer, layers) };
            let place = local.place(edge.slot)?;
            let turn = match self.table.sweeps.get(place.sweep)?.direction {
                Direction::Up => edge.layer,
                Direction::Down => layers - edge.layer,
            };
            Some((place.sweep, turn, place.choice))
        })
    }

    /// The automaton with these states. All states whose outcome is settled become one of two.
    pub fn automaton(
        &self,
        strategies: &Strategies,
        states: Vec<State<Ordering>>,
    ) -> Option<QueueAutomaton> {
        let outcomes = outcomes(&states);
        let blank = |_| State { picks: Picks::None, note: Ordering::Equal, arcs: Vec::new() };
        let mut open = (0..=QueueAutomaton::SAME_EDGE).map(blank).collect_vec();
        let mut numbers = Vec::new();
        for (state, Outcomes { earlier, later }) in states.into_iter().zip(outcomes) {
            if numbers.is_empty() {
                numbers.push(0);
                open[0] = state;
            } else if earlier && later {
                numbers.push(open.len());
                open.push(state);
            } else if earlier {
                numbers.push(QueueAutomaton::EARLIER_LEADS);
            } else {
                numbers.push(QueueAutomaton::LATER_LEADS);
            }
        }
        let width = self.columns.width;
        let moves = packed(strategies, self.columns, &open, |_, arc| {
            Some((QueueAutomaton::place(width, arc.columns[0], arc.columns[1])?, numbers[arc.to]))
        })?;
        Some(QueueAutomaton { moves, width })
    }
}

/// By state. Each outcome spreads backwards from the last states that have it.
fn outcomes(states: &[State<Ordering>]) -> Vec<Outcomes> {
    let mut sources = vec![Vec::new(); states.len()];
    for (from, state) in states.iter().enumerate() {
        state.arcs.iter().for_each(|arc| sources[arc.to].push(from));
    }
    let reaching = |outcome: Ordering| {
        let mut reaches = vec![false; states.len()];
        let mut todo = states.iter().positions(|it| it.note == outcome).collect_vec();
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut reaches[state], true) {
                todo.extend(&sources[state]);
            }
        }
        reaches
    };
    let both = reaching(Ordering::Less).into_iter().zip(reaching(Ordering::Greater));
    both.map(|(earlier, later)| Outcomes { earlier, later }).collect()
}
