//! Solves with a sparse square matrix, block by block.
//!
//! Each row is matched to a column that is non-zero in it. The strongly connected components of
//! the resulting graph are the diagonal blocks of a block triangular form. A solve finds and
//! touches only the blocks that its right-hand side reaches, and the inverses of small blocks are
//! kept from one exchange of columns to the next.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::EngineError;
use super::components::Components;
use super::matching::Matching;
use super::matrix::{Coefficient, narrow};

/// Larger blocks seldom come back, so they are solved afresh and not inverted.
const SMALL_BLOCK: usize = 4;
/// Bounds the memory that kept inverses take, however long the run.
const KEPT_INVERSES: usize = 4096;

/// `sum` += `term`.
pub fn accumulate(sum: &mut RBig, term: RBig) {
    if sum.is_zero() {
        *sum = term;
    } else if !term.is_zero() {
        *sum += term;
    }
}

/// The non-zero entries of a vector.
pub type Sparse = Vec<(usize, RBig)>;

/// For the rows and columns of a small block, the columns of its inverse.
type Inverses = FxHashMap<[(usize, usize); SMALL_BLOCK], Vec<Vec<RBig>>>;

/// The matrix B. See the module's description.
pub struct Blocks {
    pub matching: Matching,
    /// The rows of each block that the latest solve reached, and the place of each among them.
    reached: Components,
    place_of: Vec<u32>,
    inverses: Inverses,
}

impl Blocks {
    /// The matrix of the matched columns, which may yet be singular.
    pub fn new(matching: Matching) -> Self {
        let size = matching.columns.height;
        let mut reached = Components::new(size);
        reached.search(0..size, |row| matching.columns.support(matching.column_of(row)));
        reached.sort();
        Self { matching, reached, place_of: vec![0; size], inverses: Inverses::default() }
    }

    /// The blocks that the latest solve reached; before the first, all.
    fn blocks(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.reached.count()).map(|block| self.reached.get(block))
    }

    /// Fails if one of those is singular.
    pub fn check(&self) -> Result<(), EngineError> {
        let mut blocks = self.blocks().filter(|rows| rows.len() > 1);
        blocks.try_for_each(|rows| self.matching.factor(rows).map(drop))
    }

    /// About how many operations those take: the sum of the squares of their sizes.
    pub fn effort(&self) -> usize {
        self.blocks().map(|rows| rows.len().saturating_pow(2)).fold(0, usize::saturating_add)
    }

    /// The size of the largest of those.
    pub fn largest(&self) -> usize {
        self.blocks().map(<[usize]>::len).max().unwrap_or(0)
    }

    /// Solves B x = `rhs`. The right-hand side is indexed by row, and x by column.
    pub fn solve(&mut self, mut rhs: Sparse) -> Result<Sparse, EngineError> {
        rhs.retain(|entry| !entry.1.is_zero());
        let matching = &self.matching;
        let next = |row| matching.columns.support(matching.column_of(row));
        self.reached.search(rhs.iter().map(|entry| entry.0), next);
        let mut solution = self.substitute(rhs, false)?;
        solution.iter_mut().for_each(|entry| entry.0 = self.matching.column_of(entry.0));
        Ok(solution)
    }

    /// Solves yᵀ B = `rhs`ᵀ. The right-hand side is indexed by column, and y by row.
    pub fn solve_transposed(&mut self, mut rhs: Sparse) -> Result<Sparse, EngineError> {
        rhs.retain(|entry| !entry.1.is_zero());
        let matching = &self.matching;
        for entry in &mut rhs {
            entry.0 = matching.row_of(entry.0).ok_or(EngineError::Singular)?;
        }
        let next = |row| {
            matching.rows.side(row, true).iter().filter_map(|it| matching.row_of(it.0 as usize))
        };
        self.reached.search(rhs.iter().map(|entry| entry.0), next);
        self.substitute(rhs, true)
    }

    /// Solves the reached blocks from the last to the first. Both vectors are indexed by row.
    fn substitute(&mut self, rhs: Sparse, transposed: bool) -> Result<Sparse, EngineError> {
        self.reached.sort();
        let Self { matching, reached, place_of, inverses } = self;
        let mut work: Sparse = reached.members().iter().map(|&row| (row, RBig::ZERO)).collect();
        work.iter().enumerate().for_each(|(place, entry)| place_of[entry.0] = narrow(place));
        rhs.into_iter().for_each(|(row, value)| work[place_of[row] as usize].1 = value);
        let mut unsolved = &mut work[..];
        for rows in (0..reached.count()).rev().map(|block| reached.get(block)) {
            let (earlier, block) = unsolved.split_at_mut(unsolved.len() - rows.len());
            if block.iter().any(|entry| !entry.1.is_zero()) {
                solve_block(matching, inverses, rows, block, transposed)?;
            }
            for (row, x) in block.iter().filter(|entry| !entry.1.is_zero()) {
                let mut deduct = |at: usize, a: &Coefficient| {
                    if let Some(entry) = earlier.get_mut(place_of[at] as usize) {
                        accumulate(&mut entry.1, -a.times(x));
                    }
                };
                if transposed {
                    let entries = matching.rows.terms(*row, true);
                    let chosen = entries.filter_map(|(j, a)| Some((matching.row_of(j)?, a)));
                    chosen.for_each(|(at, a)| deduct(at, a));
                } else {
                    let entries = matching.columns.column(matching.column_of(*row));
                    entries.for_each(|(at, a)| deduct(at, a));
                }
            }
            unsolved = earlier;
        }
        work.retain(|entry| !entry.1.is_zero());
        Ok(work)
    }
}

