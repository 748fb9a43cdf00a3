//! Markov decision processes.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_refused, by_every_rule, list, outcome, solve, survives_damage};
use crate::file::drn::{self, Action, Process, ProcessState};
use crate::solve::mdp::certificate::Assessment;
use crate::solve::mdp::task::Task;
use crate::testing::seeded;
use crate::{Rational, Rule, SolveOptions};

const MODEL: &str = "// a comment\n@type: MDP\n@value_type: rational\n@parameters\n\n@placeholders\n$0 : 1/2\n\
    @reward_models\ntime cost \n@nr_states\n3\n@nr_choices\n5\n@model\n\
    state 0 [0, 0] \"far away\"\n\taction wait [0, 1]\n\
    \t\t0 : 1\n\taction go [3, 0]\n\t\t1 : 1\nstate 1 [1, 0] init near\n//[x=1]\n\taction toss [0, 0]\n\t\t0 : $0\n\
    \t\t2 : 0.5\n\taction __NOLABEL__ [0.25, 0]\n\t\t2 : 1\nstate 2 [5, 5] done\n\taction 0 [0, 0]\n\t\t2 : 1\n";

fn reward(name: &str) -> SolveOptions {
    SolveOptions { reward: Some(name.into()), ..Default::default() }
}

#[test]
fn rewards_targets_and_both_directions() {
    assert_eq!(by_every_rule(MODEL, reward("time")), "5");
    assert_eq!(by_every_rule(MODEL, SolveOptions { minimize: true, ..reward("time") }), "5/4");
    assert_eq!(by_every_rule(MODEL, SolveOptions { minimize: true, ..reward("cost") }), "0");
    assert_eq!(by_every_rule(MODEL, reward("cost")), "Unbounded");
    assert!(solve(MODEL, reward("cost")).unwrap().to_string().ends_with("  0^0\n"));
    let target = |label: &str| SolveOptions { target: Some(label.into()), ..reward("time") };
    assert_eq!(outcome(MODEL, target("done")), "5");
    assert_eq!(outcome(MODEL, target("near")), "0");
    assert_refused(MODEL, target("home"), "the labels are: far away, init, near, done");
    assert_refused(MODEL, SolveOptions::default(), "--reward: time, cost");
    assert_refused(MODEL, reward("fun"), "no reward \"fun\"");
    assert_refused(
        MODEL,
        SolveOptions { start: list("0^0 near^0"), ..reward("time") },
        "state 0 (far away) never",
    );
}

#[test]
fn a_bad_model_gets_its_cause_and_line() {
    for (from, to, message) in [
        ("0.5", "0.499", "line 22: the probabilities of state 1 add up to 999/1000"),
        ("0.5", "-0.5", "line 24: the probability -1/2 is negative"),
        ("1 : 1", "7 : 1", "line 19: the successor 7 is not a state"),
        ("state 1", "state 5", "line 20: this is state 5, but state 1 is due"),
        ("[3, 0]", "[3, 0, 1]", "line 18: this list of rewards has length 3"),
        ("states\n3", "states\n4", "line 11: the header promises 4 states"),
        ("choices\n5", "choices\n6", "line 13: the header promises 6 actions"),
        ("MDP", "CTMC", "line 2: the type is \"CTMC\""),
        ("@parameters\n", "@parameters\np", "line 5: the model has parameters"),
        ("\taction 0 [0, 0]\n\t\t2 : 1\n", "", "line 27: state 2 has no action"),
    ] {
        assert_refused(&MODEL.replace(from, to), reward("time"), message);
    }
}

