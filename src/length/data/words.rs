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

/// An entry of a letter, by its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    pub letter: usize,
    pub label: usize,
}

/// One layer's part of a strategy. A node takes the entry that is picked for its letter. If that is
/// a fan, it goes along the fan to the first node whose layer does not skip it, or else to the last.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Setting {
    pub picks: Vec<u8>,
    pub skips: Vec<Slot>,
}

/// Where the edge of a pointer stands, as seen from one layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spot {
    Above,
    /// `choice` is the number of the edge's choice in its sweep.
    Here {
        slot: Slot,
        choice: usize,
    },
    Below,
}

/// What all layers know of the edge of a pointer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag {
    /// Whether Cunningham's rule passes the end of the ordering to reach it.
    pub wraps: bool,
    pub sweep: usize,
    /// Its slot, if it is in the fan of a single node.
    pub fan: Option<Slot>,
}

/// A pointer names one edge of the word. Coq's `Nowhere` is `None` in its place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pointer {
    pub tag: Tag,
    pub spot: Spot,
}

/// A multiple of the lead of one fork.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Share {
    pub times: i64,
    pub letter: usize,
}

/// One layer of a state.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    pub class: Class,
    /// Player 0's strategy.
    pub now: Setting,
    /// Her strategy after the step.
    pub next: Setting,
    /// Player 1's best answer to `now`, in a game.
    pub answer: Setting,
    /// The last switch, under Cunningham's rule.
    pub previous: Option<Pointer>,
    /// The next switch. Under switch-all, a layer in which a node switches.
    pub mark: Option<Pointer>,
    /// Edges that may improve, but come after the mark.
    pub rivals: Vec<Slot>,
    /// Edges that gain less than the mark, under Dantzig's rule.
    pub lesser: Vec<Slot>,
    /// The letters whose nodes switch, under switch-all.
    pub movers: Vec<usize>,
    /// Sums of forks, by whose signs the judge makes cases.
    pub splits: Vec<Vec<Share>>,
}

/// One arc of an automaton.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    /// The number of what it reads.
    pub symbol: usize,
    pub to: usize,
}

/// It starts in state 0, and reads a word from layer 0 up.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Automaton {
    /// For each state its arcs.
    pub arcs: Vec<Vec<Transition>>,
    /// `final`: the one state that accepts.
    pub end: usize,
}

/// The states of the runs for all n: the first three fields of Coq's `certificate`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern {
    pub ends: EndLayers,
    pub alphabet: Vec<Symbol>,
    /// It reads places in the alphabet.
    pub words: Automaton,
}

impl Distance {
    /// `capped`.
    pub fn capped(cap: u16, distance: usize) -> Self {
        u16::try_from(distance)
            .ok()
            .filter(|&it| it < cap)
            .map_or(Self::AtLeast(cap), Self::Exactly)
    }

    pub fn least(self) -> u16 {
        let (Self::Exactly(distance) | Self::AtLeast(distance)) = self;
        distance
    }
}

impl EndLayers {
    /// The class of layer i of n.
    pub fn class_of(self, i: usize, n: usize) -> Class {
        Class {
            from_bottom: Distance::capped(self.bottom, i),
            from_top: Distance::capped(self.top, n - i),
        }
    }
}

impl Setting {
    pub fn pick(&self, letter: usize) -> usize {
        self.picks.get(letter).map_or(0, |&label| label.into())
    }
}

impl Symbol {
    /// Every word has a mark, except the last of a run.
    pub fn is_moving(&self) -> bool {
        self.mark.is_some()
    }

    /// The slot of the marked edge, if that stands in this layer.
    pub fn marked(&self) -> Option<Slot> {
        match self.mark?.spot {
            Spot::Here { slot, .. } => Some(slot),
            Spot::Above | Spot::Below => None,
        }
    }
}

impl Automaton {
    /// A state that it does not have has no arcs.
    pub fn arcs_from(&self, state: usize) -> &[Transition] {
        self.arcs.get(state).map_or(&[], Vec::as_slice)
    }

    /// Every arc, after the state that it leaves.
    pub fn all_arcs(&self) -> impl Iterator<Item = (usize, Transition)> + Clone {
        self.arcs.iter().enumerate().flat_map(|(from, own)| own.iter().map(move |&arc| (from, arc)))
    }
}
