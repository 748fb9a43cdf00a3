//! The lines of `trace`.

use std::io::{self, Write};

use itertools::Itertools;
use num_bigint::BigUint;
use serde::Serialize;

use super::fragment;
use crate::Rational;
use crate::family::{FamilyStep, Member};
use crate::number::short;
use crate::paper::verify::Step;
use crate::spec::length::run_length;
use crate::spec::notation::{Kind, Strategy};

/// How `trace` prints a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// One step a line, in columns.
    Table,
    /// One edge a line and nothing else.
    Switches,
    /// One JSON object a line.
    Jsonl,
    /// Comma-separated values with a heading, and exact objectives.
    Csv,
    /// A table for LaTeX.
    Latex,
}

/// A LaTeX table cannot cross a page, so a new one begins after this many rows.
const ROWS_A_PAGE: u64 = 40;

/// A step of the paper's run or of a family's, as its parts are printed.
pub trait PrintedStep: Serialize {
    fn number(&self) -> &BigUint;
    /// The counter and the phase, if the run has such.
    fn position(&self) -> Vec<Option<String>>;
    fn switch(&self) -> String;
    fn strategy(&self) -> String;
    /// Each letter of player 0 with her choices, from layer n down.
    fn words(&self, member: &Member) -> Vec<(String, String)>;
    fn improving(&self) -> String;
    fn objective(&self) -> Option<&Rational>;
}

impl PrintedStep for Step {
    fn number(&self) -> &BigUint {
        &self.step
    }
    fn position(&self) -> Vec<Option<String>> {
        vec![self.counter.map(|it| it.to_string()), self.phase.map(|it| it.to_string())]
    }
    fn switch(&self) -> String {
        self.switch.to_string()
    }
    fn strategy(&self) -> String {
        self.strategy.to_string()
    }
    fn words(&self, member: &Member) -> Vec<(String, String)> {
        words(&self.strategy, member.n)
    }
    fn improving(&self) -> String {
        self.improving.iter().join(" ")
    }
    fn objective(&self) -> Option<&Rational> {
        self.objective.as_ref()
    }
}

impl PrintedStep for FamilyStep<'_> {
    fn number(&self) -> &BigUint {
        &self.step
    }
    fn position(&self) -> Vec<Option<String>> {
        Vec::new()
    }
    fn switch(&self) -> String {
        self.switch.unwrap_or_default().into()
    }
    fn strategy(&self) -> String {
        self.strategy.join(" ")
    }
    fn words(&self, member: &Member) -> Vec<(String, String)> {
        FamilyStep::words(self, member)
    }
    fn improving(&self) -> String {
        self.improving.join(" ")
    }
    fn objective(&self) -> Option<&Rational> {
        self.objective.as_ref()
    }
}

/// Writes the steps of one run.
pub struct Lines<'a> {
    member: &'a Member,
    style: Style,
    /// The width of the table's column of steps, and that of its switches.
    widths: [usize; 2],
    written: u64,
}

impl<'a> Lines<'a> {
    pub fn new(member: &'a Member, style: Style) -> Self {
        // Other families' runs are seldom much longer than the paper's.
        let steps = run_length(member.n).to_string().len().max(4);
        let switches =
            (0..2 * member.owned).map(|it| member.edge_name(it).len()).fold(6, usize::max);
        Self { member, style, widths: [steps, switches], written: 0 }
    }

    pub fn write(&mut self, step: &impl PrintedStep, out: &mut impl Write) -> io::Result<()> {
        let text = match self.style {
            Style::Table => self.table(step),
            Style::Switches => step.switch(),
            Style::Jsonl => serde_json::to_string(step)?,
            Style::Csv => self.csv(step),
            Style::Latex => self.latex(step),
        };
        self.written += 1;
        writeln!(out, "{text}")
    }

    /// The columns that every style begins with: a heading and a cell each.
    fn front(
        &self,
        step: &impl PrintedStep,
        none: &str,
        switch: String,
    ) -> Vec<(&'static str, String)> {
        let position = step.position().into_iter().map(|it| it.unwrap_or(none.into()));
        let position = ["counter", "phase"].into_iter().zip(position);
        [("step", step.number().to_string())]
            .into_iter()
            .chain(position)
            .chain([("switch", switch)])
            .collect()
    }

