//! How the proof works, in plain words.

use maud::{Markup, html};

use super::automaton;
use crate::show::typeset::prose;

/// The four moves of the proof.
pub fn section() -> Markup {
    let paragraph = |marked: &str| html! { p { (prose(marked)) } };
    html! {
        section #proof {
            h2 { "How the proof works" }
            (paragraph("A run for one $n$ shows nothing about the next. The proof covers every $n$ \
                at once, in four moves."))

            h3 { "1. Write the run down, and check one step at a time" }
            (paragraph("For each counter $𝔟$, Lemma 6 lists the switches that lead to the next \
                counter. That list predicts the strategy before every switch. So it is enough to \
                show, in each predicted strategy, that the next listed edge improves, that no edge \
                which the rule passes on the way improves, and that the switch gives the next \
                predicted strategy. By induction the list is then the run."))

            h3 { "2. Let automata check the step for every number of layers" }
            (paragraph("The layers are all alike, so a counter, a strategy or a play can be spelt \
                as a word with one letter for each layer. A statement about such words can be \
                decided by a finite automaton, which reads a word letter by letter and keeps only \
                its current state."))
            (automaton::figure())
            (paragraph("Automata can be combined for “and”, “not” and “there is”. For each kind of \
                step, the proof builds one that accepts exactly the counterexamples, and finds \
                that it accepts no word of any length."))

            h3 { "3. Count" }
            (paragraph("Each switch of the run is one accepted word: a counter, with a star at the \
                switched layer. The number of words of each length that an automaton accepts obeys \
                a linear recurrence, and so does our formula for the length. They agree for enough \
                $n$ in a row, so they agree for all."))

            h3 { "4. Carry the run over to the MDP and the LP" }
            (paragraph("In $M_n$ chance replaces player 1. It leaves a gadget by $h_i$ only with a \
                tiny probability $ε$, so it nearly always takes an open door, and takes $h_i$ in \
                the end only if the gadget is closed. The rewards are powers of $−N$, so the \
                highest priority decides, as it does in the game. Automata compare these plays, \
                and find the same switches."))
            (paragraph("$LP_n$ is the standard linear program of $M_n$, which the proof confirms \
                coefficient by coefficient. Its bases are the policies and its pivots are the \
                switches, so the simplex method makes the same run."))
        }
    }
}
