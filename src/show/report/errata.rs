//! The report's errata, with what the paper gives and what is so side by side.

use maud::{Markup, html};

use super::runs::address;
use crate::paper::claims::{Erratum, Ledger};
use crate::show::errata::{NOTATION, TYPING_ERRORS};
use crate::show::typeset::prose;

/// Words with formulas, in which the id of an erratum that stands is a link to it.
pub fn citing(ledger: &Ledger, marked: &str) -> Markup {
    let stands = |id: &str| ledger.errata.iter().any(|it| it.id == id && it.witness.is_some());
    html! {
        @for (index, part) in marked.split('`').enumerate() {
            @if index % 2 == 0 {
                (prose(part))
            } @else if stands(part) {
                a href={ "#" (part) } { code { (part) } }
            } @else {
                code { (part) }
            }
        }
    }
}

fn article(ledger: &Ledger, erratum: &Erratum) -> Markup {
    let Erratum { id, kind, place, command, .. } = erratum;
    html! {
        details.erratum id=(id) {
            summary {
                (prose(&erratum.summary.0)) " "
                span.quiet { code.id { (id) } "; " (place) "; " (kind) }
            }
            dl.lines {
                @for (label, text) in erratum.parts() {
                    div.printed[label == "By the paper"].actual[label == "In fact"] {
                        dt { (label) }
                        dd { (citing(ledger, &text)) }
                    }
                }
            }
            p {
                @if let Some(step) = erratum.witness.as_deref().and_then(address) {
                    a href=(step) { "See this step in the graph." } " "
                }
                code { (command) }
            }
        }
    }
}

/// All errata by weight. The slips are folded.
pub fn section(ledger: &Ledger) -> Markup {
    html! {
        section #errata {
            h2 { "What the paper gets wrong" }
            p {
                "The first group of faults must be repaired for the bounds to hold as they are \
                 stated. Open an entry for a case that shows the fault, and for its repair. The \
                 paper's terms are " a href="#terms" { "explained above" } "."
            }
            @for (title, errata) in ledger.groups() {
                @let articles = html! { @for erratum in &errata { (article(ledger, erratum)) } };
                @if errata.iter().any(|it| it.main) {
                    h3 { (title) }
                    (articles)
                } @else {
                    details #slips { summary { (title) } (articles) p { (prose(TYPING_ERRORS)) } }
                }
            }
            details { summary { "How to read an entry" } p { (prose(NOTATION)) } }
        }
    }
}
