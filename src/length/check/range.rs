//! Coq's integers have no limit, while layers and exponents here have 64 bits.
//!
//! So the checker first refuses a slope or a least n from 2^16, and any other such number from
//! 2^32. Everything that it computes from them is a sum of at most eight terms, each at most a
//! slope times the sum of a few others, and so stays below 2^56. Coefficients have no limit.

use super::classes::constant;
use crate::length::data::{
    Affine, FamilyTable, LengthCertificate, Quantity, Reason, Refutation, TableRow, Targets,
};

fn is_small(number: i64) -> bool {
    number.unsigned_abs() < 1 << 32
}

fn fits(x: Affine) -> bool {
    is_small(constant(x))
}

pub fn table_fits(table: &FamilyTable) -> bool {
    let row_fits = |row: &TableRow| {
        fits(row.priority)
            && match &row.targets {
                Targets::Ends => true,
                Targets::Player0(w0, w1) => fits(w0.1) && fits(w1.1),
                Targets::Player1(ws) => ws.iter().all(|w| fits(w.1)),
            }
    };
    let choices = table.sweeps.iter().flat_map(|sweep| &sweep.choices).chain(&table.starts);
    [table.slope, table.least_n].iter().all(|&number| u16::try_from(number).is_ok())
        && (is_small(table.rewards_from) && is_small(table.sink_priority))
        && table.rows.iter().all(row_fits)
        && table.aliases.iter().all(|(name, node)| fits(name.1) && fits(node.1))
        && choices.filter_map(|choice| choice.layer).all(fits)
}

pub fn certificate_fits(c: &LengthCertificate) -> bool {
    [c.sizes.epsilon_exponent, c.sizes.bound_exponent].into_iter().all(is_small)
        && c.closed_form.as_ref().is_none_or(|form| is_small(form.valid_from))
        && u32::try_from(c.lengths.state_from).is_ok()
        && u32::try_from(c.policies.end).is_ok()
        && c.policies.arcs.iter().flatten().all(|arc| u32::try_from(arc.1).is_ok())
        && [&c.flags, &c.upper, &c.lower].into_iter().all(refutation_fits)
}

fn refutation_fits(proof: &Refutation) -> bool {
    use Quantity::{Count, Noise, Power, Value};
    let reason_fits = |reason: Reason| match reason {
        Reason::Positive(x) | Reason::CountPositive(x) | Reason::CountBelow(x) => fits(x),
        Reason::Dominates(x, y, _) | Reason::Same(_, x, y) => fits(x) && fits(y),
        Reason::Equation(_, x, _) => fits(x),
        Reason::Wrong | Reason::Best(..) => true,
        Reason::NoiseSmall(..) | Reason::NoiseSign(..) | Reason::LeadSign(..) => true,
    };
    let mut terms = proof.facts.iter().flat_map(|fact| &fact.terms);
    proof.premises.iter().all(|premise| reason_fits(premise.0))
        && terms.all(|&(_, Value(_, x) | Noise(_, x) | Power(x) | Count(x))| fits(x))
}
