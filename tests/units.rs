//! The unit tests, which stand in `src/` and `spec/` beside what they test.
//!
//! Cargo runs a library's own tests before all others, and stops at the first program that fails.
//! So that the paper comes first, the library's source is compiled here in their place.

#[path = "../src/lib.rs"]
pub mod src;

// The source names its modules from `crate`.
use src::*;
