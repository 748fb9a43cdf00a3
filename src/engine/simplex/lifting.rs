//! Exact solutions of B z = D·r, for an integer matrix B and D = |det B|, by p-adic lifting.
//!
//! By Cramer's rule z is a vector of integers. Its digits in base p = 2^61 − 1 come one at a time
//! from the factors of B modulo p, and the exact residual says when they are complete. So a solve
//! takes only machine words and no greatest common divisor.

use dashu_int::ops::{Abs, DivRem};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::engine::EngineError;
use crate::engine::lu::{Lu, Scalar};

const P: u64 = (1 << 61) - 1;
/// p·(1 + 2^61 + 2^122) = 2^183 − 1, so multiplying by this divides a multiple of p exactly.
const INVERSE_OF_P: i128 = -(1 + (1 << 61) + (1 << 122));

/// The absolute entries of each row and each column must add up to no more than this.
pub const MAX_SUM: u128 = 1 << 62;
/// A right-hand side must have no more bits than this, and so at most 32 digits. With digits of
/// at most 2^60, a residual then stays below 32·2^120 + 2^122 + 2^66 < 2^126.
pub const MAX_RHS_BITS: usize = 1900;

/// The non-zero entries of a column, by row.
pub type WholeColumn = Vec<(usize, i64)>;

/// An integer modulo p, below p.
#[derive(Clone, Copy, Default)]
struct Residue(u64);

impl Residue {
    /// For a value below 2^122.
    #[inline]
    fn fold(value: u128) -> Self {
        let sum = (value as u64 & P) + (value >> 61) as u64;
        Self(if sum >= P { sum - P } else { sum })
    }

    #[inline]
    fn of(value: i128) -> Self {
        // 2^61 ≡ 1, and the multiple of p makes the sum positive.
        Self::fold(((value & i128::from(P)) + (value >> 61) + (i128::from(P) << 8)).unsigned_abs())
    }

    /// The representative between −p/2 and p/2.
    #[inline]
    fn digit(self) -> i64 {
        self.0 as i64 - if self.0 > P / 2 { P as i64 } else { 0 }
    }
}

