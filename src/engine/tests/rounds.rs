//! Switch-all: against its definition by brute force, and the tuned engines against the plain ones.

use std::sync::Arc;

use itertools::Itertools;

use super::BOTH;
use crate::Rational;
use crate::engine::game::{self, Game, GameNode, Player, exhaustive};
use crate::engine::mdp::{self, Mdp, MdpNode, Transition};
use crate::engine::payoff::{self, MeanPayoff, PayoffGame, Stochastic};
use crate::engine::random::Sampler;
use crate::engine::{Actions, Change, Engine, EngineError, simplex};
use crate::rule::{Driver, Rule};

fn switch_all() -> Driver {
    Driver::of_rule(Vec::new(), Rule::SwitchAll, 0)
}

/// The round by its definition, from the `worth` of each node's edge at each place.
fn defined_round<W: Ord>(
    actions: &Actions,
    size: usize,
    worth: impl Fn(usize, usize) -> W,
) -> Vec<usize> {
    let switch = |node: usize| {
        let worths = (0..actions.of(node).len()).map(|place| worth(node, place)).collect_vec();
        let best = worths.iter().max().filter(|&best| *best > worths[actions.choice(node)])?;
        Some(actions.of(node).start + worths.iter().position(|it| it == best)?)
    };
    (0..size).filter_map(switch).collect()
}

/// Makes the next round, which must be `expected`, and returns whether there was one.
fn make(engine: &mut dyn Engine, expected: &[usize]) -> bool {
    assert_eq!(switch_all().choose_step(engine).unwrap(), expected);
    assert_ne!(switch_all().make_step(engine, expected).unwrap(), Change::Fell);
    !expected.is_empty()
}

#[test]
fn rounds_of_a_game_are_those_of_the_definition() {
    let mut wide_rounds = 0;
    for (seed, kind) in itertools::iproduct!(0..300, BOTH) {
        let mut sampler = Sampler::new(seed);
        let mut game = match seed % 3 {
            0 => sampler.game_with_sink(2..=7, false),
            unique => sampler.game(2..=7, unique == 1),
        };
        // Parallel edges make ties.
        game.nodes[1].successors.extend_from_within(..);
        if seed % 2 == 1 {
            game = game.ranked_by_distance().unwrap();
        }
        let (game, size) = (Arc::new(game.clone()), game.nodes.len());
        let mut engine = game::start(&game, &sampler.strategy(game.degrees()), kind).unwrap();
        loop {
            let strategy = engine.chosen().ones().collect_vec();
            let values = exhaustive::least_valuations(&game, &strategy);
            assert_eq!(engine.valuations(), values);
            let actions = Actions::new(game.degrees(), &strategy).unwrap();
            let round = defined_round(&actions, size, |v, k| &values[game.nodes[v].successors[k]]);
            wide_rounds += usize::from(round.len() > 1);
            if !make(engine.as_mut(), &round) {
                break;
            }
        }
        assert_eq!(game::verify(&game, &game::solution(engine.as_ref())), Ok(()));
    }
    assert!(wide_rounds > 100, "{wide_rounds}");
}

#[test]
fn rounds_of_an_mdp_are_those_of_the_definition_and_end_at_the_best_policy() {
    for (seed, kind) in itertools::iproduct!(0..40, BOTH) {
        let mut sampler = Sampler::new(seed);
        let mdp = Arc::new(sampler.mdp(3..=7, 1..=3));
        let at = |policy: &[usize]| mdp::start(&mdp, policy, BOTH[0]).unwrap();
        let mut engine = mdp::start(&mdp, &sampler.strategy(mdp.degrees()), kind).unwrap();
        loop {
            let policy = engine.chosen().ones().collect_vec();
            let (actions, fresh) = (Actions::new(mdp.degrees(), &policy).unwrap(), at(&policy));
            let round = defined_round(&actions, mdp.nodes.len(), |v, k| {
                &mdp.choices(v)[k].reward + fresh.value(mdp.choices(v)[k].to)
            });
            if !make(engine.as_mut(), &round) {
                break;
            }
        }
        let best = Actions::all_of(mdp.degrees()).iter().map(|it| at(it).objective()).max();
        assert_eq!(Some(engine.objective()), best);
    }
}

/// Both engines make the same rounds, with a single switch after every third. Returns their number.
fn agree(game: Game) -> usize {
    let game = Arc::new(game);
    let [mut plain, mut tuned] =
        BOTH.map(|kind| game::start(&game, &game.first_actions(), kind).unwrap());
    let mut count = 0;
    loop {
        let round = plain.best_switches().unwrap();
        assert_eq!(tuned.best_switches().as_ref(), Ok(&round));
        match round[..] {
            [] => return count,
            [.., last] if count % 4 == 3 => assert_eq!(plain.switch(last), tuned.switch(last)),
            _ => assert_eq!(plain.switch_all(&round), tuned.switch_all(&round)),
        }
        assert_eq!(
            (plain.successors(), plain.improving()),
            (tuned.successors(), tuned.improving())
        );
        count += 1;
    }
}

