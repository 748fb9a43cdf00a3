//! A rule and an ordering, at work on an engine.

use fixedbitset::FixedBitSet;

use super::order::ActionOrder;
use super::tracker::Tracker;
use super::{PivotRule, Rule, View, cunningham};
use crate::engine::{Change, Engine, EngineError};

/// Makes the switches that a rule chooses.
pub struct Driver {
    order: ActionOrder,
    rule: Box<dyn PivotRule>,
    last_switch: Option<usize>,
    is_alone: bool,
    tracker: Option<Tracker>,
}

impl Driver {
    /// `rule` with this ordering of actions, before its first step.
    pub fn new(actions: Vec<usize>, rule: Box<dyn PivotRule>) -> Self {
        let order = ActionOrder::new(actions);
        Self { order, rule, last_switch: None, is_alone: false, tracker: None }
    }

    /// Cunningham's rule, at the least action of the ordering.
    pub fn round_robin(actions: Vec<usize>) -> Self {
        Self::new(actions, Rule::Cunningham.start(0))
    }

    /// Promises that this driver runs one engine, and makes all its switches. The rule then looks
    /// only at what each switch has touched, which pays on a large problem.
    pub fn alone(self) -> Self {
        Self { is_alone: true, ..self }
    }

    /// Goes on as if `action` had been the last switch.
    pub fn resume_at(self, action: usize) -> Self {
        Self { last_switch: self.order.place_of(action), ..self }
    }

    /// All actions, in the order in which Cunningham's rule meets them next.
    pub fn upcoming(&self) -> impl Iterator<Item = usize> {
        let (before, after) = self.order.actions.split_at(self.last_switch.unwrap_or(0));
        after.iter().chain(before).copied()
    }

    /// The candidate that Cunningham's rule meets first.
    pub fn successor(&self, candidates: &FixedBitSet) -> Option<usize> {
        let place = cunningham::successor(&self.order.actions, self.last_switch, candidates)?;
        Some(self.order.actions[place])
    }

    /// Asks the rule for its next switch, which must be made before it is asked again.
    #[inline]
    pub fn choose(&mut self, engine: &dyn Engine) -> Result<Option<usize>, EngineError> {
        if self.is_alone {
            self.tracker = Tracker::follow(self.tracker.take(), engine, &self.order);
        }
        let tracker = self.tracker.as_ref();
        let is_sparing = self.is_alone && (tracker.is_some() || engine.works_on_demand());
        let view =
            View { engine, order: &self.order, last_switch: self.last_switch, tracker, is_sparing };
        match self.rule.choose(&view).map(|place| self.order.actions.get(place)) {
            Some(Some(&action)) if engine.improves(action) => Ok(Some(action)),
            None if view.improving().next().is_none() => Ok(None),
            Some(_) => Err(EngineError::Malformed("the rule chose no improving switch".into())),
            None => Err(EngineError::Malformed("the rule stopped while a switch improves".into())),
        }
    }

    /// Makes the switch that the rule has chosen.
    #[inline]
    pub fn make(&mut self, engine: &mut dyn Engine, action: usize) -> Result<Change, EngineError> {
        self.last_switch = self.order.place_of(action);
        engine.switch(action)
    }

    /// Makes the rule's next switch, or returns `None` when nothing improves.
    pub fn advance(
        &mut self,
        engine: &mut dyn Engine,
    ) -> Result<Option<(usize, Change)>, EngineError> {
        self.choose(engine)?.map(|action| Ok((action, self.make(engine, action)?))).transpose()
    }

    /// Runs to the end and returns the number of switches.
    pub fn finish(&mut self, engine: &mut dyn Engine) -> Result<u64, EngineError> {
        let mut switches = 0;
        while self.advance(engine)?.is_some() {
            switches += 1;
        }
        Ok(switches)
    }
}
