//! Who wins a parity game from each node, and by which move.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};

use crate::number::Count;

/// The winners of a parity game, accepted by the verifier. It prints as a `paritysol` file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    /// By id: the winner, and the move if the winner owns the node.
    pub(super) nodes: BTreeMap<u64, (u8, Option<u64>)>,
    pub(super) switches: u64,
}

impl Solution {
    /// The player, 0 or 1, who wins from the node with this id.
    pub fn winner(&self, id: u64) -> Option<u8> {
        self.nodes.get(&id).map(|node| node.0)
    }

    /// The winning move from the node with this id, if its owner wins there.
    pub fn winning_move(&self, id: u64) -> Option<u64> {
        self.nodes.get(&id)?.1
    }

    /// The number of switches that the rule made, or of rounds if that was switch-all.
    pub fn switches(&self) -> u64 {
        self.switches
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "paritysol {};", self.nodes.keys().last().unwrap_or(&0))?;
        self.nodes.iter().try_for_each(|(id, (winner, to))| match to {
            Some(to) => writeln!(f, "{id} {winner} {to};"),
            None => writeln!(f, "{id} {winner};"),
        })
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Ids are strings, because they can pass 2^53.
        serializer.collect_map(self.nodes.iter().map(|(id, (winner, to))| {
            (id.to_string(), serde_json::json!({ "winner": winner, "move": to.map(Count) }))
        }))
    }
}
