//! The text of `verify` and `merge`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::Failure;
use crate::number::grouped;
use crate::paper::verify::whole::Summary;
use crate::spec::length::{lower_bound, run_length};

/// The tables whose cells are counted: the prefix of their ids, and their titles.
const TABLES: [(&str, &str); 5] = [
    ("figure-5/", "Figure 5, the phases"),
    ("figure-6/", "Figure 6, the improving switches"),
    ("completion/", "Our cells where Figure 6 has a ?"),
    ("lemma-4/", "Lemma 4, player 1's response"),
    ("lemma-6/", "Lemma 6, the switches of an increment"),
];

impl Summary {
    fn write_runs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let models = self.runs.iter().map(|run| run.model).unique().collect_vec();
        let heading = ["n", "2^n", "predicted"]
            .map(String::from)
            .into_iter()
            .chain(models.iter().map(ToString::to_string));
        let mut rows = vec![heading.collect_vec()];
        for n in self.runs.iter().map(|run| run.n).sorted().dedup() {
            let cell = |model| match self.runs.iter().find(|run| (run.n, run.model) == (n, model)) {
                None => "-".into(),
                Some(run) if run.ok => "ok".into(),
                Some(run) if run.finished => format!("FAILED ({})", grouped(run.steps)),
                Some(_) => "FAILED".into(),
            };
            let known = [n.to_string(), grouped(lower_bound(n)), grouped(run_length(n))];
            rows.push(known.into_iter().chain(models.iter().copied().map(cell)).collect());
        }
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        for row in &rows {
            writeln!(
                f,
                "{}",
                row.iter()
                    .enumerate()
                    .map(|(k, text)| format!("  {text:>0$}", width(k)))
                    .format("")
            )?;
        }
        Ok(())
    }

    fn write_coverage(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut totals = BTreeMap::<&str, u128>::new();
        for (cell, uses) in self.runs.iter().flat_map(|run| &run.coverage) {
            *totals.entry(cell).or_default() += u128::from(uses.0);
        }
        writeln!(f, "\nHow many cells of each table were put to the test")?;
        for (prefix, title) in TABLES {
            let uses = totals
                .iter()
                .filter(|(cell, _)| cell.starts_with(prefix))
                .map(|(_, &uses)| uses)
                .collect_vec();
            let used = uses.iter().filter(|&&uses| uses > 0).collect_vec();
            if !uses.is_empty() {
                let least = used.iter().min().map(|&&least| match least {
                    1 => ", each at least once".into(),
                    least => format!(", each at least {} times", grouped(least)),
                });
                writeln!(
                    f,
                    "  {title:<38} {:>2} of {:>2}{}",
                    used.len(),
                    uses.len(),
                    least.unwrap_or_default()
                )?;
            }
        }
        if totals.keys().any(|cell| cell.starts_with("completion/")) {
            writeln!(
                f,
                "  A cell is not counted if all its edges are chosen throughout its phase."
            )?;
        }
        match self.runs.iter().filter(|run| !run.all_cells).count() {
            0 => Ok(()),
            some => writeln!(
                f,
                "  {some} of {} runs test only the paper's own cells of Figure 6. Ours are tested only for \
                 the N, ε\n  and objective that `prove` covers, and not in shards of format 1.",
                self.runs.len()
            ),
        }
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = if self.as_printed { "as printed" } else { "with the repairs below" };
        writeln!(f, "Each step of Cunningham's rule is compared with the paper's tables, {text}.")?;
        writeln!(
            f,
            "The paper claims at least 2^n switches, and we predict their exact number.\n"
        )?;
        self.write_runs(f)?;
        if !self.ok {
            writeln!(
                f,
                "  A number in brackets is the length of a failed run that was followed to its end."
            )?;
        }
        self.write_coverage(f)?;
        if !self.repairs.is_empty() {
            let title = if self.as_printed {
                "These misprints are repaired even so"
            } else {
                "These repairs are made"
            };
            writeln!(f, "\n{title} (`cunningham claims ID` explains each)")?;
            self.repairs
                .iter()
                .try_for_each(|repair| writeln!(f, "  {:<20} {}", repair.claim, repair.reading))?;
        }
        if self.ok {
            let steps: u128 = self.runs.iter().map(|run| u128::from(run.steps.0)).sum();
            let runs = if self.runs.len() == 1 {
                "1 run".into()
            } else {
                format!("{} runs", self.runs.len())
            };
            return writeln!(
                f,
                "\nOK: all {} steps of {runs} agree with the tables. Each run makes exactly the \
                 predicted\nswitches, more than 2^n, and ends at the terminal strategy.",
                grouped(steps)
            );
        }
        // A fault shows in every model that has the cell, and once is enough to see it.
        let firsts = self.failures.iter().unique_by(|failure| &failure.claim).collect_vec();
        let blames_epsilon = firsts.iter().any(|failure| failure.claim == "epsilon");
        let (later, own): (Vec<&Failure>, Vec<&Failure>) = firsts.iter().partition(|failure| {
            blames_epsilon
                && failure.model.has_parameters()
                && !["epsilon", "lp-objective"].contains(&&*failure.claim)
        });
        for (title, failures) in [
            ("The first failure of each check", own),
            ("Further failures in the runs with the printed ε", later),
        ] {
            if !failures.is_empty() {
                write!(f, "\n{title}\n\n{}", failures.iter().format("\n"))?;
            }
        }
        let failed = self.runs.iter().filter(|run| !run.ok).count();
        writeln!(
            f,
            "\nFAILED: {failed} of {} runs disagree with the tables, in the {} shown above.",
            self.runs.len(),
            if firsts.len() == 1 { "check" } else { "checks" }
        )
    }
}
