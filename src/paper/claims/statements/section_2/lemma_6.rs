//! Section 2.4: Lemma 6 and Theorem 4.

use itertools::{Itertools, iproduct};

use crate::paper::claims::method::*;
use crate::paper::proof::results::PLAYS_OF_THE_GAME;
use crate::paper::verify::run::PaperRun;
use crate::paper::verify::states::admitted;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, Kind, Strategy};
use crate::spec::rounds::Position;
use crate::spec::{Cell, Formula, I, Reading, b};
use crate::{Model, Setup};

const ROUND_REPAIR: &str = "Let $σ$ and $σ'$ be the strategies with which phase 1 begins, those with \
    $j = μ$ and $k = 1$. Conclude that the run comes to $σ'$, and that the rule's search from there \
    reaches $z' = e_1^1$, which it need not switch. Read $z$ for $e$ (`e-for-z`).";

/// Whether the lemma allows `edge` as z.
fn is_allowed(setup: &Setup, edge: Edge) -> bool {
    edge == setup.order()[0] || edge.node.kind == Kind::A
}

/// From `strategy` with the rule at `z`, the run comes to a phase 1 strategy for the next counter,
/// and pairs it with an edge that `may_end` it: the switch before it or the one after it.
fn comes_round(
    setup: &Setup,
    (counter, strategy, z): (Counter, Strategy, Edge),
    may_end: impl Fn(Edge) -> bool,
) -> Result<(), Unconfirmed> {
    let mut run =
        PaperRun::at(setup, &Position { counter, strategy, previous: Some(z) }, 1u8.into())?;
    let (next, mut switches, mut met) = (counter.next(), Vec::new(), Vec::new());
    let mut until = 0;
    while let Some(switch) = run.next {
        run.make_switch()?;
        switches.push(switch);
        if setup.tables.column(1).admits(&Context::new(&next, &run.strategy, 1), None).is_some() {
            met.extend([switch].into_iter().chain(run.next));
            until = switches.len() + 1;
        }
    }
    let witness = match met.last() {
        _ if met.iter().copied().any(may_end) => return Ok(()),
        None => {
            let subject = format!("whether the run comes to a phase 1 strategy for {next}");
            Witness::new(subject, "it does", "it never does")
        }
        Some(_) => {
            switches.truncate(until);
            Witness::new(
                format_args!(
                    "the switches just before and after the phase 1 strategies for {next}"
                ),
                "$e_1^1$ or an $a$ edge is among them",
                format_args!("they are ${}$", met.iter().unique().format(", ")),
            )
        }
    };
    let title = setup.model.title(setup.n());
    let witness = witness.at(format_args!("${title}$, counter {counter}, with $z = {z}$"));
    let made = format!("from there the rule switches ${}$", switches.iter().format(" "));
    Err(witness.with(made).under(setup, &strategy).into())
}

/// The lemma from the start of each round of the run.
fn ends_at_an_allowed_edge(setup: &Setup) -> Result<(), Unconfirmed> {
    Counter::running(setup.n()).try_for_each(|counter| {
        let start = setup.tables.position_in_round(setup.n(), &counter.value(), 0);
        match start.previous.or(setup.order().first().copied()).filter(|&z| is_allowed(setup, z)) {
            Some(z) => comes_round(setup, (counter, start.strategy, z), |it| is_allowed(setup, it)),
            None => Ok(()),
        }
    })
}

/// The lemma from every strategy of phase 1, whatever z' is.
fn from_any_strategy(setup: &Setup) -> Result<(), Unconfirmed> {
    iproduct!(admitted(&setup.tables, setup.n(), &[1]), &setup.order())
        .filter(|(_, z)| is_allowed(setup, **z))
        .try_for_each(|(it, &z)| comes_round(setup, (it.counter, it.strategy, z), |_| true))
}

/// The lemma from the start of each round, whatever z and z' are.
fn from_any_edge(setup: &Setup) -> Result<(), Unconfirmed> {
    iproduct!(Counter::running(setup.n()), &setup.order())
        .try_for_each(|(b, &z)| comes_round(setup, (b, setup.tables.round_start(&b), z), |_| true))
}

