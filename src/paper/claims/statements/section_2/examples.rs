//! Sections 2.1 and 2.2: the worked examples on G_3.

use std::sync::Arc;

use itertools::Itertools;

use crate::Model;
use crate::engine::Implementation;
use crate::engine::game::{self, Game, Player, Valuation};
use crate::paper::claims::method::*;
use crate::paper::instance::graph::Graph;
use crate::spec::notation::{Kind, Node, Strategy};

/// G_3, with its nodes by name.
struct Example {
    graph: Graph,
    game: Game,
}

impl Example {
    fn new() -> Result<Self, Unconfirmed> {
        let graph = setup(3, Model::Game)?.graph;
        Ok(Self { game: graph.member.game(), graph })
    }

    fn ids(&self, names: &str) -> Vec<usize> {
        names
            .split(' ')
            .filter_map(|name| self.graph.nodes.iter().position(|node| node.to_string() == name))
            .collect()
    }

    fn names(&self, ids: impl Iterator<Item = usize>) -> String {
        ids.map(|v| self.graph.nodes[v].to_string()).sorted().join(", ")
    }

    fn write(&self, value: &Valuation) -> String {
        format!(
            "({}, {{{}}}, {})",
            self.graph.nodes[value.cycle_node()],
            self.names(value.path()),
            value.length()
        )
    }

    /// The valuation of the play along `walk`, which ends when a node comes again.
    fn play(&self, walk: &str) -> Result<Valuation, Unconfirmed> {
        let (ids, mut next) = (self.ids(walk), vec![0; self.graph.nodes.len()]);
        for (&from, &to) in ids.iter().tuple_windows() {
            let successors = &self.game.nodes[from].successors;
            if !successors.contains(&to) {
                let subject = format!("where ${}$ can move", self.graph.nodes[from]);
                let [printed, actual] =
                    [&[to], &successors[..]].map(|it| self.names(it.iter().copied()));
                return Err(Witness::new(
                    subject,
                    format_args!("to ${printed}$"),
                    format_args!("only to ${actual}$"),
                )
                .at("$G_3$")
                .into());
            }
            next[from] = to;
        }
        Ok(Valuation::of_play(&self.game, &next, ids[0]))
    }
}

fn play_is_worth(walk: &str, expected: &str) -> Finding {
    let example = Example::new()?;
    same(
        format_args!("the valuation of the play ${walk} …$"),
        expected,
        &example.write(&example.play(walk)?),
    )?;
    checked("$G_3$")
}

fn successors_are(node: &str, expected: &str) -> Finding {
    let example = Example::new()?;
    let successors = example.game.nodes[example.ids(node)[0]].successors.iter().copied();
    same(format_args!("the successors of {node}"), expected, &example.names(successors))?;
    checked("$G_3$")
}

/// Player 1 wins from F_3, by the move `edge` and then on to t.
fn wins_from_f3(edge: &str) -> Finding {
    let example = Example::new()?;
    example.play(&format!("{edge} t t"))?;
    let (solution, _) =
        crate::solve::game::solve(&Arc::new(example.game.clone()), Implementation::Reference)?;
    game::verify(&example.game, &solution)?;
    true_that("player 1 wins from F3", solution.winners[example.ids("F3")[0]] == Player::Odd)?;
    checked("$G_3$")
}

fn example_size() -> Finding {
    let game = Example::new()?.game;
    true_that("the game is binary", game.degrees().all(|degree| degree == 0 || degree == 2))?;
    same("the size", 36, game.nodes.iter().map(|node| node.successors.len()).sum())?;
    successors_are("F2", "d2, e2, h2")
}

fn example_play() -> Finding {
    let example = Example::new()?;
    example.play("a2 g2 F2 d2")?;
    true_that("player 0 owns d2", example.game.nodes[example.ids("d2")[0]].owner == Player::Even)?;
    successors_are("d2", "F2, g1")
}

fn example_winner() -> Finding {
    let example = Example::new()?;
    let top = example.play("a2 g2 F2 d2 F2")?.cycle_node();
    same("the highest recurring priority", 6, example.game.nodes[top].priority)?;
    checked("$G_3$")
}

fn positional_determinacy() -> Finding {
    sampled(500, "random games of up to 12 nodes, each with a verified solution", |sampler| {
        let game = Arc::new(sampler.game(1..=12, false));
        game::verify(&game, &crate::solve::game::solve(&game, Implementation::Reference)?.0)?;
        Ok(true)
    })
}

pub fn section_2_1() -> Vec<Statement> {
    vec![
        statement(
            "example-size",
            "$G_3$ is binary and has 36 edges, and $F_2$ leads to $h_2$, $e_2$ and $d_2$.",
            example_size,
        ),
        statement(
            "example-play",
            "A play can begin $a_2 g_2 F_2 d_2$, and player 0 then chooses between $F_2$ and \
             $g_1$.",
            example_play,
        ),
        statement(
            "example-winner",
            "On the positional play $a_2 g_2 (F_2 d_2)^ω$ the highest recurring priority is 6, so \
             player 0 wins.",
            example_winner,
        ),
        statement(
            "positional-determinacy",
            "Each node is won by one player, who has one positional strategy that wins from all \
             of them.",
            positional_determinacy,
        ),
        statement(
            "example-winning-region",
            "Player 1 wins from $F_3$ by setting $σ(F_1) = h_3$ and going on to $t$.",
            || wins_from_f3("F1 h3"),
        )
        .repaired("Read $σ(F_3) = h_3$.", || wins_from_f3("F3 h3")),
    ]
}

