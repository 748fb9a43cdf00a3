//! Section 3: what M_n needs of N, ε and its start, with Lemma 9 and Theorem 6.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed};

use crate::check::formulas::departure;
use crate::check::run::Run;
use crate::claims::method::*;
use crate::number::grouped;
use crate::spec::Parameters;
use crate::spec::family::{paper, printed_policy};
use crate::spec::notation::Node;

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

/// `test` holds of the nodes with priorities, for n = 3..6. It gets each non-empty subset with
/// its highest priority and |Σ|, smaller subsets first.
fn on_subsets(
    test: impl Fn(&Setup, &[(Vec<Node>, u64, Rational)]) -> Result<(), Unconfirmed>,
) -> Finding {
    let finding = for_each_n(3..=6, Model::Mdp, |setup| {
        let nodes = setup.graph.nodes.iter().filter_map(|&node| {
            Some((setup.graph.mdp_priority(node)?, node, setup.reward(node).to_integer()))
        });
        let subsets = nodes.sorted().powerset().filter_map(|set| {
            let sum: BigInt = set.iter().map(|member| &member.2).sum();
            Some((set.iter().map(|member| member.1).collect(), set.last()?.0, sum.abs().into()))
        });
        test(setup, &subsets.collect_vec())
    });
    over("all subsets, $N = 2n$", finding)
}

/// Lemma 9, part 1, with this bound. It gets the repaired ε, which is the kinder one.
fn sums_are_below(bound: fn(&Parameters) -> Rational) -> Finding {
    on_subsets(|setup, subsets| {
        let (bound, inverse) = (bound(&setup.parameters), setup.parameters.epsilon.recip());
        for (set, _, sum) in subsets {
            if *sum >= bound || *sum >= inverse {
                let subject = format!("$|Σ(S)|$ for $S = {{{}}}$", set.iter().format(", "));
                let witness =
                    Witness::new(subject, format_args!("below {}", bound.min(inverse)), sum);
                return Err(witness.with(&setup.parameters).into());
            }
        }
        Ok(())
    })
}

fn repaired_bound() -> Finding {
    sums_are_below(|p| p.epsilon.recip())
}

fn lemma_9(id: &str, text: &str, repaired: fn() -> Finding) -> Statement {
    statement(id, text, || sums_are_below(|p| (&p.base + 1u8).into()))
        .repaired("$|Σ(S)| < N^(2n+1)$, and so $ε·|Σ(S)| < 1$ for $ε ≤ N^−(2n+1)$.", repaired)
}

