//! One step of a family's run, with its reasons.

use num_bigint::BigUint;
use serde::Serialize;

use super::model::Model;
use super::reasons::{Circumstances, EdgeComparison, weigh};
use super::setup::FamilySetup;
use super::trace::FamilyStep;
use crate::error::Result;
use crate::rule::Rule;

/// Why a step is as it is. It prints as `step --family` does, and serialises as with `--json`.
#[derive(Debug, Clone, Serialize)]
pub struct FamilyExplanation<'a> {
    #[serde(skip)]
    pub(crate) setup: &'a FamilySetup,
    #[serde(flatten)]
    pub(crate) step: FamilyStep<'a>,
    family: &'a str,
    n: usize,
    model: Model,
    rule: Rule,
    /// N and ε, in the models that have them.
    base: Option<String>,
    epsilon: Option<String>,
    /// `closed-form` or `replay`.
    position: &'static str,
    /// One for each improving switch.
    pub(crate) comparisons: Vec<EdgeComparison>,
    #[serde(flatten)]
    pub(crate) circumstances: Circumstances,
}

impl<'a> FamilyExplanation<'a> {
    /// The step, as a trace has it.
    pub fn step(&self) -> &FamilyStep<'a> {
        &self.step
    }
}

impl FamilySetup {
    /// Finds a step, counted from 1, and gives the reason for each improving switch there. The step
    /// after the last switch has the final strategy.
    pub fn explain(&self, step: impl Into<BigUint>) -> Result<FamilyExplanation<'_>> {
        let (mut trace, member) = (self.seek(&step.into())?, &self.member);
        let improving = trace.machine.engine().improving().ones();
        let shown = |value: String| self.model.has_parameters().then_some(value);
        Ok(FamilyExplanation {
            setup: self,
            step: trace.current(),
            family: &member.family.name,
            n: member.n,
            model: self.model,
            rule: self.rule,
            base: shown(self.parameters.base.to_string()),
            epsilon: shown(self.parameters.epsilon.to_string()),
            position: if self.has_closed_form() { "closed-form" } else { "replay" },
            comparisons: improving.map(|action| weigh(member, &trace.machine, action)).collect(),
            circumstances: Circumstances::of(
                member,
                &mut trace.machine,
                self.rule,
                &trace.rule,
                trace.switch,
            )?,
        })
    }
}
