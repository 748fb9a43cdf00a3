//! The words of the LP format.

use std::cmp::Ordering;

use super::writer::LpWriter;
use crate::number::Extended;

/// The characters of a name, besides letters and digits. Brackets are Gurobi's addition.
const SYMBOLS: &str = "!\"#$%&()/,.;?@_`'{}|~[]\u{fffd}";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Number,
    /// A number such as `0x1p-3`, which is also the terms `0 x1p` and `-3`.
    Hexadecimal,
    Sign,
    /// How the left side compares with the right. `<` means ≤.
    Relation(Ordering),
    Colon,
    Other,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub line: u32,
    /// The spaces before it, if it begins a line.
    pub indent: Option<usize>,
    /// Whether it follows the token before it without a space.
    pub is_joined: bool,
}

impl Token<'_> {
    pub fn begins_line(&self) -> bool {
        self.indent.is_some()
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, TokenKind::Relation(_))
    }

    /// Whether it can stand for a number or an infinity.
    pub fn is_limit(&self) -> bool {
        self.kind == TokenKind::Number || Extended::infinity(self.text).is_some()
    }
}

/// The next token, and the text after it. A copy looks ahead.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub next: Token<'a>,
    rest: &'a str,
    /// The text from the next token on.
    onward: &'a str,
    pub dialect: Dialect,
}

/// The ways in which a file may depart from the format.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dialect {
    /// Whether `#` as a word of its own begins a comment. The format makes it a name.
    pub skips_hashes: bool,
    /// The program whose spelling of names holds.
    pub writer: Option<LpWriter>,
}

