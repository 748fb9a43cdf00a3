//! What is wrong with a file, and where.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::error::Error;

/// Some bytes of the file.
pub type Place = Range<usize>;

/// The cause for which a file is refused.
#[derive(Debug)]
pub struct Diagnostic {
    cause: String,
    place: Place,
    /// A second place that bears on it, with what stands there.
    other: Option<(Place, &'static str)>,
    advice: Option<String>,
}

/// Refuses the file for a cause at a place. After a `;` may come what to do about it.
macro_rules! diagnostic {
    ($place:expr, $cause:literal $(, $value:expr)* $(; $($advice:tt)+)?) => {
        $crate::family::file::diagnostic::Diagnostic::new($place.clone(), format!($cause $(, $value)*))
            $(.advising(format!($($advice)+)))?
    };
}
pub(super) use diagnostic;

impl Diagnostic {
    pub fn new(place: Place, cause: String) -> Self {
        Self { cause, place, other: None, advice: None }
    }

    pub fn advising(self, advice: String) -> Self {
        Self { advice: Some(advice), ..self }
    }

    pub fn beside(self, place: &Place, label: &'static str) -> Self {
        Self { other: Some((place.clone(), label)), ..self }
    }

    /// The error, with the lines of `text` that it is about.
    pub fn shown_in(self, name: &str, text: &str) -> Error {
        // The renderer takes only whole characters of the text.
        let within = |place: Place| {
            text.floor_char_boundary(place.start)
                ..text.ceil_char_boundary(place.end.min(text.len()))
        };
        let other = self.other.map(|it| AnnotationKind::Context.span(within(it.0)).label(it.1));
        let lines = Snippet::source(text)
            .path(name)
            .annotation(AnnotationKind::Primary.span(within(self.place)))
            .annotations(other);
        let title = Level::ERROR.no_name().primary_title(self.cause);
        let report = title.element(lines).elements(self.advice.map(|it| Level::HELP.message(it)));
        Error::Invalid(Renderer::plain().render(&[report]))
    }
}
