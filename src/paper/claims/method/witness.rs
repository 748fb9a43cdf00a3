//! A case in which the paper and an engine part, with both values.

use std::fmt::Display;

use serde::Serialize;

use super::wording::{Prose, parameters};
use crate::spec::Parameters;
use crate::{Edge, Failure, Model, Setup, Strategy};

/// It prints and serialises as `witness ID` does.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Witness {
    /// The game, step or strategy.
    pub instance: Prose,
    /// Where the two part.
    pub subject: Prose,
    /// What the paper's text gives there.
    pub printed: Prose,
    /// What the engine finds, exactly.
    pub actual: Prose,
    /// The values that these come from.
    pub details: Vec<Prose>,
    /// A command that shows more of the instance.
    pub see: Option<String>,
    /// Whether that command prints both values itself.
    #[serde(skip)]
    pub is_shown_there: bool,
    /// The step of a run that it lies at, if any.
    #[serde(skip)]
    pub step: Option<WitnessStep>,
    /// The edge that it speaks of, if any.
    #[serde(skip)]
    pub edge: Option<Edge>,
}

/// A step of a run from the paper's start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WitnessStep {
    pub model: Model,
    pub n: usize,
    pub parameters: Parameters,
    pub number: String,
}

impl Witness {
    pub fn new(subject: impl Display, printed: impl Display, actual: impl Display) -> Box<Self> {
        let [subject, printed, actual] =
            [&subject as &dyn Display, &printed, &actual].map(|it| Prose(it.to_string()));
        Box::new(Self { subject, printed, actual, ..Self::default() })
    }

    /// Names the instance, unless it has a name already.
    pub fn at(mut self: Box<Self>, instance: impl Display) -> Box<Self> {
        if self.instance.0.is_empty() {
            self.instance = Prose(instance.to_string());
        }
        self
    }

    pub fn with(mut self: Box<Self>, detail: impl Display) -> Box<Self> {
        self.details.push(Prose(detail.to_string()));
        self
    }

    pub fn see(mut self: Box<Self>, command: String) -> Box<Self> {
        self.see = Some(command);
        self
    }

    /// Gives the N and ε of `setup`, if it has them, and the strategy, before all other details.
    pub fn under(mut self: Box<Self>, setup: &Setup, strategy: &Strategy) -> Box<Self> {
        let numbers = setup.model.has_parameters().then(|| parameters(&setup.parameters));
        let lines = numbers.into_iter().chain([format!("$σ = {strategy}$")]);
        self.details.splice(..0, lines.map(Prose));
        self
    }

    pub fn about(self: Box<Self>, edge: Edge) -> Box<Self> {
        Box::new(Self { edge: Some(edge), ..*self })
    }

    /// Puts it at a step of the run of `setup`, which has this counter if that matters.
    pub fn at_step(
        mut self: Box<Self>,
        setup: &Setup,
        number: impl Display,
        counter: Option<String>,
    ) -> Box<Self> {
        let (model, n, number) = (setup.model, setup.n(), number.to_string());
        let counter = counter.map(|it| format!(", counter {it}")).unwrap_or_default();
        self = self.at(format_args!("${}$, step {number}{counter}", model.title(n)));
        self.see = Some(setup.command("step", &number));
        self.step = Some(WitnessStep { model, n, parameters: setup.parameters.clone(), number });
        self
    }

    /// A failed check of a run, which its own command prints too.
    pub fn of_failure(subject: &str, failure: &Failure) -> Box<Self> {
        let mut witness =
            Self::new(subject, &failure.expected, &failure.actual).at(failure.place());
        witness.is_shown_there = failure.step.is_some();
        witness.see(failure.command.clone())
    }

    /// The witness in one line, with its formulas marked.
    pub fn sentence(&self) -> String {
        let [instance, subject, printed, actual] =
            [&self.instance, &self.subject, &self.printed, &self.actual].map(|it| &it.0);
        let place = if instance.is_empty() { String::new() } else { format!("{instance}: ") };
        format!("{place}{subject}. By the paper: {printed}. In fact: {actual}.")
    }
}

/// The printed and the actual value, where they differ.
pub type ValuesMatch = Result<(), Box<Witness>>;

/// The formula for `what` must be `expected`.
pub fn same<T: PartialEq + Display>(what: impl Display, expected: T, actual: T) -> ValuesMatch {
    match expected == actual {
        true => Ok(()),
        false => Err(Witness::new(what, format_args!("${expected}$"), format_args!("${actual}$"))),
    }
}

/// `what` must be true.
pub fn true_that(what: impl Display, holds: bool) -> ValuesMatch {
    if holds { Ok(()) } else { Err(Witness::new(format_args!("whether {what}"), true, false)) }
}
