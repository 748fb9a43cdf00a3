//! The numbers of an MDP that states them outright: sums of terms c·b^i·e^n.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg};

use itertools::iproduct;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

/// The power b^i·e^n. Neither base is 0.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Power {
    pub base_of_i: BigRational,
    pub base_of_n: BigRational,
}

/// The factor of each power. None is 0, so sums that are equal for every i and n are equal values.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PowerSum(BTreeMap<Power, BigRational>);

impl Power {
    /// 1^i·1^n.
    pub fn one() -> Self {
        Self { base_of_i: BigRational::one(), base_of_n: BigRational::one() }
    }
}

impl PowerSum {
    /// The same number in every layer.
    pub fn constant(value: BigRational) -> Self {
        Self::from_iter([(Power::one(), value)])
    }

    /// Each power with its factor.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Power, &BigRational)> {
        self.0.iter()
    }

    /// Whether it differs between layers.
    pub fn depends_on_i(&self) -> bool {
        self.0.keys().any(|power| !power.base_of_i.is_one())
    }

    /// Its value in layer i of n.
    pub fn at(&self, i: usize, n: usize) -> BigRational {
        let term = |(power, factor): (&Power, &BigRational)| {
            factor * Pow::pow(&power.base_of_i, i) * Pow::pow(&power.base_of_n, n)
        };
        self.terms().map(term).sum()
    }
}

impl FromIterator<(Power, BigRational)> for PowerSum {
    fn from_iter<T: IntoIterator<Item = (Power, BigRational)>>(terms: T) -> Self {
        let mut sum = BTreeMap::<Power, BigRational>::new();
        terms.into_iter().for_each(|(power, factor)| *sum.entry(power).or_default() += factor);
        sum.retain(|_, factor| !factor.is_zero());
        Self(sum)
    }
}

impl Add for PowerSum {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.0.into_iter().chain(other.0).collect()
    }
}

impl Neg for PowerSum {
    type Output = Self;
    fn neg(self) -> Self {
        self.0.into_iter().map(|(power, factor)| (power, -factor)).collect()
    }
}

impl Mul for PowerSum {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let products = iproduct!(&self.0, &other.0).map(|((x, c), (y, d))| {
            let (base_of_i, base_of_n) = (&x.base_of_i * &y.base_of_i, &x.base_of_n * &y.base_of_n);
            (Power { base_of_i, base_of_n }, c * d)
        });
        products.collect()
    }
}
