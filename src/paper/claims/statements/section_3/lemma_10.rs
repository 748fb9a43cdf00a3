//! Section 3.3: Lemma 10, and the formulas in its proof.
//!
//! The formulas are checked with N = 2n, at the default ε and at the greatest that is proved. A
//! term ε·O(1) may be as large as the proof's bound on the error, 2εR/(1 − 4ε), which is at most 1/2.

use num_bigint::BigInt;
use num_traits::{One, Pow, Signed};

use crate::paper::claims::method::*;
use crate::paper::claims::statements::section_2::lemma_5::{
    BOTH_CELLS, REMARK, REMARK_REPAIR, cells_hold, remark,
};

use crate::paper::proof::results::PLAYS_OF_THE_MDP;
use crate::spec::notation::Kind::{A, B, D, E, F, G, H, S};

use crate::spec::{Parameters, Reading};
use crate::{Model, Node, Options, Rational, Setup};

const G_REPAIR: &str = "Read $⟨s⟩ + S_ν$ for $⟨s⟩ + S_μ$, and $⟨s⟩ + S_ν + S_μ$ for $⟨s⟩ + 2·S_μ$; the \
    other $S_μ$ stays. For $i > 1$, where just one of $σ(d_i)$ and $σ(e_i)$ is 0, read $2ε/(1 + ε)$ for \
    $ε$ in both places.";
const NEAR: &str = "The constant in $ε·O(1)$ may depend on $N$ and $n$.";

impl Case<'_> {
    fn epsilon(&self) -> &Rational {
        &self.setup.parameters.epsilon
    }

    /// ⟨node⟩.
    fn reward(&self, node: Node) -> Rational {
        self.setup.reward(node)
    }

    /// T_i.
    fn t(&self, i: usize) -> Rational {
        let above =
            (i + 1..=self.setup.n()).filter(|&j| self.b(j)).flat_map(|j| [G.at(j), H.at(j)]);
        above.chain([H.at(i)]).map(|node| self.reward(node)).sum()
    }

    /// S_i.
    fn s(&self, i: usize) -> Rational {
        self.reward(G.at(i)) + self.t(i)
    }

    /// ⟨s⟩ + S_i.
    fn via_s(&self, i: usize) -> Rational {
        self.reward(S.at(0)) + self.s(i)
    }

    fn tolerance(&self) -> Rational {
        let Parameters { base, epsilon } = &self.setup.parameters;
        let all_rewards: BigInt = (0..=2 * self.setup.n()).map(|p| Pow::pow(base, p)).sum();
        epsilon * all_rewards * BigInt::from(2) / (Rational::one() - epsilon * BigInt::from(4))
    }

    fn within(&self, tolerance: Rational, node: Node, expected: Rational) -> ValuesMatch {
        let actual = self.value(node);
        let off = &actual - &expected;
        if off.abs() <= tolerance {
            return Ok(());
        }
        let i = node.layer;
        let terms = format!(
            "$⟨s⟩ = {}$, $⟨g_{i}⟩ = {}$, $T_{i} = {}$, $S_1 = {}$, $S_μ = {}$, $S_ν = {}$",
            self.reward(S.at(0)),
            self.reward(G.at(i)),
            self.t(i),
            self.s(1),
            self.s(self.mu),
            self.s(self.nu),
        );
        same(format_args!("$val({node})$"), number(&expected), number(&actual)).map_err(|it| {
            it.with(terms).with(format_args!("the value less the formula is ${}$", number(&off)))
        })
    }

    /// val(node) = `expected`.
    fn exactly(&self, node: Node, expected: Rational) -> ValuesMatch {
        self.within(Rational::default(), node, expected)
    }

    /// val(node) = `expected` + ε·O(1).
    fn nearly(&self, node: Node, expected: Rational) -> ValuesMatch {
        self.within(self.tolerance(), node, expected)
    }
}

fn half(value: Rational) -> Rational {
    value / BigInt::from(2)
}

fn in_mdp(phases: &'static [u8], test: fn(&Case, usize) -> CaseResult) -> impl Fn() -> Finding {
    let setups = |n: usize| [setup(n, Model::Mdp), at_proved_bound(n, Model::Mdp, 2 * n)];
    move || {
        let finding = on_admitted((3..=5).flat_map(setups), phases, test);
        over("at the default $ε$ and at the greatest that is proved", finding)
    }
}

fn formula(
    id: &str,
    text: &str,
    phases: &'static [u8],
    test: fn(&Case, usize) -> CaseResult,
) -> Statement {
    statement(format!("lemma-10/proof-{id}"), text, in_mdp(phases, test))
}

