//! One erratum for each fault of the paper, by descending weight, with the claims that it touches.
//!
//! This list decides nothing. An erratum stands only while its witness is found.

use serde::Serialize;

use super::gaps;
use super::section_2::{examples, lemma_6};
use crate::paper::claims::method::*;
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
    /// Whether a lower bound fails or changes unless it is repaired.
    pub bears_on_a_bound: bool,
    /// Where in the paper.
    pub place: &'static str,
    /// What is wrong, in one line.
    pub summary: Prose,
    /// What to read instead. The ledger takes it from the repairs of the statements `charged`.
    pub correction: Prose,
    pub consequence: Prose,
    /// All claims that it touches.
    pub claims: Vec<&'static str>,
    /// The ledger computes it. Without one, the erratum does not stand.
    pub witness: Option<Box<Witness>>,
    pub command: String,
    /// The refuted claims that make its case, each with its witness and its checked repair.
    #[serde(skip)]
    pub charged: &'static [&'static str],
    /// The claims that bear out its consequence, or the mending of a gap.
    #[serde(skip)]
    pub evidence: &'static [&'static str],
    /// What finds the witness where no claim is refuted.
    #[serde(skip)]
    pub check: Option<fn() -> Finding>,
}

type Ids = &'static [&'static str];

fn fault(id: &'static str, kind: FaultKind, place: &'static str, charged: Ids) -> Erratum {
    Erratum {
        id,
        kind,
        main: false,
        bears_on_a_bound: false,
        place,
        summary: Prose::default(),
        correction: Prose::default(),
        consequence: Prose::default(),
        claims: charged.to_vec(),
        witness: None,
        command: format!("cunningham witness {id}"),
        charged,
        evidence: &[],
        check: None,
    }
}

impl Erratum {
    fn says(self, summary: &str, consequence: &str) -> Self {
        Self { summary: summary.into(), consequence: consequence.into(), ..self }
    }

    fn borne_out_by(self, evidence: Ids) -> Self {
        Self { evidence, ..self.touching(evidence) }
    }

    fn touching(mut self, claims: Ids) -> Self {
        self.claims.extend(claims);
        self
    }

    fn shown_by(self, check: fn() -> Finding, correction: &str) -> Self {
        Self { check: Some(check), correction: correction.into(), ..self }
    }
}

const CELLS: &str = "Lemmas 5 and 10 need the repair. The theorems hold all the same.";
const EXAMPLE: &str = "Only the example is affected.";
const REMARK: &str = "No later argument uses the faulty words.";
const SEQUENCE: &str = "Theorem 4 holds all the same, and is proved with the repaired sequence.";
const FORMULA: &str = "The lemma does not depend on it: with its cells repaired, it is proved \
                       without this formula.";

/// The faults without whose repair a lower bound fails, has no meaning, or reads as another.
#[rustfmt::skip]
fn of_the_bounds() -> Vec<Erratum> {
    vec![
        fault("objective-terms", FalseStatement, "Section 4.4", &["lp-objective"])
            .says("The objective of $LP_n$ lacks the terms of $b_2^0$, $c_2^0$ and $d_2^0$, which enter $g_1$.",
                  "Theorems 7 and 8 need the repair.")
            .borne_out_by(&["theorem-7/as-printed"])
            .touching(&["theorem-8/as-printed"]),
        fault("omega-for-reward", Misprint, "Section 4.4", &["lp-objective/omega"])
            .says("The objective of $LP_n$ has the priority $Ω(v)$ in place of the reward $⟨v⟩$.",
                  "The reward is plainly meant, but Theorems 7 and 8 need it.")
            .borne_out_by(&["theorem-7/omega"]),
        fault("epsilon-bound", FalseStatement, "Section 3.2", &["epsilon"])
            .says("The bound $ε ≤ 1/(2n)$ is too weak. The accepted manuscript is reported to have the \
                   smaller bound $ε ≤ N^−(2n)$, so a reader of the published paper may not meet this one.",
                  "Theorems 6 to 8 need the repair. The same sentence already asks in words that $1/ε$ be \
                   far above every reward.")
            .borne_out_by(&["theorem-6/as-printed", "epsilon/manuscript"]),
        fault("first-gadget", Misprint, "Figure 7", &["figure-7"])
            .says("The table has no row for $F_1$, which has no $d_1$ to move to.",
                  "Without the repair $M_n$ is no MDP, so Theorem 6 needs it. $LP_n$ has it as printed."),
        fault("dimension", FalseStatement, "Section 5.2", &["cube-dimension"])
            .says("$H_n$ and $A_n$ are called $n$-cubes.",
                  "Theorem 8 holds as stated, in $n$. In the cube's dimension $d$, its bound is \
                   $2^(d/5 + 1)$ and not $2^d$."),
    ]
}

