//! A parity game solved by strategy improvement, with a verified solution.

use std::sync::Arc;

use super::answer::{Answer, AnswerCertificate};
use super::names::{EdgeNames, NamedNode};
use super::rejected;
use super::search::{End, Search};
use crate::engine::game::{self, Game, GameNode};
use crate::engine::{EngineError, Implementation};
use crate::error::Result;
use crate::file::pgsolver::ParityGame;
use crate::number::Count;
use crate::rule::{Driver, ProblemKind, Rule};

pub use super::solution::Solution;

impl ParityGame {
    /// Solves the game by Cunningham's rule and has a separate verifier accept the result.
    pub fn solve(&self, implementation: Implementation) -> Result<Solution> {
        let (solution, switches) = solve(&self.game, implementation)?;
        self.verified(&solution, switches)
    }

    fn verified(&self, solution: &game::Regions, switches: u64) -> Result<Solution> {
        game::verify(&self.game, solution).map_err(rejected)?;
        let entry = |(v, node): (usize, &GameNode)| {
            let winner = solution.winners[v];
            let to = (node.owner == winner).then(|| self.labels[solution.moves[v]].0);
            (self.labels[v].0, (winner as u8, to))
        };
        Ok(Solution { nodes: self.game.nodes.iter().enumerate().map(entry).collect(), switches })
    }
}

/// Strategy improvement on a user's game.
pub(super) fn answer(file: &ParityGame, search: Search) -> Result<Answer> {
    search.fits(ProblemKind::Game)?;
    let options = search.options;
    let nodes = file.labels.iter().zip(file.game.degrees()).map(|((id, name), edges)| NamedNode {
        id: *id,
        names: name.as_deref().into_iter().collect(),
        edges,
        offered: None,
    });
    let edges = EdgeNames::new(nodes.collect())?;
    let (order, start) =
        (edges.ordering(options.order.as_ref())?, edges.strategy(options.start.as_ref())?);
    let defaults = ["the nodes by id, and their edges as listed", "the first edge of each node"];
    let answer = Answer::new("game", &search, defaults);
    // Under switch-all, the order of the nodes of equal priority can decide between a few rounds
    // and hundreds, so it is not left to the ids.
    let ranked = match search.rule() {
        Some(Rule::SwitchAll) => Arc::new(file.game.ranked_by_distance()?),
        _ => file.game.clone(),
    };
    let mut engine = game::start(&ranked, &start, options.engine)?;
    let (end, steps) = search.run(engine.as_mut(), order, |action| edges.name(action))?;
    let solved =
        (end == End::Optimal).then(|| file.verified(&game::solution(engine.as_ref()), steps));
    let winners = solved.transpose()?;
    Ok(Answer {
        status: end.status(),
        steps: Count(steps),
        chosen: engine.chosen().ones().map(|action| edges.name(action)).collect(),
        certificate: winners.as_ref().map(|_| AnswerCertificate::WinningStrategies),
        winners,
        ..answer
    })
}

/// Solves `game` by Cunningham's rule, from the first edges and in the order of the actions.
/// Returns the solution, not yet verified, and the number of switches.
pub fn solve(
    game: &Arc<Game>,
    implementation: Implementation,
) -> Result<(game::Regions, u64), EngineError> {
    let mut engine = game::start(game, &game.first_actions(), implementation)?;
    let switches =
        Driver::round_robin((0..game.degrees().sum()).collect()).alone().finish(engine.as_mut())?;
    Ok((game::solution(engine.as_ref()), switches))
}
