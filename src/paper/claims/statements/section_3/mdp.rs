//! Section 3: policy iteration in general, and the graph of M_n.

use std::sync::Arc;

use itertools::Itertools;
use num_traits::{One, Zero};

use crate::engine::Actions;
use crate::engine::mdp::{Mdp, MdpNode, Transition};
use crate::paper::claims::method::*;
use crate::spec::notation::Kind;
use crate::spec::notation::Weight;
use crate::spec::notation::weight::one;
use crate::{Model, Rational, Setup};

/// The paper's four rules in one: a chance node and a node of the controller are put on each edge,
/// in the order that makes the graph bipartite, and the reward moves to an edge of the controller.
fn subdivide(mdp: &Mdp) -> Mdp {
    let mut nodes = mdp.nodes.clone();
    let mut add = |is_choice: bool, edge: Transition| {
        nodes.push(if is_choice {
            MdpNode::Choice(vec![edge])
        } else {
            MdpNode::Chance(vec![(Rational::one(), edge)])
        });
        nodes.len() - 1
    };
    let free = |to| Transition { to, reward: Rational::zero() };
    let mut reroute = |from_choice: bool, edge: &Transition| {
        let is_chance = matches!(mdp.nodes[edge.to], MdpNode::Chance(_));
        let paying = Transition {
            to: if is_chance { edge.to } else { add(false, free(edge.to)) },
            reward: edge.reward.clone(),
        };
        if from_choice { paying } else { free(add(true, paying)) }
    };
    let rerouted = mdp.nodes.iter().map(|node| match node {
        MdpNode::Choice(edges) => {
            MdpNode::Choice(edges.iter().map(|edge| reroute(true, edge)).collect())
        }
        MdpNode::Chance(edges) => MdpNode::Chance(
            edges.iter().map(|(p, edge)| (p.clone(), reroute(false, edge))).collect(),
        ),
        MdpNode::Sink => MdpNode::Sink,
    });
    let rerouted = rerouted.collect_vec();
    nodes.splice(..mdp.nodes.len(), rerouted);
    Mdp { nodes }
}

fn optimality() -> Finding {
    sampled(300, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        same(
            "whether the policy is optimal",
            instance.engine()?.improving().is_clear(),
            instance.is_optimal()?,
        )?;
        Ok(true)
    })
}

/// No policy avoids t: each set of nodes that some policy keeps closed contains it.
fn always_stops(setup: &Setup) -> Result<(), Unconfirmed> {
    let graph = &setup.graph;
    let mut trap = graph.nodes.iter().copied().filter(|node| node.kind != Kind::T).collect_vec();
    loop {
        let stays = |&node: &crate::Node| {
            let mut inside = graph.successors(node).into_iter().map(|to| trap.contains(&to));
            if node.kind.is_player_0() { inside.any(|is| is) } else { inside.all(|is| is) }
        };
        let kept = trap.iter().copied().filter(stays).collect_vec();
        if std::mem::replace(&mut trap, kept).len() == trap.len() {
            require!(
                trap.is_empty(),
                "A policy stays among {} for ever.",
                trap.iter().format(", ")
            );
            return Ok(());
        }
    }
}

fn every_policy_stops() -> Finding {
    let finding = for_each_n(3..=20, Model::Mdp, always_stops);
    over("all policies, by a search for a closed set without $t$", finding)
}

/// The table of Figure 7 alone: F_1 has the probability of any other F_i on each of its edges.
fn printed_figure_7(setup: &Setup) -> Result<(), Unconfirmed> {
    let targets = setup.graph.successors(Kind::F.at(1));
    let listed = setup.tables.figure_7.chances.iter();
    let chances = listed.filter(|it| targets.contains(&it.to.at(1))).map(|it| it.printed.clone());
    let total = chances.fold(Weight::default(), |sum, chance| sum + chance);
    let detail = "$F_1$ leads to $h_1$ with probability $ε$ and to $e_1$ with $(1 − ε)/2$, and there is no $d_1$";
    Ok(same("the sum of the probabilities of $F_1$", one(), total).map_err(|it| it.with(detail))?)
}

fn mdp_same_value() -> Finding {
    let setup = at_printed_bounds(3, Model::Mdp)?;
    let (initial, [u, v]) =
        (Evaluated::new(&setup, &setup.start())?, [Kind::T.at(0), Kind::H.at(3)]);
    same(format_args!("$val({v})$"), initial.value(u), initial.value(v)).map_err(|mut it| {
        it.printed = format!("that of ${u}$, which is {}", it.printed.0).into();
        it.at_step(&setup, 1, None)
            .with(format!("${v}$ earns ${}$ and leads to $t$", setup.reward(v)))
            .under(&setup, &setup.start())
    })?;
    checked("$M_3$")
}

/// val is the reward of the first k turns plus the value of where they lead, and within k turns
/// play may reach the sink from anywhere. So the total reward tends to val, and that per turn to 0.
fn val_is_the_total_reward() -> Finding {
    sampled(200, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let (mdp, values) = (&instance.mdp, instance.values()?);
        let actions = Actions::new(mdp.degrees(), &instance.policy)?;
        let after_k_turns = |at_end: Vec<Rational>, pays: bool| {
            (0..values.len()).fold(at_end, |later, _| {
                let turn = |v| {
                    let (reward, moves) = mdp.step(v, actions.choice(v));
                    let rest = moves.iter().map(|(to, p)| p * &later[*to]);
                    rest.chain(pays.then_some(reward)).sum()
                };
                (0..later.len()).map(turn).collect()
            })
        };
        true_that("val is the total", after_k_turns(values.clone(), true) == values)?;
        let goes_on = after_k_turns(vec![Rational::one(); values.len()], false);
        true_that("play may end", goes_on.iter().all(|chance| *chance < Rational::one()))?;
        Ok(true)
    })
}

