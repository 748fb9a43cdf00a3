//! A program in the standard form max cᵀx, Ax = b, x ≥ 0, with a name for each column.
//!
//! A variable is measured from its lower bound, or else down from its upper one. An inequality
//! gets a slack with its row's name. The added columns follow: `x^minus` is the negative part of a
//! free variable, `x^upper` the room below a second bound, and `r^range` that of a ranged row.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use dashu_ratio::RBig;
use itertools::Itertools;

use crate::Rational;
use crate::engine::simplex::SparseLp;
use crate::engine::{Field, Matrix};
use crate::error::Result;
use crate::file::list::{Items, List, each_once, spellings};
use crate::file::program::{LinearProgram, Range};
use crate::number::Stored;
use crate::solve::unknown;

/// A variable is its offset, plus or less the column with its own number, less its negative part.
struct Measure {
    offset: Stored,
    is_downwards: bool,
    minus: Option<usize>,
}

impl Measure {
    fn new(Range { lower, upper }: &Range, minus: Option<usize>) -> Self {
        let offset = lower.as_ref().or(upper.as_ref()).cloned().unwrap_or_default();
        Self { offset, is_downwards: lower.is_none() && upper.is_some(), minus }
    }

    /// The entries that stand for `a` times variable `j`.
    fn parts(&self, j: usize, a: RBig) -> impl Iterator<Item = (usize, RBig)> + use<> {
        let minus = self.minus.map(|column| (column, -&a));
        [(j, if self.is_downwards { -a } else { a })].into_iter().chain(minus)
    }
}

/// The names of the columns so far.
#[derive(Default)]
struct Register {
    names: Vec<String>,
    taken: HashSet<String>,
}

impl Register {
    /// Adds a column. Only a slack can find its name taken, by a variable.
    fn add(&mut self, name: &str, suffix: &str) -> usize {
        let mut name = [name, suffix].concat();
        while !self.taken.insert(name.clone()) {
            name += "^slack";
        }
        self.names.push(name);
        self.names.len() - 1
    }

    /// Adds the negative part of something that is free.
    fn add_minus(&mut self, name: &str, range: &Range) -> Option<usize> {
        (*range == Range::default()).then(|| self.add(name, "^minus"))
    }
}

pub struct Standard {
    /// The program's rows come first.
    pub lp: Rc<SparseLp>,
    pub names: Vec<String>,
    /// The number of variables and slacks, and the first column that measures room.
    own: usize,
    first_room: usize,
    measures: Vec<Measure>,
}

impl Standard {
    pub fn new(program: &LinearProgram) -> Self {
        let (variables, rows, mut columns) =
            (&program.variables, &program.rows, Register::default());
        variables.iter().for_each(|it| _ = columns.add(&it.name, ""));
        let has_slack = |range: &Range| range.lower.is_none() || range.lower != range.upper;
        let slacks = rows.iter().map(|it| has_slack(&it.range).then(|| columns.add(&it.name, "")));
        let (slacks, own) = (slacks.collect_vec(), columns.names.len());
        let measures = variables
            .iter()
            .map(|it| Measure::new(&it.bounds, columns.add_minus(&it.name, &it.bounds)))
            .collect_vec();
        let minuses = rows.iter().map(|it| columns.add_minus(&it.name, &it.range)).collect_vec();
        let first_room = columns.names.len();
        // Each column that has two bounds, with its room and their distance.
        let ranged = rows.iter().zip(&slacks);
        let bounded =
            (variables.iter().zip(0..).map(|(it, j)| (j, &it.name, &it.bounds, "^upper")))
                .chain(ranged.filter_map(|(it, &j)| Some((j?, &it.name, &it.range, "^range"))))
                .filter_map(|(j, name, range, suffix)| {
                    let width = range.upper.as_ref()?.rbig() - range.lower.as_ref()?.rbig();
                    Some((j, columns.add(name, suffix), width))
                })
                .collect_vec();
        let names = columns.names;
        drop(columns.taken);

        let (mut by_row, mut b) = (Matrix::new(names.len()), Vec::new());
        for ((row, slack), minus) in rows.iter().zip(slacks).zip(minuses) {
            let Range { lower, upper } = &row.range;
            let end = upper.as_ref().or(lower.as_ref()).map(Stored::rbig).unwrap_or_default();
            let moved = row.terms.iter().filter(|(j, _)| !measures[*j].offset.is_zero());
            b.push(moved.fold(end, |rest, (j, a)| rest - a.rbig() * measures[*j].offset.rbig()));
            let terms = row.terms.iter().flat_map(|(j, a)| measures[*j].parts(*j, a.rbig()));
            let slack = slack.map(|j| (j, if upper.is_some() { RBig::ONE } else { RBig::NEG_ONE }));
            by_row.push(terms.chain(slack).chain(minus.map(|j| (j, RBig::ONE))));
        }
        for (j, room, width) in bounded {
            by_row.push([(j, RBig::ONE), (room, RBig::ONE)]);
            b.push(width);
        }
        let mut c = vec![RBig::ZERO; names.len()];
        for (j, (variable, measure)) in variables.iter().zip(&measures).enumerate() {
            let cost = if program.maximizes { variable.cost.rbig() } else { -variable.cost.rbig() };
            measure.parts(j, cost).for_each(|(column, cost)| c[column] = cost);
        }
        let lp = Rc::new(SparseLp { a: Rc::new(by_row.transposed()), b, c });
        Self { lp, names, own, first_room, measures }
    }

