//! What a rule remembers, where that is more than its last switch.
//!
//! A second automaton reads player 0's strategy from layer n down, with one or two edges picked
//! out. Coq takes its moves as functions. Here they are tables, and the methods are those
//! functions.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::words::{Class, Setting, Slot};

/// `memory`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Memory {
    None,
    Counts(Counter),
    Queued(QueueAutomaton),
}

/// What the second automaton reads of one layer.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub class: Class,
    pub setting: Setting,
}

/// Something for each slot, by letter and label. Where the lists end, it is 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BySlot<T>(pub Vec<Vec<T>>);

/// The moves of an automaton that starts in state 0. A state and a key give a row, and the edges
/// that are picked give a place in that row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Moves<T> {
    /// Elsewhere a key is known by its number in this list.
    pub keys: IndexSet<Key>,
    /// The columns count from 1, and column 0 is for no edge. Slots may share a column.
    pub columns: BySlot<usize>,
    /// By state and key, the number of a row. Many share one.
    pub states: Vec<BTreeMap<usize, usize>>,
    pub rows: Vec<Vec<T>>,
}

/// The register is multiplied, and then added to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CounterArc {
    pub multiplier: i64,
    pub addend: i64,
    pub to: usize,
}

/// The bound `of_mark`·u + `of_rival`·v ≥ `least_value` on two registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub of_mark: i64,
    pub of_rival: i64,
    pub least_value: i64,
}

/// Two copies of the counter read a word: one for the marked edge, and one for a rival.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Race {
    pub for_mark: usize,
    pub for_rival: usize,
    pub rival_placed: bool,
    /// By how much the rival's register must end ahead, for the layers so far.
    pub margin: i64,
}

/// A race at a state of the pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RaceAt {
    pub state: usize,
    pub race: Race,
}

/// An automaton with one register, for Zadeh's rule. The register at the end, plus the bonus of the
/// picked edge, is `unit` times the number of that edge's entries.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counter {
    pub moves: Moves<CounterArc>,
    pub unit: i64,
    pub first_register: i64,
    /// By key.
    pub bonuses: Vec<BySlot<i64>>,
    pub bounds: BTreeMap<RaceAt, Vec<Bound>>,
}

/// An automaton for the least recently entered rule. If it accepts, the first of two picked edges
/// is ahead of the second in the queue.
///
/// One table serves both orders of a pair. It meets the edges from the top down, and in one layer
/// by column. The automaton's state is twice the table's, plus 1 if the first edge was met last.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QueueAutomaton {
    /// Where it has no move, the table stays in its state.
    pub moves: Moves<usize>,
    /// The greatest column.
    pub width: usize,
}

impl<T: Copy + Default> BySlot<T> {
    pub fn get(&self, slot: Option<Slot>) -> T {
        slot.and_then(|slot| self.0.get(slot.letter)?.get(slot.label).copied()).unwrap_or_default()
    }
}

impl<T: Copy> Moves<T> {
    /// `key_in`.
    pub fn key_of(&self, class: Class, setting: &Setting) -> usize {
        self.keys.get_index_of(&Key { class, setting: setting.clone() }).unwrap_or(self.keys.len())
    }

    fn get(&self, state: usize, key: usize, place: usize) -> Option<T> {
        self.rows.get(*self.states.get(state)?.get(&key)?)?.get(place).copied()
    }
}

impl Counter {
    /// `counter_arc_of`.
    pub fn arc(&self, state: usize, key: usize, picked: Option<Slot>) -> CounterArc {
        self.moves.get(state, key, self.moves.columns.get(picked)).unwrap_or_default()
    }

    /// `bonus_of`.
    pub fn bonus(&self, key: usize, picked: Option<Slot>) -> i64 {
        self.bonuses.get(key).map_or(0, |bonuses| bonuses.get(picked))
    }

    /// `bounds`.
    pub fn bounds_at(&self, state: usize, race: Race) -> &[Bound] {
        self.bounds.get(&RaceAt { state, race }).map_or(&[], Vec::as_slice)
    }
}

impl QueueAutomaton {
    /// The table's state in which the edge that was met first is ahead.
    pub const EARLIER_LEADS: usize = 1;
    /// That in which the other is.
    pub const LATER_LEADS: usize = 2;
    /// That in which both are one edge.
    pub const SAME_EDGE: usize = 3;
    /// The automaton's states in which the first edge is ahead.
    pub const ACCEPTING: [usize; 2] = [2 * Self::EARLIER_LEADS, 2 * Self::LATER_LEADS + 1];

    /// The place in a row for the columns `low` < `high`. The pairs come after the single edges.
    pub fn place(width: usize, low: usize, high: usize) -> Option<usize> {
        if low == 0 {
            return Some(high);
        }
        let pairs_before = (high - 1).checked_mul(high - 2)? / 2;
        width.checked_add(pairs_before)?.checked_add(low)
    }

    /// `queue_move`, unless a number overflows.
    pub fn step(
        &self,
        state: usize,
        key: usize,
        first: Option<Slot>,
        second: Option<Slot>,
    ) -> Option<usize> {
        let (x, y) = (self.moves.columns.get(first), self.moves.columns.get(second));
        let first_is_last = if x == y { state % 2 == 1 } else { x > y };
        let to = if x == y && x > 0 {
            Self::SAME_EDGE
        } else {
            let place = Self::place(self.width, x.min(y), x.max(y))?;
            self.moves.get(state / 2, key, place).unwrap_or(state / 2)
        };
        Some(to.checked_mul(2)? + usize::from(first_is_last))
    }

    /// `is_ahead`.
    pub fn is_ahead(state: usize) -> bool {
        Self::ACCEPTING.contains(&state)
    }
}
