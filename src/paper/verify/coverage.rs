//! The count of how often each cell applied.

use std::collections::BTreeMap;

use super::responses;
use crate::spec::Origin;
use crate::spec::notation::{Edge, Kind, Strategy};
use crate::{Model, Setup};

/// A count for each letter and superscript.
type BySlot = [[u64; 2]; 5];

pub struct Coverage {
    /// By phase: its steps, and the unchosen edges at all of them.
    steps: [u64; 5],
    weighed: [BySlot; 5],
    predicted: BySlot,
    /// The edges that the strategy does not choose now.
    unchosen: BySlot,
}

impl Coverage {
    pub fn new(strategy: &Strategy) -> Self {
        let unchosen =
            Kind::PLAYER_0.map(|kind| [true, false].map(|bit| strategy.0.layers(kind, bit).len()));
        Self { steps: [0; 5], weighed: Default::default(), predicted: Default::default(), unchosen }
    }

    /// Counts a step that is held against Figures 5 and 6.
    #[inline]
    pub fn count_phase(&mut self, phase: u8) {
        let index = usize::from(phase) - 1;
        self.steps[index] += 1;
        let totals = self.weighed[index].as_flattened_mut().iter_mut();
        totals.zip(self.unchosen.as_flattened()).for_each(|(total, now)| *total += now);
    }

    /// Counts a switch that is held against Lemma 6.
    #[inline]
    pub fn count_prediction(&mut self, edge: Edge) {
        self.predicted[edge.node.kind as usize][usize::from(edge.label)] += 1;
    }

    /// Keeps up with the strategy as `edge` is switched.
    #[inline]
    pub fn follow(&mut self, edge: Edge) {
        let unchosen = &mut self.unchosen[edge.node.kind as usize];
        unchosen[usize::from(edge.label)] = unchosen[usize::from(edge.label)].saturating_sub(1);
        unchosen[usize::from(!edge.label)] += 1;
    }

    /// For each cell, the number of nodes or edges that it was held against. `cases` has those
    /// of Lemma 4.
    pub fn by_cell(&self, setup: &Setup, cases: &[u64]) -> BTreeMap<String, u64> {
        let mut uses = BTreeMap::new();
        for (kind, (steps, phase)) in
            itertools::iproduct!(Kind::PLAYER_0, self.steps.iter().zip(1..))
        {
            uses.insert(
                format!("figure-5/{}{phase}", kind.letter()),
                steps * setup.graph.layers(kind).len(),
            );
        }
        for cell in setup.cells().filter(|cell| cell.origin != Origin::AlwaysChosen) {
            let weighed = &self.weighed[usize::from(cell.phase) - 1];
            uses.insert(cell.id(), weighed[cell.kind as usize][usize::from(cell.label)]);
        }
        for cell in &setup.tables.increment {
            let count = self.predicted[cell.kind as usize][usize::from(cell.label)];
            uses.insert(format!("lemma-6/{}", cell.name()), count);
        }
        if setup.model == Model::Game {
            uses.extend(
                cases.iter().enumerate().map(|(case, &count)| (responses::name(case), count)),
            );
        }
        uses
    }
}
