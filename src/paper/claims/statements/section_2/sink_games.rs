//! Section 2.2: sink games.

use itertools::{Itertools, iproduct};

use crate::Model;
use crate::engine::game::{self, Player, Valuation};
use crate::paper::claims::method::*;
use crate::spec::notation::Kind::F;
use crate::spec::responses::THRESHOLD;

fn example_sink_game() -> Finding {
    true_that("G_3 is sink seeking", GameWithStrategy::paper(3)?.is_sink_seeking()?)?;
    checked("the definition, on all 1,024 strategies of $G_3$")
}

fn sink_game_valuations() -> Finding {
    sampled(500, "random sink games of up to 7 nodes", |sampler| {
        let instance = GameWithStrategy::with_sink(sampler);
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
        let instance = GameWithStrategy::with_sink(sampler);
        same(
            "sink seeking",
            instance.passes_lemma_2(instance.solved()?.as_ref())?,
            instance.is_sink_seeking()?,
        )?;
        Ok(true)
    })
}

fn filtered_valuation() -> Finding {
    let paper = GameWithStrategy::paper(3)?;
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
        "all pairs of nodes, under all {} strategies of $G_3$ whose plays end in t",
        all.len()
    ))
}

/// The printed equation for Ξ^{>6}(F_1) has one solution among the subsets of its path.
fn filter_is_defined() -> Finding {
    let setup = setup(3, Model::Game)?;
    let (graph, start) = (&setup.graph, Evaluated::new(&setup, &setup.start())?);
    let subsets = start.valuation(F.at(1)).path().map(|v| graph.nodes[v]).collect_vec().into_iter();
    let solves = |set: &Vec<_>| set.iter().all(|&node| graph.priority(node) > THRESHOLD);
    let write = |set: Vec<_>| format!("${{{}}}$", set.iter().format(", "));
    let solutions = subsets.powerset().filter(solves).map(write).collect_vec();
    if solutions.len() == 1 {
        return checked("$G_3$");
    }
    let subject = "the sets that solve the printed equation for $Ξ^{>6}(F_1)$";
    let witness = Witness::new(subject, "just one", format!("each of {}", solutions.join(" and ")));
    Err(witness
        .at_step(&setup, 1, None)
        .with(start.worth(F.at(1)))
        .under(&setup, &setup.start())
        .into())
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "example-sink-game",
            "$G_3$ is a sink game with the sink $t$.",
            example_sink_game,
        ),
        statement(
            "sink-game-valuations",
            "Player 1 wins a sink game, and in one the length of a valuation is the size of its \
             path.",
            sink_game_valuations,
        ),
        statement(
            "lemma-2",
            "A game with a sink is a sink game just if player 1 wins everywhere and all initial \
             plays end in the sink.",
            lemma_2,
        ),
        statement(
            "filtered-valuation",
            "If the parts of two valuations above some priority compare strictly, so do the \
             valuations.",
            filtered_valuation,
        )
        .read_as("We mend the definition first, as `circular-filter` says."),
        statement(
            "filtered-valuation/definition",
            "The equation $Ξ^{>r}(v) = {u ∈ Ξ^{>r}(v) : Ω(u) > Ω(r)}$ defines $Ξ^{>r}(v)$.",
            filter_is_defined,
        )
        .repaired("On the right, read the path component of $Ξ(v)$.", filtered_valuation),
    ]
}
