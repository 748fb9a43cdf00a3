//! The text of `step`. It gives the reason first; the alternate form, `{:#}`, leaves nothing out.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;
use serde_json::{Map, Value};

use super::steps::words;
use crate::Rule;
use crate::family::FamilyExplanation;
use crate::family::reasons::{Circumstances, EdgeComparison, LpStep};
use crate::number::short;
use crate::paper::verify::{EdgeComparisonWithCell, Explanation, Terminal};

/// The short form has at most this many edges in a list, and rows in a table.
const MOST_EDGES: usize = 10;
const MOST_ROWS: usize = 6;
const MORE: &str = "--all gives the reasons for the other switches too.\n";

/// `edges`, without their middle if they are many.
fn some_of(edges: &[String], in_full: bool) -> String {
    match edges {
        [.., last] if edges.len() > MOST_EDGES && !in_full => {
            format!(
                "{} … {last} ({} in all)",
                edges[..MOST_EDGES - 2].iter().format(" "),
                edges.len()
            )
        }
        _ => edges.iter().join(" "),
    }
}

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (step, in_full) = (&self.step, f.alternate());
        writeln!(
            f,
            "{}, step {}: the switch is {}\n",
            self.model.title(self.n),
            step.step,
            step.switch
        )?;
        let switch = step.switch.to_string();
        let (taken, others): (Vec<_>, Vec<_>) =
            self.comparisons.iter().partition(|it| it.weighing.edge == switch);
        taken.iter().try_for_each(|weighing| write!(f, "{weighing}"))?;
        let rest = others.iter().map(|it| &it.weighing);
        self.circumstances.write_search(f, self.rule, rest)?;
        let shown = others
            .iter()
            .filter(|it| in_full || !it.weighing.improves)
            .sorted_by_key(|it| !it.weighing.improves);
        shown
            .take(if in_full { usize::MAX } else { 1 })
            .try_for_each(|weighing| write!(f, "\n{weighing}"))?;
        self.circumstances.lp.iter().try_for_each(|lp| lp.fmt(f))?;
        match (step.counter, step.phase) {
            (Some(counter), Some(phase)) => {
                let indices =
                    self.witnesses.iter().map(|(name, value)| format!(", {name} = {value}"));
                writeln!(
                    f,
                    "\ncounter    {counter}, with μ = {} and ν = {}",
                    counter.mu(),
                    counter.nu()
                )?;
                writeln!(f, "phase      {phase}{}", indices.format(""))?;
            }
            _ if self.rule != Rule::Cunningham => {
                writeln!(f, "\nOnly Cunningham's rule has counters and phases.")?
            }
            _ => writeln!(f, "\nThe run has left Figure 5, so it has no counter or phase.")?,
        }
        step.objective.iter().try_for_each(|it| writeln!(f, "objective  {}", short(it)))?;
        write_strategy(
            f,
            self.n,
            &words(&step.strategy, self.n),
            self.circumstances.response.as_ref(),
        )?;
        f.write_str(match self.position {
            "replay" => "\nThis strategy was reached by making every switch before it.\n",
            _ => "\nThis strategy came from the step's number by Lemma 6; the switch was then computed exactly.\n",
        })?;
        if self.failures.is_empty() && step.counter.is_some() {
            writeln!(
                f,
                "Confirmed: the switch is the predicted one, and every check holds at this step."
            )?;
        }
        self.failures.iter().try_for_each(|failure| write!(f, "\n{failure}"))?;
        f.write_str(if in_full { "" } else { MORE })
    }
}

impl Display for FamilyExplanation<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (setup, step, in_full) = (self.setup, &self.step, f.alternate());
        write!(f, "{}, step {}: ", setup.title(), step.step)?;
        let (taken, others): (Vec<_>, Vec<_>) =
            self.comparisons.iter().partition(|it| Some(&*it.edge) == step.switch);
        if let Some(weighing) = taken.first() {
            write!(f, "the switch is {}\n\n{weighing}", weighing.edge)?;
            self.circumstances.write_search(f, setup.rule, others.iter().copied())?;
        } else {
            writeln!(f, "no switch improves, so the run ends after {} switches", &step.step - 1u8)?;
        }
        others.iter().filter(|_| in_full).try_for_each(|weighing| write!(f, "\n{weighing}"))?;
        self.circumstances.lp.iter().try_for_each(|lp| lp.fmt(f))?;
        if setup.model.has_parameters() {
            let epsilon = setup
                .exponent
                .map_or_else(|| short(&setup.parameters.epsilon), |it| format!("N^−{it}"));
            writeln!(f, "\nN = {} and ε = {epsilon}", setup.parameters.base)?;
        }
        step.objective.iter().try_for_each(|it| writeln!(f, "objective  {}", short(it)))?;
        write_strategy(
            f,
            setup.n(),
            &step.words(&setup.member),
            self.circumstances.response.as_ref(),
        )?;
        if in_full || others.is_empty() { Ok(()) } else { write!(f, "\n{MORE}") }
    }
}

