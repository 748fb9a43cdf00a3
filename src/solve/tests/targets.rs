//! What an MDP's task means: traps, default targets and infinite rewards.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_refused, by_every_rule, list, outcome, solve};
use crate::file::drn;
use crate::solve::mdp::certificate::Assessment;
use crate::solve::mdp::task::Task;
use crate::testing::seeded;
use crate::{Rational, SolveOptions};

/// A DRN file from a line for each state: `LABELS | REWARD > TO:CHANCE TO:CHANCE | …`.
pub fn model(states: &[impl AsRef<str>]) -> String {
    let state = |(id, line): (usize, &str)| {
        let mut parts = line.split('|');
        let head = format!("state {id} {}\n", parts.next().unwrap().trim());
        let actions = parts.map(|action| action.split_once('>').unwrap()).map(|(reward, moves)| {
            let moves = moves.split_whitespace().map(|it| it.replace(':', " : ")).join("\n");
            format!("action a [{}]\n{moves}\n", reward.trim())
        });
        head + &actions.collect::<String>()
    };
    let states: String = states.iter().map(AsRef::as_ref).enumerate().map(state).collect();
    format!("@type: MDP\n@reward_models\nr\n@model\n{states}")
}

const TRAP: [&str; 3] = ["init | 5 > 1:1 | 1 > 1:1/2 2:1/2", "goal | 0 > 1:1", "| 0 > 2:1"];

fn goal(minimize: bool) -> SolveOptions {
    SolveOptions { target: Some("goal".into()), minimize, ..Default::default() }
}

#[test]
fn a_trap_that_can_be_avoided_is() {
    let text = model(&TRAP);
    assert_eq!(by_every_rule(&text, goal(true)), "5");
    let answer = solve(&text, goal(true)).unwrap();
    assert_eq!(answer.values().map(|it| it.0).collect_vec(), ["0", "1"]);
    assert!(matches!(answer.warnings(), [only] if only.contains("almost surely from state 2;")));
    assert_eq!(outcome(&text, SolveOptions { order: list("0^1 0^0"), ..goal(true) }), "5");
    let start = SolveOptions { start: list("0^1"), ..goal(true) };
    assert_refused(&text, start, "list, line 1: 0^1 is never taken");
    let forced = model(&["init | 1 > 1:1/2 2:1/2", TRAP[1], TRAP[2]]);
    assert_refused(&forced, goal(true), "state 0 (init) cannot reach the target almost surely");
    assert_refused(&forced, goal(true), "no way at all from state 2");
}

#[test]
fn default_targets_are_named_and_one_that_earns_gets_a_warning() {
    let answer =
        solve(&model(&TRAP), SolveOptions { minimize: true, ..Default::default() }).unwrap();
    assert_eq!(answer.objective().unwrap().to_string(), "1");
    assert!(answer.account().contains("no --target is given: state 1 (goal) and state 2."));
    assert!(answer.warnings().is_empty());
    for sink in ["goal | 1 > 1:1", "[-1] goal | 0 > 1:1", "goal | 0 > 1:1 | inf > 1:1"] {
        let text = model(&["init | 1 > 1:1 | 2 > 2:1", sink, "| 0 > 2:1"]);
        let answer = solve(&text, SolveOptions::default()).unwrap();
        assert_eq!(answer.objective().unwrap().to_string(), "2");
        assert!(matches!(answer.warnings(), [only] if only.contains("for ever in state 1 (goal)")));
        assert!(!solve(&text, goal(false)).unwrap().warnings().concat().contains("for ever"));
    }
}

