//! Lemma 4 against the game engine.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::Setup;
use crate::engine::game::GameEngine;
use crate::paper::instance::graph::Graph;
use crate::spec::Formula;
use crate::spec::notation::eval::Context;
use crate::spec::notation::formula::Symbol;
use crate::spec::notation::{Counter, Kind, Layers, Node};
use crate::spec::responses::{Response, THRESHOLD};

/// The failed claim, what was expected, and what was found.
pub type Mismatch = (String, String, String);

/// Checks the lemma step after step.
pub struct Responses {
    /// For each case, the number of nodes F_i that it was held against.
    pub uses: Vec<u64>,
    /// For each phase, the cases that can apply in it, with their conditions there.
    cases: [Vec<(usize, Formula)>; 5],
    /// For each case, whether its set is the same for every i.
    is_shared: Vec<bool>,
    /// The counter and k for which `weights` holds.
    key: Option<(Counter, usize)>,
    /// For each case and layer, the packed weight of the expected set, once it has been needed.
    weights: Vec<Vec<Option<i128>>>,
    remainders: Option<RangeInclusive<i128>>,
}

/// The id of a case, from 0.
pub fn name(case: usize) -> String {
    format!("lemma-4/case-{}", case + 1)
}

impl Responses {
    pub fn new(setup: &Setup) -> Self {
        let cases = setup.tables.responses.len();
        let during = |phase| {
            let conditions = setup.tables.responses.iter().map(|case| case.when.during(phase));
            conditions.enumerate().filter(|(_, when)| *when != Formula::NO).collect()
        };
        let is_shared = |case: &Response| {
            [Kind::G, Kind::H]
                .iter()
                .all(|&kind| !case.path.membership(kind).mentions(&[Symbol::I]))
        };
        Self {
            cases: [1, 2, 3, 4, 5].map(during),
            is_shared: setup.tables.responses.iter().map(is_shared).collect(),
            uses: vec![0; cases],
            key: None,
            weights: vec![vec![None; setup.n() + 1]; cases],
            remainders: None,
        }
    }

    /// The first disagreement between the lemma and `engine`, at the strategy of `context`.
    pub fn check(
        &mut self,
        setup: &Setup,
        engine: &dyn GameEngine,
        context: &Context,
    ) -> Option<Mismatch> {
        let (graph, next, packing) = (&setup.graph, engine.successors(), engine.packing());
        if self
            .key
            .as_ref()
            .is_none_or(|(counter, k)| (counter, *k) != (context.counter, context.k()))
        {
            self.key = Some((*context.counter, context.k()));
            self.weights.iter_mut().for_each(|weights| weights.fill(None));
        }
        let packing = packing.map(|packing| {
            (
                packing,
                &*self
                    .remainders
                    .get_or_insert_with(|| packing.remainders(engine.game(), THRESHOLD)),
            )
        });
        let mut uncovered = Layers::span(1, graph.n);
        for &(index, ref when) in &self.cases[usize::from(context.phase) - 1] {
            let case = &setup.tables.responses[index];
            let layers = when.layers(context) & Layers::span(1, graph.n);
            if layers.is_empty() {
                continue;
            }
            uncovered = uncovered & !layers;
            self.uses[index] += layers.len();
            // Nodes of one letter are numbered consecutively.
            let [from_2, to_2] = [Kind::F, case.moves_to].map(|kind| graph.id(kind.at(2)));
            let (weights, is_shared) = (&mut self.weights[index], self.is_shared[index]);
            for i in layers.iter() {
                let (from, to) = (from_2 + i - 2, to_2 + i - 2);
                // Packed values confirm in constant time; anything else is settled on the sets.
                let confirmed = packing.is_some_and(|(packing, remainders)| {
                    let weigh = || weigh(graph, packing.weights, &case.path.layers(context, i));
                    let weight = *weights[if is_shared { 0 } else { i }].get_or_insert_with(weigh);
                    next[from] == to && remainders.contains(&(packing.values[from] - weight))
                });
                if !confirmed
                    && let Some((expected, actual)) = compare_sets(graph, engine, context, case, i)
                {
                    return Some((name(index), expected, actual));
                }
            }
        }
        let i = uncovered.first()?;
        Some(("lemma-4".into(), format!("some case speaks of F{i}"), "none does".into()))
    }
}

#[inline(never)]
fn weigh(graph: &Graph, weights: &[i128], set: &[(Kind, Layers)]) -> i128 {
    let of_kind = |&(kind, layers): &(Kind, Layers)| {
        let weight = |j| weights.get(graph.id(kind.at(j))).copied().unwrap_or_default();
        layers.iter().map(weight).sum::<i128>()
    };
    set.iter().map(of_kind).sum()
}

#[cold]
fn compare_sets(
    graph: &Graph,
    engine: &dyn GameEngine,
    context: &Context,
    case: &Response,
    i: usize,
) -> Option<(String, String)> {
    let from = graph.id(Kind::F.at(i));
    let nodes = case
        .path
        .layers(context, i)
        .into_iter()
        .flat_map(|(kind, layers)| layers.iter().map(move |j| kind.at(j)));
    let by_priority = nodes.sorted_by_key(|&node| graph.priority(node));
    let expected = (case.moves_to.at(i), by_priority.rev().collect_vec());
    let path = engine.valuation(from).path_above(THRESHOLD).map(|v| graph.nodes[v]).collect_vec();
    let actual = (graph.nodes[engine.successors()[from]], path);
    let say = |(to, path): &(Node, Vec<Node>)| {
        format!("F{i} moves to {to}, with Ξ^>6 = {{{}}}", path.iter().format(", "))
    };
    (expected != actual).then(|| (say(&expected), say(&actual)))
}
