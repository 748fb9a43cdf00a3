//! The command's tests prove the families that ship, with a snapshot of each verdict.

mod failures;
mod limits;
mod memory;
mod random;
mod reach;
pub mod spoilt;
mod stated;

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Pow;

use super::{Allowance, ProvedLength, Unproved, prove_lengths};
use crate::Rational;
use crate::engine::Implementation;
use crate::engine::mdp::Mdp;
use crate::error::Result;
use crate::family::machine::{Input, Machine};
use crate::family::{Member, Model};
use crate::rule::{Driver, Rule};
use crate::spec::notation::family::Family;
use crate::spec::notation::rewards::Parameters;

/// No verdict of a test may hang on the speed of the machine, so only work and memory are limited.
pub fn patient() -> Allowance {
    Allowance { time: std::time::Duration::MAX, work: 1_000_000_000, ..Allowance::default() }
}

/// A family of `tests/data/families/`.
pub fn data_family(name: &str) -> Family {
    let path = format!("{}/tests/data/families/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    Family::read(name, &std::fs::read(path).unwrap()).unwrap()
}

fn outcome(
    family: &Family,
    model: Model,
    allowance: Allowance,
) -> Result<Result<ProvedLength, Unproved>> {
    Ok(prove_lengths(family, &[model], &allowance, &Default::default())?.remove(0).outcome)
}

#[track_caller]
fn proved(family: &Family, model: Model) -> ProvedLength {
    outcome(family, model, patient()).unwrap().unwrap()
}

fn shipped(name: &str) -> Family {
    Family::shipped(name).unwrap()
}

/// The file of a family that ships, with these replacements.
#[track_caller]
fn edited(name: &str, edits: &[(&str, &str)]) -> Family {
    let mut text = Family::shipped_files().find(|it| it.0 == name).unwrap().1;
    for (old, new) in edits {
        assert!(text.contains(old), "{name} has no {old}");
        text = text.replace(old, new);
    }
    Family::read(name, text.as_bytes()).unwrap()
}

/// The least N and the greatest ε that `proof` covers for n. Stated numbers use neither.
fn hardest_parameters(proof: &ProvedLength, n: usize) -> Parameters {
    let Some(scales) = proof.certificate.subject.weights.scales() else {
        return Parameters { base: 2.into(), epsilon: Rational::new(1.into(), 2.into()) };
    };
    let base = BigInt::from(scales.base_per_n * n as i64 + scales.base_constant);
    let exponent = scales.steepness * n as i64 + scales.epsilon_exponent;
    Parameters { epsilon: Pow::pow(Rational::from(base.clone()), -exponent), base }
}

/// The length of the run that the rules and engines make, as they do for `trace`.
fn run(family: &Family, model: Model, n: usize, parameters: &Parameters) -> u64 {
    let member = Member::new(Arc::new(family.clone()), n).unwrap();
    let input = Input::new(&member, model, parameters, Mdp::to_lp).unwrap();
    let mut machine = Machine::new(&input, &member.start, Implementation::Fast).unwrap();
    let rule = Rule::from(family.rule);
    Driver::new(member.order, rule.start(0)).finish(machine.engine_mut()).unwrap()
}

#[track_caller]
fn assert_runs_agree(
    family: &Family,
    model: Model,
    proof: &ProvedLength,
    ns: impl IntoIterator<Item = usize>,
) {
    for n in ns {
        let length = run(family, model, n, &hardest_parameters(proof, n));
        let text = family.to_toml();
        assert_eq!(
            proof.lengths[n - family.least_n],
            length.into(),
            "{model}, n = {n}, of\n{text}"
        );
    }
}
