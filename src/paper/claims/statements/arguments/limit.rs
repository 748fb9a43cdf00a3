//! The limit argument of `docs/proof.md`, by brute force on single policies of M_n.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::paper::claims::method::*;
use crate::spec::notation::Kind::{D, E, F, H, T};
use crate::spec::notation::{Counter, Node, Strategy};

use crate::{Model, Options, Rational, Setup};

/// A policy of M_n as ε goes to 0.
struct LimitPolicy<'a> {
    setup: &'a Setup,
    policy: Strategy,
}

impl LimitPolicy<'_> {
    fn open_exits(&self, i: usize) -> Vec<Node> {
        [D.at(i), E.at(i)].into_iter().filter(|&exit| self.policy.choice(exit) == Some(0)).collect()
    }

    /// Each limit response, as the successors of F_1 to F_n.
    fn responses(&self) -> Vec<Vec<Node>> {
        let ways =
            |i| Some(self.open_exits(i)).filter(|it| !it.is_empty()).unwrap_or(vec![H.at(i)]);
        (1..=self.setup.n()).map(ways).multi_cartesian_product().collect()
    }

    /// The rewards on the play from `node`, unless it cycles or meets two open F nodes.
    fn sum(&self, response: &[Node], mut node: Node) -> Option<Rational> {
        let (graph, mut play) = (&self.setup.graph, Vec::new());
        while node.kind != T && play.len() < graph.nodes.len() {
            play.push(node);
            node = match node.kind {
                F => response[node.layer - 1],
                _ => graph.successors(node)[usize::from(self.policy.choice(node).unwrap_or(0))],
            };
        }
        let open = play.iter().filter(|it| it.kind == F && !self.open_exits(it.layer).is_empty());
        (node.kind == T && open.count() < 2)
            .then(|| play.iter().map(|&it| self.setup.reward(it)).sum())
    }

    /// Checks the argument's conclusions, and returns whether its hypothesis holds.
    fn check(&self) -> Result<bool, Unconfirmed> {
        let (graph, responses) = (&self.setup.graph, self.responses());
        let sums = |&node: &Node| responses.iter().map(|it| self.sum(it, node)).collect();
        let sums: Option<Vec<Vec<Rational>>> = graph.nodes.iter().map(sums).collect();
        let Some(sums) = sums else { return Ok(false) };
        let exact = Evaluated::new(self.setup, &self.policy)?;
        for (&node, sums) in graph.nodes.iter().zip(&sums) {
            let mean = sums.iter().sum::<Rational>() / BigInt::from(sums.len());
            let is_close = (exact.value(node) - mean).abs() * BigInt::from(2) < Rational::one();
            true_that(format_args!("val({node}) is within 1/2 of its limit"), is_close)?;
        }
        for &node in graph.player_0() {
            let targets = [false, true].map(|label| graph.target(node.edge(label)));
            let beside = self.open_exits(node.layer).into_iter().find(|&exit| exit != node);
            let second =
                if targets[1].kind == F { beside.unwrap_or(H.at(node.layer)) } else { targets[1] };
            let pairs = sums[graph.id(targets[0])].iter().zip(&sums[graph.id(second)]);
            if let Ok(order) = pairs.map(|(x, y)| x.cmp(y)).all_equal_value() {
                let agrees =
                    order.is_eq() || order == exact.value(targets[0]).cmp(&exact.value(targets[1]));
                true_that(format_args!("the edges of {node} compare as in the limit"), agrees)?;
            }
        }
        Ok(true)
    }
}

/// The argument, at `excess` times the greatest ε that it allows, and at smaller ones.
pub fn error_bound(excess: u8) -> Finding {
    let what =
        "random policies of $M_n$, admitted or a few switches away, $n = 3..5$ and $N = 2..9$";
    sampled(300, what, |sampler| {
        let (n, base) = (sampler.number(3..=5), BigInt::from(sampler.number(2..=9)));
        let factor = Rational::new(excess.into(), [1, 1, 3, 1000][sampler.number(0..=3)].into());
        let epsilon = Some(TABLES.region.greatest_epsilon(n, &base) * factor);
        let setup = Setup::new(
            n,
            Model::Mdp,
            &Options { base: Some(base), epsilon, ..Options::default() },
        )?;
        let counter = Counter::new(n, sampler.number(1..=(1 << n) - 2));
        let admitted =
            setup.tables.columns[sampler.number(0..=4)].strategies(&setup.tables.family, &counter);
        let mut policy = admitted[sampler.number(0..=admitted.len() - 1)];
        for _ in 0..sampler.number(0..=3) {
            policy = policy.with(setup.order()[sampler.number(0..=setup.order().len() - 1)]);
        }
        LimitPolicy { setup: &setup, policy }.check()
    })
}
