//! Finds the list in a table from a spreadsheet, a script or a paper.

use std::cmp::Reverse;

use itertools::Itertools;

use super::plain::{self, Parse};
use crate::error::{Result, invalid};
use crate::file::{at_line, quoted};
use crate::number;

/// A space stands for any run of white space.
const SEPARATORS: [u8; 7] = *b"\t;,|&: ";
/// The layout is read off this many rows, and this many bytes of a row are looked at.
const SAMPLE: usize = 100;
const LONGEST_ROW: usize = 1 << 16;
/// Columns after these are not looked at.
const MOST_COLUMNS: usize = 1024;
/// Headings that settle which column is meant.
const LIST_HEADINGS: [&str; 7] =
    ["switch", "switches", "enter", "enters", "entering", "in", "pivot"];

struct CellRow<'a> {
    text: &'a str,
    line: u64,
    /// With any quotes, which may be part of a name.
    cells: Vec<String>,
}

fn bare(cell: &str) -> &str {
    cell.trim_matches(['"', '\'', '`'])
}

impl<'a> CellRow<'a> {
    fn new(text: &'a str, line: u64, splitter: &mut Splitter) -> Self {
        let content = text[..text.floor_char_boundary(LONGEST_ROW)].trim_end_matches('\n');
        let content = content.split(r"\\").next().unwrap_or(content);
        let content =
            [" #", "\t# "].iter().fold(content, |it, mark| it.split(mark).next().unwrap_or(it));
        let cells = match splitter {
            None => content.split_whitespace().take(MOST_COLUMNS).map(String::from).collect(),
            Some(parser) => split(parser, content),
        };
        Self { text: text.trim(), line, cells }
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| bare(cell))
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| bare(cell))
    }

    fn item<T>(&self, column: usize, parse: Parse<T>) -> Result<T> {
        let whole = self.cells.get(column).and_then(|cell| plain::unquoted(cell, parse));
        whole.map_or_else(|| parse(self.cell(column)), Ok)
    }

    fn holds_item<T>(&self, parse: Parse<T>) -> bool {
        (0..self.cells.len()).any(|column| self.item(column, parse).is_ok())
    }
}

/// What splits a row into cells, unless white space does.
type Splitter = Option<csv_core::Reader>;

fn splitter(separator: u8) -> Splitter {
    (separator != b' ').then(|| csv_core::ReaderBuilder::new().delimiter(separator).build())
}

/// Whether `line` is a comment, or a rule that Markdown or LaTeX draws.
fn is_rule<T>(line: &str, parse: Parse<T>) -> bool {
    let line = line.trim();
    let first = || line.split(plain::is_separator).next().unwrap_or(line);
    line.starts_with(['#', '%']) && parse(first()).is_err()
        || line.starts_with('\\') && !line.contains('&') && !line.starts_with(r"\(")
        || line.chars().all(|c| "-=+|:,;\" \t".contains(c))
}

fn split(parser: &mut csv_core::Reader, line: &str) -> Vec<String> {
    parser.reset();
    let (mut rest, mut cells) = (line.as_bytes(), Vec::new());
    let (mut buffer, mut length) = (vec![0; line.len() + 1], 0);
    loop {
        let (outcome, read, written) = parser.read_field(rest, &mut buffer[length..]);
        (rest, length) = (&rest[read..], length + written);
        match outcome {
            csv_core::ReadFieldResult::InputEmpty => {}
            csv_core::ReadFieldResult::Field { .. } if cells.len() < MOST_COLUMNS => {
                cells.push(
                    String::from_utf8_lossy(&buffer[..std::mem::take(&mut length)]).trim().into(),
                );
            }
            _ => return cells,
        }
    }
}

/// Where a table has its items.
pub struct TableShape {
    /// The line of the first row that has data.
    top: u64,
    /// `None` for a plain list below a title.
    column: Option<usize>,
    splitter: Splitter,
    heading: Option<Vec<String>>,
    /// The column that counts the steps, and the number that it began with.
    steps: Option<usize>,
    first_step: Option<u64>,
}

