//! The search itself: walkers that anneal side by side, and meet after every few tries.
//!
//! All that passes between them does so at a meeting, in the order of their numbers. So the threads
//! decide only how soon the result is there.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use itertools::Itertools;
use rayon::prelude::*;

use super::changes::{Changes, shuffled};
use super::goal::{Candidate, Goal};
use super::logarithm::ONE;
use super::plan::{Plan, Vary};
use super::record::Record;
use super::walker::{Terrain, Walker};
use crate::engine::random::Sampler;
use crate::error::{Result, invalid};
use crate::family::Model;
use crate::spec::notation::family::{Family, SourceLines};

/// A walker's tries between two meetings, in a game and in the slower models. A record is written
/// only at a meeting, so these are few.
const WALK_IN_A_GAME: u64 = 100;
const WALK_ELSEWHERE: u64 = 10;
/// After so many tries each, the worst quarter of the walkers join the best.
const SELECT_EVERY: u64 = 500;
/// After so many tries each with no gain for any of them, all start afresh.
const PATIENCE: u64 = 10_000;
/// No one temperature suits every family, so the walkers take these in turn. They are in hundredths
/// of the score, and begin in the middle for the sake of a search with few walkers.
const TEMPERATURES: [i64; 4] = [4, 7, 2, 11];

/// A search that is under way.
pub struct Search {
    plan: Plan,
    goal: Goal,
    changes: Changes,
    origin: Candidate,
    walkers: Vec<Walker>,
    best: Record,
    tries_made: u64,
    /// The highest score of a walker since they last started afresh, and the tries made by then.
    peak: i64,
    peak_at: u64,
    /// The tries made when the worst walkers were last replaced.
    selected_at: u64,
}

impl Search {
    /// The search before its first try, unless `family` cannot be run as `plan` says.
    pub fn new(family: &Family, plan: Plan) -> Result<Self> {
        if plan.shuffle && plan.vary == Vary::Size {
            return Err(invalid!(
                "--vary size keeps the family's growth, which --shuffle would destroy; \
                 search with --vary order first"
            ));
        }
        // A family that had no ordering under its own rule has one once it is written.
        let written = Family::read(&family.name, family.to_toml().as_bytes())?;
        let mut family = Family { lines: SourceLines::default(), ..written };
        let mut sampler = Sampler::new(plan.seed);
        if plan.shuffle {
            family = shuffled(&family, &mut sampler);
        }
        let family = Arc::new(family);
        let goal = Goal::new(&family, &plan)?;
        let origin = goal.assess(family)?;
        goal.allow_smaller_runs(&origin.family)?;
        let walker = |number: usize| Walker {
            current: origin.clone(),
            temperature: TEMPERATURES[number % TEMPERATURES.len()] * ONE / 100,
            sampler: sampler.split(),
        };
        let mut search = Self {
            walkers: (0..plan.walkers.max(1)).map(walker).collect(),
            changes: Changes::new(&origin.family, plan.vary),
            best: Record::new(origin.clone(), &plan, 0),
            tries_made: 0,
            peak: origin.score,
            peak_at: 0,
            selected_at: 0,
            plan,
            goal,
            origin,
        };
        search.start_afresh();
        Ok(search)
    }

    /// The best family so far. At first it is the one that the search starts from.
    pub fn best(&self) -> &Record {
        &self.best
    }

    /// Goes on until it has a better family, or else until its tries are used up. It adds those
    /// that it makes to `progress`.
    pub fn improve(&mut self, progress: &AtomicU64) -> Option<&Record> {
        while self.tries_made < self.plan.tries {
            let finds = self.walk(progress);
            let has_improved = self.keep_best(finds);
            self.regroup();
            if has_improved {
                return Some(&self.best);
            }
        }
        None
    }

    /// Lets each walker go to the next meeting, and returns the best that each has met.
    fn walk(&mut self, progress: &AtomicU64) -> Vec<Option<Candidate>> {
        let each = if self.plan.model == Model::Game { WALK_IN_A_GAME } else { WALK_ELSEWHERE };
        let count = self.walkers.len() as u64;
        let tries = (each * count).min(self.plan.tries - self.tries_made);
        self.tries_made += tries;
        let terrain = Terrain {
            goal: &self.goal,
            changes: &self.changes,
            origin: &self.origin,
            tries_made: progress,
            walking: self.walkers.len().into(),
        };
        let walk = |(number, walker): (usize, &mut Walker)| {
            walker.walk((tries + number as u64) / count, &terrain)
        };
        self.walkers.par_iter_mut().with_max_len(1).enumerate().map(walk).collect()
    }

    /// Takes the best of the walkers' `finds` that beats the record and is sound, if there is one.
    fn keep_best(&mut self, finds: Vec<Option<Candidate>>) -> bool {
        let finds = finds.into_iter().enumerate().filter_map(|(number, it)| Some((number, it?)));
        let better = finds.filter(|(_, find)| find.rank() > self.best.candidate.rank());
        for (number, find) in better.sorted_by_key(|(_, find)| find.rank()).rev() {
            let record = Record::new(find, &self.plan, self.tries_made);
            if record.is_sound(&self.goal) {
                self.best = record;
                return true;
            }
            // The fault shows only for an n that is not scored, so this walker would never shed it.
            self.walkers[number].current = self.best.candidate.clone();
        }
        false
    }

    /// Sends the walkers back if they are stuck, and else now and then the worst to where the best is.
    fn regroup(&mut self) {
        let ranked = (0..self.walkers.len()).sorted_by_key(|&it| self.walkers[it].current.rank());
        let ranked = ranked.collect_vec();
        let Some(leader) = ranked.last().map(|&it| self.walkers[it].current.clone()) else {
            return;
        };
        if leader.score > self.peak {
            (self.peak, self.peak_at) = (leader.score, self.tries_made);
        }
        let count = self.walkers.len() as u64;
        if self.tries_made - self.peak_at >= PATIENCE * count {
            self.start_afresh();
        } else if self.tries_made - self.selected_at >= SELECT_EVERY * count {
            self.selected_at = self.tries_made;
            for &number in &ranked[..ranked.len().div_ceil(4)] {
                self.walkers[number].current = leader.clone();
            }
        }
    }

    /// Puts each walker at the origin, or at an ordering of its own if that was shuffled.
    fn start_afresh(&mut self) {
        let Self { walkers, origin, goal, plan, .. } = self;
        walkers.par_iter_mut().for_each(|walker| {
            let own = plan.shuffle.then(|| shuffled(&origin.family, &mut walker.sampler));
            let own = own.and_then(|family| goal.assess(family.into()).ok());
            walker.current = own.unwrap_or_else(|| origin.clone());
        });
        (self.peak, self.peak_at, self.selected_at) = (i64::MIN, self.tries_made, self.tries_made);
    }
}
