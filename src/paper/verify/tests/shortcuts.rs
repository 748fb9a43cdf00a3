//! Closed forms and bit masks against plain counting, and tuned engines against the reference.

use itertools::Itertools;
use num_bigint::BigUint;

use super::setup;
use crate::engine::random::Sampler;
use crate::family::machine::Machine;
use crate::paper::verify::run::PaperRun;
use crate::spec::Reading;
use crate::spec::length::{run_length, steps_before};
use crate::spec::notation::{Counter, MAX_N};
use crate::testing::law;
use crate::{Implementation, Model, Options, Setup};

#[test]
fn the_counter_obeys_arithmetic() {
    fn property(value: u128, shift: u8, fill: bool) -> bool {
        // Long stretches of equal low bits carry across the words of a mask.
        let shift = usize::from(shift % 120);
        let value =
            ((BigUint::from(value) + 1u8) << shift) - u8::from(fill) + 2u8 * u8::from(value == 0);
        let counter = Counter::new(MAX_N, value.clone());
        let with_mu = Counter::from_bits(MAX_N, counter.bits_with_mu());
        counter.value() == value
            && counter.next().value() == &value + 1u8
            && counter.mu() as u64 == value.trailing_ones() + 1
            && Some(counter.nu() as u64 - 1) == value.trailing_zeros()
            && counter.next().nu() == counter.mu()
            && with_mu.value() == &value | (&value + 1u8)
    }
    law(property as fn(_, _, _) -> _);
}

#[test]
fn the_closed_form_counts_the_switches_of_lemma_6() {
    for n in 3..=12 {
        let (game, mut total) = (setup(n, Model::Game), BigUint::ZERO);
        for counter in Counter::running(n) {
            assert_eq!(steps_before(n, &counter.value()), total);
            total += game.tables.round(&counter, &game.order(), Reading::Repaired).len();
        }
        assert_eq!(total, run_length(n));
    }
    assert!(
        (3..=MAX_N).all(|n| steps_before(n, &((BigUint::from(1u8) << n) - 1u8)) == run_length(n))
    );
}

#[test]
fn the_closed_form_fits_a_round_with_each_run_of_low_bits_at_the_greatest_n() {
    let (game, mut sampler) = (setup(MAX_N, Model::Game), Sampler::new(1));
    for (run, low) in (1..MAX_N as u64).cartesian_product([false, true]) {
        let mut b = BigUint::ZERO;
        for bit in 0..MAX_N as u64 {
            b.set_bit(bit, if bit > run { sampler.number(0..=1) == 1 } else { low == (bit < run) });
        }
        let round =
            game.tables.round(&Counter::new(MAX_N, b.clone()), &game.order(), Reading::Repaired);
        assert_eq!(steps_before(MAX_N, &b) + round.len(), steps_before(MAX_N, &(b + 1u8)));
    }
}

#[test]
fn a_jump_is_refused_if_the_closed_form_does_not_fit_the_tables() {
    let changes: [fn(&mut crate::spec::Tables); 2] =
        [|it| it.length.plain[1] = 0, |it| crate::testing::negate(&mut it.increment[3])];
    for change in changes {
        let mut game = setup(5, Model::Game);
        change(&mut game.tables);
        assert!(crate::explain(&game, 20).unwrap_err().to_string().contains("`steps_before`"));
    }
}

#[test]
fn jumping_to_a_step_equals_replaying_to_it() {
    for (n, model) in
        [(3, Model::Lp), (4, Model::Mdp), (4, Model::Lp), (3, Model::Game), (6, Model::Game)]
    {
        let setup = setup(n, model);
        let mut replayed = PaperRun::start(&setup).unwrap();
        while let Some(step) = replayed.current() {
            let jumped = PaperRun::seek(&setup, crate::Target::Step(step.step.clone())).unwrap();
            assert_eq!(jumped.current(), Some(step));
            assert_eq!(jumped.place(), replayed.place());
            replayed.make_switch().unwrap();
        }
    }
}

#[test]
fn tuned_and_reference_engines_agree_on_the_runs() {
    let values = |run: &PaperRun| match &run.machine {
        Machine::Game(engine) => format!("{:?}", engine.valuations()),
        Machine::Mdp(engine) => (0..run.setup.graph.nodes.len()).map(|v| engine.value(v)).join(" "),
        Machine::Lp(engine) => [engine.primal(), engine.dual()].concat().iter().join(" "),
        Machine::Payoff(engine) => {
            (0..run.setup.graph.nodes.len()).flat_map(|v| engine.value(v)).join(" ")
        }
        Machine::Cube(_) => String::new(),
    };
    let small = [Model::Auso, Model::MeanPayoff, Model::Discounted, Model::Stochastic]
        .map(|model| (3, model));
    // The valuations of G_50 fit 128 bits, and those of G_56 do not.
    let games = [6, 50, 56, 70].map(|n| (n, Model::Game));
    for (n, model) in [(5, Model::Mdp), (5, Model::Lp)].into_iter().chain(small).chain(games) {
        let setups = [Implementation::Reference, Implementation::Fast]
            .map(|engine| Setup::new(n, model, &Options { engine, ..Options::default() }).unwrap());
        let [mut plain, mut tuned] = setups.each_ref().map(|setup| PaperRun::start(setup).unwrap());
        if let Machine::Game(engine) = &tuned.machine {
            assert_eq!(engine.packing().is_some(), n <= 50);
        }
        for step in 0..if n > 6 { 300 } else { 800 } {
            assert_eq!((plain.improving, plain.next), (tuned.improving, tuned.next));
            assert!(n > 6 && step % 20 != 0 || values(&plain) == values(&tuned));
            assert_eq!(plain.make_switch(), tuned.make_switch());
        }
    }
}

#[test]
fn random_orderings_and_starts_reach_the_terminal_strategy() {
    for (seed, model) in
        (0..25).cartesian_product([Model::Game, Model::Mdp, Model::Lp, Model::Auso])
    {
        let (mut sampler, mut setup) = (Sampler::new(seed), setup(4, model));
        let member = std::sync::Arc::make_mut(&mut setup.member);
        member.order = sampler.permutation(member.order.len());
        member.start = sampler.strategy(member.start.iter().map(|_| 2));
        let mut run = PaperRun::start(&setup).unwrap();
        while run.make_switch().unwrap().is_some() {}
        assert_eq!(run.strategy, setup.terminal(), "seed {seed}, {model}");
    }
}

#[test]
fn the_coverage_of_a_run_too_long_to_replay_must_add_up() {
    let setup = Setup::new(30, Model::Game, &Options::default()).unwrap();
    let mut segment = crate::paper::verify::segment::Segment::check(&setup, 1000..1003);
    let audit = |segment: &_| crate::paper::verify::audit::check(&setup, segment, 2, &0.into());
    assert_eq!(audit(&segment), Ok(()));
    segment.coverage.get_mut("figure-5/e1").unwrap().0 += 1;
    assert!(audit(&segment).unwrap_err().1.contains("does not add up"));
}

#[test]
fn only_cunninghams_rule_is_held_against_the_tables() {
    let options = Options { rule: crate::Rule::Bland, ..Options::default() };
    let error = crate::verify(&Setup::new(3, Model::Game, &options).unwrap()).unwrap_err();
    assert!(error.to_string().contains("those of Cunningham's rule"));
}
