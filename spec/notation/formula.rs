//! The vocabulary in which the cells are written.

use std::ops::{BitAnd, BitOr, Not};

use super::Kind;

/// The letter of an index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum IndexName {
    I,
    J,
    K,
    Mu,
    Nu,
}

/// A layer, such as i, μ or i + 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Index {
    pub(crate) letter: IndexName,
    pub(crate) offset: u8,
}

/// i, the layer of the node or edge that a cell speaks of.
pub const I: Index = Index::of(IndexName::I);
/// μ, the counter's least unset bit.
pub const MU: Index = Index::of(IndexName::Mu);
/// ν, the counter's least set bit.
pub const NU: Index = Index::of(IndexName::Nu);
/// j: that of Figure 5, or the running index of a set in Lemma 4.
pub(crate) const J: Index = Index::of(IndexName::J);
/// Lemma 4's k: the highest layer i with σ(a_i) ≠ b+_i, or 1.
pub(crate) const K: Index = Index::of(IndexName::K);

/// How two indices compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Below,
    AtMost,
    Equal,
    AtLeast,
    Above,
}

impl Index {
    const fn of(letter: IndexName) -> Self {
        Self { letter, offset: 0 }
    }

    /// The next layer up.
    pub fn plus_one(self) -> Index {
        Self { offset: self.offset.saturating_add(1), ..self }
    }

    /// `self` < `other`.
    pub fn below(self, other: Index) -> Formula {
        Formula(Shape::Compare(self, Relation::Below, other))
    }

    /// `self` ≤ `other`.
    pub fn at_most(self, other: Index) -> Formula {
        Formula(Shape::Compare(self, Relation::AtMost, other))
    }

    /// `self` = `other`.
    pub fn equals(self, other: Index) -> Formula {
        Formula(Shape::Compare(self, Relation::Equal, other))
    }

    /// `self` ≥ `other`.
    pub fn at_least(self, other: Index) -> Formula {
        Formula(Shape::Compare(self, Relation::AtLeast, other))
    }

    /// `self` > `other`.
    pub fn above(self, other: Index) -> Formula {
        Formula(Shape::Compare(self, Relation::Above, other))
    }
}

/// One of the three bit strings b, b+ and b^μ.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Word {
    Current,
    Next,
    WithMu,
}

/// Something that is 0 or 1, such as b_i or σ(e_μ).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bit(pub(crate) Source);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Source {
    Constant(bool),
    Counter(Word, Index),
    Sigma(Kind, Index),
    Indicator(Box<Formula>),
    /// The first bit where the formula holds, and the second elsewhere.
    Cases(Box<(Formula, Bit, Bit)>),
}

pub(crate) const ONE: Bit = Bit(Source::Constant(true));

/// Bit `index` of the counter b.
pub fn b(index: Index) -> Bit {
    Bit(Source::Counter(Word::Current, index))
}

/// Bit `index` of b+, the counter's successor.
pub fn b_plus(index: Index) -> Bit {
    Bit(Source::Counter(Word::Next, index))
}

/// Bit `index` of b^μ, the counter with bit μ set.
pub fn b_mu(index: Index) -> Bit {
    Bit(Source::Counter(Word::WithMu, index))
}

/// σ of a node of player 0. Where there is no such node, it equals nothing: see [`if_exists`].
pub fn sigma(kind: Kind, index: Index) -> Bit {
    Bit(Source::Sigma(kind, index))
}

/// 1 where `condition` holds, and 0 elsewhere.
pub(crate) fn indicator(condition: Formula) -> Bit {
    Bit(Source::Indicator(Box::new(condition)))
}

/// `then` where `condition` holds, and `otherwise` elsewhere.
pub(crate) fn cases(condition: Formula, then: Bit, otherwise: Bit) -> Bit {
    Bit(Source::Cases(Box::new((condition, then, otherwise))))
}

impl Bit {
    /// The bit has this value, 0 or 1. It has no other.
    pub fn is(self, value: u8) -> Formula {
        match value {
            0 | 1 => self.equals(Bit(Source::Constant(value == 1))),
            _ => Formula::NO,
        }
    }

    /// The two bits are equal.
    pub fn equals(self, other: Bit) -> Formula {
        Formula(Shape::Same(self, other))
    }
}

/// A condition on a step and a layer i. Combine formulas with `&`, `|` and `!`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Formula(pub(crate) Shape);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Shape {
    Constant(bool),
    Same(Bit, Bit),
    Compare(Index, Relation, Index),
    /// Figure 5's k is above this number. It is not Lemma 4's k.
    StageAbove(u8),
    /// The phase P is this one.
    Phase(u8),
    IfExists(Kind, Index, bool),
    /// σ has this value at a node of this kind in some layer below i.
    SomeBelow(Kind, bool),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl Formula {
    /// Always true.
    pub const YES: Formula = Formula(Shape::Constant(true));
    /// Never true.
    pub const NO: Formula = Formula(Shape::Constant(false));
}

