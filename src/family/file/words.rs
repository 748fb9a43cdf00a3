//! What stands inside the strings of a family file: layers, priorities, nodes and edges.

use itertools::Itertools;

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::{MAX_CONSTANT, MAX_INDEX, MAX_SLOPE};
use crate::file::quoted;
use crate::spec::notation::family::{Letter, Priority};
use crate::spec::notation::level::{Anchor, Level, Span};

/// A string of the file, or a part of one.
#[derive(Debug, Clone)]
pub struct Phrase<'a> {
    pub text: &'a str,
    pub place: Place,
}

impl<'a> Phrase<'a> {
    /// The string `text`, which `file` spells at `place`, perhaps in quotes.
    pub fn new(text: &'a str, place: Place, file: &str) -> Self {
        let inside = file[place.clone()].find(text).filter(|_| !text.is_empty());
        let start = inside.map(|offset| place.start + offset);
        Self { text, place: start.map_or(place, |start| start..start + text.len()) }
    }

    /// `part`, a slice of this text, without the spaces round it.
    pub fn part(&self, part: &'a str) -> Self {
        let text = part.trim();
        // In a string with escapes, the file's bytes are not the text's.
        if text.is_empty() || self.place.len() != self.text.len() {
            return Self { text, place: self.place.clone() };
        }
        let start = self.place.start + (text.as_ptr().addr() - self.text.as_ptr().addr());
        Self { text, place: start..start + text.len() }
    }

    fn is_not(&self, what: &str, advice: &str) -> Diagnostic {
        diagnostic!(self.place, "{} is not {what}", quoted(self.text); "{advice}")
    }

    /// The layers of a letter, such as `2..n-1`.
    pub fn layers(&self) -> Result<Span, Diagnostic> {
        let is_near = |offset: isize| (0..=MAX_INDEX as isize).contains(&offset);
        let is_allowed = |Span { first, last }: &Span| {
            (first.anchor, last.anchor) == (Anchor::Zero, Anchor::N)
                && is_near(first.offset)
                && is_near(-last.offset)
        };
        let advice = format!(
            r#"write "a..n-b" with a and b from 0 to {MAX_INDEX}, such as "1..n" or "2..n-1""#
        );
        span(self.text).filter(is_allowed).ok_or_else(|| self.is_not("a letter's layers", &advice))
    }

    /// A priority, such as `2i+7`.
    pub fn priority(&self) -> Result<Priority, Diagnostic> {
        let advice = r#"write a whole number or "Mn+Ki+C", such as 3, "2i+7" or "4n+2i-1""#;
        let [per_i, per_n, constant] =
            linear(self.text).ok_or_else(|| self.is_not("a priority", advice))?;
        if per_i.abs().max(per_n) > MAX_SLOPE {
            return Err(diagnostic!(self.place, "this priority rises too steeply";
                "the limit for M and K in Mn+Ki+C is {MAX_SLOPE}"));
        } else if per_n < 0 || per_n + per_i < 0 {
            return Err(diagnostic!(self.place, "this priority is negative for a large n";
                "in Mn+Ki+C, neither M nor M + K may be below 0"));
        }
        let constant = priority_constant(constant, &self.place)?;
        Ok(Priority { per_i: per_i as i16, per_n: per_n as u16, constant })
    }

    /// Whether it is written as a fan.
    pub fn is_fan(&self) -> bool {
        self.text.contains("..") || self.text.replace(' ', "").contains("[*]")
    }

    /// The letter of a fan such as `a[1..i]`, and its layers unless it is all of the letter.
    pub fn fan(&self, letters: &[&str]) -> Result<(Letter, Option<Span>), Diagnostic> {
        let malformed = || {
            self.is_not(
                "a fan",
                "write a range of layers, as in a[1..i] or a[i+1..n], or a[*] for all",
            )
        };
        let (name, layers) =
            self.text.strip_suffix(']').and_then(|it| it.split_once('[')).ok_or_else(malformed)?;
        let (letter, None) = self.part(name).node(letters)? else { return Err(malformed()) };
        if layers.trim() == "*" {
            return Ok((letter, None));
        }
        let layers = span(layers).ok_or_else(malformed)?;
        [layers.first, layers.last].into_iter().try_for_each(|level| self.allow_index(level))?;
        Ok((letter, Some(layers)))
    }

    fn allow_index(&self, index: Level) -> Result<(), Diagnostic> {
        match index.offset.unsigned_abs() > MAX_INDEX as usize {
            true => Err(diagnostic!(self.place, "this index is too far from the ends";
                "the limit is {MAX_INDEX} layers from 0 or from n")),
            false => Ok(()),
        }
    }

