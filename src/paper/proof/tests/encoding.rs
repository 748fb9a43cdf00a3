//! The encoding means what the engines and the checker compute.

use itertools::Itertools;

use super::tables;
use crate::paper::proof::game::EncodedGame;
use crate::paper::proof::mdp;
use crate::paper::proof::plays::Judge;
use crate::paper::proof::rounds::Rounds;
use crate::paper::proof::variables::{
    COUNTER, I, N, PLAY, RIVAL, SIGMA, TAU, Z, assign, with_strategy,
};
use crate::paper::proof::ws1s::{Assignment, Var};
use crate::paper::proof::{DECIDER, cells};
use crate::paper::verify::states::{State, admitted};
use crate::spec::notation::Kind;
use crate::spec::parameters::PROVED;
use crate::{Model, Options, Setup};

fn assignment(state: &State) -> Assignment {
    let case = with_strategy(assign(state.counter.n(), []), &state.strategy);
    with(case, COUNTER, state.counter.bits().iter())
}

fn with(
    mut assignment: Assignment,
    var: Var,
    values: impl IntoIterator<Item = usize>,
) -> Assignment {
    assignment.insert(var, values.into_iter().collect());
    assignment
}

fn game(n: usize) -> Setup {
    Setup::new(n, Model::Game, &Options::default()).unwrap()
}

fn for_each_state(setup: impl Fn(usize) -> Setup, test: impl Fn(&Setup, &State)) {
    for n in 3..=5 {
        let setup = setup(n);
        admitted(&setup.tables, n, &[1, 2, 3, 4, 5]).iter().for_each(|state| test(&setup, state));
    }
}

#[test]
fn the_encoded_best_response_is_the_engines_and_no_other() {
    let is_best = EncodedGame::new(&tables()).unwrap().is_best;
    for_each_state(game, |setup, state| {
        let (graph, machine) = (&setup.graph, setup.machine(&state.strategy).unwrap());
        let response = (1..=graph.n)
            .map(|i| graph.nodes[machine.successors().unwrap()[graph.id(Kind::F.at(i))]].kind)
            .collect_vec();
        for moves in (0..graph.n).map(|_| [Kind::H, Kind::D, Kind::E]).multi_cartesian_product() {
            let layers = |kind| moves.iter().positions(move |&to| to == kind).map(|k| k + 1);
            let assignment =
                with(with(assignment(state), TAU[0], layers(Kind::H)), TAU[1], layers(Kind::D));
            assert_eq!(DECIDER.holds(&is_best, &assignment), moves == response, "{state:?}");
        }
    });
}

#[test]
fn the_encoded_improving_relation_is_the_game_engines() {
    assert_judges_as_the_engine(&EncodedGame::new(&tables()).unwrap().judge(), game);
}

#[test]
fn the_encoded_improving_relation_is_the_mdp_engines() {
    let least_base = |n| {
        let epsilon = Some(PROVED.greatest_epsilon(n, &2.into()));
        Options { base: Some(2.into()), epsilon, ..Options::default() }
    };
    for options in [least_base, |_| Options::default()] {
        let mdp = |n| Setup::new(n, Model::Mdp, &options(n)).unwrap();
        assert_judges_as_the_engine(&mdp::judge(&tables()).unwrap(), mdp);
    }
}

fn assert_judges_as_the_engine(judge: &Judge, setup: impl Fn(usize) -> Setup) {
    let relations = Kind::slots()
        .map(|slot| (slot.0, slot.1, judge.improves(slot), judge.fails_to_improve(slot)))
        .collect_vec();
    for_each_state(setup, |setup, state| {
        let machine = setup.machine(&state.strategy).unwrap();
        for (kind, label, improves, fails) in &relations {
            for i in setup.graph.layers(*kind).iter() {
                let expected = machine
                    .engine()
                    .improving()
                    .contains(setup.graph.action(kind.at(i).edge(*label)));
                let assignment = with(assignment(state), I, [i]);
                assert_eq!(
                    [improves, fails].map(|relation| DECIDER.holds(relation, &assignment)),
                    [expected, !expected],
                    "{state:?}"
                );
            }
        }
    });
}

#[test]
fn the_encoded_columns_and_invariant_are_the_checkers() {
    let tables = tables();
    let columns = (1..=5).map(|phase| cells::in_column(&tables, phase)).collect_vec();
    let rounds = Rounds::new(&tables);
    let states = Kind::slots()
        .map(|slot| {
            (
                slot,
                rounds.is_state(slot),
                Kind::slots().map(|passed| (passed, rounds.may_pass(passed, slot))).collect_vec(),
            )
        })
        .collect_vec();
    for_each_state(game, |setup, state| {
        for (column, phase) in columns.iter().zip(1..) {
            let context = State { phase, ..*state };
            assert_eq!(
                DECIDER.holds(column, &assignment(state)),
                tables.column(phase).admits(&context.context(), None).is_some()
            );
        }
        let Some(step) = state.step(&tables) else { return };
        let explanation = crate::explain(setup, crate::Target::Step(step)).unwrap();
        for (((kind, label), is_state, passes), z) in states.iter().cartesian_product(1..=setup.n())
        {
            let (assignment, is_switch) = (
                with(assignment(state), Z, [z]),
                kind.at(z).edge(*label) == explanation.step().switch,
            );
            assert_eq!(DECIDER.holds(is_state, &assignment), is_switch);
            // Every edge that the real rule passes over is one that the goals speak of.
            for edge in explanation.checked.reasons.skipped.iter().filter(|_| is_switch) {
                let edge: crate::Edge = edge.parse().unwrap();
                let (_, may_pass) =
                    passes.iter().find(|(slot, _)| *slot == (edge.node.kind, edge.label)).unwrap();
                assert!(DECIDER.holds(may_pass, &with(assignment.clone(), I, [edge.node.layer])));
            }
        }
    });
}

#[test]
fn no_two_variables_share_a_track() {
    use crate::paper::proof::variables::{J, K, MU, NEIGHBOUR, NU, P, Q, R, X, Y};
    let all = [
        &[N, I, Z, J, K, MU, NU, P, Q, R, X, Y, COUNTER, NEIGHBOUR][..],
        &SIGMA,
        &TAU,
        &PLAY,
        &RIVAL,
    ]
    .concat();
    assert!(all.into_iter().unique().map(Var::bit).all_unique());
}
