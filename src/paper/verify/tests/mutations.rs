//! Every table cell, edge, priority and reward is changed in turn, and the ordering too.

use std::sync::Arc;

use itertools::Itertools;

use super::{failing, setup};
use crate::engine::game::Game;
use crate::engine::mdp::MdpNode;
use crate::engine::simplex::Lp;
use crate::family::machine::Input;
use crate::number::Count;
use crate::paper::verify::formulas::departure;
use crate::paper::verify::inspector::Inspector;
use crate::paper::verify::run::PaperRun;
use crate::paper::verify::segment::{Segment, check_optimum};
use crate::paper::verify::whole::{Summary, Verification};
use crate::spec::Formula;
use crate::spec::notation::formula::indicator;
use crate::spec::notation::{Counter, Kind};
use crate::testing::negate;
use crate::{Edge, Model, Rational, Setup};

const N: usize = 4;

fn mutant(model: Model, change: impl FnOnce(&mut Setup)) -> Setup {
    let mut setup = setup(N, model);
    change(&mut setup);
    setup
}

fn game_mutant(change: impl FnOnce(&mut Game)) -> Setup {
    mutant(Model::Game, |setup| match &mut setup.problem {
        Input::Game(game) => change(Arc::make_mut(game)),
        _ => unreachable!(),
    })
}

fn lp_mutant(change: impl FnOnce(&mut Lp)) -> Setup {
    mutant(Model::Lp, |setup| match &mut setup.problem {
        Input::Lp(lp, _) => change(lp),
        _ => unreachable!(),
    })
}

#[track_caller]
fn assert_caught(setup: &Setup, claim: &str) {
    let found = failing(setup);
    assert!(found.iter().any(|id| id.starts_with(claim)), "{claim} is not among {found:?}");
}

/// The mutants that `verify` passes are those listed, each with its reason, and they really do
/// make the same switches.
#[track_caller]
fn assert_only_these_pass(
    mutants: impl Iterator<Item = (String, Setup)>,
    harmless: &[(&str, &str)],
) {
    let switches = |setup: &Setup| {
        crate::trace(setup, 1).unwrap().map(|step| step.unwrap().switch).collect::<Vec<Edge>>()
    };
    let passing = mutants.filter(|(_, setup)| failing(setup).is_empty()).map(|(name, mutant)| {
        assert_eq!(
            switches(&mutant),
            switches(&setup(N, Model::Game)),
            "{name} changes the run, and is not caught"
        );
        name
    });
    let listed = harmless.iter().flat_map(|(names, _reason)| names.split(' '));
    assert_eq!(passing.sorted().join(" "), listed.sorted().join(" "));
}

#[test]
fn negating_any_cell_of_figure_5_is_caught() {
    for (phase, kind) in (0..5).cartesian_product(Kind::PLAYER_0) {
        for alternative in 0..setup(N, Model::Game).tables.columns[phase].cells[kind as usize].len()
        {
            let changed = mutant(Model::Game, |setup| {
                let bit = &mut setup.tables.columns[phase].cells[kind as usize][alternative];
                *bit = indicator(bit.clone().is(0));
            });
            assert_caught(&changed, "figure-5/");
        }
    }
}

#[test]
fn negating_any_cell_of_figure_6_is_caught_in_each_model() {
    for (index, model) in (0..10).cartesian_product([Model::Game, Model::Mdp, Model::Lp]) {
        let changed = mutant(model, |setup| negate(&mut setup.tables.switches[index]));
        assert_eq!(
            failing(&changed),
            [format!("figure-6/{}", changed.tables.switches[index].name())]
        );
    }
}

#[test]
fn negating_any_cell_of_ours_is_caught_in_each_model() {
    for (index, model) in (0..40).cartesian_product([Model::Game, Model::Mdp, Model::Lp]) {
        let setting = model.setting() as usize;
        let changed = mutant(model, |setup| negate(&mut setup.tables.completion[setting][index]));
        let cell = &changed.tables.completion[setting][index];
        let expected = (cell.origin != crate::spec::Origin::AlwaysChosen).then(|| cell.id());
        assert_eq!(failing(&changed), expected.as_slice());
    }
}

#[test]
fn negating_any_cell_of_lemma_6_is_caught() {
    for index in 0..10 {
        assert_caught(
            &mutant(Model::Game, |setup| negate(&mut setup.tables.increment[index])),
            "lemma-6/sequence",
        );
    }
}

