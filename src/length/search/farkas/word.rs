//! One word with one of its claims denied, and sums of its inequalities.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::situations::{Premise, Situations};
use crate::length::data::{Combination, Inequality, Level, Quantity, Reason, Span, Track};

/// An inequality that a layer may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Row(usize),
    General(Reason),
    /// The opposite of the claim.
    Denial,
}

/// The layers 0 to n, each as the number of a situation, and a claim of one of them.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub situations: &'a Situations<'a>,
    pub layers: &'a [usize],
    /// The layer that makes the claim.
    pub at: usize,
    /// The number of its row.
    pub claim: usize,
}

/// Positive multiples of one layer's inequalities, and their sum.
#[derive(Debug, Clone, Default)]
pub struct Contribution {
    pub uses: Combination<Source>,
    pub total: Inequality,
}

/// The highest power in a sum.
#[derive(Clone)]
pub struct Lead {
    pub exponent: i64,
    pub factor: RBig,
}

/// Inequalities whose sum has only powers in it, and is false for every large N.
#[derive(Clone)]
pub struct Farkas {
    /// By layer.
    pub parts: Vec<Contribution>,
    /// Its factor is negative. Without one the sum is 0 > 0.
    pub lead: Option<Lead>,
}

/// What holds if `inequality` does not.
pub fn denial(inequality: &Inequality) -> Inequality {
    Inequality { strict: !inequality.strict, sum: inequality.sum.scaled(&RBig::NEG_ONE) }
}

/// The first and the last layer that contribute.
pub fn extent(parts: &[Contribution]) -> Option<(usize, usize)> {
    parts.iter().positions(|part| !part.uses.is_empty()).minmax().into_option()
}

impl Word<'_> {
    pub fn n(&self) -> usize {
        self.layers.len() - 1
    }

    pub fn premises(&self, layer: usize) -> &[Premise] {
        &self.situations.all[self.layers[layer]].premises
    }

    /// The inequality that `source` gives in a layer, if any.
    pub fn inequality(&self, layer: usize, source: Source) -> Option<Inequality> {
        let situations = self.situations;
        match source {
            Source::Row(row) => Some(situations.rows[row].clone()),
            Source::General(reason) => {
                situations.layer(situations.all[self.layers[layer]].symbol).general(reason)
            }
            Source::Denial => Some(denial(&situations.rows[self.claim])),
        }
    }

    /// Adds a multiple of an inequality to the part of a layer, unless the layer does not have it.
    pub fn take(
        &self,
        layer: usize,
        part: &mut Contribution,
        source: Source,
        times: RBig,
    ) -> Option<()> {
        part.total.add_times(&times, &self.inequality(layer, source)?);
        part.uses.add(source, times);
        Some(())
    }

    /// The one name in the whole word for a quantity of this layer, if it is an unknown that a proof
    /// has to eliminate. `IPlus(c)` then stands for layer c.
    pub fn unknown(&self, layer: usize, quantity: Quantity) -> Option<Quantity> {
        match quantity {
            Quantity::Value(track @ (Track::Node(_) | Track::Ladder(..)), level) => {
                Some(Quantity::Value(track, level.seen_from(Level::IPlus(layer as i64))))
            }
            Quantity::Gain(_) => Some(quantity),
            _ => None,
        }
    }

    /// For an unknown that is named from an end, such as `x[1]`, its layer and the two halves of the
    /// equation that ties it to that layer. A single node has only one name.
    pub fn tie(&self, unknown: Quantity) -> Option<(usize, [Source; 2])> {
        let Quantity::Value(track, layer @ (Level::Const(_) | Level::NPlus(_))) = unknown else {
            return None;
        };
        let rows = &self.situations.subject.table.rows;
        if matches!(track, Track::Node(letter) if rows[letter].span == Span::Single) {
            return None;
        }
        let at = usize::try_from(layer.at(0, self.n() as i64)).ok().filter(|&at| at <= self.n())?;
        Some((
            at,
            [false, true].map(|negated| Source::General(Reason::Same { track, layer, negated })),
        ))
    }
}
