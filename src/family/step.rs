//! One step of a run, as `trace` and `step` give it.

use std::sync::Arc;

use num_bigint::BigUint;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::member::Member;
use crate::Rational;

/// Where a run that counts in binary stands. Both parts are `None` once it has left its tables.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CounterState {
    /// From the highest bit down.
    pub counter: Option<String>,
    pub phase: Option<u8>,
}

/// The state just before a switch. It serialises as a line of `trace --format jsonl`.
#[derive(Debug, Clone)]
pub struct StepRecord {
    pub member: Arc<Member>,
    /// The switch's number, from 1.
    pub step: BigUint,
    pub counter_state: Option<CounterState>,
    /// The chosen action of each node of player 0.
    pub strategy: Vec<usize>,
    pub improving: Vec<usize>,
    /// Only the step after the last switch has none.
    pub switch: Option<usize>,
    /// In an MDP or LP, the sum of the values of player 0's nodes.
    pub objective: Option<Rational>,
}

/// Player 0's choices at the nodes of one letter.
pub struct LetterChoices {
    pub letter: String,
    /// From layer n down, with a dot where there is no node. A single node has one.
    pub choices: Vec<String>,
}

impl StepRecord {
    /// The strategy, letter by letter.
    pub fn by_letter(&self) -> Vec<LetterChoices> {
        let (member, family) = (&self.member, &self.member.family);
        let of_letter = |letter| {
            let row = family.row(letter);
            let mut choices = vec![".".to_string(); row.layers.map_or(1, |_| member.n)];
            for site in family.sites(letter, member.n) {
                let label = self.strategy[member.id(site)] % 2;
                choices[site.layer.saturating_sub(1)] = label.to_string();
            }
            choices.reverse();
            LetterChoices { letter: row.name.clone(), choices }
        };
        family.owned_letters().map(of_letter).collect()
    }
}

/// Serialises the names of chosen edges, such as `e2^1`, as a map from `e2` to 1.
pub fn by_node<S: Serializer>(edges: &[&str], serializer: S) -> Result<S::Ok, S::Error> {
    let choices = edges.iter().filter_map(|edge| edge.split_once('^'));
    serializer.collect_map(choices.map(|(node, label)| (node, u8::from(label == "1"))))
}

#[derive(Serialize)]
struct ByNode<'a>(#[serde(serialize_with = "by_node")] Vec<&'a str>);

impl Serialize for StepRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (member, mut fields) = (&self.member, serializer.serialize_map(None)?);
        fields.serialize_entry("step", &self.step.to_string())?;
        if let Some(CounterState { counter, phase }) = &self.counter_state {
            fields.serialize_entry("counter", counter)?;
            fields.serialize_entry("phase", phase)?;
        }
        fields.serialize_entry("strategy", &ByNode(member.names_of(&self.strategy)))?;
        fields.serialize_entry("improving", &member.names_of(&self.improving))?;
        fields.serialize_entry("switch", &self.switch.map(|action| member.edge_name(action)))?;
        if let Some(objective) = &self.objective {
            fields.serialize_entry("objective", &objective.to_string())?;
        }
        fields.end()
    }
}
