//! Linear combinations: lists of terms, each a factor and an unknown.

use std::ops::{AddAssign, Mul};

/// Adds `m` times `terms` to `total`.
pub fn add_multiple<Z, X>(m: &Z, terms: &[(Z, X)], total: &mut Vec<(Z, X)>)
where
    Z: AddAssign,
    X: Clone + PartialEq,
    for<'a> &'a Z: Mul<Output = Z>,
{
    for (c, x) in terms {
        match total.iter_mut().find(|term| term.1 == *x) {
            Some(term) => term.0 += m * c,
            None => total.push((m * c, x.clone())),
        }
    }
}

/// Whether every factor is 0.
pub fn vanishes<Z: Default + PartialEq, X>(total: &[(Z, X)]) -> bool {
    total.iter().all(|term| term.0 == Z::default())
}
