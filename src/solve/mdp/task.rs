//! What is asked of an MDP: which reward, in which direction, and until where.

use std::collections::VecDeque;

use itertools::Itertools;
use num_traits::Zero;

use crate::Rational;
use crate::error::{Result, invalid};
use crate::file::drn::{Action, Process, ProcessState};
use crate::file::quoted;
use crate::number::Extended;
use crate::solve::SolveOptions;

pub struct Task<'a> {
    pub states: &'a [ProcessState],
    pub is_target: Vec<bool>,
    reward: usize,
    minimizes: bool,
}

impl<'a> Task<'a> {
    pub fn new(process: &'a Process, options: &SolveOptions) -> Result<Self> {
        let (names, states) = (&process.reward_names, &process.states[..]);
        let list = |names: &mut dyn Iterator<Item = &String>| names.unique().take(20).join(", ");
        let reward = match (&options.reward, names.len()) {
            (_, 0) => return Err(invalid!("the model has no reward; export it with one")),
            (None, 1) => 0,
            (None, _) => {
                return Err(invalid!("choose a reward with --reward: {}", list(&mut names.iter())));
            }
            (Some(name), _) => names.iter().position(|it| it == name).ok_or_else(|| {
                invalid!("there is no reward {}, only: {}", quoted(name), list(&mut names.iter()))
            })?,
        };
        let lists = states
            .iter()
            .flat_map(|it| it.actions.iter().map(|it| &it.rewards).chain([&it.rewards]));
        if lists.filter_map(|it| it.get(reward)).any(|it| it.finite().is_none()) {
            return Err(invalid!("a reward is infinite"));
        }
        let is_target = |(id, state): (usize, &ProcessState)| match &options.target {
            Some(label) => state.labels.contains(label),
            None => state.actions.iter().flat_map(|it| &it.moves).all(|it| it.0 == id),
        };
        let is_target = states.iter().enumerate().map(is_target).collect_vec();
        if !is_target.contains(&true) {
            let cause = options.target.as_ref().map_or(
                "no state is absorbing, so say with --target where play ends".into(),
                |label| format!("no state has the label {}", quoted(label)),
            );
            let labels = list(&mut states.iter().flat_map(|state| &state.labels));
            return Err(invalid!("{cause}; the labels are: {labels}"));
        }
        Ok(Self { states, is_target, reward, minimizes: options.minimize })
    }

    /// `value` as seen by one who maximises, or the other way round.
    pub fn signed(&self, value: Rational) -> Rational {
        if self.minimizes { -value } else { value }
    }

    /// What an action and its state earn together, for one who maximises.
    pub fn reward(&self, state: &ProcessState, action: &Action) -> Rational {
        let parts = [&state.rewards, &action.rewards].map(|rewards| rewards.get(self.reward));
        let parts = parts.into_iter().flatten().filter_map(Extended::finite);
        self.signed(parts.fold(Rational::zero(), |sum, it| sum + it.rational()))
    }

    /// For each state, an action under which all reach the target: the first wherever that will do.
    /// Fails with a state that cannot reach it.
    pub fn proper_policy(&self) -> Result<Vec<usize>, usize> {
        let mut before = vec![Vec::new(); self.states.len()];
        for (id, state) in self.states.iter().enumerate() {
            for (place, action) in state.actions.iter().enumerate() {
                action.moves.iter().for_each(|it| before[it.0].push((id, place)));
            }
        }
        let mut policy = vec![None; self.states.len()];
        let mut queue: VecDeque<_> =
            self.is_target.iter().positions(|&it| it).map(|id| (id, 0)).collect();
        while let Some((id, place)) = queue.pop_front() {
            if policy[id].is_none() {
                policy[id] = Some(place);
                for &edge in &before[id] {
                    if edge.1 == 0 { queue.push_front(edge) } else { queue.push_back(edge) }
                }
            }
        }
        policy.into_iter().enumerate().map(|(id, place)| place.ok_or(id)).collect()
    }
}