    /// A letter of `letters` and its index, if it has one: `s`, `a[i+1]`, or `a3` for `a[3]`.
    pub fn node(&self, letters: &[&str]) -> Result<(Letter, Option<Level>), Diagnostic> {
        let end = self.text.find(|c: char| !c.is_alphabetic()).unwrap_or(self.text.len());
        let (name, index) = (&self.text[..end], self.text[end..].trim());
        let advice =
            "write a single node such as t, or a letter with an index such as a[i+1] or a[n]";
        let malformed = || self.is_not("the name of a node", advice);
        let index = match index.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            _ if name.is_empty() => return Err(malformed()),
            Some(inside) => Some(level(inside).ok_or_else(malformed)?),
            None if index.is_empty() => None,
            None if index.starts_with(['_', '(', '{']) => {
                let inside = index.trim_matches(['_', '(', ')', '{', '}']);
                return Err(diagnostic!(self.place, "an index stands in square brackets";
                    "write {name}[{inside}]; in the ordering and the start, {name} alone is every node of {name}"));
            }
            None if index.bytes().all(|b| b.is_ascii_digit()) => {
                Some(level(index).ok_or_else(malformed)?)
            }
            None => return Err(malformed()),
        };
        let Some(letter) = letters.iter().position(|it| *it == name) else {
            return Err(diagnostic!(self.part(name).place, "there is no letter {}", quoted(name);
                "the letters in [nodes] are {}", letters.iter().format(", ")));
        };
        index.into_iter().try_for_each(|index| self.allow_index(index))?;
        Ok((Letter(letter), index))
    }

    /// The node of an edge such as `e[1]^1`, and the number of its entry.
    pub fn edge(&self) -> Result<(Self, u8), Diagnostic> {
        let parts = self.text.split_once('^');
        let parts =
            parts.and_then(|(node, label)| Some((self.part(node), label.trim().parse().ok()?)));
        let advice = "write a letter, ^ and the number of an entry of its row, as in d^0 or d^1";
        parts.ok_or_else(|| self.is_not("an edge of player 0", advice))
    }

    /// The words of a list. Spaces and commas separate them, except inside an index.
    pub fn words(&self) -> Vec<Self> {
        let mut is_in_index = false;
        let separates = |c: char| {
            is_in_index = c == '[' || is_in_index && c != ']';
            !is_in_index && (c.is_whitespace() || c == ',')
        };
        self.text.split(separates).filter(|it| !it.is_empty()).map(|it| self.part(it)).collect()
    }
}

/// The C of a priority, unless it is past the limit.
pub fn priority_constant(constant: i64, place: &Place) -> Result<i32, Diagnostic> {
    match (-MAX_CONSTANT..=MAX_CONSTANT).contains(&constant) {
        true => Ok(constant as i32),
        false => Err(diagnostic!(place, "{constant} is too large for a priority";
            r#"the limit is {MAX_CONSTANT}; for a node above all layers, write "Mn+C""#)),
    }
}

/// A range such as `1..i-1`.
fn span(text: &str) -> Option<Span> {
    let (first, last) = text.split_once("..")?;
    Some(level(first)?.to(level(last)?))
}

/// An index such as `i+1`, `n` or `3`.
fn level(text: &str) -> Option<Level> {
    let (anchor, offset) = match linear(text)? {
        [0, 0, offset] => (Anchor::Zero, offset),
        [1, 0, offset] => (Anchor::I, offset),
        [0, 1, offset] => (Anchor::N, offset),
        _ => return None,
    };
    Some(Level { anchor, offset: offset.try_into().ok()? })
}

/// The multiples of i, of n and of 1 in a sum such as `2i + 7`.
pub fn linear(text: &str) -> Option<[i64; 3]> {
    let signed = text.replace(['−', '–'], "-").replace('-', "+-");
    let signed = signed.trim();
    let mut sum = [0; 3];
    // A term is below 2^32 and a file has fewer than 2^32 of them, so nothing overflows.
    for term in signed.strip_prefix('+').unwrap_or(signed).split('+').map(str::trim) {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest.trim()));
        let unit = ['i', 'n'].iter().position(|&unit| term.ends_with(unit));
        let factor: u32 = match unit.map(|_| &term[..term.len() - 1]) {
            Some("") => 1,
            Some(factor) => factor.trim_end_matches(['*', '·', ' ']).parse().ok()?,
            None => term.parse().ok()?,
        };
        sum[unit.unwrap_or(2)] += sign * i64::from(factor);
    }
    Some(sum)
}
