//! The exact length of a family's run for every n, by a certificate that a small checker accepts.
//!
//! `search/` finds the certificate and `count/` the length that it gives; neither is trusted.
//! `check/` alone says "proved", and shares with them only the types in `data/`. `src/coq/` has the
//! same checker in Coq, with the proof that it is sound.

mod allowance;
mod attempt;
pub mod check;
mod compare;
mod confirm;
mod count;
pub mod data;
mod ends;
mod failure;
mod family_proof;
mod guess;
mod horizon;
mod measure;
mod reach;
mod run;
mod search;
mod subject;
#[cfg(test)]
pub mod tests;
mod verdict;
mod watch;
mod wording;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::error::{Result, invalid};
use crate::family::Model;
use crate::spec::notation::family::Family;
pub use allowance::Allowance;
use allowance::Limit;
pub use count::{Growth, LengthFormula, Recurrence};
pub use family_proof::FamilyProof;
pub use guess::LengthGuess;
pub use verdict::{LengthVerdict, ProofStep, ProvedLength, Unproved, UnprovedCause};
use watch::Status;

/// For each of the `models`, which are among the game, the MDP and the LP, the number of switches
/// that the family's rule makes for every n, or why there is no proof.
///
/// It adds to `progress` as it works. A play that misses the sink is an error.
pub fn prove_lengths(
    family: &Family,
    models: &[Model],
    allowance: &Allowance,
    progress: &AtomicU64,
) -> Result<Vec<LengthVerdict>> {
    // The LP is proved by the certificate of its MDP.
    let basis = |&model: &Model| match model {
        Model::Game | Model::Mdp | Model::Lp => {
            family.allow(model)?;
            model.allow(family.rule.into())?;
            Ok(if model == Model::Game { model } else { Model::Mdp })
        }
        _ => Err(invalid!("lengths are proved for the models game, mdp and lp, and not {model}")),
    };
    let bases = models.iter().map(basis).collect::<Result<Vec<_>>>()?;
    let needed: Vec<Model> =
        [Model::Game, Model::Mdp].into_iter().filter(|it| bases.contains(it)).collect();
    let family = Arc::new(family.clone());
    let proofs = needed.iter().map(|&model| {
        let family = family.clone();
        move |status: &Status| attempt::prove(&family, model, status)
    });
    let outcomes: Vec<_> = watch::side_by_side(proofs.collect(), allowance, progress)?
        .into_iter()
        .map(|result| result.unwrap_or_else(|stage| Ok(Err(stage.exceeded(Limit::Time)))))
        .collect();
    let verdict = |(&model, basis): (&Model, Model)| {
        let mut outcome = outcomes[usize::from(basis != needed[0])].clone()?;
        if let (Model::Lp, Ok(proved)) = (model, &mut outcome) {
            proved.rests_on.push(wording::PIVOTS_ARE_SWITCHES.into());
        }
        if let Err(unproved) = &mut outcome {
            unproved.guess = LengthGuess::fitting(&unproved.lengths_seen, family.least_n);
        }
        Ok(LengthVerdict { model, outcome })
    };
    models.iter().zip(bases).map(verdict).collect()
}
