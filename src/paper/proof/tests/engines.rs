//! Whatever the engines are given in place of the tables, the proof notices.

use std::sync::Arc;

use super::{edited, family, row, tables};
use crate::engine::mdp::MdpNode;
use crate::engine::random::Sampler;
use crate::family::machine::Input;
use crate::paper::proof::arguments::{Induction, counting, tells_late_changes};
use crate::paper::proof::engines::makes_listed_switches;
use crate::paper::proof::given::{self, Definition};
use crate::paper::proof::ws1s::Logic;
use crate::paper::proof::{DECIDER, Proof};
use crate::spec::length::ClosedForm;
use crate::spec::notation::family::Priority;
use crate::spec::notation::level::{self, layer};
use crate::spec::notation::weight::epsilon;
use crate::spec::notation::{Kind, Strategy};
use crate::spec::program::Gain;
use crate::{Model, Options, Setup};

fn setup(n: usize, model: Model) -> Setup {
    Setup::new(n, model, &Options::default()).unwrap()
}

/// The difference that is found after `spoil`, where there was none before.
fn difference(definition: Definition, model: Model, spoil: impl FnOnce(&mut Setup)) -> String {
    let mut setup = setup(9, model);
    assert_eq!((definition.compare)(&DECIDER, &setup), Ok(()));
    spoil(&mut setup);
    (definition.compare)(&DECIDER, &setup).unwrap_err()
}

fn game_node(setup: &mut Setup, kind: Kind, i: usize) -> &mut crate::engine::game::GameNode {
    let node = setup.graph.id(kind.at(i));
    let Input::Game(game) = &mut setup.problem else { panic!() };
    &mut Arc::make_mut(game).nodes[node]
}

fn chances(
    setup: &mut Setup,
    kind: Kind,
) -> &mut [(crate::Rational, crate::engine::mdp::Transition)] {
    let node = setup.graph.id(kind.at(1));
    let Input::Mdp(mdp) = &mut setup.problem else { panic!() };
    let MdpNode::Chance(edges) = &mut Arc::make_mut(mdp).nodes[node] else { panic!() };
    edges
}

#[test]
fn each_definition_is_compared_with_what_the_engines_get() {
    use Model::{Game, Lp, Mdp};
    let lp = |change: fn(&mut crate::engine::simplex::Lp)| {
        difference(given::PROGRAM, Lp, |it| {
            let Input::Lp(lp, _) = &mut it.problem else { panic!() };
            change(lp);
        })
    };
    let found = [
        difference(given::GRAPH, Game, |it| game_node(it, Kind::A, 8).successors.reverse()),
        difference(given::GRAPH, Game, |it| game_node(it, Kind::F, 2).successors.truncate(2)),
        difference(given::GRAPH, Game, |it| {
            game_node(it, Kind::F, 2).owner = crate::engine::game::Player::Even
        }),
        difference(given::GRAPH, Game, |it| {
            row(&mut it.tables, Kind::B).layers = Some(layer(2).to(level::n()))
        }),
        difference(given::GRAPH, Mdp, |it| chances(it, Kind::G)[0].1.to = 0),
        difference(given::PRIORITIES, Game, |it| game_node(it, Kind::G, 7).priority = 19),
        difference(given::ORDERING, Game, |it| Arc::make_mut(&mut it.member).order.swap(78, 79)),
        difference(given::ORDERING, Game, |it| {
            Arc::make_mut(&mut it.member).order[1] = it.member.order[0]
        }),
        difference(given::START, Game, |it| {
            it.set_start(Strategy::with(it.start(), Kind::A.at(9).edge(true)))
        }),
        difference(given::REWARDS, Mdp, |it| {
            chances(it, Kind::G)[0].1.reward *= crate::BigInt::from(-1)
        }),
        difference(given::PROBABILITIES, Mdp, |it| {
            chances(it, Kind::G)[0].0 /= crate::BigInt::from(2)
        }),
        lp(|it| it.b[0] *= crate::BigInt::from(2)),
        lp(|it| it.c[0] = it.b[0].clone()),
        lp(|it| it.add(7, 0, &it.b[0].clone())),
        lp(|it| it.b.clear()),
    ];
    let expected = [
        "a8 leads to g8, a9, which is not what the proof reads",
        "F2 leads to h2, d2, which is not what the proof reads",
        "F2 has another owner than the proof reads",
        "they disagree on the nodes, such as b9",
        "g1 leads to a2, which is not what the proof reads",
        "Ω(g7) is 19, where the proof reads 21",
        "a2^0 comes before a2^1, where the proof reads the opposite",
        "it does not have each edge once",
        "the first strategy is not the one that the proof reads",
        "⟨g1⟩ is 18, where the proof reads -18",
        "the probability of g1 → F1 is 1/2, where the proof reads 1",
        "the right side of (a2) is 2, where the proof reads 1",
        "the objective coefficient of a2^0 is 1, where the proof reads 0",
        "the coefficient of a2^0 in (a9) is 1, where the proof reads 0",
        "there is not one row for each node and one variable for each edge",
    ];
    assert_eq!(found, expected);
}

