//! The page of any family: its verdict, its run, its lengths and its file.
//!
//! The family's name and file are a user's text, and are never read as formulas.

use itertools::Itertools;
use maud::{Markup, html};
use num_bigint::BigUint;

use super::stepper::{Additions, Extent, Stepper};
use super::{chart, frame};
use crate::error::Result;
use crate::family::RunSetup;
use crate::family::run::Run;
use crate::length::{LengthFormula, LengthVerdict, ProvedLength, Recurrence};
use crate::number::grouped;
use crate::show::family_proof::law_in_words;
use crate::show::typeset::{mathml, prose};
use crate::{FamilyOptions, LayeredFamily, Model, Rule};

/// The picture has this many layers, unless the family begins with more.
const LAYERS: usize = 3;
/// The run is cut where the page would have more bytes than this. That leaves room below 1 MB for
/// the style, the scripts and the step that passes the limit.
const MOST_BYTES: usize = 900_000;
/// The chart and the table have the lengths for this many n.
const LISTED: usize = 12;

/// The closed form of a length if it has one, and else its recurrence.
pub fn law(recurrence: &Recurrence, formula: Option<&LengthFormula>) -> Markup {
    // It may end in the n for which it holds.
    mathml(&law_in_words(recurrence, formula).replace(" for ", "\" for \""))
}

/// The N and ε that a proof covers.
pub fn parameters(proved: &ProvedLength) -> Markup {
    mathml(&proved.parameters.replace(" and ", "\" and \""))
}

/// What a verdict says of the length, as the end of a sentence.
fn length(verdict: &LengthVerdict, rule: Rule) -> Markup {
    html! {
        "the number of " (rule.steps()) " is "
        @match &verdict.outcome {
            Ok(proved) => { "proved to obey " (law(&proved.recurrence, proved.closed_form.as_ref())) "." }
            Err(unproved) => {
                b { "not proved" } ". " (unproved.reason)
                @if let Some(guess) = &unproved.guess {
                    " Single runs fit " (law(&guess.recurrence, guess.closed_form.as_ref())) ", which is a guess."
                }
            }
        }
    }
}

/// The lengths from the least n on, by the proof or else from single runs.
fn known_lengths(verdict: &LengthVerdict) -> Vec<BigUint> {
    match &verdict.outcome {
        Ok(proved) => proved.lengths.clone(),
        Err(unproved) => unproved.lengths_seen.iter().map(|&it| it.into()).collect(),
    }
}

/// A model's name within a sentence.
pub fn model_name(model: Model) -> &'static str {
    match model {
        Model::Mdp => "MDP",
        Model::Lp => "LP",
        _ => "game",
    }
}

fn verdicts(family: &LayeredFamily, results: &[LengthVerdict]) -> Markup {
    let (least_n, rule) = (family.least_n(), family.rule());
    let grounds = results.iter().flat_map(|it| &it.outcome).flat_map(|it| &it.rests_on);
    html! {
        section {
            h2 { "The verdict" }
            ul #verdicts {
                @for verdict in results {
                    li {
                        "In the " (model_name(verdict.model)) ", " (length(verdict, rule))
                        @if let Ok(proved) = &verdict.outcome {
                            " The proof covers every " (mathml(&format!("n ≥ {least_n}")))
                            @if proved.range().is_some() {
                                ", for " (parameters(proved))
                            }
                            "."
                        }
                    }
                }
            }
            @for ground in grounds.unique() { p.quiet { (ground) } }
        }
    }
}