    fn table(&self, step: &impl PrintedStep) -> String {
        let (n, mut columns) = (self.member.n, self.front(step, "-", step.switch()));
        let words = step
            .words(self.member)
            .iter()
            .map(|(letter, word)| format!("{letter}={word}"))
            .join(" ");
        let strategy = format!("strategy (layers {n} to 1)");
        let width = |heading: &str| match heading {
            "step" => self.widths[0],
            "counter" => n.max(7),
            "phase" => 5,
            "switch" => self.widths[1],
            "objective" => 30,
            "improving" => 0,
            _ => words.len().max(strategy.len()),
        };
        columns.push((&strategy, words.clone()));
        columns.extend(step.objective().map(|it| ("objective", short(it))));
        columns.push(("improving", step.improving()));
        let pad = |heading: &str, text: &str| match heading {
            "step" => format!("{text:>0$}", width(heading)),
            _ => format!("{text:<0$}", width(heading)),
        };
        let row = columns.iter().map(|(heading, cell)| pad(heading, cell)).join("  ");
        match self.written {
            0 => format!("{}\n{row}", columns.iter().map(|it| pad(it.0, it.0)).format("  ")),
            _ => row,
        }
    }

    fn csv(&self, step: &impl PrintedStep) -> String {
        let mut columns = self.front(step, "", step.switch());
        columns.extend([("strategy", step.strategy()), ("improving", step.improving())]);
        columns.extend(step.objective().map(|it| ("objective", it.to_string())));
        let row = columns.iter().map(|it| &it.1).join(",");
        match self.written {
            0 => format!("{}\n{row}", columns.iter().map(|it| it.0).format(",")),
            _ => row,
        }
    }

    fn latex(&self, step: &impl PrintedStep) -> String {
        let (front, words) =
            (self.front(step, "-", latex_edge(&step.switch())), step.words(self.member));
        let choices = words.iter().map(|it| format!(r"\texttt{{{}}}", it.1));
        let row = front.iter().map(|it| it.1.clone()).chain(choices).join(" & ") + r" \\";
        if !self.written.is_multiple_of(ROWS_A_PAGE) {
            return row;
        }
        let before =
            if self.written == 0 { fragment::opening("") } else { format!("{END_OF_TABLE}\n") };
        let letters = words.iter().map(|it| format!("${}$", it.0));
        format!(
            "{before}\\noindent\\begin{{tabular}}{{r{}}}\n\\hline\n{} \\\\\n\\hline\n{row}",
            "c".repeat(front.len() + words.len() - 1),
            front.iter().map(|it| it.0.to_string()).chain(letters).format(" & ")
        )
    }

    pub fn finish(&self, out: &mut impl Write) -> io::Result<()> {
        match self.style {
            Style::Latex if self.written > 0 => write!(out, "{END_OF_TABLE}{}", fragment::CLOSING),
            _ => Ok(()),
        }
    }
}

const END_OF_TABLE: &str = "\\hline\n\\end{tabular}\n";

/// An edge such as `e2^1`, whatever its letter.
fn latex_edge(edge: &str) -> String {
    let (node, label) = edge.split_once('^').unwrap_or((edge, ""));
    let letter = node.trim_end_matches(|c: char| c.is_ascii_digit());
    format!("${letter}_{{{}}}^{{{label}}}$", &node[letter.len()..])
}

/// Each letter of player 0 in the paper, with her choices from layer n down.
pub fn words(strategy: &Strategy, n: usize) -> Vec<(String, String)> {
    let choice =
        |kind: Kind, i| strategy.choice(kind.at(i)).map_or('.', |label| (b'0' + label).into());
    let word =
        |kind: Kind| (kind.letter().into(), (1..=n).rev().map(|i| choice(kind, i)).collect());
    Kind::PLAYER_0.map(word).into()
}
