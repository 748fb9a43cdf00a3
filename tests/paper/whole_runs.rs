//! Whole runs, and single steps far into runs that no machine could finish.

use cunningham::{BigUint, Error, Failure, Model, Options, Setup, Target};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::verdict::fail;

#[track_caller]
fn assert_none(failures: &[Failure]) {
    if let Some(failure) = failures.first() {
        fail(format_args!("This test met:\n{failure}"));
    }
}

/// Its value, unless the tables cannot even be built or read.
#[track_caller]
fn built<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|error| fail(error))
}

fn setup(n: usize, model: Model) -> Setup {
    built(Setup::new(n, model, &Options::default()))
}

fn assert_runs_agree_with_the_tables(model: Model, last: usize) {
    let lengths = [36, 118, 320, 794, 1876, 4302, 9672, 21442];
    for (n, length) in (3..=last).zip(lengths) {
        let run = built(cunningham::verify(&setup(n, model)));
        assert_none(run.failures());
        assert_eq!(run.steps(), length);
    }
}

#[test]
fn theorem_4_every_step_of_g_3_to_g_10() {
    assert_runs_agree_with_the_tables(Model::Game, 10);
}

#[test]
fn theorem_6_every_step_of_m_3_to_m_10() {
    assert_runs_agree_with_the_tables(Model::Mdp, 10);
}

#[test]
fn theorem_7_every_step_of_lp_3_to_lp_8() {
    assert_runs_agree_with_the_tables(Model::Lp, 8);
}

fn assert_random_steps_hold(model: Model, ns: &[usize], count: usize) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for &n in ns {
        let setup = setup(n, model);
        for _ in 0..count {
            let bytes: Vec<u8> = (0..40).map(|_| random.random()).collect();
            let step = BigUint::from_bytes_le(&bytes) % ((BigUint::from(2 * n) << n) - 6 * n) + 1u8;
            let explanation = built(cunningham::explain(&setup, Target::Step(step.clone())));
            assert_none(explanation.failures());
            assert!(explanation.step().step == step && explanation.step().counter.is_some());
        }
    }
}

#[test]
fn random_steps_of_large_games() {
    assert_random_steps_hold(Model::Game, &[40, 62, 63, 64, 128, 200, 250], 8);
}

#[test]
fn random_steps_of_large_mdps() {
    assert_random_steps_hold(Model::Mdp, &[20, 30], 12);
}

#[test]
fn random_steps_of_large_programs() {
    assert_random_steps_hold(Model::Lp, &[15, 20], 12);
}

/// Random steps almost never meet a long carry, so the longest are visited on purpose.
#[test]
fn the_longest_carry_in_each_model() {
    for (n, model) in [(200, Model::Game), (30, Model::Mdp), (20, Model::Lp), (20, Model::Auso)] {
        let (setup, middle) = (setup(n, model), BigUint::from(1u8) << (n - 1));
        for (counter, phase) in
            [(&middle - 1u8, 3), (&middle - 1u8, 5), (middle.clone(), 1), (middle, 4)]
        {
            let explanation = built(cunningham::explain(&setup, Target::Phase(counter, phase)));
            assert_none(explanation.failures());
            assert_eq!(explanation.step().phase, Some(phase));
        }
    }
}
