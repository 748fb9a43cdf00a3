//! The checks on every step.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;

use super::Failure;
use super::coverage::Coverage;
use super::responses::Responses;
use super::run::{PaperRun, Standing};
use crate::Rational;
use crate::engine::mdp::{self, MdpEngine};
use crate::engine::{Change, EngineError};
use crate::family::Model;
use crate::family::machine::Input;
use crate::family::machine::Machine;
use crate::number::short;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, EdgeSet};
use crate::spec::{Cell, Reading};

/// The first edge on which `cell` and the set `improving` differ, and what the cell says of it.
#[inline(always)]
pub fn first_wrong_edge(
    cell: &Cell,
    reading: Reading,
    context: &Context,
    improving: &EdgeSet,
) -> Option<(Edge, bool)> {
    let unchosen = context.strategy.0.layers(cell.kind, !cell.label);
    let predicted = cell.formula(reading).layers(context) & unchosen;
    let wrong = predicted ^ improving.layers(cell.kind, cell.label);
    let i = if wrong.is_empty() { None } else { wrong.first() }?;
    Some((cell.kind.at(i).edge(cell.label), predicted.contains(i)))
}

/// The expected and the actual value, for an edge of which `cell` wrongly says `predicted`.
pub fn disagreement(
    cell: &Cell,
    reading: Reading,
    edge: Edge,
    predicted: bool,
) -> (String, String) {
    let say =
        |improves| format!("{edge} {}", if improves { "improves" } else { "does not improve" });
    let form = if cell.repair.is_some() && reading == Reading::Printed { "printed " } else { "" };
    let note = cell.our_reading.filter(|_| !form.is_empty()).map(|note| format!(" ({note})"));
    let cell = format!("{form}cell{}: {}", note.unwrap_or_default(), cell.formula(reading));
    (format!("{}, by the {cell}", say(predicted)), say(!predicted))
}

/// Drives a run one switch at a time, and keeps the first failure of each check.
pub struct Inspector<'a> {
    pub run: PaperRun<'a>,
    pub failures: Vec<Failure>,
    /// The switches made so far.
    pub made: u64,
    first_step: BigUint,
    /// For an LP, M_n under the same switches.
    shadow: Option<Box<dyn MdpEngine>>,
    responses: Responses,
    papers_order: Vec<Edge>,
    /// Lemma 6's switches for `round_of`, last first, less those made.
    round: Vec<Edge>,
    round_of: Option<Counter>,
    /// For each phase, its cells.
    cells: [Vec<&'a Cell>; 5],
    coverage: Coverage,
}

impl<'a> Inspector<'a> {
    /// Checks `run` from its next switch.
    pub fn new(run: PaperRun<'a>) -> Result<Self, EngineError> {
        let setup = run.setup;
        let shadow = match &setup.problem {
            Input::Lp(_, mdp) => {
                Some(mdp::start(mdp, &setup.graph.actions(&run.strategy), setup.engine)?)
            }
            _ => None,
        };
        let mut inspector = Self {
            failures: Vec::new(),
            made: 0,
            first_step: run.step(),
            shadow,
            responses: Responses::new(setup),
            papers_order: setup.tables.family.ordering(setup.n()),
            round: Vec::new(),
            round_of: None,
            cells: [1, 2, 3, 4, 5]
                .map(|phase| setup.cells().filter(|cell| cell.phase == phase).collect()),
            coverage: Coverage::new(&run.strategy),
            run,
        };
        inspector.begin_round();
        // In the middle of a round, the switches up to the rule's place have been made.
        let rank = |edge| inspector.papers_order.iter().position(|&other| Some(other) == edge);
        let place = rank(Some(inspector.run.place()));
        if !inspector.first_step.is_one() && place < rank(inspector.run.next) {
            inspector.round.retain(|&edge| rank(Some(edge)) > place);
        }
        Ok(inspector)
    }

    /// Checks the current step and makes its switch. Returns false at the end of the run.
    pub fn step(&mut self) -> Result<bool, EngineError> {
        let Some(edge) = self.run.next else { return Ok(false) };
        if self.run.standing != Standing::Off {
            self.check_switch(edge);
        }
        match self.run.standing {
            Standing::On(_) => {
                self.coverage.count_phase(self.run.phase);
                self.check_tables();
            }
            Standing::Leaving => self.report_figure_5(),
            Standing::Off => {}
        }
        self.check_objective();
        // The checks after the switch belong to this step too, so they keep its counter.
        let counter = (self.run.standing != Standing::Off).then_some(self.run.counter);
        let known = self.failures.len();
        let change = self.run.make_switch()?;
        self.check_progress(edge, change)?;
        self.failures[known..].iter_mut().for_each(|f| f.counter = counter.map(|b| b.to_string()));
        self.coverage.follow(edge);
        self.made += 1;
        Ok(true)
    }

    #[cold]
    fn fail(&mut self, claim: &str, texts: impl FnOnce() -> (String, String)) {
        if self.failures.iter().all(|failure| failure.claim != claim) {
            let (setup, (expected, actual)) = (self.run.setup, texts());
            let counter =
                (self.run.standing != Standing::Off).then(|| self.run.counter.to_string());
            let failure = Failure::of_run(setup, claim, expected, actual);
            self.failures.push(failure.at_step(setup, &self.first_step + self.made, counter));
        }
    }

