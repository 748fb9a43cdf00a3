//! A game's edges under player 0's strategy, in flat arrays that stay in the processor's cache.

use std::ops::Range;

use super::Game;
use crate::engine::Actions;

/// Stands for the action of an edge of player 1.
const NO_ACTION: u32 = u32::MAX;

/// Nodes and edges are numbered in 32 bits, which [`Game::validate`] has checked.
pub struct Arena {
    targets: Vec<u32>,
    /// For each node, where in `targets` its edges begin, and those that play may take.
    first: Vec<u32>,
    allowed: Vec<Range<u32>>,
    /// The edges by target: where from, and which action.
    sources: Vec<(u32, u32)>,
    /// For each node, its part of `sources`. The edges from sleeping nodes come after that.
    awake: Vec<Range<u32>>,
    /// For a node with one edge, where in `sources` that is.
    slots: Vec<u32>,
}

impl Arena {
    pub fn new(game: &Game, actions: &Actions) -> Self {
        let (size, mut targets, mut first) = (game.nodes.len(), Vec::new(), vec![0]);
        let mut first_source = vec![0; size + 1];
        for node in &game.nodes {
            targets.extend(node.successors.iter().map(|&to| to as u32));
            first.push(targets.len() as u32);
            node.successors.iter().for_each(|&to| first_source[to] += 1);
        }
        (1..=size).for_each(|v| first_source[v] += first_source[v - 1]);
        let (mut sources, mut slots) = (vec![(0, 0); targets.len()], vec![0; size]);
        for (v, node) in game.nodes.iter().enumerate() {
            let mut own = actions.of(v);
            for &to in &node.successors {
                first_source[to] -= 1;
                slots[v] = first_source[to];
                sources[first_source[to] as usize] =
                    (v as u32, own.next().map_or(NO_ACTION, |it| it as u32));
            }
        }
        let parts = |first: &[u32]| first.windows(2).map(|ends| ends[0]..ends[1]).collect();
        let (allowed, awake) = (parts(&first), parts(&first_source));
        let mut arena = Self { targets, first, allowed, sources, awake, slots };
        actions.chosen().ones().for_each(|action| arena.choose(actions.locate(action)));
        arena
    }

    /// Lets play from `node` take only the edge at `place`.
    pub fn choose(&mut self, (node, place): (usize, usize)) {
        let edge = self.first[node] + place as u32;
        self.allowed[node] = edge..edge + 1;
    }

    /// Puts `node`, which has one edge, to sleep, or wakes it. It must not be in that state yet.
    pub fn set_asleep(&mut self, node: usize, sleeps: bool) {
        let end = &mut self.awake[self.targets[self.first[node] as usize] as usize].end;
        let (slot, border) = (self.slots[node], *end - u32::from(sleeps));
        *end = border + u32::from(!sleeps);
        self.slots[self.sources[border as usize].0 as usize] = slot;
        self.slots[node] = border;
        self.sources.swap(slot as usize, border as usize);
    }

    #[inline]
    fn part(&self, edges: Range<u32>) -> impl Iterator<Item = usize> {
        self.targets[edges.start as usize..edges.end as usize].iter().map(|&to| to as usize)
    }

    /// All successors of `node`.
    #[inline]
    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.part(self.first[node]..self.first[node + 1])
    }

    /// The successor of `node` at `place`.
    #[inline]
    pub fn target(&self, (node, place): (usize, usize)) -> usize {
        self.targets[self.first[node] as usize + place] as usize
    }

    /// Where play goes from `node`, which is player 0's.
    #[inline]
    pub fn choice(&self, node: usize) -> usize {
        self.targets[self.allowed[node].start as usize] as usize
    }

    /// Where play may go from `node`.
    #[inline]
    pub fn moves(&self, node: usize) -> impl Iterator<Item = usize> {
        self.part(self.allowed[node].clone())
    }

    /// The edges into `node`, but for those from sleeping nodes: where from, and which
    /// action if they are player 0's.
    #[inline]
    pub fn before(&self, node: usize) -> impl Iterator<Item = (usize, Option<usize>)> {
        let edges = &self.sources[self.awake[node].start as usize..self.awake[node].end as usize];
        edges.iter().map(|&(from, action)| {
            (from as usize, (action != NO_ACTION).then_some(action as usize))
        })
    }

    /// Whether a strongly connected set of nodes has a cycle.
    #[inline]
    pub fn has_cycle(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.moves(component[0]).any(|to| to == component[0])
    }
}
