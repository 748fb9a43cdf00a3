//! Section 2: parity games.

pub mod construction;
pub mod examples;
pub mod improvement;
pub mod lemma_4;
pub mod lemma_5;
pub mod lemma_6;
pub mod other_games;
pub mod rule;
pub mod sink_games;
