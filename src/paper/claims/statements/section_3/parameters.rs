//! Section 3: what M_n needs of N, ε and its start, with Lemma 9 and Theorem 6.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed};

use crate::number::grouped;
use crate::paper::claims::method::*;
use crate::paper::verify::formulas::departure;
use crate::spec::Parameters;
use crate::spec::family::printed_policy;
use crate::spec::notation::{Edge, Kind, Node};

use crate::{Model, Options, Rational, Setup};

/// Bisects for the least whole 1/ε at which M_n makes the switches of P_n.
fn threshold() -> Finding {
    const PROBES: u32 = 8;
    let mut found = Vec::new();
    for n in 3..=6 {
        let follows = |m: &BigInt| -> Result<bool, Unconfirmed> {
            Ok(departure(&Setup::new(
                n,
                Model::Mdp,
                &with_epsilon(Rational::new(BigInt::one(), m.clone())),
            )?)?
            .is_none())
        };
        let (least, most) = (BigInt::from(2 * n), Parameters::repaired(n).epsilon.denom().clone());
        require!(
            !follows(&least)? && follows(&most)?,
            "For n = {n} the threshold is not between {least} and {most}."
        );
        let (mut fails, mut works) = (least.clone(), most.clone());
        while &works - &fails > BigInt::one() {
            let middle = (&works + &fails) / 2;
            if follows(&middle)? { works = middle } else { fails = middle }
        }
        for k in 1..=PROBES {
            let (below, above) = (
                &least + (&fails - &least) * k / (PROBES + 1),
                &works + (&most - &works) * k / (PROBES + 1),
            );
            require!(
                !follows(&below)? && follows(&above)?,
                "For n = {n} there is no single threshold: try 1/ε = {below} and {above}."
            );
        }
        require!(
            works < Pow::pow(&least, 2 * n) * 2 && works > Pow::pow(&least, 2 * n),
            "For n = {n} the threshold is {works}."
        );
        found.push(format!("{} for $n = {n}$", grouped(works)));
    }
    checked(format!(
        "the least whole $1/ε$ is {}. The bisection takes $N = 2n$ and assumes one threshold \
         between $1/ε = 2n$ and $N^(2n+1)$; {PROBES} probes on each side agree with that",
        found.join(", ")
    ))
}

/// `test` holds of the nodes with priorities in the M_n of `setups`, for n = 3..6. It gets each
/// non-empty subset with its highest priority and |Σ|, smaller subsets first.
fn on_subsets(
    setups: impl Fn(usize) -> Result<Setup, Unconfirmed>,
    test: impl Fn(&Setup, &[(Vec<Node>, u64, Rational)]) -> Result<(), Unconfirmed>,
) -> Finding {
    let finding = for_each_n(3..=6, Model::Mdp, |mdp| {
        let setup = &setups(mdp.n())?;
        let nodes = setup.graph.nodes.iter().filter_map(|&node| {
            Some((setup.graph.mdp_priority(node)?, node, setup.reward(node).to_integer()))
        });
        let subsets = nodes.sorted().powerset().filter_map(|set| {
            let sum: BigInt = set.iter().map(|member| &member.2).sum();
            Some((set.iter().map(|member| member.1).collect(), set.last()?.0, sum.abs().into()))
        });
        test(setup, &subsets.collect_vec())
    });
    over("all subsets", finding)
}

/// Lemma 9, part 1, with this bound in place of N + 1.
fn sums_are_below(
    setups: fn(usize) -> Result<Setup, Unconfirmed>,
    bound: fn(usize, &BigInt) -> BigInt,
) -> Finding {
    on_subsets(setups, |setup, subsets| {
        let Parameters { base, epsilon } = &setup.parameters;
        let bounds = [bound(setup.n(), base).into(), epsilon.recip()];
        match bounds.iter().cartesian_product(subsets).find(|(bound, it)| it.2 >= **bound) {
            None => Ok(()),
            Some((bound, (set, top, sum))) => {
                let subject = format!("$|Σ(S)|$ for $S = {{{}}}$", set.iter().format(", "));
                let witness = Witness::new(subject, format_args!("below {bound}"), sum);
                let witness = witness.with(wording::parameters(&setup.parameters));
                Err(witness.with(format_args!("the highest priority in $S$ is {top}")).into())
            }
        }
    })
}

fn repaired_bound() -> Finding {
    let finding = sums_are_below(
        |n| at_proved_bound(n, Model::Mdp, 2 * n),
        |n, base| Pow::pow(base, 2 * n + 1),
    );
    over("$N = 2n$, the greatest such $ε$", finding)
}

fn lemma_9(id: &str, text: &str, repaired: fn() -> Finding) -> Statement {
    statement(id, text, || sums_are_below(|n| at_printed_bounds(n, Model::Mdp), |_, base| base + 1))
        .repaired("Read $N^(2n+1)$ for $N + 1$, and take $ε$ as in `epsilon-bound`.", repaired)
}

