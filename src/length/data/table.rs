//! A family as the checker reads it, and as the files in `spec/coq/` state it.

use dashu_ratio::RBig;

use crate::spec::notation::family::Direction;

/// The layer c, i + c or n + c.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Const(i64),
    IPlus(i64),
    NPlus(i64),
}

/// The layer that is being read.
pub const HERE: Level = Level::IPlus(0);

/// A letter, by the number of its row, and a layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    pub letter: usize,
    pub layer: Level,
}

/// An edge to each node of a letter in a range of layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fan {
    pub letter: usize,
    /// The order of its edges.
    pub way: Direction,
    pub lowest: Level,
    pub highest: Level,
}

/// One item of a row. An edge is left out where it names no node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    To(Name),
    Fan(Fan),
}

/// Layer 0 alone, or the layers from `first` to n − `gap`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Single,
    Layers { first: u16, gap: u16 },
}

/// In an MDP, chance takes the place of player 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Player0,
    Player1,
    Sink,
}

/// The nodes of one letter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    pub span: Span,
    pub owner: Owner,
    pub entries: Vec<Entry>,
}

/// The edges that one entry gives all nodes of a letter, or only the node in one layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    pub letter: usize,
    pub layer: Option<Level>,
    pub label: usize,
}

/// A part of the ordering, which goes through the layers 0 to n.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sweep {
    pub direction: Direction,
    pub choices: Vec<Choice>,
}

/// A name past an end, and the node that it stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Alias {
    pub name: Name,
    pub node: Name,
}

/// `family`. Letters have the numbers of their rows in the family's file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    pub least_n: i64,
    pub rows: Vec<Row>,
    pub aliases: Vec<Alias>,
    pub sweeps: Vec<Sweep>,
    pub starts: Vec<Choice>,
}

/// The number `per_n`·n + `per_i`·i + `constant`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Affine {
    pub per_n: i64,
    pub per_i: i64,
    pub constant: i64,
}

/// The base of a power: a positive fraction in its lowest terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base {
    pub numerator: u64,
    pub denominator: u64,
}

/// The power `of_i`^i·`of_n`^n.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bases {
    pub of_i: Base,
    pub of_n: Base,
}

/// A multiple of such a power.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Term {
    pub factor: RBig,
    pub bases: Bases,
}

/// What the row of a letter states. The lists have an item for each entry, or are empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Numbers {
    pub rewards: Vec<Vec<Term>>,
    pub chances: Vec<RBig>,
    pub rate: Term,
}

/// The theorem holds for N ≥ `base_per_n`·n + `base_constant` and, in an MDP, for
/// 0 < ε ≤ N^−(`steepness`·n + `epsilon_exponent`). There values are smaller in size than
/// `bound_factor`·N^(`steepness`·n + `bound_exponent`).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scales {
    pub base_per_n: i64,
    pub base_constant: i64,
    pub steepness: i64,
    pub epsilon_exponent: i64,
    pub bound_factor: i64,
    pub bound_exponent: i64,
}

/// `model`: where the values come from. The lists go by letter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Weights {
    /// A node earns (−N)^priority, for a great N.
    Game {
        priorities: Vec<Affine>,
        scales: Scales,
    },
    PriorityMdp {
        priorities: Vec<Affine>,
        rewards_from: i64,
        scales: Scales,
    },
    StatedMdp(Vec<Numbers>),
}

/// The rules that the checker knows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RuleName {
    Bland,
    Cunningham,
    Dantzig,
    Zadeh,
    LeastRecentlyEntered,
    SwitchAll,
}

/// What a theorem is about.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Subject {
    pub table: Table,
    pub weights: Weights,
    pub rule: RuleName,
}

impl Affine {
    /// The same with `more` added.
    pub fn plus(self, more: i64) -> Self {
        Self { constant: self.constant + more, ..self }
    }

    /// Its value in layer i of n.
    pub fn at(self, i: i64, n: i64) -> i64 {
        self.per_n * n + self.per_i * i + self.constant
    }
}

impl Level {
    /// The layer's number, as seen from layer i of n.
    pub fn at(self, i: i64, n: i64) -> i64 {
        Affine::from(self).at(i, n)
    }

    /// `seen_from`: the same level, with `layer` in the place of i.
    pub fn seen_from(self, layer: Self) -> Self {
        match (self, layer) {
            (Self::IPlus(c), Self::Const(d)) => Self::Const(d + c),
            (Self::IPlus(c), Self::IPlus(d)) => Self::IPlus(d + c),
            (Self::IPlus(c), Self::NPlus(d)) => Self::NPlus(d + c),
            (Self::Const(_) | Self::NPlus(_), _) => self,
        }
    }
}

impl From<Level> for Affine {
    fn from(level: Level) -> Self {
        match level {
            Level::Const(constant) => Self { per_n: 0, per_i: 0, constant },
            Level::IPlus(constant) => Self { per_n: 0, per_i: 1, constant },
            Level::NPlus(constant) => Self { per_n: 1, per_i: 0, constant },
        }
    }
}

impl Base {
    pub const ONE: Self = Self { numerator: 1, denominator: 1 };

    pub fn inverse(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator }
    }

    pub fn value(self) -> RBig {
        RBig::from_parts(self.numerator.into(), self.denominator.into())
    }
}

impl Bases {
    pub const ONE: Self = Self { of_i: Base::ONE, of_n: Base::ONE };
}

impl Weights {
    pub fn is_game(&self) -> bool {
        matches!(self, Self::Game { .. })
    }

    /// Stated numbers have no N and no ε.
    pub fn scales(&self) -> Option<Scales> {
        match *self {
            Self::Game { scales, .. } | Self::PriorityMdp { scales, .. } => Some(scales),
            Self::StatedMdp(_) => None,
        }
    }
}
