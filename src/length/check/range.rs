//! Coq's integers have no limit, and it reads a default past the end of a list. Here layers and
//! exponents have 64 bits, and an index must be right.
//!
//! So the checker first refuses a least n from 2^16, any other such number from 2^32, and a number
//! that names no state, symbol, row or fact. All that it computes from them is a sum of a few terms,
//! each below 2^35 times a count of layers below 2^16, and so stays below 2^56. Coefficients have no
//! limit, but what is raised to a power, or multiplies the work, has one.

use num_integer::Integer;

use super::Rejection;
use super::rejection::require;
use crate::length::data::{
    Affine, Base, Bases, Choice, ClosedLength, Counting, Derivation, Entry, Expression, Judgement,
    Level, Multiple, Numbers, Pattern, Quantity, Reason, Scales, Subject, Symbol, Weights,
};

/// The most splits of a symbol. Each triples its cases.
const MAX_SPLITS: usize = 10;
/// The greatest distance of a class.
const MAX_DISTANCE: u16 = 1 << 10;
/// The most terms of a recurrence that are computed to reach what is compared.
const MAX_TERMS: usize = 1 << 14;
/// The most monomials to which a closed form may expand, and how deep it may be nested.
const MAX_MONOMIALS: u64 = 1 << 24;
const MAX_DEPTH: usize = 1 << 9;

fn within(holds: bool, what: &str) -> Result<(), Rejection> {
    require(holds, "range", || what.into())
}

fn is_small(number: i64) -> bool {
    number.unsigned_abs() < 1 << 32
}

fn affine_fits(Affine { per_n, per_i, constant }: Affine) -> bool {
    [per_n, per_i, constant].into_iter().all(is_small)
}

fn level_fits(level: Level) -> bool {
    affine_fits(level.into())
}

/// Coq compares bases as they are written, and asks that they are positive.
fn bases_fit(bases: Bases) -> bool {
    let fits = |Base { numerator, denominator }| {
        numerator > 0 && denominator > 0 && Integer::gcd(&numerator, &denominator) == 1
    };
    fits(bases.of_i) && fits(bases.of_n)
}

fn scales_fit(scales: Scales) -> bool {
    let Scales { base_per_n, base_constant, steepness, .. } = scales;
    let Scales { epsilon_exponent, bound_factor, bound_exponent, .. } = scales;
    let all =
        [base_per_n, base_constant, steepness, epsilon_exponent, bound_factor, bound_exponent];
    all.into_iter().all(is_small)
}

pub fn subject_fits(Subject { table, weights, .. }: &Subject) -> Result<(), Rejection> {
    let entry_fits = |entry: &Entry| match entry {
        Entry::To(name) => level_fits(name.layer),
        Entry::Fan(fan) => level_fits(fan.lowest) && level_fits(fan.highest),
    };
    let choice_fits = |choice: &Choice| choice.layer.is_none_or(level_fits);
    let table_fits = u16::try_from(table.least_n).is_ok()
        && table.rows.iter().flat_map(|row| &row.entries).all(entry_fits)
        && table.aliases.iter().all(|it| level_fits(it.name.layer) && level_fits(it.node.layer))
        && table.ordered_choices().chain(&table.starts).all(choice_fits);
    within(table_fits, "the table")?;

    let priorities_fit = |priorities: &[Affine]| {
        priorities.len() == table.rows.len() && priorities.iter().copied().all(affine_fits)
    };
    let numbers_fit = |own: &Numbers| {
        own.rewards.iter().flatten().chain([&own.rate]).all(|term| bases_fit(term.bases))
    };
    let weights_fit = match weights {
        Weights::Game { priorities, .. } => priorities_fit(priorities),
        Weights::PriorityMdp { priorities, rewards_from, .. } => {
            priorities_fit(priorities) && is_small(*rewards_from)
        }
        Weights::StatedMdp(numbers) => {
            numbers.len() == table.rows.len() && numbers.iter().all(numbers_fit)
        }
    };
    within(weights_fit && weights.scales().is_none_or(scales_fit), "the weights")
}

