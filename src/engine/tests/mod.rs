//! The engines on general instances: against brute force, against each other, and on bad input.

mod cubes;
mod games;
mod locality;
mod programs;
mod rounds;

use fixedbitset::FixedBitSet;

use super::Implementation;
use crate::rule::Driver;
use crate::testing::law;

const BOTH: [Implementation; 2] = [Implementation::Reference, Implementation::Fast];

#[test]
fn the_successor_is_the_nearest_candidate_in_cyclic_order() {
    fn property(seed: u64, candidates: Vec<bool>, from: usize) -> bool {
        let size = candidates.len().max(1);
        let order = super::random::Sampler::new(seed).permutation(size);
        let set: FixedBitSet = (0..candidates.len()).filter(|&action| candidates[action]).collect();
        let distance =
            |action| (order.iter().position(|&a| a == action).unwrap() + size - from % size) % size;
        let rule = Driver::round_robin(order.clone()).resume_at(order[from % size]);
        rule.successor(&set) == set.ones().min_by_key(|&action| distance(action))
    }
    law(property as fn(_, _, _) -> _);
}

#[test]
fn the_successor_ignores_where_the_cycle_is_cut() {
    fn property(candidates: Vec<bool>, from: usize, cut: usize) -> bool {
        let size = candidates.len().max(1);
        let set: FixedBitSet = (0..candidates.len()).filter(|&action| candidates[action]).collect();
        let found = |cut| {
            Driver::round_robin((0..size).map(|k| (k + cut) % size).collect())
                .resume_at(from % size)
                .successor(&set)
        };
        found(0) == found(cut % size)
    }
    law(property as fn(_, _, _) -> _);
}
