//! An engine for the many short runs of a search: a small sink game, in flat arrays.
//!
//! A node weighs more than all nodes of lower priority together, and counts negatively if its priority
//! is odd. The plays then form a tree of shortest paths to the sink. A switch raises the subtree of its
//! node by its gain, and wherever player 1 then has a better edge, a part of that subtree moves there.
//!
//! It is quicker than the tuned engine by what it leaves out. It gives up on a play that misses the
//! sink, makes only single improving switches, and does not say how player 1 answers. And one graph
//! serves any number of runs.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::engine::{Change, Engine, EngineError};

/// The value of a node whose play is cut off from the sink, give or take the weight of that play.
const FAR: i128 = 1 << 125;
/// The most that all nodes may weigh together. A value is a sum of distinct weights, perhaps with
/// [`FAR`] and one gain, so neither it nor the difference of two can overflow.
const MOST_WEIGHT: i128 = FAR / 16;
/// The end of a list of nodes.
const NONE: u32 = u32::MAX;

/// A game whose nodes of player 0 come first. So her edges are the first edges, and are the actions.
#[derive(Debug)]
pub struct Graph {
    owned: usize,
    sink: usize,
    weights: Vec<i128>,
    edges: Vec<Edge>,
    /// For each node its first edge, and then the number of edges.
    first_edges: Vec<u32>,
    /// Node after node, the actions that leave or enter it, and where each node's begin.
    incident: Vec<u32>,
    first_incident: Vec<u32>,
}

#[derive(Debug, Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
}

impl Graph {
    /// The game with these nodes, of which the first `owned` are player 0's. It must have a sink that
    /// alone has the least priority, an odd one, and its weights must fit.
    pub fn new(successors: &[Vec<usize>], priorities: &[u64], owned: usize) -> Option<Self> {
        let (sink, weights) = weigh(priorities)?;
        let count: usize = successors.iter().map(Vec::len).sum();
        // Every number below is at most twice the number of edges.
        if sink < owned || successors[sink] != [sink] || 2 * count >= NONE as usize {
            return None;
        }
        let (mut edges, mut first_edges) = (Vec::with_capacity(count), vec![0]);
        for (from, targets) in (0..).zip(successors) {
            edges.extend(targets.iter().map(|&to| Edge { from, to: to as u32 }));
            first_edges.push(edges.len() as u32);
        }
        let actions = &edges[..first_edges[owned] as usize];
        let ends = |edge: &Edge| [edge.from as usize, edge.to as usize];
        let mut first_incident = vec![0; successors.len() + 1];
        actions.iter().flat_map(ends).for_each(|node| first_incident[node] += 1);
        (1..first_incident.len()).for_each(|node| first_incident[node] += first_incident[node - 1]);
        let mut incident = vec![0; 2 * actions.len()];
        for (action, edge) in (0..).zip(actions) {
            for node in ends(edge) {
                first_incident[node] -= 1;
                incident[first_incident[node] as usize] = action;
            }
        }
        Some(Self { owned, sink, weights, edges, first_edges, incident, first_incident })
    }

    fn action_count(&self) -> usize {
        self.first_edges[self.owned] as usize
    }
}

/// The node of the least priority, and each node's weight.
fn weigh(priorities: &[u64]) -> Option<(usize, Vec<i128>)> {
    let ascending = priorities.iter().copied().zip(0..).sorted_unstable().collect_vec();
    let mut classes = ascending.chunk_by(|a, b| a.0 == b.0);
    let &[(least, sink)] = classes.next()? else { return None };
    let (mut weights, mut total) = (vec![0; priorities.len()], 0i128);
    for class in classes {
        let weight = total + 1;
        total = weight.checked_mul(class.len().try_into().ok()?)?.checked_add(total)?;
        if total > MOST_WEIGHT {
            return None;
        }
        for &(priority, node) in class {
            weights[node] = if priority.is_multiple_of(2) { weight } else { -weight };
        }
    }
    (least % 2 == 1).then_some((sink, weights))
}

/// A node's place in the tree of plays. Its children are the nodes whose play goes to it next.
#[derive(Clone)]
struct Branch {
    /// The edges that its play may take: the chosen one of player 0, or all of player 1.
    moves: Range<u32>,
    parent: u32,
    first_child: u32,
    earlier_sibling: u32,
    later_sibling: u32,
}

/// Strategy improvement on a [`Graph`].
pub struct SmallGame<'a> {
    graph: &'a Graph,
    values: Vec<i128>,
    tree: Vec<Branch>,
    chosen: FixedBitSet,
    improving: FixedBitSet,
    /// Room for the nodes that a switch raises, for those of them that may turn to another edge, and
    /// for those that follow such a turn.
    raised: Vec<u32>,
    restless: Vec<u32>,
    lowered: Vec<u32>,
}

impl<'a> SmallGame<'a> {
    /// The engine at the strategy `start`, which has one action for each node of player 0.
    pub fn new(graph: &'a Graph, start: &[usize]) -> Result<Self, EngineError> {
        let size = graph.weights.len();
        let alone = |edges: &[u32]| Branch {
            moves: edges[0]..edges[1],
            parent: NONE,
            first_child: NONE,
            earlier_sibling: NONE,
            later_sibling: NONE,
        };
        let mut game = Self {
            graph,
            values: vec![FAR; size],
            tree: graph.first_edges.windows(2).map(alone).collect(),
            chosen: FixedBitSet::with_capacity(graph.action_count()),
            improving: FixedBitSet::with_capacity(graph.action_count()),
            raised: Vec::with_capacity(size),
            restless: (0..size as u32).collect(),
            lowered: Vec::with_capacity(size),
        };
        start.iter().for_each(|&action| game.choose(action));
        game.values[graph.sink] = 0;
        game.settle()?;
        game.compare_all();
        Ok(game)
    }

