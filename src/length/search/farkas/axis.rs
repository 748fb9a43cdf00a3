//! Bringing the powers of one word's proof onto one axis.
//!
//! An *axis* has three kinds of exponent: Mn + Ki + c, which rises through the layers, and the two
//! fixed kinds that it equals in layer 0 and in layer n. The power that decides a proof lies on some
//! axis. A power of another kind is either lower, and is bounded by one on the axis, or it cancels.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::word::{Contribution, Farkas, Source, Word};
use crate::length::check::classes::Local;
use crate::length::data::Quantity::Power;
use crate::length::data::{Affine, Combination, Owner, Reason, Span, Subject, Weights};

/// No class shows an exponent to be above another by more than this, unless it shows any amount.
const WIDEST_GAP: i64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PowerKind {
    Bottom,
    Rising,
    Top,
}

pub const KINDS: [PowerKind; 3] = [PowerKind::Bottom, PowerKind::Rising, PowerKind::Top];

/// Its rising exponents are `per_n`·n + `slope`·i + c.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Axis {
    pub per_n: i64,
    pub slope: i64,
}

/// An exponent that the premises can have.
#[derive(Clone, Copy, PartialEq)]
pub struct Exponent {
    pub affine: Affine,
    /// Whether every layer may add this power, so that its factor can grow with n.
    pub repeats: bool,
}

/// The exponents of the rewards, and in an MDP those of the noise and of the bound on values.
pub fn exponents(subject: &Subject) -> Vec<Exponent> {
    let (priorities, from) = match &subject.weights {
        Weights::Game { priorities, .. } => (priorities, 0),
        Weights::PriorityMdp { priorities, rewards_from, .. } => (priorities, *rewards_from),
        Weights::StatedMdp(_) => return Vec::new(),
    };
    let rows =
        subject.table.rows.iter().zip(priorities).filter(|(row, _)| row.owner != Owner::Sink);
    let mut all = rows
        .map(|(row, priority)| Exponent {
            affine: priority.plus(-from),
            repeats: row.span != Span::Single,
        })
        .collect_vec();
    if let Weights::PriorityMdp { scales, .. } = subject.weights {
        let noise = Affine::default().plus(scales.bound_exponent - scales.epsilon_exponent);
        let bound = Affine { per_n: scales.steepness, per_i: 0, constant: scales.bound_exponent };
        all.extend([
            Exponent { affine: noise, repeats: true },
            Exponent { affine: bound, repeats: false },
        ]);
    }
    all
}

/// The axes on which some priority rises.
fn rising_axes(subject: &Subject) -> Vec<Axis> {
    let rising = exponents(subject).into_iter().map(|it| it.affine).filter(|it| it.per_i > 0);
    rising.map(|it| Axis { per_n: it.per_n, slope: it.per_i }).unique().collect()
}

/// Whether no one axis has all the exponents.
pub fn has_several_slopes(subject: &Subject) -> bool {
    let (all, axes) = (exponents(subject), rising_axes(subject));
    let has_all = |axis: &Axis| all.iter().all(|it| axis.kind_of(it.affine).is_some());
    !axes.iter().any(has_all) && !all.iter().map(|it| it.affine.per_n).all_equal() || axes.len() > 1
}

/// Each power of a proof, with its layer and its factor.
fn powers(parts: &[Contribution]) -> impl Iterator<Item = (usize, Affine, &RBig)> + Clone {
    parts.iter().enumerate().flat_map(|(layer, part)| {
        let terms = part.total.sum.iter();
        terms.filter_map(
            move |(x, factor)| if let Power(e) = x { Some((layer, e, factor)) } else { None },
        )
    })
}

