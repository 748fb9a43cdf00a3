//! The least recently entered rule. A queue automaton reads a strategy with two edges picked out,
//! the first and the second. If it accepts, the first is to be ahead of the second in the queue.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;

use itertools::Itertools;

use super::automata::Passage;
use super::classes::{Local, Place};
use super::histories::{Reading, TOO_LARGE, placings};
use super::{Checker, Rejection};
use crate::length::data::{Automaton, Pattern, QueueAutomaton, Slot};
use crate::spec::notation::family::Direction;

/// An edge that may be picked, and what is then noted of it.
#[derive(Clone, Copy)]
struct Noted<Note> {
    slot: Slot,
    note: Note,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct PairState<Note> {
    old_state: usize,
    new_state: usize,
    first_note: Option<Note>,
    second_note: Option<Note>,
    /// The layer of the first against that of the second.
    first_is_lower: Ordering,
}

/// The variables of the section `Pairs`.
struct Pairs<'a, Note> {
    queue: &'a QueueAutomaton,
    readings: &'a [Reading],
    /// By symbol, the edges that may be the first.
    firsts: &'a [Vec<Noted<Note>>],
    seconds: &'a [Vec<Noted<Note>>],
    /// Whether the queue after the step is read too.
    reads_next: bool,
}

impl<Note: Debug + Copy + Eq + Hash> Pairs<'_, Note> {
    fn onward(
        &self,
        a: &Reading,
        s: PairState<Note>,
        x: Option<Noted<Note>>,
        y: Option<Noted<Note>>,
    ) -> Option<PairState<Note>> {
        let step = |state, key| self.queue.step(state, key, x.map(|x| x.slot), y.map(|y| y.slot));
        Some(PairState {
            old_state: step(s.old_state, a.key_now)?,
            new_state: if self.reads_next { step(s.new_state, a.key_next)? } else { 0 },
            first_note: x.map(|x| x.note).or(s.first_note),
            second_note: y.map(|y| y.note).or(s.second_note),
            first_is_lower: match (x, y) {
                (Some(_), Some(_)) => Ordering::Equal,
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => s.first_is_lower,
            },
        })
    }
}

impl Checker<'_> {
    /// Whether this `holds` of each of the `words`, and any two such edges of it.
    fn for_all_pairs<Note: Debug + Copy + Eq + Hash>(
        self,
        check: &'static str,
        words: &Automaton,
        pairs: Pairs<Note>,
        holds: impl Fn(Note, Note, PairState<Note>) -> bool,
    ) -> Result<(), Rejection> {
        let initial = PairState {
            old_state: 0,
            new_state: 0,
            first_note: None,
            second_note: None,
            first_is_lower: Ordering::Equal,
        };
        let read = |Passage { symbol, .. }, s: PairState<Note>| {
            let mut next = Vec::new();
            for x in placings(s.first_note.is_some(), &pairs.firsts[symbol]) {
                for y in placings(s.second_note.is_some(), &pairs.seconds[symbol]) {
                    next.push(pairs.onward(&pairs.readings[symbol], s, x, y).ok_or(TOO_LARGE)?);
                }
            }
            Ok(next)
        };
        let is_good = |s: PairState<Note>| {
            s.first_note.zip(s.second_note).is_none_or(|(x, y)| holds(x, y, s))
        };
        self.monitors_aloud(check, words, read, is_good, initial)
    }

    /// Accepts only if the marked edge of each word is ahead of its rivals, in the queue after the
    /// run up to that word.
    pub fn queue_ok(self, pattern: &Pattern, queue: &QueueAutomaton) -> Result<(), Rejection> {
        self.keeps_queue(pattern, queue)?;
        self.is_in_front(pattern, queue)
    }

    fn is_earlier(self, p: Place, q: Place, layers: Ordering) -> bool {
        let sweep = self.subject.table.sweeps.get(p.sweep);
        let in_sweep = match sweep.map_or(Direction::Up, |it| it.direction) {
            Direction::Up => layers,
            Direction::Down => layers.reverse(),
        };
        p.sweep.cmp(&q.sweep).then(in_sweep).then(p.choice.cmp(&q.choice)).is_lt()
    }

    /// The part of `queue_ok` that does not look at the rivals.
    pub fn keeps_queue(self, pattern: &Pattern, queue: &QueueAutomaton) -> Result<(), Rejection> {
        let words = self.readings(pattern, &queue.moves)?;
        let readings = &words.of_symbol;

        // 1. At the start, what is ahead comes earlier in the ordering.
        let classes = readings.iter().map(|a| a.class).unique();
        let with_places = |class| {
            let local = Local { table: &self.subject.table, class };
            let own = local.switches().into_iter().flatten();
            (class, own.filter_map(|slot| Some(Noted { slot, note: local.place(slot)? })).collect())
        };
        let by_class: BTreeMap<_, Vec<_>> = classes.map(with_places).collect();
        let edges = &readings.iter().map(|a| by_class[&a.class].clone()).collect_vec();
        let pairs = Pairs { queue, readings, firsts: edges, seconds: edges, reads_next: false };
        self.for_all_pairs("starts_in_order", &words.starts, pairs, |p, q, s| {
            !QueueAutomaton::is_ahead(s.old_state) || self.is_earlier(p, q, s.first_is_lower)
        })?;

        // 2. The marked edge goes to the back, and the others keep their order.
        let with_marks = |a: &Reading| {
            a.own.iter().map(|&slot| Noted { slot, note: a.is_the_mark(Some(slot)) }).collect()
        };
        let edges = &readings.iter().map(with_marks).collect_vec();
        let pairs = Pairs { queue, readings, firsts: edges, seconds: edges, reads_next: true };
        self.for_all_pairs("keeps_order", &words.moving, pairs, |first_enters, second_enters, s| {
            !QueueAutomaton::is_ahead(s.new_state)
                || !first_enters && (second_enters || QueueAutomaton::is_ahead(s.old_state))
        })
    }

    /// The last part of `queue_ok`.
    pub fn is_in_front(self, pattern: &Pattern, queue: &QueueAutomaton) -> Result<(), Rejection> {
        let words = self.readings(pattern, &queue.moves)?;
        let readings = &words.of_symbol;

        // 3. The marked edge is ahead of every rival.
        let plain = |slot| Noted { slot, note: () };
        let marks = |a: &Reading| a.marked.into_iter().map(plain).collect();
        let rivals = |a: &Reading| a.rivals.iter().map(|it| plain(it.slot)).collect();
        let firsts = &readings.iter().map(marks).collect_vec();
        let seconds = &readings.iter().map(rivals).collect_vec();
        let pairs = Pairs { queue, readings, firsts, seconds, reads_next: false };
        self.for_all_pairs("is_in_front", &words.moving, pairs, |(), (), s| {
            QueueAutomaton::is_ahead(s.old_state)
        })
    }
}
