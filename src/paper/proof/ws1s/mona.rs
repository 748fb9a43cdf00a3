//! Writes a formula as a program for MONA.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::logic::{Atom, Logic, Syntax, Term, Var};

fn order(var: &Var) -> u8 {
    1 + u8::from(var.is_set)
}

fn term(term: Term) -> String {
    match (term.var, term.offset) {
        (None, value) => value.to_string(),
        (Some(var), 0) => var.name.into(),
        (Some(var), offset) => format!("{} + {offset}", var.name),
    }
}

/// The predicates defined so far.
#[derive(Default)]
struct Writer {
    definitions: Vec<String>,
    calls: FxHashMap<Logic, String>,
    /// How many different formulas have had each name.
    uses: FxHashMap<String, usize>,
}

impl Writer {
    fn formula(&mut self, formula: &Logic) -> String {
        let mut join = |parts: &[Logic], sign| {
            format!("({})", parts.iter().map(|part| self.formula(part)).join(sign))
        };
        match formula.syntax() {
            Syntax::Constant(truth) => truth.to_string(),
            &Syntax::Atom(Atom::Member(x, set)) => format!("({} in {})", term(x), set.name),
            &Syntax::Atom(Atom::Less(x, y)) => format!("({} < {})", term(x), term(y)),
            &Syntax::Atom(Atom::Equal(x, y)) => format!("({} = {})", term(x), term(y)),
            Syntax::And(parts) => join(parts, " & "),
            Syntax::Or(parts) => join(parts, " | "),
            Syntax::Iff(parts) => join(parts, " <=> "),
            Syntax::Not(body) => format!("~{}", self.formula(body)),
            Syntax::Exists(vars, body) => {
                let binders = vars.iter().map(|var| format!("ex{} {}: ", order(var), var.name));
                format!("({}{})", binders.format(""), self.formula(body))
            }
            Syntax::Named(name, body) => self.calls.get(formula).cloned().unwrap_or_else(|| {
                let body = self.formula(body);
                let uses =
                    *self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
                let name = format!("{name}{}", "'".repeat(uses - 1));
                let parameters =
                    formula.free().iter().map(|var| format!("var{} {}", order(var), var.name));
                self.definitions
                    .push(format!("pred {name}({}) =\n  {body};\n", parameters.format(", ")));
                let call =
                    format!("{name}({})", formula.free().iter().map(|var| var.name).format(", "));
                self.calls.insert(formula.clone(), call.clone());
                call
            }),
        }
    }
}

/// A program that MONA calls valid just if `formula` holds for all values of its free variables.
pub fn program(comment: &str, formula: &Logic) -> String {
    let mut writer = Writer::default();
    let goal = writer.formula(formula);
    let comment = comment.lines().map(|line| format!("# {line}\n")).join("");
    let variables =
        formula.free().iter().map(|var| format!("var{} {};\n", order(var), var.name)).join("");
    format!("{comment}ws1s;\n\n{}\n{variables}\n{goal};\n", writer.definitions.join("\n"))
}
