//! The facts and derivations that have been found, and the situations in which each serves.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cut::Slice;
use super::situations::Situations;
use super::word::{Source, denial};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Derivation, Inequality, Multiple};

/// The side of a cut whose layers make a fact hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Below,
    Above,
}

/// What a derivation gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A fact at the next cut away from this side.
    Fact(Side, usize),
    /// The row with this number.
    Claim(usize),
    Absurd,
}

/// A derivation in short. It uses at most one fact from each side.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub goal: Goal,
    /// By side.
    pub facts: [Option<usize>; 2],
    /// The number of the derivation.
    pub number: usize,
}

/// What is known on each side of a layer.
pub type Window<'a> = [&'a FixedBitSet; 2];

/// The steps that serve in one situation.
#[derive(Default)]
pub struct Usable {
    /// By side.
    pub carrying: [Vec<Step>; 2],
    /// Only those for the symbol's own claims.
    pub claiming: Vec<Step>,
    pub refuting: Vec<Step>,
}

/// A judgement in the making.
#[derive(Default)]
pub struct Steps {
    pub facts: IndexSet<Inequality, FxBuildHasher>,
    pub derivations: Vec<(Step, Derivation)>,
    /// By situation.
    pub usable: Vec<Usable>,
}

/// The least positive number that makes all of these whole.
pub fn whole_scale<'a>(numbers: impl Iterator<Item = &'a RBig>) -> RBig {
    let (above, below) = numbers.fold((UBig::ZERO, UBig::ONE), |(above, below), x| {
        let shared = (&below).gcd(x.denominator());
        ((&above).gcd(x.numerator()), below / shared * x.denominator())
    });
    if above.is_zero() { RBig::ONE } else { RBig::from_parts(below.into(), above) }
}

impl Step {
    pub fn applies(&self, window: Window) -> bool {
        self.facts.iter().zip(window).all(|(fact, known)| fact.is_none_or(|it| known.contains(it)))
    }
}

impl Usable {
    fn list(&mut self, goal: Goal) -> &mut Vec<Step> {
        match goal {
            Goal::Fact(side, _) => &mut self.carrying[side as usize],
            Goal::Claim(_) => &mut self.claiming,
            Goal::Absurd => &mut self.refuting,
        }
    }

    /// Whether a step does what this one does.
    fn has(&mut self, step: Step) -> bool {
        self.list(step.goal).iter().any(|old| (old.goal, old.facts) == (step.goal, step.facts))
    }

    /// The first step that gives `goal` in this window.
    pub fn step_to(&self, goal: Goal, window: Window) -> Option<&Step> {
        let steps = match goal {
            Goal::Fact(side, _) => &self.carrying[side as usize],
            Goal::Claim(_) => &self.claiming,
            Goal::Absurd => &self.refuting,
        };
        steps.iter().find(|step| step.goal == goal && step.applies(window))
    }

    /// The facts that pass the layer, if these are `known` on one side and do not rule it out.
    pub fn across(&self, side: Side, known: &FixedBitSet) -> Option<FixedBitSet> {
        let nothing = FixedBitSet::new();
        let window = one_sided(side, known, &nothing);
        if self.step_to(Goal::Absurd, window).is_some() {
            return None;
        }
        let steps = self.carrying[side as usize].iter().filter(|step| step.applies(window));
        let facts = steps
            .filter_map(|step| if let Goal::Fact(_, it) = step.goal { Some(it) } else { None });
        Some(facts.collect())
    }
}

/// The window with `known` on one side and `other` on the other.
pub fn one_sided<'a>(side: Side, known: &'a FixedBitSet, other: &'a FixedBitSet) -> Window<'a> {
    if side == Side::Below { [known, other] } else { [other, known] }
}

impl Steps {
    /// About how much memory they take.
    pub fn bytes(&self) -> usize {
        let listed =
            |it: &Usable| it.carrying.iter().chain([&it.claiming]).map(Vec::len).sum::<usize>();
        2000 * self.derivations.len()
            + size_of::<Step>() * self.usable.iter().map(listed).sum::<usize>()
    }

