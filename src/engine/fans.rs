//! The edges of hubs, which are nodes with too many actions to compare again at each switch.
//!
//! A hub's edges fall into bundles. The worth of each edge in a bundle depends on the value of the
//! same node, and their order by worth never changes. So those that improve are the last ones, and
//! a new value only moves the border. The bundles of a hub are queued by the worth at that border,
//! so a hub whose value rises meets only the bundles that lose an edge.

use std::collections::BTreeSet;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::improving::Improving;

/// A node with fewer actions is no hub.
pub const HUB_DEGREE: usize = 64;

/// What an engine knows of the edges of its hubs.
pub trait Appraiser<V> {
    /// What `action` leads to. It improves if that exceeds `present`, and it is not chosen.
    fn worth(&self, action: usize) -> V;
    /// What the chosen edge of `hub` leads to.
    fn present(&self, hub: usize) -> &V;
    fn is_chosen(&self, action: usize) -> bool;
}

struct Bundle<V> {
    hub: usize,
    /// Its part of `actions`, and the first place there that is worth more than the present edge.
    edges: Range<usize>,
    border: usize,
    /// The worth at the border, under which it is queued.
    key: Option<V>,
}

/// The bundles of all hubs.
pub struct Fans<V> {
    actions: Vec<usize>,
    bundles: Vec<Bundle<V>>,
    /// For a node, the bundles that depend on its value.
    watching: FxHashMap<usize, Vec<usize>>,
    queues: FxHashMap<usize, BTreeSet<(V, usize)>>,
    is_hub: FixedBitSet,
}

impl<V: Clone + Ord> Fans<V> {
    /// No hubs yet.
    pub fn new() -> Self {
        Self {
            actions: Vec::new(),
            bundles: Vec::new(),
            watching: FxHashMap::default(),
            queues: FxHashMap::default(),
            is_hub: FixedBitSet::new(),
        }
    }

    /// Adds a bundle that depends on `target`. Its `actions` ascend in worth, and none improves yet.
    pub fn add(&mut self, hub: usize, target: usize, actions: impl Iterator<Item = usize>) {
        let start = self.actions.len();
        self.actions.extend(actions);
        self.is_hub.grow_and_insert(hub);
        self.watching.entry(target).or_default().push(self.bundles.len());
        let end = self.actions.len();
        self.bundles.push(Bundle { hub, edges: start..end, border: end, key: None });
    }

    #[inline]
    pub fn is_hub(&self, node: usize) -> bool {
        self.is_hub.contains(node)
    }

    /// Takes in that these nodes may have risen in value. Returns whether that concerns a hub.
    #[inline]
    pub fn raise(
        &mut self,
        nodes: impl Iterator<Item = usize>,
        engine: &impl Appraiser<V>,
        improving: &mut Improving,
    ) -> bool {
        if self.bundles.is_empty() {
            return false;
        }
        let (mut bundles, mut hubs) = (Vec::new(), Vec::new());
        for node in nodes {
            bundles.extend(self.watching.get(&node).into_iter().flatten());
            hubs.extend(self.is_hub(node).then_some(node));
        }
        bundles.iter().for_each(|&bundle| self.move_border(bundle, engine, improving));
        for &hub in &hubs {
            while let Some((key, bundle)) = self.queues.get(&hub).and_then(BTreeSet::first)
                && key <= engine.present(hub)
            {
                self.move_border(*bundle, engine, improving);
            }
        }
        !(bundles.is_empty() && hubs.is_empty())
    }

    /// Takes in that any value may have changed, in either direction.
    pub fn reset(&mut self, engine: &impl Appraiser<V>, improving: &mut Improving) {
        (0..self.bundles.len()).for_each(|bundle| self.move_border(bundle, engine, improving));
    }

    fn move_border(&mut self, index: usize, engine: &impl Appraiser<V>, improving: &mut Improving) {
        let Bundle { hub, edges, border, key } = &mut self.bundles[index];
        let (present, queue) = (engine.present(*hub), self.queues.entry(*hub).or_default());
        if let Some(old) = key.take() {
            queue.remove(&(old, index));
        }
        while *border > edges.start && engine.worth(self.actions[*border - 1]) > *present {
            *border -= 1;
            improving.decide(self.actions[*border], !engine.is_chosen(self.actions[*border]));
        }
        while *border < edges.end {
            let worth = engine.worth(self.actions[*border]);
            if worth > *present {
                queue.insert((key.insert(worth).clone(), index));
                break;
            }
            improving.decide(self.actions[*border], false);
            *border += 1;
        }
    }
}
