//! Notation, apart from the paper's content: what a family is, and names, the counter, strategies
//! and the formulas of tables. Every function that gives a table its meaning is here.

pub mod cell;
pub mod closed_form;
pub mod column;
mod counter;
pub mod eval;
pub mod family;
pub mod formula;
mod layers;
pub mod letters;
pub mod level;
pub mod linear;
mod names;
pub mod powers;
pub mod print;
pub mod response;
pub mod rewards;
mod strategy;
pub mod unfold;
pub mod weight;

pub use counter::Counter;
pub use layers::{Layers, Mask};
pub use level::{Name, Span};
pub use names::{Edge, Kind, Node, Slot, slot_name};
pub use strategy::{EdgeSet, Strategy};
pub use weight::Weight;

/// The least n for which the paper defines its constructions.
pub const MIN_N: usize = 3;
/// The greatest n that [`Layers`] has room for, with indices up to n + 2.
pub const MAX_N: usize = 250;
