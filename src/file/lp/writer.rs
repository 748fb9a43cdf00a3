//! The programs that sign the LP files that they write, and spell names in ways of their own.

use std::fmt;

use itertools::Itertools;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LpWriter {
    Cplex,
    Gurobi,
    Highs,
    Pulp,
    Scip,
}

/// What a comment at the top of each one's files says.
const SIGNATURES: [(&str, LpWriter); 4] = [
    ("ENCODING=", LpWriter::Cplex),
    ("for model browsing", LpWriter::Gurobi),
    ("File written by HiGHS", LpWriter::Highs),
    ("SCIP STATISTICS", LpWriter::Scip),
];

impl LpWriter {
    /// Who wrote `text`, if it says.
    pub fn of(text: &str) -> Option<Self> {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let words = |comment: &str| comment.split_whitespace().join(" ");
        let mut comments = lines.map_while(|line| line.strip_prefix('\\')).map(words);
        let signed = comments.find_map(|it| SIGNATURES.iter().find(|own| it.contains(own.0)));
        signed.map(|it| it.1).or(begins_as_pulp(text).then_some(Self::Pulp))
    }

    /// Whether it puts spaces round every sign and relation, and writes a name as it was given.
    pub fn spaces_words(self) -> bool {
        self != Self::Cplex
    }

    /// Whether it writes the constant of an objective as a number on its own.
    pub fn writes_constant(self) -> bool {
        !matches!(self, Self::Gurobi | Self::Pulp)
    }
}

/// PuLP does not name itself. Its files begin with a title of one word between `\*` and `*\`, the
/// sense, and the objective's name at the margin.
fn begins_as_pulp(text: &str) -> bool {
    let mut lines = text.lines();
    let title = lines.next().and_then(|it| it.strip_prefix("\\* ")?.strip_suffix(" *\\"));
    title.is_some_and(|title| !title.contains(' '))
        && matches!(lines.next(), Some("Maximize" | "Minimize"))
        && lines.next().and_then(|it| it.split(' ').next()).is_some_and(|it| it.ends_with(':'))
}

impl fmt::Display for LpWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cplex => "CPLEX",
            Self::Gurobi => "Gurobi",
            Self::Highs => "HiGHS",
            Self::Pulp => "PuLP",
            Self::Scip => "SCIP",
        })
    }
}
