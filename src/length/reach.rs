//! What a family file may say, but a certificate cannot state.

use crate::rule::Rule;
use crate::spec::notation::family::{Family, Owner, Priority, Row, Successor};
use crate::spec::notation::level::{i, layer, n};

/// The first thing in `family` that is beyond the prover, in whole sentences and with its line.
pub fn beyond_reach(family: &Family) -> Option<String> {
    let lines = &family.lines;
    let slope = family.rows.iter().map(slope_of).find(|&slope| slope != 0).unwrap_or(0);
    let rule = family.rule.ordered().is_none().then(|| {
        let rule = Rule::from(family.rule).in_prose();
        (
            lines.rule,
            format!(
                "the run is that of {rule}. A proof is found only for Cunningham's and Bland's"
            ),
        )
    });
    let rows = family.rows.iter().enumerate().filter_map(|(letter, row)| {
        Some((
            lines.rows.get(letter).copied(),
            format!("{} {}", row.name, of_row(family, row, slope)?),
        ))
    });
    let aliases = family.aliases.iter().enumerate().filter_map(|(place, alias)| {
        let layers = family.row(alias.name.letter).span();
        let is_far = ![layers.first - 1, layers.last + 1].contains(&alias.name.level);
        let cause = "this alias is not just past an end. A proof needs that it is";
        is_far.then(|| (lines.aliases.get(place).copied(), cause.into()))
    });
    let (line, cause) = rule.into_iter().chain(rows).chain(aliases).next()?;
    Some(match line {
        Some(line) => format!("Line {line} of {} is beyond the prover: {cause}.", family.name),
        None => format!("This is beyond the prover: {cause}."),
    })
}

fn slope_of(row: &Row) -> i32 {
    i32::from(row.priority.per_i) + i32::from(row.priority.per_n)
}

/// What is wrong with a row, if the first priority that is not fixed has this `slope`.
fn of_row(family: &Family, row: &Row, slope: i32) -> Option<&'static str> {
    let Priority { per_i, per_n, .. } = row.priority;
    let is_near = |entry: &Successor| {
        let is_single = family.row(entry.name.letter).layers.is_none();
        is_single || [i() - 1, i(), i() + 1, layer(1), n()].contains(&entry.name.level)
    };
    let has_usual_layers = row.layers.is_none_or(|layers| {
        [layer(1), layer(2)].contains(&layers.first) && [n(), n() - 1].contains(&layers.last)
    });
    let is_even = per_i >= 0 && (per_i == 0 || per_n == 0) && slope_of(row) % 2 == 0;
    let has_usual_priority = is_even && [0, slope].contains(&slope_of(row));
    let needs = [
        (
            row.successors.iter().all(|entry| entry.fan_end.is_none()),
            "has a fan. A proof needs one edge for each entry",
        ),
        (
            row.owner != Owner::Zero || row.is_binary(),
            "is player 0's. A proof needs exactly two edges at each of her nodes",
        ),
        (
            row.successors.len() <= 4,
            "has more than four edges, which is the most that a proof allows",
        ),
        (
            family.has_priorities,
            "has no priority. A proof needs a game, or an MDP that is made from one",
        ),
        (
            has_usual_layers,
            "has other layers than a proof allows, which are from 1 or 2 to n or n-1",
        ),
        (
            row.successors.iter().all(is_near),
            "has an edge to a layer other than i-1, i, i+1, 1 and n. A proof allows only those",
        ),
        (
            has_usual_priority,
            "has a priority that a proof cannot state. Each must be \
 C, Ki+C or Kn+C, with one even K for the whole family",
        ),
    ];
    needs.into_iter().find(|(is_met, _)| !is_met).map(|(_, cause)| cause)
}