pub fn pattern_fits(Pattern { alphabet, words, .. }: &Pattern) -> Result<(), Rejection> {
    let symbol_fits = |Symbol { class, splits, .. }: &Symbol| {
        class.from_bottom.least().max(class.from_top.least()) <= MAX_DISTANCE
            && splits.len() <= MAX_SPLITS
    };
    within(alphabet.iter().all(symbol_fits), "a symbol")?;
    let (symbols, states) = (alphabet.len(), words.arcs.len());
    let arcs_fit = words.all_arcs().all(|(_, arc)| arc.symbol < symbols && arc.to < states);
    within(arcs_fit && words.end < states, "the automaton")
}

fn quantity_fits(quantity: Quantity) -> bool {
    match quantity {
        Quantity::Value(_, layer) => level_fits(layer),
        Quantity::Power(exponent) | Quantity::Count(exponent) => affine_fits(exponent),
        Quantity::Geometric(bases) | Quantity::Gain(bases) => bases_fit(bases),
    }
}

pub fn judgement_fits(proof: &Judgement) -> Result<(), Rejection> {
    let Judgement { reasons, rows, facts, rising, falling, meeting, refuting, below, above } =
        proof;
    let reason_fits = |reason: &Reason| match *reason {
        Reason::Positive(quantity) => quantity_fits(quantity),
        Reason::Dominates { low, high, .. } => affine_fits(low) && affine_fits(high),
        Reason::CountBelow(exponent) => affine_fits(exponent),
        Reason::Exceeds { high, low, .. } => bases_fit(high) && bases_fit(low),
        Reason::Same { layer, .. } => level_fits(layer),
    };
    within(reasons.iter().all(reason_fits), "a reason")?;
    let mut terms = rows.iter().chain(facts).flat_map(|inequality| inequality.sum.iter());
    within(terms.all(|(quantity, _)| quantity_fits(quantity)), "an inequality")?;

    let are_below = |end: usize, multiples: &[Multiple]| multiples.iter().all(|it| it.of < end);
    let derivation_fits = |Derivation { from_rows, from_below, from_above }: &Derivation| {
        are_below(rows.len(), from_rows)
            && are_below(facts.len(), from_below)
            && are_below(facts.len(), from_above)
    };
    let mut derivations =
        [rising, falling, meeting].into_iter().flatten().flatten().chain(refuting);
    let have_goals = rising.len().max(falling.len()) <= facts.len() && meeting.len() <= rows.len();
    within(have_goals && derivations.all(derivation_fits), "a derivation")?;
    let mut in_sets = below.iter().chain(above).flatten().flatten();
    within(in_sets.all(|&fact| fact < facts.len()), "a set of facts")
}

/// At least the number of monomials of `formula`, and its degree, unless it is nested too deep.
fn monomials(formula: &Expression, depth: usize) -> Option<u64> {
    let of_part = |part: &Expression| monomials(part, depth.checked_sub(1)?);
    match formula {
        Expression::Number(_) | Expression::TheN | Expression::Exponential(_) => Some(2),
        Expression::Add(f, g) | Expression::Subtract(f, g) => of_part(f)?.checked_add(of_part(g)?),
        Expression::Multiply(f, g) => of_part(f)?.checked_mul(of_part(g)?),
        Expression::Raise(f, exponent) => {
            of_part(f)?.checked_pow(u32::try_from(*exponent).ok()?.max(1))
        }
    }
}

pub fn counting_fits(counting: &Counting, form: Option<&ClosedLength>) -> Result<(), Rejection> {
    within(counting.state_from.max(counting.firsts.len()) <= MAX_TERMS, "the recurrence")?;
    let form_fits = |form: &ClosedLength| {
        usize::try_from(form.valid_from).is_ok_and(|n| n <= MAX_TERMS)
            && monomials(&form.numerator, MAX_DEPTH).is_some_and(|count| count <= MAX_MONOMIALS)
    };
    within(form.is_none_or(form_fits), "the closed form")
}
