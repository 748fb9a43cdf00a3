//! Linear programs in the CPLEX LP format, with fractions `p/q` as in QSopt_ex.

mod headings;
mod names;
mod reader;
mod tokens;
mod writer;

use super::at_line;
use super::program::{Draft, LinearProgram};
use crate::error::Result;
use headings::Section;
use reader::{Fault, LpReader};
use tokens::{Dialect, Token, TokenKind, Tokens};
use writer::LpWriter;

/// Whether `word` asks for a maximum or for a minimum.
pub fn sense(word: &str) -> Option<bool> {
    let (start, rest) = word.split_at_checked(3)?;
    let is_whole = ["", "imize", "imise", "imum"].iter().any(|it| rest.eq_ignore_ascii_case(it));
    ["min", "max"].iter().position(|it| is_whole && start.eq_ignore_ascii_case(it)).map(|k| k == 1)
}

/// Whether `token` begins the title that QSopt_ex writes.
fn is_title(token: Token) -> bool {
    token.is("problem") || token.is("prob")
}

/// Whether a file in this format can begin with `line`.
pub fn can_begin(line: &str) -> bool {
    let tokens = Tokens::new(line, Dialect::default());
    sense(tokens.next.text).is_some()
        || is_title(tokens.next)
        || matches!(headings::spelled(tokens), Some((Section::Constraints | Section::Bounds, _)))
}

/// The program in `text`, and warnings. `name` is what messages call the file.
pub fn read(name: &str, text: &str) -> Result<(LinearProgram, Vec<String>)> {
    let draft = match LpWriter::of(text) {
        Some(writer) if writer.spaces_words() => as_written_by(writer, text),
        writer => by_the_format(writer, text),
    };
    draft.map(Draft::finish).map_err(|fault| at_line(fault.error, name, fault.line))
}

/// Reads `text` as its writer means it, unless it has been edited in a way that the writer's
/// spelling does not allow.
fn as_written_by(writer: LpWriter, text: &str) -> Result<Draft<'_>, Fault> {
    LpReader::read(text, Dialect { writer: Some(writer), skips_hashes: false }).or_else(|fault| {
        let mut draft = match by_the_format(None, text) {
            Ok(draft) => draft,
            Err(other) => return Err(if other.line > fault.line { other } else { fault }),
        };
        draft.remarks.line = fault.line;
        draft.remarks.add(format_args!(
            "up to here, the file is not as {writer} writes; so in all of it a sign ends a name, \
             and a name cannot begin with a digit"
        ));
        Ok(draft)
    })
}

/// The format makes `#` a name. It begins comments only if the first one cannot be a name.
fn by_the_format(writer: Option<LpWriter>, text: &str) -> Result<Draft<'_>, Fault> {
    let dialect = Dialect { writer, skips_hashes: false };
    LpReader::read(text, dialect).or_else(|fault| {
        let mut tokens = Tokens::new(text, dialect);
        while tokens.next.text != "#"
            && tokens.next.line <= fault.line
            && tokens.next.kind != TokenKind::End
        {
            tokens.take();
        }
        let hash = tokens.take();
        if hash.text != "#" || !(hash.line..=tokens.next.line).contains(&fault.line) {
            return Err(fault);
        }
        let mut draft = LpReader::read(text, Dialect { skips_hashes: true, ..dialect })?;
        draft.remarks.line = hash.line;
        draft
            .remarks
            .add("each word `#` is taken to begin a comment, though in this format `\\` does");
        Ok(draft)
    })
}
