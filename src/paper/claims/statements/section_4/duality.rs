//! Sections 4.2 and 4.3: any MDP as a linear program, and its dual.

use std::sync::Arc;

use itertools::Itertools;
use num_traits::{One, Signed, Zero};

use crate::engine::mdp::{Mdp, MdpNode, Transition};
use crate::engine::simplex::{self, Lp, Simplex, certify, slack};
use crate::engine::{Actions, Implementation};
use crate::family::machine::Machine;
use crate::paper::claims::method::*;
use crate::paper::verify::run::PaperRun;
use crate::rule::Driver;
use crate::{Model, Rational, Setup};

/// (P) for the instance's MDP, at the basis of its policy.
fn primal(instance: &MdpWithPolicy) -> Result<(Lp, Box<dyn Simplex>), Unconfirmed> {
    let lp = instance.mdp.to_lp()?;
    let engine = simplex::start(&lp, &instance.policy, Implementation::Reference)?;
    Ok((lp, engine))
}

/// The feasible bases of `lp`, by trying all sets of columns.
fn feasible_bases(lp: &Lp) -> Vec<Vec<usize>> {
    (0..lp.c.len())
        .combinations(lp.b.len())
        .filter(|basis| simplex::start(lp, basis, Implementation::Fast).is_ok())
        .collect()
}

/// The simplex method on (P) ends at an optimal policy, whose values are the dual solution.
fn optima_correspond() -> Finding {
    sampled(300, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let (lp, mut engine) = primal(&instance)?;
        Driver::round_robin(sampler.permutation(lp.c.len())).finish(engine.as_mut())?;
        certify(&lp, &engine.primal(), &engine.dual())?;
        let best = instance.with_policy(engine.chosen().ones().collect());
        true_that("the last basis is an optimal policy", best.is_optimal()?)?;
        let values =
            best.values()?.into_iter().zip(best.mdp.degrees()).filter(|(_, degree)| *degree > 0);
        true_that("y is the vector of values", values.map(|(value, _)| value).eq(engine.dual()))?;
        true_that(
            "the policy's constraints are tight",
            best.policy.iter().all(|&j| slack(&lp, &engine.dual(), j).is_zero()),
        )?;
        Ok(true)
    })
}

/// x(u, v) is the sum, over all starts, of the expected number of uses of the edge.
fn x_counts_uses() -> Finding {
    sampled(200, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let (actions, x) = (
            Actions::new(instance.mdp.degrees(), &instance.policy)?,
            primal(&instance)?.1.primal(),
        );
        for (action, x) in x.iter().enumerate() {
            let mut counting = Mdp::clone(&instance.mdp);
            for (v, node) in counting.nodes.iter_mut().enumerate() {
                let edges: Vec<&mut Transition> = match node {
                    MdpNode::Choice(edges) => edges.iter_mut().collect(),
                    MdpNode::Chance(edges) => edges.iter_mut().map(|(_, edge)| edge).collect(),
                    MdpNode::Sink => Vec::new(),
                };
                for (place, edge) in edges.into_iter().enumerate() {
                    edge.reward = Rational::from_integer(
                        u8::from(actions.locate(action) == (v, place)).into(),
                    );
                }
            }
            let uses = MdpWithPolicy { mdp: Arc::new(counting), policy: instance.policy.clone() }
                .engine()?
                .objective();
            same("x", &uses, x)?;
        }
        Ok(true)
    })
}

fn lemma_11() -> Finding {
    sampled(500, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        same("the objective", instance.engine()?.objective(), primal(&instance)?.1.objective())?;
        Ok(true)
    })
}

/// At each step, the improving switches of M_n are the violated constraints of the dual of LP_n,
/// where y is the vector of M_n's values.
fn dual_violations(setup: &Setup) -> Result<(), Unconfirmed> {
    let (lp, mut run) = (setup.lp(), PaperRun::start(setup)?);
    while let Machine::Mdp(engine) = &run.machine {
        let y = (0..lp.b.len()).map(|node| engine.value(node)).collect_vec();
        let violated = (0..lp.c.len()).filter(|&j| slack(&lp, &y, j).is_negative());
        true_that(
            "the violated constraints are the improving switches",
            violated.eq(engine.improving().ones()),
        )?;
        if run.make_switch()?.is_none() {
            break;
        }
    }
    Ok(())
}

fn certified_optima() -> Finding {
    let mut optima = Vec::new();
    for n in 3..=6 {
        let setup = setup(n, Model::Lp)?;
        let mut engine = simplex::start(
            &setup.lp(),
            &setup.graph.actions(&setup.start()),
            Implementation::Fast,
        )?;
        setup.driver().finish(engine.as_mut())?;
        optima.push(certify(&setup.lp(), &engine.primal(), &engine.dual())?);
    }
    checked(format!("$n = 3..6$, with the optima {}", optima.iter().format(", ")))
}

fn primal_program() -> Finding {
    let edge = |to| Transition { to, reward: Rational::zero() };
    let nodes =
        vec![MdpNode::Choice(vec![edge(1)]), MdpNode::Chance(vec![(Rational::one(), edge(0))])];
    let lp = Mdp { nodes }.to_lp()?;
    if !feasible_bases(&lp).is_empty() {
        return checked("one MDP");
    }
    let actual = format!("none, as its one constraint is ${}·x = {}$", lp.entry(0, 0), lp.b[0]);
    let witness = Witness::new("the solutions of (P)", "one for each policy", actual);
    Err(witness
        .at("The MDP in which $V_0 = {u}$, $u$ leads to a chance node, and that leads back to $u$")
        .into())
}

