//! Evaluates a whole game after a round that changes most of its values.
//!
//! Finding strongly connected components would then take most of the time. The sweep does without
//! them, as the reference engine does: it tries cycle nodes from the worst, and whatever reaches one
//! takes it. That is quick here, as no value falls, so that few nodes need to be tried. It can also
//! take quadratic time, so the sweep gives up after a linear amount of work, and says what is left.

use std::collections::VecDeque;

use itertools::Itertools;

use super::Game;
use super::arena::Arena;
use super::compact::Scale;
use super::inflow::{Inflow, Passage};

/// A sweep gives up once it has followed this many edges for each node and passage.
const EFFORT: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// It still has its value from before the round.
    Waiting,
    /// The same, and the search for a cycle has met it ahead of its start, or behind.
    Ahead,
    Behind,
    /// It reaches the present cycle node, and is in the queue or not.
    Queued,
    Reached,
    /// It has its new value.
    Done,
}

pub struct Sweeper {
    inflow: Inflow,
    /// The nodes, from the worst cycle node for player 0 to the best.
    candidates: Vec<usize>,
    /// A relay stays `Waiting` unless it is a cycle node, and is valued at the end.
    stages: Vec<Stage>,
    /// The edges that may still be followed.
    allowance: usize,
}

impl Sweeper {
    pub fn new(game: &Game, rewards: &[isize]) -> Self {
        Self {
            inflow: Inflow::new(game),
            candidates: (0..rewards.len()).sorted_unstable_by_key(|&v| rewards[v]).collect(),
            stages: vec![Stage::Waiting; rewards.len()],
            allowance: 0,
        }
    }

    /// Raises `values` to those of the strategy in `arena`, but for the nodes that it returns.
    /// None of those can reach a cycle node that is worse than the one in its value.
    pub fn run<S: Scale>(
        &mut self,
        arena: &Arena,
        rewards: &[isize],
        scale: &S,
        values: &mut [S::Value],
    ) -> Vec<usize> {
        self.inflow.follow(arena);
        self.stages.fill(Stage::Waiting);
        self.allowance = EFFORT * (self.inflow.passages() + values.len());
        let mut waiting = self.inflow.junctions();
        for index in 0..self.candidates.len() {
            let top = self.candidates[index];
            let is_done = self.stages[self.inflow.end(arena, top)] == Stage::Done;
            if is_done || rewards[top] < scale.cycle(&values[top]) {
                continue;
            }
            let reached = match self.dominates_a_cycle(arena, rewards, top) {
                Some(true) => {
                    values[top] = scale.at_cycle(rewards[top]);
                    self.spread(arena, top, scale, values)
                }
                Some(false) => continue,
                None => None,
            };
            match reached {
                Some(count) if count < waiting => waiting -= count,
                _ => break,
            }
        }
        let mut left = Vec::new();
        for v in (0..values.len()).filter(|&v| self.stages[v] != Stage::Done) {
            match self.inflow.end(arena, v) {
                end if self.stages[end] == Stage::Done => values[v] = scale.extend(v, &values[end]),
                _ => left.push(v),
            }
        }
        left
    }

    /// Whether `top` is the most relevant node of some cycle, unless the allowance runs out.
    ///
    /// It searches ahead and behind by turns. So it ends soon if either side is small, and also if
    /// both grow fast, as they then meet.
    fn dominates_a_cycle(&mut self, arena: &Arena, rewards: &[isize], top: usize) -> Option<bool> {
        let (mut ahead, mut behind) = (vec![top], vec![top]);
        let (mut done, mut edges, mut is_closed) = (0, 0, false);
        while let (Some(&front), Some(&back)) = (ahead.get(done), behind.get(done))
            && !is_closed
            && edges <= self.allowance
        {
            let mut meet = |v: usize, side: Stage, met: &mut Vec<usize>| match self.stages[v] {
                _ if v == top => is_closed = true,
                Stage::Waiting if rewards[v].abs() < rewards[top].abs() => {
                    self.stages[v] = side;
                    met.push(v);
                }
                other @ (Stage::Ahead | Stage::Behind) => is_closed |= other != side,
                _ => {}
            };
            arena.moves(front).for_each(|to| meet(to, Stage::Ahead, &mut ahead));
            for (from, action) in arena.before(back) {
                if action.is_none() || arena.choice(from) == back {
                    meet(from, Stage::Behind, &mut behind);
                }
            }
            edges += arena.moves(front).count() + arena.before(back).count();
            done += 1;
        }
        ahead.into_iter().chain(behind).for_each(|v| self.stages[v] = Stage::Waiting);
        self.allowance = self.allowance.checked_sub(edges)?;
        Some(is_closed)
    }

    /// Bellman–Ford from the cycle node `top`, which has its value. Returns the number of junctions
    /// that reach it, unless the allowance runs out.
    fn spread<S: Scale>(
        &mut self,
        arena: &Arena,
        top: usize,
        scale: &S,
        values: &mut [S::Value],
    ) -> Option<usize> {
        let (mut reached, mut queue) = (Vec::new(), VecDeque::from([top]));
        while let Some(at) = queue.pop_front() {
            self.stages[at] = Stage::Reached;
            // The passages through a relay are listed where they end.
            let end = self.inflow.end(arena, at);
            let passages = self.inflow.ending_at(end);
            self.allowance = self.allowance.checked_sub(passages.len())?;
            for &Passage { from, via } in passages {
                let (from, via, stage) = (from as usize, via as usize, self.stages[from as usize]);
                let offer = match via {
                    _ if stage == Stage::Done || from == top => continue,
                    _ if via == at => scale.extend(from, &values[at]),
                    _ if via == top || at != end => continue,
                    _ => scale.extend(from, &scale.extend(via, &values[at])),
                };
                if stage == Stage::Waiting {
                    reached.push(from);
                } else if offer >= values[from] {
                    continue;
                }
                values[from] = offer;
                if stage != Stage::Queued {
                    self.stages[from] = Stage::Queued;
                    queue.push_back(from);
                }
            }
        }
        reached.iter().chain([&top]).for_each(|&v| self.stages[v] = Stage::Done);
        Some(reached.len() + usize::from(self.inflow.end(arena, top) == top))
    }
}
