//! What the judge may assume in a layer: the equations of its nodes, and what is known of rewards
//! and powers. Where the class does not settle something, there is no premise about it.
//!
//! In an MDP from priorities, a *fork* is a node of chance with several edges. Its value is its
//! reward, plus the mean over its common edges, plus its *noise*.

use std::ops::Range;

use dashu_ratio::RBig;
use itertools::Itertools;

use super::classes::{Link, Local, LocalEdge, Rung, next_rung};
use super::inequalities::{
    at_least, equal, minus, more_than, multiple, nothing, one, plus, signed,
};
use super::statement::power;
use super::symbols::setting_at;
use crate::length::data::Quantity::{Count, Gain, Geometric, Power, Value};
use crate::length::data::{
    Affine, Base, Bases, Class, Distance, Entry, HERE, Inequality, Level, Name, Numbers, Owner,
    Quantity, Question, Reason, Scales, Share, Slot, Stage, Subject, Symbol, Terms, Track, Weights,
};

/// One symbol, read as a layer of a family.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub subject: &'a Subject,
    pub symbol: &'a Symbol,
}

/// The least N that the theorem speaks of for this n.
pub(super) fn least_base(scales: &Scales, n: i64) -> i64 {
    scales.base_per_n * n + scales.base_constant
}

fn value_of(name: Name) -> Terms {
    one(Value(Track::Node(name.letter), name.layer))
}

fn noise_of(letter: usize) -> Terms {
    one(Value(Track::Noise(letter), HERE))
}

pub(super) fn ladder_at(stage: Stage, fan: Slot, layer: Level) -> Terms {
    one(Value(Track::Ladder(stage, fan), layer))
}

/// As in Coq, that of 0 is 0.
fn reciprocal(number: &RBig) -> RBig {
    if number.is_zero() { RBig::ZERO } else { RBig::ONE / number }
}

fn mean_of(edges: &[LocalEdge]) -> Terms {
    let total = edges.iter().fold(nothing(), |total, edge| plus(total, &value_of(edge.target)));
    total.scaled(&reciprocal(&edges.len().into()))
}

/// The probability of one of a node's `edges`.
pub(super) fn stated_chance(numbers: &Numbers, edges: &[LocalEdge], edge: &LocalEdge) -> RBig {
    if numbers.chances.is_empty() {
        return reciprocal(&edges.len().into());
    }
    numbers.chances.get(edge.label).cloned().unwrap_or_default()
}

/// Whether every layer knows the equation of this letter: it is a single node that has no choice
/// and no noise.
pub fn is_remote(Subject { table, weights, .. }: &Subject, letter: usize) -> bool {
    let has_one_value = table.rows.get(letter).is_none_or(|row| match row.owner {
        Owner::Sink => true,
        Owner::Player0 => false,
        Owner::Player1 => {
            matches!(row.entries[..], [Entry::To(_)]) || matches!(weights, Weights::StatedMdp(_))
        }
    });
    table.is_single(letter) && has_one_value
}

/// The greatest number that the class shows to be at most `of_i`^i·`of_n`^n, for positive bases.
pub fn least_geometric(class: Class, of_i: &RBig, of_n: &RBig) -> Option<RBig> {
    // Each layer on one side of this one multiplies the power by `growth`.
    let least_factor = |distance: Distance, growth: &RBig| {
        let is_least = matches!(distance, Distance::Exactly(_)) || RBig::ONE <= *growth;
        is_least.then(|| power(growth, distance.least()))
    };
    Some(least_factor(class.from_bottom, &(of_i * of_n))? * least_factor(class.from_top, of_n)?)
}

/// `leads_to`: a value is that of what follows. For the question whether plays end, it is at most
/// that.
fn leads_to(question: Question, own: &Terms, onward: &Terms) -> Vec<Inequality> {
    if question == Question::Ending { vec![at_least(onward, own)] } else { equal(own, onward) }
}

impl<'a> Layer<'a> {
    /// What its class knows of the table.
    pub fn local(self) -> Local<'a> {
        Local { table: &self.subject.table, class: self.symbol.class }
    }

    pub(super) fn letters(self) -> Range<usize> {
        0..self.subject.table.rows.len()
    }

    /// The value of the letter's node that this layer speaks of.
    pub fn own_value(self, letter: usize) -> Terms {
        value_of(Name { letter, layer: self.subject.table.own_layer(letter) })
    }

    /// All that holds in this layer and needs no reason.
    pub fn premises(self, question: Question) -> Vec<Inequality> {
        let table = &self.subject.table;
        let mut rows = Vec::new();
        for letter in self.letters() {
            rows.extend(self.node_rows(question, letter));
            rows.extend(self.reward_rows(question, letter));
            rows.extend(self.noise_rows(question, letter));
        }
        for slot in table.slots_of(Owner::Player0) {
            rows.extend(self.ladder_rows(question, Stage::Now, slot));
            rows.extend(self.ladder_rows(question, Stage::Next, slot));
        }
        for slot in table.slots_of(Owner::Player1) {
            rows.extend(self.ladder_rows(question, Stage::Answer, slot));
        }
        rows.extend(self.gain_rows(question));
        rows
    }
}

