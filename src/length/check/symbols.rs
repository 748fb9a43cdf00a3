//! What the checks ask of one symbol. Its type is in `data/words.rs`.

use crate::length::data::{Pointer, Setting, Spot, Stage, Symbol};

pub fn setting_at(symbol: &Symbol, stage: Stage) -> &Setting {
    match stage {
        Stage::Now => &symbol.now,
        Stage::Next => &symbol.next,
        Stage::Answer => &symbol.answer,
    }
}

/// Whether there is a pointer, and its edge stands at `spot`.
pub fn points(spot: Spot, pointer: Option<Pointer>) -> bool {
    pointer.is_some_and(|pointer| pointer.spot == spot)
}