#[test]
fn an_infinite_reward_is_shunned_or_makes_the_total_unbounded() {
    for (reward, minimize) in [("-inf", false), ("inf", true)] {
        let text = model(&[&format!("init | {reward} > 1:1 | 3 > 1:1"), TRAP[1]]);
        assert_eq!(by_every_rule(&text, goal(minimize)), "3");
        assert_eq!(by_every_rule(&text, goal(!minimize)), "Unbounded");
        assert!(solve(&text, goal(!minimize)).unwrap().to_string().ends_with("  0^0\n"));
    }
    let in_state = model(&["init | 9 > 2:1 | 3 > 1:1", TRAP[1], "[-inf] | 0 > 1:1"]);
    assert_eq!(by_every_rule(&in_state, goal(false)), "3");
    let behind_a_trap = model(&["init | inf > 2:1 | 3 > 1:1", TRAP[1], TRAP[2]]);
    assert_eq!(by_every_rule(&behind_a_trap, goal(false)), "3");
    assert_refused(&model(&["| -inf > 1:1", TRAP[1]]), goal(false), "without an infinite loss");
    assert_refused(&model(&["[inf] | -inf > 1:1", TRAP[1]]), goal(false), "which have no sum");
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Each policy is a Markov chain, which is solved apart, with no choice to make.
    #[test]
    fn the_answer_is_the_best_of_the_policies_that_reach_the_target(
        states in vec(vec((-4..=0i64, 0..7usize, 0..7usize), 1..=2), 5),
    ) {
        let action = |&(reward, a, b): &(i64, usize, usize)| {
            format!("| {} > {a}:1/3 {b}:2/3", if reward == -4 { "-inf".into() } else { reward.to_string() })
        };
        let text = |states: &[Vec<(i64, usize, usize)>]| {
            let lines = states.iter().map(|actions| actions.iter().map(action).join(" "));
            model(&lines.chain(["goal | 0 > 5:1".into(), "goal | 0 > 0:1".into()]).collect_vec())
        };
        let value = |text: String| match solve(&text, goal(false)) {
            Ok(answer) => answer.objective().cloned(),
            Err(error) => {
                assert!(error.contains("cannot reach the target"), "{error}");
                None
            }
        };
        let chains = states.iter().map(|actions| actions.iter().map(|&it| vec![it])).multi_cartesian_product();
        prop_assert_eq!(value(text(&states)), chains.map(|chain| value(text(&chain))).max().flatten());
    }
}

#[test]
fn the_verifier_rejects_a_wrong_claim_about_traps_or_infinite_rewards() {
    let text = model(&[TRAP[0], TRAP[1], TRAP[2], "| 0 > 1:1/2 2:1/2", "| 0 > 1:1 | inf > 1:1"]);
    let process = drn::read("f", &text).unwrap().0;
    let values = [-5, 0, 0, 0, 0].map(|it| Rational::from_integer(it.into()));
    let [least, greatest] = [true, false].map(|it| Task::new(&process, &goal(it)).unwrap());
    let rounds = [None, None, Some(0), Some(1), None];
    let right = || Assessment { task: &least, rounds: &rounds, policy: &[0; 5], values: &values };
    assert_eq!(right().optimal(), Ok(()));
    let with = |id: usize, round| {
        let mut rounds = rounds;
        rounds[id] = round;
        Assessment { rounds: &rounds, ..right() }.optimal()
    };
    let gained = values.clone().map(|it| -it);
    let other = Assessment { task: &greatest, values: &gained, ..right() };
    assert_eq!(other.infinite((4, 1)), Ok(()));
    for (fault, message) in [
        (with(0, Some(2)), "state 0 is not shown"),
        (with(1, Some(0)), "state 1 is not shown"),
        (with(3, Some(0)), "state 3 is not shown"),
        (with(3, None), "state 3 is not safe"),
        (Assessment { policy: &[0, 0, 0, 0, 1], ..right() }.optimal(), "state 4 is not safe"),
        (other.optimal(), "state 4 improves"),
        (other.infinite((4, 0)), "is finite"),
        (other.infinite((0, 1)), "state 0 is not safe"),
    ] {
        assert!(fault.unwrap_err().contains(message), "{message}");
    }
}