/// The shape of the table in `text`, or `None` if it is no table of such items. The text begins on
/// this `line` of the file `name`, and the user may have named the `wanted` column.
pub fn shape<T>(
    name: &str,
    wanted: Option<&str>,
    text: &str,
    line: u64,
    parse: Parse<T>,
) -> Result<Option<TableShape>> {
    let lines =
        text.lines().zip(line..).filter(|it| !is_rule(it.0, parse)).take(SAMPLE).collect_vec();
    let rows = |separator: u8| {
        let mut splitter = splitter(separator);
        lines.iter().map(move |&(text, line)| CellRow::new(text, line, &mut splitter))
    };
    // Spaces split nearly anything, a title included, so they must do clearly better.
    let best = SEPARATORS.into_iter().min_by_key(|&separator| {
        let count = rows(separator).filter(|row| row.holds_item(parse)).count();
        Reverse(if separator == b' ' && count > 2 { count - 1 } else { count })
    });
    let Some(separator) = best else { return Ok(None) };
    let sample = rows(separator).collect_vec();
    let Some(top) = sample.iter().position(|row| row.holds_item(parse)) else { return Ok(None) };
    let (above, body) = sample.split_at(first_data_row(&sample, top));
    let heading = above.last();
    let is_plain = |row: &CellRow| plain::line(row.text, parse, drop).is_ok();
    if wanted.is_none() && heading.is_none() && (body.len() == 1 || body.iter().any(is_plain)) {
        return Ok(None);
    }
    // A mistyped first item must not pass for a heading.
    let is_like_item = |cell: &str| {
        cell.is_empty() || !cell.contains(' ') && cell.contains(|c: char| c.is_ascii_digit())
    };
    if let Some(row) = heading.filter(|row| row.texts().all(is_like_item)) {
        let cell = row.texts().find(|cell| cell.contains(char::is_alphabetic));
        cell.map(parse).transpose().map_err(|error| at_line(error, name, row.line))?;
    }
    let has_title_only = wanted.is_none()
        && heading.is_some_and(|row| row.cells.len() != body[0].cells.len())
        && body.iter().all(is_plain);
    let column = (!has_title_only).then(|| choose_column(wanted, heading, body, parse));
    Ok(Some(TableShape {
        top: body[0].line,
        column: column.transpose().map_err(|error| error.at(name))?,
        splitter: splitter(separator),
        heading: heading.map(|row| row.texts().map_into().collect()),
        steps: heading
            .and_then(|row| row.texts().position(|cell| cell.eq_ignore_ascii_case("step"))),
        first_step: None,
    }))
}

impl TableShape {
    /// Reads the row that begins with `text`, after `count` items. Says whether the rest of its
    /// line, if any, has no item.
    pub fn row<T>(
        &mut self,
        text: &str,
        line: u64,
        count: u64,
        parse: Parse<T>,
        mut keep: impl FnMut(T),
    ) -> Result<bool> {
        if line < self.top || is_rule(text, parse) {
            return Ok(true);
        }
        let Some(column) = self.column else { return plain::line(text, parse, keep) };
        let row = CellRow::new(text, line, &mut self.splitter);
        // A long table repeats its heading.
        if ["", "-"].contains(&row.cell(column))
            || self.heading.as_ref().is_some_and(|it| row.texts().eq(it))
        {
            return Ok(true);
        }
        keep(row.item(column, parse)?);
        let Some(step) = self.steps.map(|it| row.cell(it)) else { return Ok(true) };
        // Scripts count from 0, so the first row decides where the count begins.
        let is_zero = || number::integer(step) == Ok(0u8.into());
        let due = count + *self.first_step.get_or_insert_with(|| if is_zero() { 0 } else { 1 });
        // A spreadsheet may write step 1000 as `1,000`, or as `1000,0` with a decimal comma.
        let digits: String = step.chars().filter(char::is_ascii_digit).collect();
        if digits != due.to_string() && number::integer(&step.replace(',', ".")) != Ok(due.into()) {
            return Err(invalid!(
                "this is step {}, but step {due} is due: a list must have every step from 1",
                quoted(step)
            ));
        }
        Ok(true)
    }
}

/// `first_item`, or an earlier row that must be data although it has no item: one below a heading
/// that we know, or one whose number comes just before.
fn first_data_row(sample: &[CellRow], first_item: usize) -> usize {
    let (above, first) = (&sample[..first_item], &sample[first_item]);
    let is_known =
        |cell: &str| LIST_HEADINGS.iter().chain(&["step"]).any(|it| cell.eq_ignore_ascii_case(it));
    let heading = above
        .iter()
        .rposition(|row| row.cells.len() == first.cells.len() && row.texts().any(is_known));
    let number = |row: &CellRow| row.cell(0).parse::<u32>().ok().map(u64::from);
    let is_numbered = above.last().and_then(number).is_some_and(|it| Some(it + 1) == number(first));
    heading.map_or(first_item - usize::from(is_numbered), |row| row + 1)
}

fn choose_column<T>(
    wanted: Option<&str>,
    heading: Option<&CellRow>,
    body: &[CellRow],
    parse: Parse<T>,
) -> Result<usize> {
    let width = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let title = |column: usize| heading.map_or("", |row| row.cell(column));
    let candidates =
        (0..width).filter(|&k| body.iter().any(|row| row.item(k, parse).is_ok())).collect_vec();
    let describe = |&k: &usize| match title(k) {
        "" => (k + 1).to_string(),
        title => format!("{} ({})", k + 1, quoted(title)),
    };
    let choices = candidates.iter().take(6).map(describe).join(", ");
    if let Some(wanted) = wanted {
        let named = (0..width).find(|&k| title(k).eq_ignore_ascii_case(wanted));
        let numbered = wanted.parse::<usize>().ok().and_then(|k| k.checked_sub(1));
        let found = named.or(numbered).filter(|k| candidates.contains(k));
        return found.ok_or_else(|| {
            invalid!("it has no column {} with the list; --column can be {choices}", quoted(wanted))
        });
    }
    let is_named = |&&k: &&usize| LIST_HEADINGS.iter().any(|it| title(k).eq_ignore_ascii_case(it));
    let only = candidates
        .iter()
        .exactly_one()
        .or_else(|_| candidates.iter().filter(is_named).exactly_one());
    only.copied().map_err(|_| {
        invalid!("the list could be in any of the columns {choices}; name one with --column")
    })
}
