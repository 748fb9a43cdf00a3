//! Section 4: linear programs.

pub mod duality;
pub mod program;
