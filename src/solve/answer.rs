//! What `solve` finds.

use std::fmt;

use itertools::Itertools;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::search::{End, Search};
use super::solution::Solution;
use crate::number::{Count, as_optional_text, exact};
use crate::{Rational, Rule};

/// How a run of `solve` ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// No switch improves.
    Optimal,
    /// No point meets the constraints.
    Infeasible,
    /// The objective has no limit.
    Unbounded,
    /// The limit on steps came first.
    Stopped,
}

impl End {
    pub(super) fn status(&self) -> Status {
        match self {
            Self::Optimal => Status::Optimal,
            Self::Endless(_) => Status::Unbounded,
            Self::Stopped => Status::Stopped,
        }
    }
}

/// Numbers by name. They serialise as one object.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Named(pub Vec<(String, Rational)>);

impl Serialize for Named {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        self.0
            .iter()
            .try_for_each(|(name, value)| map.serialize_entry(name, &value.to_string()))?;
        map.end()
    }
}

/// What the verifier accepted, besides the solution itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum AnswerCertificate {
    WinningStrategies,
    ValueEquations,
    /// Edges that keep play among their states, and gain on average.
    Cycle {
        edges: Vec<String>,
    },
    /// An action that a policy may take, and whose reward is infinite.
    InfiniteReward {
        edge: String,
    },
    Dual {
        multipliers: Named,
    },
    Farkas {
        multipliers: Named,
    },
    Ray {
        direction: Named,
    },
}

/// The result of [`Problem::solve`](super::Problem::solve). It prints as `solve` does, and
/// serialises as `solve --json` does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Answer {
    pub(super) problem: &'static str,
    /// `None` for a rule of the user's.
    pub(super) rule: Option<Rule>,
    pub(super) status: Status,
    pub(super) steps: Count,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) phase_one_steps: Option<Count>,
    #[serde(serialize_with = "as_optional_text")]
    pub(super) objective: Option<Rational>,
    /// Where the ordering and the start came from.
    pub(super) ordering: String,
    pub(super) start: String,
    /// Where the play of an MDP ends, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target: Option<String>,
    /// The last strategy, policy or basis.
    pub(super) chosen: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) values: Option<Named>,
    /// The states of an MDP that cannot reach the target, each with the round that shows it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) stranded: Option<Named>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) winners: Option<Solution>,
    pub(super) certificate: Option<AnswerCertificate>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) warnings: Vec<String>,
}

impl Answer {
    /// An answer with nothing found yet. `defaults` describes the ordering and the start.
    pub(super) fn new(problem: &'static str, search: &Search, defaults: [&str; 2]) -> Self {
        let source = |list: &Option<crate::List>, default: &str| {
            list.as_ref().map_or(default.into(), |list| format!("from {}", list.name))
        };
        Self {
            problem,
            rule: search.rule(),
            status: Status::Infeasible,
            steps: Count(0),
            phase_one_steps: None,
            objective: None,
            ordering: match search.rule() {
                Some(Rule::SwitchAll) => "none, and a tie goes to the node's first edge".into(),
                _ => source(&search.options.order, defaults[0]),
            },
            start: source(&search.options.start, defaults[1]),
            chosen: Vec::new(),
            values: None,
            winners: None,
            certificate: None,
            target: None,
            stranded: None,
            warnings: Vec::new(),
        }
    }

    /// How the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The number of switches, or of rounds under [`Rule::SwitchAll`]. The pivots that found a
    /// first feasible basis do not count.
    pub fn steps(&self) -> u64 {
        self.steps.0
    }

    /// The objective of an LP, or the value of an MDP's first initial state, where the run ended.
    /// A game has none, and nor has an infeasible or unbounded problem.
    pub fn objective(&self) -> Option<&Rational> {
        self.objective.as_ref()
    }

    /// Each variable of an LP by name, or each state of an MDP by id, with its last value.
    /// A state that cannot reach the target has none.
    pub fn values(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.values.iter().flat_map(|it| &it.0).map(|(name, value)| (name.as_str(), value))
    }

    /// The last strategy, policy or basis, in the names that a start has.
    pub fn chosen(&self) -> &[String] {
        &self.chosen
    }

