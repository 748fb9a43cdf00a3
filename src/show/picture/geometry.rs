//! Points and curves. Floating point is used for coordinates only, and only with the operations
//! that every machine rounds alike, so that a picture is the same everywhere.

use std::ops::{Add, Mul, Sub};

/// Across and down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point(pub f64, pub f64);

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Point {
    pub fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// This direction with length 1, unless it has none.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned by a right angle.
    pub fn turned(self) -> Self {
        Self(-self.1, self.0)
    }

    /// How far it is from the straight line between `start` and `end`.
    pub fn distance_from(self, start: Self, end: Self) -> f64 {
        let line = end - start;
        let along = ((self - start).dot(line) / line.dot(line).max(1.0)).clamp(0.0, 1.0);
        (self - start - line * along).length()
    }
}

/// A cubic curve: its start, two control points and its end.
#[derive(Debug, Clone, Copy)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// Its point at `t` from 0 to 1.
    pub fn at(&self, t: f64) -> Point {
        let ([p, q, r, end], s) = (self.0, 1.0 - t);
        p * (s * s * s) + q * (3.0 * s * s * t) + r * (3.0 * s * t * t) + end * (t * t * t)
    }

    /// Enough of its points to stand for all.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        (0..=24).map(|k| self.at(f64::from(k) / 24.0))
    }
}

/// The first of the `candidates`, of which there are some, with the least `cost`.
pub fn cheapest<T>(candidates: impl Iterator<Item = T>, cost: impl Fn(&T) -> f64) -> T {
    let priced = candidates.map(|it| (cost(&it), it));
    priced.min_by(|x, y| x.0.total_cmp(&y.0)).expect("there are candidates").1
}
