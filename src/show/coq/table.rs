//! `Table.v`: the family, with the names of its letters.
//!
//! This is the only place where text from a family file enters the development.

use std::sync::Arc;

use itertools::Itertools;

use super::syntax::{affine, bases, fitted, fraction, level, list, number, tied};
use crate::error::Result;
use crate::family::Member;
use crate::length::data::{
    Choice, Entry, Fan, Name, Numbers, Owner, Row, RuleName, Span, Subject, Table, Term, Weights,
};
use crate::spec::notation::family::{Direction, Family};

/// The examples are for this n, unless the family begins later.
const EXAMPLE_N: usize = 3;
/// They show so many edges of the ordering.
const EDGES_SHOWN: usize = 3;

/// What Coq calls each letter. No keyword and no other name of the development ends in `_`.
pub fn letter_names(family: &Family) -> Vec<String> {
    let names = || family.rows.iter().map(|row| &row.name);
    let is_plain =
        |name: &String| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic());
    if names().all(is_plain) && names().all_unique() {
        names().map(|name| format!("{name}_")).collect()
    } else {
        (0..family.rows.len()).map(|letter| format!("letter{letter}_")).collect()
    }
}

/// The end of a family's name, without anything that could open or close a comment or a string.
fn harmless(title: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || "-./".contains(c) { c } else { '_' };
    title.chars().map(plain).tail(40).collect()
}

pub fn file(family: &Family, subject: &Subject, names: &[String]) -> Result<String> {
    let statement = if family.has_priorities { "Priorities" } else { "StatedMDP" };
    let letters =
        names.iter().enumerate().map(|(k, name)| format!("Definition {name} : letter := {k}%nat."));
    let member = Member::new(Arc::new(family.clone()), family.least_n.max(EXAMPLE_N))?;
    Ok(fitted(&format!(
        "(* The family {}. *)\nRequire Export Cunningham.{statement}.\n\n{}\n\n{}{}",
        harmless(&family.name),
        letters.format("\n"),
        definitions(subject, family.rewards_from.map(i64::from), names),
        examples(&member, subject.rule, names)
    )))
}

/// Defines `the_family`, and its priorities or its numbers. A game does not say where the rewards of
/// the family's MDP begin, so that is told apart.
pub fn definitions(subject: &Subject, rewards_from: Option<i64>, names: &[String]) -> String {
    let weights = match &subject.weights {
        Weights::Game { priorities, .. } | Weights::PriorityMdp { priorities, .. } => {
            let items = by_letter(names, priorities.iter().copied().map(affine), "  ");
            format!("the_priorities : list affine := {items}")
        }
        Weights::StatedMdp(all) => {
            let items = by_letter(names, all.iter().map(numbers), "  ");
            format!("the_numbers : list numbers := {items}%Q")
        }
    };
    let from = rewards_from.map(|from| format!("Definition the_rewards_from : Z := {from}.\n"));
    format!(
        "Definition the_family : family := {}.\n\nDefinition {weights}.\n{}",
        record(&subject.table, names),
        from.unwrap_or_default()
    )
}

/// A list with a line for each letter.
fn by_letter(names: &[String], items: impl Iterator<Item = String>, indent: &str) -> String {
    let lines =
        names.iter().zip(items).map(|(name, item)| format!("\n{indent}(* {name} *) {item}"));
    format!("[{}]", lines.format(";"))
}

fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Up => "Up",
        Direction::Down => "Down",
    }
}

/// The table as a value of Coq's type `family`.
fn record(table: &Table, names: &[String]) -> String {
    let name = |name: Name| format!("({}, {})", names[name.letter], level(name.layer));
    let choice = |it: &Choice| {
        let layer = it.layer.map_or("None".into(), |layer| format!("(Some ({}))", level(layer)));
        tied(&format!("Choice {} {layer} {}", names[it.letter], it.label))
    };
    let entry = |entry: &Entry| match *entry {
        Entry::To(target) => tied(&format!("To {}", name(target))),
        Entry::Fan(Fan { letter, way, lowest, highest }) => {
            let (way, lowest, highest) = (direction(way), level(lowest), level(highest));
            tied(&format!("Fan {} {way} ({lowest}) ({highest})", names[letter]))
        }
    };
    let row = |row: &Row| {
        let span = match row.span {
            Span::Single => "Single".into(),
            Span::Layers { first, gap } => format!("(Layers {first} {gap})"),
        };
        let owner = match row.owner {
            Owner::Player0 => "Player0",
            Owner::Player1 => "Player1",
            Owner::Sink => "Sink",
        };
        format!("Row {span} {owner} {}", list(row.entries.iter().map(entry)))
    };
    let sweeps = table.sweeps.iter().map(|sweep| {
        let choices = list(sweep.choices.iter().map(choice));
        format!("\n    Sweep {} {choices}", direction(sweep.direction))
    });
    let aliases = table.aliases.iter();
    format!(
        "{{|\n  least_n := {};\n  rows := {};\n  aliases := {};\n  sweeps := [{}];\n  starts := {} |}}",
        number(table.least_n),
        by_letter(names, table.rows.iter().map(row), "    "),
        list(aliases.map(|it| tied(&format!("({}, {})", name(it.name), name(it.node))))),
        sweeps.format(";"),
        list(table.starts.iter().map(choice)),
    )
}

fn numbers(Numbers { rewards, chances, rate }: &Numbers) -> String {
    let term =
        |term: &Term| tied(&format!("Term {} {}", fraction(&term.factor), bases(term.bases)));
    let rewards = list(rewards.iter().map(|sum| list(sum.iter().map(term))));
    format!("Numbers {rewards} {} ({})", list(chances.iter().map(fraction)), term(rate))
}

/// A few facts about the engines' instance, which Coq must find in the table too.
fn examples(member: &Member, rule: RuleName, names: &[String]) -> String {
    // The first node with the most edges shows a fan, if there is one.
    let Some(shown) = (0..member.owned).rev().max_by_key(|&node| member.actions(node).len()) else {
        return String::new();
    };
    let node = |node: usize| {
        let site = member.nodes[node];
        tied(&format!("({}, {})", names[site.letter.0], site.layer))
    };
    let edge = |action: usize| {
        let (source, place) = member.locate(action);
        let label = member.labels[source][place];
        tied(&format!("Edge {} {label} {}", node(source), node(member.target(action))))
    };
    let example = |name: &str, term: String, value: String| {
        format!("Example {name} :\n  {term} =\n  {value}.\nProof. reflexivity. Qed.\n")
    };
    let graph = format!("(member the_family {})", member.n);
    let mut text = format!("\n(* Examples, for n = {}. *)\n", member.n);
    let edges = list(member.actions(shown).map(edge));
    text += &example("edges_of_a_node", format!("edges {graph} {}", node(shown)), edges);
    let start = edge(member.start[shown]);
    text += &example("start_of_that_node", format!("start {graph} {}", node(shown)), start);
    if rule != RuleName::SwitchAll {
        let first = list(member.order.iter().copied().take(EDGES_SHOWN).map(edge));
        let term = format!("firstn {EDGES_SHOWN} (ordering {graph})");
        text += &example("first_of_the_ordering", term, first);
    }
    text
}
