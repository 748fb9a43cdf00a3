//! What a certificate consists of. The search and the checker share these types and nothing else.
//!
//! Each is the twin of a type in Coq, whose name is given where it differs.

mod proof;
mod table;
mod words;

pub use proof::{
    ClosedLength, Counting, Expression, Inequality, Inference, LengthCertificate, Quantity, Reason,
    Refutation, Scales, System,
};
pub use table::{
    Affine, FamilyTable, LocalName, Moves, TableChoice, TableRow, TableSpan, TableSweep, Targets,
};
pub use words::{Class, Distance, EndLayers, LayerMark, LayerSymbol, SweepSlot, WordAutomaton};
