//! How linear inequalities are built. Their types are in `data/inequality.rs`.

use dashu_ratio::RBig;

use crate::length::data::{Inequality, Quantity, Terms};

pub fn nothing() -> Terms {
    Terms::default()
}

pub fn one(quantity: Quantity) -> Terms {
    multiple(RBig::ONE, quantity)
}

pub fn multiple(factor: impl Into<RBig>, quantity: Quantity) -> Terms {
    Terms::from_iter([(quantity, factor.into())])
}

pub fn plus(mut left: Terms, right: &Terms) -> Terms {
    left.extend(right.iter().map(|(quantity, factor)| (quantity, factor.clone())));
    left
}

pub fn minus(mut left: Terms, right: &Terms) -> Terms {
    left.extend(right.iter().map(|(quantity, factor)| (quantity, -factor)));
    left
}

pub fn signed(negated: bool, terms: Terms) -> Terms {
    if negated { minus(nothing(), &terms) } else { terms }
}

pub fn at_least(left: &Terms, right: &Terms) -> Inequality {
    Inequality { strict: false, sum: minus(left.clone(), right) }
}

pub fn more_than(left: &Terms, right: &Terms) -> Inequality {
    Inequality { strict: true, sum: minus(left.clone(), right) }
}

pub fn equal(left: &Terms, right: &Terms) -> Vec<Inequality> {
    vec![at_least(left, right), at_least(right, left)]
}