/// Rewards.
impl Layer<'_> {
    /// With priorities, all edges of a node earn alike.
    pub fn reward_of(self, slot: Slot) -> Quantity {
        let table = &self.subject.table;
        let own = table.own_layer(slot.letter);
        match self.subject.weights {
            Weights::StatedMdp(_) => {
                Value(Track::Reward(slot), if table.is_spread(slot) { HERE } else { own })
            }
            Weights::Game { .. } | Weights::PriorityMdp { .. } => {
                Value(Track::Reward(Slot { label: 0, ..slot }), own)
            }
        }
    }

    fn earned(self, question: Question, slot: Slot) -> Terms {
        if question == Question::Ending { nothing() } else { one(self.reward_of(slot)) }
    }

    /// The letter's node earns this power of −N, if that is not negative. Stated numbers have none.
    pub fn exponent_of(self, letter: usize) -> Option<Affine> {
        let (priorities, from) = match &self.subject.weights {
            Weights::Game { priorities, .. } => (priorities, 0),
            Weights::PriorityMdp { priorities, rewards_from, .. } => (priorities, *rewards_from),
            Weights::StatedMdp(_) => return None,
        };
        let priority = priorities.get(letter).copied().unwrap_or_default();
        let per_i = if self.subject.table.is_single(letter) { 0 } else { priority.per_i };
        Some(Affine { per_i, ..priority }.plus(-from))
    }

    fn power_rows(self, question: Question, letter: usize, exponent: Affine) -> Vec<Inequality> {
        let own = one(self.reward_of(Slot { letter, label: 0 }));
        let size = one(Power(exponent));
        let has_one_sign = exponent.per_n % 2 == 0 && exponent.per_i % 2 == 0;
        match self.local().affine_le(Affine::default(), exponent) {
            Some(false) => equal(&own, &nothing()),
            Some(true) if question == Question::Bounds => {
                vec![at_least(&size, &own), at_least(&own, &signed(true, size))]
            }
            Some(true) if has_one_sign => equal(&own, &signed(exponent.constant % 2 != 0, size)),
            Some(true) | None => Vec::new(),
        }
    }

    fn stated_rows(self, numbers: &Numbers, slot: Slot) -> Vec<Inequality> {
        let table = &self.subject.table;
        let has_layer = !table.is_single(slot.letter) || table.is_spread(slot);
        let written = numbers.rewards.get(slot.label).into_iter().flatten().map(|term| {
            let of_i = if has_layer { term.bases.of_i } else { Base::ONE };
            (Geometric(Bases { of_i, ..term.bases }), term.factor.clone())
        });
        equal(&one(self.reward_of(slot)), &written.collect())
    }

    fn reward_rows(self, question: Question, letter: usize) -> Vec<Inequality> {
        match (question, &self.subject.weights, self.exponent_of(letter)) {
            (Question::Ending, ..) => Vec::new(),
            (_, Weights::StatedMdp(numbers), _) => {
                let slots = self.subject.table.slots(letter);
                slots.flat_map(|slot| self.stated_rows(&numbers[letter], slot)).collect()
            }
            (_, _, exponent) => {
                exponent.map_or(Vec::new(), |it| self.power_rows(question, letter, it))
            }
        }
    }
}

/// Edges and ladders.
impl Layer<'_> {
    /// What it is worth to leave the ladder of `fan` here, for its node of this letter. The fan of
    /// a single node earns on its rungs, and any other before the ladder.
    pub(super) fn rung_worth(self, question: Question, fan: Slot, letter: usize) -> Terms {
        let target = value_of(Name { letter, layer: HERE });
        if self.subject.table.is_single(fan.letter) {
            plus(target, &self.earned(question, fan))
        } else {
            target
        }
    }

    /// The reward of the edge that this entry gives in a setting, plus the value of its target.
    pub fn offer(self, question: Question, stage: Stage, slot: Slot) -> Option<Terms> {
        match self.local().link(slot)? {
            Link::Absent => None,
            Link::Direct(target) => Some(plus(self.earned(question, slot), &value_of(target))),
            Link::Enters(layer) if self.subject.table.is_single(slot.letter) => {
                Some(ladder_at(stage, slot, layer))
            }
            Link::Enters(layer) => {
                Some(plus(self.earned(question, slot), &ladder_at(stage, slot, layer)))
            }
        }
    }

    fn ladder_rows(self, question: Question, stage: Stage, slot: Slot) -> Vec<Inequality> {
        let Some(Entry::Fan(fan)) = self.subject.table.entry_of(slot) else { return Vec::new() };
        let passes_on = match self.local().rung(fan) {
            Some(Rung::Gap) => true,
            Some(Rung::Inner) => setting_at(self.symbol, stage).skips.contains(&slot),
            Some(Rung::Last) => false,
            Some(Rung::Beyond) | None => return Vec::new(),
        };
        let onward = if passes_on {
            ladder_at(stage, slot, next_rung(fan.way))
        } else {
            self.rung_worth(question, slot, fan.letter)
        };
        leads_to(question, &ladder_at(stage, slot, HERE), &onward)
    }
}

