//! The ledger's text, and the words for our own results. Those are made from the values that
//! `prove` checks, so that no edit of `spec/` can leave a false one standing.

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use serde::{Serialize, Serializer};

use crate::Rational;
use crate::number::rounded;
use crate::spec::notation::print::plain;
use crate::spec::{Parameters, Reading, Tables};

/// The tables of `spec/`, repaired.
pub static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables::new(Reading::Repaired));

/// Words with formulas between dollar signs. It prints and serialises without the marks.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Prose(pub String);

impl<T: Into<String>> From<T> for Prose {
    fn from(marked: T) -> Self {
        Self(marked.into())
    }
}

impl Display for Prose {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&plain(&self.0))
    }
}

impl Serialize for Prose {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// `value` for a formula: exactly, and by its first digits too if it is a long fraction.
pub fn number(value: &Rational) -> String {
    let short = rounded(value, 24, 10).replace('≈', "≈ ");
    match short.split_once('e').filter(|_| !value.is_integer()) {
        Some((digits, "0")) => format!("{value} {digits}"),
        Some((digits, power)) => format!("{value} {digits}·10^{power}"),
        None => value.to_string(),
    }
}

/// The N and ε of one instance.
pub fn parameters(Parameters { base, epsilon }: &Parameters) -> String {
    format!("$N = {base}$ and $ε = {epsilon}$")
}

/// The n that are proved.
pub fn every_n(tables: &Tables) -> String {
    format!("every $n ≥ {}$", tables.family.least_n)
}

/// The greatest ε that is proved, as an inequality.
pub fn epsilon_bound(Tables { region, .. }: &Tables) -> String {
    let (margin, top) = (region.margin, region.highest_power);
    format!("$ε ≤ 1/({margin}(R + 1))$, where $R = 1 + N + … + N^({top})$")
}

/// The N and ε that are proved.
pub fn every_parameter(tables: &Tables) -> String {
    format!("every whole $N ≥ {}$ and every {}", tables.region.least_base, epsilon_bound(tables))
}
