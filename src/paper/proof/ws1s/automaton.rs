//! Minimal deterministic automata: product, complement, projection and shortest word.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Branch, Diagram, Forest, Numbering, split};

/// An automaton that starts in state 0. A letter has one bit for each track.
#[derive(Debug, Clone)]
pub struct Automaton {
    tests: Vec<Branch>,
    /// For each state, the diagram from letters to next states.
    next: Vec<Diagram>,
    accepting: Vec<bool>,
}

impl Automaton {
    /// The minimal automaton with the same words, by Moore's refinement. Every state must be
    /// reachable.
    pub fn minimal(tests: &[Branch], next: &[Diagram], accepting: &[bool]) -> Self {
        let mut class: Vec<u32> = accepting.iter().map(|&a| u32::from(a != accepting[0])).collect();
        // Each round has at least the tests of the one before.
        let mut size = 0;
        loop {
            let (mut forest, mut copies) = (Forest::with_capacity(size), vec![None; tests.len()]);
            let mut classes = Numbering::with_capacity(next.len());
            let mut classify = |state: usize| {
                let diagram =
                    forest.copy(tests, &mut copies, next[state], &mut |to| class[to as usize]);
                classes.number((class[state], accepting[state], diagram))
            };
            let refined: Vec<u32> = (0..next.len()).map(&mut classify).collect();
            // Classes are numbered by their first state, so the same partition has the same numbers.
            if refined == class {
                let (accepting, next) =
                    classes.values.iter().map(|&(_, a, diagram)| (a, diagram)).unzip();
                return Self { tests: forest.values, next, accepting };
            }
            (class, size) = (refined, forest.values.len());
        }
    }

    pub fn complement(&self) -> Self {
        Self { accepting: self.accepting.iter().map(|a| !a).collect(), ..self.clone() }
    }

    /// The verdict of a state that no letter leaves.
    fn settled(&self, state: u32) -> Option<bool> {
        (self.next[state as usize] == Diagram::Leaf(state)).then(|| self.accepting[state as usize])
    }

    /// The automaton that accepts when `operation` of the two verdicts is true.
    pub fn product(&self, other: &Self, operation: fn(bool, bool) -> bool) -> Self {
        let mut product = Product {
            left: self,
            right: other,
            operation,
            states: Numbering::default(),
            forest: Forest::default(),
            done: FxHashMap::default(),
        };
        product.pair(Diagram::Leaf(0), Diagram::Leaf(0));
        let (mut next, mut accepting) = (Vec::new(), Vec::new());
        while let Some(&state) = product.states.values.get(next.len()) {
            let (diagram, verdict) = match state {
                Paired::Settled(verdict) => (Diagram::Leaf(product.states.number(state)), verdict),
                Paired::Open(x, y) => (
                    product.pair(self.next[x], other.next[y]),
                    operation(self.accepting[x], other.accepting[y]),
                ),
            };
            next.push(diagram);
            accepting.push(verdict);
        }
        Self::minimal(&product.forest.values, &next, &accepting)
    }

    /// The automaton of the words that some values on `tracks` complete to an accepted one.
    pub fn project(&self, tracks: u64) -> Self {
        let mut subsets = Subsets {
            source: self,
            tracks,
            sets: Numbering::default(),
            forest: Forest::default(),
            erased: vec![None; self.tests.len()],
            unions: FxHashMap::default(),
        };
        let erased: Vec<Diagram> =
            self.next.iter().map(|&diagram| subsets.erase(diagram)).collect();
        // The values that complete a word may reach past its end, where the other tracks are 0.
        let on_zero =
            |&diagram| subsets.sets.values[follow(&subsets.forest.values, diagram, 0)].clone();
        let after_zero: Vec<Vec<u32>> = erased.iter().map(on_zero).collect();
        let mut good = self.accepting.clone();
        while let found = (0..good.len())
            .filter(|&q| !good[q] && after_zero[q].iter().any(|&to| good[to as usize]))
            .collect_vec()
            && !found.is_empty()
        {
            found.into_iter().for_each(|q| good[q] = true);
        }

        let (mut states, mut forest, mut copies) =
            (Numbering::default(), Forest::default(), Vec::new());
        states.number(subsets.sets.number(vec![0]));
        let (mut next, mut accepting) = (Vec::new(), Vec::new());
        while let Some(&set) = states.values.get(next.len()) {
            let members = subsets.sets.values[set as usize].clone();
            let nothing = Diagram::Leaf(subsets.sets.number(Vec::new()));
            let union = members
                .iter()
                .fold(nothing, |so_far, &q| subsets.union(so_far, erased[q as usize]));
            copies.resize(subsets.forest.values.len(), None);
            next.push(
                forest.copy(&subsets.forest.values, &mut copies, union, &mut |set| {
                    states.number(set)
                }),
            );
            accepting.push(members.iter().any(|&q| good[q as usize]));
        }
        Self::minimal(&forest.values, &next, &accepting)
    }

    pub fn states(&self) -> usize {
        self.next.len()
    }

    pub fn next(&self, state: usize, letter: u64) -> usize {
        follow(&self.tests, self.next[state], letter)
    }

