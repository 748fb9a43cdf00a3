//! What to run: the paper's tables for one n, model and options, built into an engine's input.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::graph::Graph;
use super::options::Options;
use super::program;
use crate::Rational;
use crate::engine::EngineError;
use crate::engine::simplex::Lp;
use crate::error::Result;
use crate::family::machine::{Input, Machine};
use crate::family::{Model, RunSetup};
use crate::rule::Rule;
use crate::spec::notation::{Edge, Node, Strategy};
use crate::spec::{Cell, Origin, Parameters, Reading, Tables};

/// One model with n layers, with its ordering, its start and the tables to hold it against.
#[derive(Debug, Clone)]
pub struct Setup {
    general: RunSetup,
    pub(crate) options: Options,
    pub(crate) graph: Graph,

    pub(crate) tables: Tables,
}

/// The paper's set-up is that of any family, with tables on top. Nothing of the target is public.
#[doc(hidden)]
impl Deref for Setup {
    type Target = RunSetup;

    fn deref(&self) -> &RunSetup {
        &self.general
    }
}

#[doc(hidden)]
impl DerefMut for Setup {
    fn deref_mut(&mut self) -> &mut RunSetup {
        &mut self.general
    }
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
        tables.family.allow_run(n, model, options.rule)?;
        let (graph, parameters) = (Graph::of(n, &tables)?, options.parameters(n)?);
        if matches!(model, Model::Lp | Model::Auso) {
            program::check(&graph, &tables)?;
        }
        let lp =
            |_: &_| Ok(program::lp(&graph, &tables, &parameters.epsilon, |p| parameters.reward(p)));
        let problem = Input::new(&graph.member, model, &parameters, lp)?;
        let order = options.order.as_ref().map(|list| list.ordering(&graph)).transpose()?;
        let start = options.start.as_ref().map(|list| list.strategy(&graph)).transpose()?;
        let mut member = graph.member.clone();
        member.order =
            order.map_or(member.order, |it| it.iter().map(|&edge| graph.action(edge)).collect());
        member.start = start.map_or(member.start, |start| graph.actions(&start));
        let is_default = parameters == Parameters::with_base(n, parameters.base.clone());
        let general = RunSetup {
            member: Arc::new(member),
            model,
            parameters,
            exponent: is_default.then_some(2 * n as u64 + 1),
            problem,
            rule: options.rule,
            seed: options.seed,
            engine: options.engine,
            switches_made: Arc::default(),
        };
        Ok(Self { general, options: options.clone(), graph, tables })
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

    /// The ordering of the run.
    pub(crate) fn order(&self) -> Vec<Edge> {
        self.member.order.iter().map(|&action| self.graph.edges[action]).collect()
    }

    /// The first strategy.
    pub(crate) fn start(&self) -> Strategy {
        Strategy(self.graph.edge_set(&self.member.start.iter().copied().collect()))
    }

    /// Makes `strategy` the first.
    #[cfg(test)]
    pub(crate) fn set_start(&mut self, strategy: Strategy) {
        Arc::make_mut(&mut self.general.member).start = self.graph.actions(&strategy);
    }

    /// The terminal strategy.
    pub(crate) fn terminal(&self) -> Strategy {
        self.tables.family.strategy(&self.tables.terminal, self.n())
    }

    /// ⟨`node`⟩.
    pub(crate) fn reward(&self, node: Node) -> Rational {
        self.parameters.reward(self.graph.mdp_priority(node))
    }

    /// The model's engine, having evaluated `strategy` from nothing.
    pub(crate) fn machine(&self, strategy: &Strategy) -> Result<Machine, EngineError> {
        Machine::new(&self.problem, &self.graph.actions(strategy), self.engine)
    }

    /// Whether the rule, the ordering and the start are the paper's.
    pub(crate) fn has_papers_rule(&self) -> bool {
        self.rule == Rule::Cunningham
            && self.member.order == self.graph.member.order
            && self.member.start == self.graph.member.start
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
