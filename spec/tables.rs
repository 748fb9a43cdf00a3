//! All tables together, as printed or as repaired.

use std::sync::Arc;

use super::chances::{self, Figure7};
use super::length::{self, ClosedForm, Sizes};
use super::notation::Slot;
use super::notation::family::{Choice, Family};
use super::parameters::{self, Region};
use super::phases::Column;
use super::program::{self, Program};
use super::responses::Response;
use super::{Cell, Reading, Setting, completion, family, increment, phases, responses, switches};

/// The whole spec as a value: what is built, what a run is held against, and what is proved.
#[derive(Debug, Clone)]
pub(crate) struct Tables {
    pub reading: Reading,
    /// The graph, the ordering, the start, the rewards and the probabilities.
    pub family: Arc<Family>,
    pub terminal: Vec<Choice>,
    pub figure_7: Figure7,
    /// The N and ε for which the results on M_n are claimed.
    pub region: Region,
    /// LP_n.
    pub program: Program,
    /// Figure 5: the columns of phases 1 to 5.
    pub columns: [Column; 5],
    /// Figure 6, without its `?` cells.
    pub switches: Vec<Cell>,
    /// Our cells for those, for each [`Setting`].
    pub completion: [Vec<Cell>; 2],
    /// The cases of Lemma 4.
    pub responses: Vec<Response>,
    /// The switches of one increment, from the proof of Lemma 6.
    pub increment: Vec<Cell>,
    /// The number of switches of the run.
    pub length: ClosedForm,
    pub sizes: Sizes,
}

impl Tables {
    pub fn new(reading: Reading) -> Self {
        Self {
            reading,
            family: Arc::new(family::paper()),
            terminal: family::terminal(),
            figure_7: chances::figure_7(),
            region: parameters::PROVED,
            program: program::lp_n(),
            columns: phases::figure_5(),
            switches: switches::figure_6(),
            completion: [Setting::Game, Setting::Mdp].map(completion::completion),
            responses: responses::lemma_4(),
            increment: increment::lemma_6(),
            length: length::RUN_LENGTH,
            sizes: length::SIZES,
        }
    }

    #[inline]
    pub fn column(&self, phase: u8) -> &Column {
        &self.columns[usize::from(phase) - 1]
    }

    /// All fifty cells of the completed Figure 6, the paper's first.
    pub fn cells(&self, setting: Setting) -> impl Iterator<Item = &Cell> {
        self.switches.iter().chain(&self.completion[setting as usize])
    }

    /// The one of them for these edges in this phase.
    pub fn cell(&self, setting: Setting, slot: Slot, phase: u8) -> Option<&Cell> {
        self.cells(setting).find(|cell| (cell.slot(), cell.phase) == (slot, phase))
    }
}