/// [`ROUND_REPAIR`], word for word on the engine, and then for every n.
fn repaired_round() -> Finding {
    for_each_n(3..=5, Model::Game, |setup| {
        let order = setup.order();
        let places = order.iter().filter(|&&z| is_allowed(setup, z));
        for (counter, &z) in iproduct!(Counter::running(setup.n()), places) {
            let [strategy, goal] =
                [counter, counter.next()].map(|it| setup.tables.round_start(&it));
            let mut run = PaperRun::at(
                setup,
                &Position { counter, strategy, previous: Some(z) },
                1u8.into(),
            )?;
            while run.strategy != goal && run.make_switch()?.is_some() {}
            same("the strategy", goal, run.strategy)?;
            let search = run.driver.upcoming().map(|action| setup.graph.edges[action]);
            let mut search = search.take_while_inclusive(|&edge| Some(edge) != run.next);
            true_that("the search reaches $e_1^1$", search.contains(&setup.order()[0]))?;
        }
        Ok(())
    })?;
    proved(&["theorem-4"])
}

/// The printed sequence predicts the run, if the cell of `phase` is read as `formula`.
fn printed_sequence(read: Option<(u8, Formula)>) -> Finding {
    let mut tables = TABLES.clone();
    for (cell, (_, formula)) in tables
        .increment
        .iter_mut()
        .filter_map(|cell| read.as_ref().filter(|it| it.0 == cell.phase).map(|it| (cell, it)))
    {
        cell.printed = formula.clone();
    }
    for_each_n(3..=6, Model::Game, |setup| {
        let (mut run, mut step) = (PaperRun::start(setup)?, 1);
        for counter in Counter::running(setup.n()) {
            let listed = tables.round(&counter, &setup.order(), Reading::Printed);
            for &edge in &listed {
                if let Some(taken) = run.next.filter(|&it| it != edge) {
                    let witness = Witness::new(
                        "the next switch",
                        format_args!("it is ${edge}$"),
                        format_args!("the rule takes ${taken}$"),
                    );
                    let witness = witness
                        .with(format!(
                            "the sequence for this counter is ${}$",
                            listed.iter().format(" ")
                        ))
                        .with(format!("the rule searches from ${}$", run.place()))
                        .with(Evaluated::new(setup, &run.strategy)?.weighing(taken))
                        .at_step(setup, step, Some(counter.to_string()));
                    return Err(witness.about(taken).under(setup, &run.strategy).into());
                }
                require!(run.make_switch()?.is_some(), "The run ends before step {step}.");
                step += 1;
            }
        }
        require!(run.next.is_none(), "The run goes on after the last round.");
        Ok(())
    })
}

/// For each edge that the rule passes over, some column that holds the strategy has a cell that
/// says whether the edge improves. `added` are cells beyond Figure 6.
fn cells_decide_the_run(added: &[Cell]) -> Finding {
    for_each_n(3..=5, Model::Game, |setup| {
        let (mut run, mut step, tables) = (PaperRun::start(setup)?, 1u64, &setup.tables);
        while let Some(switch) = run.next {
            let holds_it = |phase| {
                Counter::running(setup.n()).any(|b| {
                    tables
                        .column(phase)
                        .admits(&Context::new(&b, &run.strategy, phase), None)
                        .is_some()
                })
            };
            let cells = tables
                .switches
                .iter()
                .chain(added)
                .filter(|cell| holds_it(cell.phase))
                .collect_vec();
            let is_decided = |edge: &Edge| {
                run.strategy.0.contains(*edge)
                    || cells.iter().any(|c| (c.kind, c.label) == (edge.node.kind, edge.label))
            };
            let mut passed = run
                .driver
                .upcoming()
                .map(|action| setup.graph.edges[action])
                .take_while(|&edge| edge != switch);
            if let Some(edge) = passed.find(|edge| !is_decided(edge)) {
                let subject = format!("whether ${edge}$, which the rule passes over, improves");
                let printed = format!(
                    "Figure 6 leaves ${edge}$ unspecified in every phase that this strategy fits"
                );
                let actual = Evaluated::new(setup, &run.strategy)?.weighing(edge);
                let witness = Witness::new(subject, printed, actual).under(setup, &run.strategy);
                return Err(witness
                    .at_step(setup, step, Some(run.counter.to_string()))
                    .about(edge)
                    .into());
            }
            drop(passed);
            run.make_switch()?;
            step += 1;
        }
        Ok(())
    })
}

pub fn figure_6_decides_the_run() -> Finding {
    cells_decide_the_run(&[])
}

