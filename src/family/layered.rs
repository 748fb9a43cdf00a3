//! A family as the library hands it out.

use std::sync::Arc;

use super::model::Model;
use crate::error::{Result, invalid};
use crate::rule::Rule;
use crate::spec::notation::family::{Family, OrderedRule};

/// A layered family: a sink game for each n, with a rule, an ordering and a start.
///
/// ```
/// use cunningham::{Allowance, FamilyOptions, FamilySetup, LayeredFamily, Model};
///
/// let ladder = LayeredFamily::shipped("ladder").unwrap();
/// let setup = FamilySetup::new(&ladder, 4, Model::Game, &FamilyOptions::default())?;
/// assert_eq!(setup.trace(1u8)?.count(), 15);
/// assert!(ladder.prove(ladder.models(), &Allowance::default())?.holds());
/// # Ok::<(), cunningham::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LayeredFamily(pub(crate) Arc<Family>);

impl LayeredFamily {
    /// Reads and checks a family file. `name` is what messages call it.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Family::read(name, bytes).map(|family| Self(family.into()))
    }

    /// The family that comes with the program under this name, such as `paper` or `four`.
    pub fn shipped(name: &str) -> Option<Self> {
        Family::shipped(name).map(|family| Self(family.into()))
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The first n for which it has a game.
    pub fn least_n(&self) -> usize {
        self.0.least_n
    }

    /// The models in which its length can be proved: the game, and with rewards the MDP and the LP.
    pub fn models(&self) -> &'static [Model] {
        if self.0.rewards_from.is_some() {
            &[Model::Game, Model::Mdp, Model::Lp]
        } else {
            &[Model::Game]
        }
    }

    /// The same family under another rule, which must be Cunningham's or Bland's.
    pub fn with_rule(&self, rule: Rule) -> Result<Self> {
        let rules = [OrderedRule::Cunningham, OrderedRule::Bland];
        let rule = rules.into_iter().find(|&it| Rule::from(it) == rule).ok_or_else(|| {
            invalid!("a length is proved only for the rules cunningham and bland; `trace` runs {rule} for one n")
        })?;
        Ok(Self(Arc::new(Family { rule, ..Family::clone(&self.0) })))
    }

    /// The text of a file that reads back to it.
    pub fn to_toml(&self) -> String {
        self.0.to_toml()
    }
}
