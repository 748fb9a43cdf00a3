//! What is asked of an MDP: which reward, in which direction, and until where.

use std::cmp::Ordering;

use dashu_ratio::RBig;
use itertools::Itertools;
use num_traits::Zero;

use crate::Rational;
use crate::engine::Field;
use crate::error::{Result, invalid};
use crate::file::drn::{INITIAL, Process, ProcessState};
use crate::file::quoted;
use crate::number::Extended;
use crate::solve::SolveOptions;

/// A message lists so many states, or labels of one.
const SHOWN: usize = 5;

pub struct Task<'a> {
    pub states: &'a [ProcessState],
    pub is_target: Vec<bool>,
    /// The state whose value is the objective.
    pub initial: usize,
    /// That of the targets, unless they are the absorbing states.
    label: Option<String>,
    reward: usize,
    minimizes: bool,
}

impl<'a> Task<'a> {
    pub fn new(process: &'a Process, options: &SolveOptions) -> Result<Self> {
        let (names, states) = (&process.reward_names, &process.states[..]);
        let list = |names: &mut dyn Iterator<Item = &String>| {
            names.unique().take(20).map(|it| if it.is_empty() { "\"\"" } else { it }).join(", ")
        };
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
        let initial = states.iter().position(|state| state.labels.iter().any(|it| it == INITIAL));
        let (label, minimizes) = (options.target.clone(), options.minimize);
        let task =
            Self { states, is_target, initial: initial.unwrap_or(0), label, reward, minimizes };
        for id in task.is_target.iter().positions(|it| !it) {
            let clashes = |&place: &usize| !task.infinities(id, place).all_equal();
            if let Some(place) = (0..states[id].actions.len()).find(clashes) {
                return Err(invalid!(
                    "{} and its action {place} earn inf and -inf, which have no sum",
                    task.name(id)
                ));
            }
        }
        Ok(task)
    }

    /// `value` as seen by one who maximises, or the other way round.
    pub fn signed(&self, value: Rational) -> Rational {
        if self.minimizes { -value } else { value }
    }

    /// What state `id` earns, and what its action at `place` does, as the file has them.
    pub fn rewards(&self, id: usize, place: usize) -> impl Iterator<Item = &Extended> {
        let state = &self.states[id];
        [&state.rewards, &state.actions[place].rewards]
            .into_iter()
            .filter_map(|it| it.get(self.reward))
    }

    /// The sum of those that are finite, for one who maximises.
    pub fn reward(&self, id: usize, place: usize) -> Rational {
        let parts = self.rewards(id, place).filter_map(Extended::finite);
        self.signed(parts.fold(RBig::ZERO, |sum, it| sum + it.rbig()).export())
    }

    fn infinities(&self, id: usize, place: usize) -> impl Iterator<Item = Ordering> {
        self.rewards(id, place).filter_map(|reward| match reward {
            Extended::Finite(_) => None,
            Extended::Infinite { is_negative } if *is_negative == self.minimizes => {
                Some(Ordering::Greater)
            }
            Extended::Infinite { .. } => Some(Ordering::Less),
        })
    }

    /// `Greater` if the action is infinitely good, `Less` if it is infinitely bad, else `Equal`.
    pub fn infinity(&self, id: usize, place: usize) -> Ordering {
        self.infinities(id, place).next().unwrap_or(Ordering::Equal)
    }

    /// A state, for a message.
    pub fn name(&self, id: usize) -> String {
        match &self.states[id].labels[..] {
            [] => format!("state {id}"),
            labels => format!("state {id} ({})", labels.iter().take(SHOWN).format(", ")),
        }
    }

    /// Some states, for a message, unless there are none.
    pub fn describe(&self, mut ids: impl Iterator<Item = usize>) -> Option<String> {
        let mut names = ids.by_ref().take(SHOWN).map(|id| self.name(id)).collect_vec();
        names.extend(Some(ids.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
        let last = names.pop()?;
        Some(if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) })
    }

    fn targets(&self) -> impl Iterator<Item = usize> {
        self.is_target.iter().positions(|&it| it)
    }

    /// Where play ends, and why there.
    pub fn target_in_words(&self) -> String {
        let states = self.describe(self.targets()).unwrap_or_default();
        match &self.label {
            Some(label) => format!("every state with the label {}: {states}", quoted(label)),
            None => format!("every absorbing state, as no --target is given: {states}"),
        }
    }

    /// Says so if play is taken to end where the model goes on earning.
    pub fn earning_warning(&self) -> Option<String> {
        let earns = |&id: &usize| {
            (0..self.states[id].actions.len())
                .any(|place| self.infinity(id, place).is_ne() || !self.reward(id, place).is_zero())
        };
        let states =
            self.describe(self.targets().filter(|_| self.label.is_none()).filter(earns))?;
        Some(format!(
            "play is taken to end in every absorbing state, but a reward is earned for ever in \
             {states}; the answer leaves that out, and the total of an endless play there can be \
             infinite; say with --target where play ends"
        ))
    }
}
