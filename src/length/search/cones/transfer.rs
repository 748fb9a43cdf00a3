//! Carries a cone across a layer, from one of its cuts to the other.
//!
//! The facts at the first cut and the layer's own bounds leave a cone in the layer's space, which
//! is projected to the second cut. The same cones meet the same layers again and again, so each
//! gets a name, and what becomes of it is remembered.

use std::collections::BTreeSet;
use std::rc::Rc;

use dashu_int::IBig;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::{Itertools, chain};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cone::Cone;
use super::space::Cut;
use super::system::System;
use super::vector::Vector;
use crate::length::allowance::{Limit, Meter};
use crate::length::data::Quantity;

/// The name of what is known at a cut: of a cone of forms that are ≥ 0 there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Known(usize);

/// An arc of the pattern in the direction of reading, without its claims.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Passage {
    pub space: usize,
    pub to: usize,
}

/// What is possible in a layer, given what is known at the cut where it is entered.
struct Image {
    in_layer: Cone,
    at_exit: Cone,
}

/// The layers of a system, all read in one direction.
pub struct Transfer<'a> {
    system: &'a System<'a>,
    entry: Cut,
    /// By state.
    passages: Vec<Vec<Passage>>,
    /// By state, lines along which nothing shall be known.
    forgotten: Vec<Cone>,
    names: IndexSet<Cone, FxBuildHasher>,
    images: FxHashMap<(Known, usize), Rc<Image>>,
    bytes: usize,
    meter: Meter<'a>,
}

impl<'a> Transfer<'a> {
    /// If it is `relative`, the layers above a cut tell only of differences of values.
    pub fn new(
        system: &'a System,
        entry: Cut,
        relative: bool,
        meter: Meter<'a>,
    ) -> Result<Self, Limit> {
        let mut passages = vec![BTreeSet::new(); system.words.arcs.len()];
        for (lower, arc) in system.words.all_arcs() {
            let (from, to) = if entry == Cut::Lower { (lower, arc.to) } else { (arc.to, lower) };
            passages[from].insert(Passage { space: system.readings[arc.symbol].space, to });
        }
        let passages = passages.into_iter().map(Vec::from_iter).collect_vec();
        let dimension = system.cut.len();
        let is_value = |place: &usize| matches!(system.cut[*place], Quantity::Value(..));
        let shift: Vector = (0..dimension).map(|place| IBig::from(is_value(&place))).collect();
        meter.hold(shift.bytes(passages.len().saturating_mul(dimension)))?;
        let forgotten_at = |wanted: BTreeSet<usize>| {
            let unwanted = (0..dimension).filter(is_value).filter(|it| !wanted.contains(it));
            let shift = (relative && entry == Cut::Upper).then(|| shift.clone());
            let lines = unwanted.map(|place| Vector::unit(dimension, place)).chain(shift);
            Cone { lines: lines.collect(), rays: Vec::new() }
        };
        let wanted = wanted(system, entry, &passages, meter)?;
        Ok(Self {
            system,
            entry,
            passages,
            forgotten: wanted.into_iter().map(forgotten_at).collect(),
            names: IndexSet::from_iter([Cone::default()]),
            images: FxHashMap::default(),
            bytes: 0,
            meter,
        })
    }

    pub fn first_state(&self) -> usize {
        if self.entry == Cut::Lower { 0 } else { self.system.words.end }
    }

    pub fn passages_from(&self, state: usize) -> &[Passage] {
        self.passages.get(state).map_or(&[], Vec::as_slice)
    }

    pub fn name(&mut self, forms: Cone) -> Result<Known, Limit> {
        let bytes = forms.bytes();
        let (number, is_new) = self.names.insert_full(forms);
        if is_new {
            self.keep(bytes)?;
        }
        Ok(Known(number))
    }

    pub fn forms(&self, known: Known) -> &Cone {
        &self.names[known.0]
    }

    fn keep(&mut self, bytes: usize) -> Result<(), Limit> {
        self.bytes += bytes;
        self.meter.hold(self.bytes)
    }

