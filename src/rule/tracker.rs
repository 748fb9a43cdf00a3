//! The improving switches by place, kept up to date from what each switch has touched.

use fixedbitset::FixedBitSet;

use super::order::ActionOrder;
use crate::engine::Engine;

/// A search skips this many places at once where none of them improves.
const STRETCH: usize = 2048;

/// What the rules know of an engine without a scan of all its actions.
pub struct Tracker {
    improving: FixedBitSet,
    /// The number of improving places in each stretch.
    counts: Vec<usize>,
    /// The places that may have changed since the rule was last asked; at first, all.
    pub touched: Vec<usize>,
    /// Whether every other improving switch has kept its gain.
    pub has_all_gains: bool,
}

impl Tracker {
    /// Takes in the engine's latest switch. `known` is the tracker from just before it, if there
    /// is one. An engine that does not say what it touches has none.
    pub fn follow(known: Option<Self>, engine: &dyn Engine, order: &ActionOrder) -> Option<Self> {
        let (news, size) = (engine.touched()?, order.actions.len());
        let mut tracker = match known {
            Some(mut tracker) => {
                tracker.touched.clear();
                tracker.touched.extend(news.actions.iter().filter_map(|&it| order.place_of(it)));
                Self { has_all_gains: news.has_all_gains, ..tracker }
            }
            None => Self {
                improving: FixedBitSet::with_capacity(size),
                counts: vec![0; size.div_ceil(STRETCH)],
                touched: (0..size).collect(),
                has_all_gains: true,
            },
        };
        let improving = engine.improving();
        for &place in &tracker.touched {
            let improves = improving.contains(order.actions[place]);
            let count = &mut tracker.counts[place / STRETCH];
            *count = *count + usize::from(improves) - usize::from(tracker.improving[place]);
            tracker.improving.set(place, improves);
        }
        Some(tracker)
    }

    /// The number of improving switches.
    pub fn count(&self) -> usize {
        self.counts.iter().sum()
    }

    /// The improving places from `from` to the end of its stretch.
    fn rest_of_stretch(&self, from: usize) -> impl Iterator<Item = usize> {
        const BITS: usize = usize::BITS as usize;
        let words = self.improving.as_slice();
        let end = words.len().min((from / STRETCH + 1) * STRETCH / BITS);
        (from / BITS..end).flat_map(move |index| {
            let word = words[index] & usize::MAX << from.saturating_sub(index * BITS);
            let nonzero = |word: usize| (word != 0).then_some(word);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| index * BITS + word.trailing_zeros() as usize)
        })
    }

    /// The first improving place at or after `from`.
    pub fn first_from(&self, from: usize) -> Option<usize> {
        self.rest_of_stretch(from).next().or_else(|| {
            let stretch = (from / STRETCH + 1..self.counts.len()).find(|&k| self.counts[k] > 0)?;
            self.rest_of_stretch(stretch * STRETCH).next()
        })
    }

    /// The improving place that has `rank` others before it.
    pub fn nth(&self, mut rank: usize) -> Option<usize> {
        for (stretch, &count) in self.counts.iter().enumerate() {
            match rank.checked_sub(count) {
                Some(rest) => rank = rest,
                None => return self.rest_of_stretch(stretch * STRETCH).nth(rank),
            }
        }
        None
    }
}
