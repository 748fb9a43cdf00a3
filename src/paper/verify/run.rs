//! A family's run, seen in the paper's terms.
//!
//! Neither the phase nor the counter is read off the table under test. A step's phase is the
//! group of the ordering that holds its switch, and the counter goes up when the rule wraps round
//! to an earlier group.

use std::ops::Deref;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;

use super::jump;
use crate::Setup;
use crate::engine::{Change, EngineError};
use crate::family::run::{Cursor, Run};
use crate::family::step::CounterState;
use crate::rule::Rule;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, EdgeSet, Kind, Layers, Strategy};
use crate::spec::phases::Frontier;
use crate::spec::rounds::Position;

/// Whether a run is still within Figure 5.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The strategy is in its phase's column, with this j and k.
    On(Frontier),
    /// This is the first step at which it is not.
    Leaving,
    /// The run has left the table before, or is that of another rule.
    Off,
}

/// The state just before a switch.
pub struct PaperRun<'a> {
    general: Run<'a>,
    pub setup: &'a Setup,

    /// The engine's strategy.
    pub strategy: Strategy,
    /// The engine's improving switches.
    pub improving: EdgeSet,
    /// The rule's next switch, or `None` at the end of the run.
    pub next: Option<Edge>,
    pub counter: Counter,
    pub phase: u8,
    pub standing: Standing,
    /// The phase of each letter and superscript.
    phases: [[u8; 2]; 5],
    /// The engine's chosen and improving actions when they were last read.
    seen: [FixedBitSet; 2],
}

impl<'a> PaperRun<'a> {
    /// The run at its first step. The counter starts at what the e nodes spell, which is 0…01 for
    /// the paper's start.
    pub fn start(setup: &'a Setup) -> Result<Self, EngineError> {
        let counter = Counter::from_bits(setup.n(), setup.start().0.layers(Kind::E, true));
        Ok(Self::following(Run::start(setup)?, setup, counter))
    }

    /// The run at a state that the spec gives for `step`.
    pub fn at(setup: &'a Setup, position: &Position, step: BigUint) -> Result<Self, EngineError> {
        Ok(Self::following(jump::resume(setup, position, step)?, setup, position.counter))
    }

    fn following(general: Run<'a>, setup: &'a Setup, counter: Counter) -> Self {
        let graph = &setup.graph;
        let mut run = Self {
            setup,
            general,
            strategy: Strategy(EdgeSet::default()),
            improving: EdgeSet::default(),
            next: None,
            counter,
            phase: 1,
            standing: match setup.rule {
                Rule::Cunningham => Standing::On(Frontier { j: 1, stage: 1 }),
                _ => Standing::Off,
            },
            phases: Kind::PLAYER_0
                .map(|kind| [false, true].map(|bit| setup.tables.family.phase_of((kind, bit)))),

            seen: [0, 1].map(|_| FixedBitSet::with_capacity(graph.edges.len())),
        };
        run.read();
        run
    }

    /// What the letters of a cell stand for at this step.
    #[inline]
    pub fn context(&self) -> Context<'_> {
        Context::new(&self.counter, &self.strategy, self.phase)
    }

    /// Whether the strategy is in its phase's column.
    pub fn is_on_table(&self) -> bool {
        matches!(self.standing, Standing::On(_))
    }

    /// The counter, unless the run has left Figure 5. At the terminal strategy it is 1…1.
    pub fn shown_counter(&self) -> Option<Counter> {
        let (n, is_cyclic) = (self.setup.n(), self.setup.rule == Rule::Cunningham);
        match self.next {
            Some(_) => self.is_on_table().then_some(self.counter),
            None => (is_cyclic && self.strategy == self.setup.terminal())
                .then(|| Counter::from_bits(n, Layers::span(1, n))),
        }
    }

    /// The edge from which the rule's next search starts.
    pub fn place(&self) -> Edge {
        self.setup.graph.edges[self.driver.upcoming().next().unwrap_or(0)]
    }

    /// Makes the next switch, if there is one.
    pub fn make_switch(&mut self) -> Result<Option<Change>, EngineError> {
        let change = self.general.make_switch()?;
        self.read();
        Ok(change)
    }

    fn read(&mut self) {
        let (engine, edges) = (self.general.machine.engine(), &self.setup.graph.edges);
        let [chosen, improving] = &mut self.seen;
        mirror(engine.chosen(), chosen, edges, &mut self.strategy.0);
        mirror(engine.improving(), improving, edges, &mut self.improving);
        self.next = self.general.switch.map(|action| edges[action]);
        let Some(edge) = self.next else { return };
        if !self.is_on_table() {
            self.standing = Standing::Off;
            return;
        }
        let phase = self.phases[edge.node.kind as usize][usize::from(edge.label)];
        if phase < self.phase {
            self.counter = self.counter.next();
        }
        self.phase = phase;
        let column = self.setup.tables.column(phase);
        let fit = self
            .counter
            .is_running()
            .then(|| column.admits(&self.context(), Some(Frontier::before(edge))));
        self.standing = fit.flatten().map_or(Standing::Leaving, Standing::On);
    }
}

impl<'a> Deref for PaperRun<'a> {
    type Target = Run<'a>;

    fn deref(&self) -> &Run<'a> {
        &self.general
    }
}

impl<'a> Cursor<'a> for PaperRun<'a> {
    fn run(&self) -> &Run<'a> {
        &self.general
    }

    fn run_mut(&mut self) -> &mut Run<'a> {
        &mut self.general
    }

    fn follow_switch(&mut self) -> Result<(), EngineError> {
        self.make_switch().map(drop)
    }

    fn counter_state(&self) -> Option<CounterState> {
        Some(CounterState {
            counter: self.shown_counter().map(|counter| counter.to_string()),
            phase: (self.next.is_some() && self.is_on_table()).then_some(self.phase),
        })
    }
}

/// Brings `copy` up to date with the actions `now`, given that it matches `seen`.
#[inline]
fn mirror(now: &FixedBitSet, seen: &mut FixedBitSet, edges: &[Edge], copy: &mut EdgeSet) {
    for (index, (old, new)) in seen.as_mut_slice().iter_mut().zip(now.as_slice()).enumerate() {
        let mut changed = std::mem::replace(old, *new) ^ new;
        while changed != 0 {
            copy.toggle(edges[index * usize::BITS as usize + changed.trailing_zeros() as usize]);
            changed &= changed - 1;
        }
    }
}
