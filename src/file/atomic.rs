//! Writes a file whole or not at all, and leaves nothing behind if the process is killed.
//!
//! The content goes into a file that has no name, which the system removes with the process. So no
//! signal needs to be handled.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

/// A file that takes the place of its target at [`AtomicFile::commit`], and is gone if it is dropped.
pub struct AtomicFile {
    content: BufWriter<File>,
    target: PathBuf,
}

impl AtomicFile {
    /// Fails if the folder of `target` cannot be written. A link at `target` is not followed.
    pub fn create(target: &Path) -> io::Result<Self> {
        let home = folder(target);
        let file = linkable::create(home).or_else(|_| tempfile::tempfile_in(home))?;
        Ok(Self { content: BufWriter::new(file), target: target.into() })
    }

    /// Puts the file in place, with the owner and the permissions of the one that it replaces.
    pub fn commit(self) -> io::Result<()> {
        let file = self.content.into_inner().map_err(io::IntoInnerError::into_error)?;
        make_ready(&file, &self.target)?;
        if linkable::link(&file, &self.target).is_ok() {
            return Ok(());
        }
        // A link cannot replace a file. So the new one has a hidden name between two system calls.
        let link = |name: &Path| linkable::link(&file, name);
        match tempfile::Builder::new().make_in(folder(&self.target), link) {
            Ok(named) => named.persist(&self.target).map_err(|failure| failure.error),
            Err(_) => copy_into_place(file, &self.target),
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.content.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.content.flush()
    }
}

/// The folder that `path` lies in.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives `file` the owner and the permissions of `target`, if that is there, and puts it on disk.
fn make_ready(file: &File, target: &Path) -> io::Result<()> {
    if let Ok(old) = fs::metadata(target) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone may choose among their own groups.
            _ = fchown(file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(file, None, Some(old.gid())));
        }
        file.set_permissions(old.permissions())?;
    }
    file.sync_all()
}

/// For a system that cannot give `content` a name. The copy has a hidden one while it is made.
fn copy_into_place(mut content: File, target: &Path) -> io::Result<()> {
    let mut copy = tempfile::Builder::new().make_in(folder(target), |it| File::create_new(it))?;
    // What is private must not be readable even while it is copied.
    make_ready(copy.as_file(), target)?;
    content.rewind()?;
    io::copy(&mut content, &mut copy)?;
    copy.as_file().sync_all()?;
    copy.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Files without a name that can be given one.
#[cfg(target_os = "linux")]
mod linkable {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

/// Other systems have none.
#[cfg(not(target_os = "linux"))]
mod linkable {
    use std::fs::File;
    use std::io::{self, ErrorKind};
    use std::path::Path;

    pub fn create(_: &Path) -> io::Result<File> {
        Err(ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_has_no_name_until_it_is_whole() {
        let home = tempfile::tempdir().unwrap();
        let target = home.path().join("out");
        let count = || fs::read_dir(&home).unwrap().count();
        for (text, files_before) in [("new", 0), ("replaced", 1)] {
            let [mut kept, mut dropped] = [0, 1].map(|_| AtomicFile::create(&target).unwrap());
            kept.write_all(text.as_bytes()).and(kept.flush()).unwrap();
            dropped.write_all(b"lost").unwrap();
            assert_eq!(count(), files_before);
            kept.commit().unwrap();
            drop(dropped);
            assert_eq!((fs::read_to_string(&target).unwrap().as_str(), count()), (text, 1));
        }
    }

    #[test]
    fn a_file_that_cannot_be_linked_is_copied() {
        let home = tempfile::tempdir().unwrap();
        let mut content = tempfile::tempfile_in(&home).unwrap();
        content.write_all(b"whole").unwrap();
        copy_into_place(content, &home.path().join("out")).unwrap();
        assert_eq!(fs::read(home.path().join("out")).unwrap(), b"whole");
        assert_eq!(fs::read_dir(&home).unwrap().count(), 1);
    }
}
