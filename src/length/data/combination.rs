//! Sparse linear combinations with rational factors.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_ratio::RBig;

/// The factor of each key that has one. None is 0.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Combination<K>(pub BTreeMap<K, RBig>);

impl<K> Default for Combination<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord + Copy> Combination<K> {
    pub fn add(&mut self, key: K, factor: RBig) {
        match self.0.entry(key) {
            _ if factor.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(factor)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += factor;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    pub fn add_times(&mut self, times: &RBig, other: &Self) {
        other.iter().for_each(|(key, factor)| self.add(key, times * factor));
    }

    /// The same sum, `times` over.
    pub fn scaled(&self, times: &RBig) -> Self {
        self.iter().map(|(key, factor)| (key, times * factor)).collect()
    }

    pub fn get(&self, key: K) -> RBig {
        self.0.get(&key).cloned().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The terms, by key.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (K, &RBig)> + Clone {
        self.0.iter().map(|(key, factor)| (*key, factor))
    }

    /// The same factors under other keys, without the terms that get none.
    pub fn rekeyed<L: Ord + Copy>(&self, key: impl Fn(K) -> Option<L>) -> Combination<L> {
        self.iter().filter_map(|(old, factor)| Some((key(old)?, factor.clone()))).collect()
    }
}

impl<K: Ord + Copy> Extend<(K, RBig)> for Combination<K> {
    fn extend<I: IntoIterator<Item = (K, RBig)>>(&mut self, terms: I) {
        terms.into_iter().for_each(|(key, factor)| self.add(key, factor));
    }
}

impl<K: Ord + Copy> FromIterator<(K, RBig)> for Combination<K> {
    fn from_iter<I: IntoIterator<Item = (K, RBig)>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}
