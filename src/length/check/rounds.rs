//! The switch-all rule. The judge shows that each mover takes its best edge, and that no other node
//! can improve. What is left is that the others keep their picks, and that the mark is right.

use super::Layer;
use crate::length::data::{Owner, Spot, Symbol};

impl Layer<'_> {
    pub(super) fn round_ok(self) -> bool {
        let Symbol { now, next, movers, mark, .. } = self.symbol;
        let is_owned = |&letter: &usize| self.local().owner(letter) == Some(Owner::Player0);
        let moves_or_stays =
            |letter| movers.contains(&letter) || next.pick(letter) == now.pick(letter);
        let mark_ok = match mark.map(|mark| mark.spot) {
            None => movers.is_empty(),
            Some(Spot::Here { .. }) => !movers.is_empty(),
            Some(Spot::Above | Spot::Below) => true,
        };
        movers.iter().all(is_owned) && self.letters().all(moves_or_stays) && mark_ok
    }
}
