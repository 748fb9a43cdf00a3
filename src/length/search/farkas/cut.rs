//! Cutting one word's proof at the layers, into slices that other words can use too.
//!
//! The three kinds of power of an axis are bounded apart. What the bottom ones will add up to is
//! lent to the rising ones in layer 0, where the two kinds are equal, and the top ones join them in
//! layer n. So the rising powers alone have to end in a negative sum.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::axis::{self, Axis, KINDS, PowerKind};
use super::powers::{BaseBounds, Powers};
use super::widen::Widening;
use super::word::{Contribution, Farkas, Lead, Source, Word, extent};
use crate::length::data::Quantity::{self, Power, Value};
use crate::length::data::{Combination, Inequality, Level, Reason, Terms};

/// One layer's part of a proof: `source` and the `uses` give `result` in the layer above.
pub struct Slice {
    pub layer: usize,
    pub source: Inequality,
    pub result: Inequality,
    pub uses: Combination<Source>,
}

/// The slices of `proof`, unless N may be too small for it.
pub fn slices(word: &Word, proof: &Farkas) -> Option<Vec<Slice>> {
    let arithmetic = BaseBounds::new(word.situations.subject);
    let cut = |parts: &[Contribution], facts: &[Inequality]| {
        let (first, last) = extent(parts)?;
        let slice = |layer: usize| {
            let source =
                if layer == first { Inequality::default() } else { facts[layer - 1].clone() };
            let result = if layer == last { Inequality::absurd() } else { facts[layer].clone() };
            close(word, &arithmetic, layer, source, &parts[layer], result)
        };
        (first..=last).map(slice).collect::<Option<Vec<_>>>()
    };
    let (first, last) = extent(&proof.parts)?;
    if let Some(only) = (first == last).then(|| cut(&proof.parts, &[])).flatten() {
        return Some(only);
    }
    let grains: &[u16] = if arithmetic.is_ample() { &[32, 256, 4096] } else { &[4, 16, 64] };
    axis::candidates(word, proof).into_iter().find_map(|axis| {
        let (parts, mut exponents) = axis.project(word, proof)?;
        exponents.extend(axis::exponents(word.situations.subject));
        grains.iter().find_map(|&grains| {
            let grain = RBig::ONE / RBig::from(grains);
            let widening = Widening { axis, exponents: &exponents, arithmetic: &arithmetic, grain };
            let mut parts = parts.clone();
            let facts = facts(&widening, word, &mut parts, proof.lead.as_ref())?;
            cut(&parts, &facts)
        })
    })
}

/// The fact after each layer. It adds to the `parts` the exchanges between kinds of power.
fn facts(
    widening: &Widening,
    word: &Word,
    parts: &mut [Contribution],
    lead: Option<&Lead>,
) -> Option<Vec<Inequality>> {
    let (axis, n) = (widening.axis, word.n());
    let of_kind = |kind: PowerKind, part: &Contribution| -> Powers {
        let constant = |x| {
            if let Power(e) = x { (axis.kind_of(e)? == kind).then_some(e.constant) } else { None }
        };
        part.total.sum.rekeyed(constant)
    };
    let [bottom, rising, top] =
        KINDS.map(|kind| parts.iter().map(|it| of_kind(kind, it)).collect_vec());
    let surplus = |lead: &Lead| (-&lead.factor - RBig::ONE).max(RBig::ZERO);
    let mut spare = lead.map(surplus).unwrap_or_default();
    // From here on, exponents are counted from the bottom of the axis.
    let lead = lead.map(|lead| lead.exponent - axis.per_n * n as i64);
    let height = |layer: usize| axis.slope * layer as i64;
    let bottom = widening.fixed(PowerKind::Bottom, &bottom, lead, &mut spare);
    let top = widening.fixed(PowerKind::Top, &top, lead.map(|lead| lead - height(n)), &mut spare);

    let mut rising =
        (0..).zip(rising).map(|(i, it)| it.rekeyed(|e| Some(e + height(i)))).collect_vec();
    for (layer, kind, total) in
        [(0, PowerKind::Bottom, &bottom.total), (n, PowerKind::Top, &top.total)]
    {
        for (e, times) in total.iter() {
            let (other, own) = (axis.exponent(kind, e), axis.exponent(PowerKind::Rising, e));
            let (low, high) = if *times > RBig::ZERO { (other, own) } else { (own, other) };
            let exchange = Source::General(Reason::Dominates { low, high, gap: 0 });
            word.take(layer, &mut parts[layer], exchange, times.clone().max(-times))?;
            rising[layer].add(e + height(layer), times.clone());
        }
    }
    let (rising, decided) = widening.rising(&rising, lead);

    let loan = bottom.total.rekeyed(|e| Some(Power(axis.exponent(PowerKind::Bottom, e))));
    let (mut exact, mut is_strict) = (Terms::default(), false);
    let fact = |layer: usize| {
        let own = &parts[layer].total;
        exact.extend(own.sum.0.clone());
        exact = exact.rekeyed(|x| carried(axis, x));
        is_strict |= if lead.is_some() { layer >= decided } else { own.strict };
        let mut sum = exact.clone();
        for powers in [&bottom.after[layer], &rising[layer], &top.after[layer]] {
            sum.add_times(&RBig::ONE, powers);
        }
        sum.add_times(&RBig::NEG_ONE, &loan);
        Inequality { strict: is_strict, sum }
    };
    Some((0..=n).map(fact).collect())
}

/// What the layer above calls `x`, if facts carry it exactly. They do with all but the axis' powers.
fn carried(axis: Axis, x: Quantity) -> Option<Quantity> {
    match x {
        Value(track, layer) => Some(Value(track, layer.seen_from(Level::IPlus(-1)))),
        Power(e) => axis.kind_of(e).is_none().then_some(Power(e.plus(-e.per_i))),
        _ => Some(x),
    }
}

/// The slice that leads from `source` to `result` by `part` and facts about powers, if any does.
fn close(
    word: &Word,
    arithmetic: &BaseBounds,
    layer: usize,
    source: Inequality,
    part: &Contribution,
    result: Inequality,
) -> Option<Slice> {
    let mut missing = result.lifted().sum;
    missing.add_times(&RBig::NEG_ONE, &source.sum);
    missing.add_times(&RBig::NEG_ONE, &part.total.sum);
    let mut part = part.clone();
    for (reason, times) in arithmetic.show(missing)?.0 {
        word.take(layer, &mut part, Source::General(reason), times)?;
    }
    let is_strict = source.strict || part.total.strict;
    (is_strict || !result.strict).then_some(Slice { layer, source, result, uses: part.uses })
}
