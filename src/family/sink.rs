//! Whether every play of a member ends in the sink.

use std::sync::Arc;

use itertools::Itertools;

use super::member::Member;
use crate::engine::game::{self, GameEngine};
use crate::engine::{EngineError, Implementation, mdp};
use crate::error::Result;
use crate::rule::{Driver, Rule};
use crate::spec::notation::family::{Family, Letter};
use crate::spec::notation::rewards::Parameters;
use crate::spec::notation::unfold::Site;

/// The search for a way out for player 0 ends when its switches times the nodes reach this.
const MAX_EFFORT: usize = 200_000;
/// A switch of an MDP costs about this many of a game.
const COST_IN_AN_MDP: usize = 10;

impl Family {
    /// Whether `letter` is a single node whose only edge is a loop.
    pub(crate) fn is_sink(&self, letter: Letter) -> bool {
        let row = self.row(letter);
        row.layers.is_none() && row.successors.iter().map(|to| to.name.letter).eq([letter])
    }
}

impl Member {
    /// A node whose play misses the sink, at the start or after improving switches, and how.
    pub fn escape(&self) -> Result<Option<(Site, String)>> {
        if self.family.has_priorities {
            self.escape_in_the_game()
        } else {
            self.escape_in_the_mdp()
        }
    }

    /// Every rule ends with the same values, and a family is built to delay its own rule. So the
    /// random one looks for the end.
    fn explorer(&self) -> Driver {
        Driver::of_rule(self.order.clone(), Rule::Random, 0)
    }

    /// The size of a switch's work. With fans, the edges outweigh the nodes.
    fn effort(&self) -> usize {
        self.nodes.len().max(self.edge_count() / 4)
    }

    fn escape_in_the_mdp(&self) -> Result<Option<(Site, String)>> {
        let unused = Parameters { base: 2.into(), epsilon: Default::default() };
        let (problem, mut when) = (Arc::new(self.mdp(&unused)), "at the start");
        let explore =
            mdp::start(&problem, &self.start, Implementation::Fast).and_then(|mut engine| {
                when = "once player 0 has improved";
                let mut driver = self.explorer();
                for _ in 0..MAX_EFFORT / COST_IN_AN_MDP / self.effort() {
                    if driver.advance(engine.as_mut())?.is_none() {
                        break;
                    }
                }
                Ok(())
            });
        match explore {
            Err(EngineError::NeverStops(node)) if node < self.nodes.len() => {
                let name = self.node_name(node);
                let cause =
                    format!("the policy misses the sink {when}: no play from {name} reaches it");
                Ok(Some((self.nodes[node], cause)))
            }
            other => Ok(other.map(|()| None)?),
        }
    }

    fn escape_in_the_game(&self) -> Result<Option<(Site, String)>> {
        let mut engine = game::start(&Arc::new(self.game()), &self.start, Implementation::Fast)?;
        if let Some((node, cycle)) = self.other_cycle(engine.as_ref()) {
            return Ok(Some((node, format!("a play misses the sink at the start: {cycle}"))));
        }
        let (mut driver, mut switches, effort) = (self.explorer(), 0, self.effort());
        while switches * effort < MAX_EFFORT && driver.advance(engine.as_mut())?.is_some() {
            switches += 1;
        }
        Ok(self.other_cycle(engine.as_ref()).map(|(node, cycle)| {
            (node, format!("a play misses the sink once player 0 has improved: {cycle}"))
        }))
    }

    /// The highest node of a cycle of the plays that is not the sink, and that cycle in words.
    fn other_cycle(&self, engine: &dyn GameEngine) -> Option<(Site, String)> {
        let mut tops = (0..self.nodes.len()).map(|node| engine.valuation(node).cycle_node());
        let top = tops.find(|&top| !self.family.is_sink(self.nodes[top].letter))?;
        let next = |&node: &usize| Some(engine.successors()[node]).filter(|&to| to != top);
        let cycle = std::iter::successors(Some(top), next).chain([top]);
        let cycle = cycle.map(|node| self.family.name_of(self.nodes[node])).join(" → ");
        let priority = self.priorities[top];
        let text = format!("it goes round {cycle}, where the highest priority is {priority}");
        Some((self.nodes[top], text))
    }
}