    /// For each of the program's variables, what the columns `x` add to its offset.
    fn moves(&self, x: &[Rational]) -> impl Iterator<Item = RBig> {
        self.measures.iter().enumerate().map(|(j, measure)| {
            let parts = measure.parts(j, RBig::ONE);
            parts.fold(RBig::ZERO, |sum, (column, sign)| sum + sign * RBig::import(&x[column]))
        })
    }

    /// How the program's variables move when the columns move by `change`.
    pub fn direction(&self, change: &[Rational]) -> Vec<Rational> {
        self.moves(change).map(|it| it.export()).collect()
    }

    /// The program's variables when the columns are `x`.
    pub fn point(&self, x: &[Rational]) -> Vec<Rational> {
        self.moves(x).zip(&self.measures).map(|(x, it)| (x + it.offset.rbig()).export()).collect()
    }

    fn columns_in(&self, list: &List, needed: usize, rule: &str) -> Result<Items<usize>> {
        let by_name: HashMap<&str, usize> =
            self.names.iter().map(String::as_str).zip(0..).collect();
        let items = list.items(&|name| {
            let as_edge = || {
                spellings(name).find_map(|(node, k)| by_name.get(format!("x_{node}_{k}").as_str()))
            };
            let found = by_name.get(name).or_else(as_edge).copied();
            found.ok_or_else(|| unknown(name, "a variable, or an inequality with a slack"))
        })?;
        each_once(&list.name, items.iter().copied(), 0..needed, |j| &self.names[j], rule)?;
        Ok(items)
    }

    /// The columns in the order of `list`, and then those that it need not have.
    pub fn ordering(&self, list: Option<&List>) -> Result<Vec<usize>> {
        let rule = "an ordering lists each variable and slack once";
        let listed = list.map(|list| self.columns_in(list, self.own, rule)).transpose()?;
        Ok(listed
            .into_iter()
            .flatten()
            .map(|item| item.0)
            .chain(0..self.names.len())
            .unique()
            .collect())
    }

    /// The length of `list`, and its columns. If it has room for them and names none, all that
    /// measure room come after those.
    pub fn basis(&self, list: &List) -> Result<(usize, Vec<usize>)> {
        let items = self.columns_in(list, 0, "a basis has each variable at most once")?;
        let (mut basis, room) =
            (items.into_iter().map(|item| item.0).collect_vec(), self.first_room..self.names.len());
        let listed = basis.len();
        if listed + room.len() <= self.lp.b.len() && !basis.iter().any(|j| room.contains(j)) {
            basis.extend(room);
        }
        Ok((listed, basis))
    }
}
