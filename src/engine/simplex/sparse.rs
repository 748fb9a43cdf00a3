//! A linear program in standard form, held in little memory.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::Lp;
use crate::engine::lu::Lu;
use crate::engine::{EngineError, Field, Matrix};

/// The same as an [`Lp`], in the tuned engines' numbers. They share its matrix.
#[derive(Debug, Clone)]
pub struct SparseLp {
    /// A.
    pub a: Rc<Matrix>,
    /// The right-hand side.
    pub b: Vec<RBig>,
    /// The objective.
    pub c: Vec<RBig>,
}

impl SparseLp {
    pub(super) fn import(lp: &Lp) -> Self {
        let mut a = Matrix::new(lp.b.len());
        for column in &lp.columns {
            a.push(column.iter().map(|(&row, value)| (row, RBig::import(value))));
        }
        let [b, c] = [&lp.b, &lp.c].map(|values| values.iter().map(RBig::import).collect());
        Self { a: Rc::new(a), b, c }
    }

    pub(super) fn export(&self) -> Lp {
        let column = |j| self.a.column(j).map(|(row, a)| (row, a.value().export())).collect();
        let [b, c] = [&self.b, &self.c].map(|values| values.iter().map(RBig::export).collect());
        Lp { columns: (0..self.a.width()).map(column).collect(), b, c }
    }

    /// Adds a variable that costs nothing, and returns it.
    pub fn add_column(&mut self, entries: impl IntoIterator<Item = (usize, RBig)>) -> usize {
        self.c.push(RBig::ZERO);
        Rc::make_mut(&mut self.a).push(entries)
    }

    /// Adds a row without entries, whose right-hand side is 0, and returns it.
    pub fn add_row(&mut self) -> usize {
        self.b.push(RBig::ZERO);
        Rc::make_mut(&mut self.a).height += 1;
        self.b.len() - 1
    }

    /// Rows whose unit vectors make a basis together with `columns`, if those are independent.
    pub fn missing_rows(&self, columns: &[usize]) -> Result<Vec<usize>, EngineError> {
        let mut rows = vec![Vec::new(); self.b.len()];
        for (place, &j) in columns.iter().enumerate() {
            self.a.column(j).for_each(|(row, a)| rows[row].push((place, a.value())));
        }
        let factors = Lu::of_columns(rows, columns.len()).ok_or(EngineError::Singular)?;
        let mut is_missing = vec![true; self.b.len()];
        factors.pivot_rows().for_each(|row| is_missing[row] = false);
        Ok((0..self.b.len()).filter(|&row| is_missing[row]).collect())
    }
}
