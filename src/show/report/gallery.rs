//! The families that ship: a picture and a theorem for each, and their lengths against the dimension.

use std::time::Duration;

use itertools::Itertools;
use maud::{Markup, PreEscaped, html};
use num_bigint::BigUint;
use rayon::prelude::*;

use super::{chart, family, frame};
use crate::error::Result;
use crate::family::Member;
use crate::length::{Allowance, LengthVerdict};
use crate::number::grouped;
use crate::show::picture::Picture;
use crate::show::typeset::{mathml, prose};
use crate::spec::notation::family::Family;
use crate::spec::notation::level::sum;
use crate::{LayeredFamily, Model};

/// The lower bounds, which the chart has too. The other families show the prover at its limits.
const BOUNDS: [&str; 8] = [
    "paper",
    "four",
    "zadeh",
    "recency",
    "friedmann",
    "disser-mosis",
    "melekopoglou-condon",
    "klee-minty",
];
/// A picture has this many layers, unless the family begins with more.
const LAYERS: usize = 3;
/// A card lists at least this many lengths.
const LISTED: usize = 5;
/// Each line of the chart ends with its first run that is this long.
const LONG_RUN: u32 = 1_000_000;
/// No family needs this much. It only bounds the time that the page can take.
const MOST_WORK: u64 = 50_000_000;

/// A family with what the prover says of it.
struct Exhibit {
    family: LayeredFamily,
    /// The opening comment of its file, which names its source.
    comment: String,
    verdicts: Vec<LengthVerdict>,
}

impl Exhibit {
    fn prove(name: &str, file: &str, work: u64) -> Result<Self> {
        let family = LayeredFamily::read(name, file.as_bytes())?;
        // The page must be the same however busy the machine is, so the clock sets no limit.
        let allowance = Allowance { time: Duration::MAX, work, ..Allowance::default() };
        let verdicts = family.prove(family.models(), &allowance)?.results;
        let comment = file.lines().map_while(|line| line.strip_prefix("# ")).join(" ");
        Ok(Self { family, comment, verdicts })
    }

    /// Its theorem, in a sentence for each group of models that have the same verdict.
    fn theorem(&self) -> Markup {
        let lengths = self.verdicts.iter().map(|verdict| match &verdict.outcome {
            Ok(proved) => family::law(&proved.recurrence, proved.closed_form.as_ref()).0,
            Err(_) => html! { b { "not proved" } }.0,
        });
        let groups = self.verdicts.iter().zip(lengths).chunk_by(|(_, length)| length.clone());
        html! {
            @for (length, group) in &groups {
                @let models = group.map(|(verdict, _)| family::model_name(verdict.model)).join(", ");
                span.theorem { span.quiet { (models) ":" } " " (PreEscaped(length)) }
            }
        }
    }

    /// What the theorem covers, or why there is none. Models that agree share their sentences.
    fn scope(&self) -> impl Iterator<Item = String> {
        let least_n = self.family.least_n();
        let sentences = move |verdict: &LengthVerdict| match &verdict.outcome {
            Ok(proved) => {
                // A recurrence or a late formula says nothing without the lengths before it.
                let settled =
                    proved.closed_form.as_ref().map_or(proved.recurrence.from(), |it| it.from());
                let shown = LISTED.max(settled.saturating_sub(least_n));
                let first = proved.lengths.iter().take(shown).join(", ");
                let range = proved.range().map(|_| {
                    html! { "As an MDP or LP, it is proved for " (family::parameters(proved)) "." }
                });
                let lengths =
                    prose(&format!("From $n = {least_n}$ on, the lengths are {first}, …"));
                [lengths].into_iter().chain(range).collect()
            }
            Err(unproved) => vec![html! { (unproved.reason) }],
        };
        self.verdicts.iter().flat_map(sentences).map(Markup::into_string).unique()
    }

    /// A small picture beside the theorem. When the card is opened, the style enlarges the picture.
    fn card(&self) -> Result<Markup> {
        let (name, least_n) = (self.family.name(), self.family.least_n());
        let member = Member::new(self.family.0.clone(), least_n.max(LAYERS))?;
        // This names the game, unless the family has none.
        let picture = Picture::bare(&member, Model::Game).inline_svg(
            &format!("graph-{name}"),
            &format!("The graph of {name} with {} layers.", member.n),
        );
        Ok(html! {
            details.card id={ "family-" (name) } {
                summary {
                    span.picture { (PreEscaped(picture)) }
                    span {
                        b { code { (name) } } ", under " (self.family.rule().in_prose())
                        (self.theorem())
                    }
                }
                p { (self.comment) }
                @for sentence in self.scope() { p { (PreEscaped(sentence)) } }
            }
        })
    }

