//! Ties in the ratio test, and starts that are short of a basis.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_refused, by_every_rule, list, outcome, solve, switches};
use crate::solve::Ties;
use crate::testing::seeded;
use crate::{Implementation, Rule, SolveOptions, Status};

fn least_index(rule: Rule) -> SolveOptions {
    SolveOptions { rule, ties: Ties::LeastIndex, ..Default::default() }
}

#[test]
fn blands_own_rule_lets_the_first_in_the_ordering_leave() {
    let text = "max\n x1 + 3 x2 + 3 x3\nst\n r1: 2 x2 + 2 x3 <= 2\n r2: x1 + x2 <= 1\nend";
    for engine in [Implementation::Fast, Implementation::Reference] {
        let own = SolveOptions { engine, ..least_index(Rule::Bland) };
        assert_eq!(switches(text, &own), "x1 x2 x3 x1");
        let slacks_first = SolveOptions { order: list("r1 r2 x1 x2 x3"), ..own.clone() };
        assert_eq!(switches(text, &slacks_first), "x1 x2 x3");
        assert_eq!(switches(text, &SolveOptions { ties: Ties::default(), ..own }), "x1 x2 x3");
    }
}

#[test]
fn a_rule_that_cycles_under_least_index_ties_is_stopped() {
    let beale = "min\n -3/4 a + 150 b - 1/50 c + 6 d\nst\n r: 1/4 a - 60 b - 1/25 c + 9 d <= 0\n \
        s: 1/2 a - 90 b - 1/50 c + 3 d <= 0\n c <= 1\nend";
    assert_eq!(outcome(beale, least_index(Rule::Bland)), "-1/20");
    assert_refused(beale, least_index(Rule::Dantzig), "switch 8 has come back after switch 14");
    let watched = SolveOptions { max_steps: Some(20), ..least_index(Rule::Dantzig) };
    assert_eq!(switches(beale, &watched), "a b c d r s a b c d r s a b c d r s a b");
}

#[test]
fn dependent_equations_take_a_start() {
    let text = "max\n x\nst\n x + y = 2\n 2x + 2y = 4\n x - z = 0\n -x - y = -2\nend";
    let start = |names: &str| SolveOptions { start: list(names), ..Default::default() };
    assert_eq!(by_every_rule(text, start("y z")), "2");
    assert_eq!([switches(text, &start("x z")), switches(text, &start("y z"))], ["", "x"]);
    assert_refused(text, start("x"), "this one has 1, and they give no feasible point");
    assert_refused(text, start("x y z"), "linearly dependent");
    assert_refused(&text.replace("= 4", "= 5"), start("y z"), "no feasible point");
    let at_bound = "max\n x\nst\n x + y = 2\n 2x + 2y = 4\nbounds\n x <= 1\nend";
    assert_eq!([switches(at_bound, &start("x y")), switches(at_bound, &start("y"))], ["", "x"]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_last_basis_is_a_start(
        rows in vec((vec(-1..=1i64, 4), 0..3usize), 1..=3),
        x in vec(0..=1i64, 4),
        cost in vec(-2..=2i64, 4),
    ) {
        let sum = |a: &[i64]| a.iter().enumerate().map(|(j, a)| format!("{a:+} x{j}")).join(" ");
        let row = |(a, relation): &(Vec<i64>, usize)| {
            let value: i64 = a.iter().zip(&x).map(|(a, x)| a * x).sum();
            format!("{} {} {value}\n", sum(a), ["=", "=", ">="][*relation])
        };
        let rows: String = rows.iter().chain(&rows[..1]).map(row).collect();
        let text = format!("max\n{}\nst\n{rows}bounds\nx0 <= 1\nx1 <= 1\nend", sum(&cost));
        let first = solve(&text, SolveOptions::default()).unwrap();
        let start = list(&first.chosen().join("\n"));
        let again = solve(&text, SolveOptions { start, ..least_index(Rule::Bland) }).unwrap();
        prop_assert_ne!(first.status(), Status::Infeasible);
        prop_assert_eq!((first.status(), first.objective()), (again.status(), again.objective()));
    }
}
