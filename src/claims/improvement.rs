//! Section 2.2: the general results on strategy improvement, which the paper cites.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::{Itertools, iproduct};

use super::entry::{Entry, Finding, Miss, entry, unchecked};
use super::harness::{checked, require, same, sampled, span, true_that};
use super::witness::Witness;
use crate::check::run::Run;
use crate::engine::game::{self, Game, GameEngine, GameNode, Player, Valuation, exhaustive};
use crate::engine::random::Sampler;
use crate::engine::{Actions, Implementation};
use crate::rule::Driver;
use crate::{Model, Options, ParityGame, Setup};

const GAMES: &str = "random games of up to 7 nodes with distinct priorities";

/// A game with a strategy of player 0.
pub struct Instance {
    pub game: Arc<Game>,
    pub strategy: Vec<usize>,
}

impl Instance {
    fn draw(sampler: &mut Sampler) -> Self {
        let game = Arc::new(sampler.game(2..=7, true));
        Self { strategy: sampler.strategy(game.degrees()), game }
    }

    /// A game with the sink existence property, at its first edges.
    pub fn with_sink(sampler: &mut Sampler) -> Self {
        let game = Arc::new(sampler.game_with_sink(3..=7, true));
        Self { strategy: game.first_actions(), game }
    }

    pub fn paper(n: usize) -> Result<Self, Miss> {
        let member = super::harness::setup(n, crate::Model::Game)?.graph.member;
        Ok(Self { game: Arc::new(member.game()), strategy: member.start })
    }

    pub fn engine(&self) -> Result<Box<dyn GameEngine>, Miss> {
        self.engine_at(&self.strategy)
    }

    fn engine_at(&self, strategy: &[usize]) -> Result<Box<dyn GameEngine>, Miss> {
        Ok(game::start(&self.game, strategy, Implementation::Reference)?)
    }

    /// The engine at a strategy that cannot be improved.
    fn solved(&self) -> Result<Box<dyn GameEngine>, Miss> {
        let mut engine = self.engine()?;
        Driver::round_robin((0..engine.chosen().len()).collect()).finish(engine.as_mut())?;
        Ok(engine)
    }

    /// Ξ of every strategy.
    fn all_valuations(&self) -> Result<Vec<Vec<Valuation>>, Miss> {
        Actions::all_of(self.game.degrees())
            .iter()
            .map(|strategy| Ok(self.engine_at(strategy)?.valuations()))
            .collect()
    }

    fn all_reach_the_sink(&self, values: &[Valuation]) -> bool {
        values.iter().all(|value| self.game.nodes[value.cycle_node()].priority == 1)
    }

    /// Sink seeking, by its definition.
    pub fn is_sink_seeking(&self) -> Result<bool, Miss> {
        let initial = self.engine()?.valuations();
        Ok(self
            .all_valuations()?
            .iter()
            .filter(|values| at_most(&initial, values))
            .all(|values| self.all_reach_the_sink(values)))
    }

    /// Sink seeking, by the test of Lemma 2, with a verified solution.
    pub fn passes_lemma_2(&self, solved: &dyn GameEngine) -> Result<bool, Miss> {
        let solution = game::solution(solved);
        game::verify(&self.game, &solution)?;
        Ok(solution.winners.iter().all(|&winner| winner == Player::Odd)
            && self.all_reach_the_sink(&self.engine()?.valuations()))
    }

    /// Theorem 3's sequence: always an improving switch that an optimal strategy has.
    fn direct_switches(
        &self,
        optimal: &FixedBitSet,
    ) -> Result<(Vec<usize>, Box<dyn GameEngine>), Miss> {
        let (mut engine, mut switches) = (self.engine()?, Vec::new());
        while let Some(action) = engine.improving().intersection(optimal).next() {
            engine.switch(action)?;
            switches.push(action);
        }
        Ok((switches, engine))
    }

    /// Each node's valuation, with nodes by id.
    fn write(values: &[Valuation]) -> String {
        let write = |(v, it): (usize, &Valuation)| {
            format!(
                "Ξ({v}) = ({}, {{{}}}, {})",
                it.cycle_node(),
                it.path().format(", "),
                it.length()
            )
        };
        values.iter().enumerate().map(write).join(", ")
    }

    fn describe(&self) -> String {
        let labels = (0..self.game.nodes.len() as u64).map(|id| (id, None)).collect();
        let text = ParityGame { game: self.game.clone(), labels }.to_string();
        format!("The game `{}` (id, priority, owner, successors)", text.lines().join(" "))
    }
}

