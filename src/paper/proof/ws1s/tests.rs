//! The decision procedure against brute force and MONA.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use proptest::prelude::*;

use super::logic::{Atom, Syntax};
use super::{Assignment, Decider, Logic, Term, Var};
use crate::testing::seeded;

const X: Var = Var::number(0, "x");
const A: Var = Var::set(1, "A");
const Y: Var = Var::number(2, "y");
const B: Var = Var::set(3, "B");
const Z: Var = Var::number(4, "z");
/// Brute force lets variables range below this.
const BOUND: usize = 3;

fn values(var: Var) -> Vec<BTreeSet<usize>> {
    (0..BOUND)
        .powerset()
        .filter(|set| var.is_set || set.len() == 1)
        .map(BTreeSet::from_iter)
        .collect()
}

fn is_bounded(var: Var) -> Logic {
    if var.is_set {
        Logic::for_all(Z, var.has(Z).implies(Logic::less(Z, BOUND)))
    } else {
        Logic::less(var, BOUND)
    }
}

/// The meaning of a formula, all of whose quantifiers are bounded.
fn evaluate(formula: &Logic, assignment: &Assignment) -> bool {
    let value =
        |term: Term| term.var.map_or(0, |var| *assignment[&var].first().unwrap()) + term.offset;
    let holds = |part| evaluate(part, assignment);
    match formula.syntax() {
        Syntax::Constant(truth) => *truth,
        &Syntax::Atom(Atom::Member(x, set)) => assignment[&set].contains(&value(x)),
        &Syntax::Atom(Atom::Less(x, y)) => value(x) < value(y),
        &Syntax::Atom(Atom::Equal(x, y)) => value(x) == value(y),
        Syntax::Not(body) => !holds(body),
        Syntax::And(parts) => parts.iter().all(holds),
        Syntax::Or(parts) => parts.iter().any(holds),
        Syntax::Iff([x, y]) => holds(x) == holds(y),
        Syntax::Named(_, body) => holds(body),
        Syntax::Exists(vars, body) => {
            vars.iter().map(|&var| values(var)).multi_cartesian_product().any(|chosen| {
                let mut inner = assignment.clone();
                inner.extend(vars.iter().copied().zip(chosen));
                evaluate(body, &inner)
            })
        }
    }
}

