//! `PrintedLP.v`: LP_n of Section 4.4, term by term from `spec/program.rs`.

use itertools::Itertools;

use super::syntax::{fitted, number, tied};
use crate::spec::Reading;
use crate::spec::notation::family::Letter;
use crate::spec::notation::level::{Anchor, Level};
use crate::spec::notation::linear::{Constraint, Gain, Program, Variables};
use crate::spec::notation::weight::one;
use crate::spec::notation::{Kind, Name, Span, Weight};

const FRAME: &str = include_str!("PrintedLP.in");

pub fn file(program: &Program, reading: Reading, names: &[String]) -> String {
    let name = |kind: Kind| &names[Letter::from(kind).0];
    let variables = |&Variables { slot: (kind, label), layers }: &Variables| {
        let x = format!("x {} {}", name(kind), u8::from(label));
        tied(&match layers {
            Span { first, last } if first == last => format!("{x} {}", level(first)),
            _ => format!("total (range {}) ({x})", ends(layers)),
        })
    };
    let constraint = |row: &Constraint| {
        let inflow = row
            .inflow
            .iter()
            .map(|(factor, terms)| times(factor, sum(terms.iter().map(variables))));
        let side = [weight(&row.constant)].into_iter().chain(inflow).join(" + ");
        format!("  each {} {} (fun i => {side})", name(row.kind), ends(row.layers))
    };
    let gain = |gain: &Gain| {
        let here = crate::spec::notation::level::i().into();
        let slots = gain.slots.iter().map(|&slot| variables(&Variables { slot, layers: here }));
        let reward = |(factor, node): &(Weight, Name<Kind>)| {
            times(factor, format!("Om {} {}", name(node.letter), level(node.level)))
        };
        let rewards = sum(gain.rewards.iter().map(reward));
        format!("  total (range {}) (fun i => {} * {rewards})", ends(gain.layers), sum(slots))
    };
    let constraints = program.constraints.iter().map(constraint).join(" ++\n");
    let objective = program.gains(reading).map(gain).join(" +\n");
    fitted(&FRAME.replace("@CONSTRAINTS@", &constraints).replace("@OBJECTIVE@", &objective))
}

fn level(Level { anchor, offset }: Level) -> String {
    let letter = match anchor {
        Anchor::Zero => return number(offset),
        Anchor::I => "i",
        Anchor::N => "n",
    };
    match offset {
        0 => letter.into(),
        1.. => format!("({letter} + {offset})"),
        _ => format!("({letter} - {})", offset.unsigned_abs()),
    }
}

fn ends(span: Span) -> String {
    format!("{} {}", level(span.first), level(span.last))
}

/// A polynomial in ε, fit to be a factor.
fn weight(weight: &Weight) -> String {
    let mut text = String::new();
    for c in weight.to_string().chars() {
        match c {
            'ε' if text.ends_with(|last: char| last.is_ascii_digit()) => text += " * eps",
            'ε' => text += "eps",
            '−' => text += "-",
            '·' => text += " * ",
            c => text.push(c),
        }
    }
    text
}

fn times(factor: &Weight, rest: String) -> String {
    if *factor == one() { rest } else { format!("{} * {rest}", weight(factor)) }
}

/// In brackets, if there are several terms.
fn sum(terms: impl Iterator<Item = String>) -> String {
    match &terms.collect_vec()[..] {
        [] => "0".into(),
        [term] => term.clone(),
        terms => format!("({})", terms.join(" + ")),
    }
}