impl Circumstances {
    /// Why `rule` takes its switch, and not one of the `others`.
    fn write_search<'a>(
        &self,
        f: &mut Formatter<'_>,
        rule: Rule,
        others: impl Iterator<Item = &'a EdgeComparison>,
    ) -> fmt::Result {
        let (place, skipped) = (&self.place, some_of(&self.skipped, f.alternate()));
        match (rule, skipped.is_empty()) {
            (Rule::Cunningham, true) => {
                writeln!(f, "\nThe rule's place in the ordering is {place}, so it takes that.")
            }
            (Rule::Cunningham, false) => writeln!(
                f,
                "\nIt is the first improving switch in the ordering from {place} on.\nPassed over: {skipped}"
            ),
            (Rule::Bland, _) => writeln!(f, "\nIt is the first improving switch in the ordering."),
            (Rule::Random, _) => writeln!(f, "\nIt was drawn from the improving switches."),
            (rule, _) => {
                writeln!(f, "\nThe rule {rule} prefers it to every other improving switch.")
            }
        }?;
        let rest = others.filter(|it| it.improves).map(|it| it.edge.clone()).collect_vec();
        writeln!(
            f,
            "Also improving: {}",
            if rest.is_empty() { "none".into() } else { some_of(&rest, f.alternate()) }
        )
    }
}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (title, made) = (self.model.title(self.n), &self.step - 1u8);
        writeln!(
            f,
            "{title}, step {}: no switch improves, so the run ends after {made} switches",
            self.step
        )?;
        writeln!(
            f,
            "\nThis is {}the paper's terminal strategy.",
            if self.terminal { "" } else { "not " }
        )?;
        self.counter.iter().try_for_each(|it| writeln!(f, "counter    {it}"))?;
        self.objective.iter().try_for_each(|it| writeln!(f, "objective  {}", short(it)))?;
        write_strategy(f, self.n, &words(&self.strategy, self.n), None)
    }
}

/// A row for each layer, or for each letter if the layers are many.
fn write_strategy(
    f: &mut Formatter<'_>,
    n: usize,
    words: &[(String, String)],
    response: Option<&Map<String, Value>>,
) -> fmt::Result {
    if n > MOST_ROWS && !f.alternate() {
        writeln!(f, "\nσ, from layer {n} down to 1")?;
        return words.iter().try_for_each(|(letter, word)| writeln!(f, "{letter:<10} {word}"));
    }
    // The word of a single node has one character, and n is at least 2.
    let (layered, single): (Vec<_>, Vec<_>) = words.iter().partition(|it| it.1.len() == n);
    let moves_in = |layer: &str| {
        let moves = response.into_iter().flatten();
        let moves = moves.filter(|(from, _)| from.trim_start_matches(char::is_alphabetic) == layer);
        moves.map(|(from, to)| format!("  {from} → {}", to.as_str().unwrap_or_default())).join(",")
    };
    let heading = if response.is_some_and(|it| !it.is_empty()) { "  player 1" } else { "" };
    writeln!(f, "\nlayer  {}{heading}", layered.iter().map(|it| &it.0).format(" "))?;
    for i in (1..=n).rev() {
        let mut choices = layered
            .iter()
            .map(|(letter, word)| format!("{:>1$}", &word[n - i..=n - i], letter.len()));
        writeln!(f, "{i:>5}  {}{}", choices.join(" "), moves_in(&i.to_string()))?;
    }
    let rest =
        single.iter().map(|(letter, word)| format!("  {letter}^{word}")).join("") + &moves_in("");
    if rest.is_empty() { Ok(()) } else { writeln!(f, "other{rest}") }
}

impl Display for EdgeComparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = if self.improves { "improves" } else { "does NOT improve" };
        writeln!(f, "{} {verdict}: to {} in place of {}", self.edge, self.target, self.current)?;
        let width = self.current.len().max(self.target.len());
        if let (Some(old), Some(new)) = (&self.current_value, &self.target_value) {
            writeln!(f, "  {:<width$} is worth {}", self.current, old.short)?;
            // Two rounded numbers can seem to be in the wrong order. The reason has the difference.
            if !(old.short.contains('≈') || new.short.contains('≈')) {
                writeln!(f, "  {:<width$} is worth {}", self.target, new.short)?;
            }
        }
        writeln!(f, "  {}", self.reason)
    }
}

impl Display for EdgeComparisonWithCell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let EdgeComparison { edge, improves, .. } = &self.weighing;
        write!(f, "{}", self.weighing)?;
        let Some(cell) = &self.cell else { return Ok(()) };
        let source = if cell.claim.starts_with("completion") {
            "Our completion of Figure 6"
        } else {
            "Figure 6"
        };
        let verdict = match (cell.holds, improves) {
            _ if !cell.is_claimed => "predicts nothing for this N, ε and objective".into(),
            (true, true) => "predicts this, because its condition is true here".into(),
            (true, false) => {
                format!("wrongly predicts that {edge} improves, because its condition is true here")
            }
            (false, _) => format!(
                "does not predict that {edge} improves, because its condition is false here"
            ),
        };
        writeln!(f, "  {source} {verdict}.\n  condition {}: {}", cell.claim, cell.formula)
    }
}

impl Display for LpStep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shown = if f.alternate() { usize::MAX } else { MOST_ROWS / 2 };
        writeln!(f, "\nRatio test, over the basic variables that fall")?;
        for row in self.ratio_test.iter().take(shown) {
            let leaves = if self.leaving.as_ref() == Some(&row.variable) {
                "  ← least, so it leaves"
            } else {
                ""
            };
            writeln!(
                f,
                "{:<7}  {} ÷ {} = {}{leaves}",
                row.variable, row.value.short, row.rate.short, row.ratio.short
            )?;
        }
        if self.ratio_test.len() > shown {
            writeln!(f, "and {} more", self.ratio_test.len() - shown)?;
        } else if f.alternate() {
            writeln!(f, "\nbasic    {:<32}  non-basic  reduced cost", "value")?;
            for (basic, other) in self.basis.iter().zip(&self.reduced_costs) {
                writeln!(
                    f,
                    "{:<7}  {:<32}  {:<9}  {}",
                    basic.variable, basic.value.short, other.variable, other.value.short
                )?;
            }
        }
        Ok(())
    }
}
