//! A search for a family with a longer run, or for a smaller one, by annealing.
//!
//! Nothing here is trusted: what it finds is a family file, which is then run and proved like any
//! other. All its arithmetic is in integers, so a seed gives the same file on every machine.

mod boards;
mod changes;
mod goal;
mod logarithm;
mod plan;
mod population;
mod record;
mod report;
mod size;
mod small_game;
mod tally;
#[cfg(test)]
mod tests;
mod walker;

pub use plan::{MAX_WALKERS, Plan, Sizes, Vary};
pub use population::Search;
pub use record::Record;
pub use report::Report;
