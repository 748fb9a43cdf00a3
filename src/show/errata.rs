//! The errata as documents: `docs/errata.md`, and a note in LaTeX. Both have the same text.

use itertools::Itertools;

use super::typeset::latex;
use crate::claims::{Erratum, Ledger, Verdict, Witness};
use crate::spec::parameters::PROVED;

pub const PAPER: &str = "An exponential lower bound for Cunningham's rule";

/// The main results: the id of each, and its name.
const RESULTS: [(&str, &str); 6] = [
    ("theorem-4", "Theorem 4: at least 2^n switches on the parity game G_n"),
    ("run-length", "Ours: exactly (2n+1)·2^n − 6n − 2 of them"),
    ("corollary-1", "Corollary 1: the same on payoff and stochastic games"),
    ("theorem-6", "Theorem 6: the same on the MDP M_n, with ε repaired"),
    ("theorem-7", "Theorem 7: the same on LP_n, with its objective repaired too"),
    ("theorem-8", "Theorem 8: the same on the cube A_n, with both repairs"),
];

pub const NOTATION: &str = "b is the counter, b+ its successor, μ its least unset bit, ν its least set \
    bit, and b^μ is b with bit μ set. Step K is the state just before switch K. The paper is restated \
    in our words. A witness lies on the run if we found one there.";

impl Ledger {
    /// Each main result with its verdict.
    pub(crate) fn results(&self) -> impl Iterator<Item = (Verdict, &'static str)> {
        RESULTS.into_iter().filter_map(|(id, name)| Some((self.claim(id)?.verdict, name)))
    }

    /// What the verdicts on the main results come to.
    pub(crate) fn headline(&self) -> String {
        if self.results().all(|(verdict, _)| verdict == Verdict::Proved) {
            format!(
                "The lower bounds hold. They are proved for every n ≥ 3; from Theorem 6 on, for {PROVED}."
            )
        } else {
            "Not every lower bound is proved for the tables in `spec/`.".into()
        }
    }

    /// Which text was checked, and what others have done with it: a title and a paragraph each.
    pub(crate) fn provenance(&self) -> [(&'static str, String); 2] {
        let manuscript = self.claim("epsilon/manuscript").and_then(|claim| claim.scope.as_ref());
        let text = format!(
            "We checked a LaTeX source of the paper without its pictures, so we have not seen Figures 1 \
             and 8. We have seen no other version, and take the following from the notes of the Lean \
             formalisation below. The accepted manuscript (Mathematical Programming 161, 2017) numbers \
             its results as we do. arXiv 1305.3944v1 numbers by section: Theorems 6, 7 and 8 are its 3.1, \
             4.1 and 5.1. The manuscript asks for ε ≤ N^−(2n), not 1/(2n). At that bound, with N = 2n, the \
             run on M_n has more than 2^n switches for {}.",
            manuscript.map_or("no n that we could check", String::as_str)
        );
        let lean = "Theorems 4, 6, 7 and 8 were formalised in Lean 4 before us, by the GitHub user \
            kmehltretter82 (`kmehltretter82/simplex-lower-bound`; the proofs are recorded as accepted in \
            `prove2me/formalpedia`). We have read its notes, and have not built it. That work found the \
            three missing terms of the objective, Ω for the reward, the two different starts and the \
            probability of F_1 independently, with the same pivot counts, and reports the first three in \
            the accepted manuscript too. It proves the bound 2^n for N = 2n + 1 and ε = N^−(2n+2). Its \
            trusted base is smaller than ours: Lean's kernel and its definitions, where we also trust a \
            translation to automata and eight arguments on paper. Ours covers every N ≥ 2 and every small \
            ε, the exact length and the paper's own tables, and runs again in seconds after an edit.";
        [("Which text this is", text), ("The Lean formalisation", lean.into())]
    }
}

impl Erratum {
    /// The labelled parts of a main fault.
    pub(crate) fn parts(&self, witness: &Witness) -> [(&'static str, String); 3] {
        [
            ("Witness", witness.sentence()),
            ("Repair", self.correction.into()),
            ("Consequence", self.consequence.into()),
        ]
    }
}

/// What `claims --latex` prints.
pub fn note(ledger: &Ledger) -> String {
    let results = ledger
        .results()
        .map(|(verdict, name)| format!(r"\item {} \hfill\emph{{{verdict}}}", latex(name)));
    let faults = ledger.standing(true).map(|(erratum, witness)| {
        let parts = erratum
            .parts(witness)
            .map(|(label, text)| format!("\n\n\\emph{{{label}.}} {}", latex(&text)));
        format!(
            r"\item \textbf{{\boldmath {}}} ({}; {}; \texttt{{{}}}){}",
            latex(erratum.summary),
            erratum.place,
            erratum.kind,
            erratum.id,
            parts.concat()
        )
    });
    let slips = ledger.standing(false).map(|(it, _)| {
        let (summary, correction) = (latex(it.summary), latex(it.correction));
        format!(
            r"{}\newline\texttt{{{}}} & {} & {summary} & {correction} \\",
            it.place, it.id, it.kind
        )
    });
    let provenance = ledger
        .provenance()
        .map(|(title, text)| format!("\\paragraph{{{title}.}} {}", latex(&text)));
    format!(
        r"\documentclass[a4paper]{{article}}
\usepackage{{amsmath,amssymb,array,booktabs,longtable}}
\usepackage[margin=2.2cm]{{geometry}}
\newcolumntype{{P}}[1]{{>{{\raggedright\arraybackslash}}p{{#1\textwidth}}}}
\setlength{{\emergencystretch}}{{4em}}
\begin{{document}}
\begin{{center}}\large Errata to Avis and Friedmann, \emph{{{PAPER}}}\end{{center}}
\section*{{What holds}}
{}
\begin{{itemize}}\setlength{{\itemsep}}{{0pt}}
{}
\end{{itemize}}
{} The command \texttt{{cunningham witness ID}} computes each witness afresh.
\section*{{The faults that matter}}
\begin{{enumerate}}
{}
\end{{enumerate}}
\section*{{Slips}}
None of these affects a lower bound.
\small
\begin{{longtable}}{{P{{.22}}P{{.1}}P{{.3}}P{{.27}}}}
\toprule Where & Kind & Fault & Repair \\ \midrule\endhead
{}
\bottomrule
\end{{longtable}}
\normalsize
{}
\end{{document}}
",
        latex(&ledger.headline()),
        results.format("\n"),
        latex(NOTATION),
        faults.format("\n"),
        slips.format("\n\\addlinespace[2pt]\n"),
        provenance.join("\n\n"),
    )
}
