//! Evaluates a formula on a step, for all layers at once. Results past layer n + 1 mean nothing.
//!
//! Every step of every run passes through here. Atoms are inlined into the connectives above
//! them, because a call costs more than an atom does.

use super::formula::{Bit, Formula, I, Index, IndexName, Relation, Shape, Source, Word};
use super::{Counter, Kind, Layers, Mask, Strategy};

/// What the letters of a formula stand for. One index, i or j, runs over all layers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Context<'a> {
    pub counter: &'a Counter,
    pub strategy: &'a Strategy,
    pub phase: u8,
    /// Figure 5's k.
    stage: u8,
    running: IndexName,
    /// The value of each [`IndexName`], with 0 for the one that runs.
    values: [u8; 5],
}

/// Layers go up to n + 1 ≤ 251.
fn small(layer: usize) -> u8 {
    u8::try_from(layer).unwrap_or(u8::MAX)
}

impl<'a> Context<'a> {
    /// The context in which i runs.
    #[inline]
    pub fn new(counter: &'a Counter, strategy: &'a Strategy, phase: u8) -> Self {
        let next = counter.next_bits();
        let differing =
            strategy.0.layers(Kind::A, true) & !next | strategy.0.layers(Kind::A, false) & next;
        let values = [0, 0, differing.last().unwrap_or(1), counter.mu(), counter.nu()].map(small);
        Self { counter, strategy, phase, stage: 1, running: IndexName::I, values }
    }

    /// Lets i run, with Figure 5's j and k.
    #[inline]
    pub fn with_frontier(self, j: usize, stage: u8) -> Self {
        let [_, _, k, mu, nu] = self.values;
        Self { running: IndexName::I, values: [0, small(j), k, mu, nu], stage, ..self }
    }

    /// Lets j run, at the given i.
    #[inline]
    pub fn over_j(self, i: usize) -> Self {
        let [_, _, k, mu, nu] = self.values;
        Self { running: IndexName::J, values: [small(i), 0, k, mu, nu], ..self }
    }

    /// Lemma 4's k.
    pub fn k(&self) -> usize {
        self.values[IndexName::K as usize].into()
    }

    #[inline]
    fn fits_a_word(&self) -> bool {
        self.counter.n() + 1 < u64::BITS as usize
    }

    /// Whether `index` runs, and its value less the running index.
    #[inline(always)]
    fn place(&self, index: Index) -> (bool, usize) {
        (
            index.letter == self.running,
            usize::from(self.values[index.letter as usize]) + usize::from(index.offset),
        )
    }

    /// Where `index` lies in `set`.
    #[inline(always)]
    fn member<M: Mask>(&self, index: Index, set: M) -> M {
        match self.place(index) {
            (true, 0) => set,
            (true, offset) => set.shift_down(offset),
            (false, layer) => M::all_if(set.has(layer)),
        }
    }

    /// Where `left` < `right`, and where `left` ≤ `right`.
    #[inline(always)]
    fn order<M: Mask>(&self, left: Index, right: Index) -> (M, M) {
        let below = |end: usize, less: usize| M::below(end.saturating_sub(less));
        match (self.place(left), self.place(right)) {
            ((true, x), (false, y)) => (below(y, x), below(y + 1, x)),
            ((false, x), (true, y)) => (!below(x + 1, y), !below(x, y)),
            ((_, x), (_, y)) => (M::all_if(x < y), M::all_if(x <= y)),
        }
    }

    #[inline(always)]
    fn chosen<M: Mask>(&self, kind: Kind, label: bool) -> M {
        M::narrow(self.strategy.0.layers(kind, label))
    }
}

impl Bit {
    /// The values of the running index at which the bit has `value`.
    #[inline]
    pub(crate) fn layers(&self, value: bool, context: &Context) -> Layers {
        match context.fits_a_word() {
            true => Layers::widen(self.mask(value, context)),
            false => self.call(value, context),
        }
    }

    #[inline(never)]
    fn call<M: Mask>(&self, value: bool, context: &Context) -> M {
        self.mask(value, context)
    }

    #[inline(always)]
    fn mask<M: Mask>(&self, value: bool, context: &Context) -> M {
        let ones: M = match &self.0 {
            // An absent node has neither value, so this is no complement.
            Source::Sigma(kind, index) => {
                return context.member(*index, context.chosen(*kind, value));
            }
            Source::Constant(bit) => M::all_if(*bit),
            Source::Counter(word, index) => {
                let bits = match word {
                    Word::Current => M::narrow(context.counter.bits()),
                    Word::Next => M::narrow(context.counter.next_bits()),
                    Word::WithMu => M::narrow(context.counter.bits_with_mu()),
                };
                context.member(*index, bits)
            }
            Source::Indicator(condition) => condition.call(context),
            Source::Cases(parts) => {
                let (condition, then, otherwise) = &**parts;
                let holds: M = condition.call(context);
                holds & then.call(true, context) | !holds & otherwise.call(true, context)
            }
        };
        if value { ones } else { !ones }
    }
}

impl Formula {
    /// The values of the running index at which the formula holds.
    #[inline(always)]
    pub(crate) fn layers(&self, context: &Context) -> Layers {
        match context.fits_a_word() {
            true => Layers::widen(self.mask(context)),
            false => self.call(context),
        }
    }

    #[inline(never)]
    fn call<M: Mask>(&self, context: &Context) -> M {
        // The formula is the one part of a conjunction unless it is a connective itself.
        let (parts, is_and) = match &self.0 {
            Shape::And(parts) => (&parts[..], true),
            Shape::Or(parts) => (&parts[..], false),
            _ => (std::slice::from_ref(self), true),
        };
        let mut holds = M::all_if(is_and);
        for part in parts {
            let part: M = part.mask(context);
            holds = if is_and { holds & part } else { holds | part };
            if holds == M::all_if(!is_and) {
                break;
            }
        }
        holds
    }

    #[inline(always)]
    fn mask<M: Mask>(&self, context: &Context) -> M {
        match &self.0 {
            Shape::Constant(truth) => M::all_if(*truth),
            Shape::Same(bit, Bit(Source::Constant(value))) => bit.mask(*value, context),
            Shape::Same(x, y) => {
                let both = |value| x.call::<M>(value, context) & y.call(value, context);
                both(false) | both(true)
            }
            &Shape::Compare(x, relation, y) => {
                let (below, at_most) = context.order::<M>(x, y);
                match relation {
                    Relation::Below => below,
                    Relation::AtMost => at_most,
                    Relation::Equal => at_most & !below,
                    Relation::AtLeast => !below,
                    Relation::Above => !at_most,
                }
            }
            Shape::StageAbove(stage) => M::all_if(context.stage > *stage),
            Shape::Phase(phase) => M::all_if(context.phase == *phase),
            &Shape::IfExists(kind, index, value) => {
                !context.member(index, context.chosen::<M>(kind, !value))
            }
            &Shape::SomeBelow(kind, value) => {
                let lowest = context.strategy.0.layers(kind, value).first();
                context.member(I, lowest.map_or(M::all_if(false), |j| !M::below(j + 1)))
            }
            Shape::Not(body) => !body.call::<M>(context),
            Shape::And(_) | Shape::Or(_) => self.call(context),
        }
    }
}
