//! What the layers on one side of a cut imply.
//!
//! The pattern is read from one end. Each state is split into parts, by how the values at the cut
//! depend on each other when no edge earns anything, since a hull across such parts would say
//! little. Each part gets a cone that holds the quantities at the cut for all words that lead to it.
//!
//! On a cycle the exact cones may grow for ever. There a few rounds give a finite pool of guesses,
//! and each guess that fails is dropped until none does.

use std::collections::BTreeSet;

use dashu_int::{IBig, UBig};
use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxBuildHasher;

use super::cone::Cone;
use super::efforts::Effort;
use super::guesses::roundings;
use super::simplex::Constraint;
use super::space::Cut;
use super::system::System;
use super::transfer::{Known, Passage, Transfer};
use super::vector::Vector;
use crate::length::allowance::{Limit, Meter};

/// The exact rounds stop early when a cone has more facets than this.
const MOST_FACETS: usize = 60;

/// Some of the words that lead to a state.
pub struct Part {
    pub state: usize,
    pub arrivals: Vec<Arrival>,
    /// What holds at the cut for all these words.
    pub facts: Vec<Constraint>,
}

/// A way into a part, from another across a layer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arrival {
    pub from: usize,
    pub passage: Passage,
}

/// The parts on the side from which a layer learns at the cut `entry`. The first has no layers.
pub fn parts(
    system: &System,
    entry: Cut,
    effort: Effort,
    meter: Meter,
) -> Result<Vec<Part>, Limit> {
    let transfer = Transfer::new(system, entry, effort.relative, meter)?;
    let mut side = Side { system, effort, transfer, parts: Vec::new(), known: Vec::new(), meter };
    side.split()?;
    side.known = vec![None; side.parts.len()];
    side.known[0] = Some(side.transfer.name(Cone::default())?);
    for component in side.components().iter().filter(|it| **it != [0]) {
        side.settle(component)?;
    }
    side.state_facts()?;
    Ok(side.parts)
}

struct Side<'a> {
    system: &'a System<'a>,
    effort: Effort,
    transfer: Transfer<'a>,
    parts: Vec<Part>,
    /// By part, once a word has reached it.
    known: Vec<Option<Known>>,
    meter: Meter<'a>,
}

/// What tells parts apart. There are only finitely many.
#[derive(PartialEq, Eq, Hash)]
struct View {
    state: usize,
    /// The equations without rewards. Of those with great factors only the signs are kept.
    equations: Vec<Outline>,
}

#[derive(PartialEq, Eq, Hash)]
enum Outline {
    Exact(Vector),
    Signs(Vector),
}

