//! The text of `prove`.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::prove::{Counterexample, Decision, Proof};

fn row(f: &mut Formatter<'_>, verdict: &str, id: &str, text: impl Display) -> fmt::Result {
    writeln!(f, "  {verdict:<10} {id:<22} {text}")
}

fn write_goal(f: &mut Formatter<'_>, goal: &Decision) -> fmt::Result {
    match (goal.valid, goal.unmet_n) {
        (false, _) => row(f, "FALSE", &goal.id, &goal.statement),
        (true, None) => row(f, "valid", &goal.id, &goal.statement),
        (true, Some(n)) => {
            row(f, "VACUOUS", &goal.id, format_args!("{} (no case for n = {n})", goal.statement))
        }
    }
}

impl Display for Counterexample {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "n = {}", self.n)?;
        self.counter.iter().try_for_each(|counter| write!(f, ", b = {counter}"))?;
        self.i.iter().try_for_each(|i| write!(f, ", i = {i}"))?;
        self.strategy.iter().try_for_each(|strategy| write!(f, "\n  σ = {strategy}"))?;
        writeln!(f)?;
        self.not_replayed.iter().try_for_each(|cause| writeln!(f, "Not replayed: {cause}."))?;
        self.replay.iter().try_for_each(|failure| {
            write!(f, "Replayed in the {} engine:\n{failure}", failure.model)
        })
    }
}

impl Proof {
    /// A group whose goals all hold takes one line.
    fn write_goals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let group = |goal: &Decision| goal.id.split('/').next().unwrap_or_default().to_string();
        for goals in self.goals.chunk_by(|x, y| group(x) == group(y)) {
            let failing = goals.iter().filter(|goal| !goal.holds()).count();
            for goal in goals.iter().filter(|goal| goals.len() == 1 || !goal.holds()) {
                write_goal(f, goal)?;
            }
            if goals.len() > failing.max(1) {
                let count = format!("{} of {} goals", goals.len() - failing, goals.len());
                row(f, "valid", &format!("{}/…", group(&goals[0])), count)?;
            }
        }
        Ok(())
    }
}

impl Display for Proof {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "For every n ≥ {}, with the repaired sequence of Lemma 6", self.least_n)?;
        if self.as_printed {
            writeln!(f, "Figure 6 and the objective of LP_n are as printed.")?;
        } else {
            writeln!(f, "Two cells of Figure 6 and the objective of LP_n are repaired too.")?;
        }
        if self.results.iter().any(|result| result.model.has_parameters()) {
            writeln!(f, "M_n, LP_n and A_n: for {}.", self.parameters)?;
        }
        writeln!(f, "\nResults")?;
        for result in &self.results {
            row(
                f,
                if result.proved { "proved" } else { "NOT proved" },
                result.id,
                &result.statement,
            )?;
        }
        writeln!(f, "\nChecks on the tables")?;
        for check in &self.checks {
            row(f, if check.holds { "holds" } else { "FAILS" }, &check.id, &check.statement)?;
        }
        writeln!(f, "\nGoals (--json states each)")?;
        self.write_goals(f)?;
        for goal in &self.goals {
            if let Some(case) = &goal.counterexample {
                write!(f, "\nSmallest counterexample to {}: {case}", goal.id)?;
            }
        }
        if self.holds() {
            let trusted = self.results.iter().flat_map(|result| &result.rests_on).unique();
            return writeln!(
                f,
                "\nTaken on trust, and set out in docs/proof.md:\n  {}\n\n\
                 PROVED: all {} goals are valid, and each hypothesis can be met for every n.",
                trusted.chunks(4).into_iter().map(|mut ids| ids.join(", ")).format(",\n  "),
                self.goals.len()
            );
        }
        writeln!(
            f,
            "\nNOT PROVED: {} of the goals and {} of the checks fail.",
            self.goals.iter().filter(|goal| !goal.holds()).count(),
            self.checks.iter().filter(|check| !check.holds).count(),
        )
    }
}
