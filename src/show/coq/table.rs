//! `Table.v`: the family, with the names of its letters.
//!
//! This is the only place where text from a family file enters the development.

use itertools::Itertools;

use super::syntax::{affine, fitted, list, number, tied};
use crate::length::data::{FamilyTable, LocalName, TableChoice, TableRow, TableSpan, Targets};
use crate::spec::notation::family::{Family, OrderedRule};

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

pub fn file(title: &str, table: &FamilyTable, names: &[String]) -> String {
    let letters =
        names.iter().enumerate().map(|(k, it)| tied(&format!("Definition {it} := {k}%nat.")));
    fitted(&format!(
        "Require Export Cunningham.Statement. (* The family {}. *)\n{}\n\
         Definition the_family : family := {}.",
        harmless(title),
        letters.format(" "),
        record(table, names)
    ))
}

/// The table as a value of Coq's type `family`.
pub fn record(table: &FamilyTable, names: &[String]) -> String {
    let name =
        |(letter, layer): LocalName| tied(&format!("({}, {})", names[letter], affine(layer)));
    let choice = |it: &TableChoice| {
        let layer = it.layer.map_or("None".into(), |layer| format!("(Some ({}))", affine(layer)));
        tied(&format!("Choice {} {layer} {}", names[it.letter], it.label))
    };
    let row = |(letter, row): (&String, &TableRow)| {
        let span = match row.span {
            TableSpan::Single => "Single".into(),
            TableSpan::Layers { first, gap } => format!("(Layers {first} {gap})"),
        };
        let targets = match &row.targets {
            Targets::Ends => "Ends".into(),
            &Targets::Player0(w0, w1) => format!("(Player0 {} {})", name(w0), name(w1)),
            Targets::Player1(ws) => format!("(Player1 {})", list(ws.iter().copied().map(name))),
        };
        format!("  (* {letter} *) Row {span} ({}) {targets}", affine(row.priority))
    };
    let rule = match table.rule {
        OrderedRule::Cunningham => "Cunningham",
        OrderedRule::Bland => "Bland",
    };
    let sweeps = table.sweeps.iter().map(|sweep| {
        format!(
            "{} {}",
            tied(&format!("Sweep {}", sweep.upwards)),
            list(sweep.choices.iter().map(choice))
        )
    });
    let aliases = table
        .aliases
        .iter()
        .map(|&(alias, node)| tied(&format!("({}, {})", name(alias), name(node))));
    format!(
        "{{| least_n := {}; rule := {rule}; slope := {};\n  \
         sink_priority := {}; rewards_from := {}; aliases := {};\n  sweeps := {};\n  \
         starts := {}; rows := [\n{}] |}}",
        number(table.least_n),
        number(table.slope),
        number(table.sink_priority),
        number(table.rewards_from),
        list(aliases),
        list(sweeps),
        list(table.starts.iter().map(choice)),
        names.iter().zip(&table.rows).map(row).format(";\n"),
    )
}