    /// Its line in the chart, if its length is proved in its first model.
    fn line(&self) -> Result<Option<Line<'_>>> {
        let Some(Ok(proved)) = self.verdicts.first().map(|it| &it.outcome) else { return Ok(None) };
        let least_n = self.family.least_n();
        let dimension = |n| Member::new(self.family.0.clone(), n).map(|it| it.owned);
        // Each further layer adds one node of each letter.
        let first = dimension(least_n)?;
        let slope = dimension(least_n + 1)?.saturating_sub(first);
        let points =
            proved.lengths.iter().enumerate().map(|(k, it)| (first + k * slope, it.clone()));
        let long = BigUint::from(LONG_RUN);
        Ok(Some(Line {
            name: self.family.name(),
            dimension: sum(&[(slope as i64, "n"), (first as i64 - (slope * least_n) as i64, "")]),
            points: points.take_while_inclusive(|(_, length)| *length < long).collect(),
        }))
    }
}

/// A family's lengths by dimension.
struct Line<'a> {
    name: &'a str,
    /// As a formula in n.
    dimension: String,
    points: chart::Series,
}

/// The gallery of all families that ship, each of which is proved afresh.
pub fn section() -> Result<Markup> {
    section_of(Family::shipped_files().collect(), MOST_WORK)
}

/// The gallery of these `files`, each with its name, where a proof may take this much `work`.
fn section_of(files: Vec<(String, String)>, work: u64) -> Result<Markup> {
    let place = |name: &str| BOUNDS.iter().position(|&it| it == name).unwrap_or(BOUNDS.len());
    let files = files.into_iter().sorted_by_key(|(name, _)| place(name)).collect_vec();
    // One long proof must not hold up the short ones that would share its piece of the list.
    let exhibits: Vec<Result<Exhibit>> = (files.par_iter().with_max_len(1))
        .map(|(name, file)| Exhibit::prove(name, file, work))
        .collect();
    let exhibits: Vec<Exhibit> = exhibits.into_iter().try_collect()?;
    let (bounds, others): (Vec<_>, Vec<_>) =
        exhibits.iter().partition(|it| BOUNDS.contains(&it.family.name()));
    let lines: Vec<Line> = bounds.iter().map(|it| it.line()).flatten_ok().try_collect()?;
    let series = lines.iter().map(|line| line.points.clone()).collect_vec();
    let cards = |exhibits: &[&Exhibit]| -> Result<Markup> {
        Ok(html! { div.columns { @for exhibit in exhibits { (exhibit.card()?) } } })
    };
    Ok(html! {
        section #gallery {
            h2 { "A gallery of lower bounds" }
            p {
                (prose("A family has a graph with $n$ layers for each $n$, and $L(n)$ is the number \
                        of steps that its rule makes there. The program proved each formula below \
                        while it wrote this page. Open a family for a larger picture, its source \
                        and the parameters that are covered."))
            }
            (cards(&bounds)?)
            details #examples {
                summary { "Examples that try the prover's reach" }
                (cards(&others)?)
            }
            (frame::bare_legend())
            h3 { "Steps against the dimension" }
            p {
                (prose("The dimension $d$ is the number of nodes of player 0. A steeper line means a \
                        longer run in the same dimension, though only lines of one rule compete. \
                        Each ends with its first run of a million steps, and two may coincide."))
            }
            div.columns { (chart::draw("gallery-plot", "dimension", &series)) (table(&lines)) }
            p {
                (prose("`cunningham prove --family NAME --emit-coq proof` writes a proof for Coq to \
                        check, which was not done for this page. `cunningham report --family F` \
                        writes a page that steps through the run of any family."))
            }
        }
    })
}

/// Where each line of the chart ends. This is also its legend.
fn table(lines: &[Line]) -> Markup {
    html! {
        table.numbers {
            tr {
                @for heading in ["Family", "Its $d$", "Last $d$", "Steps"] {
                    th scope="col" { (prose(heading)) }
                }
            }
            @for (index, line) in lines.iter().enumerate() {
                tr {
                    td { (chart::key(index)) code { (line.name) } }
                    td { (mathml(&line.dimension)) }
                    @if let Some((dimension, length)) = line.points.last() {
                        td { (dimension) }
                        td { (grouped(length)) }
                    }
                }
            }
        }
    }
}

/// The whole gallery takes seconds, so only CI's check in the browser sees it.
#[cfg(test)]
mod tests {
    use super::*;

    fn gallery(names: &[&str], work: u64) -> String {
        let files = Family::shipped_files().filter(|(name, _)| names.contains(&name.as_str()));
        section_of(files.collect(), work).unwrap().0
    }

    #[test]
    fn each_bound_is_a_family_that_ships() {
        assert!(BOUNDS.iter().all(|name| Family::shipped(name).is_some()));
    }

    #[test]
    fn a_bound_has_a_card_and_a_line_and_an_example_only_a_card() {
        let page = gallery(&["ladder", "melekopoglou-condon"], MOST_WORK);
        assert_eq!(page.matches(&mathml("L(n) = 2^n − 1").0).count(), 2);
        assert!(page.contains("MDP, LP:") && page.contains("game:"));
        assert_eq!(page.matches("<polyline").count(), 1);
        assert!(page.contains("<td>20</td><td>1,048,575</td>"));
    }

    #[test]
    fn what_is_not_proved_has_no_formula_and_no_line() {
        let page = gallery(&["four"], 100);
        assert!(page.contains("game, MDP, LP:</span> <b>not proved</b>"));
        assert!(page.contains("The work allowed was not enough") && !page.contains("<polyline"));
    }
}
