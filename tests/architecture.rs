//! The order of the modules, and the independence that the verdicts rest on.

use std::fs;
use std::path::Path;

/// Every module. Each may import only those before it.
const ORDER: [&str; 15] = [
    "spec",
    "error",
    "number",
    "engine",
    "rule",
    "file",
    "solve",
    "family",
    "certificate",
    "instance",
    "check",
    "prove",
    "claims",
    "show",
    "cli",
];

/// The modules that take any game, MDP or LP.
const GENERAL: [&str; 6] = ["error", "number", "engine", "rule", "file", "solve"];

const CONSTRUCTION: [&str; 4] = ["layer", "phase", "spec", "setup"];

/// The name and text of every Rust file at or below `path`, from the crate's root.
fn sources(path: &str) -> Vec<(String, String)> {
    let full = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    match fs::read_dir(&full) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&format!("{path}/{}", entry.unwrap().file_name().display())))
            .collect(),
        Err(_) if path.ends_with(".rs") => vec![(path.into(), fs::read_to_string(full).unwrap())],
        Err(_) => Vec::new(),
    }
}

/// The files of a module, without comments. Its tests may use any module, and are left out.
fn code_of(module: &str) -> Vec<(String, String)> {
    let folder = if module == "spec" { "spec".into() } else { format!("src/{module}") };
    let mut files = sources(&folder);
    if files.is_empty() {
        files = sources(&format!("{folder}.rs"));
    }
    files.retain(|(name, _)| !name.contains("/tests"));
    for (_, text) in &mut files {
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        *text = code.collect::<Vec<_>>().join("\n");
    }
    files
}

fn names(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty())
}

/// The module that `crate::name` belongs to: itself, or the one that `lib.rs` exports it from.
fn home(name: &str) -> &str {
    let exports = include_str!("../src/lib.rs").split("pub use ").skip(1);
    let mut paths = exports.map(|export| export.split(';').next().unwrap());
    let exporting = paths.find(|path| names(path).skip(1).any(|part| part == name));
    match exporting.filter(|_| !ORDER.contains(&name)) {
        Some(path) => names(path).next().unwrap(),
        None => name,
    }
}

/// The modules that the code of `file` reaches through the crate's root.
fn imports<'a>(file: &str, code: &'a str) -> Vec<&'a str> {
    let depth = file.trim_start_matches("src/").trim_end_matches("/mod.rs").split('/').count();
    let to_root = "super::".repeat(depth);
    let paths = ["crate::", &to_root].map(|root| code.split(root).skip(1).collect::<Vec<_>>());
    let heads = |path: &'a str| match path.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![path],
    };
    paths
        .concat()
        .into_iter()
        .flat_map(heads)
        .filter_map(|head| names(head).next())
        .map(home)
        .collect()
}

fn banned_words(code: &str, banned: &[&str]) -> Vec<String> {
    // The simplex method has a phase one of its own.
    let code = code.to_lowercase().replace("phase_one", "");
    let words = code.split(|c: char| !c.is_alphabetic());
    words.filter(|word| banned.contains(&word.trim_end_matches('s'))).map(String::from).collect()
}

fn assert_ignorant(module: &str, banned: &[&str]) {
    for (file, code) in code_of(module) {
        assert_eq!(banned_words(&code, banned), [""; 0], "in {file}");
    }
}

#[test]
fn every_module_has_its_place_in_the_order() {
    for (file, _) in sources("src") {
        let module = names(&file).nth(1).unwrap();
        assert!(ORDER.contains(&module) || ["lib", "main", "testing"].contains(&module), "{file}");
    }
}

#[test]
fn imports_go_one_way() {
    for (place, module) in ORDER.iter().enumerate() {
        for (file, code) in code_of(module) {
            for import in imports(&file, &code) {
                assert!(ORDER[..=place].contains(&import), "{file} imports {import}");
            }
        }
    }
}

#[test]
fn engines_rules_and_formats_know_nothing_of_the_construction() {
    for module in GENERAL {
        assert_ignorant(module, &CONSTRUCTION);
        for (file, code) in code_of(module) {
            assert!(!imports(&file, &code).contains(&"spec"), "{file} imports the spec");
        }
    }
}

#[test]
fn the_simplex_method_never_looks_at_an_mdp() {
    assert_ignorant("engine/simplex", &["mdp", "game"]);
}

#[test]
fn the_decision_procedure_knows_nothing_of_the_paper() {
    assert_ignorant("prove/ws1s", &[&CONSTRUCTION[..], &["crate"]].concat());
}

/// rustfmt silently leaves a whole expression alone if one string in it is too long.
#[test]
fn no_line_is_over_120_columns() {
    for (file, text) in ["spec", "src", "tests", "benches", "examples"].map(sources).concat() {
        assert_eq!(text.lines().find(|line| line.chars().count() > 120), None, "in {file}");
    }
}

#[test]
fn the_guards_see_a_forbidden_import_or_word() {
    let code = "use crate::{Setup, engine::Engine};\nuse super::super::show;\ncrate::Kind::A";
    assert_eq!(imports("src/file/text.rs", code), ["instance", "engine", "spec", "show"]);
    assert_eq!(imports("spec/mod.rs", "use super::error::Error;"), ["error"]);
    assert_eq!(banned_words("let n_layers = players;", &CONSTRUCTION), ["layers"]);
}