/// The chart and the table of the lengths in each model.
fn lengths(results: &[LengthVerdict], least_n: usize) -> Markup {
    let series = results.iter().map(|it| (least_n..).zip(known_lengths(it)).take(LISTED).collect());
    let series: Vec<chart::Series> = series.collect();
    html! {
        section {
            h2 { "The lengths" }
            div.columns {
                (chart::draw("plot", "n", &series))
                table.numbers {
                    tr {
                        th scope="col" { "Layers" }
                        @for (index, verdict) in results.iter().enumerate() {
                            th scope="col" {
                                (chart::key(index)) (model_name(verdict.model))
                                @if verdict.outcome.is_err() { ", from single runs" }
                            }
                        }
                    }
                    @for row in 0..series.iter().map(Vec::len).max().unwrap_or(0) {
                        tr {
                            td { (least_n + row) }
                            @for lengths in &series {
                                td { (lengths.get(row).map_or("–".into(), |it| grouped(&it.1))) }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// What `report --family` writes.
pub fn family_page(family: &LayeredFamily, results: &[LengthVerdict]) -> Result<String> {
    page_of(family, family.models()[0], results, MOST_BYTES)
}

/// The page with the run in this `model`, cut at about `most_bytes`.
fn page_of(
    family: &LayeredFamily,
    model: Model,
    results: &[LengthVerdict],
    most_bytes: usize,
) -> Result<String> {
    let (least_n, n) = (family.least_n(), family.least_n().max(LAYERS));
    // The page is for other readers, to whom its author's folders mean nothing.
    let name = family.0.short_name();
    let verdicts = verdicts(family, results);
    let closing = html! {
        (lengths(results, least_n))
        section { h2 { "The family as it was read" } pre { (family.to_toml()) } }
    };

    let setup = RunSetup::new(&family.0, n, model, &FamilyOptions::default())?;
    let room = most_bytes.saturating_sub(verdicts.0.len() + closing.0.len());
    let mut stepper = Stepper::default();
    let extent = stepper.add_run(&model.to_string(), Run::start(&setup)?, room, |_, _| None)?;
    let opening = html! {
        p {
            @match extent {
                Extent::Whole { steps: 1 } => "The run takes 1 step.",
                Extent::Whole { steps } => { "The run takes " (steps) " steps." }
                Extent::Cut { steps } => { "The page holds the run only up to step " (steps) "." }
            }
        }
        noscript { p { "The picture is shown only with JavaScript." } }
    };

    let body = html! {
        header {
            h1 { "The family " code { (name) } }
            p {
                "The family has one " (model_name(model)) (prose(" with $n$ layers for each $n$. "))
                "On each, " (setup.rule.in_prose()) " switches edges of player 0 until none improves. "
                (prose(&format!("$L(n)$ is the number of its {}.", setup.rule.steps())))
            }
        }
        main {
            (verdicts)
            (stepper.section(
                &format!("The run with {n} layers"),
                Additions { opening, ..Additions::default() },
            ))
            (closing)
        }
    };
    Ok(frame::page(&format!("The family {name}"), body, &stepper.data(), &["startStepper();\n"]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_of_the_file_stays_text_and_loses_its_folder() {
        let file = LayeredFamily::shipped("ladder").unwrap().to_toml();
        let family = LayeredFamily::read("drafts/<img src=x>$a_b$.toml", file.as_bytes()).unwrap();
        let patient = crate::Allowance { time: std::time::Duration::MAX, ..Default::default() };
        let proof = family.prove(family.models(), &patient).unwrap();
        let page = family_page(&family, proof.results()).unwrap();
        assert!(page.contains("<title>The family &lt;img src=x&gt;$a_b$.toml</title>"));
        assert!(!page.contains("<img") && !page.contains("drafts"));
        assert!(page.contains("is proved to obey") && page.contains("The run takes 7 steps."));
    }

    #[test]
    fn a_long_run_is_cut_to_fit() {
        let file = LayeredFamily::shipped("ladder").unwrap().to_toml();
        let file =
            file.lines().map(|it| if it.starts_with("least_n") { "least_n = 16" } else { it });
        let family = LayeredFamily::read("long", file.format("\n").to_string().as_bytes()).unwrap();
        let most_bytes = 100_000;
        let page = page_of(&family, Model::Game, &[], most_bytes).unwrap();
        assert!(page.contains("The page holds the run only up to step"));
        let margin = 1_000_000 - MOST_BYTES;
        assert!((most_bytes..most_bytes + margin / 2).contains(&page.len()), "{}", page.len());
    }

    #[test]
    fn the_run_of_an_mdp_has_its_parameters_and_values() {
        let four = LayeredFamily::shipped("four").unwrap();
        let page = page_of(&four, Model::Mdp, &[], MOST_BYTES).unwrap();
        assert!(page.contains("The family has one MDP") && page.contains("Here <math><mi>N"));
        assert!(page.contains(r#""comparisons":null,"values":["#));
    }
}
