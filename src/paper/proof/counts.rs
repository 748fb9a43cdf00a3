//! Closed forms for the length of the run and the size of G_n, decided for every n.
//!
//! An automaton with s states accepts a number of cases that obeys a linear recurrence in n of
//! order s. A closed form obeys one of order 4. So their difference obeys one of order s + 4, and
//! is 0 for every n if it is for that many in a row.

use itertools::Itertools;
use num_bigint::BigInt;

use super::cells::{exists, is_running};
use super::checks::SideCondition;
use super::plays::EncodedEdges;
use super::rounds::Rounds;
use super::variables::{COUNTER, I, N};
use super::ws1s::{Decider, Logic};
use crate::spec::Tables;
use crate::spec::length::ClosedForm;
use crate::spec::notation::{Kind, MIN_N};

/// The last n that must be compared, for automata with this many states in all.
pub fn enough(states: usize) -> usize {
    MIN_N + states + ClosedForm::ORDER - 1
}

/// How many solutions `formulas` have together, for each n from 0 to `last` of their number of
/// states. Each must bound its variables by n.
pub fn totals(decider: &Decider, formulas: &[Logic], last: impl Fn(usize) -> usize) -> Vec<BigInt> {
    let tallies = formulas.iter().map(|formula| decider.tally(formula, N)).collect_vec();
    let last = last(tallies.iter().map(|it| it.order()).sum());
    let counts = tallies.iter().map(|tally| tally.up_to(last)).collect_vec();
    (0..=last).map(|n| counts.iter().map(|it| BigInt::from(it[n].clone())).sum()).collect()
}

/// The least n ≥ 3 at which `totals` leave `form`.
pub fn first_difference(totals: &[BigInt], form: ClosedForm) -> Option<usize> {
    (MIN_N..totals.len()).find(|&n| totals[n] != form.at(n))
}

/// For every n ≥ 3, `formulas` together have `expected` solutions.
fn count(
    decider: &Decider,
    id: &str,
    what: &str,
    formulas: &[Logic],
    expected: ClosedForm,
) -> SideCondition {
    let totals = totals(decider, formulas, enough);
    match first_difference(&totals, expected) {
        None => {
            let reason = format!("as for n = {MIN_N}..{}, which is enough", totals.len() - 1);
            SideCondition::new(id, true, format!("{what}: {expected}, {reason}"))
        }
        Some(n) => SideCondition::new(
            id,
            false,
            format!("{what}: {expected}, but {} for n = {n}", totals[n]),
        ),
    }
}

/// Formulas with one solution for each switch that Lemma 6 lists.
pub fn switches(tables: &Tables) -> Vec<Logic> {
    let is_listed = |slot| is_running(COUNTER) & Rounds::new(tables).is_listed(COUNTER, slot, I);
    Kind::slots().map(is_listed).collect()
}

/// The counts. The priorities must be ordered, so that those that grow are all different.
pub fn all(decider: &Decider, tables: &Tables) -> Vec<SideCondition> {
    let (graph, sizes) = (&tables.family, &tables.sizes);
    let edges = Kind::ALL.into_iter().flat_map(|kind| {
        EncodedEdges(graph).places(kind).map(move |place| EncodedEdges(graph).has(kind, place, I))
    });
    let lines = Kind::ALL.map(|kind| (kind, graph.row(kind).priority));
    let priorities = lines.iter().unique_by(|(_, line)| *line);
    let priorities = priorities.map(|&(kind, line)| match line.per_i {
        0 => Logic::equal(I, 0),
        _ => exists(graph, kind, I),
    });
    let highest = lines.iter().map(|&(kind, line)| {
        let (slope, top) = (i64::from(line.per_i), graph.span(kind).last.offset as i64);
        ClosedForm::linear(slope, slope * top + i64::from(line.constant))
    });
    let nodes = Kind::ALL.map(|kind| exists(graph, kind, I));
    vec![
        count(
            decider,
            "count/switches",
            "the switches that Lemma 6 lists",
            &switches(tables),
            tables.length,
        ),
        count(decider, "size/nodes", "the nodes of G_n", &nodes, sizes.nodes),
        count(decider, "size/edges", "its edges", &edges.collect_vec(), sizes.edges),
        count(
            decider,
            "size/priorities",
            "its priorities",
            &priorities.collect_vec(),
            sizes.priorities,
        ),
        SideCondition::new(
            "size/highest",
            highest.max_by_key(|form| form.at(MIN_N)) == Some(sizes.highest_priority),
            format!("its highest priority: {}", sizes.highest_priority),
        ),
    ]
}
