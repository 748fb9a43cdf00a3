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
        if let Some(entry) = entries.iter().find(|it| !known.contains(&it.key.text)) {
            entry.refuse_stray()?;
            let key = &entry.key;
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
        if let Some(text) = self.value.as_str().filter(|it| it.trim().parse::<i64>().is_ok()) {
            return Err(
                diagnostic!(self.place, "{} is a number, so it has no quotes", self.key.text;
                "write {} = {}", self.key.text, text.trim()),
            );
        }
        let value = self.whole().filter(|it| (least..=greatest).contains(it));
        value.ok_or_else(|| self.must_be(&format!("a whole number from {least} to {greatest}")))
    }

    pub fn phrase(&self, what: &str) -> Result<Phrase<'a>, Diagnostic> {
        let text = self.value.as_str().ok_or_else(|| self.must_be(what))?;
        Ok(Phrase::new(text, self.place.clone(), self.file).part(text))
    }

    pub fn phrases(&self, example: &str) -> Result<Vec<Phrase<'a>>, Diagnostic> {
        let what = format!("a list of strings, such as {example}");
        self.items(&what)?.iter().map(|item| item.phrase(&what)).collect()
    }

    /// The items of this list, each under the list's key.
    pub fn items(&self, what: &str) -> Result<Vec<Self>, Diagnostic> {
        let list = self.value.as_array().ok_or_else(|| self.must_be(what))?;
        Ok(list.iter().map(|value| self.with(value)).collect())
    }

    /// A string, or a number as the file spells it. So 0.1 is read exactly, and never as a float.
    pub fn numeral(&self, what: &str) -> Result<Phrase<'a>, Diagnostic> {
        match self.value.is_integer() || self.value.is_float() {
            true => Ok(Phrase { text: &self.file[self.place.clone()], place: self.place.clone() }),
            false => self.phrase(what),
        }
    }

    /// Refuses a key that is not expected here, if it belongs in another part of the file. In TOML a
    /// key belongs to the last heading above it, so a missing heading looks like this too.
    pub fn refuse_stray(&self) -> Result<(), Diagnostic> {
        let Phrase { text: key, place } = &self.key;
        let is_row =
            self.value.as_table().is_some_and(|row| row.keys().any(|it| it.get_ref() == "to"));
        let heading = match *key {
            _ if is_row => "[nodes]",
            "rewards_from" => "[mdp]",
            _ if key.ends_with(']') && self.value.is_str() => "[aliases]",
            _ if TOP_KEYS[..5].contains(key) => {
                return Err(diagnostic!(place, "{key} is in the wrong part of the file";
                    "move it to the top, above every heading such as [nodes]"));
            }
            _ => return Ok(()),
        };
        Err(diagnostic!(place, "{} must stand below the heading {heading}", quoted(key);
            "write a line {heading} above it, or move it there"))
    }
}

/// The table that `file` spells.
pub fn parse(file: &str) -> Result<DeValue<'_>, Diagnostic> {
    Ok(DeValue::Table(DeTable::parse(file).map_err(|error| not_toml(&error, file))?.into_inner()))
}

fn not_toml(error: &toml::de::Error, file: &str) -> Diagnostic {
    let place = error.span().unwrap_or(0..0);
    let at = file.floor_char_boundary(place.start);
    let start = file[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = file[start..].lines().next().unwrap_or_default();
    let plain = diagnostic!(place, "this is not valid TOML: {}", error.message());
    if let Some(c) = line.chars().find(|c| "“”„‘’\u{a0}\u{200b}\u{202f}\u{3000}".contains(*c))
    {
        return plain.advising(format!(
            "the line has the character U+{:04X}; use plain quotes (\") and plain spaces",
            u32::from(c)
        ));
    }
    let Some(word) = bare_key(line).or_else(|| bare_value(line, at - start)) else { return plain };
    let word = Phrase { text: line, place: start..start + line.len() }.part(word);
    diagnostic!(word.place, "{} must stand in quotes", word.text; "write \"{}\"", word.text)
}

/// The key of `line`, if it has an index and no quotes, as in `a[n+1] = "t"`.
fn bare_key(line: &str) -> Option<&str> {
    let key = line.split_once('=')?.0.trim();
    (key.starts_with(char::is_alphabetic) && key.ends_with(']')).then_some(key)
}

/// The value or item of a list in which the byte `at` of `line` lies, if it has no quotes.
fn bare_value(line: &str, at: usize) -> Option<&str> {
    let start = line.get(..at)?.rfind(['=', ',', '['])? + 1;
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth < 0 || ",}#".contains(c)
    };
    let word = line[start..].split(ends).next()?.trim();
    let is_heading = line.trim_start().starts_with('[');
    let is_word = word.starts_with(char::is_alphanumeric) && !word.contains(['"', '\'', '=']);
    (is_word && !is_heading && word.parse::<i64>().is_err()).then_some(word)
}
