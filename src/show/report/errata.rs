//! The report's errata, each with the printed and the right thing side by side.

use itertools::Itertools;

use super::stepper::{MODELS, SIZES};
use crate::claims::wording::TABLES;
use crate::claims::{Erratum, Ledger, Witness};
use crate::show::typeset::html;
use crate::spec::{Formula, Parameters, Reading, Tables};

/// The faults that matter, or the slips, which are folded.
pub fn articles(ledger: &Ledger, main: bool) -> String {
    let article = |(erratum, witness): (&Erratum, &Witness)| {
        let Erratum { id, kind, place, command, .. } = erratum;
        let pair = |titles: [&str; 2], [left, right]: [String; 2]| {
            format!(
                r#"<dl class="pair"><div><dt>{}<dd>{left}</div><div><dt>{}<dd>{right}</div></dl>"#,
                titles[0], titles[1]
            )
        };
        let forms = formulas(erratum, &TABLES);
        let is_open = main && !forms.is_empty();
        let cells =
            forms.into_iter().map(|it| pair(["Printed", "Repaired"], it.map(|text| html(&text))));
        format!(
            "<details id=\"{id}\" class=\"erratum\"{}><summary>{} <span class=\"quiet\">{}; {kind}</span></summary>\n\
             {}<p><b>Witness.</b> {}: {}. {}</p>\n{}\n<p><b>Repair.</b> {}</p>\n\
             <p><b>Consequence.</b> {}</p>\n\
             <p><code>{command}</code></p></details>",
            if is_open { " open" } else { "" },
            html(&erratum.summary.0),
            html(place),
            cells.format(""),
            html(&witness.instance.0),
            html(&witness.subject.0),
            link(witness).unwrap_or_default(),
            pair(
                ["By the paper", "In fact"],
                [&witness.printed, &witness.actual].map(|text| html(&text.0))
            ),
            html(&erratum.correction.0),
            html(&erratum.consequence.0),
        )
    };
    ledger.standing(main).map(article).join("\n")
}

/// The printed and the repaired form of each entry of the tables that `erratum` touches.
fn formulas(erratum: &Erratum, tables: &Tables) -> Vec<[String; 2]> {
    let touches = |claim: &str| erratum.claims.contains(&claim);
    let improving =
        tables.switches.iter().filter(|cell| touches(&cell.id())).map(|cell| (cell, "improves"));
    let switched = tables
        .increment
        .iter()
        .filter(|_| touches("lemma-6/sequence"))
        .map(|cell| (cell, "is switched"));
    let cells = improving.chain(switched).filter(|it| it.0.repair.is_some()).map(|(cell, verb)| {
        [Reading::Printed, Reading::Repaired].map(|reading| match cell.formula(reading) {
            never if *never == Formula::NO => format!("${}$ is not listed", cell.edges()),
            formula => {
                let ours = cell
                    .our_reading
                    .iter()
                    .filter(|_| reading == Reading::Printed)
                    .map(|note| format!(" ({note})"));
                format!("${}$ {verb} if ${}${}", cell.edges(), formula.notation(), ours.format(""))
            }
        })
    });
    let program = &tables.program;
    let objective = touches("lp-objective").then(|| {
        let printed = format!("the sum over $i$ of ${}$", program.objective.iter().format(" + "));
        [
            printed,
            format!(
                "the same, and {}",
                program
                    .repair
                    .iter()
                    .map(|it| format!("${it}$ for $i = {}$", it.layers))
                    .format(", ")
            ),
        ]
    });
    cells.chain(objective).collect()
}

/// A link to the witness's step, if the stepper has that.
fn link(witness: &Witness) -> Option<String> {
    let step =
        witness.step.as_ref().filter(|it| SIZES.contains(&it.n) && MODELS.contains(&it.model))?;
    let (n, model, number) = (step.n, step.model, &step.number);
    let edge = witness.edge.map(|edge| format!("&amp;edge={edge}")).unwrap_or_default();
    (!model.has_parameters() || step.parameters == Parameters::repaired(n)).then(|| {
        format!(
            r##"<a href="#n={n}&amp;step={number}&amp;model={model}{edge}">See step {number}</a>"##
        )
    })
}
