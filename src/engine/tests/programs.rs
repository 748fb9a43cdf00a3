use std::sync::Arc;

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::BOTH;
use crate::Rational;
use crate::engine::mdp::{self, Mdp, MdpNode, Transition};
use crate::engine::random::Sampler;
use crate::engine::simplex::{self, Lp, Pivot, certify};
use crate::engine::{Change, EngineError};
use crate::rule::Driver;
use crate::testing::seeded;

fn number(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

fn program(a: &[Vec<i64>], b: &[i64], c: &[i64]) -> Lp {
    let mut lp = Lp {
        b: b.iter().copied().map(number).collect(),
        c: c.iter().copied().map(number).collect(),
        ..Lp::zero(b.len(), c.len())
    };
    for (i, j) in (0..b.len()).cartesian_product(0..c.len()) {
        lp.add(i, j, &number(a[i][j]));
    }
    lp
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn policy_iteration_and_the_simplex_method_agree_at_every_step(seed: u64) {
        let mut sampler = Sampler::new(seed);
        let mdp = Arc::new(sampler.mdp(2..=16, 1..=3));
        let (lp, start) = (mdp.to_lp().unwrap(), sampler.strategy(mdp.degrees()));
        let mut policies = BOTH.map(|kind| mdp::start(&mdp, &start, kind).unwrap());
        let mut bases = BOTH.map(|kind| simplex::start(&lp, &start, kind).unwrap());
        let mut detours = sampler.permutation(lp.c.len()).into_iter().take(3);
        let rule = Driver::round_robin(sampler.permutation(lp.c.len()));
        loop {
            let [plain, tuned] = &policies;
            prop_assert!((0..mdp.nodes.len()).all(|v| plain.value(v) == tuned.value(v)));
            let expected = (plain.chosen(), plain.improving(), plain.objective());
            prop_assert_eq!(&expected, &(tuned.chosen(), tuned.improving(), tuned.objective()));
            for basis in &bases {
                prop_assert_eq!(&expected, &(basis.chosen(), basis.improving(), basis.objective()));
            }
            let Some(action) = detours.next().or_else(|| rule.successor(plain.improving())) else { break };
            let changes = policies.iter_mut().map(|e| e.switch(action));
            let changes = changes.chain(bases.iter_mut().map(|e| e.switch(action)));
            prop_assert!(changes.map(Result::unwrap).collect_vec().iter().all_equal());
        }
    }

    #[test]
    fn any_ordering_and_start_reach_the_same_certified_optimum(seed: u64) {
        let mut sampler = Sampler::new(seed);
        let mdp = sampler.mdp(2..=14, 1..=3);
        let lp = mdp.to_lp().unwrap();
        let optima = BOTH.map(|kind| {
            let mut engine = simplex::start(&lp, &sampler.strategy(mdp.degrees()), kind).unwrap();
            Driver::round_robin(sampler.permutation(lp.c.len())).finish(engine.as_mut()).unwrap();
            certify(&lp, &engine.primal(), &engine.dual()).unwrap()
        });
        prop_assert_eq!(&optima[0], &optima[1]);
    }

    /// These programs come from no MDP: they can be degenerate, unbounded or singular.
    #[test]
    fn all_simplex_methods_agree_on_any_program(
        a in vec(vec(prop_oneof![Just(0i64), -3..=3i64], 10), 6),
        x in vec(prop_oneof![8 => 0..=3i64, 1 => Just(-1)], 6),
        c in vec(-3..=3i64, 10),
        columns in vec(0..10usize, 12),
        scales in vec(prop::sample::select(&["1", "1", "2/3", "1000", "2305843009213693951", "1/99991"][..]), 16),
    ) {
        let b = a.iter().map(|row| row.iter().zip(&x).map(|(p, q)| p * q).sum()).collect_vec();
        let mut lp = program(&a, &b, &c);
        let scale = |k: usize| crate::number::rational(scales[k]).unwrap();
        for (j, column) in lp.columns.iter_mut().enumerate() {
            column.iter_mut().for_each(|(&i, a)| *a *= scale(j) * scale(10 + i));
        }
        lp.b.iter_mut().enumerate().for_each(|(i, b)| *b *= scale(10 + i));
        all_three_agree(&lp, &[0, 1, 2, 3, 4, 5], &columns);
    }

    /// Five of seven variables have an upper bound, and the start may have them anywhere within it.
    #[test]
    fn bounds_make_the_same_pivots_as_their_rows(
        a in vec(vec(-2..=2i64, 7), 3),
        x in vec(0..=1i64, 7),
        slacks in vec(0..=1i64, 3),
        c in vec(-3..=3i64, 10),
        columns in vec(0..15usize, 16),
        scale in prop::sample::select(&["1", "1", "2/3", "7^300"][..]),
        least_index: bool,
    ) {
        let unit = |len: usize, at: usize| (0..len).map(move |k| i64::from(k == at));
        let rows = (0..3).map(|i| a[i].iter().copied().chain(unit(8, i)).collect_vec());
        let rows = rows.chain((0..5).map(|j| unit(10, j).chain(unit(5, j)).collect())).collect_vec();
        let b = (0..3).map(|i| slacks[i] + a[i][0] * x[0] + a[i][1] * x[1]);
        let b = b.chain((0..5).map(|j| x[j] * if j < 2 { 1 } else { 2 })).collect_vec();
        let mut lp = program(&rows, &b, &[c, vec![0; 5]].concat());
        let scale = crate::number::rational(scale).unwrap();
        lp.b.iter_mut().chain(&mut lp.c[..3]).for_each(|it| *it *= &scale);
        let order = least_index.then(|| columns.iter().copied().unique().collect_vec());
        agree_with_ties(&lp, &[0, 1, 7, 8, 9, 12, 13, 14], &columns, order.as_deref());
        agree_with_ties(&lp, &[0, 5, 7, 10, 11, 12, 13, 14], &columns, order.as_deref());
    }
}

/// The tableau and both tuned engines are in the same state as these columns enter.
fn all_three_agree(lp: &Lp, basis: &[usize], columns: &[usize]) {
    agree_with_ties(lp, basis, columns, None);
}

fn agree_with_ties(lp: &Lp, basis: &[usize], columns: &[usize], order: Option<&[usize]>) {
    let [plain, tuned] = BOTH.map(|kind| simplex::start(lp, basis, kind));
    let engines =
        Vec::from_iter([plain, tuned].into_iter().chain(simplex::start_in_integers(lp, basis)));
    assert!(engines.iter().map(|it| it.as_ref().err()).all_equal());
    let mut engines = engines.into_iter().flatten().collect_vec();
    engines.iter_mut().for_each(|it| order.into_iter().for_each(|order| it.break_ties_by(order)));
    for &column in columns {
        let states = engines.iter_mut().map(|e| {
            let pivot = (e.direction(column), e.switch(column), e.last_pivot());
            let costs =
                (0..lp.c.len()).map(|j| (e.gain(j), e.compare_gains(j, column))).collect_vec();
            (pivot, e.primal(), e.dual(), e.objective(), e.improving().clone(), costs)
        });
        states.tuple_windows().for_each(|(first, second)| assert_eq!(first, second));
    }
}

#[test]
fn lifting_copes_with_long_numbers_and_a_determinant_that_its_prime_divides() {
    let p = (1 << 61) - 1;
    let lp = program(&[vec![1, 0, p + 1, 1], vec![0, 1, 1, 1]], &[2, 1], &[0, 0, 3, 1]);
    all_three_agree(&lp, &[0, 1], &[2, 3, 0, 1]);
    let mut sampler = Sampler::new(1);
    let mut entry = |i, j| {
        if j < 8 {
            i64::from(i == j)
        } else {
            sampler.number(0..=1 << 30) as i64 * 1_000_003 - (1 << 48)
        }
    };
    let a = (0..8).map(|i| (0..16).map(|j| entry(i, j)).collect_vec()).collect_vec();
    let mut lp = program(&a, &[1; 8], &[1; 16]);
    lp.b[3] = crate::number::rational("7^200").unwrap();
    all_three_agree(&lp, &[0, 1, 2, 3, 4, 5, 6, 7], &[8, 9, 10, 11, 12, 13, 14, 15]);
}

#[test]
fn a_dense_program_goes_over_to_integers_and_makes_the_same_pivots() {
    let mut sampler = Sampler::new(3);
    let mut entry = |i, j| if j < 20 { i64::from(i == j) } else { sampler.number(0..=9) as i64 };
    let a = (0..20).map(|i| (0..60).map(|j| entry(i, j)).collect_vec()).collect_vec();
    let sums = |j: usize| if j < 20 { 0 } else { a.iter().map(|row| row[j]).sum() };
    let b = a.iter().map(|row| row[20..40].iter().sum()).collect_vec();
    let lp = program(&a, &b, &(0..60).map(sums).collect_vec());
    // The first run changes over on its way, and the second starts in integers.
    for (basis, starts_local) in [((0..20).collect_vec(), true), ((20..40).collect(), false)] {
        let mut plain = simplex::start(&lp, &basis, BOTH[1]).unwrap();
        let mut general = simplex::start_general(&lp, &basis, BOTH[1]).unwrap();
        assert_eq!(general.touched().is_some(), starts_local);
        let [mut first, mut second] =
            [0, 1].map(|_| Driver::round_robin((0..60).collect()).alone());
        while let Some(step) = first.advance(plain.as_mut()).unwrap() {
            assert_eq!(second.advance(general.as_mut()), Ok(Some(step)));
        }
        assert!(general.touched().is_none());
        assert_eq!((plain.primal(), plain.dual()), (general.primal(), general.dual()));
    }
}

#[test]
fn a_tie_that_the_weighted_column_leaves_is_broken_by_the_others() {
    // The rates equal the weights of the first two basic variables.
    let lp = program(&[vec![1, 0, 65_537], vec![0, 1, 65_544]], &[0, 0], &[0, 0, 1]);
    all_three_agree(&lp, &[0, 1], &[2]);
    let mut engine = simplex::start(&lp, &[0, 1], BOTH[0]).unwrap();
    engine.switch(2).unwrap();
    assert_eq!(engine.last_pivot(), Some(Pivot { leaving: 1, degenerate: true }));
}

#[test]
fn the_simplex_method_reports_what_it_cannot_do() {
    let lp = program(&[vec![1, 2, 0, -1, 0], vec![1, 2, 1, 0, 1]], &[1, 1], &[0, 0, 0, 1, 1]);
    let endless = program(&[vec![1, -1]], &[1], &[0, 1]);
    for kind in BOTH {
        let fault = |basis: &[usize]| simplex::start(&lp, basis, kind).err();
        assert_eq!(fault(&[0, 1]), Some(EngineError::Singular));
        assert_eq!(fault(&[2, 4]), Some(EngineError::Singular));
        assert_eq!(fault(&[2, 3]), Some(EngineError::Infeasible(3)));
        assert!(
            [&[0][..], &[0, 0], &[0, 9]]
                .iter()
                .all(|basis| matches!(fault(basis), Some(EngineError::Malformed(_))))
        );
        assert_eq!(
            simplex::start(&endless, &[0], kind).unwrap().switch(1),
            Err(EngineError::Unbounded(1))
        );
        let mut stuck = simplex::start(&lp, &[0, 2], kind).unwrap();
        assert_eq!(stuck.switch(4), Ok(Change::Level));
        assert_eq!(stuck.last_pivot(), Some(Pivot { leaving: 2, degenerate: true }));
    }
}

#[test]
fn a_wrong_certificate_is_rejected() {
    let lp = program(&[vec![1, 1]], &[1], &[1, 2]);
    let verdict = |x: [i64; 2], y: i64| certify(&lp, &x.map(number), &[number(y)]);
    assert_eq!(verdict([0, 1], 2), Ok(number(2)));
    for (x, y, fault) in [
        ([-1, 2], 3, "negative"),
        ([0, 2], 4, "row 0"),
        ([1, 0], 1, "column 1"),
        ([1, 0], 2, "differ"),
    ] {
        assert!(verdict(x, y).unwrap_err().contains(fault));
    }
}

#[test]
fn a_policy_that_never_stops_is_reported() {
    let edge = |to, reward| Transition { to, reward: number(reward) };
    let round_trip = MdpNode::Chance(vec![(number(1), edge(1, 0)), (number(0), edge(0, 0))]);
    for (kind, target, reward) in itertools::iproduct!(BOTH, [1, 2], [0, 1]) {
        let mdp = Arc::new(Mdp {
            nodes: vec![
                MdpNode::Sink,
                MdpNode::Choice(vec![edge(0, 0), edge(target, reward)]),
                round_trip.clone(),
            ],
        });
        assert_eq!(mdp::start(&mdp, &[1], kind).err(), Some(EngineError::NeverStops(1)));
        assert_eq!(
            mdp::start(&mdp, &[0], kind).unwrap().switch(1),
            Err(EngineError::NeverStops(1))
        );
    }
}

#[test]
fn probabilities_must_add_up_to_one() {
    let half = (Rational::new(1.into(), 2.into()), Transition { to: 0, reward: number(0) });
    let mdp = Mdp { nodes: vec![MdpNode::Sink, MdpNode::Chance(vec![half])] };
    assert_eq!(
        mdp.validate().unwrap_err().to_string(),
        "node 1 has probabilities that add up to 1/2, not 1"
    );
}
