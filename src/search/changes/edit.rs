//! What the changes to the graph share: edits that keep the parts of a family in step.

use itertools::Itertools;

use super::ordering;
use crate::engine::random::Sampler;
use crate::spec::notation::family::{Alias, Choice, Family, Letter, Owner, Row, Successor};
use crate::spec::notation::level::{Anchor, Name, layer, n};

/// A letter other than the sink, which no change touches.
pub fn any_letter(family: &Family, sampler: &mut Sampler) -> Option<Letter> {
    sampler.pick_from(family.letters().filter(|&letter| !family.is_sink(letter)))
}

/// Such a letter whose row passes `test`, and the number of one of its entries.
pub fn any_entry(
    family: &Family,
    sampler: &mut Sampler,
    test: impl Fn(&Row) -> bool,
) -> Option<(Letter, usize)> {
    let letters = family.letters().filter(|&it| !family.is_sink(it) && test(family.row(it)));
    let entries = |letter| (0..family.row(letter).successors.len()).map(move |it| (letter, it));
    sampler.pick_from(letters.flat_map(entries))
}

/// A single node, or the first or last node of a letter.
pub fn any_node(family: &Family, sampler: &mut Sampler) -> Option<Name<Letter>> {
    // Edges past an end lead to the sink far more often than to any other node.
    let sink = family.letters().find(|&it| family.is_sink(it)).filter(|_| sampler.one_in(3));
    let letter = sink.or_else(|| sampler.pick_from(family.letters()))?;
    let span = family.row(letter).span();
    Some(Name { letter, level: sampler.pick(&[span.first, span.last])? })
}

/// Gives `letter` one more entry, which earns nothing.
pub fn add_entry(family: &mut Family, letter: Letter, entry: Successor, sampler: &mut Sampler) {
    let row = &mut family.rows[letter.0];
    let edge = Choice { letter, layer: None, label: row.successors.len() as u8 };
    row.successors.push(entry);
    if !row.numbers.rewards.is_empty() {
        row.numbers.rewards.push(Default::default());
    }
    row.numbers.chances.clear();
    if row.owner == Owner::Zero && !family.order.is_empty() {
        ordering::insert(&mut family.order, edge, sampler);
    }
}

/// Takes an entry from `letter`, unless it is the only one. A letter with no choice left ceases to be
/// player 0's.
pub fn remove_entry(family: &mut Family, letter: Letter, label: usize) -> Option<()> {
    let row = Some(&mut family.rows[letter.0]).filter(|row| row.successors.len() > 1)?;
    row.successors.remove(label);
    if !row.numbers.rewards.is_empty() {
        row.numbers.rewards.remove(label);
    }
    row.numbers.chances.clear();
    let has_choice = row.successors.len() > 1 || row.successors[0].fan_end.is_some();
    if !has_choice {
        (row.owner, row.numbers.rate) = (Owner::One, None);
    }
    edit_choices(family, |choice| {
        if choice.letter != letter {
            return true;
        }
        let own = usize::from(choice.label);
        choice.label -= u8::from(own > label);
        has_choice && own != label
    });
    Some(())
}

/// Takes out a letter that no entry of another leads to, and every alias that speaks of it.
pub fn remove_letter(family: &mut Family, gone: Letter) {
    let renumber = |letter: &mut Letter| {
        let stays = *letter != gone;
        letter.0 -= usize::from(*letter > gone);
        stays
    };
    family.rows.remove(gone.0);
    for entry in family.rows.iter_mut().flat_map(|row| &mut row.successors) {
        renumber(&mut entry.name.letter);
    }
    family.aliases.retain_mut(|it| renumber(&mut it.name.letter) && renumber(&mut it.node.letter));
    edit_choices(family, |choice| renumber(&mut choice.letter));
}

/// Lets `edit` change each edge of the ordering and the start, and say whether it stays.
fn edit_choices(family: &mut Family, edit: impl Fn(&mut Choice) -> bool) {
    let sweeps = family.order.iter_mut().map(|sweep| &mut sweep.edges);
    sweeps.chain([&mut family.start]).for_each(|edges| edges.retain_mut(&edit));
}

/// Whether no edge of another letter leads to `letter`, directly or by an alias.
pub fn is_unused(family: &Family, letter: Letter) -> bool {
    let others = family.letters().filter(|&other| other != letter);
    let entries = others.flat_map(|other| &family.row(other).successors).map(|it| it.name);
    entries.chain(family.aliases.iter().map(|it| it.node)).all(|name| name.letter != letter)
}

/// After a change of the graph: gives each name past an end an alias, and drops the aliases and the
/// letters of player 1 that no play can meet.
pub fn mend(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    loop {
        let loose = loose_ends(family);
        family.aliases.retain(|alias| loose.iter().any(|end| end.name == alias.name));
        for end in loose.into_iter().filter(|end| !end.is_optional) {
            if family.aliases.iter().all(|alias| alias.name != end.name) {
                family.aliases.push(Alias { name: end.name, node: any_node(family, sampler)? });
            }
        }
        let is_idle = |&it: &Letter| {
            family.row(it).owner == Owner::One && !family.is_sink(it) && is_unused(family, it)
        };
        let Some(idle) = family.letters().find(is_idle) else { break };
        remove_letter(family, idle);
    }
    ordering::tidy(family);
    Some(())
}

/// A name past an end of its letter, to which an edge leads.
struct LooseEnd {
    name: Name<Letter>,
    is_optional: bool,
}

fn loose_ends(family: &Family) -> Vec<LooseEnd> {
    let of_entry = |row: &Row, entry: Successor| {
        let (Name { letter, level }, from) = (entry.name, row.span());
        let to = family.row(letter).span();
        let (lowest, highest) = match level.anchor {
            _ if entry.fan_end.is_some() => (to.first, to.last),
            Anchor::I => (from.first + level.offset, from.last + level.offset),
            Anchor::Zero => (level, to.last),
            Anchor::N => (to.first, level),
        };
        let below = (lowest.offset..to.first.offset).map(layer);
        let above = (to.last.offset + 1..=highest.offset).map(|offset| n() + offset);
        let names = below.chain(above).map(move |level| Name { letter, level });
        names.map(move |name| LooseEnd { name, is_optional: entry.is_optional })
    };
    let entries =
        family.rows.iter().flat_map(|row| row.successors.iter().map(move |&it| (row, it)));
    entries.flat_map(|(row, entry)| of_entry(row, entry)).collect_vec()
}
