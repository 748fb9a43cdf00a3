//! One question about a pattern, as linear algebra.
//!
//! Two neighbouring layers share only the quantities at the cut between them: values near it, the
//! values of far nodes, and powers. Symbols that have the same premises share one [`Space`].

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use indexmap::IndexMap;
use itertools::{Itertools, chain, iproduct};
use rustc_hash::FxBuildHasher;

use super::equations::Equations;
use super::rows::{Rows, Statement};
use super::space::Space;
use super::vector::Vector;
use crate::length::allowance::{Limit, Meter};
use crate::length::check::Layer;
use crate::length::data::{
    Automaton, Base, Bases, HERE, Level, Pattern, Quantity, Question, Reason, Subject, Terms, Track,
};

/// What one symbol says, by the numbers of rows and spaces.
pub struct Reading {
    pub space: usize,
    pub claims: Vec<usize>,
}

/// All that the search for facts knows.
pub struct System<'a> {
    pub words: &'a Automaton,
    pub rows: Rows,
    /// The coordinates of facts, in the words of the layer above the cut. Powers come last.
    pub cut: Vec<Quantity>,
    pub spaces: Vec<Space>,
    /// By symbol.
    pub readings: Vec<Reading>,
}

impl<'a> System<'a> {
    pub fn new(
        subject: &Subject,
        pattern: &'a Pattern,
        question: Question,
        meter: Meter,
    ) -> Result<Self, Limit> {
        let layers = pattern.alphabet.iter().map(|symbol| Layer { subject, symbol }).collect_vec();
        let mut rows = Rows::default();
        let statements: Vec<_> =
            layers.iter().map(|layer| rows.state(layer, question, meter)).try_collect()?;
        let quantities = rows.quantities();
        let cut = cut(&rows, &quantities, &statements, meter)?;
        let reasons = reasons(&quantities, &cut, meter)?;

        let mut claims_by_premises = IndexMap::<_, BTreeSet<usize>, FxBuildHasher>::default();
        let mut readings = Vec::new();
        for (layer, Statement { mut premises, claims }) in layers.iter().zip(statements) {
            meter.spend(2 * reasons.len())?;
            premises.extend(reasons.iter().filter_map(|&reason| rows.add_general(layer, reason)));
            let entry = claims_by_premises.entry(premises);
            let space = entry.index();
            entry.or_default().extend(&claims);
            readings.push(Reading { space, claims });
        }
        let (mut spaces, mut bytes) = (Vec::new(), 0);
        for (premises, claims) in claims_by_premises {
            let space = Space::new(&rows, premises, &claims, &cut, meter)?;
            bytes += space.bytes();
            meter.hold(bytes)?;
            spaces.push(space);
        }
        Ok(Self { words: &pattern.words, rows, cut, spaces, readings })
    }

    /// How many coordinates come before the powers. The marked edge's gain is among them, since
    /// it depends on the word as the values do.
    pub fn unknowns(&self) -> usize {
        self.cut.partition_point(|it| !matches!(it, Quantity::Geometric(_)))
    }

    /// A form at a cut, written out.
    pub fn terms(&self, form: &Vector) -> Terms {
        self.cut.iter().copied().zip(form.0.iter().cloned().map(RBig::from)).collect()
    }
}

/// The quantities that layers on both sides of a cut may speak of.
fn cut(
    rows: &Rows,
    quantities: &BTreeSet<Quantity>,
    statements: &[Statement],
    meter: Meter,
) -> Result<Vec<Quantity>, Limit> {
    let everywhere = equations_of_all_layers(rows, statements, meter)?;
    let mut offsets = BTreeMap::<Track, BTreeSet<i64>>::new();
    let mut cut = Vec::new();
    let mut powers = BTreeSet::from([Bases::ONE]);
    for &quantity in quantities {
        match quantity {
            Quantity::Value(track, Level::IPlus(offset)) => {
                offsets.entry(track).or_default().extend([0, offset]);
            }
            // What all layers can work out for themselves need not be passed on.
            Quantity::Value(..) if everywhere.solves_for(quantity) => {}
            // A reward e^n at the top may have shrunk to e^i on its way down.
            Quantity::Geometric(bases) => powers.extend([
                bases,
                Bases { of_i: Base::ONE, of_n: bases.of_n },
                Bases { of_i: bases.of_n, of_n: Base::ONE },
            ]),
            _ => cut.push(quantity),
        }
    }
    let mut near = Vec::new();
    for (track, offsets) in offsets {
        for offset in offsets.first().map_or(0, |it| *it)..offsets.last().map_or(0, |it| *it) {
            meter.spend(near.len())?;
            near.push(Quantity::Value(track, Level::IPlus(offset)));
        }
    }
    Ok(chain!(near, cut, powers.into_iter().map(Quantity::Geometric)).collect())
}

/// Those that every layer has, and that mean the same in each.
fn equations_of_all_layers(
    rows: &Rows,
    statements: &[Statement],
    meter: Meter,
) -> Result<Equations, Limit> {
    let premises = statements.iter().map(|it| it.premises.clone());
    let common = premises.reduce(|common, own| &common & &own).unwrap_or_default();
    let mut equations = Equations::default();
    for equation in common.iter().filter_map(|&row| rows.equation(row, &common)) {
        let row = &rows.all[equation.row];
        if row.lifted() == *row {
            equations.add(equation, &row.sum, meter)?;
        }
    }
    Ok(equations)
}

/// The reasons that tie far nodes to their layers, and that compare the powers.
fn reasons(
    quantities: &BTreeSet<Quantity>,
    cut: &[Quantity],
    meter: Meter,
) -> Result<Vec<Reason>, Limit> {
    let mut reasons = Vec::new();
    for &quantity in quantities {
        if let Quantity::Value(track, layer @ (Level::Const(_) | Level::NPlus(_))) = quantity
            && quantities.contains(&Quantity::Value(track, HERE))
        {
            reasons.extend([false, true].map(|negated| Reason::Same { track, layer, negated }));
        }
    }
    let powers = cut.iter().filter(|it| !matches!(it, Quantity::Value(..))).copied().collect_vec();
    meter.spend(powers.len().saturating_pow(2))?;
    meter.hold(powers.len().saturating_pow(2).saturating_mul(1000))?;
    reasons.extend(iproduct!(&powers, &powers).filter_map(|pair| match pair {
        (high, low) if high == low => Some(Reason::Positive(*high)),
        (&Quantity::Geometric(high), &Quantity::Geometric(low)) => {
            Some(Reason::Exceeds { of_gain: false, high, low })
        }
        (&Quantity::Gain(high), &Quantity::Gain(low)) => {
            Some(Reason::Exceeds { of_gain: true, high, low })
        }
        _ => None,
    }));
    Ok(reasons)
}
