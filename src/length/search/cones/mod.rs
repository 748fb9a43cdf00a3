//! The judge's proofs for a family that states its numbers.
//!
//! With such numbers no term outweighs all others, so a claim cannot be followed along a word on
//! its own. Instead the search finds what the layers below a cut imply and what those above it
//! imply, once for all claims, as polyhedral cones. Each claim then follows within its own layer.
//!
//! `rows`, `system` and `space` put the checker's premises into coordinates. For each of the
//! `efforts`, `side` finds the facts with `transfer` and `guesses`, and `derive` writes the
//! judgement. The other files are linear algebra.

mod cone;
mod derive;
mod efforts;
mod equations;
mod guesses;
mod rows;
mod side;
mod simplex;
mod space;
mod system;
#[cfg(test)]
mod tests;
mod transfer;
mod vector;

use self::efforts::{Effort, STAGES, Stage};
use self::space::Cut;
use self::system::System;
use super::automata::refined;
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{EndLayers, Judgement, Judgements, Pattern, Question, RuleName, Subject};
use crate::length::failure::Failure;

/// The judgements on signs and, under Dantzig's rule, on gains. They are about the pattern that
/// comes with them, which has the same words and perhaps finer classes.
pub fn certify(
    subject: &Subject,
    pattern: &Pattern,
    meter: Meter,
) -> Result<(Pattern, Judgements), Failure> {
    let mut open = Question::Signs;
    'stages: for Stage { more_end_layers, efforts } in STAGES {
        let ends = EndLayers {
            bottom: pattern.ends.bottom.saturating_add(more_end_layers),
            top: pattern.ends.top.saturating_add(more_end_layers),
        };
        let finer = refined(pattern, ends, meter)?;
        let mut judgements = Judgements::default();
        let mut questions = vec![(Question::Signs, &mut judgements.signs)];
        if subject.rule == RuleName::Dantzig {
            questions.push((Question::Gains, &mut judgements.gains));
        }
        for (question, judgement) in questions {
            let system = System::new(subject, &finer, question, meter)?;
            let Some(found) = answer(&system, efforts, meter)? else {
                open = question;
                continue 'stages;
            };
            *judgement = found;
        }
        return Ok((finer, judgements));
    }
    let what =
        if open == Question::Gains { "which edge gains most" } else { "which edges improve" };
    Err(Failure::NoFacts(format!(
        "But no linear facts about the values were found that show {what} for every n. That \
         happens when the pattern changes at a greater n, or when the answer hangs on ever smaller \
         differences."
    )))
}

/// The judgement of the first effort that succeeds.
fn answer(system: &System, efforts: &[Effort], meter: Meter) -> Result<Option<Judgement>, Limit> {
    for &effort in efforts {
        let below = side::parts(system, Cut::Lower, effort, meter)?;
        let above = side::parts(system, Cut::Upper, effort, meter)?;
        if let Some(judgement) = derive::judgement(system, &below, &above, meter)? {
            return Ok(Some(judgement));
        }
    }
    Ok(None)
}