/// Lemma 9, part 2, at N = 2n + `more`.
fn top_priority_decides(more: usize) -> Finding {
    on_subsets(
        |n| at_proved_bound(n, Model::Mdp, 2 * n + more),
        |_, subsets| {
            let by_top = subsets.iter().map(|(_, top, sum)| (top, sum)).sorted();
            let grows = by_top.tuple_windows().all(|(x, y)| x.0 == y.0 || x.1 < y.1);
            Ok(true_that("$|Σ(S)|$ grows with the highest priority of $S$", grows)?)
        },
    )
}

fn count_priorities(beyond_2n: usize) -> Finding {
    for_each_n(3..=20, Model::Mdp, |Setup { graph, .. }| {
        let nodes = graph.nodes.iter().filter(|&&node| graph.mdp_priority(node).is_some());
        let count = nodes.clone().count();
        Ok(same("the number of nodes with a priority", 2 * graph.n + beyond_2n, count)
            .map_err(|it| it.with(format_args!("they are ${}$", nodes.format(", "))))?)
    })
}

fn values_are_bounded(mdp: &Evaluated) -> ValuesMatch {
    let bound = mdp.setup.parameters.epsilon.recip();
    let too_large = mdp.setup.graph.nodes.iter().find(|&&node| mdp.value(node).abs() > bound);
    too_large.map_or(Ok(()), |&node| {
        Err(Witness::new(
            format_args!("$val({node})$"),
            format_args!("at most $1/ε = {bound}$ in size"),
            format_args!("${}$", number(&mdp.value(node))),
        ))
    })
}

/// The model at the start that Sections 3.3 and 5.2 print, in which every e_i takes edge 0.
fn from_printed_start(n: usize, model: Model) -> Result<Setup, Unconfirmed> {
    let start = Some(TABLES.family.strategy(&printed_policy(), n).edges().collect());
    Ok(Setup::new(n, model, &Options { start, ..Options::default() })?)
}

pub fn printed_start(model: Model) -> Finding {
    let (printed, plain) = (from_printed_start(3, model)?, setup(3, model)?);
    let command = format!("echo '{}' | {}", printed.start(), plain.command("trace", "--start -"));
    same("the start", printed.start(), plain.start()).map_err(|it| {
        let sources =
            "the first is that of Sections 3.3 and 5.2, and the second that of Section 2.3";
        it.at("$G_3$").with(sources).see(command)
    })?;
    checked("$n = 3$")
}

fn printed_start_costs_one_switch() -> Finding {
    let switches = |setup: &Setup| -> Result<Vec<Edge>, Unconfirmed> {
        Ok(crate::trace(setup, 1)?.map_ok(|step| step.switch).try_collect()?)
    };
    for_each_n(3..=5, Model::Game, |game| {
        let expected = [vec![Kind::E.at(1).edge(true)], switches(game)?].concat();
        for model in [Model::Mdp, Model::Auso] {
            let made = switches(&from_printed_start(game.n(), model)?)?;
            true_that("the run is $e_1^1$ and then $P_n$", made == expected)?;
        }
        Ok(())
    })
}

pub const START_REPAIR: &str =
    "Start with $e_1^1$ and $e_i^0$ for $i > 1$, as $G_n$ and $LP_n$ do.";

fn epsilon() -> Finding {
    for n in 3..=6 {
        let mdp = at_printed_bounds(n, Model::Mdp)?;
        let game = setup(n, Model::Game)?;
        for (in_game, in_mdp) in crate::trace(&game, 1)?.zip(crate::trace(&mdp, 1)?) {
            let (in_game, in_mdp) = (in_game?, in_mdp?);
            if in_game.switch != in_mdp.switch {
                let (edge, step) = (in_game.switch, in_game.step);
                let actual = format!("the rule takes ${}$", in_mdp.switch);
                let printed = format!("${edge}$, as in the game");
                let mut witness =
                    Witness::new("the switch", printed, actual).at_step(&mdp, step, None);
                witness = witness.under(&mdp, &in_game.strategy);
                for model in [&game, &mdp] {
                    witness =
                        witness.with(Evaluated::new(model, &in_game.strategy)?.weighing(edge));
                }
                return Err(witness.about(edge).into());
            }
        }
    }
    checked("$n = 3..6$")
}

/// The run at the bound that the accepted manuscript reportedly has, and at half that bound.
fn manuscript_bound() -> Finding {
    let options = |n: usize| with_epsilon(Rational::from(BigInt::from(2 * n).pow(2 * n)).recip());
    let scope = meets_bound(Model::Mdp, options)?.scope;
    let (mut lengths, mut following) = (Vec::new(), 0);
    for n in 3..=8 {
        let setup = Setup::new(n, Model::Mdp, &options(n))?;
        let length = setup.length()?;
        let fitted = ((2 * n - 1) << (n - 1)) + 10 - 6 * n;
        require!(
            length == fitted as u64,
            "For n = {n} the run has {length} switches, not {fitted}."
        );
        lengths.push(length);
        let halved = with_epsilon(&setup.parameters.epsilon / BigInt::from(2));
        require!(
            departure(&Setup::new(n, Model::Mdp, &halved)?)?.is_none(),
            "For n = {n} half the bound is not small enough."
        );
        following += usize::from(departure(&setup)?.is_none());
    }
    let following = if following == 0 { "none".into() } else { following.to_string() };
    checked(format!(
        "{scope}, with {} switches; {following} of these runs make exactly the switches of $P_n$",
        lengths.iter().format(", ")
    ))
}

