//! Warnings: what a file says that its author may not have meant, with the line.

use std::fmt::Display;
use std::panic::Location;

/// The warnings of a reader, and the line that it is at.
#[derive(Default)]
pub struct Remarks {
    /// The line to blame.
    pub line: u32,
    found: Vec<Remark>,
}

/// The first warning of a kind, and the number of others.
struct Remark {
    kind: &'static Location<'static>,
    line: u32,
    text: String,
    others: usize,
}

impl Remarks {
    /// Warns of the current line. Later warnings from the same call are only counted.
    #[track_caller]
    pub fn add(&mut self, text: impl Display) {
        let kind = Location::caller();
        match self.found.iter_mut().find(|it| it.kind == kind) {
            Some(first) => first.others += 1,
            None => {
                self.found.push(Remark { kind, line: self.line, text: text.to_string(), others: 0 })
            }
        }
    }

    /// Warns of a comment that begins with `mark`, which the format does not provide for.
    pub fn foreign_comment(&mut self, mark: char) {
        self.add(format_args!(
            "the text from `{mark}` on is skipped, though this format has no such comments"
        ));
    }

    pub fn finish(mut self) -> Vec<String> {
        self.found.sort_by_key(|it| it.line);
        let show = |Remark { line, text, others, .. }| match others {
            0 => format!("line {line}: {text}"),
            _ => format!("line {line}: {text} (and {others} more like this)"),
        };
        self.found.into_iter().map(show).collect()
    }
}
