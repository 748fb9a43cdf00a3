//! What a theorem about a family is to speak of: its table, its weights in one model, and its rule.
//!
//! Nothing trusts this translation. `compare.rs` holds it against the engines' instances.

use dashu_ratio::RBig;
use itertools::Itertools;

use super::data::{
    Affine, Alias, Base, Bases, Choice, Entry, Fan, Level, Name, Numbers, Owner, Row, RuleName,
    Scales, Span, Subject, Sweep, Table, Term, Weights,
};
use crate::Rational;
use crate::engine::Field;
use crate::family::Model;
use crate::spec::notation::family::{self as file, Direction, Family, FamilyRule, Letter};
use crate::spec::notation::level::{self, Anchor};
use crate::spec::notation::powers::{Power, PowerSum};

/// The subject for the game of `family`, or else for its MDP, or why there is none.
pub fn state(family: &Family, model: Model) -> Result<Subject, String> {
    let rule = rule_name(family.rule).ok_or("A certificate cannot state this rule.")?;
    let alias = |alias: &file::Alias| Alias { name: name(alias.name), node: name(alias.node) };
    let table = Table {
        least_n: family.least_n.try_into().map_err(|_| "The least n is too large.")?,
        rows: family.letters().map(|letter| row(family, letter)).try_collect()?,
        aliases: family.aliases.iter().map(alias).collect(),
        sweeps: if rule == RuleName::SwitchAll { Vec::new() } else { sweeps(family) },
        starts: family.start.iter().map(choice).collect(),
    };
    Ok(Subject { table, weights: weights(family, model)?, rule })
}

/// The same rule, if the checker knows it.
pub fn rule_name(rule: FamilyRule) -> Option<RuleName> {
    match rule {
        FamilyRule::Bland => Some(RuleName::Bland),
        FamilyRule::Cunningham => Some(RuleName::Cunningham),
        FamilyRule::Dantzig => Some(RuleName::Dantzig),
        FamilyRule::Zadeh => Some(RuleName::Zadeh),
        FamilyRule::LeastRecentlyEntered => Some(RuleName::LeastRecentlyEntered),
        FamilyRule::SwitchAll => Some(RuleName::SwitchAll),
        FamilyRule::LeastRecentlyBasic
        | FamilyRule::LeastIterationsInBasis
        | FamilyRule::Random => None,
    }
}

fn unfit(what: &str, row: &file::Row) -> String {
    format!("A certificate cannot state the {what} of {}.", row.name)
}

fn level(level: level::Level) -> Level {
    let offset = level.offset as i64;
    match level.anchor {
        Anchor::Zero => Level::Const(offset),
        Anchor::I => Level::IPlus(offset),
        Anchor::N => Level::NPlus(offset),
    }
}

fn name(name: level::Name<Letter>) -> Name {
    Name { letter: name.letter.0, layer: level(name.level) }
}

fn choice(choice: &file::Choice) -> Choice {
    Choice { letter: choice.letter.0, layer: choice.layer.map(level), label: choice.label.into() }
}

fn entry(successor: &file::Successor) -> Entry {
    let Some(layers) = successor.fan() else { return Entry::To(name(successor.name)) };
    let begins_at_top = layers.last.anchor == Anchor::I && layers.first.anchor != Anchor::I;
    Entry::Fan(Fan {
        letter: successor.name.letter.0,
        way: if begins_at_top { Direction::Down } else { Direction::Up },
        lowest: level(layers.first),
        highest: level(layers.last),
    })
}

fn row(family: &Family, letter: Letter) -> Result<Row, String> {
    let row = family.row(letter);
    let span = match row.layers.map(|span| (level(span.first), level(span.last))) {
        None => Span::Single,
        Some((Level::Const(first), Level::NPlus(last))) => {
            let small = |number: i64| u16::try_from(number).map_err(|_| unfit("layers", row));
            Span::Layers { first: small(first)?, gap: small(last.saturating_neg())? }
        }
        Some(_) => return Err(unfit("layers", row)),
    };
    let entries = row.successors.iter().map(entry).collect();
    Ok(match row.owner {
        file::Owner::Zero => Row { span, owner: Owner::Player0, entries },
        file::Owner::One if family.is_sink(letter) => {
            Row { span, owner: Owner::Sink, entries: Vec::new() }
        }
        file::Owner::One => Row { span, owner: Owner::Player1, entries },
    })
}

