//! The field's published constructions, and all else that a family file can say.

use serde_json::Value;

use super::snapshots::assert_snapshot;
use super::{assert_has, run, run_with};

const WIDE_GAME: &str = "tests/data/wide-game.toml";
const WIDE_MDP: &str = "tests/data/wide-mdp.toml";

fn switches(family: &str, options: &str) -> String {
    run(&format!("trace --family {family} {options} --format switches"), 0).out
}

#[test]
fn each_construction_has_its_stated_length_in_each_of_its_models() {
    type Length = fn(usize) -> usize;
    let cases: [(&str, &str, usize, Length); 6] = [
        ("melekopoglou-condon", "mdp lp", 2, |n| (1 << n) - 1),
        ("disser-mosis", "mdp lp", 2, |n| (4 << n) - n - 5),
        ("klee-minty", "mdp lp", 2, |n| (1 << n) - 1),
        ("friedmann", "game", 2, |n| (9 << n) - 9),
        ("zadeh", "game mdp lp", 3, |n| ((18 * n - 7) << (n - 1)) - 4 * n - 3),
        ("recency", "game", 4, |n| ((11 * n + 12) << (n - 3)) - 5 * n + 3),
    ];
    for (family, models, least_n, length) in cases {
        for n in [least_n, least_n + 1] {
            let own = switches(family, &format!("-n {n}"));
            assert_eq!(own.lines().count(), length(n), "{family}, n = {n}");
            for model in models.split(' ').skip(1) {
                let other = switches(family, &format!("-n {n} --model {model}"));
                assert_eq!(other.lines().count(), length(n), "{family}, n = {n}, {model}");
                // The MDP of `zadeh` counts as its game does, but with other switches.
                assert_eq!(other == own, family != "zadeh", "{family}");
            }
        }
    }
    assert_eq!(switches("recency", "-n 3").lines().count(), 32);
    let rounds = [2, 6, 7].map(|n| switches("switchallexp", &format!("-n {n}")).lines().count());
    assert_eq!(rounds, [30, 630, 1243]);
}

#[test]
fn the_reference_engines_make_the_same_steps() {
    for (family, options) in [
        ("friedmann", "-n 3"),
        ("klee-minty", "-n 3 --model lp"),
        ("disser-mosis", "-n 4 --rule howard"),
        ("paper", "-n 3 --rule switch-all --model mdp"),
        (WIDE_GAME, "-n 6"),
        (WIDE_GAME, "-n 5 --model lp"),
        (WIDE_GAME, "-n 5 --model mean-payoff --rule switch-all"),
        (WIDE_MDP, "-n 4"),
    ] {
        let tuned = switches(family, options);
        assert!(!tuned.is_empty(), "{family} {options}");
        assert_eq!(switches(family, &format!("{options} --engine reference")), tuned);
    }
    assert_eq!(switches(WIDE_MDP, "-n 4 --model lp"), switches(WIDE_MDP, "-n 4"));
}

#[test]
fn a_step_of_switch_all_is_a_round_and_each_of_its_switches_is_explained() {
    for subject in ["--family friedmann -n 3", "-n 4 --rule switch-all"] {
        let line = run(&format!("trace {subject} --from 2 --to 2 --format switches"), 0).out;
        let round: Vec<&str> = line.split_whitespace().collect();
        assert!(round.len() > 1, "{line}");
        let json = run(&format!("trace {subject} --from 2 --to 2 --json"), 0).json();
        assert_eq!(json["switches"], Value::from(round.clone()));
        let step = run(&format!("step {subject} 2"), 0).out;
        round.iter().for_each(|edge| assert_has(&step, &format!("\n{edge} improves")));
        let picture = run(&format!("export {subject} --step 2 --format svg"), 0).out;
        assert_eq!(picture.matches("class=\"edge switch").count(), round.len());
    }
    assert_eq!(run("trace -n 3 --to 1 --json", 0).json().get("switches"), None);
}

#[test]
fn what_a_construction_lacks_is_refused() {
    for (line, cause) in [
        ("trace -n 3 --rule howard --model lp", "an LP has no such pivot"),
        ("step --family zadeh -n 3 1 --rule switch-all --model lp", "an LP has no such pivot"),
        ("prove --family four --rule switch-all --model lp", "an LP has no such pivot"),
        ("trace --family klee-minty -n 3 --model game", "no priorities"),
        ("export --family klee-minty -n 3 --format pgsolver", "no priorities"),
        ("export --family disser-mosis -n 3 --format cube", "a cube needs 2"),
        ("step --family friedmann -n 3 1 --edge d2^2", "no edge of player 0"),
    ] {
        assert_has(&run(line, 2).err, cause);
    }
    assert_has(&run("trace --family klee-minty -n 2 --base 5", 0).err, "--base has no effect");
}

