//! The examples in the README and the docs print what they show.

use std::fs;
use std::path::Path;

use super::run;

fn page(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_readme_has_the_real_picture() {
    assert_eq!(page("docs/g3-step-3.svg"), run("export -n 3 --format svg --step 3", 0).out);
}

/// The README's tables say what the program proves.
mod tables {
    use serde_json::{Value, json};

    use super::*;
    use crate::{assert_has, run_in};

    /// The family whose MDP takes too long for `cargo test`.
    const SLOW: &str = "zadeh";

    /// A row of the table under "What else is proved", without its links and backticks.
    struct Row {
        rule: String,
        family: String,
        length: String,
        models: Vec<String>,
    }

    fn section() -> String {
        let readme = page("README.md");
        let section = readme.split("\n## ").find(|it| it.starts_with("What else is proved"));
        section.unwrap().into()
    }

    fn rows() -> Vec<Row> {
        let row = |line: &str| {
            let cells: Vec<&str> = line.split('|').skip(1).map(str::trim).collect();
            Row {
                rule: cells[0].to_lowercase().replace(' ', "-"),
                family: cells[1].split('`').nth(1).unwrap().into(),
                length: cells[2].into(),
                models: cells[3].split(", ").map(str::to_lowercase).collect(),
            }
        };
        section().lines().filter(|line| line.starts_with('|')).skip(2).map(row).collect()
    }

    /// Runs the command below the table, as far as `make`, and expects the row's length in `models`.
    fn repeat(row: &Row, models: &[String], options: &str) -> Value {
        let (section, folder) = (section(), tempfile::tempdir().unwrap());
        let line = section.lines().find_map(|it| it.strip_prefix("cunningham ")).unwrap();
        let line = line.split(" && ").next().unwrap().replace("NAME", &row.family);
        let line = format!("{line} --json --max-seconds 3600{options}");
        let proof = run_in(folder.path(), &line, "", 0).json();
        assert!(folder.path().join("proof/Theorems.v").is_file(), "{line}");
        let results = proof["results"].as_array().unwrap().iter();
        let found: Vec<_> = results.map(|it| json!([it["model"], it["closed_form"]])).collect();
        let stated: Vec<_> = models.iter().map(|model| json!([model, row.length])).collect();
        assert_eq!((&proof["rule"], found), (&json!(row.rule), stated), "{line}");
        proof
    }

    #[test]
    fn each_row_of_what_else_is_proved_can_be_repeated() {
        assert!(rows().len() >= 7);
        for row in rows().iter().filter(|row| row.family != SLOW) {
            repeat(row, &row.models, "");
        }
    }

    fn slow_row() -> Row {
        rows().into_iter().find(|row| row.family == SLOW).unwrap()
    }

    #[test]
    fn the_slow_row_can_be_repeated_as_a_game() {
        let row = slow_row();
        repeat(&row, &row.models[..1], " --model game");
    }

    #[test]
    #[ignore = "it takes ten seconds, so .ci/run calls it"]
    fn the_slow_row_can_be_repeated_in_each_model() {
        let row = slow_row();
        let proof = repeat(&row, &row.models, "");
        assert_has(&page("docs/zadeh.md"), proof["results"][1]["parameters"].as_str().unwrap());
    }

    #[test]
    fn the_two_proofs_of_the_paper_cover_what_its_table_says() {
        let readme = page("README.md").replace('\n', " ");
        let proof = run("prove --family paper --model mdp --json --max-seconds 3600", 0).json();
        assert_has(&readme, proof["results"][0]["parameters"].as_str().unwrap());
        assert_has(&readme, proof["results"][0]["closed_form"].as_str().unwrap());
        // The errata are generated, and open with the range that the automata cover.
        let errata = page("docs/errata.md").replace('\n', " ").replace('`', "");
        let (_, range) = errata.split_once("from Theorem 6 on, for ").unwrap();
        assert_has(&readme, range.split(". ").next().unwrap());
    }
}

/// The examples are written for a POSIX shell.
#[cfg(unix)]
mod examples {
    use std::process::Command;

    use super::*;

    /// Whether `printed` is `shown`, in which a line `[...]` stands for any text.
    fn fits(shown: &str, printed: &str) -> bool {
        let Some((first, rest)) = shown.split_once("[...]\n") else { return shown == printed };
        printed.strip_prefix(first).is_some_and(|printed| {
            let mut starts = printed.match_indices('\n').map(|it| it.0 + 1).chain([0]);
            starts.any(|at| fits(rest, &printed[at..]))
        })
    }

    fn shell(folder: &Path, line: &str) -> String {
        let program = Path::new(env!("CARGO_BIN_EXE_cunningham")).parent().unwrap();
        let path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(folder).env("PATH", path);
        let printed = String::from_utf8(command.output().unwrap().stdout).unwrap();
        // Only a busy machine takes long enough to show its progress.
        printed.split_inclusive('\n').filter(|it| !it.starts_with("seeking a proof: ")).collect()
    }

    /// Follows a page from top to bottom in an empty folder, and returns how many commands it ran.
    fn follow(name: &str) -> usize {
        let (text, folder, mut count) = (page(name), tempfile::tempdir().unwrap(), 0);
        let parts: Vec<&str> = text.split("```").collect();
        for (prose, block) in parts.iter().step_by(2).zip(parts.iter().skip(1).step_by(2)) {
            let (language, body) = block.split_once('\n').unwrap();
            if let Some((_, file)) = prose.rsplit_once("Save this as `") {
                fs::write(folder.path().join(file.split('`').next().unwrap()), body).unwrap();
            }
            let body = if language == "console" { format!("\n{body}") } else { String::new() };
            for example in body.trim_end().split("\n$ ").skip(1).map(|it| format!("{it}\n")) {
                let (line, shown) = example.split_once('\n').unwrap();
                let printed = shell(folder.path(), line);
                assert!(fits(shown, &printed), "{name}: `{line}` prints\n{printed}");
                count += 1;
            }
        }
        count
    }

    #[test]
    fn the_readme_shows_real_output() {
        assert!(follow("README.md") >= 5);
    }

    #[test]
    fn the_tutorial_can_be_followed() {
        assert!(follow("docs/families.md") >= 24);
    }

    #[test]
    fn the_page_on_solve_shows_real_output() {
        assert!(follow("docs/solve.md") >= 4);
    }

    #[test]
    fn the_page_on_search_shows_real_output() {
        assert!(follow("docs/search.md") >= 1);
    }

    #[test]
    fn output_that_differs_is_seen() {
        assert!(fits("a\n[...]\nd\n", "a\nb\nc\nd\n") && fits("[...]\nb\n[...]\n", "a\nb\n"));
        assert!(!fits("a\n", "a\nb\n") && !fits("[...]\nb\n[...]\na\n", "a\nb\n"));
    }
}
