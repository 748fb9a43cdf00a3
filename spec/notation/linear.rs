//! What a linear program for every n is.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::cell::Reading;
use super::level::i;
use super::weight::one;
use super::{Kind, Name, Slot, Span, Weight};

/// The sum of the variables of one slot, over layers as seen from the constraint's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Variables {
    pub slot: Slot,
    pub layers: Span,
}

/// For each i in `layers`: x_i^0 + x_i^1 = `constant` + `inflow`, where x is the letter `kind`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    pub kind: Kind,
    pub layers: Span,
    pub constant: Weight,
    /// Each factor with the variables that it multiplies.
    pub inflow: Vec<(Weight, Vec<Variables>)>,
}

/// A part of the objective: for each i in `layers`, the variables `slots` of layer i times a sum
/// of rewards. The paper writes Ω(v) for the reward ⟨v⟩.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Gain {
    pub layers: Span,
    pub slots: Vec<Slot>,
    pub rewards: Vec<(Weight, Name<Kind>)>,
}

/// A linear program for every n, to be maximised over variables that are not negative.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Program {
    pub constraints: Vec<Constraint>,
    /// The objective as printed.
    pub objective: Vec<Gain>,
    /// What the repair adds to it.
    pub repair: Vec<Gain>,
}

impl Program {
    /// The parts of the objective in this reading.
    pub fn gains(&self, reading: Reading) -> impl Iterator<Item = &Gain> {
        self.objective
            .iter()
            .chain(self.repair.iter().filter(move |_| reading == Reading::Repaired))
    }
}

/// `terms` added up, in brackets if there are several.
fn sum(terms: impl Iterator<Item = impl Display>) -> String {
    match &terms.map(|term| term.to_string()).collect_vec()[..] {
        [term] => term.clone(),
        terms => format!("({})", terms.join(" + ")),
    }
}

fn times(factor: &Weight, rest: String) -> String {
    if *factor == one() { rest } else { format!("{factor}·{rest}") }
}

impl Display for Variables {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (letter, label) = (self.slot.0.letter(), u8::from(self.slot.1));
        match self.layers {
            Span { first, last } if first == last => write!(f, "{}^{label}", first.index(letter)),
            layers => write!(f, "Σ_{{j={layers}}} {letter}_j^{label}"),
        }
    }
}

impl Display for Constraint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let inflow = self.inflow.iter().map(|(factor, terms)| times(factor, sum(terms.iter())));
        let letter = self.kind.letter();
        write!(f, "{letter}_i^0 + {letter}_i^1 = {} + {}", self.constant, inflow.format(" + "))
    }
}

impl Display for Gain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let variables = self.slots.iter().map(|&slot| Variables { slot, layers: i().into() });
        let rewards = self.rewards.iter().map(|(factor, node)| times(factor, format!("⟨{node}⟩")));
        write!(f, "{}·{}", sum(variables), sum(rewards))
    }
}
