//! Section 4.4: LP_n, and Theorem 7.

use crate::claims::method::*;
use crate::spec::{Reading, Tables};
use crate::{Model, Rational, Setup};

const OBJECTIVE_REPAIR: &str = "Read $⟨v⟩$ for $Ω(v)$, and give $b_2^0$, $c_2^0$ and $d_2^0$, which \
                                also enter $g_1$, the coefficient $⟨g_1⟩ + ε⟨h_1⟩$.";

/// How the printed objective of LP_n is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Objective {
    /// Ω(v) is the priority.
    Priorities,
    /// Ω(v) is the reward ⟨v⟩.
    Rewards,
}

/// The printed objective of LP_n is that of the reduction of M_n.
fn agrees_with_mdp(objective: Objective) -> Finding {
    let tables = Tables::new(Reading::Printed);
    for_each_n(3..=10, Model::Lp, |Setup { graph, parameters, .. }| {
        let omega = |priority: Option<u64>| match objective {
            Objective::Priorities => Rational::from_integer(priority.unwrap_or(0).into()),
            Objective::Rewards => parameters.reward(priority),
        };
        let printed = crate::instance::program::lp(graph, &tables, &parameters.epsilon, omega).c;
        let derived = graph.member.mdp(parameters).to_lp()?.c;
        for (&edge, (printed, derived)) in graph.edges.iter().zip(printed.iter().zip(&derived)) {
            same(
                format_args!("the objective coefficient of ${edge}$"),
                number(printed),
                number(derived),
            )
            .map_err(|it| {
                let to = graph.target(edge);
                let reward = parameters.reward(graph.mdp_priority(to));
                it.with(parameters).with(format_args!(
                    "in $M_{}$, ${edge}$ leads to ${to}$, with $⟨{to}⟩ = {reward}$; the second \
                     value is the edge's expected reward",
                    graph.n
                ))
            })?;
        }
        Ok(())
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
        statement(
            "not-networks",
            "$LP_n$ is not a network, as the conclusions say. (Our reading: some column has more \
             than the two entries of an arc.)",
            not_networks,
        ),
        statement(
            "lp-constraints",
            "The constraints of $LP_n$ are those of (P) for $M_n$.",
            || proved_with(&["lemma-8"], &["lp-constraints"]),
        ),
        statement(
            "lp-objective",
            "The objective of $LP_n$ is that of (P) for $M_n$. (Our reading: $Ω(v)$ is the reward \
             $⟨v⟩$.)",
            || agrees_with_mdp(Objective::Rewards),
        )
        .repaired(OBJECTIVE_REPAIR, objective_is_right),
        statement(
            "lp-objective/omega",
            "The objective of $LP_n$ is that of (P) for $M_n$. (Our reading, word for word: \
             $Ω(v)$ is the priority, as it is elsewhere.)",
            || agrees_with_mdp(Objective::Priorities),
        )
        .repaired(OBJECTIVE_REPAIR, objective_is_right),
        statement(
            "theorem-7",
            "Cunningham's rule makes the pivots of $P_n$, at least $2^n$, on $LP_n$, and each \
             raises the objective. (Our reading: $LP_n$ is the program (P) of $M_n$, with $ε$ \
             repaired. See theorem-7/as-printed.)",
            repaired,
        ),
        statement(
            "theorem-7/engine",
            "Theorem 7, with the simplex method in place of the automata.",
            || both_parameters(Model::Lp, 8),
        ),
        statement(
            "theorem-7/as-printed",
            "The run on $LP_n$ has at least $2^n$ pivots with the printed objective. (Our \
             reading: $Ω(v)$ is the reward, and $ε$ is repaired.)",
            || meets_bound(Model::Lp, printed_but_for_epsilon),
        )
        .repaired(OBJECTIVE_REPAIR, repaired),
    ]
}
