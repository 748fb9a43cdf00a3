//! Turns the facts of both sides into a judgement.
//!
//! It works backwards: from the claims of each window to the facts that they rest on, and from
//! these to the facts one layer further away. All other facts are left out. To keep the judgement
//! small, it prefers a derivation that it has already, and then facts that it needs already.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use dashu_ratio::RBig;
use indexmap::IndexSet;
use itertools::{Itertools, chain, iproduct};
use rustc_hash::FxBuildHasher;

use super::side::Part;
use super::simplex::{Constraint, Multipliers, multipliers};
use super::space::{Cut, Space};
use super::system::System;
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{Derivation, Inequality, Judgement, Multiple, Terms};

/// The judgement, from the parts of the sides below and above a cut, if their facts suffice.
pub fn judgement(
    system: &System,
    below: &[Part],
    above: &[Part],
    meter: Meter,
) -> Result<Option<Judgement>, Limit> {
    let mut facts = IndexSet::default();
    let mut side = |parts| Ledger::new(parts, system.words.arcs.len(), &mut facts);
    let (below, above) = (side(below), side(above));
    let (ways, duties) = (BTreeMap::new(), VecDeque::new());
    let mut prover = Prover { system, facts, below, above, ways, duties, meter };
    for (state, arc) in system.words.all_arcs() {
        let (lowers, uppers) = (&prover.below.at_state[state], &prover.above.at_state[arc.to]);
        let reading = &system.readings[arc.symbol];
        for (lower, upper, &row) in iproduct!(lowers.clone(), uppers.clone(), &reading.claims) {
            let window = Window { space: reading.space, lower: Some(lower), upper: Some(upper) };
            if !(prover.show(Goal::Claim(row), window)? && prover.do_duties()?) {
                return Ok(None);
            }
        }
    }
    Ok(Some(prover.finish()))
}

/// What a derivation adds up to, by the number of a row or a fact.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Goal {
    Claim(usize),
    Fact(Cut, usize),
    Absurd,
}

/// What a derivation may use, by the number of a row or a fact.
#[derive(Clone, Copy)]
enum Premise {
    Row(usize),
    Fact(Cut, usize),
}

/// A layer, with the parts whose facts may be used at its cuts.
#[derive(Clone, Copy)]
struct Window {
    space: usize,
    lower: Option<usize>,
    upper: Option<usize>,
}

impl Window {
    fn part_at(self, cut: Cut) -> Option<usize> {
        if cut == Cut::Lower { self.lower } else { self.upper }
    }
}

/// A fact that was used at a cut, and has yet to be shown on all arrivals at its part.
struct Duty {
    cut: Cut,
    part: usize,
    fact: usize,
}

/// The facts of one side, by their numbers.
struct Ledger<'a> {
    parts: &'a [Part],
    /// By state, its parts.
    at_state: Vec<Vec<usize>>,
    /// By part, the simplest first.
    available: Vec<Vec<usize>>,
    /// By part, those that a derivation rests on.
    needed: Vec<BTreeSet<usize>>,
}

impl<'a> Ledger<'a> {
    fn new(
        parts: &'a [Part],
        states: usize,
        facts: &mut IndexSet<&'a Constraint, FxBuildHasher>,
    ) -> Self {
        let (mut at_state, mut available) = (vec![Vec::new(); states], Vec::new());
        let intricacy = |fact: &&Constraint| {
            (fact.form.height(), fact.form.0.iter().filter(|it| !it.is_zero()).count())
        };
        for (number, part) in parts.iter().enumerate() {
            at_state[part.state].push(number);
            let own = part.facts.iter().sorted_by_cached_key(intricacy);
            available.push(own.map(|fact| facts.insert_full(fact).0).collect());
        }
        Self { parts, at_state, available, needed: vec![BTreeSet::new(); parts.len()] }
    }

    /// By state, the sets of needed facts. A set that holds another is spare.
    fn sets(&self, mut renumbered: impl FnMut(usize) -> usize) -> Vec<Vec<Vec<usize>>> {
        let of_state = |parts: &Vec<usize>| {
            let mut least = Vec::<&BTreeSet<usize>>::new();
            for set in parts.iter().map(|&part| &self.needed[part]).sorted_by_key(|it| it.len()) {
                if !least.iter().any(|smaller| smaller.is_subset(set)) {
                    least.push(set);
                }
            }
            let listed =
                |set: &BTreeSet<_>| set.iter().map(|&it| renumbered(it)).sorted().collect();
            least.into_iter().map(listed).collect()
        };
        self.at_state.iter().map(of_state).collect()
    }
}

