//! Definitions of large data, in a form that Coq reads quickly.
//!
//! Most of Coq's time for a plain list goes into its numerals, and into inferring the types that
//! brackets and commas leave out. So a term that recurs gets a name, and lists are built by
//! functions that have no implicit arguments.

use std::fmt::Display;

use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A list is defined in parts of this length, since Coq reads a nested term by recursion, and the
/// brackets at its end must fit a line.
const PART: usize = 64;

/// The lists of one type of items.
#[derive(Clone, Copy)]
pub struct Lists {
    /// What the function is called that puts an item in front. The empty list has a 0 after that.
    pub cons: &'static str,
    /// The type of the items.
    pub of: &'static str,
    /// Whether they are pairs, whose parts are given as two arguments.
    pub are_pairs: bool,
}

impl Lists {
    pub const fn of(cons: &'static str, of: &'static str) -> Self {
        Self { cons, of, are_pairs: false }
    }

    pub const fn of_pairs(cons: &'static str, of: &'static str) -> Self {
        Self { cons, of, are_pairs: true }
    }
}

/// The text of a file so far.
#[derive(Default)]
pub struct Definitions {
    text: String,
    /// The name of each term that has one, by its type and its text.
    names: FxHashMap<(String, String), String>,
    /// The kinds of lists that have their functions, by `cons`.
    lists: Vec<&'static str>,
}

impl Definitions {
    pub fn into_text(self) -> String {
        self.text
    }

    /// Adds whole sentences.
    pub fn add(&mut self, text: &str) {
        self.text += text;
    }

    pub fn define(&mut self, name: &str, kind: &str, term: &str) {
        self.add(&format!("Definition {name} : {kind} := {term}.\n"));
    }

    /// A name for a term of this type, which is defined where it is first needed.
    pub fn shared(&mut self, kind: &str, term: impl Display) -> String {
        let key = (kind.to_owned(), term.to_string());
        if let Some(name) = self.names.get(&key) {
            return name.clone();
        }
        let name = format!("x{}", self.names.len());
        self.define(&name, kind, &key.1);
        self.names.insert(key, name.clone());
        name
    }

    /// A number of the type `N`.
    pub fn index(&mut self, index: usize) -> String {
        self.shared("N", format_args!("{index}%N"))
    }

    /// The list of these items. It and they are fit to be arguments.
    pub fn list(&mut self, lists: Lists, items: &[String]) -> String {
        let Lists { cons, of, are_pairs } = lists;
        let kind = format!("list ({of})");
        if !self.lists.contains(&cons) {
            self.lists.push(cons);
            let (parts, item) = if are_pairs { ("x y", "(x, y)") } else { ("x", "x") };
            self.add(&format!("Definition {cons} {parts} rest : {kind} := {item} :: rest.\n"));
            self.define(&format!("{cons}0"), &kind, "[]");
        }
        let mut rest = format!("{cons}0");
        for (earlier, part) in items.chunks(PART).enumerate().rev() {
            let front = part.iter().map(|item| format!("({cons} {item} ")).join("");
            rest = format!("{front}{rest}{}", ")".repeat(part.len()));
            if earlier > 0 {
                rest = self.shared(&kind, rest);
            }
        }
        rest
    }

    /// The same list, by a name.
    pub fn shared_list(&mut self, lists: Lists, items: &[String]) -> String {
        let term = self.list(lists, items);
        if items.is_empty() { term } else { self.shared(&format!("list ({})", lists.of), term) }
    }
}
