use num_bigint::BigInt;

use super::{LengthLaw, Recurrence};

/// The law of `length`, from n = 2, as its recurrence, polynomial, closed form and growth.
fn law(length: impl Fn(u32) -> i128) -> [String; 4] {
    let values: Vec<BigInt> = (2..40).map(|n| length(n).into()).collect();
    let LengthLaw { recurrence, closed_form, growth } = LengthLaw::of(&values, 2).unwrap();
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
        (|n| if n % 2 == 0 { 1 << n } else { 0 }, "(2^n + (−2)^n)/2", "2^n"),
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
