//! What the proofs take on trust, in plain words and with the place to read more.

use std::sync::LazyLock;
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use crate::Model;
use crate::length::{Allowance, prove_lengths};
use crate::paper::claims::method::{TABLES, wording::every_n};

/// An argument or a cited result that no automaton checks.
pub struct TrustedStep {
    /// Its claim in the ledger, which tries it on random instances.
    pub id: &'static str,
    /// What is trusted, and why it is so.
    pub gist: &'static str,
}

#[rustfmt::skip]
const STEPS: [(&str, &str); 12] = [
    ("argument/plays",
     "A play can be described as a set of nodes. Where no cycle exists, the play is the only set that holds its \
      start and the next node of each member."),
    ("argument/order",
     "Two plays compare at the highest layer in which they differ. In the game that is the paper's order, and in the \
      MDP one reward outweighs all lower ones together."),
    ("argument/best-response",
     "A response of player 1 is his best if it closes no cycle and no single change helps him. Summing along any \
      other path shows that it is no better for him."),
    ("argument/induction",
     "The single steps add up to the run. It starts in the first listed state, each listed state leads to the next, \
      and nothing improves in the last."),
    ("argument/counting",
     "A count that matches a formula for enough $n$ in a row matches it for all. Both obey linear recurrences, whose \
      order is bounded by the size of the automata."),
    ("argument/stopping",
     "A policy reaches the sink unless it is trapped in a set of nodes that neither it nor chance leaves."),
    ("argument/limit",
     "For small $ε$, chance all but never moves to $h_i$ while it can leave $F_i$ another way. Each value of $M_n$ is \
      within 1/2 of the mean reward of such plays, and a better play is better by at least 1."),
    ("argument/simplex",
     "Pivots are switches. The feasible bases of the program (P) are the policies, and a reduced cost is the gain of \
      an edge."),
    ("theorem-2", "A strategy without an improving switch is optimal (Theorem 2, by Vöge and Jurdziński)."),
    ("lemma-2",
     "A game is a sink game if player 1 wins it and every play of the start ends in the sink (Lemma 2, by Friedmann)."),
    ("theorem-5",
     "The rule runs on the payoff and stochastic games of a sink game as on that game (Theorem 5, by Friedmann)."),
    ("programs-give-ausos", "An objective without ties orients the edges of a polytope into an AUSO (Section 5.1)."),
];

impl TrustedStep {
    /// The one with this id.
    pub fn named(id: &str) -> Option<Self> {
        STEPS.into_iter().find(|it| it.0 == id).map(|(id, gist)| Self { id, gist })
    }

    /// The heading in `docs/proof.md` under which our own argument stands.
    pub fn anchor(&self) -> Option<&'static str> {
        self.id.strip_prefix("argument/")
    }

    /// The gist, with where to read the rest.
    pub fn words(&self) -> String {
        match self.anchor() {
            Some(anchor) => {
                format!("{} The full argument is at `docs/proof.md#{anchor}`.", self.gist)
            }
            None => format!("{} The paper states it without a proof.", self.gist),
        }
    }
}

/// What the proof by automata trusts besides its steps.
pub const AUTOMATA_TRUST: &str = "the tables and the notation in `spec/`, their translation into \
    automata, the code that decides those, and Rust";

/// The N and ε of the second proof, if the checker accepts certificates for the game and the MDP
/// that give the length of the tables. The search for them takes under a second.
static CERTIFIED: LazyLock<Option<String>> = LazyLock::new(|| {
    // A verdict must not depend on how busy the machine is.
    let allowance = Allowance { time: Duration::from_secs(3600), ..Allowance::default() };
    let (family, models) = (&TABLES.family, [Model::Game, Model::Mdp]);
    let mut parameters = None;
    for verdict in prove_lengths(family, &models, &allowance, &AtomicU64::new(0)).ok()? {
        let proved = verdict.outcome.ok()?;
        let mut lengths = proved.lengths.into_iter().zip(family.least_n..);
        lengths.all(|(length, n)| TABLES.length.at(n) == length.into()).then_some(())?;
        parameters = Some(format!("${}$", proved.parameters.replace(" and ", "$ and $")));
    }
    parameters
});

/// The second proof, if there is one. `cover` says what it covers, given its N and ε.
fn second(cover: impl Fn(&str) -> String) -> String {
    let Some(parameters) = &*CERTIFIED else {
        return "No certificate is found for these tables, so there is no second proof.".into();
    };
    format!(
        "A second proof, by a certificate, gives for {} the number of switches {}. This program's own \
         checker has accepted the certificate; Coq has not been run for this verdict. \
         `cunningham prove --emit-coq proof && make -C proof` has Coq check it, and then one trusts \
         only Coq's kernel and the short statements that `docs/coq.md` explains.",
        every_n(&TABLES),
        cover(parameters)
    )
}

/// What the second proof covers of the claim `id`, if anything.
pub fn second_proof(id: &str) -> Option<String> {
    let model = match id {
        "theorem-4" | "run-length" => return Some(second(|_| "on $G_n$".into())),
        "theorem-6" => "$M_n$",
        "theorem-7" => "the repaired $LP_n$",
        _ => return None,
    };
    Some(second(|parameters| format!("on {model}, for {parameters}")))
}

/// That there is a second proof. The README's table alone sets out what each of the two covers.
pub fn both_proofs() -> String {
    second(|_| {
        "on $G_n$, and on $M_n$ and the repaired $LP_n$ for the $N$ and $ε$ that \
         `cunningham prove --family paper` prints"
            .into()
    }) + " The README compares the two proofs."
}
