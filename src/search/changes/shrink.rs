//! The changes that only shrinking makes: to bypass a letter, and to take a choice away.

use super::edit::{any_entry, remove_entry, remove_letter};
use crate::engine::random::Sampler;
use crate::family::file::MAX_REACH;
use crate::spec::notation::family::{Alias, Family, Letter, Owner, Successor};
use crate::spec::notation::level::{Anchor, Name};

/// Takes one entry from a letter of player 0.
pub fn take_choice(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let (letter, label) = any_entry(family, sampler, |row| row.owner == Owner::Zero)?;
    remove_entry(family, letter, label)
}

/// Takes a letter out. Whatever led to it now leads to where one of its edges did.
pub fn bypass(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let (gone, label) = any_entry(family, sampler, |_| true)?;
    let onward = family.row(gone).successors[label];
    if onward.fan_end.is_some() || onward.name.letter == gone {
        return None;
    }
    let moves_with_i = onward.name.level.anchor == Anchor::I;
    let beyond = |name: Name<Letter>| match name.letter == gone {
        true if moves_with_i => {
            Name { level: name.level + onward.name.level.offset, ..onward.name }
        }
        true => onward.name,
        false => name,
    };
    for entry in family.rows.iter_mut().flat_map(|row| &mut row.successors) {
        if entry.name.letter != gone {
            continue;
        }
        let fan_end =
            entry.fan_end.filter(|_| moves_with_i).map(|it| it + onward.name.level.offset);
        *entry = Successor { name: beyond(entry.name), fan_end, ..*entry };
        let mut levels = fan_end.into_iter().chain([entry.name.level]);
        if levels.any(|it| it.anchor == Anchor::I && it.offset.unsigned_abs() > MAX_REACH) {
            return None;
        }
    }
    // Its aliases pass to the letter beyond it, unless that has its own. Mending drops what is then
    // of no use, and replaces what is dropped here.
    let mut aliases = std::mem::take(&mut family.aliases);
    aliases.sort_by_key(|alias| alias.name.letter == gone);
    for alias in &aliases {
        let (name, node) = (beyond(alias.name), beyond(alias.node));
        let node = aliases.iter().find(|it| it.name == node).map_or(node, |it| it.node);
        let exists = node.site(0, family.least_n).is_some_and(|it| family.has(it, family.least_n));
        if exists && family.aliases.iter().all(|it| it.name != name) {
            family.aliases.push(Alias { name, node });
        }
    }
    remove_letter(family, gone);
    Some(())
}
