//! The runs of a try, on members that are built once for all families with the same graph.

use std::sync::Arc;

use super::small_game::{Graph, SmallGame};
use super::tally::Tally;
use crate::engine::game::{self, GameEngine};
use crate::engine::{EngineError, Implementation};
use crate::error::Result;
use crate::family::{FamilyOptions, Member, Model, RunSetup};
use crate::spec::notation::family::{Family, FamilyRule};

/// The games of one graph, for each n that has been run. Families that differ only in their ordering
/// and start share them.
#[derive(Debug, Clone, Default)]
pub struct Boards(Vec<Arc<Board>>);

#[derive(Debug)]
struct Board {
    member: Member,
    /// The same game for the quickest engine, if that can run it.
    small: Option<Graph>,
}

impl Boards {
    /// The run of `family` with n layers, unless it has none, or one of more than `limit` steps.
    pub fn run(
        &mut self,
        family: &Arc<Family>,
        n: usize,
        model: Model,
        limit: u64,
    ) -> Result<Tally> {
        if model != Model::Game {
            let setup = RunSetup::new(family, n, model, &FamilyOptions::default())?;
            return Tally::of_setup(&setup, limit);
        } else if let Some(board) = self.0.iter().find(|board| board.member.n == n) {
            let member = &board.member;
            return board.run(member.ordering_of(family)?, &member.start_of(family), limit);
        }
        let member = Member::new(family.clone(), n)?;
        let small = (family.rule != FamilyRule::SwitchAll)
            .then(|| Graph::new(&member.successors, &member.priorities, member.owned));
        let board = Board { small: small.flatten(), member };
        let tally = board.run(board.member.order.clone(), &board.member.start, limit);
        self.0.push(board.into());
        tally
    }
}

impl Board {
    fn run(&self, order: Vec<usize>, start: &[usize], limit: u64) -> Result<Tally> {
        let member = &self.member;
        if let Some(graph) = &self.small {
            return Tally::count(member, order, &mut SmallGame::new(graph, start)?, limit);
        }
        // Values only rise, so a play that ever misses the sink does so at one end of the run.
        let mut engine = game::start(&member.game().into(), start, Implementation::Fast)?;
        self.allow_plays(engine.as_ref())?;
        let tally = Tally::count(member, order, engine.as_mut(), limit)?;
        self.allow_plays(engine.as_ref())?;
        Ok(tally)
    }

    /// Refuses a strategy under which a play does not end in the sink.
    fn allow_plays(&self, engine: &dyn GameEngine) -> Result<(), EngineError> {
        // The engine packs its values only while all plays do.
        if engine.packing().is_some() {
            return Ok(());
        }
        let Member { family, nodes, .. } = &self.member;
        let misses =
            |&node: &usize| !family.is_sink(nodes[engine.valuation(node).cycle_node()].letter);
        (0..nodes.len()).find(misses).map_or(Ok(()), |node| Err(EngineError::NeverStops(node)))
    }
}