fn mdp_improving_switch() -> Finding {
    let edge = |to, reward: u8| Transition { to, reward: Rational::from_integer(reward.into()) };
    let chance = || MdpNode::Chance(vec![(Rational::one(), edge(0, 0))]);
    let nodes =
        vec![MdpNode::Sink, MdpNode::Choice(vec![edge(2, 0), edge(3, 1)]), chance(), chance()];
    let instance = MdpWithPolicy { mdp: Arc::new(Mdp { nodes }), policy: vec![0] };
    let (values, better) = (instance.values()?, instance.with_policy(vec![1]).values()?);
    if values[3] > values[1] || instance.is_optimal()? {
        return checked("one MDP");
    }
    let printed =
        format!("it is, as $val(y) = {}$ is not above $val(u) = {}$", values[3], values[1]);
    let witness = Witness::new(
        "whether the policy that takes $x$ is optimal",
        printed,
        format_args!("$y$ gives $val(u) = {}$", better[1]),
    );
    Err(witness
        .at("An MDP in which $u$ leads to the chance nodes $x$ and $y$, with rewards 0 and 1, and \
             both to the sink")
        .into())
}

fn lemma_7() -> Finding {
    sampled(500, MDPS, |sampler| {
        let instance = MdpWithPolicy::draw(sampler);
        let (before, engine) = (instance.values()?, instance.engine()?);
        for action in engine.improving().ones() {
            let mut actions = Actions::new(instance.mdp.degrees(), &instance.policy)?;
            let node = actions.choose(action)?;
            let switched = instance.with_policy(actions.chosen().ones().collect());
            let after = switched.values()?;
            true_that(
                "the values rise",
                after[node] > before[node]
                    && after.iter().zip(&before).all(|(new, old)| new >= old),
            )?;
            true_that("the sum rises", switched.engine()?.objective() > engine.objective())?;
        }
        Ok(!engine.improving().is_clear())
    })
}

fn relaxed_mdp() -> Finding {
    sampled(300, MDPS, |sampler| {
        let relaxed = MdpWithPolicy::draw(sampler);
        let mdp = Arc::new(subdivide(&relaxed.mdp));
        let is_chance = |edge: &Transition| matches!(mdp.nodes[edge.to], MdpNode::Chance(_));
        let is_proper = |node: &MdpNode| match node {
            MdpNode::Choice(edges) => edges.iter().all(is_chance),
            MdpNode::Chance(edges) => {
                edges.iter().all(|(_, edge)| !is_chance(edge) && edge.reward.is_zero())
            }
            MdpNode::Sink => true,
        };
        true_that("the result is an MDP", mdp.nodes.iter().all(is_proper))?;
        let policy = relaxed
            .policy
            .iter()
            .copied()
            .chain(relaxed.mdp.degrees().sum()..mdp.degrees().sum())
            .collect();
        true_that(
            "the values stay",
            MdpWithPolicy { mdp, policy }.values()?.starts_with(&relaxed.values()?),
        )?;
        Ok(true)
    })
}

fn figure_7_repaired() -> Finding {
    for_each_n(3..=20, Model::Mdp, |setup| {
        Ok(setup.graph.member.mdp(&setup.parameters).validate()?)
    })
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "mdp-same-value",
            "In a unichain MDP all nodes have the same value $val$, which is the expected reward \
             per turn.",
            mdp_same_value,
        )
        .repaired(
            "Where every policy ends in a sink without reward, as in $M_n$, the $val(u)$ of the paper's \
             equations is the expected total reward from $u$. Drop the remarks that it is the same \
             at all nodes and that it is the reward per turn.",
            val_is_the_total_reward,
        ),
        unchecked(
            "mdp-cited-bounds",
            "The bounds of Melekopoglou and Condon, and of Post and Ye.",
            "they are background on other pivot rules, and nothing in the paper depends on them",
        ),
        statement(
            "mdp-improving-switch",
            "An edge $(u, v')$ improves just if $val(v') > val(u)$, and a policy without such an \
             edge is optimal.",
            mdp_improving_switch,
        )
        .repaired("Call $(u, v')$ improving if $r(u, v') + val(v') > val(u)$.", optimality),
        statement(
            "mdp-optimality",
            "A policy is optimal just if it has no improving switch.",
            optimality,
        ).read_as("The edge's reward is counted, as `edge-reward` says."),
        statement(
            "lemma-7",
            "An improving switch lowers no value, raises that of its node, and so raises their \
             sum.",
            lemma_7,
        ).read_as("The edge's reward is counted, as `edge-reward` says."),
        statement(
            "relaxed-mdp",
            "Subdividing its edges makes a relaxed MDP bipartite, with rewards on the \
             controller's edges only, and changes no value.",
            relaxed_mdp,
        ),
        statement(
            "figure-7",
            "Each $F_i$ moves to $d_i$ and to $e_i$ with probability $(1 − ε)/2$.",
            || for_each_n(3..=3, Model::Mdp, printed_figure_7),
        ).read_as("We take the table alone. We have not seen Figure 8, which reportedly draws $F_1$ \
             correctly.")
        .repaired(
            "Let $F_1$ move to $e_1$ with probability $1 − ε$, as the constraint $(e_1)$ of $LP_n$ \
             has it.",
            figure_7_repaired,
        ),
        statement(
            "lemma-8",
            "Under every policy of $M_n$, the process reaches $t$ almost surely.",
            || proved(&["lemma-8"]),
        ),
        statement(
            "lemma-8/engine",
            "Lemma 8, on the graph that the engines get.",
            every_policy_stops,
        ),
    ]
}
