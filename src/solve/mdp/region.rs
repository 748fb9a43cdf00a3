//! The states from which some policy reaches the target almost surely, and the actions that it may take.
//!
//! A state with no path to the target is stranded. An action that can lead to a stranded state is
//! closed, as is one that loses an infinite reward. Closing it may strand more states, in rounds.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::task::Task;

/// What is left when no more states are stranded.
pub struct SafeRegion {
    /// For a stranded state, the round in which it became so, from 0.
    pub rounds: Vec<Option<usize>>,
    /// For each state the number of its first action, and the set of those that are open.
    first: Vec<usize>,
    open: FixedBitSet,
}

/// For each state, the actions that can lead to it, as a state and a place there.
type Arrivals = Vec<Vec<(usize, usize)>>;

/// For a state with a known path to the target, the place of its action and the next state.
type Paths = Vec<Option<(usize, usize)>>;

impl SafeRegion {
    /// The region, and for each state in it an action under which all reach the target: the first
    /// wherever that will do.
    pub fn with_policy(task: &Task) -> (Self, Vec<usize>) {
        let size = task.states.len();
        let mut region =
            Self { rounds: vec![None; size], first: Vec::new(), open: FixedBitSet::new() };
        let mut before = vec![Vec::new(); size];
        for (id, state) in task.states.iter().enumerate() {
            region.first.push(region.open.len());
            region.open.grow(region.open.len() + state.actions.len());
            for (place, action) in state.actions.iter().enumerate() {
                if !task.is_target[id] && !task.infinity(id, place).is_lt() {
                    region.open.insert(region.first[id] + place);
                    action.moves.iter().for_each(|it| before[it.0].push((id, place)));
                }
            }
        }
        let mut paths = vec![None; size];
        let mut adrift = task.is_target.iter().positions(|it| !it).collect_vec();
        let mut round = 0;
        // Only the states whose path a round has cut are searched again.
        while !adrift.is_empty() {
            region.connect(task, &before, &adrift, &mut paths);
            adrift.retain(|&id| paths[id].is_none());
            adrift.iter().for_each(|&id| region.rounds[id] = Some(round));
            adrift = region.close(&before, &adrift, &mut paths);
            round += 1;
        }
        let policy = region.policy(task, &before);
        (region, policy)
    }

    /// Whether a policy may take this action. No action of a target or a stranded state is open.
    pub fn is_open(&self, id: usize, place: usize) -> bool {
        self.open[self.first[id] + place]
    }

    /// Gives a path to each state `adrift` that has one.
    fn connect(&self, task: &Task, before: &Arrivals, adrift: &[usize], paths: &mut Paths) {
        let first_step = |&id: &usize| {
            let actions = task.states[id].actions.iter().enumerate();
            let mut moves = actions
                .filter(|(place, _)| self.is_open(id, *place))
                .flat_map(|(place, action)| action.moves.iter().map(move |it| (id, place, it.0)));
            moves.find(|&(.., to)| task.is_target[to] || paths[to].is_some())
        };
        let mut queue: VecDeque<_> = adrift.iter().filter_map(first_step).collect();
        while let Some((id, place, to)) = queue.pop_front() {
            if paths[id].is_none() {
                paths[id] = Some((place, to));
                let open = before[id].iter().filter(|&&(from, place)| self.is_open(from, place));
                queue.extend(open.map(|&(from, place)| (from, place, id)));
            }
        }
    }

    /// Closes the actions that can lead to `stranded`. Returns the states whose path that cuts.
    fn close(&mut self, before: &Arrivals, stranded: &[usize], paths: &mut Paths) -> Vec<usize> {
        let (mut cut, mut done) = (Vec::new(), 0);
        for &(from, place) in stranded.iter().flat_map(|&id| &before[id]) {
            self.open.remove(self.first[from] + place);
            cut.extend(paths[from].take_if(|path| path.0 == place).map(|_| from));
        }
        while let Some(&id) = cut.get(done) {
            for &(from, _) in &before[id] {
                cut.extend(paths[from].take_if(|path| path.1 == id).map(|_| from));
            }
            done += 1;
        }
        cut
    }

    fn policy(&self, task: &Task, before: &Arrivals) -> Vec<usize> {
        let mut policy = vec![None; before.len()];
        let mut queue: VecDeque<_> =
            task.is_target.iter().positions(|&it| it).map(|id| (id, 0)).collect();
        while let Some((id, place)) = queue.pop_front() {
            if policy[id].is_none() {
                policy[id] = Some(place);
                for &edge in before[id].iter().filter(|edge| self.is_open(edge.0, edge.1)) {
                    if edge.1 == 0 { queue.push_front(edge) } else { queue.push_back(edge) }
                }
            }
        }
        policy.into_iter().map(Option::unwrap_or_default).collect()
    }
}
