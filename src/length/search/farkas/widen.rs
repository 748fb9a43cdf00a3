//! Bounding the powers that a proof has gathered up to each layer, in one of finitely many ways.
//!
//! The exact sum up to a layer is different for every word and every n, so steps between exact sums
//! would never repeat, and no finite certificate would cover all words. Each sum is therefore
//! replaced by a rounder one that is no smaller. It must stay small enough for the whole sum to end
//! negative, or the proof is lost; nothing here can make a wrong one, since each step is checked.
//!
//! Only the highest power of the whole sum decides. Powers above it cancel, and are kept exactly.
//! All below it are covered by a round fraction of one power.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::axis::{Axis, Exponent, PowerKind};
use super::powers::{BaseBounds, Powers};
use crate::length::data::Quantity::{Count, Power};
use crate::length::data::Terms;

/// How roughly to round. The rougher it is, the more proofs share their inequalities.
pub struct Widening<'a> {
    pub axis: Axis,
    /// Those that the proof can have.
    pub exponents: &'a [Exponent],
    pub arithmetic: &'a BaseBounds,
    /// Factors are rounded up to multiples of this.
    pub grain: RBig,
}

/// Upper bounds on a sum: after each layer, in the words of the next, and after them all.
pub struct Widened {
    pub after: Vec<Terms>,
    pub total: Powers,
}

