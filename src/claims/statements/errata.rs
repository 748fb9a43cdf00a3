//! One erratum for each fault of the paper, by descending weight, with the claims that it touches.
//!
//! This list decides nothing. An erratum stands only while its witness is found.

use serde::Serialize;

use super::gaps;
use super::section_2::{examples, lemma_6};
use crate::claims::method::*;
use FaultKind::{Ambiguity, FalseStatement, Gap, Misprint};

/// What sort of fault it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FaultKind {
    /// The text says something that is not so.
    FalseStatement,
    /// What it says is true, but its proof does not show that.
    Gap,
    /// A wrong symbol or word, where the right one is plain.
    Misprint,
    /// The text has two readings, and fails under one.
    Ambiguity,
}

/// A fault of the paper, in our words.
#[derive(Debug, Clone, Serialize)]
pub struct Erratum {
    pub id: &'static str,
    pub kind: FaultKind,
    /// Whether it is one of the few that matter.
    pub main: bool,
    /// Where in the paper.
    pub place: &'static str,
    /// What is wrong, in one line.
    pub summary: Prose,
    /// What to read instead.
    pub correction: Prose,
    pub consequence: Prose,
    /// The first has the witness, unless the erratum has a check of its own.
    pub claims: &'static [&'static str],
    /// The ledger computes it. Without one, the erratum does not stand.
    pub witness: Option<Box<Witness>>,
    pub command: String,
    #[serde(skip)]
    pub check: Option<fn() -> Finding>,
}

fn fault(
    id: &'static str,
    kind: FaultKind,
    place: &'static str,
    claims: &'static [&'static str],
) -> Erratum {
    Erratum {
        id,
        kind,
        main: false,
        place,
        summary: Prose::default(),
        correction: Prose::default(),
        consequence: "None: no later argument depends on it.".into(),
        claims,
        witness: None,
        command: format!("cunningham witness {id}"),
        check: None,
    }
}

impl Erratum {
    fn says(self, summary: &str, correction: impl Into<Prose>) -> Self {
        Self { summary: summary.into(), correction: correction.into(), ..self }
    }

    fn so(self, consequence: &str) -> Self {
        Self { consequence: consequence.into(), ..self }
    }

    fn shown_by(self, check: fn() -> Finding) -> Self {
        Self { check: Some(check), ..self }
    }
}

const CELLS_UNUSED: &str = "Lemmas 5 and 10 need the repair. The theorems stand.";

/// The faults that a reader who relies on the paper should know of.
fn main_faults() -> Vec<Erratum> {
    vec![
        fault(
            "objective-terms",
            FalseStatement,
            "Section 4.4",
            &["lp-objective", "theorem-7/as-printed", "theorem-8/as-printed"],
        )
        .says(
            "The objective of $LP_n$ lacks three terms.",
            "Add $(b_2^0 + c_2^0 + d_2^0)·(⟨g_1⟩ + ε⟨h_1⟩)$, as these edges enter $g_1$ too.",
        )
        .so("Theorems 7 and 8 need the repair: without it, $LP_6$ takes fewer than $2^6$ pivots."),
        fault("epsilon-bound", FalseStatement, "Section 3.2", &["epsilon", "theorem-6/as-printed"])
            .says(
                "The bound $ε ≤ 1/(2n)$ is too weak.",
                format!("Ask for {}.", wording::epsilon_bound(&TABLES)),
            )
            .so("Theorems 6 to 8 need the repair: at $ε = 1/12$, $M_6$ takes fewer than $2^6$ \
             switches."),
        fault(
            "cell-d0",
            FalseStatement,
            "Figure 6",
            &[
                "figure-6/d0",
                "figure-6",
                "lemma-5",
                "lemma-5/proof-1-d",
                "lemma-5/proof-1-d-mu",
                "lemma-10",
                "lemma-10/proof-1-d",
            ],
        )
        .says(
            "The cell for $d_i^0$ is wrong, as is the remark on it in two proofs.",
            "Read: $𝔟^μ_i = 0$, $σ(e_μ) = 1$, $σ(b_μ) = 1$, and $i < ν$ or $σ(b_ν) = 0$. Drop a \
         condition on a $𝔟$ node that does not exist.",
        )
        .so(CELLS_UNUSED),
        fault("cell-a0", FalseStatement, "Figure 6", &["figure-6/a0"])
            .says(
                "The cell for $a_i^0$ compares $σ(a_{i+1})$ with the wrong bit.",
                "Read $σ(a_{i+1}) = 𝔟+_{i+1}$.",
            )
            .so(CELLS_UNUSED),
        fault(
            "missing-switches",
            FalseStatement,
            "Lemma 6, proof",
            &["lemma-6/sequence", "lemma-6/sequence-mu"],
        )
        .says(
            "For even $𝔟$, the sequence of switches lacks $b_ν^0$ and $c_ν^0$.",
            "Add $b_ν^0$ to phase 1 and $c_ν^0$ to phase 2, where those nodes exist.",
        )
        .so("None for Theorem 4, which is proved with the repaired sequence."),
        fault("passed-c-edges", Gap, "Lemma 6, proof", &["lemma-6/cells-suffice"])
            .says(
                "The rule passes over $c$ edges of which Figure 6 says nothing.",
                "Write “no” for the two ? of $c_i^0$ and $c_i^1$ in phase 3.",
            )
            .so("None for Theorem 4: both cells are proved.")
            .shown_by(lemma_6::figure_6_decides_the_run),
        fault(
            "reward-sums",
            FalseStatement,
            "Lemma 9",
            &["lemma-9/1", "lemma-9", "values-bounded"],
        )
        .says(
            "Sums of rewards, and values, are not bounded by $N + 1$ or by $1/ε$.",
            "Read $N^(2n+1)$ for $N + 1$, take $ε$ as repaired, and bound the values only for the \
             policies of Figure 5.",
        )
        .so("None once $ε$ is repaired."),
        fault("improving-sets", FalseStatement, "Lemma 12, proof", &["same-improving-switches"])
            .says(
                "$M_n$ has improving switches that $G_n$ lacks.",
                "Along the run, those of $G_n$ are among those of $M_n$.",
            )
            .so("None: the proof needs only that direction, and the rule makes the same switches."),
        fault("dimension", FalseStatement, "Section 5.2", &["cube-dimension"])
            .says("$H_n$ and $A_n$ are called n-cubes.", "Their dimension is $d = 5(n − 1)$.")
            .so("Theorem 8 stands. In the dimension $d$, its bound is $2^(d/5 + 1)$."),
    ]
}

