//! Prints formulas in the paper's notation, as plain text and as LaTeX.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::Kind;
use super::formula::{Bit, Formula, Index, IndexName, Relation, Shape, Source, Word};
use crate::spec::responses::PathSet;

impl Display for Index {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self.letter {
            IndexName::I => "i",
            IndexName::J => "j",
            IndexName::K => "k",
            IndexName::Mu => "μ",
            IndexName::Nu => "ν",
        })?;
        if self.offset > 0 {
            write!(f, "+{}", self.offset)?;
        }
        Ok(())
    }
}

fn subscript(name: impl Display, index: Index) -> String {
    if index.offset == 0 { format!("{name}_{index}") } else { format!("{name}_{{{index}}}") }
}

fn node(kind: Kind, index: Index) -> String {
    subscript(kind.letter(), index)
}

impl Display for Bit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Source::Constant(bit) => write!(f, "{}", u8::from(*bit)),
            Source::Counter(word, index) => {
                let name = match word {
                    Word::Current => "b",
                    Word::Next => "b+",
                    Word::WithMu => "b^μ",
                };
                f.write_str(&subscript(name, *index))
            }
            Source::Sigma(kind, index) => write!(f, "σ({})", node(*kind, *index)),
            Source::Indicator(condition) => write!(f, "[{condition}]"),
            Source::Cases(parts) => write!(f, "{} if {}, else {}", parts.1, parts.0, parts.2),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operand = |part: &Formula| match part.0 {
            Shape::And(_) | Shape::Or(_) | Shape::IfExists(..) | Shape::SomeBelow(..) => {
                format!("({part})")
            }
            _ => part.to_string(),
        };
        match &self.0 {
            Shape::Constant(truth) => f.write_str(if *truth { "yes" } else { "no" }),
            Shape::Same(x, y) => write!(f, "{x} = {y}"),
            Shape::Compare(x, relation, y) => {
                let sign = match relation {
                    Relation::Below => "<",
                    Relation::AtMost => "≤",
                    Relation::Equal => "=",
                    Relation::AtLeast => "≥",
                    Relation::Above => ">",
                };
                write!(f, "{x} {sign} {y}")
            }
            Shape::StageAbove(stage) => write!(f, "k > {stage}"),
            Shape::Phase(phase) => write!(f, "P = {phase}"),
            &Shape::IfExists(kind, i, value) => {
                write!(f, "σ({0}) = {1} if {0} exists", node(kind, i), u8::from(value))
            }
            &Shape::SomeBelow(kind, value) => {
                write!(f, "∃ j < i: σ({}_j) = {}", kind.letter(), u8::from(value))
            }
            Shape::Not(body) => match &body.0 {
                Shape::Compare(x, Relation::Equal, y) => write!(f, "{x} ≠ {y}"),
                Shape::Phase(phase) => write!(f, "P ≠ {phase}"),
                _ => write!(f, "¬({body})"),
            },
            Shape::And(parts) => write!(f, "{}", parts.iter().map(operand).format(" ∧ ")),
            Shape::Or(parts) => write!(f, "{}", parts.iter().map(operand).format(" ∨ ")),
        }
    }
}

impl Formula {
    /// The formula for LaTeX's math mode, with `amsmath` and `amssymb`.
    pub fn to_latex(&self) -> String {
        const SYMBOLS: [(&str, &str); 15] = [
            ("b+_", r"\mathfrak{b}^\oplus_"),
            ("b^μ_", r"\mathfrak{b}^μ_"),
            // A node b_i stands after "(" or "if", and the counter's bit never does.
            ("σ(b_", "σ({b}_"),
            (" if b_", " if {b}_"),
            ("b_", r"\mathfrak{b}_"),
            (" if ", r" \text{ if } "),
            (" exists", r" \text{ exists}"),
            ("yes", r"\text{yes}"),
            ("no", r"\text{no}"),
            ("σ", r"\sigma"),
            ("μ", r"{\mu}"),
            ("ν", r"{\nu}"),
            ("∧", r"\wedge"),
            ("∨", r"\vee"),
            ("¬", r"\neg"),
        ];
        let relations = [("≤", r"\le"), ("≥", r"\ge"), ("≠", r"\ne"), ("∃", r"\exists")];
        let replacements = SYMBOLS.into_iter().chain(relations);
        replacements.fold(self.to_string(), |text, (from, to)| text.replace(from, to))
    }
}

impl Display for PathSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{{g_j, h_j : {}}}", self.pairs)?;
        let singles = self.singles.iter().map(|&(kind, index)| node(kind, index));
        let extra = self.with_s.then(|| "s".to_string()).into_iter().chain(singles).join(", ");
        if !extra.is_empty() {
            write!(f, " ∪ {{{extra}}}")?;
        }
        Ok(())
    }
}
