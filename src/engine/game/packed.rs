//! The tuned engine for small games: while all plays end in one sink, a valuation is a single integer.
//!
//! A node weighs more than all nodes of lower priority together, and counts negatively if its
//! priority is odd. Sums of weights then compare as path components do, and player 1's best
//! response is a tree of shortest paths to the sink. An improving switch can only raise values,
//! so only the nodes whose play runs through the switch are evaluated again. Other games, and
//! strategies under which some play avoids the sink, go to the incremental engine.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::incremental;
use super::{Game, GameEngine, Player};
use crate::engine::actions::Switch;
use crate::engine::{Actions, Change, Engine, EngineError, Touched, predecessors, search};

/// The rounds of `settle` can take time quadratic in the size of the game.
const MOST_NODES: usize = 1024;

/// Path components as sums of node weights. Two sums are equal just if the paths are.
#[derive(Debug, Clone, Copy)]
pub struct Packing<'a> {
    /// Each node's weight.
    pub weights: &'a [i128],
    /// The weight of each node's path component.
    pub values: &'a [i128],
}

impl Packing<'_> {
    /// What the nodes with priorities up to `threshold` can add up to. A value minus the weight
    /// of some higher nodes lies in this range just if its higher nodes have those priorities.
    pub fn remainders(&self, game: &Game, threshold: u64) -> RangeInclusive<i128> {
        let low = self.weights.iter().zip(&game.nodes).filter(|(_, v)| v.priority <= threshold);
        let (least, most) = low.fold((0, 0), |(a, b), (&w, _)| (a + w.min(0), b + w.max(0)));
        least..=most
    }
}

/// The sink, each node's weight, and the sum of the absolute weights, if four times that fits.
fn weigh(game: &Game) -> Option<(usize, Vec<i128>, i128)> {
    let priority = |&v: &usize| game.nodes[v].priority;
    let ascending = (0..game.nodes.len()).sorted_by_key(priority).collect_vec();
    let classes = ascending.chunk_by(|u, v| priority(u) == priority(v)).collect_vec();
    let (&&[sink], classes) = classes.split_first()? else { return None };
    let is_sink = game.nodes[sink].successors == [sink]
        && Player::favoured_by(priority(&sink)) == Player::Odd;
    if !is_sink || game.nodes.len() > MOST_NODES {
        return None;
    }
    let (mut weights, mut total) = (vec![0; game.nodes.len()], 0i128);
    for class in classes {
        let weight = total.checked_add(1)?;
        total = total.checked_add(weight.checked_mul(class.len() as i128)?)?;
        let even = Player::favoured_by(priority(&class[0])) == Player::Even;
        class.iter().for_each(|&v| weights[v] = if even { weight } else { -weight });
    }
    // Values stay between −total and total (see `settle`), so with this much room, a value plus
    // or minus any sum of distinct weights cannot overflow.
    total.checked_mul(4).map(|_| (sink, weights, total))
}

struct Packed {
    game: Arc<Game>,
    actions: Actions,
    before: Vec<Vec<usize>>,
    weights: Vec<i128>,
    /// No simple path weighs less.
    floor: i128,
    values: Vec<i128>,
    known: Vec<bool>,
    successors: Vec<usize>,
    improving: FixedBitSet,
    /// The nodes being evaluated, each with its value before.
    open: Vec<(usize, i128)>,
}

impl Packed {
    fn new(game: &Arc<Game>, actions: &Actions) -> Option<Self> {
        let (sink, weights, total) = weigh(game)?;
        let size = game.nodes.len();
        let edges = (0..size).flat_map(|v| game.nodes[v].successors.iter().map(move |&to| (v, to)));
        let before = predecessors(size, edges);
        let outwards = search([sink], &before, &mut vec![false; size]);
        let mut engine = Self {
            game: game.clone(),
            actions: actions.clone(),
            before,
            weights,
            floor: -total,
            values: vec![0; size],
            known: (0..size).map(|v| v == sink).collect(),
            successors: vec![sink; size],
            improving: FixedBitSet::with_capacity(actions.chosen().len()),
            open: outwards[1..].iter().map(|&v| (v, 0)).collect(),
        };
        (outwards.len() == size && engine.settle()).then(|| {
            (0..size).for_each(|node| engine.compare(node));
            engine
        })
    }

    /// Bellman–Ford on the open nodes. Fails if one misses the sink or reaches an odd cycle.
    ///
    /// A node's first value is the weight of a simple path, and later ones are lower.
    fn settle(&mut self) -> bool {
        for _ in 0..=self.open.len() {
            let mut changed = false;
            for &(node, _) in &self.open {
                let moves = self.game.moves(&self.actions, node).iter().copied();
                let Some(best) =
                    moves.filter(|&to| self.known[to]).min_by_key(|&to| &self.values[to])
                else {
                    continue;
                };
                self.successors[node] = best;
                let value = self.weights[node] + self.values[best];
                if !self.known[node] || value < self.values[node] {
                    if value < self.floor {
                        return false;
                    }
                    (self.values[node], self.known[node], changed) = (value, true, true);
                }
            }
            if !changed {
                return self.open.iter().all(|&(node, _)| self.known[node]);
            }
        }
        false
    }

