//! The HTML companion: one page that needs no other file and no network.

mod automaton;
mod chart;
mod errata;
mod family;
mod four;
mod frame;
mod plot;
mod ring;
mod stepper;
mod tour;
mod verdicts;

use super::typeset::html;
use crate::Model;
use crate::error::Result;
use crate::paper::claims::Ledger;
pub(crate) use family::family_page;

/// Computes every verdict and returns the HTML companion.
pub fn report() -> Result<String> {
    page(&Ledger::compute(None)?)
}

pub(crate) fn page(ledger: &Ledger) -> Result<String> {
    let ((runs, plot), four) =
        rayon::join(|| rayon::join(stepper::data, plot::figure), four::section);
    let provenance = ledger
        .provenance()
        .map(|(title, text)| format!("<h3>{title}</h3>\n<p>{}</p>", html(&text)));
    let parts = [
        ("STYLE", frame::style()),
        ("REACH", verdicts::reach(ledger)),
        ("HERO", stepper::picture(3, Model::Game, "hero")?),
        ("LEGEND", frame::legend()),
        ("TOUR", tour::paragraphs()?),
        ("TOUR_PICTURE", stepper::picture(3, Model::Game, "tour")?),
        ("PICTURES", stepper::pictures()?),
        ("RINGS", stepper::SIZES.map(ring::draw).join("\n")),
        ("AUTOMATON", automaton::figure()),
        ("RESULTS", verdicts::results(ledger)),
        ("TRUST", verdicts::trust(ledger)),
        ("PLOT", plot?),
        ("FOUR", four?),
        ("ERRATA", errata::articles(ledger)),
        ("PROVENANCE", provenance.join("\n")),
        ("TALLY", verdicts::tally(ledger)),
        ("VERDICTS", verdicts::list(ledger)),
        ("DATA", frame::script_data(&runs?)),
        ("SCRIPT", include_str!("page.js").to_string()),
    ];
    Ok(frame::fill(include_str!("page.html"), &parts))
}
