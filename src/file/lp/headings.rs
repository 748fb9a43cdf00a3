//! Tells the heading of a section from a variable or a row that has the same name.

use super::tokens::{TokenKind, Tokens};
use crate::error::{Result, invalid};
use crate::file::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Constraints,
    Bounds,
    /// A list of variables of this kind.
    Discrete(&'static str),
    /// One that is no part of a plain LP, and so must be empty.
    Unsupported,
    End,
}

/// Where the reader stands, which settles what can come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Where no name can stand.
    Between,
    /// In the objective, which may end here: at its start, or after a number.
    Objective,
    /// In a row, or after a sign, where no section can begin.
    Term,
    /// Before a statement of this section.
    Before(Section),
}

/// The section whose heading is spelled at the start of a line here, and the tokens after it.
pub fn spelled(tokens: Tokens<'_>) -> Option<(Section, Tokens<'_>)> {
    let first = Some(tokens.next).filter(|it| it.begins_line() && it.text.len() < 16)?;
    let after = tokens.later();
    let then = |word: &str| after.next.is(word) && !after.next.begins_line();
    let semi = Section::Discrete("semi-continuous");
    Some(match first.text.to_ascii_lowercase().as_str() {
        "subject" if then("to") => (Section::Constraints, after.later()),
        "such" if then("that") => (Section::Constraints, after.later()),
        "lazy" | "user" | "general" | "gen" if then("constraints") || then("cuts") => {
            (Section::Unsupported, after.later())
        }
        "semi" if then("-") && after.later().next.is("continuous") => (semi, after.later().later()),
        "st" | "s.t." | "st." => (Section::Constraints, after),
        "bounds" | "bound" => (Section::Bounds, after),
        "general" | "generals" | "gen" | "integer" | "integers" | "int" => {
            (Section::Discrete("an integer"), after)
        }
        "binary" | "binaries" | "bin" => (Section::Discrete("binary"), after),
        "semi" | "semis" | "semi-continuous" => (semi, after),
        "sos" | "pwl" | "pwlobj" => (Section::Unsupported, after),
        "end" => (Section::End, after),
        _ => return None,
    })
}

/// What the file has shown so far.
pub struct Evidence<'a> {
    /// The indent of its first heading.
    pub margin: usize,
    pub is_variable: &'a dyn Fn(&str) -> bool,
}

impl Evidence<'_> {
    /// The section that begins at `tokens`, and the tokens after its heading.
    ///
    /// The next tokens nearly always allow only one reading. If they allow both, an indented name
    /// of a variable is that variable and any other word at the margin is a heading, as in GLPK
    /// and QSopt_ex. What is then left is refused.
    pub fn heading<'a>(
        &self,
        tokens: Tokens<'a>,
        place: Place,
    ) -> Result<Option<(Section, Tokens<'a>)>> {
        let Some((section, after)) = spelled(tokens) else { return Ok(None) };
        let (word, second, heading) =
            (tokens.next, tokens.later().next, Ok(Some((section, after))));
        let (is_indented, is_variable) =
            (word.indent > Some(self.margin), (self.is_variable)(word.text));
        if place == Place::Before(Section::Unsupported) {
            return if after.next.begins_line() { heading } else { Ok(None) };
        }
        // Generals, say, do not come before the constraints.
        let is_early = place == Place::Objective
            && section != Section::Bounds
            && spelled(after).is_some_and(|next| next.0 == Section::Constraints);
        let looks_like_heading = !is_indented && !is_variable && !is_early;
        if !can_be_name(tokens, section, place)
            || looks_like_heading && after.next.begins_line() && place != Place::Term
        {
            return heading;
        } else if !self.can_begin(section, after, place) && (!is_early || is_indented) {
            return Ok(None);
        }
        let goes_on = second.kind == TokenKind::Sign && (is_indented || !second.begins_line());
        let is_last = section == Section::End && after.next.kind == TokenKind::End;
        if is_indented && is_variable || goes_on {
            Ok(None)
        } else if looks_like_heading || is_last || !is_variable && place != Place::Objective {
            heading
        } else if is_indented && second.indent <= Some(self.margin) && second.kind != TokenKind::End
        {
            Ok(None)
        } else {
            Err(invalid!(
                "{} could be a heading or a variable here; rename the variable, or indent variables \
                 and no heading",
                quoted(word.text)
            ))
        }
    }

    /// Whether `section` can begin at `place` and go on with `tokens`.
    fn can_begin(&self, section: Section, tokens: Tokens, place: Place) -> bool {
        let next = tokens.next;
        match (section, next.kind) {
            _ if place == Place::Term || place == Place::Before(Section::Constraints) => false,
            (_, TokenKind::End) => true,
            (Section::End, _) | (_, TokenKind::Colon | TokenKind::Relation(_)) => false,
            (Section::Constraints, _) => true,
            (Section::Discrete(_), TokenKind::Name) => {
                (self.is_variable)(next.text) || spelled(tokens).is_some()
            }
            (Section::Bounds, TokenKind::Name) => {
                !next.is("free") || tokens.later().next.is_relation()
            }
            (_, kind) => kind == TokenKind::Name,
        }
    }
}

/// Whether a name can stand at `place`, where `tokens` spell the heading of `section`.
fn can_be_name(tokens: Tokens, section: Section, place: Place) -> bool {
    let after = tokens.later();
    let ends_objective = || after.next.kind == TokenKind::End || spelled(after).is_some();
    match (place, after.next.kind) {
        (Place::Between | Place::Before(Section::End), _) => false,
        (Place::Before(Section::Discrete(_)), kind) => {
            matches!(kind, TokenKind::Name | TokenKind::End)
        }
        (Place::Before(Section::Bounds), _) => after.next.is_relation() || after.next.is("free"),
        (Place::Objective, TokenKind::Sign) => !is_in_row(after),
        (Place::Objective, _) => ends_objective(),
        (Place::Term, TokenKind::Name) => ends_objective(),
        (Place::Term, kind) => kind != TokenKind::End,
        (_, TokenKind::Sign) => match section {
            Section::Bounds => !is_lower_bound(after),
            Section::Discrete(_) if after.later().next.is("continuous") => is_in_row(after),
            _ => true,
        },
        (_, kind) => kind == TokenKind::Colon || after.next.is_relation(),
    }
}

/// Whether the sum at `tokens` ends in a relation, before any word that may be a heading.
fn is_in_row(mut tokens: Tokens) -> bool {
    let mut last = TokenKind::Sign;
    while spelled(tokens).is_none() {
        match (last, tokens.next.kind) {
            (_, TokenKind::Relation(_)) => return true,
            (_, TokenKind::Sign) | (TokenKind::Sign, TokenKind::Number) => {}
            (TokenKind::Sign | TokenKind::Number, TokenKind::Name) => {}
            _ => return false,
        }
        last = tokens.take().kind;
    }
    false
}

/// Whether `tokens` begin as `-1 <= x` does.
fn is_lower_bound(tokens: Tokens) -> bool {
    let mut tokens = tokens.unsigned();
    tokens.take().is_limit() && tokens.take().is_relation() && tokens.next.kind == TokenKind::Name
}