/// The faults that a reader who follows the proofs should know of.
#[rustfmt::skip]
fn of_the_proofs() -> Vec<Erratum> {
    vec![
        fault("cell-d0", FalseStatement, "Figure 6", &["figure-6/d0", "lemma-5/proof-1-d"])
            .says("The cell for $d_i^0$ is wrong, as is the remark on it in the proofs of Lemmas 5 and 10.", CELLS)
            .touching(&["figure-6", "lemma-5", "lemma-5/proof-1-d-mu", "lemma-10", "lemma-10/proof-1-d"]),
        fault("cell-a0", FalseStatement, "Figure 6", &["figure-6/a0"])
            .says("The cell for $a_i^0$ compares $σ(a_{i+1})$ with the wrong bit.", CELLS),
        fault("missing-switches", FalseStatement, "Lemma 6, proof", &["lemma-6/sequence"])
            .says("For even $𝔟$, the sequence of switches lacks $b_ν^0$ and $c_ν^0$.", SEQUENCE)
            .touching(&["lemma-6/sequence-mu"]),
        fault("round-end", FalseStatement, "Lemma 6", &["lemma-6/literal", "lemma-6/any-strategy"])
            .says("A round need not end at $e_1^1$ or at an $a$ edge, and it must begin at the start of phase 1.",
                  "Theorem 4 holds all the same, as the run meets the repaired hypothesis in every round."),
        fault("passed-c-edges", Gap, "Lemma 6, proof", &[])
            .says("The rule passes over $c$ edges of which Figure 6 says nothing.",
                  "Theorem 4 holds all the same, and both new cells are proved.")
            .shown_by(lemma_6::figure_6_decides_the_run,
                      "In Figure 6, write “no” for $c_i^0$ and for $c_i^1$ in phase 3.")
            .borne_out_by(&["lemma-6/cells-suffice"]),
        fault("reward-sums", FalseStatement, "Lemma 9, and the sentence before it", &["lemma-9/1", "values-bounded"])
            .says("Sums of rewards are not bounded by $N + 1$, nor values by $1/ε$.",
                  "Once $ε$ is repaired, Theorem 6 needs nothing more.")
            .touching(&["lemma-9"]),
        fault("improving-sets", FalseStatement, "Lemma 12, proof", &["same-improving-switches"])
            .says("$M_n$ has improving switches that $G_n$ lacks.",
                  "The proof needs only the other direction, and the rule makes the same switches on both."),
    ]
}

