//! How `solve` orders a game's nodes of equal priority.

use itertools::Itertools;

use super::{solve, switches};
use crate::engine::random::Sampler;
use crate::{Implementation, Rule, SolveOptions};

const LEVELS: usize = 100;

/// A queue to which player 1 adds up to 5 items, and from which player 0 then takes up to 6. She
/// wins by emptying it again and again, but starts by taking nothing. Node v gets the id `ids[v]`.
fn queue(ids: &[usize]) -> String {
    let level = |v: usize| {
        let added = (0..=5).map(|items| ids[LEVELS + (v + items).min(LEVELS - 1)]).join(",");
        let taken = (0..=6).map(|items| ids[v.saturating_sub(items)]).join(",");
        let priority = if v == 0 { 2 } else { 1 };
        format!("{} {priority} 1 {added};\n{} 0 0 {taken};\n", ids[v], ids[LEVELS + v])
    };
    (0..LEVELS).map(level).collect()
}

#[test]
fn switch_all_takes_the_same_few_rounds_whatever_the_ids() {
    let ascending = (0..2 * LEVELS).collect_vec();
    let descending = ascending.iter().copied().rev().collect();
    let shuffled = (0..4).map(|seed| Sampler::new(seed).permutation(2 * LEVELS));
    let rounds = [ascending, descending].into_iter().chain(shuffled).map(|ids| {
        let options = SolveOptions { rule: Rule::SwitchAll, ..Default::default() };
        let plain = SolveOptions { engine: Implementation::Reference, ..options.clone() };
        let game = queue(&ids);
        assert_eq!(switches(&game, &plain), switches(&game, &options));
        solve(&game, options).unwrap().steps()
    });
    let rounds = rounds.collect_vec();
    assert!(rounds.iter().all_equal() && rounds[0] <= 4, "{rounds:?}");
}

#[test]
fn only_switch_all_prefers_the_farther_cycle_to_the_higher_id() {
    // Node 2 has the most edges into it, so the search meets it before node 1.
    let game = "0 0 0 1,2;\n1 2 1 1;\n2 2 1 2;\n3 0 1 2;";
    let by = |rule| switches(game, &SolveOptions { rule, ..Default::default() });
    assert_eq!([Rule::Cunningham, Rule::Bland, Rule::SwitchAll].map(by), ["0^1", "0^1", ""]);
}
