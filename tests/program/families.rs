//! `families`, and `trace`, `step` and `export` with `--family`.

use serde_json::{Value, json};

use super::{assert_has, run, run_in, run_with};

const RULES: [&str; 9] = [
    "cunningham",
    "bland",
    "dantzig",
    "zadeh",
    "least-recently-entered",
    "least-recently-basic",
    "least-iterations-in-basis",
    "random",
    "switch-all",
];

fn file(name: &str) -> String {
    run(&format!("families {name}"), 0).out
}

fn switches(options: &str) -> String {
    run(&format!("trace {options} --format switches"), 0).out
}

#[test]
fn a_listed_family_prints_as_a_file_with_the_same_run() {
    let list = run("families", 0).out;
    assert_eq!(list.lines().count(), 15);
    for name in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let from_file = run_with("trace --family - -n 3 --format switches", &file(name), 0).out;
        assert_eq!(from_file, switches(&format!("--family {name} -n 3")), "{name}");
    }
    assert_has(&run("families five", 2).err, "paper, four, ladder");
}

#[test]
fn a_bad_file_is_shown_with_its_place() {
    let bad = file("ladder").replace("\"2i+2\", to = [\"a[i+1]\"", "\"2i+2\", to = [\"c[i+1]\"");
    for command in ["trace -n 3", "step -n 3 1", "export -n 3 --format svg"] {
        let printed = run_with(&format!("{command} --family -"), &bad, 2);
        assert_has(&printed.err, "error: there is no letter \"c\"\n --> -:8:61");
        assert_eq!(printed.out, "");
    }
}

#[test]
fn what_cannot_be_done_with_a_family_is_refused() {
    for (line, cause) in [
        ("trace --family nowhere.toml -n 3", "neither a file nor one of the families paper, four"),
        ("trace --family four -n 1", "needs n ≥ 2"),
        ("trace --family four -n 101 --model lp", "limit"),
        ("trace --family ladder -n 3 --model mdp", "no table [mdp]"),
        ("trace --family ladder -n 3 --rule dantzig", "gains"),
        ("trace --family four -n 3 --as-printed", "cannot be used with"),
        ("trace --family four -n 3 --model mdp --base 1", "at least 2"),
        ("trace --family four -n 3 --model mdp --epsilon 1", "between 0 and 1"),
        ("trace --family ladder -n 3 --from 8", "has 7 steps"),
        ("trace --family ladder -n 3 --order tests/data/order-3.txt", "no edge of player 0"),
        ("trace --family - -n 3 --start -", "only one file"),
        ("step --family four -n 3 --counter 011", "cannot be used with"),
        ("step --family four -n 3 0", "from 1"),
        ("step --family four -n 3 52", "has 50 steps"),
        ("step --family paper -n 3 38", "has 36 steps"),
        ("step --family four -n 64 10^21", "limit"),
        ("export --family ladder -n 3 --format lp", "no table [mdp]"),
        ("export --family four -n 3 --format latex", "the paper's tables"),
        ("export --family four -n 5 --format cube", "limit is n = 4"),
    ] {
        assert_has(&run(line, 2).err, cause);
    }
    let steep = file("four").replace("2i+", "64i+");
    assert_has(&run_with("trace --family - -n 50 --model mdp", &steep, 2).err, "16384 bits");
}

#[test]
fn a_play_that_misses_the_sink_only_for_a_large_n_is_found_at_that_n() {
    // Player 1 stays on the loop of x once it is odd on top: from n = 30 on.
    let rows = "x = { owner = 1, priority = 62, to = ['y', 't'] }\n\
                y = { priority = '2n+3', to = ['x'] }\n[aliases]";
    let late = file("ladder").replace("[aliases]", rows);
    run_with("step --family - -n 29 1", &late, 0);
    assert_has(&run_with("step --family - -n 30 1", &late, 2).err, "goes round y → x → y");
}

