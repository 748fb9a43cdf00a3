//! One step of a run, as `trace` and `step` give it.

use std::sync::Arc;

use num_bigint::BigUint;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use serde_json::{Map, Value};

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
    /// One, or those of a round. Only the step after the last has none.
    pub switches: Vec<usize>,
    /// Whether the rule is switch-all.
    pub is_round: bool,
    /// In an MDP or LP, the sum of the values of player 0's nodes.
    pub objective: Option<Rational>,
}

/// Player 0's choices at the nodes of one letter.
pub struct LetterChoices {
    pub letter: String,
    pub is_layered: bool,
    /// From layer n down, with a dot where there is no node. A single node has one.
    pub choices: Vec<String>,
}

impl LetterChoices {
    /// One character for each layer. Of a fan it has only the number of the entry.
    pub fn word(&self) -> String {
        self.choices.iter().filter_map(|choice| choice.chars().next()).collect()
    }
}

impl StepRecord {
    /// The strategy, letter by letter.
    pub fn by_letter(&self) -> Vec<LetterChoices> {
        let (member, family) = (&self.member, &self.member.family);
        let first = family.first_layer();
        let of_letter = |letter| {
            let row = family.row(letter);
            let mut choices = vec![".".to_string(); row.layers.map_or(1, |_| member.n + 1 - first)];
            for site in family.sites(letter, member.n) {
                let (node, place) = member.locate(self.strategy[member.id(site)]);
                choices[site.layer.saturating_sub(first)] = member.edge_label(node, place);
            }
            choices.reverse();
            LetterChoices { letter: row.name.clone(), is_layered: row.layers.is_some(), choices }
        };
        family.owned_letters().map(of_letter).collect()
    }
}

impl Member {
    /// Each node that has chosen an edge of a fan, with the node that it leads to.
    pub fn fan_targets(&self, strategy: &[usize]) -> Map<String, Value> {
        let edges = strategy.iter().map(|&action| self.locate(action));
        let in_fans = edges.filter(|&(node, place)| self.entry(node, place).fan_end.is_some());
        let named = |(node, place): (usize, usize)| {
            (self.node_name(node), self.node_name(self.successors[node][place]).into())
        };
        in_fans.map(named).collect()
    }
}

/// Serialises the names of chosen edges, such as `e2^1`, as a map from `e2` to 1. Of a fan it
/// has only the number of the entry.
pub fn by_node<S: Serializer>(edges: &[&str], serializer: S) -> Result<S::Ok, S::Error> {
    let choices = edges.iter().filter_map(|edge| edge.split_once('^'));
    serializer.collect_map(
        choices.map(|(node, label)| (node, label.bytes().next().map(|digit| digit - b'0'))),
    )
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
        let fans = member.fan_targets(&self.strategy);
        if !fans.is_empty() {
            fields.serialize_entry("fans", &fans)?;
        }
        fields.serialize_entry("improving", &member.names_of(&self.improving))?;
        let switches = member.names_of(&self.switches);
        fields.serialize_entry("switch", &switches.first())?;
        if self.is_round {
            fields.serialize_entry("switches", &switches)?;
        }
        if let Some(objective) = &self.objective {
            fields.serialize_entry("objective", &objective.to_string())?;
        }
        fields.end()
    }
}
