//! PaperRun length on M_n against n, for each rule and for the printed ε. Every point is a real run.

use itertools::Itertools;

use super::chart;
use crate::error::Result;
use crate::number::grouped;
use crate::show::lengths;
use crate::show::typeset::html;

use crate::{Model, Options, Setup};

const SIZES: [usize; 10] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/// The table has every third n, so that it fits a phone.
const TABLE_STEP: usize = 3;

/// The plot, with a table that is also its legend.
pub fn figure() -> Result<String> {
    let printed = Options { as_printed: true, ..Options::default() };
    let printed = SIZES.iter().map(|&n| Setup::new(n, Model::Mdp, &printed)?.length());
    let rules = lengths::of_rules(Model::Mdp, &SIZES)?.into_iter();
    let mut series = rules.map(|(rule, lengths)| (rule.to_string(), lengths)).collect_vec();
    series.insert(1, ("cunningham, at the printed $ε = 1/(2n)$".into(), printed.try_collect()?));
    series.insert(2, ("$2^n$".into(), SIZES.map(|n| 1 << n).into()));
    let points =
        series.iter().map(|it| SIZES.into_iter().zip(it.1.iter().map(|&it| it.into())).collect());
    let rows = series.iter().enumerate().map(|(index, (name, lengths))| {
        let cells = lengths.iter().step_by(TABLE_STEP).map(|it| format!("<td>{}", grouped(it)));
        format!("<tr><td>{}{}{}", chart::key(index), html(name), cells.format(""))
    });
    Ok(format!(
        "{}\n<table class=\"numbers\"><tr><th scope=\"col\">{}{}\n{}\n</table>",
        chart::draw("plot", "n", &points.collect_vec()),
        html("Switches for $n =$"),
        SIZES.iter().step_by(TABLE_STEP).map(|n| format!(r#"<th scope="col">{n}"#)).format(""),
        rows.format("\n")
    ))
}
