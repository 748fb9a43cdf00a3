//! The facts, premises and steps that have been found, and the layers in which each step serves.

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::cut::Slice;
use super::rows::{Constraints, RationalInequality, Situation};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Inequality, Inference, Reason, Refutation};

/// The number of the fact 0 > 0.
pub const ABSURD: usize = 1;

/// A refutation in the making.
pub struct PartialRefutation<'a> {
    rows: &'a Constraints<'a>,
    pub situations: &'a [Situation],
    /// The first two are 0 ≥ 0 and 0 > 0.
    facts: IndexSet<Inequality, FxBuildHasher>,
    /// Each with the situations that grant it.
    premises: IndexMap<(Reason, Inequality), FixedBitSet, FxBuildHasher>,
    steps: Vec<Inference>,
    /// By situation, the source and the result of each step that serves there.
    pub usable: Vec<Vec<(usize, usize)>>,
}

/// The least positive number that makes all of these whole.
fn common_scale<'a>(numbers: impl Iterator<Item = &'a RBig>) -> RBig {
    let (above, below) = numbers.fold((UBig::ZERO, UBig::ONE), |(above, below), x| {
        let shared = (&below).gcd(x.denominator());
        ((&above).gcd(x.numerator()), below / shared * x.denominator())
    });
    if above.is_zero() { RBig::ONE } else { RBig::from_parts(below.into(), above) }
}

fn whole(x: RBig) -> IBig {
    x.into_parts().0
}

fn scaled(inequality: &RationalInequality, scale: &RBig) -> Inequality {
    let terms = inequality.sum.iter().map(|(x, factor)| (whole(factor * scale), x));
    Inequality { strict: inequality.strict, terms: terms.collect() }
}

impl<'a> PartialRefutation<'a> {
    pub fn new(rows: &'a Constraints, situations: &'a [Situation]) -> Self {
        let bare = |strict| Inequality { strict, terms: Vec::new() };
        Self {
            rows,
            situations,
            facts: IndexSet::from_iter([false, true].map(bare)),
            premises: IndexMap::default(),
            steps: Vec::new(),
            usable: vec![Vec::new(); situations.len()],
        }
    }

    /// The whole refutation, once these sets of facts show that no word is left.
    pub fn finish(self, fact_sets: Vec<Vec<Vec<usize>>>) -> Refutation {
        Refutation {
            premises: self.premises.into_keys().collect(),
            facts: self.facts.into_iter().skip(ABSURD + 1).collect(),
            steps: self.steps,
            fact_sets,
        }
    }

    /// The number of facts, with the two that are not listed.
    pub fn size(&self) -> usize {
        self.facts.len()
    }

    /// About how much memory the steps take.
    pub fn bytes(&self) -> usize {
        1000 * self.steps.len() + 32 * self.usable.iter().map(Vec::len).sum::<usize>()
    }

    /// The number of the fact that is a multiple of `inequality`, and how often that goes into it.
    fn fact(&mut self, inequality: &RationalInequality) -> (usize, RBig) {
        let scale = common_scale(inequality.sum.0.values());
        (self.facts.insert_full(scaled(inequality, &scale)).0, RBig::ONE / scale)
    }

    /// The number of the premise that `reason` gives as `row`.
    fn premise(&mut self, reason: Reason, row: RationalInequality) -> usize {
        let entry = self.premises.entry((reason, scaled(&row, &RBig::ONE)));
        let number = entry.index();
        entry.or_insert_with(|| {
            let is_general = self.rows.arithmetic(reason).is_some_and(|it| it.1);
            let is_enough =
                |own: RationalInequality| own.sum == row.sum && own.strict >= row.strict;
            let grants = |at| is_general || self.rows.row(at, reason).is_some_and(is_enough);
            let mut granting = FixedBitSet::with_capacity(self.situations.len());
            granting.extend((0..self.situations.len()).filter(|&j| grants(&self.situations[j])));
            granting
        });
        number
    }

    /// Adds the step of `slice`, unless one between the same facts serves in its situation.
    pub fn add(&mut self, slice: &Slice, situation: usize, meter: Meter) -> Result<(), Limit> {
        let ((source, before), (result, after)) =
            (self.fact(&slice.source), self.fact(&slice.result));
        if self.usable[situation].contains(&(source, result)) {
            return Ok(());
        }
        let scale = common_scale(slice.uses.0.values().chain([&before, &after]));
        let has_surplus = slice.uses.iter().any(|it| matches!(it.0, Reason::Positive(_)));
        let needs_strict = slice.result.strict && !slice.source.strict && !has_surplus;
        let mut uses = Vec::new();
        for (reason, times) in slice.uses.iter() {
            let mut row = self.rows.row(&self.situations[situation], reason).unwrap_or_default();
            meter.spend(1 + self.situations.len() / 64)?;
            // A weak premise is granted in more cases.
            row.strict &= needs_strict || matches!(reason, Reason::Positive(_) | Reason::Wrong);
            uses.push((self.premise(reason, row), whole(times * &scale)));
        }
        for (j, usable) in self.usable.iter_mut().enumerate() {
            if uses.iter().all(|it| self.premises[it.0][j]) && !usable.contains(&(source, result)) {
                usable.push((source, result));
            }
        }
        let (source_factor, result_factor) = (whole(before * &scale), whole(after * &scale));
        self.steps.push(Inference { source, source_factor, result, result_factor, uses });
        Ok(())
    }

    /// The facts that follow from `known` in a layer with this situation.
    pub fn after(&self, situation: usize, known: &FixedBitSet) -> FixedBitSet {
        let mut next = FixedBitSet::with_capacity(self.size());
        next.insert(0);
        next.extend(self.usable[situation].iter().filter(|it| known.contains(it.0)).map(|it| it.1));
        next
    }
}
