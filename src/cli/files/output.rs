//! Writes an output so that nothing a user had is lost: no input, no log and no link.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{inputs, name};
use crate::cli::Stop;
use crate::error::{Error, Result, invalid};
use crate::file::atomic::{AtomicFile, folder};

/// More links in a row than any system follows.
const MOST_LINKS: usize = 64;

/// How an output gets to where its path leads.
enum Destination {
    /// Through standard output, which has the same file open.
    StandardOutput,
    /// To the end of a pipe, a device, or a file that the caller has open.
    Append(BufWriter<Box<dyn Write>>),
    /// By a new file, which takes this place once it is whole.
    Replace(AtomicFile),
    /// Nowhere: the reader of a pipe may stop when it has seen enough.
    Closed,
}

/// An output that is written piece by piece. A file stays as it was until [`Sink::finish`].
///
/// `out` is standard output in each method.
pub struct Sink<'a> {
    path: &'a Path,
    destination: Destination,
}

impl<'a> Sink<'a> {
    /// Refuses a path that cannot be written, or that leads to an input.
    pub fn open(path: &'a Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self { path, destination: Destination::StandardOutput });
        }
        spare_inputs(path)?;
        Ok(Self { path, destination: destination(path).map_err(|error| failed(path, error))? })
    }

    /// Whether it is a file that is replaced whole, and so can be written more than once.
    pub fn replaces(&self) -> bool {
        matches!(self.destination, Destination::Replace(_))
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self.destination, Destination::StandardOutput)
    }

    pub fn write(&mut self, text: &str, out: &mut dyn Write) -> Result<(), Stop> {
        self.attempt(out, |stream| stream.write_all(text.as_bytes()))
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        self.attempt(out, |stream| stream.flush())
    }

    pub fn finish(mut self, out: &mut dyn Write) -> Result<(), Stop> {
        match self.destination {
            Destination::Replace(file) => Ok(file.commit().map_err(|it| failed(self.path, it))?),
            _ => self.flush(out),
        }
    }

    fn attempt(
        &mut self,
        out: &mut dyn Write,
        action: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Stop> {
        let outcome = match &mut self.destination {
            Destination::StandardOutput => return Ok(action(out)?),
            Destination::Append(stream) => action(stream),
            Destination::Replace(file) => action(file),
            Destination::Closed => Ok(()),
        };
        match outcome {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.destination = Destination::Closed;
                Ok(())
            }
            outcome => Ok(outcome.map_err(|error| failed(self.path, error))?),
        }
    }
}

/// Writes what `content` gives, whole or not at all. A path that cannot be written, or that leads
/// to an input, is refused before `content` is computed.
pub fn write(
    path: &Path,
    out: &mut dyn Write,
    content: impl FnOnce() -> Result<String>,
) -> Result<(), Stop> {
    let mut sink = Sink::open(path)?;
    let content = content()?;
    if path != Path::new("-") {
        // The computation may have read more.
        spare_inputs(path)?;
    }
    sink.write(&content, out)?;
    sink.finish(out)
}

fn failed(path: &Path, error: io::Error) -> Error {
    invalid!("cannot write it: {error}").at(name(path))
}

fn spare_inputs(path: &Path) -> Result<()> {
    let file = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(input) = file.as_ref().and_then(inputs::find) else { return Ok(()) };
    let input = if input == Path::new("-") {
        "standard input".into()
    } else {
        format!("the input {}", name(&input))
    };
    Err(invalid!("writing it would overwrite {input}; name another file").at(name(path)))
}

fn destination(path: &Path) -> io::Result<Destination> {
    let (target, is_open_file) = follow_links(path)?;
    // This also asks the system whether the file may be written, which renaming would not.
    let file = match File::options().append(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound && target.file_name().is_some() => None,
        file => Some(file?),
    };
    if let Some(file) = file {
        let about = file.metadata()?;
        let handle = Handle::from_file(file.try_clone()?).ok();
        if handle.is_some() && handle == Handle::stdout().ok() {
            return Ok(Destination::StandardOutput);
        } else if handle.is_some() && handle == Handle::stderr().ok() {
            return Ok(Destination::Append(BufWriter::new(Box::new(io::stderr()))));
        } else if about.is_file() && about.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        } else if !about.is_file() || is_open_file {
            return Ok(Destination::Append(BufWriter::new(Box::new(file))));
        }
    }
    AtomicFile::create(&target).map(Destination::Replace)
}

/// Where the links from `path` end, whether or not a file is there, and whether one of them stands
/// for a file that a process has open.
fn follow_links(path: &Path) -> io::Result<(PathBuf, bool)> {
    let mut place = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let home = fs::canonicalize(folder(&place)).unwrap_or_default();
        if home == Path::new("/dev/fd") || home.starts_with("/proc") && home.ends_with("fd") {
            return Ok((place, true));
        }
        match fs::read_link(&place) {
            Ok(next) => place = folder(&place).join(next),
            Err(_) => return Ok((place, false)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}
