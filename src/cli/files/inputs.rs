//! Every input that the process has opened, so that no output takes the place of one.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use same_file::Handle;

/// Paths and not handles, because `merge` may read more files than can be open at once.
static OPENED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn remember(path: &Path) {
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
}

/// The input that is the regular file `file`, under whatever name.
pub fn find(file: &Handle) -> Option<PathBuf> {
    let is_same = |path: &&PathBuf| match *path == Path::new("-") {
        true => Handle::stdin().is_ok_and(|it| it == *file),
        // To open a named pipe again would wait for a writer.
        false => path.is_file() && Handle::from_path(path).is_ok_and(|it| it == *file),
    };
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).iter().find(is_same).cloned()
}
