//! The statements that are decided for every n. `docs/proof.md` leads from them to the results.

use itertools::Itertools;

use super::cells::{
    Scope, chooses, exists, in_column, is_described_by, is_layer, is_running, is_size, is_strategy,
};
use super::game::EncodedGame;
use super::goal::{Goal, Subject};
use super::mdp;
use super::plays::{EncodedEdges, Judge, Start, takes};
use super::rounds::{Rounds, sigma};
use super::variables::{COUNTER, I, J, P, PLAY, Z};
use super::ws1s::Logic;
use crate::spec::notation::{Kind, Slot, slot_name};
use crate::spec::responses::{Response, THRESHOLD};
use crate::spec::{Cell, Origin, Setting, Tables};

/// Whether a goal or a group with this id is wanted. Writing a formula down takes time, so the
/// large groups are left out early.
pub type Wanted<'a> = &'a dyn Fn(&str) -> bool;

/// The goals about G_n.
pub fn of_the_game(tables: &Tables, game: &EncodedGame, is_wanted: Wanted) -> Vec<Goal> {
    let judge = &game.judge();
    let best_response = |phase| {
        Goal::new(
            format!("best-response/phase-{phase}"),
            format!("in phase {phase}, player 1 has a best response and every play ends in t"),
            in_column(tables, phase),
            judge.applies.clone(),
        )
    };
    let mut goals = vec![Goal::new(
        "graph/total",
        "each node has an edge, and each edge that is not optional leads to a node",
        is_size(),
        EncodedEdges(&tables.family).are_total(),
    )];
    goals.extend((1..=5).map(best_response));
    if is_wanted("lemma-4") {
        goals.extend(lemma_4(tables, game));
    }
    let cells = tables.cells(Setting::Game).filter(|cell| is_wanted(&cell.id()));
    goals.extend(cells.map(|cell| of_cell(cell.id(), tables, judge, cell)));
    goals.extend(lemma_6("lemma-6", tables, judge));
    goals
}

/// The goals about M_n.
pub fn of_the_mdp(tables: &Tables, limit: &Judge, is_wanted: Wanted) -> Vec<Goal> {
    let has_limit = |phase| {
        Goal::new(
            format!("limit/phase-{phase}"),
            format!("in phase {phase}, no limit play closes a cycle or meets two open F nodes"),
            in_column(tables, phase),
            limit.applies.clone(),
        )
    };
    let cell = |cell: &Cell| {
        let group = if cell.origin == Origin::Paper { "lemma-10" } else { "mdp-completion" };
        let id = format!("{group}/{}", cell.name());
        is_wanted(&id).then(|| of_cell(id, tables, limit, cell))
    };
    let mut goals = vec![mdp::figure_7(tables), mdp::lemma_8(tables)];
    goals.extend((1..=5).map(has_limit));
    goals.extend(tables.cells(Setting::Mdp).filter_map(cell));
    goals.extend(lemma_6("theorem-6", tables, limit));
    goals
}

/// The node of `kind` in layer j has a priority that Lemma 4 speaks of.
fn is_high(tables: &Tables, kind: Kind) -> Logic {
    let line = tables.family.row(kind).priority;
    let is_above = |layer: &usize| line.at(*layer, 0) > THRESHOLD.cast_signed();
    match line.per_i {
        0 => Logic::constant(is_above(&0)),
        _ => Logic::any((0..).find(is_above).map(|first| Logic::at_most(first, J))),
    }
}

fn lemma_4(tables: &Tables, game: &EncodedGame) -> Vec<Goal> {
    let edges = game.plays.edges;
    let may_matter = |&kind: &Kind| {
        [Kind::G, Kind::H, Kind::S].contains(&kind)
            || is_high(tables, kind) != Logic::constant(false)
    };
    let kept = Kind::ALL.into_iter().filter(may_matter).collect_vec();
    let at_layer = |phase| in_column(tables, phase) & exists(&tables.family, Kind::F, I);
    let applies = |case: &Response, phase| {
        at_layer(phase) & Scope::new(&tables.family, COUNTER, I, phase).holds(&case.when)
    };
    let goal = |(index, case): (usize, &Response)| {
        let hypothesis =
            Logic::any((1..=5).map(|phase| applies(case, phase))) & game.is_best.clone();
        let moves = edges.places(Kind::F).map(|place| {
            takes(&tables.family, Kind::F, place, I)
                & edges.leads((Kind::F, place, I), case.moves_to, I)
        });
        let has_nodes = kept.iter().map(|&kind| {
            let is_member = match kind {
                Kind::G | Kind::H => {
                    Scope::new(&tables.family, COUNTER, I, 0).holds(&case.path.membership(kind))
                }
                _ => Logic::constant(kind == Kind::S && case.path.with_s),
            };
            let is_on_path = PLAY[kind as usize].has(J) & is_high(tables, kind);
            Logic::for_all(J, is_on_path.iff(exists(&tables.family, kind, J) & is_member))
        });
        let play = hypothesis.clone() & game.plays.play(PLAY, Start::Node(Kind::F), &kept);
        let has_path = Logic::exists(&PLAY, Logic::all([play].into_iter().chain(has_nodes)));
        let Response { when, moves_to, path } = case;
        let statement =
            format!("if {when}, then F_i moves to {}_i, with {path}", moves_to.letter());
        let conclusion = Logic::any(moves) & has_path;
        Goal::new(format!("lemma-4/case-{}", index + 1), statement, hypothesis, conclusion)
    };
    let covered = (1..=5).map(|phase| {
        at_layer(phase)
            .implies(Logic::any(tables.responses.iter().map(|case| applies(case, phase))))
    });
    let cover = Goal::new(
        "lemma-4/cover",
        "some case speaks of each F_i",
        Logic::any((1..=5).map(at_layer)),
        Logic::all(covered),
    );
    tables.responses.iter().enumerate().map(goal).chain([cover]).collect()
}

