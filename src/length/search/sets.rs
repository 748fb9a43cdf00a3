//! Sets of words of one length, stored so that equal sets have the same number.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The number of a symbol. There are millions of these, so they are kept short.
pub type Code = u32;

/// The number of a set.
pub type SetId = u32;

/// The set without a word.
pub const NO_WORD: SetId = 0;
/// The set of the word without a symbol.
pub const EMPTY_WORD: SetId = 1;

/// Each set is a sorted list of first symbols, with the set of what follows each.
pub struct WordSets {
    /// All but the two above, which have no first symbol.
    sets: IndexSet<Box<[(Code, SetId)]>, FxBuildHasher>,
    bytes: usize,
}

impl WordSets {
    const FIRST_LISTED: SetId = 2;

    pub fn new() -> Self {
        Self { sets: IndexSet::default(), bytes: 0 }
    }

    /// The set with these branches, of which there is at least one.
    pub fn number(&mut self, branches: &[(Code, SetId)]) -> SetId {
        let index = self.sets.get_index_of(branches).unwrap_or_else(|| {
            self.bytes += 96 + size_of_val(branches);
            self.sets.insert_full(branches.into()).0
        });
        index as SetId + Self::FIRST_LISTED
    }

    pub fn branches(&self, set: SetId) -> &[(Code, SetId)] {
        set.checked_sub(Self::FIRST_LISTED).map_or(&[], |index| &self.sets[index as usize])
    }

    /// About how much memory all the sets take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
