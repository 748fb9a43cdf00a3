//! What a search is asked to do.

use std::fmt;

use clap::ValueEnum;
use serde::Serialize;

use crate::family::Model;
use crate::spec::notation::family::Family;

/// The most walkers.
pub const MAX_WALKERS: u16 = 1024;

/// What a search may change, and to what end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Vary {
    /// The ordering and the start, for a longer run.
    Order,
    /// Those and the edges, priorities or numbers, for a longer run.
    Graph,
    /// Everything, for a smaller family that grows as fast.
    Size,
}

impl fmt::Display for Vary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}

/// The two numbers of layers at which a family is scored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Sizes {
    /// Its run is quick, and weeds out most tries.
    pub small: usize,
    pub large: usize,
}

impl Sizes {
    /// Those that are scored unless others are asked for.
    pub fn usual(family: &Family, vary: Vary) -> Self {
        // With fewer layers, nearly every layer is at an end.
        let small = family.least_n.max(4);
        // A polynomial can double for a few layers, so a growth that must last is followed further.
        Self { small, large: small + if vary == Vary::Size { 4 } else { 3 } }
    }
}

/// All that decides the result of a search, beside the family that it starts from.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Plan {
    pub vary: Vary,
    /// The model whose run is scored.
    pub model: Model,
    pub sizes: Sizes,
    /// Whether it starts from random orderings in place of the family's.
    pub shuffle: bool,
    #[serde(serialize_with = "crate::number::as_text")]
    pub seed: u64,
    #[serde(serialize_with = "crate::number::as_text")]
    pub tries: u64,
    /// How many families are varied side by side. They share the tries.
    pub walkers: usize,
}

impl Plan {
    /// The number of walkers for so many tries. It must not depend on the machine. More walkers keep
    /// more threads busy, but each gets less far.
    pub fn usual_walkers(tries: u64) -> usize {
        match tries {
            ..50_000 => 4,
            50_000..500_000 => 8,
            500_000..5_000_000 => 16,
            5_000_000.. => 32,
        }
    }
}
