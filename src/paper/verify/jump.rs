//! The way straight to any step of the paper's run, by Lemma 6.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::error::{Result, invalid};
use crate::family::run::Run;
use crate::family::{Member, RunSetup};
use crate::rule::Rule;
use crate::spec::length::run_length;
use crate::spec::notation::Edge;
use crate::spec::rounds::Position;
use crate::spec::{Reading, Tables};

/// What `tables` say of the state before `step`, which may be the one after the last switch.
pub fn position(setup: &RunSetup, tables: &Tables, step: &BigUint) -> Result<Position> {
    let (n, length) = (setup.member.n, run_length(setup.member.n));
    if step.is_zero() {
        return Err(invalid!("steps count from 1"));
    } else if *step > &length + 1u8 {
        return Err(setup.past_the_end(step, &length));
    }
    tables.position(n, step).ok_or_else(|| {
        invalid!(
            "cannot jump: `steps_before` in spec/length.rs does not fit the cells of Lemma 6 and \
             the length"
        )
    })
}

/// The run at `position`, whose next switch has the number `step`.
pub fn resume<'a>(
    setup: &'a RunSetup,
    position: &Position,
    step: BigUint,
) -> Result<Run<'a>, crate::engine::EngineError> {
    let action = |edge: Edge| 2 * setup.member.id(edge.node.into()) + usize::from(edge.label);
    let strategy: Vec<usize> = position.strategy.edges().map(action).collect();
    Run::resume(setup, &strategy, position.previous.map(action), step)
}

/// Whether a family's run is the one that the paper describes, under whatever name.
pub fn is_possible(setup: &RunSetup) -> bool {
    let Member { family, n, order, start, .. } = &*setup.member;
    let is_unchanged = |own: Member| own.order == *order && own.start == *start;
    let region = || Tables::new(Reading::Repaired).region;
    family.is_papers()
        && setup.rule == Rule::Cunningham
        && Member::new(family.clone(), *n).is_ok_and(is_unchanged)
        && (!setup.model.has_parameters() || region().contains(*n, &setup.parameters))
}

/// Any family's run at `step`: by a jump if it is the paper's, and else by replay.
pub fn seek<'a>(setup: &'a RunSetup, step: &BigUint) -> Result<Run<'a>> {
    if !is_possible(setup) {
        return Run::replay(setup, step);
    }
    let position = position(setup, &Tables::new(Reading::Repaired), step)?;
    Ok(resume(setup, &position, step.clone())?)
}
