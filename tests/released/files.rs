//! The family files of commit b86e8f7, against what that release's own program made of them.

use cunningham::{FamilyOptions, FamilySetup, Format, LayeredFamily, Model};
use flate2::Crc;

/// Each line has a file, an n, a format or `run`, and the CRC-32 of what the release printed.
const CHECKSUMS: &str = include_str!("../data/released/families.txt");

fn read(file: &str) -> LayeredFamily {
    let path = format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR"));
    LayeredFamily::read(file, &std::fs::read(path).unwrap()).unwrap()
}

/// What the file means, without the comments of an export, which are for people.
fn meaning(family: &LayeredFamily, n: usize, what: &str) -> String {
    let setup = FamilySetup::new(family, n, Model::Game, &FamilyOptions::default()).unwrap();
    let Ok(format) = <Format as clap::ValueEnum>::from_str(what, false) else {
        let switches = setup.trace(1u8).unwrap().map(|step| step.unwrap().switch.unwrap());
        return switches.flat_map(|switch| [switch, "\n"]).collect();
    };
    let text = setup.export(format).unwrap();
    text.split_inclusive('\n').filter(|line| !line.starts_with("//")).collect()
}

#[test]
fn every_family_file_means_what_it_meant() {
    for line in CHECKSUMS.lines() {
        let [file, n, what, promised] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let mut checksum = Crc::new();
        checksum.update(meaning(&read(file), n.parse().unwrap(), what).as_bytes());
        assert_eq!(format!("{:08x}", checksum.sum()), promised, "{line}");
    }
}

#[test]
fn every_family_that_shipped_still_ships_unchanged() {
    let names = "paper four ladder fibonacci alternating equal-priorities late-change popcount";
    for name in names.split(' ') {
        let released = read(&format!("released/{name}.toml"));
        assert_eq!(LayeredFamily::shipped(name).unwrap().to_toml(), released.to_toml(), "{name}");
    }
}
