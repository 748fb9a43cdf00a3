//! What is the paper's own: its tables on top of [`crate::family`], and the verdicts on them.
//!
//! [`instance`] builds the tables for one n. [`verify`] holds runs against them, [`proof`] shows
//! them for every n, and [`claims`] gives each statement of the paper its verdict.

pub mod claims;
pub mod instance;
pub mod proof;
pub mod verify;
