//! Linear programs in the CPLEX LP format, with fractions `p/q` as in QSopt_ex.

mod headings;
mod tokens;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::budget::within_limit;
use super::program::{Draft, LinearProgram, Range, not_continuous};
use super::{at_line, quoted};
use crate::error::{Error, Result, invalid};
use crate::number::{Extended, Stored};
use headings::{Evidence, Place, Section};
use tokens::{Token, TokenKind, Tokens};

/// Whether `word` asks for a maximum or for a minimum.
pub fn sense(word: &str) -> Option<bool> {
    let (start, rest) = word.split_at_checked(3)?;
    let is_whole = ["", "imize", "imise", "imum"].iter().any(|it| rest.eq_ignore_ascii_case(it));
    ["min", "max"].iter().position(|it| is_whole && start.eq_ignore_ascii_case(it)).map(|k| k == 1)
}

/// Whether `token` begins the title that QSopt_ex writes.
fn is_title(token: Token) -> bool {
    token.is("problem") || token.is("prob")
}

/// Whether a file in this format can begin with `line`.
pub fn can_begin(line: &str) -> bool {
    let tokens = Tokens::new(line, false);
    sense(tokens.next.text).is_some()
        || is_title(tokens.next)
        || matches!(headings::spelled(tokens), Some((Section::Constraints | Section::Bounds, _)))
}

/// The program in `text`, and warnings. `name` is what messages call the file.
///
/// The format makes `#` a name. It begins comments only if the first one cannot be a name.
pub fn read(name: &str, text: &str) -> Result<(LinearProgram, Vec<String>)> {
    let attempt = |skips_hashes| {
        let mut reader = LpReader {
            tokens: Tokens::new(text, skips_hashes),
            margin: 0,
            draft: Draft::default(),
        };
        reader
            .file()
            .map(|()| std::mem::take(&mut reader.draft))
            .map_err(|it| (reader.draft.remarks.line, it))
    };
    let draft = attempt(false).or_else(|(line, error)| {
        let mut tokens = Tokens::new(text, false);
        while tokens.next.text != "#"
            && tokens.next.line <= line
            && tokens.next.kind != TokenKind::End
        {
            tokens.take();
        }
        let hash = tokens.take();
        if hash.text != "#" || !(hash.line..=tokens.next.line).contains(&line) {
            return Err((line, error));
        }
        let mut draft = attempt(true)?;
        draft.remarks.line = hash.line;
        draft
            .remarks
            .add("each word `#` is taken to begin a comment, though in this format `\\` does");
        Ok(draft)
    });
    draft.map(Draft::finish).map_err(|(line, error)| at_line(error, name, line))
}

struct LpReader<'a> {
    tokens: Tokens<'a>,
    /// The indent of the first heading.
    margin: usize,
    draft: Draft<'a>,
}

impl<'a> LpReader<'a> {
    fn file(&mut self) -> Result<()> {
        self.margin = self.tokens.next.indent.unwrap_or(0);
        let is_from_qsopt = is_title(self.tokens.next);
        if is_from_qsopt {
            self.title();
        }
        if let Some(maximizes) = sense(self.tokens.next.text) {
            self.take();
            self.objective(maximizes)?;
        } else if headings::spelled(self.tokens).is_none() {
            return Err(self.expected("`Maximize` or `Minimize`"));
        }
        let mut section = None;
        while self.tokens.next.kind != TokenKind::End {
            if section == Some(Section::End) {
                return Err(self.expected("nothing after `End`"));
            } else if let Some((next, after)) =
                self.heading(section.map_or(Place::Between, Place::Before))?
            {
                let word = self.take();
                if next == Section::Unsupported {
                    return Err(invalid!("the section {} is no part of a plain LP", quoted(word)));
                }
                (section, self.tokens) = (Some(next), after);
                continue;
            }
            match section {
                Some(Section::Constraints) => self.constraint()?,
                Some(Section::Bounds) => self.bound()?,
                Some(Section::Discrete(kind)) => return Err(not_continuous(self.take(), kind)),
                _ => return Err(self.expected("`+`, `-` or `Subject To`")),
            }
        }
        if section != Some(Section::End) {
            self.draft.remarks.add("the file has no `End`, so it may be cut short");
        }
        for (j, line) in self.draft.lone_negative_uppers().into_iter().filter(|_| is_from_qsopt) {
            let variable = &mut self.draft.program.variables[j];
            (variable.bounds.lower, self.draft.remarks.line) = (None, line);
            self.draft.remarks.add(format_args!(
                "{} has a negative upper bound alone; its lower bound is −∞, as the file begins as \
                 those of QSopt_ex do",
                variable.name
            ));
        }
        Ok(())
    }