impl Dialect {
    /// The writer, if only a space ends a name in its files.
    pub fn spacing_writer(self) -> Option<LpWriter> {
        self.writer.filter(|writer| writer.spaces_words())
    }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let next =
            Token { kind: TokenKind::End, text: "", line: 1, indent: None, is_joined: false };
        let mut tokens = Self { next, rest: text, onward: text, dialect };
        tokens.take();
        tokens
    }

    /// The tokens from the one after the next.
    pub fn later(mut self) -> Self {
        self.take();
        self
    }

    /// The tokens after the signs here, if any.
    pub fn unsigned(mut self) -> Self {
        while self.next.kind == TokenKind::Sign {
            self.take();
        }
        self
    }

    /// The name of a row that stands here before a colon, and the tokens from that colon on.
    ///
    /// The colon shows that it is a name, so it may begin with a digit or have a sign in it.
    pub fn label(mut self) -> Option<(&'a str, Self)> {
        let start = self.onward;
        let is_part = |token: Token| {
            !matches!(token.kind, TokenKind::Colon | TokenKind::Relation(_) | TokenKind::End)
        };
        is_part(self.take()).then_some(())?;
        while self.next.is_joined && is_part(self.next) {
            self.take();
        }
        let name = start[..start.len() - self.onward.len()].split(char::is_whitespace).next()?;
        (self.next.kind == TokenKind::Colon).then_some((name, self))
    }

    /// Takes the next token and all else on its line.
    pub fn take_line(&mut self) {
        self.rest = self.rest.trim_start_matches(|c| c != '\n');
        self.take();
    }

    pub fn take(&mut self) -> Token<'a> {
        self.take_noting(|_, _| {})
    }

    /// The same, and shows `note` each comment that it passes, with its line.
    pub fn take_noting(&mut self, mut note: impl FnMut(&'a str, u32)) -> Token<'a> {
        let (mut line, mut begins_line) = (self.next.line, self.next.kind == TokenKind::End);
        let spaces = loop {
            let rest = self.rest.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
            let spaces = std::mem::replace(&mut self.rest, rest).len() - rest.len();
            if self.begins_comment(rest, begins_line && spaces == 0) {
                let comment;
                (comment, self.rest) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
                note(comment, line);
            }
            let Some(rest) = self.rest.strip_prefix('\n') else { break spaces };
            (self.rest, begins_line) = (rest, true);
            line += u32::from(!rest.is_empty());
        };
        let is_joined = spaces == 0 && !begins_line;
        let (kind, length) = match self.dialect.spacing_writer() {
            Some(_) if !is_joined => measure_word(self.rest),
            _ => measure(self.rest, is_joined, self.dialect.writer),
        };
        let indent = (begins_line || kind == TokenKind::End).then_some(spaces);
        let text;
        self.onward = self.rest;
        (text, self.rest) = self.rest.split_at(length);
        std::mem::replace(&mut self.next, Token { kind, text, line, indent, is_joined })
    }

    fn begins_comment(&self, text: &str, is_at_margin: bool) -> bool {
        let stands_alone = |rest: &str| rest.chars().next().is_none_or(char::is_whitespace);
        match text.split_at_checked(1) {
            // Such a program has its own comments at the margin, and may write the name `\alpha`.
            Some(("\\", rest)) if self.dialect.spacing_writer().is_some() => {
                is_at_margin || stands_alone(rest) || rest.starts_with(['*', '\\'])
            }
            Some(("\\", _)) => true,
            Some(("#", rest)) => self.dialect.skips_hashes && stands_alone(rest),
            _ => false,
        }
    }
}

/// Whether the format itself reads `word` as one name.
pub fn is_plain_name(word: &str) -> bool {
    measure(word, false, None) == (TokenKind::Name, word.len())
}

/// The kind and length of the first token of `text`, where only a space ends a name.
fn measure_word(text: &str) -> (TokenKind, usize) {
    let word = text.split(char::is_whitespace).next().unwrap_or_default();
    let is_limit = |text: &str| {
        measure(text, true, None) == (TokenKind::Number, text.len())
            || Extended::infinity(text).is_some()
    };
    match measure(word, false, None) {
        _ if word.len() > 1 && word.ends_with(':') => (TokenKind::Name, word.len() - 1),
        // These begin quadratic terms and indicators.
        other if word == "[" || word == "->" => other,
        (TokenKind::Other | TokenKind::Hexadecimal, _) => (TokenKind::Name, word.len()),
        (TokenKind::Sign, 1) if is_limit(&word[1..]) => (TokenKind::Sign, 1),
        (kind, length) if length == word.len() => (kind, length),
        _ => (TokenKind::Name, word.len()),
    }
}

/// The kind and length of the token that `text` begins with.
fn measure(text: &str, is_joined: bool, writer: Option<LpWriter>) -> (TokenKind, usize) {
    let Some(first) = text.chars().next() else { return (TokenKind::End, 0) };
    // CPLEX allows the symbols of Latin-1 too, such as `°`.
    let is_latin = |c: char| writer == Some(LpWriter::Cplex) && ('¡'..='ÿ').contains(&c);
    let in_name = |c: char| c.is_alphanumeric() || SYMBOLS.contains(c) || is_latin(c);
    match text.as_bytes() {
        [b'<', b'=', ..] | [b'=', b'<', ..] => (TokenKind::Relation(Ordering::Less), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (TokenKind::Relation(Ordering::Greater), 2),
        [b'=', b'=', ..] => (TokenKind::Relation(Ordering::Equal), 2),
        [b'<', ..] => (TokenKind::Relation(Ordering::Less), 1),
        [b'>', ..] => (TokenKind::Relation(Ordering::Greater), 1),
        [b'=', ..] => (TokenKind::Relation(Ordering::Equal), 1),
        [b'-', b'>', ..] => (TokenKind::Other, 2),
        [b'+' | b'-', ..] => (TokenKind::Sign, 1),
        [b':', ..] => (TokenKind::Colon, 1),
        [b'0', b'x' | b'X', ..] if let Some(length) = hexadecimal(text) => {
            (TokenKind::Hexadecimal, length)
        }
        [b'0'..=b'9' | b'.', ..] => {
            let length = decimal(text);
            let below = text[length..].strip_prefix('/').map_or(0, |rest| 1 + decimal(rest));
            (TokenKind::Number, length + below)
        }
        [b'[' | b']', ..] => (TokenKind::Other, 1),
        // Else `2,5x` would be twice a variable `,5x`.
        [b',' | b';' | b'/', ..] if is_joined => (TokenKind::Other, 1),
        _ if in_name(first) => (TokenKind::Name, text.find(|c| !in_name(c)).unwrap_or(text.len())),
        _ => (TokenKind::Other, first.len_utf8()),
    }
}

/// The length of the decimal, with its exponent, that `text` begins with.
fn decimal(text: &str) -> usize {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    text.len() - after_exponent(rest, ['e', 'E']).unwrap_or(rest).len()
}

/// The same after `0x`, if there is an exponent.
fn hexadecimal(text: &str) -> Option<usize> {
    let rest = text[2..].trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == '.');
    let has_digits = rest.len() + 2 < text.len();
    after_exponent(rest, ['p', 'P']).filter(|_| has_digits).map(|rest| text.len() - rest.len())
}

fn after_exponent(text: &str, marks: [char; 2]) -> Option<&str> {
    let signed = text.strip_prefix(marks)?;
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    Some(digits.trim_start_matches(|c: char| c.is_ascii_digit()))
        .filter(|it| it.len() < digits.len())
}
