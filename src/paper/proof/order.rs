//! The order of two plays that end in the sink, compiled from a table of priorities.

use std::cmp::Reverse;

use itertools::Itertools;

use super::variables::{P, Q};
use super::ws1s::{Logic, Var};
use crate::spec::Tables;
use crate::spec::notation::Kind::{self, F, G, H, S, T};
use crate::spec::notation::MIN_N;
use crate::spec::notation::family::{Family, Priority};

/// The kinds for which two plays have variables of their own, so that they can be compared.
const COMPARED: [Kind; 4] = [F, G, H, S];

/// The compared kinds by descending priority, each with whether that is even.
#[derive(Debug, Clone)]
pub struct PlayOrder {
    /// Those whose priority grows with the layer.
    layered: Vec<(Kind, bool)>,
    /// Those with the same priority in every layer.
    flat: Vec<(Kind, bool)>,
}

impl PlayOrder {
    /// The order of these priorities, if for every n the layered ones keep their parity, are
    /// ordered by layer first and lie above the flat ones, and no two kinds share one.
    fn new(lines: &[(Kind, Priority)]) -> Option<Self> {
        let descending = lines.iter().copied().sorted_by_key(|(_, line)| Reverse(line.constant));
        let (layered, flat): (Vec<_>, Vec<_>) = descending.partition(|(_, line)| line.per_i > 0);
        let in_layer = |i| layered.iter().map(move |(_, line)| line.at(i, MIN_N));
        // With equal slopes, layers 1 and 2 stand for any two neighbours.
        let priorities =
            in_layer(2).chain(in_layer(1)).chain(flat.iter().map(|row| row.1.at(0, MIN_N)));
        let is_ordered = layered.iter().map(|(_, line)| line.per_i).all_equal()
            && layered.iter().all(|(kind, line)| line.per_i % 2 == 0 && kind.is_layered())
            && priorities.tuple_windows().all(|(higher, lower)| higher > lower);
        let [layered, flat] = [layered, flat]
            .map(|rows| rows.iter().map(|&(kind, line)| (kind, line.constant % 2 == 0)).collect());
        is_ordered.then_some(Self { layered, flat })
    }

    /// The order in G_n, if the other kinds never outweigh it and t has the lowest priority.
    pub fn of_the_game(family: &Family) -> Option<Self> {
        let line = |kind| family.row(kind).priority;
        let lowest = COMPARED.into_iter().map(|kind| line(kind).at(1, MIN_N)).min()?;
        let mut others = Kind::ALL.into_iter().filter(|kind| !COMPARED.contains(kind));
        let is_low = |kind| line(kind).per_i == 0 && line(kind).at(0, MIN_N) < lowest;
        let is_above_sink = |kind| kind == T || line(kind).at(1, MIN_N) > line(T).at(0, MIN_N);
        let fits = family.rows.iter().all(|row| row.priority.per_n == 0)
            && others.all(is_low)
            && Kind::ALL.into_iter().all(is_above_sink);
        Self::new(&COMPARED.map(|kind| (kind, line(kind))))
            .filter(|_| fits && line(T).at(0, MIN_N) % 2 == 1)
    }

    /// The order in M_n, if no two nodes share a priority, each is one of the powers that the range
    /// of ε allows for, and none is in a gadget or at a choice.
    pub fn of_the_mdp(tables: &Tables) -> Option<Self> {
        let (lines, highest) = (&tables.figure_7.priorities, tables.region.highest_power);
        let fits = |&(kind, line): &(Kind, Priority)| {
            let is_distinct = kind == S || [G, H].contains(&kind) && line.per_i > 0;
            // With a slope of at most that of the highest power, the least n is the hardest.
            let is_bounded = i32::from(line.per_i) <= highest.per_n.into()
                && line.at(MIN_N, MIN_N) <= highest.at(0, MIN_N);
            is_distinct && is_bounded && line.per_n == 0 && line.at(1, MIN_N) >= 0
        };
        Self::new(lines)
            .filter(|_| lines.iter().all(fits) && lines.iter().map(|it| it.0).all_unique())
    }

    /// The kinds that are compared.
    pub fn kinds(&self) -> Vec<Kind> {
        self.layered.iter().chain(&self.flat).map(|row| row.0).collect()
    }

    /// The play `x` is better for player 0 than the play `y`.
    ///
    /// Counts of equal priorities cannot be compared in WS1S, but a strict superset has more. So
    /// this is sound and partial, and the goals ask for "worse" where they mean "not better".
    pub fn is_better(&self, x: [Var; 10], y: [Var; 10]) -> Logic {
        let same = |&(kind, _): &(Kind, bool), at: Var| {
            x[kind as usize].has(at).iff(y[kind as usize].has(at))
        };
        let gains = |&(kind, is_even): &(Kind, bool), at: Var| {
            let (more, less) = if is_even { (x, y) } else { (y, x) };
            more[kind as usize].has(at) & !less[kind as usize].has(at)
        };
        let Self { layered, flat } = self;
        let all_same = |kinds: &[_], at| Logic::all(kinds.iter().map(|kind| same(kind, at)));
        let within_layer =
            (0..layered.len()).map(|k| all_same(&layered[..k], P) & gains(&layered[k], P));
        let same_above = Logic::for_all(Q, Logic::less(P, Q).implies(all_same(layered, Q)));
        let by_flat = (0..flat.len()).map(|k| {
            let no_worse = all_same(layered, Q)
                & all_same(&flat[..k], Q)
                & (same(&flat[k], Q) | gains(&flat[k], Q));
            Logic::for_all(Q, no_worse) & Logic::exists(&[P], gains(&flat[k], P))
        });
        (Logic::exists(&[P], Logic::any(within_layer) & same_above) | Logic::any(by_flat))
            .named("is_better")
    }
}