impl Side<'_> {
    fn split(&mut self) -> Result<(), Limit> {
        let dimension = self.system.cut.len();
        let powers = (self.system.unknowns()..dimension).map(|it| Vector::unit(dimension, it));
        let no_rewards = self.transfer.name(Cone { lines: powers.collect(), rays: Vec::new() })?;
        // The first word that reaches a part stands for all.
        let mut examples = vec![no_rewards];
        let mut views = IndexSet::<View, FxBuildHasher>::default();
        let part_at = |state| Part { state, arrivals: Vec::new(), facts: Vec::new() };
        self.parts.push(part_at(self.transfer.first_state()));
        let (mut from, mut arrivals) = (0, 0);
        while let Some(&example) = examples.get(from) {
            for passage in self.transfer.passages_from(self.parts[from].state).to_vec() {
                let equations = self.transfer.equations_after(example, passage)?;
                let lines = &self.transfer.forms(equations).lines;
                let outlines = lines.iter().map(|it| self.outline(it)).collect();
                let (view, is_new) =
                    views.insert_full(View { state: passage.to, equations: outlines });
                if is_new {
                    self.parts.push(part_at(passage.to));
                    examples.push(equations);
                }
                self.parts[view + 1].arrivals.push(Arrival { from, passage });
                arrivals += 1;
                self.meter.spend(dimension)?;
                self.meter.hold(arrivals * size_of::<Arrival>() + views.len() * 100 * dimension)?;
            }
            from += 1;
        }
        Ok(())
    }

    fn outline(&self, equation: &Vector) -> Outline {
        if equation.height() <= UBig::from(self.effort.height) {
            Outline::Exact(equation.clone())
        } else {
            Outline::Signs(equation.0.iter().map(IBig::signum).collect())
        }
    }

    /// The strongly connected sets of parts, each after those that lead to it.
    fn components(&self) -> Vec<Vec<usize>> {
        let mut backwards = DiGraph::<(), (), usize>::default();
        let nodes = self.parts.iter().map(|_| backwards.add_node(())).collect_vec();
        for (part, &node) in self.parts.iter().zip(&nodes) {
            backwards.extend_with_edges(part.arrivals.iter().map(|it| (node, nodes[it.from])));
        }
        let in_order = |set: Vec<_>| set.into_iter().map(NodeIndex::index).sorted().collect();
        kosaraju_scc(&backwards).into_iter().map(in_order).collect()
    }

    /// The hull of all that arrives at a part, as far as is known.
    fn arriving(&mut self, part: usize) -> Result<Cone, Limit> {
        let arrivals = self.parts[part].arrivals.iter();
        self.transfer.hull(arrivals.filter_map(|it| Some((self.known[it.from]?, it.passage))))
    }

    /// Sets what is known at the part to that which holds on `cone`, and tells whether that is new.
    fn update(&mut self, part: usize, cone: &Cone) -> Result<bool, Limit> {
        let known = self.transfer.name(cone.dual(self.system.cut.len(), self.meter)?)?;
        Ok(self.known[part].replace(known) != Some(known))
    }

    fn settle(&mut self, component: &[usize]) -> Result<(), Limit> {
        let has_loop = |&part: &usize| self.parts[part].arrivals.iter().any(|it| it.from == part);
        let is_cycle = component.len() > 1 || component.iter().any(has_loop);
        let mut pool = BTreeSet::new();
        for _ in 0..self.effort.rounds {
            let (mut has_grown, mut facets) = (false, 0);
            for &part in component {
                let arriving = self.arriving(part)?;
                has_grown |= self.update(part, &arriving)?;
                let forms = self.known[part].map(|it| self.transfer.forms(it));
                facets = facets.max(forms.map_or(0, |it| it.rays.len()));
                pool.extend(forms.into_iter().flat_map(Cone::generators));
            }
            if !has_grown || !is_cycle {
                return Ok(());
            }
            if facets > MOST_FACETS {
                break;
            }
        }
        let mut rounded = IndexSet::<Cone, FxBuildHasher>::default();
        for &part in component {
            let arriving = self.arriving(part)?;
            if !rounded.contains(&arriving) {
                pool.extend(roundings(self.system, &arriving, self.effort.height, self.meter)?);
                rounded.insert(arriving);
            }
        }
        self.widen(component, &pool.into_iter().sorted_by_cached_key(Vector::height).collect_vec())
    }

    /// Gives each part the equations that are left, and the guesses in the pool that never fail.
    fn widen(&mut self, component: &[usize], pool: &[Vector]) -> Result<(), Limit> {
        let dimension = self.system.cut.len();
        self.meter.hold(component.len().saturating_mul(pool.len() * size_of::<&Vector>()))?;
        let mut guesses = vec![pool.iter().collect_vec(); component.len()];
        let mut seen = vec![None; component.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for ((&part, guesses), seen) in component.iter().zip(&mut guesses).zip(&mut seen) {
                let arriving = self.arriving(part)?;
                if seen.as_ref() == Some(&arriving) {
                    continue;
                }
                self.meter.spend(guesses.iter().map(|it| it.steps(arriving.size()) / 2).sum())?;
                guesses.retain(|guess| arriving.satisfies(guess));
                let lines = arriving.equations(dimension, self.meter)?;
                let forms = Cone { lines, rays: guesses.iter().copied().cloned().collect() };
                has_grown |= self.update(part, &forms.dual(dimension, self.meter)?)?;
                *seen = Some(arriving);
            }
        }
        Ok(())
    }

    /// Every facet is first taken to be strict, and stays so while that follows on every arrival.
    fn state_facts(&mut self) -> Result<(), Limit> {
        let known = self.known.iter().map(|it| it.unwrap_or_default()).collect_vec();
        let all_facets = |&it| self.transfer.forms(it).rays.clone();
        let mut strict = known.iter().map(all_facets).collect_vec();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (place, part) in self.parts.iter().enumerate() {
                for &Arrival { from, passage } in &part.arrivals {
                    let (premises, goals) = (&strict[from], &strict[place]);
                    let kept = self.transfer.strict_after(known[from], premises, passage, goals)?;
                    has_changed |= kept.len() < goals.len();
                    strict[place] = kept;
                }
            }
        }
        for ((part, known), strict) in self.parts.iter_mut().zip(known).zip(strict) {
            let forms = self.transfer.forms(known).generators();
            part.facts =
                forms.map(|form| Constraint { strict: strict.contains(&form), form }).collect();
        }
        Ok(())
    }
}
