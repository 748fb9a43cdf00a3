//! Section 2.3: G_n, its ordering, and the description of its run.

use itertools::Itertools;

use crate::engine::{Implementation, game};
use crate::paper::claims::method::*;
use crate::paper::verify::run::PaperRun;
use crate::spec::length::Sizes;
use crate::spec::notation::Kind::{A, B, C, D, E, F, G, H, S, T};
use crate::spec::notation::{Counter, Kind, Layers, Node, Strategy};
use crate::{Model, Setup};

/// Figure 2, written out a second time: a node's successors and priority. Figure 3 gives the
/// first successor of a node of player 0 the superscript 1.
fn figure_2(node: Node, n: usize) -> (Vec<Node>, usize) {
    let i = node.layer;
    let a = |i| if i > n { T.at(0) } else { A.at(i) };
    let down = |kind: Kind| if i == 2 { G.at(1) } else { kind.at(i - 1) };
    match node.kind {
        A => (vec![G.at(i), a(i + 1)], 3),
        B | C => (vec![G.at(i), down(node.kind)], 3),
        D => (vec![F.at(i), down(B)], 5),
        E => (vec![F.at(i), S.at(0)], 5),
        F if i == 1 => (vec![H.at(i), E.at(i)], 6),
        F => (vec![H.at(i), D.at(i), E.at(i)], 6),
        G => (vec![F.at(i)], 2 * i + 7),
        H => (vec![a(i + 1)], 2 * i + 8),
        S => (vec![C.at(n)], 8),
        T => (vec![node], 1),
    }
}

fn lemma_3(setup: &Setup) -> Result<(), Unconfirmed> {
    let (graph, instance) = (&setup.graph, GameWithStrategy::paper(setup.n())?);
    true_that(
        "the game is binary",
        graph.player_0().iter().all(|&node| graph.successors(node).len() == 2),
    )?;
    let lowest = graph.nodes.iter().filter(|&&node| graph.priority(node) <= 1).collect_vec();
    true_that("t is the one sink", lowest == [&T.at(0)] && graph.successors(T.at(0)) == [T.at(0)])?;
    let solved =
        game::start(&instance.game, &graph.actions(&setup.terminal()), Implementation::Fast)?;
    Ok(true_that("the test of Lemma 2 passes", instance.passes_lemma_2(solved.as_ref())?)?)
}

/// What the paper says that each phase achieves: a letter, and where it then takes edge 1.
fn achievements(counter: &Counter) -> [(u8, Kind, Layers); 7] {
    let (next, least) = (counter.next_bits(), Layers::only(counter.next().nu()));
    [
        (1, E, Layers::ALL),
        (1, D, counter.bits() | next),
        (1, B, least),
        (2, C, least),
        (3, E, next),
        (4, D, Layers::ALL),
        (5, A, next),
    ]
}

/// `test` holds of the strategy once each round has passed each phase; phase 0 is its start.
fn after_phases(test: impl Fn(&Counter, u8, &Strategy) -> ValuesMatch) -> Finding {
    for_each_n(3..=8, Model::Game, |setup| {
        let mut run = PaperRun::start(setup)?;
        for (counter, phase) in Counter::running(setup.n()).cartesian_product(0..=5) {
            while run.next.is_some()
                && run.is_on_table()
                && run.counter == counter
                && run.phase <= phase
            {
                run.make_switch()?;
            }
            test(&counter, phase, &run.strategy)?;
        }
        Ok(())
    })
}

fn takes_edge_1(strategy: &Strategy, counter: &Counter, kind: Kind, layers: Layers) -> ValuesMatch {
    let write = |layers: Layers| {
        format!(
            "{{{}}}",
            (layers & TABLES.family.span(kind).layers(counter.n())).iter().format(", ")
        )
    };
    same(
        format_args!("at counter {counter}, the layers with σ({}_i) = 1", kind.letter()),
        write(layers),
        write(strategy.0.layers(kind, true)),
    )
}

/// The rows of Figure 4: phase, improving edges, selected edge, player 1's response.
const FIGURE_4: [(u8, &str, &str, &str); 9] = [
    (1, "e2^1 e3^1", "e2^1", "F2 h2"),
    (1, "a2^1 b2^1 c2^1 e3^1", "b2^1", ""),
    (1, "a2^1 c2^1 d3^0 e3^1", "d3^0", ""),
    (1, "a2^1 c2^1 e3^1", "e3^1", "F3 d3"),
    (2, "a2^1 c2^1 d3^1", "c2^1", ""),
    (3, "a2^1 d3^1 e1^0 e3^0", "e3^0", ""),
    (3, "a2^1 d3^1 e1^0", "e1^0", ""),
    (4, "a2^1 d3^1", "d3^1", "F3 e3"),
    (5, "a2^1 e3^1", "a2^1", "F1 e1"),
];

