//! A family's runs as the library hands them out. They are views of the one run in `family/`, and
//! stand above the rest because they use the paper's jump and the exports.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigUint;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::error::Result;
use crate::family::explain::{Arrival, Questions, Reasons};
use crate::family::run::{Cursor, Run, Steps};
use crate::family::step::{StepRecord, by_node};
use crate::family::{FamilyOptions, LayeredFamily, Member, Model, RunSetup};
use crate::number::{Rational, as_optional_text, as_text};
use crate::paper::Subject;
use crate::paper::verify::jump;
use crate::show::export::Format;

/// One model of a family with n layers, with its rule, its ordering and its start.
#[derive(Debug, Clone)]
pub struct FamilySetup(RunSetup);

impl FamilySetup {
    /// Builds the model, or says what is wrong with n or an option.
    pub fn new(
        family: &LayeredFamily,
        n: usize,
        model: Model,
        options: &FamilyOptions,
    ) -> Result<Self> {
        RunSetup::new(&family.0, n, model, options).map(Self)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Family(&self.0)
    }

    /// The number of layers.
    pub fn n(&self) -> usize {
        self.0.member.n
    }

    /// The run from the switch `first` on, counted from 1. The paper's own run is entered there at
    /// once, and in any other the switches before it are made.
    pub fn trace(&self, first: impl Into<BigUint>) -> Result<FamilyTrace<'_>> {
        Steps::from(Box::new(jump::seek(&self.0, &first.into())?)).map(FamilyTrace)
    }

    /// Finds a step, counted from 1, and gives the reason for each improving switch there. The step
    /// after the last switch has the final strategy.
    pub fn explain(&self, step: impl Into<BigUint>) -> Result<FamilyExplanation<'_>> {
        let mut run = jump::seek(&self.0, &step.into())?;
        let arrival = Arrival::of(jump::is_possible(&self.0));
        let reasons = Reasons::of(&mut run, arrival, Questions::default())?;
        Ok(FamilyExplanation { step: FamilyStep::of(&self.0.member, run.record()), reasons })
    }

    /// The model that `format` is for, with this n and these options. A picture is of step 1.
    pub fn export(&self, format: Format) -> Result<String> {
        self.subject().export(format)
    }

    /// The dual of the LP, in one of the three LP formats.
    pub fn export_dual(&self, format: Format) -> Result<String> {
        self.subject().export_dual(format)
    }

    /// A picture of one step, as SVG, DOT or TikZ. The step after the last switch shows the final
    /// strategy.
    pub fn export_step(&self, format: Format, step: impl Into<BigUint>) -> Result<String> {
        self.subject().export_step(format, crate::Target::Step(step.into()))
    }

    /// A picture of the graph alone, without a strategy.
    pub fn export_graph(&self, format: Format) -> Result<String> {
        self.subject().export_graph(format)
    }
}

/// The state just before a switch. It serialises as a line of `trace --family --format jsonl`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FamilyStep<'a> {
    /// The switch's number, from 1.
    #[serde(serialize_with = "as_text")]
    pub step: BigUint,
    /// The edges that player 0 has chosen, such as `e2^1`, by letter and layer.
    #[serde(serialize_with = "by_node")]
    pub strategy: Vec<&'a str>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    fans: Map<String, Value>,
    /// The improving switches, by letter and layer.
    pub improving: Vec<&'a str>,
    /// The switch that the rule makes. Only the step after the last switch has none. Of a round of
    /// switch-all it is the first.
    pub switch: Option<&'a str>,
    /// Under switch-all, all switches of the round.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub switches: Option<Vec<&'a str>>,
    /// In an MDP or LP, the sum of the values of player 0's nodes.
    #[serde(serialize_with = "as_optional_text", skip_serializing_if = "Option::is_none")]
    pub objective: Option<Rational>,
}

impl<'a> FamilyStep<'a> {
    fn of(member: &'a Member, record: StepRecord) -> Self {
        Self {
            step: record.step,
            strategy: member.names_of(&record.strategy),
            fans: member.fan_targets(&record.strategy),
            improving: member.names_of(&record.improving),
            switch: member.names_of(&record.switches).first().copied(),
            switches: record.is_round.then(|| member.names_of(&record.switches)),
            objective: record.objective,
        }
    }
}

/// The steps of a family's run, computed as they are asked for.
pub struct FamilyTrace<'a>(Steps<Run<'a>>);

impl<'a> Iterator for FamilyTrace<'a> {
    type Item = Result<FamilyStep<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|run| FamilyStep::of(&run.setup.member, run.record())))
    }
}

/// Why a step is as it is. It prints as `step --family` does, and serialises as with `--json`.
#[derive(Debug, Clone, Serialize)]
pub struct FamilyExplanation<'a> {
    #[serde(skip)]
    step: FamilyStep<'a>,
    #[serde(flatten)]
    reasons: Reasons,
}

impl<'a> FamilyExplanation<'a> {
    /// The step, as a trace has it.
    pub fn step(&self) -> &FamilyStep<'a> {
        &self.step
    }
}

impl Display for FamilyExplanation<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.reasons.fmt(f)
    }
}
