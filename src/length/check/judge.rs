//! The judge, which shows the claims of all words of an automaton at once.
//!
//! A *fact* is an inequality that holds at the cut between two layers, in the words of the upper
//! one. For each state a judgement lists sets of facts. Whatever word passes the state, all facts of
//! one set in `below` hold there because of the layers below, and all of one set in `above` because
//! of those above. A *window* is a symbol between two such sets, and its claims must follow from
//! them.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automata::{Passage, passages};
use super::basics::lookup;
use super::rejection::require;
use super::{Checker, Layer, Rejection};
use crate::length::data::{Class, Derivation, Inequality, Judgement, Multiple, Pattern, Question};

/// The derivations of one goal whose rows hold in a situation.
type Ways<'a> = Vec<&'a Derivation>;

/// The facts that are known at the two cuts of a layer.
#[derive(Clone, Copy)]
struct Window<'a> {
    lower: &'a FixedBitSet,
    upper: &'a FixedBitSet,
}

const NO_FACTS: &FixedBitSet = &FixedBitSet::new();

fn has_all(set: &FixedBitSet, multiples: &[Multiple]) -> bool {
    multiples.iter().all(|multiple| set.contains(multiple.of))
}

impl Window<'_> {
    /// Whether one of the ways uses only facts that are known.
    fn reached(self, ways: &Ways) -> bool {
        ways.iter()
            .any(|way| has_all(self.lower, &way.from_below) && has_all(self.upper, &way.from_above))
    }
}

/// A symbol in one of its cases.
struct Situation<'a> {
    proof: &'a Judgement,
    /// The rows that hold.
    rows: FixedBitSet,
    refutations: Ways<'a>,
    /// By claim.
    to_claims: Vec<Ways<'a>>,
    /// By fact. Few facts are wanted of one symbol, so these are found when they are.
    to_upper: Vec<OnceCell<Ways<'a>>>,
    to_lower: Vec<OnceCell<Ways<'a>>>,
}

fn usable<'a>(rows: &FixedBitSet, derivations: &'a [Derivation]) -> Ways<'a> {
    derivations.iter().filter(|derivation| has_all(rows, &derivation.from_rows)).collect()
}

impl<'a> Situation<'a> {
    /// `claims` has the number of each claim among the rows, if it is one.
    fn new(proof: &'a Judgement, rows: FixedBitSet, claims: &[Option<usize>]) -> Self {
        let to_claim = |claim: &Option<usize>| {
            claim.map_or(Vec::new(), |row| usable(&rows, lookup(&proof.meeting, row)))
        };
        Self {
            proof,
            refutations: usable(&rows, &proof.refuting),
            to_claims: claims.iter().map(to_claim).collect(),
            to_upper: vec![OnceCell::new(); proof.facts.len()],
            to_lower: vec![OnceCell::new(); proof.facts.len()],
            rows,
        }
    }

    fn to_upper(&self, fact: usize) -> &Ways<'a> {
        self.to_upper[fact].get_or_init(|| usable(&self.rows, lookup(&self.proof.rising, fact)))
    }

    fn to_lower(&self, fact: usize) -> &Ways<'a> {
        self.to_lower[fact].get_or_init(|| usable(&self.rows, lookup(&self.proof.falling, fact)))
    }

    fn rules_out(&self, window: Window) -> bool {
        window.reached(&self.refutations)
    }
}

/// One judgement under examination.
struct Judge<'a> {
    checker: Checker<'a>,
    question: Question,
    proof: &'a Judgement,
    /// `row_number`. Of equal rows the first counts.
    row_numbers: FxHashMap<&'a Inequality, usize>,
    /// The rows that the reasons give, which depend on the class alone.
    general_rows: FxHashMap<Class, FixedBitSet>,
    /// By state, the sets of the judgement.
    below: Vec<Vec<FixedBitSet>>,
    above: Vec<Vec<FixedBitSet>>,
}

impl<'a> Judge<'a> {
    fn new(checker: Checker<'a>, question: Question, proof: &'a Judgement) -> Self {
        let as_sets = |by_state: &[Vec<Vec<usize>>]| {
            let set_of = |facts: &Vec<usize>| facts.iter().copied().collect();
            by_state.iter().map(|sets| sets.iter().map(set_of).collect()).collect()
        };
        let numbered = proof.rows.iter().enumerate().rev();
        Self {
            checker,
            question,
            proof,
            row_numbers: numbered.map(|(number, row)| (row, number)).collect(),
            general_rows: FxHashMap::default(),
            below: as_sets(&proof.below),
            above: as_sets(&proof.above),
        }
    }