struct Prover<'a> {
    system: &'a System<'a>,
    facts: IndexSet<&'a Constraint, FxBuildHasher>,
    below: Ledger<'a>,
    above: Ledger<'a>,
    ways: BTreeMap<Goal, Vec<Derivation>>,
    duties: VecDeque<Duty>,
    meter: Meter<'a>,
}

fn facts_at(derivation: &Derivation, cut: Cut) -> impl Iterator<Item = usize> {
    let used = if cut == Cut::Lower { &derivation.from_below } else { &derivation.from_above };
    used.iter().map(|it| it.of)
}

const CUTS: [Cut; 2] = [Cut::Lower, Cut::Upper];

impl<'a> Prover<'a> {
    /// The side whose facts a layer uses at this cut.
    fn ledger(&self, cut: Cut) -> &Ledger<'a> {
        if cut == Cut::Lower { &self.below } else { &self.above }
    }

    fn do_duties(&mut self) -> Result<bool, Limit> {
        while let Some(Duty { cut, part, fact }) = self.duties.pop_front() {
            for arrival in &self.ledger(cut).parts[part].arrivals {
                let at = |side| (side == cut).then_some(arrival.from);
                let (lower, upper) = (at(Cut::Lower), at(Cut::Upper));
                let window = Window { space: arrival.passage.space, lower, upper };
                if !self.show(Goal::Fact(cut.opposite(), fact), window)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Tells whether the goal follows in the window, and notes the facts that this needs.
    fn show(&mut self, goal: Goal, window: Window) -> Result<bool, Limit> {
        let Some(derivation) = self.find(goal, window)? else { return Ok(false) };
        for (cut, ledger) in [(Cut::Lower, &mut self.below), (Cut::Upper, &mut self.above)] {
            let Some(part) = window.part_at(cut) else { continue };
            let new = facts_at(&derivation, cut).filter(|&fact| ledger.needed[part].insert(fact));
            self.duties.extend(new.map(|fact| Duty { cut, part, fact }));
        }
        Ok(true)
    }

    fn find(&mut self, goal: Goal, window: Window) -> Result<Option<Derivation>, Limit> {
        let space = &self.system.spaces[window.space];
        for only_needed in [true, false] {
            let facts = CUTS.map(|cut| self.facts_in(window, cut, only_needed));
            let fits = |way: &&Derivation| {
                way.from_rows.iter().all(|it| space.premises.contains(&it.of))
                    && CUTS
                        .iter()
                        .zip(&facts)
                        .all(|(&cut, own)| facts_at(way, cut).all(|fact| own.contains(&fact)))
            };
            let ways = self.ways.get(&goal).map_or(&[][..], Vec::as_slice);
            self.meter.spend(2 + ways.len() / 10)?;
            if let Some(way) = ways.iter().find(fits) {
                return Ok(Some(way.clone()));
            }
            let at_cuts = CUTS
                .into_iter()
                .zip(facts)
                .flat_map(|(cut, own)| own.into_iter().map(move |fact| Premise::Fact(cut, fact)));
            let premises = space.bounds.keys().copied().map(Premise::Row).chain(at_cuts);
            if let Some((reached, way)) = self.solve(goal, space, &premises.collect_vec())? {
                self.ways.entry(reached).or_default().push(way.clone());
                return Ok(Some(way));
            }
        }
        Ok(None)
    }

    fn facts_in(&self, window: Window, cut: Cut, only_needed: bool) -> Vec<usize> {
        let (ledger, Some(part)) = (self.ledger(cut), window.part_at(cut)) else { return vec![] };
        let available = ledger.available[part].iter().copied();
        let (needed, others): (Vec<_>, Vec<_>) =
            available.partition(|fact| ledger.needed[part].contains(fact));
        if only_needed { needed } else { chain!(needed, others).collect() }
    }

    /// A new derivation of the goal, or of 0 > 0, with what it reaches.
    fn solve(
        &self,
        goal: Goal,
        space: &Space,
        premises: &[Premise],
    ) -> Result<Option<(Goal, Derivation)>, Limit> {
        self.meter.spend(space.steps(premises.len()))?;
        let in_space = |cut, fact: usize| {
            let Constraint { form, strict } = self.facts[fact];
            Constraint { form: space.pulled_back(cut, form), strict: *strict }
        };
        let given = premises.iter().map(|&premise| match premise {
            Premise::Row(row) => space.bounds[&row].clone(),
            Premise::Fact(cut, fact) => in_space(cut, fact),
        });
        let wanted = match goal {
            Goal::Claim(row) => space.claims[&row].clone(),
            Goal::Fact(cut, fact) => in_space(cut, fact),
            Goal::Absurd => return Ok(None),
        };
        let (reached, factors) = match multipliers(&given.collect_vec(), &wanted, self.meter)? {
            Some(Multipliers::Deriving(factors)) => (goal, factors),
            Some(Multipliers::Refuting(factors)) => (Goal::Absurd, factors),
            None => return Ok(None),
        };
        Ok(Some((
            reached,
            self.written_out(reached, space, premises.iter().copied().zip(factors))?,
        )))
    }

    fn sum_in_layer(&self, cut: Cut, fact: usize) -> Terms {
        cut.in_layer(self.system.terms(&self.facts[fact].form))
    }

    /// Adds the equations that make these multiples of premises add up to the goal itself.
    fn written_out(
        &self,
        goal: Goal,
        space: &Space,
        multiples: impl Iterator<Item = (Premise, RBig)>,
    ) -> Result<Derivation, Limit> {
        let rows = &self.system.rows.all;
        let mut lacking = match goal {
            Goal::Claim(row) => rows[row].sum.clone(),
            Goal::Fact(cut, fact) => self.sum_in_layer(cut, fact),
            Goal::Absurd => Terms::default(),
        };
        let mut derivation = Derivation::default();
        for (premise, times) in multiples.filter(|(_, times)| !times.is_zero()) {
            self.meter.spend(self.system.cut.len())?;
            let (list, of, sum) = match premise {
                Premise::Row(row) => (&mut derivation.from_rows, row, rows[row].sum.clone()),
                Premise::Fact(cut @ Cut::Lower, fact) => {
                    (&mut derivation.from_below, fact, self.sum_in_layer(cut, fact))
                }
                Premise::Fact(cut @ Cut::Upper, fact) => {
                    (&mut derivation.from_above, fact, self.sum_in_layer(cut, fact))
                }
            };
            lacking.add_times(&-&times, &sum);
            list.push(Multiple { of, times });
        }
        for (equation, times) in space.equations.reduce(&lacking, self.meter)?.used.0 {
            derivation.from_rows.push(if times > RBig::ZERO {
                Multiple { of: equation.row, times }
            } else {
                Multiple { of: equation.opposite, times: -times }
            });
        }
        self.meter.hold(self.ways.values().map(Vec::len).sum::<usize>() * 2000)?;
        Ok(derivation)
    }

    /// Numbers the rows and facts that are used, and leaves out the others.
    fn finish(mut self) -> Judgement {
        let mut rows = IndexSet::<usize, FxBuildHasher>::default();
        let mut facts = IndexSet::<usize, FxBuildHasher>::default();
        let below = self.below.sets(|fact| facts.insert_full(fact).0);
        let above = self.above.sets(|fact| facts.insert_full(fact).0);
        for (goal, ways) in &mut self.ways {
            match *goal {
                Goal::Claim(row) => rows.extend([row]),
                Goal::Fact(_, fact) => facts.extend([fact]),
                Goal::Absurd => {}
            }
            for way in ways {
                way.from_rows.iter_mut().for_each(|it| it.of = rows.insert_full(it.of).0);
                for multiple in chain!(&mut way.from_below, &mut way.from_above) {
                    multiple.of = facts.insert_full(multiple.of).0;
                }
            }
        }
        let mut ways_to = |goal| self.ways.remove(&goal).unwrap_or_default();
        let reasons = rows.iter().filter_map(|row| self.system.rows.reasons.get(row)).flatten();
        let written = |&fact: &usize| {
            let Constraint { form, strict } = self.facts[fact];
            Inequality { strict: *strict, sum: self.system.terms(form) }
        };
        Judgement {
            reasons: reasons.copied().sorted().dedup().collect(),
            rows: rows.iter().map(|&row| self.system.rows.all[row].clone()).collect(),
            facts: facts.iter().map(written).collect(),
            rising: facts.iter().map(|&fact| ways_to(Goal::Fact(Cut::Upper, fact))).collect(),
            falling: facts.iter().map(|&fact| ways_to(Goal::Fact(Cut::Lower, fact))).collect(),
            meeting: rows.iter().map(|&row| ways_to(Goal::Claim(row))).collect(),
            refuting: ways_to(Goal::Absurd),
            below,
            above,
        }
    }
}
