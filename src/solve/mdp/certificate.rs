//! Checks an answer against the MDP as its file states it. It shares nothing with policy iteration.

use num_traits::{Signed, Zero};

use super::task::Task;
use crate::Rational;

/// Reward plus expected next value, less the present one.
fn advantage(task: &Task, values: &[Rational], id: usize, place: usize) -> Rational {
    let (state, action) = (&task.states[id], &task.states[id].actions[place]);
    let next: Rational =
        action.moves.iter().map(|(to, chance)| chance.rational() * &values[*to]).sum();
    task.reward(state, action) + next - &values[id]
}

/// Checks that from each of `states`, `policy` can reach one that `is_goal`.
fn all_reach(
    task: &Task,
    policy: &[usize],
    states: &[usize],
    is_goal: impl Fn(usize) -> bool,
) -> Result<(), String> {
    let mut before = vec![Vec::new(); policy.len()];
    for &id in states {
        task.states[id].actions[policy[id]].moves.iter().for_each(|it| before[it.0].push(id));
    }
    let mut reaches: Vec<bool> = (0..policy.len()).map(is_goal).collect();
    let mut open: Vec<usize> = (0..policy.len()).filter(|&id| reaches[id]).collect();
    while let Some(id) = open.pop() {
        open.extend(
            before[id].iter().filter(|&&from| !std::mem::replace(&mut reaches[from], true)),
        );
    }
    states
        .iter()
        .find(|&&id| !reaches[id])
        .map_or(Ok(()), |id| Err(format!("play from state {id} goes astray")))
}

/// `policy` reaches the target and has these `values`.
fn evaluates(task: &Task, policy: &[usize], values: &[Rational]) -> Result<(), String> {
    let all: Vec<usize> = (0..policy.len()).collect();
    all_reach(task, policy, &all, |id| task.is_target[id])?;
    let holds = |id: usize| match task.is_target[id] {
        true => values[id].is_zero(),
        false => advantage(task, values, id, policy[id]).is_zero(),
    };
    all.iter()
        .find(|&&id| !holds(id))
        .map_or(Ok(()), |id| Err(format!("the value equation of state {id} fails")))
}

/// No action gains on the values of `policy`, so no policy that reaches the target earns more.
pub fn optimal(task: &Task, policy: &[usize], values: &[Rational]) -> Result<(), String> {
    evaluates(task, policy, values)?;
    for (id, state) in task.states.iter().enumerate().filter(|it| !task.is_target[it.0]) {
        if (0..state.actions.len()).any(|place| advantage(task, values, id, place).is_positive()) {
            return Err(format!("an action of state {id} improves"));
        }
    }
    Ok(())
}

/// With the action `place` at `state`, play keeps coming back there and gains each time; `policy`
/// can end it at will. Returns the states and actions of that cycle.
pub fn unbounded(
    task: &Task,
    policy: &[usize],
    values: &[Rational],
    (state, place): (usize, usize),
) -> Result<Vec<(usize, usize)>, String> {
    evaluates(task, policy, values)?;
    let mut policy = policy.to_vec();
    policy[state] = place;
    let (mut cycle, mut done) = (vec![state], 0);
    let mut seen: Vec<bool> = (0..policy.len()).map(|id| id == state).collect();
    while let Some(&id) = cycle.get(done) {
        let next = task.states[id].actions[policy[id]].moves.iter().map(|it| it.0);
        cycle.extend(next.filter(|&to| !std::mem::replace(&mut seen[to], true)));
        done += 1;
    }
    all_reach(task, &policy, &cycle, |id| id == state)?;
    if cycle.iter().any(|&id| task.is_target[id])
        || !advantage(task, values, state, place).is_positive()
    {
        return Err("the cycle meets the target, or gains nothing".into());
    }
    Ok(cycle.into_iter().map(|id| (id, policy[id])).collect())
}
