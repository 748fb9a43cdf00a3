//! The search for a certificate. Nothing here is trusted: a fault can only cost a proof.
//!
//! [`Samples`] spells the states of the first runs as words, and [`guess`] finds an automaton for
//! them. [`certify`] then looks for the judge's proofs, and for what the rule remembers.

mod automata;
mod cones;
mod farkas;
mod learn;
mod memory;
mod samples;
mod sets;
mod spelling;

use super::allowance::Meter;
use super::data::{Judgements, Memory, Pattern, Question, Subject, Weights};
use super::failure::Failure;
#[cfg(test)]
pub use farkas::scales;
pub use farkas::{MAX_FACTS, MAX_SPLITS};
pub use learn::{Guess, guess};
pub use samples::Samples;

/// All of a certificate but the count. The search may have raised the subject's least N, and the
/// caps of the pattern's classes.
pub struct Findings {
    pub subject: Subject,
    pub pattern: Pattern,
    pub judgements: Judgements,
    pub memory: Memory,
}

/// What shows that the rule follows `pattern` for every n.
pub fn certify(subject: &Subject, pattern: &Pattern, meter: Meter) -> Result<Findings, Failure> {
    let pattern = automata::refined(pattern, memory::end_layers(subject, pattern, meter)?, meter)?;
    let (subject, mut pattern, mut judgements) = match subject.weights {
        Weights::Game { .. } | Weights::PriorityMdp { .. } => {
            farkas::certify(subject, &pattern, meter)?
        }
        Weights::StatedMdp(_) => {
            let (pattern, judgements) = cones::certify(subject, &pattern, meter)?;
            (subject.clone(), pattern, judgements)
        }
    };
    judgements.ending = farkas::answer(&subject, &mut pattern, Question::Ending, meter)?;
    let memory = memory::learn(&subject, &pattern, meter)?;
    Ok(Findings { subject, pattern, judgements, memory })
}
