//! One automaton of the proof, drawn, with one word followed through it.

use itertools::Itertools;

use crate::paper::claims::wording::TABLES;
use crate::paper::proof::specimen::{Specimen, specimen};
use crate::show::typeset::html;

/// How far apart the states are drawn.
const GAP: i64 = 104;

/// A letter is a bit of the counter, with a star at layer i.
fn letter(number: usize) -> &'static str {
    ["0", "1", "0*", "1*"][number]
}

impl Specimen {
    /// The state before each letter of the word, and after the last.
    fn walk(&self) -> Vec<usize> {
        let states = self.word.iter().scan(0, |state, &it| {
            *state = self.next[*state][it];
            Some(*state)
        });
        [0].into_iter().chain(states).collect()
    }

    /// The states that are drawn: all but those that reject whatever follows.
    fn drawn(&self) -> Vec<usize> {
        let is_dead = |&state: &usize| {
            !self.accepting[state] && self.next[state].iter().all(|&to| to == state)
        };
        self.walk()
            .into_iter()
            .chain(0..self.next.len())
            .unique()
            .filter(|it| !is_dead(it))
            .collect()
    }

    fn svg(&self) -> String {
        let (drawn, walk) = (self.drawn(), self.walk());
        let x = |state| Some(60 + GAP * drawn.iter().position(|&it| it == state)? as i64);
        let mut bottom = 110;
        let mut parts = vec![r#"<path class="move" d="M8 96H38"/>"#.to_string()];
        for (&from, &to) in drawn.iter().cartesian_product(&drawn) {
            let letters = self.next[from].iter().positions(|&it| it == to).map(letter).join(", ");
            let (Some(start), Some(end), false) = (x(from), x(to), letters.is_empty()) else {
                continue;
            };
            let (path, y) = match end - start {
                0 => (format!("M{} 80c-22 -48 42 -48 21 -3", start - 10), 36),
                GAP => (format!("M{} 96H{}", start + 19, end - 22), 88),
                // Other arrows bend below the row, and those that go back bend further.
                span => {
                    let depth = 34 + span.abs() / 8 + 24 * i64::from(span < 0);
                    (
                        format!("M{start} 115Q{} {} {end} 118", (start + end) / 2, 115 + depth),
                        131 + depth / 2,
                    )
                }
            };
            bottom = bottom.max(y);
            let class =
                if walk.windows(2).contains(&[from, to][..]) { "move taken" } else { "move" };
            parts.push(format!(
                r#"<path class="{class}" d="{path}"/><text x="{}" y="{y}">{letters}</text>"#,
                (start + end) / 2
            ));
        }
        for (&state, name) in drawn.iter().zip('A'..) {
            let x = x(state).unwrap_or_default();
            let radii = if self.accepting[state] { &[19, 15][..] } else { &[19] };
            parts.extend(
                radii.iter().map(|r| format!(r#"<circle class="node" cx="{x}" cy="96" r="{r}"/>"#)),
            );
            parts.push(format!(r#"<text x="{x}" y="101">{name}</text>"#));
        }
        format!(
            r#"<svg id="automaton" viewBox="0 14 {} {}" role="img" text-anchor="middle"
 aria-label="A finite automaton. The table beside it follows a word through its states.">
<marker id="move" viewBox="0 0 10 10" refX="7" refY="5" markerWidth="9" markerHeight="9"
 markerUnits="userSpaceOnUse" orient="auto"><path class="forced-head" d="M0 0L10 5L0 10z"/></marker>
{}
</svg>"#,
            GAP * drawn.len() as i64 + 10,
            bottom,
            parts.join("\n")
        )
    }

    fn table(&self) -> String {
        let (drawn, walk) = (self.drawn(), self.walk());
        let name = |state: &usize| {
            drawn.iter().zip('A'..).find(|it| it.0 == state).map_or('–', |it| it.1)
        };
        let row = |title: &str, cells: Vec<String>| {
            format!(r#"<tr><th scope="row">{title}<td>{}"#, cells.join("<td>"))
        };
        let rows = [
            row("Layer", (0..self.word.len()).map(|it| it.to_string()).collect()),
            row("Letter", self.word.iter().map(|&it| letter(it).into()).collect()),
            row("State after it", walk[1..].iter().map(|it| name(it).into()).collect()),
        ];
        format!("<table id=\"word\">{}</table>", rows.join("\n"))
    }
}

/// The automaton with its explanation, or nothing if the tables have no such cell.
pub fn figure() -> String {
    let Some(it) = specimen(&TABLES) else { return String::new() };
    let counter = it.word[1..].iter().rev().map(|letter| letter % 2).join("");
    let layer = it.word.iter().position(|&letter| letter >= 2).unwrap_or_default();
    let (outcome, verb) = match it.walk().last().is_some_and(|&state| it.accepting[state]) {
        true => ("accepts", "switches"),
        false => ("rejects", "does not switch"),
    };
    let edges = it.cell.edges();
    let before = format!(
        "Here is one of the proof's own automata. In a layer that has the edge ${edges}$, the list has \
         an increment switch it just if ${}$, where $μ$ is the counter's least unset bit. This \
         automaton decides that condition. It reads the counter's bits from layer 0 up, with a star \
         at layer $i$; layer 0 has no bit, and reads 0. A word is accepted if it ends in a double \
         ring, and rejected if it ends elsewhere or has a letter for which there is no arrow.",
        it.cell.formula(TABLES.reading).notation()
    );
    let after = format!(
        "For the counter {counter} and $i = {layer}$, the word takes the thick arrows. The automaton \
         {outcome} it, so this increment {verb} ${edges}$. A longer counter only stays longer in the \
         loops, so these few states answer the question for every $n$."
    );
    format!(
        "<p>{}</p>\n<div class=\"columns\"><div class=\"picture\">{}</div>\n<div>{}<p>{}</p></div></div>",
        html(&before),
        it.svg(),
        it.table(),
        html(&after)
    )
}
