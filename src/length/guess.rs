//! Where there is no proof: a recurrence that fits the lengths of the first runs.

use itertools::Itertools;
use num_bigint::BigInt;

use super::count::{LengthFormula, Recurrence};

/// Any 2k numbers obey a recurrence of order k, so a guess must foretell at least this many more.
const LEAST_SPARE: usize = 2;
/// A closed form is sought with roots up to this size.
const LARGEST_ROOT: u8 = 64;

/// A recurrence that fits the lengths of the first runs. Nothing says that it goes on fitting.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthGuess {
    /// The least one that fits.
    pub recurrence: Recurrence,
    /// Its solution, if its roots are small whole numbers.
    pub closed_form: Option<LengthFormula>,
    /// How many of the lengths it foretells, beyond those that determine it.
    pub spare_terms: usize,
}

impl LengthGuess {
    /// The guess for `lengths`, which begin at n = `first`, if one has terms to spare.
    pub(crate) fn fitting(lengths: &[u64], first: usize) -> Option<Self> {
        let values = lengths.iter().map(|&it| BigInt::from(it)).collect_vec();
        let recurrence = Recurrence::fit(&values, first)?;
        // Lengths before the recurrence begins are as free as its coefficients.
        let spare_terms = values.len().checked_sub(2 * (recurrence.from() - first))?;
        (spare_terms >= LEAST_SPARE).then(|| Self {
            closed_form: LengthFormula::solve(&recurrence, &LARGEST_ROOT.into(), &values, first),
            recurrence,
            spare_terms,
        })
    }
}

#[test]
fn a_guess_needs_terms_to_spare_and_must_fit_all() {
    let guess =
        |lengths: &[u64]| LengthGuess::fitting(lengths, 2)?.closed_form.map(|it| it.to_string());
    assert_eq!(guess(&[27, 63, 135, 279, 567, 1143]).as_deref(), Some("9·2^n − 9"));
    assert_eq!(guess(&[30, 70, 150, 310, 630]), None);
    assert_eq!(LengthGuess::fitting(&[30, 70, 150, 310, 630, 1243, 2486], 2), None);
    assert_eq!(LengthGuess::fitting(&[], 2), None);
    assert_eq!(guess(&[0, 0, 0]).as_deref(), Some("0"));
}
