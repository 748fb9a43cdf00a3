//! All tables together, as printed or as repaired.

use std::sync::Arc;

use super::chances::{self, Figure7};
use super::length::{self, ClosedForm, Sizes};
use super::notation::family::{Choice, Family};
use super::notation::{Kind, Slot, slot_name};
use super::parameters::{self, Region};
use super::phases::Column;
use super::program::{self, Program};
use super::responses::Response;
use super::{Formula, completion, family, increment, phases, responses, switches};

/// Whether a faulty cell is taken as printed or as repaired.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    Printed,
    Repaired,
}

impl Reading {
    pub fn of(as_printed: bool) -> Self {
        if as_printed { Self::Printed } else { Self::Repaired }
    }
}

/// Whether edges compare as in G_n or as in M_n.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Game,
    Mdp,
}

/// Whose cell it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Paper,
    Ours,
    /// Ours, in a phase in which σ chooses all the cell's edges.
    AlwaysChosen,
}

/// A condition on the edges `kind`_i^`label`, in one phase.
#[derive(Debug, Clone)]
pub(crate) struct Cell {
    pub kind: Kind,
    pub label: bool,
    pub phase: u8,
    pub origin: Origin,
    pub printed: Formula,
    /// Where `printed` is our reading of the text, what we put in.
    pub our_reading: Option<&'static str>,
    /// What to read instead, if the printed form is faulty.
    pub repair: Option<Formula>,
}

impl Cell {
    pub fn new(phase: u8, kind: Kind, label: u8, printed: Formula) -> Self {
        Self {
            kind,
            label: label == 1,
            phase,
            origin: Origin::Paper,
            printed,
            our_reading: None,
            repair: None,
        }
    }

    pub fn read_as(self, note: &'static str) -> Self {
        Self { our_reading: Some(note), ..self }
    }

    pub fn repaired(self, repair: Formula) -> Self {
        Self { repair: Some(repair), ..self }
    }

    #[inline]
    pub fn formula(&self, reading: Reading) -> &Formula {
        match (&self.repair, reading) {
            (Some(repair), Reading::Repaired) => repair,
            _ => &self.printed,
        }
    }

    pub fn slot(&self) -> Slot {
        (self.kind, self.label)
    }

    /// The cell's short name: `d0` for one of the paper's, and `d0-3` for ours in phase 3.
    pub fn name(&self) -> String {
        match self.origin {
            Origin::Paper => slot_name(self.slot()),
            _ => format!("{}-{}", slot_name(self.slot()), self.phase),
        }
    }

    /// The id of a cell of Figure 6, or of its completion.
    pub fn id(&self) -> String {
        let table = if self.origin == Origin::Paper { "figure-6" } else { "completion" };
        format!("{table}/{}", self.name())
    }

    /// The edges that the cell speaks of, such as `d_i^0`.
    pub fn edges(&self) -> String {
        format!("{}_i^{}", self.kind.letter(), u8::from(self.label))
    }
}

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
