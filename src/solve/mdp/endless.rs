//! Finds where play no longer ends after a step. The certificate checks what is found.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::task::Task;

/// Those of `switches` that lie in one set of states which play, once they are made, never leaves
/// and keeps going round. A switch is a state with the place of an action, and their states ascend.
pub fn on_one_cycle(
    task: &Task,
    policy: &[usize],
    switches: &[(usize, usize)],
) -> Vec<(usize, usize)> {
    let switch_at = |id: usize| {
        switches.binary_search_by_key(&id, |switch| switch.0).ok().map(|index| switches[index])
    };
    // The limit on states keeps each id in range.
    let edges = (0..policy.len()).filter(|&id| !task.is_target[id]).flat_map(|id| {
        let place = switch_at(id).map_or(policy[id], |switch| switch.1);
        task.states[id].actions[place].moves.iter().map(move |it| (id as u32, it.0 as u32))
    });
    let graph = DiGraph::<(), ()>::from_edges(edges);
    for mut states in kosaraju_scc(&graph) {
        states.sort_unstable();
        let mut successors = states.iter().flat_map(|&state| graph.neighbors(state));
        let inside: Vec<_> = states.iter().filter_map(|state| switch_at(state.index())).collect();
        if !inside.is_empty() && successors.all(|to| states.binary_search(&to).is_ok()) {
            return inside;
        }
    }
    Vec::new()
}
