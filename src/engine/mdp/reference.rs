//! The plain MDP engine: the value equations, solved from nothing after every switch.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Mdp, MdpEngine};
use crate::Rational;
use crate::engine::linear::{self, Equation};
use crate::engine::{Actions, Change, Engine, EngineError};

pub struct PlainMdp {
    mdp: Arc<Mdp>,
    actions: Actions,
    values: Vec<Rational>,
    improving: FixedBitSet,
}

impl PlainMdp {
    pub fn new(mdp: Arc<Mdp>, actions: Actions) -> Result<Self, EngineError> {
        mdp.stops(&actions)?;
        let equation = |node| {
            let (reward, moves) = mdp.step(node, actions.choice(node));
            Equation::average(node, reward, moves.into_iter())
        };
        let system = (0..mdp.nodes.len()).map(equation).collect();
        let values = linear::solve(system).ok_or(EngineError::Singular)?;
        let improving = actions.select(|node, place| {
            let edge = &mdp.choices(node)[place];
            &edge.reward + &values[edge.to] > values[node]
        });
        Ok(Self { mdp, actions, values, improving })
    }

    /// Takes these actions, and evaluates the result.
    fn take(&mut self, taken: &[usize]) -> Result<Change, EngineError> {
        let mut actions = self.actions.clone();
        let nodes = actions.choose_all(taken)?;
        let before = std::mem::replace(self, Self::new(self.mdp.clone(), actions)?);
        Ok(Change::between(&before.values, &self.values, &nodes))
    }
}

impl Engine for PlainMdp {
    fn chosen(&self) -> &FixedBitSet {
        self.actions.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        self.take(&[action])
    }

    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        Ok(self.actions.best(&self.improving, |action| self.gain(action)))
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        self.actions.check_round(actions, &self.improving)?;
        self.take(actions)
    }

    fn gain(&self, action: usize) -> Option<Rational> {
        let (node, place) = self.actions.locate(action);
        let edge = &self.mdp.choices(node)[place];
        Some(&edge.reward + &self.values[edge.to] - &self.values[node])
    }
}

impl MdpEngine for PlainMdp {
    fn value(&self, node: usize) -> Rational {
        self.values[node].clone()
    }

    fn objective(&self) -> Rational {
        self.chosen().ones().map(|action| &self.values[self.actions.locate(action).0]).sum()
    }
}
