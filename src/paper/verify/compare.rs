//! Another program's switches against the true run.

use std::fmt;

use serde::Serialize;

use super::run::PaperRun;
use crate::error::Result;
use crate::family::comparison::compare_edges;
use crate::number::as_text;
use crate::spec::notation::Edge;
use crate::{EdgeList, Failure, Rule, Setup};

/// How a list of switches leaves the true run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Difference {
    /// The listed switch does not improve.
    NotImproving,
    /// It improves, but the rule comes to another improving switch first.
    OutOfTurn,
    /// The list ends before the run does.
    StopsEarly,
}

/// The result of [`compare`]. It prints as `compare` does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The number of switches that agree.
    #[serde(serialize_with = "as_text")]
    pub agreed: u64,
    /// How the next one differs, or `None` if the list is the whole run.
    pub difference: Option<Difference>,
    /// The step at which it does, with the reason.
    pub failure: Option<Failure>,
}

/// Finds the first of `switches` that the rule of `setup` would not make.
pub fn compare(setup: &Setup, switches: &EdgeList) -> Result<Comparison> {
    Comparison::of_stream(setup, switches.switches(&setup.graph)?.map(Ok))
}

impl Comparison {
    /// As [`compare`], for switches with their lines. None after the first difference is asked for.
    pub(crate) fn of_stream(
        setup: &Setup,
        mut listed: impl Iterator<Item = Result<(Edge, u64)>>,
    ) -> Result<Comparison> {
        let (mut run, mut agreed) = (PaperRun::start(setup)?, 0);
        let given = loop {
            match listed.next().transpose()? {
                Some((edge, _)) if Some(edge) == run.next => {
                    run.make_switch()?;
                    agreed += 1;
                }
                None if run.next.is_none() => {
                    return Ok(Comparison { agreed, difference: None, failure: None });
                }
                given => break given,
            }
        };
        let (difference, actual) = match given {
            Some((edge, line)) => {
                let (difference, reason) = judge(&run, edge);
                (difference, format!("line {line} has {edge}, which is {reason}"))
            }
            None => {
                (Difference::StopsEarly, format!("the list stops early, after {agreed} switches"))
            }
        };
        let failure = match run.next {
            Some(edge) => {
                let counter = run.is_on_table().then(|| run.counter.to_string());
                Failure::of_run(setup, "algorithm-2", format!("the rule takes {edge}"), actual)
                    .at_step(setup, agreed + 1, counter)
            }
            None => Failure::of_run(
                setup,
                "algorithm-2",
                format!("the run ends after {agreed} switches"),
                actual,
            ),
        };
        Ok(Comparison { agreed, difference: Some(difference), failure: Some(failure) })
    }
}

fn judge(run: &PaperRun, edge: Edge) -> (Difference, String) {
    if run.strategy.0.contains(edge) {
        return (Difference::NotImproving, "not improving: the strategy has it already".into());
    }
    let comparison = compare_edges(run, &[run.setup.graph.action(edge)]).remove(0);
    match run.next.filter(|_| comparison.improves) {
        Some(next) if run.setup.rule != Rule::Cunningham => {
            (Difference::OutOfTurn, format!("improving, but the rule prefers {next}"))
        }
        Some(next) => {
            let reason = format!(
                "improving but out of turn: from {}, the ordering comes to {next} first",
                run.place()
            );
            (Difference::OutOfTurn, reason)
        }
        None => {
            let reason = format!(
                "not improving: {} is no better than {} ({})",
                comparison.target, comparison.current, comparison.reason
            );
            (Difference::NotImproving, reason)
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.failure {
            Some(failure) => {
                write!(f, "Switches that agree with the run: {}. Then:\n{failure}", self.agreed)
            }
            None => writeln!(f, "All {} switches agree, and the run ends there.", self.agreed),
        }
    }
}
