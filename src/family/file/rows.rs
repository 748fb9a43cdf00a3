//! The table `[nodes]`, to whose rows all other keys refer.

use itertools::Itertools;

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::values::KeyValue;
use super::words::{Phrase, priority_constant};
use super::{MAX_ENTRIES, MAX_LETTER_LENGTH, MAX_LETTERS, MAX_REACH, formula};
use crate::file::quoted;
use crate::spec::notation::family::{Letter, Numbers, Owner, Priority, Row, Successor};
use crate::spec::notation::level::{Anchor, Level, Name, layer};
use crate::spec::notation::powers::PowerSum;

/// Where the parts of a row stand. A key that is left out has the place of the letter.
pub struct RowPlaces {
    pub letter: Place,
    pub priority: Place,
    pub successors: Vec<Place>,
    pub reward: Place,
    pub chance: Place,
    pub rate: Place,
}

/// The keys of one row, as they are written.
struct RowKeys<'a> {
    letter: Phrase<'a>,
    layers: Option<KeyValue<'a>>,
    owner: Option<KeyValue<'a>>,
    priority: Option<KeyValue<'a>>,
    to: KeyValue<'a>,
    entries: Vec<Phrase<'a>>,
    reward: Option<KeyValue<'a>>,
    chance: Option<KeyValue<'a>>,
    rate: Option<KeyValue<'a>>,
}

pub struct Rows<'a> {
    pub letters: Vec<&'a str>,
    pub rows: Vec<Row>,
    pub places: Vec<RowPlaces>,
    pub has_priorities: bool,
}

impl<'a> RowKeys<'a> {
    fn read(entry: &KeyValue<'a>) -> Result<Self, Diagnostic> {
        let Phrase { text: name, place } = &entry.key;
        if !entry.value.is_table() {
            entry.refuse_stray()?;
        }
        let is_plain = name.bytes().all(|b| b.is_ascii_alphabetic());
        if !(1..=MAX_LETTER_LENGTH).contains(&name.len()) || !is_plain {
            return Err(diagnostic!(place, "{} cannot be the name of a letter", quoted(name);
                "use up to {MAX_LETTER_LENGTH} of a to z and A to Z; its nodes get their numbers from layers"));
        }
        let [layers, owner, priority, to, reward, chance, rate] = entry.fields(
            ["layers", "owner", "priority", "to", "reward", "chance", "rate"],
            r#"a row such as { priority = 3, to = ["t"] }"#,
        )?;
        let to = to.ok_or_else(|| diagnostic!(place, "the row of {name} has no key to"))?;
        let entries = to.phrases(r#"["a[i+1]", "t"]"#)?;
        if !(1..=MAX_ENTRIES).contains(&entries.len()) {
            return Err(diagnostic!(to.place, "{name} has {} entries", entries.len();
                "a row has from 1 to {MAX_ENTRIES}; a fan such as a[1..n] is one entry with many edges"));
        }
        let letter = entry.key.clone();
        Ok(Self { letter, layers, owner, priority, to, entries, reward, chance, rate })
    }

    fn first_number(&self) -> Option<&KeyValue<'a>> {
        [&self.reward, &self.chance, &self.rate].into_iter().flatten().next()
    }

    fn places(&self) -> RowPlaces {
        let place = |key: &Option<KeyValue>| {
            key.as_ref().map_or(&self.letter.place, |it| &it.place).clone()
        };
        RowPlaces {
            letter: self.letter.place.clone(),
            priority: place(&self.priority),
            successors: self.entries.iter().map(|entry| entry.place.clone()).collect(),
            reward: place(&self.reward),
            chance: place(&self.chance),
            rate: place(&self.rate),
        }
    }

