//! Section 5: the oriented cube A_n.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::section_3::parameters::{START_REPAIR, printed_start};
use crate::engine::cube::{Orientation, Survey};
use crate::paper::claims::method::*;
use crate::paper::verify::run::PaperRun;
use crate::spec::notation::{Edge, Strategy};
use crate::{Model, Setup};

const RUN_READING: &str = "Take $H_n$ to be the improving edges out of the strategies of the run.";

/// `test` holds of the whole of A_n, for n from 3 to `last`, which is 3 or 4.
fn on_whole_cubes(last: usize, test: impl Fn(&Survey) -> Result<(), Unconfirmed>) -> Finding {
    static SURVEYS: [OnceLock<Result<Arc<Survey>, Unconfirmed>>; 2] =
        [OnceLock::new(), OnceLock::new()];
    let finding = for_each_n(3..=last, Model::Auso, |setup| {
        let survey = SURVEYS[setup.n() - 3].get_or_init(|| Ok(Arc::new(Survey::of(&setup.lp())?)));
        test(survey.clone()?.as_ref())
    });
    over("all vertices", finding)
}

fn is_auso(survey: &Survey) -> Result<(), Unconfirmed> {
    true_that("the orientation is acyclic", survey.orientation.cycle().is_none())?;
    Ok(true_that(
        "each face has one sink",
        survey.orientation.face_without_unique_sink().is_none(),
    )?)
}

/// The 12 edges of the 3-cube, as a vertex and a coordinate that is 0 at it.
fn edges_of_3_cube() -> Vec<(usize, usize)> {
    (0..8).cartesian_product([1, 2, 4]).filter(|(vertex, bit)| vertex & bit == 0).collect()
}

/// The 3-cube with the edges in `directed` oriented: upwards if they are in `upward`.
fn orient(directed: usize, upward: usize) -> Orientation {
    let mut outmap = vec![0; 8];
    for (k, (vertex, bit)) in
        edges_of_3_cube().into_iter().enumerate().filter(|(k, _)| directed >> k & 1 == 1)
    {
        outmap[if upward >> k & 1 == 1 { vertex } else { vertex | bit }] |= bit;
    }
    Orientation { dimension: 3, outmap }
}

const ALL_EDGES: usize = (1 << 12) - 1;

fn ausos_of_3_cube() -> Vec<usize> {
    (0..=ALL_EDGES).filter(|&upward| orient(ALL_EDGES, upward).is_auso()).collect()
}

fn unembeddable_orientation() -> Finding {
    let ausos = ausos_of_3_cube();
    let partial =
        (0..=ALL_EDGES).sorted_by_key(|directed| directed.count_ones()).flat_map(|directed| {
            (0..=directed)
                .filter(move |upward| upward & !directed == 0)
                .map(move |upward| (directed, upward))
        });
    for (directed, upward) in
        partial.filter(|&(directed, upward)| ausos.iter().all(|auso| auso & directed != upward))
    {
        let cube = orient(directed, upward);
        let is_fine = |(free, corner): (usize, usize)| {
            let vertices = (0..8).filter(|v| v & !free == corner);
            let arrows: u32 = vertices.clone().map(|v| (cube.outmap[v] & free).count_ones()).sum();
            arrows < free.count_ones() << (free.count_ones() - 1)
                || vertices.filter(|&v| cube.outmap[v] & free == 0).count() == 1
        };
        if cube.cycle().is_none()
            && (1..8)
                .cartesian_product(0..8)
                .filter(|(free, corner)| free & corner == 0)
                .all(is_fine)
        {
            return checked(format!(
                "the outmap {:?} has {} arrows and fits none of the {} AUSOs",
                cube.outmap,
                directed.count_ones(),
                ausos.len()
            ));
        }
    }
    Err("Every such partial orientation of the 3-cube embeds.".to_string().into())
}

/// Adds whether `edge` improves in G_n and in M_n, there at the repaired ε and at the printed one.
fn in_both_models(
    mut witness: Box<Witness>,
    n: usize,
    strategy: &Strategy,
    edge: Edge,
) -> Result<Box<Witness>, Unconfirmed> {
    for model in [setup(n, Model::Game)?, setup(n, Model::Mdp)?, at_printed_bounds(n, Model::Mdp)?]
    {
        witness = witness.with(Evaluated::new(&model, strategy)?.weighing(edge));
    }
    Ok(witness.about(edge))
}

