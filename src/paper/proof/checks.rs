//! What the encoding assumes of the tables. A model has no goals unless all of it holds.

use itertools::{Itertools, iproduct};
use serde::Serialize;

use super::order::PlayOrder;
use super::plays::EXITS;
use super::program::routes;
use super::variables::TAU;
use crate::spec::notation::Kind::{self, D, E, F, G, H, T};
use crate::spec::notation::MIN_N;
use crate::spec::notation::family::Priority;
use crate::spec::notation::formula::Symbol::{self, I, J, K, Phase, Sigma};
use crate::spec::notation::letters::PAPERS_LETTERS;
use crate::spec::notation::level::{self, Anchor, Span, layer};
use crate::spec::{Cell, Formula, Setting, Tables};

/// The constants of `argument/order` and `argument/limit`, which `docs/proof.md` derives.
const LEAST_BASE: u32 = 2;
const LEAST_MARGIN: u32 = 4;

/// A property of the tables that is checked without a goal, for every n at once.
#[derive(Debug, Clone, Serialize)]
pub struct SideCondition {
    pub id: String,
    pub statement: String,
    pub holds: bool,
}

impl SideCondition {
    pub fn new(id: &str, holds: bool, statement: impl Into<String>) -> Self {
        Self { id: id.into(), statement: statement.into(), holds }
    }
}

/// What every goal assumes.
pub fn of_both(tables: &Tables) -> Vec<SideCondition> {
    let family = &tables.family;
    let letters = SideCondition::new("shape/family", family.has_papers_letters(), PAPERS_LETTERS);
    if !letters.holds {
        return vec![letters];
    }
    let is_complete = |setting| {
        let places = tables.cells(setting).map(|cell| (cell.slot(), cell.phase));
        places.sorted().eq(iproduct!(Kind::slots(), 1..=5))
    };
    vec![
        letters,
        SideCondition::new(
            "shape/nodes",
            family.rows.iter().filter_map(|row| row.layers).all(is_extent),
            "each letter runs from a fixed layer to a fixed distance below n, and has a node for every n",
        ),
        SideCondition::new(
            "shape/edges",
            Kind::ALL.into_iter().all(|kind| {
                [family.successors(kind).len(), family.row(kind).successors.len()]
                    == [degree(kind); 2]
            }),
            "player 0 has two edges at each node, F has three, and g, h, s and t have one",
        ),
        SideCondition::new(
            "shape/aliases",
            family.alias_names().map(|(name, _)| name.letter).all_unique(),
            "each letter has at most one name that stands for another node",
        ),
        SideCondition::new("shape/sink", family.successors(T) == [T.of(layer(0))], "t leads to t"),
        SideCondition::new(
            "shape/ordering",
            tables.family.slots().sorted().eq(Kind::slots()),
            "the ordering has each edge of player 0 exactly once",
        ),
        SideCondition::new(
            "shape/cells",
            is_complete(Setting::Game) && is_complete(Setting::Mdp),
            "the completed Figure 6 has one cell for each edge and phase",
        ),
        SideCondition::new(
            "shape/letters",
            letters_are_defined(tables),
            "each cell uses only the letters that its table defines",
        ),
    ]
}

/// What the goals about G_n assume besides, and what Lemma 3 needs.
pub fn of_the_game(tables: &Tables) -> Vec<SideCondition> {
    vec![
        SideCondition::new(
            "game-shape/priorities",
            PlayOrder::of_the_game(&tables.family).is_some(),
            "F, g, h and s are ordered by layer and letter, above the rest; t is lowest, and odd",
        ),
        SideCondition::new(
            "sink-priority",
            tables.family.row(T).priority == Priority::fixed(1),
            "t has priority 1",
        ),
    ]
}

