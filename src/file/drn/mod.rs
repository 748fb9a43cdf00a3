//! Markov decision processes in DRN, the explicit format of Storm.

mod exporter;
mod header;
mod model;
mod rewards;

use std::fmt;

use itertools::Itertools;

use super::at_line;
use super::budget::MAX_NAMES;
use super::quoted;
use crate::error::{Result, invalid};
use crate::number::{Extended, Stored};
use model::DrnReader;

/// The label of an initial state.
pub const INITIAL: &str = "init";

/// An MDP as a file states it. It prints as DRN.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Process {
    /// One of them may be empty.
    pub reward_names: Vec<String>,
    pub states: Vec<ProcessState>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProcessState {
    /// By reward name. Those that are missing at the end are 0. An action's are alike.
    pub rewards: Vec<Extended>,
    pub labels: Vec<String>,
    pub actions: Vec<Action>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Action {
    pub rewards: Vec<Extended>,
    /// Each successor with its probability, which is positive.
    pub moves: Vec<(usize, Stored)>,
}

/// The MDP in `text`, and warnings. `name` is what messages call the file.
pub fn read(name: &str, text: &str) -> Result<(Process, Vec<String>)> {
    let mut reader = DrnReader::default();
    let outcome = text.lines().zip(1..).try_for_each(|(line, number)| reader.line(line, number));
    outcome
        .and_then(|()| reader.finish())
        .map_err(|error| at_line(error, name, reader.remarks.line.max(1)))?;
    Ok((reader.process, reader.remarks.finish()))
}

fn count(text: &str, what: &str) -> Result<usize> {
    text.trim().parse().map_err(|_| invalid!("expected {what}, but found {}", quoted(text)))
}

fn allow_states(count: usize) -> Result<()> {
    match count > MAX_NAMES {
        true => Err(invalid!("the model has more than the limit of {MAX_NAMES} states")),
        false => Ok(()),
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choices: usize = self.states.iter().map(|state| state.actions.len()).sum();
        writeln!(
            f,
            "@type: MDP\n@value_type: rational\n@parameters\n\n@reward_models\n{}",
            self.reward_names.join(" ")
        )?;
        writeln!(f, "@nr_states\n{}\n@nr_choices\n{choices}\n@model", self.states.len())?;
        let list = |rewards: &[Extended]| match rewards {
            [] => String::new(),
            _ => format!(" [{}]", rewards.iter().format(", ")),
        };
        for (id, state) in self.states.iter().enumerate() {
            let label = |it: &String| {
                if it.contains(' ') { format!(" \"{it}\"") } else { format!(" {it}") }
            };
            writeln!(
                f,
                "state {id}{}{}",
                list(&state.rewards),
                state.labels.iter().map(label).format("")
            )?;
            for (place, action) in state.actions.iter().enumerate() {
                writeln!(f, "\taction {place}{}", list(&action.rewards))?;
                action
                    .moves
                    .iter()
                    .try_for_each(|(to, chance)| writeln!(f, "\t\t{to} : {chance}"))?;
            }
        }
        Ok(())
    }
}

/// The label by which we write a node's name. It is the name, unless that is a label with a meaning.
pub fn label_for(name: &str) -> String {
    if [INITIAL, "sink", "player0"].contains(&name) { format!("node_{name}") } else { name.into() }
}
