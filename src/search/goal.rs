//! What a search seeks: the score of a family, and whether a try is taken.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::boards::Boards;
use super::changes::{Changed, Extent};
use super::logarithm::ONE;
use super::plan::{Plan, Sizes, Vary};
use super::size::size;
use super::tally::Tally;
use crate::error::{Result, invalid};
use crate::family::Model;
use crate::spec::notation::family::Family;

/// The most steps of one run of a try, in a game and in the slower models.
const LONGEST_IN_A_GAME: u64 = 2_000_000;
const LONGEST_ELSEWHERE: u64 = 100_000;
/// A try that loses this much more than its slack at the smaller n is not run at the larger.
const MARGIN: i64 = ONE / 10;
/// What one unit of size takes from the score, so that the same temperatures suit both goals.
const UNIT_OF_SIZE: i64 = ONE / 32;
/// A smaller family may need so many more layers for a run as long as that of the first.
const LAYERS_TO_CATCH_UP: usize = 6;

/// A family with its score.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub family: Arc<Family>,
    /// Its runs at the two sizes.
    pub small: Tally,
    pub large: Tally,
    pub size: i64,
    /// What the annealing raises.
    pub score: i64,
    /// Whether `large` is only taken over from the family that it was made from.
    pub is_presumed: bool,
    boards: Boards,
}

impl Candidate {
    /// The greater is the better. Of two that score alike, that is the smaller, and then the longer.
    pub fn rank(&self) -> impl Ord + use<> {
        (self.score, Reverse(self.size), self.large.length)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Aim {
    Longer,
    Smaller {
        /// The run must grow by so many tenths with each layer, from the smaller n to the larger.
        tenths: u64,
        /// It must go on doing so until it is this long, as the first family's is at the larger n.
        /// Else a polynomial would pass, if only it began with a very short run.
        length: u64,
    },
}

/// How families are scored.
#[derive(Debug, Clone)]
pub struct Goal {
    aim: Aim,
    model: Model,
    sizes: Sizes,
}

impl Goal {
    /// The goal of a search from `origin`, unless that cannot be run as `plan` says.
    pub fn new(origin: &Arc<Family>, plan: &Plan) -> Result<Self> {
        let Plan { model, sizes, .. } = *plan;
        if sizes.small >= sizes.large {
            return Err(invalid!("a growth needs two sizes; give a range such as -n 4..7"));
        }
        for n in [sizes.small, sizes.large] {
            origin.allow_run(n, model, origin.rule.into())?;
        }
        let goal = Self { aim: Aim::Longer, model, sizes };
        if plan.vary != Vary::Size {
            return Ok(goal);
        }
        let run = |n| goal.run(origin, n, &mut Boards::default());
        let runs: Vec<Tally> = (sizes.small..=sizes.large).map(run).try_collect()?;
        let growths = runs.windows(2).map(|pair| growth_in_tenths(&pair[0], &pair[1]));
        let least = growths.min().unwrap_or(0);
        // A counter's length is like n·2^n, and its growth is above 2 only by the factor n.
        let tenths = if least >= 20 { least / 10 * 10 } else { least };
        let length = runs.last().map_or(0, |run| run.length);
        Ok(Self { aim: Aim::Smaller { tenths, length }, ..goal })
    }

    /// Refuses a family that has no run for some n below the larger size.
    pub fn allow_smaller_runs(&self, family: &Arc<Family>) -> Result<()> {
        let run = |n| self.run(family, n, &mut Boards::default()).map(drop);
        (family.least_n..self.sizes.large).try_for_each(run)
    }

    fn run(&self, family: &Arc<Family>, n: usize, boards: &mut Boards) -> Result<Tally> {
        let limit = if self.model == Model::Game { LONGEST_IN_A_GAME } else { LONGEST_ELSEWHERE };
        boards.run(family, n, self.model, limit)
    }

    /// Scores `family`, or says why it does not qualify.
    pub fn assess(&self, family: Arc<Family>) -> Result<Candidate> {
        let mut boards = Boards::default();
        let small = self.run(&family, self.sizes.small, &mut boards)?;
        let large = self.follow(&family, small, &mut boards)?;
        Ok(self.candidate(family, small, large, boards))
    }

    /// The try `changed`, if it qualifies and scores at most `slack` less than `current`. The
    /// cheapest tests come first.
    pub fn judge(&self, changed: Changed, current: &Candidate, slack: i64) -> Option<Candidate> {
        let (family, least_score) = (Arc::new(changed.family), current.score - slack);
        if self.aim != Aim::Longer && -size(&family) * UNIT_OF_SIZE < least_score {
            return None;
        }
        let has_same_graph = changed.extent != Extent::Graph;
        let mut boards = if has_same_graph { current.boards.clone() } else { Boards::default() };
        let small = self.run(&family, self.sizes.small, &mut boards).ok()?;
        if self.aim == Aim::Longer && small.score() < current.small.score() - slack - MARGIN {
            return None;
        }
        // The first member is the likeliest to lack a node, or to have a play that misses the sink.
        if changed.extent != Extent::Ordering && family.least_n < self.sizes.small {
            self.run(&family, family.least_n, &mut boards).ok()?;
        }
        // Many changes of the ordering change no switch, and then they seldom do with more layers.
        let is_presumed = changed.extent == Extent::Ordering && small == current.small;
        let large = match is_presumed {
            true => current.large,
            false => self.follow(&family, small, &mut boards).ok()?,
        };
        let candidate = Candidate { is_presumed, ..self.candidate(family, small, large, boards) };
        Some(candidate).filter(|candidate| candidate.score >= least_score)
    }

    /// Whether `candidate` may be handed out as an improvement on `origin`. A higher score can come
    /// with a shorter run, which is a fair step on the way but not what was asked for.
    pub fn is_presentable(&self, candidate: &Candidate, origin: &Candidate) -> bool {
        self.aim != Aim::Longer || candidate.large.length >= origin.large.length
    }

    /// The run at the larger n, if the family grows on the way there as it must.
    fn follow(&self, family: &Arc<Family>, small: Tally, boards: &mut Boards) -> Result<Tally> {
        let Aim::Smaller { tenths, length } = self.aim else {
            return self.run(family, self.sizes.large, boards);
        };
        let (mut large, mut latest) = (small, small);
        for n in self.sizes.small + 1..=self.sizes.large + LAYERS_TO_CATCH_UP {
            let run = self.run(family, n, boards)?;
            if growth_in_tenths(&latest, &run) < tenths {
                break;
            }
            latest = run;
            if n == self.sizes.large {
                large = run;
            }
            if n >= self.sizes.large && run.length >= length {
                return Ok(large);
            }
        }
        Err(invalid!("the run of {} grows too slowly", family.name))
    }

    fn candidate(
        &self,
        family: Arc<Family>,
        small: Tally,
        large: Tally,
        boards: Boards,
    ) -> Candidate {
        let size = size(&family);
        let score = if self.aim == Aim::Longer { large.score() } else { -size * UNIT_OF_SIZE };
        Candidate { family, small, large, size, score, is_presumed: false, boards }
    }
}

/// Rounded down. An empty run has no growth.
fn growth_in_tenths(before: &Tally, after: &Tally) -> u64 {
    (10 * after.length).checked_div(before.length).unwrap_or(0)
}