fn run_begins_with(rows: &[(u8, &str, &str, &str)]) -> Finding {
    let setup = setup(3, Model::Game)?;
    let (mut run, graph) = (PaperRun::start(&setup)?, &setup.graph);
    let response = |run: &PaperRun| {
        (1..=3)
            .filter_map(|i| Some(graph.nodes[run.machine.successors()?[graph.id(F.at(i))]]))
            .collect_vec()
    };
    for (&(phase, improving, selected, answer), step) in rows.iter().zip(1..) {
        let (before, counter, strategy) = (response(&run), run.counter.to_string(), run.strategy);
        let found = run.improving.iter().join(" ");
        let choice = same("the phase", phase, run.phase)
            .and(same("the improving edges", improving, &found))
            .and(same("the selected edge", selected, &run.next.iter().join("")));
        let search = format!("the rule searches from ${}$, and ${found}$ improve", run.place());
        run.make_switch()?;
        let changes = response(&run).into_iter().filter(|to| !before.contains(to));
        let changes = changes.map(|to| format!("F{} {to}", to.layer)).join(" ");
        choice.and(same("the response", answer, &changes)).map_err(|it| {
            it.at_step(&setup, step, Some(counter)).with(search).under(&setup, &strategy)
        })?;
    }
    checked(format!("$G_3$, up to step {}", rows.len()))
}

fn last_switch(setup: &Setup) -> Result<(), Unconfirmed> {
    let (terminal, last) = (setup.terminal(), C.at(2).edge(false));
    let before = Evaluated::new(setup, &terminal.with(last.other()))?;
    same("the improving switches", last.to_string(), before.improving.iter().join(" "))?;
    (1..=setup.n()).try_for_each(|i| before.responds(i, H))?;
    let final_step = crate::Target::Step(setup.tables.length.at(setup.n()).into_parts().1);
    Ok(same("the last switch", last, crate::explain(setup, final_step)?.step().switch)?)
}

fn figure_2_holds() -> Finding {
    for_each_n(3..=40, Model::Game, |setup| {
        for &node in &setup.graph.nodes {
            let (successors, expected) = figure_2(node, setup.n());
            let write = |nodes: Vec<Node>| nodes.into_iter().sorted().join(", ");
            true_that(
                format_args!("the successors of {node} exist"),
                successors.iter().all(|to| setup.graph.has(*to)),
            )?;
            same(
                format_args!("the successors of {node}"),
                write(successors),
                write(setup.graph.successors(node)),
            )?;
            same(format_args!("Ω({node})"), expected as u64, setup.graph.priority(node))?;
        }
        Ok(())
    })
}

fn game_size() -> Finding {
    for_each_n(3..=40, Model::Game, |Setup { graph, tables, .. }| {
        let Sizes { nodes, edges, priorities, highest_priority } = tables.sizes;
        let all = graph.nodes.iter().map(|&node| graph.priority(node) as usize);
        let counts = [
            ("the nodes", nodes, graph.nodes.len()),
            ("the edges", edges, graph.nodes.iter().map(|&it| graph.successors(it).len()).sum()),
            ("the priorities", priorities, all.clone().unique().count()),
            ("the highest priority", highest_priority, all.max().unwrap_or(0)),
        ];
        Ok(counts
            .into_iter()
            .try_for_each(|(what, form, count)| same(what, form.at(graph.n), count.into()))?)
    })
}

fn figure_3() -> Finding {
    for_each_n(3..=40, Model::Game, |Setup { graph, .. }| {
        let named = |&edge: &crate::Edge| {
            same(edge, figure_2(edge.node, graph.n).0[usize::from(!edge.label)], graph.target(edge))
        };
        Ok(graph.edges.iter().try_for_each(named)?)
    })
}

fn entering_a_layer(s: &Case, i: usize) -> CaseResult {
    given(s.improving.contains(A.at(i).edge(true)))?;
    Some(s.responds(i, H))
}

fn forcing_h(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) == (true, true))?;
    Some(s.responds(i, H))
}

fn round_start() -> Finding {
    after_phases(|counter, phase, strategy| {
        let (bits, least) = (counter.bits(), Layers::only(counter.nu()));
        let settings = [(A, bits), (B, least), (C, least), (D, Layers::ALL), (E, bits)];
        settings
            .into_iter()
            .filter(|_| phase == 0)
            .try_for_each(|(kind, layers)| takes_edge_1(strategy, counter, kind, layers))
    })
}

fn phase_summaries() -> Finding {
    after_phases(|counter, phase, strategy| {
        let mut due =
            achievements(counter).into_iter().filter(|achievement| achievement.0 == phase);
        due.try_for_each(|(_, kind, layers)| takes_edge_1(strategy, counter, kind, layers))
    })
}

fn example_ordering() -> Finding {
    let printed = "e1^1 d2^0 e2^1 b2^1 b2^0 d3^0 e3^1 c2^0 c2^1 c3^0 c3^1 e1^0 e2^0 e3^0 d2^1 \
                   d3^1 a3^1 a3^0 a2^1 a2^0";
    same("the ordering", printed, &setup(3, Model::Game)?.order().iter().join(" "))?;
    checked("$G_3$")
}

