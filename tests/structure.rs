//! The order of the modules, and the independence that the verdicts rest on.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use itertools::Itertools;
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use syn::UseTree;

/// Every module. Each may import only those before it.
const ORDER: [&str; 14] = [
    "spec", "error", "number", "engine", "rule", "file", "solve", "family", "search", "length",
    "paper", "show", "library", "cli",
];

/// The same within `paper/`.
const PAPER: [&str; 6] = ["instance", "verify", "subject", "proof", "diagnosis", "claims"];

/// The modules that take any game, MDP or LP.
const GENERAL: [&str; 6] = ["error", "number", "engine", "rule", "file", "solve"];

const CONSTRUCTION: [&str; 4] = ["layer", "phase", "spec", "setup"];

/// Every file at or below `path`, from the crate's root.
fn files(path: &str) -> Vec<String> {
    let full = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    match fs::read_dir(&full) {
        Ok(entries) => entries
            .flat_map(|entry| files(&format!("{path}/{}", entry.unwrap().file_name().display())))
            .collect(),
        Err(_) => Vec::from_iter(full.exists().then(|| path.into())),
    }
}

fn read(file: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file));
    text.unwrap().replace("\r\n", "\n")
}

/// The name and text of every Rust file at or below `path`.
fn sources(path: &str) -> Vec<(String, String)> {
    let rust = files(path).into_iter().filter(|file| file.ends_with(".rs"));
    rust.map(|file| (file.clone(), read(&file))).collect()
}

/// The files of a module, without comments. Its tests may use any module, and are left out.
fn code_of(module: &str) -> Vec<(String, String)> {
    let folder = if module == "spec" { "spec".into() } else { format!("src/{module}") };
    let mut files = sources(&folder);
    assert!(!files.is_empty() || !module.contains('/'), "there is no {folder}");
    if files.is_empty() {
        files = sources(&format!("{folder}.rs"));
    }
    files.retain(|(name, _)| !name.contains("/tests"));
    for (_, text) in &mut files {
        let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
        *text = code.collect::<Vec<_>>().join("\n");
    }
    files
}

fn names(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty())
}

/// A path such as `crate::spec::Tables`, or a module's place below the crate's root.
type Segments = Vec<String>;

/// The paths of a `use` tree below `prefix`, each with the name that it binds.
fn expand(prefix: &[String], tree: &UseTree) -> Vec<(Segments, String)> {
    let with = |name: &syn::Ident| -> Segments {
        prefix.iter().cloned().chain((name != "self").then(|| name.to_string())).collect()
    };
    match tree {
        UseTree::Path(it) => expand(&with(&it.ident), &it.tree),
        UseTree::Group(it) => it.items.iter().flat_map(|tree| expand(prefix, tree)).collect(),
        UseTree::Name(it) => vec![(with(&it.ident), with(&it.ident).pop().unwrap())],
        UseTree::Rename(it) => vec![(with(&it.ident), it.rename.to_string())],
        UseTree::Glob(_) => vec![(prefix.to_vec(), String::new())],
    }
}

/// Every path that `code` imports, or writes out from `crate` or `super`. They are sought in the
/// text, since a syntax tree would not have those inside macros.
fn paths(code: &str) -> Vec<(Segments, String)> {
    let is_use = |&(at, _): &(usize, &str)| at == 0 || code[..at].ends_with([' ', '\n']);
    let uses = code.match_indices("use ").filter(is_use);
    let trees = uses.filter_map(|(at, _)| syn::parse_str(code[at + 4..].split(';').next()?).ok());
    let words = code.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
    let written = words.filter(|it| it.starts_with("crate::") || it.starts_with("super::"));
    let written = written.map(|it| (names(it).map(String::from).collect(), String::new()));
    trees.flat_map(|tree| expand(&[], &tree)).chain(written).collect()
}

/// The paths in each module's file.
struct Imports(BTreeMap<Segments, Vec<(Segments, String)>>);

impl Imports {
    fn of(files: &[(String, String)]) -> Self {
        let place = |file: &str| {
            let parts = names(file).filter(|part| !["src", "lib", "mod", "rs"].contains(part));
            parts.map(String::from).collect()
        };
        Self(files.iter().map(|(file, code)| (place(file), paths(code))).collect())
    }

    fn of_the_crate() -> Self {
        let root = ("src/lib.rs".into(), include_str!("../src/lib.rs").into());
        Self::of(&ORDER.into_iter().flat_map(code_of).chain([root]).collect::<Vec<_>>())
    }

    /// The module that defines what `path` names in `module`, through any number of re-exports.
    fn home(&self, module: &[String], path: &[String]) -> Option<Segments> {
        let Some((first, rest)) = path.split_first() else { return Some(module.to_vec()) };
        let child = [module, std::slice::from_ref(first)].concat();
        let imported =
            self.0[module].iter().find(|(from, name)| name == first && from[0] != *first);
        match (first.as_str(), imported) {
            ("crate", _) => self.home(&[], rest),
            ("super", _) => self.home(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some((from, _))) => self.used(module, &[from, rest].concat()),
            _ => Some(module.to_vec()),
        }
    }

    /// The same for a path as it is written in `module`. One into another crate has no home.
    fn used(&self, module: &[String], path: &[String]) -> Option<Segments> {
        self.home(module, path).filter(|home| home != module)
    }

