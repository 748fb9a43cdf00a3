//! The states, actions and transitions of DRN.

use itertools::Itertools;

use super::exporter::Exporter;
use super::header::Header;
use super::rewards::RewardLists;
use super::{Action, Process, ProcessState, allow_states, count};
use crate::error::{Result, invalid};
use crate::file::budget::{Budget, within_limit};
use crate::file::remarks::Remarks;
use crate::file::{legible, quoted};
use crate::number::{Extended, Stored, short};

/// A decimal with this many digits was hardly typed, and is about all that a double holds.
const DIGITS_OF_A_DOUBLE: usize = 15;

#[derive(Default)]
pub struct DrnReader<'a> {
    pub process: Process,
    pub remarks: Remarks,
    header: Header<'a>,
    budget: Budget,
    lists: RewardLists,
    exporter: Option<Exporter>,
    /// Whether the file has been said to be rounded.
    is_rounded: bool,
    /// The line on which the current state began.
    state_line: u32,
    /// The line of the current action, and its name unless it has no line of its own.
    open_action: Option<(u32, Option<&'a str>)>,
    /// The highest successor, with its line.
    highest: (usize, u32),
}

/// The first word of `text`, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) =
        text.split_at(text.find(|c: char| c.is_whitespace() || c == '[').unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// Moves `list` to a block of its own size. To shrink it in place would leave gaps too small to use.
fn tighten<T>(list: &mut Vec<T>) {
    let mut tight = Vec::with_capacity(list.len());
    tight.append(list);
    *list = tight;
}

impl<'a> DrnReader<'a> {
    pub fn line(&mut self, line: &'a str, number: u32) -> Result<()> {
        if line.trim().is_empty() || line.trim_start().starts_with("//") {
            if !self.header.is_complete() {
                self.exporter = self.exporter.or_else(|| Exporter::signed(line));
            }
            return Ok(());
        }
        self.remarks.line = number;
        let line = self.without_comment(line)?;
        match split_word(line.trim()) {
            _ if line.trim().is_empty() => Ok(()),
            _ if !self.header.is_complete() => {
                self.header.line(line, number, &mut self.budget)?;
                self.note_rounding(self.header.has_doubles == Some(true));
                Ok(())
            }
            ("state", rest) => self.state(rest),
            ("action", _) => self.action(&line.trim()["action".len()..]),
            _ => self.transition(line.trim()),
        }
    }

    /// `line` up to a word with `#` that is no name. Storm has no such comments, but people write them.
    fn without_comment(&mut self, line: &'a str) -> Result<&'a str> {
        let (first, rest) = split_word(line.trim());
        let has_names = self.header.awaits_names()
            || self.header.is_complete() && ["state", "action"].contains(&first);
        // The name of an action is its first word, whatever that is.
        let mut is_name = has_names && first == "action" && rest.starts_with('#');
        let (mut is_quoted, mut previous) = (false, ' ');
        for (at, c) in line.char_indices() {
            is_quoted ^= c == '"' && first == "state";
            let begins_word = std::mem::replace(&mut previous, c).is_whitespace();
            if c != '#' || !begins_word || is_quoted || std::mem::take(&mut is_name) {
                continue;
            } else if has_names && line[at + 1..].starts_with(|c: char| !c.is_whitespace()) {
                let name = line[at..].split_whitespace().next().unwrap_or_default();
                self.remarks.add(format_args!(
                    "{name} is read as a name; a comment is a line that begins with `//`"
                ));
            } else if has_names && self.exporter == Some(Exporter::Storm) {
                return Err(invalid!(
                    "`#` could be a name or begin a comment; rename it, or put the comment on a \
                     line that begins with `//`"
                ));
            } else {
                self.remarks.foreign_comment('#');
                return Ok(&line[..at]);
            }
        }
        Ok(line)
    }

    fn note_rounding(&mut self, is_rounded: bool) {
        if is_rounded && !std::mem::replace(&mut self.is_rounded, true) {
            let is_said = self.exporter.is_some() || self.header.has_doubles.is_some();
            self.remarks.add(format_args!(
                "the numbers {} rounded doubles, and are read as they stand; {}",
                if is_said { "are" } else { "look like" },
                Exporter::advice(self.exporter)
            ));
        }
    }

    fn number(&mut self, text: &str) -> Result<Extended> {
        // PRISM and older versions of Storm do not state the type, but write a point or an
        // exponent only in a double.
        if self.header.has_doubles.is_none() && !self.is_rounded && text.contains(['.', 'e', 'E']) {
            let digits = text.trim_start_matches([' ', '-', '0', '.']).trim_end_matches([' ', '0']);
            let is_long =
                digits.matches(|c: char| c.is_ascii_digit()).count() >= DIGITS_OF_A_DOUBLE;
            self.note_rounding(self.exporter.is_some() || is_long);
        }
        self.header.number(text, &mut self.budget)
    }

    /// The rewards that `text` begins with, if any, and the rest.
    fn rewards(&mut self, text: &'a str) -> Result<(Vec<Extended>, &'a str)> {
        let Some(list) = text.strip_prefix('[') else { return Ok((Vec::new(), text)) };
        let (list, rest) =
            list.split_once(']').ok_or_else(|| invalid!("the rewards have no closing `]`"))?;
        let numbers = list.split(',').filter(|_| !list.trim().is_empty());
        let mut rewards: Vec<Extended> = numbers.map(|it| self.number(it)).try_collect()?;
        self.lists.meet(rewards.len(), self.remarks.line);
        tighten(&mut rewards);
        Ok((rewards, rest.trim_start()))
    }

    fn state(&mut self, text: &'a str) -> Result<()> {
        self.close_state()?;
        let ((id, rest), due) = (split_word(text), self.process.states.len());
        if count(id, "the id of a state")? != due {
            return Err(invalid!("this is state {id}, but state {due} is due: ids count from 0"));
        }
        allow_states(due + 1)?;
        let (rewards, rest) = self.rewards(rest)?;
        if rest.matches('"').count() % 2 == 1 {
            return Err(invalid!("a label has no closing quote"));
        }
        let mut labels = Vec::new();
        for (part, is_quoted) in rest.split('"').zip([false, true].into_iter().cycle()) {
            for label in
                part.split(|c: char| !is_quoted && c.is_whitespace()).filter(|it| !it.is_empty())
            {
                if !is_quoted && rewards.is_empty() && label.contains('[') {
                    return Err(invalid!("the rewards of a state must come before its labels"));
                } else if !is_quoted && (label.starts_with("//") || label.starts_with('[')) {
                    self.remarks.add(format_args!("{label} and all after it are read as labels"));
                }
                self.budget.count()?;
                labels.push(legible(label)?.into());
            }
        }
        tighten(&mut labels);
        self.state_line = self.remarks.line;
        self.process.states.push(ProcessState { rewards, labels, actions: Vec::new() });
        Ok(())
    }

    /// Reads what follows the word `action`: a name, and perhaps a space and the rewards.
    fn action(&mut self, text: &'a str) -> Result<()> {
        if matches!(self.open_action, Some((_, None))) {
            return Err(invalid!("the successors before this action are in no action"));
        }
        self.close_action()?;
        let starts = text.match_indices('[').map(|it| it.0);
        let mut starts =
            starts.filter(|&at| text[..at].ends_with(char::is_whitespace) || at == 0).peekable();
        // Storm takes the first word for the name, and writes two spaces if the name is empty.
        let first = starts.next_if(|&at| at <= 1);
        if first.is_some() && starts.peek().is_none() {
            return Err(invalid!(
                "{} could be the action's name or its rewards; write both",
                quoted(text.trim())
            ));
        }
        let (name, rest) = text.split_at(starts.next().unwrap_or(text.len()));
        let (name, (rewards, rest)) = (name.trim(), self.rewards(rest)?);
        if !rest.is_empty() {
            return Err(invalid!("expected the end of the line, but found {}", quoted(rest)));
        } else if rewards.is_empty() && name.contains(|c: char| c == '[' || c.is_whitespace()) {
            self.remarks.add(format_args!(
                "all of {name} is read as the action's name; its rewards would follow a space, in brackets"
            ));
        }
        self.open(Some(name), rewards)
    }

    fn open(&mut self, name: Option<&'a str>, rewards: Vec<Extended>) -> Result<()> {
        self.budget.count()?;
        let state =
            self.process.states.last_mut().ok_or_else(|| invalid!("this line is in no state"))?;
        if self.header.is_chain && state.actions.len() == 1 {
            self.remarks
                .add("this state of a DTMC has a second action, so the model is read as an MDP");
        }
        state.actions.push(Action { rewards, moves: Vec::new() });
        self.open_action = Some((self.remarks.line, name));
        Ok(())
    }

    fn transition(&mut self, line: &str) -> Result<()> {
        let expected = || {
            invalid!("expected `state`, `action` or `ID : PROBABILITY`, but found {}", quoted(line))
        };
        let (to, chance) = line.split_once(':').ok_or_else(expected)?;
        let (to, chance) = (count(to, "the id of a successor")?, self.number(chance)?);
        let chance = chance.finite().ok_or_else(|| invalid!("a probability cannot be infinite"))?;
        if chance.is_negative() {
            return Err(invalid!("the probability {} is negative", short(&chance.rational())));
        } else if self.open_action.is_none() {
            // A state's only action needs no line of its own.
            self.open(None, Vec::new())?;
        }
        let action = self.process.states.last_mut().and_then(|state| state.actions.last_mut());
        action
            .filter(|_| !chance.is_zero())
            .into_iter()
            .for_each(|it| it.moves.push((to, chance.clone())));
        if to > self.highest.0 {
            self.highest = (to, self.remarks.line);
        }
        Ok(())
    }

    fn close_action(&mut self) -> Result<()> {
        let states = &mut self.process.states;
        let id = states.len().saturating_sub(1);
        let action = states.last_mut().and_then(|state| state.actions.last_mut());
        let Some(((line, name), action)) = self.open_action.take().zip(action) else {
            return Ok(());
        };
        tighten(&mut action.moves);
        let add = |total: Stored, (_, chance): &(usize, Stored)| {
            within_limit(total.rbig() + chance.rbig())
        };
        let total = action.moves.iter().try_fold(Stored::default(), add);
        if total == Ok(1.into()) {
            return Ok(());
        }
        self.remarks.line = line;
        let advice = match self.is_rounded {
            true => format!("the numbers are rounded doubles; {}", Exporter::advice(self.exporter)),
            false => "nothing is rounded, so write a third as 1/3".into(),
        };
        Err(invalid!(
            "the probabilities of state {id} add up to {}, not 1{}; {advice}",
            short(&total?.rational()),
            name.map(|name| format!(", in its action {}", quoted(name))).unwrap_or_default()
        ))
    }

    fn close_state(&mut self) -> Result<()> {
        self.close_action()?;
        let Some(state) = self.process.states.last_mut() else { return Ok(()) };
        tighten(&mut state.actions);
        if state.actions.is_empty() {
            self.remarks.line = self.state_line;
            return Err(invalid!("state {} has no action", self.process.states.len() - 1));
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        self.close_state()?;
        let states = &mut self.process.states;
        states.shrink_to_fit();
        let choices = states.iter().map(|state| state.actions.len()).sum();
        if states.is_empty() {
            return Err(invalid!("the model has no states"));
        }
        for (promise, found, what) in [
            (self.header.states, states.len(), "states"),
            (self.header.choices, choices, "actions"),
        ] {
            if let Some((promised, line)) = promise.filter(|promise| promise.0 != found) {
                self.remarks.line = line;
                return Err(invalid!(
                    "the header promises {promised} {what}, but there are {found}"
                ));
            }
        }
        if self.highest.0 >= states.len() {
            self.remarks.line = self.highest.1;
            return Err(invalid!("the successor {} is not a state", self.highest.0));
        }
        self.process.reward_names =
            self.lists.names(&self.header, self.exporter, &mut self.remarks)?;
        Ok(())
    }
}
