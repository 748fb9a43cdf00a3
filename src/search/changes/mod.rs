//! The random changes that make a try from a family.
//!
//! Each keeps the family well formed: its letters and entries exist, and the ordering lists each edge
//! once. Whether its plays end in the sink is left to the run. A change returns `None` where it does
//! not apply, and may then have spoilt the family.

mod edit;
mod graph;
mod numbers;
mod ordering;
mod priorities;
mod shrink;
mod start;

use super::plan::Vary;
use crate::engine::random::Sampler;
use crate::spec::notation::family::{Family, FamilyRule};
use graph::Bounds;
pub use ordering::shuffled;

/// How often a try draws again if its changes do not apply, or leave the family as it was.
const DRAWS: usize = 16;

/// How much of a family a try has touched.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    Ordering,
    Start,
    Graph,
}

/// A try, before it is run.
pub struct Changed {
    pub family: Family,
    pub extent: Extent,
}

#[derive(Debug, Clone, Copy)]
enum Change {
    Ordering,
    Start,
    Target,
    /// A priority, or else a reward, chance or rate.
    Number,
    Alias,
    Degree,
    Interpose,
    Bypass,
    TakeChoice,
}

/// The changes that one search draws from.
pub struct Changes {
    /// Each stands here as often as it is to be drawn.
    urn: Vec<Change>,
    bounds: Bounds,
}

impl Changes {
    /// Those that `vary` allows, in a search from `origin`.
    pub fn new(origin: &Family, vary: Vary) -> Self {
        use Change::*;
        // Switch-all takes no notice of the ordering.
        let ordering = if origin.rule == FamilyRule::SwitchAll { 0 } else { 7 };
        let mut weights = vec![(Ordering, ordering), (Start, 1)];
        if vary != Vary::Order {
            weights.extend([
                (Start, 1),
                (Target, 6),
                (Number, 4),
                (Alias, 1),
                (Degree, 1),
                (Interpose, 1),
            ]);
        }
        if vary == Vary::Size {
            weights.extend([(Bypass, 3), (TakeChoice, 2)]);
        }
        let urn =
            weights.into_iter().flat_map(|(change, times)| std::iter::repeat_n(change, times));
        Self { urn: urn.collect(), bounds: Bounds::of(origin) }
    }

    /// `family` after one change or a few, unless none seems to apply.
    pub fn apply(&self, family: &Family, sampler: &mut Sampler) -> Option<Changed> {
        (0..DRAWS).find_map(|_| {
            let mut changed = Changed { family: family.clone(), extent: Extent::Ordering };
            // Some gains need two or three changes at once.
            for _ in 0..sampler.number(0..=3).max(1) {
                let extent = self.make(sampler.pick(&self.urn)?, &mut changed.family, sampler)?;
                changed.extent = changed.extent.max(extent);
            }
            Some(changed).filter(|changed| changed.family != *family)
        })
    }

    fn make(&self, change: Change, family: &mut Family, sampler: &mut Sampler) -> Option<Extent> {
        let bounds = &self.bounds;
        match change {
            Change::Ordering => {
                return ordering::change(family, sampler).map(|()| Extent::Ordering);
            }
            Change::Start => return start::change(family, sampler).map(|()| Extent::Start),
            Change::Target => graph::retarget(family, bounds, sampler),
            Change::Number if family.has_priorities => priorities::change(family, sampler),
            Change::Number => numbers::change(family, sampler),
            Change::Alias => graph::realias(family, sampler),
            Change::Degree => graph::change_degree(family, bounds, sampler),
            Change::Interpose => graph::interpose(family, bounds, sampler),
            Change::Bypass => shrink::bypass(family, sampler),
            Change::TakeChoice => shrink::take_choice(family, sampler),
        }?;
        edit::mend(family, sampler)?;
        bounds.admit(family).then_some(Extent::Graph)
    }
}