    pub fn is_accepting(&self, state: usize) -> bool {
        self.accepting[state]
    }

    /// A shortest accepted word, by breadth-first search, with 0 tried before 1.
    pub fn shortest_word(&self) -> Option<Vec<u64>> {
        let mut queue = VecDeque::from([(0, Vec::new())]);
        let mut seen = FxHashSet::from_iter([Diagram::Leaf(0)]);
        while let Some((state, word)) = queue.pop_front() {
            if self.accepting[state] {
                return Some(word);
            }
            let mut stack = vec![(self.next[state], 0u64)];
            while let Some((diagram, letter)) = stack.pop() {
                match diagram {
                    _ if !seen.insert(diagram) => {}
                    Diagram::Leaf(to) => {
                        queue.push_back((to as usize, [&word[..], &[letter]].concat()))
                    }
                    Diagram::Branch(index) => {
                        let Branch { track, branches: [low, high] } = self.tests[index as usize];
                        stack.extend([(high, letter | 1 << track), (low, letter)]);
                    }
                }
            }
        }
        None
    }
}

/// The leaf that `letter` leads to.
fn follow(tests: &[Branch], mut diagram: Diagram, letter: u64) -> usize {
    loop {
        match diagram {
            Diagram::Leaf(value) => return value as usize,
            Diagram::Branch(index) => {
                let test = tests[index as usize];
                diagram = test.branches[(letter >> test.track & 1) as usize];
            }
        }
    }
}

/// A state of a product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Paired {
    /// One automaton has already decided the result.
    Settled(bool),
    Open(usize, usize),
}

struct Product<'a> {
    left: &'a Automaton,
    right: &'a Automaton,
    operation: fn(bool, bool) -> bool,
    states: Numbering<Paired>,
    forest: Forest,
    done: FxHashMap<(Diagram, Diagram), Diagram>,
}

impl Product<'_> {
    fn pair(&mut self, x: Diagram, y: Diagram) -> Diagram {
        let operation = self.operation;
        let verdict = |diagram, automaton: &Automaton| match diagram {
            Diagram::Leaf(state) => automaton.settled(state),
            Diagram::Branch(_) => None,
        };
        let by_left = verdict(x, self.left).map(|v| (operation(v, false), operation(v, true)));
        let by_right = verdict(y, self.right).map(|v| (operation(false, v), operation(true, v)));
        if let Some((result, _)) = by_left.into_iter().chain(by_right).find(|(p, q)| p == q) {
            return Diagram::Leaf(self.states.number(Paired::Settled(result)));
        } else if let (Diagram::Leaf(x), Diagram::Leaf(y)) = (x, y) {
            return Diagram::Leaf(self.states.number(Paired::Open(x as usize, y as usize)));
        } else if let Some(&known) = self.done.get(&(x, y)) {
            return known;
        }
        let (track, pairs) = split(x, &self.left.tests, y, &self.right.tests);
        let branches = pairs.map(|(x, y)| self.pair(x, y));
        let result = self.forest.test(track, branches);
        self.done.insert((x, y), result);
        result
    }
}

/// Diagrams whose leaves are sets of states, for the subset construction.
struct Subsets<'a> {
    source: &'a Automaton,
    tracks: u64,
    sets: Numbering<Vec<u32>>,
    forest: Forest,
    erased: Vec<Option<Diagram>>,
    unions: FxHashMap<(Diagram, Diagram), Diagram>,
}

impl Subsets<'_> {
    /// For each letter, the states that a diagram of the source reaches for any bits on `tracks`.
    fn erase(&mut self, diagram: Diagram) -> Diagram {
        let index = match diagram {
            // A state that can never accept adds nothing to a set.
            Diagram::Leaf(state) => {
                let alive = (self.source.settled(state) != Some(false)).then_some(state);
                return Diagram::Leaf(self.sets.number(alive.into_iter().collect()));
            }
            Diagram::Branch(index) => index as usize,
        };
        self.erased[index].unwrap_or_else(|| {
            let Branch { track, branches } = self.source.tests[index];
            let [low, high] = branches.map(|branch| self.erase(branch));
            let result = if self.tracks >> track & 1 == 1 {
                self.union(low, high)
            } else {
                self.forest.test(track, [low, high])
            };
            *self.erased[index].insert(result)
        })
    }

    fn union(&mut self, x: Diagram, y: Diagram) -> Diagram {
        let (x, y) = (x.min(y), x.max(y));
        if x == y || matches!(x, Diagram::Leaf(set) if self.sets.values[set as usize].is_empty()) {
            return y;
        } else if let Some(&known) = self.unions.get(&(x, y)) {
            return known;
        }
        let result = if let (Diagram::Leaf(x), Diagram::Leaf(y)) = (x, y) {
            let [x, y] = [x, y].map(|set| &self.sets.values[set as usize]);
            Diagram::Leaf(self.sets.number(x.iter().merge(y).dedup().copied().collect()))
        } else {
            let (track, pairs) = split(x, &self.forest.values, y, &self.forest.values);
            let branches = pairs.map(|(x, y)| self.union(x, y));
            self.forest.test(track, branches)
        };
        self.unions.insert((x, y), result);
        result
    }
}
