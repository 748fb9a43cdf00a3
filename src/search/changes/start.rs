//! Changes to the first strategy.

use super::edit::any_entry;
use crate::engine::random::Sampler;
use crate::spec::notation::family::{Choice, Family, Owner};

/// Picks another first edge for a letter, or for its first or last node.
pub fn change(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let (letter, label) = any_entry(family, sampler, |row| row.owner == Owner::Zero)?;
    let ends = family.row(letter).layers.filter(|_| sampler.one_in(2));
    let layer = ends.and_then(|span| sampler.pick(&[span.first, span.last]));
    let start = &mut family.start;
    // A choice for the whole letter sometimes does away with its exceptions, or they would pile up.
    let clears_letter = layer.is_none() && sampler.one_in(2);
    start.retain(|it| it.letter != letter || it.layer != layer && !clears_letter);
    let of_letter = start.iter().rfind(|it| it.letter == letter && it.layer.is_none());
    if usize::from(of_letter.map_or(0, |it| it.label)) != label {
        // A later choice wins, so an exception goes last and a letter's choice first.
        let place = if layer.is_some() { start.len() } else { 0 };
        start.insert(place, Choice { letter, layer, label: label.try_into().ok()? });
    }
    Some(())
}
