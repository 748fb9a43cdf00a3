//! The last guard before "proved": the lengths of a certificate, against the rule itself.
//!
//! The search and the checker each have their own account of how a rule moves on. If both had the
//! same mistake, they would agree on a wrong length. These runs use neither: they are made by the
//! [`Driver`], as those of `trace` are.

use std::sync::Arc;

use num_bigint::BigInt;

use super::allowance::Meter;
use super::failure::Failure;
use super::run::Run;
use crate::family::{Member, Model};
use crate::rule::{Driver, Rule};
use crate::spec::notation::family::Family;

/// A longer run is followed only this far, to see that it does not stop early, and is the last.
const MOST_SWITCHES: u32 = 20_000;

/// The first n whose run contradicts `lengths`, which begin at the family's least n.
pub fn first_contradiction(
    family: &Arc<Family>,
    model: Model,
    lengths: &[BigInt],
    meter: Meter,
) -> Result<Option<usize>, Failure> {
    for (n, length) in (family.least_n..).zip(lengths) {
        let member = Member::new(family.clone(), n).map_err(Failure::BadInput)?;
        let mut driver = Driver::of_rule(member.order.clone(), Rule::from(family.rule), 0);
        let mut run = Run::start(&member, model, meter)?;
        let mut switches = 0;
        while switches < MOST_SWITCHES && run.advance(&mut driver)? {
            switches += 1;
        }
        if BigInt::from(switches) != length.clone().min(MOST_SWITCHES.into()) {
            return Ok(Some(n));
        } else if switches == MOST_SWITCHES {
            break;
        }
    }
    Ok(None)
}