/// Nodes.
impl Layer<'_> {
    fn chosen_rows(self, question: Question, stage: Stage, slot: Slot) -> Vec<Inequality> {
        let own = self.own_value(slot.letter);
        self.offer(question, stage, slot).map_or(Vec::new(), |it| leads_to(question, &own, &it))
    }

    fn chance_rows(
        self,
        question: Question,
        letter: usize,
        edges: &[LocalEdge],
    ) -> Vec<Inequality> {
        let own = self.own_value(letter);
        let reaches = |edge: &LocalEdge| at_least(&value_of(edge.target), &own);
        let earned = |label: usize| self.earned(question, Slot { letter, label });
        match (&self.subject.weights, question, edges) {
            (Weights::Game { .. }, ..) | (_, _, []) => Vec::new(),
            (Weights::StatedMdp(numbers), Question::Ending, _) => {
                let is_taken =
                    |edge: &&_| stated_chance(&numbers[letter], edges, edge) > RBig::ZERO;
                edges.iter().filter(is_taken).map(reaches).collect()
            }
            (Weights::StatedMdp(numbers), ..) => {
                let mut expected = nothing();
                for edge in edges {
                    let worth = plus(earned(edge.label), &value_of(edge.target));
                    expected.add_times(&stated_chance(&numbers[letter], edges, edge), &worth);
                }
                equal(&own, &expected)
            }
            (Weights::PriorityMdp { .. }, Question::Ending, _) => {
                edges.iter().map(reaches).collect()
            }
            (Weights::PriorityMdp { .. }, _, [only]) => {
                equal(&own, &plus(earned(0), &value_of(only.target)))
            }
            (Weights::PriorityMdp { .. }, _, [_, common @ ..]) => {
                equal(&own, &plus(plus(earned(0), &mean_of(common)), &noise_of(letter)))
            }
        }
    }

    fn node_rows(self, question: Question, letter: usize) -> Vec<Inequality> {
        let is_remote = is_remote(self.subject, letter);
        if !is_remote && self.local().is_here(letter) != Some(true) {
            return Vec::new();
        }
        match self.subject.table.row_owner(letter) {
            Owner::Sink => leads_to(question, &self.own_value(letter), &nothing()),
            Owner::Player0 => {
                let label = self.symbol.now.pick(letter);
                self.chosen_rows(question, Stage::Now, Slot { letter, label })
            }
            Owner::Player1 if self.subject.weights.is_game() => {
                let label = if is_remote { 0 } else { self.symbol.answer.pick(letter) };
                self.chosen_rows(question, Stage::Answer, Slot { letter, label })
            }
            Owner::Player1 => {
                let edges = self.local().edges(letter).unwrap_or_default();
                self.chance_rows(question, letter, &edges)
            }
        }
    }
}

/// Noise.
impl Layer<'_> {
    /// How far the rare edge of the letter's fork in this layer leads the mean of the others.
    pub fn lead(self, letter: usize) -> Option<Terms> {
        let has_forks = matches!(self.subject.weights, Weights::PriorityMdp { .. });
        if !has_forks || self.local().owner(letter)? != Owner::Player1 {
            return None;
        }
        let edges = self.local().edges(letter)?;
        let (rare, common) = edges.split_first()?;
        (!common.is_empty()).then(|| minus(value_of(rare.target), &mean_of(common)))
    }

    /// Noise is ε times a difference of two values, each of which is within the bound.
    fn noise_rows(self, question: Question, letter: usize) -> Vec<Inequality> {
        let Weights::PriorityMdp { scales, .. } = self.subject.weights else { return Vec::new() };
        if question == Question::Ending || self.lead(letter).is_none() {
            return Vec::new();
        }
        let exponent = Affine::default().plus(scales.bound_exponent - scales.epsilon_exponent);
        let size = multiple(2 * scales.bound_factor, Power(exponent));
        [false, true].map(|negated| at_least(&size, &signed(negated, noise_of(letter)))).into()
    }

    /// A sum of leads and the same sum of noises have the same sign: they are 0, positive or
    /// negative.
    pub fn split_cases(self, split: &[Share]) -> [Vec<Inequality>; 3] {
        let (mut leads, mut noises, zero) = (nothing(), nothing(), nothing());
        for share in split {
            if let Some(lead) = self.lead(share.letter) {
                leads.add_times(&share.times.into(), &lead);
                noises.add_times(&share.times.into(), &noise_of(share.letter));
            }
        }
        let have_sign = |negated: bool| {
            let sums = [signed(negated, leads.clone()), signed(negated, noises.clone())];
            let strictly = sums.iter().map(|sum| more_than(sum, &zero));
            strictly.chain(sums.iter().map(|sum| at_least(sum, &zero))).collect()
        };
        [[equal(&leads, &zero), equal(&noises, &zero)].concat(), have_sign(false), have_sign(true)]
    }

    /// One of these lists of further premises holds.
    pub fn cases(self, question: Question) -> Vec<Vec<Inequality>> {
        if question == Question::Ending {
            return vec![Vec::new()];
        }
        self.symbol.splits.iter().rfold(vec![Vec::new()], |others, split| {
            let own = self.split_cases(split);
            let pairs = own.iter().cartesian_product(&others);
            pairs.map(|(case, other)| [case.as_slice(), other].concat()).collect()
        })
    }
}

