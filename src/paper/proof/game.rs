//! G_n in WS1S: player 1's best response, and the improving switches under it.

use std::sync::Arc;

use itertools::Itertools;

use super::cells::exists;
use super::order::PlayOrder;
use super::plays::{Judge, Plays, Start, takes};
use super::variables::{I, TAU};
use super::ws1s::Logic;
use crate::spec::Tables;
use crate::spec::notation::Kind::F;

/// The game under the strategies that the proof meets.
pub struct EncodedGame<'a> {
    pub plays: Plays<'a>,
    /// τ closes no cycle, and is strictly the best for player 1 at each F_i.
    pub is_best: Logic,
}

impl<'a> EncodedGame<'a> {
    /// The game of these tables, if its plays can be ordered.
    pub fn new(tables: &'a Tables) -> Option<Self> {
        let plays =
            Plays::new(tables, PlayOrder::of_the_game(&tables.family)?, |_| Logic::constant(true));
        let beats_the_rest = plays.edges.places(F).permutations(2).map(|places| {
            let (taken, other) = (places[0], places[1]);
            let is_choice = takes(plays.edges.0, F, taken, I) & plays.edges.has(F, other, I);
            let starts = [taken.min(other), taken.max(other)].map(|place| Start::After(F, place));
            let is_worse = plays.prefers(starts, usize::from(other > taken));
            !Logic::exists(&[I], plays.domain.clone() & is_choice & !is_worse)
        });
        let is_best = Logic::all([plays.domain.clone()].into_iter().chain(beats_the_rest));
        Some(Self { is_best: is_best.named("is_best_response"), plays })
    }

    /// Edges compare by their plays under the best response.
    pub fn judge(&self) -> Judge {
        let under_best = |holds: Logic| Logic::exists(&TAU, self.is_best.clone() & holds);
        Judge::new(
            Arc::new(self.plays.edges.0.clone()),
            under_best(self.plays.all_end_in_the_sink()),
            |(kind, label)| {
                let starts = [0, 1].map(|place| Start::After(kind, place));
                exists(self.plays.edges.0, kind, I)
                    & under_best(self.plays.prefers(starts, label.into()))
            },
        )
    }
}
