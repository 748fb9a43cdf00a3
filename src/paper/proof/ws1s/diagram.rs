//! Reduced, ordered decision diagrams that map letters to numbers.

use std::hash::Hash;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A diagram: a leaf with a number, or a test in a [`Forest`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Diagram {
    Leaf(u32),
    Branch(u32),
}

/// Follow `branches[bit]` for the letter's bit on `track`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Branch {
    pub track: u8,
    pub branches: [Diagram; 2],
}

/// Numbers values from 0, in the order in which they are first seen. It is no `IndexSet`, because
/// an automaton keeps the values as a plain slice and drops the index.
#[derive(Debug, Clone)]
pub struct Numbering<T> {
    pub values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        let numbers = FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher);
        Self { values: Vec::with_capacity(capacity), numbers }
    }

    pub fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            u32::try_from(self.values.len() - 1).expect("memory runs out before 2^32 values")
        })
    }
}

/// Diagrams that share their tests, so that equal functions are equal [`Diagram`]s.
pub type Forest = Numbering<Branch>;

impl Forest {
    pub fn test(&mut self, track: u8, branches: [Diagram; 2]) -> Diagram {
        if branches[0] == branches[1] {
            branches[0]
        } else {
            Diagram::Branch(self.number(Branch { track, branches }))
        }
    }

    /// Copies a diagram over `tests` into this forest, with each leaf replaced.
    /// `copies` remembers what each test became.
    pub fn copy(
        &mut self,
        tests: &[Branch],
        copies: &mut [Option<Diagram>],
        diagram: Diagram,
        leaf: &mut impl FnMut(u32) -> u32,
    ) -> Diagram {
        let index = match diagram {
            Diagram::Leaf(value) => return Diagram::Leaf(leaf(value)),
            Diagram::Branch(index) => index as usize,
        };
        copies[index].unwrap_or_else(|| {
            let branches =
                tests[index].branches.map(|branch| self.copy(tests, copies, branch, leaf));
            *copies[index].insert(self.test(tests[index].track, branches))
        })
    }
}

/// The first track that either diagram tests, and the pair that each value of its bit leaves.
/// At least one of the two must be a test.
pub fn split(
    x: Diagram,
    x_tests: &[Branch],
    y: Diagram,
    y_tests: &[Branch],
) -> (u8, [(Diagram, Diagram); 2]) {
    let top = |diagram, tests: &[Branch]| match diagram {
        Diagram::Branch(index) => tests[index as usize],
        leaf => Branch { track: u8::MAX, branches: [leaf; 2] },
    };
    let (x_top, y_top) = (top(x, x_tests), top(y, y_tests));
    let track = x_top.track.min(y_top.track);
    let branch =
        |whole, top: Branch, bit: usize| if top.track == track { top.branches[bit] } else { whole };
    (track, [0, 1].map(|bit| (branch(x, x_top, bit), branch(y, y_top, bit))))
}
