//! The report's errata, with what the paper gives and what is so side by side.

use itertools::Itertools;

use super::stepper::address;
use crate::paper::claims::{Erratum, Ledger};
use crate::show::errata::{NOTATION, TYPING_ERRORS};
use crate::show::typeset::html;

fn article(erratum: &Erratum) -> String {
    let Erratum { id, kind, place, command, .. } = erratum;
    let line = |(label, text): (&str, String)| {
        let class = match label {
            "By the paper" => r#" class="printed""#,
            "In fact" => r#" class="actual""#,
            _ => "",
        };
        format!("<div{class}><dt>{label}<dd>{}</div>", html(&text))
    };
    let link = erratum.witness.as_deref().and_then(address);
    let link = link.map(|to| format!(r#"<a href="{to}">See this step in the graph.</a> "#));
    format!(
        r#"<details id="{id}" class="erratum"><summary>{} <span class="quiet">{place}; {kind}</span></summary>
<dl class="lines">{}</dl>
<p>{}<code>{command}</code></p></details>"#,
        html(&erratum.summary.0),
        erratum.parts().into_iter().map(line).format("\n"),
        link.unwrap_or_default(),
    )
}

/// All errata by weight. The slips are folded.
pub fn articles(ledger: &Ledger) -> String {
    let group = |(title, errata): (&str, Vec<&Erratum>)| {
        let articles = errata.iter().copied().map(article).join("\n");
        match errata.iter().any(|it| it.main) {
            true => format!("<h3>{title}</h3>\n{articles}"),
            false => format!(
                "<details id=\"slips\"><summary>{title}</summary>\n{articles}\n<p>{}</p></details>",
                html(TYPING_ERRORS)
            ),
        }
    };
    let key = format!(
        "<details><summary>How to read an entry</summary><p>{}</p></details>",
        html(NOTATION)
    );
    ledger.groups().map(group).chain([key]).join("\n")
}
