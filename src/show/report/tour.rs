//! The guided tour: the first increment of G_3, in plain words.

use itertools::Itertools;

use crate::error::Result;
use crate::show::typeset::{html, mathml};
use crate::{Model, Options, Setup, Step};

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

/// A paragraph for each phase, tied to its first step, and one for the step after them.
pub fn paragraphs() -> Result<String> {
    let setup = Setup::new(3, Model::Game, &Options::default())?;
    let steps: Vec<Step> = crate::trace(&setup, 1)?.try_collect()?;
    let (increment, later) =
        steps.split_at(steps.partition_point(|step| step.counter == steps[0].counter));
    let item = |title: String, story: &str, steps: &[Step]| {
        let button = |step: &Step| {
            let (number, switch) = (&step.step, mathml(&step.switch.to_string()));
            format!(
                r#"<button data-step="{number}" aria-pressed="false">step {number}: {switch}</button>"#
            )
        };
        format!(
            "<li><h3>{title}</h3>\n<p>{}</p>\n<p>{}</p>",
            html(story),
            steps.iter().map(button).format(" ")
        )
    };
    let phases = increment.chunk_by(|x, y| x.phase == y.phase).filter_map(|steps| {
        let phase = steps[0].phase?;
        let (title, story) = PHASES[usize::from(phase) - 1];
        Some(item(format!("Phase {phase}. {title}"), story, steps))
    });
    Ok(phases
        .chain(later.chunks(1).take(1).map(|next| item("And again".into(), END, next)))
        .join("\n"))
}
