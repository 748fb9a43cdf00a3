//! What is written where, and what is spared.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use super::super::{emit, folder};
use super::{EmittedFile, LADDER, shipped};
use crate::family::Model;
use crate::length::{LengthVerdict, ProofStep, Unproved, UnprovedCause};

fn write(folder: &Path, files: &[(&str, &str)]) -> Result<(), String> {
    let files = files.iter().map(|&(name, text)| EmittedFile::new(name, text)).collect_vec();
    folder::write(folder, &files).map_err(|error| error.to_string())
}

fn read(folder: &Path, name: &str) -> Option<String> {
    fs::read_to_string(folder.join(name)).ok()
}

#[test]
fn only_what_is_proved_is_written() {
    let home = tempfile::tempdir().unwrap();
    let (folder, ladder) = (home.path().join("new/proof"), shipped("ladder"));
    let failure = Unproved {
        step: ProofStep::Learn,
        cause: UnprovedCause::NoPattern,
        reason: String::new(),
        lengths_seen: vec![],
        guess: None,
    };
    let mut verdicts = vec![LengthVerdict { model: Model::Mdp, outcome: Err(failure) }];
    assert_eq!(emit(&folder, &ladder, &verdicts), Ok(vec![]));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);

    verdicts.extend(LADDER.iter().cloned());
    assert_eq!(emit(&folder, &ladder, &verdicts), Ok(vec![Model::Game]));
    let theorems = read(&folder, "Theorems.v").unwrap();
    let claim = "takes bland (game_of the_family the_priorities n) (2 ^ n - 1)";
    assert!(theorems.contains(claim) && !theorems.contains("mdp"), "{theorems}");
}

#[test]
fn its_own_files_are_replaced_or_removed_and_no_others() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path();
    fs::write(folder.join("Mine.v"), "mine").unwrap();
    write(folder, &[("A.v", "1"), ("in/B.v", "1"), ("C.v", "1"), ("D.v", "1")]).unwrap();
    fs::write(folder.join("C.v"), "2").unwrap();
    let date = || fs::metadata(folder.join("D.v")).unwrap().modified().unwrap();
    let before = date();
    write(folder, &[("A.v", "3"), ("D.v", "1")]).unwrap();
    let texts = ["Mine.v", "A.v", "in/B.v", "C.v"].map(|name| read(folder, name));
    assert_eq!(texts, [Some("mine".into()), Some("3".into()), None, Some("2".into())]);
    assert_eq!(date(), before);
}

#[test]
fn a_file_in_the_way_stops_everything() {
    type Obstruct = fn(&Path);
    let obstacles: [(&str, Obstruct); 4] = [
        ("B.v", |path| fs::write(path, "mine").unwrap()),
        ("B.v", |path| fs::create_dir(path).unwrap()),
        ("A.v", |path| fs::write(path, "2").unwrap()),
        (".cunningham", |path| fs::write(path, "mine").unwrap()),
    ];
    for (name, place) in obstacles {
        let home = tempfile::tempdir().unwrap();
        let folder = home.path();
        write(folder, &[("A.v", "1")]).unwrap();
        place(&folder.join(name));
        let before = read(folder, name);
        let early = folder::allow(folder, &["A.v".into(), "B.v".into()]).unwrap_err();
        let error = write(folder, &[("First.v", "3"), ("A.v", "3"), ("B.v", "3")]).unwrap_err();
        assert!(error.contains(&format!("{name}: cunningham did not write it")), "{error}");
        assert_eq!(early.to_string(), error);
        assert_eq!((read(folder, name), read(folder, "First.v")), (before, None));
    }
}

#[test]
fn a_read_only_file_is_neither_replaced_nor_removed() {
    for name in ["A.v", "Stale.v", ".cunningham"] {
        let home = tempfile::tempdir().unwrap();
        let (folder, path) = (home.path(), home.path().join(name));
        write(folder, &[("A.v", "1"), ("Stale.v", "1")]).unwrap();
        assert_eq!(folder::allow(folder, &["A.v".into()]), Ok(()));
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();

        let error = write(folder, &[("A.v", "2")]).unwrap_err();
        assert!(error.contains(&format!("{name}: it is read-only")), "{error}");
        assert_eq!(folder::allow(folder, &["A.v".into()]).unwrap_err().to_string(), error);
        assert_eq!(["A.v", "Stale.v"].map(|it| read(folder, it).unwrap()), ["1", "1"]);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_neither_followed_nor_replaced() {
    let home = tempfile::tempdir().unwrap();
    let (link, target) = (home.path().join("A.v"), home.path().join("nowhere"));
    std::os::unix::fs::symlink(&target, &link).unwrap();
    assert!(write(home.path(), &[("A.v", "1")]).is_err());
    assert!(link.is_symlink() && !target.exists());
}

#[test]
fn a_folder_that_cannot_be_one_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let error = write(file.path(), &[("A.v", "1")]).unwrap_err();
    assert!(error.ends_with("it is no folder"), "{error}");
    assert!(write(Path::new(""), &[]).unwrap_err().contains("empty"));
}