/// Each improving switch of G_n at `strategy` leaves that vertex of A_n.
fn is_consistent(game: &Setup, cube: &Setup, strategy: &Strategy) -> Result<(), Unconfirmed> {
    let (in_game, outgoing) =
        (Evaluated::new(game, strategy)?, Evaluated::new(cube, strategy)?.improving);
    let Some(edge) = in_game.improving.iter().find(|&edge| !outgoing.contains(edge)) else {
        return Ok(());
    };
    let witness = Witness::new(
        format_args!("the edge ${edge}$ of the cube"),
        "it leaves the vertex, as in the game",
        "it points to the vertex",
    );
    let witness = in_both_models(witness, game.n(), strategy, edge)?;
    Err(witness
        .at(format_args!("$A_{}$ at $σ = {strategy}$", game.n()))
        .see(game.command_at(strategy))
        .into())
}

/// Along the run, the improving switches of G_n and M_n are equal, or those of G_n `may_be_fewer`.
fn improving_sets(may_be_fewer: bool) -> Finding {
    let finding = for_each_n(3..=8, Model::Mdp, |mdp| {
        let game = setup(mdp.n(), Model::Game)?;
        for (in_game, in_mdp) in crate::trace(&game, 1)?.zip(crate::trace(mdp, 1)?) {
            let (in_game, in_mdp) = (in_game?, in_mdp?);
            let (theirs, ours) = (&in_game.improving, &in_mdp.improving);
            let lacking = theirs.iter().find(|edge| !ours.contains(edge));
            if let Some(&edge) =
                lacking.or(ours.iter().find(|edge| !may_be_fewer && !theirs.contains(edge)))
            {
                let printed = format!("those of the game, ${}$", theirs.iter().format(" "));
                let witness = Witness::new(
                    "the improving switches",
                    printed,
                    format!("${}$", ours.iter().format(" ")),
                );
                let witness = in_both_models(witness, mdp.n(), &in_game.strategy, edge)?;
                return Err(witness
                    .at_step(mdp, in_mdp.step, None)
                    .under(mdp, &in_game.strategy)
                    .into());
            }
        }
        Ok(())
    });
    over("every step", finding)
}

/// On the whole cube, no edge is level, and the orientation is that of M_n's improving switches.
fn every_edge() -> Finding {
    let (mdp, lp) = (setup(3, Model::Mdp)?, setup(3, Model::Lp)?);
    for strategy in mdp.graph.strategies() {
        let pivots = Evaluated::new(&lp, &strategy)?.improving;
        true_that(
            "the objective rises along the improving switches",
            pivots == Evaluated::new(&mdp, &strategy)?.improving,
        )?;
    }
    on_whole_cubes(3, |survey| Ok(same("the vertices with a tie", 0, survey.tied.len())?))
}

fn h_is_partial() -> Finding {
    let game = setup(3, Model::Game)?;
    for strategy in game.graph.strategies() {
        let evaluated = Evaluated::new(&game, &strategy)?;
        let worth = |edge| evaluated.valuation(game.graph.target(edge));
        if let Some(edge) =
            strategy.edges().find(|&edge| worth(edge).cmp(&worth(edge.other())).is_eq())
        {
            return checked(format!(
                "in $G_3$ under ${strategy}$, neither edge of ${}$ is the better",
                edge.node
            ));
        }
    }
    Err("in G_3, each strategy orders the two edges of each node".to_string().into())
}

fn lemma_12_on_the_run() -> Finding {
    on_whole_cubes(4, is_auso)?;
    for_each_n(3..=6, Model::Game, |game| {
        let (cube, mut run) = (setup(game.n(), Model::Auso)?, PaperRun::start(game)?);
        while run.next.is_some() {
            is_consistent(game, &cube, &run.strategy)?;
            run.make_switch()?;
        }
        Ok(())
    })?;
    checked("$A_n$ is an AUSO for $n = 3..4$, and consistent with $H_n$ for $n = 3..6$")
}

fn dimension_is(expected: fn(usize) -> usize) -> Finding {
    for_each_n(3..=20, Model::Auso, |setup| {
        let nodes = setup.graph.player_0();
        let detail = format!("there is a coordinate for each of ${}$", nodes.iter().format(", "));
        Ok(same("the dimension", expected(setup.n()), nodes.len()).map_err(|it| it.with(detail))?)
    })
}

