//! The size of a family, which `--vary size` brings down.

use crate::spec::notation::family::{Family, Owner, Row};

/// The choices in a layer set the dimension, and so the strength of a bound. They count most.
const CHOICE_IN_EACH_LAYER: i64 = 40;
const OTHER_IN_EACH_LAYER: i64 = 12;
const SINGLE_NODE: i64 = 6;
const EDGE: i64 = 4;
const FAN: i64 = 8;
const ALIAS: i64 = 2;
const SWEEP: i64 = 2;
const EDGE_OF_THE_START: i64 = 1;

/// A weighted count of what its file states.
pub fn size(family: &Family) -> i64 {
    let of_row = |row: &Row| {
        let letter = match (row.layers, row.owner) {
            (Some(_), Owner::Zero) => CHOICE_IN_EACH_LAYER,
            (Some(_), Owner::One) => OTHER_IN_EACH_LAYER,
            (None, _) => SINGLE_NODE,
        };
        let entries = row.successors.iter().map(|it| if it.fan_end.is_some() { FAN } else { EDGE });
        letter + entries.sum::<i64>()
    };
    family.rows.iter().map(of_row).sum::<i64>()
        + ALIAS * family.aliases.len() as i64
        + SWEEP * family.order.len() as i64
        + EDGE_OF_THE_START * family.start.len() as i64
}