/// Replaces the right-hand side of the diagonal block in `rows` by its solution.
fn solve_block(
    matching: &Matching,
    inverses: &mut Inverses,
    rows: &[usize],
    work: &mut [(usize, RBig)],
    transposed: bool,
) -> Result<(), EngineError> {
    if let [(row, value)] = work {
        match matching.columns.entry(*row, matching.column_of(*row)).ok_or(EngineError::Singular)? {
            Coefficient::One => {}
            Coefficient::MinusOne => *value = -std::mem::take(value),
            Coefficient::Other(diagonal) => *value /= diagonal,
        }
        return Ok(());
    }
    let rhs: Vec<RBig> = work.iter_mut().map(|entry| std::mem::take(&mut entry.1)).collect();
    if rows.len() > SMALL_BLOCK {
        let values = matching.factor(rows)?.solve(rhs, transposed);
        work.iter_mut().zip(values).for_each(|(entry, value)| entry.1 = value);
        return Ok(());
    }
    let inverse = inverse(matching, inverses, rows)?;
    for (p, (_, sum)) in work.iter_mut().enumerate() {
        for (q, term) in rhs.iter().enumerate().filter(|(_, term)| !term.is_zero()) {
            accumulate(sum, term * if transposed { &inverse[p][q] } else { &inverse[q][p] });
        }
    }
    Ok(())
}

fn inverse<'a>(
    matching: &Matching,
    inverses: &'a mut Inverses,
    rows: &[usize],
) -> Result<&'a [Vec<RBig>], EngineError> {
    let pair = |p| rows.get(p).map_or((usize::MAX, 0), |&row| (row, matching.column_of(row)));
    let key = std::array::from_fn(pair);
    if !inverses.contains_key(&key) {
        let unit = |q| (0..rows.len()).map(|p| RBig::from(u8::from(p == q))).collect::<Vec<_>>();
        let factors = matching.factor(rows)?;
        let inverse = (0..rows.len()).map(|q| factors.solve(unit(q), false)).collect();
        if inverses.len() == KEPT_INVERSES {
            inverses.clear();
        }
        inverses.insert(key, inverse);
    }
    Ok(&inverses[&key])
}
