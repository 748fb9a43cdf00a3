//! Writes the files of a development, and loses none of the user's.
//!
//! A list in the folder holds the length and checksum of each file that was written there. So a
//! later call can tell its own files from other people's, and from those that have been edited.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path};

use flate2::Crc;
use rustc_hash::FxHashSet;

use crate::error::{Error, Result, invalid};

const LIST: &str = ".cunningham";
const HEADING: &str = "The files that cunningham wrote here, by checksum, length and name.\n";

/// Far more than any file of a development has.
const MOST_BYTES: u64 = 1 << 28;

/// A file, by its path from the folder.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EmittedFile {
    pub name: String,
    pub text: String,
}

impl EmittedFile {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// What places at a path.
enum Found {
    Nothing,
    File(Vec<u8>),
    /// A folder, a link or a device.
    Other,
}

/// Leaves `folder` with these files, and without the unchanged ones of an earlier development.
pub fn write(folder: &Path, files: &[EmittedFile]) -> Result<()> {
    if folder.as_os_str().is_empty() {
        return Err(invalid!("the name of the folder for Coq is empty"));
    } else if folder.exists() && !folder.is_dir() {
        return Err(invalid!("it is no folder").at(folder.display()));
    }
    let old_list = match look(folder, LIST)? {
        Found::Nothing => HEADING.into(),
        Found::File(list) if list.starts_with(HEADING.as_bytes()) => {
            String::from_utf8_lossy(&list).into_owned()
        }
        _ => return Err(in_the_way(folder, LIST)),
    };
    let known: FxHashSet<&str> = old_list.lines().skip(1).collect();
    let is_own = |name: &str, bytes: &[u8]| known.contains(entry(name, bytes).trim_end());

    let mut changed = Vec::new();
    for file in files {
        match look(folder, &file.name)? {
            // Its date stays, so that `make` need not check it again.
            Found::File(bytes) if bytes == file.text.as_bytes() => {}
            Found::File(bytes) if is_own(&file.name, &bytes) => changed.push(file),
            Found::Nothing => changed.push(file),
            _ => return Err(in_the_way(folder, &file.name)),
        }
    }

    // While files are replaced the list has the old and the new, so an interruption does no harm.
    let entries: String = files.iter().map(|it| entry(&it.name, it.text.as_bytes())).collect();
    replace(folder, LIST, &format!("{old_list}{entries}"))?;
    changed.iter().try_for_each(|file| replace(folder, &file.name, &file.text))?;
    for name in known.iter().filter_map(|line| line.splitn(3, ' ').nth(2)) {
        let is_inside = Path::new(name).components().all(|it| matches!(it, Component::Normal(_)));
        let is_stale = is_inside && files.iter().all(|file| file.name != name);
        if is_stale && matches!(look(folder, name), Ok(Found::File(old)) if is_own(name, &old)) {
            let path = folder.join(name);
            fs::remove_file(&path).map_err(|error| failed("remove", &path, &error))?;
        }
    }
    replace(folder, LIST, &format!("{HEADING}{entries}"))
}

fn entry(name: &str, bytes: &[u8]) -> String {
    let mut checksum = Crc::new();
    checksum.update(bytes);
    format!("{:08x} {} {name}\n", checksum.sum(), bytes.len())
}

fn look(folder: &Path, name: &str) -> Result<Found> {
    let path = folder.join(name);
    let read = || {
        let about = fs::symlink_metadata(&path)?;
        if !about.is_file() || about.len() > MOST_BYTES {
            return Ok(Found::Other);
        }
        let mut bytes = Vec::new();
        File::open(&path)?.read_to_end(&mut bytes).map(|_| Found::File(bytes))
    };
    match read() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Found::Nothing),
        found => found.map_err(|error| failed("write", &path, &error)),
    }
}

/// Writes one file, whole or not at all.
fn replace(folder: &Path, name: &str, text: &str) -> Result<()> {
    let path = folder.join(name);
    let home = path.parent().unwrap_or(folder);
    let write = || {
        fs::create_dir_all(home)?;
        let mut file = tempfile::Builder::new().make_in(home, |name| File::create_new(name))?;
        file.write_all(text.as_bytes())?;
        file.persist(&path).map(drop).map_err(io::Error::from)
    };
    write().map_err(|error| failed("write", &path, &error))
}

fn in_the_way(folder: &Path, name: &str) -> Error {
    let cause = "cunningham did not write it, or it has been changed since";
    invalid!("{cause}; move it, or name another folder. Nothing was written")
        .at(folder.join(name).display())
}

fn failed(action: &str, path: &Path, error: &io::Error) -> Error {
    invalid!("cannot {action} it: {error}").at(path.display())
}
