//! The HTML companion: one page that needs no other file and no network.
//!
//! `paper` and `family` each lay out a page, within one `frame` and around one `stepper`.

mod automaton;
mod chart;
mod errata;
mod family;
mod frame;
mod gallery;
mod paper;
mod plot;
mod proof;
mod ring;
mod runs;
mod stepper;
mod tour;
mod verdicts;

use crate::error::Result;
use crate::paper::claims::Ledger;
pub(crate) use family::family_page;
pub(crate) use paper::page;

/// Computes every verdict and returns the HTML companion.
pub fn report() -> Result<String> {
    page(&Ledger::compute(None)?)
}
