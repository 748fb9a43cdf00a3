//! The lines of `trace`.

use std::io::{self, Write};

use itertools::Itertools;

use super::fragment;
use crate::family::Member;
use crate::family::step::StepRecord;
use crate::number::short;
use crate::spec::length::run_length;

/// How `trace` prints a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// One step a line, in columns.
    Table,
    /// One edge a line and nothing else; for switch-all, one round a line.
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
const ROUNDS_A_PAGE: u64 = 10;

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
        let switches = member.edge_names().iter().map(String::len).fold(6, usize::max);
        Self { member, style, widths: [steps, switches], written: 0 }
    }

    pub fn write(&mut self, step: &StepRecord, out: &mut impl Write) -> io::Result<()> {
        let text = match self.style {
            Style::Table => self.table(step),
            Style::Switches => self.switch(step),
            Style::Jsonl => serde_json::to_string(step)?,
            Style::Csv => self.csv(step),
            Style::Latex => self.latex(step),
        };
        self.written += 1;
        writeln!(out, "{text}")
    }

    fn list(&self, actions: &[usize]) -> String {
        self.member.names_of(actions).join(" ")
    }

    fn switch(&self, step: &StepRecord) -> String {
        self.list(&step.switches)
    }

    /// The columns that every style begins with: a heading and a cell each.
    fn front(&self, step: &StepRecord, none: &str, switch: String) -> Vec<(&'static str, String)> {
        let position = step
            .counter_state
            .iter()
            .flat_map(|it| [it.counter.clone(), it.phase.map(|it| it.to_string())]);
        let position = position.map(|it| it.unwrap_or(none.into()));
        let position = ["counter", "phase"].into_iter().zip(position);
        [("step", step.step.to_string())]
            .into_iter()
            .chain(position)
            .chain([(if step.is_round { "switches" } else { "switch" }, switch)])
            .collect()
    }

    fn table(&self, step: &StepRecord) -> String {
        let (n, mut columns) = (self.member.n, self.front(step, "-", self.switch(step)));
        let words =
            step.by_letter().iter().map(|it| format!("{}={}", it.letter, it.word())).join(" ");
        let strategy = format!("strategy (layers {n} to {})", self.member.family.first_layer());
        let width = |heading: &str| match heading {
            "step" => self.widths[0],
            "counter" => n.max(7),
            "phase" => 5,
            "switch" => self.widths[1],
            "objective" => 30,
            "improving" | "switches" => 0,
            _ => words.len().max(strategy.len()),
        };
        // A round is of any length, so it comes last, where the improving switches else stand.
        let last = columns
            .pop_if(|_| step.is_round)
            .unwrap_or_else(|| ("improving", self.list(&step.improving)));
        columns.push((&strategy, words.clone()));
        columns.extend(step.objective.as_ref().map(|it| ("objective", short(it))));
        columns.push(last);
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

    fn csv(&self, step: &StepRecord) -> String {
        let mut columns = self.front(step, "", self.switch(step));
        columns.extend([
            ("strategy", self.list(&step.strategy)),
            ("improving", self.list(&step.improving)),
        ]);
        columns.extend(step.objective.as_ref().map(|it| ("objective", it.to_string())));
        let row = columns.iter().map(|it| &it.1).join(",");
        match self.written {
            0 => format!("{}\n{row}", columns.iter().map(|it| it.0).format(",")),
            _ => row,
        }
    }

    fn latex(&self, step: &StepRecord) -> String {
        let switches = self.member.names_of(&step.switches).into_iter().map(latex_edge).join(" ");
        let switches = if step.is_round {
            format!(r"\parbox[t]{{5cm}}{{\raggedright {switches}}}")
        } else {
            switches
        };
        let (front, words) = (self.front(step, "-", switches), step.by_letter());
        let choices = words.iter().map(|it| format!(r"\texttt{{{}}}", it.word()));
        let row = front.iter().map(|it| it.1.clone()).chain(choices).join(" & ") + r" \\";
        if !self.written.is_multiple_of(if step.is_round { ROUNDS_A_PAGE } else { ROWS_A_PAGE }) {
            return row;
        }
        let before =
            if self.written == 0 { fragment::opening("") } else { format!("{END_OF_TABLE}\n") };
        let letters = words.iter().map(|it| format!("${}$", it.letter));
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
