//! Linear programs, in both formats.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_refused, by_every_rule, list, outcome, solve, survives_damage};
use crate::file::{lp, mps};
use crate::solve::lp::certificate;
use crate::testing::seeded;
use crate::{Problem, Rational, Rule, SolveOptions};

const ALL_OF_LP: &str = "\\ a comment\nMAXIMIZE\n obj: 2x + 1.5e0 y - z\n + 1/3 + w\nSubject To\n \
    first: x + y + 1 <= 5\n -2 <= x - z <= 2.5\n end: y + w = 3\n z + x >= -10\nBounds\n -inf <= x <= 3\n \
    z free\n 1 <= y\n w <= 1\nGenerals\nEnd\n";
const ALL_OF_MPS: &str = "* a comment\nNAME test\nOBJSENSE\n MAX\nROWS\n N obj $cost\n L first\n E c2\n E end\n G c4\n\
    COLUMNS\n x obj 2 first 1\n x c2 1 c4 1\n y obj 15D-1 first 1\n y end 1\n z obj -1 c2 -1\n z c4 1\n \
    w obj 1 end 1\nRHS\n rhs first 4 obj -1/3\n rhs c2 2.5 end 3\n c4 -10\nRANGES\n c2 -4.5\nBOUNDS\n MI b x\n \
    UP b x 3\n FR b z\n LO b y 1\n UP w 1\nENDATA\n";

#[test]
fn both_formats_state_the_same_program() {
    assert_eq!(lp::read("f", ALL_OF_LP).unwrap(), mps::read("f", ALL_OF_MPS).unwrap());
    assert_eq!(by_every_rule(ALL_OF_LP, SolveOptions::default()), "53/6");
}

#[test]
fn fixed_mps_may_have_spaces_in_names() {
    let text = "NAME          A B\nROWS\n N  THE COST\n G  ROW 1\nCOLUMNS\n    \
        MY X      THE COST  2.             ROW 1     3.\nRHS\n              ROW 1     1.\nENDATA\n";
    let options = SolveOptions { order: list("ROW 1\nMY X"), ..Default::default() };
    assert_eq!(outcome(text, options), "2/3");
}

#[test]
fn dantzigs_rule_visits_every_vertex_of_the_klee_minty_cube() {
    for d in 1..=9u32 {
        let sum = |to: u32, last: u32| {
            (1..=to).map(|j| format!("+ {} x{j}", 2u64.pow(last - j))).join(" ")
        };
        let rows = (1..=d).map(|i| format!("{} + x{i} <= {}", sum(i - 1, i + 1), 5u64.pow(i)));
        let text = format!("max\n{}\nst\n{}\nend", sum(d, d), rows.format("\n"));
        let answer =
            solve(&text, SolveOptions { rule: Rule::Dantzig, ..Default::default() }).unwrap();
        assert_eq!(
            (answer.steps(), answer.objective().unwrap().to_string()),
            ((1 << d) - 1, 5u64.pow(d).to_string())
        );
    }
}

#[test]
fn no_rule_cycles_on_beales_example() {
    let text = "min\n -3/4 a + 150 b - 1/50 c + 6 d\nst\n 1/4 a - 60 b - 1/25 c + 9 d <= 0\n \
        1/2 a - 90 b - 1/50 c + 3 d <= 0\n c <= 1\nend";
    assert_eq!(by_every_rule(text, SolveOptions::default()), "-1/20");
}

#[test]
fn dependent_rows_and_empty_programs_are_solved() {
    for (text, expected) in [
        ("max\n x\nst\n x + y = 2\n 2x + 2y = 4\n x - z = 0\n -x - y = -2\nend", "2"),
        ("max\n x\nst\n x - y = 0\n y - x = 0\nend", "Unbounded"),
        ("min\n 7\nend", "7"),
        ("max\n x\nend", "Unbounded"),
        ("min\n x\nst\n x >= -inf\nbounds\n x >= -3\nend", "-3"),
        ("max\n x\nbounds\n x <= -1\nend", "Infeasible"),
        ("max\n x\nst\n 0 x >= 1\nend", "Infeasible"),
    ] {
        assert_eq!(by_every_rule(text, SolveOptions::default()), expected, "{text}");
    }
}