    /// 1. Each derivation adds up to what it is listed for.
    fn sums_ok(&self) -> Result<(), Rejection> {
        let Judgement { rows, facts, rising, falling, meeting, refuting, .. } = self.proof;
        let lifted = facts.iter().map(Inequality::lifted).collect_vec();
        let yields = |goal: &Inequality, derivation: &Derivation| {
            let Derivation { from_rows, from_below, from_above } = derivation;
            let mut total = Inequality::default();
            for (multiples, list) in [(from_rows, rows), (from_below, facts), (from_above, &lifted)]
            {
                for multiple in multiples {
                    self.checker.go_on()?;
                    if multiple.times <= RBig::ZERO {
                        return Ok(false);
                    }
                    total.add_times(&multiple.times, &list[multiple.of]);
                }
            }
            Ok((total.strict || !goal.strict) && total.sum == goal.sum)
        };
        let all_yield = |name: &str, goals: &[Inequality], table: &[Vec<Derivation>]| {
            for (number, (goal, ways)) in goals.iter().zip(table).enumerate() {
                for way in ways {
                    require(yields(goal, way)?, "sums_ok", || format!("{name} {number}"))?;
                }
            }
            Ok(())
        };
        all_yield("the rising fact", &lifted, rising)?;
        all_yield("the falling fact", facts, falling)?;
        all_yield("the claim in row", rows, meeting)?;
        refuting.iter().enumerate().try_for_each(|(number, way)| {
            let holds = yields(&Inequality::absurd(), way)?;
            require(holds, "sums_ok", || format!("refutation {number}"))
        })
    }

    /// The rows that are among `inequalities`.
    fn found(&self, inequalities: &[Inequality]) -> Result<FixedBitSet, Rejection> {
        let mut rows = FixedBitSet::with_capacity(self.proof.rows.len());
        for inequality in inequalities {
            self.checker.go_on()?;
            rows.extend(self.row_numbers.get(inequality).copied());
        }
        Ok(rows)
    }

    /// 2. A symbol's premises are found among the rows.
    fn given(&mut self, layer: Layer) -> Result<FixedBitSet, Rejection> {
        let class = layer.symbol.class;
        if !self.general_rows.contains_key(&class) {
            let general = self.proof.reasons.iter().filter_map(|&reason| layer.general(reason));
            self.general_rows.insert(class, self.found(&general.collect_vec())?);
        }
        Ok(&self.found(&layer.premises(self.question))? | &self.general_rows[&class])
    }

    /// 3. In each of its cases, every arc of a symbol passes `arc_ok`.
    fn symbol_ok(&mut self, layer: Layer, arcs: &[Passage]) -> Result<(), Rejection> {
        let always = self.given(layer)?;
        let claims = layer.claims(self.question);
        let claims = claims.iter().map(|claim| self.row_numbers.get(claim).copied()).collect_vec();
        for case in layer.cases(self.question) {
            let situation = Situation::new(self.proof, &always | &self.found(&case)?, &claims);
            if !situation.rules_out(Window { lower: NO_FACTS, upper: NO_FACTS }) {
                arcs.iter().try_for_each(|&arc| self.arc_ok(&situation, arc))?;
            }
        }
        Ok(())
    }

    /// An arc carries the sets across its layer, and has its claims in every window. A window that
    /// is ruled out needs neither.
    fn arc_ok(&self, situation: &Situation, arc: Passage) -> Result<(), Rejection> {
        let (lowers, uppers) = (lookup(&self.below, arc.from), lookup(&self.above, arc.to));
        let settles = |window: Window, is_reached: bool, what: &dyn Fn() -> String| {
            self.checker.go_on()?;
            let holds = is_reached || situation.rules_out(window);
            require(holds, "arc_ok", || format!("{arc}: {}", what()))
        };
        for (number, lower) in lowers.iter().enumerate() {
            let window = Window { lower, upper: NO_FACTS };
            let follows =
                |set: &Vec<_>| set.iter().all(|&it| window.reached(situation.to_upper(it)));
            let is_reached = lookup(&self.proof.below, arc.to).iter().any(follows);
            settles(window, is_reached, &|| format!("set {number} from below gives no set"))?;
        }
        for (number, upper) in uppers.iter().enumerate() {
            let window = Window { lower: NO_FACTS, upper };
            let follows =
                |set: &Vec<_>| set.iter().all(|&it| window.reached(situation.to_lower(it)));
            let is_reached = lookup(&self.proof.above, arc.from).iter().any(follows);
            settles(window, is_reached, &|| format!("set {number} from above gives no set"))?;
        }
        for (lower, upper) in lowers.iter().cartesian_product(uppers) {
            let window = Window { lower, upper };
            let open = situation.to_claims.iter().position(|ways| !window.reached(ways));
            let what = || format!("claim {} is not shown", open.unwrap_or_default());
            settles(window, open.is_none(), &what)?;
        }
        Ok(())
    }
}

impl Checker<'_> {
    pub(super) fn judges(
        self,
        pattern: &Pattern,
        question: Question,
        proof: &Judgement,
    ) -> Result<(), Rejection> {
        let mut judge = Judge::new(self, question, proof);
        judge.sums_ok()?;
        // Nothing is known before the first layer, or after the last.
        let ends = [lookup(&proof.below, 0), lookup(&proof.above, pattern.words.end)];
        require(ends.iter().all(|sets| sets.iter().any(Vec::is_empty)), "judges", || {
            "facts are assumed before the first layer or after the last".into()
        })?;
        let mut by_symbol = BTreeMap::<usize, Vec<Passage>>::new();
        passages(&pattern.words).for_each(|arc| by_symbol.entry(arc.symbol).or_default().push(arc));
        by_symbol.iter().try_for_each(|(&symbol, arcs)| {
            judge
                .symbol_ok(Layer { subject: self.subject, symbol: &pattern.alphabet[symbol] }, arcs)
        })
    }
}