    /// The row without its edges, which may lead to later rows.
    fn bare_row(&self, has_priorities: bool) -> Result<Row, Diagnostic> {
        let Phrase { text: name, place } = &self.letter;
        let layers =
            self.layers.as_ref().map(|it| it.phrase(r#"a string such as "1..n""#)?.layers());
        let layers = layers.transpose()?;
        let has_choice = self.entries.len() > 1 || self.entries[0].is_fan();
        let owner = match self.owner.as_ref().map(|it| it.whole_in(0, 1)).transpose()? {
            Some(0) => Owner::Zero,
            None if has_choice && has_priorities => {
                return Err(diagnostic!(place, "{name} has several edges, but no owner";
                    "add owner = 0 for player 0, or owner = 1 for player 1 and chance"));
            }
            _ => Owner::One,
        };
        let priority = self.priority.as_ref().map(|it| read_priority(it, layers.is_some()));
        Ok(Row {
            name: name.to_string(),
            layers,
            owner,
            priority: priority.transpose()?.unwrap_or(Priority::fixed(0)),
            successors: Vec::new(),
            numbers: Numbers::default(),
        })
    }

    fn numbers(&self, row: &Row) -> Result<Numbers, Diagnostic> {
        match (row.owner, &self.chance, &self.rate) {
            (Owner::Zero, Some(chance), _) => {
                return Err(
                    diagnostic!(chance.key.place, "{} is player 0's, so chance does not choose there", row.name;
                    "leave out the owner, or give her a rate"),
                );
            }
            (Owner::One, _, Some(rate)) => {
                return Err(diagnostic!(rate.key.place, "only a node of player 0 has a rate";
                    "add owner = 0, or state a chance for each edge"));
            }
            _ => {}
        }
        let has_i = row.layers.is_some();
        let list = |key: &Option<KeyValue>, has_i: &dyn Fn(&Successor) -> bool| {
            let Some(key) = key else { return Ok(Vec::new()) };
            let items = key.items(r#"a list with a number for each entry, such as ["2^i", 0]"#)?;
            if items.len() != row.successors.len() {
                let diagnostic = diagnostic!(key.place, "{} must have one number for each entry of to", key.key.text;
                    "it has {}, and to has {}", items.len(), row.successors.len());
                return Err(diagnostic.beside(&self.to.place, "the entries"));
            }
            items
                .iter()
                .zip(&row.successors)
                .map(|(it, entry)| read_number(it, has_i(entry)))
                .collect()
        };
        Ok(Numbers {
            rewards: list(&self.reward, &|entry| has_i || entry.fan_end.is_some())?,
            chances: list(&self.chance, &|_| has_i)?,
            rate: self.rate.as_ref().map(|it| read_number(it, has_i)).transpose()?,
        })
    }
}

fn read_priority(entry: &KeyValue, is_layered: bool) -> Result<Priority, Diagnostic> {
    let priority = match entry.whole() {
        Some(constant) => Priority::fixed(priority_constant(constant, &entry.place)?),
        None => entry.phrase(r#"a whole number, or a string such as "2i+7""#)?.priority()?,
    };
    if priority.per_i != 0 && !is_layered {
        return Err(diagnostic!(entry.place, "a single node is in no layer i";
            r#"give the row layers, or write a whole number or "Mn+C""#));
    }
    Ok(priority)
}

fn read_number(value: &KeyValue, has_i: bool) -> Result<PowerSum, Diagnostic> {
    let number = formula::read(&value.numeral(r#"a number, or a formula such as "1.25 - 2^i""#)?)?;
    if number.depends_on_i() && !has_i {
        return Err(diagnostic!(value.place, "a single node is in no layer i";
            "give the row layers, or write n in place of i"));
    }
    Ok(number)
}

/// Whether the rows have priorities. Either all have one, or none has and they may state numbers.
fn have_priorities(rows: &[RowKeys]) -> Result<bool, Diagnostic> {
    let Some(priority) = rows.iter().find_map(|row| row.priority.as_ref()) else {
        return Ok(false);
    };
    let diagnostic = if let Some(number) = rows.iter().find_map(RowKeys::first_number) {
        diagnostic!(number.key.place, "{} cannot be mixed with priorities", number.key.text;
            "a game has a priority in each row, and [mdp] makes rewards from those; \
 an MDP with its own numbers has none")
    } else if let Some(row) = rows.iter().find(|row| row.priority.is_none()) {
        diagnostic!(row.letter.place, "the row of {} has no key priority", row.letter.text)
    } else {
        return Ok(true);
    };
    Err(diagnostic.beside(&priority.key.place, "this row has a priority"))
}

impl<'a> Rows<'a> {
    pub fn read(nodes: &KeyValue<'a>) -> Result<Self, Diagnostic> {
        let entries = nodes.entries("a table with a row for each letter")?;
        if let Some(extra) = entries.get(MAX_LETTERS) {
            return Err(diagnostic!(
                extra.key.place,
                "a family may have {MAX_LETTERS} letters at most"
            ));
        }
        let keys: Vec<RowKeys> = entries.iter().map(RowKeys::read).try_collect()?;
        let has_priorities = have_priorities(&keys)?;
        let mut table = Self {
            letters: keys.iter().map(|row| row.letter.text).collect(),
            rows: keys.iter().map(|row| row.bare_row(has_priorities)).try_collect()?,
            places: keys.iter().map(RowKeys::places).collect(),
            has_priorities,
        };
        for (letter, keys) in keys.iter().enumerate() {
            let entries = keys.entries.iter().map(|it| table.successor(&table.rows[letter], it));
            table.rows[letter].successors = entries.try_collect()?;
            table.rows[letter].numbers = keys.numbers(&table.rows[letter])?;
        }
        Ok(table)
    }

    /// A letter, with an index only if it has layers.
    pub fn letter(&self, phrase: &Phrase) -> Result<(Letter, Option<Level>), Diagnostic> {
        let (letter, index) = phrase.node(&self.letters)?;
        match (&self.rows[letter.0], index) {
            (Row { name, layers: None, .. }, Some(_)) => {
                Err(diagnostic!(phrase.place, "{name} is a single node, and takes no index";
                    "write {name}, or give its row layers"))
            }
            _ => Ok((letter, index)),
        }
    }

    /// The name of one node.
    pub fn name(&self, phrase: &Phrase) -> Result<Name<Letter>, Diagnostic> {
        let (letter, index) = self.letter(phrase)?;
        match (&self.rows[letter.0], index) {
            (Row { name, layers: Some(_), .. }, None) => Err(
                diagnostic!(phrase.place, "{name} has a node in each layer, and needs an index";
                    "say which one is meant, as in {name}[1] or {name}[n]"),
            ),
            _ => Ok(Name { letter, level: index.unwrap_or(layer(0)) }),
        }
    }

    fn successor(&self, row: &Row, phrase: &Phrase) -> Result<Successor, Diagnostic> {
        let optional = phrase.text.strip_suffix('?');
        let target = phrase.part(optional.unwrap_or(phrase.text));
        let entry = match target.is_fan() {
            true => self.fan(&target)?,
            false => {
                Successor { is_optional: optional.is_some(), ..Successor::to(self.name(&target)?) }
            }
        };
        let levels = [Some(entry.name.level), entry.fan_end].into_iter().flatten();
        for level in levels.filter(|level| level.anchor == Anchor::I) {
            if row.layers.is_none() {
                return Err(
                    diagnostic!(phrase.place, "{} is a single node, and is in no layer i", row.name;
                    "its edges may lead to a single node, or to layers such as 1, n or 1..n"),
                );
            } else if level.offset.unsigned_abs() > MAX_REACH {
                return Err(diagnostic!(phrase.place, "this index is too far from i";
                    "an edge may lead from layer i-{MAX_REACH} to i+{MAX_REACH}, or to a layer near an end"));
            }
        }
        Ok(entry)
    }

    fn fan(&self, phrase: &Phrase) -> Result<Successor, Diagnostic> {
        let (letter, span) = phrase.fan(&self.letters)?;
        let Row { name, layers, .. } = &self.rows[letter.0];
        let Some(layers) = layers else {
            return Err(
                diagnostic!(phrase.place, "{name} is a single node, so no fan leads to it";
                "write {name}, or give its row layers"),
            );
        };
        let span = span.unwrap_or(*layers);
        Ok(Successor {
            fan_end: Some(span.last),
            ..Successor::to(Name { letter, level: span.first })
        })
    }
}

/// Refuses an index with i, where there is no layer that it could count from.
pub fn refuse_i(index: Option<Level>, phrase: &Phrase) -> Result<(), Diagnostic> {
    match index.is_some_and(|level| level.anchor == Anchor::I) {
        true => Err(diagnostic!(phrase.place, "there is no layer i here";
            "count from an end, as in [1], [2], [n-1] or [n]")),
        false => Ok(()),
    }
}
