//! The errata as documents: `docs/errata.md`, and a note in LaTeX. Both have the same text.

use itertools::Itertools;

use super::document::{self, Block};
use crate::paper::claims::wording::{TABLES, every_n, every_parameter};
use crate::paper::claims::{Claim, Erratum, Ledger, Prose, Verdict, Witness, claim, trust};

pub const PAPER: &str = "An exponential lower bound for Cunningham's rule";

pub const NOTATION: &str = "$𝔟$ is the counter, $𝔟+$ its successor, $μ$ its least unset bit, $ν$ its \
    least set bit, and $𝔟^μ$ is $𝔟$ with bit $μ$ set. Step $K$ is the state just before switch $K$ of \
    the run. We restate the paper in our words, and say so where we had to choose a reading. A \
    witness is a case in which the paper and an exact computation differ; it lies on the run if we \
    found one there. Each repair is tested as it is worded here: proved means for every $n$, checked \
    means in every case of the stated range, and sampled means on seeded random instances.";

/// Errors of typing that change no statement, so that there is nothing to witness.
pub const TYPING_ERRORS: &str = "In the proof of Lemma 5, phase 2, one set lacks the “$= 1$” after \
    $𝔟+_j$, and the last line has “bit” for $𝔟$. In the proof of Lemma 6, the last edge of phase 1 \
    has a stray $m$ in its superscript. Lemma 9 writes $|v_S|$ for $|⟨v_S⟩|$. Lemma 10 and Section 4.4 \
    begin with $n > 1$, although $M_n$ and $LP_n$ are defined for $n ≥ 3$.";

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

    /// The errata that stand, in three groups by weight, each with its title.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (&'static str, Vec<&Erratum>)> {
        let groups = [
            ("Faults that bear on a lower bound", true, true),
            ("Faults in the proofs", true, false),
            ("Slips, none of which weakens a lower bound", false, false),
        ];
        groups.into_iter().map(|(title, main, bears)| {
            let is_in = |it: &&Erratum| (it.main, it.bears_on_a_bound) == (main, bears);
            (title, self.errata.iter().filter(|it| it.witness.is_some()).filter(is_in).collect())
        })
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
             $1/(2n)$. At that bound, with $N = 2n$, the run on $M_n$ has at least $2^n$ switches \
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
             bound $2^n$ for $N = 2n + 1$ and $ε = N^−(2n+2)$. It trusts only Lean's kernel and its \
             definitions. Our proof by automata trusts more, namely a translation and eight \
             arguments on paper. In return it covers every $N ≥ {}$ and every small $ε$, the exact \
             length and the paper's own tables, and runs again in seconds after an edit.",
            TABLES.region.least_base
        );
        [("Which text this is", text), ("The Lean formalisation", lean)]
    }
}

/// `text` with a capital letter and a full stop.
fn sentence(text: &str) -> String {
    let (first, rest) = text.split_at_checked(1).unwrap_or(("", text));
    format!("{}{}.", first.to_uppercase(), rest.trim_end_matches('.'))
}

/// A line of an erratum: its label and its text.
pub type Labelled = (&'static str, String);

impl Witness {
    /// All that it takes to check it by hand.
    pub(crate) fn parts(&self) -> [Labelled; 3] {
        let subject = Prose(format!("consider {}", self.subject.0));
        let lines = [&self.instance, &subject].into_iter().chain(&self.details);
        [
            ("Witness", lines.filter(|it| !it.0.is_empty()).map(|it| sentence(&it.0)).join(" ")),
            ("By the paper", sentence(&self.printed.0)),
            ("In fact", sentence(&self.actual.0)),
        ]
    }
}

impl Claim {
    /// What it shows of an erratum's consequence.
    fn as_evidence(&self) -> String {
        match &self.witness {
            Some(it) => format!(
                "Without it, the run on {} with {} has {}, and not {}.",
                it.instance.0,
                it.details.iter().map(|it| &it.0).format(", "),
                it.actual.0,
                it.printed.0
            ),
            None => format!("{} This is {} ({}).", self.statement.0, self.verdict, self.reach()),
        }
    }
}

impl Erratum {
    /// Its case, its repair and its consequence.
    pub(crate) fn parts(&self) -> Vec<Labelled> {
        let claims = |ids: &'static [&str]| ids.iter().filter_map(|id| claim(id).ok());
        let (mut parts, mut charged) = (Vec::new(), claims(self.charged).peekable());
        while let Some(claim) = charged.next() {
            parts.push(("The paper says", claim.statement.0));
            parts.extend(claim.reading.map(|it| ("Our reading", it.0)));
            parts.extend(claim.witness.iter().flat_map(|it| it.parts()));
            // A repair that the next claim shares is given once, after that.
            let is_shared = charged.peek().is_some_and(|next| next.repair == claim.repair);
            if let Some(it) = claim.repair.filter(|_| !is_shared) {
                parts.push(("Repair", it.statement.0));
                parts.push(("Its verdict", sentence(&format!("{} ({})", it.verdict, it.scope.0))));
            }
        }
        if self.charged.is_empty() {
            parts.extend(self.witness.iter().flat_map(|it| it.parts()));
            parts.push(("Repair", self.correction.0.clone()));
        }
        parts.push(("Consequence", self.consequence.0.clone()));
        parts.extend(claims(self.evidence).map(|it| ("Evidence", it.as_evidence())));
        parts
    }
}

/// The errata, without their title.
pub fn blocks(ledger: &Ledger) -> Vec<Block> {
    let results = ledger.results().map(|(verdict, name)| vec![name, verdict.to_string()]);
    let second = format!(
        "These verdicts come from a proof by finite automata, which `docs/proof.md` sets out with \
         all that it trusts. {}",
        trust::both_proofs()
    );
    let mut blocks = vec![
        Block::Text(ledger.headline()),
        Block::table(["Result", "Verdict"], results),
        Block::Text(second),
        Block::Title("The faults at a glance".into()),
    ];
    for (title, errata) in ledger.groups() {
        let line = |it: &&Erratum| format!("`{}` ({}). {}", it.id, it.place, it.summary.0);
        blocks.extend([
            Block::Text(format!("**{title}**")),
            Block::Points(errata.iter().map(line).collect()),
        ]);
    }
    blocks.push(Block::Title("How to read an entry".into()));
    blocks.push(Block::Text(format!(
        "{NOTATION} `cunningham witness ID` computes a witness afresh."
    )));
    for (title, errata) in ledger.groups() {
        blocks.push(Block::Title(title.into()));
        for it in errata {
            let parts = it.parts().into_iter().map(|(label, text)| format!("**{label}:** {text}"));
            let claims = format!("**Claims:** `{}`", it.claims.iter().format("`, `"));
            blocks.extend([
                Block::Subtitle(it.id.into()),
                Block::Text(format!("{}; {}. {}", it.place, it.kind, it.summary.0)),
                Block::Points(parts.chain([claims]).collect()),
            ]);
        }
    }
    let typing = ("Errors of typing", TYPING_ERRORS.to_string());
    for (title, text) in [typing].into_iter().chain(ledger.provenance()) {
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
