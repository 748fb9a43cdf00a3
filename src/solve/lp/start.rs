//! The simplex method at the basis that a user lists.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::phase_one::{pin, slacks};
use super::standard::Standard;
use crate::engine::simplex::{self, Simplex, SparseLp};
use crate::engine::{EngineError, Implementation};
use crate::error::{Result, invalid};
use crate::file::list::List;

/// The engine at `list`. Columns from `first_slack` on are not the program's variables.
///
/// Where equations depend on each other, no basis has a variable for each row. So a list may be
/// short by as many as phase one would add, and is filled up as the result of phase one is.
pub fn at(
    form: &Standard,
    first_slack: usize,
    list: &List,
    implementation: Implementation,
) -> Result<Box<dyn Simplex>> {
    let (rows, fewest) = (form.lp.b.len(), slacks(&form.lp, first_slack).iter().flatten().count());
    let start = |basis: &[usize]| match (fewest..rows).contains(&basis.len()) {
        true => filled_up(&form.lp, basis, implementation),
        false => simplex::start_sparse(&form.lp, basis, implementation),
    };
    let (listed, basis) = form.basis(list)?;
    // A short list may name no room because every variable is at its upper bound.
    let outcome = start(&basis).or_else(|error| match listed < basis.len() {
        true => start(&basis[..listed]).map_err(|_| error),
        false => Err(error),
    });
    let cause = match outcome {
        Ok(engine) => return Ok(engine),
        Err(_) if !(fewest..=rows).contains(&basis.len()) => {
            invalid!("a basis has {rows} variables, but this one has {}", basis.len())
        }
        Err(EngineError::Singular) => {
            invalid!("this is no basis: its columns are linearly dependent")
        }
        Err(EngineError::Infeasible(_)) if basis.len() < rows => invalid!(
            "a basis has {rows} variables, less one for each equation that follows from the \
             others, but this one has {}, and they give no feasible point",
            basis.len()
        ),
        Err(EngineError::Infeasible(j)) => {
            invalid!("this basis is infeasible: it puts {} out of its bounds", form.names[j])
        }
        Err(error) => error.into(),
    };
    Err(cause.at(&list.name))
}

/// The engine at `columns`, with an artificial variable held at 0 for each one that is missing.
fn filled_up(
    lp: &SparseLp,
    columns: &[usize],
    implementation: Implementation,
) -> Result<Box<dyn Simplex>, EngineError> {
    let artificial = lp.missing_rows(columns)?.into_iter().map(|row| (row, RBig::ONE)).collect();
    let mut lp = lp.clone();
    let basis = Vec::from_iter(columns.iter().copied().chain(pin(&mut lp, artificial)));
    simplex::start_sparse(&Rc::new(lp), &basis, implementation)
}
