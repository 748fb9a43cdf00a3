//! Checks a claimed solution of a parity game. It shares nothing with the solvers.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Game, Player};

/// Who wins from each node, and how.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Regions {
    /// Each node's winner.
    pub winners: Vec<Player>,
    /// Each node's move. Only those of nodes that their owner wins are looked at.
    pub moves: Vec<usize>,
}

/// Accepts a solution if each region is a trap for the loser and each cycle in it has the
/// winner's parity. Otherwise names a node at which that fails.
pub fn verify(game: &Game, solution: &Regions) -> Result<(), String> {
    let Regions { winners, moves } = solution;
    let size = game.nodes.len();
    if winners.len() != size || moves.len() != size {
        return Err("the solution does not cover every node".into());
    }
    let mut edges = Vec::new();
    for (v, node) in game.nodes.iter().enumerate() {
        if node.owner == winners[v] && !node.successors.contains(&moves[v]) {
            return Err(format!("node {v} moves along an edge that it does not have"));
        }
        let allowed = if node.owner == winners[v] { &moves[v..=v] } else { &node.successors };
        for &to in allowed {
            if winners[to] != winners[v] {
                return Err(format!("play can leave its region at node {v}"));
            }
            edges.push((v, to));
        }
    }
    // A cycle that the loser wins stays within a component, and within the nodes up to his highest
    // priority there. If no node of the component is higher, there is such a cycle.
    while !edges.is_empty() {
        let graph = DiGraph::<(), (), usize>::from_edges(&edges);
        let priority = |v: usize| game.nodes[v].priority;
        let mut component = vec![(0, None, None); size];
        for (id, members) in kosaraju_scc(&graph).iter().enumerate() {
            let members = members.iter().map(|v| v.index());
            let losing =
                members.clone().filter(|&v| Player::favoured_by(priority(v)) != winners[v]);
            let tops = (losing.map(priority).max(), members.clone().map(priority).max());
            members.for_each(|v| component[v] = (id, tops.0, tops.1));
        }
        edges.retain(|&(v, to)| {
            component[v] == component[to] && Some(priority(v)) <= component[v].1
        });
        if let Some((v, _)) = edges.iter().find(|&&(v, _)| Some(priority(v)) == component[v].2) {
            return Err(format!("the loser wins a cycle through node {v}"));
        }
    }
    Ok(())
}
