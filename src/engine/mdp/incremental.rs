//! The tuned MDP engine: it solves for the change in the values, where a switch can reach.
//!
//! If a switch at v gains δ under the old values, the values change by the solution Δ of
//! (I − P) Δ = δ·e_v for the new policy's P, which is zero wherever v is out of reach. A round of
//! switches has the sum of such terms on the right, and so takes one solve too.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::{MdpEngine, MdpNode, first_endless};
use crate::Rational;
use crate::engine::actions::Switch;
use crate::engine::blocks::{Blocks, Sparse, accumulate};
use crate::engine::fans::{Appraiser, Fans, HUB_DEGREE};
use crate::engine::field::Field;
use crate::engine::improving::Improving;
use crate::engine::matching::Matching;
use crate::engine::matrix::{Matrix, narrow};
use crate::engine::{Actions, Change, Engine, EngineError, Touched};

/// A policy with its values.
struct Policy {
    actions: Actions,
    /// Each action's target and reward.
    edges: Vec<(usize, RBig)>,
    values: Vec<RBig>,
}

impl Policy {
    fn advantage(&self, action: usize) -> RBig {
        self.worth(action) - &self.values[self.actions.locate(action).0]
    }

    fn improves(&self, action: usize) -> bool {
        let ((to, reward), node) = (&self.edges[action], self.actions.locate(action).0);
        !self.is_chosen(action)
            && match reward.is_zero() {
                true => self.values[*to] > self.values[node],
                false => self.worth(action) > self.values[node],
            }
    }
}

impl Appraiser<RBig> for Policy {
    fn worth(&self, action: usize) -> RBig {
        let (to, reward) = &self.edges[action];
        reward + &self.values[*to]
    }

    fn present(&self, hub: usize) -> &RBig {
        &self.values[hub]
    }

    fn is_chosen(&self, action: usize) -> bool {
        self.actions.chosen().contains(action)
    }
}

/// The columns of (I − P)ᵀ, node by node: one for each action, or one if the node has none.
struct Layout {
    first_column: Vec<u32>,
    sinks: Vec<usize>,
}

impl Layout {
    fn column(&self, (node, place): (usize, usize)) -> usize {
        self.first_column[node] as usize + place
    }

    /// I − P is singular exactly if the policy does not stop. This names a node where it does not.
    fn fault(&self, columns: &Matrix, actions: &Actions) -> EngineError {
        let next = |node| columns.support(self.column((node, actions.choice(node))));
        first_endless(columns.height, self.sinks.iter().copied(), next)
            .map_or(EngineError::Singular, EngineError::NeverStops)
    }
}

pub struct IncrementalMdp {
    policy: Policy,
    layout: Layout,
    matrix: Blocks,
    /// Column v has the actions that leave or enter node v, but for those of hubs.
    touching: Matrix,
    fans: Fans<RBig>,
    /// Kept up to date only if it is wanted at each step, as it can be far longer than any value.
    objective: Option<RBig>,
    improving: Improving,
    has_all_gains: bool,
    /// The actions that a switch has compared again. It is empty between switches.
    is_compared: FixedBitSet,
}