    /// The winners, if the problem is a game and the run was not stopped.
    pub fn winners(&self) -> Option<&Solution> {
        self.winners.as_ref()
    }

    /// What the answer leaves out that its reader may expect it to count.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How the answer came about, in a few lines.
    pub(crate) fn account(&self) -> String {
        let rule = self.rule.map_or("your rule".into(), |rule| format!("the rule {rule}"));
        let unit = match (self.rule, self.steps.0) {
            (Some(Rule::SwitchAll), 1) => "round",
            (Some(Rule::SwitchAll), _) => "rounds",
            (_, 1) => "switch",
            _ => "switches",
        };
        let before = self
            .phase_one_steps
            .filter(|it| it.0 > 0)
            .map(|it| format!(", after {it} more to find a feasible basis"));
        let run = format!("{} {unit} of {rule}{}", self.steps, before.unwrap_or_default());
        let outcome = match &self.certificate {
            None => {
                format!("Stopped after {run}. A switch still improves, so this is not the optimum.")
            }
            Some(certificate) => {
                let means = match certificate {
                    AnswerCertificate::WinningStrategies => "both players' strategies",
                    AnswerCertificate::ValueEquations => "the value equations",
                    AnswerCertificate::Cycle { .. } => "a cycle that gains",
                    AnswerCertificate::InfiniteReward { .. } => "an infinite reward",
                    AnswerCertificate::Dual { .. } => "the dual",
                    AnswerCertificate::Farkas { .. } => "Farkas's lemma",
                    AnswerCertificate::Ray { .. } => "a ray",
                };
                format!("Solved in {run}.\nSeparate code has certified the answer by {means}.")
            }
        };
        let target = self.target.as_ref().map(|it| format!("Target: {it}.\n")).unwrap_or_default();
        format!("{target}Ordering: {}.\nStart: {}.\n{outcome}", self.ordering, self.start)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(winners) = &self.winners {
            return winners.fmt(f);
        }
        writeln!(f, "status: {}", format!("{:?}", self.status).to_lowercase())?;
        self.objective.iter().try_for_each(|it| writeln!(f, "objective: {}", exact(it)))?;
        writeln!(f, "steps: {}", self.steps)?;
        let mut section = |title: &str, values: &Named| {
            let mut shown = values.0.iter().filter(|it| it.1 != Rational::default()).peekable();
            writeln!(
                f,
                "\n{title}{}",
                if shown.peek().is_some() { ", where not 0:" } else { ": all 0" }
            )?;
            shown.try_for_each(|(name, value)| writeln!(f, "  {name} = {}", exact(value)))
        };
        match (&self.certificate, &self.values) {
            (Some(AnswerCertificate::Farkas { multipliers }), _) => {
                return section(
                    "Multiples of the rows that no point within the bounds can meet",
                    multipliers,
                );
            }
            (Some(AnswerCertificate::Ray { direction }), Some(values)) => {
                section("A feasible point", values)?;
                return section("A ray from it", direction);
            }
            (Some(AnswerCertificate::Cycle { edges }), _) => {
                return writeln!(
                    f,
                    "\nA cycle that improves the total each time round:\n  {}",
                    edges.join(" ")
                );
            }
            (Some(AnswerCertificate::InfiniteReward { edge }), _) => {
                return writeln!(f, "\nAn action that improves the total infinitely:\n  {edge}");
            }
            (_, Some(values)) if self.problem == "lp" => return section("Variables", values),
            (_, Some(values)) => section("Values of the states", values)?,
            _ => {}
        }
        if let Some(Named(states)) = &self.stranded {
            writeln!(f, "\nStates without a value, as they cannot reach the target:")?;
            let ids = |states: &[(String, Rational)]| states.iter().map(|it| &it.0).join(" ");
            states.chunks(10).try_for_each(|states| writeln!(f, "  {}", ids(states)))?;
        }
        writeln!(f, "\nChosen edges:")?;
        self.chosen.chunks(10).try_for_each(|edges| writeln!(f, "  {}", edges.join(" ")))
    }
}
