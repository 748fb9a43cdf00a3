//! What several test modules share.

use proptest::test_runner::{Config, RngSeed};
use quickcheck::{Gen, QuickCheck, Testable};

use crate::spec::{Cell, Reading};

/// Turns a cell into its opposite.
pub fn negate(cell: &mut Cell) {
    cell.repair = Some(!cell.formula(Reading::Repaired).clone());
}

/// proptest with this many cases, the same ones every time.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(13_053_944),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Checks a law with quickcheck, on the same cases every time.
pub fn law(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(8, 13_053_944)).tests(1000).quickcheck(property);
}

/// Compares `text` with the file of this name in `snapshots/`.
#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => "../snapshots",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, text);
    });
}
