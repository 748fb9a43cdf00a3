//! The lines of DRN before `@model`.

use std::collections::HashMap;

use itertools::Itertools;

use super::exporter::Exporter;
use super::{allow_states, count};
use crate::error::{Result, invalid};
use crate::file::budget::Budget;
use crate::file::{legible, quoted};
use crate::number::Extended;

const HEADINGS: [&str; 8] = [
    "type",
    "value_type",
    "parameters",
    "placeholders",
    "reward_models",
    "nr_states",
    "nr_choices",
    "model",
];

#[derive(Default)]
pub struct Header<'a> {
    /// The current heading, and all that have had their value.
    section: &'a str,
    stated: Vec<&'a str>,
    pub is_chain: bool,
    /// Whether the numbers are doubles, if the file says.
    pub has_doubles: Option<bool>,
    placeholders: HashMap<&'a str, Extended>,
    /// The lines under `@reward_models`, with their spaces.
    reward_lines: Vec<&'a str>,
    /// The counts that it promises, with their lines.
    pub states: Option<(usize, u32)>,
    pub choices: Option<(usize, u32)>,
}

impl<'a> Header<'a> {
    pub fn is_complete(&self) -> bool {
        self.section == "model"
    }

    /// Whether the names of the rewards come next. They may begin with any character.
    pub fn awaits_names(&self) -> bool {
        self.section == "reward_models" && self.reward_lines.is_empty()
    }

    /// Reads `line`, which is not blank and has this number.
    pub fn line(&mut self, line: &'a str, number: u32, budget: &mut Budget) -> Result<()> {
        let expected = || {
            invalid!(
                "expected a heading such as `@type` or `@model`, but found {}",
                quoted(line.trim())
            )
        };
        let mut raw = line;
        if let Some(rest) = line.trim_start().strip_prefix('@') {
            let (heading, value) = rest.split_once([':', ' ', '\t']).unwrap_or((rest, ""));
            if HEADINGS.contains(&heading) {
                if self.stated.contains(&heading) {
                    return Err(invalid!("@{heading} is given twice"));
                }
                (self.section, raw) = (heading, value.trim_start_matches([':', ' ', '\t']));
            } else if !self.awaits_names() {
                return Err(expected());
            }
        }
        let value = raw.trim();
        if value.is_empty() {
            return Ok(());
        } else if !self.stated.contains(&self.section) {
            self.stated.push(self.section);
        } else if !["placeholders", "reward_models"].contains(&self.section) {
            return Err(expected());
        }
        match (self.section, value.to_ascii_lowercase().as_str()) {
            ("type", kind @ ("mdp" | "dtmc")) => self.is_chain = kind == "dtmc",
            ("type", _) => return Err(invalid!("the type is {}, not MDP or DTMC", quoted(value))),
            ("value_type", kind @ ("rational" | "double")) => {
                self.has_doubles = Some(kind == "double")
            }
            ("value_type" | "parameters", _) => {
                return Err(invalid!(
                    "the model has parameters or intervals ({}), not numbers",
                    quoted(value)
                ));
            }
            ("placeholders", _) => {
                let parts = value.split_once(':').filter(|_| value.starts_with('$'));
                let (name, number) = parts.ok_or_else(|| invalid!("expected `$NAME : VALUE`"))?;
                let number = self.number(number, budget)?;
                if self.placeholders.insert(name.trim(), number).is_some() {
                    return Err(invalid!("the placeholder {} is given twice", quoted(name.trim())));
                }
            }
            ("reward_models", _) => {
                value.split_whitespace().try_for_each(|_| budget.count())?;
                self.reward_lines.push(legible(raw)?);
                if let Some(name) = value.split_whitespace().duplicates().next() {
                    return Err(invalid!("two rewards have the name {}", quoted(name)));
                }
            }
            ("nr_states", _) => {
                let states = count(value, "the number of states")?;
                allow_states(states)?;
                self.states = Some((states, number));
            }
            ("nr_choices", _) => {
                self.choices = Some((count(value, "the number of actions")?, number))
            }
            _ => return Err(expected()),
        }
        Ok(())
    }

    /// A number, an infinity or a placeholder.
    pub fn number(&self, text: &str, budget: &mut Budget) -> Result<Extended> {
        let text = text.trim();
        match self.placeholders.get(text).cloned().or_else(|| Extended::infinity(text)) {
            Some(value) => budget.keep(value.finite().cloned().unwrap_or_default()).map(|_| value),
            None if text.starts_with('$') => Err(invalid!("@placeholders has no {}", quoted(text))),
            None => budget.number(text).map(Extended::Finite),
        }
    }

    /// The names under `@reward_models`, with an empty one for each reward that has none, if
    /// those make up a list of this `length`.
    ///
    /// Such a reward shows only as a further space. Storm puts one space after each name, and
    /// PRISM one between them.
    pub fn reward_names(&self, length: usize, writer: Option<Exporter>) -> Vec<&'a str> {
        let words = self.reward_lines.iter().flat_map(|it| it.split_whitespace()).collect_vec();
        let readings = match self.reward_lines[..] {
            _ if length <= words.len() => Vec::new(),
            [] if length == 1 || writer == Some(Exporter::Prism) => vec![vec![""; length]],
            [line] if writer == Some(Exporter::Storm) => vec![line.split_terminator(' ').collect()],
            [line] => vec![line.split_terminator(' ').collect(), line.split(' ').collect()],
            _ => Vec::new(),
        };
        readings.into_iter().find(|names| names.len() == length).unwrap_or(words)
    }
}
