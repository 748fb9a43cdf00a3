//! How many layers at each end must be told apart from the rest, for the checker to read a table.

use itertools::Itertools;

use super::allowance::{Limit, Meter};
use super::check::classes::{HERE, Local, capped, plus};
use super::data::{Affine, Class, EndLayers, FamilyTable, LocalName, Moves, TableSpan};

/// The most layers at one end that are told apart.
pub const MAX_END_LAYERS: u16 = 24;

/// The fewest end layers with which every class settles all that the checker asks of it. Nodes earn from
/// the priority `threshold` on.
pub fn fewest_end_layers(
    table: &FamilyTable,
    threshold: i64,
    meter: Meter,
) -> Result<Option<EndLayers>, Limit> {
    let all = (1..=MAX_END_LAYERS).cartesian_product(1..=MAX_END_LAYERS);
    for (bottom, top) in all.sorted_by_key(|(bottom, top)| bottom + top) {
        meter.spend(usize::from(bottom + top) * table.rows.len())?;
        let ends = EndLayers { bottom, top };
        let distances = (0..=bottom).rev().cartesian_product((0..=top).rev());
        let occurs = |&(below, above): &(u16, u16)| {
            below == bottom || above == top || i64::from(below + above) >= table.least_n
        };
        let mut classes = distances.filter(occurs).map(|(below, above)| Class {
            from_bottom: capped(bottom, below.into()),
            from_top: capped(top, above.into()),
        });
        if classes.all(|class| is_settled(Local { table, class }, ends, threshold)) {
            return Ok(Some(ends));
        }
    }
    Ok(None)
}

fn is_settled(local: Local, ends: EndLayers, threshold: i64) -> bool {
    let table = local.table;
    // A layer that is named from afar must know that it is meant.
    let is_known = |w: &LocalName| match w.1 {
        Affine::Const(c) => c < ends.bottom.into(),
        Affine::IPlus(_) => true,
        Affine::NPlus(c) => -c < ends.top.into(),
    };
    let node_is_settled = |x: LocalName| {
        let targets = match local.out(x) {
            None => return false,
            Some(Moves::Sink) => return true,
            Some(Moves::Go(w)) => vec![w],
            Some(Moves::Pick(w0, w1)) => vec![w0, w1],
            Some(Moves::Fork(ws)) => ws,
        };
        let exponent = plus(local.priority(x), -threshold);
        targets.iter().all(is_known) && local.le(table.slope, Affine::Const(0), exponent).is_some()
    };
    let letter_is_settled = |k: usize| {
        let is_single = table.rows[k].span == TableSpan::Single;
        node_is_settled((k, HERE))
            && (!is_single || node_is_settled((k, Affine::Const(0))))
            && local.start(k).is_some()
    };
    let mut choices = table.sweeps.iter().flat_map(|sweep| &sweep.choices);
    (0..table.rows.len()).all(letter_is_settled) && choices.all(|c| local.listed(c).is_some())
}
