//! The family `four` beside the paper's: its picture, and its length against its dimension.

use std::sync::atomic::AtomicU64;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{chart, family, frame};
use crate::error::{Result, invalid};
use crate::family::run::Run;
use crate::family::{Member, RunSetup};
use crate::length::{Allowance, prove_lengths};
use crate::number::grouped;
use crate::paper::claims::wording::TABLES;
use crate::show::picture::Picture;
use crate::show::typeset::html;
use crate::spec::notation::level::sum;
use crate::{FamilyOptions, LayeredFamily, Model};

/// The chart ends at this dimension.
const LAST_DIMENSION: usize = 100;
/// The table has the longest run of each family within these.
const DIMENSIONS: [usize; 3] = [15, 35, 55];

/// The dimension of a family's members as a formula in n, and their `lengths` by dimension.
fn by_dimension(
    family: &LayeredFamily,
    lengths: impl Iterator<Item = BigUint>,
) -> Result<(String, chart::Series)> {
    let least = family.least_n();
    let dimension = |n| Member::new(family.0.clone(), n).map(|it| it.owned);
    let (first, slope) = (dimension(least)?, dimension(least + 1)? - dimension(least)?);
    let formula = sum(&[(slope as i64, "n"), (first as i64 - (slope * least) as i64, "")]);
    Ok((formula, (first..=LAST_DIMENSION).step_by(slope.max(1)).zip(lengths).collect()))
}

/// The section's paragraph, picture and chart.
pub fn section() -> Result<String> {
    let four =
        LayeredFamily::shipped("four").ok_or_else(|| invalid!("the family four is missing"))?;
    let verdicts =
        prove_lengths(&four.0, &[Model::Game], &Allowance::default(), &AtomicU64::new(0))?;
    let (length, lengths) = family::length(&verdicts[0]);
    let paper = (TABLES.family.least_n..).map(|n| TABLES.length.at(n).into_parts().1);
    let (its, papers) = (
        by_dimension(&four, lengths.into_iter())?,
        by_dimension(&LayeredFamily(TABLES.family.clone()), paper)?,
    );
    let text = format!(
        "The dimension $d$ of a game is the number of its nodes with a choice for player 0. The \
         paper's family has $d = {}$. The family `four` lets one choice at $s$ do the work of the \
         ladder of $c$ nodes, and has $d = {}$.",
        papers.0, its.0
    );
    let series = [papers.1, its.1];
    let rows = ["the paper's", "<code>four</code>"].iter().zip(&series).enumerate().map(
        |(index, (name, series))| {
            let longest = DIMENSIONS.map(|most| series.iter().rfind(|it| it.0 <= most));
            let cells =
                longest.map(|it| format!("<td>{}", it.map_or("–".into(), |it| grouped(&it.1))));
            format!("<tr><td>{}{name}{}", chart::key(index), cells.concat())
        },
    );
    let setup = RunSetup::new(&four.0, 3, Model::Game, &FamilyOptions::default())?;
    let picture = Picture::of(&Run::start(&setup)?);
    Ok(format!(
        r#"<p>{} On it, {length}
It needs fewer dimensions for each layer, so its run pulls ahead as the dimension grows.</p>
<div class="columns"><div><div class="picture">{}</div><ul class="legend for-game">{}</ul></div>
<div>{}<table class="numbers"><tr><th scope="col">{}{}
{}</table></div></div>"#,
        html(&text),
        picture.inline_svg("four", "The family four with three layers, at its first step."),
        frame::legend(),
        chart::draw("four-plot", "dimension", &series),
        html("Switches for $d =$"),
        DIMENSIONS.map(|d| format!(r#"<th scope="col">{d}"#)).concat(),
        rows.format("\n")
    ))
}
