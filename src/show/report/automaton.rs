//! One automaton of the proof, drawn, with one word followed through it.

use itertools::Itertools;
use maud::{Markup, html};

use crate::paper::claims::wording::TABLES;
use crate::paper::proof::specimen::{Specimen, specimen};
use crate::show::typeset::prose;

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

    fn svg(&self) -> Markup {
        let (drawn, walk) = (self.drawn(), self.walk());
        let x = |state| Some(60 + GAP * drawn.iter().position(|&it| it == state)? as i64);
        let mut bottom = 110;
        let mut moves = Vec::new();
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
            moves.push(html! {
                path.move.taken[walk.windows(2).contains(&[from, to][..])] d=(path) {}
                text x=((start + end) / 2) y=(y) { (letters) }
            });
        }
        html! {
            svg #automaton viewBox={ "0 14 " (GAP * drawn.len() as i64 + 10) " " (bottom) }
                role="img" text-anchor="middle"
                aria-label="A finite automaton. The table beside it follows a word through its \
                            states." {
                marker #move viewBox="0 0 10 10" refX="7" refY="5" markerWidth="9" markerHeight="9"
                    markerUnits="userSpaceOnUse" orient="auto" {
                    path.forced-head d="M0 0L10 5L0 10z" {}
                }
                path.move d="M8 96H38" {}
                @for arrow in moves { (arrow) }
                @for (&state, name) in drawn.iter().zip('A'..) {
                    @let x = x(state).unwrap_or_default();
                    circle.node cx=(x) cy="96" r="19" {}
                    @if self.accepting[state] { circle.node cx=(x) cy="96" r="15" {} }
                    text x=(x) y="101" { (name) }
                }
            }
        }
    }

    fn table(&self) -> Markup {
        let (drawn, walk) = (self.drawn(), self.walk());
        let name = |state: &usize| {
            drawn.iter().zip('A'..).find(|it| it.0 == state).map_or('–', |it| it.1)
        };
        html! {
            table #word {
                tr {
                    th scope="row" { "Layer" }
                    @for layer in 0..self.word.len() { td { (layer) } }
                }
                tr {
                    th scope="row" { "Letter" }
                    @for &it in &self.word { td { (letter(it)) } }
                }
                tr {
                    th scope="row" { "State after it" }
                    @for state in &walk[1..] { td { (name(state)) } }
                }
            }
        }
    }
}

/// The automaton with its explanation, or nothing if the tables have no such cell.
pub fn figure() -> Markup {
    let Some(it) = specimen(&TABLES) else { return Markup::default() };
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
    html! {
        p { (prose(&before)) }
        div.columns {
            div.picture { (it.svg()) }
            div { (it.table()) p { (prose(&after)) } }
        }
    }
}
