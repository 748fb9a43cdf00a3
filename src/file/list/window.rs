//! The part of a text that a reader is at.

use std::borrow::Cow;

use crate::error::Result;
use crate::file::text::{Decoding, MAX_BYTES, too_large};

/// This much text lies ahead, unless the file ends first.
const AHEAD: usize = 1 << 18;

pub struct Window<'a> {
    text: Cow<'a, str>,
    /// Where the unread text begins, and on which line.
    at: usize,
    pub line: u64,
    /// Where more comes from, until the file ends.
    source: Option<Decoding<'a>>,
}

impl<'a> Window<'a> {
    pub fn of_text(text: &'a str) -> Self {
        Self { text: text.into(), at: 0, line: 1, source: None }
    }

    pub fn of_stream(source: Decoding<'a>) -> Self {
        Self { source: Some(source), ..Self::of_text("") }
    }

    /// The unread text, as far as it is in the window.
    pub fn ahead(&self) -> &str {
        &self.text[self.at..]
    }

    /// Whether the file ends where the window does.
    pub fn is_last(&self) -> bool {
        self.source.is_none()
    }

    /// Passes `length` bytes.
    pub fn pass(&mut self, length: usize) {
        self.line += self.ahead()[..length].bytes().filter(|&byte| byte == b'\n').count() as u64;
        self.at += length;
    }

    /// Moves on if little text is left.
    pub fn refill(&mut self) -> Result<()> {
        if self.ahead().len() < AHEAD { self.widen(2 * AHEAD) } else { Ok(()) }
    }

    /// Reads until `length` bytes lie ahead, or the file ends.
    pub fn widen(&mut self, length: usize) -> Result<()> {
        while self.ahead().len() < length
            && let Some(source) = &mut self.source
        {
            let text = self.text.to_mut();
            text.drain(..std::mem::take(&mut self.at));
            if text.len() as u64 > MAX_BYTES {
                return Err(too_large(MAX_BYTES));
            } else if !source.append_to(text)? {
                self.source = None;
            }
        }
        Ok(())
    }
}
