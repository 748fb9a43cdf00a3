//! Each assumption and each kind of goal fails on some table.

use itertools::Itertools;

use super::{edited, family, row, tables, to};
use crate::Model;
use crate::paper::proof::goal::Goal;
use crate::paper::proof::variables::N;
use crate::paper::proof::ws1s::Logic;
use crate::paper::proof::{DECIDER, Proof, compile, decide, prove_cell, selection};
use crate::spec::notation::Kind::{A, B, C, D, E, F, G, H, S, T};
use crate::spec::notation::family::{Alias, Priority};
use crate::spec::notation::formula::{J, K, indicator};
use crate::spec::notation::level::{self, layer};
use crate::spec::{Formula, I, MU, Setting, Tables, sigma};
use crate::testing::negate;

fn is_broken_by(change: impl FnOnce(&mut Tables), prefix: &str) -> bool {
    let tables = edited(change);
    let mut goals = compile(&DECIDER, &tables, &selection(None))
        .1
        .into_iter()
        .filter(|goal| goal.id.starts_with(prefix));
    goals.any(|goal| !decide(&DECIDER, &goal, &tables).holds())
}

/// The assumptions that fail after `change`.
fn unmet(change: impl FnOnce(&mut Tables)) -> String {
    let checks = compile(&DECIDER, &edited(change), &selection(None)).0;
    checks.iter().filter(|it| !it.holds).map(|it| &it.id).join(" ")
}

#[test]
fn tables_of_another_shape_are_not_proved() {
    let (s, t) = (S.of(layer(0)), T.of(layer(0)));
    assert_eq!(unmet(|_| {}), "");
    assert_eq!(unmet(|it| row(it, H).successors.push(to(t))), "shape/edges");
    assert_eq!(unmet(|it| row(it, F).successors.push(to(t))), "shape/edges");
    assert_eq!(unmet(|it| row(it, T).successors[0] = to(s)), "shape/sink");
    assert_eq!(
        unmet(|it| family(it)
            .aliases
            .push(Alias { name: A.of(level::n() + 1).into(), node: s.into() })),
        "shape/aliases"
    );
    assert_eq!(unmet(|it| family(it).order[3].edges.push(E.takes(1))), "shape/ordering");
    assert_eq!(unmet(|it| family(it).order[3].edges.clear()), "shape/ordering");
    assert_eq!(unmet(|it| it.completion[1].clear()), "shape/cells");
    assert_eq!(
        unmet(|it| row(it, T).priority.constant = -1),
        "game-shape/priorities sink-priority"
    );
    assert_eq!(unmet(|it| row(it, D).successors.reverse()), "mdp-shape/gadget");
    assert_eq!(unmet(|it| row(it, S).successors[0] = to(s)), "mdp-shape/chance");
    assert_eq!(unmet(|it| it.region.highest_power.constant = -1), "mdp-shape/rewards");
    assert_eq!(unmet(|it| family(it).rewards_from = Some(7)), "mdp-shape/figure-7");
    assert_eq!(unmet(|it| it.region.margin = 3), "mdp-shape/parameters");
    assert_eq!(unmet(|it| it.program.repair[0].layers = level::i().into()), "mdp-shape/ranges");
    assert_eq!(unmet(|it| family(it).rows.truncate(9)), "shape/family");
    assert_eq!(unmet(|it| row(it, B).layers = Some(layer(2).to(layer(9)))), "shape/nodes");
    let proof = Proof::of(&edited(|it| row(it, T).successors[0] = to(s)), &["theorem-4"]);
    assert!(!proof.holds() && proof.to_string().contains("FAILS      shape/sink"));
}

#[test]
fn a_letter_that_a_table_does_not_define_is_refused() {
    let changes: [fn(&mut Tables); 8] = [
        |it| it.columns[1].cells[0] = vec![sigma(A, I)],
        |it| it.columns[1].cells[0] = vec![indicator(I.below(J))],
        |it| it.columns[1].cells[0].clear(),
        |it| it.columns[0].frontier = Some(I.below(J)),
        |it| it.switches[0].printed = I.equals(J),
        |it| it.increment[0].printed = I.equals(K),
        |it| it.responses[0].when = I.equals(J),
        |it| it.responses[0].path.singles.push((A, I)),
    ];
    assert_eq!(changes.map(unmet), ["shape/letters"; 8]);
}

#[test]
fn priorities_that_the_encoding_cannot_order_are_refused() {
    let cases = [
        (&[(G, 4, 7), (H, 6, 8)][..], "the slopes differ"),
        (&[(G, 3, 7), (H, 3, 8)], "the parity changes with the layer"),
        (&[(S, 0, 9)], "s is as high as g_1"),
        (&[(T, 0, 0)], "the sink is even"),
        (&[(A, 0, 1)], "the sink is not the lowest"),
        (&[(A, 0, 7)], "a is not compared, but outweighs F"),
        (&[(C, 2, 1)], "c is not compared, but grows"),
    ];
    for (lines, why) in cases {
        let tables = edited(|it| {
            for &(kind, slope, constant) in lines {
                row(it, kind).priority = Priority::rising(slope, constant);
            }
        });
        let proof = Proof::of(&tables, &["theorem-4"]);
        assert!(!proof.priorities_are_ordered && !proof.holds(), "{why}");
    }
}

