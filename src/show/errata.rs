//! The errata as documents: `docs/errata.md`, and a note in LaTeX. Both have the same text.

use itertools::Itertools;

use super::document::{self, Block};
use crate::claims::wording::{TABLES, every_n, every_parameter};
use crate::claims::{Erratum, Ledger, Verdict, Witness};

pub const PAPER: &str = "An exponential lower bound for Cunningham's rule";

pub const NOTATION: &str = "$𝔟$ is the counter, $𝔟+$ its successor, $μ$ its least unset bit, $ν$ its least set \
             bit, and $𝔟^μ$ is $𝔟$ with bit $μ$ set. Step $K$ is the state just before switch \
             $K$. The paper is restated in our words. A witness lies on the run if we found one \
             there.";

impl Ledger {
    /// Each main result with its verdict.
    pub(crate) fn results(&self) -> impl Iterator<Item = (Verdict, String)> {
        let results = [
            ("theorem-4", "Theorem 4: at least $2^n$ switches on the parity game $G_n$".into()),
            ("run-length", format!("Ours: exactly ${}$ of them", TABLES.length)),
            ("corollary-1", "Corollary 1: the same on payoff and stochastic games".into()),
            ("theorem-6", "Theorem 6: the same on the MDP $M_n$, with $ε$ repaired".into()),
            ("theorem-7", "Theorem 7: the same on $LP_n$, with its objective repaired too".into()),
            ("theorem-8", "Theorem 8: the same on the cube $A_n$, with both repairs".into()),
        ];
        results.into_iter().filter_map(|(id, name)| Some((self.claim(id)?.verdict, name)))
    }

    /// What the verdicts on the main results come to.
    pub(crate) fn headline(&self) -> String {
        if self.results().all(|(verdict, _)| verdict == Verdict::Proved) {
            format!(
                "The lower bounds hold. They are proved for {}; from Theorem 6 on, for {}.",
                every_n(&TABLES),
                every_parameter(&TABLES)
            )
        } else {
            "Not every lower bound is proved for the tables in `spec/`.".into()
        }
    }

    /// Which text was checked, and what others have done with it: a title and a paragraph each.
    pub(crate) fn provenance(&self) -> [(&'static str, String); 2] {
        let manuscript = self.claim("epsilon/manuscript").and_then(|claim| claim.scope.as_ref());
        let text = format!(
            "We checked a LaTeX source of the paper without its pictures, so we have not seen \
             Figures 1 and 8. We have seen no other version, and take the following from the notes \
             of the Lean formalisation below. The accepted manuscript (Mathematical Programming \
             161, 2017) numbers its results as we do. arXiv 1305.3944v1 numbers by section: Theorems \
             6, 7 and 8 are its 3.1, 4.1 and 5.1. The manuscript asks for $ε ≤ N^−(2n)$, not \
             $1/(2n)$. At that bound, with $N = 2n$, the run on $M_n$ has more than $2^n$ switches \
             for {}.",
            manuscript.map_or("no $n$ that we could check", |scope| &scope.0)
        );
        let lean = format!(
            "Theorems 4, 6, 7 and 8 were formalised in Lean 4 before us, by the GitHub user \
             kmehltretter82 (`kmehltretter82/simplex-lower-bound`; the proofs are recorded as \
             accepted in `prove2me/formalpedia`). We have read its notes, and have not built it. \
             That work found the three missing terms of the objective, $Ω$ for the reward, the two \
             different starts and the probability of $F_1$ independently, with the same pivot \
             counts, and reports the first three in the accepted manuscript too. It proves the \
             bound $2^n$ for $N = 2n + 1$ and $ε = N^−(2n+2)$. Its trusted base is smaller than \
             ours: Lean's kernel and its definitions, where we also trust a translation to automata \
             and eight arguments on paper. Ours covers every $N ≥ {}$ and every small $ε$, the exact \
             length and the paper's own tables, and runs again in seconds after an edit.",
            TABLES.region.least_base
        );
        [("Which text this is", text), ("The Lean formalisation", lean)]
    }
}

impl Erratum {
    /// The labelled parts of a main fault.
    pub(crate) fn parts(&self, witness: &Witness) -> [(&'static str, String); 3] {
        [
            ("Witness", witness.sentence()),
            ("Repair", self.correction.0.clone()),
            ("Consequence", self.consequence.0.clone()),
        ]
    }
}

/// The errata, without their title.
pub fn blocks(ledger: &Ledger) -> Vec<Block> {
    let results = ledger.results().map(|(verdict, name)| vec![name, verdict.to_string()]);
    let mut blocks = vec![
        Block::Text(ledger.headline()),
        Block::table(["Result", "Verdict"], results),
        Block::Text(format!("{NOTATION} `cunningham witness ID` computes a witness afresh.")),
    ];
    for (main, title) in [(true, "The faults that matter"), (false, "Slips")] {
        blocks.push(Block::Title(title.into()));
        for (it, witness) in ledger.standing(main) {
            let parts = it.parts(witness).map(|(label, text)| format!("**{label}.** {text}"));
            let claims = format!("**Claims.** `{}`", it.claims.iter().format("`, `"));
            blocks.extend([
                Block::Subtitle(it.id.into()),
                Block::Text(format!("{}, {}. {}", it.place, it.kind, it.summary.0)),
                Block::Points(parts.into_iter().chain([claims]).collect()),
            ]);
        }
    }
    for (title, text) in ledger.provenance() {
        blocks.extend([Block::Title(title.into()), Block::Text(text)]);
    }
    blocks
}

/// What `claims --latex` prints.
pub fn note(ledger: &Ledger) -> String {
    format!(
        r"\documentclass[a4paper]{{article}}
\usepackage{{amsmath,amssymb}}
\usepackage[margin=2.2cm]{{geometry}}
\setlength{{\emergencystretch}}{{4em}}\setlength{{\parindent}}{{0pt}}\setlength{{\parskip}}{{4pt}}
\begin{{document}}
\begin{{center}}\large Errata to Avis and Friedmann, \emph{{{PAPER}}}\end{{center}}
{}
\end{{document}}
",
        document::latex(&blocks(ledger))
    )
}
