//! The nodes of player 0 that have very many edges, and their spokes.
//!
//! A spoke is a node whose only edge in comes from a hub, and which has only one edge out. Unless
//! the hub chooses it, no play passes through it, so it sleeps: its value is worked out when it is
//! asked for. Spokes with the same successor are worth more the higher their reward is.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::Game;
use super::arena::Arena;
use super::compact::Scale;
use crate::engine::Actions;
use crate::engine::fans::{Appraiser, Fans, HUB_DEGREE};

/// The bundles of the hubs, and the set of spokes.
pub fn find<V: Clone + Ord>(
    game: &Game,
    actions: &Actions,
    arena: &Arena,
    rewards: &[isize],
) -> (Fans<V>, FixedBitSet) {
    let size = game.nodes.len();
    // Where all nodes have many edges, a switch touches that many anyway.
    let edges: usize = game.nodes.iter().map(|node| node.successors.len()).sum();
    let least = HUB_DEGREE.max(4 * edges / size.max(1));
    let (mut fans, mut spokes) = (Fans::new(), FixedBitSet::with_capacity(size));
    for hub in (0..size).filter(|&node| actions.of(node).len() >= least) {
        let edge = |(action, to): (usize, usize)| match game.nodes[to].successors[..] {
            [next] if arena.before(to).nth(1).is_none() => {
                spokes.insert(to);
                ((next, true), rewards[to], action)
            }
            _ => ((to, false), 0, action),
        };
        let edges = actions.of(hub).zip(arena.successors(hub)).map(edge).sorted().collect_vec();
        for bundle in edges.chunk_by(|a, b| a.0 == b.0) {
            fans.add(hub, bundle[0].0.0, bundle.iter().map(|edge| edge.2));
        }
    }
    (fans, spokes)
}

/// The state of the engine, as the hubs see it.
pub struct Outlook<'a, S: Scale> {
    pub arena: &'a Arena,
    pub actions: &'a Actions,
    pub spokes: &'a FixedBitSet,
    pub scale: &'a S,
    pub values: &'a [S::Value],
    pub successors: &'a [usize],
}

impl<S: Scale> Appraiser<S::Value> for Outlook<'_, S> {
    fn worth(&self, action: usize) -> S::Value {
        match self.arena.target(self.actions.locate(action)) {
            to if self.spokes.contains(to) => {
                self.scale.extend(to, &self.values[self.successors[to]])
            }
            to => self.values[to].clone(),
        }
    }

    fn present(&self, hub: usize) -> &S::Value {
        &self.values[self.successors[hub]]
    }

    fn is_chosen(&self, action: usize) -> bool {
        self.actions.chosen().contains(action)
    }
}