#[test]
fn a_member_past_the_limit_on_edges_is_refused() {
    let row = |letter: char| {
        let fans = ["'z[*]'"; 10].join(", ");
        format!("{letter} = {{ layers = '1..n', owner = 0, priority = 2, to = [{fans}] }}\n")
    };
    let file = format!(
        "least_n = 2\nrule = 'switch-all'\n[nodes]\n{}{}\
         z = {{ layers = '1..n', priority = 2, to = ['t'] }}\nt = {{ priority = 1, to = ['t'] }}",
        row('a'),
        row('b')
    );
    assert_has(&run_with("trace --family - -n 250", &file, 2).err, "limit of 1,000,000");
}

#[test]
fn a_rate_that_passes_1_only_for_a_large_n_is_found_at_that_n() {
    let file = "least_n = 2\nrule = 'bland'\norder = ['s^0 s^1']\n[nodes]\n\
        s = { owner = 0, to = ['t', 't'], reward = [0, 1], rate = '2^(n-30)' }\nt = { to = ['t'] }";
    run_with("trace --family - -n 30", file, 0);
    for command in ["trace -n 31", "prove --max-seconds 1e9"] {
        let error = run_with(&format!("{command} --family -"), file, 2).err;
        assert_has(&error, "for n = 31, s has the rate 2");
    }
}

#[test]
fn the_prover_names_the_line_that_is_beyond_it() {
    let ladder = run("families ladder", 0).out;
    for (old, new, line, cause) in [
        ("\"bland\"", "\"least-recently-basic\"", "rule", "the least recently basic rule"),
        ("1\", to = [\"a[i+1]\"", "1\", to = [\"a[i+1..n]\"", "a =", "a fan in every layer"),
        ("2i+1", "3i+1", "a =", "an even K"),
    ] {
        assert_has(&ladder, old);
        let file = ladder.replacen(old, new, 1);
        let line = 1 + file.lines().position(|it| it.starts_with(line)).unwrap();
        let proof = run_with("prove --family - --json --max-work 2000", &file, 1).json();
        let result = &proof["results"][0];
        assert_has(result["reason"].as_str().unwrap(), &format!("Line {line} of -"));
        assert_has(result["reason"].as_str().unwrap(), cause);
        assert_eq!(result["cause"], "unstatable");
        assert!(result["lengths_seen"][2].is_string());
    }
}

#[test]
fn a_recurrence_that_fits_is_a_guess_and_one_that_breaks_is_none() {
    let result = |options: &str| {
        let line = format!("prove --family {options} --max-seconds 1e9 --json");
        run(&line, 1).json()["results"][0].take()
    };
    let beyond = result("four --rule least-recently-basic --model game");
    assert_eq!(beyond["guess"], "L(n) = 2·L(n−1) − L(n−2) for n ≥ 4");
    assert_eq!(beyond["guess_closed_form"], "6n − 2");
    assert_eq!([&beyond["closed_form"], &beyond["recurrence"]], [&Value::Null; 2]);
    assert_eq!(result("popcount")["guess"], Value::Null);
}

#[test]
fn the_texts_of_the_constructions() {
    let lines = [
        ("trace --family friedmann -n 2 --to 3", 0),
        ("step --family friedmann -n 2 9", 0),
        ("trace --family disser-mosis -n 2 --json --to 2", 0),
        ("step --family disser-mosis -n 3 4 --edge t^0[3]", 0),
        ("step --family klee-minty -n 2 1", 0),
        ("export --family klee-minty -n 2 --format prism", 0),
        ("export --family disser-mosis -n 2 --format order", 0),
        ("step --family tests/data/wide-game.toml -n 5 1", 0),
        ("prove --family late-change --latex", 0),
        ("prove --family disser-mosis --latex --model lp", 0),
        ("prove --family ladder --rule least-recently-basic --latex --max-work 3000", 1),
    ];
    let texts =
        lines.map(|(line, status)| format!("$ cunningham {line}\n{}", run(line, status).out));
    assert_snapshot("constructions", &texts.join("\n"));
}