/// An exact formula, which is tried at the paper's printed N and ε first.
fn exact_formula(
    id: &str,
    text: &str,
    phases: &'static [u8],
    test: fn(&Case, usize) -> CaseResult,
) -> Statement {
    statement(format!("lemma-10/proof-{id}"), text, move || {
        on_admitted((3..=4).map(|n| at_printed_bounds(n, Model::Mdp)), phases, test)?;
        in_mdp(phases, test)()
    })
}

fn figure_6(reading: Reading) -> Finding {
    let options =
        |n| Options { as_printed: reading == Reading::Printed, ..printed_but_for_epsilon(n) };
    on_admitted((3..=6).map(|n| Ok(Setup::new(n, Model::Mdp, &options(n))?)), ANY_PHASE, |s, i| {
        given(i == 1).and_then(|()| cells_hold(s, reading, |_| true))
    })
}

/// The four formulas, with `via` for the layer that s leads to, and `weight` for the ε of a gadget
/// with one of two exits open.
fn g_in_phase_1(s: &Case, i: usize, via: usize, weight: &Rational) -> CaseResult {
    let mix = |weight: &Rational, rest| {
        s.reward(G.at(i)) + weight * s.t(i) + (Rational::one() - weight) * rest
    };
    let expected = match s.cycle_edges(i) {
        (true, true) => s.s(i),
        (true, false) => mix(if i == 1 { s.epsilon() } else { weight }, s.via_s(via)),
        (false, true) => mix(weight, s.s(s.mu)),
        (false, false) => mix(s.epsilon(), half(s.via_s(via) + s.s(s.mu))),
    };
    Some(s.exactly(G.at(i), expected))
}

fn phase_1_g(s: &Case, i: usize) -> CaseResult {
    g_in_phase_1(s, i, s.mu, s.epsilon())
}

fn phase_1_g_weights(s: &Case, i: usize) -> CaseResult {
    g_in_phase_1(s, i, s.nu, s.epsilon())
}

fn phase_1_g_repaired(s: &Case, i: usize) -> CaseResult {
    g_in_phase_1(s, i, s.nu, &(s.epsilon() / half(Rational::one() + s.epsilon())))
}

fn phase_1_e(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(E, i)).map(|()| s.exactly(E.at(i), s.via_s(s.mu)))
}

fn phase_1_e_repaired(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(E, i)).map(|()| s.exactly(E.at(i), s.via_s(s.nu)))
}

fn phase_1_t(s: &Case, i: usize) -> CaseResult {
    given(!s.sigma(E, i))?;
    Some(true_that(
        "T_i > S_μ and e_i^1 improves",
        s.t(i) > s.s(s.mu) && s.improving.contains(E.at(i).edge(true)),
    ))
}

fn phase_4_b(s: &Case, i: usize) -> CaseResult {
    given(s.setup.graph.has(B.at(i)))?;
    Some(s.exactly(B.at(i), s.s(if i >= s.mu { s.mu } else { 1 })))
}

fn phase_4_b_repaired(s: &Case, i: usize) -> CaseResult {
    given(s.setup.graph.has(B.at(i)))?;
    Some(if i >= s.mu {
        s.exactly(B.at(i), s.s(s.mu))
    } else {
        s.nearly(B.at(i), s.reward(G.at(1)) + s.via_s(s.mu))
    })
}

fn phase_4_f(s: &Case, i: usize) -> CaseResult {
    Some(match (s.next(i), !s.with_mu(i) && !s.sigma(D, i)) {
        (true, _) => s.exactly(F.at(i), s.t(i)),
        (_, true) => s.nearly(F.at(i), half(s.via_s(s.mu) + s.value(B.at(i - 1)))),
        _ => s.nearly(F.at(i), s.via_s(s.mu)),
    })
}

fn phase_4_gain(s: &Case, i: usize) -> CaseResult {
    given(i > 1)?;
    let bound = match (s.next(i), !s.with_mu(i) && !s.sigma(D, i)) {
        (true, _) => s.t(i) - s.s(s.mu),
        (_, true) => half(s.reward(S.at(0))) - s.tolerance(),
        _ => s.reward(S.at(0)) - s.tolerance(),
    };
    let gain = s.value(F.at(i)) - s.value(B.at(i - 1));
    Some(true_that(
        "the gain is positive, and at least its bound",
        gain.is_positive() && gain >= bound,
    ))
}

fn phase_5_g(s: &Case, i: usize) -> CaseResult {
    Some(if s.next(i) {
        s.exactly(G.at(i), s.s(i))
    } else {
        s.nearly(G.at(i), s.reward(G.at(i)) + s.via_s(s.mu))
    })
}

fn phase_5_a(s: &Case, i: usize) -> CaseResult {
    given(i > 1 && (s.next(i) || i < s.mu))?;
    Some(match (i < s.mu, s.sigma(A, i)) {
        (false, true) => s.exactly(A.at(i), s.s(i)),
        (false, false) => s.exactly(A.at(i), s.value(A.at(i + 1))),
        (true, false) => s.exactly(A.at(i), s.s(s.mu)),
        (true, true) => s.nearly(A.at(i), s.reward(G.at(i)) + s.via_s(s.mu)),
    })
}

