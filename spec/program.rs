//! Section 4.4: LP_n. A variable that does not exist is 0.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::Reading;
use super::notation::Kind::{self, A, B, C, D, E, G, H, S};
use super::notation::level::{Level, i, layer, n};
use super::notation::weight::{epsilon, one};
use super::notation::{Name, Slot, Span, Weight};

/// The paper's program.
#[rustfmt::skip]
pub fn lp_n() -> Program {
    let x = |kind, label: u8, at: Level| Variables { slot: (kind, label == 1), layers: at.into() };
    let ones = |at| [A, B, C, D, E].map(|kind| x(kind, 1, at)).to_vec();
    let (first, second) = (layer(1), layer(2));
    let into_f1 = || vec![x(B, 0, second), x(C, 0, second), x(D, 0, second), x(E, 1, first)];
    let every_e0 = Variables { slot: (E, false), layers: Span::ALL };
    let half = || (one() - epsilon()) / 2;
    let row = |kind, layers, inflow| Constraint { kind, layers, constant: one(), inflow };

    let gain = |layers, slots: &[(Kind, u8)], rewards| {
        Gain { layers, slots: slots.iter().map(|&(kind, bit)| (kind, bit == 1)).collect(), rewards }
    };
    let through_g = |at| vec![(one(), G.of(at)), (epsilon(), H.of(at))];
    Program {
        constraints: vec![
            row(A, second.into(),    vec![(epsilon(), into_f1())]),
            row(A, layer(3).to(n()),   vec![(one(), vec![x(A, 0, i() - 1)]), (epsilon(), ones(i() - 1))]),
            row(B, second.to(n() - 1), vec![(one(), vec![x(B, 0, i() + 1), x(D, 0, i() + 1)])]),
            row(C, second.to(n() - 1), vec![(one(), vec![x(C, 0, i() + 1)])]),
            row(C, n().into(),         vec![(one(), vec![every_e0])]),
            row(D, second.to(n()),     vec![(half(), ones(i()))]),
            row(E, first.into(),     vec![(one() - epsilon(), into_f1())]),
            row(E, second.to(n()),     vec![(half(), ones(i()))]),
        ],
        objective: vec![
            gain(Span::ALL, &[(A, 1), (B, 1), (C, 1)], through_g(i())),
            gain(Span::ALL, &[(D, 1), (E, 1)],         vec![(epsilon(), H.of(i()))]),
            gain(Span::ALL, &[(E, 0)],                 vec![(one(), S.of(layer(0)))]),
        ],
        // These three edges enter g_1 too, as the constraints (a_2) and (e_1) have it.
        repair: vec![
            gain(second.into(), &[(B, 0), (C, 0), (D, 0)], through_g(first)),
        ],
    }
}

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
