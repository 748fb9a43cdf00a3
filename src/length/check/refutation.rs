//! No word of an automaton has a solution to its premises.

use dashu_int::IBig;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Checker;
use super::automata::arcs_from;
use super::basics::{add_multiple, vanishes};
use super::classes::{Local, seen_from};
use super::premises::Premises;
use crate::length::data::Quantity::{Count, Noise, Power, Value};
use crate::length::data::{
    Affine, Inequality, Inference, LayerSymbol, Reason, Refutation, Scales, System, WordAutomaton,
};

static TRIVIAL: Inequality = Inequality { strict: false, terms: Vec::new() };
static ABSURD: Inequality = Inequality { strict: true, terms: Vec::new() };

/// Coq's type of factors has only the positive ones.
fn positive(m: &IBig) -> Option<&IBig> {
    (*m > IBig::ZERO).then_some(m)
}

fn add_inequality(m: &IBig, q: &Inequality, mut total: Inequality) -> Inequality {
    total.strict |= q.strict;
    add_multiple::<IBig, _>(m, &q.terms, &mut total.terms);
    total
}

fn yields(mut total: Inequality, m: &IBig, goal: &Inequality) -> bool {
    add_multiple::<IBig, _>(&-m, &goal.terms, &mut total.terms);
    (total.strict || !goal.strict) && vanishes(&total.terms)
}

fn fact_above(slope: i64, q: &Inequality) -> Inequality {
    let up = |slope: i64, x: Affine| seen_from(slope, Affine::IPlus(1), x);
    let term_above = |x| match x {
        Value(k, layer) => vec![Value(k, up(1, layer))],
        Noise(k, layer) => vec![Noise(k, up(1, layer))],
        Power(e) => vec![Power(up(slope, e))],
        Count(e) => vec![Count(up(slope, e)), Power(up(slope, e))],
    };
    let terms =
        q.terms.iter().flat_map(|(c, x)| term_above(*x).into_iter().map(|y| (c.clone(), y)));
    Inequality { strict: q.strict, terms: terms.collect() }
}

fn fact(proof: &Refutation, j: usize) -> Option<&Inequality> {
    match j {
        0 => Some(&TRIVIAL),
        1 => Some(&ABSURD),
        _ => proof.facts.get(j - 2),
    }
}

fn step_ok(slope: i64, proof: &Refutation, step: &Inference) -> Option<bool> {
    let source = fact(proof, step.source)?;
    let mut total = add_inequality(positive(&step.source_factor)?, source, TRIVIAL.clone());
    for (j, m) in &step.uses {
        total = add_inequality(positive(m)?, &proof.premises.get(*j)?.1, total);
    }
    let goal = fact_above(slope, fact(proof, step.result)?);
    Some(yields(total, positive(&step.result_factor)?, &goal))
}

/// Every step must have passed `step_ok`, here and in `consequences`.
fn usable_steps<'a>(layer: Premises, case: &[usize], proof: &'a Refutation) -> Vec<&'a Inference> {
    let is_granted = |(reason, listed): &(Reason, Inequality)| {
        let total = |q| add_inequality(&IBig::ONE, &q, TRIVIAL.clone());
        layer.premise(case, *reason).is_some_and(|q| yields(total(q), &IBig::ONE, listed))
    };
    let granted: Vec<bool> = proof.premises.iter().map(is_granted).collect();
    proof.steps.iter().filter(|step| step.uses.iter().all(|it| granted[it.0])).collect()
}

/// The set of those `numbers` that are numbers of facts.
fn set_of(proof: &Refutation, numbers: impl Iterator<Item = usize>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(proof.facts.len() + 2);
    set.extend(numbers.filter(|&j| fact(proof, j).is_some()));
    set
}

fn consequences(proof: &Refutation, usable: &[&Inference], known: &FixedBitSet) -> FixedBitSet {
    let results = usable.iter().filter(|step| known.contains(step.source)).map(|step| step.result);
    set_of(proof, results.chain([0]))
}

fn sets_at(proof: &Refutation, q: usize) -> &[Vec<usize>] {
    proof.fact_sets.get(q).map_or(&[], Vec::as_slice)
}

fn covered(proof: &Refutation, q: usize, known: &FixedBitSet) -> bool {
    known.contains(1) || sets_at(proof, q).iter().any(|set| set.iter().all(|&j| known.contains(j)))
}

impl Checker<'_> {
    pub(super) fn refutes(
        self,
        scales: &Scales,
        system: System,
        automaton: &WordAutomaton,
        proof: &Refutation,
    ) -> bool {
        if !proof.steps.iter().all(|step| step_ok(self.table.slope, proof, step) == Some(true)) {
            return false;
        }
        // Coq goes through the arcs by state. By symbol, the usable steps are found only once.
        let mut by_symbol: FxHashMap<&LayerSymbol, Vec<(usize, usize)>> = FxHashMap::default();
        for q in (0..proof.fact_sets.len()).filter(|&q| !sets_at(proof, q).is_empty()) {
            for (symbol, next) in arcs_from(automaton, q) {
                by_symbol.entry(symbol).or_default().push((q, *next));
            }
        }
        let as_sets = |sets: &Vec<Vec<usize>>| -> Vec<FixedBitSet> {
            sets.iter().map(|set| set_of(proof, set.iter().copied())).collect()
        };
        let sets: Vec<Vec<FixedBitSet>> = proof.fact_sets.iter().map(as_sets).collect();
        let arcs_ok = |(symbol, arcs): (&LayerSymbol, Vec<(usize, usize)>)| {
            let local = Local { table: self.table, class: symbol.class };
            let layer = Premises { local, scales, system, symbol };
            layer.cases().all(|case| {
                let usable = usable_steps(layer, &case, proof);
                arcs.iter().all(|&(q, next)| {
                    let leads_on =
                        |known| covered(proof, next, &consequences(proof, &usable, known));
                    (self.may_go_on)() && sets[q].iter().all(leads_on)
                })
            })
        };
        covered(proof, 0, &set_of(proof, [0].into_iter()))
            && sets_at(proof, automaton.end).is_empty()
            && by_symbol.into_iter().all(arcs_ok)
    }
}