    /// Works out again which actions of `node` improve.
    #[inline]
    fn compare(&mut self, node: usize) {
        let actions = self.actions.of(node);
        if actions.is_empty() {
            return;
        }
        let current = &self.values[self.successors[node]];
        for (action, &to) in actions.zip(&self.game.nodes[node].successors) {
            self.improving.set(action, self.values[to] > *current);
        }
    }

    /// Makes improving switches at different nodes, or leaves the strategy as it was and gives up.
    #[inline]
    fn raise(&mut self, switches: &[Switch]) -> Option<Change> {
        self.open.clear();
        for switch in switches {
            let node = self.actions.choose(switch.taken).ok()?;
            self.known[node] = false;
            self.open.push((node, self.values[node]));
        }
        let mut done = 0;
        while let Some(&(at, _)) = self.open.get(done) {
            for &from in self.before[at].iter().filter(|&&from| self.successors[from] == at) {
                if std::mem::replace(&mut self.known[from], false) {
                    self.open.push((from, self.values[from]));
                }
            }
            done += 1;
        }
        if !self.settle() {
            switches.iter().try_for_each(|it| self.actions.choose(it.dropped).map(drop)).ok()?;
            return None;
        }
        let mut fell = false;
        for index in 0..self.open.len() {
            let (at, old) = self.open[index];
            fell |= self.values[at] < old;
            if index < switches.len() {
                self.compare(at);
            }
            for k in 0..self.before[at].len() {
                self.compare(self.before[at][k]);
            }
        }
        let at_switches = &self.open[..switches.len()];
        Some(Change::worst(fell, at_switches.iter().map(|(at, old)| self.values[*at].cmp(old))))
    }
}

enum Representation {
    Packed(Box<Packed>),
    General(Box<dyn GameEngine>),
}

/// The fastest representation that the game and the strategy allow.
pub struct Tuned {
    game: Arc<Game>,
    state: Representation,
}

impl Tuned {
    pub fn new(game: Arc<Game>, actions: Actions) -> Self {
        let state = Packed::new(&game, &actions)
            .map(|engine| Representation::Packed(engine.into()))
            .unwrap_or_else(|| Representation::General(incremental::start(game.clone(), actions)));
        Self { game, state }
    }

    /// The incremental engine, which takes over for good from here.
    fn general(&mut self) -> &mut dyn GameEngine {
        match self.state {
            Representation::General(ref mut engine) => engine.as_mut(),
            Representation::Packed(ref engine) => {
                let engine = incremental::start(self.game.clone(), engine.actions.clone());
                self.state = Representation::General(engine);
                self.general()
            }
        }
    }
}

impl Engine for Tuned {
    fn chosen(&self) -> &FixedBitSet {
        match &self.state {
            Representation::Packed(engine) => engine.actions.chosen(),
            Representation::General(engine) => engine.chosen(),
        }
    }

    fn improving(&self) -> &FixedBitSet {
        match &self.state {
            Representation::Packed(engine) => &engine.improving,
            Representation::General(engine) => engine.improving(),
        }
    }

    fn touched(&self) -> Option<Touched<'_>> {
        match &self.state {
            Representation::Packed(_) => None,
            Representation::General(engine) => engine.touched(),
        }
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        if let Representation::Packed(engine) = &mut self.state
            && engine.improving.contains(action)
            && let Some(change) = engine.raise(&[engine.actions.switch_to(action)?])
        {
            return Ok(change);
        }
        self.general().switch(action)
    }

    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        match &self.state {
            Representation::Packed(engine) => {
                Ok(engine.actions.best(&engine.improving, |action| {
                    let (node, place) = engine.actions.locate(action);
                    engine.values[self.game.nodes[node].successors[place]]
                }))
            }
            Representation::General(engine) => engine.best_switches(),
        }
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        if let Representation::Packed(engine) = &mut self.state
            && let Some(change) = engine.raise(&engine.actions.round(actions, &engine.improving)?)
        {
            return Ok(change);
        }
        self.general().switch_all(actions)
    }
}

impl GameEngine for Tuned {
    fn game(&self) -> &Game {
        &self.game
    }

    fn successors(&self) -> &[usize] {
        match &self.state {
            Representation::Packed(engine) => &engine.successors,
            Representation::General(engine) => engine.successors(),
        }
    }

    fn packing(&self) -> Option<Packing<'_>> {
        match &self.state {
            Representation::Packed(engine) => {
                Some(Packing { weights: &engine.weights, values: &engine.values })
            }
            _ => None,
        }
    }
}
