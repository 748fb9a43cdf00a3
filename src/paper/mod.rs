//! What is the paper's own: its tables on top of [`crate::family`], and the verdicts on them.
//!
//! [`instance`] builds the tables for one n. [`verify`] holds runs against them, [`proof`] shows
//! them for every n, and [`claims`] gives each statement of the paper its verdict. After a wrong
//! edit of the tables, [`diagnosis`] finds the first place where it shows.

pub mod claims;
pub mod diagnosis;
pub mod instance;
pub mod proof;
mod subject;
pub mod verify;

pub use subject::Subject;
