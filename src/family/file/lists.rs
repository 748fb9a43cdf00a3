//! The keys `order` and `start`, which list edges of player 0.

use itertools::Itertools;

use super::diagnostic::{Diagnostic, Place, diagnostic};
use super::rows::{Rows, refuse_i};
use super::values::KeyValue;
use super::words::Phrase;
use crate::file::quoted;
use crate::spec::notation::family::{Choice, Direction, Owner, Row, Sweep};
use crate::spec::notation::level::{Anchor, Level, i};

pub struct ListReader<'a>(pub &'a Rows<'a>);

impl ListReader<'_> {
    /// An edge of the ordering or of the start.
    fn choice(&self, phrase: &Phrase) -> Result<Choice, Diagnostic> {
        let (node, label) = phrase.edge()?;
        let (letter, index) = self.0.letter(&node)?;
        let row = &self.0.rows[letter.0];
        if row.owner != Owner::Zero {
            return Err(diagnostic!(phrase.place, "{} is not a node of player 0", row.name;
                "the ordering and the start have only her edges"));
        } else if usize::from(label) >= row.successors.len() {
            return Err(diagnostic!(phrase.place, "{} has no entry {label}", row.name;
                "its entries count from 0, and the last is {}", row.successors.len() - 1));
        }
        let index = index.filter(|&level| level != i());
        refuse_i(index, &node)?;
        let is_outside = |level: Level| match level.anchor {
            Anchor::Zero => level.offset < row.span().first.offset,
            _ => level.offset > row.span().last.offset,
        };
        match index.is_some_and(is_outside) {
            true => Err(diagnostic!(node.place, "there is no such node for any n";
                "{} has the layers {}", row.name, row.span())),
            false => Ok(Choice { letter, layer: index, label }),
        }
    }

    pub fn start(&self, list: &KeyValue) -> Result<Vec<Choice>, Diagnostic> {
        let entries = list.phrases(r#"["d^1", "e[1]^1"]"#)?;
        entries.iter().flat_map(Phrase::words).map(|word| self.choice(&word)).collect()
    }

    /// The ordering. It adds the places of each sweep's edges to `places`.
    pub fn order(
        &self,
        list: &KeyValue,
        places: &mut Vec<Vec<Place>>,
    ) -> Result<Vec<Sweep>, Diagnostic> {
        let entries = list.phrases(r#"["up: a^0 a^1", "s^0 s^1"]"#)?;
        entries.iter().map(|entry| self.sweep(entry, places)).collect()
    }

    fn sweep(&self, phrase: &Phrase, places: &mut Vec<Vec<Place>>) -> Result<Sweep, Diagnostic> {
        let first = phrase.text.split_whitespace().next().unwrap_or_default();
        let (direction, edges) = match phrase.text.split_once(':') {
            None if ["up", "down"].contains(&first) => {
                return Err(
                    diagnostic!(phrase.part(first).place, "the direction {first} lacks its colon";
                    "write {first}: before the edges"),
                );
            }
            None => (None, phrase.text),
            Some((head, edges)) if head.trim() == "up" => (Some(Direction::Up), edges),
            Some((head, edges)) if head.trim() == "down" => (Some(Direction::Down), edges),
            Some((head, _)) => {
                return Err(diagnostic!(phrase.part(head).place, "unknown direction {}",
                quoted(head); "write up: to start at layer 1, or down: to start at layer n"));
            }
        };
        let words = phrase.part(edges).words();
        if words.is_empty() {
            return Err(diagnostic!(phrase.place, "this entry of the ordering has no edges"));
        }
        let edge = |word: &Phrase| {
            let choice = self.choice(word)?;
            let Row { name, layers, successors, .. } = &self.0.rows[choice.letter.0];
            let is_fan = successors[usize::from(choice.label)].fan_end.is_some();
            match (direction, layers, choice.layer) {
                (Some(_), None, _) if !is_fan => {
                    Err(diagnostic!(word.place, "{name} is a single node, but this entry goes \
                    through the layers"; r#"give it an entry without a direction, such as "{}""#, word.text))
                }
                (None, Some(_), None) => {
                    Err(diagnostic!(word.place, "{name} has a node in each layer, but this \
                    entry has no direction"; "begin the entry with up: or down:"))
                }
                _ => Ok(choice),
            }
        };
        let edges = words.iter().map(edge).try_collect()?;
        places.push(words.into_iter().map(|word| word.place).collect());
        Ok(Sweep { direction, edges })
    }
}