fn with_c_cells_in_phase_3() -> Finding {
    proved_with(&[PLAYS_OF_THE_GAME], &["completion/c0-3", "completion/c1-3"])?;
    cells_decide_the_run(&[0, 1].map(|label| Cell::new(3, Kind::C, label, Formula::NO)))
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "lemma-6",
            "From the initial phase 1 strategy for $𝔟$, with the rule at $e_1^1$ or among the $a$ \
             edges, one round of the ordering leads to the initial phase 1 strategy for $𝔟+$.",
            repaired_round,
        )
        .read_as(
            "Initial means $j = μ$ and $k = 1$, and $z$ is a place in the ordering. For the lemma \
             word for word, see `round-end`.",
        ),
        statement(
            "lemma-6/literal",
            "From an initial phase 1 strategy for $𝔟$ and an edge $z ⪯ e_1^1$ or $z ⪰ a_n^1$, the \
             trace comes to a phase 1 strategy for $𝔟+$ together with such an edge $z'$.",
            || for_each_n(3..=4, Model::Game, ends_at_an_allowed_edge),
        )
        .read_as("A trace may pair a strategy with the switch before it or with the one after it.")
        .repaired(ROUND_REPAIR, repaired_round),
        statement(
            "lemma-6/any-strategy",
            "From any phase 1 strategy for $𝔟$ and such an edge $z$, the run comes to a phase 1 \
             strategy for $𝔟+$.",
            || for_each_n(3..=4, Model::Game, from_any_strategy),
        )
        .read_as("We take the lemma word for word. Only the sentence before it says “initial”.")
        .repaired(ROUND_REPAIR, repaired_round),
        statement(
            "lemma-6/any-edge",
            "The lemma holds for every edge $z$ with $z ⪯ e_1^1$ or $a_n^1 ⪯ e$.",
            || for_each_n(3..=4, Model::Game, from_any_edge),
        )
        .read_as("Word for word, $e$ is some other edge, so that $z$ may be any.")
        .repaired("Read $z$ for $e$. The lemma also needs `round-end`.", repaired_round),
        statement(
            "lemma-6/sequence",
            "The displayed sequence lists the switches of one increment.",
            || printed_sequence(None),
        )
        .read_as(
            "We drop the switches at $b_1$, $b_n$ and $c_1$, which do not exist, and mend the \
             misprints `nu-for-mu` and `index-of-b-plus`.",
        )
        .repaired(
            "Also switch $b_ν^0$ in phase 1 and $c_ν^0$ in phase 2, each at its place in the \
             ordering, where the node exists.",
            || proved(&["theorem-4"]),
        ),
        withdrawn(
            "lemma-6/sequence-mu",
            "The same as `lemma-6/sequence`.",
            "It is another id for that claim, so that one fault is not counted twice.",
        ),
        statement(
            "lemma-6/sequence-nu",
            "Phase 4 switches the $d_i^1$ with $𝔟^ν = 0$.",
            || printed_sequence(Some((4, b(I).is(0)))),
        )
        .read_as("The paper does not define $𝔟^ν$. We take bit $i$ of $𝔟$ with bit $ν$ set.")
        .repaired("Read $𝔟^μ_i = 0$. The sequence also needs `missing-switches`.", || {
            proved(&["theorem-4"])
        }),
        statement(
            "lemma-6/sequence-index",
            "Phase 3 switches the $e_i^0$ with $𝔟+ = 0$.",
            || printed_sequence(Some((3, Formula::NO))),
        )
        .read_as("Word for word, $𝔟+$ is never 0, so that phase 3 switches nothing.")
        .repaired("Read $𝔟+_i = 0$. The sequence also needs `missing-switches`.", || {
            proved(&["theorem-4"])
        }),
        statement(
            "lemma-6/cells-suffice",
            "Ours: Figures 5 and 6 and the ordering determine each switch, once the two cells for \
             $c$ in phase 3 say “no”.",
            with_c_cells_in_phase_3,
        )
        .withdrawn(
            "The paper says only that its proof is ultimately based on the figures. That leaves a \
             gap, but is no false statement.",
        ),
        statement(
            "theorem-4",
            "Cunningham's rule makes at least $2^n$ switches on $G_n$, which has size $O(n)$.",
            || proved(&["theorem-4", "game-size"]),
        ),
        statement(
            "theorem-4/engine",
            "Theorem 4 and the exact length, with the game engine in place of the automata.",
            || runs_verify(3..=14, &[Model::Game]),
        ),
        statement(
            "run-length",
            format!("Ours: the run has exactly ${}$ switches.", TABLES.length),
            || proved(&["run-length"]),
        ),
    ]
}
