//! What is not proved, and what is said then.

use std::sync::Arc;

use super::super::allowance::Share;
use super::super::attempt::{Attempt, Stop, unlearnt};
use super::super::compare::difference;
use super::super::data::{Affine, FamilyTable, TableSpan, Targets};
use super::super::horizon::{Horizon, LAST_RUN_N};
use super::super::watch::Status;
use super::super::{ProofStep, Unproved, UnprovedCause as Cause, prove_lengths};
use super::{data_family, edited, outcome, patient, shipped};
use crate::family::{Member, Model};
use crate::spec::notation::family::{Choice, Family, FamilyRule, Letter, OrderedRule, Priority};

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
        let (invariant, refutations) = attempt.search().unwrap();
        attempt.family = &cunningham;
        let stop = attempt.conclude(invariant, refutations, &(2..=2)).unwrap_err();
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
    let mut horizon = Horizon::new(&FamilyTable::of(&family).unwrap());
    horizon.doubt(500);
    let stop = unlearnt(&horizon, LAST_RUN_N);
    let Stop::Failed(Cause::RunsTooShort, reason) = stop else { panic!("{stop:?}") };
    assert!(reason.contains("break at n = 500. The runs up to n = 600 end too soon"), "{reason}");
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
    assert_fails(&close, model, Cause::NoRefutation, step, "a1^0 does not improve for n = 3");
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
    let row = |letter| {
        format!(
            r#"{letter} = {{ layers = "1..n", owner = 1, priority = 2, to = ["t", "t", "t", "a[i+1]"] }}"#
        )
    };
    let family = with_rows(
        r#"["t", "a[1]"]"#,
        &["a", "b", "c", "d", "e", "f", "g", "h"].map(row).join("\n"),
    );
    assert_fails(
        &family,
        Model::Mdp,
        Cause::TooManyCases,
        ProofStep::Certify,
        "more than 4096 combinations",
    );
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
fn a_family_that_the_table_misstates_gets_no_verdict() {
    let mut family = shipped("ladder");
    family.rows[1].priority = Priority::rising(4, 2);
    assert_fails(
        &family,
        Model::Game,
        Cause::Unstatable,
        ProofStep::Table,
        "Line 8 of ladder is beyond the prover: b has a priority",
    );
    // No file can name an entry that a row lacks. The engines pass over it, and the table does not.
    let mut family = shipped("ladder");
    family.start = [1, 2].map(|label| Choice { letter: Letter(0), layer: None, label }).into();
    assert_fails(&family, Model::Game, Cause::Unstatable, ProofStep::Table, "differ in the start");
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
