//! One chain of the annealing: a family, and a change of it that is taken or not, again and again.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::changes::Changes;
use super::goal::{Candidate, Goal};
use super::logarithm::slack;
use crate::engine::random::Sampler;

/// What the walkers share while they walk.
pub struct Terrain<'a> {
    pub goal: &'a Goal,
    pub changes: &'a Changes,
    /// The family that the search began with.
    pub origin: &'a Candidate,
    /// The tries that have been made, for a display of progress.
    pub tries_made: &'a AtomicU64,
    /// How many walkers have not yet ended their walk.
    pub walking: AtomicUsize,
}

pub struct Walker {
    /// Between two walks its score is never a presumed one.
    pub current: Candidate,
    pub temperature: i64,
    pub sampler: Sampler,
}

impl Walker {
    /// Makes so many tries, and returns the best family that it has met and that may be handed out.
    pub fn walk(&mut self, tries: u64, terrain: &Terrain) -> Option<Candidate> {
        // Each try has chance of its own, so it does not matter which thread makes it, or how often.
        let samplers = (0..tries).map(|_| self.sampler.split()).collect_vec();
        let (mut rest, mut measured) = (&samplers[..], vec![self.current.clone()]);
        while !rest.is_empty() {
            let (made, taken) = self.first_taken(rest, terrain);
            rest = &rest[made..];
            terrain.tries_made.fetch_add(made as u64, Ordering::Relaxed);
            if let Some(taken) = taken {
                measured.extend((!taken.is_presumed).then(|| taken.clone()));
                self.current = taken;
            }
        }
        terrain.walking.fetch_sub(1, Ordering::Relaxed);
        if self.current.is_presumed {
            let checked = terrain.goal.assess(self.current.family.clone()).ok();
            measured.extend(checked.filter(|it| it.score >= self.current.score));
            self.current = measured.last()?.clone();
        }
        let presentable = |it: &Candidate| terrain.goal.is_presentable(it, terrain.origin);
        measured.into_iter().filter(presentable).max_by_key(Candidate::rank)
    }

    /// Makes the next tries, and stops after one that is taken. Returns how many it made, and that one.
    ///
    /// Threads that have no walker make later tries ahead of time. What they make after the one that
    /// is taken is thrown away, so the result is that of one thread.
    fn first_taken(&self, samplers: &[Sampler], terrain: &Terrain) -> (usize, Option<Candidate>) {
        let attempt = |(index, sampler): (usize, &Sampler)| {
            let sampler = &mut sampler.clone();
            let changed = terrain.changes.apply(&self.current.family, sampler)?;
            let slack = slack(self.temperature, sampler);
            Some((index, terrain.goal.judge(changed, &self.current, slack)?))
        };
        let walking = terrain.walking.load(Ordering::Relaxed).max(1);
        let batch = &samplers[..(rayon::current_num_threads() / walking).clamp(1, samplers.len())];
        let first = match batch {
            [only] => attempt((0, only)),
            _ => batch.par_iter().enumerate().find_map_first(attempt),
        };
        first.map_or((batch.len(), None), |(index, taken)| (index + 1, Some(taken)))
    }
}
