//! A sparse matrix of exact numbers, in eight bytes an entry.

use std::ops::Range;
use std::rc::Rc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

/// Coefficients mostly repeat. So many different ones are held once, and later ones each time.
const SHARED_COEFFICIENTS: usize = 1 << 14;

/// A non-zero coefficient. Most are ±1, which need no multiplication.
#[derive(Debug, Clone)]
pub enum Coefficient {
    One,
    MinusOne,
    Other(RBig),
}

impl Coefficient {
    #[inline]
    pub fn times(&self, x: &RBig) -> RBig {
        match self {
            Self::One => x.clone(),
            Self::MinusOne => -x,
            Self::Other(value) => value * x,
        }
    }

    pub fn value(&self) -> RBig {
        match self {
            Self::One => RBig::ONE,
            Self::MinusOne => RBig::NEG_ONE,
            Self::Other(value) => value.clone(),
        }
    }
}

/// An index in 32 bits.
pub(super) fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("the limits on input allow far fewer than 2^32 entries")
}

/// A matrix, by columns.
#[derive(Debug, Clone)]
pub struct Matrix {
    /// The number of rows.
    pub height: usize,
    /// Column j has the entries `starts[j]..starts[j + 1]`.
    starts: Vec<u32>,
    /// A row, and a place in `coefficients`. Within a column the rows ascend.
    entries: Vec<(u32, u32)>,
    coefficients: Rc<Vec<Coefficient>>,
    known: FxHashMap<RBig, u32>,
}

impl Matrix {
    /// A matrix without columns.
    pub fn new(height: usize) -> Self {
        Self {
            height,
            starts: vec![0],
            entries: Vec::new(),
            coefficients: Rc::new(vec![Coefficient::One, Coefficient::MinusOne]),
            known: FxHashMap::from_iter([(RBig::ONE, 0), (RBig::NEG_ONE, 1)]),
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of non-zero entries.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// Adds a column, whose entries are in different rows, and returns its index.
    pub fn push(&mut self, column: impl IntoIterator<Item = (usize, RBig)>) -> usize {
        let start = self.entries.len();
        for (row, value) in column.into_iter().filter(|entry| !entry.1.is_zero()) {
            let place = self.known.get(&value).copied().unwrap_or_else(|| {
                let place = narrow(self.coefficients.len());
                if self.known.len() < SHARED_COEFFICIENTS {
                    self.known.insert(value.clone(), place);
                }
                Rc::make_mut(&mut self.coefficients).push(Coefficient::Other(value));
                place
            });
            self.entries.push((narrow(row), place));
        }
        self.entries[start..].sort_unstable();
        self.starts.push(narrow(self.entries.len()));
        self.width() - 1
    }

    /// Keeps only the first `width` columns.
    pub fn truncate(&mut self, width: usize) {
        self.starts.truncate(width + 1);
        self.entries.truncate(self.starts[self.width()] as usize);
    }

    /// The numbers of the entries of a column, among all entries.
    #[inline]
    pub(super) fn numbers(&self, column: usize) -> Range<usize> {
        self.starts[column] as usize..self.starts[column + 1] as usize
    }

    /// The row and the coefficient of the entry with this number.
    #[inline]
    pub(super) fn numbered(&self, number: usize) -> (usize, &Coefficient) {
        let (row, a) = self.entries[number];
        (row as usize, &self.coefficients[a as usize])
    }

    #[inline]
    fn part(&self, column: usize) -> &[(u32, u32)] {
        &self.entries[self.numbers(column)]
    }

    /// The non-zero entries of a column, by ascending row.
    #[inline]
    pub fn column(&self, j: usize) -> impl ExactSizeIterator<Item = (usize, &Coefficient)> + Clone {
        self.part(j).iter().map(|&(row, a)| (row as usize, &self.coefficients[a as usize]))
    }

    /// The rows of those entries.
    #[inline]
    pub fn support(&self, j: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.part(j).iter().map(|entry| entry.0 as usize)
    }

    /// A copy of those entries.
    pub fn values(&self, j: usize) -> Vec<(usize, RBig)> {
        self.column(j).map(|(row, a)| (row, a.value())).collect()
    }

    /// An entry, unless it is 0.
    #[inline]
    pub fn entry(&self, row: usize, column: usize) -> Option<&Coefficient> {
        let part = self.part(column);
        let place = part.binary_search_by_key(&row, |entry| entry.0 as usize).ok()?;
        Some(&self.coefficients[part[place].1 as usize])
    }

    /// The matrix whose columns are these rows.
    pub fn transposed(&self) -> Self {
        let mut starts = vec![0; self.height + 1];
        self.entries.iter().for_each(|entry| starts[entry.0 as usize] += 1);
        (1..=self.height).for_each(|row| starts[row] += starts[row - 1]);
        let mut entries = vec![(0, 0); self.entries.len()];
        for j in (0..self.width()).rev() {
            for &(row, a) in self.part(j) {
                starts[row as usize] -= 1;
                entries[starts[row as usize] as usize] = (narrow(j), a);
            }
        }
        Self { starts, entries, coefficients: self.coefficients.clone(), ..Self::new(self.width()) }
    }
}
