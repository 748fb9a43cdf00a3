//! Section 2.4: Figure 5, Lemma 4, and the formulas in its proof.

use crate::family::machine::Machine;
use crate::paper::claims::method::*;
use crate::paper::verify::Responses;
use crate::spec::notation::Counter;
use crate::spec::notation::Kind::{B, D, E, F, G, H, S};
use crate::{Model, Node};

const S_NODE: Node = Node { kind: S, layer: 0 };

/// F_i moves to h_i, and on through the set bits above i.
fn leaves_upward(s: &Case, i: usize) -> ValuesMatch {
    s.responds(i, H).and(s.exits_upward(F.at(i), i, &[]))
}

/// F_i moves to d_i, and on through the set bits of b+.
fn leaves_by_d(s: &Case, i: usize) -> ValuesMatch {
    s.responds(i, D).and(s.path_is(F.at(i), |j| s.next(j), &[]))
}

/// F_i moves to e_i, and on through s and the set bits of b in phase 1, or of b+ later.
fn leaves_by_e(s: &Case, i: usize) -> ValuesMatch {
    let bits = |j| if s.state.phase == 1 { s.b(j) } else { s.next(j) };
    s.responds(i, E).and(s.path_is(F.at(i), bits, &[S_NODE]))
}

/// The third case of phases 3 to 5.
fn below_mu(s: &Case, i: usize) -> CaseResult {
    given(i < s.mu && s.mu == s.k)?;
    Some(leaves_upward(s, i).and(s.exits_upward(H.at(i), i, &[])).and(s.ascend(&[H.at(i), S_NODE])))
}

/// The first case of phases 3 to 5.
fn set_in_next(s: &Case, i: usize) -> CaseResult {
    given(s.next(i))?;
    Some(
        true_that("the cycle is closed", s.cycle_edges(i) == (true, true)).and(leaves_upward(s, i)),
    )
}

fn counter_values() -> Finding {
    for_each_n(3..=10, Model::Game, |setup| {
        same(
            "the counters strictly between 0…0 and 1…1",
            (1 << setup.n()) - 2,
            Counter::running(setup.n()).count(),
        )?;
        Ok(Counter::running(setup.n())
            .zip(1u32..)
            .try_for_each(|(b, value)| same("|b|", value.into(), b.value()))?)
    })
}

fn lemma_4_engine() -> Finding {
    on_admitted(up_to(7, Model::Game), ANY_PHASE, |s, i| {
        let (1, Machine::Game(engine)) = (i, &s.machine) else { return None };
        let mismatch = Responses::new(s.setup).check(s.setup, engine.as_ref(), &s.state.context());
        Some(
            mismatch.map_or(Ok(()), |(case, expected, actual)| {
                Err(Witness::new(case, expected, actual))
            }),
        )
    })
}

fn phase_1_closed(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) == (true, true))?;
    Some(leaves_upward(s, i))
}

fn phase_1_open(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) != (true, true))?;
    Some(
        true_that("i ≥ μ", i >= s.mu)
            .and(s.path_is(S_NODE, |j| s.b(j), &[S_NODE]))
            .and(s.exits_upward(H.at(i), i, &[])),
    )
}

fn phase_1_d(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(D, i))?;
    Some(s.path_is(S_NODE, |j| s.next(j), &[]))
}

fn phase_1_d_repaired(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(D, i)).map(|()| s.path_is(D.at(i), |j| s.next(j), &[]))
}

fn phase_1_second(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) == (true, false))?;
    Some(s.ascend(&[E.at(i), H.at(i)]).and(leaves_by_e(s, i)))
}

fn phase_1_third(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) == (false, true))?;
    Some(s.ascend(&[D.at(i), H.at(i)]).and(leaves_by_d(s, i)))
}

fn phase_1_fourth(s: &Case, i: usize) -> CaseResult {
    given(s.cycle_edges(i) == (false, false))?;
    Some(s.ascend(&[E.at(i), D.at(i), H.at(i)]).and(leaves_by_e(s, i)))
}

