//! Files named on the command line. `-` is standard input or output.

mod inputs;
mod output;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::progress::with_spinner;
use crate::error::{Result, invalid};
use crate::file::text::{MAX_BYTES, read_limited};
use crate::{EdgeList, List};
pub use output::{Sink, write};

/// The name that messages use.
pub fn name(path: &Path) -> String {
    path.display().to_string()
}

/// Opens an input, and gives its size if that is known. [`write`] will not overwrite it.
pub fn open(path: &Path) -> Result<(Box<dyn Read>, u64)> {
    inputs::remember(path);
    open_unguarded(path)
}

fn open_unguarded(path: &Path) -> Result<(Box<dyn Read>, u64)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), 0));
    }
    let file =
        File::open(path).map_err(|error| invalid!("cannot open it: {error}").at(name(path)))?;
    let size = file.metadata().map_or(0, |about| about.len());
    Ok((Box::new(file), size))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, MAX_BYTES)
}

pub fn read_up_to(path: &Path, limit: u64) -> Result<Vec<u8>> {
    inputs::remember(path);
    read_output(path, limit)
}

/// Reads a file that [`write`] may then replace: an output that a command goes on from.
pub fn read_output(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let (source, size) = open_unguarded(path)?;
    read_limited(source, size, limit).map_err(|error| error.at(name(path)))
}

pub fn list(path: &Path, column: Option<&str>) -> Result<List> {
    let list = with_spinner("reading", || List::read(&name(path), &read(path)?))?;
    Ok(column.into_iter().fold(list, List::with_column))
}

pub fn edges(path: &Path, column: Option<&str>) -> Result<EdgeList> {
    let list = list(path, column)?;
    with_spinner("reading", || EdgeList::from_list(&list))
}
