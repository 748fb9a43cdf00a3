//! The arguments that our proofs take on trust, each tested against the exact engines.
//!
//! `docs/proof.md` gives their reasons.

pub mod limit;

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, Zero};

use crate::engine::cube::Walk;
use crate::engine::game::{Player, Valuation, exhaustive};
use crate::paper::claims::method::*;

use crate::Model;
use crate::engine::mdp::{Mdp, MdpNode};
use crate::engine::{Actions, Engine, Implementation, simplex};
use crate::paper::proof::arguments::Induction;

const SINK_GAMES: &str = "random games of up to 7 nodes with a sink";

fn plays() -> Finding {
    sampled(300, SINK_GAMES, |sampler| {
        let mut instance = GameWithStrategy::with_sink(sampler);
        instance.strategy = sampler.strategy(instance.game.degrees());
        let engine = instance.engine()?;
        let (next, nodes) = (engine.successors(), 0..instance.game.nodes.len());
        let solutions = |start: Option<usize>| {
            let sets = nodes.clone().powerset().map(BTreeSet::from_iter);
            sets.filter(move |set| {
                *set == set.iter().filter(|&&v| v != 0).map(|&v| next[v]).chain(start).collect()
            })
        };
        let is_acyclic = engine.valuations().iter().all(|value| value.cycle_node() == 0);
        same("whether there is no cycle", is_acyclic, solutions(None).count() == 1)?;
        for start in nodes.clone().filter(|_| is_acyclic) {
            let play = engine.valuation(start).path().chain([0]).collect();
            true_that("the play is the only solution", solutions(Some(start)).eq([play]))?;
        }
        Ok(true)
    })
}

fn order() -> Finding {
    sampled(1000, "random pairs of paths", |sampler| {
        let is_unique = sampler.number(0..=1) == 1;
        let game = sampler.game_with_sink(3..=9, is_unique);
        let [x, y] = [0, 1].map(|_| {
            (1..game.nodes.len()).filter(|_| sampler.number(0..=1) == 1).collect::<BTreeSet<_>>()
        });
        let priority = |&v: &usize| game.nodes[v].priority;
        let Some(top) = x.symmetric_difference(&y).map(priority).max() else { return Ok(false) };
        let (more, less) = if top % 2 == 0 { (&x, &y) } else { (&y, &x) };
        if less.difference(more).any(|v| priority(v) == top) {
            return Ok(false);
        }
        let value = |set: &BTreeSet<usize>| {
            Valuation::new(&game, 0, &set.iter().copied().collect_vec(), set.len())
        };
        true_that("the paper's order agrees", value(&x) > value(&y))?;
        let base = -BigInt::from(sampler.number(2..=4));
        let sum = |set: &BTreeSet<usize>| {
            set.iter().map(|v| Pow::pow(&base, priority(v))).sum::<BigInt>()
        };
        true_that("the sum is higher by at least 1", !is_unique || sum(&x) > sum(&y))?;
        Ok(true)
    })
}

fn best_response() -> Finding {
    sampled(500, SINK_GAMES, |sampler| {
        let game = sampler.game_with_sink(3..=7, false);
        let moves = game.nodes.iter().map(|node| match node.owner {
            Player::Even => &node.successors[..1],
            Player::Odd => &node.successors[..],
        });
        let mut found = false;
        for next in moves.clone().map(|to| to.iter().copied()).multi_cartesian_product() {
            let values = (0..next.len()).map(|v| Valuation::of_play(&game, &next, v)).collect_vec();
            let is_strict = |(others, &taken): (&[usize], &usize)| {
                others.iter().all(|&to| to == taken || values[to] > values[taken])
            };
            if values.iter().all(|it| it.cycle_node() == 0)
                && moves.clone().zip(&next).all(is_strict)
            {
                let least = exhaustive::least_valuations(&game, &game.first_actions());
                true_that("the response is optimal", values == least)?;
                found = true;
            }
        }
        Ok(found)
    })
}

fn induction() -> Finding {
    let goals = [Model::Game, Model::Mdp].map(|model| (model, Induction::new(&TABLES, model)));
    let what = "stretches of the runs on $G_n$ and $M_n$, at the start, at the end or at random, \
                $n = 4..12$";
    sampled(30, what, |sampler| {
        let (n, (model, goals)) = (sampler.number(4..=12), &goals[sampler.number(0..=1)]);
        let last = (1 << n) - 2;
        let first = [1, last, sampler.number(1..=last)][sampler.number(0..=2)];
        goals.follow(&setup(n, *model)?, first as u64, 2)?;
        Ok(true)
    })
}

