//! What `prove --family` prints.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::length::{
    FamilyProof, LengthFormula, LengthGuess, LengthVerdict, ProofStep, Recurrence,
};
use crate::rule::Rule;

/// How many of the proved lengths are printed.
const SHOWN_LENGTHS: usize = 8;
/// The width of a line, and of the headings at its left.
const WIDTH: usize = 100;
const HEADING: usize = 14;

fn row(f: &mut Formatter<'_>, heading: &str, text: impl Display) -> fmt::Result {
    let (first, later) = (format!("  {heading:<HEADING$}"), " ".repeat(HEADING + 2));
    let options = textwrap::Options::new(WIDTH).initial_indent(&first).subsequent_indent(&later);
    let options = options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation);
    writeln!(f, "{}", textwrap::fill(&text.to_string(), options))
}

/// What a step of the proof is for.
fn purpose(step: ProofStep) -> &'static str {
    match step {
        ProofStep::Table => "stating the family for the checker",
        ProofStep::Learn => "finding a pattern in the runs for small n",
        ProofStep::Certify => "showing that the rule follows the pattern for every n",
        ProofStep::Count => "counting the steps in the pattern",
        ProofStep::Check => "checking the proof that was found",
    }
}

/// The closed form of a length if it has one, and else its recurrence.
pub fn law_in_words(recurrence: &Recurrence, closed_form: Option<&LengthFormula>) -> String {
    closed_form.map_or_else(|| recurrence.to_string(), |formula| format!("L(n) = {formula}"))
}

/// What a length counts, as in "switches that Bland's rule makes".
pub fn steps_of(rule: Rule) -> String {
    let seed = if rule == Rule::Random { " with the seed 0" } else { "" };
    format!("{} that {} makes{seed}", rule.steps(), rule.in_prose())
}

fn write_guess(f: &mut Formatter<'_>, guess: &LengthGuess) -> fmt::Result {
    let formula = guess.closed_form.iter().map(|it| format!(", so L(n) = {it}")).join("");
    row(
        f,
        "guess",
        format_args!(
            "{}{formula}. This fits those runs with {} terms to spare, and is NOT proved.",
            guess.recurrence, guess.spare_terms
        ),
    )
}

impl Display for FamilyProof {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { family, least_n, results, .. } = self;
        writeln!(f, "L(n) is the number of {} on {family} with n layers.", steps_of(self.rule))?;
        let range = |count: usize| match count {
            1 => format!("n = {least_n}"),
            _ => format!("n = {least_n} to {}", least_n + count - 1),
        };
        for LengthVerdict { model, outcome } in results {
            match outcome {
                Ok(proved) => {
                    writeln!(f, "\n{model}: PROVED for every n ≥ {least_n}")?;
                    row(
                        f,
                        "length",
                        law_in_words(&proved.recurrence, proved.closed_form.as_ref()),
                    )?;
                    // The lengths before a late formula, or a recurrence, are part of the theorem.
                    let settled = proved
                        .closed_form
                        .as_ref()
                        .map_or(proved.recurrence.from(), |it| it.from());
                    let shown = SHOWN_LENGTHS
                        .max(settled.saturating_sub(*least_n) + 1)
                        .min(proved.lengths.len());
                    row(f, &range(shown), proved.lengths[..shown].iter().format(", "))?;
                    row(f, "grows like", &proved.growth)?;
                    if let Some(range) = proved.range() {
                        row(f, "holds for", range)?;
                    }
                }
                Err(unproved) => {
                    writeln!(f, "\n{model}: NOT PROVED")?;
                    row(
                        f,
                        "failed step",
                        format_args!("{}: {}", unproved.step, purpose(unproved.step)),
                    )?;
                    row(f, "why", &unproved.reason)?;
                    if let seen @ [_, ..] = &unproved.lengths_seen[..] {
                        row(
                            f,
                            &range(seen.len()),
                            format_args!("{} (from single runs)", seen.iter().format(", ")),
                        )?;
                    }
                    unproved.guess.iter().try_for_each(|guess| write_guess(f, guess))?;
                }
            }
        }
        let grounds = results.iter().flat_map(|it| &it.outcome).flat_map(|it| &it.rests_on);
        for (index, ground) in grounds.unique().enumerate() {
            let options =
                textwrap::Options::new(WIDTH).initial_indent("- ").subsequent_indent("  ");
            let text = textwrap::fill(
                ground,
                options.word_splitter(textwrap::WordSplitter::NoHyphenation),
            );
            writeln!(
                f,
                "{}{text}",
                if index == 0 { "\nWhat is proved rests on this:\n" } else { "" }
            )?;
        }
        Ok(())
    }
}
