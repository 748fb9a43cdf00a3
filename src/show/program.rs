//! The LP of a member and its dual in the LP, MPS and lrs formats.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_traits::{One, Signed, Zero};

use crate::Rational;
use crate::engine::simplex::Lp;
use crate::family::Member;

/// The LP format allows no longer line.
const LONGEST_LINE: usize = 560;

/// Either max cᵀx with equations and x ≥ 0, or min bᵀy with rows "≥" and y free.
pub struct NamedProgram {
    is_dual: bool,
    title: String,
    variables: Vec<String>,
    objective: Vec<Rational>,
    rows: Vec<Constraint>,
}

struct Constraint {
    name: String,
    /// The coefficients that are not 0, by variable.
    terms: BTreeMap<usize, Rational>,
    rhs: Rational,
}

/// Names carry a prefix, because one that starts with `e` reads as an exponent.
fn edge_names(prefix: &str, member: &Member) -> impl Iterator<Item = String> {
    let places = (0..member.action_count()).map(|action| member.locate(action));
    places.map(move |(node, place)| format!("{prefix}_{}_{place}", member.node_name(node)))
}

impl NamedProgram {
    pub fn primal(member: &Member, lp: Lp, title: String) -> Self {
        let row = |(node, rhs)| Constraint {
            name: format!("r_{}", member.node_name(node)),
            terms: BTreeMap::new(),
            rhs,
        };
        let mut rows = lp.b.into_iter().enumerate().map(row).collect_vec();
        for (j, column) in lp.columns.into_iter().enumerate() {
            column.into_iter().for_each(|(i, a)| rows[i].terms.extend([(j, a)]));
        }
        let variables = edge_names("x", member).collect();
        Self { is_dual: false, title, variables, objective: lp.c, rows }
    }

    pub fn dual(member: &Member, lp: Lp, title: String) -> Self {
        Self {
            is_dual: true,
            title: format!("The dual of {title}"),
            variables: (0..member.owned).map(|it| format!("y_{}", member.node_name(it))).collect(),
            objective: lp.b,
            rows: itertools::multizip((edge_names("r", member), lp.columns, lp.c))
                .map(|(name, terms, rhs)| Constraint { name, terms, rhs })
                .collect(),
        }
    }

    /// The title, in lines that begin with `mark`.
    fn comment(&self, mark: char) -> String {
        textwrap::wrap(&self.title, 200).iter().map(|line| format!("{mark} {line}")).join("\n")
    }

    pub fn lp(&self) -> Vec<String> {
        // One term a line keeps lines short however long the numbers are.
        let term = |(j, a): (usize, &Rational)| {
            let sign = if a.is_negative() { '-' } else { '+' };
            let factor = if a.abs().is_one() { String::new() } else { format!("{} ", a.abs()) };
            let line = format!("  {sign} {factor}{}", self.variables[j]);
            if line.len() <= LONGEST_LINE { line } else { line.split_whitespace().join("\n") }
        };
        // No reader takes a sum without a term.
        let sum = |terms: Vec<String>| match self.variables.first() {
            Some(variable) if terms.is_empty() => vec![format!("  0 {variable}")],
            _ => terms,
        };
        // A variable in no row would be lost, unless the objective names it.
        let in_rows: BTreeSet<&usize> = self.rows.iter().flat_map(|row| row.terms.keys()).collect();
        let objective = self.objective.iter().enumerate();
        let objective = objective.filter(|(j, c)| !c.is_zero() || !in_rows.contains(j));
        let sense = if self.is_dual { "Minimize" } else { "Maximize" };
        let mut lines = vec![self.comment('\\'), sense.into(), " obj:".into()];
        lines.extend(sum(objective.map(term).collect()));
        lines.push("Subject To".into());
        for Constraint { name, terms, rhs } in &self.rows {
            lines.push(format!(" {name}:"));
            lines.extend(sum(terms.iter().map(|(&j, a)| term((j, a))).collect()));
            let line = format!("  {} {rhs}", if self.is_dual { ">=" } else { "=" });
            lines.push(if line.len() <= LONGEST_LINE {
                line
            } else {
                line.split_whitespace().join("\n")
            });
        }
        if self.is_dual {
            lines.push("Bounds".into());
            lines.extend(self.variables.iter().map(|name| format!(" {name} free")));
        }
        lines.push("End".into());
        lines
    }

    pub fn mps(&self) -> Vec<String> {
        // Minimising is the default, and some readers stop at OBJSENSE.
        let (sense, relation) = if self.is_dual { ("", 'G') } else { ("OBJSENSE\n MAX\n", 'E') };
        let mut lines =
            vec![format!("{}\nNAME cunningham\n{sense}ROWS\n N obj", self.comment('*'))];
        lines.extend(self.rows.iter().map(|row| format!(" {relation} {}", row.name)));
        lines.push("COLUMNS".into());
        let mut columns = vec![Vec::new(); self.variables.len()];
        for row in &self.rows {
            row.terms.iter().for_each(|(&j, a)| columns[j].push(format!("{} {a}", row.name)));
        }
        for (variable, c, entries) in itertools::izip!(&self.variables, &self.objective, columns) {
            // A column exists only by its entries.
            lines.extend(
                (!c.is_zero() || entries.is_empty()).then(|| format!(" {variable} obj {c}")),
            );
            lines.extend(entries.iter().map(|entry| format!(" {variable} {entry}")));
        }
        lines.push("RHS".into());
        let with_rhs = self.rows.iter().filter(|row| !row.rhs.is_zero());
        lines.extend(with_rhs.map(|row| format!(" rhs {} {}", row.name, row.rhs)));
        if self.is_dual {
            lines.push("BOUNDS".into());
            lines.extend(self.variables.iter().map(|name| format!(" FR bounds {name}")));
        }
        lines.push("ENDATA".into());
        lines
    }

    /// lrs reads a row `b a` as b + aᵀx ≥ 0, or as an equation if `linearity` lists it.
    pub fn ine(&self) -> Vec<String> {
        let (width, zero) = (self.variables.len(), Rational::zero());
        let row = |terms: &BTreeMap<usize, Rational>, rhs: &Rational| {
            format!("{} {}", -rhs, (0..width).map(|j| terms.get(&j).unwrap_or(&zero)).format(" "))
        };
        let mut rows = self.rows.iter().map(|it| row(&it.terms, &it.rhs)).collect_vec();
        let mut lines = vec!["cunningham".into(), format!("* {}", self.title)];
        lines.extend(self.variables.chunks(8).map(|names| format!("* {}", names.join(" "))));
        lines.push("H-representation".into());
        if !self.is_dual {
            lines.push(format!("linearity {} {}", rows.len(), (1..=rows.len()).format(" ")));
            rows.extend((0..width).map(|j| row(&BTreeMap::from([(j, Rational::one())]), &zero)));
        }
        lines.push(format!(
            "begin\n{} {} rational\n{}\nend",
            rows.len(),
            width + 1,
            rows.join("\n")
        ));
        let sense = if self.is_dual { "minimize" } else { "maximize" };
        lines.push(format!("{sense} 0 {}\nlponly", self.objective.iter().format(" ")));
        lines
    }
}
