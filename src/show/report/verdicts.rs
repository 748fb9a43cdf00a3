//! The report's verdicts: how far the theorem is proved, and the whole ledger.

use itertools::Itertools;

use crate::paper::claims::trust::{self, AUTOMATA_TRUST, TrustedStep};
use crate::paper::claims::wording::{TABLES, every_n};
use crate::paper::claims::{Claim, Ledger, Verdict, section_title};
use crate::show::ledger::VERDICTS;
use crate::show::markup::escape;
use crate::show::typeset::html;

/// How far the theorem is proved, in a sentence or two.
pub fn reach(ledger: &Ledger) -> String {
    match ledger.ok && ledger.results().all(|(verdict, _)| verdict == Verdict::Proved) {
        true => format!(
            r##"It is <a href="#proof">proved by machine</a> for {}. For the MDP and the LP, the paper
needs <a href="#errata">repairs</a>."##,
            html(&every_n(&TABLES))
        ),
        false => {
            r##"<a href="#results"><b>Some verdicts are not the expected ones.</b></a>"##.into()
        }
    }
}

/// The main results. One that is not proved says so.
pub fn results(ledger: &Ledger) -> String {
    let results = ledger.results().map(|(verdict, name)| match verdict {
        Verdict::Proved => format!("<li>{}.", html(&name)),
        _ => format!("<li>{}. <b>This is not proved.</b>", html(&name)),
    });
    format!("<p>{}</p>\n<ul>\n{}\n</ul>", html(&ledger.headline()), results.format("\n"))
}

/// What the two proofs take on trust.
pub fn trust(ledger: &Ledger) -> String {
    let ids = ledger.claims.iter().flat_map(|claim| &claim.rests_on).unique();
    let (ours, cited): (Vec<_>, Vec<_>) =
        ids.filter_map(|id| TrustedStep::named(id)).partition(|it| it.anchor().is_some());
    let list = |steps: &[TrustedStep]| {
        let item = |it: &TrustedStep| {
            format!(r##"<li>{} <a href="#claim-{}">Its test</a>"##, html(it.gist), it.id)
        };
        format!("<ul>\n{}\n</ul>", steps.iter().map(item).format("\n"))
    };
    let paragraph = |text: &str| format!("<p>{}</p>", html(text));
    let parts = [
        paragraph(&format!(
            "The proof above trusts {AUTOMATA_TRUST}. It also trusts these arguments, which no machine \
             checks. `docs/proof.md` gives each in full, and each is tested on random instances."
        )),
        list(&ours),
        paragraph(
            "Lemma 3, Corollary 1 and Theorem 8 use results that the paper takes from others:",
        ),
        list(&cited),
        paragraph(&trust::both_proofs()),
    ];
    parts.join("\n")
}

/// How many claims have each verdict, and what the verdicts mean.
pub fn tally(ledger: &Ledger) -> String {
    let meanings =
        VERDICTS.map(|(it, meaning)| format!("A claim that is <b>{it}</b> {}.", html(meaning)));
    format!("{}. {}", ledger.tally(), meanings.join(" "))
}

fn item(claim: &Claim) -> String {
    let (id, verdict) = (escape(&claim.id), claim.verdict);
    let erratum =
        claim.erratum.map(|fault| format!(r##" (erratum <a href="#{fault}">{fault}</a>)"##));
    format!(
        r#"<li id="claim-{id}" data-verdict="{verdict}"><span class="verdict {verdict}">{verdict}</span>
<b>{id}</b>{}<p>{}</p><p class="quiet">{}</p>"#,
        erratum.unwrap_or_default(),
        html(&claim.as_read()),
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