    /// Each module with one that it uses. A module may use the folders that it lies in, so those
    /// are left out.
    fn edges(&self) -> BTreeSet<(Segments, Segments)> {
        let uses = self.0.iter().filter(|it| !it.0.is_empty()).flat_map(|(module, paths)| {
            let homes = paths.iter().filter_map(|(path, _)| self.used(module, path));
            homes.filter(|home| !module.starts_with(home)).map(|home| (module.clone(), home))
        });
        uses.collect()
    }

    /// The sets of modules that import each other in a circle.
    fn circles(&self) -> Vec<String> {
        let place = |module| self.0.keys().position(|it| *it == module).unwrap() as u32;
        let edges = self.edges().into_iter().map(|(from, to)| (place(from), place(to)));
        let name = |at: &NodeIndex| self.0.keys().nth(at.index()).unwrap().join("/");
        let sets = tarjan_scc(&DiGraph::<(), ()>::from_edges(edges)).into_iter();
        sets.filter(|set| set.len() > 1)
            .map(|set| set.iter().map(name).sorted().join(" "))
            .collect()
    }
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
    let place = |module: &Segments| ORDER.iter().position(|name| *name == module[0]).unwrap();
    for (from, to) in Imports::of_the_crate().edges() {
        assert!(place(&to) <= place(&from), "{from:?} imports {to:?}");
        if from[0] == "paper" && to[0] == "paper" && from.len().min(to.len()) > 1 {
            let place = |module: &Segments| PAPER.iter().position(|it| *it == module[1]).unwrap();
            assert!(place(&to) <= place(&from), "{from:?} imports {to:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(Imports::of_the_crate().circles(), [""; 0]);
}

#[test]
fn engines_rules_and_formats_know_nothing_of_the_construction() {
    GENERAL.iter().for_each(|module| assert_ignorant(module, &CONSTRUCTION));
    for (from, to) in Imports::of_the_crate().edges() {
        assert!(!GENERAL.contains(&&*from[0]) || to[0] != "spec", "{from:?} imports the spec");
    }
}

#[test]
fn what_holds_for_any_family_names_no_letter_and_none_of_the_papers_tables() {
    for (file, code) in ["family", "search", "length"].map(code_of).concat() {
        assert!(!names(&code).contains(&"Kind"), "{file} names a letter");
    }
    for (from, to) in Imports::of_the_crate().edges() {
        let is_table = to[0] == "spec" && to.get(1).is_none_or(|it| it != "notation");
        // The paper's graph is one of the families that ship.
        let is_listed = from == ["family", "shipped"] && to == ["spec", "family"];
        let is_general = ["family", "search", "length"].contains(&&*from[0]);
        assert!(!(is_general && is_table) || is_listed, "{from:?} imports {to:?}");
    }
}

#[test]
fn the_checker_of_lengths_shares_nothing_with_the_search() {
    let part = |module: &Segments| module.iter().take(2).join("/");
    for (from, to) in Imports::of_the_crate().edges() {
        let is_banned = part(&to) == "length/search" || to[0] == "engine";
        assert!(part(&from) != "length/check" || !is_banned, "{from:?} imports {to:?}");
    }
}

#[test]
fn the_folder_of_coq_files_has_no_rust_and_every_snapshot_is_in_one_folder() {
    assert_eq!(sources("src/coq"), []);
    for folder in ["spec", "src", "tests"] {
        assert_eq!(files(folder).iter().find(|it| it.ends_with(".snap")), None);
    }
}

#[test]
fn no_snapshot_repeats_another() {
    let body = |file: &String| read(file).splitn(3, "---\n").last().unwrap().to_string();
    let snapshots = files("snapshots").into_iter().filter(|it| it.ends_with(".snap"));
    assert_eq!(snapshots.duplicates_by(body).collect_vec(), [""; 0]);
}

#[test]
fn the_simplex_method_never_looks_at_an_mdp() {
    assert_ignorant("engine/simplex", &["mdp", "game"]);
}

#[test]
fn the_decision_procedure_knows_nothing_of_the_paper() {
    assert_ignorant("paper/proof/ws1s", &[&CONSTRUCTION[..], &["crate"]].concat());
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
    let files = [
        ("src/lib.rs", "pub use show::page::Page;"),
        ("src/file/mod.rs", "pub use list::{self as lists, List};\npub struct Text;"),
        ("src/file/list.rs", "use super::{Text, table::{Row, Cell}};\nuse std::fmt;\nstruct Page;"),
        ("src/file/table.rs", "fn f(_: super::List) -> crate::Page {}"),
        ("src/show/mod.rs", ""),
        ("src/show/page.rs", "pub(crate) enum Page {}"),
    ];
    let files = files.map(|(file, code)| (file.into(), code.into()));
    let edges = Imports::of(&files).edges().into_iter();
    assert_eq!(
        edges.map(|(from, to)| format!("{} {}", from.join("/"), to.join("/"))).collect_vec(),
        ["file file/list", "file/list file/table", "file/table file/list", "file/table show/page"]
    );
    assert_eq!(Imports::of(&files).circles(), ["file/list file/table"]);
    assert_eq!(banned_words("let n_layers = players;", &CONSTRUCTION), ["layers"]);
}
