//! The text of `claims` and `witness`.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use crate::paper::claims::trust::{AUTOMATA_TRUST, TrustedStep};
use crate::paper::claims::{Claim, Erratum, Exhibit, FaultKind, Ledger, Prose, Verdict};
use crate::paper::claims::{claim_ids, section_title};
use crate::paper::diagnosis::first_fault;
use crate::spec::notation::print::plain;

/// What each verdict means.
pub const VERDICTS: [(Verdict, &str); 5] = [
    (Verdict::Proved, "holds for every $n$"),
    (Verdict::Checked, "holds in every case of a stated, finite range"),
    (Verdict::Sampled, "holds on seeded random instances"),
    (Verdict::Refuted, "is false as printed, and has a witness and a repair"),
    (Verdict::Unchecked, "is not checked, for a stated reason"),
];

/// `marked` as plain text after `first`, folded so that it stays right of that.
pub fn folded(first: &str, marked: &str) -> String {
    let later = " ".repeat(first.chars().count());
    let options = textwrap::Options::new(100).initial_indent(first).subsequent_indent(&later);
    let options = options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&plain(marked), options)
}

fn field(f: &mut Formatter<'_>, label: &str, marked: &str) -> fmt::Result {
    writeln!(f, "{}", folded(&format!("{label:<15} "), marked))
}

/// A field on one line, for a value or a command that is meant to be copied.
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
    /// How far the claim or its repair reaches, in one line with its formulas marked.
    pub(crate) fn reach(&self) -> String {
        let own = [&self.scope, &self.reason, &self.counterexample];
        match &self.repair {
            Some(repair) => format!("the repair is {}: {}", repair.verdict, repair.scope.0),
            None => own.into_iter().flatten().map(|it| &it.0).join(""),
        }
    }

    /// Its statement and our reading of it, with the formulas marked.
    pub(crate) fn as_read(&self) -> String {
        let reading = self.reading.as_ref().map(|it| format!(" Our reading: {}", it.0));
        self.statement.0.clone() + &reading.unwrap_or_default()
    }

    fn write_trust(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.rests_on.is_empty() {
            field(
                f,
                "Rests on",
                &format!("A proof by automata, which trusts {AUTOMATA_TRUST}. It also trusts:"),
            )?;
        }
        for step in self.rests_on.iter().filter_map(|id| TrustedStep::named(id)) {
            field(f, "", &format!("{}: {}", step.id, step.words()))?;
        }
        let own = TrustedStep::named(&self.id).filter(|it| it.anchor().is_some());
        own.iter().try_for_each(|it| field(f, "In short", &it.words()))
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({}): {}\n", self.id, section_title(self.section), self.verdict)?;
        let some = |f: &mut Formatter<'_>, label, text: &Option<Prose>| {
            text.iter().try_for_each(|it| field(f, label, &it.0))
        };
        field(f, "Statement", &self.statement.0)?;
        some(f, "Our reading", &self.reading)?;
        some(f, "Holds for", &self.scope)?;
        some(
            f,
            if self.withdrawn.is_some() { "No fault" } else { "Why not" },
            &self.withdrawn.clone().or(self.reason.clone()),
        )?;
        for (label, text) in self.witness.iter().flat_map(|it| it.parts()) {
            field(f, label, &text)?;
        }
        self.command.iter().try_for_each(|command| whole(f, "Shown by", command))?;
        if let Some(repair) = &self.repair {
            field(f, "Repair", &repair.statement.0)?;
            field(f, "Its verdict", &format!("{} ({})", repair.verdict, repair.scope.0))?;
        }
        some(f, "Consequence", &self.consequence)?;
        self.write_trust(f)?;
        some(f, "Second proof", &self.second_proof)?;
        self.erratum.iter().try_for_each(|id| whole(f, "Erratum", id))?;
        let prefix = format!("{}/", self.id);
        match claim_ids().into_iter().filter(|id| id.starts_with(&prefix)).join(", ").as_str() {
            "" => {}
            parts => field(f, "See also", parts)?,
        }
        if !self.as_recorded {
            writeln!(
                f,
                "\nFAILED: a different verdict is expected of this claim or of its repair."
            )?;
        }
        Ok(())
    }
}

