//! Why a certificate is rejected. Coq's checker says only `false`.

use std::fmt::{self, Display, Formatter};

use crate::length::data::Question;

/// The check that fails, and where.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rejection {
    /// Its name, which is the same in Coq.
    pub check: &'static str,
    /// The question that the judge was answering.
    pub question: Option<Question>,
    /// The state, symbol or fact at which it fails.
    pub place: String,
}

impl Rejection {
    pub(super) fn new(check: &'static str, place: impl Into<String>) -> Self {
        Self { check, question: None, place: place.into() }
    }

    pub(super) fn asked(self, question: Question) -> Self {
        Self { question: Some(question), ..self }
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.question {
            Some(question) => write!(f, "{} for {question:?} ({})", self.check, self.place),
            None => write!(f, "{} ({})", self.check, self.place),
        }
    }
}

/// Rejects in the name of `check`, unless it `holds`.
pub(super) fn require(
    holds: bool,
    check: &'static str,
    place: impl FnOnce() -> String,
) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(Rejection::new(check, place())) }
}
