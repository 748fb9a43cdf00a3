//! How a state of the rule is spelt: as a word with a symbol for each of the layers 0 to n.

/// How far a layer is from the bottom or the top, counted up to a cap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Distance {
    Exactly(u16),
    AtLeast(u16),
}

/// What layer i knows of i and of n − i.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class {
    pub from_bottom: Distance,
    pub from_top: Distance,
}

/// `ends`: how many layers at each end are told apart. These cap the two distances of a class.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EndLayers {
    pub bottom: u16,
    pub top: u16,
}

/// `slot`: the number of a sweep and that of a choice in it, both from 0.
pub type SweepSlot = (usize, usize);

/// `mark`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LayerMark {
    Quiet,
    /// The rule looks at this slot of the layer, and finds that it improves or not.
    Pointer(SweepSlot, bool),
    /// The value of this letter's node is said to break a bound.
    Extreme(usize),
}

/// `symbol`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayerSymbol {
    pub class: Class,
    /// For each letter, whether player 0 takes edge 1 there.
    pub bits: Vec<bool>,
    pub mark: LayerMark,
}

/// `automaton`. It starts in state 0, and need not be deterministic.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WordAutomaton<A = LayerSymbol> {
    /// For each state its arcs, each a symbol and the next state.
    pub arcs: Vec<Vec<(A, usize)>>,
    /// `final`: the one state that accepts.
    pub end: usize,
}
