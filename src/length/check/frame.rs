//! The frame, which is the same for every rule: the words of an automaton are to be the states of
//! the run, each once.
//!
//! These checks take on trust that the marked switches are improving ones; the judge shows that.

use std::hash::Hash;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automata::{Acceptor, Passage, arcs_into, included, passages, restricted};
use super::classes::{Local, is_bottom, is_top};
use super::rejection::require;
use super::symbols::points;
use super::{Checker, Layer, Rejection, range};
use crate::length::data::{
    Automaton, Class, Distance, EndLayers, Pattern, Pointer, RuleName, Spot, Symbol, Tag,
    Transition,
};

fn class_follows(ends: EndLayers, below: Class, above: Class) -> bool {
    let farther =
        |cap, distance: Distance| Distance::capped(cap, usize::from(distance.least()) + 1);
    above.from_bottom == farther(ends.bottom, below.from_bottom)
        && below.from_top == farther(ends.top, above.from_top)
}

fn pointer_follows(below: Option<Pointer>, above: Option<Pointer>) -> bool {
    match (below, above) {
        (None, None) => true,
        (Some(below), Some(above)) => {
            // Going up, the edge is above, then here, and then below.
            below.tag == above.tag && (below.spot == Spot::Above) != (above.spot == Spot::Below)
        }
        (None, Some(_)) | (Some(_), None) => false,
    }
}

fn follows(ends: EndLayers, below: &Symbol, above: &Symbol) -> bool {
    class_follows(ends, below.class, above.class)
        && pointer_follows(below.mark, above.mark)
        && pointer_follows(below.previous, above.previous)
}

fn may_begin(symbol: &Symbol) -> bool {
    is_bottom(symbol.class)
        && !(points(Spot::Below, symbol.mark) || points(Spot::Below, symbol.previous))
}

fn may_end(symbol: &Symbol) -> bool {
    is_top(symbol.class)
        && !(points(Spot::Above, symbol.mark) || points(Spot::Above, symbol.previous))
}

/// 1. Each word has the classes of the layers 0 to n, and its pointers point at one layer.
fn well_formed(Pattern { ends, alphabet, words }: &Pattern) -> Result<(), Rejection> {
    let check = "well_formed";
    require(1 <= ends.bottom && 1 <= ends.top, check, || "a cap is 0".into())?;
    for arc in passages(words) {
        let symbol = &alphabet[arc.symbol];
        let mut later = words.arcs_from(arc.to).iter().map(|later| &alphabet[later.symbol]);
        let fits = (arc.from != 0 || may_begin(symbol))
            && (arc.to != words.end || may_end(symbol))
            && later.all(|above| follows(*ends, symbol, above));
        require(fits, check, || arc.to_string())?;
    }
    Ok(())
}

impl Layer<'_> {
    /// What the next state has as its last switch.
    fn remembered(self) -> Option<Pointer> {
        let mark = self.symbol.mark.filter(|_| self.subject.rule == RuleName::Cunningham)?;
        Some(Pointer { tag: Tag { sweep: mark.tag.sweep, ..Tag::default() }, ..mark })
    }

    /// Whether this is a layer of the first state.
    pub(super) fn is_start(self) -> bool {
        let (table, now) = (&self.subject.table, &self.symbol.now);
        let local = Local { table, class: self.symbol.class };
        self.symbol.previous.is_none()
            && now.skips.is_empty()
            && now.picks.len() == table.rows.len()
            && (0..table.rows.len()).all(|letter| local.start(letter) == Some(now.pick(letter)))
    }
}

/// Gives equal things equal numbers, so that symbols are compared only once.
struct Numbering<A>(IndexSet<A, FxBuildHasher>);

impl<A: Eq + Hash> Numbering<A> {
    fn new() -> Self {
        Self(IndexSet::default())
    }

    fn of(&mut self, item: A) -> usize {
        self.0.insert_full(item).0
    }
}

/// The states to which an automaton's arcs lead, by the state they leave and a key of their symbol.
struct Partners(FxHashMap<(usize, usize), Vec<usize>>);

impl Partners {
    /// An arc whose symbol has no key is left out.
    fn new(words: &Automaton, key: impl Fn(usize) -> Option<usize>) -> Self {
        let mut partners = FxHashMap::<_, Vec<_>>::default();
        for arc in passages(words) {
            if let Some(key) = key(arc.symbol) {
                partners.entry((arc.from, key)).or_default().push(arc.to);
            }
        }
        Self(partners)
    }

    fn of(&self, state: usize, key: usize) -> impl Iterator<Item = usize> {
        self.0.get(&(state, key)).into_iter().flatten().copied()
    }
}

/// A word's state is player 0's strategy, and the last switch if the rule needs it. Here each
/// layer's part of a state has a number, and the lists go by symbol.
struct Frame<'a> {
    checker: Checker<'a>,
    words: &'a Automaton,
    /// `same_state` says that these are equal.
    before: Vec<usize>,
    /// The part after the step, if there is a mark. `steps_to` says that it is the other's `before`.
    after: Vec<Option<usize>>,
    is_start: Vec<bool>,
}

/// A second word with the same state, which is read alongside the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Twin {
    state: usize,
    differs: bool,
}

