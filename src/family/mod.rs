//! Any layered family: its members, as the engines' inputs. Nothing here names a letter.

pub mod machine;
mod member;
mod model;

pub use member::Member;
pub use model::Model;
