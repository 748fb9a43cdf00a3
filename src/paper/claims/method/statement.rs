//! A statement with its check, as the files of statements write it.

use super::finding::{Confirmation, Finding, Verdict};

type BoxedCheck = Box<dyn Fn() -> Finding + Send + Sync>;

/// A claim before it has a verdict. Its texts have their formulas between dollar signs.
pub struct Statement {
    pub id: String,
    pub text: String,
    /// What we had to decide for ourselves before the text could be checked.
    pub reading: Option<String>,
    pub check: BoxedCheck,
    /// What to read instead of a statement that is expected to fail, with its check.
    pub repair: Option<(String, BoxedCheck)>,
    pub withdrawn: Option<&'static str>,
}

/// A statement, in our words, with the check that decides it.
pub fn statement(
    id: impl Into<String>,
    text: impl Into<String>,
    check: impl Fn() -> Finding + Send + Sync + 'static,
) -> Statement {
    let (id, text) = (id.into(), text.into());
    Statement { id, text, reading: None, check: Box::new(check), repair: None, withdrawn: None }
}

/// A statement that is not checked.
pub fn unchecked(id: &str, text: &str, reason: &'static str) -> Statement {
    statement(id, text, move || Ok(Confirmation::new(Verdict::Unchecked, reason)))
}

/// A released id whose statement the paper does not make.
pub fn withdrawn(id: &str, text: &str, why: &'static str) -> Statement {
    unchecked(id, text, why).withdrawn(why)
}

impl Statement {
    /// Flags a reading of ours on which the verdict depends.
    pub fn read_as(self, reading: impl Into<String>) -> Self {
        Self { reading: Some(reading.into()), ..self }
    }

    /// Records that the statement fails, what to read instead, and the check of that.
    pub fn repaired(
        self,
        repair: impl Into<String>,
        check: impl Fn() -> Finding + Send + Sync + 'static,
    ) -> Self {
        Self { repair: Some((repair.into(), Box::new(check))), ..self }
    }

    /// Says why this id, which an erratum lists, is no charge against the paper.
    pub fn withdrawn(self, why: &'static str) -> Self {
        Self { withdrawn: Some(why), ..self }
    }
}
