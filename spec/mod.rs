//! The paper's definitions, as tables that can be held beside it and compared cell by cell.
//!
//! Each cell is a [`Formula`], written once and read in three ways: evaluated on a step,
//! printed, and compiled to a goal of the proof for all n.
//! The files of this folder hold the tables, and `notation/` the functions that read them.
//! Nothing here imports the rest of the crate.
//!
//! ```
//! use cunningham::Kind;
//! use cunningham::spec::{I, MU, sigma};
//!
//! let cell = I.equals(MU) & sigma(Kind::E, I).is(1);
//! assert_eq!(cell.to_string(), "i = μ ∧ σ(e_i) = 1");
//! ```

pub(crate) mod chances;
mod completion;
pub(crate) mod family;
pub(crate) mod increment;
pub(crate) mod length;
pub(crate) mod notation;
pub(crate) mod parameters;
pub(crate) mod phases;
pub(crate) mod program;
pub(crate) mod responses;
pub(crate) mod rounds;
pub(crate) mod switches;
mod tables;

pub(crate) use notation::cell::{Cell, Origin, Reading, Setting};
pub use notation::formula::{Bit, Formula, I, Index, MU, NU, b, b_mu, b_plus, if_exists, sigma};
pub(crate) use notation::rewards::Parameters;
pub(crate) use tables::Tables;
