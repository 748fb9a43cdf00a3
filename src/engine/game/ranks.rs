//! An order for nodes of equal priority that comes from the graph.
//!
//! Player 1 heads for the most relevant odd node that he can keep returning to, and a round of
//! switch-all may do no more than shut him out of that one. If the next in the order lies anywhere,
//! a run can take a round for each. If the order goes by the distance from a centre, then a move
//! towards the centre tends to improve everywhere at once, and one round shuts him out of many.
//!
//! That is a heuristic, and only the number of rounds rests on it. The ranks are distinct and fixed
//! before the run, so the run is that on the same game with its nodes numbered by rank. There every
//! round lowers no value and raises one, so no strategy comes back, and the run ends.

use std::cmp::Reverse;

use itertools::Itertools;

use super::GameNode;
use crate::engine::search_by;

/// Each node's place in a breadth-first search that follows the edges as they are listed.
///
/// The search starts, and starts again, at the node with the most edges into it that it has not
/// met. Only a tie between such nodes is left to their numbers.
pub fn by_distance(nodes: &[GameNode]) -> Vec<usize> {
    let mut entries = vec![0usize; nodes.len()];
    nodes.iter().flat_map(|node| &node.successors).for_each(|&to| entries[to] += 1);
    let roots = (0..nodes.len()).sorted_by_key(|&v| Reverse(entries[v]));
    let (mut ranks, mut is_met) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    let met = roots.flat_map(|root| search_by([root], |v| &nodes[v].successors, &mut is_met));
    met.enumerate().for_each(|(rank, v)| ranks[v] = rank);
    ranks
}
