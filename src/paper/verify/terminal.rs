//! The step after the last switch.

use num_bigint::BigUint;
use serde::Serialize;

use super::Trace;
use crate::number::{as_optional_text, as_text};
use crate::spec::notation::{Counter, Edge, Strategy};
use crate::{Model, Rational};

/// The end of a run. It serialises with the fields of a step, of which some are empty.
#[derive(Debug, Clone, Serialize)]
pub struct Terminal {
    #[serde(serialize_with = "as_text")]
    pub step: BigUint,
    #[serde(serialize_with = "as_optional_text")]
    pub counter: Option<Counter>,
    phase: Option<u8>,
    pub strategy: Strategy,
    improving: Vec<Edge>,
    switch: Option<Edge>,
    #[serde(serialize_with = "as_optional_text", skip_serializing_if = "Option::is_none")]
    pub objective: Option<Rational>,
    pub n: usize,
    pub model: Model,
    /// Whether the strategy is the paper's terminal one.
    pub terminal: bool,
}

impl Terminal {
    /// The state of `trace`, if the engine finds no improving switch there.
    pub fn of(trace: &Trace) -> Option<Self> {
        let run = &trace.run;
        run.next.is_none().then(|| Self {
            step: trace.step.clone(),
            counter: run.shown_counter(),
            phase: None,
            strategy: run.strategy,
            improving: run.improving.iter().collect(),
            switch: run.next,
            objective: run.machine.objective(),
            n: run.setup.n(),
            model: run.setup.model,
            terminal: run.strategy == run.setup.terminal(),
        })
    }
}