fn stopping() -> Finding {
    sampled(500, "random MDPs of up to 8 nodes, with some edges turned at random", |sampler| {
        let MdpWithPolicy { mdp, policy } = MdpWithPolicy::draw(sampler);
        let (mut mdp, size) = (Mdp::clone(&mdp), mdp.nodes.len());
        let actions = Actions::new(mdp.degrees(), &policy)?;
        let moves = mdp.nodes.iter_mut().enumerate().map(|(v, node)| match node {
            MdpNode::Choice(edges) => {
                edges[actions.choice(v)].to = sampler.number(0..=size - 1);
                vec![edges[actions.choice(v)].to]
            }
            MdpNode::Chance(edges) => edges.iter().map(|edge| edge.1.to).collect(),
            MdpNode::Sink => Vec::new(),
        });
        let moves = moves.collect_vec();
        let is_closed =
            |set: Vec<usize>| set.iter().flat_map(|&v| &moves[v]).all(|to| set.contains(to));
        let has_trap = (1..size).powerset().skip(1).any(is_closed);
        let has_values = MdpWithPolicy { mdp: Arc::new(mdp), policy }.engine().is_ok();
        same("whether the policy stops", !has_trap, has_values)?;
        Ok(true)
    })
}

fn counting() -> Finding {
    let what = "random counts, about half of which leave their formula late, and runs on $G_n$, \
                $n = 3..7$";
    sampled(12, what, |sampler| {
        crate::paper::proof::arguments::counting(
            &setup(sampler.number(3..=7), Model::Game)?,
            sampler,
        )?;
        Ok(true)
    })
}

fn pivots() -> Finding {
    sampled(300, "random binary MDPs of up to 8 nodes", |sampler| {
        let mdp = Arc::new(sampler.mdp(2..=8, 2..=2));
        let instance = MdpWithPolicy { policy: sampler.strategy(mdp.degrees()), mdp: mdp.clone() };
        let (lp, values, policy) = (mdp.to_lp()?, instance.values()?, &instance.policy);
        let basis = simplex::start(&lp, policy, Implementation::Reference)?;
        true_that(
            "no basic variable is below 1",
            policy.iter().all(|&j| basis.primal()[j] >= One::one()),
        )?;
        let cube = Walk::new(&lp, policy, Implementation::Reference)?;
        let edges =
            (0..values.len()).flat_map(|v| mdp.choices(v).iter().map(move |edge| (v, edge)));
        for (j, (v, edge)) in edges.enumerate() {
            let gain = &edge.reward + &values[edge.to] - &values[v];
            same("the reduced cost", &gain, &basis.reduced_cost(j))?;
            true_that(
                "the cube agrees",
                gain.is_zero() || cube.improving().contains(j) == gain.is_positive(),
            )?;
        }
        Ok(true)
    })
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "argument/plays",
            "Ours: if every node of a non-empty set has a predecessor in it, the set contains a cycle. \
             If there is no such set, then the play from a node is the only set that holds just that \
             node and the next node of each of its members.",
            plays,
        ),
        statement(
            "argument/order",
            "Ours: two paths to the sink compare by the highest priority at which they differ, if \
             there one has all the other's nodes. If priorities are distinct and $N ≥ 2$, their \
             sums of rewards compare alike, and are at least 1 apart.",
            order,
        ),
        statement(
            "argument/best-response",
            "Ours: a response under which all plays end in the sink, and to which each other move \
             of player 1 is strictly worse for him, is the optimal counter-strategy.",
            best_response,
        ),
        statement(
            "argument/induction",
            "Ours: if the goals of Lemma 6 hold, then each round makes the listed switches and \
             starts the next, from the initial strategy to the terminal one.",
            induction,
        ),
        statement(
            "argument/counting",
            "Ours: the number of words that an automaton with $s$ states accepts, less a closed \
             form $(an + b)·2^n + cn + d$, obeys a linear recurrence of order $s + 4$.",
            counting,
        ),
        statement(
            "argument/stopping",
            "Ours: a policy reaches the sink almost surely just if no non-empty set without the \
             sink is closed under the policy and chance.",
            stopping,
        ),
        statement(
            "argument/limit",
            format!(
                "Ours: if no limit play of $M_n$ closes a cycle or meets two open $F$ nodes, and \
                 {}, then each value is within less than 1/2 of the mean over its limit plays, \
                 and an edge that is better under every limit response is better in $M_n$.",
                wording::epsilon_bound(&TABLES)
            ),
            || limit::error_bound(1),
        ),
        statement(
            "argument/simplex",
            "Ours: if every policy stops, then each is a basis of (P) that is not degenerate, a \
             reduced cost is its edge's gain, and perturbing ties keeps \
             the direction of every edge of the cube whose gain is not 0.",
            pivots,
        ),
    ]
}
