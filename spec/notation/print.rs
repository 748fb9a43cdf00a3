//! The notation in which all formulas are written, and its two printers: plain text and LaTeX.
//!
//! It is Unicode with `_` and `^` for indices, whose scope is a number, one character or a group in
//! brackets: `σ(a_{i+1})`, `N^−(2n)`. A node such as `e2` is e_2. The counter is `𝔟` and its successor
//! `𝔟+`, apart from the nodes b_i. Words within a formula stand in straight quotes, and a formula
//! within words between dollar signs.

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

impl Bit {
    /// The bit in the notation.
    pub(crate) fn notation(&self) -> String {
        match &self.0 {
            Source::Constant(bit) => u8::from(*bit).to_string(),
            Source::Counter(word, index) => {
                let name = match word {
                    Word::Current => "𝔟",
                    Word::Next => "𝔟+",
                    Word::WithMu => "𝔟^μ",
                };
                subscript(name, *index)
            }
            Source::Sigma(kind, index) => format!("σ({})", node(*kind, *index)),
            Source::Indicator(condition) => format!("[{}]", condition.notation()),
            Source::Cases(parts) => {
                let (then, otherwise) = (parts.1.notation(), parts.2.notation());
                format!(r#"{then}" if "{}", else "{otherwise}"#, parts.0.notation())
            }
        }
    }
}

impl Formula {
    /// The formula in the notation.
    pub(crate) fn notation(&self) -> String {
        let operand = |part: &Formula| match part.0 {
            Shape::And(_) | Shape::Or(_) | Shape::IfExists(..) | Shape::SomeBelow(..) => {
                format!("({})", part.notation())
            }
            _ => part.notation(),
        };
        match &self.0 {
            Shape::Constant(truth) => format!("\"{}\"", if *truth { "yes" } else { "no" }),
            Shape::Same(x, y) => format!("{} = {}", x.notation(), y.notation()),
            Shape::Compare(x, relation, y) => {
                let sign = match relation {
                    Relation::Below => "<",
                    Relation::AtMost => "≤",
                    Relation::Equal => "=",
                    Relation::AtLeast => "≥",
                    Relation::Above => ">",
                };
                format!("{x} {sign} {y}")
            }
            Shape::StageAbove(stage) => format!("k > {stage}"),
            Shape::Phase(phase) => format!("P = {phase}"),
            &Shape::IfExists(kind, i, value) => {
                format!(r#"σ({0}) = {1}" if "{0}" exists""#, node(kind, i), u8::from(value))
            }
            &Shape::SomeBelow(kind, value) => {
                format!("∃ j < i: σ({}_j) = {}", kind.letter(), u8::from(value))
            }
            Shape::Not(body) => match &body.0 {
                Shape::Compare(x, Relation::Equal, y) => format!("{x} ≠ {y}"),
                Shape::Phase(phase) => format!("P ≠ {phase}"),
                _ => format!("¬({})", body.notation()),
            },
            Shape::And(parts) => parts.iter().map(operand).join(" ∧ "),
            Shape::Or(parts) => parts.iter().map(operand).join(" ∨ "),
        }
    }

    /// The formula for LaTeX's math mode, with `amsmath` and `amssymb`.
    pub fn to_latex(&self) -> String {
        latex(&self.notation())
    }
}

impl Display for Bit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.notation()))
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.notation()))
    }
}

impl PathSet {
    /// The set in the notation.
    pub fn notation(&self) -> String {
        let singles = self.singles.iter().map(|&(kind, index)| node(kind, index));
        let extra = self.with_s.then(|| "s".to_string()).into_iter().chain(singles).join(", ");
        let extra = if extra.is_empty() { extra } else { format!(" ∪ {{{extra}}}") };
        format!("{{g_j, h_j : {}}}{extra}", self.pairs.notation())
    }
}

impl Display for PathSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.notation()))
    }
}

/// A formula, or words with formulas, as plain text.
pub fn plain(marked: &str) -> String {
    marked.replace(['$', '"'], "").replace('𝔟', "b")
}

