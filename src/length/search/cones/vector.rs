//! Vectors of whole numbers. In a cone only directions matter, so fractions are never needed.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// A point, or a linear form.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vector(pub Vec<IBig>);

impl FromIterator<IBig> for Vector {
    fn from_iter<I: IntoIterator<Item = IBig>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl Vector {
    pub fn unit(dimension: usize, place: usize) -> Self {
        (0..dimension).map(|it| IBig::from(it == place)).collect()
    }

    /// The shortest vector in the direction of these fractions.
    pub fn along(fractions: &[RBig]) -> Self {
        let scale = common_denominator(fractions);
        fractions.iter().map(|it| (it * &scale).trunc()).collect::<Self>().primitive()
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(IBig::is_zero)
    }

    pub fn negated(&self) -> Self {
        self.0.iter().map(|it| -it).collect()
    }

    pub fn dot(&self, other: &Self) -> IBig {
        let mut sum = IBig::ZERO;
        for (left, right) in self.0.iter().zip(&other.0) {
            if !left.is_zero() && !right.is_zero() {
                sum += left * right;
            }
        }
        sum
    }

    /// The shortest vector in the same direction.
    pub fn primitive(mut self) -> Self {
        let mut divisor = UBig::ZERO;
        for entry in self.0.iter().filter(|it| !it.is_zero()) {
            divisor = divisor.gcd(entry);
            if divisor.is_one() {
                return self;
            }
        }
        self.0.iter_mut().filter(|it| !it.is_zero()).for_each(|entry| *entry /= &divisor);
        self
    }

    /// Moves along `pivot` to where a form vanishes that is `own` here and `at_pivot` > 0 there.
    pub fn cancelled(&self, own: &IBig, pivot: &Self, at_pivot: &IBig) -> Self {
        if own.is_zero() {
            return self.clone();
        }
        let entries = self.0.iter().zip(&pivot.0).map(|(entry, step)| {
            if step.is_zero() { entry * at_pivot } else { entry * at_pivot - step * own }
        });
        entries.collect::<Self>().primitive()
    }

    /// The greatest size of an entry.
    pub fn height(&self) -> UBig {
        self.0.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default()
    }

    /// The machine words that the entries fill.
    pub fn words(&self) -> usize {
        self.0.iter().map(|it| 1 + it.bit_len() / 64).sum()
    }

    /// The steps that it takes to multiply with `count` vectors of about this size.
    pub fn steps(&self, count: usize) -> usize {
        /// So many products of two words are made in a step.
        const PRODUCTS: usize = 40;
        let products = self.words().saturating_pow(2) / self.0.len().max(1);
        1 + products.saturating_mul(count) / PRODUCTS
    }

    /// The bytes that `count` vectors of about this size take.
    pub fn bytes(&self, count: usize) -> usize {
        (size_of::<Self>() + self.words() * size_of::<IBig>()).saturating_mul(count)
    }
}

/// The least one.
pub fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a RBig>) -> UBig {
    let denominators = fractions.into_iter().map(RBig::denominator);
    denominators.fold(UBig::ONE, |multiple, it| it / (&multiple).gcd(it) * multiple)
}

/// A subspace by its reduced echelon basis, which is the same however the subspace was given.
#[derive(Default)]
pub struct Echelon {
    rows: Vec<EchelonRow>,
}

struct EchelonRow {
    /// The place of the first entry that is not 0. That entry is positive.
    pivot: usize,
    vector: Vector,
}

impl EchelonRow {
    fn clear_from(&self, vector: &mut Vector) {
        let own = &vector.0[self.pivot];
        if !own.is_zero() {
            *vector = vector.cancelled(own, &self.vector, &self.vector.0[self.pivot]);
        }
    }
}

impl Echelon {
    pub fn of(vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut span = Self::default();
        for vector in vectors {
            let rest = span.reduced(vector).primitive();
            let Some(pivot) = rest.0.iter().position(|it| !it.is_zero()) else { continue };
            let vector = if rest.0[pivot] < IBig::ZERO { rest.negated() } else { rest };
            let row = EchelonRow { pivot, vector };
            span.rows.iter_mut().for_each(|earlier| row.clear_from(&mut earlier.vector));
            span.rows.push(row);
        }
        span.rows.sort_by_key(|row| row.pivot);
        span
    }

    /// The direction that differs from `vector` by one in the subspace, and is 0 at the pivots.
    pub fn reduced(&self, mut vector: Vector) -> Vector {
        self.rows.iter().for_each(|row| row.clear_from(&mut vector));
        vector
    }

    pub fn into_basis(self) -> Vec<Vector> {
        self.rows.into_iter().map(|row| row.vector).collect()
    }
}
