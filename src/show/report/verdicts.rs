//! The report's verdicts: how far the theorem is proved, and the whole ledger.

use itertools::Itertools;

use crate::claims::wording::{TABLES, every_n};
use crate::claims::{Claim, Ledger, Verdict, section_title};
use crate::show::markup::escape;
use crate::show::typeset::html;

fn badge(verdict: Verdict) -> String {
    format!(r#"<span class="verdict {verdict}">{verdict}</span>"#)
}

/// How far the theorem is proved, in a sentence or two.
pub fn reach(ledger: &Ledger) -> String {
    match ledger.ok && ledger.results().all(|(verdict, _)| verdict == Verdict::Proved) {
        true => format!(
            r##"{} {} <a href="#errata">two repairs</a>. <a href="#results">What is trusted</a>"##,
            badge(Verdict::Proved),
            html(&format!(
                "by machine for {}. For the MDP and the LP, the paper needs",
                every_n(&TABLES)
            ))
        ),
        false => r##"<a href="#results"><b>Not every check came out as recorded.</b></a>"##.into(),
    }
}

/// Each main result with its verdict, and what the proofs take on trust.
pub fn results(ledger: &Ledger) -> String {
    let results =
        ledger.results().map(|(verdict, name)| format!("<li>{} {}", badge(verdict), html(&name)));
    let trusted = ledger.claims.iter().flat_map(|claim| &claim.rests_on).unique();
    format!(
        "<p>{}</p>\n<ul class=\"plain-list\">\n{}\n</ul>\n<p>The proof turns the tables into finite automata. It \
         trusts that translation, and these general arguments and cited results: {}.</p>",
        html(&ledger.headline()),
        results.format("\n"),
        trusted.map(|id| format!(r##"<a href="#claim-{id}">{id}</a>"##)).format(", ")
    )
}

fn item(claim: &Claim) -> String {
    let (id, verdict) = (escape(&claim.id), claim.verdict);
    let erratum =
        claim.erratum.map(|fault| format!(r##" (erratum <a href="#{fault}">{fault}</a>)"##));
    format!(
        r#"<li id="claim-{id}" data-verdict="{verdict}">{} <b>{id}</b>{}<p>{}</p><p class="quiet">{}</p>"#,
        badge(verdict),
        erratum.unwrap_or_default(),
        html(&claim.statement.0),
        html(&claim.reach())
    )
}

/// Every claim, by section.
pub fn list(ledger: &Ledger) -> String {
    let section = |claims: &[Claim]| {
        let (title, items) =
            (html(&section_title(claims[0].section)), claims.iter().map(item).join("\n"));
        format!(
            "<div class=\"part\"><h3>{title}</h3>\n<ul class=\"plain-list\">\n{items}\n</ul></div>"
        )
    };
    ledger.claims.chunk_by(|x, y| x.section == y.section).map(section).join("\n")
}
