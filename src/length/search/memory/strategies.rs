//! The strategies of a pattern's words, read from layer n down by a deterministic automaton.
//!
//! It numbers the strategies of each length in the order of their keys. Those that begin alike are
//! then a range of numbers, and two beginnings that lead to one state list their endings alike. It
//! also finds the one word of a strategy, so a run is replayed with no evaluation.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use itertools::Itertools;

use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Key, Pattern, Setting, Slot};

/// A state is the set of the pattern's states from which the layers read so far lead to its end.
pub struct Strategies {
    pub keys: IndexSet<Key>,
    /// By state, in the order of their keys.
    pub arcs: Vec<Vec<Descent>>,
    /// By state, a number that it shares with just the states that have the same endings.
    pub kinds: Vec<usize>,
    /// By the number of layers left and by state, how many endings there are, up to `usize::MAX`.
    pub endings: Vec<Vec<usize>>,
}

/// One arc.
pub struct Descent {
    pub key: usize,
    pub to: usize,
    /// For each member of `to`, the pattern's arc from there back up.
    ascents: Vec<Ascent>,
}

#[derive(Clone, Copy)]
struct Ascent {
    /// The place of its target in the set above.
    member: usize,
    next_key: usize,
    marked: Option<Slot>,
}

/// An edge of player 0.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub layer: usize,
    pub slot: Slot,
}

/// The run for one n.
#[derive(Default)]
pub struct Run {
    pub switches: Vec<Edge>,
    /// By the number of a strategy, how many switches lead to it.
    pub times: Vec<u32>,
}

impl Strategies {
    /// Counts the endings of up to `most_layers`.
    pub fn new(pattern: &Pattern, most_layers: usize, meter: Meter) -> Result<Self, Limit> {
        let mut keys = IndexSet::new();
        let mut arcs_into = vec![Vec::new(); pattern.words.arcs.len()];
        for (from, arc) in pattern.words.all_arcs() {
            let symbol = &pattern.alphabet[arc.symbol];
            let mut number = |setting: &Setting| {
                keys.insert_full(Key { class: symbol.class, setting: setting.clone() }).0
            };
            let (key, next_key) = (number(&symbol.now), number(&symbol.next));
            arcs_into[arc.to].push((from, key, next_key, symbol.marked()));
        }
        let mut sets = IndexSet::from([vec![pattern.words.end]]);
        let (mut arcs, mut size) = (Vec::new(), 0);
        while let Some(set) = sets.get_index(arcs.len()) {
            let mut by_key: BTreeMap<usize, BTreeMap<usize, Ascent>> = BTreeMap::new();
            for (member, &state) in set.iter().enumerate() {
                meter.spend(1 + arcs_into[state].len() / 4)?;
                size += arcs_into[state].len();
                for &(from, key, next_key, marked) in &arcs_into[state] {
                    let ascent = Ascent { member, next_key, marked };
                    by_key.entry(key).or_default().insert(from, ascent);
                }
            }
            meter.hold(size * 4 * size_of::<Ascent>())?;
            let descent = |(key, below): (usize, BTreeMap<usize, Ascent>)| Descent {
                key,
                to: sets.insert_full(below.keys().copied().collect()).0,
                ascents: below.into_values().collect(),
            };
            arcs.push(by_key.into_iter().map(descent).collect_vec());
        }
        meter.spend(size * most_layers / 64)?;
        meter.hold(sets.len() * most_layers * size_of::<usize>())?;
        let ends = sets.iter().map(|set| usize::from(set.contains(&0))).collect_vec();
        let kinds = kinds(&arcs, ends.clone(), meter)?;
        let mut endings = vec![ends];
        for left in 0..most_layers {
            let total = |own: &Vec<Descent>| {
                own.iter().map(|arc| endings[left][arc.to]).fold(0, usize::saturating_add)
            };
            endings.push(arcs.iter().map(total).collect());
        }
        Ok(Self { keys, arcs, kinds, endings })
    }

    /// How many strategies have so many layers.
    pub fn count(&self, layers: usize) -> usize {
        self.endings[layers][0]
    }

    /// The run from the strategy with these keys, by layer. It is `None` unless that meets every
    /// strategy of its length once.
    pub fn replay(&self, mut keys: Vec<usize>) -> Option<Run> {
        const UNMET: u32 = u32::MAX;
        let layers = keys.len();
        let earlier = (0..layers).map(|left| self.endings_before(left)).collect_vec();
        let mut run = Run { switches: Vec::new(), times: vec![UNMET; self.count(layers)] };
        // At the cut below each layer: the state, and the number of the first strategy through it.
        let (mut states, mut numbers) = (vec![0; layers + 1], vec![0; layers + 1]);
        let mut ascents: Vec<&[Ascent]> = vec![&[]; layers];
        let mut changed = layers;
        loop {
            for layer in (0..changed).rev() {
                let above = states[layer + 1];
                let place =
                    self.arcs[above].binary_search_by_key(&keys[layer], |arc| arc.key).ok()?;
                let arc = &self.arcs[above][place];
                (states[layer], ascents[layer]) = (arc.to, &arc.ascents);
                numbers[layer] = numbers[layer + 1] + earlier[layer][above][place];
            }
            let time = run.times.get_mut(numbers[0])?;
            if *time != UNMET || self.endings[0][states[0]] == 0 {
                return None;
            }
            *time = run.switches.len().try_into().ok()?;
            // The pattern's first state is the first of its set.
            let (mut member, mut switch) = (0, None);
            for layer in 0..layers {
                let ascent = ascents[layer][member];
                if ascent.next_key != keys[layer] {
                    (keys[layer], changed) = (ascent.next_key, layer + 1);
                }
                if let Some(slot) = ascent.marked {
                    switch = Some(Edge { layer, slot });
                }
                member = ascent.member;
            }
            match switch {
                Some(edge) => run.switches.push(edge),
                None => return (run.switches.len() + 1 == run.times.len()).then_some(run),
            }
        }
    }

    /// By state and arc, how many endings the arcs before it have, with `left` layers after them.
    fn endings_before(&self, left: usize) -> Vec<Vec<usize>> {
        let running = |total: &mut usize, arc: &Descent| {
            Some(std::mem::replace(total, total.saturating_add(self.endings[left][arc.to])))
        };
        self.arcs.iter().map(|own| own.iter().scan(0, running).collect()).collect()
    }
}

/// Moore's refinement, from the `kinds` that tell which states accept.
fn kinds(arcs: &[Vec<Descent>], mut kinds: Vec<usize>, meter: Meter) -> Result<Vec<usize>, Limit> {
    loop {
        meter.spend(arcs.iter().map(|own| 1 + own.len() / 16).sum())?;
        let mut known = IndexSet::new();
        let refine = |(own, &kind): (&Vec<Descent>, &usize)| {
            let onward = own.iter().map(|arc| (arc.key, kinds[arc.to])).collect_vec();
            known.insert_full((kind, onward)).0
        };
        let finer = arcs.iter().zip(&kinds).map(refine).collect_vec();
        if finer == kinds {
            return Ok(kinds);
        }
        kinds = finer;
    }
}