#[test]
fn another_run_than_the_listed_one_is_noticed() {
    assert_eq!(makes_listed_switches(&DECIDER, &setup(3, Model::Mdp)), Ok(()));
    let printed = Setup::new(3, Model::Mdp, &Options { as_printed: true, ..Options::default() });
    assert!(
        makes_listed_switches(&DECIDER, &printed.unwrap())
            .unwrap_err()
            .contains("where Lemma 6 lists")
    );
}

#[test]
fn a_result_needs_the_engines_to_agree() {
    // The goals hold for every N ≥ 2, but no engine takes an ε with so long a denominator.
    let tables = edited(|it| it.region.highest_power.constant = 30_000);
    let proof = Proof::of(&tables, &["lemma-8"]);
    assert!(proof.goals.iter().all(|goal| goal.holds()) && !proof.holds());
    assert!(proof.checks.iter().any(|it| it.id == "mdp-given/rewards" && !it.holds));
}

#[test]
fn a_statement_says_what_was_proved() {
    let statement = |tables, id| {
        let proof = Proof::of(&tables, &[id]);
        assert!(proof.holds(), "{proof}");
        (proof.results.last().unwrap().statement.clone(), proof.parameters)
    };
    let one_more_priority = edited(|it| {
        row(it, Kind::A).priority = Priority::fixed(4);
        it.sizes.priorities = ClosedForm::linear(2, 6);
    });
    assert!(statement(one_more_priority, "game-size").0.contains(" 2n + 6 priorities"));
    let with_b_n = edited(|it| {
        row(it, Kind::B).layers = Some(layer(2).to(level::n()));
        it.length.plain[1] = 0;
    });
    assert!(statement(with_b_n, "run-length").0.ends_with("(2n + 1)·2^n − 6n switches"));
    assert!(statement(edited(|it| it.region.least_base = 5), "lemma-8").1.contains("N ≥ 5"));
}

#[test]
fn a_row_for_a_node_that_does_not_exist_is_not_skipped() {
    let tables = edited(|it| it.program.constraints[2].layers.last = level::n());
    let refusal =
        Setup::with_tables(3, Model::Lp, &Options::default(), tables.clone()).unwrap_err();
    assert_eq!(refusal.to_string(), "LP_3 has a row (b3), but player 0 has no such node");
    let proof = Proof::of(&tables, &["theorem-7"]);
    assert!(!proof.holds() && proof.to_string().contains("has a row (b3)"));
}

#[test]
fn a_counterexample_with_many_layers_is_not_replayed_to_its_end() {
    let (layers, slots) = (layer(30).to(level::n()), vec![(Kind::D, false)]);
    let late = Gain { layers, slots, rewards: vec![(epsilon(), Kind::S.of(layer(0)))] };
    let text = Proof::of(&edited(|it| it.program.repair.push(late)), &["theorem-7"]).to_string();
    assert!(text.contains("n = 30") && text.contains("the run was not replayed"), "{text}");
}

#[test]
fn the_trial_of_the_induction_fails_if_a_goal_is_missing_or_too_weak() {
    let game = setup(4, Model::Game);
    let trial = |spoil: &dyn Fn(&mut Induction)| {
        let mut induction = Induction::new(&tables(), Model::Game);
        spoil(&mut induction);
        induction.follow(&game, 1, 15)
    };
    assert_eq!(trial(&|_| {}), Ok(()));
    for goal in ["start", "round", "step-c0", "end"] {
        assert!(trial(&|it| drop(it.hypotheses.remove(goal))).unwrap_err().contains(goal));
    }
    let pair = ((Kind::A, true), (Kind::E, true));
    assert!(
        trial(&|it| drop(it.may_pass.insert(pair, Logic::constant(false))))
            .unwrap_err()
            .contains("passes")
    );
}

#[test]
fn the_trial_of_the_counting_fails_with_too_few_terms_or_another_run() {
    let trials =
        |last| (0..8).try_for_each(|seed| tells_late_changes(&mut Sampler::new(seed), last));
    assert_eq!(trials(crate::paper::proof::counts::enough), Ok(()));
    assert!(trials(|_| 7).unwrap_err().ends_with("the test says never"));
    assert_eq!(counting(&setup(4, Model::Game), &mut Sampler::new(0)), Ok(()));
    let turned = edited(|it| family(it).order.reverse());
    let other = Setup::with_tables(4, Model::Game, &Options::default(), turned).unwrap();
    assert!(counting(&other, &mut Sampler::new(0)).unwrap_err().contains("count 118 switches"));
}
