//! A program in the standard form max cᵀx, Ax = b, x ≥ 0, with a name for each column.
//!
//! A variable is measured from its lower bound, or else down from its upper one. An inequality
//! gets a slack with its row's name. The added columns follow: `x^minus` is the negative part of a
//! free variable, `x^upper` the room below a second bound, and `r^range` that of a ranged row.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use num_traits::{One, Zero};

use crate::Rational;
use crate::engine::simplex::Lp;
use crate::error::Result;
use crate::file::list::{Items, List, each_once, loose_spelling};
use crate::file::program::{LinearProgram, Range};
use crate::solve::unknown;

pub struct Standard {
    /// The program's rows come first.
    pub lp: Lp,
    pub names: Vec<String>,
    by_name: HashMap<String, usize>,
    /// The number of variables and slacks, and the first column that measures room.
    own: usize,
    first_room: usize,
    /// Each variable is its offset plus its columns, each with a sign.
    offsets: Vec<Rational>,
    parts: Vec<Vec<(usize, Rational)>>,
}

impl Standard {
    pub fn new(program: &LinearProgram) -> Self {
        let (one, rows) = (Rational::one, &program.rows);
        let mut form = Self {
            lp: Lp::zero(rows.len(), 0),
            names: Vec::new(),
            by_name: HashMap::new(),
            own: 0,
            first_room: 0,
            offsets: Vec::new(),
            parts: Vec::new(),
        };
        // Each column that has two bounds, with the name of its room and their distance.
        let mut bounded = Vec::new();
        let width = |range: &Range| {
            Some(range.upper.as_ref()?.rational() - range.lower.as_ref()?.rational())
        };
        for variable in &program.variables {
            let (j, Range { lower, upper }) = (form.column(&variable.name), &variable.bounds);
            form.offsets
                .push(lower.as_ref().or(upper.as_ref()).cloned().unwrap_or_default().rational());
            form.parts
                .push(vec![(j, if lower.is_none() && upper.is_some() { -one() } else { one() })]);
            bounded.extend(
                width(&variable.bounds).map(|it| (j, format!("{}^upper", variable.name), it)),
            );
        }
        let mut free_slacks = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            let Range { lower, upper } = &row.range;
            form.lp.b[i] =
                upper.as_ref().or(lower.as_ref()).cloned().unwrap_or_default().rational();
            if lower.is_none() || lower != upper {
                let j = form.column(&row.name);
                form.lp.add(i, j, &if upper.is_some() { one() } else { -one() });
                bounded.extend(width(&row.range).map(|it| (j, format!("{}^range", row.name), it)));
                free_slacks.extend((row.range == Range::default()).then_some(i));
            }
        }
        form.own = form.names.len();
        for (j, variable) in program.variables.iter().enumerate() {
            if variable.bounds == Range::default() {
                let minus = form.column(&format!("{}^minus", variable.name));
                form.parts[j].push((minus, -one()));
            }
            let cost = if program.maximizes {
                variable.cost.rational()
            } else {
                -variable.cost.rational()
            };
            form.parts[j].iter().for_each(|(column, sign)| form.lp.c[*column] = sign * &cost);
        }
        for i in free_slacks {
            let minus = form.column(&format!("{}^minus", rows[i].name));
            form.lp.add(i, minus, &one());
        }
        for (i, row) in rows.iter().enumerate() {
            for (j, a) in &row.terms {
                let (j, a) = (*j, &a.rational());
                form.lp.b[i] -= a * &form.offsets[j];
                form.parts[j]
                    .iter()
                    .for_each(|(column, sign)| form.lp.add(i, *column, &(sign * a)));
            }
        }
        form.first_room = form.names.len();
        for (j, name, width) in bounded {
            let (i, room) = (form.lp.b.len(), form.column(&name));
            form.lp.b.push(width);
            [j, room].into_iter().for_each(|column| form.lp.add(i, column, &one()));
        }
        form
    }

    /// Adds a column. Only a slack can find its name taken, by a variable.
    fn column(&mut self, name: &str) -> usize {
        let mut name = name.to_string();
        while self.by_name.contains_key(&name) {
            name += "^slack";
        }
        self.by_name.insert(name.clone(), self.names.len());
        self.names.push(name);
        self.lp.columns.push(BTreeMap::new());
        self.lp.c.push(Rational::zero());
        self.names.len() - 1
    }

    /// How the program's variables move when the columns move by `change`.
    pub fn direction(&self, change: &[Rational]) -> Vec<Rational> {
        self.parts
            .iter()
            .map(|parts| parts.iter().map(|(j, sign)| sign * &change[*j]).sum())
            .collect()
    }

    /// The program's variables when the columns are `x`.
    pub fn point(&self, x: &[Rational]) -> Vec<Rational> {
        self.direction(x).into_iter().zip(&self.offsets).map(|(x, offset)| x + offset).collect()
    }

    fn columns_in(&self, list: &List, needed: usize, rule: &str) -> Result<Items<usize>> {
        let items = list.items(&|name| {
            let as_edge = || {
                loose_spelling(name)
                    .and_then(|(node, k)| self.by_name.get(&format!("x_{node}_{k}")))
            };
            let found = self.by_name.get(name).or_else(as_edge).copied();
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

    /// The columns of `list`. If it has room for them and names none, all that measure room are added.
    pub fn basis(&self, list: &List) -> Result<Vec<usize>> {
        let items = self.columns_in(list, 0, "a basis has each variable at most once")?;
        let (mut basis, room) =
            (items.into_iter().map(|item| item.0).collect_vec(), self.first_room..self.names.len());
        if basis.len() + room.len() <= self.lp.b.len() && !basis.iter().any(|j| room.contains(j)) {
            basis.extend(room);
        }
        Ok(basis)
    }
}
