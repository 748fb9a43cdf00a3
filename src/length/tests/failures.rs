//! What is not proved, and what is said then.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::super::allowance::Share;
use super::super::attempt::{Attempt, Stop, unlearnt};
use super::super::compare::difference;
use super::super::data::{Affine, Entry, Numbers, RuleName, Span, Subject, Weights};
use super::super::failure::Failure;
use super::super::horizon::{Horizon, LAST_RUN_N};
use super::super::search::certify;
use super::super::subject::state;
use super::super::watch::Status;
use super::super::{ProofStep, Unproved, UnprovedCause as Cause, prove_lengths};
use super::{data_family, edited, outcome, patient, shipped};
use crate::family::{Member, Model};
use crate::spec::notation::family::{Direction, Family, FamilyRule, Priority};

#[track_caller]
fn assert_fails(
    family: &Family,
    model: Model,
    cause: Cause,
    step: ProofStep,
    words: &str,
) -> Unproved {
    let failure = outcome(family, model, patient()).unwrap().unwrap_err();
    assert_eq!((failure.step, failure.cause), (step, cause), "{failure:?}");
    assert!(failure.reason.contains(words), "{failure:?}");
    failure
}

/// A family of player 0's single node s, these rows and the sink, in which a[n+1] is the sink.
fn with_rows(edges: &str, rows: &str) -> Family {
    let text = format!(
        "least_n = 2\nrule = \"bland\"\norder = [\"s^0 s^1\"]\n[nodes]\n{rows}\n\
         s = {{ owner = 0, priority = 2, to = {edges} }}\nt = {{ priority = 1, to = [\"t\"] }}\n\
         [aliases]\n\"a[n+1]\" = \"t\"\n[mdp]\nrewards_from = 2\n"
    );
    Family::read("small", text.as_bytes()).unwrap()
}

#[test]
fn a_run_without_a_pattern_fails_with_its_lengths() {
    let failure = assert_fails(
        &shipped("popcount"),
        Model::Game,
        Cause::NoPattern,
        ProofStep::Learn,
        "show no pattern",
    );
    let sums =
        (0u32..).scan(0, |sum, k| Some(std::mem::replace(sum, *sum + (1 << k.count_ones()))));
    assert!(failure.lengths_seen.len() > 60);
    assert_eq!(
        failure.lengths_seen,
        sums.skip(2).take(failure.lengths_seen.len()).collect::<Vec<u64>>()
    );
}

#[test]
fn lengths_that_are_not_those_of_the_rule_are_not_proved() {
    // Here the search and the checker take one rule for another, and so agree on a wrong length.
    // With the later least n, even the first run would be too long to be made in full.
    for least_n in [2, 16] {
        let bland = Arc::new(Family { least_n, ..shipped("ladder") });
        let cunningham = Arc::new(Family { rule: FamilyRule::Cunningham, ..Family::clone(&bland) });
        let status = Status::new(Share::start(&patient(), 1));
        let mut attempt = Attempt::new(&bland, Model::Game, &status).unwrap();
        let findings = attempt.search().unwrap();
        attempt.family = &cunningham;
        let stop = attempt.conclude(findings, &(2..=2)).unwrap_err();
        let Stop::Failed(Cause::Fault, reason) = stop else { panic!("{stop:?}") };
        // The two rules make the same run for n = 2.
        let words = format!("For n = {}, the certificate's length is not", least_n.max(3));
        assert!(reason.starts_with(&words), "{reason}");
    }
}

#[test]
fn a_change_that_no_run_can_get_past_is_not_called_a_lack_of_pattern() {
    let mut family = data_family("late-50");
    family.rows[2].priority.constant = 1000;
    let mut horizon = Horizon::new(&family);
    horizon.doubt(500);
    let stop = unlearnt(&horizon, LAST_RUN_N);
    let Stop::Failed(Cause::RunsTooShort, reason) = stop else { panic!("{stop:?}") };
    assert!(reason.contains("break by n = 500. The runs up to n = 600 end too soon"), "{reason}");
}

