//! LP_n against the program (P) of M_n, coefficient by coefficient.
//!
//! In (P), the variable of an edge has 1 in its own node's constraint, less the probability that
//! the edge next leads to that constraint's node. In the objective it has each reward, times the
//! probability of meeting it on the way. Here i is the layer of the edge, and j that of the node.

use super::cells::{exists, is_at, is_in, is_size};
use super::goal::{Goal, Subject};
use super::plays::EncodedEdges;
use super::sums::Sum;
use super::variables::{I, J, X, Y};
use super::ws1s::{Logic, Var};
use crate::spec::Tables;
use crate::spec::notation::weight::one;
use crate::spec::notation::{Kind, Slot, Span, Weight};

/// One edge of a route: its place, the layers in which it has the route's probability, and the
/// kinds of node that it leaves and enters.
#[derive(Debug, Clone, Copy)]
struct Hop {
    from: Kind,
    place: usize,
    layers: Span,
    to: Kind,
}

/// An edge of player 0 and then edges of chance, with their probability.
pub struct ChancePath {
    hops: Vec<Hop>,
    probability: Weight,
}

impl ChancePath {
    fn end(&self) -> Option<Kind> {
        self.hops.last().map(|hop| hop.to)
    }
}

/// Every route that starts with `slot`, or `None` if chance can come back to a kind of node.
pub fn routes(tables: &Tables, (kind, label): Slot) -> Option<Vec<ChancePath>> {
    let hops = |from: Kind, place: usize, layers: Span| {
        let name = tables.family.successors(from)[place];
        let aliases =
            tables.family.alias_names().filter(move |(alias, _)| alias.letter == name.letter);
        let is_target =
            move |&to: &Kind| to == name.letter || aliases.clone().any(|it| it.1.letter == to);
        Kind::ALL.into_iter().filter(is_target).map(move |to| Hop { from, place, layers, to })
    };
    let first = hops(kind, label.into(), tables.family.span(kind));
    let mut open: Vec<_> =
        first.map(|hop| ChancePath { hops: vec![hop], probability: one() }).collect();
    let mut found = Vec::new();
    while let Some(route) = open.pop() {
        let from = route.end()?;
        let goes_on = !from.is_player_0() && from != Kind::T;
        if goes_on && route.hops.iter().any(|hop| hop.from == from) {
            return None;
        }
        for (place, name) in tables.family.successors(from).iter().enumerate().filter(|_| goes_on) {
            for (layers, probability) in tables.figure_7.probabilities(from, name.letter) {
                open.extend(hops(from, place, layers).map(|hop| ChancePath {
                    hops: [&route.hops[..], &[hop]].concat(),
                    probability: route.probability.clone() * probability.clone(),
                }));
            }
        }
        found.push(route);
    }
    Some(found)
}

/// `hops` lead from layer i to layer `end`. Each edge has one target, so they do so in one way.
fn follows(edges: EncodedEdges, hops: &[Hop], end: Var) -> Logic {
    let Some((hop, before)) = hops.split_last() else { return Logic::equal(end, I) };
    let at = if end == X { Y } else { X };
    let last = is_in(at, hop.layers, at) & edges.leads((hop.from, hop.place, at), hop.to, end);
    Logic::exists(&[at], follows(edges, before, at) & last)
}

/// For each slot and each of `kinds`, what `add_terms` adds from LP_n's table is the probability
/// of the routes from the edge to the node.
fn equals_arrivals(
    tables: &Tables,
    kinds: &[Kind],
    add_terms: impl Fn(&mut Sum, Slot, Kind),
) -> Option<Logic> {
    let mut equations = Vec::new();
    for slot in Kind::slots() {
        let routes = routes(tables, slot)?;
        for &kind in kinds {
            let mut difference = Sum::default();
            add_terms(&mut difference, slot, kind);
            for route in routes.iter().filter(|route| route.end() == Some(kind)) {
                let arrives = follows(EncodedEdges(&tables.family), &route.hops, J);
                difference.add(-route.probability.clone(), arrives);
            }
            equations.push(
                (exists(&tables.family, slot.0, I) & exists(&tables.family, kind, J))
                    .implies(difference.is_zero()),
            );
        }
    }
    Some(Logic::all(equations))
}

fn constraints(tables: &Tables) -> Option<Logic> {
    let of_kind = |kind| tables.program.constraints.iter().filter(move |row| row.kind == kind);
    let is_stated_once = Kind::PLAYER_0.map(|kind| {
        let (mut count, mut constant) = (Sum::default(), Sum::default());
        for row in of_kind(kind) {
            count.add(one(), is_in(J, row.layers, J));
            constant.add(row.constant.clone(), is_in(J, row.layers, J));
        }
        let is_one = [count, constant].map(|mut sum| {
            sum.add(-one(), Logic::constant(true));
            sum.is_zero()
        });
        exists(&tables.family, kind, J).implies(Logic::all(is_one))
    });
    let inflow = equals_arrivals(tables, &Kind::PLAYER_0, |sum, slot, kind| {
        for row in of_kind(kind) {
            for (factor, terms) in &row.inflow {
                for term in terms.iter().filter(|term| term.slot == slot) {
                    sum.add(factor.clone(), is_in(J, row.layers, J) & is_in(I, term.layers, J));
                }
            }
        }
    });
    // A row for any other node would read 0 = 1.
    let has_its_node = tables.program.constraints.iter().map(|row| {
        is_in(J, row.layers, J)
            .implies(exists(&tables.family, row.kind, J) & Logic::constant(row.kind.is_player_0()))
    });
    Some(Logic::all(is_stated_once.into_iter().chain(has_its_node)) & inflow?)
}

/// Each reward is an unknown of its own, so the objectives agree for every N.
fn objective(tables: &Tables) -> Option<Logic> {
    let pays = |&kind: &Kind| tables.figure_7.priority(kind).is_some();
    let paying: Vec<Kind> = Kind::ALL.into_iter().filter(pays).collect();
    equals_arrivals(tables, &paying, |sum, slot, kind| {
        for gain in tables.program.gains(tables.reading) {
            for _ in gain.slots.iter().filter(|&&listed| listed == slot) {
                for (factor, name) in gain.rewards.iter().filter(|(_, name)| name.letter == kind) {
                    sum.add(factor.clone(), is_in(I, gain.layers, I) & is_at(J, name.level, I));
                }
            }
        }
    })
}

/// The two goals, in the tables' reading.
pub fn goals(tables: &Tables) -> Option<Vec<Goal>> {
    let goal = |id, statement, conclusion| Goal {
        subject: Subject::Program,
        ..Goal::new(id, statement, is_size(), conclusion)
    };
    Some(vec![
        goal(
            "lp-constraints",
            "the constraints of LP_n are those of (P) for M_n",
            constraints(tables)?,
        ),
        goal("lp-objective", "the objective of LP_n is that of (P) for M_n", objective(tables)?),
    ])
}
