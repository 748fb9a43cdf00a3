//! Lists of edges or variables, as people save them: plain, or as one column of a table.

mod json;
mod plain;
mod reader;
mod table;
mod window;

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use itertools::Itertools;

use super::{at_line, text};
use crate::error::{Result, invalid};
pub use reader::ListReader;
use window::Window;

/// A list of edges or variables from a file. Its names get their meaning from a problem.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct List {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) column: Option<String>,
}

/// Each item of a list, with its line.
pub type Items<T> = Vec<(T, u32)>;

impl List {
    /// Reads a plain list or a table. `name` is what messages call the file.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let text = text::decode(bytes).map_err(|error| error.at(name))?;
        Ok(Self { name: name.into(), text, column: None })
    }

    /// Takes this column of the table: a heading, or a number from 1.
    pub fn with_column(self, column: &str) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// The items, as `parse` reads each.
    pub(crate) fn items<T>(&self, parse: &dyn Fn(&str) -> Result<T>) -> Result<Items<T>> {
        let mut reader =
            ListReader::new(&self.name, self.column.as_deref(), Window::of_text(&self.text));
        let names = self.column.is_none().then(|| json::names(&self.text, parse)).flatten();
        let items = names.map_or_else(|| reader.next_items(usize::MAX, parse), Ok)?;
        // The limit on the size of a file keeps its lines in range.
        Ok(items.into_iter().map(|(item, line)| (item, line as u32)).collect())
    }
}

/// The node and the number in an edge's name. `e2^1`, `E2^1`, `$e_{2}^{1}$`, `e^1_2`, `e₂¹` and
/// `x_e2_1` all give `e2` and 1.
pub fn loose_spelling(name: &str) -> Option<(String, usize)> {
    edge_spelling(name).map(|(node, number)| (node.to_ascii_lowercase(), number))
}

/// What `name` may mean: first in its own case, and then in small letters.
pub fn spellings(name: &str) -> impl Iterator<Item = (String, usize)> {
    edge_spelling(name).into_iter().chain(loose_spelling(name))
}

/// Whether the number in this name counts the edges of its node, as in `e2@1` and in the LP's
/// `x_e2_1`. In a family, that after a `^` counts the entries of a row.
pub fn counts_places(name: &str) -> bool {
    name.contains('@') || name.trim().starts_with("x_") && !name.contains('^')
}

/// As [`loose_spelling`], but the node keeps its case, by which two nodes may differ.
pub fn edge_spelling(name: &str) -> Option<(String, usize)> {
    let name = Some(name.trim()).filter(|name| name.len() < 200)?;
    let bare = name.strip_prefix(r"\(").and_then(|it| it.strip_suffix(r"\)")).unwrap_or(name);
    let (mut plain, mut is_raised) = (String::new(), false);
    for c in bare.chars().filter(|c| !"${}".contains(*c)) {
        let digit =
            |digits: &str| char::from_digit(digits.chars().position(|it| it == c)? as u32, 10);
        let raised = digit("⁰¹²³⁴⁵⁶⁷⁸⁹");
        plain.extend((raised.is_some() && !is_raised).then_some('^'));
        is_raised = raised.is_some();
        plain.push(raised.or_else(|| digit("₀₁₂₃₄₅₆₇₈₉")).unwrap_or(c));
    }
    // In `x_2^1`, x is a letter.
    let is_variable = |rest: &&str| rest.starts_with(char::is_alphabetic) || !rest.contains('^');
    let edge =
        plain.strip_prefix("x_").or(plain.strip_prefix("X_")).filter(is_variable).unwrap_or(&plain);
    let (node, number) = edge.rsplit_once(['^', '@']).or_else(|| edge.rsplit_once('_'))?;
    let (number, index) = number.split_once('_').unwrap_or((number, ""));
    let is_whole = number.bytes().all(|b| b.is_ascii_digit());
    let node = match node.split_once('_') {
        _ if !index.is_empty() => format!("{}{index}", Some(node).filter(|it| it.len() == 1)?),
        Some((letter, index)) if letter.len() == 1 => format!("{letter}{index}"),
        _ => node.into(),
    };
    Some((node, number.parse().ok().filter(|_| is_whole)?))
}

/// Checks that no key stands twice among the `items` of the list `name`, and that all of `needed` do.
pub fn each_once<K: Copy + Eq + Hash, L: Display, N: Display>(
    name: &str,
    items: impl Iterator<Item = (K, L)>,
    needed: impl Iterator<Item = K>,
    name_of: impl Fn(K) -> N,
    rule: &str,
) -> Result<()> {
    const SHOWN: usize = 12;
    let mut lines = HashMap::new();
    for (key, line) in items {
        if let Some(first) = lines.get(&key) {
            return Err(at_line(
                invalid!("{} is repeated from line {first}: {rule}", name_of(key)),
                name,
                line,
            ));
        }
        lines.insert(key, line);
    }
    let missing = needed.filter(|key| !lines.contains_key(key)).collect_vec();
    let names = missing.iter().take(SHOWN).map(|&key| name_of(key)).join(", ");
    match missing.len() {
        0 => Ok(()),
        1..=SHOWN => Err(invalid!("missing {names}: {rule}").at(name)),
        count => Err(invalid!("missing {names} and {} more: {rule}", count - SHOWN).at(name)),
    }
}
