//! The sets of facts that the steps so far give each state, from one side.
//!
//! The search goes breadth first from that end of the words. A part of a word is dropped if another
//! reaches the same state with fewer facts, since whatever follows from those follows from its own.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::situations::Situations;
use super::steps::{Goal, Side, Steps};
use crate::length::allowance::{Limit, Meter};

/// An arc in one case of its symbol, in the direction in which a side's facts travel.
#[derive(Clone, Copy)]
pub struct Passage {
    pub situation: usize,
    pub to: usize,
}

/// The layers on one side of a cut.
pub struct Part {
    pub state: usize,
    pub known: FixedBitSet,
    /// The number of the part that is one layer shorter and that layer's situation, unless it is empty.
    origin: Option<(usize, usize)>,
}

pub struct Parts {
    pub side: Side,
    /// By state.
    pub passages: Vec<Vec<Passage>>,
    pub all: Vec<Part>,
    /// By state, the parts that have not been dropped.
    pub kept: Vec<Vec<usize>>,
}

impl Parts {
    pub fn of(
        side: Side,
        situations: &Situations,
        steps: &Steps,
        meter: Meter,
    ) -> Result<Self, Limit> {
        let words = &situations.pattern.words;
        let mut passages = vec![Vec::new(); words.arcs.len()];
        for (lower, arc) in words.all_arcs() {
            let (from, to) = if side == Side::Below { (lower, arc.to) } else { (arc.to, lower) };
            let cases = situations.of_symbol[arc.symbol].clone();
            passages[from].extend(cases.map(|situation| Passage { situation, to }));
        }
        let useful = useful_facts(side, &passages, steps, meter)?;
        let mut parts =
            Self { side, kept: vec![Vec::new(); passages.len()], passages, all: Vec::new() };
        let first = if side == Side::Below { 0 } else { words.end };
        parts.offer(Part { state: first, known: FixedBitSet::new(), origin: None });
        let mut number = 0;
        while let Some(&Part { state, .. }) = parts.all.get(number) {
            meter.hold(parts.all.len() * (100 + steps.facts.len() / 8))?;
            let count =
                if parts.kept[state].contains(&number) { parts.passages[state].len() } else { 0 };
            meter.spend(1 + count * (1 + parts.kept[state].len() / 32))?;
            for passage in 0..count {
                let Passage { situation, to } = parts.passages[state][passage];
                if let Some(mut known) =
                    steps.usable[situation].across(side, &parts.all[number].known)
                {
                    known.intersect_with(&useful[to]);
                    parts.offer(Part { state: to, known, origin: Some((number, situation)) });
                }
            }
            number += 1;
        }
        Ok(parts)
    }

    fn offer(&mut self, new: Part) {
        let kept = &mut self.kept[new.state];
        if !kept.iter().any(|&old| self.all[old].known.is_subset(&new.known)) {
            kept.retain(|&old| !new.known.is_subset(&self.all[old].known));
            kept.push(self.all.len());
            self.all.push(new);
        }
    }

    /// The situations of a part, from its cut to the end of the word.
    pub fn layers(&self, part: usize) -> Vec<usize> {
        let back =
            std::iter::successors(self.all[part].origin, |&(before, _)| self.all[before].origin);
        back.map(|(_, situation)| situation).collect_vec()
    }
}

/// By state, the facts from which some steps still lead to a claim or to a contradiction.
fn useful_facts(
    side: Side,
    passages: &[Vec<Passage>],
    steps: &Steps,
    meter: Meter,
) -> Result<Vec<FixedBitSet>, Limit> {
    let mut useful = vec![FixedBitSet::with_capacity(steps.facts.len()); passages.len()];
    for (state, own) in passages.iter().enumerate() {
        let usable = own.iter().map(|passage| &steps.usable[passage.situation]);
        let ends = usable.flat_map(|it| it.claiming.iter().chain(&it.refuting));
        useful[state].extend(ends.filter_map(|step| step.facts[side as usize]));
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (state, own) in passages.iter().enumerate() {
            meter.spend(1 + own.len() / 4)?;
            for passage in own {
                for step in &steps.usable[passage.situation].carrying[side as usize] {
                    if let (Goal::Fact(_, result), Some(source)) =
                        (step.goal, step.facts[side as usize])
                    {
                        has_grown |= useful[passage.to][result] && !useful[state].put(source);
                    }
                }
            }
        }
    }
    Ok(useful)
}
