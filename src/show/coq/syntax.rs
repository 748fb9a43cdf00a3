//! The pieces of Coq's syntax that all generated files use.

use std::fmt::Display;

use dashu_ratio::RBig;
use itertools::Itertools;
use textwrap::{Options, WordSeparator, WordSplitter, WrapAlgorithm};

use crate::length::data::{Affine, Bases, Class, Distance, Level, Setting, Slot};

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

/// A number of the scope `Q`, as an argument. It is in its lowest terms.
pub fn fraction(value: &RBig) -> String {
    match value.denominator().is_one() {
        true => number(value.numerator()),
        false => tied(&format!("({} # {})", value.numerator(), value.denominator())),
    }
}

/// The two bases, as arguments.
pub fn bases(bases: Bases) -> String {
    format!("{} {}", fraction(&bases.of_i.value()), fraction(&bases.of_n.value()))
}

/// This and the next three have no brackets round them.
pub fn level(level: Level) -> String {
    match level {
        Level::Const(c) => format!("Const {}", number(c)),
        Level::IPlus(c) => format!("I_plus {}", number(c)),
        Level::NPlus(c) => format!("N_plus {}", number(c)),
    }
}

pub fn affine(Affine { per_n, per_i, constant }: Affine) -> String {
    format!("Affine {}", [per_n, per_i, constant].map(number).join(" "))
}

pub fn class(class: Class) -> String {
    let [bottom, top] = [class.from_bottom, class.from_top].map(|distance| match distance {
        Distance::Exactly(d) => format!("(Exactly {d})"),
        Distance::AtLeast(d) => format!("(AtLeast {d})"),
    });
    format!("Class {bottom} {top}")
}

pub fn setting(Setting { picks, skips }: &Setting) -> String {
    format!("Setting {}%nat {}", list(picks), slots(skips))
}

pub fn slot(Slot { letter, label }: Slot) -> String {
    format!("({letter}, {label})%nat")
}

pub fn slots(slots: &[Slot]) -> String {
    list(slots.iter().copied().map(slot))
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