/// Every simple cycle, once each.
fn cycles(graph: &Graph) -> Vec<Vec<Node>> {
    let (mut found, mut paths) =
        (Vec::new(), graph.nodes.iter().map(|&node| vec![node]).collect_vec());
    while let Some(path) = paths.pop() {
        for to in graph.successors(path[path.len() - 1]) {
            if to == path[0] {
                found.push(path.clone());
            } else if to > path[0] && !path.contains(&to) {
                paths.push([&path[..], &[to]].concat());
            }
        }
    }
    found.sort_by_key(Vec::len);
    found
}

/// On each cycle, the `distinct` highest priorities occur once each.
fn priorities_differ(distinct: usize) -> Finding {
    for_each_n(3..=5, Model::Game, |setup| {
        for cycle in cycles(&setup.graph) {
            let descending = cycle.iter().map(|&node| setup.graph.priority(node)).sorted().rev();
            let repeated =
                descending.dedup_with_count().take(distinct).find(|&(count, _)| count > 1);
            if let Some((count, priority)) = repeated {
                let subject = format!(
                    "how often the cycle ${}$ has priority {priority}",
                    cycle.iter().format(" ")
                );
                let priorities = cycle.iter().map(|&node| setup.graph.priority(node)).join(", ");
                let witness = Witness::new(subject, "once", format_args!("{count} times"));
                return Err(witness.with(format_args!("its priorities are {priorities}")).into());
            }
        }
        Ok(())
    })
}

fn plays_ascend(walks: [&str; 3]) -> Finding {
    let example = Example::new()?;
    for (x, y) in walks.into_iter().tuple_windows() {
        let (x, y) = (example.play(x)?, example.play(y)?);
        let say = |sign| format!("{} {sign} {}", example.write(&x), example.write(&y));
        same(
            "the order of two valuations",
            say('≺'),
            say(['≺', '∼', '≻'][(x.cmp(&y) as i8 + 1) as usize]),
        )
        .map_err(|it| {
            it.at("$G_3$").with(
                "$F_2$ has the even priority 6, so by the paper's definition the shorter \
                     path is the better",
            )
        })?;
    }
    checked("$G_3$")
}

/// `test` holds for each strategy of G_3 that has the edges `chosen` and allows no odd cycle but
/// that of t, as the paper assumes of all that it uses. The test may skip some.
fn for_strategies_with(chosen: &str, test: impl Fn(&Example, &Evaluated) -> CaseResult) -> Finding {
    let (example, setup) = (Example::new()?, setup(3, Model::Game)?);
    let chosen: Vec<crate::Edge> = chosen.split(' ').map(str::parse).try_collect()?;
    let fits = |strategy: &Strategy| chosen.iter().all(|&edge| strategy.0.contains(edge));
    let mut count = 0;
    for strategy in run_first(&setup)?.into_iter().filter(fits) {
        let game = Evaluated::new(&setup, &strategy)?;
        match given(game.ends_in_t()).and_then(|()| test(&example, &game)) {
            Some(Err(witness)) => {
                return Err(witness
                    .at(format_args!("$G_3$ under $σ = {strategy}$"))
                    .see(setup.command_at(&strategy))
                    .into());
            }
            result => count += usize::from(result.is_some()),
        }
    }
    match count {
        0 => Err(Unconfirmed::CouldNotRun("no strategy fits the example".into())),
        _ => checked(format!("all {count} such strategies of $G_3$ that allow no odd cycle")),
    }
}

fn h3_is_the_response(chosen: &str) -> Finding {
    for_strategies_with(chosen, |example, game| {
        let value = example.write(&game.valuation(Kind::A.at(3)));
        Some(game.responds(3, Kind::H).and(same("Ξ(a3)", "(t, {F3, a3, g3, h3}, 4)", &value)))
    })
}

fn d2_improves(chosen: &str) -> Finding {
    const VALUE: &str = "(t, {F1, a2, a3, d2, g1, h1}, 6)";
    play_is_worth("d2 g1 F1 h1 a2 a3 t t", VALUE)?;
    for_strategies_with(chosen, |example, game| {
        given(example.write(&game.valuation(Kind::D.at(2))) == VALUE)?;
        Some(game.improves(Kind::D.at(2).edge(true), true))
    })
}