#[test]
fn tuned_and_reference_make_the_same_rounds_in_larger_games() {
    let rounds = (0..240).map(|seed| {
        let (mut sampler, unique) = (Sampler::new(seed), seed % 2 == 0);
        let mut game = match seed % 3 {
            0 => sampler.game_with_sink(10..=30, unique),
            _ => sampler.game(if seed < 220 { 10..=40 } else { 100..=120 }, unique),
        };
        // Where the players take turns, a sweep passes over the nodes of player 0.
        if seed % 3 == 1 {
            let size = game.nodes.len() / 2 * 2;
            game.nodes.truncate(size);
            for (v, node) in game.nodes.iter_mut().enumerate() {
                node.owner = Player::favoured_by(v as u64);
                node.successors.iter_mut().for_each(|to| *to = *to % size / 2 * 2 + 1 - v % 2);
            }
        }
        // Ranks matter only where priorities repeat.
        let ranked = if unique { 0 } else { agree(game.ranked_by_distance().unwrap()) };
        agree(game) + ranked
    });
    assert!(rounds.sum::<usize>() > 500);
}

/// Paths without cycles are long to search in vain, and their values are corrected many times. The
/// first happens if their nodes could be better cycle nodes than the last, and else the second.
#[test]
fn a_sweep_that_gives_up_leaves_the_rest_to_the_components() {
    const SIZE: usize = 100;
    for (seed, bad_loop) in itertools::iproduct!(0..2, [2 * SIZE + 5, 3]) {
        let mut sampler = Sampler::new(seed);
        let (ids, ranks) = (sampler.permutation(SIZE), sampler.permutation(SIZE));
        let node = |v: usize| {
            // Every fourth node can leave the bad loop for a path to the good one.
            let (owner, priority, onward) = match v {
                0 => (Player::Odd, bad_loop, vec![0]),
                1 => (Player::Odd, 0, vec![1]),
                _ if v.is_multiple_of(4) => (Player::Even, 2 * ranks[v] + 5, vec![0, 1, v - 1]),
                _ => (Player::Odd, 2 * ranks[v] + 5, (1..v).collect()),
            };
            let successors = onward.into_iter().map(|to| ids[to]).collect();
            GameNode { owner, priority: priority as u64, successors }
        };
        assert!(agree(Game::new((0..SIZE).sorted_by_key(|&v| ids[v]).map(node).collect())) > 0);
    }
}

#[test]
fn the_games_with_payoffs_make_rounds_to_the_same_winners() {
    for seed in 0..12 {
        let game = Arc::new(Sampler::new(seed).game(3..=6, false));
        let mut parity = game::start(&game, &game.first_actions(), BOTH[1]).unwrap();
        switch_all().finish(parity.as_mut()).unwrap();
        let winners = game::solution(parity.as_ref()).winners;
        let mean = MeanPayoff::from_parity(&game).unwrap();
        let discounted = mean.clone().discounted();
        let half = Rational::new(1.into(), 2.into());
        for (payoffs, even_above) in [
            (PayoffGame::Stochastic(Stochastic::from_discounted(&discounted)), half),
            (PayoffGame::Discounted(discounted), Rational::default()),
            (PayoffGame::MeanPayoff(mean), Rational::default()),
        ] {
            let mut engine = payoff::start(&payoffs, &game.first_actions(), BOTH[1]).unwrap();
            loop {
                let strategy = engine.chosen().ones().collect_vec();
                let actions = Actions::new(game.degrees(), &strategy).unwrap();
                let worth = |v: usize, k: usize| engine.value(game.nodes[v].successors[k]);
                let round = defined_round(&actions, winners.len(), worth);
                if !make(engine.as_mut(), &round) {
                    break;
                }
            }
            let wins = (0..winners.len()).map(|v| engine.value(v)[0] > even_above);
            assert!(wins.eq(winners.iter().map(|&it| it == Player::Even)), "{seed}");
        }
    }
}

#[test]
fn a_round_that_cannot_be_made_changes_nothing() {
    let edge = |to, reward: i64| Transition { to, reward: Rational::from_integer(reward.into()) };
    // Nodes 1 and 2 gain by moving to each other, and node 3 by a loop.
    let choices = [2, 1, 3].map(|to| MdpNode::Choice(vec![edge(0, 0), edge(to, 1), edge(0, 1)]));
    let mdp = Arc::new(Mdp { nodes: [MdpNode::Sink].into_iter().chain(choices).collect() });
    for kind in BOTH {
        let mut engine = mdp::start(&mdp, &[0, 3, 6], kind).unwrap();
        assert_eq!(engine.switch_all(&[1, 4]), Err(EngineError::NeverStops(1)));
        assert_eq!(engine.switch_all(&[1, 7]), Err(EngineError::NeverStops(3)));
        for round in [&[0][..], &[1, 2], &[4, 1], &[99]] {
            assert!(matches!(engine.switch_all(round), Err(EngineError::Malformed(_))));
        }
        assert!(switch_all().choose(engine.as_ref()).is_err());
        assert!(Driver::round_robin(vec![1, 5]).make_step(engine.as_mut(), &[1, 5]).is_err());
        assert_eq!(engine.switch_all(&[1, 5, 8]), Ok(Change::Rose));
        assert_eq!(engine.objective(), Rational::from_integer(4.into()));
    }
    let mdp = Sampler::new(1).mdp(3..=3, 2..=2);
    let start = Actions::first_of(mdp.degrees());
    let mut program = simplex::start_general(&mdp.to_lp().unwrap(), &start, BOTH[1]).unwrap();
    assert!(switch_all().finish(program.as_mut()).is_err());
}