#[test]
fn negating_any_cell_of_figure_6_breaks_its_goal_and_the_engine_confirms_it() {
    let tables = edited(|it| {
        it.switches.iter_mut().chain(it.completion.iter_mut().flatten()).for_each(negate);
    });
    let proof = Proof::of(&tables, &selection(None));
    let failing = proof.goals.iter().filter(|goal| !goal.holds()).collect_vec();
    assert_eq!(failing.len(), 100);
    for goal in failing.into_iter().filter(|goal| !goal.statement.ends_with("is chosen")) {
        let case = goal.counterexample.as_ref().unwrap();
        assert!(
            case.n == 3
                && case
                    .replay
                    .as_ref()
                    .is_some_and(|it| (&it.claim, it.model) == (&goal.id, goal.model))
        );
    }
}

#[test]
fn changing_the_other_tables_breaks_the_proof() {
    for index in 0..10 {
        assert!(is_broken_by(|tables| negate(&mut tables.increment[index]), "lemma-6"));
    }
    for index in 0..6 {
        assert!(is_broken_by(|tables| tables.responses[index].path.with_s ^= true, "lemma-4/case"));
        assert!(is_broken_by(|tables| tables.responses[index].when = Formula::NO, "lemma-4/cover"));
    }
    // With every e_i on s, c leads to a layer that is open, and player 1 closes an odd cycle.
    assert!(is_broken_by(
        |it| it.columns[1].cells[4] = vec![indicator(Formula::NO)],
        "best-response"
    ));
    assert!(is_broken_by(|it| family(it).aliases.clear(), "graph/total"));
    assert!(is_broken_by(|it| it.columns[1].cells[4] = vec![indicator(Formula::NO)], "limit"));
    assert!(is_broken_by(|it| row(it, H).successors[0] = to(D.of(level::n())), "lemma-8"));
    assert!(is_broken_by(|it| it.figure_7.chances[2].in_layer_1 = None, "figure-7"));
    assert!(is_broken_by(|it| negate(&mut it.increment[3]), "theorem-6"));
    assert!(is_broken_by(|it| it.terminal = it.family.start.clone(), "lemma-6/end"));
    assert!(is_broken_by(|it| family(it).start = it.terminal.clone(), "lemma-6/start"));
}

#[test]
fn a_hypothesis_must_be_met_for_every_n() {
    let unmet_n = |hypothesis| {
        let goal = Goal::new("x", "y", hypothesis, Logic::constant(true));
        let decision = decide(&DECIDER, &goal, &tables());
        assert!(decision.valid && decision.satisfiable == decision.unmet_n.is_none());
        decision.unmet_n
    };
    assert_eq!(unmet_n(Logic::less(N, N)), Some(3));
    assert_eq!(unmet_n(!Logic::equal(N, 17)), Some(17));
    assert_eq!(unmet_n(Logic::less(2, N)), None);
}

#[test]
fn a_wrong_closed_form_is_refused() {
    assert_eq!(unmet(|it| it.length.plain[1] += 1), "count/switches");
    assert_eq!(unmet(|it| it.sizes.edges = it.sizes.nodes), "size/edges");
    assert_eq!(unmet(|it| it.sizes.nodes = it.sizes.edges), "size/nodes");
    assert_eq!(unmet(|it| row(it, A).priority.constant = 4), "size/priorities");
    assert_eq!(unmet(|it| it.sizes.highest_priority = it.sizes.priorities), "size/highest");
    // This lists one more edge, but only from n = 31.
    let far = (0..29).fold(MU, |index, _| index.plus_one());
    let late = |it: &mut Tables| it.increment[8].repair = Some(I.equals(MU) | I.above(far));
    assert_eq!(unmet(late), "count/switches");
}

#[test]
fn the_printed_cells_and_objective_fail_and_the_engines_confirm_it() {
    let proof = crate::prove(true);
    let failing = proof.goals.iter().filter(|goal| !goal.holds()).map(|goal| {
        let replay = goal.counterexample.clone().unwrap().replay.unwrap();
        format!("{} in {}", goal.id, replay.model.title(replay.n))
    });
    let cells =
        ["figure-6/a0 in G_3", "figure-6/d0 in G_3", "lemma-10/a0 in M_3", "lemma-10/d0 in M_3"];
    assert_eq!(failing.collect_vec(), [&cells[..], &["lp-objective in LP_3"]].concat());
}

#[test]
fn a_users_cell_is_proved_or_gets_its_least_counterexample() {
    let decide = |model, cell: Formula| prove_cell(model, 3, D, 0, &cell).unwrap();
    assert!(decide(Model::Game, Formula::NO).holds());
    let in_mdp = decide(Model::Mdp, Formula::NO);
    assert!(!in_mdp.holds() && in_mdp.counterexample().is_some_and(|it| it.model == Model::Mdp));
    let above = |gap| I.above((0..gap).fold(MU, |index, _| index.plus_one())) & sigma(A, I).is(1);
    assert_eq!(decide(Model::Game, above(9)).counterexample().map(|it| it.n), Some(11));
    let past_the_engine = decide(
        Model::Mdp,
        tables().cell(Setting::Mdp, (D, false), 3).unwrap().printed.clone() | above(110),
    );
    assert!(!past_the_engine.holds() && past_the_engine.to_string().contains("n = 112"));
    let refused = [
        (Model::Lp, 3, D, 0),
        (Model::Game, 6, D, 0),
        (Model::Game, 3, F, 0),
        (Model::Game, 3, D, 2),
        (Model::Mdp, 5, D, 1),
    ];
    for (model, phase, kind, label) in refused {
        assert!(prove_cell(model, phase, kind, label, &Formula::NO).is_err());
    }
}