/// Why a word may be a state of the run, as far as it has been read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Start,
    /// It is one step from a word that has come to this state.
    Earlier(usize),
}

impl<'a> Frame<'a> {
    fn new(checker: Checker<'a>, pattern: &'a Pattern) -> Result<Self, Rejection> {
        let (mut before, mut after, mut is_start) = (Vec::new(), Vec::new(), Vec::new());
        let mut parts = Numbering::new();
        for symbol in &pattern.alphabet {
            checker.go_on()?;
            let layer = Layer { subject: checker.subject, symbol };
            before.push(parts.of((&symbol.now, symbol.previous)));
            after.push(symbol.is_moving().then(|| parts.of((&symbol.next, layer.remembered()))));
            is_start.push(layer.is_start());
        }
        Ok(Self { checker, words: &pattern.words, before, after, is_start })
    }

    /// 2. No state has two words.
    fn unique(&self) -> Result<(), Rejection> {
        let into = arcs_into(self.words);
        let read = |own: Passage, twin: &Twin| {
            let others = into[twin.state].iter();
            let alike = others.filter(|other| self.before[other.symbol] == self.before[own.symbol]);
            let follow = |other: &Passage| Twin {
                state: other.from,
                differs: twin.differs || other.symbol != own.symbol,
            };
            Some(alike.map(follow).collect())
        };
        let good = |twin: &Twin| !(twin.state == 0 && twin.differs);
        let first = Twin { state: self.words.end, differs: false };
        self.checker.monitors("unique", self.words, read, good, first)
    }

    /// 3. The start has a word, for every n.
    fn has_start(&self) -> Result<(), Rejection> {
        let last = self.checker.subject.table.least_n.unsigned_abs() as usize + 1;
        let onward = |state: usize| vec![Transition { symbol: 0, to: last.min(state + 1) }];
        let all_lengths = Automaton { arcs: (0..=last).map(onward).collect(), end: last };
        let starts = restricted(self.words, |symbol| self.is_start[symbol]);
        let acceptor = Acceptor {
            initial: vec![0],
            moves: &|_, state, next| next.extend(starts.arcs_from(state).iter().map(|arc| arc.to)),
            accepting: &|state| state == self.words.end,
        };
        included("has_start", &all_lengths, acceptor, &|| self.checker.go_on())
    }

    /// 4. A word with a mark has a next one.
    fn closed_forwards(&self) -> Result<(), Rejection> {
        let later = Partners::new(self.words, |symbol| Some(self.before[symbol]));
        let acceptor = Acceptor {
            initial: vec![0],
            moves: &|symbol, state, next| {
                next.extend(self.after[symbol].into_iter().flat_map(|part| later.of(state, part)));
            },
            accepting: &|state| state == self.words.end,
        };
        let moving = restricted(self.words, |symbol| self.after[symbol].is_some());
        included("closed_forwards", &moving, acceptor, &|| self.checker.go_on())
    }

    /// 5. Every word but the start's has one before it.
    fn closed_backwards(&self) -> Result<(), Rejection> {
        let earlier = Partners::new(self.words, |symbol| self.after[symbol]);
        let acceptor = Acceptor {
            initial: vec![Origin::Start, Origin::Earlier(0)],
            moves: &|symbol, origin, next| match origin {
                Origin::Start => next.extend(self.is_start[symbol].then_some(Origin::Start)),
                Origin::Earlier(state) => {
                    next.extend(earlier.of(state, self.before[symbol]).map(Origin::Earlier));
                }
            },
            accepting: &|origin| [Origin::Start, Origin::Earlier(self.words.end)].contains(&origin),
        };
        included("closed_backwards", self.words, acceptor, &|| self.checker.go_on())
    }
}

impl Checker<'_> {
    /// The part of the check that looks at the words alone. The search tries its guesses by it.
    pub fn frame_ok(self, pattern: &Pattern) -> Result<(), Rejection> {
        range::subject_fits(self.subject)?;
        range::pattern_fits(pattern)?;
        require(1 <= self.subject.table.least_n, "frame_ok", || "the least n is 0".into())?;
        well_formed(pattern)?;
        let frame = Frame::new(self, pattern)?;
        frame.unique()?;
        frame.has_start()?;
        frame.closed_forwards()?;
        frame.closed_backwards()
    }
}

/// Whether each word of the first pattern has one in the second with the same step. Two runs of one
/// family then make the same switches.
pub fn same_steps(first: &Pattern, second: &Pattern) -> bool {
    if range::pattern_fits(first).and(range::pattern_fits(second)).is_err() {
        return false;
    }
    let mut steps = Numbering::new();
    let [own, other] = [first, second].map(|pattern| {
        let symbols = pattern.alphabet.iter();
        symbols.map(|it| steps.of((&it.now, it.previous, &it.next, it.mark))).collect_vec()
    });
    let alike = Partners::new(&second.words, |symbol| Some(other[symbol]));
    let acceptor = Acceptor {
        initial: vec![0],
        moves: &|symbol, state, next| next.extend(alike.of(state, own[symbol])),
        accepting: &|state| state == second.words.end,
    };
    included("same_steps", &first.words, acceptor, &|| Ok(())).is_ok()
}
