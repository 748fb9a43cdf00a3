//! Section 3: Markov decision processes.

pub mod lemma_10;
pub mod mdp;
pub mod parameters;