fn example_path_order() -> Finding {
    let example = Example::new()?;
    let sets = ["c3 c2 g2", "h1 a2 g2"].map(|names| example.ids(names));
    same(
        "the priorities",
        "3 3 11 10 3 11",
        &sets.concat().iter().map(|&v| example.game.nodes[v].priority).join(" "),
    )?;
    let [m, n] = sets.map(|set| Valuation::new(&example.game, example.ids("t")[0], &set, 3));
    true_that(
        "priority 10 makes M ≺ N",
        m.compare(&n) == (std::cmp::Ordering::Less, game::Ground::Priority(10)),
    )?;
    checked("$G_3$")
}

const SHORT: &str = "c2 g2 F2 d2 F2";
const LONG: &str = "c3 c2 g2 F2 d2 F2";
const VIA_H1: &str = "h1 a2 g2 F2 d2 F2";

fn example_three_valuations() -> Finding {
    play_is_worth(VIA_H1, "(F2, {g2, h1}, 3)")?;
    play_is_worth(LONG, "(F2, {g2}, 3)")?;
    play_is_worth(SHORT, "(F2, {g2}, 2)")
}

/// The example's length of a node on a cycle, against the node's distance from the cycle node.
pub fn length_on_a_cycle() -> Finding {
    play_is_worth("d2 F2 d2", "(F2, {}, 0)").map_err(|miss| {
        miss.map(|it| {
            it.at("$G_3$")
                .with("The definition allows 0, as it takes $k = 0$ for a member of the cycle.")
                .with(
                    "It also has the path end just before the cycle node, which gives 1. Our \
                     engine takes that.",
                )
        })
    })
}

pub fn section_2_2() -> Vec<Statement> {
    vec![
        statement(
            "priorities-on-cycles",
            "In $G_n$, the priorities on each cycle are all different.",
            || priorities_differ(usize::MAX),
        )
        .repaired("Say only that the highest priority on each cycle occurs once.", || priorities_differ(1)),
        statement(
            "example-valuation",
            "The play $h_2 a_3 g_3 (F_3 d_3)^ω$ has the valuation $(F_3, {h_2, g_3}, 3)$.",
            || play_is_worth("h2 a3 g3 F3 d3 F3", "(F3, {g3, h2}, 3)"),
        ),
        statement(
            "example-path-order",
            "${c_3, c_2, g_2} ≺ {h_1, a_2, g_2}$, with priorities 3, 3, 11 and 10, 3, 11, and \
             priority 10 decides.",
            example_path_order,
        ),
        statement(
            "example-three-valuations",
            "On the plays into $(F_2 d_2)^ω$, $h_1$, $c_3$ and $c_2$ are worth $(F_2, {h_1, g_2}, \
             3)$, $(F_2, {g_2}, 3)$ and $(F_2, {g_2}, 2)$.",
            example_three_valuations,
        ),
        statement(
            "example-valuation-order",
            "$(F_2, {g_2}, 2) ≺ (F_2, {g_2}, 3) ≺ (F_2, {h_1, g_2}, 3)$.",
            || plays_ascend([SHORT, LONG, VIA_H1]),
        )
        .repaired(
            "Read $(F_2, {g_2}, 3) ≺ (F_2, {g_2}, 2) ≺ (F_2, {h_1, g_2}, 3)$. The priority of $F_2$ \
             is even, so the shorter path is the better one.",
            || plays_ascend([LONG, SHORT, VIA_H1]),
        ),
        statement(
            "example-counter-strategy",
            "If $σ$ allows the play $a_3 g_3 (F_3 d_3)^ω$, then $τ_σ(F_3) = h_3$ and $Ξ_σ(a_3) = \
             (t, {a_3, g_3, F_3, h_3}, 4)$.",
            || h3_is_the_response("a3^1 d3^1"),
        ).read_as("$σ$ allows no odd cycle but that of $t$.")
        .withdrawn(
            "It fails only for strategies that allow an odd cycle, and no run of a sink game meets one.",
        ),
        statement(
            "example-improving-switch",
            "If the play from $d_2$ is $d_2 g_1 F_1 h_1 a_2 a_3 t^ω$, worth $(t, {d_2, g_1, F_1, \
             h_1, a_2, a_3}, 6)$, then $(d_2, F_2)$ improves.",
            || d2_improves("d2^0"),
)
.read_as("We take only strategies that allow no odd cycle but that of $t$, as in a sink game.")
        .repaired(
            "Assume $σ(e_2) = F_2$ as well. Drop the reason that is given, as player 1 need not \
             stay on $(d_2 F_2)^ω$.",
            || d2_improves("d2^0 e2^1"),
        ),
withdrawn(
            "example-improving-switch/cycle",
            "On the play $(d_2 F_2)^ω$, the node $d_2$ has the valuation $(F_2, ∅, 0)$.",
            "The paper's definition allows this length as well as the length 1 that our engine \
             gives.",
        ),
        statement(
            "example-improving-switch/length",
            "Ours: if a path ends just before its cycle node, then on the play $(d_2 F_2)^ω$ the \
             node $d_2$ has the valuation $(F_2, ∅, 1)$.",
            || play_is_worth("d2 F2 d2", "(F2, {}, 1)"),
        ),
    ]
}
