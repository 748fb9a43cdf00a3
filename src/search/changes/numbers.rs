//! Changes to the rewards, chances and rates of a family that states its own.

use itertools::Itertools;

use super::edit::any_entry;
use crate::engine::random::Sampler;
use crate::number::Rational;
use crate::spec::notation::family::{Family, Owner};
use crate::spec::notation::powers::{Power, PowerSum};

/// No term is added to a reward that has so many.
const MOST_TERMS: usize = 3;

/// Changes one reward, or the chances or the rate of one letter.
pub fn change(family: &mut Family, sampler: &mut Sampler) -> Option<()> {
    let (letter, label) = any_entry(family, sampler, |_| true)?;
    let row = &mut family.rows[letter.0];
    let (has_i, degree, numbers) = (row.layers.is_some(), row.successors.len(), &mut row.numbers);
    match (sampler.one_in(3), row.owner) {
        (true, Owner::Zero) => {
            let rate = numbers.rate.take().unwrap_or_else(|| whole(1)) * factor(has_i, sampler)?;
            numbers.rate = Some(rate).filter(|rate| *rate != whole(1) && !sampler.one_in(8));
        }
        (true, Owner::One) if degree > 1 => {
            let weights = (0..degree).map(|_| sampler.number(1..=4)).collect_vec();
            let total: usize = weights.iter().sum();
            let share =
                |weight: usize| PowerSum::constant(Rational::new(weight.into(), total.into()));
            numbers.chances = weights.into_iter().map(share).collect();
        }
        _ => {
            numbers.rewards.resize(degree, PowerSum::default());
            numbers.rewards[label] = other_reward(numbers.rewards[label].clone(), has_i, sampler)?;
            if numbers.rewards.iter().all(|reward| reward.terms().len() == 0) {
                numbers.rewards.clear();
            }
        }
    }
    Some(())
}

fn other_reward(reward: PowerSum, has_i: bool, sampler: &mut Sampler) -> Option<PowerSum> {
    let terms = reward.terms().len();
    Some(match sampler.number(0..=5) {
        0 if terms > 0 => PowerSum::default(),
        1 if terms > 0 => -reward,
        2..=4 if terms > 0 => reward * factor(has_i, sampler)?,
        _ if terms < MOST_TERMS => {
            reward + whole(sampler.pick(&[-1, 1])?) * factor(has_i, sampler)?
        }
        _ => return None,
    })
}

/// A small fraction b, or b^i, or for a single node b^n.
fn factor(has_i: bool, sampler: &mut Sampler) -> Option<PowerSum> {
    let (above, below) = sampler.pick(&[(2, 1), (1, 2), (3, 2), (2, 3)])?;
    let base = Rational::new(above.into(), below.into());
    let power = match (sampler.one_in(2), has_i) {
        (true, _) => return Some(PowerSum::constant(base)),
        (false, true) => Power { base_of_i: base, ..Power::one() },
        (false, false) => Power { base_of_n: base, ..Power::one() },
    };
    Some(PowerSum::from_iter([(power, Rational::from_integer(1.into()))]))
}

fn whole(number: i8) -> PowerSum {
    PowerSum::constant(Rational::from_integer(number.into()))
}