#[test]
fn changing_any_part_of_lemma_4_is_caught_by_both_engines() {
    for (index, part, engine) in itertools::iproduct!(
        0..6,
        0..5,
        [crate::Implementation::Fast, crate::Implementation::Reference]
    ) {
        let changed = mutant(Model::Game, |setup| {
            setup.engine = engine;
            let case = &mut setup.tables.responses[index];
            match part {
                0 => case.when = !case.when.clone(),
                1 => case.when = Formula::NO,
                2 => case.moves_to = if case.moves_to == Kind::E { Kind::H } else { Kind::E },
                3 => case.path.pairs = !case.path.pairs.clone(),
                _ => case.path.with_s ^= true,
            }
        });
        assert_caught(&changed, "lemma-4");
    }
}

#[test]
fn redirecting_any_edge_is_caught() {
    let graph = setup(N, Model::Game).graph;
    let edges = graph.nodes.iter().flat_map(|&from| {
        graph.successors(from).into_iter().enumerate().map(move |(place, to)| (from, place, to))
    });
    let mutants = edges.map(|(from, place, to)| {
        let elsewhere = graph.id(if to.kind == Kind::T { Kind::H.at(1) } else { Kind::T.at(0) });
        (
            format!("{from}>{to}"),
            game_mutant(|game| game.nodes[graph.id(from)].successors[place] = elsewhere),
        )
    });
    assert_only_these_pass(mutants, &[]);
}

#[test]
fn flipping_the_parity_of_a_priority_is_caught() {
    let nodes = setup(N, Model::Game).graph.nodes.into_iter().enumerate();
    let mutants =
        nodes.map(|(v, node)| (node.to_string(), game_mutant(|game| game.nodes[v].priority -= 1)));
    let harmless = [
        (
            "a2 a3 a4 b2 b3 c2 c3 c4 d2 d3 d4 e1 e2 e3 e4",
            "a priority of 6 or more decides each comparison",
        ),
        ("t", "every play ends in t, so its priority is never compared with another"),
    ];
    assert_only_these_pass(mutants, &harmless);
}

#[test]
fn negating_a_reward_is_caught() {
    let nodes = setup(N, Model::Mdp).graph.nodes.into_iter().enumerate();
    let mutants = nodes.filter(|(_, node)| matches!(node.kind, Kind::G | Kind::H | Kind::S)).map(
        |(v, node)| {
            let changed = mutant(Model::Mdp, |setup| {
                if let Input::Mdp(mdp) = &mut setup.problem
                    && let MdpNode::Chance(edges) = &mut Arc::make_mut(mdp).nodes[v]
                {
                    edges[0].1.reward = -edges[0].1.reward.clone();
                }
            });
            (node.to_string(), changed)
        },
    );
    assert_only_these_pass(mutants, &[]);
}

#[test]
fn swapping_neighbours_in_the_ordering_is_caught() {
    let order = setup(N, Model::Game).order();
    let mutants = (1..order.len()).map(|k| {
        (
            format!("{}/{}", order[k - 1], order[k]),
            mutant(Model::Game, |setup| Arc::make_mut(&mut setup.member).order.swap(k - 1, k)),
        )
    });
    let harmless = [
        (
            "a2^1/a2^0 a3^1/a3^0 a4^1/a4^0 b2^1/b2^0 b3^1/b3^0",
            "a round switches such a node at most once",
        ),
        ("c2^0/c2^1 c2^1/c3^0 c3^0/c3^1 c3^1/c4^0 c4^0/c4^1", "a round switches one c edge only"),
        ("a3^0/a2^1 a4^0/a3^1", "a_i^1 needs μ = i, and a_{i+1}^0 needs μ > i + 1"),
        ("d4^1/a4^1", "a_n^1 needs μ = n, and then d_n is not switched"),
    ];
    assert_only_these_pass(mutants, &harmless);
}

#[test]
fn changing_any_column_of_the_program_is_caught() {
    let one = Rational::from_integer(1.into());
    for column in 0..10 * (N - 1) {
        let changed = lp_mutant(|lp| lp.c[column] += &one);
        assert_caught(&changed, "lp-objective");
        assert_caught(&changed, "lemma-11");
        assert_caught(&lp_mutant(|lp| lp.add(column / 2, column, &one)), "lp-constraints");
    }
}

