//! The entries of a matrix by row, with those of the chosen columns apart from the others.

use std::rc::Rc;

use super::matrix::{Coefficient, Matrix, narrow};

/// A row's part of the entries. Those before the border are in chosen columns.
#[derive(Clone, Copy, Default)]
struct RowPart {
    start: u32,
    border: u32,
    end: u32,
}

/// A walk over one side of a row costs nothing for the other, however long that is.
pub struct RowIndex {
    matrix: Rc<Matrix>,
    parts: Vec<RowPart>,
    /// Row after row: a column, and the number that the entry has in the matrix.
    entries: Vec<(u32, u32)>,
    /// By that number, the place in `entries`.
    slots: Vec<u32>,
}

impl RowIndex {
    /// No column is chosen yet.
    pub fn new(matrix: Rc<Matrix>) -> Self {
        let mut parts = vec![RowPart::default(); matrix.height];
        (0..matrix.size()).for_each(|number| parts[matrix.numbered(number).0].end += 1);
        let mut start = 0;
        for part in &mut parts {
            let length = std::mem::replace(part, RowPart { start, border: start, end: start }).end;
            start += length;
        }
        let (mut entries, mut slots) = (vec![(0, 0); matrix.size()], vec![0; matrix.size()]);
        for column in 0..matrix.width() {
            for number in matrix.numbers(column) {
                let end = &mut parts[matrix.numbered(number).0].end;
                (entries[*end as usize], slots[number]) = ((narrow(column), narrow(number)), *end);
                *end += 1;
            }
        }
        Self { matrix, parts, entries, slots }
    }

    /// Moves `column` to the other side, which `is_chosen` names.
    pub fn set(&mut self, column: usize, is_chosen: bool) {
        for number in self.matrix.numbers(column) {
            let border = &mut self.parts[self.matrix.numbered(number).0].border;
            let (from, to) = (self.slots[number], *border - u32::from(!is_chosen));
            *border = to + u32::from(is_chosen);
            self.slots[self.entries[to as usize].1 as usize] = from;
            self.slots[number] = to;
            self.entries.swap(from as usize, to as usize);
        }
    }

    /// The entries of `row` in the columns that are chosen, or else in the others.
    #[inline]
    pub fn side(&self, row: usize, is_chosen: bool) -> &[(u32, u32)] {
        let RowPart { start, border, end } = self.parts[row];
        let (from, to) = if is_chosen { (start, border) } else { (border, end) };
        &self.entries[from as usize..to as usize]
    }

    /// The same, each as a column and a coefficient.
    #[inline]
    pub fn terms(
        &self,
        row: usize,
        is_chosen: bool,
    ) -> impl ExactSizeIterator<Item = (usize, &Coefficient)> {
        let entries = self.side(row, is_chosen).iter();
        entries.map(|&(column, number)| (column as usize, self.matrix.numbered(number as usize).1))
    }
}
