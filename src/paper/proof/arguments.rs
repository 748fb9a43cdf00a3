//! Trials of the two arguments that lead from the automata to the theorems. Each returns the step
//! of the argument that fails, in words.

use std::collections::BTreeMap;

use itertools::iproduct;

use super::cells::is_layer;
use super::counts::{self, first_difference};
use super::given::Agreement;
use super::rounds::Rounds;
use super::variables::{COUNTER, I, N, P, Z, assign, with_strategy};
use super::ws1s::{Assignment, Logic};
use super::{DECIDER, compile};
use crate::engine::random::Sampler;
use crate::paper::verify::run::PaperRun;
use crate::spec::Tables;
use crate::spec::length::{ClosedForm, steps_before};
use crate::spec::notation::{Counter, Edge, Kind, MIN_N, Slot, slot_name};
use crate::{Model, Setup};

/// The goals of the induction for one model, to be followed along the engine's run.
pub struct Induction {
    /// The hypothesis of each goal, by the last part of its id.
    pub(super) hypotheses: BTreeMap<String, Logic>,
    /// For an edge and the next switch, where the goal says that the edge does not improve.
    pub(super) may_pass: BTreeMap<(Slot, Slot), Logic>,
}

impl Induction {
    /// The goals of Theorem 4 for the game, and those of Theorem 6 for the MDP.
    pub fn new(tables: &Tables, model: Model) -> Self {
        let (result, group) = if model.has_parameters() {
            ("theorem-6", "theorem-6/")
        } else {
            ("theorem-4", "lemma-6/")
        };
        let goals = compile(&DECIDER, tables, &[result]).1.into_iter();
        // The argument applies a goal to a state, so what can go wrong is that its hypothesis fails.
        let own = goals.filter_map(|it| Some((it.id.strip_prefix(group)?.into(), it.hypothesis)));
        let pairs = iproduct!(Kind::slots(), Kind::slots());
        let may_pass = pairs.map(|(x, z)| ((x, z), Rounds::new(tables).may_pass(x, z))).collect();
        Self { hypotheses: own.collect(), may_pass }
    }

    /// Follows the engine through `rounds` rounds from the counter `first`, or to the end. Each
    /// state must meet the hypothesis of the goal that the argument applies to it, and that goal
    /// must speak of every edge that the rule really passes over.
    pub fn follow(&self, setup: &Setup, first: u64, rounds: usize) -> Agreement {
        let n = setup.n();
        // Only the first round is reached by the run itself. A later one starts where the induction
        // hypothesis puts it, which is all that the argument knows there.
        let position = || setup.tables.position_in_round(n, &first.into(), 0);
        let run = match first {
            1 => PaperRun::start(setup),
            _ => PaperRun::at(setup, &position(), steps_before(n, &first.into()) + 1u8),
        };
        let mut run = run.map_err(|error| error.to_string())?;
        let mut counter = Counter::new(n, first);
        // A state of the run as values for the variables of the goals.
        let state = |run: &PaperRun, counter: Counter| {
            let mut case = with_strategy(assign(n, []), &run.strategy);
            case.insert(COUNTER, counter.bits().iter().collect());
            case
        };
        if first == 1 {
            self.applies("start", &state(&run, counter))?;
        }
        for _ in 0..rounds {
            if run.next.is_none() {
                return self.applies("end", &state(&run, counter));
            }
            self.applies("round", &state(&run, counter))?;
            while let Some(switch) = run.next.filter(|_| run.counter == counter) {
                self.covers_step(&run, switch, state(&run, counter))?;
                run.make_switch().map_err(|error| error.to_string())?;
            }
            counter = counter.next();
        }
        Ok(())
    }

    fn applies(&self, goal: &str, case: &Assignment) -> Agreement {
        match self.hypotheses.get(goal).is_some_and(|it| DECIDER.holds(it, case)) {
            true => Ok(()),
            false => {
                Err(format!("the run is in a state of which the goal `{goal}` does not speak"))
            }
        }
    }

    fn covers_step(&self, run: &PaperRun, switch: Edge, mut case: Assignment) -> Agreement {
        case.insert(Z, [switch.node.layer].into());
        self.applies(&format!("step-{}", slot_name(switch.slot())), &case)?;
        let upcoming = run.driver.upcoming().map(|action| run.setup.graph.edges[action]);
        // The search starts at the last switch, which is chosen and so cannot improve.
        let passed = upcoming.take_while(|&edge| edge != switch);
        for edge in passed.filter(|&edge| !run.strategy.0.contains(edge)) {
            case.insert(I, [edge.node.layer].into());
            if !DECIDER.holds(&self.may_pass[&(edge.slot(), switch.slot())], &case) {
                return Err(format!(
                    "the rule passes {edge} on its way to {switch}, and no goal says so"
                ));
            }
        }
        Ok(())
    }
}

/// The automata count as many switches as the engine makes on `setup`. And for random formulas,
/// half of which leave their closed form only at some late n, the terms that the argument calls
/// enough tell whether the form holds.
pub fn counting(setup: &Setup, sampler: &mut Sampler) -> Agreement {
    let made = setup.length().map_err(|error| error.to_string())?;
    let counted = counts::totals(&DECIDER, &counts::switches(&setup.tables), |_| setup.n());
    if counted[setup.n()] != made.into() {
        return Err(format!(
            "the automata count {} switches, and the engine makes {made}",
            counted[setup.n()]
        ));
    }
    tells_late_changes(sampler, counts::enough)
}

/// The second half of [`counting`], if the count is compared up to `last` of the automata's states.
pub(super) fn tells_late_changes(sampler: &mut Sampler, last: fn(usize) -> usize) -> Agreement {
    // The count is built so that we know its closed form, and the n at which it leaves that, if any.
    // A test that looked at too few terms would miss a late n.
    let (first, copies) = (sampler.number(1..=MIN_N), sampler.number(0..=3));
    let late = Some(sampler.number(MIN_N..=40)).filter(|_| sampler.number(0..=1) == 1);
    let is_counter = Logic::for_all(P, COUNTER.has(P).implies(is_layer(P)));
    // There are (n + 1 − first)·2^n of the first kind, n of the second, and one more from n = late.
    let mut formulas = vec![is_counter & Logic::at_most(first, I) & Logic::at_most(I, N)];
    formulas.extend(std::iter::repeat_n(is_layer(I), copies));
    formulas.extend(late.map(|late| is_layer(I) & Logic::equal(I, late)));
    let form = ClosedForm { times_power: [1, 1 - first as i64], plain: [copies as i64, 0] };
    match first_difference(&counts::totals(&DECIDER, &formulas, last), form) {
        found if found == late => Ok(()),
        found => {
            let [found, late] =
                [found, late].map(|n| n.map_or("never".into(), |n| format!("at n = {n}")));
            Err(format!("a count leaves {form} {late}, but the test says {found}"))
        }
    }
}
