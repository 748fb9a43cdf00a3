//! The tuned engine for any game. Its memory is linear in the game.
//!
//! An improving switch lowers no value. So a node keeps its value if one of its best plays avoids
//! the switch, and only the others are evaluated again. They are taken by strongly connected
//! components, from the sinks up. All nodes of a component have the same cycle node, and their
//! values are shortest paths to it, as in the reference engine. A round of improving switches lowers
//! no value either. It is evaluated in the same way, once, or if it is wide by a sweep.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::arena::Arena;
use super::compact::{Listed, Scale};
use super::cycles::Cycles;
use super::hubs::{self, Outlook};
use super::sweep::Sweeper;
use super::{Game, GameEngine};
use crate::engine::actions::Switch;
use crate::engine::components::Components;
use crate::engine::fans::{Appraiser, Fans};
use crate::engine::improving::Improving;
use crate::engine::{Actions, Change, Engine, EngineError, Touched};

/// A round is wide if it is likely to change the value of one node in so many.
const WIDE: usize = 6;

/// The engine, with the quickest scale that the game allows.
pub fn start(game: Arc<Game>, actions: Actions) -> Box<dyn GameEngine> {
    let listed = Listed::new(&game);
    let rewards = listed.rewards.clone();
    match listed.whole() {
        Some(whole) => Box::new(IncrementalGame::new(game, actions, rewards, whole)),
        None => Box::new(IncrementalGame::new(game, actions, rewards, listed)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Known,
    /// To be evaluated.
    Open,
    /// In the component that is being evaluated, and not in its queue or in it.
    Current,
    Queued,
    /// Evaluated since the switch.
    Fresh,
}

struct IncrementalGame<S: Scale> {
    game: Arc<Game>,
    actions: Actions,
    arena: Arena,
    rewards: Vec<isize>,
    scale: S,
    values: Vec<S::Value>,
    successors: Vec<usize>,
    improving: Improving,
    fans: Fans<S::Value>,
    spokes: FixedBitSet,
    marks: Vec<Mark>,
    components: Option<Components>,
    cycles: Cycles,
    /// It is built for the first wide round.
    sweep: Option<Sweeper>,
    /// The number of values that the latest step changed, and whether it was evaluated by a sweep.
    changed: usize,
    was_swept: bool,
}

impl<S: Scale> IncrementalGame<S> {
    fn new(game: Arc<Game>, actions: Actions, rewards: Vec<isize>, scale: S) -> Self {
        let size = game.nodes.len();
        let arena = Arena::new(&game, &actions);
        let (fans, spokes) = hubs::find(&game, &actions, &arena, &rewards);
        let mut engine = Self {
            arena,
            fans,
            spokes,
            rewards,
            scale,
            values: vec![S::Value::default(); size],
            successors: vec![0; size],
            improving: Improving::new(actions.chosen().len()),
            marks: vec![Mark::Open; size],
            components: None,
            cycles: Cycles::new(size),
            sweep: None,
            changed: 0,
            was_swept: false,
            actions,
            game,
        };
        engine.evaluate(&Vec::from_iter(0..size), false);
        engine.compare_at_hubs(None, &[]);
        engine.spokes.ones().for_each(|spoke| engine.arena.set_asleep(spoke, true));
        for &spoke in engine.successors.iter().filter(|&&to| engine.spokes.contains(to)) {
            engine.arena.set_asleep(spoke, false);
        }
        engine.improving.touched = Vec::new();
        engine
    }

    /// Marks the nodes whose value improving switches at `roots` can raise, and lists them.
    ///
    /// With `sparing`, which is for one root, player 1 may turn to an equally good move that avoids
    /// the switch. The search goes by the length of the path, so it has decided on such a move by
    /// then. That fails, and nothing is marked, if it comes round to the cycle node.
    fn open(&mut self, roots: &[usize], sparing: bool) -> Option<Vec<usize>> {
        let (mut open, mut turns, mut done) = (roots.to_vec(), Vec::new(), 0);
        let cycle = self.scale.cycle(&self.values[*roots.first()?]);
        roots.iter().for_each(|&root| self.marks[root] = Mark::Open);
        while let Some(&at) = open.get(done) {
            if sparing && self.rewards[at] == cycle {
                open.iter().for_each(|&v| self.marks[v] = Mark::Known);
                return None;
            }
            for (from, action) in self.arena.before(at) {
                if self.successors[from] != at || self.marks[from] != Mark::Known {
                    continue;
                }
                let is_spare = |&to: &usize| {
                    self.marks[to] == Mark::Known && self.values[to] == self.values[at]
                };
                match (sparing && action.is_none())
                    .then(|| self.arena.moves(from).find(is_spare))
                    .flatten()
                {
                    Some(to) => turns.push((from, to)),
                    None => {
                        self.marks[from] = Mark::Open;
                        open.push(from);
                    }
                }
            }
            done += 1;
        }
        turns.into_iter().for_each(|(from, to)| self.successors[from] = to);
        Some(open)
    }

    /// Evaluates the `open` nodes. If they `rise`, none can reach a cycle worse than its last.
    fn evaluate(&mut self, open: &[usize], rise: bool) {
        let mut components =
            self.components.take().unwrap_or_else(|| Components::new(self.marks.len()));
        let next = |v| self.arena.moves(v).filter(|&to| self.marks[to] == Mark::Open);
        components.search(open.iter().copied(), next);
        for nodes in (0..components.count()).map(|index| components.get(index)) {
            let has_cycle = self.arena.has_cycle(nodes);
            if has_cycle {
                let last = nodes.iter().map(|&v| self.scale.cycle(&self.values[v])).max();
                self.settle(nodes, last.filter(|_| rise).unwrap_or(isize::MIN));
            }
            for &v in nodes {
                self.successors[v] =
                    self.arena.moves(v).min_by_key(|&to| &self.values[to]).unwrap_or(v);
                if !has_cycle {
                    self.values[v] = self.scale.extend(v, &self.values[self.successors[v]]);
                }
                self.marks[v] = Mark::Fresh;
            }
        }
        self.components = Some(components);
        self.compare(open);
        open.iter().for_each(|&v| self.marks[v] = Mark::Known);
    }

    /// Works out again which of the actions that leave or enter the `fresh` nodes improve.
    fn compare(&mut self, fresh: &[usize]) {
        let (values, successors) = (&self.values, &self.successors);
        let mut set = |action, improves| self.improving.decide(action, improves);
        for &v in fresh {
            if !self.fans.is_hub(v) {
                let current = &values[successors[v]];
                self.actions
                    .of(v)
                    .zip(self.arena.successors(v))
                    .for_each(|(action, to)| set(action, values[to] > *current));
            }
            for (from, action) in self.arena.before(v) {
                if let Some(action) = action.filter(|_| self.marks[from] == Mark::Known) {
                    set(action, values[v] > values[successors[from]]);
                }
            }
        }
    }

    /// The same for the edges of hubs, after the nodes `risen` have, or else after any change.
    /// The `switches` have just been made.
    fn compare_at_hubs(&mut self, risen: Option<&[usize]>, switches: &[Switch]) {
        let Self { arena, actions, spokes, scale, values, successors, fans, improving, .. } = self;
        let outlook = Outlook { arena, actions, spokes, scale, values, successors };
        match risen {
            Some(nodes) => _ = fans.raise(nodes.iter().copied(), &outlook, improving),
            None => fans.reset(&outlook, improving),
        }
        // A chosen spoke can be the cycle node, and so beyond the border without improving.
        for action in switches.iter().map(|it| it.dropped) {
            let hub = actions.locate(action).0;
            if fans.is_hub(hub) {
                improving.decide(action, outlook.worth(action) > *outlook.present(hub));
            }
        }
    }

    /// The spoke that `action` leads to, if it is one.
    fn spoke(&self, action: usize) -> Option<usize> {
        let edge = Some(self.actions.locate(action)).filter(|edge| self.fans.is_hub(edge.0))?;
        Some(self.arena.target(edge)).filter(|&to| self.spokes.contains(to))
    }

    /// Changes the strategy by `switches`, which are at different nodes, and returns those.
    fn choose(&mut self, switches: &[Switch]) -> Result<Vec<usize>, EngineError> {
        let mut roots = Vec::with_capacity(switches.len());
        for &Switch { taken, .. } in switches {
            roots.push(self.actions.choose(taken)?);
            self.improving.set.remove(taken);
            self.arena.choose(self.actions.locate(taken));
            if let Some(spoke) = self.spoke(taken) {
                self.values[spoke] = self.scale.extend(spoke, &self.values[self.successors[spoke]]);
                self.arena.set_asleep(spoke, false);
            }
        }
        Ok(roots)
    }

    /// Puts the spokes to sleep that `switches` have left.
    fn rest_spokes(&mut self, switches: &[Switch]) {
        for switch in switches {
            self.spoke(switch.dropped).into_iter().for_each(|it| self.arena.set_asleep(it, true));
        }
    }

    /// Makes the improving `switches` of a wide round, and evaluates every node.
    fn make_wide(&mut self, switches: &[Switch]) -> Result<Change, EngineError> {
        let (roots, old) = (self.choose(switches)?, self.values.clone());
        let sweep = self.sweep.get_or_insert_with(|| Sweeper::new(&self.game, &self.rewards));
        let left = sweep.run(&self.arena, &self.rewards, &self.scale, &mut self.values);
        left.iter().for_each(|&v| self.marks[v] = Mark::Open);
        self.evaluate(&left, true);
        let (mut changed, mut fell) = (0, false);
        let Self { arena, actions, values, successors, fans, improving, .. } = self;
        for (v, successor) in successors.iter_mut().enumerate() {
            *successor = arena.moves(v).min_by_key(|&to| &values[to]).unwrap_or(v);
            if !fans.is_hub(v) {
                let current = &values[*successor];
                let edges = actions.of(v).zip(arena.successors(v));
                edges.for_each(|(action, to)| improving.set.set(action, values[to] > *current));
            }
            changed += usize::from(values[v] != old[v]);
            fell |= values[v] < old[v];
        }
        self.compare_at_hubs(None, switches);
        self.rest_spokes(switches);
        (self.changed, self.was_swept) = (changed, true);
        Ok(Change::worst(fell, roots.into_iter().map(|v| self.values[v].cmp(&old[v]))))
    }

    /// Makes `switches`, and evaluates the nodes that they can change.
    fn make(&mut self, switches: &[Switch], all_improve: bool) -> Result<Change, EngineError> {
        let roots = self.choose(switches)?;
        // Either way, the list begins with the roots.
        let open = if all_improve {
            let spared = (roots.len() == 1).then(|| self.open(&roots, true)).flatten();
            spared.or_else(|| self.open(&roots, false)).unwrap_or_default()
        } else {
            self.marks.fill(Mark::Open);
            let others = (0..self.marks.len()).filter(|v| !roots.contains(v));
            roots.iter().copied().chain(others).collect()
        };
        let old: Vec<S::Value> = open.iter().map(|&v| self.values[v].clone()).collect();
        self.evaluate(&open, all_improve);
        self.compare_at_hubs(all_improve.then_some(&open), switches);
        self.rest_spokes(switches);
        (self.changed, self.was_swept) = (open.len(), false);
        let orders = || open.iter().zip(&old).map(|(&v, old)| self.values[v].cmp(old));
        Ok(Change::worst(orders().any(Ordering::is_lt), orders().take(roots.len())))
    }

    /// Bellman–Ford on a component with a cycle, from its worst exits or its worst cycle node. No
    /// cycle node that it reaches has a reward below `floor`.
    fn settle(&mut self, nodes: &[usize], floor: isize) {
        nodes.iter().for_each(|&v| self.marks[v] = Mark::Current);
        let mut outside = isize::MAX;
        for &v in nodes {
            let exits = self.arena.moves(v).filter(|&to| self.marks[to] != Mark::Current);
            let worst = exits.map(|to| &self.values[to]).min();
            outside = worst.map_or(outside, |it| self.scale.cycle(it).min(outside));
            self.values[v] = worst.map(|it| self.scale.extend(v, it)).unwrap_or_default();
        }
        let rewards = &self.rewards;
        let may_be_inside = nodes.iter().any(|&v| (floor..outside).contains(&rewards[v]));
        let inside = may_be_inside.then(|| self.cycles.worst(&self.arena, rewards, nodes, floor));
        let inside = inside.flatten().filter(|&v| rewards[v] < outside);
        let cycle = inside.map_or(outside, |v| rewards[v]);
        inside.into_iter().for_each(|v| self.values[v] = self.scale.at_cycle(cycle));
        let is_source = |v: &usize| self.scale.cycle(&self.values[*v]) == cycle;
        let mut queue: VecDeque<usize> = nodes.iter().copied().filter(is_source).collect();
        queue.iter().for_each(|&v| self.marks[v] = Mark::Queued);
        while let Some(at) = queue.pop_front() {
            self.marks[at] = Mark::Current;
            for (from, action) in self.arena.before(at) {
                let is_inside = matches!(self.marks[from], Mark::Current | Mark::Queued);
                let is_allowed = action.is_none_or(|it| self.actions.chosen().contains(it));
                if !(is_inside & is_allowed) || Some(from) == inside {
                    continue;
                }
                let offer = self.scale.extend(from, &self.values[at]);
                if self.scale.cycle(&self.values[from]) != cycle || offer < self.values[from] {
                    self.values[from] = offer;
                    if std::mem::replace(&mut self.marks[from], Mark::Queued) == Mark::Current {
                        queue.push_back(from);
                    }
                }
            }
        }
    }
}

impl<S: Scale> Engine for IncrementalGame<S> {
    fn chosen(&self) -> &FixedBitSet {
        self.actions.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving.set
    }

    fn touched(&self) -> Option<Touched<'_>> {
        let touched = Touched { actions: &self.improving.touched, has_all_gains: true };
        (!self.was_swept).then_some(touched)
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        let switch = self.actions.switch_to(action)?;
        self.improving.begin(&[switch]);
        if switch.dropped == action {
            return Ok(Change::Level);
        }
        self.make(&[switch], self.improving.set.contains(action))
    }

    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        let Self { arena, actions, spokes, scale, values, successors, .. } = self;
        let outlook = Outlook { arena, actions, spokes, scale, values, successors };
        Ok(actions.best(&self.improving.set, |action| outlook.worth(action)))
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        let switches = self.actions.round(actions, &self.improving.set)?;
        self.improving.begin(&switches);
        match self.changed.max(switches.len()) * WIDE > self.marks.len() {
            true => self.make_wide(&switches),
            false => self.make(&switches, true),
        }
    }
}

impl<S: Scale> GameEngine for IncrementalGame<S> {
    fn game(&self) -> &Game {
        &self.game
    }

    fn successors(&self) -> &[usize] {
        &self.successors
    }
}
