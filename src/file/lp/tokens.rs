//! The words of the LP format.

use std::cmp::Ordering;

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
    /// Whether `#` as a word of its own begins a comment. The format makes it a name.
    skips_hashes: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, skips_hashes: bool) -> Self {
        let next = Token { kind: TokenKind::End, text: "", line: 1, indent: None };
        let mut tokens = Self { next, rest: text, skips_hashes };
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

    /// Takes the next token and all else on its line.
    pub fn take_line(&mut self) {
        self.rest = self.rest.trim_start_matches(|c| c != '\n');
        self.take();
    }

    pub fn take(&mut self) -> Token<'a> {
        self.take_noting(|_, _| {})
    }

    /// The same, and shows `note` each comment that it passes, with its line.
    pub fn take_noting(&mut self, mut note: impl FnMut(&str, u32)) -> Token<'a> {
        let (mut line, mut begins_line) = (self.next.line, self.next.kind == TokenKind::End);
        let spaces = loop {
            let rest = self.rest.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
            let spaces = std::mem::replace(&mut self.rest, rest).len() - rest.len();
            let hash =
                rest.strip_prefix('#').filter(|_| self.skips_hashes).map(|it| it.chars().next());
            if rest.starts_with('\\') || hash.is_some_and(|c| c.is_none_or(char::is_whitespace)) {
                let comment;
                (comment, self.rest) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
                note(comment, line);
            }
            let Some(rest) = self.rest.strip_prefix('\n') else { break spaces };
            (self.rest, begins_line) = (rest, true);
            line += u32::from(!rest.is_empty());
        };
        let (kind, length) = measure(self.rest, spaces > 0 || begins_line);
        let indent = (begins_line || kind == TokenKind::End).then_some(spaces);
        let text;
        (text, self.rest) = self.rest.split_at(length);
        std::mem::replace(&mut self.next, Token { kind, text, line, indent })
    }
}

/// The kind and length of the token that `text` begins with.
fn measure(text: &str, follows_space: bool) -> (TokenKind, usize) {
    let Some(first) = text.chars().next() else { return (TokenKind::End, 0) };
    let in_name = |c: char| c.is_alphanumeric() || SYMBOLS.contains(c);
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
        [b',' | b';' | b'/', ..] if !follows_space => (TokenKind::Other, 1),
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
