//! Policy iteration on a user's MDP, among the policies that reach the target.

pub mod certificate;
pub mod task;

use std::sync::Arc;

use itertools::Itertools;
use num_traits::Zero;

use super::answer::{Answer, Evidence, Named};
use super::names::{EdgeNames, NamedNode};
use super::rejected;
use super::search::{End, Search};
use crate::Rational;
use crate::engine::EngineError;
use crate::engine::mdp::{self, Mdp, MdpNode, Transition};
use crate::error::{Result, invalid};
use crate::file::drn::{Action, INITIAL, Process};
use crate::number::{Count, Stored};
use task::Task;

/// The engine's form of the task. State k is node k, and an action that can lead to several
/// states leads to a chance node of its own.
fn relaxed(task: &Task) -> Mdp {
    let draw = |action: &Action, reward: &Rational| {
        let edge = |(to, chance): &(usize, Stored)| {
            (chance.rational(), Transition { to: *to, reward: reward.clone() })
        };
        MdpNode::Chance(action.moves.iter().map(edge).collect())
    };
    let (mut nodes, mut draws) = (Vec::new(), Vec::new());
    for (state, &is_target) in task.states.iter().zip(&task.is_target) {
        let edge = |action: &Action| {
            let to = if let [(to, _)] = action.moves[..] {
                to
            } else {
                draws.push(draw(action, &Rational::zero()));
                task.states.len() + draws.len() - 1
            };
            Transition { to, reward: task.reward(state, action) }
        };
        nodes.push(match &state.actions[..] {
            _ if is_target => MdpNode::Sink,
            [only] => draw(only, &task.reward(state, only)),
            actions => MdpNode::Choice(actions.iter().map(edge).collect()),
        });
    }
    nodes.append(&mut draws);
    Mdp { nodes }
}

pub fn answer(process: &Process, search: Search) -> Result<Answer> {
    let (task, options) = (Task::new(process, search.options)?, search.options);
    let model = Arc::new(relaxed(&task));
    let nodes =
        task.states.iter().zip(model.degrees()).zip(0..).map(|((state, degree), id)| NamedNode {
            id,
            names: state.labels.iter().map(String::as_str).collect(),
            edges: state.actions.len(),
            is_chosen_at: degree > 0,
        });
    let edges = EdgeNames::new(nodes.collect())?;
    let describe = |id: usize| match &task.states[id].labels[..] {
        [] => format!("state {id}"),
        labels => format!("state {id} ({})", labels.iter().take(5).format(", ")),
    };
    let proper = task.proper_policy().map_err(|id| {
        invalid!("{} cannot reach the target, so its total reward is not defined", describe(id))
    })?;
    let start = match &options.start {
        Some(list) => edges.strategy(Some(list))?,
        None => {
            proper.iter().enumerate().filter_map(|(id, &place)| edges.action(id, place)).collect()
        }
    };
    let order = edges.ordering(options.order.as_ref())?;
    let mut engine = match (mdp::start(&model, &start, options.engine), &options.start) {
        (Err(EngineError::NeverStops(id)), Some(list)) if id < task.states.len() => {
            return Err(invalid!("under this start, {} never reaches the target", describe(id))
                .at(&list.name));
        }
        (engine, _) => engine?,
    };
    let defaults = [
        "the states by id, and their actions as listed",
        "the first action of each state, or another where the target needs it",
    ];
    let answer = Answer::new("mdp", &search, defaults);
    let (end, steps) = search.run(engine.as_mut(), order, |action| edges.name(action))?;
    let values = (0..task.states.len()).map(|id| engine.value(id)).collect_vec();
    let mut policy = vec![0; values.len()];
    engine
        .chosen()
        .ones()
        .map(|action| edges.locate(action))
        .for_each(|(id, place)| policy[id] = place);
    let certificate = match end {
        End::Stopped => None,
        End::Optimal => {
            certificate::optimal(&task, &policy, &values).map_err(rejected)?;
            Some(Evidence::ValueEquations)
        }
        End::Endless(action) => {
            let cycle = certificate::unbounded(&task, &policy, &values, edges.locate(action))
                .map_err(rejected)?;
            let name = |(id, place)| format!("{}^{place}", edges.node(id));
            Some(Evidence::Cycle { edges: cycle.into_iter().map(name).collect() })
        }
    };
    let values = values.into_iter().map(|value| task.signed(value)).collect_vec();
    let initial = task.states.iter().position(|state| state.labels.iter().any(|it| it == INITIAL));
    Ok(Answer {
        status: end.into(),
        steps: Count(steps),
        objective: (!matches!(end, End::Endless(_))).then(|| values[initial.unwrap_or(0)].clone()),
        chosen: engine.chosen().ones().map(|action| edges.name(action)).collect(),
        values: Some(Named((0usize..).map(|id| id.to_string()).zip(values).collect())),
        certificate,
        ..answer
    })
}
