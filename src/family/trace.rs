//! A family's run as a stream of steps, and the way to any one of them.

use std::sync::atomic::Ordering;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use serde::{Serialize, Serializer};

use super::machine::Machine;
use super::member::Member;
use super::setup::FamilySetup;
use crate::Rational;
use crate::engine::EngineError;
use crate::error::{Error, Result, invalid};
use crate::number::{as_optional_text, as_text};
use crate::rule::{Driver, Rule};
use crate::spec::length::run_length;
use crate::spec::notation::Edge;
use crate::spec::{Reading, Tables};

/// The most steps that are walked to reach one.
pub const LONGEST_REPLAY: u64 = 1_000_000_000;

/// The state just before a switch. It serialises as a line of `trace --family --format jsonl`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FamilyStep<'a> {
    /// The switch's number, from 1.
    #[serde(serialize_with = "as_text")]
    pub step: BigUint,
    /// The edges that player 0 has chosen, such as `e2^1`, by letter and layer.
    #[serde(serialize_with = "by_node")]
    pub strategy: Vec<&'a str>,
    /// The improving switches, by letter and layer.
    pub improving: Vec<&'a str>,
    /// The switch that the rule makes. Only the step after the last switch has none.
    pub switch: Option<&'a str>,
    /// In an MDP or LP, the sum of the values of player 0's nodes.
    #[serde(serialize_with = "as_optional_text", skip_serializing_if = "Option::is_none")]
    pub objective: Option<Rational>,
}

fn by_node<S: Serializer>(edges: &[&str], serializer: S) -> Result<S::Ok, S::Error> {
    let choices = edges.iter().filter_map(|edge| edge.split_once('^'));
    serializer.collect_map(choices.map(|(node, label)| (node, u8::from(label == "1"))))
}

impl FamilyStep<'_> {
    /// For each letter of player 0, her choices from layer n down, with a dot where there is no node.
    pub(crate) fn words(&self, member: &Member) -> Vec<(String, String)> {
        let family = &member.family;
        let word = |letter| {
            let row = family.row(letter);
            let mut word = vec!["."; row.layers.map_or(1, |_| member.n)];
            for site in family.sites(letter, member.n) {
                let edge = self.strategy[member.id(site)];
                word[site.layer.saturating_sub(1)] = &edge[edge.len() - 1..];
            }
            (row.name.clone(), word.into_iter().rev().collect())
        };
        family.owned_letters().map(word).collect()
    }
}

/// The steps of a family's run, computed as they are asked for.
pub struct FamilyTrace<'a> {
    pub(crate) setup: &'a FamilySetup,
    pub(crate) machine: Machine,
    pub(crate) rule: Driver,
    pub(crate) step: BigUint,
    /// The rule's next action, or `None` at the end of the run.
    pub(crate) switch: Option<usize>,
    /// Whether the current step has been handed out, so that its switch is due.
    is_due: bool,
}

