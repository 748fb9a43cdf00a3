//! The spec's tables as a document, which is written as `spec/README.md` and as LaTeX.

use itertools::Itertools;

use super::document::{self, Block, Block::Text, math};
use super::fragment;
use crate::paper::claims::wording::{TABLES, every_parameter};
use crate::spec::family::printed_policy;
use crate::spec::length::Sizes;
use crate::spec::notation::Kind;
use crate::spec::notation::family::{Choice, Direction};
use crate::spec::notation::level::{i, layer};
use crate::spec::phases::Column;
use crate::spec::program::{Program, Variables};
use crate::spec::{Cell, Origin, Setting, Tables};

/// A title, with the file of `spec/` that holds what follows.
fn title(words: &str, file: &str) -> Block {
    Block::Title(format!("{words} (`{file}`)"))
}

fn cell(cell: &Cell) -> String {
    let note = cell.our_reading.map(|note| format!(" ({note})")).unwrap_or_default();
    let printed = math(cell.printed.notation()) + &note;
    match &cell.repair {
        Some(repair) => format!("printed: {printed}<br>**repaired:** ${}$", repair.notation()),
        None => printed,
    }
}

/// What a column of Figure 5 allows the nodes of one letter.
pub fn allowed(column: &Column, kind: Kind) -> String {
    column.cells[kind as usize].iter().map(|bit| math(bit.notation())).join(" or ")
}

fn graph(tables: &Tables) -> Vec<Block> {
    let (family, figure_7) = (&tables.family, &tables.figure_7);
    let rows = Kind::ALL.map(|kind| {
        let row = family.row(kind);
        vec![
            math(kind.of(if kind.is_layered() { i() } else { layer(0) })),
            row.layers.map(math).unwrap_or_default(),
            u8::from(!kind.is_player_0()).to_string(),
            family.successors(kind).iter().map(math).join(", "),
            math(row.priority),
            figure_7.priority(kind).map(math).unwrap_or_default(),
        ]
    });
    let chances = figure_7.chances.iter().map(|chance| {
        let repair =
            chance.in_layer_1.as_ref().map(|p| format!("<br>**repaired** for $i = 1$: ${p}$"));
        vec![math(chance.to.of(i())), math(&chance.printed) + &repair.unwrap_or_default()]
    });
    let aliases =
        family.alias_names().map(|(name, node)| format!("${name}$ is ${node}$")).join(", ");
    vec![
        title("Figures 2 and 3: the graph", "family.rs"),
        Text(format!(
            "For player 0, edge 0 is listed first. {aliases}. $F_1$ has no edge to $d_1$, which \
             does not exist."
        )),
        Block::table(["Node", "$i$", "Player", "Successors", "$Ω$ in $G_n$", "$Ω$ in $M_n$"], rows),
        title("Figure 7: the probabilities", "chances.rs"),
        Text("In $M_n$, chance takes the place of player 1.".into()),
        Block::table(["$F_i$ moves to", "With probability"], chances),
        title("$N$, $ε$ and the rewards", "parameters.rs"),
        Text(format!(
            "In $M_n$, an edge from $v$ earns $⟨v⟩ = (−N)^{{Ω(v)}}$, or 0 if $v$ has no priority. \
             Printed: $N ≥ 2n$ and $ε ≤ 1/(2n)$. **Repaired:** the proof covers {}. By default \
             $N = 2n$ and $ε = N^−(2n+1)$.",
            every_parameter(tables)
        )),
    ]
}

fn ordering(tables: &Tables) -> Vec<Block> {
    let edge = |choice: &Choice| {
        let layers = choice.layer.unwrap_or(i()).into();
        Some(math(Variables { slot: (choice.letter.kind()?, choice.label == 1), layers }))
    };
    let edges = |choices: &[Choice]| choices.iter().filter_map(edge).join(", ");
    let sweeps = tables.family.order.iter().zip(1u8..).map(|(sweep, phase)| {
        let is_down = sweep.direction == Some(Direction::Down);
        let layers = if is_down { "$n$ down to 1" } else { "1 up to $n$" };
        vec![phase.to_string(), layers.into(), edges(&sweep.edges)]
    });
    let strategies = [
        vec!["Initial".into(), edges(&tables.family.start)],
        vec!["Initial, as Sections 3.3 and 5.2 print it".into(), edges(&printed_policy())],
        vec!["Terminal".into(), edges(&tables.terminal)],
    ];
    vec![
        title("The ordering (1), the start and the end", "family.rs"),
        Block::table(["Phase", "$i$", "The edges of layer $i$, in order"], sweeps),
        Text("A strategy takes these edges, for every $i$, and edge 0 elsewhere.".into()),
        Block::table(["Strategy", "Edges"], strategies),
    ]
}

