use std::sync::Arc;

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::BOTH;
use crate::engine::game::{self, Game, GameNode, Player, Regions, Valuation, exhaustive};
use crate::engine::payoff::{self, MeanPayoff, PayoffGame, Stochastic};
use crate::engine::random::Sampler;
use crate::engine::{Actions, EngineError, Implementation};
use crate::rule::Driver;
use crate::testing::{law, seeded};

fn build(nodes: &[(u64, u64, &[usize])]) -> Arc<Game> {
    let node = |&(priority, owner, to): &(u64, u64, &[usize])| GameNode {
        owner: Player::favoured_by(owner),
        priority,
        successors: to.to_vec(),
    };
    Arc::new(Game::new(nodes.iter().map(node).collect()))
}

/// Small games with repeated priorities, loops and parallel edges.
fn games() -> impl Strategy<Value = Arc<Game>> {
    let nodes = |size: usize| vec((0..6u64, 0..2u64, vec(0..size, 1..=3)), size);
    (1..=6usize)
        .prop_flat_map(nodes)
        .prop_map(|nodes| build(&nodes.iter().map(|(p, o, to)| (*p, *o, &to[..])).collect_vec()))
}

/// Both implementations agree at every step of a run, and after one more switch of any kind.
/// Returns whether the tuned one started with 128-bit values.
fn agree(game: &Arc<Game>, start: &[usize], sampler: &mut Sampler) -> bool {
    let [mut plain, mut tuned] = BOTH.map(|kind| game::start(game, start, kind).unwrap());
    let (is_narrow, actions) = (tuned.packing().is_some(), game.degrees().sum());
    let (rule, mut extra) =
        (Driver::round_robin(sampler.permutation(actions)), sampler.permutation(actions).pop());
    loop {
        assert_eq!(plain.valuations(), tuned.valuations());
        assert_eq!(
            (plain.successors(), plain.improving()),
            (tuned.successors(), tuned.improving())
        );
        let Some(action) = rule.successor(plain.improving()).or_else(|| extra.take()) else {
            return is_narrow;
        };
        assert_eq!(plain.switch(action), tuned.switch(action));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn valuations_are_the_least_over_all_counter_strategies(game in games(), seed: u64) {
        let strategy = Sampler::new(seed).strategy(game.degrees());
        for kind in BOTH {
            let engine = game::start(&game, &strategy, kind).unwrap();
            prop_assert_eq!(engine.valuations(), exhaustive::least_valuations(&game, &strategy));
        }
    }

    #[test]
    fn any_ordering_and_start_reach_the_brute_force_optimum(game in games(), seed: u64) {
        let mut sampler = Sampler::new(seed);
        let mut engine = game::start(&game, &sampler.strategy(game.degrees()), Implementation::Fast).unwrap();
        Driver::round_robin(sampler.permutation(game.degrees().sum())).finish(engine.as_mut()).unwrap();
        let all = Actions::all_of(game.degrees()).iter().map(|s| exhaustive::least_valuations(&game, s)).collect_vec();
        let best = (0..game.nodes.len()).map(|v| all.iter().map(|values| values[v].clone()).max().unwrap());
        prop_assert_eq!(engine.valuations(), best.collect_vec());
        prop_assert_eq!(game::verify(&game, &game::solution(engine.as_ref())), Ok(()));
    }

    #[test]
    fn the_verifier_rejects_every_wrong_winner(game in games(), node: prop::sample::Index) {
        let (mut solution, _) = crate::solve::game::solve(&game, Implementation::Fast).unwrap();
        let winner = node.get_mut(&mut solution.winners);
        *winner = Player::favoured_by(*winner as u64 + 1);
        prop_assert!(game::verify(&game, &solution).is_err());
    }

    #[test]
    fn tuned_and_reference_agree_on_any_game(game in games(), seed: u64) {
        let mut sampler = Sampler::new(seed);
        agree(&game, &sampler.strategy(game.degrees()), &mut sampler);
    }
}

/// A game without cycles but the sink's, so that the packed engine never has to give up.
fn acyclic(sampler: &mut Sampler, size: usize, unique: bool) -> Arc<Game> {
    let mut game = sampler.game_with_sink(size..=size, unique);
    game.nodes
        .iter_mut()
        .enumerate()
        .for_each(|(v, node)| node.successors.retain(|&to| to < v.max(1)));
    Arc::new(game)
}

#[test]
fn tuned_and_reference_agree_on_games_with_a_sink() {
    let run = |seed: &u64| {
        let mut sampler = Sampler::new(*seed);
        let game = match seed % 3 {
            0 => acyclic(&mut sampler, 20, false),
            kind => Arc::new(sampler.game_with_sink(2..=9, kind == 1)),
        };
        agree(&game, &game.first_actions(), &mut sampler)
    };
    assert!((0..1500).filter(run).count() > 700, "too few games reach the packed engine");
}

#[test]
fn tuned_and_reference_agree_where_128_bits_give_way() {
    let run = |size| {
        let mut sampler = Sampler::new(size as u64);
        let game = acyclic(&mut sampler, size, true);
        agree(&game, &game.first_actions(), &mut sampler)
    };
    assert_eq!([125, 126, 127, 128, 200].map(run), [true, true, false, false, false]);
}

#[test]
fn tuned_and_reference_agree_on_larger_games_without_a_sink() {
    // Few priorities make ties. From about 70 on, they no longer fit into one integer.
    for (seeds, size, unique) in
        [(300, 10..=30, false), (100, 10..=30, true), (30, 66..=84, true), (3, 200..=200, true)]
    {
        for mut sampler in (0..seeds).map(Sampler::new) {
            let game = Arc::new(sampler.game(size.clone(), unique));
            agree(&game, &sampler.strategy(game.degrees()), &mut sampler);
        }
    }
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    for priority in [|v| v + 1, |v| 50_000 - v, |v| v * 7919 % 50_000] as [fn(usize) -> usize; 3] {
        let node = |v: usize| GameNode {
            owner: Player::Even,
            priority: priority(v) as u64,
            successors: vec![v.saturating_sub(1)],
        };
        let game = Arc::new(Game::new((0..50_000).map(node).collect()));
        let (solution, _) = crate::solve::game::solve(&game, Implementation::Fast).unwrap();
        assert_eq!(solution.winners[49_999], Player::favoured_by(priority(0) as u64));
        assert_eq!(game::verify(&game, &solution), Ok(()));
    }
}

#[test]
fn the_verifier_names_each_kind_of_fault() {
    let game = build(&[(2, 0, &[0, 1]), (1, 1, &[1]), (3, 1, &[2, 0])]);
    let verdict = |winners: [u64; 3], moves: [usize; 3]| {
        game::verify(
            &game,
            &Regions { winners: winners.map(Player::favoured_by).into(), moves: moves.into() },
        )
    };
    assert_eq!(verdict([0, 1, 1], [0, 1, 2]), Ok(()));
    assert!(verdict([0, 1, 1], [1, 1, 2]).unwrap_err().contains("leave its region at node 0"));
    assert!(verdict([0, 1, 1], [2, 1, 2]).unwrap_err().contains("does not have"));
    assert!(verdict([0, 1, 0], [0, 1, 2]).unwrap_err().contains("cycle through node 2"));
}

#[test]
fn a_malformed_game_or_start_is_reported() {
    for (game, start) in [
        (build(&[(0, 0, &[])]), vec![]),
        (build(&[(0, 1, &[4])]), vec![]),
        (build(&[(0, 0, &[0, 0])]), vec![0, 1]),
    ] {
        assert!(matches!(
            game::start(&game, &start, Implementation::Fast),
            Err(EngineError::Malformed(_))
        ));
    }
}

/// Three valuations on one game of 16 nodes, in which each priority occurs twice.
fn valuations(parts: [(u8, u16, u8); 3]) -> [Valuation; 3] {
    let game = build(&(0..16).map(|v| (v / 2, 0, &[0][..])).collect_vec());
    parts.map(|(cycle, path, length)| {
        let path = (4..10).filter(|v| path >> v & 1 == 1).collect_vec();
        Valuation::new(&game, usize::from(cycle % 3), &path, usize::from(length % 3))
    })
}

#[test]
fn the_valuation_order_is_a_total_preorder() {
    fn property(x: (u8, u16, u8), y: (u8, u16, u8), z: (u8, u16, u8)) -> bool {
        let three = valuations([x, y, z]);
        three.iter().permutations(3).all(|v| {
            v[0].cmp(v[1]) == v[1].cmp(v[0]).reverse()
                && (v[0] > v[1] || v[1] > v[2] || v[0] <= v[2])
        })
    }
    law(property as fn(_, _, _) -> _);
}

#[test]
fn a_node_on_the_path_helps_the_player_of_its_parity() {
    fn property(path: u16, node: u8) -> bool {
        let node = 4 + node % 6;
        let [without, with, _] =
            valuations([(0, path & !(1 << node), 0), (0, path | 1 << node, 0), (0, 0, 0)]);
        (with > without) == (node / 2).is_multiple_of(2) && with != without
    }
    law(property as fn(_, _) -> _);
}

#[test]
fn payoff_values_are_those_of_the_definitions() {
    // Node 0 earns (−2)^1 and node 1 earns (−2)^2, and they take turns.
    let mean = MeanPayoff::from_parity(&build(&[(1, 0, &[1]), (2, 1, &[0])])).unwrap();
    let discounted = mean.clone().discounted();
    let stochastic = Stochastic::from_discounted(&discounted);
    // With λ = 127/128, (−2 + 4λ)/(1 + λ) = 84/85; and (84/85 + 4)/8 = 53/85.
    let games = [
        (PayoffGame::MeanPayoff(mean), "1 -3/2"),
        (PayoffGame::Discounted(discounted), "84/85"),
        (PayoffGame::Stochastic(stochastic), "53/85"),
    ];
    for ((game, expected), kind) in games.iter().cartesian_product(BOTH) {
        assert_eq!(payoff::start(game, &[0], kind).unwrap().value(0).iter().join(" "), *expected);
    }
}