impl Display for Erratum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({}): {}\n", self.id, self.place, self.kind)?;
        field(f, "Fault", &self.summary.0)?;
        match &self.witness {
            Some(_) => self.parts().iter().try_for_each(|(label, text)| field(f, label, text))?,
            None => writeln!(f, "FAILED: no witness is found, so this erratum does not stand.")?,
        }
        whole(f, "Shown by", &self.command)
    }
}

impl Display for Exhibit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        field(f, "Statement", &self.statement.0)?;
        self.reading.iter().try_for_each(|it| field(f, "Our reading", &it.0))?;
        let Some(witness) = &self.witness else {
            return writeln!(f, "FAILED: no witness is found, so {} does not stand.", self.id);
        };
        writeln!(f)?;
        whole(f, "Witness", &witness.instance)?;
        witness.details.iter().try_for_each(|detail| whole(f, "", detail))?;
        writeln!(f)?;
        whole(f, "Consider", &witness.subject)?;
        whole(f, "By the paper", &witness.printed)?;
        whole(f, "In fact", &witness.actual)?;
        witness.see.iter().try_for_each(|command| writeln!(f, "\nTo see more:    {command}"))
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

impl Ledger {
    /// How many claims have each verdict.
    pub(crate) fn tally(&self) -> String {
        let counts = self.claims.iter().map(|claim| claim.verdict).sorted().dedup_with_count();
        let counts = counts.map(|(count, verdict)| format!("{count} {verdict}"));
        format!("{} claims: {}", self.claims.len(), counts.format(", "))
    }

    fn write_overview(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let opening = "This is the ledger: the statements of the paper, called claims, each with a \
            computed verdict. An erratum is one fault of the paper, and can refute several claims. Its \
            witness is a case that shows the fault.";
        writeln!(f, "{}\n\n{}\n", folded("", opening), folded("", &self.headline()))?;
        self.results()
            .try_for_each(|(verdict, name)| writeln!(f, "  {verdict:<9} {}", plain(&name)))?;
        for (title, errata) in self.groups() {
            writeln!(f, "\n{title}")?;
            for it in errata {
                writeln!(
                    f,
                    "{}",
                    folded(&format!("  {:<21} {:<16} ", it.id, it.kind), &it.summary.0)
                )?;
            }
        }
        for (verdict, meaning) in VERDICTS {
            let ids =
                self.claims.iter().filter(|it| it.verdict == verdict).map(|it| &it.id).join(" ");
            writeln!(f, "\nA claim that is {verdict} {}\n{}", plain(meaning), folded("  ", &ids))?;
        }
        writeln!(f)
    }

    fn write_statements(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for section in self.claims.chunk_by(|x, y| x.section == y.section) {
            writeln!(f, "{}", section_title(section[0].section))?;
            for claim in section {
                let text = format!("{}: {} [{}]", claim.id, claim.as_read(), claim.reach());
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
        if !self.ok
            && let Some(fault) = first_fault()
        {
            writeln!(f, "The tables in spec/ first go wrong here:\n{fault}")?;
        }
        let outcome = match self.ok {
            true => "Only the claims that the errata list are refuted, and every repair holds",
            false => "FAILED: some verdicts are not the expected ones, as shown above",
        };
        writeln!(
            f,
            "{}.\n{outcome}.\n\
             `cunningham claims ID` shows a claim or an erratum in full, and `--all` states every claim.",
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
                    ledger
                        .claims
                        .iter()
                        .try_for_each(|it| writeln!(f, "  {:<10} {}", it.verdict, it.id))
                }
            },
        }
    }
}
