//! The engines that update only what a switch touches, against those that start from nothing.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;

use super::BOTH;
use crate::Rational;
use crate::engine::game::{self, GameNode, Player};
use crate::engine::mdp::{self, Mdp, MdpNode, Transition};
use crate::engine::random::Sampler;
use crate::engine::{Engine, Implementation, simplex};
use crate::rule::{Driver, Rule};

/// Both engines agree through a run of `rule`, in which only the second is followed by what it
/// touches, and then through some switches of any kind. Returns the length of the run.
fn agree(engines: [&mut dyn Engine; 2], rule: Rule, order: Vec<usize>, extra: &[usize]) -> usize {
    let [plain, tuned] = engines;
    assert!(tuned.touched().is_some() || rule == Rule::SwitchAll);
    let driver = || Driver::of_rule(order.clone(), rule, 1);
    let (mut scanning, mut following, mut steps) = (driver(), driver().alone(), 0);
    loop {
        let step = scanning.choose_step(plain).unwrap();
        assert_eq!(following.choose_step(tuned).as_ref(), Ok(&step), "{rule}");
        if step.is_empty() {
            break;
        }
        assert_eq!(
            Ok(scanning.make_step(plain, &step).unwrap()),
            following.make_step(tuned, &step)
        );
        assert_eq!(plain.improving(), tuned.improving());
        steps += 1;
    }
    for &action in extra {
        assert_eq!(plain.switch(action), tuned.switch(action));
        assert_eq!(plain.improving(), tuned.improving());
    }
    steps
}

fn rules() -> impl Iterator<Item = Rule> + Clone {
    Rule::value_variants().iter().copied()
}

#[test]
fn a_game_with_hubs_and_spokes() {
    let mut steps = 0;
    for (seed, rule) in (0..140).zip(rules().filter(|&rule| rule != Rule::Dantzig).cycle()) {
        let mut sampler = Sampler::new(seed);
        let mut game = sampler.game(2..=8, false);
        let (core, priorities) = (game.nodes.len(), [4, 12, 300][seed as usize % 3]);
        for hub in 0..2 {
            game.nodes[hub].owner = Player::Even;
            for _ in 0..64 {
                let (mut to, kind) = (sampler.number(0..=core - 1), sampler.number(0..=7));
                if kind > 1 {
                    let successors =
                        vec![to, sampler.number(0..=core - 1)][..1 + kind / 7].to_vec();
                    let owner = Player::favoured_by(kind as u64);
                    let priority = sampler.number(0..=priorities) as u64;
                    to = game.nodes.len();
                    game.nodes.push(GameNode { owner, priority, successors });
                }
                game.nodes[hub].successors.push(to);
            }
        }
        let game = Arc::new(game);
        let (start, order) =
            (sampler.strategy(game.degrees()), sampler.permutation(game.degrees().sum()));
        let [mut plain, mut tuned] = BOTH.map(|kind| game::start(&game, &start, kind).unwrap());
        for _ in 0..2 {
            let extra = sampler.permutation(order.len());
            steps += agree([plain.as_mut(), tuned.as_mut()], rule, order.clone(), &extra[..3]);
            assert_eq!(plain.successors(), tuned.successors());
        }
    }
    assert!(steps > 1000, "{steps}");
}

#[test]
fn an_mdp_with_and_without_hubs_and_its_program() {
    let mut steps = 0;
    for (seed, rule) in (0..48).zip(rules().cycle()) {
        let mut sampler = Sampler::new(seed);
        let mdp = Arc::new(sampler.mdp(4..=12, if seed < 24 { 2..=4 } else { 60..=70 }));
        let (start, order) =
            (sampler.strategy(mdp.degrees()), sampler.permutation(mdp.degrees().sum()));
        let [mut plain, mut tuned] = BOTH.map(|kind| mdp::start(&mdp, &start, kind).unwrap());
        steps += agree([plain.as_mut(), tuned.as_mut()], rule, order.clone(), &order[..2]);
        if rule == Rule::SwitchAll {
            continue;
        }
        let mut plain = mdp::start(&mdp, &start, Implementation::Fast).unwrap();
        let mut tuned = simplex::start_general(&mdp.to_lp().unwrap(), &start, BOTH[1]).unwrap();
        agree([plain.as_mut(), tuned.as_mut()], rule, order.clone(), &order[..2]);
    }
    assert!(steps > 150, "{steps}");
}

#[test]
fn the_rules_find_few_improving_switches_among_many() {
    let edge = |reward: usize| Transition { to: 0, reward: Rational::from_integer(reward.into()) };
    let node =
        |v: usize| MdpNode::Choice(vec![edge(1), edge(if v.is_multiple_of(150) { v } else { 0 })]);
    let mdp =
        Arc::new(Mdp { nodes: [MdpNode::Sink].into_iter().chain((1..3500).map(node)).collect() });
    let start = (0..3499).map(|v| 2 * v).collect_vec();
    for rule in rules() {
        let [mut first, mut second] = [0, 1].map(|_| mdp::start(&mdp, &start, BOTH[1]).unwrap());
        let order = Sampler::new(2).permutation(2 * start.len());
        let steps = agree([first.as_mut(), second.as_mut()], rule, order, &[]);
        assert_eq!(steps, if rule == Rule::SwitchAll { 1 } else { 23 });
    }
}