/// The rest.
fn slips() -> Vec<Erratum> {
    vec![
        fault("b-cells", Gap, "Lemmas 5 and 10, proofs", &["lemma-5/b-cells"])
            .says("The cells for $b_i^1$ and $b_i^0$ are never treated.", "Both cells are right.")
            .shown_by(gaps::b_cells),
        fault("every-edge", Gap, "Lemma 12, proof", &["lemma-12/every-edge"])
            .says(
                "Theorem 7 is cited for every edge, but covers only the path.",
                "Cite Lemmas 7 and 11, and leave ties to the perturbation.",
            )
            .shown_by(gaps::every_edge),
        fault("round-end", FalseStatement, "Lemma 6", &["lemma-6/literal"]).says(
            "A round need not end at $e_1^1$ or at an a edge.",
            "Let $z'$ be a place that the rule passes, not a switch.",
        ),
        fault("gadget-weights", FalseStatement, "Lemma 10, proof", &["lemma-10/proof-1-g-weights"])
            .says(
                "With one exit open, $val(g_i)$ leaves out the cycle through $F_i$.",
                "Read $2ε/(1 + ε)$ for $ε$ there.",
            ),
        fault("b-below-mu", FalseStatement, "Lemma 10, proof", &["lemma-10/proof-4-b"]).says(
            "In phase 4, $val(b_i)$ is not $S_1$ for $i < μ$.",
            "It is $⟨g_1⟩ + ⟨s⟩ + S_μ + ε·O(1)$, still below $S_μ$.",
        ),
        fault("f-below-s", FalseStatement, "Lemma 5, proof", &["lemma-5/proof-3-order"]).says(
            "In phase 3, $F_i ≺ s$ lacks its condition.",
            "Add $𝔟+_i = 0$, as the cell has it.",
        ),
        fault("sink-row", FalseStatement, "Section 4.2", &["primal-program"]).says(
            "With a constraint for each node, (P) is infeasible.",
            "Give the sink no constraint, as $LP_n$ does.",
        ),
        fault("same-value", FalseStatement, "Section 3.1", &["mdp-same-value"]).says(
            "$val$ is called the reward per turn, the same at all nodes.",
            "It is the expected total reward.",
        ),
        fault("edge-reward", FalseStatement, "Section 3.1", &["mdp-improving-switch"])
            .says(
                "An improving switch is defined without the edge's reward.",
                "Compare $r(u, v') + val(v')$ with $val(u)$.",
            )
            .so("None: in $M_n$ the controller's edges have no reward."),
        fault("cycle-priorities", FalseStatement, "Section 2.2", &["priorities-on-cycles"]).says(
            "Priorities repeat on some cycles of $G_n$.",
            "The highest on each cycle is unique, which is enough.",
        ),
        fault("shorter-path", FalseStatement, "Section 2.2, example", &["example-valuation-order"])
            .says(
                "The longer path to the even node $F_2$ is called the better.",
                "Swap the first two valuations.",
            ),
        fault("example-d2", FalseStatement, "Section 2.2, example", &["example-improving-switch"])
            .says("$(d_2, F_2)$ need not improve.", "Assume $σ(e_2) = F_2$ as well."),
        fault("cycle-length-only", FalseStatement, "Theorem 1 (cited)", &["theorem-1"]).says(
            "In a degenerate case, a switch changes no valuation.",
            "State it for sink games, where it is used.",
        ),
        fault(
            "first-edge-of-e1",
            Misprint,
            "Sections 3.3 and 5.2",
            &["initial-policy", "starting-vertex"],
        )
        .says("The start has $e_1^0$.", "Read $e_1^1$, as in Sections 2.3 and 4.4.")
        .so("None: the run only gains one switch at its beginning."),
        fault("omega-for-reward", Misprint, "Section 4.4", &["lp-objective/omega"])
            .says("The objective has the priority $Ω(v)$.", "Read the reward $⟨v⟩$."),
        fault(
            "mu-for-nu",
            Misprint,
            "Lemma 10, proof",
            &["lemma-10/proof-1-e", "lemma-10/proof-1-g"],
        )
        .says("In phase 1, $s$ leads to $S_μ$.", "Read $S_ν$."),
        fault("nu-for-mu", Misprint, "Lemma 6, proof", &["lemma-6/sequence-nu"])
            .says("Phase 4 has the undefined $𝔟^ν$.", "Read $𝔟^μ_i$."),
        fault("s-for-d", Misprint, "Lemma 4, proof", &["lemma-4/proof-1-d"])
            .says("For $σ(d_i) = 0$, phase 1 gives $Ξ^{>6}(s)$.", "Read $Ξ^{>6}(d_i)$."),
        fault("rows-6-and-7", Misprint, "Figure 4", &["figure-4/order", "figure-4"])
            .says("$e_3^0$ is switched before $e_1^0$.", "Swap them."),
        fault("first-gadget", Misprint, "Figure 7", &["figure-7"]).says(
            "The table has no row for $F_1$, which lacks $d_1$.",
            "$F_1$ moves to $e_1$ with probability $1 − ε$, as the constraint $(e_1)$ has it.",
        ),
        fault("h-for-a", Misprint, "After Lemma 12", &["h-is-auso"])
            .says("$H_n$ is called an AUSO.", "Read $A_n$."),
        fault("edges-for-nodes", Misprint, "Lemma 11", &["lemma-11/index"])
            .says("The values are summed over $u ∈ E_0$.", "Read $u ∈ V_0$."),
        fault("priority-count", Misprint, "Section 3.2", &["mdp-priority-count"]).says(
            "$2n$ nodes are said to have a priority.",
            "With $s$ they are $2n + 1$. Any $N ≥ 2$ will do.",
        ),
        fault("last-index", Misprint, "Theorem 3", &["theorem-3/index"])
            .says("$σ_{N−1}$ is called optimal.", "Read $σ_N$."),
        fault("swapped-orders", Misprint, "Section 2.2", &["improvement-rule"])
            .says("An improvement rule has $⊲$ and $⊴$ the wrong way round.", "Swap them."),
        fault("f1-for-f3", Misprint, "Section 2.1, example", &["example-winning-region"])
            .says("Player 1 sets $σ(F_1) = h_3$.", "Read $σ(F_3)$."),
        fault("last-counter", Ambiguity, "Lemmas 5 and 10", &["figure-6/last-counter"]).says(
            "The range of $𝔟$ is not given, and at $1…1$ a cell fails.",
            "Assume $0…0 < 𝔟 < 1…1$, as Lemma 6 does.",
        ),
        fault("edges-of-h", Ambiguity, "Section 5.2", &["lemma-12/all-strategies"]).says(
            "If $H_n$ has the edges of all strategies, $A_n$ does not agree with it.",
            "Take those of the strategies of the run.",
        ),
        fault("probability-or-count", Ambiguity, "Section 4.2", &["primal-variables"]).says(
            "$x(u, v)$ is called a probability (frequency), and can exceed 1.",
            "It is the expected number of uses, summed over all starts.",
        ),
        fault("length-on-a-cycle", Ambiguity, "Section 2.2", &["example-improving-switch/cycle"])
            .says(
                "A node on a cycle has length 0 in one place, and its distance in another.",
                "Choose one. No comparison in a sink game depends on it.",
            )
            .shown_by(examples::length_on_a_cycle),
    ]
}

/// All errata by descending weight, without their witnesses.
pub fn all() -> impl Iterator<Item = Erratum> {
    main_faults().into_iter().map(|it| Erratum { main: true, ..it }).chain(slips())
}
