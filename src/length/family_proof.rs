//! The library's way in: a family's verdicts in all the models that are asked for.

use std::sync::atomic::AtomicU64;

use serde::Serialize;

use super::{Allowance, LengthVerdict, prove_lengths};
use crate::error::Result;
use crate::family::{LayeredFamily, Model};
use crate::rule::Rule;

/// The length of a family's run in some models. It prints as `prove --family` does, and serialises
/// as with `--json`.
#[derive(Debug, Clone, Serialize)]
pub struct FamilyProof {
    ok: bool,
    pub(crate) family: String,
    pub(crate) rule: Rule,
    pub(crate) least_n: usize,
    pub(crate) results: Vec<LengthVerdict>,
}

impl FamilyProof {
    /// Whether the length is proved in every model that was asked for.
    pub fn holds(&self) -> bool {
        self.ok
    }

    /// One for each of those models.
    pub fn results(&self) -> &[LengthVerdict] {
        &self.results
    }
}

impl LayeredFamily {
    /// Seeks a proof of the number of switches for every n, in some of [`LayeredFamily::models`].
    pub fn prove(&self, models: &[Model], allowance: &Allowance) -> Result<FamilyProof> {
        self.prove_counting(models, allowance, &AtomicU64::new(0))
    }

    /// The same, adding to `progress` as it works.
    pub(crate) fn prove_counting(
        &self,
        models: &[Model],
        allowance: &Allowance,
        progress: &AtomicU64,
    ) -> Result<FamilyProof> {
        let results = prove_lengths(&self.0, models, allowance, progress)?;
        Ok(FamilyProof {
            ok: results.iter().all(|verdict| verdict.outcome.is_ok()),
            family: self.name().into(),
            rule: self.rule(),
            least_n: self.least_n(),
            results,
        })
    }
}