    /// Gives the situations that are new their steps.
    pub fn catch_up(&mut self, situations: &Situations, meter: Meter) -> Result<(), Limit> {
        for situation in self.usable.len()..situations.all.len() {
            meter.spend(1 + self.derivations.len() / 64)?;
            self.usable.push(Usable::default());
            (0..self.derivations.len())
                .for_each(|number| self.offer(situations, situation, number));
        }
        Ok(())
    }

    fn offer(&mut self, situations: &Situations, situation: usize, number: usize) {
        let ((step, derivation), own) = (&self.derivations[number], &situations.all[situation]);
        let usable = &mut self.usable[situation];
        if derivation.from_rows.iter().all(|row| own.holding.contains(row.of))
            && !matches!(step.goal, Goal::Claim(row) if !situations.claims[own.symbol].contains(&row))
            && !usable.has(*step)
        {
            usable.list(step.goal).push(*step);
        }
    }

    /// The fact that `inequality` is a multiple of. One that says nothing is none.
    fn fact(&mut self, inequality: &Inequality) -> Option<Multiple> {
        let scale = whole_scale(inequality.sum.0.values());
        let fact = Inequality { strict: inequality.strict, sum: inequality.sum.scaled(&scale) };
        (fact != Inequality::default())
            .then(|| Multiple { of: self.facts.insert_full(fact).0, times: RBig::ONE / scale })
    }

    /// Adds the derivation for a slice of a proof that is to meet in the layer `meeting`.
    ///
    /// Below that layer the proof's facts hold. Above it they would follow from the denied claim, and
    /// lead to a contradiction, so there their opposites hold.
    pub fn add(
        &mut self,
        situations: &mut Situations,
        situation: usize,
        slice: &Slice,
        meeting: usize,
        claim: usize,
        meter: Meter,
    ) -> Result<(), Limit> {
        let is_absurd = |inequality: &Inequality| *inequality == Inequality::absurd();
        let (lower, upper) = match slice.layer.cmp(&meeting) {
            std::cmp::Ordering::Less => (slice.source.clone(), slice.result.clone()),
            std::cmp::Ordering::Equal => (slice.source.clone(), denial(&slice.result)),
            std::cmp::Ordering::Greater => (denial(&slice.source), denial(&slice.result)),
        };
        let absurd = [is_absurd(&lower), is_absurd(&upper)];
        let (mut lower, mut upper) = (self.fact(&lower), self.fact(&upper));
        let denied = slice.uses.get(Source::Denial);
        let (goal, size) = match slice.layer.cmp(&meeting) {
            std::cmp::Ordering::Equal if denied.is_zero() => (Goal::Absurd, RBig::ONE),
            std::cmp::Ordering::Equal => (Goal::Claim(claim), denied),
            order => {
                let (side, result, is_absurd) = match order.is_lt() {
                    true => (Side::Below, upper.take(), absurd[1]),
                    false => (Side::Above, lower.take(), absurd[0]),
                };
                let Some(Multiple { of, times }) = result else { return Ok(()) };
                (if is_absurd { Goal::Absurd } else { Goal::Fact(side, of) }, times)
            }
        };
        let facts = [&lower, &upper].map(|fact| fact.as_ref().map(|it| it.of));
        let step = Step { goal, facts, number: self.derivations.len() };
        if self.usable[situation].has(step) {
            return Ok(());
        }
        let share = |Multiple { of, times }| Multiple { of, times: times / &size };
        let mut from_rows = Vec::new();
        for (source, times) in slice.uses.iter() {
            let row = match source {
                Source::Row(row) => Some(row),
                Source::General(reason) => situations.row_for(reason, meter)?,
                Source::Denial => None,
            };
            from_rows.extend(row.map(|of| share(Multiple { of, times: times.clone() })));
        }
        let [from_below, from_above] = [lower, upper].map(|fact| Vec::from_iter(fact.map(share)));
        self.derivations.push((step, Derivation { from_rows, from_below, from_above }));
        meter.spend(1 + self.usable.len() / 32)?;
        (0..self.usable.len()).for_each(|situation| self.offer(situations, situation, step.number));
        Ok(())
    }
}
