//! What is proved.

use std::collections::BTreeMap;
use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use num_bigint::BigUint;

use super::super::prove_lengths;
use super::{
    assert_runs_agree, data_family, edited, hardest_parameters, outcome, patient, proved, shipped,
};
use crate::family::Model;
use crate::spec::notation::family::{Family, FamilyRule};

#[test]
fn all_hard_families_but_one_are_proved_with_their_known_lengths() {
    let read = |file: &str| {
        fs::read(format!("{}/tests/data/hard/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let known: BTreeMap<String, Vec<u64>> = serde_json::from_slice(&read("lengths.json")).unwrap();
    assert_eq!(known.len(), 24);
    for (name, lengths) in known {
        let family = Family::read(&name, &read(&format!("{name}.toml"))).unwrap();
        match outcome(&family, Model::Game, patient()).unwrap() {
            Ok(proof) => {
                assert_eq!(
                    proof.lengths[..lengths.len()],
                    lengths.iter().map(|&it| it.into()).collect_vec()
                );
                assert_runs_agree(&family, Model::Game, &proof, [41, 64]);
            }
            Err(failure) => assert_eq!(
                (&name[..], &failure.lengths_seen[..lengths.len()]),
                ("f18", &lengths[..])
            ),
        }
    }
}

#[test]
fn the_papers_length_holds_in_three_models_from_the_least_n_that_is_covered() {
    let (paper, progress) = (shipped("paper"), AtomicU64::new(0));
    let models = [Model::Lp, Model::Game, Model::Mdp];
    let verdicts = prove_lengths(&paper, &models, &patient(), &progress).unwrap();
    assert!(progress.load(Ordering::Relaxed) > 0);
    assert_eq!(verdicts.iter().map(|it| it.model).collect_vec(), models);
    for verdict in verdicts {
        let proof = verdict.outcome.unwrap();
        assert_eq!(proof.lengths, (3..=64).map(crate::spec::length::run_length).collect_vec());
        assert_runs_agree(&paper, verdict.model, &proof, 3..=5);
        assert_eq!(proof.rests_on.iter().any(|it| it.contains("(P)")), verdict.model == Model::Lp);
        if verdict.model != Model::Game {
            assert_eq!(proof.parameters, "N ≥ n+1 and 0 < ε ≤ N^−(2n+3)");
        }
    }
}

#[test]
fn a_pattern_that_breaks_late_is_not_taken_for_the_length() {
    let proof = proved(&shipped("late-change"), Model::Game);
    assert_eq!(proof.closed_form.unwrap().to_string(), "2^(n−1) for n ≥ 11");
    assert_eq!(proof.recurrence.to_string(), "L(n) = 2·L(n−1) for n ≥ 12");
    assert_eq!(proof.lengths[7..11], [511u16, 1023, 1024, 2048].map(BigUint::from));
}

#[test]
fn a_pattern_that_begins_late_gets_runs_that_are_long_enough() {
    let proof = proved(&data_family("late-50"), Model::Game);
    assert_eq!(proof.lengths, (2..=64u8).map(|n| n.saturating_sub(49).into()).collect_vec());
    assert_eq!(proof.closed_form.unwrap().to_string(), "n − 49 for n ≥ 49");
}

#[test]
fn a_late_least_n_is_proved_without_its_long_runs() {
    let family = edited("late-change", &[("least_n = 2", "least_n = 16")]);
    let proof = proved(&family, Model::Game);
    assert_eq!(proof.closed_form.unwrap().to_string(), "2^(n−1)");
    assert_eq!((proof.lengths.len(), &proof.lengths[0]), (49, &BigUint::from(32_768u16)));
}

#[test]
fn all_that_the_first_format_could_say_is_proved() {
    let short = (r#""1..n", owner = 1"#, r#""1..n-1", owner = 1"#);
    let own_edges = r#""2i+1", to = ["a[i+1]", "b[i+1]"]"#;
    let via_c = r#""2i+1", to = ["a[i+1]", "c[i]"] }
        c = { layers = "1..n", owner = 1, priority = 4, to = ["u", "b[i]?"]"#;
    let edits: [&[(&str, &str)]; 9] = [
        // A letter that ends at n − 1, with an alias and with edges that are left out.
        &[short, ("b[n+1]", "b[n]"), (own_edges, r#""2i+1", to = ["a[i+1]", "b[i]"]"#)],
        &[short, (r#""b[n+1]" = "u""#, ""), (own_edges, via_c), ("b[i+1]", "b[i+1]?")],
        &[(r#""2i+2""#, r#""2n+2""#)],
        &[(r#""2i+2""#, r#""2n+3""#), (r#""2n+4""#, r#""2n+2""#)],
        &[("[nodes]", "start = [\"a[3]^1\", \"a[n-2]^1\"]\n[nodes]")],
        &[(r#"order = ["#, r#"order = ["a[2]^1", "#)],
        &[("a^0 a^1", "a[n]^0 a^0 a^1")],
        // No priority rises; and nothing improves.
        &[(r#""2i+1""#, "3"), (r#""2i+2""#, "4"), (r#""2n+4""#, "6")],
        &[(r#""2n+4""#, r#""2n+5""#), (r#""2i+2""#, r#""2i+3""#)],
    ];
    for edits in edits {
        for rewards_from in [None, Some(2)] {
            let family = Family { rewards_from, ..edited("ladder", edits) };
            let model = if rewards_from.is_some() { Model::Mdp } else { Model::Game };
            let proof = outcome(&family, model, patient()).unwrap();
            let proof =
                proof.unwrap_or_else(|it| panic!("{model}: {it:?} for\n{}", family.to_toml()));
            assert_runs_agree(&family, model, &proof, 2..=11);
        }
    }
}

#[test]
fn rewards_may_begin_in_a_later_layer() {
    let family = Family { rewards_from: Some(14), ..shipped("four") };
    assert_runs_agree(&family, Model::Mdp, &proved(&family, Model::Mdp), 2..=9);
}

#[test]
fn the_default_parameters_are_covered_by_the_widest_scales() {
    for family in ["paper", "four", "late-change"].map(shipped) {
        let family = Family { rewards_from: family.rewards_from.or(Some(2)), ..family };
        let subject = super::super::subject::state(&family, Model::Mdp).unwrap();
        for (sizes, n) in
            super::super::search::scales(&subject.weights).iter().cartesian_product([3, 40])
        {
            assert!(
                family.covered_base(n)
                    >= (sizes.base_per_n * n as i64 + sizes.base_constant).into()
            );
            assert!(
                family.covered_exponent(n) as i64
                    >= sizes.steepness * n as i64 + sizes.epsilon_exponent
            );
        }
    }
}

#[test]
fn an_mdp_that_changes_with_a_small_n_gets_a_greater_one() {
    // Each layer adds 3 to one play, against N on the other.
    let text = r#"
        least_n = 2
        rule = "bland"
        order = ["s^0 s^1"]
        [nodes]
        a = { layers = "1..n", priority = 2, to = ["b[i]"] }
        b = { layers = "1..n", priority = 2, to = ["c[i]"] }
        c = { layers = "1..n", priority = 2, to = ["a[i+1]"] }
        u = { priority = 3, to = ["a[1]"] }
        s = { owner = 0, priority = 2, to = ["u", "t"] }
        t = { priority = 1, to = ["t"] }
        [aliases]
        "a[n+1]" = "t"
        [mdp]
        rewards_from = 2
    "#;
    let family = Family::read("thrice", text.as_bytes()).unwrap();
    let proof = proved(&family, Model::Mdp);
    assert!(proof.parameters.starts_with("N ≥ 16n and"), "{}", proof.parameters);
    assert_runs_agree(&family, Model::Mdp, &proof, [2, 3, 30]);
    let mut small = hardest_parameters(&proof, 30);
    small.base = 60.into();
    assert_ne!(proof.lengths[28], super::run(&family, Model::Mdp, 30, &small).into());
}

#[test]
fn priorities_may_rise_at_several_slopes_and_edges_may_reach_two_layers() {
    let edits: [&[(&str, &str)]; 4] = [
        // The bands of a and b touch, lie apart, and overlap in a few layers.
        &[(r#""2i+2""#, r#""2n+4i""#), (r#""2n+4""#, r#""6n+2""#)],
        &[(r#""2i+1""#, r#""4n+2i+9""#), (r#""2n+4""#, r#""8n+10""#)],
        &[(r#""2i+1""#, r#""2i+7""#), (r#""2i+2""#, r#""2n+2i+2""#), (r#""2n+4""#, r#""4n+4""#)],
        &[(r#""b[i+1]"] }"#, r#""b[i+1]", "b[i+2]?"] }"#), ("a^1", "a^1 a^2")],
    ];
    for edits in edits {
        for rule in [FamilyRule::Bland, FamilyRule::SwitchAll] {
            let family = Family { rule, ..edited("ladder", edits) };
            let proof = outcome(&family, Model::Game, patient()).unwrap();
            // Switch-all counts the set bits of the ladder, which no automaton can.
            if rule == FamilyRule::Bland || proof.is_ok() {
                assert_runs_agree(&family, Model::Game, &proof.unwrap(), 2..=10);
            }
        }
    }
}

#[test]
fn two_multiples_of_epsilon_in_one_layer_are_compared() {
    // Both forks lead to the sink but for ε, and their rare edges decide between them.
    let text = r#"
        least_n = 2
        rule = "bland"
        order = ["up: a^0 a^1"]
        [nodes]
        a = { layers = "1..n", owner = 0, priority = 2, to = ["E[i]", "F[i]"] }
        E = { layers = "1..n", owner = 1, priority = 2, to = ["e[i]", "t"] }
        F = { layers = "1..n", owner = 1, priority = 2, to = ["f[i]", "t"] }
        e = { layers = "1..n", priority = "2i+4", to = ["t"] }
        f = { layers = "1..n", priority = "2i+6", to = ["t"] }
        t = { priority = 1, to = ["t"] }
        [mdp]
        rewards_from = 4
    "#;
    let family = Family::read("rare", text.as_bytes()).unwrap();
    let proof = proved(&family, Model::Mdp);
    assert_eq!(proof.closed_form.as_ref().unwrap().to_string(), "n");
    assert_runs_agree(&family, Model::Mdp, &proof, [2, 3, 12]);
}
