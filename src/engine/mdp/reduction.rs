//! The general reduction of an MDP to the linear program (P) of Section 4.2.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use num_traits::One;

use super::{Mdp, MdpNode, Transition};
use crate::Rational;
use crate::engine::components::Components;
use crate::engine::simplex::Lp;
use crate::engine::{EngineError, Field};

/// What happens from some point on: the expected reward, and the chance of being at each node next.
#[derive(Clone, Default)]
struct Outlook {
    reward: RBig,
    arrivals: BTreeMap<usize, RBig>,
}

impl Outlook {
    /// Adds an edge that is taken with this `chance`.
    fn add_edge(&mut self, chance: RBig, edge: &Transition) {
        self.reward += &chance * RBig::import(&edge.reward);
        *self.arrivals.entry(edge.to).or_default() += chance;
    }

    /// Goes on from `node`, whose own outlook is `beyond`.
    fn pass(&mut self, node: usize, beyond: &Self) {
        let Some(chance) = self.arrivals.remove(&node) else { return };
        self.reward += &chance * &beyond.reward;
        for (&to, share) in &beyond.arrivals {
            *self.arrivals.entry(to).or_default() += &chance * share;
        }
    }

    /// Goes on from every node whose outlook is `known`.
    fn pass_all(&mut self, known: &[Option<Self>]) {
        for node in self.arrivals.keys().copied().collect::<Vec<_>>() {
            known[node].iter().for_each(|beyond| self.pass(node, beyond));
        }
    }

    /// The outlook of `node` once it is left for good, unless it never is.
    fn leave(&mut self, node: usize) -> Option<()> {
        let Some(stays) = self.arrivals.remove(&node) else { return Some(()) };
        let leaves = Some(RBig::ONE - stays).filter(|chance| !chance.is_zero())?;
        self.reward /= &leaves;
        self.arrivals.values_mut().for_each(|chance| *chance /= &leaves);
        Some(())
    }
}

impl Mdp {
    /// (P), with a row for each of the controller's nodes and a column for each action.
    ///
    /// An action stands for its edge and for all that chance does after it, up to the
    /// controller's next node or a sink. A sink has no row.
    pub fn to_lp(&self) -> Result<Lp, EngineError> {
        self.validate()?;
        let circling = || EngineError::Malformed("chance nodes form a closed cycle".into());
        let known = self.outlooks().ok_or_else(circling)?;
        let deciding: Vec<usize> =
            (0..self.nodes.len()).filter(|&v| !self.choices(v).is_empty()).collect();
        let mut lp =
            Lp { columns: Vec::new(), b: vec![Rational::one(); deciding.len()], c: Vec::new() };
        for &node in &deciding {
            for edge in self.choices(node) {
                let mut outlook = Outlook::default();
                outlook.add_edge(RBig::ONE, edge);
                outlook.pass_all(&known);
                // A row says what leaves its node, less what arrives there.
                *outlook.arrivals.entry(node).or_default() -= RBig::ONE;
                let entries = outlook.arrivals.into_iter().filter(|(_, it)| !it.is_zero());
                let entry = |(to, chance): (usize, RBig)| {
                    Some((deciding.binary_search(&to).ok()?, (-chance).export()))
                };
                lp.columns.push(entries.filter_map(entry).collect());
                lp.c.push(outlook.reward.export());
            }
        }
        Ok(lp)
    }

    /// For each chance node, its outlook up to the controller's next node or a sink. There is none
    /// if chance can go round for ever.
    fn outlooks(&self) -> Option<Vec<Option<Outlook>>> {
        let edges = |node: usize| {
            let all = if let MdpNode::Chance(edges) = &self.nodes[node] { &edges[..] } else { &[] };
            all.iter().filter(|(chance, _)| !chance.vanishes())
        };
        let is_chance = |node: &usize| matches!(self.nodes[*node], MdpNode::Chance(_));
        let mut components = Components::new(self.nodes.len());
        let next = |node| edges(node).map(|(_, edge)| edge.to).filter(is_chance);
        components.search((0..self.nodes.len()).filter(is_chance), next);
        // A component leads only to earlier ones, so each needs Gaussian elimination within itself alone.
        let mut known = vec![None; self.nodes.len()];
        for nodes in (0..components.count()).map(|index| components.get(index)) {
            let mut open: Vec<(usize, Outlook)> = Vec::new();
            for &node in nodes {
                let mut outlook = Outlook::default();
                edges(node).for_each(|(chance, edge)| outlook.add_edge(RBig::import(chance), edge));
                outlook.pass_all(&known);
                open.iter().for_each(|(earlier, beyond)| outlook.pass(*earlier, beyond));
                outlook.leave(node)?;
                open.push((node, outlook));
            }
            for (node, mut outlook) in open.into_iter().rev() {
                outlook.pass_all(&known);
                known[node] = Some(outlook);
            }
        }
        Some(known)
    }
}
