//! A rule and an ordering, at work on an engine.

use fixedbitset::FixedBitSet;

use super::order::ActionOrder;
use super::tracker::Tracker;
use super::{Rule, Stepping, View, cunningham};
use crate::engine::{Change, Engine, EngineError};

/// Makes the switches that a rule chooses.
///
/// [`Driver::choose_step`] and [`Driver::make_step`] serve every rule. The methods for one switch
/// allocate nothing, and fail for switch-all.
pub struct Driver {
    order: ActionOrder,
    rule: Stepping,
    last_switch: Option<usize>,
    is_alone: bool,
    tracker: Option<Tracker>,
}

impl Driver {
    /// `rule` with this ordering of actions, before its first step.
    pub fn new(actions: Vec<usize>, rule: Stepping) -> Self {
        let order = ActionOrder::new(actions);
        Self { order, rule, last_switch: None, is_alone: false, tracker: None }
    }

    /// The same for a built-in rule. Switch-all takes no notice of the ordering, which may be empty.
    pub fn of_rule(actions: Vec<usize>, rule: Rule, seed: u64) -> Self {
        Self::new(actions, rule.start(seed))
    }

    /// Cunningham's rule, at the least action of the ordering.
    pub fn round_robin(actions: Vec<usize>) -> Self {
        Self::of_rule(actions, Rule::Cunningham, 0)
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
        let Stepping::Pivot(rule) = &mut self.rule else {
            return Err(EngineError::Malformed("a step of switch-all is no single switch".into()));
        };
        if self.is_alone {
            self.tracker = Tracker::follow(self.tracker.take(), engine, &self.order);
        }
        let tracker = self.tracker.as_ref();
        let is_sparing = self.is_alone && (tracker.is_some() || engine.works_on_demand());
        let view =
            View { engine, order: &self.order, last_switch: self.last_switch, tracker, is_sparing };
        match rule.choose(&view).map(|place| self.order.actions.get(place)) {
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

    /// The actions of the next step, ascending: one for a pivot rule, and none at the end. The step
    /// must be made before the rule is asked again.
    pub fn choose_step(&mut self, engine: &dyn Engine) -> Result<Vec<usize>, EngineError> {
        match self.rule {
            Stepping::Pivot(_) => Ok(self.choose(engine)?.into_iter().collect()),
            Stepping::Rounds => engine.best_switches(),
        }
    }

    /// Makes the step that the rule has chosen.
    pub fn make_step(
        &mut self,
        engine: &mut dyn Engine,
        actions: &[usize],
    ) -> Result<Change, EngineError> {
        match (&self.rule, actions) {
            (Stepping::Pivot(_), &[action]) => self.make(engine, action),
            (Stepping::Pivot(_), _) => {
                Err(EngineError::Malformed("a step of a pivot rule is one switch".into()))
            }
            (Stepping::Rounds, _) => engine.switch_all(actions),
        }
    }

    /// Makes the next step, and says whether there was one.
    pub fn step(&mut self, engine: &mut dyn Engine) -> Result<bool, EngineError> {
        if let Stepping::Pivot(_) = self.rule {
            return Ok(self.advance(engine)?.is_some());
        }
        match &self.choose_step(engine)?[..] {
            [] => Ok(false),
            actions => self.make_step(engine, actions).map(|_| true),
        }
    }

    /// Runs to the end and returns the number of steps.
    pub fn finish(&mut self, engine: &mut dyn Engine) -> Result<u64, EngineError> {
        let mut steps = 0;
        while self.step(engine)? {
            steps += 1;
        }
        Ok(steps)
    }
}
