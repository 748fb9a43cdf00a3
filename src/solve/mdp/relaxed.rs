//! The engine's form of a task, node by node.
//!
//! State k is node k, and an action that can lead to several states leads to a chance node of its
//! own. Only open actions are there, so a stranded state is a sink to which nothing leads.

use num_traits::Zero;

use super::region::SafeRegion;
use super::task::Task;
use crate::Rational;
use crate::engine::mdp::{MdpNode, Transition};
use crate::file::drn::Action;

/// The actions of state `id` that the engine chooses among. A state with one action has none.
pub fn offered(task: &Task, region: &SafeRegion, id: usize) -> impl Iterator<Item = usize> {
    let count = task.states[id].actions.len();
    (0..count).filter(move |&place| count > 1 && region.is_open(id, place))
}

fn draw(action: &Action, reward: &Rational) -> MdpNode {
    let edge = |to: usize| Transition { to, reward: reward.clone() };
    MdpNode::Chance(action.moves.iter().map(|(to, p)| (p.rational(), edge(*to))).collect())
}

/// The number of nodes, and the nodes.
pub fn nodes(task: &Task, region: &SafeRegion) -> (usize, impl Iterator<Item = MdpNode>) {
    let ids = 0..task.states.len();
    let spreading = move |id: usize| {
        let actions = offered(task, region, id).map(move |it| &task.states[id].actions[it]);
        actions.filter(|action| action.moves.len() > 1)
    };
    let mut next = ids.len();
    let state = move |id: usize| {
        let actions = &task.states[id].actions;
        let edge = |place: usize| {
            let to = if let [(to, _)] = actions[place].moves[..] {
                to
            } else {
                next += 1;
                next - 1
            };
            Transition { to, reward: task.reward(id, place) }
        };
        match &actions[..] {
            _ if task.is_target[id] || region.rounds[id].is_some() => MdpNode::Sink,
            [only] => draw(only, &task.reward(id, 0)),
            _ => MdpNode::Choice(offered(task, region, id).map(edge).collect()),
        }
    };
    let size = ids.len() + ids.clone().flat_map(spreading).count();
    let draws = ids.clone().flat_map(spreading).map(|action| draw(action, &Rational::zero()));
    (size, ids.map(state).chain(draws))
}
