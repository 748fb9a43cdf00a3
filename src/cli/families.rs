//! The command `families`, and the family that `--family` names.

use std::io::Write;
use std::path::Path;

use itertools::Itertools;

use super::{Outcome, Output, files, warn};
use crate::LayeredFamily;
use crate::error::{Result, invalid};
use crate::family::file::MAX_FAMILY_BYTES;
use crate::spec::notation::family::Family;

fn names() -> String {
    Family::shipped_files().map(|it| it.0).join(", ")
}

/// The family that ships under this name, or else that of the file.
pub fn load(path: &Path) -> Result<LayeredFamily> {
    let name = files::name(path);
    if let Some(family) = LayeredFamily::shipped(&name) {
        if path.is_file() {
            warn(format_args!(
                "{name} is the family that comes with the program; for your file, write ./{name}"
            ));
        }
        return Ok(family);
    } else if name != "-" && path.try_exists().is_ok_and(|exists| !exists) {
        return Err(invalid!("{name} is neither a file nor one of the families {}", names()));
    }
    LayeredFamily::read(&name, &files::read_up_to(path, MAX_FAMILY_BYTES)?)
}

/// Prints the file of the family with this name, or else a line for each family.
pub fn list(name: Option<&str>, out: &mut Output) -> Outcome {
    if let Some(name) = name {
        let unknown = || invalid!("no family is called {name:?}; there are {}", names());
        let (_, file) = Family::shipped_files().find(|it| it.0 == name).ok_or_else(unknown)?;
        write!(out, "{file}")?;
        return Ok(true);
    }
    for (name, file) in Family::shipped_files() {
        let summary = file.lines().next().unwrap_or_default().trim_start_matches("# ");
        writeln!(out, "{name:<21}{summary}")?;
    }
    Ok(true)
}