/// Ξ ⊴ Ξ'.
fn at_most(x: &[Valuation], y: &[Valuation]) -> bool {
    x.iter().zip(y).all(|(x, y)| x <= y)
}

/// Every game on two nodes with distinct priorities below 3, with every strategy. A game on one
/// node has no switch, so these are the smallest that can refute anything about switches.
fn smallest_instances() -> impl Iterator<Item = Instance> {
    let node = |priority| {
        let moves = [vec![0], vec![1], vec![0, 1]];
        iproduct!([Player::Even, Player::Odd], moves).map(move |(owner, successors)| GameNode {
            owner,
            priority,
            successors,
        })
    };
    let games = (0..3)
        .permutations(2)
        .flat_map(move |p| iproduct!(node(p[0]), node(p[1])))
        .map(|(u, v)| Arc::new(Game { nodes: vec![u, v] }));
    games.flat_map(|game| {
        Actions::all_of(game.degrees())
            .into_iter()
            .map(move |strategy| Instance { game: game.clone(), strategy })
    })
}

/// What some improving switches did to the game valuation.
struct Improvement {
    none_fell: bool,
    some_rose: bool,
    /// Whether every switched node was its own cycle node.
    only_cycle_nodes: bool,
    after: Vec<Valuation>,
}

/// Makes some improving switches at once, if there are any.
fn improve(instance: &Instance, sampler: &mut Sampler) -> Result<Option<Improvement>, Miss> {
    let engine = instance.engine()?;
    let mut actions = Actions::new(instance.game.degrees(), &instance.strategy)?;
    let mut improving = engine.improving().ones().collect_vec();
    if improving.is_empty() {
        return Ok(None);
    }
    let shuffled = sampler.permutation(improving.len());
    improving =
        shuffled[..sampler.number(1..=shuffled.len())].iter().map(|&k| improving[k]).collect();
    let nodes: Vec<usize> =
        improving.into_iter().map(|action| actions.choose(action)).try_collect()?;
    let after = instance.engine_at(&actions.chosen().ones().collect_vec())?;
    let only_cycle_nodes = nodes.iter().all(|&v| engine.valuation(v).cycle_node() == v);
    let (before, after) = (engine.valuations(), after.valuations());
    Ok(Some(Improvement {
        none_fell: at_most(&before, &after),
        some_rose: !at_most(&after, &before),
        only_cycle_nodes,
        after,
    }))
}

fn theorem_1_as_printed() -> Finding {
    for instance in smallest_instances() {
        let step = improve(&instance, &mut Sampler::new(0))?;
        if let Some(step) = step.filter(|step| !(step.none_fell && step.some_rose)) {
            let (engine, node) =
                (instance.engine()?, instance.game.degrees().position(|it| it > 1).unwrap_or(0));
            let subject = format!(
                "the valuation after the improving switch of node {node} away from node {}",
                engine.successors()[node]
            );
            let printed = format!("strictly above {}", Instance::write(&engine.valuations()));
            let actual = format!("it is {}", Instance::write(&step.after));
            return Err(Witness::new(subject, printed, actual).at(instance.describe()).into());
        }
    }
    checked("all games on two nodes")
}

fn theorem_1_repaired() -> Finding {
    sampled(1500, GAMES, |sampler| {
        let Some(step) = improve(&Instance::draw(sampler), sampler)? else {
            return Ok(false);
        };
        true_that(
            "the valuations rise",
            step.none_fell && (step.only_cycle_nodes || step.some_rose),
        )?;
        Ok(true)
    })
}

fn theorem_1_on_sink_games() -> Finding {
    sampled(1500, "random sink games of up to 7 nodes", |sampler| {
        let instance = Instance::with_sink(sampler);
        let Some(step) = improve(&instance, sampler)? else { return Ok(false) };
        let is_sink_game = instance.is_sink_seeking()?;
        true_that(
            "the valuations rise strictly",
            !is_sink_game || step.none_fell && step.some_rose,
        )?;
        Ok(is_sink_game)
    })
}

fn theorem_3() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = Instance::draw(sampler);
        let (switches, end) = instance.direct_switches(instance.solved()?.chosen())?;
        true_that(
            "the switches differ, and are no more than the nodes",
            switches.iter().all_unique() && switches.len() <= instance.game.nodes.len(),
        )?;
        true_that("the last strategy is optimal", end.improving().is_clear())?;
        Ok(true)
    })
}

