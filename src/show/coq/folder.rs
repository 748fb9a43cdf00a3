//! Writes the files of a development, and loses none of the user's.
//!
//! A list in the folder holds the length and checksum of each file that was written there. So a
//! later call can tell its own files from other people's, and from those that have been edited.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path};

use flate2::Crc;
use itertools::Itertools;

use crate::error::{Error, Result, invalid};
use crate::file::atomic::AtomicFile;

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

/// What stands at a path.
enum Found {
    Nothing,
    File(Vec<u8>),
    /// A folder, a link or a device.
    Other,
}

/// The list of the files that were written to a folder.
struct Written(String);

impl Written {
    /// Reads the list, unless `folder` is no place for a development.
    fn of(folder: &Path) -> Result<Self> {
        if folder.as_os_str().is_empty() {
            return Err(invalid!("the name of the folder for Coq is empty"));
        } else if folder == Path::new("-") {
            return Err(invalid!(
                "the files for Coq cannot go to standard output; name a folder, or write ./- for one called -"
            ));
        } else if folder.symlink_metadata().is_ok() && !folder.is_dir() {
            return Err(invalid!("it is no folder").at(folder.display()));
        }
        match look(folder, LIST)? {
            Found::Nothing => Ok(Self(HEADING.into())),
            Found::File(list) if list.starts_with(HEADING.as_bytes()) => {
                Ok(Self(String::from_utf8_lossy(&list).into_owned()))
            }
            _ => Err(in_the_way(folder, LIST)),
        }
    }

    fn entries(&self) -> impl Iterator<Item = &str> {
        self.0.lines().skip(1)
    }

    /// Whether a file was written with just these bytes.
    fn has(&self, name: &str, bytes: &[u8]) -> bool {
        self.entries().contains(entry(name, bytes).trim_end())
    }

    /// The files that are still as they were written.
    fn unchanged<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a str> {
        let names = self.entries().filter_map(|line| line.splitn(3, ' ').nth(2)).unique();
        names.filter(move |&name| {
            Path::new(name).components().all(|it| matches!(it, Component::Normal(_)))
                && matches!(look(folder, name), Ok(Found::File(bytes)) if self.has(name, &bytes))
        })
    }

    /// Refuses a file that would be replaced or removed, if its owner has protected it.
    fn refuse_read_only(&self, folder: &Path) -> Result<()> {
        let mut paths = self.unchanged(folder).chain([LIST]).map(|name| folder.join(name));
        let read_only =
            paths.find(|path| path.metadata().is_ok_and(|it| it.permissions().readonly()));
        read_only.map_or(Ok(()), |path| {
            let error = invalid!(
                "it is read-only; make it writable, or name another folder. Nothing was written"
            );
            Err(error.at(path.display()))
        })
    }
}

/// Refuses a folder in which files with these names could not be written, whatever their texts.
pub fn allow(folder: &Path, names: &[String]) -> Result<()> {
    let written = Written::of(folder)?;
    for name in names {
        match look(folder, name)? {
            Found::Nothing => {}
            Found::File(bytes) if written.has(name, &bytes) => {}
            _ => return Err(in_the_way(folder, name)),
        }
    }
    written.refuse_read_only(folder)?;
    // Only a trial tells whether this user may write there. Its file has no name, and is gone at once.
    let nearest =
        |name: &String| folder.join(name).ancestors().find(|it| it.is_dir()).map(Path::to_owned);
    for home in names.iter().map(|name| nearest(name).unwrap_or_else(|| ".".into())).unique() {
        tempfile::tempfile_in(&home).map_err(|error| failed("write to", &home, &error))?;
    }
    Ok(())
}

/// Leaves `folder` with these files, and without the unchanged ones of an earlier development.
pub fn write(folder: &Path, files: &[EmittedFile]) -> Result<()> {
    let written = Written::of(folder)?;
    let mut changed = Vec::new();
    for file in files {
        match look(folder, &file.name)? {
            // Its date stays, so that `make` need not check it again.
            Found::File(bytes) if bytes == file.text.as_bytes() => {}
            Found::File(bytes) if written.has(&file.name, &bytes) => changed.push(file),
            Found::Nothing => changed.push(file),
            _ => return Err(in_the_way(folder, &file.name)),
        }
    }
    written.refuse_read_only(folder)?;

    // While files are replaced the list has the old and the new, so an interruption does no harm.
    let entries: String = files.iter().map(|it| entry(&it.name, it.text.as_bytes())).collect();
    replace(folder, LIST, &format!("{}{entries}", written.0))?;
    changed.iter().try_for_each(|file| replace(folder, &file.name, &file.text))?;
    for name in written.unchanged(folder).filter(|&name| files.iter().all(|it| it.name != name)) {
        let path = folder.join(name);
        fs::remove_file(&path).map_err(|error| failed("remove", &path, &error))?;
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
        let mut file = AtomicFile::create(&path)?;
        file.write_all(text.as_bytes())?;
        file.commit()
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
