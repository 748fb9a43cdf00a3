//! The page of any family: its picture, its run, its lengths and its verdict.
//!
//! The family's name and file are a user's text. They are escaped, and never read as formulas.

use itertools::Itertools;
use num_bigint::BigUint;
use serde_json::json;

use super::{chart, frame};
use crate::error::Result;
use crate::family::RunSetup;
use crate::family::run::{Cursor, Run};
use crate::length::LengthVerdict;
use crate::number::grouped;

use crate::show::markup::escape;
use crate::show::picture::{Picture, Role};
use crate::show::typeset::{html, mathml};
use crate::{FamilyOptions, LayeredFamily, Model, Rule};

/// The picture has this many layers, unless the family begins with more.
const LAYERS: usize = 3;
/// The run is cut where the page would hold more roles of edges than this.
const MOST_ROLES: usize = 200_000;
/// The chart and the table have the lengths for this many n.
const LISTED: usize = 12;

/// A formula of a verdict, which may end in the n for which it holds.
fn formula(text: &str) -> String {
    mathml(&text.replace(" for ", "\" for \""))
}

/// What a verdict says of the length, as the end of a sentence, and the lengths that are known.
pub fn length(verdict: &LengthVerdict) -> (String, Vec<BigUint>) {
    match &verdict.outcome {
        Ok(it) => {
            let law = it
                .closed_form
                .as_ref()
                .map_or(it.recurrence.to_string(), |it| format!("L(n) = {it}"));
            let text = format!("the number of switches is proved to obey {}.", formula(&law));
            (text, it.lengths.clone())
        }
        Err(it) => (
            format!("the number of switches is <b>not proved</b>. {}", escape(&it.reason)),
            it.lengths_seen.iter().map(|&it| it.into()).collect(),
        ),
    }
}

fn model_name(model: Model) -> &'static str {
    match model {
        Model::Mdp => "MDP",
        Model::Lp => "LP",
        _ => "game",
    }
}

fn verdict(verdict: &LengthVerdict, least_n: usize) -> String {
    let mut text = format!("<li>In the {}, {}", model_name(verdict.model), length(verdict).0);
    if let Ok(proved) = &verdict.outcome {
        text += &html(&format!(" The proof covers every $n ≥ {least_n}$"));
        if verdict.model.has_parameters() {
            text += &format!(", for {}", mathml(&proved.parameters.replace(" and ", "\" and \"")));
        }
        text += ".";
    }
    text
}

/// The chart and the table of the lengths in each model.
fn lengths(results: &[LengthVerdict], least_n: usize) -> String {
    let series = results.iter().map(|it| (least_n..).zip(length(it).1).take(LISTED).collect());
    let series: Vec<chart::Series> = series.collect();
    let heading = results.iter().enumerate().map(|(index, it)| {
        let source = if it.outcome.is_ok() { "" } else { ", from single runs" };
        format!(r#"<th scope="col">{}{}{source}"#, chart::key(index), model_name(it.model))
    });
    let rows = (0..series.iter().map(Vec::len).max().unwrap_or(0)).map(|k| {
        let cells = series
            .iter()
            .map(|it| format!("<td>{}", it.get(k).map_or("–".into(), |it| grouped(&it.1))));
        format!("<tr><td>{}{}", least_n + k, cells.format(""))
    });
    format!(
        "{}\n<table class=\"numbers\"><tr><th scope=\"col\">Layers{}\n{}\n</table>",
        chart::draw("plot", "n", &series),
        heading.format(""),
        rows.format("\n")
    )
}

/// What `report --family` writes.
pub fn family_page(family: &LayeredFamily, results: &[LengthVerdict]) -> Result<String> {
    let (least_n, n) = (family.least_n(), family.least_n().max(LAYERS));
    let setup = RunSetup::new(&family.0, n, Model::Game, &FamilyOptions::default())?;
    let mut trace = Run::start(&setup)?;
    let picture = Picture::of(&trace);
    let mut steps = Vec::new();
    loop {
        let arrows = Picture::of(&trace).arrows;
        let roles = arrows.iter().map(|it| Role::ALL.iter().position(|&role| role == it.role));
        let step = trace.record();
        let switch = step.switches.first().map(|&action| setup.member.edge_name(action));
        steps.push(json!({ "roles": roles.collect_vec(), "switch": switch, "improving": setup.member.names_of(&step.improving) }));
        if step.switches.is_empty() || steps.len() * arrows.len() > MOST_ROLES {
            break;
        }
        trace.advance()?;
    }
    let extent = match trace.switch {
        None => format!("The run has {} switches.", steps.len() - 1),
        Some(_) => format!("The page holds only the first {} steps of the run.", steps.len()),
    };
    let grounds = results.iter().flat_map(|it| &it.outcome).flat_map(|it| &it.rests_on);
    let grounds =
        grounds.unique().map(|it| format!("<p class=\"quiet\">{}</p>", escape(it))).join("\n");
    let data = json!({ "roles": Role::ALL.map(|role| role.look().class), "steps": steps });
    let parts = [
        ("STYLE", frame::style()),
        ("NAME", escape(family.name())),
        ("RULE", if setup.rule == Rule::Bland { "Bland's" } else { "Cunningham's" }.into()),
        ("VERDICTS", results.iter().map(|it| verdict(it, least_n)).join("\n")),
        ("GROUNDS", grounds),
        ("N", n.to_string()),
        ("EXTENT", extent),
        (
            "PICTURE",
            picture
                .inline_svg("family", "The family's graph. The text above it describes the step."),
        ),
        ("LEGEND", frame::legend()),
        ("LENGTHS", lengths(results, least_n)),
        ("FILE", escape(&family.to_toml())),
        ("DATA", frame::script_data(&data)),
        ("SCRIPT", include_str!("family.js").to_string()),
    ];
    Ok(frame::fill(include_str!("family.html"), &parts))
}

#[test]
fn text_from_the_file_stays_text() {
    let file = LayeredFamily::shipped("ladder").unwrap().to_toml();
    let family = LayeredFamily::read("<img src=x>$a_b$ @SCRIPT@.toml", file.as_bytes()).unwrap();
    let proof = family.prove(family.models(), &crate::Allowance::default()).unwrap();
    let page = family_page(&family, proof.results()).unwrap();
    assert!(page.contains("&lt;img src=x&gt;$a_b$ @SCRIPT@.toml") && !page.contains("<img"));
    assert!(page.contains("is proved to obey") && page.contains("The run has 7 switches."));
}
