//! How many layers at each end must be told apart from the rest, for the checker to read a table.

use itertools::Itertools;

use super::allowance::{Limit, Meter};
use super::check::classes::Link;
use super::check::{Layer, is_remote, rate_ok};
use super::data::{
    Affine, Class, Distance, EndLayers, Entry, Level, Name, Owner, RuleName, Setting, Slot,
    Subject, Symbol, Weights,
};

/// The most layers at one end that are told apart.
pub const MAX_END_LAYERS: u16 = 24;

/// The fewest end layers with which every class settles all that the checker asks of it.
pub fn fewest_end_layers(subject: &Subject, meter: Meter) -> Result<Option<EndLayers>, Limit> {
    let slots: usize = subject.table.rows.iter().map(|row| row.entries.len()).sum();
    let all = (1..=MAX_END_LAYERS).cartesian_product(1..=MAX_END_LAYERS);
    'caps: for (bottom, top) in all.sorted_by_key(|(bottom, top)| bottom + top) {
        let ends = EndLayers { bottom, top };
        for class in classes(ends, subject.table.least_n) {
            meter.spend(slots)?;
            if !is_settled(Layer { subject, symbol: &blank(class) }, ends) {
                continue 'caps;
            }
        }
        return Ok(Some(ends));
    }
    Ok(None)
}

/// The classes that occur, beginning with the middle, which knows least.
fn classes(ends: EndLayers, least_n: i64) -> impl Iterator<Item = Class> {
    let distances = (0..=ends.bottom).rev().cartesian_product((0..=ends.top).rev());
    let occurs = move |&(below, above): &(u16, u16)| {
        below == ends.bottom || above == ends.top || i64::from(below + above) >= least_n
    };
    distances.filter(occurs).map(move |(below, above)| Class {
        from_bottom: Distance::capped(ends.bottom, below.into()),
        from_top: Distance::capped(ends.top, above.into()),
    })
}

/// A symbol that says nothing but its class.
pub fn blank(class: Class) -> Symbol {
    Symbol {
        class,
        now: Setting::default(),
        next: Setting::default(),
        answer: Setting::default(),
        previous: None,
        mark: None,
        rivals: Vec::new(),
        lesser: Vec::new(),
        movers: Vec::new(),
        splits: Vec::new(),
    }
}

fn is_settled(layer: Layer, ends: EndLayers) -> bool {
    let (local, letters) = (layer.local(), 0..layer.subject.table.rows.len());
    let are_placed = |own: Vec<Slot>| own.into_iter().all(|slot| local.place(slot).is_some());
    letters.into_iter().all(|letter| letter_is_settled(layer, ends, letter))
        && (layer.subject.rule == RuleName::SwitchAll || local.switches().is_some_and(are_placed))
}

fn letter_is_settled(layer: Layer, ends: EndLayers, letter: usize) -> bool {
    let (local, table) = (layer.local(), &layer.subject.table);
    let Some(is_here) = local.is_here(letter) else { return false };

    // A ladder has a rung in every layer, whether or not its letter has a node there.
    let rung_is_settled = |slot: Slot| match table.entry_of(slot) {
        Some(Entry::Fan(fan)) => local.rung(fan).is_some(),
        Some(Entry::To(_)) | None => true,
    };
    // A layer that is named from afar must know that it is meant.
    let link_is_settled = |slot: Slot| match local.link(slot) {
        None => false,
        Some(Link::Absent) => true,
        Some(Link::Direct(Name { layer, .. }) | Link::Enters(layer)) => match layer {
            Level::Const(offset) => offset < ends.bottom.into(),
            Level::IPlus(_) => true,
            Level::NPlus(offset) => -offset < ends.top.into(),
        },
    };
    let reward_is_settled = || {
        let exponent = layer.exponent_of(letter);
        exponent.is_none_or(|exponent| local.affine_le(Affine::default(), exponent).is_some())
    };
    let rate_is_settled = || match &layer.subject.weights {
        Weights::StatedMdp(numbers) if is_here && table.row_owner(letter) == Owner::Player0 => {
            rate_ok(local.class, &numbers[letter].rate)
        }
        _ => true,
    };
    let has_equation = is_here || is_remote(layer.subject, letter);
    table.slots(letter).all(rung_is_settled)
        && (!has_equation || table.slots(letter).all(link_is_settled))
        && (!(is_here || table.is_single(letter)) || reward_is_settled())
        && rate_is_settled()
        && local.start(letter).is_some()
}