fn upwards(choices: Vec<Choice>) -> Sweep {
    Sweep { direction: Direction::Up, choices }
}

fn sweeps(family: &Family) -> Vec<Sweep> {
    if family.order.is_empty() {
        return family
            .owned_letters()
            .flat_map(|letter| sweeps_of_letter(family, letter))
            .collect();
    }
    let of_part = |part: &file::Sweep| {
        let choices = part.edges.iter().map(choice);
        match part.direction {
            Some(direction) => vec![Sweep { direction, choices: choices.collect() }],
            None => choices.map(|only| upwards(vec![only])).collect(),
        }
    };
    family.order.iter().flat_map(of_part).filter(|sweep| !sweep.choices.is_empty()).collect()
}

/// The edges of a letter, by layer and place.
fn sweeps_of_letter(family: &Family, letter: Letter) -> Vec<Sweep> {
    let entries = &family.row(letter).successors;
    let choices = (0..entries.len()).map(|label| Choice { letter: letter.0, layer: None, label });
    if entries.iter().any(|entry| entry.fan_end.is_some()) {
        // The fan of a single node goes through all layers before the node's next entry.
        choices.map(|only| upwards(vec![only])).collect()
    } else {
        vec![upwards(choices.collect())]
    }
}

fn weights(family: &Family, model: Model) -> Result<Weights, String> {
    if !family.has_priorities {
        return family.rows.iter().map(numbers).try_collect().map(Weights::StatedMdp);
    }
    let priorities = family.rows.iter().map(priority).collect();
    let steepness = family.steepness();
    if model == Model::Game {
        // The theorem on games has no N in it, so any will do.
        let exponent = family.ceiling(0) + 1;
        let scales = Scales {
            base_per_n: 1 << 14,
            base_constant: 0,
            steepness,
            epsilon_exponent: exponent,
            bound_factor: 1,
            bound_exponent: exponent,
        };
        return Ok(Weights::Game { priorities, scales });
    }
    // These are the best scales that the search tries.
    let from = family.rewards_from.unwrap_or(0);
    let bound_exponent = family.ceiling(from) - i64::from(from);
    let scales = Scales {
        base_per_n: 1,
        base_constant: 1,
        steepness,
        epsilon_exponent: bound_exponent + i64::from(Family::COVERED_DEPTH),
        bound_factor: 2,
        bound_exponent,
    };
    Ok(Weights::PriorityMdp { priorities, rewards_from: from.into(), scales })
}

fn priority(row: &file::Row) -> Affine {
    let file::Priority { per_i, per_n, constant } = row.priority;
    let per_i = if row.layers.is_some() { per_i.into() } else { 0 };
    Affine { per_n: per_n.into(), per_i, constant: constant.into() }
}

/// The base, if it is positive and its parts have 64 bits.
fn base(number: &Rational) -> Option<Base> {
    let (numerator, denominator) =
        (number.numer().try_into().ok()?, number.denom().try_into().ok()?);
    (numerator > 0).then_some(Base { numerator, denominator })
}

/// The terms of `sum`, unless one has a base that a certificate cannot state.
pub fn terms(sum: &PowerSum) -> Option<Vec<Term>> {
    let term = |(power, factor): (&Power, &Rational)| {
        let bases = Bases { of_i: base(&power.base_of_i)?, of_n: base(&power.base_of_n)? };
        Some(Term { factor: RBig::import(factor), bases })
    };
    sum.terms().map(term).collect()
}

/// The value of `sum`, if it depends on neither i nor n.
pub fn constant(sum: &PowerSum) -> Option<RBig> {
    sum.terms().all(|(power, _)| *power == Power::one()).then(|| RBig::import(&sum.at(0, 0)))
}

fn numbers(row: &file::Row) -> Result<Numbers, String> {
    let file::Numbers { rewards, chances, rate } = &row.numbers;
    let rate = match rate {
        Some(rate) => terms(rate).and_then(|terms| terms.into_iter().exactly_one().ok()),
        None => Some(Term { factor: RBig::ONE, bases: Bases::ONE }),
    };
    let rewards: Option<_> = rewards.iter().map(terms).collect();
    let chances: Option<_> = chances.iter().map(constant).collect();
    Ok(Numbers {
        rewards: rewards.ok_or_else(|| unfit("rewards", row))?,
        chances: chances.ok_or_else(|| unfit("chances", row))?,
        rate: rate.ok_or_else(|| unfit("rate", row))?,
    })
}
