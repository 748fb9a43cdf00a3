//! Reads a list piece by piece, so that a long one needs no memory.

use std::io::Read;

use super::json::{JsonStep, begins_object};
use super::plain::{self, Parse, is_separator};
use super::table::{self, TableShape};
use super::window::Window;
use crate::error::{Error, Result, invalid};
use crate::file::at_line;
use crate::file::text::Decoding;

/// The shape of a table is read off at most this much of a stream.
const TABLE_SAMPLE: usize = 4 << 20;

/// Where in a JSON array of steps the reader is.
#[derive(PartialEq)]
enum InArray {
    BeforeStep,
    AfterStep,
}

pub struct ListReader<'a> {
    name: &'a str,
    column: Option<&'a str>,
    window: Window<'a>,
    /// The number of items so far.
    count: u64,
    table: Option<TableShape>,
    array: Option<InArray>,
    /// The line of the last piece, and whether the rest of that line is to be passed.
    last_piece: (u64, bool),
}

impl<'a> ListReader<'a> {
    /// Reads `column` of a table, or a plain list. `name` is what messages call the file.
    pub fn open(name: &'a str, column: Option<&'a str>, source: impl Read + 'a) -> Result<Self> {
        let source = Decoding::open(source).map_err(|error| error.at(name))?;
        Ok(Self::new(name, column, Window::of_stream(source)))
    }

    pub(super) fn new(name: &'a str, column: Option<&'a str>, window: Window<'a>) -> Self {
        Self { name, column, window, count: 0, table: None, array: None, last_piece: (0, false) }
    }

    /// The next items with their lines: at least `count`, unless the list ends first.
    pub fn next_items<T>(&mut self, count: usize, parse: Parse<T>) -> Result<Vec<(T, u64)>> {
        let mut items = Vec::new();
        while items.len() < count {
            self.window.refill().map_err(|error| error.at(self.name))?;
            let (text, known) = (self.window.ahead(), items.len());
            let start = text.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
            let (spaces, may_be_json) =
                (text.len() - start.len(), self.table.is_none() && !self.is_passing());
            if self.array.is_some() {
                items.extend(self.in_array(parse)?);
            } else if text.is_empty() {
                return if self.count == 0 && self.column.is_some() {
                    Err(self.no_column())
                } else {
                    Ok(items)
                };
            } else if may_be_json && self.begins_step(start) {
                self.window.pass(spaces);
                items.push(self.step("one whole step of a JSON Lines trace", parse)?);
            } else if may_be_json
                && start.strip_prefix('[').is_some_and(|it| begins_object(it.trim_start()))
            {
                self.window.pass(spaces + 1);
                self.array = Some(InArray::BeforeStep);
            } else {
                self.piece(parse, &mut items)?;
            }
            self.count += (items.len() - known) as u64;
        }
        Ok(items)
    }

    /// Other JSON with a field on each line, such as an object round the steps, is read as a table.
    fn begins_step(&self, text: &str) -> bool {
        let is_on_one_line = || text[1..].trim_start_matches([' ', '\t']).starts_with('"');
        begins_object(text)
            && (self.count > 0 || is_on_one_line() || JsonStep::first_of(text).is_ok())
    }

    fn is_passing(&self) -> bool {
        self.last_piece == (self.window.line, true)
    }

    fn no_column(&self) -> Error {
        invalid!("no column of it holds a known name").at(self.name)
    }

    /// Reads a line, or as much of a long one as the window has.
    fn piece<T>(&mut self, parse: Parse<T>, items: &mut Vec<(T, u64)>) -> Result<()> {
        let (text, line, known) = (self.window.ahead(), self.window.line, items.len());
        let cut = || text.rmatch_indices(is_separator).next().filter(|_| !self.window.is_last());
        let length = text.find('\n').map(|at| at + 1).or_else(|| cut().map(|it| it.0 + it.1.len()));
        let (piece, begins_line) =
            (&text[..length.unwrap_or(text.len())], self.last_piece.0 != line);
        let (is_passing, keep) = (self.is_passing(), |item| items.push((item, line)));
        let outcome = match &mut self.table {
            _ if is_passing => Ok(true),
            Some(table) if begins_line => table.row(piece, line, self.count, parse, keep),
            _ => plain::line(piece, parse, keep),
        };
        // What began as a plain list is one, and this line is a mistake in it.
        let is_first =
            self.count == 0 && self.table.is_none() && (outcome.is_err() || items.len() > known);
        let length = piece.len();
        if is_first && (outcome.is_err() || self.column.is_some()) {
            items.truncate(known);
            self.window.widen(TABLE_SAMPLE).map_err(|error| error.at(self.name))?;
            self.table = table::shape(self.name, self.column, self.window.ahead(), line, parse)?;
            if self.table.is_some() {
                return Ok(());
            } else if self.column.is_some() {
                return Err(self.no_column());
            }
        }
        self.last_piece = (line, outcome.map_err(|error| at_line(error, self.name, line))?);
        self.window.pass(length);
        Ok(())
    }

    /// Reads the next spaces, mark or step of an array.
    fn in_array<T>(&mut self, parse: Parse<T>) -> Result<Option<(T, u64)>> {
        let text = self.window.ahead();
        let spaces = text.len() - text.trim_start().len();
        if spaces > 0 {
            self.window.pass(spaces);
            return Ok(None);
        } else if self.array == Some(InArray::BeforeStep) {
            self.array = Some(InArray::AfterStep);
            return self.step("a step of a JSON array", parse).map(Some);
        }
        self.array = match text.chars().next() {
            Some(',') => Some(InArray::BeforeStep),
            Some(']') => None,
            _ => {
                let cause = invalid!("this is no JSON array of steps: expected `,` or `]`");
                return Err(at_line(cause, self.name, self.window.line));
            }
        };
        self.window.pass(1);
        Ok(None)
    }

    /// Reads the JSON object here, which should be `what`.
    fn step<T>(&mut self, what: &str, parse: Parse<T>) -> Result<(T, u64)> {
        loop {
            let (text, line) = (self.window.ahead(), self.window.line);
            match JsonStep::first_of(text) {
                Ok((step, length)) => {
                    let line = line + step.lines_before(text);
                    let item = step
                        .item(self.count + 1, parse)
                        .map_err(|error| at_line(error, self.name, line))?;
                    self.window.pass(length);
                    return Ok((item, line));
                }
                Err(error) if error.is_eof() && !self.window.is_last() => {
                    self.window.widen(2 * text.len()).map_err(|error| error.at(self.name))?;
                }
                Err(error) => {
                    // serde counts lines from the start of the step.
                    let cause = error.to_string();
                    let cause = cause.rsplit_once(" at line ").map_or(&*cause, |it| it.0);
                    return Err(at_line(invalid!("this is not {what}: {cause}"), self.name, line));
                }
            }
        }
    }
}
