//! The checker, which alone says "proved".
//!
//! Each file is the twin of the Coq file of its name in `src/coq/checker/`, and each function that of
//! the Coq function of its name; this file is `Checker.v`. The comments there explain the method,
//! and `src/coq/soundness/` proves it right. Only `range.rs` has no twin.

mod automata;
mod basics;
pub mod classes;
mod invariant;
mod lengths;
mod premises;
mod range;
mod refutation;
pub mod statement;
#[cfg(test)]
mod tests;

use super::data::{
    Affine, EndLayers, FamilyTable, LengthCertificate, Scales, System, TableRow, TableSpan,
    Targets, WordAutomaton,
};
pub use lengths::recurrent;

/// The name of the check that fails.
pub type Rejection = &'static str;

/// The checker for one family.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub table: &'a FamilyTable,
    /// It is asked during long checks, which fail as soon as it says no.
    pub may_go_on: &'a dyn Fn() -> bool,
}

fn require(holds: bool, name: Rejection) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(name) }
}

/// The member of `table` with n layers, unless its numbers are too large for the checker.
pub fn stated_member(table: &FamilyTable, n: u16) -> Option<statement::StatedMember<'_>> {
    range::table_fits(table).then_some(statement::StatedMember { table, n: n.into() })
}

impl Checker<'_> {
    fn scales_ok(self, scales: &Scales) -> bool {
        let FamilyTable { least_n, slope, .. } = *self.table;
        (1 <= least_n && 0 <= slope && slope % 2 == 0)
            && (0 <= scales.base_per_n && 1 <= scales.bound_factor)
            && premises::least_base(scales, least_n) >= 2.into()
    }

    fn sink_ok(self) -> bool {
        let FamilyTable { least_n, slope, sink_priority, .. } = *self.table;
        let row_ok = |row: &TableRow| {
            let first = match row.span {
                TableSpan::Single => 0,
                TableSpan::Layers { first, .. } => first.into(),
            };
            match row.targets {
                Targets::Ends => row.priority == Affine::Const(sink_priority),
                _ => sink_priority < statement::at_layer(least_n, slope, first, row.priority),
            }
        };
        0 <= sink_priority && sink_priority % 2 == 1 && self.table.rows.iter().all(row_ok)
    }

    /// The part of the check that looks at the invariant alone, to try a guess by.
    pub fn is_closed(self, ends: EndLayers, invariant: &WordAutomaton) -> bool {
        range::table_fits(self.table) && self.invariant_ok(ends, invariant).is_ok()
    }

    fn words_ok(self, c: &LengthCertificate) -> Result<(), Rejection> {
        require(self.scales_ok(&c.sizes), "scales_ok")?;
        self.invariant_ok(c.end_layers, &c.invariant)?;
        require(self.has_policies(&c.policies, &c.invariant), "has_policies")?;
        require(self.counting_ok(&c.invariant, &c.lengths), "counting_ok")?;
        let form_ok = |form| self.closed_form_ok(&c.lengths, form);
        require(c.closed_form.as_ref().is_none_or(form_ok), "closed_form_ok")
    }

    /// Accepts only if, for every n from the least, the rule's run on the game has the length that
    /// the certificate gives.
    pub fn check_game(self, c: &LengthCertificate) -> Result<(), Rejection> {
        require(range::table_fits(self.table) && range::certificate_fits(c), "range")?;
        require(self.sink_ok(), "sink_ok")?;
        self.words_ok(c)?;
        let marked = self.with_extreme(&c.policies);
        require(self.refutes(&c.sizes, System::GameFlags, &c.invariant, &c.flags), "flags")?;
        require(self.refutes(&c.sizes, System::GameUpper, &marked, &c.upper), "upper")?;
        require(self.refutes(&c.sizes, System::GameLower, &marked, &c.lower), "lower")
    }

    /// The same for the MDP, with every N and ε that the certificate's scales allow.
    pub fn check_mdp(self, c: &LengthCertificate) -> Result<(), Rejection> {
        require(range::table_fits(self.table) && range::certificate_fits(c), "range")?;
        self.words_ok(c)?;
        require(1 <= self.table.slope * self.table.least_n + c.sizes.epsilon_exponent, "epsilon")?;
        let marked = self.with_extreme(&c.policies);
        require(self.refutes(&c.sizes, System::MdpFlags, &c.invariant, &c.flags), "flags")?;
        require(self.refutes(&c.sizes, System::MdpUpper, &marked, &c.upper), "upper")
    }
}