/// What LaTeX writes differently.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 44] = [
    ("σ", r"\sigma"), ("τ", r"\tau"), ("μ", r"\mu"), ("ν", r"\nu"), ("ε", r"\varepsilon"),
    ("λ", r"\lambda"), ("ω", r"\omega"), ("Ω", r"\Omega"), ("Ξ", r"\Xi"), ("Σ", r"\Sigma"),
    ("Θ", r"\Theta"), ("≤", r"\le"), ("≥", r"\ge"), ("≠", r"\ne"), ("≈", r"\approx"),
    ("≺", r"\prec"), ("≻", r"\succ"), ("⪯", r"\preceq"), ("⪰", r"\succeq"), ("∼", r"\sim"),
    ("⊲", r"\lhd"), ("⊴", r"\unlhd"), ("∧", r"\wedge"), ("∨", r"\vee"), ("¬", r"\neg"),
    ("∃", r"\exists"), ("∈", r"\in"), ("∪", r"\cup"), ("∅", r"\emptyset"), ("⟨", r"\langle"),
    ("⟩", r"\rangle"), ("·", r"\cdot"), ("…", r"\ldots"), ("→", r"\to"), ("↦", r"\mapsto"),
    ("−", "-"), ("{", r"\{"), ("}", r"\}"), ("𝔟+", r"\mathfrak{b}^\oplus"), ("𝔟", r"\mathfrak{b}"),
    ("val", r"\text{val}"), ("succ", r"\text{succ}"), ("LP", r"\text{LP}"), ("%", r"\%"),
];

/// How many bytes the number at the start of `text` has.
fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The index at the start of `text`, and the rest.
fn split_index(text: &str) -> (&str, &str) {
    let body = text.trim_start_matches(['−', '-']);
    let (sign, first) = (text.len() - body.len(), body.chars().next().unwrap_or_default());
    match body.find(if first == '{' { '}' } else { ')' }).filter(|_| "{(".contains(first)) {
        Some(close) if sign == 0 => (&body[1..close], &body[close + 1..]),
        Some(close) => text.split_at(sign + close + 1),
        None => text.split_at(sign + digits(body).max(first.len_utf8()).min(body.len())),
    }
}

/// A formula for LaTeX's math mode, with `amsmath` and `amssymb`.
pub fn latex(formula: &str) -> String {
    let (mut written, mut rest, mut last) = (String::new(), formula, ' ');
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let symbol = SYMBOLS.iter().find_map(|(it, name)| Some((name, rest.strip_prefix(it)?)));
        let starts_operand =
            |text: &str| text.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        let piece;
        (piece, rest) = match (first, symbol) {
            (_, Some((name, after))) if after.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                (format!("{name} "), after)
            }
            (_, Some((name, after))) => (name.to_string(), after),
            ('"', _) => {
                let (words, after) = after.split_once('"').unwrap_or((after, ""));
                (format!(r"\text{{{words}}}"), after)
            }
            ('_' | '^', _) => {
                let (index, after) = split_index(after);
                (format!("{first}{{{}}}", latex(index)), after)
            }
            ('a'..='z' | 'A'..='Z', _) if digits(after) > 0 => {
                let (layer, after) = after.split_at(digits(after));
                (format!("{first}_{{{layer}}}"), after)
            }
            // Between two operands, as in a list of edges, a space must be asked for.
            (' ', _)
                if (last.is_alphanumeric() || "_^)".contains(last)) && starts_operand(after) =>
            {
                (r"\;".into(), after)
            }
            _ => (first.into(), after),
        };
        written += &piece;
        last = first;
    }
    written
}

#[test]
fn the_counter_is_told_from_the_nodes() {
    let cell = super::super::switches::figure_6().remove(7).repair.unwrap();
    let start = concat!(
        r"\mathfrak{b}^{\mu}_{i} = 0 \wedge \sigma(e_{\mu}) = 1 \wedge ",
        r"(\sigma(b_{\mu}) = 1\text{ if }b_{\mu}\text{ exists})"
    );
    assert!(cell.to_latex().starts_with(start), "{}", cell.to_latex());
    assert!(cell.to_string().starts_with("b^μ_i = 0 ∧ σ(e_μ) = 1 ∧ (σ(b_μ) = 1 if b_μ exists)"));
}

#[test]
fn an_index_is_a_number_a_character_or_a_group() {
    assert_eq!(latex("e12^1 N^−(2n) ≤ {a_{i+1}}"), r"e_{12}^{1}\;N^{-(2n)} \le \{ a_{i+1}\}");
    assert_eq!(latex("2^(n−1)·x_"), r"2^{n-1}\cdot x_{}");
}
