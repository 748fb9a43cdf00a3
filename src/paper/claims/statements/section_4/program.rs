//! Section 4.4: LP_n, and Theorem 7.

use itertools::{Itertools, izip};
use num_bigint::BigInt;

use crate::engine::Implementation;
use crate::engine::simplex::{self, Lp};
use crate::paper::claims::method::*;
use crate::paper::instance::program;
use crate::spec::notation::Kind::{G, H};
use crate::spec::{Parameters, Reading, Tables};
use crate::{Model, Rational, Setup};

/// The repair of the objective, with the terms that the proof adds.
fn objective_repair() -> String {
    let terms = TABLES.program.repair.iter().map(|it| format!("${it}$ for $i = {}$", it.layers));
    format!("Read the reward $⟨v⟩$ for $Ω(v)$, and add the terms {}.", terms.format(" and "))
}

/// LP_n with the priority for Ω(v), and all else repaired.
fn with_priorities(setup: &Setup) -> Lp {
    let omega = |priority: Option<u64>| Rational::from_integer(priority.unwrap_or(0).into());
    program::lp(&setup.graph, &TABLES, &setup.parameters.epsilon, omega)
}

/// LP_n with the reward for Ω(v), and without the missing terms.
fn with_printed_terms(setup: &Setup) -> Lp {
    let (graph, parameters) = (&setup.graph, &setup.parameters);
    let tables = Tables::new(Reading::Printed);
    program::lp(graph, &tables, &parameters.epsilon, |priority| parameters.reward(priority))
}

/// The objective that `read` gives is that of (P) for M_n, at the printed bound on ε and at half.
fn agrees_with_mdp(read: fn(&Setup) -> Lp) -> Finding {
    for (n, share) in (3..=10usize).cartesian_product([1u8, 2]) {
        let epsilon = Parameters::printed_epsilon(n) / BigInt::from(share);
        let setup = Setup::new(n, Model::Lp, &with_epsilon(epsilon))?;
        let (graph, derived) = (&setup.graph, setup.graph.member.mdp(&setup.parameters).to_lp()?.c);
        for (&edge, printed, derived) in izip!(&graph.edges, read(&setup).c, derived) {
            let subject = format!("the objective coefficient of ${edge}$");
            let Err(witness) = same(subject, printed, derived) else { continue };
            let to = graph.target(edge);
            let rewards = [G, H].into_iter().map(|it| it.at(to.layer)).filter_map(|it| {
                let priority = graph.has(it).then(|| graph.mdp_priority(it))??;
                Some(format!("$Ω({it}) = {priority}$ and $⟨{it}⟩ = {}$", setup.reward(it)))
            });
            let mut witness = witness
                .at(format_args!("$LP_{n}$"))
                .with(wording::parameters(&setup.parameters))
                .with(format_args!(
                    "in $M_{n}$, ${edge}$ leads to ${to}$; {}",
                    rewards.format(", ")
                ))
                .with("the right coefficient is the reward expected before player 0 moves again");
            if share > 1 {
                let bound = Parameters::printed_epsilon(n);
                witness =
                    witness.with(format!("at $ε = {bound}$ the terms cancel, and hide the fault"));
            }
            return Err(witness.into());
        }
    }
    checked("$n = 3..10$, at $ε = 1/(2n)$ and at half of that")
}

fn bound_with_priorities() -> Finding {
    for_each_n(3..=8, Model::Lp, |setup| {
        let basis = setup.graph.actions(&setup.start());
        let mut engine = simplex::start(&with_priorities(setup), &basis, Implementation::Fast)?;
        Ok(is_long(setup, setup.driver().finish(engine.as_mut())?)?)
    })
}

fn not_networks() -> Finding {
    for_each_n(3..=20, Model::Auso, |setup| {
        Ok(true_that(
            "some column has three entries",
            setup.lp().columns.iter().any(|column| column.len() > 2),
        )?)
    })
}

fn lp_size() -> Finding {
    for_each_n(3..=20, Model::Auso, |setup| {
        let lp = setup.lp();
        same("the variables", 10 * (setup.n() - 1), lp.c.len())?;
        same("the constraints", 5 * (setup.n() - 1), lp.b.len())?;
        Ok(true_that(
            "no column has more than four entries",
            lp.columns.iter().all(|column| column.len() <= 4),
        )?)
    })
}

pub fn statements() -> Vec<Statement> {
    let repaired = || proved(&["theorem-4", "theorem-7"]);
    let objective_is_right = || proved_with(&["lemma-8"], &["lp-objective"]);
    vec![
        statement(
            "lp-size",
            "$LP_n$ has $10(n − 1)$ variables and $5(n − 1)$ constraints, and linearly many \
             non-zero coefficients.",
            lp_size,
        ),
        statement("not-networks", "$LP_n$ is not a network, as the conclusions say.", not_networks)
            .read_as("Some column has more than the two entries of an arc."),
        statement(
            "lp-constraints",
            "The constraints of $LP_n$ are those of (P) for $M_n$.",
            || proved_with(&["lemma-8"], &["lp-constraints"]),
        ),
        statement("lp-objective", "The objective of $LP_n$ is that of (P) for $M_n$.", || {
            agrees_with_mdp(with_printed_terms)
        })
        .read_as("$Ω(v)$ is the reward $⟨v⟩$.")
        .repaired(objective_repair(), objective_is_right),
        statement(
            "lp-objective/omega",
            "The objective of $LP_n$ is that of (P) for $M_n$.",
            || agrees_with_mdp(with_priorities),
        )
        .read_as(
            "Word for word, $Ω(v)$ is the priority, as it is elsewhere. We take it from Figure 7.",
        )
        .repaired(objective_repair(), objective_is_right),
        statement(
            "theorem-7",
            "Cunningham's rule makes the pivots of $P_n$, at least $2^n$, on $LP_n$, and each \
             raises the objective.",
            repaired,
        )
        .read_as(
            "$LP_n$ is the program (P) of $M_n$, with $ε$ repaired. See `theorem-7/as-printed`.",
        ),
        statement(
            "theorem-7/engine",
            "Theorem 7, with the simplex method in place of the automata.",
            || both_parameters(Model::Lp, 8),
        ),
        statement(
            "theorem-7/as-printed",
            "The run on $LP_n$ has at least $2^n$ pivots with the printed objective.",
            || meets_bound(Model::Lp, printed_but_for_epsilon),
        )
        .read_as("$Ω(v)$ is the reward, and $ε$ is repaired.")
        .repaired(objective_repair(), repaired),
        statement(
            "theorem-7/omega",
            "The run on $LP_n$ has at least $2^n$ pivots with $Ω(v)$ in the objective.",
            bound_with_priorities,
        )
        .read_as(
            "$Ω(v)$ is the priority of Figure 7, the missing terms are added, and $ε$ is repaired.",
        )
        .repaired(objective_repair(), repaired),
    ]
}
