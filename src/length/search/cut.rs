//! Cutting one word's proof at the layers, into steps that other words can use too.
//!
//! The three kinds of power are bounded apart. What the fixed ones will add up to is lent to the
//! rising ones in layer 0, where the two kinds are equal, and those that rise with n join them in
//! layer n. So the rising powers alone have to end in a negative sum.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::combination::Combination;
use super::eliminate::{Contribution, Farkas};
use super::powers::{BaseBounds, KINDS, of_kind};
use super::rows::{Constraints, RationalInequality, Situation, shifted};
use super::widen::Widening;
use crate::length::data::Affine::{self, Const, IPlus, NPlus};
use crate::length::data::Quantity::{self, Count, Power, Value};
use crate::length::data::Reason;

/// One layer's part of a proof: `source` and the `uses` give `result` in the layer above.
pub struct Slice {
    pub layer: usize,
    pub source: RationalInequality,
    pub result: RationalInequality,
    pub uses: Combination<Reason>,
}

/// The slices of `proof`, unless N may be too small for it.
pub fn slices(rows: &Constraints, word: &[&Situation], proof: &Farkas) -> Option<Vec<Slice>> {
    let arithmetic = BaseBounds::new(rows);
    let absurd = RationalInequality { strict: true, ..RationalInequality::default() };
    let (first, last) = proof.extent();
    let slice = |layer, source, part: &Contribution, result| {
        close(rows, &arithmetic, layer, source, part, result)
    };
    if first == last
        && let Some(only) =
            slice(first, RationalInequality::default(), &proof.parts[first], absurd.clone())
    {
        return Some(vec![only]);
    }
    let grains: &[u16] = if arithmetic.is_ample() { &[32, 256, 4096] } else { &[4, 16, 64] };
    grains.iter().find_map(|&parts| {
        let grain = RBig::ONE / RBig::from(parts);
        let (parts, facts) =
            facts(&Widening { rows, arithmetic: &arithmetic, grain }, word, proof)?;
        let (first, last) =
            parts.iter().positions(|it| !it.uses.is_empty()).minmax().into_option()?;
        let step = |i: usize| {
            let source =
                if i == first { RationalInequality::default() } else { facts[i - 1].clone() };
            slice(i, source, &parts[i], if i == last { absurd.clone() } else { facts[i].clone() })
        };
        (first..=last).map(step).collect()
    })
}

/// What each layer adds, with the exchanges between kinds of power, and the fact after each.
fn facts(
    widening: &Widening,
    word: &[&Situation],
    proof: &Farkas,
) -> Option<(Vec<Contribution>, Vec<RationalInequality>)> {
    let (rows, n, mut parts) = (widening.rows, word.len() - 1, proof.parts.clone());
    let (slope, lead) = (rows.table.slope, proof.lead.as_ref().map(|lead| lead.0));
    let [fixed, rising, topmost] =
        KINDS.map(|kind| parts.iter().map(|part| of_kind(&part.total.sum, kind)).collect_vec());
    let surplus = |lead: &(i64, RBig)| (-&lead.1 - RBig::ONE).max(RBig::ZERO);
    let (mut spare, height) =
        (proof.lead.as_ref().map(surplus).unwrap_or_default(), slope * n as i64);
    let fixed = widening.fixed(Const(0), &fixed, lead, &mut spare);
    let topmost = widening.fixed(NPlus(0), &topmost, lead.map(|lead| lead - height), &mut spare);

    let mut rising =
        (0..).zip(rising).map(|(i, it)| it.rekeyed(|e| Some(e + slope * i))).collect_vec();
    for (i, kind, total) in [(0, Const(0), &fixed.total), (n, NPlus(0), &topmost.total)] {
        for (e, times) in total.iter() {
            let (other, own) = (shifted(kind, e), IPlus(e));
            let (low, high) = if *times > RBig::ZERO { (other, own) } else { (own, other) };
            parts[i].take(
                rows,
                word[i],
                Reason::Dominates(low, high, 0),
                times.clone().max(-times),
            )?;
            rising[i].add(e + slope * i as i64, times.clone());
        }
    }
    let (rising, decided) = widening.rising(&rising, lead);

    let loan = fixed.total.rekeyed(|e| Some(Power(Const(e))));
    let (mut values, mut is_strict) = (Combination::default(), false);
    let fact = |i: usize| {
        let own = &parts[i].total;
        values.extend(own.sum.rekeyed(|x| matches!(x, Value(..)).then_some(x)).0);
        values = values.rekeyed(|x| Some(moved(x, -1, 0)));
        is_strict |= if lead.is_some() { i >= decided } else { own.strict };
        let mut sum = values.clone();
        for powers in [&fixed.after[i], &rising[i], &topmost.after[i]] {
            sum.add_times(&RBig::ONE, powers);
        }
        sum.add_times(&RBig::NEG_ONE, &loan);
        RationalInequality { strict: is_strict, sum }
    };
    let facts = (0..=n).map(fact).collect();
    Some((parts, facts))
}

/// `x`, with the layers and exponents that depend on i raised by so much.
fn moved(x: Quantity, layers: i64, exponents: i64) -> Quantity {
    let raised = |x: Affine, by: i64| if let IPlus(c) = x { IPlus(c + by) } else { x };
    match x {
        Value(k, layer) => Value(k, raised(layer, layers)),
        Power(e) => Power(raised(e, exponents)),
        _ => x,
    }
}

/// The slice that leads from `source` to `result` by `part` and facts about powers, if any does.
fn close(
    rows: &Constraints,
    arithmetic: &BaseBounds,
    layer: usize,
    source: RationalInequality,
    part: &Contribution,
    result: RationalInequality,
) -> Option<Slice> {
    let mut missing = result.sum.rekeyed(|x| Some(moved(x, 1, rows.table.slope)));
    missing.extend(result.sum.rekeyed(|x| if let Count(e) = x { Some(Power(e)) } else { None }).0);
    missing.add_times(&RBig::NEG_ONE, &source.sum);
    missing.add_times(&RBig::NEG_ONE, &part.total.sum);
    let mut uses = arithmetic.show(missing)?;
    let has_surplus = uses.iter().any(|(reason, _)| matches!(reason, Reason::Positive(_)));
    uses.add_times(&RBig::ONE, &part.uses);
    let is_strict = source.strict || part.total.strict || has_surplus;
    (is_strict || !result.strict).then_some(Slice { layer, source, result, uses })
}
