//! Any layered family: its file, and its members as the engines' inputs. Nothing here names a letter.

mod covered;
pub mod file;
pub mod machine;
mod member;
mod model;
mod shipped;
mod sink;

pub use member::Member;
pub use model::Model;