fn programs_give_ausos() -> Finding {
    sampled(200, "cubes of random binary MDPs of up to 10 nodes", |sampler| {
        is_auso(&Survey::of(&sampler.mdp(3..=10, 2..=2).to_lp()?)?)?;
        Ok(true)
    })
}

fn not_all_realizable() -> Finding {
    let ausos = ausos_of_3_cube();
    let failing = ausos
        .iter()
        .filter(|&&upward| orient(ALL_EDGES, upward).holt_klee_violation().is_some())
        .count();
    require!(failing > 0, "Every AUSO of the 3-cube meets the Holt–Klee condition.");
    checked(format!(
        "{failing} of the {} AUSOs of the 3-cube fail the Holt–Klee condition, which realizable \
         ones meet",
        ausos.len()
    ))
}

fn lemma_12_all_strategies() -> Finding {
    let (game, cube) = (setup(3, Model::Game)?, setup(3, Model::Auso)?);
    for strategy in run_first(&game)? {
        if Evaluated::new(&game, &strategy)?.ends_in_t() {
            is_consistent(&game, &cube, &strategy)?;
        }
    }
    checked("$n = 3$")
}

fn lemma_12_cube() -> Finding {
    on_whole_cubes(4, |survey| Ok(same("the degenerate vertices", 0, survey.degenerate.len())?))
}

fn lemma_12_no_ties() -> Finding {
    on_whole_cubes(4, |survey| Ok(same("the vertices with a tie", 0, survey.tied.len())?))
}

fn h_is_auso() -> Finding {
    let game = setup(3, Model::Game)?;
    let mut outmap = vec![0; 1 << game.graph.player_0().len()];
    let mask = |edges: &mut dyn Iterator<Item = crate::Edge>| {
        edges.map(|edge| 1 << game.graph.id(edge.node)).sum::<usize>()
    };
    for strategy in game.graph.strategies() {
        outmap[mask(&mut strategy.edges().filter(|edge| edge.label))] =
            mask(&mut Evaluated::new(&game, &strategy)?.improving.iter());
    }
    let cube = Orientation { dimension: game.graph.player_0().len(), outmap };
    let face = cube.face_without_unique_sink();
    let names = |mask: usize| {
        game.graph
            .player_0()
            .iter()
            .enumerate()
            .filter(|(k, _)| mask >> k & 1 == 1)
            .map(|(_, node)| node)
            .join(", ")
    };
    if let Some((free, corner)) = face {
        let is_sink = |&v: &usize| v & !free == corner && cube.outmap[v] & free == 0;
        let subject = format!(
            "the face with ${{{}}}$ free and edge 1 at ${{{}}}$",
            names(free),
            names(corner)
        );
        let sinks = (0..cube.outmap.len()).filter(is_sink).count();
        let mut witness = Witness::new(subject, "it has one sink", format_args!("it has {sinks}"));
        let is_in_face =
            |it: &Strategy| mask(&mut it.edges().filter(|edge| edge.label)) & !free == corner;
        for strategy in game.graph.strategies().filter(is_in_face) {
            let evaluated = Evaluated::new(&game, &strategy)?;
            for edge in strategy.edges().filter(|edge| free >> game.graph.id(edge.node) & 1 == 1) {
                witness = witness
                    .with(format!("under $σ = {strategy}$, {}", evaluated.weighing(edge.other())));
            }
        }
        return Err(witness.at("$H_3$").into());
    }
    true_that("H_3 is acyclic", cube.cycle().is_none())?;
    checked("$n = 3$")
}

fn holt_klee() -> Finding {
    on_whole_cubes(3, |survey| {
        Ok(true_that(
            "the Holt–Klee condition holds",
            survey.orientation.holt_klee_violation().is_none(),
        )?)
    })
}

