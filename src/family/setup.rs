//! What to run of a family: one n, model and rule, built into an engine's input.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow};

use super::machine::{Input, Machine};
use super::member::Member;
use super::model::Model;
use super::parameters::{allow_base, allow_epsilon};
use crate::Rational;
use crate::engine::mdp::Mdp;
use crate::engine::{EngineError, Implementation};
use crate::error::{Error, Result, invalid};
use crate::file::list::List;
use crate::number::MAX_BITS;
use crate::rule::{Driver, Rule};
use crate::spec::notation::family::Family;
use crate::spec::notation::rewards::Parameters;

/// Departures from what a family's file says. Start from [`FamilyOptions::default`] and set fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FamilyOptions {
    /// The N of the rewards; by default one that the proof of the length covers.
    pub base: Option<BigInt>,
    /// The probability ε; by default a power of N that the proof covers.
    pub epsilon: Option<Rational>,
    /// Another ordering of all edges.
    pub order: Option<List>,
    /// Another first strategy.
    pub start: Option<List>,
    /// Which implementation of the engines runs.
    pub engine: Implementation,
    /// The pivot rule; by default the file's.
    pub rule: Option<Rule>,
    /// The seed of [`Rule::Random`].
    pub seed: u64,
}

/// One model of a family with n layers, with its rule, its ordering and its start.
#[derive(Debug, Clone)]
pub struct RunSetup {
    /// Its ordering and start are those of the run.
    pub(crate) member: Arc<Member>,
    pub(crate) model: Model,
    pub(crate) parameters: Parameters,
    /// The e in ε = N^−e, unless ε was given.
    pub(crate) exponent: Option<u64>,
    pub(crate) problem: Input,
    pub(crate) rule: Rule,
    pub(crate) seed: u64,
    pub(crate) engine: Implementation,
    /// About how many switches its runs have made, for a display of progress.
    pub(crate) switches_made: Arc<AtomicU64>,
}

impl Family {
    /// Refuses an n, a model or a rule that cannot be run.
    pub(crate) fn allow_run(&self, n: usize, model: Model, rule: Rule) -> Result<()> {
        let (name, least_n, max_n) = (&self.name, self.least_n, model.max_n());
        if n < least_n {
            return Err(invalid!("n is {n}, but the family {name} needs n ≥ {least_n}"));
        } else if n > max_n {
            return Err(invalid!(
                "n is {n}, but the limit for the {model} model is {max_n}; only a proof \
                 (`cunningham prove`) covers every n"
            ));
        }
        self.allow(model)?;
        model.allow(rule)
    }

    /// Refuses a model that needs rewards or priorities, unless it has them.
    pub(crate) fn allow(&self, model: Model) -> Result<()> {
        let name = &self.name;
        match model.has_parameters() {
            true if !self.has_mdp() => Err(invalid!(
                "the family {name} has no {model} model, because its file has no table [mdp] with rewards_from"
            )),
            false if !self.has_priorities => Err(invalid!(
                "the family {name} has no {model} model, because its file has no priorities; it is an \
                 MDP and an LP"
            )),
            _ => Ok(()),
        }
    }

    /// The model that is run unless another is asked for: the game, if that can take `rule`.
    pub(crate) fn default_model(&self, rule: Rule) -> Model {
        let needs_mdp = !self.has_priorities || self.has_mdp() && Model::Game.allow(rule).is_err();
        if needs_mdp { Model::Mdp } else { Model::Game }
    }
}

impl RunSetup {
    /// Builds the model as the family's file and `options` say, or says what is wrong with them.
    pub(crate) fn new(
        family: &Arc<Family>,
        n: usize,
        model: Model,
        options: &FamilyOptions,
    ) -> Result<Self> {
        let rule = options.rule.unwrap_or(family.rule.into());
        family.allow_run(n, model, rule)?;
        let mut member = Member::new(family.clone(), n)?;
        member.allow_probabilities()?;
        if let Some((_, cause)) = member.escape()? {
            return Err(invalid!("in the family {} for n = {n}, {cause}", family.name));
        }
        if model == Model::Auso {
            member.allow_cube()?;
        }
        if let Some(list) = &options.order {
            member.order = member.ordering_from(list)?;
        }
        if let Some(list) = &options.start {
            member.start = member.strategy_from(list)?;
        }
        let (parameters, exponent) = parameters(family, n, model, options)?;
        Ok(Self {
            problem: Input::new(&member, model, &parameters, Mdp::to_lp)?,
            member: Arc::new(member),
            model,
            parameters,
            exponent,
            rule,
            seed: options.seed,
            engine: options.engine,
            switches_made: Arc::default(),
        })
    }

    /// What it is called, such as `G_3 of four`.
    pub(crate) fn title(&self) -> String {
        self.member.title(self.model)
    }

    /// The rule at the least edge of the ordering.
    pub(crate) fn driver(&self) -> Driver {
        Driver::of_rule(self.member.order.clone(), self.rule, self.seed)
    }

    /// The number of switches of the whole run, with nothing checked.
    pub(crate) fn length(&self) -> Result<u64> {
        let mut machine = Machine::new(&self.problem, &self.member.start, self.engine)?;
        Ok(self.driver().finish(machine.engine_mut())?)
    }

    /// Whether its numbers depend on N and ε.
    pub(crate) fn has_parameters(&self) -> bool {
        self.model.has_parameters() && self.member.family.has_priorities
    }

    /// N and ε as exact text, in the models that have them.
    pub(crate) fn parameter_texts(&self) -> (Option<String>, Option<String>) {
        let Parameters { base, epsilon } = &self.parameters;
        self.has_parameters().then(|| (base.to_string(), epsilon.to_string())).unzip()
    }

    /// The error for a `step` that a run of this `length` does not have.
    pub(crate) fn past_the_end(&self, step: &BigUint, length: &BigUint) -> Error {
        invalid!("there is no switch {step}: this run of {} has {length} steps", self.title())
    }

    /// An engine's error, with the family's names in place of numbers.
    pub(crate) fn no_values(&self, error: EngineError, when: &str) -> Error {
        let cause = match error {
            EngineError::NeverStops(node) if node < self.member.nodes.len() => {
                format!("no play from {} reaches the sink", self.member.node_name(node))
            }
            EngineError::Unbounded(_) | EngineError::Singular => {
                "some play never reaches the sink".into()
            }
            error => error.to_string(),
        };
        invalid!("{} has no values {when}: {cause}", self.title())
    }
}

/// N and ε, and the e in ε = N^−e if ε is the default.
fn parameters(
    family: &Family,
    n: usize,
    model: Model,
    options: &FamilyOptions,
) -> Result<(Parameters, Option<u64>)> {
    let base = options.base.clone().unwrap_or_else(|| family.covered_base(n));
    allow_base(&base)?;
    options.epsilon.iter().try_for_each(allow_epsilon)?;
    // Only an MDP that is built from priorities uses ε, and a steep game would make it very long.
    let exponent = if family.rewards_from.is_some() { family.covered_exponent(n) } else { 1 };
    // The rewards are about as long as the default ε.
    if model.has_parameters() && (base.bits() - 1) * exponent > MAX_BITS {
        return Err(invalid!(
            "for n = {n} the rewards reach about {base}^{exponent}, and the limit is {MAX_BITS} bits; \
             choose a smaller n, N or priorities"
        ));
    }
    let default = || Rational::new(BigInt::one(), Pow::pow(&base, exponent));
    let epsilon = options.epsilon.clone().unwrap_or_else(default);
    Ok((Parameters { base, epsilon }, options.epsilon.is_none().then_some(exponent)))
}
