//! The spec's tables as a document, which is written as `spec/README.md` and as LaTeX.

use itertools::Itertools;

use super::fragment;
use super::typeset::latex;
use crate::spec::family::printed_policy;
use crate::spec::length::Sizes;
use crate::spec::notation::Kind;
use crate::spec::notation::family::{Choice, Direction};
use crate::spec::notation::level::{i, layer};
use crate::spec::program::{Program, Variables};
use crate::spec::{Cell, Origin, Reading, Setting, Tables};
use Block::{Text, Title};

/// A part of the document. Formulas stand in backticks, `**` is bold and `<br>` breaks a line.
pub enum Block {
    /// With the file that holds what follows.
    Title(&'static str, &'static str),
    Text(String),
    Table(Vec<String>, Vec<Vec<String>>),
}

fn table(heading: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> Block {
    Block::Table(heading, rows.collect())
}

fn cell(cell: &Cell) -> String {
    let note = cell.our_reading.map(|note| format!(" ({note})")).unwrap_or_default();
    match &cell.repair {
        Some(repair) => format!("printed: `{}`{note}<br>**repaired:** `{repair}`", cell.printed),
        None => format!("`{}`{note}", cell.printed),
    }
}

fn code(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

pub fn titles(titles: &[&str]) -> Vec<String> {
    titles.iter().map(|title| title.to_string()).collect()
}

fn graph(tables: &Tables) -> Vec<Block> {
    let graph = &tables.family;
    let rows = Kind::ALL.into_iter().map(|kind| {
        let (row, is_layered) = (graph.row(kind), kind.is_layered());
        vec![
            code(kind.of(if is_layered { i() } else { layer(0) })),
            if is_layered { code(row.span()) } else { String::new() },
            u8::from(!kind.is_player_0()).to_string(),
            graph.successors(kind).iter().map(code).join(", "),
            code(row.priority),
            tables.figure_7.priority(kind).map(code).unwrap_or_default(),
        ]
    });
    let chances = tables.figure_7.chances.iter().map(|chance| {
        let repair = chance.in_layer_1.iter().map(|p| format!("<br>**repaired** for i = 1: `{p}`"));
        vec![code(chance.to.of(i())), code(&chance.printed) + &repair.format("").to_string()]
    });
    let aliases = graph.alias_names().map(|(name, node)| format!("`{name}` is `{node}`"));
    vec![
        Title("Figures 2 and 3: the graph", "family.rs"),
        Text(format!("For player 0, edge 0 is listed first. {}; F_1 has \
             no edge to d_1, which does not exist.", aliases.format(", "))),
        table(titles(&["Node", "i", "Player", "Successors", "Ω in G_n", "Ω in M_n"]), rows),
        Title("Figure 7: the probabilities", "chances.rs"),
        Text("In M_n, chance takes the place of player 1.".into()),
        table(titles(&["`F_i` moves to", "With probability"]), chances),
        Title("N, ε and the rewards", "parameters.rs"),
        Text("In M_n, an edge from v earns ⟨v⟩ = (−N)^{Ω(v)}, or 0 if v has no priority. By default N = 2n. \
             Printed: ε ≤ 1/(2n). **Repaired:** ε = N^−(2n+1) by default, and the proof covers every \
             ε ≤ 1/(4(R + 1)), where R = 1 + N + … + N^(2n).".into()),
    ]
}

fn ordering(tables: &Tables) -> Vec<Block> {
    let groups = tables.family.order.iter().zip(1..).map(|(sweep, phase): (_, u8)| {
        let slots = tables.family.phased_slots().filter(|it| it.0 == phase);
        let mut edges = slots.map(|(_, slot)| code(Variables { slot, layers: i().into() }));
        let is_down = sweep.direction == Some(Direction::Down);
        vec![
            phase.to_string(),
            if is_down { "n down to 1" } else { "1 up to n" }.into(),
            edges.join(", "),
        ]
    });
    let edge = |choice: &Choice| {
        let layers = choice.layer.unwrap_or(i()).into();
        Some(code(Variables { slot: (choice.letter.kind()?, choice.label), layers }))
    };
    let strategies = [
        ("Initial", &tables.family.start),
        ("Initial, as Sections 3.3 and 5.2 print it", &printed_policy()),
        ("Terminal", &tables.terminal),
    ]
    .map(|(name, choices)| vec![name.to_string(), choices.iter().filter_map(edge).join(", ")]);
    vec![
        Title("The ordering (1), the start and the end", "family.rs"),
        table(titles(&["Phase", "i", "The edges of layer i, in order"]), groups),
        Text("A strategy takes these edges, for every i, and edge 0 elsewhere.".into()),
        table(titles(&["Strategy", "Edges"]), strategies.into_iter()),
    ]
}

fn program(program: &Program) -> Vec<Block> {
    let gains = [("printed", &program.objective), ("**repaired:** added", &program.repair)];
    let gains = gains.into_iter().flat_map(|(source, gains)| {
        gains.iter().map(move |gain| vec![code(gain.layers), code(gain), source.into()])
    });
    let constraints = program.constraints.iter().map(|row| vec![code(row.layers), code(row)]);
    vec![
        Title("LP_n", "program.rs"),
        Text("The variables are not negative, and one that does not exist is 0. The paper writes Ω(v) for ⟨v⟩.".into()),
        table(titles(&["i", "Maximise the sum of", "Source"]), gains),
        table(titles(&["i", "Subject to"]), constraints),
    ]
}

/// The whole document.
pub fn blocks() -> Vec<Block> {
    let tables = Tables::new(Reading::Repaired);
    let (Sizes { nodes, edges, priorities, highest_priority }, length) =
        (tables.sizes, tables.length);
    let heading = |first: &str, title: &dyn Fn(u8) -> String| {
        [first.to_string()].into_iter().chain((1..=5).map(title)).collect_vec()
    };
    let with_frontier = |phase| {
        tables
            .column(phase)
            .heading()
            .map_or(format!("{phase}"), |text| format!("{phase}: `{text}`"))
    };
    let figure_5 = Kind::PLAYER_0.into_iter().map(|kind| {
        heading(&format!("`σ({}_i)`", kind.letter()), &|phase| {
            format!("`{}`", tables.column(phase).text(kind))
        })
    });
    let figure_6 = tables.switches.iter().map(|row| {
        heading(&format!("`{}`", row.edges()), &|phase| {
            if phase == row.phase { cell(row) } else { "?".into() }
        })
    });
    let completion = tables.switches.iter().map(|row| {
        heading(&code(row.edges()), &|phase| {
            let settings = [Setting::Game, Setting::Mdp];
            match settings.map(|setting| tables.cell(setting, row.slot(), phase)) {
                [Some(game), Some(mdp)] if game.printed != mdp.printed => {
                    format!("G_n: {}<br>M_n: {}", cell(game), cell(mdp))
                }
                [Some(ours), _] if ours.origin == Origin::Ours => cell(ours),
                [Some(ours), _] if ours.origin == Origin::AlwaysChosen => "always chosen".into(),
                _ => "see above".into(),
            }
        })
    });
    let lemma_4 = tables.responses.iter().map(|case| {
        vec![
            format!("`{}`", case.when),
            format!("`{}_i`", case.moves_to.letter()),
            format!("`{}`", case.path),
        ]
    });
    let lemma_6 = tables
        .increment
        .iter()
        .map(|row| vec![row.phase.to_string(), format!("`{}`", row.edges()), cell(row)]);
    let proof = vec![
        Title("Notation", "notation/"),
        Text("b is the counter; we assume 0…0 < b < 1…1. `b+` is its successor, μ its least unset bit, ν its \
             least set bit, and `b^μ` is b with bit μ set. `[x]` is 1 if x holds and 0 otherwise. The \
             argument of σ is a node.".into()),
        Title("Figure 5: the phases", "phases.rs"),
        Text("We read the witness j as lying between 1 and n + 1.".into()),
        table(heading("Phase", &with_frontier), figure_5),
        Title("Figure 6: the improving switches", "switches.rs"),
        Text("An edge that σ does not choose improves exactly if its cell holds. \
             The paper leaves each `?` open.".into()),
        table(heading("Phase", &|phase| phase.to_string()), figure_6),
        Title("Our cells for the open ones", "completion.rs"),
        Text("These are not in the paper. k is as in Lemma 4.".into()),
        table(heading("Phase", &|phase| phase.to_string()), completion),
        Title("Lemma 4: player 1's response", "responses.rs"),
        Text("P is the phase, and k is the highest i with `σ(a_i) ≠ b+_i`, or 1. \
             The words “if d_i exists” are ours.".into()),
        table(titles(&["If", "`τ(F_i)`", "`Ξ^{>6}(F_i)`"]), lemma_4),
        Title("Lemma 6: the switches of one increment", "increment.rs"),
        Text("The edges whose cell holds are switched, in the order of the ordering.".into()),
        table(titles(&["Phase", "Edge", "Switched if"]), lemma_6),
    ];
    let sizes = vec![
        Title("Sizes and the run's length", "length.rs"),
        Text(format!(
            "G_n has {nodes} nodes, {edges} edges and {priorities} priorities, up to {highest_priority}."
        )),
        Text(format!(
            "Ours: the run has {length} switches. The same count, taken up to a counter, gives the state at \
             any step without running those before it."
        )),
    ];
    [graph(&tables), ordering(&tables), proof, program(&tables.program), sizes]
        .into_iter()
        .flatten()
        .collect()
}

/// What `export --format latex` prints.
pub fn as_latex() -> String {
    let text = |text: &str| {
        let bold = |(k, part): (usize, &str)| {
            if k % 2 == 1 { format!(r"\textbf{{{}}}", latex(part)) } else { latex(part) }
        };
        let line = |line: &str| line.replace('`', "").split("**").enumerate().map(bold).join("");
        text.split("<br>").map(line).join(r"\newline ")
    };
    let write = |block| match block {
        Title(title, file) => {
            format!("% spec/{file}\n\\subsection*{{\\boldmath {}}}", latex(title))
        }
        Text(words) => text(&words),
        Block::Table(heading, rows) => {
            // A column's share of the line grows with its longest cell, but more slowly.
            let weight = |k: usize| {
                3 + rows
                    .iter()
                    .chain([&heading])
                    .map(|row| row[k].chars().count())
                    .max()
                    .unwrap_or(0)
                    .isqrt()
                    * 2
            };
            let total: usize = (0..heading.len()).map(weight).sum();
            let column = |k| format!(r"p{{\dimexpr\linewidth*{}/{total}-2\tabcolsep}}", weight(k));
            let row = |cells: &Vec<String>| {
                let mut cells = cells.iter().map(|cell| format!(r"\raggedright {}", text(cell)));
                cells.join(" & ") + r"\tabularnewline\hline"
            };
            format!(
                "\\nopagebreak\\smallskip\\noindent\
{{\\footnotesize\\renewcommand{{\\arraystretch}}{{1.3}}\\begin{{tabular}}{{{}}}\n\
                 \\hline\n{}\\hline\n{}\n\\end{{tabular}}}}\\smallskip",
                (0..heading.len()).map(column).format(""),
                row(&heading),
                rows.iter().map(row).format("\n")
            )
        }
    };
    let mut parts = blocks().into_iter().map(write).collect_vec();
    // Until the counter is introduced, every b is a node.
    for part in parts.iter_mut().take_while(|part| !part.contains("Notation")) {
        *part = part.replace(r"\mathfrak{b}", "b");
    }
    let body = parts.join("\n\n");
    format!("{}{body}\n{}", fragment::opening("amsmath,amssymb"), fragment::CLOSING)
}