fn program(program: &Program) -> Vec<Block> {
    let gains = [("printed", &program.objective), ("**repaired:** added", &program.repair)];
    let gains = gains.into_iter().flat_map(|(source, gains)| {
        gains.iter().map(move |gain| vec![math(gain.layers), math(gain), source.into()])
    });
    let constraints = program.constraints.iter().map(|row| vec![math(row.layers), math(row)]);
    let note = "The variables are not negative, and one that does not exist is 0. The paper writes \
                $Ω(v)$ for $⟨v⟩$.";
    vec![
        title("$LP_n$", "program.rs"),
        Text(note.into()),
        Block::table(["$i$", "Maximise the sum of", "Source"], gains),
        Block::table(["$i$", "Subject to"], constraints),
    ]
}

/// A row with a cell for each phase.
fn by_phase(first: String, cell: impl Fn(u8) -> String) -> Vec<String> {
    [first].into_iter().chain((1..=5).map(cell)).collect()
}

fn proof(tables: &Tables) -> Vec<Block> {
    let phases = by_phase("Phase".into(), |phase| phase.to_string());
    let with_frontiers = by_phase("Phase".into(), |phase| {
        tables.column(phase).heading().map_or(phase.to_string(), |it| format!("{phase}: ${it}$"))
    });
    let figure_5 = Kind::PLAYER_0.map(|kind| {
        by_phase(format!("$σ({}_i)$", kind.letter()), |phase| allowed(tables.column(phase), kind))
    });
    let figure_6 = tables.switches.iter().map(|row| {
        by_phase(math(row.edges()), |phase| if phase == row.phase { cell(row) } else { "?".into() })
    });
    let completion = tables.switches.iter().map(|row| {
        by_phase(math(row.edges()), |phase| {
            match [Setting::Game, Setting::Mdp].map(|it| tables.cell(it, row.slot(), phase)) {
                [Some(game), Some(mdp)] if game.printed != mdp.printed => {
                    format!("$G_n$: {}<br>$M_n$: {}", cell(game), cell(mdp))
                }
                [Some(ours), _] if ours.origin == Origin::Ours => cell(ours),
                [Some(ours), _] if ours.origin == Origin::AlwaysChosen => "always chosen".into(),
                _ => "see above".into(),
            }
        })
    });
    let lemma_4 = tables.responses.iter().map(|case| {
        vec![math(case.when.notation()), math(case.moves_to.of(i())), math(case.path.notation())]
    });
    let lemma_6 =
        tables.increment.iter().map(|it| vec![it.phase.to_string(), math(it.edges()), cell(it)]);
    let text = |words: &str| Text(words.into());
    vec![
        title("Notation", "notation/"),
        text(
            "$𝔟$ is the counter; we assume $0…0 < 𝔟 < 1…1$. $𝔟+$ is its successor, $μ$ its least \
             unset bit, $ν$ its least set bit, and $𝔟^μ$ is $𝔟$ with bit $μ$ set. $[x]$ is 1 if $x$ \
             holds and 0 otherwise. The argument of $σ$ is a node.",
        ),
        title("Figure 5: the phases", "phases.rs"),
        text("We read $j$ as lying between 1 and $n + 1$."),
        Block::table(with_frontiers, figure_5),
        title("Figure 6: the improving switches", "switches.rs"),
        text(
            "An edge that $σ$ does not choose improves exactly if its cell holds. The paper leaves \
             each `?` open.",
        ),
        Block::table(&phases, figure_6),
        title("Our cells for the open ones", "completion.rs"),
        text("These are not in the paper. $k$ is as in Lemma 4."),
        Block::table(&phases, completion),
        title("Lemma 4: player 1's response", "responses.rs"),
        text(
            "$P$ is the phase, and $k$ is the highest $i$ with $σ(a_i) ≠ 𝔟+_i$, or 1. The words “if \
             $d_i$ exists” are ours.",
        ),
        Block::table(["If", "$τ(F_i)$", "$Ξ^{>6}(F_i)$"], lemma_4),
        title("Lemma 6: the switches of one increment", "increment.rs"),
        text("The edges whose cell holds are switched, in the order of the ordering."),
        Block::table(["Phase", "Edge", "Switched if"], lemma_6),
    ]
}

/// The whole document.
pub fn blocks() -> Vec<Block> {
    let Sizes { nodes, edges, priorities, highest_priority } = TABLES.sizes;
    let sizes = vec![
        title("Sizes and the run's length", "length.rs"),
        Text(format!(
            "$G_n$ has ${nodes}$ nodes, ${edges}$ edges and ${priorities}$ priorities, up to \
             ${highest_priority}$. Ours: the run has ${}$ switches.",
            TABLES.length
        )),
    ];
    let parts =
        [graph(&TABLES), ordering(&TABLES), proof(&TABLES), program(&TABLES.program), sizes];
    parts.into_iter().flatten().collect()
}

/// What `export --format latex` prints.
pub fn as_latex() -> String {
    let body = document::latex(&blocks());
    format!("{}{body}\n{}", fragment::opening("amsmath,amssymb"), fragment::CLOSING)
}
