//! Small MDPs, on which the general statements are tried by brute force.

use std::sync::Arc;

use itertools::Itertools;

use super::finding::Unconfirmed;
use crate::Rational;
use crate::engine::mdp::{self, Mdp, MdpEngine};
use crate::engine::random::Sampler;
use crate::engine::{Actions, Implementation};

pub const MDPS: &str = "random MDPs of up to 8 nodes";

/// An MDP with a policy.
pub struct MdpWithPolicy {
    pub mdp: Arc<Mdp>,
    pub policy: Vec<usize>,
}

impl MdpWithPolicy {
    pub fn draw(sampler: &mut Sampler) -> Self {
        let mdp = Arc::new(sampler.mdp(2..=8, 1..=3));
        Self { policy: sampler.strategy(mdp.degrees()), mdp }
    }

    pub fn engine(&self) -> Result<Box<dyn MdpEngine>, Unconfirmed> {
        Ok(mdp::start(&self.mdp, &self.policy, Implementation::Reference)?)
    }

    pub fn values(&self) -> Result<Vec<Rational>, Unconfirmed> {
        let engine = self.engine()?;
        Ok((0..self.mdp.nodes.len()).map(|v| engine.value(v)).collect())
    }

    pub fn with_policy(&self, policy: Vec<usize>) -> Self {
        Self { mdp: self.mdp.clone(), policy }
    }

    /// Whether no policy gives any node a higher value.
    pub fn is_optimal(&self) -> Result<bool, Unconfirmed> {
        let own = self.values()?;
        let others: Vec<_> = Actions::all_of(self.mdp.degrees())
            .into_iter()
            .map(|policy| self.with_policy(policy).values())
            .try_collect()?;
        Ok(others.iter().all(|other| other.iter().zip(&own).all(|(theirs, ours)| theirs <= ours)))
    }
}
