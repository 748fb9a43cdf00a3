//! The text of `step`. It gives the reason first; the alternate form, `{:#}`, leaves nothing out.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::Rule;
use crate::family::comparison::{CellUse, EdgeComparison, ValuesOf};
use crate::family::explain::{Arrival, Reasons};
use crate::family::pivot::LpStep;
use crate::family::step::{CounterState, LetterChoices};
use crate::number::short;
use crate::paper::verify::{CheckedStep, Explanation};

/// The short form has at most this many edges in a list, and rows in a table.
const MOST_EDGES: usize = 10;
const MOST_ROWS: usize = 6;
/// It explains at most this many edges that a table wrongly expects.
const MOST_EXPECTED: usize = 2;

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

impl Display for Reasons {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_switch(f)?;
        if self.parameters.is_some() || self.step.objective.is_some() {
            writeln!(f)?;
        }
        self.write_state(f)?;
        self.write_hint(f)
    }
}

impl Reasons {
    /// The switch, the edges that were asked about, and why the rule takes the one and no other.
    fn write_switch(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (step, questions) = (&self.step, &self.questions);
        write!(f, "{}, step {}: ", step.member.title(self.model), step.step)?;
        let switches = step.member.names_of(&step.switches);
        let (one, many) = if step.is_round { ("round", "rounds") } else { ("switch", "switches") };
        match &switches[..] {
            [] => writeln!(
                f,
                "no switch improves, so the run ends after {} {many}",
                &step.step - 1u8
            )?,
            _ => writeln!(f, "the {one} is {}", switches.join(" "))?,
        }
        let first = questions.asked.iter().chain(&step.switches).unique().collect_vec();
        self.write_comparisons(f, first.iter().copied())?;
        if !switches.is_empty() {
            self.write_search(f)?;
        }
        let expected = questions.expected.iter().unique().filter(|it| !first.contains(it));
        if f.alternate() {
            let improving = step.improving.iter().filter(|it| !first.contains(it));
            self.write_comparisons(f, expected.chain(improving).unique())?;
        } else {
            self.write_comparisons(f, expected.take(MOST_EXPECTED))?;
        }
        self.lp.iter().try_for_each(|lp| lp.fmt(f))
    }

    fn write_comparisons<'a>(
        &self,
        f: &mut Formatter<'_>,
        actions: impl Iterator<Item = &'a usize>,
    ) -> fmt::Result {
        actions.filter_map(|&action| self.comparison(action)).try_for_each(|it| write!(f, "\n{it}"))
    }

    /// Why the rule takes its switch, and not another that improves.
    fn write_search(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (place, skipped) = (&self.place, some_of(&self.skipped, f.alternate()));
        let sentence = match self.rule {
            Rule::Cunningham if skipped.is_empty() => {
                format!("The rule's place in the ordering is {place}, so it takes that.")
            }
            Rule::Cunningham => format!(
                "It is the first improving switch in the ordering from {place} on.\n\
                 Passed over: {skipped}"
            ),
            Rule::Bland => "It is the first improving switch in the ordering.".into(),
            Rule::SwitchAll => {
                "Each node that has an improving edge takes its best one, and of equals the first."
                    .into()
            }
            Rule::Random => "It was drawn from the improving switches.".into(),
            Rule::Dantzig => "No other switch gains more.".into(),
            Rule::Zadeh => "No other improving switch has entered less often.".into(),
            Rule::LeastRecentlyEntered => "No other improving switch last entered earlier.".into(),
            Rule::LeastRecentlyBasic => "No other improving switch was last chosen earlier.".into(),
            Rule::LeastIterationsInBasis => {
                "No other improving switch has been chosen before fewer steps.".into()
            }
        };
        let others =
            self.step.improving.iter().filter(|it| self.step.switches.binary_search(it).is_err());
        let others = others.map(|&action| self.step.member.edge_name(action)).collect_vec();
        let others =
            if others.is_empty() { "none".into() } else { some_of(&others, f.alternate()) };
        writeln!(f, "\n{sentence}\nAlso improving: {others}")
    }

    /// The parameters, the objective and the strategy.
    fn write_state(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.parameters.iter().try_for_each(|it| writeln!(f, "rewards    {it}"))?;
        self.step.objective.iter().try_for_each(|it| writeln!(f, "objective  {}", short(it)))?;
        let letters = self.step.by_letter();
        if self.n <= MOST_ROWS || f.alternate() {
            return self.write_layers(f, &letters);
        }
        writeln!(
            f,
            "\nσ, from layer {} down to {}",
            self.n,
            self.step.member.family.first_layer()
        )?;
        letters.iter().try_for_each(|it| {
            let has_fan = it.choices.iter().any(|choice| choice.len() > 1);
            writeln!(f, "{:<10} {}", it.letter, it.choices.join(if has_fan { " " } else { "" }))
        })
    }

    /// The strategies of both players, with a row for each layer.
    fn write_layers(&self, f: &mut Formatter<'_>, letters: &[LetterChoices]) -> fmt::Result {
        let (layered, single): (Vec<_>, Vec<_>) = letters.iter().partition(|it| it.is_layered);
        let width = |it: &LetterChoices| {
            it.choices.iter().map(String::len).fold(it.letter.len(), usize::max)
        };
        let moves_in = |layer: &str| {
            let is_there = |from: &str| from.trim_start_matches(char::is_alphabetic) == layer;
            let moves = self.response.iter().flatten().filter(|(from, _)| is_there(from));
            moves
                .map(|(from, to)| format!("  {from} → {}", to.as_str().unwrap_or_default()))
                .join(",")
        };
        let has_moves = self.response.as_ref().is_some_and(|it| !it.is_empty());
        let heading = layered.iter().map(|it| format!("{:>1$}", it.letter, width(it))).format(" ");
        writeln!(f, "\nlayer  {heading}{}", if has_moves { "  player 1" } else { "" })?;
        for i in (self.step.member.family.first_layer()..=self.n).rev() {
            let cell = |it: &&LetterChoices| format!("{:>1$}", it.choices[self.n - i], width(it));
            writeln!(
                f,
                "{i:>5}  {}{}",
                layered.iter().map(cell).join(" "),
                moves_in(&i.to_string())
            )?;
        }
        let singles = single.iter().map(|it| format!("  {}^{}", it.letter, it.choices[0])).join("");
        let rest = singles + &moves_in("");
        if rest.is_empty() { Ok(()) } else { writeln!(f, "other{rest}") }
    }

    fn write_hint(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() || self.step.switches.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\n--edge E gives the reason for any edge, and --all those for all that improve."
        )
    }
}

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.checked.fmt(f)
    }
}

