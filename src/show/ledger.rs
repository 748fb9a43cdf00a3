//! The text of `claims` and `witness`.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::claims::{
    Claim, Erratum, Exhibit, FaultKind, Ledger, Prose, Verdict, claim_ids, section_title,
};
use crate::spec::notation::print::plain;

/// Writes `text` after `label`, folded so that it stays right of the label.
fn field(f: &mut Formatter<'_>, label: &str, text: &str) -> fmt::Result {
    let first = format!("{label:<15} ");
    let options =
        textwrap::Options::new(100).initial_indent(&first).subsequent_indent("                ");
    writeln!(
        f,
        "{}",
        textwrap::fill(
            &plain(text),
            options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation)
        )
    )
}

/// The same on one line, for a value or a command that is meant to be copied.
fn whole(f: &mut Formatter<'_>, label: &str, text: impl Display) -> fmt::Result {
    writeln!(f, "{label:<15} {text}")
}

impl Display for FaultKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::FalseStatement => "false statement",
            Self::Gap => "gap in a proof",
            Self::Misprint => "misprint",
            Self::Ambiguity => "ambiguity",
        })
    }
}

impl Claim {
    /// How far the claim or its repair reaches, in one line.
    pub(crate) fn reach(&self) -> String {
        match &self.repair {
            Some(repair) => format!("the repair is {}: {}", repair.verdict, repair.scope.0),
            None => [&self.scope, &self.reason, &self.counterexample]
                .into_iter()
                .flatten()
                .map(|it| &it.0)
                .join(""),
        }
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({}): {}\n", self.id, section_title(self.section), self.verdict)?;
        let (repair, prefix) = (self.repair.as_ref(), format!("{}/", self.id));
        let parts = claim_ids().into_iter().filter(|id| id.starts_with(&prefix)).join(", ");
        let text = |prose: &Option<Prose>| prose.as_ref().map(Prose::to_string);
        let fields = [
            ("Statement", Some(self.statement.to_string())),
            ("Scope", text(&self.scope)),
            ("Reason", text(&self.reason).filter(|_| self.withdrawn.is_none())),
            (
                "Withdrawn",
                self.withdrawn.map(|why| format!("We no longer call this refuted. {why}")),
            ),
            ("Counterexample", text(&self.counterexample)),
            ("Shown by", self.command.clone()),
            ("Repair", repair.map(|repair| repair.statement.to_string())),
            (
                "The repair is",
                repair.map(|repair| format!("{}: {}.", repair.verdict, repair.scope)),
            ),
            ("Rests on", Some(self.rests_on.join(", "))),
            ("Erratum", self.erratum.map(String::from)),
            ("Consequence", text(&self.consequence)),
            ("See also", Some(parts)),
        ];
        for (label, text) in fields {
            match text.filter(|text| !text.is_empty()) {
                Some(command) if label == "Shown by" => whole(f, label, &command)?,
                Some(text) => field(f, label, &text)?,
                None => {}
            }
        }
        if !self.as_recorded {
            writeln!(f, "\nFAILED: this is not the outcome that the ledger records.")?;
        }
        Ok(())
    }
}

impl Display for Erratum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({}): {}\n", self.id, self.place, self.kind)?;
        field(f, "Fault", &self.summary.0)?;
        match &self.witness {
            Some(witness) => {
                self.parts(witness).iter().try_for_each(|(label, text)| field(f, label, text))?
            }
            None => writeln!(f, "FAILED: no witness is found, so this erratum does not stand.")?,
        }
        whole(f, "Shown by", &self.command)
    }
}

impl Display for Exhibit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        field(f, "Statement", &self.statement.0)?;
        let Some(witness) = &self.witness else {
            return writeln!(f, "FAILED: no witness is found, so {} does not stand.", self.id);
        };
        writeln!(f)?;
        whole(f, "Instance", &witness.instance)?;
        witness.details.iter().try_for_each(|detail| whole(f, "", detail))?;
        writeln!(f)?;
        whole(f, "They part at", &witness.subject)?;
        whole(f, "By the paper", &witness.printed)?;
        whole(f, "In fact", &witness.actual)?;
        witness.see.iter().try_for_each(|command| writeln!(f, "\nMore of it:     {command}"))
    }
}

/// How much of a ledger is printed.
#[derive(Debug, Clone, Copy)]
pub enum Listing<'a> {
    /// The results, the errata and all ids.
    Overview(&'a Ledger),
    /// Those, and then every statement.
    Everything(&'a Ledger),
    /// The claim or erratum with this id.
    One(&'a Ledger, &'a str),
}

pub use Listing as View;

impl Ledger {
    /// How many claims have each verdict.
    pub(crate) fn tally(&self) -> String {
        let counts = self.claims.iter().map(|claim| claim.verdict).sorted().dedup_with_count();
        let counts = counts.map(|(count, verdict)| format!("{count} {verdict}"));
        format!("{} claims: {}", self.claims.len(), counts.format(", "))
    }

    fn write_overview(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", textwrap::fill(&plain(&self.headline()), 100))?;
        self.results()
            .try_for_each(|(verdict, name)| writeln!(f, "  {verdict:<9} {}", plain(&name)))?;
        for (main, title) in [
            (true, "The faults that matter"),
            (false, "Slips, none of which affects a lower bound"),
        ] {
            writeln!(f, "\n{title}")?;
            for (erratum, _) in self.standing(main) {
                writeln!(f, "  {:<21} {:<16} {}", erratum.id, erratum.kind, erratum.summary)?;
            }
        }
        writeln!(f, "\nThe claims, by verdict")?;
        let by_verdict = self.claims.iter().into_group_map_by(|claim| claim.verdict);
        for (verdict, claims) in
            by_verdict.into_iter().sorted_by_key(|group: &(Verdict, _)| group.0)
        {
            field(f, &format!("  {verdict}"), &claims.iter().map(|claim| &claim.id).join(" "))?;
        }
        writeln!(f)
    }

    fn write_statements(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for section in self.claims.chunk_by(|x, y| x.section == y.section) {
            writeln!(f, "{}", section_title(section[0].section))?;
            for claim in section {
                let text = format!("{}: {} [{}]", claim.id, claim.statement, claim.reach());
                field(f, &format!("  {}", claim.verdict), &text)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn write_outcome(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.claims.iter().filter(|it| !it.as_recorded).try_for_each(|it| writeln!(f, "{it}"))?;
        self.errata
            .iter()
            .filter(|it| it.witness.is_none())
            .try_for_each(|it| writeln!(f, "{it}"))?;
        let outcome = match self.ok {
            true => "Each came out as recorded, and every repair holds",
            false => "FAILED: some did not come out as recorded",
        };
        writeln!(
            f,
            "{}. One fault can refute several.\n{outcome}.\n\
             `cunningham claims ID` shows a claim or a fault in full, and `--all` states every claim.",
            self.tally()
        )
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Overview(ledger) => {
                ledger.write_overview(f).and_then(|()| ledger.write_outcome(f))
            }
            Self::Everything(ledger) => {
                ledger.write_overview(f)?;
                ledger.write_statements(f)?;
                ledger.write_outcome(f)
            }
            Self::One(ledger, id) => match ledger.erratum(id) {
                None => ledger.claims.iter().try_for_each(|claim| claim.fmt(f)),
                Some(erratum) => {
                    writeln!(f, "{erratum}\nThe claims that it touches")?;
                    ledger.claims.iter().try_for_each(|claim| {
                        field(
                            f,
                            &format!("  {}", claim.verdict),
                            &format!("{} [{}]", claim.id, claim.reach()),
                        )
                    })
                }
            },
        }
    }
}