pub fn statements() -> Vec<Statement> {
    let repaired = || proved(&["theorem-4", "theorem-8"]);
    vec![
        statement(
            "programs-give-ausos",
            "An objective orients a polytope's edges into an AUSO, once ties are perturbed away.",
            programs_give_ausos,
        ),
        statement("not-all-realizable", "Some AUSOs are not realizable.", not_all_realizable),
        unchecked(
            "auso-cited-bounds",
            "The lower bounds of Klee and Minty, of Gärtner, and of Matoušek and Szabó.",
            "they are background on other pivot rules, and nothing in the paper depends on them",
        ),
        statement("cube-dimension", "$H_n$ and $A_n$ are $n$-cubes.", || dimension_is(|n| n))
            .repaired("Call them cubes of dimension $d = 5(n − 1)$.", || dimension_is(|n| 5 * (n - 1))),
        statement(
            "h-is-partial",
            "For some strategies off the run, improving is not well defined, so $H_n$ is only \
             partially oriented.",
            h_is_partial,
        ),
        statement(
            "partial-orientation",
            "Some acyclic partial orientation of the 3-cube has one sink in each complete face, \
             yet is part of no AUSO.",
            unembeddable_orientation,
        ),
        statement(
            "lemma-12",
            "$LP_n$ realizes an AUSO $A_n$ that agrees with $H_n$.",
            lemma_12_on_the_run,
        ).read_as("$H_n$ has the improving edges out of the strategies that the run uses. See \
             `lemma-12/all-strategies`."),
        statement("lemma-12/all-strategies", "$A_n$ agrees with every edge of $H_n$.", lemma_12_all_strategies)
        .read_as(
            "We give $H_n$ the improving edges out of every strategy whose plays all end in $t$. The \
             paper arguably exempts the strategies that the run does not use.",
        )
        .repaired(RUN_READING, lemma_12_on_the_run),
        statement(
            "lemma-12/cube",
            "Each strategy is a non-degenerate feasible basis of $LP_n$, so its skeleton is a \
             cube.",
            lemma_12_cube,
        ),
        statement(
            "lemma-12/no-ties",
            "Ours: the objective of $LP_n$ is constant on no edge, so no perturbation is needed.",
            lemma_12_no_ties,
        ),
        statement(
            "lemma-12/every-edge",
            "The objective of $LP_n$ is constant on no edge, and rises along the improving \
             switches of $M_n$.",
            every_edge,
        ),
        statement(
            "same-improving-switches",
            "The improving switches of $M_n$ correspond to those of $G_n$.",
            || improving_sets(false),
)
.read_as("They are the same edges, at each step of the run and with $ε$ repaired.")
        .repaired(
            "Say only that, along the run, the improving switches of $G_n$ are among those of $M_n$.",
            || improving_sets(true),
        ),
        statement("lemma-12/auso", "$A_n$ is acyclic, and each of its faces has one sink.", || {
            on_whole_cubes(4, is_auso)
        }),
        statement(
            "h-is-auso",
            "$H_n$ itself is an AUSO.",
            h_is_auso,
        ).read_as("We give it the improving edges of every strategy, which is the most favourable \
             choice.")
        .repaired("Read $A_n$ for $H_n$.", || on_whole_cubes(4, is_auso)),
        statement(
            "holt-klee",
            "Each $k$-dimensional face of $A_n$ has $k$ vertex-disjoint paths from its source to \
             its sink.",
            holt_klee,
        ),
        unchecked(
            "shelling",
            "$A_n$ has the shelling property.",
            "the paper cites it for every realizable orientation and does not define it",
        ),
        statement(
            "starting-vertex",
            "The starting basis of $LP_n$, and so the starting vertex of $A_n$, is ${a^0, b^0, \
             c^0, d^1, e^0}$.",
            || printed_start(Model::Auso),
        )
        .repaired(START_REPAIR, || runs_verify(3..=6, &[Model::Auso])),
        statement(
            "theorem-8",
            "Cunningham's rule follows $P_n$, of at least $2^n$ edges, to the sink of $A_n$.",
            repaired,
        ).read_as("We make the repairs of Theorem 7. See `theorem-8/as-printed`."),
        statement(
            "theorem-8/engine",
            "Theorem 8, with a walk on the cube in place of the automata.",
            || both_parameters(Model::Auso, 8),
        ),
        statement(
            "theorem-8/as-printed",
            "The path on $A_n$ has at least $2^n$ edges with the printed objective of $LP_n$.",
            || meets_bound(Model::Auso, printed_but_for_epsilon),
        ).read_as("$Ω(v)$ is the reward, and $ε$ is repaired.")
        .repaired("Repair the objective of $LP_n$ (`objective-terms`).", repaired),
    ]
}
