//! The pieces of Coq's syntax that all generated files use.

use std::fmt::Display;

use itertools::Itertools;
use textwrap::{Options, WordSeparator, WordSplitter, WrapAlgorithm};

use crate::length::data::Affine;

const COLUMNS: usize = 100;

/// Stands for a space at which no line may break.
pub const TIE: char = '~';

/// A whole number as an argument.
pub fn number(value: impl Display) -> String {
    let text = value.to_string();
    if text.starts_with('-') { format!("({text})") } else { text }
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().format("; "))
}

/// Without brackets round it.
pub fn affine(affine: Affine) -> String {
    match affine {
        Affine::Const(c) => format!("Const {}", number(c)),
        Affine::IPlus(c) => format!("I_plus {}", number(c)),
        Affine::NPlus(c) => format!("N_plus {}", number(c)),
    }
}

/// `text`, to be kept on one line.
pub fn tied(text: &str) -> String {
    text.replace(' ', &TIE.to_string())
}

/// Each line of `text` broken at spaces to fit the page, and continued further in.
pub fn fitted(text: &str) -> String {
    let fit = |line: &str| {
        let indent = " ".repeat(line.len() - line.trim_start().len() + 2);
        let options = Options::new(COLUMNS)
            .subsequent_indent(&indent)
            .break_words(false)
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation)
            .wrap_algorithm(WrapAlgorithm::FirstFit);
        textwrap::fill(line, options).replace(TIE, " ") + "\n"
    };
    text.lines().map(fit).collect()
}
