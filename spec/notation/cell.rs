//! A cell of a table: a condition on the edges of one letter, as printed and as repaired.

use super::formula::Formula;
use super::{Kind, Slot, slot_name};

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