fn linear_ordering() -> Finding {
    let (ns, mut lengths, mut first) = (3..=12, Vec::new(), String::new());
    for n in ns.clone() {
        let setup = super::harness::setup(n, crate::Model::Game)?;
        let (instance, graph) = (Instance::paper(n)?, &setup.graph);
        let optimal = instance.engine_at(&graph.actions(&setup.terminal()))?;
        let direct = instance
            .direct_switches(optimal.chosen())?
            .0
            .into_iter()
            .map(|action| graph.edges[action])
            .collect_vec();
        let order = Some(direct.iter().chain(&graph.edges).copied().unique().collect());
        let steps =
            Run::length(&Setup::new(n, Model::Game, &Options { order, ..Options::default() })?)?;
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
        "{}, in {} switches; for n = 3 the ordering begins {first}",
        span(&ns),
        lengths.iter().format(", ")
    ))
}

fn total_order() -> Finding {
    sampled(200, GAMES, |sampler| {
        let values = Instance::draw(sampler).all_valuations()?.concat();
        let parts =
            |value: &Valuation| (value.cycle_node(), value.path().collect_vec(), value.length());
        let sorted = values.iter().unique_by(|value| parts(value)).sorted().collect_vec();
        true_that(
            "different valuations are comparable",
            sorted.iter().array_combinations().all(|[x, y]| x < y),
        )?;
        Ok(true)
    })
}

fn lemma_1() -> Finding {
    sampled(500, &format!("{GAMES}, against all counter-strategies"), |sampler| {
        let instance = Instance::draw(sampler);
        let engine = instance.engine()?;
        let plays = (0..instance.game.nodes.len())
            .map(|v| Valuation::of_play(&instance.game, engine.successors(), v));
        true_that(
            "the response is optimal",
            plays.collect_vec() == exhaustive::least_valuations(&instance.game, &instance.strategy),
        )?;
        Ok(true)
    })
}

fn improvement_rule() -> Finding {
    let setup = super::harness::setup(3, crate::Model::Game)?;
    let (paper, terminal) = (Instance::paper(3)?, setup.graph.actions(&setup.terminal()));
    let (own, all) = (paper.engine_at(&terminal)?.valuations(), paper.all_valuations()?);
    if all.iter().any(|other| at_most(&own, other) && own != *other) {
        return checked("the terminal strategy of G_3");
    }
    let actual = format!("none of the {} strategies is strictly better", all.len());
    let witness = Witness::new("where a rule takes it", "to a strictly better strategy", actual);
    Err(witness.at("G_3, at the terminal strategy").into())
}

fn improving_switch_exists() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = Instance::draw(sampler);
        let engine = instance.engine()?;
        let is_optimal =
            instance.all_valuations()?.iter().all(|other| at_most(other, &engine.valuations()));
        true_that("a switch improves", is_optimal || !engine.improving().is_clear())?;
        Ok(!is_optimal)
    })
}

fn theorem_2() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = Instance::draw(sampler);
        let engine = instance.solved()?;
        game::verify(&instance.game, &game::solution(engine.as_ref()))?;
        true_that(
            "the strategy is optimal",
            instance.all_valuations()?.iter().all(|other| at_most(other, &engine.valuations())),
        )?;
        Ok(true)
    })
}

fn example_sink_game() -> Finding {
    true_that("G_3 is sink seeking", Instance::paper(3)?.is_sink_seeking()?)?;
    checked("the definition, on all 1,024 strategies of G_3")
}

fn sink_game_valuations() -> Finding {
    sampled(500, "random sink games of up to 7 nodes", |sampler| {
        let instance = Instance::with_sink(sampler);
        if !instance.is_sink_seeking()? {
            return Ok(false);
        }
        let solved = instance.solved()?;
        true_that(
            "player 1 wins",
            game::solution(solved.as_ref()).winners.iter().all(|&winner| winner == Player::Odd),
        )?;
        for value in [instance.engine()?.valuations(), solved.valuations()].concat() {
            same("the length", value.path().count(), value.length())?;
        }
        Ok(true)
    })
}

fn lemma_2() -> Finding {
    sampled(500, "random games of up to 7 nodes with a sink", |sampler| {
        let instance = Instance::with_sink(sampler);
        same(
            "sink seeking",
            instance.passes_lemma_2(instance.solved()?.as_ref())?,
            instance.is_sink_seeking()?,
        )?;
        Ok(true)
    })
}

