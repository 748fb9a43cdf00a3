//! What people and other tools get to see: printed results, exports, pictures and the report.

pub mod coq;
#[cfg(test)]
mod docs;
mod document;
mod drn;
pub mod errata;
mod explanation;
pub mod export;
pub mod family_latex;
mod family_proof;
mod fragment;
pub mod ledger;
mod lengths;
mod markup;
mod picture;
mod prism;
mod program;
mod proof;
pub mod report;
pub mod steps;
pub mod summary;
mod tables;
mod typeset;
