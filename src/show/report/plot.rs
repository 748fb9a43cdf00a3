//! Run length on M_n against n, for each rule and for the printed ε. Every point is a real run.

use itertools::Itertools;

use crate::check::run::Run;
use crate::error::Result;
use crate::number::grouped;
use crate::show::lengths;
use crate::show::typeset::html;
use crate::spec::notation::print::plain;
use crate::{Model, Options, Setup};

const SIZES: [usize; 10] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/// The table has every third n, so that it fits a phone.
const TABLE_STEP: usize = 3;
/// The axis of lengths goes up to 2 to this power.
const TOP: u32 = 17;

/// The plot, with a table that is also its legend.
pub fn figure() -> Result<String> {
    let printed = Options { as_printed: true, ..Options::default() };
    let printed = SIZES.iter().map(|&n| Run::length(&Setup::new(n, Model::Mdp, &printed)?));
    let rules = lengths::of_rules(Model::Mdp, &SIZES)?.into_iter();
    let mut series = rules.map(|(rule, lengths)| (rule.to_string(), lengths)).collect_vec();
    series.insert(1, ("cunningham, at the printed $ε = 1/(2n)$".into(), printed.try_collect()?));
    series.insert(2, ("$2^n$".into(), SIZES.map(|n| 1 << n).into()));
    let x = |n: usize| 62.0 + 38.0 * (n - SIZES[0]) as f64;
    let y = |length: u64| 24.0 + 19.0 * (f64::from(TOP) - (length as f64).log2());
    let mut parts = Vec::new();
    for tick in (2..=TOP).step_by(2).map(|power| 1u64 << power) {
        let (y, tick) = (y(tick), grouped(tick));
        parts.push(format!(
            r#"<path class="spoke" d="M58 {y}H408"/>
<text x="54" y="{y}" dy="4" text-anchor="end">{tick}</text>"#
        ));
    }
    parts.extend(SIZES.map(|n| format!(r#"<text x="{}" y="334">{n}</text>"#, x(n))));
    let mut rows = Vec::new();
    for (index, (name, lengths)) in series.iter().enumerate() {
        let points = SIZES
            .iter()
            .zip(lengths)
            .map(|(&n, &length)| format!("{},{:.1}", x(n), y(length)))
            .join(" ");
        parts.push(format!(
            r#"<polyline class="series s{index}" points="{points}"><title>{}</title></polyline>"#,
            plain(name)
        ));
        rows.push(format!(
            r#"<tr><td><svg viewBox="0 0 34 10" aria-hidden="true">
<path class="series s{index}" d="M0 5h34"/></svg>{}{}"#,
            html(name),
            lengths.iter().step_by(TABLE_STEP).map(|it| format!("<td>{}", grouped(it))).format("")
        ));
    }
    Ok(format!(
        r#"<svg id="plot" viewBox="0 0 420 356" role="img" text-anchor="middle"
 aria-label="Switches against n, on a logarithmic scale. The table has the numbers.">
<text x="32" y="14">switches</text><text x="233" y="352" font-style="italic">n</text>
{}
</svg>
<table class="numbers"><tr><th scope="col">Switches for {} ={}
{}
</table>"#,
        parts.join("\n"),
        html("$n$"),
        SIZES.iter().step_by(TABLE_STEP).map(|n| format!(r#"<th scope="col">{n}"#)).format(""),
        rows.join("\n")
    ))
}
