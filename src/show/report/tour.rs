//! The guided tour: the first increment of G_3, in plain words.

use itertools::Itertools;
use maud::{Markup, html};

use super::{frame, stepper};
use crate::error::Result;
use crate::paper::verify::run::PaperRun;
use crate::show::typeset::{name, prose};
use crate::{Model, Setup, Step};

const OPENING: [&str; 4] = [
    "Player 0 picks one edge at each circle, and player 1 answers at the boxes. Every play here \
     ends in $t$. The small number in a node is its priority. Of two plays, the highest priority \
     in which they differ decides: player 0 wants it if it is even, and avoids it if it is odd.",
    "A node's index is its layer, and the two edges of a circle have the labels 0 and 1. So $e2^1$ \
     is the edge with the label 1 that leaves $e2$, the node $e$ of layer 2. To switch it is to \
     pick it in place of $e2^0$.",
    "Each layer stands for one bit. Its gadget $F_i$ has two doors, $d_i$ and $e_i$ (layer 1 has \
     only $e_1$). If a door leads away, it is open, and player 1 can escape through it. If both \
     point back at $F_i$, the gadget is closed: to circle there would lose, so he must leave by \
     $h_i$, and player 0 collects that high even priority.",
    "When an increment begins, a bit is 1 exactly if its gadget is closed. During the increment \
     gadgets close and open, but the labels keep the old counter until it ends.",
];

/// The title and the story of each phase.
const PHASES: [(&str, &str); 5] = [
    (
        "Close the gadget of the lowest unset bit",
        "Going up the layers, the rule turns every open $e_i$ to $F_i$. That closes the gadget of the \
         lowest unset bit, and the ladder of $b$ nodes turns to it. The higher gadgets would \
         close too, \
         but the ordering offers $d_i^0$ just before $e_i^1$, and by now it improves. So each \
         opens one door before it shuts the other.",
    ),
    (
        "Lead the exit to the new bit",
        "The ladder of $c$ nodes turns to the new bit as well. Whoever leaves a gadget through \
         $s$ now comes down this ladder, and passes through that bit on the way to $t$.",
    ),
    (
        "Open the lower gadgets",
        "One higher bit is worth more than all lower ones together, so leaving through $s$ now \
         pays. Every $e_i$ whose bit is 0 in the next counter opens. This is the carry of binary \
         addition.",
    ),
    (
        "Shut the spare doors",
        "The $d$ nodes that opened in phase 1 turn back to $F_i$. That closes no gadget, \
         because their \
         $e$ nodes are open again.",
    ),
    (
        "Record the new counter",
        "From the top down, the ladder of the $a_i$ takes in the new bit and skips the ones that \
         were reset. A play now climbs through exactly the set bits.",
    ),
];

const END: &str = "The counter has gone up by one, and the rule is back at the beginning of its \
             ordering. A higher bit could have been set much earlier, but the ordering never let \
             that happen. So it goes on, one trip round the ordering for each value, until all \
             $n$ bits are set.";

/// The tour of the run that `setup` makes.
pub fn section(setup: &Setup) -> Result<Markup> {
    let steps: Vec<Step> = crate::trace(setup, 1)?.try_collect()?;
    let (increment, later) =
        steps.split_at(steps.partition_point(|step| step.counter == steps[0].counter));
    Ok(html! {
        section #tour {
            h2 { "A tour of one increment" }
            @for paragraph in OPENING { p { (prose(paragraph)) } }
            div.columns {
                div.side {
                    div.pinned {
                        div #tour-picture .picture {
                            (stepper::picture(&PaperRun::start(setup)?, "tour"))
                        }
                        p.caption {
                            span #tour-state aria-live="polite" {} " "
                            a #tour-link href="#n=3&step=1" { "Why?" }
                        }
                    }
                    (frame::legend(Model::Game))
                }
                ol #tour-text .plain-list {
                    @for steps in increment.chunk_by(|x, y| x.phase == y.phase) {
                        @if let Some(phase) = steps[0].phase {
                            @let (title, story) = PHASES[usize::from(phase) - 1];
                            (item(&format!("Phase {phase}. {title}"), story, steps))
                        }
                    }
                    @if let Some(next) = later.get(..1) { (item("And again", END, next)) }
                }
            }
        }
    })
}

/// A part of the story, with a button for each of its steps.
fn item(title: &str, story: &str, steps: &[Step]) -> Markup {
    html! {
        li {
            h3 { (title) }
            p { (prose(story)) }
            p {
                @for step in steps {
                    button data-step=(step.step) aria-pressed="false" {
                        "step " (step.step) ": " (name(&step.switch.to_string()))
                    }
                    " "
                }
            }
        }
    }
}
