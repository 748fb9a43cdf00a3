//! Names that may have been meant as formulas, and formulas that may have been meant as names.

use std::collections::BTreeMap;

use crate::file::remarks::Remarks;
use crate::number::Extended;

/// Signs that a name may have. Unicode counts powers and fractions among its letters and digits.
const ARITHMETIC: &str = "/|×÷·ˆ¹²³¼½¾";
const FUNCTIONS: [&str; 13] =
    ["abs", "ceil", "cos", "exp", "floor", "ln", "log", "max", "min", "pow", "sin", "sqrt", "tan"];

/// Whether `name`, which the format allows, is more likely a formula or a piece of one.
pub fn looks_like_formula(name: &str) -> bool {
    let is_arithmetic = |c: char| ARITHMETIC.contains(c) || matches!(c, '⁰'..='ⁿ' | '⅐'..='⅟');
    let function = name.split_once('(').map(|parts| parts.0.to_ascii_lowercase());
    name.contains(is_arithmetic)
        || name.contains("&&")
        || name.starts_with(['#', '%', '(', '{'])
        // As in `x != 3`, without the space.
        || name.ends_with(['!', '~'])
        || !has_only_indices(name)
        || function.is_some_and(|it| FUNCTIONS.contains(&it.as_str()))
        || name.eq_ignore_ascii_case("nan")
        || Extended::infinity(name).is_some()
}

/// Whether the brackets of `name` close, and each comma or semicolon lies within them.
fn has_only_indices(name: &str) -> bool {
    let depth = name.chars().try_fold(0usize, |depth, c| match c {
        '(' | '[' | '{' => Some(depth + 1),
        ')' | ']' | '}' => depth.checked_sub(1),
        ',' | ';' if depth == 0 => None,
        _ => Some(depth),
    });
    depth == Some(0)
}

/// The variables that have so far stood only next to a `-` without spaces, as in `red-oak`.
/// Gurobi reads that as one name, and other programs as a difference.
#[derive(Default)]
pub struct Hyphenated {
    /// The line of each such variable.
    lines: BTreeMap<usize, u32>,
    /// The number of variables that have been met.
    met: usize,
}

impl Hyphenated {
    /// Notes a term of `variable`. Variables are numbered as they first appear.
    pub fn meet(&mut self, variable: usize, is_at_hyphen: bool, line: u32) {
        if !is_at_hyphen {
            self.lines.remove(&variable);
        } else if variable >= self.met {
            self.lines.insert(variable, line);
        }
        self.met = self.met.max(variable + 1);
    }

    pub fn warn<'a>(&self, name: impl Fn(usize) -> &'a str, remarks: &mut Remarks) {
        for (&variable, &line) in &self.lines {
            remarks.line = line;
            remarks.add(format_args!(
                "{} stands only next to a `-` without spaces, which is read as a minus; Gurobi would \
                 read it as a part of a name",
                name(variable)
            ));
        }
    }
}