impl IncrementalMdp {
    /// The engine for `size` nodes, each of which is checked and then not needed again.
    pub fn new(
        size: usize,
        nodes: impl Iterator<Item = impl Borrow<MdpNode>>,
        start: &[usize],
    ) -> Result<Self, EngineError> {
        let mut layout = Layout { first_column: Vec::new(), sinks: Vec::new() };
        let (mut columns, mut degrees) = (Matrix::new(size), Vec::new());
        let (mut edges, mut rewards) = (Vec::new(), Sparse::new());
        for (v, node) in nodes.enumerate() {
            let (node, known) = (node.borrow(), edges.len());
            node.validate(v, size)?;
            layout.first_column.push(narrow(columns.width()));
            match node {
                MdpNode::Choice(choices) => choices.iter().for_each(|edge| {
                    let ends = [(v, RBig::ONE), (edge.to, RBig::NEG_ONE)];
                    columns.push(ends.into_iter().filter(|_| edge.to != v));
                    edges.push((edge.to, RBig::import(&edge.reward)));
                }),
                MdpNode::Chance(draws) => {
                    let (mut column, mut reward) = (BTreeMap::from([(v, RBig::ONE)]), RBig::ZERO);
                    for (chance, edge) in draws {
                        let chance = RBig::import(chance);
                        accumulate(&mut reward, &chance * RBig::import(&edge.reward));
                        accumulate(column.entry(edge.to).or_default(), -chance);
                    }
                    let column = columns.push(column);
                    rewards.extend((!reward.is_zero()).then_some((column, reward)));
                }
                MdpNode::Sink => {
                    columns.push([(v, RBig::ONE)]);
                    layout.sinks.push(v);
                }
            }
            degrees.push(edges.len() - known);
        }
        let actions = Actions::new(degrees.into_iter(), start)?;
        let columns = Rc::new(columns);
        let basis = (0..size).map(|v| layout.column((v, actions.choice(v)))).collect_vec();
        let matrix = Matching::new(columns.clone(), &basis).map(Blocks::new).ok();
        let mut matrix = matrix
            .filter(|matrix| matrix.check().is_ok())
            .ok_or_else(|| layout.fault(&columns, &actions))?;
        let chosen = actions.chosen().ones();
        rewards.extend(chosen.map(|it| (layout.column(actions.locate(it)), edges[it].1.clone())));
        let solution = matrix.solve_transposed(rewards)?;
        let mut policy = Policy { actions, edges, values: vec![RBig::ZERO; size] };
        solution.into_iter().for_each(|(node, value)| policy.values[node] = value);
        Ok(Self::at(policy, layout, matrix))
    }

    /// Sorts the actions by what they touch, and finds those that improve.
    fn at(policy: Policy, layout: Layout, matrix: Blocks) -> Self {
        let (size, count) = (policy.values.len(), policy.edges.len());
        let (mut ends, mut fans) = (Matrix::new(size), Fans::new());
        let mut improving = Improving::new(count);
        for (v, actions) in (0..size).map(|v| (v, policy.actions.of(v))) {
            let is_hub = actions.len() >= HUB_DEGREE;
            for action in actions.clone() {
                let nodes = [v, policy.edges[action].0].into_iter().dedup().filter(|_| !is_hub);
                ends.push(nodes.map(|node| (node, RBig::ONE)));
                improving.set.set(action, !is_hub && policy.improves(action));
            }
            if is_hub {
                let sorted = actions.sorted_by_key(|&action| &policy.edges[action]).collect_vec();
                for bundle in sorted.chunk_by(|&a, &b| policy.edges[a].0 == policy.edges[b].0) {
                    fans.add(v, policy.edges[bundle[0]].0, bundle.iter().copied());
                }
            }
        }
        fans.reset(&policy, &mut improving);
        Self {
            touching: ends.transposed(),
            is_compared: FixedBitSet::with_capacity(count),
            has_all_gains: true,
            objective: None,
            policy,
            layout,
            matrix,
            fans,
            improving,
        }
    }

    /// Keeps the objective up to date from now on.
    pub fn with_objective(self) -> Self {
        Self { objective: Some(self.total()), ..self }
    }

    fn total(&self) -> RBig {
        let Policy { actions, values, .. } = &self.policy;
        actions.chosen().ones().fold(RBig::ZERO, |sum, it| sum + &values[actions.locate(it).0])
    }

    /// Adds `changes` to the values.
    fn add(&mut self, changes: &mut Sparse) {
        // Changes have fewer denominators among them than the objective, so they are summed first.
        let mut total = RBig::ZERO;
        for (node, change) in changes {
            if self.objective.is_some() && !self.policy.actions.of(*node).is_empty() {
                accumulate(&mut total, change.clone());
            }
            accumulate(&mut self.policy.values[*node], std::mem::take(change));
        }
        if let Some(objective) = &mut self.objective {
            accumulate(objective, total);
        }
    }

    /// Works out again which of the actions at the changed nodes improve.
    fn compare(&mut self, changes: &Sparse, fell: bool) {
        let nodes = changes.iter().map(|change| change.0);
        let stale = nodes.clone().flat_map(|node| self.touching.support(node));
        for action in stale.clone() {
            if !self.is_compared.put(action) {
                self.improving.reprice(action, self.policy.improves(action));
            }
        }
        stale.for_each(|action| self.is_compared.remove(action));
        self.has_all_gains = !self.fans.raise(nodes, &self.policy, &mut self.improving);
        if fell {
            self.fans.reset(&self.policy, &mut self.improving);
        }
    }