/// (D) with the sink as a node of the controller, so that it has a y too. The values, with 0 at
/// the sink, are feasible. So is each shift of them, and only the condition on the recurrent class
/// keeps the sum from falling without end.
fn dual_program() -> Finding {
    sampled(300, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let (lp, mut engine) = primal(&instance)?;
        Driver::round_robin((0..lp.c.len()).collect()).finish(engine.as_mut())?;
        let mut looping = Mdp::clone(&instance.mdp);
        looping.nodes[0] = MdpNode::Choice(vec![Transition { to: 0, reward: Rational::zero() }]);
        let whole = looping.to_lp()?;
        for shift in [Rational::zero(), Rational::one()] {
            let y = [Rational::zero()]
                .into_iter()
                .chain(engine.dual())
                .map(|y| y - &shift)
                .collect_vec();
            true_that(
                "y is feasible",
                (0..whole.c.len()).all(|j| !slack(&whole, &y, j).is_negative()),
            )?;
        }
        Ok(true)
    })?;
    optima_correspond()
}

fn primal_variables() -> Finding {
    let setup = at_printed_bounds(3, Model::Lp)?;
    let x =
        simplex::start(&setup.lp(), &setup.graph.actions(&setup.start()), Implementation::Fast)?
            .primal();
    let Some(j) = x.iter().position(|x| *x > Rational::one()) else { return checked("$LP_3$") };
    let witness = Witness::new(
        format_args!("the variable ${}$", setup.graph.edges[j]),
        "at most 1",
        format_args!("${}$", number(&x[j])),
    );
    Err(witness
        .at_step(&setup, 1, None)
        .with("its constraint makes it 1 plus what flows into its node")
        .under(&setup, &setup.start())
        .into())
}

fn bases_are_policies() -> Finding {
    sampled(200, MDPS, |sampler| {
        let mdp = MdpWithPolicy::draw(sampler).mdp;
        true_that(
            "the two sets are equal",
            feasible_bases(&mdp.to_lp()?) == Actions::all_of(mdp.degrees()),
        )?;
        Ok(true)
    })
}

fn lemma_11_index() -> Finding {
    let (mdp, lp) = (at_printed_bounds(3, Model::Mdp)?, at_printed_bounds(3, Model::Lp)?);
    let initial = Evaluated::new(&mdp, &mdp.start())?;
    let by_edges: Rational = mdp.graph.edges.iter().map(|edge| initial.value(edge.node)).sum();
    let objective = Evaluated::new(&lp, &lp.start())?.machine.objective().unwrap_or_default();
    same("the objective", by_edges, objective).map_err(|it| {
        let values = mdp
            .graph
            .player_0()
            .iter()
            .map(|&node| format!("$val({node}) = {}$", initial.value(node)));
        it.at_step(&lp, 1, None)
            .with(values.format(", "))
            .under(&lp, &lp.start())
            .with("each node of $V_0$ has two edges, so its value is counted twice")
    })?;
    checked("$LP_3$")
}

fn switches_are_pivots() -> Finding {
    sampled(300, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let ((lp, mut pivoting), mut switching) = (primal(&instance)?, instance.engine()?);
        let action = sampler.number(0..=lp.c.len() - 1);
        same(
            "the change",
            format!("{:?}", switching.switch(action)?),
            format!("{:?}", pivoting.switch(action)?),
        )?;
        true_that(
            "the bases and improving sets agree",
            (switching.chosen(), switching.improving())
                == (pivoting.chosen(), pivoting.improving()),
        )?;
        Ok(true)
    })
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "primal-program",
            "The program (P) finds an optimal policy of any MDP that meets the unichain condition.",
            primal_program,
        )
        .repaired(
            "Ask that the recurrent class be a sink outside $V_0$ that earns nothing, as $t$ is in \
             $M_n$. It then has no constraint in (P).",
            optima_correspond,
        ),
        statement(
            "primal-variables",
            "$x(u, v)$ is the probability (frequency) of using the edge $(u, v)$.",
            primal_variables,
        ).read_as("A probability is at most 1.")
        .repaired(
            "Call it the expected number of uses, summed over all starting nodes of the controller.",
            x_counts_uses,
        ),
        statement(
            "bases-are-policies",
            "The feasible bases of (P) are exactly the policies.",
            bases_are_policies,
        ).read_as("The sink has no constraint."),
        statement(
            "lemma-11",
            "At the basis of a policy, the objective is the sum of the values of the controller's \
             nodes.",
            lemma_11,
        ).read_as("The sum is over $V_0$, and the sink has no constraint."),
        statement(
            "lemma-11/index",
            "The sum of values in Lemma 11 runs over $u ∈ E_0$.",
            lemma_11_index,
        ).read_as("Word for word, a node counts once for each of its edges.")
        .repaired("Read $u ∈ V_0$ on the left. (P) also needs `sink-row`.", lemma_11),
        statement(
            "dual-program",
            "With $y = 0$ at the sink, which is the recurrent class, an optimal solution of (D) \
             gives the optimal values, and an optimal policy's constraints are tight.",
            dual_program,
        ).read_as("The sum is over $V_0$."),
        statement(
            "dual-violations",
            "An edge improves just if its dual constraint is violated by the values.",
            || {
                over(
                    "every step of $M_n$ against the dual of $LP_n$",
                    for_each_n(3..=5, Model::Mdp, dual_violations),
                )
            },
        ),
        statement(
            "dual-certificate",
            "The last basis of $LP_n$ and its dual solution certify each other's optimality.",
            certified_optima,
        ),
        statement(
            "switches-are-pivots",
            "A switch is a pivot in which the node's other edge leaves the basis.",
            switches_are_pivots,
        ),
    ]
}
