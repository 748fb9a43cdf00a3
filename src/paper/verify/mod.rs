//! The one place where the engines meet the spec.

mod audit;
mod compare;
mod coverage;
mod explain;
mod failure;
pub mod formulas;
mod inspector;
pub mod jump;
pub mod merge;
mod responses;
pub mod run;
mod segment;
pub mod shard;
pub mod states;
#[cfg(test)]
mod tests;
mod trace;
pub mod whole;

pub use compare::{Comparison, Difference, compare};
pub use explain::{CheckedStep, Explanation, explain, show_valuation};
pub use failure::Failure;
pub use inspector::{disagreement, first_wrong_edge};
pub use responses::Responses;

pub use trace::{LAST_REPLAYED_N, Step, Target, Trace, trace};
