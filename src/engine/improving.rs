//! The improving set of a tuned engine, with a record of what the latest switch did to it.

use fixedbitset::FixedBitSet;

use super::actions::Switch;

/// The improving actions.
pub struct Improving {
    pub set: FixedBitSet,
    /// What the engine reports as [`Touched`](super::Touched).
    pub touched: Vec<usize>,
}

impl Improving {
    /// None of this many actions improves.
    pub fn new(actions: usize) -> Self {
        Self { set: FixedBitSet::with_capacity(actions), touched: Vec::new() }
    }

    /// Starts the record of a step that makes these switches.
    #[inline]
    pub fn begin(&mut self, switches: &[Switch]) {
        self.touched.clear();
        switches.iter().for_each(|it| self.touched.extend([it.dropped, it.taken]));
    }

    /// Says whether `action` improves, and records it if that is new.
    #[inline]
    pub fn decide(&mut self, action: usize, improves: bool) {
        // Without a branch, because the processor cannot guess the outcome.
        let word = &mut self.set.as_mut_slice()[action / usize::BITS as usize];
        let bit = action % usize::BITS as usize;
        let flip = (*word >> bit & 1) ^ usize::from(improves);
        *word ^= flip << bit;
        self.touched.push(action);
        self.touched.truncate(self.touched.len() - 1 + flip);
    }

    /// The same for an action whose gain has changed. It is recorded if it improves or did so.
    #[inline]
    pub fn reprice(&mut self, action: usize, improves: bool) {
        if improves || self.set.contains(action) {
            self.set.set(action, improves);
            self.touched.push(action);
        }
    }
}
