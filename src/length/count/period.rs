//! The period of an automaton: after how many symbols all its cycles can be in step again.

use std::collections::VecDeque;

use num_integer::Integer;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

/// The least common multiple of the periods of the strongly connected components of the graph with
/// these edges, or `usize::MAX` if it is greater than that.
pub fn period(edges: impl IntoIterator<Item = (usize, usize)>) -> usize {
    let graph = DiGraph::<(), (), usize>::from_edges(edges);
    let of_component = |nodes: &Vec<_>| {
        // The greatest common divisor of the cycles' lengths is also that of the amounts by which
        // the edges miss the levels of a search.
        let inside: FxHashSet<_> = nodes.iter().copied().collect();
        let mut levels = FxHashMap::from_iter([(nodes[0], 0usize)]);
        let (mut queue, mut divisor) = (VecDeque::from([nodes[0]]), 0);
        while let Some(node) = queue.pop_front() {
            let onward = levels[&node] + 1;
            for next in graph.neighbors(node).filter(|next| inside.contains(next)) {
                let level = levels.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    onward
                });
                divisor = onward.abs_diff(*level).gcd(&divisor);
            }
        }
        divisor.max(1)
    };
    let periods = kosaraju_scc(&graph).iter().map(of_component).collect::<Vec<_>>();
    periods.into_iter().fold(1, |all: usize, own| all.saturating_mul(own / own.gcd(&all)))
}
