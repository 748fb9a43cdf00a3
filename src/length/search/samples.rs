//! The engines' runs for the first n, with every state of the rule spelt as a word.

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::rows::is_listed;
use super::sets::{Code, EMPTY_WORD, NO_WORD, SetId, WordSets};
use crate::engine::Engine;
use crate::family::{Member, Model};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{
    Class, Distance, EndLayers, FamilyTable, LayerMark, LayerSymbol, SweepSlot,
};
use crate::length::failure::Failure;
use crate::length::run::Run;
use crate::spec::notation::family::{Family, Letter, OrderedRule};
use crate::spec::notation::unfold::Site;

/// Runs start here even if the family starts later, since long runs are dear.
const LATEST_START: usize = 4;

/// A place of the pointer.
struct PointerPlace {
    layer: usize,
    /// The slot's number among all slots.
    slot: u32,
    /// The edge there, if there is one.
    action: Option<usize>,
}

/// A state of the rule: a strategy, and an edge that the rule is looking at.
#[derive(Clone, Copy)]
struct RuleState {
    /// The number of switches that have led to the strategy.
    strategy: u32,
    /// The number of the pointer's place.
    place: u32,
    improves: bool,
}

/// What a layer's symbol says besides its mark.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    class: Class,
    /// For each letter, whether player 0 takes edge 1.
    bits: Vec<bool>,
}

/// One run.
struct RecordedRun {
    layers: usize,
    places: Vec<PointerPlace>,
    /// For each strategy in turn and each layer, the number of the class and bits.
    strategies: Vec<u32>,
    /// In the same places, the set of the one word that is spelt from there on, once it is known.
    rests: Vec<SetId>,
}

/// The words of the runs so far.
pub struct Samples<'a> {
    family: &'a Arc<Family>,
    table: &'a FamilyTable,
    model: Model,
    ends: EndLayers,
    slots: Vec<SweepSlot>,
    shapes: IndexSet<Shape, FxBuildHasher>,
    pub(super) sets: WordSets,
    /// The words by their number of symbols, which is n + 1.
    pub(super) words: Vec<SetId>,
    /// The number of switches of each run, from the family's least n.
    pub lengths: Vec<u64>,
}

impl<'a> Samples<'a> {
    pub fn new(
        family: &'a Arc<Family>,
        table: &'a FamilyTable,
        model: Model,
        ends: EndLayers,
    ) -> Self {
        let sweeps = table.sweeps.iter().enumerate();
        let slots = sweeps.flat_map(|(j, it)| (0..it.choices.len()).map(move |k| (j, k))).collect();
        let words = vec![NO_WORD; family.least_n.min(LATEST_START) + 1];
        let (shapes, lengths) = Default::default();
        let sets = WordSets::new();
        Self { family, table, model, ends, slots, shapes, sets, words, lengths }
    }

    /// The greatest n that has been run.
    pub fn last_n(&self) -> usize {
        self.words.len().saturating_sub(2)
    }

    pub(super) fn least_n(&self) -> usize {
        self.family.least_n
    }

    /// Makes the run for the next n.
    pub fn run_next(&mut self, meter: Meter) -> Result<(), Failure> {
        let n = self.words.len() - 1;
        match self.run(n, meter) {
            Ok((words, switches)) => {
                self.words.push(words);
                self.lengths.extend((n >= self.family.least_n).then_some(switches));
            }
            // The family promises nothing for this n.
            Err(Failure::BadInput(_)) if n < self.family.least_n => {
                self.words = vec![NO_WORD; n + 2]
            }
            Err(failure) => return Err(failure),
        }
        Ok(())
    }

    pub(super) fn symbol(&self, Code { shape, mark }: Code) -> LayerSymbol {
        let Shape { class, bits } = self.shapes[shape as usize].clone();
        let pointer = |mark: u32| LayerMark::Pointer(self.slots[mark as usize / 2], mark % 2 == 1);
        LayerSymbol { class, bits, mark: mark.checked_sub(1).map_or(LayerMark::Quiet, pointer) }
    }

    fn places(&self, member: &Member) -> Vec<PointerPlace> {
        let (mut places, mut first_slot, n) = (Vec::new(), 0, member.n);
        for sweep in &self.table.sweeps {
            for layer in (0..=n).map(|i| if sweep.upwards { i } else { n - i }) {
                for (slot, choice) in (first_slot..).zip(&sweep.choices) {
                    let site = Site { letter: Letter(choice.letter), layer };
                    let exists = is_listed(self.table, choice, layer, n);
                    let action = exists.then(|| 2 * member.id(site) + usize::from(choice.label));
                    places.push(PointerPlace { layer, slot, action });
                }
            }
            first_slot += sweep.choices.len() as u32;
        }
        places
    }