/// Gains.
impl Layer<'_> {
    /// What the edge of player 0 that stands in this slot is worth, above the value of its source.
    pub fn advantage(self, question: Question, slot: Slot) -> Option<Terms> {
        let worth = match self.subject.table.entry_of(slot) {
            Some(Entry::Fan(fan)) => self.rung_worth(question, slot, fan.letter),
            Some(Entry::To(_)) | None => self.offer(question, Stage::Now, slot)?,
        };
        Some(minus(worth, &self.own_value(slot.letter)))
    }

    /// The advantage at which an edge of this letter gains as much as the marked one.
    pub fn matching(self, letter: usize) -> Terms {
        let rate = match &self.subject.weights {
            Weights::StatedMdp(numbers) => numbers.get(letter).map(|own| &own.rate),
            Weights::Game { .. } | Weights::PriorityMdp { .. } => None,
        };
        let Some(rate) = rate else { return one(Gain(Bases::ONE)) };
        let is_single = self.subject.table.is_single(letter);
        let of_i = if is_single { Base::ONE } else { rate.bases.of_i.inverse() };
        multiple(reciprocal(&rate.factor), Gain(Bases { of_i, of_n: rate.bases.of_n.inverse() }))
    }

    fn gain_rows(self, question: Question) -> Vec<Inequality> {
        let marked = self.symbol.marked().filter(|_| question == Question::Gains);
        let rows =
            |slot: Slot| Some(equal(&self.advantage(question, slot)?, &self.matching(slot.letter)));
        marked.and_then(rows).unwrap_or_default()
    }
}

/// Powers.
impl Layer<'_> {
    /// The fact that `reason` names, if it holds in all layers of the class. Bases are positive.
    pub fn general(self, reason: Reason) -> Option<Inequality> {
        let scales = self.subject.weights.scales();
        match reason {
            Reason::Positive(it @ Power(_)) => scales.map(|_| more_than(&one(it), &nothing())),
            Reason::Positive(it @ Count(_)) => scales.map(|_| at_least(&one(it), &nothing())),
            Reason::Positive(it @ (Geometric(_) | Gain(_))) => {
                Some(more_than(&one(it), &nothing()))
            }
            Reason::Positive(Value(..)) => None,
            Reason::Dominates { low, high, gap } => {
                let base = RBig::from(least_base(&scales?, self.subject.table.least_n));
                let is_apart = self.local().surely_le(low.plus(gap.into()), high);
                is_apart
                    .then(|| at_least(&one(Power(high)), &multiple(power(&base, gap), Power(low))))
            }
            Reason::CountBelow(exponent) => {
                let Scales { base_per_n, base_constant, .. } = scales?;
                let fixed = multiple(base_constant, Power(exponent));
                let least = plus(multiple(base_per_n, Count(exponent)), &fixed);
                Some(at_least(&one(Power(exponent.plus(1))), &least))
            }
            Reason::Exceeds { of_gain, high, low } => {
                let kind = if of_gain { Gain } else { Geometric };
                let of_i = high.of_i.value() / low.of_i.value();
                let of_n = high.of_n.value() / low.of_n.value();
                let ratio = least_geometric(self.symbol.class, &of_i, &of_n)?;
                Some(at_least(&one(kind(high)), &multiple(ratio, kind(low))))
            }
            Reason::Same { track, layer, negated } => {
                let value_in = |layer: Level| signed(negated, one(Value(track, layer)));
                self.local().eq(layer, HERE)?.then(|| at_least(&value_in(layer), &value_in(HERE)))
            }
        }
    }
}
