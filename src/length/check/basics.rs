//! Lists that Coq reads past their end, and linear combinations with whole factors.

use num_bigint::BigInt;
use num_traits::Zero;
use std::collections::BTreeMap;

/// `lookup []`: the list with this number, or an empty one.
pub fn lookup<A>(lists: &[Vec<A>], number: usize) -> &[A] {
    lists.get(number).map_or(&[], Vec::as_slice)
}

/// The factor of each unknown.
pub type Multiples<X> = BTreeMap<X, BigInt>;

/// Adds `times` the `terms` to `total`.
pub fn add_multiple<X: Ord + Clone>(
    times: &BigInt,
    terms: &Multiples<X>,
    total: &mut Multiples<X>,
) {
    for (unknown, factor) in terms {
        *total.entry(unknown.clone()).or_default() += times * factor;
    }
}

/// Whether every factor is 0.
pub fn vanishes<X>(total: &Multiples<X>) -> bool {
    total.values().all(BigInt::is_zero)
}
