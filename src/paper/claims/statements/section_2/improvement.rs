//! Section 2.2: the general results on strategy improvement, which the paper cites.

use itertools::Itertools;

use crate::engine::Actions;
use crate::engine::game::{self, Valuation, exhaustive};
use crate::engine::random::Sampler;
use crate::paper::claims::method::*;

/// What some improving switches did to the game valuation.
struct Improvement {
    none_fell: bool,
    some_rose: bool,
    /// Whether every switched node was its own cycle node.
    only_cycle_nodes: bool,
    after: Vec<Valuation>,
}

/// Makes some improving switches at once, if there are any.
fn improve(
    instance: &GameWithStrategy,
    sampler: &mut Sampler,
) -> Result<Option<Improvement>, Unconfirmed> {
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
    for instance in GameWithStrategy::smallest() {
        let step = improve(&instance, &mut Sampler::new(0))?;
        if let Some(step) = step.filter(|step| !(step.none_fell && step.some_rose)) {
            let (engine, node) =
                (instance.engine()?, instance.game.degrees().position(|it| it > 1).unwrap_or(0));
            let subject = format!(
                "the valuation after the improving switch of $v_{node}$ away from $v_{}$",
                engine.successors()[node]
            );
            let printed =
                format!("strictly above {}", GameWithStrategy::write(&engine.valuations()));
            let actual = format!("it is {}", GameWithStrategy::write(&step.after));
            return Err(Witness::new(subject, printed, actual).at(instance.describe()).into());
        }
    }
    checked("all games on two nodes")
}

fn theorem_1_repaired() -> Finding {
    theorem_1_on_sink_games()?;
    sampled(1500, &format!("{GAMES}, and random sink games"), |sampler| {
        let Some(step) = improve(&GameWithStrategy::draw(sampler), sampler)? else {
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
        let instance = GameWithStrategy::with_sink(sampler);
        let Some(step) = improve(&instance, sampler)? else { return Ok(false) };
        let is_sink_game = instance.is_sink_seeking()?;
        true_that(
            "the valuations rise strictly",
            !is_sink_game || step.none_fell && step.some_rose,
        )?;
        Ok(is_sink_game)
    })
}

fn total_order() -> Finding {
    sampled(200, GAMES, |sampler| {
        let values = GameWithStrategy::draw(sampler).all_valuations()?.concat();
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
        let instance = GameWithStrategy::draw(sampler);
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
    let setup = setup(3, crate::Model::Game)?;
    let (paper, terminal) = (GameWithStrategy::paper(3)?, setup.graph.actions(&setup.terminal()));
    let (own, all) = (paper.engine_at(&terminal)?.valuations(), paper.all_valuations()?);
    if all.iter().any(|other| at_most(&own, other) && own != *other) {
        return checked("the terminal strategy of $G_3$");
    }
    let actual = format!("none of the {} strategies is strictly better", all.len());
    let witness = Witness::new("where a rule takes it", "to a strictly better strategy", actual);
    Err(witness.at("$G_3$, at the terminal strategy").under(&setup, &setup.terminal()).into())
}

fn improving_switch_exists() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = GameWithStrategy::draw(sampler);
        let engine = instance.engine()?;
        let is_optimal =
            instance.all_valuations()?.iter().all(|other| at_most(other, &engine.valuations()));
        true_that("a switch improves", is_optimal || !engine.improving().is_clear())?;
        Ok(!is_optimal)
    })
}

fn theorem_2() -> Finding {
    sampled(500, GAMES, |sampler| {
        let instance = GameWithStrategy::draw(sampler);
        let engine = instance.solved()?;
        game::verify(&instance.game, &game::solution(engine.as_ref()))?;
        true_that(
            "the strategy is optimal",
            instance.all_valuations()?.iter().all(|other| at_most(other, &engine.valuations())),
        )?;
        Ok(true)
    })
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "total-order",
            "With distinct priorities, $≺$ orders sets of nodes and valuations totally.",
            total_order,
        ),
        statement(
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
        statement(
            "improvement-rule",
            "An improvement rule has $Ξ_σ ⊲ Ξ_{I(σ)}$ for every $σ$, and $Ξ_σ ⊴ Ξ_{I(σ)}$ if $σ$ is \
             improvable.",
            improvement_rule,
        )
        .repaired("Swap $⊲$ and $⊴$. In a sink game, every rule that makes improving switches then meets \
             the definition.", theorem_1_on_sink_games),
        statement(
            "improving-switch-exists",
            "A strategy that is not optimal has an improving switch.",
            improving_switch_exists,
        ),
        statement(
            "theorem-1",
            "In any parity game, improving switches make the game valuation strictly better.",
            theorem_1_as_printed,
        )
        .read_as(
            "A node on a cycle has its distance to the cycle node as its length. With the length 0 \
             for it, the switch of the witness makes a valuation worse.",
        )
        .repaired(
            "State it for sink games, from their initial strategy on, which is all that the paper \
             uses. In any game, no valuation falls, and one rises unless every switched node is its \
             own cycle node.",
            theorem_1_repaired,
        ),
        statement(
            "theorem-1/sink-games",
            "Our special case, which is all that the paper uses: in a sink game, improving \
             switches make the game valuation strictly better.",
            theorem_1_on_sink_games,
        ),
        statement(
            "theorem-2",
            "A strategy that cannot be improved is optimal, its cycle nodes give the winning \
             regions, and it and its response win there.",
            theorem_2,
        ),
        unchecked(
            "iteration-count",
            "A run through $k$ strategies has length $k$ and takes $k + 1$ iterations.",
            "it is a convention; this ledger counts switches, of which such a run has $k − 1$",
        ),
    ]
}