fn top_priority_decides() -> Finding {
    on_subsets(|_, subsets| {
        let by_top = subsets.iter().map(|(_, top, sum)| (top, sum)).sorted();
        Ok(true_that(
            "|Σ(S)| grows with the highest priority of S",
            by_top.tuple_windows().all(|(x, y)| x.0 == y.0 || x.1 < y.1),
        )?)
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

/// The start that Sections 3.3 and 5.2 print, in which every e_i takes edge 0.
pub fn printed_start(model: Model) -> Finding {
    let strategy = paper().strategy(&printed_policy(), 3);
    let options = Options { start: Some(strategy.edges().collect()), ..Options::default() };
    let steps = Run::length(&Setup::new(3, model, &options)?)?;
    let plain = setup(3, model)?;
    if strategy != plain.start || departure(&Setup::new(3, model, &options)?)?.is_some() {
        let subject = "the length of the run from the printed start";
        let witness = Witness::new(
            subject,
            format_args!("that of $P_3$, {} switches", Run::length(&plain)?),
            format_args!("{steps} switches"),
        );
        let witness = witness
            .at(format!("${}$", model.title(3)))
            .with(format_args!("the printed start: ${strategy}$"));
        let command = format!("echo '{strategy}' | {}", plain.command("trace", "--start -"));
        return Err(witness
            .with(format_args!("the start of $G_3$: ${}$", plain.start))
            .see(command)
            .into());
    }
    checked("$n = 3$")
}

pub const START_REPAIR: &str =
    "Start with $e_1^1$ and $e_i^0$ for $i > 1$, as $G_n$ and $LP_n$ do.";

fn epsilon() -> Finding {
    for n in 3..=6 {
        let mdp = Setup::new(n, Model::Mdp, &with_epsilon(Parameters::printed_epsilon(n)))?;
        let game = setup(n, Model::Game)?;
        for (in_game, in_mdp) in crate::trace(&game, 1)?.zip(crate::trace(&mdp, 1)?) {
            let (in_game, in_mdp) = (in_game?, in_mdp?);
            if in_game.switch != in_mdp.switch {
                let (edge, step) = (in_game.switch, in_game.step);
                let actual = format!("the rule takes ${}$", in_mdp.switch);
                let printed = format!("${edge}$, as in the game");
                let mut witness =
                    Witness::new("the switch", printed, actual).at_step(&mdp, step, None);
                witness = witness.with(&mdp.parameters).with(format!("$σ = {}$", in_game.strategy));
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

/// The run at the bound that the accepted manuscript reportedly has.
fn manuscript_bound() -> Finding {
    let options = |n: usize| with_epsilon(Rational::from(BigInt::from(2 * n).pow(2 * n)).recip());
    let scope = meets_bound(Model::Mdp, options)?.scope;
    let (mut lengths, mut following) = (Vec::new(), 0);
    for n in 3..=8 {
        let setup = Setup::new(n, Model::Mdp, &options(n))?;
        lengths.push(Run::length(&setup)?);
        following += usize::from(departure(&setup)?.is_none());
    }
    let following = if following == 0 { "none".into() } else { following.to_string() };
    checked(format!(
        "{scope}, with {} switches; {following} of these six runs are $P_n$",
        lengths.iter().format(", ")
    ))
}

fn values_bounded() -> Finding {
    let printed = |n| Ok(Setup::new(n, Model::Mdp, &with_epsilon(Parameters::printed_epsilon(n)))?);
    on_admitted((3..=5).map(printed), ANY_PHASE, |s, i| {
        given(i == 1).map(|()| values_are_bounded(s))
    })
}

fn values_bounded_repaired() -> Finding {
    on_admitted(up_to(5, Model::Mdp), ANY_PHASE, |s, i| {
        given(i == 1).map(|()| values_are_bounded(s))
    })
}

pub fn statements() -> Vec<Statement> {
    let epsilon_repair = format!("Ask for {}.", wording::epsilon_bound(&TABLES));
    let repaired = || proved(&["theorem-4", "theorem-6"]);
    vec![
        statement(
            "epsilon",
            "Any $ε ≤ 1/(2n)$ is small enough for $M_n$ to follow $P_n$.",
            epsilon,
        )
        .repaired(&epsilon_repair, repaired),
        statement(
            "epsilon/manuscript",
            "Ours: the run on $M_n$ still has at least $2^n$ switches at $N = 2n$ and $ε = \
             N^−(2n)$. The accepted manuscript, which we have not seen, reportedly asks for $ε ≤ \
             N^−(2n)$.",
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
            "It holds for the policies that Figure 5 admits, with $ε = N^−(2n+1)$. Others can \
             pass a $g$ node about $1/ε$ times.",
            values_bounded_repaired,
        ),
        lemma_9(
            "lemma-9",
            "Sums of rewards are below $N + 1$ and $1/ε$ in size, and are ordered by their \
             highest priority.",
            || top_priority_decides().and(repaired_bound()),
        ),
        lemma_9(
            "lemma-9/1",
            "$|Σ(S)| < N + 1$ and $ε·|Σ(S)| < 1$ for every set $S$ of nodes with priorities.",
            repaired_bound,
        ),
        statement(
            "lemma-9/2",
            "If $S$ has a lower highest priority than $S'$, then $|Σ(S)| < |Σ(S')|$. (Our \
             reading: $|v|$ is the size of the reward of $v$.)",
            top_priority_decides,
        ),
        statement(
            "initial-policy",
            "The policy ${a^0, b^0, c^0, d^1, e^0}$ is the initial strategy of $G_n$.",
            || printed_start(Model::Mdp),
        )
        .repaired(START_REPAIR, || runs_verify(3..=6, &[Model::Mdp])),
        statement(
            "theorem-6",
            "Cunningham's rule makes the switches of $P_n$, at least $2^n$, on $M_n$. (Our \
             reading: $1/ε$ is far above every reward, as the prose asks, and the start is that \
             of $G_n$. See theorem-6/as-printed.)",
            repaired,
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
