//! The paper's page: its opening, and the order of its sections.

use maud::{Markup, html};

use super::{errata, frame, gallery, plot, proof, runs, stepper, tour, verdicts};
use crate::error::Result;
use crate::paper::claims::Ledger;
use crate::paper::verify::run::PaperRun;
use crate::show::typeset::prose;
use crate::{Model, Options, Setup};

const TITLE: &str = "Cunningham's rule counts in binary";

/// What `report` writes.
pub fn page(ledger: &Ledger) -> Result<String> {
    let ((stepper, plot), gallery) =
        rayon::join(|| rayon::join(runs::stepper, plot::section), gallery::section);
    let (stepper, least) = (stepper?, Setup::new(3, Model::Game, &Options::default())?);
    let body = html! {
        (opening(ledger, &PaperRun::start(&least)?))
        main {
            noscript {
                p {
                    (prose("The pictures move only with JavaScript. `cunningham step -n 3 K` \
                            explains any step."))
                }
            }
            (tour::section(&least)?)
            (stepper.section("Every step, and why", runs::additions()))
            (proof::section())
            (verdicts::section(ledger))
            (errata::section(ledger))
            (plot?)
            (gallery?)
        }
    };
    Ok(frame::page(
        TITLE,
        body,
        &stepper.data(),
        &[include_str!("find.js"), include_str!("paper.js")],
    ))
}

/// The first screen: the theorem, the run to play, and the contents.
fn opening(ledger: &Ledger, run: &PaperRun) -> Markup {
    html! {
        header.columns {
            div {
                h1 { (TITLE) }
                p {
                    b { "Theorem" }
                    " (" a href="https://arxiv.org/abs/1305.3944" { "Avis and Friedmann" } "). "
                    (prose("The round-robin pivot rule makes at least $2^n$ switches on a parity \
                            game $G_n$, an MDP $M_n$ and a linear program $LP_n$."))
                }
                p #reach { (verdicts::reach(ledger)) }
                div.controls {
                    button #hero-play .primary { "Play" }
                    span #hero-counter .counter {}
                    span #hero-state .quiet {}
                }
            }
            div #opening {
                div #hero .picture { (stepper::picture(run, "hero")) }
                (frame::legend(Model::Game))
            }
            nav aria-label="Contents" {
                p {
                    (prose("The rule goes round a fixed list of edges, and takes the next one that \
                            improves. On this graph, whose size is linear in $n$, that makes it \
                            count through every number of $n$ bits."))
                }
                ol {
                    li { a href="#tour" { "A tour of one increment" } }
                    li { a href="#stepper" { "Every step, and why" } }
                    li { a href="#proof" { "How the proof works" } }
                    li { a href="#results" { "What is proved, and what is trusted" } }
                    li { a href="#errata" { "What the paper gets wrong" } }
                    li { a href="#lengths" { "The other rules" } }
                    li { a href="#gallery" { "A gallery of lower bounds" } }
                }
            }
        }
    }
}