fn phase_2_first(s: &Case, i: usize) -> CaseResult {
    given(s.with_mu(i))?;
    Some(
        true_that("the cycle is closed", s.cycle_edges(i) == (true, true)).and(leaves_upward(s, i)),
    )
}

fn phase_2_second(s: &Case, i: usize) -> CaseResult {
    given(!s.with_mu(i))?;
    let edges = true_that(
        "i > μ, σ(d_i) = 0 and σ(e_i) = 1",
        i > s.mu && s.cycle_edges(i) == (false, true),
    );
    let paths = s.exits_upward(H.at(i), i, &[]).and(s.path_is(B.at(i - 1), |j| s.next(j), &[]));
    Some(edges.and(paths).and(s.ascend(&[B.at(i - 1), H.at(i)])).and(leaves_by_d(s, i)))
}

fn phases_3_and_4_second(s: &Case, i: usize) -> CaseResult {
    given(!s.with_mu(i))?;
    let paths =
        s.path_is(B.at(i - 1), |j| s.next(j), &[]).and(s.path_is(S_NODE, |j| s.next(j), &[S_NODE]));
    let response = if s.sigma(D, i) { leaves_by_e(s, i) } else { leaves_by_d(s, i) };
    Some(
        paths
            .and(s.exits_upward(H.at(i), i, &[]))
            .and(s.ascend(&[B.at(i - 1), S_NODE, H.at(i)]))
            .and(response),
    )
}

fn phase_5_second(s: &Case, i: usize) -> CaseResult {
    given(!s.next(i) && i >= s.k)?;
    let paths = s.path_is(H.at(i), |j| s.next(j) && j > i, &[H.at(i)]).and(s.path_is(
        S_NODE,
        |j| s.next(j),
        &[S_NODE],
    ));
    Some(paths.and(s.ascend(&[S_NODE, H.at(i)])).and(leaves_by_e(s, i)))
}