/// σ(node) = `value`, or there is no such node.
pub fn if_exists(kind: Kind, index: Index, value: u8) -> Formula {
    match value {
        0 | 1 => Formula(Shape::IfExists(kind, index, value == 1)),
        _ => !(sigma(kind, index).is(0) | sigma(kind, index).is(1)),
    }
}

/// σ(`kind`_j) = `value` for some j < i.
pub(crate) fn some_below(kind: Kind, value: u8) -> Formula {
    Formula(Shape::SomeBelow(kind, value == 1))
}

/// Figure 5's k is above `stage`.
pub(crate) fn stage_above(stage: u8) -> Formula {
    Formula(Shape::StageAbove(stage))
}

/// P = `phase`.
pub(crate) fn in_phase(phase: u8) -> Formula {
    Formula(Shape::Phase(phase))
}

/// Something that a formula can depend on, besides the counter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbol {
    I,
    J,
    /// Lemma 4's k.
    K,
    Sigma,
    Phase,
}

impl Index {
    fn mentions(self, symbols: &[Symbol]) -> bool {
        match self.letter {
            IndexName::I => symbols.contains(&Symbol::I),
            IndexName::J => symbols.contains(&Symbol::J),
            IndexName::K => symbols.contains(&Symbol::K),
            IndexName::Mu | IndexName::Nu => false,
        }
    }
}

impl Bit {
    /// Whether any of `symbols` occurs.
    pub(crate) fn mentions(&self, symbols: &[Symbol]) -> bool {
        match &self.0 {
            Source::Constant(_) => false,
            Source::Counter(_, index) => index.mentions(symbols),
            Source::Sigma(_, index) => symbols.contains(&Symbol::Sigma) || index.mentions(symbols),
            Source::Indicator(condition) => condition.mentions(symbols),
            Source::Cases(parts) => {
                parts.0.mentions(symbols) || parts.1.mentions(symbols) || parts.2.mentions(symbols)
            }
        }
    }
}

impl Formula {
    /// The same formula for one phase, with P put in and the constants folded.
    pub(crate) fn during(&self, phase: u8) -> Formula {
        let fold = |parts: &[Formula], neutral: bool, shape: fn(Vec<Formula>) -> Shape| {
            let parts = parts.iter().map(|part| part.during(phase));
            let mut parts: Vec<_> = parts.filter(|it| it.0 != Shape::Constant(neutral)).collect();
            match parts.len() {
                _ if parts.iter().any(|it| it.0 == Shape::Constant(!neutral)) => {
                    Shape::Constant(!neutral)
                }
                0 | 1 => parts.pop().map_or(Shape::Constant(neutral), |only| only.0),
                _ => shape(parts),
            }
        };
        Formula(match &self.0 {
            Shape::Phase(own) => Shape::Constant(*own == phase),
            Shape::Not(body) => match body.during(phase) {
                Formula(Shape::Constant(truth)) => Shape::Constant(!truth),
                body => (!body).0,
            },
            Shape::And(parts) => fold(parts, true, Shape::And),
            Shape::Or(parts) => fold(parts, false, Shape::Or),
            other => other.clone(),
        })
    }

    /// Whether any of `symbols` occurs.
    pub(crate) fn mentions(&self, symbols: &[Symbol]) -> bool {
        match &self.0 {
            Shape::Constant(_) | Shape::StageAbove(_) => false,
            Shape::Same(x, y) => x.mentions(symbols) || y.mentions(symbols),
            Shape::Compare(x, _, y) => x.mentions(symbols) || y.mentions(symbols),
            Shape::Phase(_) => symbols.contains(&Symbol::Phase),
            &Shape::IfExists(kind, index, _) => sigma(kind, index).mentions(symbols),
            &Shape::SomeBelow(kind, _) => sigma(kind, I).mentions(symbols),
            Shape::Not(body) => body.mentions(symbols),
            Shape::And(parts) | Shape::Or(parts) => parts.iter().any(|part| part.mentions(symbols)),
        }
    }
}

macro_rules! connective {
    ($operator:ident, $method:ident, $shape:ident) => {
        impl $operator for Formula {
            type Output = Formula;
            fn $method(self, other: Formula) -> Formula {
                let mut parts = match self.0 {
                    Shape::$shape(parts) => parts,
                    shape => vec![Formula(shape)],
                };
                parts.push(other);
                Formula(Shape::$shape(parts))
            }
        }
    };
}
connective!(BitAnd, bitand, And);
connective!(BitOr, bitor, Or);

impl Not for Formula {
    type Output = Formula;
    fn not(self) -> Formula {
        Formula(Shape::Not(Box::new(self)))
    }
}
