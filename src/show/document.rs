//! A document that is written once, and given as Markdown or as LaTeX.

use itertools::Itertools;

use super::typeset::latex_prose;

/// A part of a document. Its texts are marked as for [`super::typeset`]. Besides, `**` is bold
/// and `<br>` breaks a line.
pub enum Block {
    Title(String),
    Subtitle(String),
    Text(String),
    Points(Vec<String>),
    /// A heading and rows.
    Table(Vec<String>, Vec<Vec<String>>),
}

impl Block {
    pub fn table(
        heading: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        Self::Table(heading.into_iter().map(|it| it.to_string()).collect(), Vec::from_iter(rows))
    }
}

/// `text` marked as a formula.
pub fn math(text: impl std::fmt::Display) -> String {
    format!("${text}$")
}

/// The blocks as Markdown, in which a formula is set as code, since it is read as text too.
#[cfg(test)]
pub fn markdown(blocks: &[Block]) -> String {
    use crate::spec::notation::print::plain;
    // A line that began inside a formula could be taken for a list or a quotation.
    let code = |it: &str| format!("`{}`", plain(it).replace(' ', "\u{a0}"));
    let inline = |text: &String| super::typeset::rewrite(text, [str::to_string, code, code]);
    let fold = |text: &String, first, later| {
        let options = textwrap::Options::new(100).initial_indent(first).subsequent_indent(later);
        let options = options.word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::fill(&inline(text), options.break_words(false))
    };
    let row = |cells: &Vec<String>| format!("| {} |", cells.iter().map(inline).format(" | "));
    let write = |block: &Block| match block {
        Block::Title(title) => format!("## {}", inline(title)),
        Block::Subtitle(title) => format!("### {}", inline(title)),
        Block::Text(text) => fold(text, "", ""),
        Block::Points(points) => points.iter().map(|it| fold(it, "- ", "  ")).join("\n"),
        Block::Table(heading, rows) => [heading, &vec!["---".into(); heading.len()]]
            .into_iter()
            .chain(rows)
            .map(row)
            .join("\n"),
    };
    blocks.iter().map(write).join("\n\n").replace('\u{a0}', " ") + "\n"
}

fn inline_latex(text: &str) -> String {
    let bold = |(k, part): (usize, &str)| match k % 2 {
        0 => latex_prose(part),
        _ => format!(r"\textbf{{{}}}", latex_prose(part)),
    };
    text.split("<br>")
        .map(|line| line.split("**").enumerate().map(bold).join(""))
        .join(r"\newline ")
}

fn latex_table(heading: &Vec<String>, rows: &[Vec<String>]) -> String {
    // A column's share of the line grows with its longest cell, but more slowly.
    let weight = |k: usize| {
        let lengths = rows.iter().chain([heading]).map(|row| row[k].chars().count());
        3 + 2 * lengths.max().unwrap_or(0).isqrt()
    };
    let total: usize = (0..heading.len()).map(weight).sum();
    let column = |k| format!(r"p{{\dimexpr\linewidth*{}/{total}-2\tabcolsep}}", weight(k));
    let row = |cells: &Vec<String>| {
        let mut cells = cells.iter().map(|cell| format!(r"\raggedright {}", inline_latex(cell)));
        cells.join(" & ") + r"\tabularnewline\hline"
    };
    format!(
        r"\nopagebreak\smallskip\noindent{{\footnotesize\renewcommand{{\arraystretch}}{{1.3}}\begin{{tabular}}{{{}}}
\hline
{}\hline
{}
\end{{tabular}}}}\smallskip",
        (0..heading.len()).map(column).format(""),
        row(heading),
        rows.iter().map(row).format("\n")
    )
}

/// The blocks as LaTeX, with `amsmath` and `amssymb`.
pub fn latex(blocks: &[Block]) -> String {
    let write = |block: &Block| match block {
        Block::Title(title) => format!(r"\subsection*{{\boldmath {}}}", latex_prose(title)),
        Block::Subtitle(title) => format!(r"\subsubsection*{{\boldmath {}}}", latex_prose(title)),
        Block::Text(text) => inline_latex(text),
        Block::Points(points) => format!(
            "\\begin{{itemize}}\\raggedright\\setlength{{\\itemsep}}{{0pt}}\n{}\n\\end{{itemize}}",
            points.iter().map(|it| format!(r"\item {}", inline_latex(it))).format("\n")
        ),
        Block::Table(heading, rows) => latex_table(heading, rows),
    };
    blocks.iter().map(write).join("\n\n")
}
