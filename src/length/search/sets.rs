//! Sets of words of one length, stored so that equal sets have the same number.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// A symbol in short: the number of its class and bits, and that of its mark.
pub type Code = (u32, u32);
/// The number of a set.
pub type SetId = u32;

/// The set without a word.
pub const NO_WORD: SetId = 0;
/// The set of the word without a symbol.
pub const EMPTY_WORD: SetId = 1;

/// Each set is a sorted list of first symbols, with the set of what follows each.
pub struct WordSets {
    sets: Vec<Rc<[(Code, SetId)]>>,
    numbers: FxHashMap<Rc<[(Code, SetId)]>, SetId>,
    bytes: usize,
}

impl WordSets {
    pub fn new() -> Self {
        Self { sets: vec![Rc::new([]), Rc::new([])], numbers: FxHashMap::default(), bytes: 0 }
    }

    /// The set with these branches, of which there is at least one.
    pub fn number(&mut self, branches: &[(Code, SetId)]) -> SetId {
        if let Some(&known) = self.numbers.get(branches) {
            return known;
        }
        let (stored, number) = (Rc::<[_]>::from(branches), self.sets.len() as SetId);
        self.bytes += 96 + size_of_val(branches);
        self.sets.push(stored.clone());
        self.numbers.insert(stored, number);
        number
    }

    pub fn branches(&self, set: SetId) -> &[(Code, SetId)] {
        &self.sets[set as usize]
    }

    /// About how much memory all the sets take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
