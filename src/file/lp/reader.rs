//! The sections, rows and bounds of the LP format.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::headings::{self, Evidence, Place, Section};
use super::names::{Hyphenated, looks_like_formula};
use super::tokens::{Dialect, TokenKind, Tokens, is_plain_name};
use super::{is_title, sense};
use crate::error::{Error, Result, invalid};
use crate::file::budget::within_limit;
use crate::file::program::{Draft, Range, not_continuous};
use crate::file::quoted;
use crate::number::{Extended, Stored};

/// Why a file cannot be read in some dialect.
pub struct Fault {
    pub line: u32,
    pub error: Error,
}

pub struct LpReader<'a> {
    tokens: Tokens<'a>,
    /// The indent of the first heading.
    margin: usize,
    draft: Draft<'a>,
    hyphenated: Hyphenated,
    /// The objective's constant as GLPK writes it, in a comment, with the line.
    commented_constant: Option<(&'a str, u32)>,
}

impl<'a> LpReader<'a> {
    pub fn read(text: &'a str, dialect: Dialect) -> Result<Draft<'a>, Fault> {
        let mut reader = Self {
            tokens: Tokens::new(text, dialect),
            margin: 0,
            draft: Draft::default(),
            hyphenated: Hyphenated::default(),
            commented_constant: None,
        };
        match reader.file() {
            Ok(()) => Ok(reader.draft),
            Err(error) => Err(Fault { line: reader.draft.remarks.line, error }),
        }
    }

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
        let (mut section, mut heading) = (None, "");
        while self.tokens.next.kind != TokenKind::End {
            if section == Some(Section::End) {
                return Err(self.expected("nothing after `End`"));
            } else if let Some((next, after)) =
                self.heading(section.map_or(Place::Between, Place::Before))?
            {
                heading = self.take();
                (section, self.tokens) = (Some(next), after);
                continue;
            }
            match section {
                Some(Section::Constraints) => self.constraint()?,
                Some(Section::Bounds) => self.bound()?,
                Some(Section::Discrete(kind)) => return Err(not_continuous(self.take(), kind)),
                Some(Section::Unsupported) => {
                    return Err(invalid!(
                        "the section {} is no part of a plain LP",
                        quoted(heading)
                    ));
                }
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
        let Draft { program, remarks, .. } = &mut self.draft;
        self.hyphenated.warn(|j| &program.variables[j].name, remarks);
        self.add_commented_constant()
    }

    fn add_commented_constant(&mut self) -> Result<()> {
        let Some((text, line)) = self.commented_constant else { return Ok(()) };
        let Draft { program, remarks, budget, .. } = &mut self.draft;
        remarks.line = line;
        // Who finds it missing from the objective may have typed it in.
        let is_added = program.constant.is_zero();
        if is_added {
            program.constant = budget.number(text)?;
        }
        remarks.add(format_args!(
            "this comment of GLPK holds a constant of {text}, which is {}",
            match is_added {
                true => "added to the objective, though other programs skip it",
                false => "not added, as the objective has a constant",
            }
        ));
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
        let token = self.tokens.take_noting(|comment, line| {
            if let Some(rest) = comment.strip_prefix("\\* constant term = ") {
                self.commented_constant = Some((rest.trim_end_matches([' ', '*', '\\']), line));
            }
        });
        self.draft.remarks.line = token.line;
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
            ":" => "`:`: the name of a row is one word".into(),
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
        let name;
        (name, self.tokens) = self.tokens.label()?;
        self.take();
        Some(name)
    }

    /// Warns of a new variable whose name could be taken for a formula.
    fn check_name(&mut self, name: &str) {
        let Draft { variables, remarks, .. } = &mut self.draft;
        match self.tokens.dialect.spacing_writer() {
            _ if variables.contains_key(name) => {}
            Some(writer) if !is_plain_name(name) => remarks.add(format_args!(
                "{name} is read as the name of one variable, as {writer} wrote the file; other \
                 programs read it otherwise"
            )),
            _ if looks_like_formula(name) => {
                remarks.add(format_args!("{name} is read as the name of one variable"))
            }
            _ => {}
        }
    }

    /// Warns of a variable that is twice in a sum, if the file's writer would have added up its terms.
    fn check_repetition(&mut self, name: &str) {
        if let Some(writer) = self.tokens.dialect.spacing_writer() {
            self.draft.remarks.add(format_args!(
                "both terms of {name} are read as of one variable, but {writer} writes so only if \
                 two variables have one name"
            ));
        }
    }

    /// Warns of a constant where the file's writer puts none.
    fn check_constant(&mut self, place: Place) {
        if let Some(writer) = self.tokens.dialect.spacing_writer()
            && (place != Place::Objective || !writer.writes_constant())
        {
            self.draft.remarks.add(format_args!(
                "a number on its own is read as a constant, but {writer} writes one here only as \
                 the name of a variable"
            ));
        }
    }

    /// Whether a `-` comes next that has no space on either side.
    fn is_at_hyphen(&self) -> bool {
        let next = self.tokens.next;
        next.is_joined && next.text == "-" && self.tokens.later().next.is_joined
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
            let is_after_hyphen = index > 0 && self.is_at_hyphen();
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
                    let j = self.draft.variable(name)?;
                    let is_at_hyphen = is_after_hyphen && size.is_none() || self.is_at_hyphen();
                    self.hyphenated.meet(j, is_at_hyphen, self.draft.remarks.line);
                    if terms.contains_key(&j) {
                        self.check_repetition(name);
                    }
                    terms.entry(j).or_default()
                } else if size.is_some() {
                    self.check_constant(place);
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
        let last_line = std::mem::replace(&mut self.draft.remarks.line, first_line);
        self.draft.add_row(name, terms.into_iter().collect(), range)?;
        self.draft.remarks.line = last_line;
        // Else `x >= 2 y` would end at the 2.
        let next = self.tokens.next;
        if !next.begins_line() && (next.is_joined || self.tokens.label().is_none()) {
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
