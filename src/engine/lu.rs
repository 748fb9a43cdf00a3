//! The LU factors of a sparse square matrix, with pivots chosen to keep them sparse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_ratio::RBig;

/// An element of a field. The default is 0.
pub trait Scalar: Clone + Default {
    fn vanishes(&self) -> bool;
    fn times(&self, other: &Self) -> Self;
    /// Subtracts a·b.
    fn deduct(&mut self, a: &Self, b: &Self);
    /// This less the product of the sparse vector `line` and `x`.
    #[inline]
    fn less(mut self, line: &[(usize, Self)], x: &[Self]) -> Self {
        line.iter().for_each(|(k, a)| self.deduct(a, &x[*k]));
        self
    }
    /// The inverse of an element other than 0.
    fn inverse(&self) -> Self;
}

impl Scalar for RBig {
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn deduct(&mut self, a: &Self, b: &Self) {
        if !b.is_zero() {
            *self -= a * b;
        }
    }
    fn inverse(&self) -> Self {
        Self::ONE / self
    }
}

/// The non-zero entries of a row or column.
type FactorLine<S> = Vec<(usize, S)>;

/// One step of Gaussian elimination.
struct Elimination<S> {
    row: usize,
    column: usize,
    /// 1 over the pivot.
    inverse: S,
    /// The rest of the pivot's row.
    upper: FactorLine<S>,
    /// The multiple of that row that was taken from each later one.
    lower: FactorLine<S>,
}

/// The factors of a matrix B.
pub struct Lu<S>(Vec<Elimination<S>>);

impl<S: Scalar> Lu<S> {
    /// Factors the matrix with these rows, unless it is singular. Each pivot is in a shortest
    /// column, and there in a shortest row.
    pub fn new(rows: Vec<FactorLine<S>>) -> Option<Self> {
        let size = rows.len();
        Self::of_columns(rows, size)
    }

    /// The same for `size` independent columns. With more rows than that, it serves for no solve.
    pub fn of_columns(mut rows: Vec<FactorLine<S>>, size: usize) -> Option<Self> {
        let mut columns = vec![Vec::new(); size];
        for (i, row) in rows.iter_mut().enumerate() {
            row.retain(|entry| !entry.1.vanishes());
            row.iter().for_each(|entry| columns[entry.0].push(i));
        }
        // A row with one entry makes no fill, so its column is queued as if it had length 0.
        let alone = |row: &FactorLine<S>| (row.len() == 1).then(|| Reverse((0, row[0].0)));
        let lengths = (0..size).map(|j| Reverse((columns[j].len(), j)));
        let mut queue: BinaryHeap<_> = lengths.chain(rows.iter().filter_map(alone)).collect();
        let (mut steps, mut is_done) = (Vec::with_capacity(size), vec![false; size]);
        let mut place_of = vec![usize::MAX; size];
        while let Some(Reverse((length, column))) = queue.pop() {
            if is_done[column] || length != 0 && length != columns[column].len() {
                continue;
            }
            is_done[column] = true;
            let meeting = std::mem::take(&mut columns[column]);
            let row = meeting.iter().copied().min_by_key(|&i| rows[i].len())?;
            let take = |line: &mut FactorLine<S>| {
                Some(line.swap_remove(line.iter().position(|entry| entry.0 == column)?).1)
            };
            let mut upper = std::mem::take(&mut rows[row]);
            let (inverse, mut lower) = (take(&mut upper)?.inverse(), FactorLine::new());
            upper.iter().for_each(|entry| columns[entry.0].retain(|&i| i != row));
            for i in meeting.into_iter().filter(|&i| i != row) {
                let line = &mut rows[i];
                let factor = take(line)?.times(&inverse);
                line.iter().enumerate().for_each(|(place, entry)| place_of[entry.0] = place);
                for (j, a) in &upper {
                    if line.get(place_of[*j]).is_none_or(|entry| entry.0 != *j) {
                        place_of[*j] = line.len();
                        line.push((*j, S::default()));
                        columns[*j].push(i);
                    }
                    let entry = &mut line[place_of[*j]].1;
                    entry.deduct(&factor, a);
                    if entry.vanishes() {
                        columns[*j].retain(|&other| other != i);
                    }
                }
                line.retain(|entry| !entry.1.vanishes());
                queue.extend(alone(line));
                lower.push((i, factor));
            }
            queue.extend(upper.iter().map(|&(j, _)| Reverse((columns[j].len(), j))));
            steps.push(Elimination { row, column, inverse, upper, lower });
        }
        Some(Self(steps))
    }

    /// About how many operations a solve takes.
    pub fn size(&self) -> usize {
        self.0.iter().map(|step| step.upper.len() + step.lower.len() + 4).sum()
    }

    /// The rows that have a pivot.
    pub fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|step| step.row)
    }

    /// The inverses of the pivots. Their product is ±1/det B.
    pub fn inverse_pivots(&self) -> impl Iterator<Item = &S> {
        self.0.iter().map(|step| &step.inverse)
    }

    /// Solves B x = `rhs`, or xᵀB = `rhs`ᵀ if `transposed`.
    pub fn solve(&self, mut rhs: Vec<S>, transposed: bool) -> Vec<S> {
        let mut x = vec![S::default(); rhs.len()];
        // Transposing swaps rows with columns, and so the two factors.
        for step in &self.0 {
            let (from, to, line) = match transposed {
                false => (step.row, step.column, &step.lower),
                true => (step.column, step.row, &step.upper),
            };
            let value = std::mem::take(&mut rhs[from]);
            if !value.vanishes() {
                x[to] = if transposed { value.times(&step.inverse) } else { value };
                line.iter().for_each(|(k, a)| rhs[*k].deduct(a, &x[to]));
            }
        }
        for step in self.0.iter().rev() {
            let (to, line) =
                if transposed { (step.row, &step.lower) } else { (step.column, &step.upper) };
            let value = std::mem::take(&mut x[to]).less(line, &x);
            x[to] = if transposed { value } else { value.times(&step.inverse) };
        }
        x
    }
}
