//! Machine checks of Avis and Friedmann, *An exponential lower bound for Cunningham's rule*.
//!
//! A [`Setup`] names a model and n. [`verify`] checks every step of its run, [`trace`] streams the
//! steps, [`explain`] gives the reasons for one, [`compare`] holds another program's switches
//! against them, and [`export`] writes the model for other tools. [`claims`] gives a verdict on
//! each statement of the paper, and [`prove`] is the proof for every n. A [`Problem`] is any game,
//! MDP or LP, to be solved by a [`Rule`] or by a [`PivotRule`] of your own.
//!
//! ```
//! use cunningham::{Model, Options, Setup};
//!
//! let setup = Setup::new(3, Model::Lp, &Options::default())?;
//! let run = cunningham::verify(&setup)?;
//! assert_eq!(run.steps(), 36);
//! assert!(run.failures().is_empty());
//!
//! let third = cunningham::explain(&setup, 3)?;
//! assert_eq!(third.step().switch.to_string(), "d3^0");
//! # Ok::<(), cunningham::Error>(())
//! ```
//!
//! A [`LayeredFamily`] is a construction of your own, read from a file.
//! [`LayeredFamily::prove`] gives the length of its run for every n, and a [`FamilySetup`] runs and
//! exports it for one n.
//!
//! To test a table cell of your own, write it with [`spec`] and give it to [`prove_cell`], as
//! `examples/own_cell.rs` does. [`Step::satisfies`] evaluates one on a single step.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// They are `pub(crate)` because `tests/units.rs` has this file as a module.
pub(crate) mod cli;
pub(crate) mod engine;
pub(crate) mod error;
pub(crate) mod family;
pub(crate) mod file;
pub(crate) mod length;
pub(crate) mod library;
pub(crate) mod number;
pub(crate) mod paper;
pub(crate) mod rule;
pub(crate) mod search;
pub(crate) mod show;
pub(crate) mod solve;
#[path = "../spec/mod.rs"]
pub mod spec;
#[cfg(test)]
pub(crate) mod testing;

/// The entry point of the binary. It is not part of the library's interface.
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use engine::Implementation;
pub use error::Error;
pub use family::{FamilyOptions, LayeredFamily, Model};
pub use file::InputFormat;
pub use file::list::List;
pub use file::pgsolver::ParityGame;
pub use length::{
    Allowance, FamilyProof, Growth, LengthFormula, LengthGuess, LengthVerdict, ProofStep,
    ProvedLength, Recurrence, Unproved, UnprovedCause,
};
pub use library::{FamilyExplanation, FamilySetup, FamilyStep, FamilyTrace};
pub use num_bigint::{BigInt, BigUint};
pub use number::Rational;
pub use paper::claims::{Claim, Verdict, claim, claim_ids, claims};
pub use paper::diagnosis::first_fault;
pub use paper::instance::edges::EdgeList;
pub use paper::instance::options::Options;
pub use paper::instance::setup::Setup;
pub use paper::proof::{CellProof, Proof, prove, prove_cell};
pub use paper::verify::whole::{Verification, verify};
pub use paper::verify::{
    Comparison, Difference, Explanation, Failure, Step, Target, Trace, compare, explain, trace,
};
pub use rule::{PivotRule, Rule, View};
pub use show::export::{Format, export, export_dual, export_graph, export_step};
pub use show::report::report;
pub use solve::game::Solution;
pub use solve::{Answer, Problem, SolveOptions, Status, Ties};
pub use spec::notation::{Counter, Edge, Kind, Node, Strategy};
