//! Guesses an automaton from runs, by merging the beginnings of strategies that behave alike.
//!
//! A beginning is some layers from the top, perhaps with edges picked out. A [`Record`] of the runs
//! hashes how it behaves on its endings of each length. Beginnings are met in order of depth, so an
//! earlier one has longer endings, and a later one is compared with it as far as its own go.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::strategies::{Run, Strategies};
use crate::length::allowance::{Limit, Meter};

/// Runs with more states than this are taken to show no pattern.
const MOST_STATES: usize = 20_000;

/// An edge that is picked out.
#[derive(Debug, Clone, Copy)]
pub struct Pick {
    /// How many layers are above it.
    pub depth: usize,
    pub column: usize,
}

/// The edges that are picked out, in the order in which they are met.
#[derive(Debug, Clone, Copy)]
pub enum Picks {
    None,
    One(Pick),
    Two(Pick, Pick),
}

/// The strategies of one run that have one beginning.
pub struct Endings<'a> {
    /// The length of the strategies.
    pub layers: usize,
    /// How many of these layers come after the beginning.
    pub left: usize,
    pub times: &'a [u32],
}

/// How a beginning behaves.
pub struct Behaviour<Note> {
    /// One for each length of the endings.
    pub hashes: Vec<u64>,
    /// What the arc to it needs to know.
    pub note: Note,
}

/// What a rule remembers at each time of some runs.
pub trait Record {
    type Note: Clone;
    /// Whether two edges are picked out, and not one.
    const OF_PAIRS: bool;

    /// Takes in the run that has one layer more than the last, beginning with no layers.
    fn add(&mut self, run: &Run, meter: Meter) -> Result<(), Limit>;

    /// How one beginning behaves with each of the `picks`. It has some `endings`, the shortest
    /// first.
    fn behaviours(
        &self,
        endings: &[Endings],
        picks: &[Picks],
        meter: Meter,
    ) -> Result<Vec<Behaviour<Self::Note>>, Limit>;
}

/// One state of a guess, by the first beginning that leads to it.
pub struct State<Note> {
    pub picks: Picks,
    pub note: Note,
    /// In the order of their keys.
    pub arcs: Vec<Arc<Note>>,
}

/// One move of a guess.
pub struct Arc<Note> {
    pub key: usize,
    /// The columns that it picks, in rising order, with 0 for none.
    pub columns: [usize; 2],
    pub to: usize,
    /// That of the longer beginning.
    pub note: Note,
}

/// Some layers from the top, and the states that they stand for with one choice of picks or
/// another.
struct Beginning {
    depth: usize,
    /// In the automaton of strategies.
    state: usize,
    /// For each length, the number of the first strategy that begins so.
    firsts: Vec<usize>,
    stands_for: Vec<usize>,
}

/// The runs to learn from.
pub struct Samples<'a> {
    pub strategies: &'a Strategies,
    pub columns: &'a Columns,
    /// By the number of layers, the `times` of a run.
    pub times: Vec<Vec<u32>>,
}

