//! The HTML companion: one page that needs no other file and no network.

mod errata;
mod plot;
mod ring;
mod stepper;
mod tour;
mod verdicts;

use itertools::Itertools;

use super::picture::Role;
use super::typeset::{html, mathml};
use crate::claims::Ledger;
use crate::error::Result;

/// Computes every verdict and returns the HTML companion.
pub fn report() -> Result<String> {
    page(&Ledger::compute(None)?)
}

pub(crate) fn page(ledger: &Ledger) -> Result<String> {
    let (runs, plot) = rayon::join(stepper::data, plot::figure);
    let looks = Role::ALL.map(Role::look);
    let key = |look: &super::picture::Look| {
        format!(
            r#"<li data-role="{0}"><svg viewBox="0 0 34 10" aria-hidden="true">
<path class="{0}" d="M2 5h30"/></svg>{1}"#,
            look.class, look.words
        )
    };
    let parts = [
        (
            "STYLE",
            looks.iter().map(|it| format!(".legend .{}{{{}}}\n", it.class, it.css())).join("")
                + include_str!("page.css"),
        ),
        ("REACH", verdicts::reach(ledger)),
        ("RESULTS", verdicts::results(ledger)),
        ("HERO", stepper::picture(3, crate::Model::Game, "hero")?),
        ("LEGEND", looks.iter().map(key).join("\n")),
        ("TOUR", tour::paragraphs()?),
        ("TOUR_PICTURE", stepper::picture(3, crate::Model::Game, "tour")?),
        ("PICTURES", stepper::pictures()?),
        ("RINGS", stepper::SIZES.map(ring::draw).join("\n")),
        ("PLOT", plot?),
        ("ERRATA", errata::articles(ledger, true)),
        ("SLIPS", errata::articles(ledger, false)),
        (
            "PROVENANCE",
            ledger
                .provenance()
                .map(|(title, text)| format!("<h3>{title}</h3>\n<p>{}</p>", html(&text)))
                .join("\n"),
        ),
        ("TALLY", ledger.tally()),
        ("VERDICTS", verdicts::list(ledger)),
        // No `<` may end the script element early.
        ("DATA", runs?.to_string().replace("</", "<\\/")),
        ("SCRIPT", include_str!("page.js").to_string()),
    ];
    // The page's own formulas stand between dollar signs.
    let pieces = include_str!("page.html").split('$').enumerate();
    let page =
        pieces.map(|(k, piece)| if k % 2 == 1 { mathml(piece) } else { piece.into() }).join("");
    Ok(parts.iter().fold(page, |page, (name, part)| page.replace(&format!("@{name}@"), part)))
}
