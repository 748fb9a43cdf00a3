//! The report's verdicts: how far the theorem is proved, and the whole ledger.

use itertools::Itertools;
use maud::{Markup, html};

use super::errata::citing;
use crate::paper::claims::trust::{self, AUTOMATA_TRUST, TrustedStep};
use crate::paper::claims::wording::{TABLES, every_n};
use crate::paper::claims::{Claim, Ledger, Verdict, section_title};
use crate::show::ledger::VERDICTS;
use crate::show::typeset::prose;

/// The terms that the verdicts and the errata use without a word.
const TERMS: [&str; 3] = [
    "An AUSO is an acyclic unique sink orientation: a direction for each edge of a cube, such that \
     there is no cycle and each face has exactly one sink. The cube $A_n$ has a vertex for each \
     strategy, and $LP_n$ directs its edges.",
    "(P) is the paper's linear program for any MDP. It has a variable for each edge of player 0, \
     which counts how often that edge is used. (D) is its dual, and $LP_n$ is (P) for $M_n$.",
    "`spec/` is the folder of this program's source that restates the paper's definitions and \
     tables. All verdicts are about what is written there.",
];

/// How far the theorem is proved, in a sentence or two.
pub fn reach(ledger: &Ledger) -> Markup {
    html! {
        @if ledger.ok && ledger.results().all(|(verdict, _)| verdict == Verdict::Proved) {
            "It is " a href="#proof" { "proved by machine" } " for " (prose(&every_n(&TABLES)))
            ". For the MDP and the LP, the paper needs " a href="#errata" { "repairs" } "."
        } @else {
            a href="#results" { b { "Some verdicts are not the expected ones." } }
        }
    }
}

/// The main results, what they trust, and every claim. A result that is not proved says so.
pub fn section(ledger: &Ledger) -> Markup {
    html! {
        section #results {
            h2 { "What is proved, and what is trusted" }
            p { (prose(&ledger.headline())) }
            ul {
                @for (verdict, name) in ledger.results() {
                    li {
                        (prose(&name)) "."
                        @if verdict != Verdict::Proved { " " b { "This is not proved." } }
                    }
                }
            }
            div #terms {
                h3 { "Three terms" }
                ul { @for term in TERMS { li { (prose(term)) } } }
            }
            h3 { "What is trusted" }
            (trust(ledger))
            (claims(ledger))
            details {
                summary { "Which text this is, and other work" }
                @for (title, text) in ledger.provenance() { h3 { (title) } p { (prose(&text)) } }
            }
        }
    }
}

/// What the two proofs take on trust.
fn trust(ledger: &Ledger) -> Markup {
    let ids = ledger.claims.iter().flat_map(|claim| &claim.rests_on).unique();
    let (ours, cited): (Vec<_>, Vec<_>) =
        ids.filter_map(|id| TrustedStep::named(id)).partition(|it| it.anchor().is_some());
    let list = |steps: &[TrustedStep]| {
        html! {
            ul {
                @for step in steps {
                    li { (prose(step.gist)) " " a href={ "#claim-" (step.id) } { "Its test" } }
                }
            }
        }
    };
    let automata = format!(
        "The proof above trusts {AUTOMATA_TRUST}. It also trusts these arguments, which no machine \
         checks. `docs/proof.md` gives each in full, and each is tested on random instances."
    );
    html! {
        p { (prose(&automata)) }
        (list(&ours))
        p { "Lemma 3, Corollary 1 and Theorem 8 use results that the paper takes from others:" }
        (list(&cited))
        p { (prose(&trust::both_proofs())) }
    }
}

/// Every claim by section, below the controls of `find.js`.
fn claims(ledger: &Ledger) -> Markup {
    html! {
        details #ledger {
            summary { "Every statement of the paper, with its verdict" }
            p {
                (ledger.tally()) "."
                @for (verdict, meaning) in VERDICTS {
                    " A claim that is " b { (verdict) } " " (prose(meaning)) "."
                }
            }
            div.controls {
                label { "Find " input #find type="search" size="14"; }
                label {
                    "Verdict "
                    select #verdict {
                        option value="" { "any" }
                        @for (verdict, _) in VERDICTS { option { (verdict) } }
                    }
                }
                output #found {}
            }
            @for claims in ledger.claims.chunk_by(|x, y| x.section == y.section) {
                div.part data-section=(claims[0].section) {
                    h3 { (prose(&section_title(claims[0].section))) }
                    ul.plain-list { @for claim in claims { (item(ledger, claim)) } }
                }
            }
        }
    }
}

fn item(ledger: &Ledger, claim: &Claim) -> Markup {
    let Claim { id, verdict, .. } = claim;
    html! {
        li id={ "claim-" (id) } data-verdict=(verdict) {
            span class={ "verdict " (verdict) } { (verdict) } " " b { (id) }
            @if let Some(fault) = claim.erratum {
                " (erratum " a href={ "#" (fault) } { (fault) } ")"
            }
            // Without the line breaks, Find would run the paragraphs' words together.
            "\n" p { (citing(ledger, &claim.as_read())) }
            "\n" p.quiet { (citing(ledger, &claim.reach())) }
        }
    }
}
