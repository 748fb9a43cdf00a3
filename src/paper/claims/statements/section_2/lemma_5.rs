//! Section 2.4: Figure 6, Lemma 5, and the formulas in its proof.

use crate::paper::claims::method::*;
use crate::paper::proof::results::{PLAYS_OF_THE_GAME, PLAYS_OF_THE_MDP};
use crate::paper::verify::first_wrong_edge;
use crate::paper::verify::states::State;
use crate::spec::notation::Kind::{A, B, C, D, E, F, G, H, S};
use crate::spec::notation::formula::Symbol;
use crate::spec::notation::{Counter, Edge};
use crate::spec::{Cell, Origin, Reading, Tables};
use crate::{Model, Options, Setup};

pub const REMARK: &str =
    "Phase 1: for $𝔟_i = 0$ and $i > ν$, $d_i^0$ improves just if $σ(e_ν) = 1$ and $σ(b_ν) = 1$.";
const RANGE: &str = "We assume $0…0 < 𝔟 < 1…1$.";
pub const BOTH_CELLS: &str =
    "Repair the cells for $a_i^0$ and $d_i^0$, as `cell-a0` and `cell-d0` say.";
pub const REMARK_REPAIR: &str = "Replace the remark by the repaired cell for $d_i^0$ (`cell-d0`).";

/// The cells that pass `filter` agree with the engine at this state.
pub fn cells_hold(s: &Case, reading: Reading, filter: impl Fn(&Cell) -> bool) -> CaseResult {
    let cells = s.setup.cells().filter(|cell| cell.phase == s.state.phase && filter(cell));
    let check = |cell: &Cell| {
        let wrong = first_wrong_edge(cell, reading, &s.state.context(), &s.improving);
        let Some((edge, predicted)) = wrong else { return Ok(()) };
        s.improves(edge, predicted).map_err(|mut witness| {
            witness.is_shown_there = true;
            let formula = cell.formula(reading);
            witness = witness.with(format_args!(
                "the condition ${}$ is {predicted} at $i = {}$",
                formula.notation(),
                edge.node.layer
            ));
            // A cell without i says the same of all its edges, however it is read.
            let mut unchosen = s.state.strategy.edges().map(Edge::other);
            let unlike = unchosen
                .find(|&it| it.slot() == edge.slot() && s.improving.contains(it) == predicted);
            match unlike.filter(|_| !formula.mentions(&[Symbol::I])) {
                Some(other) => witness.with(s.weighing(other)).with(
                    "the cell does not depend on $i$, so under any reading it is wrong for one of \
                     these two edges",
                ),
                None => witness,
            }
        })
    };
    cells.map(check).reduce(Result::and)
}

/// The printed cells that pass `filter`, on every admitted strategy of G_n.
fn as_printed(filter: impl Fn(&Cell) -> bool) -> Finding {
    let options = Options { as_printed: true, ..Options::default() };
    let setups = (3..=7).map(|n| Ok(Setup::new(n, Model::Game, &options)?));
    let filter = |cell: &Cell| cell.origin == Origin::Paper && filter(cell);
    on_admitted(setups, ANY_PHASE, |s, i| {
        given(i == 1).and_then(|()| cells_hold(s, Reading::Printed, filter))
    })
}

fn cell_statement(cell: Cell) -> Statement {
    let (id, slot) = (cell.id(), cell.slot());
    let (phase, edges, printed) = (cell.phase, cell.edges(), cell.printed.notation());
    let text = format!("In phase {phase}, an unchosen ${edges}$ improves just if: ${printed}$.");
    let note = cell
        .our_reading
        .map(|it| format!(" In the condition, {it}: $b_1$ and $b_n$ are no nodes."));
    let goal = id.clone();
    let is_proved = move || proved_with(&[PLAYS_OF_THE_GAME], &[&goal]);
    let claim = match &cell.repair {
        None => statement(id, text, is_proved),
        Some(repair) => statement(id, text, move || as_printed(|cell| cell.slot() == slot))
            .repaired(format!("Read the cell as ${}$.", repair.notation()), is_proved),
    };
    claim.read_as(RANGE.to_string() + &note.unwrap_or_default())
}

/// The remark on d_i^0 in the proofs of Lemmas 5 and 10, where it needs no reading of ours: b_ν
/// exists.
pub fn remark(s: &Case, i: usize) -> CaseResult {
    given(!s.b(i) && i > s.nu && s.setup.graph.has(B.at(s.nu)) && s.sigma(D, i))?;
    let (e, b) = (s.sigma(E, s.nu), s.sigma(B, s.nu));
    let values = format!("$σ(e_ν) = {}$ and $σ(b_ν) = {}$", u8::from(e), u8::from(b));
    Some(s.improves(D.at(i).edge(false), e && b).map_err(|it| it.with(values)))
}

