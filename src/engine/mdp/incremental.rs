//! The tuned MDP engine: it solves for the change in the values, where a switch can reach.
//!
//! If a switch at v gains δ under the old values, the values change by the solution Δ of
//! (I − P) Δ = δ·e_v for the new policy's P, which is zero wherever v is out of reach.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;

use super::{Mdp, MdpEngine};
use crate::Rational;
use crate::engine::blocks::{Blocks, Sparse, accumulate};
use crate::engine::field::Field;
use crate::engine::{Actions, Change, Engine, EngineError};

pub struct IncrementalMdp {
    mdp: Arc<Mdp>,
    actions: Actions,
    /// (I − P)ᵀ. Each action has a column, and after them each node without actions.
    matrix: Blocks,
    /// Each action's target and reward.
    edges: Vec<(usize, RBig)>,
    /// For each node, the actions that leave or enter it.
    touching: Vec<Vec<usize>>,
    values: Vec<RBig>,
    objective: RBig,
    improving: FixedBitSet,
}

impl IncrementalMdp {
    pub fn new(mdp: Arc<Mdp>, actions: Actions) -> Result<Self, EngineError> {
        mdp.stops(&actions)?;
        let (size, count) = (mdp.nodes.len(), actions.chosen().len());
        let passive = (0..size).filter(|&node| actions.of(node).is_empty());
        let steps = (0..count).map(|a| actions.locate(a)).chain(passive.map(|node| (node, 0)));
        let (mut columns, mut rewards) = (Vec::<Sparse>::new(), Vec::new());
        for (node, place) in steps {
            let (reward, moves) = mdp.step(node, place);
            let mut column = BTreeMap::from([(node, RBig::ONE)]);
            moves.iter().for_each(|(to, p)| *column.entry(*to).or_default() -= RBig::import(p));
            columns.push(column.into_iter().filter(|(_, a)| !a.is_zero()).collect());
            rewards.push(RBig::import(&reward));
        }
        let (mut edges, mut touching) = (Vec::new(), vec![Vec::new(); size]);
        for (action, reward) in rewards[..count].iter().enumerate() {
            let (node, place) = actions.locate(action);
            let to = mdp.choices(node)[place].to;
            edges.push((to, reward.clone()));
            touching[node].push(action);
            touching[to].push(action);
        }
        let basis: Vec<usize> = actions.chosen().ones().chain(count..columns.len()).collect();
        let mut matrix = Blocks::new(size, columns, &basis)?;
        let values =
            matrix.solve_transposed(basis.iter().map(|&j| (j, rewards[j].clone())).collect())?;
        let mut engine = Self {
            mdp,
            actions,
            matrix,
            edges,
            touching,
            values: vec![RBig::ZERO; size],
            objective: RBig::ZERO,
            improving: FixedBitSet::with_capacity(count),
        };
        engine.add(values);
        (0..count).for_each(|action| engine.compare(action));
        Ok(engine)
    }

    /// Adds `changes` to the values.
    fn add(&mut self, changes: Sparse) {
        // Changes have fewer denominators among them than the objective, so they are summed first.
        let mut total = RBig::ZERO;
        for (node, change) in changes {
            if !self.actions.of(node).is_empty() {
                accumulate(&mut total, change.clone());
            }
            accumulate(&mut self.values[node], change);
        }
        accumulate(&mut self.objective, total);
    }

    fn advantage(&self, action: usize) -> RBig {
        let (to, reward) = &self.edges[action];
        reward + &self.values[*to] - &self.values[self.actions.locate(action).0]
    }

    fn compare(&mut self, action: usize) {
        let (to, reward) = &self.edges[action];
        let current = &self.values[self.actions.locate(action).0];
        let improves = !self.actions.chosen().contains(action)
            && match reward.is_zero() {
                true => self.values[*to] > *current,
                false => reward + &self.values[*to] > *current,
            };
        self.improving.set(action, improves);
    }
}

impl Engine for IncrementalMdp {
    fn chosen(&self) -> &FixedBitSet {
        self.actions.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    fn gain(&self, action: usize) -> Option<Rational> {
        Some(self.advantage(action).export())
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        let mut actions = self.actions.clone();
        let node = actions.choose(action)?;
        let old_action = self.actions.of(node).start + self.actions.choice(node);
        let gain = self.advantage(action);
        // I − P is singular exactly if the policy does not stop, and then in the block of `node`.
        let exchanged = self.matrix.exchange(old_action, action);
        let solved = exchanged.and_then(|()| self.matrix.solve_transposed(vec![(action, gain)]));
        let changes = match solved {
            Ok(changes) if !changes.is_empty() => changes,
            _ => {
                *self = Self::new(self.mdp.clone(), actions)?;
                return Ok(Change::Level);
            }
        };
        self.actions = actions;
        let fell = changes.iter().any(|(_, change)| *change < RBig::ZERO);
        let mut stale = FixedBitSet::with_capacity(self.edges.len());
        changes.iter().for_each(|(v, _)| stale.extend(self.touching[*v].iter().copied()));
        let moved = changes.iter().any(|&(v, _)| v == node);
        self.add(changes);
        stale.ones().for_each(|action| self.compare(action));
        Ok(match (fell, moved) {
            (true, _) => Change::Fell,
            (false, true) => Change::Rose,
            (false, false) => Change::Level,
        })
    }
}

impl MdpEngine for IncrementalMdp {
    fn value(&self, node: usize) -> Rational {
        self.values[node].export()
    }

    fn objective(&self) -> Rational {
        self.objective.export()
    }
}