    /// Passes `Problem` and the name, which may be any word.
    fn title(&mut self) {
        self.take();
        let next = self.tokens.next;
        if next.indent != Some(self.margin) || sense(next.text).is_none() {
            self.tokens.take_line();
        }
    }

    fn objective(&mut self, maximizes: bool) -> Result<()> {
        self.label();
        let (costs, constant) = self.sum(Place::Objective)?;
        let program = &mut self.draft.program;
        costs.into_iter().for_each(|(j, cost)| program.variables[j].cost = cost);
        (program.maximizes, program.constant) = (maximizes, constant);
        Ok(())
    }

    fn take(&mut self) -> &'a str {
        let remarks = &mut self.draft.remarks;
        let token = self.tokens.take_noting(|comment, line| {
            if let Some(rest) = comment.strip_prefix("\\* constant term = ") {
                remarks.line = line;
                remarks.add(format_args!(
                    "this comment of GLPK holds a constant of {}, which is not added to the objective",
                    rest.trim_end_matches([' ', '*', '\\'])
                ));
            }
        });
        remarks.line = token.line;
        token.text
    }

    fn accept(&mut self, kind: TokenKind) -> Option<&'a str> {
        (self.tokens.next.kind == kind).then(|| self.take())
    }

    fn expected(&mut self, what: &str) -> Error {
        let is_hexadecimal = self.tokens.next.kind == TokenKind::Hexadecimal;
        let hint = match self.take() {
            "" => return invalid!("expected {what}, but the file ends"),
            text @ ("[" | "^" | "*") => {
                format!("`{text}`: only linear terms such as `3 x` are read")
            }
            ":" => "`:`: the name of a row is one word, and cannot begin with a digit".into(),
            "->" => "`->`: an indicator needs integer variables".into(),
            "," => "`,`: write a decimal with a point".into(),
            text if is_hexadecimal => {
                format!(
                    "{}, which could be a hexadecimal number or 0 times a variable",
                    quoted(text)
                )
            }
            text => quoted(text),
        };
        invalid!("expected {what}, but found {hint}")
    }

    /// The section that begins here, and the tokens after its heading.
    fn heading(&mut self, place: Place) -> Result<Option<(Section, Tokens<'a>)>> {
        let is_variable = |name: &str| self.draft.variables.contains_key(name);
        let heading =
            Evidence { margin: self.margin, is_variable: &is_variable }.heading(self.tokens, place);
        heading.inspect_err(|_| self.draft.remarks.line = self.tokens.next.line)
    }

    fn label(&mut self) -> Option<&'a str> {
        let is_word = matches!(self.tokens.next.kind, TokenKind::Name | TokenKind::Number);
        let name =
            (is_word && self.tokens.later().next.kind == TokenKind::Colon).then(|| self.take())?;
        self.take();
        Some(name)
    }

    /// Warns of a new variable whose name is more likely a piece of a formula.
    fn check_name(&mut self, name: &str) {
        let is_unpaired =
            |[open, close]: [char; 2]| name.matches(open).count() != name.matches(close).count();
        if !self.draft.variables.contains_key(name)
            && (name.contains('/')
                || name.starts_with([',', '#'])
                || name.ends_with(';')
                || [['(', ')'], ['[', ']']].into_iter().any(is_unpaired)
                || name.eq_ignore_ascii_case("nan")
                || Extended::infinity(name).is_some())
        {
            self.draft.remarks.add(format_args!("{name} is read as the name of one variable"));
        }
    }

    /// Whether the signs here, if any, make a minus.
    fn signs(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.accept(TokenKind::Sign))
            .map(|sign| sign == "-")
            .reduce(|a, b| a != b)
    }

    /// A sum of terms: the coefficient of each variable, and the constant.
    fn sum(&mut self, place: Place) -> Result<(BTreeMap<usize, Stored>, Stored)> {
        let (mut terms, mut constant) = (BTreeMap::new(), Stored::default());
        for index in 0.. {
            let sign = self.signs();
            if sign.is_none() && index > 0 {
                break;
            }
            let size = self
                .accept(TokenKind::Number)
                .map(|it| self.draft.budget.number(it))
                .transpose()?;
            if size.is_some() && self.tokens.next.kind == TokenKind::Number {
                let found = quoted(self.take());
                return Err(invalid!(
                    "{found} follows a number, but a name cannot begin with a digit"
                ));
            }
            let place = if sign.is_some() && size.is_none() { Place::Term } else { place };
            let total =
                if self.tokens.next.kind == TokenKind::Name && self.heading(place)?.is_none() {
                    let name = self.take();
                    self.check_name(name);
                    terms.entry(self.draft.variable(name)?).or_default()
                } else if size.is_some() {
                    &mut constant
                } else if sign.is_some() {
                    return Err(self.expected("a number or a variable"));
                } else {
                    break;
                };
            let size = size.map_or_else(|| self.draft.budget.keep(1.into()), Ok)?.rbig();
            *total = within_limit(total.rbig() + if sign == Some(true) { -size } else { size })?;
        }
        Ok((terms, constant))
    }

    fn limit(&mut self) -> Result<Extended> {
        let is_negative = self.signs() == Some(true);
        if let Some(digits) = self.accept(TokenKind::Number) {
            let size = self.draft.budget.number(digits)?;
            self.draft.check_size(&size);
            Ok(Extended::Finite(if is_negative { (-size.rbig()).into() } else { size }))
        } else if self.tokens.next.is_limit() {
            self.take();
            Ok(Extended::Infinite { is_negative })
        } else {
            Err(self.expected("a number on this side"))
        }
    }

    /// A limit and a relation before the variables, turned round as if they came after them.
    fn left_side(&mut self) -> Result<Option<(Ordering, Extended)>> {
        let mut ahead = self.tokens.unsigned();
        let (first, TokenKind::Relation(order)) = (ahead.take(), ahead.take().kind) else {
            return Ok(None);
        };
        ahead = ahead.unsigned();
        // In `inf <= 3` alone, the word can only be a variable.
        let is_whole = ahead.take().kind == TokenKind::Number && ahead.next.begins_line();
        if !first.is_limit() || first.kind == TokenKind::Name && is_whole {
            return Ok(None);
        }
        let limit = self.limit()?;
        self.take();
        Ok(Some((order.reverse(), limit)))
    }

    /// The relation and the limit after the variables. One of the two sides may be missing.
    fn right_side(&mut self, left: Option<Ordering>) -> Result<Option<(Ordering, Extended)>> {
        let TokenKind::Relation(order) = self.tokens.next.kind else {
            return left.map(|_| None).ok_or_else(|| self.expected("`+`, `-`, `<=`, `>=` or `=`"));
        };
        self.take();
        if left.is_some_and(|left| left.is_eq() || left != order.reverse()) {
            return Err(invalid!("the two relations must both be `<=` or both be `>=`"));
        }
        Ok(Some((order, self.limit()?)))
    }

    fn constraint(&mut self) -> Result<()> {
        let (first_line, name) = (self.tokens.next.line, self.label());
        let left = self.left_side()?;
        let ((terms, constant), mut range) = (self.sum(Place::Term)?, Range::default());
        let right = self.right_side(left.as_ref().map(|side| side.0))?;
        if name.is_none()
            && left.is_some()
            && right.is_some()
            && self.draft.remarks.line != first_line
        {
            self.draft
                .remarks
                .add(format_args!("all from line {first_line} on is read as one ranged row"));
        }
        left.into_iter().chain(right).try_for_each(|(order, limit)| range.set(order, limit))?;
        for end in [&mut range.lower, &mut range.upper]
            .into_iter()
            .flatten()
            .filter(|_| !constant.is_zero())
        {
            *end = (end.rbig() - constant.rbig()).into();
        }
        self.draft.add_row(name, terms.into_iter().collect(), range)?;
        // Else `x >= 2 y` would end at the 2.
        if !self.tokens.next.begins_line() && self.tokens.later().next.kind != TokenKind::Colon {
            return Err(self.expected("a new line after the right-hand side, which is one number"));
        }
        Ok(())
    }

    fn bound(&mut self) -> Result<()> {
        let mut left = self.left_side()?;
        let name = self.accept(TokenKind::Name).ok_or_else(|| self.expected("a variable"))?;
        let j = self.draft.bounded_variable(name)?;
        let right = if left.is_none() && self.tokens.next.is("free") {
            self.take();
            left = Some((Ordering::Greater, Extended::Infinite { is_negative: true }));
            Some((Ordering::Less, Extended::Infinite { is_negative: false }))
        } else {
            self.right_side(left.as_ref().map(|side| side.0))?
        };
        left.into_iter()
            .chain(right)
            .try_for_each(|(order, limit)| self.draft.bound(j, order, limit))
    }
}
