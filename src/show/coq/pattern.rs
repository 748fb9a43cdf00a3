//! The automaton of a certificate and its symbols, as Coq's data.

use itertools::Itertools;

use super::definitions::{Definitions, Lists};
use super::syntax::{class, list, number, setting, slot, slots};
use crate::length::data::{Pattern, Pointer, Share, Spot, Symbol, Transition};

const SYMBOLS: Lists = Lists::of("Y", "symbol");
const ARCS: Lists = Lists::of_pairs("A", "N * N");
const STATES: Lists = Lists::of("AA", "list (N * N)");

/// The first three arguments of `Certificate`.
pub fn define(file: &mut Definitions, Pattern { ends, alphabet, words }: &Pattern) -> String {
    let symbols = alphabet.iter().map(|it| symbol(file, it)).collect_vec();
    let alphabet = file.shared_list(SYMBOLS, &symbols);
    let states = words.arcs.iter().map(|own| arcs(file, own)).collect_vec();
    let states = file.shared_list(STATES, &states);
    format!(
        "(EndLayers {} {}) {alphabet} (Automaton {states} {})",
        ends.bottom, ends.top, words.end
    )
}

fn arcs(file: &mut Definitions, arcs: &[Transition]) -> String {
    let arc = |arc: &Transition| format!("{} {}", file.index(arc.symbol), file.index(arc.to));
    let arcs = arcs.iter().map(arc).collect_vec();
    file.shared_list(ARCS, &arcs)
}

fn symbol(file: &mut Definitions, symbol: &Symbol) -> String {
    let share = |share: &Share| format!("({}, {}%nat)", number(share.times), share.letter);
    let splits = list(symbol.splits.iter().map(|split| list(split.iter().map(share))));
    let fields = [
        ("class", class(symbol.class)),
        ("setting", setting(&symbol.now)),
        ("setting", setting(&symbol.next)),
        ("setting", setting(&symbol.answer)),
        ("pointer", pointer(symbol.previous)),
        ("pointer", pointer(symbol.mark)),
        ("list slot", slots(&symbol.rivals)),
        ("list slot", slots(&symbol.lesser)),
        ("list letter", format!("{}%nat", list(&symbol.movers))),
        ("list (list (Z * letter))", splits),
    ];
    format!("(Symbol {})", fields.map(|(kind, term)| file.shared(kind, term)).join(" "))
}

fn pointer(pointer: Option<Pointer>) -> String {
    let Some(Pointer { tag, spot }) = pointer else { return "Nowhere".into() };
    let fan = tag.fan.map_or("None".into(), |fan| format!("(Some {})", slot(fan)));
    let spot = match spot {
        Spot::Above => "Above".into(),
        Spot::Here { slot: own, choice } => format!("(Here {} {choice})", slot(own)),
        Spot::Below => "Below".into(),
    };
    format!("Pointer (Tag {} {} {fan}) {spot}", tag.wraps, tag.sweep)
}