fn processes() -> impl Strategy<Value = Process> {
    let whole = |value: i64| Rational::from_integer(value.into());
    let action = (-3..=1i64, vec((0..5usize, 1..=3i64), 1..=2)).prop_map(move |(reward, moves)| {
        let total: i64 = moves.iter().map(|it| it.1).sum();
        let moves =
            moves.into_iter().map(|(to, weight)| (to, (&(whole(weight) / whole(total))).into()));
        Action { rewards: vec![(&whole(reward)).into()], moves: moves.collect() }
    });
    vec(vec(action, 1..=3), 5).prop_map(|states| {
        let labels = |id| Vec::from_iter((id == 4).then(|| "the end".into()));
        let state =
            |(id, actions)| ProcessState { rewards: Vec::new(), labels: labels(id), actions };
        Process {
            reward_names: vec!["r".into()],
            states: states.into_iter().enumerate().map(state).collect(),
        }
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The values are the least solution of the Bellman inequalities, which have none just if the
    /// reward is unbounded.
    #[test]
    fn every_rule_agrees_with_the_linear_program(process in processes()) {
        let text = process.to_string();
        prop_assert_eq!(&drn::read("f", &text).unwrap().0, &process);
        let rows = process.states[..4].iter().enumerate().flat_map(|(id, state)| {
            state.actions.iter().map(move |action| {
                let next = action.moves.iter().map(|(to, p)| format!("- {p} v{to}")).join(" ");
                format!("v{id} {next} >= {}", action.rewards[0])
            })
        });
        let bounds = "v0 free\nv1 free\nv2 free\nv3 free\nv4 = 0";
        let program = format!("min\n v0\nst\n{}\nbounds\n{bounds}\nend", rows.format("\n"));
        let found = by_every_rule(&text, SolveOptions { target: Some("the end".into()), ..Default::default() });
        let options = SolveOptions { target: Some("the end".into()), ..Default::default() };
        if solve(&text, options).is_ok_and(|answer| answer.warnings().is_empty()) {
            prop_assert_eq!(found, outcome(&program, SolveOptions::default()).replace("Infeasible", "Unbounded"));
        }
    }

    #[test]
    fn a_damaged_model_is_refused_or_solved(
        at: prop::sample::Index,
        length in 0..4usize,
        insert in "[0-9\\[\\],.:/@\" \n#é-]{0,3}",
    ) {
        survives_damage(include_str!("../../../tests/data/self-loop.drn"), at, length, &insert);
    }
}

#[test]
fn the_verifier_rejects_each_kind_of_wrong_certificate() {
    let process = drn::read("f", MODEL).unwrap().0;
    let task = Task::new(&process, &reward("time")).unwrap();
    let v = |quarters: [i64; 3]| quarters.map(|it| Rational::new(it.into(), 4.into()));
    let check = |policy: [usize; 3], quarters, endless: Option<(usize, usize)>| {
        let claim =
            Assessment { task: &task, rounds: &[None; 3], policy: &policy, values: &v(quarters) };
        endless.map_or_else(|| claim.optimal(), |edge| claim.unbounded(&[edge]).map(drop))
    };
    assert_eq!(check([1, 0, 0], [32, 20, 0], None), Ok(()));
    let faults = [
        (check([0, 0, 0], [32, 20, 0], None), "state 0 goes astray"),
        (check([1, 0, 0], [33, 21, 1], None), "equation of state 2"),
        (check([1, 0, 0], [33, 21, 0], None), "equation of state 1"),
        (check([1, 1, 0], [17, 5, 0], None), "state 1 improves"),
        (check([1, 1, 0], [17, 5, 0], Some((0, 0))), "gains nothing"),
        (check([1, 1, 0], [17, 5, 0], Some((1, 0))), "state 2 goes astray"),
    ];
    faults
        .into_iter()
        .for_each(|(fault, message)| assert!(fault.unwrap_err().contains(message), "{message}"));
}

#[test]
fn a_round_may_close_a_cycle_that_no_single_switch_does() {
    // States 1 and 2 gain by moving to each other, and state 0 by joining them.
    let state = |id, to| format!("state {id}\naction a [0]\n3 : 1\naction b [1]\n{to} : 1\n");
    let states = [state(0, 1), state(1, 2), state(2, 1)].concat();
    let text = format!("@reward_models\nr\n@model\n{states}state 3\n3 : 1");
    let options = SolveOptions { rule: Rule::SwitchAll, ..Default::default() };
    let answer = solve(&text, options.clone()).unwrap();
    assert!(answer.steps() == 0 && answer.to_string().ends_with("round:\n  1^1 2^1\n"), "{answer}");

    let process = drn::read("f", &text).unwrap().0;
    let (task, values) = (Task::new(&process, &options).unwrap(), vec![Rational::default(); 4]);
    let claim = Assessment { task: &task, rounds: &[None; 4], policy: &[0; 4], values: &values };
    for (switches, fault) in [
        (&[][..], "no switch"),
        (&[(1, 1)], "goes astray"),
        (&[(0, 1), (1, 1), (2, 1)], "goes astray"),
        (&[(1, 1), (2, 1), (0, 0)], "gains nothing"),
        (&[(1, 1), (2, 1), (3, 0)], "not safe"),
    ] {
        assert!(claim.unbounded(switches).unwrap_err().contains(fault), "{fault}");
    }
}
