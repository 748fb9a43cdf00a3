use num_bigint::BigInt;

use super::period::period;
use super::{LengthLaw, Recurrence};
use crate::length::allowance::{Allowance, Share};

/// The law of `length`, from n = 2, as its recurrence, polynomial, closed form and growth.
fn law(length: impl Fn(u32) -> i128) -> [String; 4] {
    let values: Vec<BigInt> = (2..40).map(|n| length(n).into()).collect();
    let steps = Default::default();
    let allowance = Allowance { time: std::time::Duration::MAX, ..Allowance::default() };
    // The period of every sequence here divides 6.
    let law = LengthLaw::of(&values, 2, 6, Share::start(&allowance, 1).meter(&steps));
    let LengthLaw { recurrence, closed_form, growth } = law.unwrap().unwrap();
    let closed_form = closed_form.map_or("none".into(), |it| it.to_string());
    [recurrence.to_string(), recurrence.polynomial(), closed_form, growth.to_string()]
}

fn fibonacci(n: u32) -> i128 {
    (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0
}

#[test]
fn a_recurrence_is_the_least_and_says_from_where_it_holds() {
    assert_eq!(
        law(|n| (1 << n) - 1),
        ["L(n) = 3·L(n−1) − 2·L(n−2) for n ≥ 4", "x^2 − 3x + 2", "2^n − 1", "2^n"]
    );
    assert_eq!(
        law(|n| if n < 7 { 5 } else { 3 }),
        ["L(n) = L(n−1) for n ≥ 8", "x − 1", "3 for n ≥ 7", "bounded"]
    );
    assert_eq!(law(|n| (n < 4).into()), ["L(n) = 0 for n ≥ 4", "1", "0 for n ≥ 4", "bounded"]);
    assert_eq!(law(|n| (n % 3).into()), ["L(n) = L(n−3) for n ≥ 5", "x^3 − 1", "none", "bounded"]);
    assert_eq!(Recurrence::fit(&[4, 6, 9].map(BigInt::from), 0), None);
}

#[test]
fn a_closed_form_is_written_without_needless_fractions() {
    type Sequence = fn(i128) -> i128;
    let forms: [(Sequence, &str, &str); 9] = [
        (|n| ((2 * n + 1) << n) - 6 * n - 2, "(2n+1)·2^n − 6n − 2", "n·2^n"),
        (|n| n << (n - 1), "n·2^(n−1)", "n·2^n"),
        (|n| (3 << (n + 1)) + 2 * n * n, "3·2^(n+1) + 2n^2", "2^n"),
        (|n| (3 * n * n) << n, "3n^2·2^n", "n^2·2^n"),
        (|n| 3i128.pow(n as u32) - ((n - 1) << n), "3^n − (n−1)·2^n", "3^n"),
        (|n| (1 << (n + 1)) / 3, "(2^(n+2) − 3 − (−1)^n)/6", "2^n"),
        (|n| n * (n + 1) / 2, "(n^2 + n)/2", "n^2"),
        (|n| n / 2, "(2n − 1 + (−1)^n)/4", "n"),
        (|n| if n % 2 == 0 { 1 << n } else { 0 }, "(2^n + (−2)^n)/2", "2^n for even n only"),
    ];
    for (length, form, growth) in forms {
        assert_eq!(law(|n| length(n.into()))[2..], [form, growth]);
    }
}

#[test]
fn a_rate_that_is_not_whole_is_cut_off_after_six_places() {
    let text = |order: &str, rate: &str| {
        format!("{order}, where ρ = {rate}… is the recurrence's greatest root")
    };
    assert_eq!(law(fibonacci)[2..], ["none".into(), text("ρ^n", "1.618033")]);
    assert_eq!(law(|n| i128::from(n) << (n / 2))[3], text("n·ρ^n", "1.414213"));
    // Only the greatest root's repeats count, and a whole rate needs no closed form.
    assert_eq!(law(|n| fibonacci(n) + i128::from(n * n))[3], text("ρ^n", "1.618033"));
    assert_eq!(law(|n| (1 << n) + i128::from(n) * fibonacci(n))[2..], ["none", "2^n"]);
}

#[test]
fn a_growth_that_only_some_n_reach_names_them() {
    type Sequence = fn(i128) -> i128;
    let growths: [(Sequence, &str); 9] = [
        (|n| if n % 2 == 1 { 1 << n } else { 7 }, "2^n for odd n only"),
        (|n| if n % 2 == 1 { 3i128.pow(n as u32) } else { 1 << n }, "3^n for odd n only"),
        // The rate is the same, and only the factor n differs.
        (|n| if n % 2 == 0 { n << n } else { 1 << n }, "n·2^n for even n only"),
        (|n| if n % 2 == 0 { n } else { 1 }, "n for even n only"),
        (|n| (n % 3) << n, "2^n for n ≡ 1, 2 (mod 3) only"),
        (|n| i128::from(n % 6 == 4) << n, "2^n for n ≡ 4 (mod 6) only"),
        // Only the constant differs, or only a slower term.
        (|n| (1 + n % 3) << n, "2^n"),
        (|n| (1 << n) + n * (n % 2), "2^n"),
        // The first values do not count.
        (|n| if n < 9 { 99 } else { (n % 2) << n }, "2^n for odd n only"),
    ];
    for (length, growth) in growths {
        assert_eq!(law(|n| length(n.into()))[3], growth);
    }
    let on_even = law(|n| if n % 2 == 0 { fibonacci(n) } else { 1 << (n / 2) });
    assert!(on_even[3].starts_with("ρ^n for even n only, where ρ = 1.618033…"), "{on_even:?}");
}

#[test]
fn the_period_is_a_multiple_of_that_of_each_component() {
    let (two, three) = ([(0, 1), (1, 0)], [(2, 3), (3, 4), (4, 2)]);
    assert_eq!(period([(0, 1), (1, 2)]), 1);
    assert_eq!(period([&two[..], &three, &[(1, 2)]].concat()), 6);
    // These edges make one component, with cycles of the lengths 2, 3 and 4.
    assert_eq!(period([&two[..], &three, &[(1, 2), (3, 0)]].concat()), 1);
}
