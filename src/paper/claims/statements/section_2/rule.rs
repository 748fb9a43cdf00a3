//! Section 2.2: Cunningham's rule, and how much its ordering matters.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::engine::game::GameEngine;
use crate::paper::claims::method::*;
use crate::rule::Driver;
use crate::{Model, Options, Setup};

impl GameWithStrategy {
    /// Theorem 3's sequence: always an improving switch that an optimal strategy has.
    fn direct_switches(
        &self,
        optimal: &FixedBitSet,
    ) -> Result<(Vec<usize>, Box<dyn GameEngine>), Unconfirmed> {
        let (mut engine, mut switches) = (self.engine()?, Vec::new());
        while let Some(action) = engine.improving().intersection(optimal).next() {
            engine.switch(action)?;
            switches.push(action);
        }
        Ok((switches, engine))
    }
}

fn successor_operator() -> Finding {
    sampled(500, "random orderings of up to 12 edges", |sampler| {
        let size = sampler.number(1..=12);
        let (order, from) = (sampler.permutation(size), sampler.number(0..=size - 1));
        let places =
            sampler.permutation(size).into_iter().take(sampler.number(1..=size)).collect_vec();
        let by_cases = places
            .iter()
            .filter(|&&p| from <= p)
            .min()
            .or(places.iter().filter(|&&p| p <= from).min());
        let candidates = places.iter().map(|&p| order[p]).collect();
        let found =
            Driver::round_robin(order.clone()).resume_at(order[from]).successor(&candidates);
        true_that("the two agree", found == by_cases.map(|&p| order[p]))?;
        Ok(true)
    })
}

fn theorem_3() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = GameWithStrategy::draw(sampler);
        let (switches, end) = instance.direct_switches(instance.solved()?.chosen())?;
        true_that(
            "the switches differ, and are no more than the nodes",
            switches.iter().all_unique() && switches.len() <= instance.game.nodes.len(),
        )?;
        true_that("the last strategy is optimal", end.improving().is_clear())?;
        Ok(true)
    })
}

fn theorem_3_index() -> Finding {
    for instance in GameWithStrategy::smallest() {
        let (before, solved) = (instance.engine()?.valuations(), instance.solved()?);
        let (switches, _) = instance.direct_switches(solved.chosen())?;
        let is_forced = switches.len() == 1
            && instance.game.degrees().filter(|&degree| degree > 1).count() == 1;
        if is_forced && before != solved.valuations() {
            let [first, last] =
                [before, solved.valuations()].map(|it| GameWithStrategy::write(&it));
            let subject = "the optimal strategy of the only sequence, which has $N = 1$";
            let witness = Witness::new(
                subject,
                format_args!("$σ_0$, with {first}"),
                format_args!("$σ_1$, with {last}"),
            );
            return Err(witness.at(instance.describe()).into());
        }
    }
    checked("all games on two nodes")
}

fn linear_ordering() -> Finding {
    let (ns, mut lengths, mut first) = (3..=12, Vec::new(), String::new());
    for n in ns.clone() {
        let setup = setup(n, Model::Game)?;
        let (instance, graph) = (GameWithStrategy::paper(n)?, &setup.graph);
        let optimal = instance.engine_at(&graph.actions(&setup.terminal()))?;
        let direct = instance
            .direct_switches(optimal.chosen())?
            .0
            .into_iter()
            .map(|action| graph.edges[action])
            .collect_vec();
        let order = Some(direct.iter().chain(&graph.edges).copied().unique().collect());
        let steps =
            Setup::new(n, Model::Game, &Options { order, ..Options::default() })?.length()?;
        require!(
            steps <= graph.nodes.len() as u64,
            "G_{n} takes {steps} switches in the constructed ordering."
        );
        lengths.push(steps);
        if n == 3 {
            first = direct.iter().join(" ");
        }
    }
    checked(format!(
        "{}, in {} switches; for $n = 3$ the ordering begins ${first}$",
        span(&ns),
        lengths.iter().format(", ")
    ))
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "successor-operator",
            "$succ(e, F)$, as defined by cases, is the first edge of $F$ in cyclic order from \
             $e$.",
            successor_operator,
        ),
        statement(
            "theorem-3",
            "From any strategy, at most as many different improving switches as there are nodes \
             lead to an optimal one.",
            theorem_3,
        ),
        statement(
            "theorem-3/index",
            "In the sequence $σ_0, …, σ_N$ of Theorem 3, it is $σ_{N−1}$ that is optimal.",
            theorem_3_index,
        )
        .repaired("Read $σ_N$ for $σ_{N−1}$.", theorem_3),
        statement(
            "theorem-3/ordering",
            "So some ordering lets Cunningham's rule solve $G_n$ in linearly many switches.",
            linear_ordering,
        ),
    ]
}
