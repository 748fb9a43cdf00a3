//! The means to state a claim and to check it. Every file of statements imports all of them.

mod case;
mod finding;
mod games;
mod processes;
mod scopes;
mod statement;
mod witness;
pub mod wording;

pub use case::{Case, Evaluated};
pub(super) use finding::require;
pub use finding::{Confirmation, Finding, Unconfirmed, Verdict, checked, over};
pub use games::{GAMES, GameWithStrategy, at_most};
pub use processes::{MDPS, MdpWithPolicy};
pub use scopes::*;
pub use statement::{Statement, statement, unchecked, withdrawn};
pub use witness::{ValuesMatch, Witness, same, true_that};
pub use wording::{Prose, TABLES, number};
