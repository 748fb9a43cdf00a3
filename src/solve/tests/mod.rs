//! `solve` on LPs and MDPs: against brute force, on the classic examples, and on bad input.

mod bases;
mod games;
mod processes;
mod programs;
mod targets;

use clap::ValueEnum;

use crate::{Answer, Implementation, List, Problem, Rule, SolveOptions};

fn list(text: &str) -> Option<List> {
    List::read("list", text.as_bytes()).ok()
}

fn solve(text: &str, options: SolveOptions) -> Result<Answer, String> {
    let problem = Problem::read("f", text.as_bytes());
    problem.and_then(|problem| problem.solve(&options)).map_err(|error| error.to_string())
}

/// The objective, or the status if there is none, or the error.
fn outcome(text: &str, options: SolveOptions) -> String {
    let show =
        |it: Answer| it.objective().map_or(format!("{:?}", it.status()), ToString::to_string);
    solve(text, options).map_or_else(|error| error, show)
}

/// The names of the switches.
fn switches(text: &str, options: &SolveOptions) -> String {
    let (problem, mut names) = (Problem::read("f", text.as_bytes()).unwrap(), Vec::new());
    problem.solve_with(options, None, |name| names.push(name.to_string())).unwrap();
    names.join(" ")
}

/// The one outcome that all rules reach. Both engines must give the very same answer.
fn by_every_rule(text: &str, options: SolveOptions) -> String {
    let is_lp = Problem::read("f", text.as_bytes()).is_ok_and(|problem| problem.is_lp());
    let rules = Rule::value_variants().iter().filter(|&&rule| !is_lp || rule != Rule::SwitchAll);
    let outcomes = rules.map(|&rule| {
        let options = SolveOptions { rule, max_steps: Some(1000), ..options.clone() };
        let plain = SolveOptions { engine: Implementation::Reference, ..options.clone() };
        assert_eq!(solve(text, plain), solve(text, options.clone()), "{text}");
        outcome(text, options)
    });
    outcomes
        .reduce(|first, next| {
            assert_eq!(first, next, "{text}");
            first
        })
        .unwrap()
}

#[track_caller]
fn assert_refused(text: &str, options: SolveOptions, message: &str) {
    let error = solve(text, options).unwrap_err();
    assert!(error.contains(message), "{error}");
}

/// `text` with a few bytes replaced gets an answer or an error, and the verifier never objects.
fn survives_damage(text: &str, at: proptest::sample::Index, length: usize, insert: &str) {
    let (mut text, at) = (text.to_string(), at.index(text.len() - length));
    text.replace_range(at..at + length, insert);
    let answer =
        Problem::read("f", text.as_bytes()).and_then(|it| it.solve(&SolveOptions::default()));
    assert!(!matches!(answer, Err(crate::Error::Engine(_))), "{text}");
}

#[test]
fn a_rule_that_breaks_its_contract_is_stopped() {
    struct Fixed(Option<usize>);
    impl crate::PivotRule for Fixed {
        fn choose(&mut self, _: &crate::View) -> Option<usize> {
            self.0
        }
    }
    let problem = Problem::read("f", b"max\n x\nst\n x <= 1\nend").unwrap();
    for choice in [None, Some(1), Some(9)] {
        let answer =
            problem.solve_with(&SolveOptions::default(), Some(Box::new(Fixed(choice))), |_| {});
        assert!(answer.unwrap_err().to_string().starts_with("the rule "));
    }
}

#[test]
fn edges_of_a_game_have_names_and_ids() {
    let game = "3 2 0 3,7 \"7\";\n7 1 0 7,9 \"twin\";\n9 4 0 3,9 \"twin\";\n11 0 1 3 \"odd\";";
    let start =
        |text: &str| SolveOptions { start: list(text), max_steps: Some(0), ..Default::default() };
    assert_eq!(solve(game, start("3^1 7^0 9^1")).unwrap().chosen(), ["3^1", "7^0", "9^1"]);
    for (text, message) in [
        ("3^1\ntwin^0", "list, line 2: several nodes"),
        ("3^2", "those of its node are 0 to 1"),
        ("odd^0", "a node of player 1"),
        ("3^1 3^0", "node 3 is repeated"),
        ("3^1 7^1", "missing node 9"),
    ] {
        assert_refused(game, start(text), message);
    }
    assert_refused(
        game,
        SolveOptions { rule: Rule::Dantzig, ..Default::default() },
        "only an MDP or an LP",
    );
}

#[test]
fn the_callback_gets_each_switch_of_a_round_and_an_own_rule_still_pivots() {
    struct First;
    impl crate::PivotRule for First {
        fn choose(&mut self, view: &crate::View) -> Option<usize> {
            view.improving().min()
        }
    }
    let game = "0 1 0 0,2;\n1 1 0 1,2;\n2 2 1 2;";
    let options = SolveOptions { rule: Rule::SwitchAll, ..Default::default() };
    assert_eq!(switches(game, &options), "0^1 1^1");
    let problem = Problem::read("f", game.as_bytes()).unwrap();
    let own = problem.solve_with(&options, Some(Box::new(First)), |_| {}).unwrap();
    assert_eq!([problem.solve(&options).unwrap().steps(), own.steps()], [1, 2]);
}