/// The best vertex of {(x, y) : a·x + b·y ≤ c for each row}, within a box of this size.
fn best_vertex(rows: &[[i64; 3]], cost: [i64; 2], size: i64) -> Option<Rational> {
    let rows = [rows, &[[1, 0, size], [-1, 0, size], [0, 1, size], [0, -1, size]]].concat();
    let vertices = rows.iter().cartesian_product(&rows).filter_map(|([a, b, c], [d, e, f])| {
        let (x, y, below) = (c * e - b * f, a * f - c * d, a * e - b * d);
        let is_feasible = below > 0 && rows.iter().all(|[a, b, c]| a * x + b * y <= c * below);
        is_feasible.then(|| Rational::new((cost[0] * x + cost[1] * y).into(), below.into()))
    });
    vertices.max()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_rule_finds_the_best_vertex(
        cost in [-3..=3i64, -3..=3i64],
        rows in vec(([-3..=3i64, -3..=3i64], any::<[bool; 2]>(), -4..=2i64, 0..=6i64), 0..=3),
        bounds in [(any::<[bool; 2]>(), -3..=1i64, 0..=4i64), (any::<[bool; 2]>(), -3..=1i64, 0..=4i64)],
    ) {
        let mut halves = Vec::new();
        let mut line = |[a, b]: [i64; 2], middle: String, [has_low, has_high]: [bool; 2], low: i64, width: i64| {
            halves.extend(has_low.then_some([-a, -b, -low]).into_iter().chain(has_high.then_some([a, b, low + width])));
            let end = |has: bool, value: i64, open: &str| if has { value.to_string() } else { open.into() };
            format!("{} <= {middle} <= {}\n", end(has_low, low, "-inf"), end(has_high, low + width, "inf"))
        };
        let mut text = format!("max\n{} x {:+} y\nst\n", cost[0], cost[1]);
        for ([a, b], ends, low, width) in rows {
            text += &line([a, b], format!("{a} x {b:+} y"), ends, low, width);
        }
        text += "bounds\n";
        for ((ends, low, width), (unit, name)) in bounds.into_iter().zip([([1, 0], "x"), ([0, 1], "y")]) {
            text += &line(unit, name.into(), ends, low, width);
        }
        let expected = match [1000, 2000].map(|size| best_vertex(&halves, cost, size)) {
            [Some(near), Some(far)] if near == far => near.to_string(),
            [_, Some(_)] => "Unbounded".into(),
            _ => "Infeasible".into(),
        };
        prop_assert_eq!(by_every_rule(&text, SolveOptions::default()), expected);
    }

    #[test]
    fn a_damaged_program_is_refused_or_solved(
        at: prop::sample::Index,
        length in 0..4usize,
        insert in "[0-9xyeE.:/<=> \n#é+-]{0,3}",
    ) {
        [ALL_OF_LP, ALL_OF_MPS].iter().for_each(|text| survives_damage(text, at, length, &insert));
    }
}

#[test]
fn a_bad_program_gets_its_cause_and_line() {
    for (text, from, to, message) in [
        (ALL_OF_LP, "Generals\n", "Generals\n y\n", "line 16: the variable y is an integer"),
        (ALL_OF_LP, "Generals\n", "Binary z\n", "line 15: the variable z is binary"),
        (ALL_OF_LP, "Generals\n", "Semi-continuous\n w\n", "w is semi-continuous"),
        (ALL_OF_LP, "Generals", "SOS\n s: S1:: x:1", "line 15: the section \"SOS\""),
        (ALL_OF_LP, "1.5e0 y", "1,5y", "line 3: expected `+`, `-` or `Subject To`, but found `,`"),
        (ALL_OF_LP, "2x", "[ x ^ 2 ]", "only linear terms"),
        (ALL_OF_LP, "<= 5", "<= 5 y", "line 6: expected a new line"),
        (ALL_OF_LP, "<= 5", "<= y", "line 6: expected a number on this side"),
        (ALL_OF_LP, "<= 2.5", ">= 2.5", "line 7: the two relations"),
        (ALL_OF_LP, "1/3", "1/0", "line 4: \"1/0\" divides by zero"),
        (ALL_OF_LP, "w <= 1", "w <= -inf", "line 14: no number meets"),
        (
            ALL_OF_MPS,
            " y obj",
            " m 'MARKER' 'INTORG'\n y obj",
            "line 15: the variable y is an integer",
        ),
        (ALL_OF_MPS, "FR b z", "BV b z", "line 28: the variable z is binary"),
        (ALL_OF_MPS, "y end 1", "y first 1", "line 15: this entry of row first is given twice"),
        (ALL_OF_MPS, "y end 1", "y nothing 1", "line 15: ROWS has no row \"nothing\""),
        (ALL_OF_MPS, "UP w 1", "UP w -1", "line 30: w has a negative upper bound"),
        (ALL_OF_MPS, "RANGES", "QUADOBJ", "line 24: the section \"QUADOBJ\""),
        (ALL_OF_MPS, "ENDATA", "", "cut short"),
    ] {
        assert_refused(&text.replace(from, to), SolveOptions::default(), message);
    }
}

