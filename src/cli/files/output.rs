//! Writes an output so that nothing a user had is lost: no input, no log and no link.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::{inputs, name};
use crate::cli::Stop;
use crate::error::{Result, invalid};

/// More links in a row than any system follows.
const MOST_LINKS: usize = 64;

/// How an output gets to where its path leads.
enum Destination {
    /// Through this stream of the process, which has the same file open.
    StandardOutput,
    StandardError,
    /// To the end of a pipe, a device, or a file that the caller has open.
    Append(File),
    /// By a new file, which takes this place once it is whole.
    Replace(PathBuf, Option<Metadata>),
}

/// Writes what `content` gives, whole or not at all. A path that cannot be written, or that leads
/// to an input, is refused before `content` is computed.
pub fn write(
    path: &Path,
    out: &mut dyn Write,
    content: impl FnOnce() -> Result<String>,
) -> Result<(), Stop> {
    if path == Path::new("-") {
        return Ok(out.write_all(content()?.as_bytes())?);
    }
    let failed = |error: io::Error| invalid!("cannot write it: {error}").at(name(path));
    spare_inputs(path)?;
    let destination = destination(path).map_err(failed)?;
    let content = content()?;
    // The computation may have read more.
    spare_inputs(path)?;
    let outcome = match destination {
        Destination::StandardOutput => out.write_all(content.as_bytes()),
        Destination::StandardError => io::stderr().write_all(content.as_bytes()),
        Destination::Append(mut file) => file.write_all(content.as_bytes()),
        Destination::Replace(target, old) => replace(&target, old.as_ref(), &content),
    };
    // The reader of a pipe may stop when it has seen enough.
    Ok(outcome.or_else(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(failed(error)) }
    })?)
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
        Err(error) if error.kind() == io::ErrorKind::NotFound && target.file_name().is_some() => {
            None
        }
        file => Some(file?),
    };
    let old = file.as_ref().map(File::metadata).transpose()?;
    if let Some((file, about)) = file.zip(old.as_ref()) {
        let handle = Handle::from_file(file.try_clone()?).ok();
        if handle.is_some() && handle == Handle::stdout().ok() {
            return Ok(Destination::StandardOutput);
        } else if handle.is_some() && handle == Handle::stderr().ok() {
            return Ok(Destination::StandardError);
        } else if about.is_file() && about.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        } else if !about.is_file() || is_open_file {
            return Ok(Destination::Append(file));
        }
    }
    // The trial file goes at once, so an interrupted computation leaves nothing behind.
    drop(beside(&target)?);
    Ok(Destination::Replace(target, old))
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

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn beside(target: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder(target), |name| File::create_new(name))
}

fn replace(target: &Path, old: Option<&Metadata>, content: &str) -> io::Result<()> {
    let mut file = beside(target)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone may choose among their own groups.
            _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(content.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}
