//! The formulas in n that the sizes and the length have.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;

use super::level::sum;

/// (a·n + b)·2^n + c·n + d.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ClosedForm {
    /// a and b.
    pub times_power: [i64; 2],
    /// c and d.
    pub plain: [i64; 2],
}

impl ClosedForm {
    /// Each such form obeys the recurrence whose polynomial is (x − 2)²(x − 1)².
    pub const ORDER: usize = 4;

    pub const fn linear(slope: i64, constant: i64) -> Self {
        Self { times_power: [0, 0], plain: [slope, constant] }
    }

    pub fn at(self, n: usize) -> BigInt {
        let line = |[slope, constant]: [i64; 2]| BigInt::from(slope) * n + constant;
        (line(self.times_power) << n) + line(self.plain)
    }
}

impl Display for ClosedForm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ([a, b], [c, d]) = (self.times_power, self.plain);
        let power = format!("({})·2^n", sum(&[(a, "n"), (b, "")]));
        f.write_str(&sum(&[(([a, b] != [0, 0]).into(), &power), (c, "n"), (d, "")]))
    }
}
