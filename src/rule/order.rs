//! An ordering of actions, and the place of each in it.

/// An action that the ordering leaves out is never taken.
pub struct ActionOrder {
    pub actions: Vec<usize>,
    /// By action; past the end of `actions` for one that is left out.
    places: Vec<usize>,
}

impl ActionOrder {
    pub fn new(actions: Vec<usize>) -> Self {
        let mut places = vec![usize::MAX; actions.iter().max().map_or(0, |last| last + 1)];
        actions.iter().enumerate().for_each(|(place, &action)| places[action] = place);
        Self { actions, places }
    }

    #[inline]
    pub fn place_of(&self, action: usize) -> Option<usize> {
        self.places.get(action).copied().filter(|&place| place < self.actions.len())
    }
}