#[test]
fn a_degenerate_or_wrong_pivot_is_caught() {
    let at_zero = lp_mutant(|lp| lp.b.fill(Rational::default()));
    for claim in ["theorem-7/non-degenerate", "theorem-7/increase", "theorem-7/leaving"] {
        assert_caught(&at_zero, claim);
    }
    assert_caught(&lp_mutant(|lp| lp.b.fill(Rational::from_integer((-1).into()))), "engine");
}

#[test]
fn each_check_on_a_whole_run_can_fail() {
    let game = setup(N, Model::Game);
    let whole = Segment::check(&game, 1..15);
    let verdict = |change: &dyn Fn(&mut Segment)| {
        let mut segment = whole.clone();
        change(&mut segment);
        Verification::conclude(&game, segment)
    };
    let claims =
        |run: Verification| run.failures.into_iter().map(|failure| failure.claim).join(" ");
    assert_eq!(claims(verdict(&|_| {})), "");
    assert_eq!(claims(verdict(&|s| s.steps = Count(117))), "run-length");
    assert_eq!(claims(verdict(&|s| s.steps = Count(15))), "theorem-4 run-length");
    assert_eq!(claims(verdict(&|s| s.end = s.start.clone())), "terminal-strategy");
    assert_eq!(
        claims(verdict(&|s| s.coverage.extend([("figure-6/d0".into(), Count(0))]))),
        "coverage"
    );
    assert_eq!(
        claims(Verification::conclude(&game, Segment::check(&game, 1..9))),
        "terminal-strategy"
    );
    let other = verdict(&|s| s.fingerprint = Count(0));
    let summary = Summary::new(&[game.clone(), game.clone()], vec![verdict(&|_| {}), other]);
    assert_eq!(summary.failures.iter().map(|failure| &failure.claim).join(" "), "same-switches");
}

#[test]
fn pieces_that_do_not_meet_are_caught() {
    let game = setup(N, Model::Game);
    let changes: [fn(&mut Segment); 3] = [
        |s| s.start.place = "e1^1".into(),
        |s| s.start.strategy = s.end.strategy.clone(),
        |s| s.from = Count(8),
    ];
    for change in changes {
        let (mut first, mut second) = (Segment::check(&game, 1..7), Segment::check(&game, 7..15));
        change(&mut second);
        first.join(&game, second);
        assert_eq!(first.failures.iter().map(|failure| &failure.claim).join(" "), "lemma-6");
    }
}

#[test]
fn a_piece_of_the_wrong_length_or_a_counter_out_of_range_is_caught() {
    let late = mutant(Model::Game, |setup| {
        setup.set_start(setup.tables.round_start(&Counter::new(N, 2u8)))
    });
    assert_eq!(
        Segment::check(&late, 1..3).failures.iter().map(|failure| &failure.claim).join(" "),
        "run-length"
    );
    let at_zero =
        mutant(Model::Mdp, |setup| setup.set_start(setup.start().with(Kind::E.at(1).edge(false))));
    assert!(failing(&at_zero).contains(&"figure-5".to_string()));
}

#[test]
fn a_last_basis_that_is_not_optimal_or_has_the_wrong_value_is_caught() {
    let verdict = |setup: &Setup| {
        let inspector = Inspector::new(PaperRun::start(setup).unwrap()).unwrap();
        check_optimum(setup, &inspector).map(|failure| failure.claim)
    };
    let at_end = |mut setup: Setup| {
        setup.set_start(setup.terminal());
        setup
    };
    let doubled = lp_mutant(|lp| lp.c.iter_mut().for_each(|c| *c += c.clone()));
    assert_eq!(verdict(&at_end(setup(N, Model::Lp))), None);
    assert_eq!(verdict(&setup(N, Model::Lp)).as_deref(), Some("dual-certificate"));
    assert_eq!(verdict(&at_end(doubled)).as_deref(), Some("lemma-11"));
}

#[test]
fn a_run_that_goes_on_after_the_predicted_switches_has_departed() {
    let mut nothing_listed = setup(N, Model::Mdp);
    assert_eq!(departure(&nothing_listed), Ok(None));
    nothing_listed.tables.increment.clear();
    assert_eq!(departure(&nothing_listed).unwrap().unwrap().actual, "the rule goes on with e2^1");
}
