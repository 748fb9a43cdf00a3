//! The length of the run on M_n against n, for each rule and for the printed ε.

use itertools::Itertools;
use maud::{Markup, html};

use super::chart;
use crate::error::Result;
use crate::number::grouped;
use crate::show::lengths;
use crate::show::typeset::prose;
use crate::{Model, Options, Setup};

const SIZES: [usize; 10] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/// The table has every third n, so that it fits a phone.
const TABLE_STEP: usize = 3;

/// The plot, with a table that is also its legend. Every point is a real run.
pub fn section() -> Result<Markup> {
    let printed = Options { as_printed: true, ..Options::default() };
    let printed = SIZES.iter().map(|&n| Setup::new(n, Model::Mdp, &printed)?.length());
    let rules = lengths::of_rules(Model::Mdp, &SIZES)?.into_iter();
    let mut series = rules.map(|(rule, lengths)| (rule.to_string(), lengths)).collect_vec();
    series.insert(1, ("cunningham, at the printed $ε = 1/(2n)$".into(), printed.try_collect()?));
    series.insert(2, ("$2^n$".into(), SIZES.map(|n| 1 << n).into()));
    let points =
        series.iter().map(|it| SIZES.into_iter().zip(it.1.iter().map(|&it| it.into())).collect());
    Ok(html! {
        section #lengths {
            h2 { "The other rules" }
            p {
                (prose("The graph is built against one rule. From the same start and with the same \
                        ordering, the others finish $M_n$ quickly. So does Cunningham's own, at the \
                        bound on $ε$ that our text of the paper prints. Every point is an exact run."))
            }
            div.columns {
                (chart::draw("plot", "n", &points.collect_vec()))
                table.numbers {
                    tr {
                        th scope="col" { (prose("Steps for $n =$")) }
                        @for n in SIZES.iter().step_by(TABLE_STEP) { th scope="col" { (n) } }
                    }
                    @for (index, (name, lengths)) in series.iter().enumerate() {
                        tr {
                            td { (chart::key(index)) (prose(name)) }
                            @for it in lengths.iter().step_by(TABLE_STEP) { td { (grouped(it)) } }
                        }
                    }
                }
            }
        }
    })
}