fn phase_5_fourth(s: &Case, i: usize) -> CaseResult {
    given(i < s.k && s.k < s.mu)?;
    let extra: Vec<Node> = (i..s.k).flat_map(|j| [G.at(j + 1), H.at(j)]).chain([S_NODE]).collect();
    let paths =
        [F, H].into_iter().try_for_each(|kind| s.path_is(kind.at(i), |j| s.next(j), &extra));
    Some(paths.and(s.ascend(&[H.at(i), S_NODE])).and(s.responds(i, H)))
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "counter-values",
            "$𝔟 ↦ |𝔟|$ is a bijection, and $𝔟+$ is the configuration of value $|𝔟| + 1$.",
            counter_values,
        ),
        statement(
            "figure-5",
            "Before each switch, the strategy is in the column of its phase.",
            || proved(&["theorem-4"]),
        )
        .read_as("In phase 1, $j$ may be $n + 1$."),
        statement(
            "lemma-4",
            "In each strategy that Figure 5 admits, $τ_σ(F_i)$ and $Ξ^{>6}(F_i)$ are as the six \
             cases say.",
            || proved(&["lemma-4"]),
        )
        .read_as("The absent $d_1$ counts as $σ(d_1) = 1$, and $0…0 < 𝔟 < 1…1$."),
        statement(
            "lemma-4/engine",
            "Lemma 4, with the game engine in place of the automata.",
            lemma_4_engine,
        ),
        formula(
            "lemma-4/proof-1-closed",
            "Phase 1: if $σ(d_i) = σ(e_i) = 1$, then $F_i$ moves to $h_i$ and on through the set \
             bits above $i$.",
            &[1],
            phase_1_closed,
        ),
        formula(
            "lemma-4/proof-1-open",
            "Phase 1: otherwise $i ≥ μ$, $s$ goes through the set bits of $𝔟$, and $h_i$ through \
             those above $i$.",
            &[1],
            phase_1_open,
        ),
        formula(
            "lemma-4/proof-1-d",
            "Phase 1: if $σ(d_i) = 0$, then $Ξ^{>6}(s) = {g_j, h_j : 𝔟+_j = 1}$.",
            &[1],
            phase_1_d,
        )
        .repaired("Read $Ξ^{>6}(d_i)$ for $Ξ^{>6}(s)$ there.", in_game(&[1], phase_1_d_repaired)),
        formula(
            "lemma-4/proof-1-second",
            "Phase 1: if $σ(d_i) = 1$ and $σ(e_i) = 0$, then $e_i ≺ h_i$, and $F_i$ moves to \
             $e_i$.",
            &[1],
            phase_1_second,
        ),
        formula(
            "lemma-4/proof-1-third",
            "Phase 1: if $σ(d_i) = 0$ and $σ(e_i) = 1$, then $d_i ≺ h_i$, and $F_i$ moves to \
             $d_i$.",
            &[1],
            phase_1_third,
        ),
        formula(
            "lemma-4/proof-1-fourth",
            "Phase 1: if $σ(d_i) = σ(e_i) = 0$, then $e_i ≺ d_i ≺ h_i$, and $F_i$ moves to $e_i$.",
            &[1],
            phase_1_fourth,
        ),
        formula(
            "lemma-4/proof-2-first",
            "Phase 2: if $𝔟^μ_i = 1$, then $σ(d_i) = σ(e_i) = 1$, and $F_i$ moves to $h_i$.",
            &[2],
            phase_2_first,
        ),
        formula(
            "lemma-4/proof-2-second",
            "Phase 2: if $𝔟^μ_i = 0$, then $b_{i−1}$ goes through the set bits of $𝔟+$, $b_{i−1} \
             ≺ h_i$, and $F_i$ moves to $d_i$.",
            &[2],
            phase_2_second,
        ),
        formula(
            "lemma-4/proof-34-first",
            "Phases 3 and 4: if $𝔟+_i = 1$, then $σ(d_i) = σ(e_i) = 1$, and $F_i$ moves to $h_i$.",
            &[3, 4],
            set_in_next,
        ),
        formula(
            "lemma-4/proof-34-second",
            "Phases 3 and 4: if $𝔟^μ_i = 0$, then $b_{i−1} ≺ s ≺ h_i$, and $F_i$ moves to $d_i$ \
             if $σ(d_i) = 0$ and to $e_i$ if not.",
            &[3, 4],
            phases_3_and_4_second,
        ),
        formula(
            "lemma-4/proof-34-third",
            "Phases 3 and 4: if $i < μ = k$, then $h_i ≺ s$, and $F_i$ moves to $h_i$.",
            &[3, 4],
            below_mu,
        ),
        formula(
            "lemma-4/proof-5-first",
            "Phase 5: if $𝔟+_i = 1$, then $σ(d_i) = σ(e_i) = 1$, and $F_i$ moves to $h_i$.",
            &[5],
            set_in_next,
        ),
        formula(
            "lemma-4/proof-5-second",
            "Phase 5: if $𝔟+_i = 0$ and $i ≥ k$, then $h_i$ goes through the bits of $𝔟+$ above \
             $i$, $s ≺ h_i$, and $F_i$ moves to $e_i$.",
            &[5],
            phase_5_second,
        ),
        formula(
            "lemma-4/proof-5-third",
            "Phase 5: if $i < μ = k$, then $h_i ≺ s$, and $F_i$ moves to $h_i$.",
            &[5],
            below_mu,
        ),
        formula(
            "lemma-4/proof-5-fourth",
            "Phase 5: if $i < k < μ$, then $h_i ≺ s$, and $h_i$ and $F_i$ have $Ξ^{>6}(s) ∪ \
             {g_{j+1}, h_j : i ≤ j < k}$.",
            &[5],
            phase_5_fourth,
        ),
    ]
}