/// What the goals about M_n and LP_n assume besides.
pub fn of_the_mdp(tables: &Tables) -> Vec<SideCondition> {
    let (family, own) = (&tables.family, |kind: Kind| kind.of(level::i()));
    let is_gadget = family.successors(F)[0] == own(H)
        && EXITS.iter().all(|&exit| family.successors(F).contains(&own(exit)))
        && EXITS.iter().all(|&exit| family.successors(exit)[1] == own(F))
        && family.alias_names().all(|(name, _)| ![D, E, F, H].contains(&name.letter));
    vec![
        SideCondition::new(
            "mdp-shape/gadget",
            is_gadget,
            "F_i leads first to h_i, then to d_i and e_i, and edge 1 of d_i and of e_i leads back",
        ),
        SideCondition::new(
            "mdp-shape/rewards",
            PlayOrder::of_the_mdp(tables).is_some(),
            format!(
                "only g, h and s have priorities: all different, ordered by layer, from 0 to {}",
                tables.region.highest_power
            ),
        ),
        SideCondition::new(
            "mdp-shape/figure-7",
            Kind::ALL.into_iter().all(|kind| has_printed_reward(tables, kind)),
            "the family gives each node the priority in M_n that Figure 7 prints",
        ),
        SideCondition::new(
            "mdp-shape/parameters",
            tables.region.least_base >= LEAST_BASE && tables.region.margin >= LEAST_MARGIN,
            format!(
                "the limit argument needs N ≥ {LEAST_BASE} and ε ≤ 1/({LEAST_MARGIN}(R + 1)), and no more is claimed"
            ),
        ),
        SideCondition::new(
            "mdp-shape/ranges",
            (tables.program.constraints.iter().map(|row| row.layers))
                .chain(tables.program.gains(tables.reading).map(|gain| gain.layers))
                .all(|span| ![span.first.anchor, span.last.anchor].contains(&Anchor::I)),
            "in LP_n, no range of i is given in terms of i",
        ),
        SideCondition::new(
            "mdp-shape/chance",
            Kind::slots().all(|slot| routes(tables, slot).is_some()),
            "between two moves of player 0, chance meets no letter twice",
        ),
    ]
}

fn is_extent(Span { first, last }: Span) -> bool {
    (first.anchor, last.anchor) == (Anchor::Zero, Anchor::N)
        && first.offset >= 1
        && last.offset <= 0
        && first.offset <= last.value(0, MIN_N)
}

/// Whether the nodes of `kind` earn in the family's MDP what Figure 7 says, in every layer.
fn has_printed_reward(tables: &Tables, kind: Kind) -> bool {
    let own = tables.family.row(kind).priority;
    let Some(shifted) =
        tables.family.rewards_from.and_then(|from| own.constant.checked_sub_unsigned(from))
    else {
        return false;
    };
    match tables.figure_7.priority(kind) {
        Some(printed) => printed == Priority { constant: shifted, ..own },
        None => own == Priority::fixed(own.constant) && shifted < 0,
    }
}

fn degree(kind: Kind) -> usize {
    match kind {
        F => TAU.len() + 1,
        _ => 1 + usize::from(kind.is_player_0()),
    }
}

/// Elsewhere, the checker and the goals would each give a letter a meaning of their own.
fn letters_are_defined(tables: &Tables) -> bool {
    let avoids = |formula: &Formula, banned: &[Symbol]| !formula.mentions(banned);
    let cells_avoid = |cells: &[Cell], banned| {
        cells.iter().all(|cell| {
            (1..=5).contains(&cell.phase)
                && cell.kind.is_player_0()
                && cell.repair.iter().chain([&cell.printed]).all(|form| avoids(form, banned))
        })
    };
    let figure_5 = tables.columns.iter().all(|column| {
        let banned = &[J, K, Sigma, Phase][usize::from(column.frontier.is_some())..];
        column.frontier.iter().all(|range| avoids(range, &[I, K, Sigma, Phase]))
            && column.cells.iter().all(|bits| !bits.is_empty())
            && column.cells.iter().flatten().all(|bit| !bit.mentions(banned))
    });
    let lemma_4 = tables.responses.iter().all(|case| {
        avoids(&case.when, &[J])
            && avoids(&case.path.pairs, &[Sigma, Phase])
            && case.path.singles.iter().all(|(kind, _)| [G, H].contains(kind))
    });
    figure_5
        && tables.terminal.iter().all(|choice| choice.letter.kind().is_some_and(Kind::is_player_0))
        && lemma_4
        && cells_avoid(&tables.switches, &[J])
        && tables.completion.iter().all(|cells| cells_avoid(cells, &[J]))
        && cells_avoid(&tables.increment, &[J, K, Sigma])
}
