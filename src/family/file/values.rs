//! The keys and values of a TOML file, each with its place.

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::words::Phrase;
use crate::file::quoted;

/// The keys of a family file. The last three are tables.
pub const TOP_KEYS: [&str; 8] =
    ["version", "least_n", "rule", "order", "start", "nodes", "aliases", "mdp"];

/// A key with its value.
#[derive(Clone)]
pub struct KeyValue<'a> {
    pub key: Phrase<'a>,
    pub value: &'a DeValue<'a>,
    pub place: Place,
    file: &'a str,
}

impl<'a> KeyValue<'a> {
    /// The whole of `file`, which [`parse`] has made into `value`.
    pub fn root(value: &'a DeValue<'a>, file: &'a str) -> Self {
        Self { key: Phrase::new("", 0..0, file), value, place: 0..0, file }
    }

    pub fn must_be(&self, what: &str) -> Diagnostic {
        diagnostic!(self.place, "{} must be {what}", self.key.text)
    }

    /// The keys of this table, in the order of the file.
    pub fn entries(&self, what: &str) -> Result<Vec<Self>, Diagnostic> {
        let table = self.value.as_table().ok_or_else(|| self.must_be(what))?;
        let entries = table.iter().map(|(key, value)| Self {
            key: Phrase::new(key.get_ref(), key.span(), self.file),
            ..self.with(value)
        });
        Ok(entries.sorted_by_key(|it| it.key.place.start).collect())
    }

    fn with(&self, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { value: value.get_ref(), place: value.span(), ..self.clone() }
    }

    /// The values of this table's keys, which must all be among `known`.
    pub fn fields<const K: usize>(
        &self,
        known: [&str; K],
        what: &str,
    ) -> Result<[Option<Self>; K], Diagnostic> {
        let entries = self.entries(what)?;
        if let Some(Self { key, .. }) = entries.iter().find(|it| !known.contains(&it.key.text)) {
            refuse_stray(key)?;
            return Err(diagnostic!(key.place, "unknown key {}", quoted(key.text);
                "the keys here are {}", known.iter().format(", ")));
        }
        Ok(known.map(|key| entries.iter().find(|it| it.key.text == key).cloned()))
    }

    pub fn whole(&self) -> Option<i64> {
        let number = self.value.as_integer()?;
        i64::from_str_radix(number.as_str(), number.radix()).ok()
    }

    pub fn whole_in(&self, least: i64, greatest: i64) -> Result<i64, Diagnostic> {
        let value = self.whole().filter(|it| (least..=greatest).contains(it));
        value.ok_or_else(|| self.must_be(&format!("a whole number from {least} to {greatest}")))
    }

    pub fn phrase(&self, what: &str) -> Result<Phrase<'a>, Diagnostic> {
        let text = self.value.as_str().ok_or_else(|| self.must_be(what))?;
        Ok(Phrase::new(text, self.place.clone(), self.file).part(text))
    }

    pub fn phrases(&self, example: &str) -> Result<Vec<Phrase<'a>>, Diagnostic> {
        let what = format!("a list of strings, such as {example}");
        let list = self.value.as_array().ok_or_else(|| self.must_be(&what))?;
        list.iter().map(|value| self.with(value).phrase(&what)).collect()
    }
}

/// In TOML, a key that is written below a heading belongs to that heading.
pub fn refuse_stray(key: &Phrase) -> Result<(), Diagnostic> {
    match TOP_KEYS[..5].contains(&key.text) {
        true => Err(diagnostic!(key.place, "{} is in the wrong part of the file", key.text;
            "move it to the top, above every heading such as [nodes]")),
        false => Ok(()),
    }
}

/// The table that `file` spells.
pub fn parse(file: &str) -> Result<DeValue<'_>, Diagnostic> {
    Ok(DeValue::Table(DeTable::parse(file).map_err(|error| not_toml(&error, file))?.into_inner()))
}

fn not_toml(error: &toml::de::Error, file: &str) -> Diagnostic {
    let place = error.span().unwrap_or(0..0);
    let diagnostic = diagnostic!(place, "this is not valid TOML: {}", error.message());
    let (before, after) = file.split_at(file.floor_char_boundary(place.start));
    let line = before.rsplit('\n').take(1).chain(after.split('\n').take(1));
    match line.flat_map(str::chars).find(|c| "“”„‘’\u{a0}\u{200b}\u{202f}\u{3000}".contains(*c))
    {
        Some(c) => diagnostic.advising(format!(
            "the line has the character U+{:04X}; use plain quotes (\") and plain spaces",
            u32::from(c)
        )),
        None => diagnostic,
    }
}