/// The terminal strategy is in the column of phase 3 for b = 1…1, where b+ has n zeros.
fn last_counter() -> Finding {
    let game = setup(3, Model::Game)?;
    let state = State { counter: Counter::new(3, 7u8), phase: 3, strategy: game.terminal() };
    if game.tables.column(3).admits(&state.context(), None).is_some() {
        let case = Case::new(&game, state)?;
        cells_hold(&case, Reading::Printed, |cell| cell.origin == Origin::Paper)
            .transpose()
            .map_err(|it| {
                let it = it.at_step(
                    &game,
                    game.tables.length.at(3) + 1,
                    Some(state.counter.to_string()),
                );
                Box::new(Witness { see: None, ..*case.locate(it) })
            })?;
    }
    checked("the terminal strategy of $G_3$")
}

fn lemma_5_engine() -> Finding {
    on_admitted(up_to(7, Model::Game), ANY_PHASE, |s, i| {
        given(i == 1).and_then(|()| cells_hold(s, Reading::Repaired, |_| true))
    })
}

fn phase_1_g(s: &Case, i: usize) -> CaseResult {
    Some(match s.cycle_edges(i) {
        (true, true) => s.exits_upward(G.at(i), i, &[G.at(i)]),
        (false, true) => s.path_is(G.at(i), |j| s.next(j), &[G.at(i)]),
        (_, false) => {
            let improves = true_that("e_i^1 improves", s.improving.contains(E.at(i).edge(true)));
            s.path_is(G.at(i), |j| s.b(j), &[G.at(i), S.at(0)]).and(s.responds(i, E)).and(improves)
        }
    })
}

fn phase_2_g(s: &Case, i: usize) -> CaseResult {
    Some(if s.with_mu(i) {
        s.exits_upward(G.at(i), i, &[G.at(i)])
    } else {
        s.path_is(G.at(i), |j| s.next(j), &[G.at(i)])
    })
}

fn phase_2_c(s: &Case, i: usize) -> CaseResult {
    given(i > 1)?;
    let edge = if s.b(1) { C.at(s.mu).edge(true) } else { C.at(s.nu).edge(false) };
    Some(
        s.path_is(C.at(i), |j| if i < s.nu { s.next(j) } else { s.b(j) }, &[])
            .and(s.only_improving(C, edge)),
    )
}

fn phase_3_values(s: &Case, i: usize) -> CaseResult {
    given(s.sigma(E, i))?;
    let of_f = if s.sigma(D, i) {
        s.exits_upward(F.at(i), i, &[])
    } else {
        s.path_is(F.at(i), |j| s.next(j), &[])
    };
    Some(of_f.and(s.path_is(S.at(0), |j| s.next(j), &[S.at(0)])))
}

fn phase_3_order(s: &Case, i: usize) -> CaseResult {
    given(s.sigma(E, i)).map(|()| s.ascend(&[F.at(i), S.at(0)]))
}

fn phase_3_order_repaired(s: &Case, i: usize) -> CaseResult {
    given(s.sigma(E, i))
        .map(|()| s.ascend(&if s.next(i) { [S.at(0), F.at(i)] } else { [F.at(i), S.at(0)] }))
}

fn phase_4(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(D, i))?;
    let [of_f, of_d] = [F, D].map(|kind| s.valuation(kind.at(i)));
    let extends = of_f.path().filter(|&v| v != s.id(F.at(i))).eq(of_d.path())
        && of_f.length() == of_d.length() + 1;
    Some(
        s.responds(i, D)
            .and(true_that("Ξ(F_i) extends Ξ(d_i)", extends))
            .and(s.ascend(&[B.at(i - 1), F.at(i)])),
    )
}

fn phase_5_g(s: &Case, i: usize) -> CaseResult {
    Some(if s.next(i) || (i < s.k && s.k == s.mu) {
        s.exits_upward(G.at(i), i, &[G.at(i)])
    } else if i >= s.k {
        s.path_is(G.at(i), |j| s.next(j), &[G.at(i), S.at(0)])
    } else {
        s.path_is(
            G.at(i),
            |j| s.next(j) || (i < j && j < s.k),
            &[S.at(0), G.at(s.k), G.at(i), H.at(i)],
        )
    })
}

fn phase_5_a(s: &Case, i: usize) -> CaseResult {
    given(i == s.k && i > 1)?;
    Some(s.only_improving(A, A.at(i).edge(!s.sigma(A, i))))
}

