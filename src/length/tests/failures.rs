//! What is not proved, and what is said then.

use std::sync::Arc;
use std::time::Duration;

use super::super::compare::difference;
use super::super::data::{Affine, FamilyTable, TableSpan, Targets};
use super::super::{Allowance, ProofStep, Unproved, prove_lengths};
use super::{edited, outcome, patient, shipped};
use crate::family::{Member, Model};
use crate::spec::notation::family::{Family, OrderedRule, Priority};

#[track_caller]
fn assert_fails(
    family: &Family,
    model: Model,
    allowance: Allowance,
    step: ProofStep,
    words: &str,
) -> Unproved {
    let failure = outcome(family, model, allowance).unwrap().unwrap_err();
    assert!(failure.step == step && failure.reason.contains(words), "{failure:?}");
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
        patient(),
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
fn the_search_stops_when_its_allowance_is_spent() {
    let (hurried, small) = (
        Allowance { time: Duration::ZERO, ..patient() },
        Allowance { memory: 3_000_000, ..patient() },
    );
    assert_fails(
        &shipped("ladder"),
        Model::Game,
        hurried,
        ProofStep::Learn,
        "The time allowed ran out",
    );
    // Up to n = 20 its length is 2^n − 1.
    let late = edited("late-change", &[("priority = 24", "priority = 44")]);
    let failure =
        assert_fails(&late, Model::Game, small, ProofStep::Learn, "The memory allowed ran out");
    assert!(failure.reason.contains("may break at n = 21"), "{failure:?}");
    assert_eq!(failure.lengths_seen[..6], [3, 7, 15, 31, 63, 127]);
}

#[test]
fn mdps_that_are_out_of_reach_say_why() {
    let trap = r#"a = { layers = "1..n", owner = 1, priority = 2, to = ["a[i+1]", "a[i]"] }"#;
    let (model, step) = (Model::Mdp, ProofStep::Certify);
    let failure =
        assert_fails(&with_rows(r#"["t", "a[1]"]"#, trap), model, patient(), step, "grow like 1/ε");
    assert!(failure.reason.contains("is bounded for n = 2"), "{failure:?}");
    let leak =
        r#"a = { layers = "1..n", owner = 1, priority = "2i+2", to = ["t", "t", "a[i+1]"] }"#;
    assert_fails(
        &with_rows(r#"["t", "a[1]"]"#, leak),
        model,
        patient(),
        step,
        "splits the plays again",
    );
    let start = edited("ladder", &[("[nodes]", "start = [\"a[3]^1\", \"a[1]^1\"]\n[nodes]")]);
    let close = Family { rewards_from: Some(9), ..start };
    assert_fails(&close, model, patient(), step, "a1^0 does not improve for n = 3");
    let late = Family { rewards_from: Some(200), ..shipped("ladder") };
    assert_fails(&late, model, patient(), ProofStep::Table, "rewards begin only in a high layer");
}

#[test]
fn a_layer_with_too_many_cases_is_refused() {
    let row = |letter| {
        format!(
            r#"{letter} = {{ layers = "1..n", owner = 1, priority = 2, to = ["t", "t", "t", "a[i+1]"] }}"#
        )
    };
    let family = with_rows(
        r#"["t", "a[1]"]"#,
        &["a", "b", "c", "d", "e", "f", "g", "h"].map(row).join("\n"),
    );
    assert_fails(&family, Model::Mdp, patient(), ProofStep::Certify, "more than 4096 combinations");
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
    assert!(error(Model::Lp).to_string().contains("has no [mdp]"));
    assert!(error(Model::Auso).to_string().contains("and not auso"));
}

#[test]
fn a_family_that_the_table_misstates_gets_no_verdict() {
    let mut family = shipped("ladder");
    family.rows[1].priority = Priority::rising(4, 2);
    assert_fails(
        &family,
        Model::Game,
        patient(),
        ProofStep::Table,
        "cannot state the priority of a",
    );
    // The engines prefer a node to an alias of its name, and the table the alias.
    let mut family = shipped("ladder");
    family.aliases.push(family.aliases[0]);
    family.aliases[2].name.level = crate::spec::notation::level::layer(2);
    assert_fails(&family, Model::Game, patient(), ProofStep::Table, "differ in the node a1");
}

#[test]
fn every_part_of_the_table_is_compared_with_the_instance() {
    let four = shipped("four");
    let (table, member) =
        (FamilyTable::of(&four).unwrap(), Member::new(Arc::new(four), 4).unwrap());
    type Change = fn(&mut FamilyTable);
    let changes: [(Change, Model, &str); 11] = [
        (|it| it.least_n += 1, Model::Game, "the least n"),
        (|it| it.rule = OrderedRule::Bland, Model::Game, "the rule"),
        (|it| it.rows[5].span = TableSpan::Layers { first: 1, gap: 1 }, Model::Game, "the nodes"),
        (|it| it.sweeps[0].upwards = false, Model::Game, "the ordering"),
        (|it| it.starts[1].label = false, Model::Game, "the start"),
        (|it| it.rows[0].priority = Affine::Const(5), Model::Game, "the node a1"),
        (|it| it.sink_priority = -1, Model::Game, "the node t"),
        (|it| it.aliases[1].1.0 += 1, Model::Game, "the node b2"),
        (|it| it.slope = 1 << 20, Model::Game, "the size of their numbers"),
        (|it| it.rewards_from += 2, Model::Mdp, "the node s"),
        (
            |it| {
                if let Targets::Player1(ws) = &mut it.rows[4].targets {
                    ws.swap(0, 2)
                }
            },
            Model::Mdp,
            "the node F1",
        ),
    ];
    for (change, model, what) in changes {
        let mut changed = table.clone();
        assert_eq!(difference(&changed, &member, model), None);
        change(&mut changed);
        assert_eq!(difference(&changed, &member, model).as_deref(), Some(what));
    }
}