/// The axes to try for a proof, the likeliest first.
pub fn candidates(word: &Word, proof: &Farkas) -> Vec<Axis> {
    let (n, lead) = (word.n() as i64, proof.lead.as_ref().map(|lead| lead.exponent));
    let all = powers(&proof.parts).map(|(layer, e, _)| (e, Some(e.at(layer as i64, n)) == lead));
    let deciding = all.clone().filter_map(|(e, decides)| decides.then_some(e)).collect_vec();
    // A fixed power that decides is the bottom of an axis with any slope.
    let fixed = deciding.iter().filter(|e| e.per_i == 0).map(|e| e.per_n).chain([0]);
    let axes = rising_axes(word.situations.subject).into_iter();
    let axes = axes.chain(fixed.map(|per_n| Axis { per_n, slope: 2 })).unique();
    let unfitness = |axis: &Axis| {
        let has_all = all.clone().all(|(e, _)| axis.kind_of(e).is_some());
        let kinds = deciding.iter().map(|&e| axis.kind_of(e)).collect_vec();
        (!has_all, kinds.contains(&None), !has_all && kinds.contains(&Some(PowerKind::Top)))
    };
    axes.sorted_by_cached_key(unfitness).collect()
}

impl Axis {
    /// The exponent of this kind with the constant c.
    pub fn exponent(self, kind: PowerKind, constant: i64) -> Affine {
        match kind {
            PowerKind::Bottom => Affine { per_n: self.per_n, per_i: 0, constant },
            PowerKind::Rising => Affine { per_n: self.per_n, per_i: self.slope, constant },
            PowerKind::Top => Affine { per_n: self.per_n + self.slope, per_i: 0, constant },
        }
    }

    pub fn kind_of(self, exponent: Affine) -> Option<PowerKind> {
        KINDS.into_iter().find(|&kind| self.exponent(kind, exponent.constant) == exponent)
    }

    /// The parts of `proof`, with each power of another kind replaced unless it cancels within its
    /// kind. It also gives the exponents that have taken the place of lower ones.
    pub fn project(
        self,
        word: &Word,
        proof: &Farkas,
    ) -> Option<(Vec<Contribution>, Vec<Exponent>)> {
        let (n, mut parts, mut stand_ins) = (word.n() as i64, proof.parts.clone(), Vec::new());
        let lead = proof.lead.as_ref().map_or(i64::MIN, |lead| lead.exponent);
        let foreign = powers(&proof.parts).filter(|&(_, e, _)| self.kind_of(e).is_none());
        let place = |layer: usize, e: Affine| (e.per_n, e.per_i, e.at(layer as i64, n));
        let sums: Combination<_> =
            foreign.clone().map(|(layer, e, factor)| (place(layer, e), factor.clone())).collect();
        for (layer, own, factor) in foreign {
            let class = word.situations.symbol_of(word.layers[layer]).class;
            let local = Local { table: &word.situations.subject.table, class };
            let level = |kind, value: i64| {
                self.exponent(kind, value - self.exponent(kind, 0).at(layer as i64, n))
            };
            let (value, is_positive) = (own.at(layer as i64, n), *factor > RBig::ZERO);
            let reason = if value < lead && !is_positive {
                Reason::Positive(Power(own))
            } else if value < lead {
                let lowest_above = |kind| {
                    let gaps = (0..lead - value).take(WIDEST_GAP as usize).collect_vec();
                    let gap =
                        gaps.partition_point(|gap| !local.surely_le(own, level(kind, value + gap)));
                    Some(level(kind, value + gaps.get(gap)?))
                };
                let affine = KINDS.into_iter().find_map(lowest_above)?;
                stand_ins.push(Exponent { affine, repeats: true });
                Reason::Dominates { low: own, high: affine, gap: 0 }
            } else if sums.get(place(layer, own)).is_zero() {
                continue;
            } else {
                let is_equal = |&it: &Affine| local.surely_le(own, it) && local.surely_le(it, own);
                let other = KINDS.into_iter().map(|kind| level(kind, value)).find(is_equal)?;
                let (low, high) = if is_positive { (own, other) } else { (other, own) };
                Reason::Dominates { low, high, gap: 0 }
            };
            word.take(
                layer,
                &mut parts[layer],
                Source::General(reason),
                factor.clone().max(-factor),
            )?;
        }
        Some((parts, stand_ins))
    }
}
