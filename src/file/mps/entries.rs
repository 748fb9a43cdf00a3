//! What the lines of each section of MPS mean.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap, HashSet};

use dashu_ratio::RBig;

use crate::error::{Result, invalid};
use crate::file::program::{Draft, LinearProgram, Range, next_index, not_continuous};
use crate::file::quoted;
use crate::number::{Extended, Stored};

/// The entries of the file so far.
#[derive(Default)]
pub struct SectionEntries<'a> {
    pub draft: Draft<'a>,
    /// The name of the objective, and the line that gives it.
    pub objective: Option<(&'a str, u32)>,
    /// Whether the comments are those that GLPK writes.
    pub is_from_glpk: bool,
    /// The rows of type N, and how each other row compares with its right-hand side.
    free_rows: HashSet<&'a str>,
    orders: Vec<Ordering>,
    /// The first set of each of RHS, RANGES and BOUNDS. Only that one counts.
    sets: HashMap<&'static str, &'a str>,
    /// The variable and the row of each coefficient. The objective is the row `u32::MAX`.
    filled: HashSet<(u32, u32)>,
    /// The entries of RHS and of RANGES, with their lines. `None` is the objective's row.
    sides: BTreeMap<Option<usize>, (Extended, u32)>,
    ranges: BTreeMap<Option<usize>, (Extended, u32)>,
}

/// Whether a bound of this type comes without a number.
pub fn needs_no_value(kind: &str) -> bool {
    ["FR", "MI", "PL", "BV"].iter().any(|it| kind.eq_ignore_ascii_case(it))
}

/// `text` with an E where Fortran writes the exponent of a double with a D.
fn without_fortran(text: &str) -> Cow<'_, str> {
    let is_fortran = text.contains(['D', 'd'])
        && !text.contains(['x', 'X'])
        && !text.starts_with(char::is_alphabetic);
    if is_fortran { text.replace(['D', 'd'], "E").into() } else { text.into() }
}

pub fn is_number(text: &str) -> bool {
    Extended::infinity(text).is_some() || without_fortran(text).parse::<Stored>().is_ok()
}

impl<'a> SectionEntries<'a> {
    pub fn is_row(&self, name: &str) -> bool {
        self.draft.rows.contains_key(name) || self.free_rows.contains(name)
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.draft.variables.contains_key(name)
    }

    pub fn row(&mut self, kind: &str, name: &'a str) -> Result<()> {
        if self.is_row(name) {
            return Err(invalid!("two rows have the name {}", quoted(name)));
        }
        self.orders.push(match kind {
            "L" | "l" => Ordering::Less,
            "G" | "g" => Ordering::Greater,
            "E" | "e" => Ordering::Equal,
            "N" | "n" => {
                next_index(self.free_rows.len(), "rows")?;
                self.free_rows.insert(name);
                let (objective, _) = *self.objective.get_or_insert((name, self.draft.remarks.line));
                if objective != name {
                    self.draft.remarks.add(format_args!(
                        "the objective is {objective}; the row {name}, of type N too, is ignored"
                    ));
                }
                return Ok(());
            }
            _ => return Err(invalid!("a row has the type N, L, G or E, not {}", quoted(kind))),
        });
        self.draft.add_row(Some(name), Vec::new(), Range::default())
    }

    /// A number that may be infinite.
    fn limit(&mut self, text: &str) -> Result<Extended> {
        if let Some(infinity) = Extended::infinity(text) {
            return Ok(infinity);
        }
        let value = self.draft.budget.number(&without_fortran(text))?;
        self.draft.check_size(&value);
        Ok(Extended::Finite(value))
    }

    /// The index of the row `name`, which is `None` for the objective, unless it is ignored.
    fn place(&self, name: &str) -> Result<Option<Option<usize>>> {
        match self.draft.rows.get(name) {
            Some(&index) => Ok(Some(Some(index))),
            None if self.free_rows.contains(name) => {
                Ok(self.objective.filter(|it| it.0 == name).map(|_| None))
            }
            None => Err(invalid!("ROWS has no row {}", quoted(name))),
        }
    }

    /// Enters the coefficient of variable `j` in `row`.
    pub fn coefficient(&mut self, j: usize, row: &str, text: &str) -> Result<()> {
        let (place, value) = (self.place(row)?, self.draft.budget.number(&without_fortran(text))?);
        let Some(index) = place else { return Ok(()) };
        // The limit on names keeps both in range.
        if !self.filled.insert((j as u32, index.map_or(u32::MAX, |i| i as u32))) {
            return Err(invalid!("this entry of row {row} is given twice"));
        }
        match index {
            Some(i) => self.draft.program.rows[i].terms.push((j, value)),
            None => self.draft.program.variables[j].cost = value,
        }
        Ok(())
    }

    /// Enters the number of `row` in `section`, which is RHS or RANGES.
    pub fn side(
        &mut self,
        section: &'static str,
        set: &[&'a str],
        row: &str,
        text: &str,
    ) -> Result<()> {
        let (place, value) = (self.place(row)?, self.limit(text)?);
        let counts = self.counts(section, set);
        let Some(index) = place.filter(|_| counts) else { return Ok(()) };
        let entries = match (section, index) {
            ("RHS", _) => &mut self.sides,
            (_, Some(_)) => &mut self.ranges,
            (_, None) => {
                self.draft.remarks.add(format_args!("the range of the objective {row} is ignored"));
                return Ok(());
            }
        };
        let old = entries.insert(index, (value, self.draft.remarks.line));
        old.map_or(Ok(()), |_| Err(invalid!("this entry of row {row} is given twice")))
    }

    /// Whether an entry of `set`, which may have no name, counts. Most programs take the first set.
    fn counts(&mut self, section: &'static str, set: &[&'a str]) -> bool {
        let Some(&name) = set.first() else { return true };
        let first = *self.sets.entry(section).or_insert(name);
        if first != name {
            self.draft.remarks.add(format_args!(
                "only the first set of {section} is used, which is {first}; this entry of {name} is \
                 ignored"
            ));
        }
        first == name
    }

