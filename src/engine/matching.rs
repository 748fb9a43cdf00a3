//! A square matrix chosen from sparse columns, with each row matched to a column that meets it.

use std::collections::VecDeque;
use std::rc::Rc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::EngineError;
use super::lu::Lu;
use super::matrix::{Matrix, narrow};
use super::rows::RowIndex;

/// The chosen columns. Finding their rows takes no arithmetic.
pub struct Matching {
    /// Every column on offer, and the same entries by row.
    pub columns: Rc<Matrix>,
    pub rows: RowIndex,
    column_of: Vec<Option<u32>>,
    row_of: Vec<Option<u32>>,
}

impl Matching {
    /// Chooses the columns `basis`, one for each row. Without a matching they are singular.
    pub fn new(columns: Rc<Matrix>, basis: &[usize]) -> Result<Self, EngineError> {
        let (column_of, row_of) = (vec![None; columns.height], vec![None; columns.width()]);
        let mut matching =
            Self { rows: RowIndex::new(columns.clone()), columns, column_of, row_of };
        basis.iter().for_each(|&column| matching.rows.set(column, true));
        let is_whole = basis.iter().all(|&column| matching.assign(column));
        is_whole.then_some(matching).ok_or(EngineError::Singular)
    }

    #[inline]
    pub fn column_of(&self, row: usize) -> usize {
        self.column_of[row].expect("where all columns are matched, so are all rows") as usize
    }

    /// The row of `column`, if that is chosen.
    #[inline]
    pub fn row_of(&self, column: usize) -> Option<usize> {
        self.row_of[column].map(|row| row as usize)
    }

    /// Puts column `entering` in the place of `leaving`, or fails and changes nothing.
    pub fn exchange(&mut self, leaving: usize, entering: usize) -> Result<(), EngineError> {
        let row = self.row_of[leaving].take().ok_or(EngineError::Singular)?;
        self.column_of[row as usize] = None;
        if self.assign(entering) {
            self.rows.set(leaving, false);
            self.rows.set(entering, true);
            return Ok(());
        }
        self.assign(leaving);
        Err(EngineError::Singular)
    }

    /// Matches `column` to a row, moving other columns along an augmenting path if it must.
    fn assign(&mut self, column: usize) -> bool {
        // For each row that the search has met, the column that would move to it.
        let (mut mover, mut queue) = (FxHashMap::default(), VecDeque::new());
        let mut next = Some(column);
        while let Some(at) = next {
            let rows = self.columns.support(at);
            if let Some(mut row) = rows.clone().find(|&row| self.column_of[row].is_none()) {
                let mut moving = at;
                loop {
                    self.column_of[row] = Some(narrow(moving));
                    let Some(left) = self.row_of[moving].replace(narrow(row)) else { return true };
                    (row, moving) = (left as usize, mover[&(left as usize)]);
                }
            }
            for row in rows {
                mover.entry(row).or_insert_with(|| {
                    queue.extend(self.column_of[row]);
                    at
                });
            }
            next = queue.pop_front().map(|column| column as usize);
        }
        false
    }

    /// The factors of the part in `rows`, which ascend, and in their columns.
    pub fn factor(&self, rows: &[usize]) -> Result<Lu<RBig>, EngineError> {
        let mut entries = vec![Vec::new(); rows.len()];
        for (q, &row) in rows.iter().enumerate() {
            for (other, a) in self.columns.column(self.column_of(row)) {
                if let Ok(p) = rows.binary_search(&other) {
                    entries[p].push((q, a.value()));
                }
            }
        }
        Lu::new(entries).ok_or(EngineError::Singular)
    }
}