    fn begin_round(&mut self) {
        let tables = &self.run.setup.tables;
        self.round = tables.round(&self.run.counter, &self.papers_order, tables.reading);
        self.round.reverse();
        self.round_of = Some(self.run.counter);
    }

    /// The switch that Lemma 6 has next, unless the run has left the tables or ended.
    #[inline]
    pub fn prediction(&mut self) -> Option<Edge> {
        if self.run.standing == Standing::Off || self.run.next.is_none() {
            return None;
        } else if self.round.is_empty() && self.round_of != Some(self.run.counter) {
            self.begin_round();
        }
        self.round.last().copied()
    }

    /// Lemma 6: the switch is the predicted one.
    fn check_switch(&mut self, edge: Edge) {
        let predicted = self.prediction();
        self.round.pop();
        self.coverage.count_prediction(edge);
        if predicted != Some(edge) {
            let expected = |e: Edge| format!("the switch is {e}");
            self.fail("lemma-6/sequence", || {
                (
                    predicted.map_or("the increment is over".into(), expected),
                    format!("the rule takes {edge}"),
                )
            });
        }
    }

    /// Lemmas 4 and 5: player 1's response, and the phase's cells of the completed Figure 6.
    fn check_tables(&mut self) {
        let (run, mut wrong) = (&self.run, Vec::new());
        let (reading, context) = (run.setup.tables.reading, run.context());
        for cell in &self.cells[usize::from(run.phase) - 1] {
            if let Some((edge, said)) = first_wrong_edge(cell, reading, &context, &run.improving) {
                let (expected, actual) = disagreement(cell, reading, edge, said);
                wrong.push((cell.id(), expected, actual));
            }
        }
        if let Machine::Game(engine) = &run.machine {
            wrong.extend(self.responses.check(run.setup, engine.as_ref(), &context));
        }
        for (claim, expected, actual) in wrong {
            self.fail(&claim, || (expected, actual));
        }
    }

    /// Names a cell of Figure 5 that fails with the j and k that fit best.
    #[cold]
    fn report_figure_5(&mut self) {
        let (context, phase) = (self.run.context(), self.run.phase);
        let column = self.run.setup.tables.column(phase);
        let misfits =
            column.frontiers(&context).map(|frontier| column.violations(&context, frontier));
        let closest = misfits.min_by_key(Vec::len).filter(|_| self.run.counter.is_running());
        let Some(nodes) = closest.filter(|nodes| !nodes.is_empty()) else {
            let actual = format!("a switch is made at counter {}", self.run.counter);
            return self.fail("figure-5", || {
                ("the counter lies strictly between 0…0 and 1…1".into(), actual)
            });
        };
        let (kind, strategy) = (nodes[0].kind, self.run.strategy);
        let found =
            nodes.iter().map(|&node| format!("σ({node}) = {}", strategy.choice(node).unwrap_or(0)));
        self.fail(&format!("figure-5/{}{phase}", kind.letter()), || {
            let expected =
                format!("in phase {phase}, σ({}_i) = {}", kind.letter(), column.text(kind));
            (expected, format!("outside the column: {}", found.format(", ")))
        });
    }

    /// For an LP, the sum of M_n's values under the same strategy.
    pub fn mdp_objective(&self) -> Option<Rational> {
        self.shadow.as_ref().map(|shadow| shadow.objective())
    }

    /// Lemma 11: the LP's objective is the sum of M_n's values.
    fn check_objective(&mut self) {
        let Some(sum) = self.mdp_objective() else { return };
        let Some(objective) = self.run.machine.objective() else { return };
        if (sum.numer(), sum.denom()) != (objective.numer(), objective.denom()) {
            self.fail("lemma-11", || {
                let expected =
                    format!("the objective is the sum of the MDP's values, {}", short(&sum));
                (
                    expected,
                    format!("it is {}, off by {}", short(&objective), short(&(&objective - &sum))),
                )
            });
        }
    }

    /// Values improve strictly, and a pivot swaps the two edges of one node.
    fn check_progress(&mut self, edge: Edge, change: Option<Change>) -> Result<(), EngineError> {
        let graph = &self.run.setup.graph;
        if change != Some(Change::Rose) {
            let claim = match self.run.setup.model {
                Model::Game => "theorem-1",
                Model::Mdp => "lemma-7",
                Model::Lp => "theorem-7/increase",
                Model::Auso => "lemma-12",
                _ => "theorem-5",
            };
            let actual =
                if change == Some(Change::Fell) { "a value falls" } else { "it stays level" };
            self.fail(claim, || {
                (format!("{edge} raises its node's value and lowers none"), actual.into())
            });
        }
        if let Some(shadow) = &mut self.shadow {
            shadow.switch(graph.action(edge))?;
        }
        let Machine::Lp(lp) = &self.run.machine else { return Ok(()) };
        let Some(pivot) = lp.last_pivot() else { return Ok(()) };
        let leaving = graph.edges[pivot.leaving];
        if leaving != edge.other() {
            self.fail("theorem-7/leaving", || {
                (format!("{} leaves the basis", edge.other()), format!("{leaving} leaves"))
            });
        }
        if pivot.degenerate {
            self.fail("theorem-7/non-degenerate", || {
                (format!("{edge} enters above 0"), "it enters at 0".into())
            });
        }
        Ok(())
    }

    /// For each cell, the number of nodes or edges that it was held against.
    pub fn coverage(&self) -> BTreeMap<String, u64> {
        self.coverage.by_cell(self.run.setup, &self.responses.uses)
    }
}
