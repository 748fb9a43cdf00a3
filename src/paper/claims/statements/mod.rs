//! What the paper says, by section and in our words, each statement with its check; and the errata.

pub mod arguments;
pub mod errata;
mod gaps;
mod section_2;
mod section_3;
mod section_4;
mod section_5;
pub mod trust;

use super::method::Statement;
use section_2::{construction, examples, improvement, lemma_4, lemma_5, lemma_6};
use section_2::{other_games, rule, sink_games};
use section_3::{lemma_10, mdp, parameters};
use section_4::{duality, program};

type StatementList = fn() -> Vec<Statement>;

/// Each section's number, title and statements.
#[rustfmt::skip]
const SECTIONS: [(&str, &str, &[StatementList]); 9] = [
    ("2.1", "Parity games", &[examples::section_2_1]),
    ("2.2", "Strategy improvement",
        &[examples::section_2_2, improvement::statements, sink_games::statements, rule::statements]),
    ("2.3", "The lower bound construction", &[construction::statements]),
    ("2.4", "The lower bound proof", &[lemma_4::statements, lemma_5::statements, lemma_6::statements]),
    ("2.5", "Other games", &[other_games::statements]),
    ("3", "Markov decision processes", &[mdp::statements, parameters::statements, lemma_10::statements]),
    ("4", "Linear programs", &[duality::statements, program::statements]),
    ("5", "Acyclic unique sink orientations", &[section_5::statements]),
    ("ours", "The arguments that our proofs take on trust", &[arguments::statements]),
];

/// The number and title of a section.
pub fn section_title(number: &str) -> String {
    let title = SECTIONS.iter().find(|section| section.0 == number).map_or("", |section| section.1);
    if number.starts_with(char::is_numeric) {
        format!("Section {number}: {title}")
    } else {
        title.into()
    }
}

/// Every statement after the number of its section, in the paper's order.
pub fn all() -> impl Iterator<Item = (&'static str, Statement)> {
    SECTIONS.into_iter().flat_map(|(number, _, lists)| {
        lists.iter().flat_map(|list| list()).map(move |statement| (number, statement))
    })
}