#[test]
fn what_the_author_may_not_have_meant_gets_a_warning() {
    for (from, to, message) in [
        ("End\n", "", "cut short"),
        ("w <= 1", "w <= 1e30", "not as infinity"),
        ("w <= 1", "w <= -1", "below its lower bound"),
        ("w <= 1", "v <= 1", "appears nowhere else"),
        ("2x", "x/2", "x/2 is read as the name"),
    ] {
        let problem = Problem::read("f", ALL_OF_LP.replace(from, to).as_bytes()).unwrap();
        assert!(matches!(problem.warnings(), [only] if only.contains(message)), "{message}");
    }
}

#[test]
fn a_basis_and_an_ordering_are_checked() {
    let text = "max\n x + y\nst\n r: x + y <= 2\n x: x + y <= 3\nbounds\n y <= 1\nend";
    let start = |names: &str| SolveOptions { start: list(names), ..Default::default() };
    assert_eq!(solve(text, start("x x^slack")).unwrap().steps(), 0);
    assert_eq!(solve(text, start("r x^slack y")).unwrap().steps(), 1);
    for (names, message) in [
        ("x r", "puts r out of its bounds"),
        ("x y", "linearly dependent"),
        ("y^upper", "a basis has 3"),
        ("x\nv", "line 2: \"v\" is not"),
    ] {
        assert_refused(text, start(names), message);
    }
    assert_refused(
        text,
        SolveOptions { order: list("y x"), ..Default::default() },
        "missing r, x^slack",
    );
}

#[test]
fn the_verifier_rejects_each_kind_of_wrong_certificate() {
    let (program, _) = lp::read("f", "max\n x\nst\n a: x - y <= 1\n b: y <= 2\nend").unwrap();
    let v = |values: [i64; 2]| values.map(|it| Rational::from_integer(it.into()));
    assert_eq!(certificate::optimal(&program, &v([3, 2]), &v([1, 1])), Ok(()));
    let faults = [
        (certificate::optimal(&program, &v([4, 2]), &v([1, 1])), "a leaves"),
        (certificate::optimal(&program, &v([2, 2]), &v([1, 1])), "differ"),
        (certificate::optimal(&program, &v([1, 0]), &v([1, 0])), "y has no bound"),
        (certificate::infeasible(&program, &v([0, 1])), "no contradiction"),
        (certificate::infeasible(&program, &v([0, -1])), "no bound"),
        (certificate::unbounded(&program, &v([0, 0]), &v([1, 1])), "b leaves"),
        (certificate::unbounded(&program, &v([0, 0]), &v([0, 0])), "does not improve"),
        (certificate::unbounded(&program, &v([-1, 0]), &v([0, 0])), "x leaves"),
    ];
    faults
        .into_iter()
        .for_each(|(fault, message)| assert!(fault.unwrap_err().contains(message), "{message}"));
}

#[test]
fn the_reference_engine_refuses_a_tableau_past_its_limit() {
    let text = format!("max\n x\nst\n{}end", "x <= 1\n".repeat(1200));
    let options = SolveOptions { engine: crate::Implementation::Reference, ..Default::default() };
    assert_refused(&text, options, "tableau would have more");
}