impl Scalar for Residue {
    #[inline]
    fn vanishes(&self) -> bool {
        self.0 == 0
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self::fold(u128::from(self.0) * u128::from(other.0))
    }
    #[inline]
    fn deduct(&mut self, a: &Self, b: &Self) {
        *self = Self::fold(u128::from(self.0) + u128::from(P - a.0) * u128::from(b.0));
    }
    /// By Fermat's little theorem.
    fn inverse(&self) -> Self {
        if self.digit().abs() == 1 {
            return *self;
        }
        (0..61).rev().fold(Self(1), |power, bit| {
            let square = power.times(&power);
            if (P - 2) >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }
}

/// The digits of `value` between −p/2 and p/2, lowest first.
fn digits(value: &IBig) -> Vec<i64> {
    let (mut rest, mut digits) = (value.clone(), Vec::new());
    while !rest.is_zero() {
        let (quotient, remainder) = rest.div_rem(P as i64);
        let digit = Residue::of(remainder.into()).digit();
        rest = quotient + (remainder - digit) / P as i64;
        digits.push(digit);
    }
    digits
}

/// The number with these digits, lowest first.
fn from_digits(mut digits: Vec<i64>) -> IBig {
    // The leading digit outweighs the others, so it has the number's sign.
    let Some(top) = digits.iter().rposition(|&digit| digit != 0) else { return IBig::ZERO };
    let (sign, mut borrow) = (digits[top].signum(), 0);
    digits.truncate(top + 1);
    for digit in &mut digits {
        let value = *digit * sign - borrow;
        borrow = i64::from(value < 0);
        *digit = value + borrow * P as i64;
    }
    // Horner's rule, on two digits a pass: the two chains of carries overlap in the processor.
    let mut words: Vec<u64> = Vec::with_capacity(top + 3);
    for pair in digits.chunks(2).rev() {
        let mut carries = [pair.get(1).map_or(0, |&it| it as u64), pair[0] as u64];
        words.extend([0, 0]);
        for word in &mut words {
            for carry in &mut carries {
                let sum = u128::from(*word) * u128::from(P) + u128::from(*carry);
                (*word, *carry) = (sum as u64, (sum >> 64) as u64);
            }
        }
    }
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let size = IBig::from(UBig::from_le_bytes(&bytes));
    if sign < 0 { -size } else { size }
}

fn factor<S: Scalar>(columns: &[WholeColumn], convert: impl Fn(i64) -> S) -> Option<Lu<S>> {
    let mut rows = vec![Vec::new(); columns.len()];
    for (j, column) in columns.iter().enumerate() {
        column.iter().for_each(|&(i, a)| rows[i].push((j, convert(a))));
    }
    Lu::new(rows)
}

enum Factors {
    Modular(Lu<Residue>),
    /// For the rare B whose determinant is a multiple of p.
    Rational(Lu<RBig>),
}

/// The matrix B.
pub struct Lifter {
    columns: Vec<WholeColumn>,
    determinant: IBig,
    factors: Factors,
}

impl Lifter {
    pub fn new(columns: Vec<WholeColumn>) -> Result<Self, EngineError> {
        let exact = factor(&columns, RBig::from).ok_or(EngineError::Singular)?;
        let product = exact.inverse_pivots().fold(RBig::ONE, |product, inverse| product / inverse);
        let determinant = product.numerator().abs();
        Ok(Self { factors: Self::factors(&columns)?, columns, determinant })
    }

    fn factors(columns: &[WholeColumn]) -> Result<Factors, EngineError> {
        let modular = factor(columns, |a| Residue::of(a.into())).map(Factors::Modular);
        let any = modular.or_else(|| factor(columns, RBig::from).map(Factors::Rational));
        any.ok_or(EngineError::Singular)
    }

    /// D.
    pub fn determinant(&self) -> &IBig {
        &self.determinant
    }

    /// Puts `column` at `place`. `pivot` is the entry there of its solution, which is the new D.
    pub fn exchange(
        &mut self,
        place: usize,
        column: WholeColumn,
        pivot: &IBig,
    ) -> Result<(), EngineError> {
        (self.columns[place], self.determinant) = (column, pivot.abs());
        self.factors = Self::factors(&self.columns)?;
        Ok(())
    }

    /// The z with B z = D·`rhs`, or with zᵀB = D·`rhs`ᵀ if `transposed`.
    pub fn solve(&self, rhs: &[IBig], transposed: bool) -> Vec<IBig> {
        match &self.factors {
            Factors::Modular(factors) => self.lift(factors, rhs, transposed),
            Factors::Rational(factors) => {
                let rhs = rhs.iter().map(|r| RBig::from(r * &self.determinant)).collect();
                factors.solve(rhs, transposed).into_iter().map(|z| z.into_parts().0).collect()
            }
        }
    }

    fn lift(&self, factors: &Lu<Residue>, rhs: &[IBig], transposed: bool) -> Vec<IBig> {
        let scale = digits(&self.determinant);
        // Each digit of the right-hand side, with its row and its position.
        let mut sources = Vec::new();
        for (i, value) in rhs.iter().enumerate() {
            sources.extend(digits(value).into_iter().enumerate().map(|(k, digit)| (i, k, digit)));
        }
        let fed_by = scale.len() + sources.iter().map(|source| source.1).max().unwrap_or(0);
        let (mut residual, mut found) = (vec![0i128; rhs.len()], Vec::<Vec<i64>>::new());
        while found.len() < fed_by || residual.iter().any(|&r| r != 0) {
            for &(i, k, digit) in &sources {
                if let Some(&other) = found.len().checked_sub(k).and_then(|k| scale.get(k)) {
                    residual[i] += i128::from(digit) * i128::from(other);
                }
            }
            let z = factors.solve(residual.iter().map(|&r| Residue::of(r)).collect(), transposed);
            let z: Vec<i64> = z.into_iter().map(Residue::digit).collect();
            for (j, column) in self.columns.iter().enumerate() {
                let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
                if transposed {
                    residual[j] -= column.iter().map(|&(i, a)| times(a, z[i])).sum::<i128>();
                } else if z[j] != 0 {
                    column.iter().for_each(|&(i, a)| residual[i] -= times(a, z[j]));
                }
            }
            residual.iter_mut().for_each(|r| *r = r.wrapping_mul(INVERSE_OF_P));
            found.push(z);
        }
        (0..rhs.len()).map(|i| from_digits(found.iter().map(|z| z[i]).collect())).collect()
    }
}