    fn image(&mut self, known: Known, passage: Passage) -> Result<Rc<Image>, Limit> {
        if let Some(image) = self.images.get(&(known, passage.space)) {
            return Ok(Rc::clone(image));
        }
        let space = &self.system.spaces[passage.space];
        self.meter.spend(space.steps(self.forms(known).size()))?;
        let mut forms = self.forms(known).mapped(|form| space.pulled_back(self.entry, form));
        forms.rays.splice(..0, space.bounds.values().map(|it| it.form.clone()));
        let in_layer = forms.dual(space.dimension, self.meter)?;
        self.meter.spend(space.steps(in_layer.size()))?;
        let at_exit = in_layer.mapped(|point| space.projected(self.entry.opposite(), point));
        self.keep(in_layer.bytes() + at_exit.bytes())?;
        let image = Rc::new(Image { in_layer, at_exit });
        self.images.insert((known, passage.space), Rc::clone(&image));
        Ok(image)
    }

    /// The hull of what is possible after any of these passages, which all lead to one state.
    pub fn hull(&mut self, ways: impl Iterator<Item = (Known, Passage)>) -> Result<Cone, Limit> {
        let (mut images, mut state) = (Vec::new(), None);
        for (known, passage) in ways.unique() {
            images.push(self.image(known, passage)?);
            state = Some(passage.to);
        }
        self.meter.spend(images.iter().map(|it| it.at_exit.size()).sum())?;
        let forgotten = state.map(|state| &self.forgotten[state]);
        Ok(Cone::hull(chain!(images.iter().map(|it| &it.at_exit), forgotten)))
    }

    /// The equations that hold after one passage.
    pub fn equations_after(&mut self, known: Known, passage: Passage) -> Result<Known, Limit> {
        let cone = self.hull([(known, passage)].into_iter())?;
        let lines = cone.equations(self.system.cut.len(), self.meter)?;
        self.name(Cone { lines, rays: Vec::new() })
    }

    /// Those of the `goals`, all ≥ 0 after the passage, that are > 0 there if the forms `strict`
    /// are before it. This is so if some strict premise is 0 on all rays on which the goal is.
    pub fn strict_after(
        &mut self,
        known: Known,
        strict: &[Vector],
        passage: Passage,
        goals: &[Vector],
    ) -> Result<Vec<Vector>, Limit> {
        let image = self.image(known, passage)?;
        let (space, rays) = (&self.system.spaces[passage.space], &image.in_layer.rays);
        self.meter.spend(space.steps((strict.len() + goals.len()) * (1 + rays.len() / 4)))?;
        let zeros = |form: &Vector| -> FixedBitSet {
            rays.iter().positions(|ray| form.dot(ray).is_zero()).collect()
        };
        let own = space.bounds.values().filter(|it| it.strict).map(|it| zeros(&it.form));
        let given = strict.iter().map(|form| zeros(&space.pulled_back(self.entry, form)));
        let premises = own.chain(given).collect_vec();
        let is_strict = |goal: &&Vector| {
            let face = zeros(&space.pulled_back(self.entry.opposite(), goal));
            premises.iter().any(|premise| face.is_subset(premise))
        };
        Ok(goals.iter().filter(is_strict).cloned().collect())
    }
}

/// By state, the places of the quantities at the cut that some layer yet to come speaks of.
fn wanted(
    system: &System,
    entry: Cut,
    passages: &[Vec<Passage>],
    meter: Meter,
) -> Result<Vec<BTreeSet<usize>>, Limit> {
    let names = |cut: Cut| {
        let name = |&it| cut.quantity_in_layer(it).iter().next().map_or(it, |term| term.0);
        system.cut.iter().map(name).collect_vec()
    };
    let (at_entry, at_exit) = (names(entry), names(entry.opposite()));
    let onward = at_entry.iter().map(|name| at_exit.iter().position(|it| it == name)).collect_vec();
    let mut wanted = vec![BTreeSet::new(); passages.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (state, own) in passages.iter().enumerate() {
            meter.spend(1 + own.len() * at_entry.len() / 10)?;
            for (place, name) in at_entry.iter().enumerate() {
                let wants = |passage: &Passage| {
                    system.spaces[passage.space].mentioned.contains(name)
                        || onward[place].is_some_and(|it| wanted[passage.to].contains(&it))
                };
                if own.iter().any(wants) {
                    has_grown |= wanted[state].insert(place);
                }
            }
        }
    }
    Ok(wanted)
}
