//! Every public item that commit 4aba96a added, by its path and with its type.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use clap::ValueEnum;
use cunningham::spec::Formula;
use cunningham::{
    Answer, CellProof, Error, Failure, Format, Implementation, InputFormat, Kind, List, Model,
    PivotRule, Problem, Rational, Rule, Setup, Solution, SolveOptions, Status, View,
};
use serde::Serialize;

type Made<T> = Result<T, Error>;

const _: fn() = || {
    implement! {
        [Answer, InputFormat, List, Rule, Status]: [Debug + Clone + Eq + Send + Sync + 'static];
        [CellProof, Problem, SolveOptions]: [Debug + Clone + Send + Sync + 'static];
        [InputFormat, Rule, Status]: [Copy];
        [Answer, CellProof, Rule]: [Display];
        [Answer, Rule, Status]: [Serialize];
        [InputFormat, Rule]: [ValueEnum];
        [Rule]: [Default + Hash];
    }
    let _: fn(&Setup, Format) -> Made<String> = cunningham::export_graph;
    let _: fn(Model, u8, Kind, u8, &Formula) -> Made<CellProof> = cunningham::prove_cell;
    let _: fn(&CellProof) -> bool = CellProof::holds;
    let _: fn(&CellProof) -> Option<&Failure> = CellProof::counterexample;
    let _: fn(&str, &[u8]) -> Made<Problem> = Problem::read;
    let _: fn(List, &str) -> List = List::with_column;
    let _: fn(&Answer) -> Option<&Solution> = Answer::winners;
    let _ = [Format::Drn, Format::Order, Format::Start, Format::Tikz, Format::Latex];
    let _ = [InputFormat::Pgsolver, InputFormat::Drn, InputFormat::Mps];
    let _ = [Status::Infeasible, Status::Unbounded, Status::Stopped];
    let _ = [Rule::Cunningham, Rule::Dantzig, Rule::Zadeh, Rule::Random];
    let _ = [Rule::LeastRecentlyEntered, Rule::LeastRecentlyBasic, Rule::LeastIterationsInBasis];
};

struct Last;

impl PivotRule for Last {
    fn choose(&mut self, view: &View) -> Option<usize> {
        let (places, last): (usize, Option<usize>) = (view.places(), view.last_switch());
        assert!(view.chosen().chain(last).all(|place: usize| place < places));
        assert!(view.improving().all(|place| view.gain(place) > Some(Rational::default())));
        view.least_by(std::cmp::Reverse)
    }
}

#[test]
fn problems_and_rules() {
    let text = b"max\n x + y\nst\n a: 3 x + y <= 1\n b: x + 3 y <= 1\nend";
    let problem: Problem = Problem::read_as("my.lp", text, Some(InputFormat::Lp)).unwrap();
    let mut options = SolveOptions::default();
    (options.rule, options.seed, options.max_steps) = (Rule::Bland, 0u64, Some(9u64));
    (options.reward, options.target) = (None::<String>, None::<String>);
    (options.minimize, options.engine) = (false, Implementation::Reference);
    options.order = List::read("an ordering", b"x y a b").ok();
    options.start = List::read("a start", b"a b").ok();
    let answer: Answer = problem.solve(&options).unwrap();
    let (warnings, chosen): (&[String], &[String]) = (problem.warnings(), answer.chosen());
    assert_eq!((answer.status(), answer.steps()), (Status::Optimal, 2u64));
    assert_eq!((warnings.len(), chosen.join(" ")), (0, "x y".into()));
    let values: Vec<(&str, &Rational)> = answer.values().collect();
    assert_eq!(answer.objective(), Some(&(values[0].1 + values[1].1)));

    let mut switches = String::new();
    problem.solve_with(&options, Some(Box::new(Last)), |name: &str| switches += name).unwrap();
    assert_eq!(switches, "yx");
}
