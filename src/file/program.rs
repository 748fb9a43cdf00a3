//! A linear program as a file states it.

use std::cmp::Ordering;
use std::collections::HashMap;

use dashu_ratio::RBig;

use super::budget::{Budget, MAX_NAMES};
use super::legible;
use super::remarks::Remarks;
use crate::error::{Error, Result, invalid};
use crate::number::{Extended, Stored};

/// An interval. A missing end is infinite.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Range {
    pub lower: Option<Stored>,
    pub upper: Option<Stored>,
}

impl Range {
    /// Sets the ends at which a member compares with `limit` as `order` says, or is equal to it.
    pub(super) fn set(&mut self, order: Ordering, limit: Extended) -> Result<()> {
        let end = match limit {
            Extended::Finite(value) => Some(value),
            Extended::Infinite { is_negative } if order.is_ne() && is_negative == order.is_gt() => {
                None
            }
            Extended::Infinite { .. } => {
                return Err(invalid!("no number meets this infinite bound"));
            }
        };
        if order.is_ge() {
            self.lower.clone_from(&end);
        }
        if order.is_le() {
            self.upper = end;
        }
        Ok(())
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub cost: Stored,
    pub bounds: Range,
}

/// A row: Σ coefficient · variable lies in a range, which may be one point.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LinearRow {
    pub name: String,
    /// By ascending variable, and without zeros.
    pub terms: Vec<(usize, Stored)>,
    pub range: Range,
}

/// Optimises Σ cost · variable + constant. Variables are in the order in which they first appear.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LinearProgram {
    pub maximizes: bool,
    pub constant: Stored,
    pub variables: Vec<Variable>,
    pub rows: Vec<LinearRow>,
}

/// A program that is being read.
#[derive(Default)]
pub(super) struct Draft<'a> {
    pub program: LinearProgram,
    pub variables: HashMap<&'a str, usize>,
    pub rows: HashMap<&'a str, usize>,
    pub budget: Budget,
    pub remarks: Remarks,
    /// The rows whose name an earlier one has.
    repeated: Vec<usize>,
    /// The lines that state each variable's lower and upper bound.
    bound_lines: Vec<[Option<u32>; 2]>,
}

impl<'a> Draft<'a> {
    /// The variable with this name. A new one is at least 0 and costs nothing.
    pub fn variable(&mut self, name: &'a str) -> Result<usize> {
        if let Some(&known) = self.variables.get(name) {
            return Ok(known);
        }
        let index = next_index(self.variables.len(), "variables")?;
        self.variables.insert(legible(name)?, index);
        let bounds = Range { lower: Some(0.into()), upper: None };
        self.program.variables.push(Variable { name: name.into(), cost: 0.into(), bounds });
        self.bound_lines.push([None; 2]);
        Ok(index)
    }

    /// The same for a name among the bounds, where a new one may be mistyped.
    pub fn bounded_variable(&mut self, name: &'a str) -> Result<usize> {
        if !self.variables.contains_key(name) {
            self.remarks.add(format_args!("{name} has a bound, but appears nowhere else"));
        }
        self.variable(name)
    }

    /// Adds a row. One without a name of its own gets it in [`Draft::finish`].
    pub fn add_row(
        &mut self,
        name: Option<&'a str>,
        terms: Vec<(usize, Stored)>,
        range: Range,
    ) -> Result<()> {
        let index = next_index(self.program.rows.len(), "rows")?;
        if let Some(name) = name
            && self.rows.insert(legible(name)?, index).is_some()
        {
            self.repeated.push(index);
            self.remarks.add(format_args!(
                "an earlier row has the name {name} too; both hold, and this one is called {name}_{}",
                index + 1
            ));
        }
        self.program.rows.push(LinearRow { name: name.unwrap_or_default().into(), terms, range });
        Ok(())
    }

    /// Warns of a bound or a right-hand side that other programs take for infinity.
    pub fn check_size(&mut self, limit: &Stored) {
        let huge = || RBig::from(10u128.pow(20));
        if limit.bits()[0] > 64 && !(-huge() < limit.rbig() && limit.rbig() < huge()) {
            self.remarks.add("a limit of 1e20 or more is read exactly, and not as infinity; for that, write `inf`");
        }
    }

    /// Gives variable `j` a bound, as [`Range::set`] does.
    pub fn bound(&mut self, j: usize, order: Ordering, limit: Extended) -> Result<()> {
        let Variable { name, bounds, .. } = &mut self.program.variables[j];
        let ends = [(order.is_ge(), &bounds.lower), (order.is_le(), &bounds.upper)];
        for ((is_set, old), line) in ends.into_iter().zip(&mut self.bound_lines[j]) {
            if is_set
                && let Some(first) = line.replace(self.remarks.line)
                && old.is_some()
                && old.as_ref() != limit.finite()
            {
                self.remarks
                    .add(format_args!("this bound of {name} replaces that of line {first}"));
            }
        }
        bounds.set(order, limit)
    }

    /// Each variable that has a negative upper bound and no stated lower one, with the line.
    pub fn lone_negative_uppers(&self) -> Vec<(usize, u32)> {
        let lone = |(j, (variable, lines)): (usize, (&Variable, &[Option<u32>; 2]))| {
            let is_negative = variable.bounds.upper.as_ref().is_some_and(Stored::is_negative);
            Some((j, lines[1].filter(|_| is_negative && lines[0].is_none())?))
        };
        self.program.variables.iter().zip(&self.bound_lines).enumerate().filter_map(lone).collect()
    }

    /// The program, and what its author may not have meant.
    pub fn finish(mut self) -> (LinearProgram, Vec<String>) {
        for (row, number) in self.program.rows.iter_mut().zip(1..) {
            row.terms.retain(|term| !term.1.is_zero());
            row.terms.sort_unstable_by_key(|term| term.0);
            row.terms.shrink_to_fit();
            if row.name.is_empty() || self.repeated.binary_search(&(number - 1)).is_ok() {
                row.name = match row.name.as_str() {
                    "" => format!("c{number}"),
                    name => format!("{name}_{number}"),
                };
                while self.rows.contains_key(row.name.as_str()) {
                    row.name.push('_');
                }
            }
        }
        for (Variable { name, bounds, .. }, lines) in
            self.program.variables.iter().zip(self.bound_lines)
        {
            if bounds.upper.is_some() && bounds.lower > bounds.upper {
                self.remarks.line = lines[1].unwrap_or_default();
                self.remarks.add(format_args!(
                    "the upper bound of {name} is below its lower bound, which is 0 unless stated"
                ));
            }
        }
        self.program.rows.shrink_to_fit();
        self.program.variables.shrink_to_fit();
        (self.program, self.remarks.finish())
    }
}

/// `count`, if there is room for one more of `what`.
pub(super) fn next_index(count: usize, what: &str) -> Result<usize> {
    match count < MAX_NAMES {
        true => Ok(count),
        false => Err(invalid!("the program has more than the limit of {MAX_NAMES} {what}")),
    }
}

/// The error for a variable that is integer, binary or semi-continuous.
pub(super) fn not_continuous(name: &str, kind: &str) -> Error {
    invalid!("the variable {name} is {kind}, and only continuous variables can be solved for")
}
