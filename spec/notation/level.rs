//! Layers as the tables of the graph and the program name them: i + 1, n − 1 or 2.

use std::fmt::{self, Display, Formatter};
use std::ops::{Add, RangeInclusive, Sub};

use super::Layers;

/// What a [`Level`] counts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Zero,
    I,
    N,
}

/// A layer, in terms of the layer i of the table's row and the number n of layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Level {
    pub anchor: Anchor,
    pub offset: isize,
}

/// The layer i of the table's row.
pub const fn i() -> Level {
    Level { anchor: Anchor::I, offset: 0 }
}

/// The last layer.
pub const fn n() -> Level {
    Level { anchor: Anchor::N, offset: 0 }
}

/// The layer with this number. A single node is in layer 0.
pub const fn layer(number: isize) -> Level {
    Level { anchor: Anchor::Zero, offset: number }
}

impl Level {
    /// The layer's number, which may lie outside 0..=n.
    pub fn value(self, i: usize, n: usize) -> isize {
        let anchor = match self.anchor {
            Anchor::Zero => 0,
            Anchor::I => i,
            Anchor::N => n,
        };
        self.offset.saturating_add_unsigned(anchor)
    }

    /// The layers from this one to `last`, both included.
    pub const fn to(self, last: Level) -> Span {
        Span { first: self, last }
    }
}

impl Add<isize> for Level {
    type Output = Level;
    fn add(self, more: isize) -> Level {
        Self { offset: self.offset + more, ..self }
    }
}

impl Sub<isize> for Level {
    type Output = Level;
    fn sub(self, less: isize) -> Level {
        self + -less
    }
}

/// Consecutive layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub first: Level,
    pub last: Level,
}

impl Span {
    /// Layers 1 to n.
    pub const ALL: Span = layer(1).to(n());

    /// Its layers, as seen from layer i. None is negative.
    pub fn range(self, i: usize, n: usize) -> RangeInclusive<usize> {
        let first = self.first.value(i, n).max(0).unsigned_abs();
        match usize::try_from(self.last.value(i, n)) {
            Ok(last) => first..=last,
            Err(_) => first + 1..=first,
        }
    }

    /// Its layers as a set. It must not depend on i.
    pub fn layers(self, n: usize) -> Layers {
        let (first, last) = self.range(0, n).into_inner();
        Layers::span(first, last)
    }
}

impl From<Level> for Span {
    fn from(level: Level) -> Self {
        level.to(level)
    }
}

/// The name of a node, such as a_{i+1}. There need not be such a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Name<L> {
    pub letter: L,
    pub level: Level,
}

impl Level {
    /// `letter` with this level as its index.
    pub fn index(self, letter: char) -> String {
        match self.to_string() {
            text if text.len() == 1 => format!("{letter}_{text}"),
            text => format!("{letter}_{{{text}}}"),
        }
    }
}

impl Display for Level {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let letter = match self.anchor {
            Anchor::Zero => return write!(f, "{}", self.offset),
            Anchor::I => 'i',
            Anchor::N => 'n',
        };
        match self.offset {
            0 => write!(f, "{letter}"),
            1.. => write!(f, "{letter}+{}", self.offset),
            _ => write!(f, "{letter}−{}", -self.offset),
        }
    }
}

impl Display for Span {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self { first, last } if first == last => write!(f, "{first}"),
            Self { first, last } => write!(f, "{first}..{last}"),
        }
    }
}

/// The sum of these multiples, such as `2i + 7` or `n − 1`. A constant has an empty unit.
pub fn sum(terms: &[(i64, &str)]) -> String {
    let mut text = String::new();
    for &(factor, unit) in terms.iter().filter(|term| term.0 != 0) {
        text += match (text.is_empty(), factor < 0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        if factor.unsigned_abs() != 1 || unit.is_empty() {
            text += &factor.unsigned_abs().to_string();
        }
        text += unit;
    }
    if text.is_empty() { "0".into() } else { text }
}