impl Widening<'_> {
    /// Rounds up, because the result has to remain an upper bound.
    fn round(&self, x: RBig) -> RBig {
        RBig::from((x / &self.grain).ceil()) * &self.grain
    }

    /// An exponent above all of this kind.
    fn ceiling(&self, kind: PowerKind) -> i64 {
        let own = self.exponents.iter().filter(|it| self.axis.kind_of(it.affine) == Some(kind));
        own.map(|it| it.affine.constant + 1).max().unwrap_or(0)
    }

    /// Widens powers that do not depend on the layer. Every layer may add to them, so the low
    /// ones are covered by a count of the layers, and a surplus of the deciding one is forgotten.
    ///
    /// `lead` is the deciding exponent, and `spare` how much of its factor may still be given up.
    pub fn fixed(
        &self,
        kind: PowerKind,
        layers: &[Powers],
        lead: Option<i64>,
        spare: &mut RBig,
    ) -> Widened {
        // A rising power that decides gets higher with the word's length. Cutting at the ceiling
        // in its place gives all those words the same facts. Without a deciding power everything
        // has to cancel exactly, so nothing is cut.
        let cut = lead.map_or(i64::MIN, |lead| lead.min(self.ceiling(kind)));
        let lows = layers.iter().map(|it| it.rekeyed(|e| (e < cut).then_some(e))).collect_vec();
        let per_layer = self.per_layer(kind, &lows, cut);
        // The factor of the power at the cut only has to end at `goal`. The weaker that is, the more
        // words share it, so the proof's spare margin is given up here, and only once.
        let mut to_come = layers.iter().fold(RBig::ZERO, |sum, layer| sum + layer.get(cut));
        let mut goal = to_come.clone();
        if lead == Some(cut) && layers.iter().any(|layer| layer.0.contains_key(&cut)) {
            goal += std::mem::take(spare);
        }
        let (mut total, mut after) = (Powers::default(), Vec::new());
        let (mut deciding, mut excess) = (RBig::ZERO, RBig::ZERO);
        for (layer, mut low) in layers.iter().zip(lows) {
            to_come -= layer.get(cut);
            // A lead of more than the later layers can take back is forgotten. Otherwise a factor
            // that falls in every layer would give a new fact for each.
            deciding = (deciding + layer.get(cut)).max(&goal - to_come.clone().max(RBig::ZERO));
            if !low.is_empty() {
                // The count pays `per_layer` in each layer. What is above that can come only from
                // the few layers that differ, so it is charged to the power at the cut.
                low.add(cut - 1, -&per_layer);
                excess += self.round(self.arithmetic.need(&low, cut));
            }
            total.extend(layer.rekeyed(|e| (e > cut).then_some(e)).0);
            let mut bound = total.clone();
            bound.add(cut, &deciding + &excess);
            let mut bound = bound.rekeyed(|e| Some(Power(self.axis.exponent(kind, e))));
            if !per_layer.is_zero() {
                bound.add(Count(self.axis.exponent(kind, cut - 1)), per_layer.clone());
            }
            after.push(bound);
        }
        // A count of at most n + 1 layers is small against N, so one more factor N covers it.
        total.add(
            cut,
            deciding + excess + self.round(self.arithmetic.need_in_all_layers(&per_layer)),
        );
        Widened { after, total }
    }

    /// A round multiple of the power below `cut` that covers what any one layer may repeat.
    fn per_layer(&self, kind: PowerKind, lows: &[Powers], cut: i64) -> RBig {
        if lows.iter().all(Powers::is_empty) {
            return RBig::ZERO;
        }
        let is_ample = self.arithmetic.is_ample();
        let repeats = |e| {
            let repeating = Exponent { affine: self.axis.exponent(kind, e), repeats: true };
            (is_ample || self.exponents.contains(&repeating)).then_some(e)
        };
        let needs = lows.iter().map(|low| self.arithmetic.need(&low.rekeyed(repeats), cut - 1));
        let need = needs.max().unwrap_or_default();
        // Doubling from a fixed start leaves few possible results. With a great N there is room to
        // start so high that nearly all words get the same one.
        let mut times = match is_ample {
            true => RBig::from(8),
            false if need.is_zero() => return need,
            false => self.grain.clone(),
        };
        while times < need {
            times *= RBig::from(2);
        }
        times
    }

    /// Widens the powers that rise with the layer, given by their whole exponents. It also gives
    /// the layer from which the deciding power is past, and the sum so far known to be negative.
    pub fn rising(&self, layers: &[Powers], lead: Option<i64>) -> (Vec<Terms>, usize) {
        let (slope, mut ceiling) = (self.axis.slope, self.ceiling(PowerKind::Rising));
        let highest = slope * (layers.len() as i64 - 1) + self.ceiling(PowerKind::Top) - 1;
        if lead == Some(highest) && highest >= self.ceiling(PowerKind::Bottom) - 1 {
            // The highest power of all is above every bottom one, so those can be covered at once.
            ceiling = ceiling.max(self.ceiling(PowerKind::Bottom));
        }
        let is_low = |e: &i64| lead.is_some_and(|lead| *e <= lead);
        let decided = layers.iter().rposition(|it| it.0.keys().any(is_low)).unwrap_or(layers.len());
        let (mut exact, mut cover, mut after) = (Powers::default(), Powers::default(), Vec::new());
        for (i, layer) in layers.iter().enumerate() {
            exact.add_times(&RBig::ONE, layer);
            let height = slope * i as i64;
            if i >= decided {
                // No later layer has a power as low as the deciding one. What has been gathered up
                // to it is negative, so it can be dropped, and the fact becomes strict instead.
                exact.0.retain(|e, _| !is_low(e));
                cover = Powers::default();
            } else if let Some(lead) = lead {
                // The cover rises with the layer, so that it looks the same from each. It must not
                // pass the deciding power, which could then no longer outweigh it.
                let top = lead.min(height + ceiling);
                let high = exact.0.split_off(&top);
                cover.extend(std::mem::replace(&mut exact.0, high));
                // Each layer that could still add to the cover is given its grain, used or not.
                let rounds = 1 + (height + ceiling - top + slope - 1) / slope;
                let least =
                    &self.grain * RBig::from(if self.arithmetic.is_ample() { rounds } else { 0 });
                let times = self.round(self.arithmetic.need(&cover, top)).max(least);
                cover = [(top, times)].into_iter().collect();
            }
            let mut bound = exact.clone();
            bound.add_times(&RBig::ONE, &cover);
            // Exponents are counted from the next layer, which makes the fact independent of i.
            let power = |e| Power(self.axis.exponent(PowerKind::Rising, e - height - slope));
            after.push(bound.rekeyed(|e| Some(power(e))));
        }
        (after, decided)
    }
}
