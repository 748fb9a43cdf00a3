//! Family files, as `docs/families.md` describes them.

mod diagnostic;
pub mod formula;
mod keys;
mod lists;
mod members;
mod rows;
#[cfg(test)]
mod tests;
mod values;
mod words;
mod write;

use crate::error::Result;
use crate::file::text::decode_up_to;
use crate::spec::notation::family::Family;

/// The version of the format that is read and written.
const VERSION: i64 = 1;
/// The largest file.
pub const MAX_FAMILY_BYTES: u64 = 1 << 20;
/// The most letters.
pub const MAX_LETTERS: usize = 32;
/// The most characters of a letter.
const MAX_LETTER_LENGTH: usize = 16;
/// The most entries of a row. Each has a label of one digit.
const MAX_ENTRIES: usize = 10;
/// The greatest `least_n`.
const MAX_LEAST_N: i64 = 16;
/// How far from layer 0 or layer n an index may lie.
const MAX_INDEX: i64 = 8;
/// How far from its own layer an edge may lead.
pub const MAX_REACH: usize = 2;
/// The greatest M and |K| in a priority Mn + Ki + C.
const MAX_SLOPE: i64 = 64;
/// The greatest |C| in a priority, and the greatest `rewards_from`.
const MAX_CONSTANT: i64 = 1000;

impl Family {
    /// Reads a family file, and checks that it describes a graph with an ordering for every n.
    /// `name` is what messages call it. An error shows the line, with the place underlined.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        // The name goes into comments of other files, which a line break would end.
        let name = name.replace(char::is_control, " ");
        let text = decode_up_to(bytes, MAX_FAMILY_BYTES).map_err(|error| error.at(&name))?;
        let checked = keys::read(&name, &text)
            .and_then(|(family, places)| members::check(&family, &places).map(|()| family));
        checked.map_err(|diagnostic| diagnostic.shown_in(&name, &text))
    }
}
