//! Changes to the priorities.

use num_integer::Integer;

use super::edit::any_letter;
use crate::engine::random::Sampler;
use crate::spec::notation::family::{Family, Letter, Priority, Row};

/// An [`overlap`] that ends within two layers, so that the scored runs show what comes after it.
pub const HARMLESS_OVERLAP: i32 = 4;

/// Gives a letter another priority, or all letters another K.
pub fn change(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let letter = any_letter(family, sampler)?;
    match sampler.number(0..=15) {
        0 => change_slope(family, sampler),
        1..=7 => borrow(family, letter, sampler),
        _ => {
            family.rows[letter.0].priority.constant += sampler.pick(&[-2, -1, 1, 2])?;
            Some(())
        }
    }
}

/// Gives `letter` a priority near that of any letter, or one that rises with the layers.
pub fn borrow(family: &mut Family, letter: Letter, sampler: &mut Sampler) -> Option<()> {
    let lender = sampler.pick_from(family.letters().filter(|&it| it != letter))?;
    let mut priority = family.row(lender).priority;
    priority.constant += sampler.pick(&[-1, 0, 1, 2])?;
    if is_fixed(priority) && sampler.one_in(4) {
        priority.per_i = slope(family).max(2);
    }
    if family.row(letter).layers.is_none() {
        // A single node has no i, so it takes the priority of the last layer.
        priority.per_n = priority.per_n.checked_add_signed(std::mem::take(&mut priority.per_i))?;
    }
    family.rows[letter.0].priority = priority;
    Some(())
}

/// Makes all priorities rise faster or slower, which changes how neighbouring layers interleave.
fn change_slope(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let (old, new) = (slope(family), sampler.pick(&[2, 4, 6])?);
    for Row { priority, .. } in &mut family.rows {
        priority.per_i = priority.per_i.checked_div(old)?.checked_mul(new)?;
        priority.per_n = (priority.per_n / old.unsigned_abs()).checked_mul(new.unsigned_abs())?;
    }
    Some(())
}

/// The greatest K of which every multiple of i or n is a multiple. It is 0 if there is none.
fn slope(family: &Family) -> i16 {
    let priorities = family.rows.iter().map(|row| row.priority);
    priorities.fold(0, |slope, it| slope.gcd(&it.per_i).gcd(&it.per_n.cast_signed()))
}

fn is_fixed(priority: Priority) -> bool {
    priority == Priority::fixed(priority.constant)
}

/// How far the constant of any priority lies above that of one that rises.
///
/// The rising one overtakes the other only after so many layers. If those are more than are scored,
/// the search would be free to build a counter that works for just the scored sizes.
pub fn overlap(family: &Family) -> i32 {
    let priorities = || family.rows.iter().map(|row| row.priority);
    let highest = priorities().map(|it| it.constant).max();
    let lowest_rising = priorities().filter(|&it| !is_fixed(it)).map(|it| it.constant).min();
    highest.zip(lowest_rising).map_or(0, |(highest, lowest)| highest - lowest)
}

/// Whether the sink has the least priority, and no other node has it.
pub fn are_above_the_sink(family: &Family) -> bool {
    let (sinks, others): (Vec<Letter>, _) = family.letters().partition(|&it| family.is_sink(it));
    let is_above = |letter: Letter, floor: Letter| {
        // No priority falls as n grows, so the first member decides.
        let at = |letter, i| family.row(letter).priority.at(i, family.least_n);
        family.sites(letter, family.least_n).all(|node| at(letter, node.layer) > at(floor, 0))
    };
    !family.has_priorities || sinks.iter().all(|&sink| others.iter().all(|&it| is_above(it, sink)))
}