    fn choose(&mut self, action: usize) {
        let moves = &mut self.tree[self.graph.edges[action].from as usize].moves;
        self.chosen.remove(moves.start as usize);
        self.chosen.insert(action);
        *moves = action as u32..action as u32 + 1;
    }

    /// How much more than now the node of `edge` would be worth by it.
    #[inline]
    fn gain_of(&self, edge: Edge) -> i128 {
        let (from, to) = (edge.from as usize, edge.to as usize);
        self.graph.weights[from] + self.values[to] - self.values[from]
    }

    /// Adds the gain of `edge` to the values in the subtree of its node, which it lists in `nodes`, and
    /// hangs that from the edge's target. It fails to if the target is in the subtree.
    #[inline]
    fn turn(&mut self, edge: Edge, nodes: &mut Vec<u32>) -> bool {
        let (gain, before, mut done) = (self.gain_of(edge), self.values[edge.to as usize], 0);
        nodes.clear();
        nodes.push(edge.from);
        while let Some(&node) = nodes.get(done) {
            self.values[node as usize] += gain;
            let mut child = self.tree[node as usize].first_child;
            while let Some(branch) = self.tree.get(child as usize) {
                nodes.push(child);
                child = branch.later_sibling;
            }
            done += 1;
        }
        let leads_out = self.values[edge.to as usize] == before;
        if leads_out {
            self.hang(edge);
        }
        leads_out
    }

    /// Makes the node of `edge` the first child of its target. Nothing is at the index [`NONE`].
    #[inline]
    fn hang(&mut self, Edge { from, to }: Edge) {
        let Branch { parent, earlier_sibling, later_sibling, .. } = self.tree[from as usize];
        if let Some(earlier) = self.tree.get_mut(earlier_sibling as usize) {
            earlier.later_sibling = later_sibling;
        } else if let Some(parent) = self.tree.get_mut(parent as usize) {
            parent.first_child = later_sibling;
        }
        if let Some(later) = self.tree.get_mut(later_sibling as usize) {
            later.earlier_sibling = earlier_sibling;
        }
        let next = std::mem::replace(&mut self.tree[to as usize].first_child, from);
        if let Some(later) = self.tree.get_mut(next as usize) {
            later.earlier_sibling = from;
        }
        let branch = &mut self.tree[from as usize];
        (branch.parent, branch.earlier_sibling, branch.later_sibling) = (to, NONE, next);
    }

    /// Lets the restless nodes take edges that lower their values, until none has one.
    fn settle(&mut self) -> Result<(), EngineError> {
        let (mut lowered, count) = (std::mem::take(&mut self.lowered), self.restless.len());
        // It goes round them until it has passed each once since the last change.
        let (mut calm, mut at) = (0, 0);
        while calm < count {
            let node = self.restless[at] as usize;
            for edge in self.tree[node].moves.clone().map(|it| self.graph.edges[it as usize]) {
                if self.gain_of(edge) < 0 {
                    // An edge into its own subtree closes a cycle that player 1 wins.
                    if !self.turn(edge, &mut lowered) {
                        return Err(EngineError::NeverStops(node));
                    }
                    calm = 0;
                }
            }
            calm += 1;
            at = if at + 1 < count { at + 1 } else { 0 };
        }
        self.lowered = lowered;
        let cut_off = self.restless.iter().find(|&&node| self.values[node as usize] > FAR / 2);
        cut_off.map_or(Ok(()), |&node| Err(EngineError::NeverStops(node as usize)))
    }

    /// Works out which actions improve. It has no branch that depends on a value.
    fn compare_all(&mut self) {
        let actions = &self.graph.edges[..self.graph.action_count()];
        for (index, edges) in actions.chunks(usize::BITS as usize).enumerate() {
            let add = |word: usize, &edge: &Edge| word << 1 | usize::from(self.gain_of(edge) > 0);
            self.improving.as_mut_slice()[index] = edges.iter().rev().fold(0, add);
        }
    }

    /// The same for the actions that leave or enter `node`.
    #[inline]
    fn compare_at(&mut self, node: usize) {
        const BITS: u32 = usize::BITS;
        let Graph { incident, first_incident, edges, .. } = self.graph;
        for &action in &incident[first_incident[node] as usize..first_incident[node + 1] as usize] {
            let improves = usize::from(self.gain_of(edges[action as usize]) > 0);
            let word = &mut self.improving.as_mut_slice()[(action / BITS) as usize];
            *word = *word & !(1 << (action % BITS)) | improves << (action % BITS);
        }
    }
}

impl Engine for SmallGame<'_> {
    fn chosen(&self) -> &FixedBitSet {
        &self.chosen
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    /// After an error the engine is of no more use.
    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        if !self.improving.contains(action) {
            return Err(EngineError::Malformed("this engine makes only improving switches".into()));
        }
        self.choose(action);
        let (edge, mut raised) = (self.graph.edges[action], std::mem::take(&mut self.raised));
        self.restless.clear();
        if !self.turn(edge, &mut raised) {
            // The switch closes a cycle. Its node is cut off until player 1 has left that.
            raised.iter().for_each(|&node| self.values[node as usize] += FAR);
            self.restless.push(edge.from);
        }
        let has_choice = |&node: &u32| self.tree[node as usize].moves.len() > 1;
        self.restless.extend(raised.iter().copied().filter(has_choice));
        self.settle()?;
        // One pass over all actions is quicker than many short ones.
        if 8 * raised.len() > self.values.len() {
            self.compare_all();
        } else {
            raised.iter().for_each(|&node| self.compare_at(node as usize));
        }
        self.raised = raised;
        Ok(Change::Rose)
    }
}