impl Display for CheckedStep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let reasons = &self.reasons;
        reasons.write_switch(f)?;
        self.write_counter(f)?;
        reasons.write_state(f)?;
        if self.terminal.is_some() {
            return Ok(());
        }
        f.write_str(match reasons.arrival {
            Arrival::Replay => "\nThis strategy was reached by making every switch before it.\n",
            Arrival::ClosedForm => {
                "\nThis strategy came from the step's number by Lemma 6; the switch was then \
                 computed exactly.\n"
            }
        })?;
        if self.failures.is_empty() && self.mu.is_some() {
            writeln!(
                f,
                "Confirmed: the switch is the predicted one, and every check holds at this step."
            )?;
        }
        self.failures.iter().try_for_each(|failure| write!(f, "\n{failure}"))?;
        reasons.write_hint(f)
    }
}

impl CheckedStep {
    fn write_counter(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let state = self.reasons.step.counter_state.as_ref();
        if let Some(is_terminal) = self.terminal {
            let not = if is_terminal { "" } else { "not " };
            writeln!(f, "\nThis is {not}the paper's terminal strategy.")?;
            let mut counter = state.iter().flat_map(|it| &it.counter);
            return counter.try_for_each(|counter| writeln!(f, "counter    {counter}"));
        }
        match (state, self.mu.zip(self.nu)) {
            (Some(CounterState { counter: Some(counter), phase: Some(phase) }), Some((mu, nu))) => {
                let indices =
                    self.witnesses.iter().map(|(name, value)| format!(", {name} = {value}"));
                writeln!(f, "\ncounter    {counter}, with μ = {mu} and ν = {nu}")?;
                writeln!(f, "phase      {phase}{}", indices.format(""))
            }
            _ if self.reasons.rule != Rule::Cunningham => {
                writeln!(f, "\nOnly Cunningham's rule has counters and phases.")
            }
            _ => writeln!(f, "\nThe run has left Figure 5, so it has no counter or phase."),
        }
    }
}

impl Display for EdgeComparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { edge, current, target, chosen, .. } = self;
        let (old, new) = (&self.current_value.short, &self.target_value.short);
        let [old_name, new_name] = match self.values_of {
            ValuesOf::Targets => [current, target],
            ValuesOf::Edges => [chosen, edge],
        };
        let width = old_name.len().max(new_name.len());
        if edge == chosen {
            writeln!(f, "{edge} does NOT improve: it is the chosen edge, to {target}")?;
            writeln!(f, "  {old_name} is worth {old}")?;
            let mut cell = self.cell.iter();
            return cell.try_for_each(|CellUse { claim, formula, .. }| {
                writeln!(f, "  A cell speaks only of edges that are not chosen.")?;
                writeln!(f, "  condition {claim}: {formula}")
            });
        }
        let verdict = if self.improves { "improves" } else { "does NOT improve" };
        writeln!(f, "{edge} {verdict}: to {target} in place of {current}")?;
        writeln!(f, "  {old_name:<width$} is worth {old}\n  {new_name:<width$} is worth {new}")?;
        writeln!(f, "  {}", self.reason)?;
        self.cell.iter().try_for_each(|cell| self.write_cell(f, cell))
    }
}

impl EdgeComparison {
    fn write_cell(&self, f: &mut Formatter<'_>, cell: &CellUse) -> fmt::Result {
        let is_ours = cell.claim.starts_with("completion");
        let source = if is_ours { "Our completion of Figure 6" } else { "Figure 6" };
        let edge = &self.edge;
        let verdict = match (cell.holds, self.improves) {
            _ if !cell.is_claimed => "predicts nothing for this N, ε and objective".into(),
            (true, true) => "predicts this, because its condition is true here".into(),
            (false, false) => "predicts this, because its condition is false here".into(),
            (true, false) => {
                format!("wrongly predicts that {edge} improves, because its condition is true here")
            }
            (false, true) => format!(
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
            // With more than two edges at a node, the non-basic variables are more.
            for pair in self.basis.iter().zip_longest(&self.reduced_costs) {
                let (basic, other) = pair.left_and_right();
                let [basic, other] = [basic, other]
                    .map(|it| it.map_or(["", ""], |it| [&it.variable, &it.value.short]));
                let line =
                    format!("{:<7}  {:<32}  {:<9}  {}", basic[0], basic[1], other[0], other[1]);
                writeln!(f, "{}", line.trim_end())?;
            }
        }
        Ok(())
    }
}