fn values_bounded() -> Finding {
    let printed = |n| at_printed_bounds(n, Model::Mdp);
    on_admitted((3..=5).map(printed), ANY_PHASE, |s, i| {
        given(i == 1).map(|()| values_are_bounded(s))
    })
}

fn values_bounded_repaired() -> Finding {
    on_admitted((3..=5).map(|n| at_proved_bound(n, Model::Mdp, 2 * n)), ANY_PHASE, |s, i| {
        given(i == 1).map(|()| values_are_bounded(s))
    })
}

pub fn statements() -> Vec<Statement> {
    let epsilon_repair = format!(
        "Ask for {}. Take the start and $F_1$ as in `first-edge-of-e1` and `first-gadget`.",
        wording::epsilon_bound(&TABLES)
    );
    let repaired = || proved(&["theorem-4", "theorem-6"]);
    vec![
        statement(
            "mdp-priority-count",
            "$M_n$ has $2n$ nodes with a priority, so $N ≥ 2n$ is at least their number.",
            || count_priorities(0),
        )
        .repaired("Read $N ≥ 2n + 1$, as $s$ has a priority too.", || {
            top_priority_decides(1).and(count_priorities(1))
        }),
        statement(
            "epsilon",
            "Any $ε ≤ 1/(2n)$ is small enough for $M_n$ to follow $P_n$.",
            epsilon,
        )
        .repaired(&epsilon_repair, repaired),
        statement(
            "epsilon/manuscript",
            "Ours: the run on $M_n$ still has at least $2^n$ switches at $N = 2n$ and $ε = N^−(2n)$, \
             the bound that the accepted manuscript is reported to have. It has \
             $(2n−1)·2^(n−1) − 6n + 10$, and at half that $ε$ it makes the switches of $P_n$.",
            manuscript_bound,
        ),
        statement(
            "epsilon/threshold",
            "Ours: $M_n$ starts to follow $P_n$ at a $1/ε$ between $N^(2n)$ and $2·N^(2n)$.",
            threshold,
        ),
        statement(
            "values-bounded",
            "Under every policy, each value of $M_n$ is at most $1/ε$ in size.",
            values_bounded,
        )
        .repaired(
            "Claim this only for the policies of Figure 5, and take $ε$ as in `epsilon-bound`.",
            values_bounded_repaired,
        ),
        lemma_9(
            "lemma-9",
            "Sums of rewards are below $N + 1$ and $1/ε$ in size, and are ordered by their \
             highest priority.",
            || top_priority_decides(0).and(repaired_bound()),
        ),
        lemma_9(
            "lemma-9/1",
            "$|Σ(S)| < N + 1$ and $ε·|Σ(S)| < 1$ for every set $S$ of nodes with priorities.",
            repaired_bound,
        ),
        statement(
            "lemma-9/2",
            "If $S$ has a lower highest priority than $S'$, then $|Σ(S)| < |Σ(S')|$.",
            || over("$N = 2n$", top_priority_decides(0)),
        )
        .read_as("$|v|$ is the size of the reward of $v$."),
        statement(
            "initial-policy",
            "The policy ${a^0, b^0, c^0, d^1, e^0}$ is the initial strategy of $G_n$.",
            || printed_start(Model::Mdp),
        )
        .repaired(START_REPAIR, || runs_verify(3..=6, &[Model::Mdp])),
        statement(
            "initial-policy/effect",
            "Ours: from the printed start, the rule switches $e_1^1$ and then follows $P_n$, on $M_n$ \
             and on $A_n$.",
            printed_start_costs_one_switch,
        ),
        statement(
            "theorem-6",
            "Cunningham's rule makes the switches of $P_n$, at least $2^n$, on $M_n$.",
            repaired,
        )
        .read_as(
            "$1/ε$ is far above every reward, as the prose asks, and the start is that of $G_n$. \
             See `theorem-6/as-printed`.",
        ),
        statement(
            "theorem-6/engine",
            "Theorem 6, with the MDP engine in place of the automata.",
            || both_parameters(Model::Mdp, 10),
        ),
        statement(
            "theorem-6/as-printed",
            "The run on $M_n$ has at least $2^n$ switches for $N = 2n$ and $ε = 1/(2n)$, which \
             the printed inequalities allow.",
            || meets_bound(Model::Mdp, |n| with_epsilon(Parameters::printed_epsilon(n))),
        )
        .repaired(&epsilon_repair, repaired),
    ]
}