#[test]
fn a_policy_that_never_stops_is_named() {
    // The loop of x is bad for player 0 in the game, but earns (−N)^0 in the MDP.
    let row =
        "x = { owner = 0, priority = 3, to = ['t', 'x'] }\n[mdp]\nrewards_from = 3\n[aliases]";
    let family =
        file("ladder").replace("[aliases]", row).replace("order = [", "order = ['x^0 x^1', ");
    for model in ["mdp", "lp"] {
        let error = run_with(&format!("step --family - -n 2 2 --model {model}"), &family, 2).err;
        assert_has(&error, "has no values after switch 1, x^1");
    }
    assert_has(&run_with("export --family - -n 2 --format cube", &family, 2).err, "no cube");
}

#[test]
fn a_member_without_a_node_of_player_0_has_an_empty_run() {
    let family = "least_n = 2\nrule = 'bland'\norder = ['up: a^0 a^1']\n[nodes]\n\
        a = { layers = '2..n-1', owner = 0, priority = 3, to = ['t', 'a[i]'] }\n\
        t = { priority = 1, to = ['t'] }\n[mdp]\nrewards_from = 2";
    let here = |line: &str| run_with(&format!("{line} --family - -n 2"), family, 0).out;
    for model in ["game", "mdp", "lp"] {
        assert_eq!(here(&format!("trace --model {model}")), "");
        assert_has(&here(&format!("step 1 --model {model}")), "ends after 0 switches");
    }
    assert_eq!(centres(&here("export --format svg")).len(), 1);
}

#[test]
fn the_papers_family_is_the_paper() {
    let parameters = "-n 3 --base 6 --epsilon 6^-7";
    for format in ["pgsolver", "order", "start", "drn", "prism", "lp", "mps --dual", "ine", "cube"]
    {
        let export =
            |family: &str| run(&format!("export {parameters} --format {format}{family}"), 0).out;
        assert!(export(" --family paper") == export(""), "{format}");
    }
    for model in ["game", "mdp", "lp"] {
        let step = |family: &str| {
            run(&format!("step {parameters} 9 --model {model} --json{family}"), 0).json()
        };
        let (general, own) = (step(" --family paper"), step(""));
        for key in ["strategy", "improving", "switch", "objective", "response", "skipped", "lp"] {
            assert_eq!(general[key], own[key], "{key} in {model}");
        }
        assert_eq!((general.get("counter"), general.get("phase")), (None, None));
    }
    let far = |family: &str| run(&format!("step -n 64 10^21 --json{family}"), 0).json();
    assert_eq!(far(" --family paper")["strategy"], far("")["strategy"]);
    let walked = run("step --family paper -n 3 2 --rule bland --json", 0).json();
    assert_eq!(walked["position"], "replay");
}

#[test]
fn four_makes_the_same_switches_in_each_model() {
    let game = switches("--family four -n 3");
    assert_eq!(game.lines().count(), 50);
    for model in ["mdp", "lp", "auso", "mean-payoff", "lp --engine reference"] {
        assert_eq!(switches(&format!("--family four -n 3 --model {model}")), game, "{model}");
    }
}

#[test]
fn each_rule_makes_the_switches_that_solve_makes_on_the_export() {
    let folder = tempfile::tempdir().unwrap();
    let here = |line: &str| run_in(folder.path(), line, "", 0).out;
    for format in ["drn", "order", "start"] {
        here(&format!("export --family four -n 3 --format {format} -o {format}"));
    }
    for rule in RULES {
        let solved = here(&format!(
            "solve drn --target sink --order order --start start --switches - --rule {rule}"
        ));
        assert_eq!(switches(&format!("--family four -n 3 --model mdp --rule {rule}")), solved);
    }
}