fn filtered_valuation() -> Finding {
    let paper = Instance::paper(3)?;
    let all =
        paper.all_valuations()?.into_iter().filter(|it| paper.all_reach_the_sink(it)).collect_vec();
    for (values, r) in iproduct!(&all, paper.game.nodes.iter().map(|node| node.priority).unique()) {
        let above = |value: &Valuation| {
            Valuation::new(&paper.game, value.cycle_node(), &value.path_above(r).collect_vec(), 0)
        };
        let pairs = values.iter().map(|value| (above(value), value)).collect_vec();
        let carries_over = iproduct!(&pairs, &pairs).all(|(x, y)| x.0 >= y.0 || x.1 < y.1);
        true_that("the filtered order carries over", carries_over)?;
    }
    checked(format!(
        "all pairs of nodes, under all {} strategies of G_3 whose plays end in t",
        all.len()
    ))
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

fn theorem_3_index() -> Finding {
    for instance in smallest_instances() {
        let (before, solved) = (instance.engine()?.valuations(), instance.solved()?);
        let (switches, _) = instance.direct_switches(solved.chosen())?;
        let is_forced = switches.len() == 1
            && instance.game.degrees().filter(|&degree| degree > 1).count() == 1;
        if is_forced && before != solved.valuations() {
            let [first, last] = [before, solved.valuations()].map(|it| Instance::write(&it));
            let subject = "the optimal strategy of the only sequence, which has N = 1";
            let witness = Witness::new(
                subject,
                format_args!("σ_0, with {first}"),
                format_args!("σ_1, with {last}"),
            );
            return Err(witness.at(instance.describe()).into());
        }
    }
    checked("all games on two nodes")
}

pub fn entries() -> Vec<Entry> {
    vec![
        entry(
            "total-order",
            "With distinct priorities, ≺ orders sets of nodes and valuations totally.",
            total_order,
        ),
        entry(
            "lemma-1",
            "Each strategy of player 0 has a counter-strategy that is optimal at all nodes at \
             once.",
            lemma_1,
        ),
        unchecked(
            "lemma-1/time",
            "An optimal counter-strategy can be computed in polynomial time.",
            "no finite test decides a bound on running time",
        ),
        entry(
            "improvement-rule",
            "An improvement rule has Ξ_σ ⊲ Ξ_I(σ) for every σ, and Ξ_σ ⊴ Ξ_I(σ) if σ is \
             improvable.",
            improvement_rule,
        )
        .repaired("Swap ⊲ and ⊴.", theorem_1_on_sink_games),
        entry(
            "improving-switch-exists",
            "A strategy that is not optimal has an improving switch.",
            improving_switch_exists,
        ),
        entry(
            "theorem-1",
            "In any parity game, improving switches make the game valuation strictly better.",
            theorem_1_as_printed,
        )
        .repaired(
            "No valuation falls, and one rises unless every switched node is its own cycle node. \
             Such a switch can change just the length of its cycle, which the valuation does not \
             record.",
            theorem_1_repaired,
        ),
        entry(
            "theorem-1/sink-games",
            "Our special case, which is all that the paper uses: in a sink game, improving \
             switches make the game valuation strictly better.",
            theorem_1_on_sink_games,
        ),
        entry(
            "theorem-2",
            "A strategy that cannot be improved is optimal, its cycle nodes give the winning \
             regions, and it and its response win there.",
            theorem_2,
        ),
        unchecked(
            "iteration-count",
            "A run through k strategies has length k and takes k + 1 iterations.",
            "it is a convention; this ledger counts switches, of which such a run has k − 1",
        ),
        entry("example-sink-game", "G_3 is a sink game with the sink t.", example_sink_game),
        entry(
            "sink-game-valuations",
            "Player 1 wins a sink game, and in one the length of a valuation is the size of its \
             path.",
            sink_game_valuations,
        ),
        entry(
            "lemma-2",
            "A game with a sink is a sink game just if player 1 wins everywhere and all initial \
             plays end in the sink.",
            lemma_2,
        ),
        entry(
            "filtered-valuation",
            "If the parts of two valuations above some priority compare strictly, so do the \
             valuations. (Our reading: Ξ on the right of the definition, which has Ξ^{>r} on both \
             sides.)",
            filtered_valuation,
        ),
        entry(
            "successor-operator",
            "succ(e, F), as defined by cases, is the first edge of F in cyclic order from e.",
            successor_operator,
        ),
        entry(
            "theorem-3",
            "From any strategy, at most as many different improving switches as there are nodes \
             lead to an optimal one.",
            theorem_3,
        ),
        entry(
            "theorem-3/index",
            "In the sequence σ_0, …, σ_N of Theorem 3, it is σ_{N−1} that is optimal.",
            theorem_3_index,
        )
        .repaired("Read σ_N.", theorem_3),
        entry(
            "theorem-3/ordering",
            "So some ordering lets Cunningham's rule solve G_n in linearly many switches.",
            linear_ordering,
        ),
    ]
}
