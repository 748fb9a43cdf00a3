//! The edges that play may take, by target, with most nodes of player 0 passed over.
//!
//! A relay is a node of player 0 whose successors are all player 1's. Under a strategy it only
//! passes play on, so an edge into it and its chosen edge count as one passage. Where the players
//! take turns, a search then has few nodes to visit and long lists to read, which suits the cache.

use std::ops::Range;

use itertools::Itertools;

use super::arena::Arena;
use super::{Game, Player};

/// A way from a node that is no relay to another such.
#[derive(Clone, Copy, Default)]
pub struct Passage {
    pub from: u32,
    /// Where its first edge leads: to a relay, or to the end.
    pub via: u32,
}

pub struct Inflow {
    is_relay: Vec<bool>,
    /// The nodes that are no relays.
    junctions: Vec<usize>,
    /// All passages. The first are from the junctions of player 0, whose number is `choosers`.
    passages: Vec<Passage>,
    choosers: usize,
    /// Where each of those ends under the present strategy.
    ends: Vec<u32>,
    /// The same passages by their ends, and for each junction its part of them.
    by_end: Vec<Passage>,
    parts: Vec<Range<u32>>,
}

impl Inflow {
    pub fn new(game: &Game) -> Self {
        let is_even = |v: usize| game.nodes[v].owner == Player::Even;
        let is_relay = (0..game.nodes.len())
            .map(|v| is_even(v) && !game.nodes[v].successors.iter().any(|&to| is_even(to)))
            .collect_vec();
        let junctions = is_relay.iter().positions(|it| !it).collect_vec();
        let passage = |from: usize, via: usize| Passage { from: from as u32, via: via as u32 };
        let mut passages =
            junctions.iter().filter(|&&v| is_even(v)).map(|&v| passage(v, 0)).collect_vec();
        let choosers = passages.len();
        for &v in junctions.iter().filter(|&&v| !is_even(v)) {
            passages.extend(game.nodes[v].successors.iter().map(|&to| passage(v, to)));
        }
        // The choices of the relays are then looked up in the order in which they are stored.
        passages[choosers..].sort_unstable_by_key(|it| it.via);
        let (by_end, parts) = (passages.clone(), vec![0..0; is_relay.len()]);
        Self { is_relay, junctions, passages, choosers, ends: Vec::new(), by_end, parts }
    }

    /// Takes in player 0's present strategy, by a counting sort.
    pub fn follow(&mut self, arena: &Arena) {
        for passage in &mut self.passages[..self.choosers] {
            passage.via = arena.choice(passage.from as usize) as u32;
        }
        self.junctions.iter().for_each(|&v| self.parts[v] = 0..0);
        self.ends.clear();
        for passage in &self.passages {
            let end = self.end(arena, passage.via as usize);
            self.ends.push(end as u32);
            self.parts[end].end += 1;
        }
        let mut start = 0;
        for &v in &self.junctions {
            let count = std::mem::replace(&mut self.parts[v], start..start).end;
            start += count;
        }
        for (&passage, &end) in self.passages.iter().zip(&self.ends) {
            let next = &mut self.parts[end as usize].end;
            self.by_end[*next as usize] = passage;
            *next += 1;
        }
    }

    /// The first junction on the play from `node`, which may be that node.
    #[inline]
    pub fn end(&self, arena: &Arena, node: usize) -> usize {
        if self.is_relay[node] { arena.choice(node) } else { node }
    }

    /// The passages that end at `junction`.
    #[inline]
    pub fn ending_at(&self, junction: usize) -> &[Passage] {
        let Range { start, end } = self.parts[junction];
        &self.by_end[start as usize..end as usize]
    }

    pub fn junctions(&self) -> usize {
        self.junctions.len()
    }

    pub fn passages(&self) -> usize {
        self.passages.len()
    }
}
