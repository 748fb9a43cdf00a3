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
        String::from_utf8(command.output().unwrap().stdout).unwrap()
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
        assert!(follow("README.md") >= 6);
    }

    #[test]
    fn the_tutorial_can_be_followed() {
        assert!(follow("docs/families.md") >= 12);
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