fn figure_4_repaired() -> Finding {
    let mut rows = FIGURE_4;
    rows[5] = (3, "a2^1 d3^1 e1^0 e3^0", "e1^0", "");
    rows[6] = (3, "a2^1 d3^1 e3^0", "e3^0", "");
    run_begins_with(&rows)
}

fn example_length() -> Finding {
    same("the length", 36, setup(3, Model::Game)?.length()?)?;
    checked("$G_3$")
}

/// Each row's edge improves, in the printed order, and the nine lead to the start of counter 010.
fn figure_4() -> Finding {
    let setup = setup(3, Model::Game)?;
    let mut strategy = setup.start();
    for (_, _, selected, _) in FIGURE_4 {
        let edge = selected.parse()?;
        Evaluated::new(&setup, &strategy)?.improves(edge, true)?;
        strategy = strategy.with(edge);
    }
    same("the strategy", setup.tables.round_start(&Counter::new(3, 2u8)), strategy)?;
    checked("$G_3$")
}

pub fn statements() -> Vec<Statement> {
    let Sizes { nodes, edges, priorities, highest_priority } = TABLES.sizes;
    vec![
        statement(
            "figure-2",
            "The table of successors and priorities defines a total game, which is the $G_n$ that \
             all checks use.",
            figure_2_holds,
        ),
        statement("lemma-3", "$G_n$ is a binary sink game.", || proved(&["lemma-3"])),
        statement(
            "lemma-3/engine",
            "Lemma 3, with the game engine in place of the automata.",
            || for_each_n(3..=40, Model::Game, lemma_3),
        ),
        statement(
            "game-size",
            format!(
                "$G_n$ has ${nodes}$ nodes, ${edges}$ edges and ${priorities}$ priorities, the \
                 highest being ${highest_priority}$."
            ),
            || proved(&["game-size"]),
        ),
        statement(
            "game-size/engine",
            "The same, counted on the graph that the engines get.",
            game_size,
        ),
        statement(
            "figure-3",
            "The names $x_i^1$ and $x_i^0$ are those of the first and the second successor in \
             Figure 2.",
            figure_3,
        ),
        statement(
            "entering-a-layer",
            "Entering layer $i$ from $a_i$ profits player 0 only if $F_i$ moves to $h_i$.",
            in_game(ANY_PHASE, entering_a_layer),
        )
        .read_as("We take the strategies of Figure 5."),
        statement(
            "forcing-h",
            "If $d_i$ and $e_i$ both move to $F_i$, then $F_i$ moves to $h_i$.",
            in_game(ANY_PHASE, forcing_h),
        )
        .read_as("We take the strategies of Figure 5."),
        statement(
            "round-start",
            "As phase 1 begins, $a_i$ and $e_i$ spell the counter, each $d_i$ moves to $F_i$, and \
             the $b$ and $c$ ladders leave at the least set bit.",
            round_start,
        )
        .read_as("A ladder does so where it has a node in that layer."),
        statement(
            "phase-summaries",
            "Each of the five phases leaves the nodes as its summary says, in terms of $𝔟$ and \
             $𝔟+$.",
            phase_summaries,
        ),
        statement(
            "last-switch",
            "Before the last switch every $F_i$ moves to $h_i$, and $c_2^0$ is the only improving \
             switch.",
            || for_each_n(3..=20, Model::Game, last_switch),
        ),
        statement(
            "terminal-strategy",
            "At counter $1…1$ the strategy is ${a^1, b^0, c^0, d^1, e^1}$; nothing improves, and \
             player 0 loses.",
            || proved(&["theorem-4", "lemma-3"]),
        ),
        statement(
            "example-ordering",
            "The list of 20 edges for $G_3$ is the ordering (1).",
            example_ordering,
        ),
        statement(
            "example-first-step",
            "In $G_3$, $e_2^1$ and $e_3^1$ improve at first; the rule takes $e_2^1$, and $F_2$ \
             then moves to $h_2$.",
            || run_begins_with(&FIGURE_4[..1]),
        ),
        statement(
            "figure-4",
            "The nine switches of Figure 4 improve, and take $G_3$ from counter 001 to 010.",
            figure_4,
        )
        .withdrawn(
            "This sentence is true. Only the order of two rows is wrong: see `figure-4/order`.",
        ),
        statement(
            "figure-4/order",
            "The rows of Figure 4 are the rule's first nine steps on $G_3$.",
            || run_begins_with(&FIGURE_4),
        )
        .repaired(
            "In row 6, select $e_1^0$. In row 7, list the improving edges $a_2^1$, $d_3^1$ and \
             $e_3^0$, and select $e_3^0$.",
            figure_4_repaired,
        ),
        statement("example-length", "The run on $G_3$ has 36 switches.", example_length),
    ]
}