    fn column(&self, action: usize) -> usize {
        self.layout.column(self.policy.actions.locate(action))
    }

    /// Makes the `switches`, and solves for the change in the values if each gains its `source`.
    /// If play no longer ends, it fails and changes nothing.
    fn exchange(&mut self, switches: &[Switch], sources: Sparse) -> Result<Sparse, EngineError> {
        let mut exchanged = 0;
        for &Switch { dropped, taken } in switches {
            let (leaving, entering) = (self.column(dropped), self.column(taken));
            if self.matrix.matching.exchange(leaving, entering).is_err() {
                break;
            }
            exchanged += 1;
        }
        switches.iter().try_for_each(|it| self.policy.actions.choose(it.taken).map(drop))?;
        if exchanged == switches.len()
            && let Ok(changes) = self.matrix.solve_transposed(sources)
        {
            self.improving.begin(switches);
            return Ok(changes);
        }
        let fault = self.layout.fault(&self.matrix.matching.columns, &self.policy.actions);
        switches.iter().try_for_each(|it| self.policy.actions.choose(it.dropped).map(drop))?;
        for &Switch { dropped, taken } in switches[..exchanged].iter().rev() {
            let (leaving, entering) = (self.column(taken), self.column(dropped));
            self.matrix.matching.exchange(leaving, entering)?;
        }
        Err(fault)
    }

    /// Takes in the `changes` of the values, and returns whether one fell.
    fn update(&mut self, mut changes: Sparse) -> bool {
        let fell = changes.iter().any(|(_, change)| *change < RBig::ZERO);
        self.add(&mut changes);
        self.compare(&changes, fell);
        fell
    }
}

impl Engine for IncrementalMdp {
    fn chosen(&self) -> &FixedBitSet {
        self.policy.actions.chosen()
    }

    fn improving(&self) -> &FixedBitSet {
        &self.improving.set
    }

    fn gain(&self, action: usize) -> Option<Rational> {
        Some(self.policy.advantage(action).export())
    }

    fn compare_gains(&self, first: usize, second: usize) -> Ordering {
        self.policy.advantage(first).cmp(&self.policy.advantage(second))
    }

    fn touched(&self) -> Option<Touched<'_>> {
        Some(Touched { actions: &self.improving.touched, has_all_gains: self.has_all_gains })
    }

    fn switch(&mut self, action: usize) -> Result<Change, EngineError> {
        let switch = self.policy.actions.switch_to(action)?;
        let gain = self.policy.advantage(action);
        let change = Change::of(gain.cmp(&RBig::ZERO));
        // A switch that gains nothing is solved for all the same, to see whether play still ends.
        let source = if gain.is_zero() { RBig::ONE } else { gain };
        let mut changes = self.exchange(&[switch], vec![(self.column(action), source)])?;
        if change == Change::Level {
            changes.clear();
        }
        Ok(if self.update(changes) { Change::Fell } else { change })
    }

    fn best_switches(&self) -> Result<Vec<usize>, EngineError> {
        Ok(self.policy.actions.best(&self.improving.set, |action| self.policy.worth(action)))
    }

    fn switch_all(&mut self, actions: &[usize]) -> Result<Change, EngineError> {
        let switches = self.policy.actions.round(actions, &self.improving.set)?;
        // The gains are positive and cannot cancel, so the solve meets any cycle that they close.
        let sources = actions.iter().map(|&it| (self.column(it), self.policy.advantage(it)));
        let changes = self.exchange(&switches, sources.collect())?;
        let change = if changes.is_empty() { Change::Level } else { Change::Rose };
        Ok(if self.update(changes) { Change::Fell } else { change })
    }
}

impl MdpEngine for IncrementalMdp {
    fn value(&self, node: usize) -> Rational {
        self.policy.values[node].export()
    }

    fn objective(&self) -> Rational {
        self.objective.as_ref().map_or_else(|| self.total().export(), RBig::export)
    }
}