/// Mixes `value` into `hash`, by the last step of SplitMix64. A collision only costs a guess.
pub fn mix(hash: u64, value: u64) -> u64 {
    let x = hash.rotate_left(23).wrapping_add(value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

impl Pick {
    /// Its cell in a word of so many layers.
    pub fn cell(self, columns: &Columns, layers: usize) -> usize {
        columns.cell(layers - 1 - self.depth, self.column)
    }
}

impl Picks {
    pub fn count(self) -> usize {
        match self {
            Self::None => 0,
            Self::One(_) => 1,
            Self::Two(..) => 2,
        }
    }

    /// The ways to go on through a layer with these `columns`, each with the columns that it picks.
    fn onward(self, depth: usize, columns: &[usize], of_pairs: bool) -> Vec<([usize; 2], Self)> {
        let pick = |column| Pick { depth, column };
        let mut ways = vec![([0, 0], self)];
        for (place, &high) in columns.iter().enumerate() {
            match self {
                Self::None => ways.push(([0, high], Self::One(pick(high)))),
                Self::One(first) if of_pairs => {
                    ways.push(([0, high], Self::Two(first, pick(high))))
                }
                Self::One(_) | Self::Two(..) => {}
            }
            if of_pairs && matches!(self, Self::None) {
                let pair = |&low: &usize| ([low, high], Self::Two(pick(low), pick(high)));
                ways.extend(columns[..place].iter().map(pair));
            }
        }
        ways
    }
}

impl Samples<'_> {
    /// The automaton, or `None` if the runs are too short for one, or show none. A beginning is
    /// known by its shortest endings: by as many lengths as it takes to have `enough` of them.
    pub fn merged<R: Record>(
        &self,
        record: &R,
        enough: usize,
        meter: Meter,
    ) -> Result<Option<Vec<State<R::Note>>>, Limit> {
        let firsts = vec![0; self.times.len()];
        let root = Beginning { depth: 0, state: 0, firsts, stands_for: vec![0] };
        let endings = self.endings(&root, 1);
        if endings.is_empty() {
            return Ok(None);
        }
        let start = record.behaviours(&endings, &[Picks::None], meter)?.remove(0);
        let mut states = vec![State { picks: Picks::None, note: start.note, arcs: Vec::new() }];
        let mut known: FxHashMap<u64, usize> = FxHashMap::default();
        let (mut todo, mut size) = (VecDeque::from([root]), 0);
        while let Some(beginning) = todo.pop_front() {
            for (key, mut longer) in self.continuations(&beginning) {
                let columns = self.columns.in_class(self.strategies.keys[key].class);
                let (mut sources, mut picks) = (Vec::new(), Vec::new());
                for &from in &beginning.stands_for {
                    let ways = states[from].picks.onward(beginning.depth, &columns, R::OF_PAIRS);
                    sources.extend(ways.iter().map(|way| (from, way.0)));
                    picks.extend(ways.iter().map(|way| way.1));
                }
                let endings = self.endings(&longer, enough);
                if endings.is_empty() || states.len() > MOST_STATES {
                    return Ok(None);
                }
                size += picks.len();
                meter.spend(1 + picks.len() / 2)?;
                meter.hold(size * 2 * size_of::<Arc<R::Note>>())?;
                let behaviours = record.behaviours(&endings, &picks, meter)?;
                for ((from, columns), picks, Behaviour { hashes, note }) in
                    itertools::izip!(sources, picks, behaviours)
                {
                    let seed =
                        mix(self.strategies.kinds[longer.state] as u64, picks.count() as u64);
                    let whole = hashes.iter().copied().fold(seed, mix);
                    let to = known.get(&whole).copied().unwrap_or(states.len());
                    if to == states.len() {
                        let mut so_far = seed;
                        for hash in hashes {
                            so_far = mix(so_far, hash);
                            known.entry(so_far).or_insert(to);
                        }
                        states.push(State { picks, note: note.clone(), arcs: Vec::new() });
                        longer.stands_for.push(to);
                    }
                    states[from].arcs.push(Arc { key, columns, to, note });
                }
                if !longer.stands_for.is_empty() {
                    todo.push_back(longer);
                }
            }
        }
        Ok(Some(states))
    }

    /// The beginnings with one layer more, each after the key of that layer.
    fn continuations(&self, beginning: &Beginning) -> Vec<(usize, Beginning)> {
        let depth = beginning.depth + 1;
        let mut firsts = beginning.firsts.clone();
        let longer = self.strategies.arcs[beginning.state].iter().map(|arc| {
            let longer =
                Beginning { depth, state: arc.to, firsts: firsts.clone(), stands_for: Vec::new() };
            for (first, endings) in firsts.iter_mut().skip(depth).zip(&self.strategies.endings) {
                *first += endings[arc.to];
            }
            (arc.key, longer)
        });
        longer.collect_vec()
    }

    fn endings(&self, beginning: &Beginning, enough: usize) -> Vec<Endings<'_>> {
        let (mut endings, mut total) = (Vec::new(), 0);
        for (left, layers) in (beginning.depth..self.times.len()).enumerate() {
            let count = self.strategies.endings[left][beginning.state];
            if count > 0 && total < enough {
                let times = &self.times[layers][beginning.firsts[layers]..][..count];
                endings.push(Endings { layers, left, times });
                total += count;
            }
        }
        endings
    }
}
