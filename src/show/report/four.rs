//! The family `four` beside the paper's: its picture, and its length against its dimension.

use std::sync::atomic::AtomicU64;

use maud::{Markup, PreEscaped, html};
use num_bigint::BigUint;

use super::{chart, family, frame};
use crate::error::{Result, invalid};
use crate::family::run::Run;
use crate::family::{Member, RunSetup};
use crate::length::{Allowance, prove_lengths};
use crate::number::grouped;
use crate::paper::claims::wording::TABLES;
use crate::show::picture::Picture;
use crate::show::typeset::prose;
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
pub fn section() -> Result<Markup> {
    let four =
        LayeredFamily::shipped("four").ok_or_else(|| invalid!("the family four is missing"))?;
    // The page must be the same however busy the machine is.
    let patient = Allowance { time: std::time::Duration::MAX, ..Allowance::default() };
    let verdicts = prove_lengths(&four.0, &[Model::Game], &patient, &AtomicU64::new(0))?;
    let paper = (TABLES.family.least_n..).map(|n| TABLES.length.at(n).into_parts().1);
    let (its, papers) = (
        by_dimension(&four, family::known_lengths(&verdicts[0]).into_iter())?,
        by_dimension(&LayeredFamily(TABLES.family.clone()), paper)?,
    );
    let text = format!(
        "The dimension $d$ of a game is the number of its nodes with a choice for player 0. The \
         paper's family has $d = {}$. The family `four` lets one choice at $s$ do the work of the \
         ladder of $c$ nodes, and has $d = {}$.",
        papers.0, its.0
    );
    let series = [papers.1, its.1];
    let setup = RunSetup::new(&four.0, 3, Model::Game, &FamilyOptions::default())?;
    let picture = Picture::of(&Run::start(&setup)?)
        .inline_svg("four", "The family four with three layers, at its first step.");
    Ok(html! {
        section #four {
            h2 { "A longer run in the same dimension" }
            p {
                (prose(&text)) " On it, " (family::length(&verdicts[0], crate::Rule::Cunningham))
                " It needs fewer dimensions for each layer, so its run pulls ahead as the dimension \
                 grows."
            }
            div.columns {
                div { div.picture { (PreEscaped(picture)) } (frame::legend(Model::Game)) }
                div { (chart::draw("four-plot", "dimension", &series)) (table(&series)) }
            }
            p {
                (prose("`cunningham prove --family four` also seeks the proof for its MDP and its \
                        LP, and `cunningham report --family F` writes a page for a family of your \
                        own."))
            }
        }
    })
}

/// The longest runs of the paper's family and of `four`, which is also the chart's legend.
fn table(series: &[chart::Series; 2]) -> Markup {
    html! {
        table.numbers {
            tr {
                th scope="col" { (prose("Switches for $d =$")) }
                @for dimension in DIMENSIONS { th scope="col" { (dimension) } }
            }
            @for (index, name) in ["the paper's", "`four`"].into_iter().enumerate() {
                tr {
                    td { (chart::key(index)) (prose(name)) }
                    @for most in DIMENSIONS {
                        @let longest = series[index].iter().rfind(|it| it.0 <= most);
                        td { (longest.map_or("–".into(), |it| grouped(&it.1))) }
                    }
                }
            }
        }
    }
}
