//! Any layered family: its file, its members as the engines' inputs, and the one set-up, run and
//! explanation. Nothing here names a letter.

pub mod comparison;
mod covered;
pub mod explain;
pub mod file;
mod layered;
mod lists;
pub mod machine;
mod member;
mod model;
pub mod parameters;
pub mod pivot;
mod process;
mod rules;
pub mod run;
mod setup;
mod shipped;
mod sink;
pub mod step;

pub use layered::LayeredFamily;
pub use member::Member;
pub use model::Model;
pub use setup::{FamilyOptions, RunSetup};
