//! Any layered family: its file, its members as the engines' inputs, and their runs. Nothing here
//! names a letter.

mod covered;
mod explain;
pub mod file;
mod layered;
pub mod machine;
mod member;
mod model;
pub mod parameters;
pub mod reasons;
mod setup;
mod shipped;
mod sink;
mod trace;

pub use explain::FamilyExplanation;
pub use layered::LayeredFamily;
pub use member::Member;
pub use model::Model;
pub use setup::{FamilyOptions, FamilySetup};
pub use trace::{FamilyStep, FamilyTrace, LONGEST_REPLAY};
