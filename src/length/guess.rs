//! Where there is no proof: the lengths of the first runs, and a recurrence that fits them.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::count::{LengthFormula, Recurrence};
use super::failure::Failure;
use super::run::Run;
use super::watch::Status;
use crate::family::{Member, Model};
use crate::rule::Driver;
use crate::spec::notation::family::Family;

/// Any 2k numbers obey a recurrence of order k, so a guess must foretell at least this many more.
const LEAST_SPARE: usize = 2;
/// The runs stop once a guess has this many terms to spare and a run is this long. A pattern can
/// break late, so short runs are all made.
const ENOUGH_SPARE: usize = 4;
const LONG_RUN: u64 = 5_000;
/// They also stop at this n, and before a run that would be longer than this in a game or an MDP.
const LAST_N: usize = 40;
const LONGEST_IN_A_GAME: u64 = 1_200_000;
const LONGEST_IN_AN_MDP: u64 = 40_000;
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

/// Runs the family's rule for one n after another, and adds each length to those of `status`.
pub fn measure(family: &Arc<Family>, model: Model, status: &Status) -> Result<(), Failure> {
    let longest = if model == Model::Game { LONGEST_IN_A_GAME } else { LONGEST_IN_AN_MDP };
    for n in family.least_n..=LAST_N {
        let member = Member::new(family.clone(), n).map_err(Failure::BadInput)?;
        member.allow_probabilities().map_err(Failure::BadInput)?;
        let mut driver = Driver::of_rule(member.order.clone(), family.rule.into(), 0);
        let (mut run, mut length) = (Run::start(&member, model, status.meter())?, 0);
        while run.advance(&mut driver)? {
            length += 1;
            if length > longest {
                return Ok(());
            }
        }
        run.reaches_sink()?;
        let lengths = &mut status.stage().lengths_seen;
        // The next run is taken to grow as this one did.
        let next = lengths.last().map_or(0, |&before| length * length / before.max(1));
        lengths.push(length);
        let guess = || LengthGuess::fitting(lengths, family.least_n);
        if next > longest
            || length >= LONG_RUN && guess().is_some_and(|it| it.spare_terms >= ENOUGH_SPARE)
        {
            break;
        }
    }
    Ok(())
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