#[test]
fn mdps_that_are_out_of_reach_say_why() {
    let trap = r#"a = { layers = "1..n", owner = 1, priority = 2, to = ["a[i+1]", "a[i]"] }"#;
    let (model, step) = (Model::Mdp, ProofStep::Certify);
    let failure = assert_fails(
        &with_rows(r#"["t", "a[1]"]"#, trap),
        model,
        Cause::NoRefutation,
        step,
        "grow like 1/ε",
    );
    assert!(failure.reason.contains("is bounded for n = 2"), "{failure:?}");
    let leak =
        r#"a = { layers = "1..n", owner = 1, priority = "2i+2", to = ["t", "t", "a[i+1]"] }"#;
    assert_fails(
        &with_rows(r#"["t", "a[1]"]"#, leak),
        model,
        Cause::VanishingProbabilities,
        step,
        "splits the plays again",
    );
    let start = edited("ladder", &[("[nodes]", "start = [\"a[3]^1\", \"a[1]^1\"]\n[nodes]")]);
    let close = Family { rewards_from: Some(9), ..start };
    assert_fails(
        &close,
        model,
        Cause::NoRefutation,
        step,
        "but for multiples of ε that pull in opposite ways",
    );
    let late = Family { rewards_from: Some(200), ..shipped("ladder") };
    assert_fails(
        &late,
        model,
        Cause::Unstatable,
        ProofStep::Table,
        "rewards begin only in a high layer",
    );
}

#[test]
fn a_layer_with_too_many_cases_is_refused() {
    // Only ε leaves each of these loops, so the value of each hangs on a case of its own.
    let row = |letter| {
        format!(
            r#"{letter} = {{ layers = "1..n", owner = 1, priority = 2, to = ["t", "{letter}[i]"] }}"#
        )
    };
    let rows = ["a", "b", "c", "d", "e", "f", "g", "h"].map(row).join("\n");
    let family = Family { rewards_from: Some(3), ..with_rows(r#"["t", "a[1]"]"#, &rows) };
    assert_fails(&family, Model::Mdp, Cause::TooManyCases, ProofStep::Certify, "more than 7");
}

#[test]
fn a_tie_in_a_fan_is_named() {
    let rows = r#"a = { layers = "1..n", priority = 4, to = ["t"] }"#;
    let family = Family { rule: FamilyRule::SwitchAll, ..with_rows(r#"["t", "a[*]"]"#, rows) };
    let words = "For n = 2, two edges of the fan s^1 are equally good";
    let failure = assert_fails(&family, Model::Game, Cause::Unstatable, ProofStep::Table, words);
    assert_eq!(failure.lengths_seen[..3], [1, 1, 1]);
}

#[test]
fn a_play_that_misses_the_sink_only_for_a_late_n_is_bad_input() {
    // The cycle is good for player 0 once a[n] is above 51, and the file's own check looks less far.
    let rows = r#"a = { layers = "1..n", priority = "2i+2", to = ["a[i+1]"] }
                  u = { priority = 51, to = ["w"] }
                  w = { priority = "2n+2", to = ["s"] }"#;
    let error =
        outcome(&with_rows(r#"["t", "u"]"#, rows), Model::Game, patient()).unwrap_err().to_string();
    assert!(error.contains("for n = 25, a play misses the sink"), "{error}");
    // Chance has no way out of the loop that player 1 would leave.
    let mut family =
        with_rows(r#"["a[1]", "t"]"#, r#"a = { layers = "1..n", priority = 2, to = ["a[i+1]"] }"#);
    family.aliases[0].node = family.rows[1].successors[0].name;
    let error = outcome(&family, Model::Mdp, patient()).unwrap_err().to_string();
    assert!(error.contains("for n = 2, a play of the MDP misses the sink"), "{error}");
}

#[test]
fn only_the_familys_own_models_are_proved() {
    let error = |model| {
        prove_lengths(&shipped("ladder"), &[model], &patient(), &Default::default()).unwrap_err()
    };
    assert!(error(Model::Lp).to_string().contains("no table [mdp]"));
    assert!(error(Model::Auso).to_string().contains("and not auso"));
}

#[test]
fn a_family_that_the_table_cannot_state_gets_no_verdict() {
    let mut family = shipped("ladder");
    family.rows[1].priority = Priority::rising(3, 2);
    let words = "Line 8 of ladder is beyond the prover: b has a priority";
    assert_fails(&family, Model::Game, Cause::Unstatable, ProofStep::Table, words);
}

fn priorities(subject: &mut Subject) -> &mut [Affine] {
    match &mut subject.weights {
        Weights::Game { priorities, .. } | Weights::PriorityMdp { priorities, .. } => priorities,
        Weights::StatedMdp(_) => &mut [],
    }
}

fn numbers(subject: &mut Subject) -> &mut [Numbers] {
    if let Weights::StatedMdp(numbers) = &mut subject.weights { numbers } else { &mut [] }
}

#[test]
fn every_part_of_the_table_is_compared_with_the_instance() {
    use Model::{Game, Mdp};
    type Change = fn(&mut Subject);
    let raise_rewards: Change = |it| {
        if let Weights::PriorityMdp { rewards_from, .. } = &mut it.weights {
            *rewards_from += 2;
        }
    };
    let turn_fan: Change = |it| {
        if let Entry::Fan(fan) = &mut it.table.rows[0].entries[2] {
            fan.way = Direction::Up;
        }
    };
    let changes: [(&str, Model, Change, &str); 15] = [
        ("four", Game, |it| it.table.least_n += 1, "the least n"),
        ("four", Game, |it| it.rule = RuleName::Bland, "the rule"),
        ("four", Game, |it| it.table.rows[5].span = Span::Layers { first: 1, gap: 1 }, "the nodes"),
        ("four", Game, |it| it.table.sweeps[0].direction = Direction::Down, "the ordering"),
        ("four", Game, |it| it.table.starts[1].label = 0, "the start"),
        ("four", Game, |it| priorities(it)[0].constant = 5, "the node a1"),
        ("four", Game, |it| priorities(it)[9].constant = -1, "the node t"),
        ("four", Game, |it| it.table.aliases[1].node.letter += 1, "the ordering"),
        ("four", Game, |it| priorities(it)[5].per_i = 1 << 40, "the size of their numbers"),
        ("four", Mdp, raise_rewards, "the node s"),
        ("four", Mdp, |it| it.table.rows[4].entries.swap(0, 2), "the node F1"),
        ("friedmann", Game, turn_fan, "the node d2"),
        ("klee-minty", Mdp, |it| numbers(it)[0].rate.factor *= RBig::from(2), "the node v1"),
        ("klee-minty", Mdp, |it| numbers(it)[1].chances[0] *= RBig::from(2), "the node w1"),
        ("klee-minty", Mdp, |it| numbers(it)[2].rewards[0].clear(), "the node u"),
    ];
    for (name, model, change, what) in changes {
        let family = shipped(name);
        let mut subject = state(&family, model).unwrap();
        let member = Member::new(Arc::new(family), 4).unwrap();
        assert_eq!(difference(&subject, &member), None);
        change(&mut subject);
        assert_eq!(difference(&subject, &member).as_deref(), Some(what));
    }
}

#[test]
fn the_run_of_blands_rule_gets_no_memory_of_another() {
    let (family, status) = (Arc::new(shipped("ladder")), Status::new(Share::start(&patient(), 1)));
    let findings = Attempt::new(&family, Model::Game, &status).unwrap().search().unwrap();
    for rule in [RuleName::Zadeh, RuleName::LeastRecentlyEntered] {
        let subject = Subject { rule, ..findings.subject.clone() };
        let failure = certify(&subject, &findings.pattern, status.meter()).err();
        assert!(matches!(failure, Some(Failure::NoMemory(_))), "{failure:?}");
    }
}