    /// The variable of a line of COLUMNS that has this `name`, after one of the variable `last`.
    pub fn column(&mut self, name: &'a str, last: Option<usize>) -> Result<usize> {
        match self.draft.variables.get(name) {
            Some(&known) if Some(known) != last => Err(invalid!(
                "the column {name} comes back after another, which some programs read as a second \
                 variable and others refuse; put its lines together, or rename one part"
            )),
            _ => self.draft.variable(name),
        }
    }

    pub fn bound(&mut self, kind: &str, rest: &[&'a str]) -> Result<()> {
        let kind = kind.to_ascii_uppercase();
        // The name of the set may be missing, and so may a value that the type does not use.
        let has_value = match rest {
            _ if kind == "SC" && rest.len() < 3 => rest.len() == 2 && is_number(rest[1]),
            _ if !needs_no_value(&kind) => true,
            [name, last] => self.is_variable(name) && !self.is_variable(last) && is_number(last),
            _ => rest.len() == 3,
        };
        let (names, text) = rest.split_at(rest.len() - usize::from(has_value));
        let (&name, set) = names.split_last().ok_or_else(|| invalid!("the bound has no value"))?;
        let text = text.first().copied().unwrap_or("0");
        let [below, above] = [true, false].map(|is_negative| Extended::Infinite { is_negative });
        let ends = match kind.as_str() {
            "UP" => vec![(Ordering::Less, self.limit(text)?)],
            "LO" => vec![(Ordering::Greater, self.limit(text)?)],
            "FX" => vec![(Ordering::Equal, self.limit(text)?)],
            "PL" | "MI" | "FR" if !is_number(text) => {
                return Err(invalid!("expected the end of the line, but found {}", quoted(text)));
            }
            "PL" => vec![(Ordering::Less, above)],
            "MI" => vec![(Ordering::Greater, below)],
            "FR" => vec![(Ordering::Greater, below), (Ordering::Less, above)],
            "BV" => return Err(not_continuous(name, "binary")),
            "LI" | "UI" | "SI" => return Err(not_continuous(name, "an integer")),
            "SC" => return Err(not_continuous(name, "semi-continuous")),
            _ => return Err(invalid!("there is no bound of type {}", quoted(&kind))),
        };
        if !self.counts("BOUNDS", set) {
            return Ok(());
        } else if has_value && needs_no_value(&kind) {
            self.draft.remarks.add(format_args!(
                "a bound of type {kind} takes no number, so {text} is not used; for a finite bound, \
                 write LO or UP"
            ));
        }
        let j = self.draft.bounded_variable(name)?;
        ends.into_iter().try_for_each(|(order, limit)| self.draft.bound(j, order, limit))
    }

    /// Puts together what several sections say. On an error, the draft has the line to blame.
    pub fn finish(&mut self) -> Result<(LinearProgram, Vec<String>)> {
        let draft = &mut self.draft;
        if let Some((name, line)) = self.objective.filter(|it| !self.free_rows.contains(it.0)) {
            draft.remarks.line = line;
            return Err(invalid!("the objective {} is no row of type N", quoted(name)));
        } else if let Some(&(j, line)) = draft.lone_negative_uppers().first() {
            draft.remarks.line = line;
            return Err(invalid!(
                "{} has a negative upper bound and no lower one, which some programs take as 0 and \
                 others as −∞; add an LO or MI bound",
                draft.program.variables[j].name
            ));
        }
        if let Some((side, line)) = self.sides.remove(&None) {
            draft.remarks.line = line;
            let side =
                side.finite().ok_or_else(|| invalid!("the objective's constant is infinite"))?;
            let sign = if self.is_from_glpk { RBig::ONE } else { RBig::NEG_ONE };
            draft.program.constant = (sign * side.rbig()).into();
            if self.is_from_glpk && !side.is_zero() {
                draft.remarks.add(format_args!(
                    "this gives the objective a constant of {side}, as GLPK wrote the file; CPLEX \
                     and HiGHS take it with the other sign"
                ));
            }
        }
        for (i, (row, &order)) in draft.program.rows.iter_mut().zip(&self.orders).enumerate() {
            let (side, line) =
                self.sides.remove(&Some(i)).unwrap_or((Extended::Finite(0.into()), 0));
            draft.remarks.line = line;
            row.range.set(order, side.clone())?;
            if let Some((width, line)) = self.ranges.remove(&Some(i)) {
                draft.remarks.line = line;
                let side = side
                    .finite()
                    .ok_or_else(|| invalid!("a row with a range needs a finite side"))?;
                widen(&mut row.range, order, side, &width);
            }
        }
        Ok(std::mem::take(draft).finish())
    }
}

/// Sets the end of `range` that lies at the distance `width` from `side`. The sign of `width`
/// counts only for an equation.
fn widen(range: &mut Range, order: Ordering, side: &Stored, width: &Extended) {
    let is_negative = match width {
        Extended::Finite(width) => width.is_negative(),
        Extended::Infinite { is_negative } => *is_negative,
    };
    let rises = order.is_gt() || order.is_eq() && !is_negative;
    let step = |width: RBig| if rises == is_negative { -width } else { width };
    let end = if rises { &mut range.upper } else { &mut range.lower };
    *end = width.finite().map(|width| (side.rbig() + step(width.rbig())).into());
}
