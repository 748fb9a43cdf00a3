//! The spec for one n, model and options, as an engine's input.

pub mod command;
pub mod edges;
pub mod graph;
pub mod models;
pub mod options;
pub mod program;
pub mod setup;