/// A cell of Figure 6, in the tables' reading.
pub fn of_cell(id: String, tables: &Tables, judge: &Judge, cell: &Cell) -> Goal {
    let (formula, &Cell { kind, label, phase, .. }) = (cell.formula(tables.reading), cell);
    if cell.origin == Origin::AlwaysChosen {
        let statement = format!("in phase {phase}, every {} is chosen", cell.edges());
        let hypothesis = in_column(tables, phase) & exists(&tables.family, kind, I);
        return Goal::new(
            id,
            statement,
            hypothesis,
            chooses(&tables.family, kind, label, I)
                & !Scope::new(&tables.family, COUNTER, I, phase).holds(formula),
        );
    }
    let holds = Scope::new(&tables.family, COUNTER, I, phase).holds(formula).named("cell");
    let conclusion = holds.clone() & judge.improves((kind, label))
        | !holds & judge.fails_to_improve((kind, label));
    let statement =
        format!("in phase {phase}, an unchosen {} improves just if: {formula}", cell.edges());
    let hypothesis = in_column(tables, phase) & chooses(&tables.family, kind, !label, I);
    Goal {
        subject: Subject::Cell(cell.clone()),
        ..Goal::new(id, statement, hypothesis, conclusion)
    }
}

/// The invariant that takes the rule from the initial strategy to the terminal one.
fn lemma_6(group: &str, tables: &Tables, judge: &Judge) -> Vec<Goal> {
    let (rounds, slots) = (Rounds::new(tables), tables.family.slots());
    let is_start = rounds.is_start(COUNTER, sigma);
    let counter_is = |bits: Logic| Logic::for_all(P, COUNTER.has(P).iff(bits));
    let none_improves = |state: &Logic, among: &dyn Fn(Slot) -> Logic| {
        let some =
            |slot| Logic::exists(&[I], state.clone() & among(slot) & !judge.fails_to_improve(slot));
        !Logic::any(slots.clone().map(some))
    };
    let step = |slot @ (kind, label): Slot| {
        let (state, phase) = (rounds.is_state(slot), tables.family.phase_of(slot));
        let conclusion = Logic::all([
            in_column(tables, phase),
            Logic::exists(&[I], Logic::equal(I, Z) & judge.improves(slot)),
            none_improves(&state, &|passed| rounds.may_pass(passed, slot)),
            rounds.continues(slot),
        ]);
        let statement = format!(
            "a state before {}_z^{} is in phase {phase}; the rule takes that edge, to another state",
            kind.letter(),
            u8::from(label)
        );
        Goal::new(format!("{group}/step-{}", slot_name(slot)), statement, state, conclusion)
    };
    let start = Goal::new(
        format!("{group}/start"),
        "the initial strategy is in phase 1 and starts the round of counter 1",
        is_described_by(&tables.family, &tables.family.start) & counter_is(Logic::equal(P, 1)),
        in_column(tables, 1) & is_start.clone(),
    );
    let round = Goal::new(
        format!("{group}/round"),
        "the start of a round is a state, and the round has at least two switches",
        is_strategy(&tables.family) & is_running(COUNTER) & is_start.clone(),
        rounds.opens_round(),
    );
    let at_end = is_strategy(&tables.family) & counter_is(is_layer(P)) & is_start;
    let end = Goal::new(
        format!("{group}/end"),
        "at counter 1…1 the strategy is the terminal one, and nothing improves",
        at_end.clone(),
        Logic::all([
            is_described_by(&tables.family, &tables.terminal),
            judge.applies.clone(),
            none_improves(&at_end, &|(kind, _)| exists(&tables.family, kind, I)),
        ]),
    );
    [start, round].into_iter().chain(slots.clone().map(step)).chain([end]).collect()
}
