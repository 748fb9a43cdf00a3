//! Checks an answer against the MDP as its file states it. It shares nothing with policy iteration,
//! or with the search for stranded states.

use std::cmp::Ordering;

use num_traits::Zero;

use super::task::Task;
use crate::Rational;
use crate::solve::sum::Total;

/// What an answer says of each state.
pub struct Assessment<'a> {
    pub task: &'a Task<'a>,
    /// For a state that is said to be stranded, its round. Its action and value are ignored.
    pub rounds: &'a [Option<usize>],
    pub policy: &'a [usize],
    pub values: &'a [Rational],
}

impl Assessment<'_> {
    fn successors(&self, id: usize, place: usize) -> impl Iterator<Item = usize> + Clone {
        self.task.states[id].actions[place].moves.iter().map(|it| it.0)
    }

    /// Whether a policy has to choose at this state.
    fn is_playing(&self, id: usize) -> bool {
        !self.task.is_target[id] && self.rounds[id].is_none()
    }

    fn playing(&self) -> impl Iterator<Item = usize> {
        (0..self.policy.len()).filter(|&id| self.is_playing(id))
    }

    /// Whether the action neither loses an infinite reward nor can lead to a stranded state.
    fn is_safe(&self, id: usize, place: usize) -> bool {
        !self.task.infinity(id, place).is_lt()
            && self.successors(id, place).all(|to| self.rounds[to].is_none())
    }

    /// How finite reward plus expected next value compares with the present one.
    fn advantage(&self, id: usize, place: usize) -> Ordering {
        let (task, moves) = (self.task, self.task.states[id].actions[place].moves.iter());
        let next =
            moves.fold(Total::zero(), |sum, (to, p)| sum.plus(&p.rational(), &self.values[*to]));
        let rewards = task.rewards(id, place).filter_map(|it| Some(it.finite()?.rational()));
        rewards.fold(next.minus(&self.values[id]), |sum, it| sum.minus(&-task.signed(it))).sign()
    }

    /// From a stranded state, each action loses an infinite reward, or can lead to an earlier round,
    /// or surely stays in its own. By induction on the rounds, play from there that avoids such
    /// a loss has a chance of missing the target. So only safe actions serve.
    fn strands(&self) -> Result<(), String> {
        for (id, &round) in self.rounds.iter().enumerate().filter(|it| it.1.is_some()) {
            let fails = |place: usize| {
                let mut next = self.successors(id, place).map(|to| self.rounds[to]);
                self.task.infinity(id, place).is_lt()
                    || next.clone().flatten().any(|it| Some(it) < round)
                    || next.all(|it| it == round)
            };
            if self.task.is_target[id] || !(0..self.task.states[id].actions.len()).all(fails) {
                return Err(format!("state {id} is not shown to be stranded"));
            }
        }
        Ok(())
    }

    /// Checks that from each of `states`, `policy` can reach one that `is_goal`.
    fn all_reach(
        &self,
        policy: &[usize],
        states: &[usize],
        is_goal: impl Fn(usize) -> bool,
    ) -> Result<(), String> {
        let mut before = vec![Vec::new(); policy.len()];
        for &id in states {
            self.successors(id, policy[id]).for_each(|to| before[to].push(id));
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

    /// From all states that are not stranded, the policy reaches the target and has these values.
    fn evaluates(&self) -> Result<(), String> {
        self.strands()?;
        if let Some(id) = self.playing().find(|&id| !self.is_safe(id, self.policy[id])) {
            return Err(format!("the action of state {id} is not safe"));
        }
        self.all_reach(self.policy, &Vec::from_iter(self.playing()), |id| self.task.is_target[id])?;
        let holds = |id: usize| match self.task.is_target[id] {
            true => self.values[id].is_zero(),
            false => self.rounds[id].is_some() || self.advantage(id, self.policy[id]).is_eq(),
        };
        (0..self.policy.len())
            .find(|&id| !holds(id))
            .map_or(Ok(()), |id| Err(format!("the value equation of state {id} fails")))
    }

    /// No safe action gains on the values, so no policy that reaches the target earns more.
    pub fn optimal(&self) -> Result<(), String> {
        self.evaluates()?;
        for id in self.playing() {
            let gains = |place: usize| {
                self.task.infinity(id, place).is_gt()
                    || place != self.policy[id] && self.advantage(id, place).is_gt()
            };
            if (0..self.task.states[id].actions.len()).any(|it| self.is_safe(id, it) && gains(it)) {
                return Err(format!("an action of state {id} improves"));
            }
        }
        Ok(())
    }

    /// Checks that a policy may take this action.
    fn allows(&self, (state, place): (usize, usize)) -> Result<(), String> {
        match self.is_playing(state) && self.is_safe(state, place) {
            true => Ok(()),
            false => Err(format!("the action of state {state} is not safe")),
        }
    }

    /// The action `place` at `state` earns an infinite reward.
    pub fn infinite(&self, (state, place): (usize, usize)) -> Result<(), String> {
        self.evaluates()?;
        self.allows((state, place))?;
        let is_infinite = self.task.infinity(state, place).is_gt();
        is_infinite.then_some(()).ok_or_else(|| "the reward is finite".into())
    }

    /// With these `switches`, each a state and the place of an action, play keeps coming back to
    /// the first. No move loses and that one gains, and the policy can end play at will. Returns the
    /// states and actions of that cycle.
    pub fn unbounded(&self, switches: &[(usize, usize)]) -> Result<Vec<(usize, usize)>, String> {
        self.evaluates()?;
        let &(state, _) = switches.first().ok_or("no switch closes a cycle")?;
        let mut policy = self.policy.to_vec();
        for &(id, place) in switches {
            self.allows((id, place))?;
            policy[id] = place;
        }
        let (mut cycle, mut done) = (vec![state], 0);
        let mut seen: Vec<bool> = (0..policy.len()).map(|id| id == state).collect();
        while let Some(&id) = cycle.get(done) {
            let next = self.successors(id, policy[id]);
            cycle.extend(next.filter(|&to| !std::mem::replace(&mut seen[to], true)));
            done += 1;
        }
        self.all_reach(&policy, &cycle, |id| id == state)?;
        let all_gain = switches.iter().all(|&(id, place)| self.advantage(id, place).is_gt());
        if cycle.iter().any(|&id| self.task.is_target[id]) || !all_gain {
            return Err("the cycle meets the target, or gains nothing".into());
        }
        Ok(cycle.into_iter().map(|id| (id, policy[id])).collect())
    }
}
