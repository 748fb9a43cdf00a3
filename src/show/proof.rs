//! The text of `prove`.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::ledger::folded;
use crate::paper::claims::trust::{AUTOMATA_TRUST, TrustedStep};
use crate::paper::proof::results::THEOREMS;
use crate::paper::proof::{Conclusion, Decision, Proof};

/// A check or a goal, as it is listed.
struct ProofLine<'a> {
    id: &'a str,
    statement: String,
    /// The word for its failure, if it fails.
    failure: Option<&'static str>,
}

fn row(f: &mut Formatter<'_>, verdict: &str, id: &str, text: &str) -> fmt::Result {
    writeln!(f, "{}", folded(&format!("  {verdict:<10} {id:<23} "), text))
}

fn goal_line(goal: &Decision) -> ProofLine<'_> {
    let (failure, note) = match (goal.valid, goal.unmet_n) {
        (false, _) => (Some("FALSE"), String::new()),
        (true, None) => (None, String::new()),
        (true, Some(n)) => (Some("VACUOUS"), format!(" (no case for n = {n})")),
    };
    ProofLine { id: &goal.id, statement: goal.statement.clone() + &note, failure }
}

/// Writes `lines`. Those of one group that hold take one line together, unless it is `in_full`.
fn write_lines(
    f: &mut Formatter<'_>,
    lines: &[ProofLine],
    in_full: impl Fn(&str) -> bool,
) -> fmt::Result {
    let group = |line: &ProofLine| line.id.split('/').next().unwrap_or_default().to_string();
    for lines in lines.chunk_by(|x, y| group(x) == group(y)) {
        let is_whole = lines.len() == 1 || in_full(&group(&lines[0]));
        let (shown, rest): (Vec<_>, Vec<_>) =
            lines.iter().partition(|it| is_whole || it.failure.is_some());
        for it in shown {
            match it.failure {
                // It stays on one line, so that a search finds its cause.
                Some(failure) => writeln!(f, "  {failure:<10} {:<23} {}", it.id, it.statement)?,
                None => row(f, "holds", it.id, &it.statement)?,
            }
        }
        if !rest.is_empty() {
            let count = format!("{} of {}", rest.len(), lines.len());
            row(f, "holds", &format!("{}/…", group(&lines[0])), &count)?;
        }
    }
    Ok(())
}

fn write_result(f: &mut Formatter<'_>, result: &Conclusion) -> fmt::Result {
    row(f, if result.proved { "proved" } else { "NOT proved" }, result.id, &result.statement)
}

impl Proof {
    /// The one result that was asked for, if it is just one.
    fn single(&self) -> Option<&Conclusion> {
        self.results.iter().find(|result| self.asked == [result.id])
    }

    fn write_opening(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tables = match self.as_printed {
            true => {
                "The sequence of Lemma 6 is repaired; Figure 6 and the objective of LP_n are as printed."
            }
            false => {
                "The sequence of Lemma 6, two cells of Figure 6 and the objective of LP_n are repaired."
            }
        };
        let mut text = format!(
            "A proof for every n ≥ {}, from the paper's tables in spec/. {tables}",
            self.least_n
        );
        if self.results.iter().any(|result| result.model.has_parameters()) {
            text += &format!(" The results on M_n, LP_n and A_n are for {}.", self.parameters);
        }
        writeln!(f, "{}", folded("", &text))
    }

    fn write_results(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(single) = self.single() else {
            writeln!(f, "\nResults (`cunningham prove ID` explains one)")?;
            return self.results.iter().try_for_each(|result| write_result(f, result));
        };
        writeln!(f, "\nThe result")?;
        write_result(f, single)?;
        writeln!(f, "\nHow it is proved\n{}", folded("  ", single.reason))?;
        for (k, result) in self.results.iter().filter(|it| it.id != single.id).enumerate() {
            f.write_str(if k == 0 { "\nThe results that it builds on\n" } else { "" })?;
            write_result(f, result)?;
        }
        Ok(())
    }

    fn write_trust(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "\n{}",
            folded("", &format!("The proof trusts {AUTOMATA_TRUST}. It also trusts:"))
        )?;
        let ids = self.results.iter().flat_map(|result| &result.rests_on).unique();
        for step in ids.filter_map(|id| TrustedStep::named(id)) {
            writeln!(f, "{}", folded(&format!("  {:<23} ", step.id), &step.words()))?;
        }
        Ok(())
    }
}

impl Display for Proof {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_opening(f)?;
        self.write_results(f)?;
        let own = THEOREMS
            .iter()
            .filter(|it| self.asked == [it.id])
            .flat_map(|it| it.needs)
            .collect_vec();
        let in_full = |group: &str| own.contains(&&group);
        let checks = self.checks.iter().map(|it| ProofLine {
            id: &it.id,
            statement: it.statement.clone(),
            failure: (!it.holds).then_some("FAILS"),
        });
        let (checks, goals) =
            (checks.collect_vec(), self.goals.iter().map(goal_line).collect_vec());
        writeln!(
            f,
            "\nChecks: the tables have the form that the proof assumes, and the engines run the same tables"
        )?;
        write_lines(f, &checks, in_full)?;
        writeln!(
            f,
            "\nGoals: statements about every n, each decided by finite automata (--json states all)"
        )?;
        write_lines(f, &goals, in_full)?;
        for goal in &self.goals {
            if let Some(case) = &goal.counterexample {
                write!(f, "\nSmallest counterexample to {}: {case}", goal.id)?;
            }
        }
        if self.holds() {
            self.write_trust(f)?;
            return writeln!(
                f,
                "\nPROVED: every check and every goal holds, and no goal holds for lack of a case."
            );
        }
        let [checks, goals] = [checks, goals]
            .map(|it| it.into_iter().filter(|it| it.failure.is_some()).collect_vec());
        if let Some(first) = checks.first().or(goals.first()) {
            writeln!(f, "\nThe first to fail is {}: {}", first.id, first.statement)?;
        }
        writeln!(
            f,
            "\nNOT PROVED: {} of the goals and {} of the checks fail.",
            goals.len(),
            checks.len()
        )
    }
}