/// Random formulas. With `bounded`, each quantifier ranges below [`BOUND`].
fn formulas(bounded: bool) -> impl Strategy<Value = Logic> {
    let term = || {
        (prop::sample::select(vec![Some(X), Some(Y), None]), prop_oneof![Just(0), 0..3usize])
            .prop_map(|(var, offset)| Term { var, offset })
    };
    let atom = prop_oneof![
        (term(), prop::sample::select(vec![A, B])).prop_map(|(x, set)| set.has(x)),
        (term(), term()).prop_map(|(x, y)| Logic::less(x, y)),
        (term(), term()).prop_map(|(x, y)| Logic::equal(x, y)),
    ];
    atom.prop_recursive(5, 24, 2, move |inner| {
        let bound = move |(vars, body): (Vec<Var>, Logic)| {
            let bounds = vars.iter().copied().filter(|_| bounded).map(is_bounded);
            Logic::exists(&vars, Logic::all(bounds) & body)
        };
        prop_oneof![
            inner.clone().prop_map(|x| !x),
            (inner.clone(), inner.clone()).prop_map(|(x, y)| x & y),
            (inner.clone(), inner.clone()).prop_map(|(x, y)| (x | y).named("either")),
            (inner.clone(), inner.clone()).prop_map(|(x, y)| x.iff(y)),
            (prop::sample::subsequence(vec![X, A, Y, B], 1..=2), inner).prop_map(bound),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_formulas_mean_what_brute_force_says(formula in formulas(true)) {
        let (decider, mut least) = (Decider::default(), None);
        let extent = |assignment: &Assignment| formula.free().iter().flat_map(|var| &assignment[var]).max().copied();
        for (x, a, y, b) in iproduct!(values(X), values(A), values(Y), values(B)) {
            let assignment = Assignment::from([(X, x), (A, a), (Y, y), (B, b)]);
            let expected = evaluate(&formula, &assignment);
            prop_assert_eq!(decider.holds(&formula, &assignment), expected, "{:?}", assignment);
            if expected {
                least = least.into_iter().chain([extent(&assignment)]).min();
            }
        }
        match decider.example(&formula) {
            Some(example) => {
                prop_assert!(evaluate(&formula, &example));
                prop_assert!(least.is_none_or(|least| extent(&example) == least));
            }
            None => prop_assert_eq!(least, None),
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn solutions_are_counted_as_brute_force_counts_them(formula in formulas(true)) {
        let others = formula.free().iter().copied().filter(|&var| var != X).collect_vec();
        let count = |x: usize| {
            let within = |&var: &Var| values(var).into_iter().filter(move |set| set.last() <= Some(&x));
            let cases = others.iter().map(within).multi_cartesian_product();
            let assign = |case| others.iter().copied().zip(case).chain([(X, [x].into())]).collect();
            cases.filter(|case| evaluate(&formula, &assign(case.clone()))).count().into()
        };
        let expected: Vec<num_bigint::BigUint> = (0..BOUND).map(count).collect();
        prop_assert_eq!(Decider::default().tally(&formula, X).up_to(BOUND - 1), expected);
    }
}

/// What MONA prints for `formula`.
fn ask_mona(formula: &Logic) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, super::mona::program("", formula)).unwrap();
    let output = std::process::Command::new("mona").arg("-q").arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    String::from_utf8(output.stdout).unwrap()
}

/// `formula` under quantifiers: each a variable, and whether it is universal.
fn quantified(formula: Logic, prefix: &[(Var, bool)]) -> Logic {
    prefix.iter().fold(formula, |body, &(var, is_universal)| match is_universal {
        true => Logic::for_all(var, body),
        false => Logic::exists(&[var], body),
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    #[ignore = "needs MONA; .ci/run has it"]
    fn random_unbounded_formulas_mean_what_mona_says(
        body in formulas(false),
        prefix in prop::collection::vec((prop::sample::select(vec![X, A, Y, B]), any::<bool>()), 0..5),
    ) {
        let (formula, decider) = (quantified(body, &prefix), Decider::default());
        let verdict = ask_mona(&formula);
        let cases = [
            (formula.clone(), "Formula is unsatisfiable", "A satisfying example of least length ("),
            (!formula, "Formula is valid", "A counter-example of least length ("),
        ];
        for (formula, none, some) in cases {
            let example = decider.example(&formula);
            prop_assert_eq!(example.is_none(), verdict.starts_with(none), "{}", verdict);
            if let (Some(example), Some((_, rest))) = (example, verdict.split_once(some)) {
                let length = example.values().flatten().max().map_or(0, |last| last + 1);
                // MONA may give the length 0 to an example whose numbers are all 0.
                let theirs: usize = rest.split(')').next().unwrap().parse().unwrap();
                prop_assert_eq!(length.max(1), theirs.max(1), "{}", verdict);
            }
        }
    }
}

#[test]
fn unbounded_quantifiers_range_over_all_numbers_and_finite_sets() {
    let is_valid = |formula: Logic| Decider::default().example(&!formula).is_none();
    assert!(is_valid(Logic::exists(&[Y], Logic::less(X + 5, Y))));
    assert!(!is_valid(Logic::exists(&[Y], Logic::less(Y, X))));
    assert!(is_valid(Logic::exists(&[X], !A.has(X))));
    assert!(is_valid(!Logic::exists(&[A], Logic::for_all(X, A.has(X)))));
    let descends = Logic::for_all(Y, A.has(Y + 1).implies(A.has(Y)));
    assert!(is_valid((A.has(X) & descends).implies(A.has(0))));
    let evens =
        A.has(0) & Logic::for_all(Y, Logic::less(Y, X).implies(A.has(Y).iff(!A.has(Y + 1))));
    let large_even = Logic::exists(&[A], evens & A.has(X)) & Logic::less(6, X);
    assert_eq!(
        Decider::default().example(&large_even),
        Some(Assignment::from([(X, BTreeSet::from([8]))]))
    );
}