impl FamilySetup {
    /// The run from the switch `first` on, counted from 1. The paper's own run is entered there at
    /// once, and any other is walked.
    pub fn trace(&self, first: impl Into<BigUint>) -> Result<FamilyTrace<'_>> {
        let trace = self.seek(&first.into())?;
        // A run without a switch is empty, and no error.
        match trace.switch.is_some() || trace.step.is_one() {
            true => Ok(trace),
            false => Err(self.past_the_end(&trace.step, &trace.step - 1u8)),
        }
    }

    /// Whether it is the run that the paper describes, of which a formula gives every step.
    pub(crate) fn has_closed_form(&self) -> bool {
        let Member { family, n, order, start, .. } = &self.member;
        let is_unchanged = |own: Member| (own.order, own.start) == (order.clone(), start.clone());
        let region = || Tables::new(Reading::Repaired).region;
        family.is_papers()
            && self.rule == Rule::Cunningham
            && Member::new(family.clone(), *n).is_ok_and(is_unchanged)
            && (!self.model.has_parameters() || region().contains(*n, &self.parameters))
    }

    /// The run at `step`, which may be the one after the last switch.
    pub(crate) fn seek(&self, step: &BigUint) -> Result<FamilyTrace<'_>> {
        if step.is_zero() {
            return Err(invalid!("steps count from 1"));
        } else if self.has_closed_form() {
            let length = run_length(self.n());
            if *step > &length + 1u8 {
                return Err(self.past_the_end(step, length));
            } else if let Some(at) = Tables::new(Reading::Repaired).position(self.n(), step) {
                let action =
                    |edge: Edge| 2 * self.member.id(edge.node.into()) + usize::from(edge.label);
                let strategy: Vec<usize> = at.strategy.edges().map(action).collect();
                return self.resume(&strategy, at.previous.map(action), step.clone());
            }
        }
        if *step > LONGEST_REPLAY.into() {
            return Err(invalid!(
                "a step of this run is reached by making all switches before it, and the limit is \
                 {LONGEST_REPLAY} steps; choose an earlier one"
            ));
        }
        let mut trace = self.resume(&self.member.start, None, BigUint::one())?;
        while trace.step < *step {
            if trace.switch.is_none() {
                return Err(self.past_the_end(step, trace.step - 1u8));
            }
            trace.advance()?;
        }
        Ok(trace)
    }

    /// The run at `strategy`, which the switch `previous` has led to.
    fn resume(
        &self,
        strategy: &[usize],
        previous: Option<usize>,
        step: BigUint,
    ) -> Result<FamilyTrace<'_>> {
        let rule = Driver::new(self.member.order.clone(), self.rule.start(self.seed));
        let mut rule = previous.into_iter().fold(rule, Driver::resume_at);
        let machine = Machine::new(&self.problem, strategy, self.engine);
        let machine = machine.map_err(|error| self.stuck(error, "at the start"))?;
        let switch = rule.choose(machine.engine())?;
        Ok(FamilyTrace { setup: self, machine, rule, step, switch, is_due: false })
    }

    fn past_the_end(&self, step: &BigUint, length: BigUint) -> Error {
        invalid!("there is no switch {step}: this run of {} has {length} steps", self.title())
    }

    /// An engine's error, with the family's names in place of numbers.
    fn stuck(&self, error: EngineError, when: &str) -> Error {
        let cause = match error {
            EngineError::NeverStops(node) => {
                format!("no play from {} reaches the sink", self.member.node_name(node))
            }
            EngineError::Unbounded(_) | EngineError::Singular => {
                "some play never reaches the sink".into()
            }
            error => error.to_string(),
        };
        invalid!("{} has no values {when}: {cause}", self.title())
    }
}

impl<'a> FamilyTrace<'a> {
    /// Makes the next switch, if there is one.
    pub(crate) fn advance(&mut self) -> Result<()> {
        let (Some(action), setup) = (self.switch.take(), self.setup) else { return Ok(()) };
        self.rule.make(self.machine.engine_mut(), action).map_err(|error| {
            setup.stuck(error, &format!("after switch {}, {}", self.step, setup.edges[action]))
        })?;
        setup.switches_made.fetch_add(1, Ordering::Relaxed);
        self.step += 1u8;
        self.switch = self.rule.choose(self.machine.engine())?;
        Ok(())
    }

    /// The step that the run is at.
    pub(crate) fn current(&self) -> FamilyStep<'a> {
        let (engine, name) = (self.machine.engine(), |action: usize| &*self.setup.edges[action]);
        FamilyStep {
            step: self.step.clone(),
            strategy: engine.chosen().ones().map(name).collect(),
            improving: engine.improving().ones().map(name).collect(),
            switch: self.switch.map(name),
            objective: self.machine.objective(),
        }
    }
}

impl<'a> Iterator for FamilyTrace<'a> {
    type Item = Result<FamilyStep<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.is_due, true)
            && let Err(error) = self.advance()
        {
            return Some(Err(error));
        }
        self.switch.map(|_| Ok(self.current()))
    }
}
