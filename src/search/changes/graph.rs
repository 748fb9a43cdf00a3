//! Changes to the edges: another target, alias or degree, or a letter put on an edge.

use super::edit::{add_entry, any_entry, any_letter, any_node, is_unused, remove_entry};
use super::priorities;
use crate::engine::random::Sampler;
use crate::family::file::MAX_LETTERS;
use crate::spec::notation::family::{
    Family, FamilyRule, Letter, Numbers, Owner, Priority, Row, Successor,
};
use crate::spec::notation::level::{Name, i, layer};

/// How many more letters than at first a family may come to have.
const SPARE_LETTERS: usize = 4;
/// Player 1 may always have so many entries in a row.
const HIS_ENTRIES: usize = 3;

/// How far a family may stray from the one that the search began with. A larger graph has a longer
/// run for no good reason, so player 0 gets no new letter, and no wider row than she had.
pub struct Bounds {
    letters: usize,
    her_entries: usize,
    his_entries: usize,
    may_have_fans: bool,
    overlap: i32,
}

impl Bounds {
    pub fn of(origin: &Family) -> Self {
        let widest = |owner: Owner| {
            let rows = origin.rows.iter().filter(|row| row.owner == owner);
            rows.map(|row| row.successors.len()).max().unwrap_or(0)
        };
        let mut entries = origin.rows.iter().flat_map(|row| &row.successors);
        Self {
            letters: MAX_LETTERS.min(origin.rows.len() + SPARE_LETTERS),
            her_entries: widest(Owner::Zero),
            his_entries: widest(Owner::One).max(HIS_ENTRIES),
            // The known lower bounds for switch-all live on fans.
            may_have_fans: origin.rule == FamilyRule::SwitchAll
                || entries.any(|entry| entry.fan_end.is_some()),
            overlap: priorities::overlap(origin).max(priorities::HARMLESS_OVERLAP),
        }
    }

    /// Whether `family` keeps within them, and still has a choice and one sink.
    pub fn admit(&self, family: &Family) -> bool {
        family.owned_letters().next().is_some()
            && family.letters().filter(|&letter| family.is_sink(letter)).count() == 1
            && priorities::overlap(family) <= self.overlap
            && priorities::are_above_the_sink(family)
    }
}

/// Lets an entry lead elsewhere.
pub fn retarget(family: &mut Family, bounds: &Bounds, sampler: &mut Sampler) -> Option<()> {
    let (from, label) = any_entry(family, sampler, |_| true)?;
    let row = family.row(from);
    let to = match sampler.one_in(4) {
        true => row.successors[label].name.letter,
        false => sampler.pick_from(family.letters())?,
    };
    family.rows[from.0].successors[label] = entry_to(family, from, to, bounds, sampler)?;
    Some(())
}

/// Lets an alias stand for another node.
pub fn realias(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let alias = sampler.pick_from(0..family.aliases.len())?;
    family.aliases[alias].node = any_node(family, sampler)?;
    Some(())
}

/// Gives a letter one entry more or fewer. Player 0 keeps a choice.
pub fn change_degree(family: &mut Family, bounds: &Bounds, sampler: &mut Sampler) -> Option<()> {
    let letter = any_letter(family, sampler)?;
    let degree = family.row(letter).successors.len();
    let (least, most) = match family.row(letter).owner {
        Owner::Zero => (2, bounds.her_entries),
        Owner::One => (1, bounds.his_entries),
    };
    if degree > least && (degree >= most || sampler.one_in(2)) {
        return remove_entry(family, letter, sampler.pick_from(0..degree)?);
    }
    let entry = entry_to(family, letter, sampler.pick_from(family.letters())?, bounds, sampler)?;
    (degree < most).then(|| add_entry(family, letter, entry, sampler))
}

/// Puts a letter on an edge: one of player 0 that nothing leads to, or a new one of player 1.
pub fn interpose(family: &mut Family, bounds: &Bounds, sampler: &mut Sampler) -> Option<()> {
    let (from, label) = any_entry(family, sampler, |_| true)?;
    let (layers, old) = (family.row(from).layers, family.row(from).successors[label]);
    let onward = old.fan_end.is_none().then_some(Successor::to(old.name))?;
    let suits = |&it: &Letter| {
        it != from && family.row(it).layers.is_some() == layers.is_some() && is_unused(family, it)
    };
    let unused = family.letters().filter(|&it| family.row(it).owner == Owner::Zero).filter(suits);
    let letter = match sampler.pick_from(unused).filter(|_| sampler.one_in(2)) {
        Some(letter) => {
            let entries = &mut family.rows[letter.0].successors;
            let label = sampler.pick_from(0..entries.len())?;
            entries[label] = onward;
            letter
        }
        None => add_letter(family, from, onward, bounds, sampler)?,
    };
    let level = if layers.is_some() { i() } else { layer(0) };
    family.rows[from.0].successors[label] = Successor::to(Name { letter, level });
    Some(())
}

/// A new letter of player 1 in the layers of `like`, with the entry `onward` and perhaps another.
fn add_letter(
    family: &mut Family,
    like: Letter,
    onward: Successor,
    bounds: &Bounds,
    sampler: &mut Sampler,
) -> Option<Letter> {
    let letter = Some(Letter(family.rows.len())).filter(|it| it.0 < bounds.letters)?;
    let mut names = ('A'..='Z').chain('a'..='h').map(String::from);
    family.rows.push(Row {
        name: names.find(|name| family.rows.iter().all(|row| row.name != *name))?,
        layers: family.row(like).layers,
        owner: Owner::One,
        priority: Priority::fixed(0),
        successors: vec![onward],
        numbers: Numbers::default(),
    });
    if family.has_priorities {
        priorities::borrow(family, letter, sampler)?;
    }
    if sampler.one_in(2) {
        let to = sampler.pick_from(family.letters())?;
        add_entry(family, letter, entry_to(family, letter, to, bounds, sampler)?, sampler);
    }
    Some(letter)
}

/// An entry for the row of `from` that leads to the letter `to`.
fn entry_to(
    family: &Family,
    from: Letter,
    to: Letter,
    bounds: &Bounds,
    sampler: &mut Sampler,
) -> Option<Successor> {
    let (row, edge) = (family.row(from), |level| Successor::to(Name { letter: to, level }));
    let Some(span) = family.row(to).layers else { return Some(edge(layer(0))) };
    if bounds.may_have_fans && sampler.one_in(4) {
        let near = [span.first.to(i()), span.first.to(i() - 1), (i() + 1).to(span.last), span];
        let fan = if row.layers.is_some() { sampler.pick(&near)? } else { span };
        return Some(Successor { fan_end: Some(fan.last), ..edge(fan.first) });
    } else if row.layers.is_none() || sampler.one_in(4) {
        return sampler.pick(&[span.first, span.last]).map(edge);
    }
    let level = sampler.pick(&[i(), i(), i() + 1, i() + 1, i() - 1])?;
    // Where player 1 has another edge, this one may be left out at an end in place of an alias.
    let may_lack = row.owner == Owner::One && row.successors.len() > 1 && level != i();
    Some(Successor { is_optional: may_lack && sampler.one_in(4), ..edge(level) })
}
