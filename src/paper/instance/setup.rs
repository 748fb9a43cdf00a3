//! What to run: the paper's tables for one n, model and options, built into an engine's input.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::graph::Graph;
use super::options::Options;
use super::program;
use crate::Rational;
use crate::engine::EngineError;
use crate::engine::simplex::Lp;
use crate::error::{Result, invalid};
use crate::family::Model;
use crate::family::machine::{Input, Machine};
use crate::rule::{Driver, Rule};
use crate::spec::notation::{Edge, MIN_N, Node, Strategy};
use crate::spec::{Cell, Origin, Parameters, Reading, Tables};

/// One model with n layers, with its ordering, its start and the tables to hold it against.
#[derive(Debug, Clone)]
pub struct Setup {
    pub(crate) model: Model,
    pub(crate) options: Options,
    pub(crate) graph: Graph,
    pub(crate) parameters: Parameters,
    pub(crate) problem: Input,
    pub(crate) order: Vec<Edge>,
    pub(crate) start: Strategy,
    pub(crate) tables: Tables,
    /// About how many switches its runs have made, for a display of progress.
    pub(crate) switches_made: Arc<AtomicU64>,
}

impl Setup {
    /// Builds the model, or says what is wrong with n or an option.
    pub fn new(n: usize, model: Model, options: &Options) -> Result<Self> {
        Self::with_tables(n, model, options, Tables::new(Reading::of(options.as_printed)))
    }

    /// The same for tables other than the spec's.
    pub(crate) fn with_tables(
        n: usize,
        model: Model,
        options: &Options,
        tables: Tables,
    ) -> Result<Self> {
        if n < MIN_N {
            return Err(invalid!("n is {n}, but the paper's constructions need n ≥ {MIN_N}"));
        } else if n > model.max_n() {
            return Err(invalid!(
                "n is {n}, but the limit for the {model} model is {}; `cunningham prove` covers every n",
                model.max_n()
            ));
        }
        model.allow(options.rule)?;
        let (graph, parameters) = (Graph::of(n, &tables)?, options.parameters(n)?);
        if matches!(model, Model::Lp | Model::Auso) {
            program::check(&graph, &tables)?;
        }
        let lp =
            |_: &_| Ok(program::lp(&graph, &tables, &parameters.epsilon, |p| parameters.reward(p)));
        let problem = Input::new(&graph.member, model, &parameters, lp)?;
        let order = options.order.as_ref().map(|list| list.ordering(&graph)).transpose()?;
        let start = options.start.as_ref().map(|list| list.strategy(&graph)).transpose()?;
        Ok(Self {
            model,
            options: options.clone(),
            parameters,
            problem,
            order: order.unwrap_or_else(|| graph.ordering()),
            start: start.unwrap_or_else(|| graph.initial()),
            tables,
            graph,
            switches_made: Arc::default(),
        })
    }

    /// The number of layers.
    pub fn n(&self) -> usize {
        self.graph.n
    }

    /// LP_n with these options, whatever the model.
    pub(crate) fn lp(&self) -> Lp {
        program::lp(&self.graph, &self.tables, &self.parameters.epsilon, |p| {
            self.parameters.reward(p)
        })
    }

    /// The terminal strategy.
    pub(crate) fn terminal(&self) -> Strategy {
        self.tables.family.strategy(&self.tables.terminal, self.n())
    }

    /// ⟨`node`⟩.
    pub(crate) fn reward(&self, node: Node) -> Rational {
        self.parameters.reward(self.graph.mdp_priority(node))
    }

    /// N and ε as exact text, in the models that have them.
    pub(crate) fn parameter_texts(&self) -> (Option<String>, Option<String>) {
        let Parameters { base, epsilon } = &self.parameters;
        self.model.has_parameters().then(|| (base.to_string(), epsilon.to_string())).unzip()
    }

    /// The model's engine, having evaluated `strategy` from nothing.
    pub(crate) fn machine(&self, strategy: &Strategy) -> Result<Machine, EngineError> {
        Machine::new(&self.problem, &self.graph.actions(strategy), self.options.engine)
    }

    /// The rule at the least edge of the ordering.
    pub(crate) fn rule(&self) -> Driver {
        let order = self.order.iter().map(|&edge| self.graph.action(edge));
        Driver::new(order.collect(), self.options.rule.start(self.options.seed))
    }

    /// Whether the rule, the ordering and the start are the paper's.
    pub(crate) fn has_papers_rule(&self) -> bool {
        self.options.rule == Rule::Cunningham
            && self.order == self.graph.ordering()
            && self.start == self.graph.initial()
    }

    /// Whether the proof says which edges of this model improve.
    pub(crate) fn has_proved_values(&self) -> bool {
        let printed_objective =
            self.options.as_printed && matches!(self.model, Model::Lp | Model::Auso);
        !self.model.has_parameters()
            || self.tables.region.contains(self.n(), &self.parameters) && !printed_objective
    }

    /// Whether the spec's closed form describes this run.
    pub(crate) fn has_closed_form(&self) -> bool {
        self.has_papers_rule() && self.has_proved_values()
    }

    /// The cells that a run is held against: the paper's, and ours where we claim them.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &Cell> {
        let with_ours = self.has_proved_values();
        self.tables
            .cells(self.model.setting())
            .filter(move |it| with_ours || it.origin == Origin::Paper)
    }
}
