//! What a certificate consists of. The search may call the checker, but the checker knows of the
//! search only these types.
//!
//! Each is the twin of a type in Coq, whose name is given where it differs.

mod combination;
mod inequality;
mod memory;
mod proof;
mod table;
mod words;

pub use combination::Combination;
pub use inequality::*;
pub use memory::*;
pub use proof::*;
pub use table::*;
pub use words::*;
