//! Section 2.4: Lemma 6 and Theorem 4.

use itertools::Itertools;

use crate::check::run::Run;
use crate::claims::method::*;
use crate::prove::results::PLAYS_OF_THE_GAME;
use crate::spec::notation::eval::Context;
use crate::spec::notation::{Counter, Edge, Kind};
use crate::spec::{Cell, Formula, I, b};
use crate::{Model, Options, Setup};

/// The lemma word for word, from the start of each round. A trace pairs each strategy with the
/// switch before it or with the one after it, and either is accepted.
fn literally(setup: &Setup) -> Result<(), Unconfirmed> {
    let is_allowed = |edge: &Edge| *edge == setup.order[0] || edge.node.kind == Kind::A;
    for counter in Counter::running(setup.n()) {
        let position = setup.tables.position_in_round(setup.n(), &counter.value(), 0);
        let (mut run, next, mut met) = (Run::at(setup, &position)?, counter.next(), Vec::new());
        let z = run.place();
        while run.advance()?.is_some() {
            if setup.tables.column(1).admits(&Context::new(&next, &run.strategy, 1), None).is_some()
            {
                met.extend([run.place()].into_iter().chain(run.next));
            }
        }
        if is_allowed(&z) && !met.iter().any(is_allowed) {
            let subject =
                format!("the edges $z'$ that the trace pairs with a phase 1 strategy for {next}");
            let witness = Witness::new(
                subject,
                "$e_1^1$ or an $a$ edge is among them",
                format_args!("they are ${}$", met.iter().unique().format(", ")),
            );
            let instance = format!(
                "${}$, from the start of counter {counter} with $z = {z}$",
                setup.model.title(setup.n())
            );
            return Err(witness.at(instance).see(setup.command("trace", "")).into());
        }
    }
    Ok(())
}

/// The printed sequence predicts the run, with b^ν read as b^μ, or else as b with bit ν set.
fn printed_sequence(with_mu: bool) -> Finding {
    let options = Options { as_printed: true, ..Options::default() };
    for n in 3..=6 {
        let mut setup = Setup::new(n, Model::Game, &options)?;
        for cell in setup.tables.increment.iter_mut().filter(|cell| !with_mu && cell.phase == 4) {
            cell.printed = b(I).is(0);
        }
        let mut failures = crate::verify(&setup)?.failures.into_iter();
        if let Some(failure) = failures.find(|failure| failure.claim == "lemma-6/sequence") {
            let mut witness = Witness::of_failure("the next switch", &failure);
            // `--as-printed` reads b^μ.
            witness.is_shown_there &= with_mu;
            return Err(witness.at_step(&setup, failure.step.unwrap_or_default(), None).into());
        }
    }
    checked("$n = 3..6$")
}

/// For each edge that the rule passes over, some column that holds the strategy has a cell that
/// says whether the edge improves. `added` are cells beyond Figure 6.
fn cells_decide_the_run(added: &[Cell]) -> Finding {
    for_each_n(3..=5, Model::Game, |setup| {
        let (mut run, mut step, tables) = (Run::start(setup)?, 1u64, &setup.tables);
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
                .rule
                .upcoming()
                .map(|action| setup.graph.edges[action])
                .take_while(|&edge| edge != switch);
            if let Some(edge) = passed.find(|edge| !is_decided(edge)) {
                let subject = format!("whether ${edge}$, which the rule passes over, improves");
                let printed = "every column of Figure 6 that holds the strategy has ?";
                let actual = Evaluated::new(setup, &run.strategy)?.weighing(edge);
                let witness =
                    Witness::new(subject, printed, actual).with(format!("$σ = {}$", run.strategy));
                return Err(witness
                    .at_step(setup, step, Some(run.counter.to_string()))
                    .about(edge)
                    .into());
            }
            drop(passed);
            run.advance()?;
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
             edges, one round of the ordering leads to the initial phase 1 strategy for $𝔟+$. \
             (Our reading: initial means $j = μ$ and $k = 1$, and $z$ is a place in the \
             ordering. See lemma-6/literal.)",
            || proved(&["theorem-4"]),
        ),
        statement(
            "lemma-6/literal",
            "From an initial phase 1 strategy for $𝔟$ and an edge $z ⪯ e_1^1$ or $z ⪰ a_n^1$, the \
             trace comes to a phase 1 strategy for $𝔟+$ together with such an edge $z'$. (Our \
             reading: $z$ where the text once has $e$.)",
            || for_each_n(3..=4, Model::Game, literally),
        )
        .repaired(
            "Take $σ$ and $σ'$ to be the strategies that start phase 1 ($j = μ$, $k = 1$), and let \
             $z'$ be a place in the ordering that the rule passes, not an edge that it switches.",
            || proved(&["theorem-4"]),
        ),
        statement(
            "lemma-6/sequence",
            "The displayed sequence lists the switches of one increment. (Our reading: the absent \
             $b_1$ and $c_1$ are dropped, $𝔟+$ gets its index, and $𝔟^ν$ is $𝔟^μ$.)",
            || printed_sequence(true),
        )
        .repaired("For even $𝔟$, also switch $b_ν^0$ and $c_ν^0$.", || proved(&["theorem-4"])),
        withdrawn(
            "lemma-6/sequence-mu",
            "The same as lemma-6/sequence.",
            "It counted one fault twice.",
        ),
        statement(
            "lemma-6/sequence-nu",
            "Phase 4 switches the $d_i^1$ with $𝔟^ν_i = 0$. (Our reading, word for word: $𝔟^ν$ is \
             $𝔟$ with bit $ν$ set.)",
            || printed_sequence(false),
        )
        .repaired("Read $𝔟^μ$.", || proved(&["theorem-4"])),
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