pub fn statements() -> Vec<Statement> {
    vec![
        statement(
            "lemma-10",
            "In each policy of $M_n$ that Figure 5 admits, the improving switches are as Figure 6 \
             says.",
            || figure_6(Reading::Printed),
        ).read_as("We take $ε$ as repaired, $0…0 < 𝔟 < 1…1$, and those $n$ for which $M_n$ is defined.")
        .repaired(BOTH_CELLS, || proved(&["lemma-10"])),
        statement(
            "lemma-10/completed",
            "Ours: in $M_n$, the cells that Figure 6 leaves open are those of `spec/README.md`.",
            || proved(&["lemma-10/completed"]),
        ),
        statement(
            "lemma-10/engine",
            "Lemma 10 with the repaired cells and ours, and with the MDP engine in place of the \
             automata.",
            || figure_6(Reading::Repaired),
        ),
        exact_formula("1-g",
            "Phase 1: the four exact formulas for $val(g_i)$, in terms of $T_i$ and $S_μ$.",
            &[1],
            phase_1_g,
        )
        .repaired(G_REPAIR, in_mdp(&[1], phase_1_g_repaired)),
        exact_formula("1-g-weights",
            "Phase 1: if just one of $σ(d_i)$ and $σ(e_i)$ is 0, then $val(g_i)$ has $T_i$ with \
             the weight $ε$.",
            &[1],
            phase_1_g_weights,
        ).read_as("We mend `mu-for-nu` first.")
        .repaired(G_REPAIR, in_mdp(&[1], phase_1_g_repaired)),
        exact_formula("1-e", "Phase 1: if $σ(e_i) = 0$, then $val(e_i) = ⟨s⟩ + S_μ$.", &[1], phase_1_e)
            .repaired("Read $⟨s⟩ + S_ν$.", in_mdp(&[1], phase_1_e_repaired)),
        formula(
            "1-t",
            "Phase 1: if $σ(e_i) = 0$, then $T_i > S_μ$ and $e_i^1$ improves.",
            &[1],
            phase_1_t,
        ),
        formula("1-d", REMARK, &[1], remark)
            .read_as("We take $ε$ as repaired.").repaired(REMARK_REPAIR, || proved(&["lemma-10"])),
        statement(
            "lemma-10/proof-2-3",
            "Phases 2 and 3, which the proof only calls similar to others: the cells for $c_i^1$, \
             $c_i^0$ and $e_i^0$ hold in $M_n$.",
            || proved_with(&[PLAYS_OF_THE_MDP], &["lemma-10/c1", "lemma-10/c0", "lemma-10/e0"]),
        ),
        exact_formula("4-b", "Phase 4: $val(b_i)$ is $S_μ$ if $i ≥ μ$, and $S_1$ otherwise.", &[4], phase_4_b)
            .repaired(
                "Read $⟨g_1⟩ + ⟨s⟩ + S_μ + ε·O(1)$ for $S_1$, as $e_1$ has left $F_1$ already. Take \
                 $ε$ as in `epsilon-bound`.",
                in_mdp(&[4], phase_4_b_repaired),
            ),
        formula("4-f", "Phase 4: the three cases for $val(F_i)$.", &[4], phase_4_f).read_as(NEAR),
formula(
            "4-gain",
            "Phase 4: $val(F_i) − val(b_{i−1})$ is positive, with the three lower bounds.",
            &[4],
            phase_4_gain,
        ).read_as("We take $ε$ and the first heading as repaired. The constant in $ε·O(1)$ may depend on \
             $N$ and $n$."),
        exact_formula(
            "4-heading",
            "Phase 4: $val(F_i) − val(b_{i−1})$ is $T_i − val(b_{i−1})$ “if $S_μ$”.",
            &[4],
            |s, i| given(i > 1).map(|()| s.exactly(F.at(i), s.t(i))),
        )
        .read_as("$S_μ$ is a number and no condition. It is never 0, so we take the case to apply always.")
        .repaired("Read “if $𝔟+_i = 1$”, as in the display before it.", || {
            in_mdp(&[4], phase_4_f)().and(in_mdp(&[4], phase_4_gain)())
        }),
        formula(
            "5-g",
            "Phase 5: $val(g_i)$ is $S_i$ if $𝔟+_i = 1$, and $⟨g_i⟩ + ⟨s⟩ + S_μ + ε·O(1)$ \
             otherwise.",
            &[5],
            phase_5_g).read_as(NEAR),
        formula("5-a", "Phase 5: the four cases for $val(a_i)$.", &[5], phase_5_a).read_as(NEAR),
    ]
}
