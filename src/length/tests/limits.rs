//! A proof keeps to its allowance. No test here depends on how fast the machine is.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use super::super::watch::{Status, side_by_side};
use super::super::{Allowance, ProofStep, Unproved, UnprovedCause, prove_lengths};
use super::{data_family, edited, outcome, patient, shipped};
use crate::family::Model;
use crate::spec::notation::family::Family;

#[track_caller]
fn unproved(family: &Family, model: Model, allowance: Allowance) -> Unproved {
    outcome(family, model, allowance).unwrap().unwrap_err()
}

/// The steps that a proof takes, or has taken when it gives up.
fn steps(family: &Family, model: Model, allowance: Allowance) -> u64 {
    let progress = AtomicU64::new(0);
    prove_lengths(family, &[model], &allowance, &progress).unwrap();
    progress.load(Ordering::Relaxed)
}

#[test]
fn a_lack_of_time_or_memory_is_named() {
    let failure =
        unproved(&shipped("ladder"), Model::Game, Allowance { time: Duration::ZERO, ..patient() });
    assert_eq!(failure.cause, UnprovedCause::OutOfTime);
    assert!(failure.reason.ends_with("--max-seconds allows more."), "{failure:?}");
    // Up to n = 20 its length is 2^n − 1.
    let late = edited("late-change", &[("priority = 24", "priority = 44")]);
    let failure = unproved(&late, Model::Game, Allowance { memory: 3_000_000, ..patient() });
    assert_eq!((failure.step, failure.cause), (ProofStep::Learn, UnprovedCause::OutOfMemory));
    assert!(failure.reason.contains("may break by n = 25"), "{failure:?}");
    assert!(failure.reason.contains("end too soon"), "{failure:?}");
    assert_eq!(failure.lengths_seen[..6], [3, 7, 15, 31, 63, 127]);
}

#[test]
fn a_proof_takes_just_its_number_of_steps_and_can_be_stopped_in_every_stage() {
    let (ladder, with) = (shipped("ladder"), |work| Allowance { work, ..patient() });
    let needed = steps(&ladder, Model::Game, patient());
    assert!(outcome(&ladder, Model::Game, with(needed)).unwrap().is_ok());
    let mut stopped_in = BTreeSet::new();
    for work in (0..needed).rev().step_by(needed as usize / 40) {
        let failure = unproved(&ladder, Model::Game, with(work));
        assert_eq!(failure.cause, UnprovedCause::OutOfWork, "{failure:?}");
        stopped_in.insert(failure.step.to_string());
    }
    assert_eq!(Vec::from_iter(stopped_in), ["certify", "check", "count", "learn"]);
}

#[test]
fn an_evaluation_that_there_is_no_room_for_is_not_begun() {
    // The first evaluation of the larger one would take hours.
    let allowance = Allowance { work: 100_000, ..patient() };
    for family in ["slow-mdp-6", "slow-mdp-32"].map(data_family) {
        assert_eq!(unproved(&family, Model::Mdp, allowance).cause, UnprovedCause::OutOfWork);
        assert!((1..=allowance.work).contains(&steps(&family, Model::Mdp, allowance)));
    }
    let allowance = Allowance { time: Duration::from_secs(30), ..Allowance::default() };
    let (family, cause) = (data_family("slow-mdp-32"), UnprovedCause::OutOfTime);
    assert_eq!(unproved(&family, Model::Mdp, allowance).cause, cause);
    assert!(steps(&family, Model::Mdp, allowance) < 1_000_000);
}

#[test]
fn a_proof_that_does_not_look_at_its_meter_is_not_waited_for() {
    let (_held, never) = mpsc::channel::<()>();
    let stuck = move |_: &Status| never.recv().is_ok();
    let allowance = Allowance { time: Duration::from_millis(1), ..patient() };
    let results = side_by_side(vec![stuck], &allowance, &AtomicU64::new(0)).unwrap();
    assert!(matches!(results[..], [Err(_)]));
}

#[test]
fn no_proof_waits_for_its_turn_in_a_pool() {
    // Each ends well only if the other runs at the same time.
    let ((to_first, first), (to_second, second)) = (mpsc::channel(), mpsc::channel());
    let proofs = [(to_second, first), (to_first, second)].map(|(other, own)| {
        move |_: &Status| {
            other.send(()).is_ok() && own.recv_timeout(Duration::from_secs(600)).is_ok()
        }
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let results = pool.install(|| side_by_side(proofs.into(), &patient(), &AtomicU64::new(0)));
    assert!(matches!(results.unwrap()[..], [Ok(true), Ok(true)]));
}
