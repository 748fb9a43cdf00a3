//! Readers of anyone's games, MDPs, LPs and lists. They know nothing of the construction.

mod archive;
pub mod atomic;
mod budget;
pub mod drn;
pub mod list;
pub mod lp;
pub mod mps;
mod packing;
pub mod pgsolver;
pub mod program;
mod remarks;
#[cfg(test)]
mod tests;
pub mod text;

use std::fmt::Display;

use crate::error::{Error, Result, invalid};

/// A format in which a game, an MDP or an LP is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum InputFormat {
    /// A parity game in PGSolver's format.
    Pgsolver,
    /// An MDP in Storm's explicit format.
    Drn,
    /// An LP in the CPLEX LP format.
    Lp,
    /// An LP in fixed or free MPS.
    Mps,
}

impl InputFormat {
    /// The format of `text`, by its first word outside a comment.
    pub(crate) fn of(text: &str) -> Result<Self> {
        let is_comment = |line: &str| {
            line.is_empty() || line.starts_with(['#', '\\', '*']) || line.starts_with("//")
        };
        let Some((line, number)) = lines(text).find(|(line, _)| !is_comment(line)) else {
            return Err(invalid!("it is empty, or has only comments"));
        };
        let word: String = line.chars().take_while(char::is_ascii_alphabetic).take(20).collect();
        match word.to_ascii_lowercase().as_str() {
            "" if line.starts_with('@') => Ok(Self::Drn),
            "" if line.starts_with(|c: char| c.is_ascii_digit()) => Ok(Self::Pgsolver),
            "parity" | "start" => Ok(Self::Pgsolver),
            "name" | "rows" | "objsense" | "objsen" | "objname" => Ok(Self::Mps),
            _ if lp::can_begin(line) => Ok(Self::Lp),
            _ => Err(invalid!(
                "line {number} begins with {}, but a game begins with `parity` or an id, a DRN file \
                 with `@type`, an LP file with `Maximize` or `Minimize`, and an MPS file with `NAME`",
                quoted(line)
            )),
        }
    }
}

/// Each line without the spaces round it, with its number. The size limit keeps that in range.
fn lines(text: &str) -> impl Iterator<Item = (&str, u32)> + Clone {
    text.lines().map(str::trim).zip(1..)
}

/// The start of `text` in quotes, for a message.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}

/// `error`, said of a line of the file `name`.
pub fn at_line(error: Error, name: &str, line: impl Display) -> Error {
    error.at(format_args!("{name}, line {line}"))
}

/// Refuses a name that lost a character in decoding, as it might then equal another.
fn legible(name: &str) -> Result<&str> {
    match name.contains(char::REPLACEMENT_CHARACTER) {
        true => Err(invalid!("the name {} is not in UTF-8; save the file so", quoted(name))),
        false => Ok(name),
    }
}
