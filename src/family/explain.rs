//! One step of a run, with its reasons.

use itertools::{Itertools, chain};
use serde::Serialize;
use serde_json::{Map, Value};

use super::comparison::{EdgeComparison, compare_edges};
use super::machine::Machine;
use super::model::Model;
use super::pivot::{LpStep, pivot};
use super::run::{Cursor, Run};
use super::step::StepRecord;
use crate::error::Result;
use crate::number::short;
use crate::rule::Rule;

/// How a step was reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Arrival {
    /// A formula gave its strategy.
    ClosedForm,
    /// Every switch before it was made.
    Replay,
}

impl Arrival {
    pub fn of(has_closed_form: bool) -> Self {
        if has_closed_form { Self::ClosedForm } else { Self::Replay }
    }
}

/// The actions that are explained whether or not they improve.
#[derive(Debug, Clone, Default)]
pub struct Questions {
    /// Those that the user names.
    pub asked: Vec<usize>,
    /// Those that a table expects to improve, the most telling first.
    pub expected: Vec<usize>,
}

/// Why a step is as it is. It prints as `step` does, and serialises as with `--json`.
#[derive(Debug, Clone, Serialize)]
pub struct Reasons {
    #[serde(flatten)]
    pub step: StepRecord,
    family: String,
    pub n: usize,
    pub model: Model,
    pub rule: Rule,
    /// N and ε, in the models that have them.
    base: Option<String>,
    epsilon: Option<String>,
    /// The same for a reader.
    #[serde(skip)]
    pub parameters: Option<String>,
    #[serde(rename = "position")]
    pub arrival: Arrival,
    /// One for each improving switch and each question, by action.
    pub comparisons: Vec<EdgeComparison>,
    #[serde(skip)]
    pub questions: Questions,
    /// Player 1's move at each node where he has a choice, in a game of two players.
    pub response: Option<Map<String, Value>>,
    /// The edge from which the rule searched.
    pub place: String,
    /// The edges that it passed over, if it is Cunningham's.
    pub skipped: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lp: Option<LpStep>,
}

impl Reasons {
    /// Those of the step that `cursor` is at, which may be the one after the last switch.
    pub fn of(cursor: &mut dyn Cursor, arrival: Arrival, questions: Questions) -> Result<Self> {
        let (step, run) = (cursor.record(), cursor.run_mut());
        let (setup, member) = (run.setup, &*run.setup.member);
        let lp = match (&mut run.machine, run.switch) {
            (Machine::Lp(engine), Some(entering)) => {
                Some(pivot(member, engine.as_mut(), entering)?)
            }
            _ => None,
        };
        let compared = chain!(&step.improving, &questions.asked, &questions.expected);
        let name = |action| member.edge_name(action);
        let is_cyclic = setup.rule == Rule::Cunningham;
        let skipped = run.driver.upcoming().take_while(|&it| is_cyclic && Some(it) != run.switch);
        let (base, epsilon) = setup.parameter_texts();
        let power = setup.exponent.map(|exponent| format!("N^−{exponent}"));
        let short_epsilon = power.unwrap_or_else(|| short(&setup.parameters.epsilon));
        Ok(Self {
            family: member.family.name.clone(),
            n: member.n,
            model: setup.model,
            rule: setup.rule,
            parameters: base.as_ref().map(|base| format!("N = {base} and ε = {short_epsilon}")),
            base,
            epsilon,
            arrival,
            comparisons: compare_edges(run, &compared.copied().sorted().dedup().collect_vec()),
            questions,
            response: response(run),
            place: run.driver.upcoming().next().map(name).unwrap_or_default(),
            skipped: skipped.map(name).collect(),
            lp,
            step,
        })
    }

    /// The comparison of this action, if there is one.
    pub fn comparison(&self, action: usize) -> Option<&EdgeComparison> {
        let place = self.comparisons.binary_search_by_key(&action, |it| it.action);
        place.ok().map(|place| &self.comparisons[place])
    }
}

fn response(run: &Run) -> Option<Map<String, Value>> {
    let (member, next) = (&run.setup.member, run.machine.successors()?);
    let forks = (member.owned..next.len()).filter(|&node| member.successors[node].len() > 1);
    Some(forks.map(|node| (member.node_name(node), member.node_name(next[node]).into())).collect())
}
