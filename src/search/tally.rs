//! One run of a family, and what the search keeps of it.

use super::logarithm::log2;
use crate::engine::Engine;
use crate::error::{Error, Result, invalid};
use crate::family::machine::Machine;
use crate::family::{Member, RunSetup};
use crate::number::grouped;
use crate::rule::{Driver, Rule};

/// What a run came to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    /// Its switches, or its rounds under switch-all.
    pub length: u64,
    /// The most switches at one node.
    pub busiest: u64,
    /// A hash of all switches, in order.
    pub fingerprint: u64,
}

impl Tally {
    /// The run that `trace` makes of `setup`.
    pub fn of_setup(setup: &RunSetup, limit: u64) -> Result<Self> {
        let mut machine = Machine::new(&setup.problem, &setup.member.start, setup.engine)?;
        Self::count(&setup.member, setup.member.order.clone(), machine.engine_mut(), limit)
    }

    /// The run of `member` with this `order`, from where `engine` is. It fails past `limit` steps.
    pub fn count(
        member: &Member,
        order: Vec<usize>,
        engine: &mut dyn Engine,
        limit: u64,
    ) -> Result<Self> {
        let rule = Rule::from(member.family.rule);
        let mut driver = Driver::of_rule(order, rule, 0);
        let (mut tally, mut entries) = (Self::default(), vec![0; member.action_count()]);
        loop {
            let (round, switch);
            let actions = if rule == Rule::SwitchAll {
                round = driver.choose_step(engine)?;
                &round[..]
            } else {
                switch = driver.choose(engine)?;
                switch.as_slice()
            };
            if actions.is_empty() {
                break;
            } else if tally.length == limit {
                return Err(too_long(member, limit));
            }
            driver.make_step(engine, actions)?;
            tally.length += 1;
            for &action in actions {
                entries[action] += 1;
                tally.fingerprint = hashed(tally.fingerprint, action);
            }
        }
        let at_node = |node: usize| entries[member.actions(node)].iter().sum();
        Ok(Self { busiest: (0..member.owned).map(at_node).max().unwrap_or(0), ..tally })
    }

    /// The mean of the logarithms of the length and of the most switches at one node. The second
    /// tells a counter from a run that is long only because it has many nodes to visit.
    pub fn score(&self) -> i64 {
        (log2(self.length) + log2(self.busiest)) / 2
    }
}

/// A step of the hash FNV-1a, which is meant to wrap round.
fn hashed(hash: u64, action: usize) -> u64 {
    (hash ^ (action as u64 + 1)).wrapping_mul(0x0100_0000_01b3)
}

fn too_long(member: &Member, limit: u64) -> Error {
    let (name, n, limit) = (&member.family.name, member.n, grouped(limit));
    invalid!(
        "for n = {n} the run of {name} has more than {limit} steps, which is too long for a try; \
         score smaller sizes with -n"
    )
}