/// The rest.
#[rustfmt::skip]
fn slips() -> Vec<Erratum> {
    vec![
        fault("b-cells", Gap, "Lemmas 5 and 10, proofs", &[])
            .says("The cells for $b_i^1$ and $b_i^0$ are never treated.", "Both cells are right.")
            .shown_by(gaps::b_cells, "Add the $b$ edges to the case of phase 1.")
            .borne_out_by(&["lemma-5/b-cells"]),
        fault("every-edge", Gap, "Lemma 12, proof", &[])
            .says("Theorem 7 is cited for every edge of the cube, but covers only the path.",
                  "Theorem 8 needs only the edges at the vertices of the path.")
            .shown_by(gaps::every_edge, "Cite Lemmas 7 and 11, and leave ties to the perturbation.")
            .borne_out_by(&["lemma-12/every-edge"]),
        fault("gadget-weights", FalseStatement, "Lemma 10, proof", &["lemma-10/proof-1-g-weights"])
            .says("If just one of $d_i$ and $e_i$ leads back, $val(g_i)$ leaves out that cycle.", FORMULA),
        fault("b-below-mu", FalseStatement, "Lemma 10, proof", &["lemma-10/proof-4-b"])
            .says("In phase 4, $val(b_i)$ is not $S_1$ for $i < μ$.", "The inequalities that use it still hold.")
            .borne_out_by(&["lemma-10/proof-4-gain"]),
        fault("f-below-s", FalseStatement, "Lemma 5, proof", &["lemma-5/proof-3-order"])
            .says("In phase 3, $F_i ≺ s$ lacks its condition.", "The cell for $e_i^0$ has it, and is right."),
        fault("sink-row", FalseStatement, "Section 4.2", &["primal-program"])
            .says("(P) is infeasible for a unichain MDP whose recurrent class has a node of $V_0$.",
                  "$M_n$ is not affected, as its sink $t$ is not in $V_0$."),
        fault("same-value", FalseStatement, "Section 3.1", &["mdp-same-value"])
            .says("$val$ is called the reward per turn, and the same at all nodes.", REMARK),
        fault("edge-reward", FalseStatement, "Section 3.1", &["mdp-improving-switch"])
            .says("An improving switch is defined without the edge's reward.",
                  "$M_n$ is not affected, as no edge from a node with a choice has a reward."),
        fault("cycle-priorities", FalseStatement, "Section 2.2", &["priorities-on-cycles"])
            .says("Priorities repeat on some cycles of $G_n$.",
                  "The definition of a valuation needs only the repaired statement."),
        fault("shorter-path", FalseStatement, "Section 2.2, example", &["example-valuation-order"])
            .says("The longer path to the even node $F_2$ is called the better.", EXAMPLE),
        fault("example-d2", FalseStatement, "Section 2.2, example", &["example-improving-switch"])
            .says("$(d_2, F_2)$ need not improve.", EXAMPLE),
        fault("cycle-length-only", FalseStatement, "Theorem 1 (cited)", &["theorem-1"])
            .says("A switch that changes only the length of a cycle can leave every valuation as it was.",
                  "$G_n$ is not affected, as it is a sink game."),
        fault("first-edge-of-e1", Misprint, "Sections 3.3 and 5.2", &["initial-policy"])
            .says("The start has $e_1^0$, where Sections 2.3 and 4.4 have $e_1^1$.",
                  "Without the repair the run is one switch longer, so the bounds hold either way.")
            .borne_out_by(&["initial-policy/effect"])
            .touching(&["starting-vertex"]),
        fault("mu-for-nu", Misprint, "Lemma 10, proof", &["lemma-10/proof-1-e", "lemma-10/proof-1-g"])
            .says("In phase 1, the play from $s$ is said to earn $S_μ$, where it earns $S_ν$.", FORMULA),
        fault("if-s-mu", Misprint, "Lemma 10, proof", &["lemma-10/proof-4-heading"])
            .says("In phase 4, a case is headed “if $S_μ$”.", FORMULA),
        fault("e-for-z", Misprint, "Lemma 6", &["lemma-6/any-edge"])
            .says("The hypothesis has an $e$ that is not introduced.", "The conclusion shows that $z$ is meant."),
        fault("nu-for-mu", Misprint, "Lemma 6, proof", &["lemma-6/sequence-nu"])
            .says("Phase 4 has the undefined $𝔟^ν$.", SEQUENCE),
        fault("index-of-b-plus", Misprint, "Lemma 6, proof", &["lemma-6/sequence-index"])
            .says("In phase 3, $𝔟+$ lacks its index.", SEQUENCE),
        fault("s-for-d", Misprint, "Lemma 4, proof", &["lemma-4/proof-1-d"])
            .says("For $σ(d_i) = 0$, phase 1 gives a second formula for $Ξ^{>6}(s)$.", "Lemma 4 holds as stated."),
        fault("circular-filter", Misprint, "Section 2.2, after Lemma 2", &["filtered-valuation/definition"])
            .says("$Ξ^{>r}$ is defined in terms of itself.", "The sentence before the equation says what is meant."),
        fault("rows-6-and-7", Misprint, "Figure 4", &["figure-4/order"])
            .says("$e_3^0$ is switched before $e_1^0$, against the ordering.", EXAMPLE)
            .touching(&["figure-4"]),
        fault("h-for-a", Misprint, "After Lemma 12", &["h-is-auso"])
            .says("$H_n$, which is only partially oriented, is called an AUSO.", "Theorem 8 speaks of $A_n$."),
        fault("edges-for-nodes", Misprint, "Lemma 11", &["lemma-11/index"])
            .says("The values are summed over $u ∈ E_0$.", "Theorem 7 uses the lemma as repaired."),
        fault("priority-count", Misprint, "Section 3.2", &["mdp-priority-count"])
            .says("$2n$ nodes are said to have a priority.",
                  "$N = 2n$ is large enough all the same, for Theorem 6 and for Lemma 9.")
            .borne_out_by(&["lemma-9/2"]),
        fault("last-index", Misprint, "Theorem 3", &["theorem-3/index"])
            .says("$σ_{N−1}$ is called optimal.", REMARK),
        fault("swapped-orders", Misprint, "Section 2.2", &["improvement-rule"])
            .says("An improvement rule has $⊲$ and $⊴$ the wrong way round.", "Theorem 1 shows what is meant."),
        fault("f1-for-f3", Misprint, "Section 2.1, example", &["example-winning-region"])
            .says("Player 1 sets $σ(F_1) = h_3$.", EXAMPLE),
        fault("last-counter", Ambiguity, "Lemmas 5 and 10", &["figure-6/last-counter"])
            .says("The range of $𝔟$ is not given, and at $1…1$ a cell fails.",
                  "The run makes no switch at that counter."),
        fault("edges-of-h", Ambiguity, "Section 5.2", &["lemma-12/all-strategies"])
            .says("If $H_n$ has the edges of all strategies, $A_n$ does not agree with it.",
                  "Theorem 8 needs only the strategies of the run."),
        fault("probability-or-count", Ambiguity, "Section 4.2", &["primal-variables"])
            .says("$x(u, v)$ is called a probability (frequency), and can exceed 1.", REMARK),
        fault("length-on-a-cycle", Ambiguity, "Section 2.2", &[])
            .says("A node on a cycle has length 0 in one place, and its distance in another.",
                  "In a sink game the only cycle is the loop at the sink, where both give 0.")
            .shown_by(examples::length_on_a_cycle,
                      "Let every path end just before its cycle node, and read the length 1 in the example.")
            .borne_out_by(&["example-improving-switch/length"])
            .touching(&["example-improving-switch/cycle"]),
    ]
}

/// All errata by descending weight, without their witnesses.
pub fn all() -> impl Iterator<Item = Erratum> {
    let bounds = of_the_bounds().into_iter().map(|it| Erratum { bears_on_a_bound: true, ..it });
    bounds.chain(of_the_proofs()).map(|it| Erratum { main: true, ..it }).chain(slips())
}