#[test]
fn the_files_rule_ordering_and_start_are_defaults() {
    let count = |options: &str, input: &str| {
        let line = format!("trace --family ladder -n 4 --format switches{options}");
        run_with(&line, input, 0).out.lines().count()
    };
    assert_eq!((count("", ""), count(" --rule cunningham", "")), (15, 9));
    assert_eq!(count(" --order -", "a4^0 a4^1 a3^0 a3^1 a2^0 a2^1 a_1^0 x_a1_1"), 1);
    assert_eq!(count(" --start -", "a4^1 a3^0 a2^0 a1^0"), 0);
}

#[test]
fn a_step_is_that_line_of_the_trace_and_the_last_has_no_switch() {
    let line = run("trace --family four -n 3 --model lp --json --from 20 --to 20", 0).json();
    let step = run("step --family four -n 3 20 --model lp --json", 0).json();
    line.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&step[key], value));
    assert_eq!((&step["base"], &step["family"]), (&json!("768"), &json!("four")));
    assert_eq!(run("step --family four -n 3 51 --json", 0).json()["switch"], Value::Null);
}

#[test]
fn a_file_that_has_a_shipped_name_is_pointed_out_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("four"), file("ladder")).unwrap();
    assert_has(&run_in(folder.path(), "step --family four -n 2 1", "", 0).err, "write ./four");
    let export = "export --family ./four -n 2 --format order -o four";
    assert_has(&run_in(folder.path(), export, "", 2).err, "overwrite");
}

/// The middle of each node and copy in an SVG.
fn centres(svg: &str) -> Vec<(f64, f64)> {
    let centre = |line: &str| {
        let number = |key: &str| line.split(key).nth(1)?.split('"').next()?.parse::<f64>().ok();
        let corner = || Some((number(" x=\"")?, number(" y=\"")?, number("width=\"")? / 2.0));
        number("cx=\"").zip(number("cy=\"")).or_else(|| corner().map(|(x, y, r)| (x + r, y + r)))
    };
    svg.lines().filter(|line| line.contains("data-name")).map(|it| centre(it).unwrap()).collect()
}

#[test]
fn a_picture_has_every_node_and_edge_and_no_node_on_another() {
    // `four` has copies of s in each layer, and one of a1.
    for (family, nodes, edges) in [("four", 22 + 4, 38), ("ladder", 8, 14)] {
        let svg = run(&format!("export --family {family} -n 3 --format svg --step 2"), 0).out;
        let centres = centres(&svg);
        assert_eq!((centres.len(), svg.matches("class=\"edge").count()), (nodes, edges));
        assert_eq!(svg.matches("class=\"edge switch").count(), 1);
        for (index, a) in centres.iter().enumerate() {
            assert!(centres[..index].iter().all(|b| (a.0 - b.0).hypot(a.1 - b.1) >= 80.0));
        }
    }
}

#[test]
fn names_from_a_file_stay_names() {
    let folder = tempfile::tempdir().unwrap();
    let odd = file("four").replace("\nt =", "\ninit =").replace("\"t\"", "\"init\"");
    std::fs::write(folder.path().join("a&b.toml"), odd).unwrap();
    let export = |format: &str| {
        run_in(folder.path(), &format!("export --family a&b.toml -n 2 --format {format}"), "", 0)
            .out
    };
    assert_has(&export("svg"), "G_2 of a&amp;b.toml");
    assert_has(&export("dot"), "\"init\" -> \"init\"");
    assert_has(&export("drn"), "node_init init sink");
}

#[test]
fn the_texts_of_a_family() {
    let lines = [
        "families",
        "families paper",
        "trace --family four -n 2",
        "trace --family four -n 2 --model mdp --format csv --base 2 --epsilon 1/64 --to 2",
        "trace --family ladder -n 2 --format latex",
        "step --family four -n 3 9",
        "step --family four -n 2 5 --model lp",
        "step --family ladder -n 7 128",
        "step --family ladder -n 3 2 --all",
    ];
    let texts = lines.map(|line| format!("$ cunningham {line}\n{}", run(line, 0).out));
    super::snapshots::assert_snapshot("families", &texts.join("\n"));
}
