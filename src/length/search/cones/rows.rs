//! The checker's premises and claims, numbered so that symbols can share them.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::equations::Equation;
use crate::length::allowance::{Limit, Meter};
use crate::length::check::Layer;
use crate::length::data::{Inequality, Quantity, Question, Reason, RuleName, Stage, Track};

/// Premises and claims, each with a number.
#[derive(Default)]
pub struct Rows {
    pub all: IndexSet<Inequality, FxBuildHasher>,
    /// The reasons of those that need one.
    pub reasons: BTreeMap<usize, BTreeSet<Reason>>,
}

/// The rows of one symbol.
pub struct Statement {
    pub premises: BTreeSet<usize>,
    pub claims: Vec<usize>,
}

impl Rows {
    fn add(&mut self, row: Inequality) -> usize {
        self.all.insert_full(row).0
    }

    /// The row that this reason gives in the layer, if it gives one.
    pub fn add_general(&mut self, layer: &Layer, reason: Reason) -> Option<usize> {
        let row = self.add(layer.general(reason)?);
        self.reasons.entry(row).or_default().insert(reason);
        Some(row)
    }

    /// Numbers the premises that need no reason, and the claims.
    pub fn state(
        &mut self,
        layer: &Layer,
        question: Question,
        meter: Meter,
    ) -> Result<Statement, Limit> {
        let (mut premises, claims) = (layer.premises(question), layer.claims(question));
        meter.spend(3 * (premises.len() + claims.len()))?;
        meter.hold(self.all.len() * 1000)?;
        // Only switch-all claims anything of the ladders after the step.
        if layer.subject.rule != RuleName::SwitchAll {
            let is_next = |it| matches!(it, Quantity::Value(Track::Ladder(Stage::Next, _), _));
            premises.retain(|row| !row.sum.iter().any(|(quantity, _)| is_next(quantity)));
        }
        Ok(Statement {
            premises: premises.into_iter().map(|row| self.add(row)).collect(),
            claims: claims.into_iter().map(|row| self.add(row)).collect(),
        })
    }

    /// The equation of which this row is one half, if the other is among the premises.
    pub fn equation(&self, row: usize, premises: &BTreeSet<usize>) -> Option<Equation> {
        let Inequality { strict: false, sum } = &self.all[row] else { return None };
        let other = Inequality { strict: false, sum: sum.scaled(&RBig::NEG_ONE) };
        let opposite = self.all.get_index_of(&other).filter(|it| premises.contains(it))?;
        Some(Equation { row, opposite })
    }

    /// All that the rows speak of.
    pub fn quantities(&self) -> BTreeSet<Quantity> {
        self.all.iter().flat_map(|row| row.sum.0.keys().copied()).collect()
    }
}
