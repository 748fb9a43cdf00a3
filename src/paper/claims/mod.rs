//! The ledger: the list of the paper's statements, each with a computed verdict.
//!
//! [`statements`] has what is claimed, by section of the paper, and [`method`] the means to check
//! it. [`ledger`] runs the checks. A statement records only whether it is expected to fail, and
//! what to read instead; its verdict always comes from its check.

mod ledger;
mod method;
mod statements;
#[cfg(test)]
mod tests;

pub use ledger::{Claim, Exhibit, Ledger, claim, claim_ids, claims};
pub use method::{Prose, Verdict, Witness, wording};
pub use statements::errata::{Erratum, FaultKind};
pub use statements::{section_title, trust};