fn b_cells() -> Finding {
    let goals = ["figure-6/b1", "figure-6/b0", "lemma-10/b1", "lemma-10/b0"];
    proved_with(&[PLAYS_OF_THE_GAME, PLAYS_OF_THE_MDP], &goals)
}

pub fn statements() -> Vec<Statement> {
    let whole = |id, text: &str| {
        statement(id, text, || as_printed(|_| true))
            .read_as(RANGE)
            .repaired(BOTH_CELLS, || proved(&["lemma-5"]))
    };
    let mut all = vec![whole("figure-6", "The table gives the improving switches of each phase.")];
    all.extend(Tables::new(Reading::Printed).switches.into_iter().map(cell_statement));
    all.extend([
        statement(
            "figure-6/completed",
            "Ours: in $G_n$, the cells that Figure 6 leaves open are those of `spec/README.md`.",
            || proved(&["figure-6/completed"]),
        ),
        statement(
            "figure-6/last-counter",
            "Figure 6 gives the improving switches of each phase, for any counter $𝔟$.",
            last_counter,
        )
        .read_as("Lemma 5 gives no range for $𝔟$. We take the widest, which has $𝔟 = 1…1$.")
        .repaired(
            "In Lemmas 5 and 10, assume $0…0 < 𝔟 < 1…1$, as Lemma 6 does. They also need `cell-a0` and \
             `cell-d0`, and Lemma 10 needs `epsilon-bound`.",
            || proved(&["lemma-5", "lemma-10"]),
        ),
        whole(
            "lemma-5",
            "In each strategy of $G_n$ that Figure 5 admits, the improving switches are as Figure \
             6 says.",
        ),
        statement(
            "lemma-5/engine",
            "Lemma 5 with the repaired cells and ours, and with the game engine in place of the \
             automata.",
            lemma_5_engine,
        ),
        formula(
            "lemma-5/proof-1-g",
            "Phase 1: the three cases for $Ξ^{>6}(g_i)$; and if $σ(e_i) = 0$, then $F_i$ moves to \
             $e_i$ and $e_i^1$ improves.",
            &[1],
            phase_1_g,
        ),
        formula("lemma-5/proof-1-d", REMARK, &[1], remark)
            .repaired(REMARK_REPAIR, || {
                proved_with(&[PLAYS_OF_THE_GAME], &["figure-6/d0"])
            }),
        withdrawn(
            "lemma-5/proof-1-d-mu",
            "Ours: the remark `lemma-5/proof-1-d`, with $μ$ for $ν$.",
            "This is an emendation of ours, which the paper does not make.",
        ),
        statement(
            "lemma-5/b-cells",
            "The cells for $b_i^1$ and $b_i^0$ hold in $G_n$ and $M_n$, though neither proof \
             treats them.",
            b_cells,
        ),
        formula("lemma-5/proof-2-g", "Phase 2: the two cases for $Ξ^{>6}(g_i)$.", &[2], phase_2_g),
        formula(
            "lemma-5/proof-2-c",
            "Phase 2: $Ξ^{>6}(c_i)$ follows $𝔟+$ for $i < ν$ and $𝔟$ otherwise; of the $c$ edges \
             only $c_ν^0$ improves for even $𝔟$, and only $c_μ^1$ for odd $𝔟$.",
            &[2],
            phase_2_c,
        ),
        formula(
            "lemma-5/proof-3-values",
            "Phase 3: where $σ(e_i) = 1$, the two cases for $Ξ^{>6}(F_i)$, and $Ξ^{>6}(s)$.",
            &[3],
            phase_3_values,
        ),
        formula(
            "lemma-5/proof-3-order",
            "Phase 3: wherever $σ(e_i) = 1$, $F_i ≺ s$.",
            &[3],
            phase_3_order,
        )
        .repaired(
            "Read: $F_i ≺ s$ if $𝔟+_i = 0$, and $s ≺ F_i$ if $𝔟+_i = 1$.",
            in_game(&[3], phase_3_order_repaired),
        ),
        formula(
            "lemma-5/proof-4",
            "Phase 4: where $σ(d_i) = 0$, $F_i$ moves to $d_i$, $Ξ(F_i) = {F_i} ∪ Ξ(d_i)$, and \
             $σ(d_i) ≺ F_i$.",
            &[4],
            phase_4,
        ),
        formula(
            "lemma-5/proof-5-g",
            "Phase 5: the three cases for $Ξ^{>6}(g_i)$.",
            &[5],
            phase_5_g,
        ),
        formula(
            "lemma-5/proof-5-a",
            "Phase 5: if $k > 1$, then of the $a$ edges only one at $a_k$ improves.",
            &[5],
            phase_5_a,
        ),
    ]);
    all
}