    /// The number of the class and bits of one layer.
    fn shape(&mut self, member: &Member, engine: &dyn Engine, layer: usize) -> u32 {
        let distance = |d: usize, cap: u16| match d < cap.into() {
            true => Distance::Exactly(d as u16),
            false => Distance::AtLeast(cap),
        };
        let from_top = distance(member.n - layer, self.ends.top);
        let class = Class { from_bottom: distance(layer, self.ends.bottom), from_top };
        let bit = |letter| {
            let site = Site { letter, layer };
            self.family.has(site, member.n) && engine.chosen().contains(2 * member.id(site) + 1)
        };
        let bits = self.family.letters().map(bit).collect();
        self.shapes.insert_full(Shape { class, bits }).0 as u32
    }

    /// The words of the run for n, and its number of switches.
    fn run(&mut self, n: usize, meter: Meter) -> Result<(SetId, u64), Failure> {
        let member = Member::new(self.family.clone(), n).map_err(Failure::BadInput)?;
        let mut run = Run::start(&member, self.model, meter)?;
        run.reaches_sink()?;
        let (layers, places) = (n + 1, self.places(&member));
        let mut strategies = (0..=n).map(|i| self.shape(&member, run.engine(), i)).collect_vec();
        let (mut states, mut place, mut switches) = (Vec::<RuleState>::new(), 0, 0u32);
        loop {
            let improving = run.engine().improving();
            let found = (place..places.len()).chain(0..place).find_map(|at| {
                let action = places[at].action.filter(|&action| improving.contains(action));
                let improves = action.is_some();
                states.push(RuleState { strategy: switches, place: at as u32, improves });
                Some((at, action?))
            });
            let Some((at, action)) = found else { break };
            run.switch(action)?;
            strategies.extend_from_within(strategies.len() - layers..);
            let changed = strategies.len() - layers + places[at].layer;
            strategies[changed] = self.shape(&member, run.engine(), places[at].layer);
            place = match self.table.rule {
                OrderedRule::Cunningham => at + 1,
                OrderedRule::Bland => 0,
            };
            switches = switches.checked_add(1).ok_or(Limit::Memory)?;
            meter.hold(self.sets.bytes() + size_of_val(&states[..]) + 8 * strategies.len())?;
        }
        run.reaches_sink()?;
        let rests = vec![NO_WORD; strategies.len()];
        let mut recording = RecordedRun { layers, places, strategies, rests };
        Ok((recording.spell(&mut self.sets, &mut states, 0, meter)?, switches.into()))
    }
}

impl RecordedRun {
    /// The set of what these states, which agree below `layer`, spell from there on.
    fn spell(
        &mut self,
        sets: &mut WordSets,
        states: &mut [RuleState],
        layer: usize,
        meter: Meter,
    ) -> Result<SetId, Failure> {
        if layer == self.layers {
            return Ok(EMPTY_WORD);
        }
        if let [RuleState { strategy, place, .. }] = *states
            && self.places[place as usize].layer < layer
        {
            return Ok(self.rest(sets, strategy as usize * self.layers, layer));
        }
        if states.len() > 256 {
            meter.spend(states.len() / 64)?;
            meter.hold(sets.bytes())?;
        }
        states.sort_unstable_by_key(|&state| self.code(state, layer));
        let (mut branches, mut rest) = (Vec::new(), states);
        while let Some(&first) = rest.first() {
            let code = self.code(first, layer);
            let (same, others) =
                rest.split_at_mut(rest.partition_point(|&it| self.code(it, layer) == code));
            branches.push((code, self.spell(sets, same, layer + 1, meter)?));
            rest = others;
        }
        Ok(sets.number(&branches))
    }

    /// The symbol that `state` has in `layer`.
    fn code(&self, state: RuleState, layer: usize) -> Code {
        let place = &self.places[state.place as usize];
        let mark =
            if place.layer == layer { 1 + 2 * place.slot + u32::from(state.improves) } else { 0 };
        Code { shape: self.strategies[state.strategy as usize * self.layers + layer], mark }
    }

    /// The set of the one word that the strategy at `offset` spells from `layer` on, unmarked.
    fn rest(&mut self, sets: &mut WordSets, offset: usize, layer: usize) -> SetId {
        if layer == self.layers {
            return EMPTY_WORD;
        }
        if self.rests[offset + layer] == NO_WORD {
            let code = Code { shape: self.strategies[offset + layer], mark: 0 };
            let branch = (code, self.rest(sets, offset, layer + 1));
            self.rests[offset + layer] = sets.number(&[branch]);
        }
        self.rests[offset + layer]
    }
}
