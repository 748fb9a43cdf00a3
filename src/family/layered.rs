//! A family as the library hands it out.

use std::sync::Arc;

use super::model::Model;
use crate::error::Result;
use crate::rule::Rule;
use crate::spec::notation::family::{Family, SourceLines};

/// A layered family: a sink game or an MDP for each n, with a rule, an ordering and a start.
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

    /// The first n for which it has a member.
    pub fn least_n(&self) -> usize {
        self.0.least_n
    }

    /// The models in which its rule runs, of the game, the MDP and the LP. Its length may be proved
    /// in these.
    pub fn models(&self) -> &'static [Model] {
        const ALL: &[Model] = &[Model::Game, Model::Mdp, Model::Lp];
        let runs = |&model: &Model| self.0.allow(model).and(model.allow(self.rule())).is_ok();
        // Whatever runs on the game and on the LP runs on the MDP, so there is no gap.
        let first = ALL.iter().position(runs).unwrap_or(0);
        &ALL[first..first + ALL.iter().filter(|it| runs(it)).count()]
    }

    /// The rule whose run is meant.
    pub fn rule(&self) -> Rule {
        self.0.rule.into()
    }

    /// The same family under another rule, unless that runs on none of its models.
    pub fn with_rule(&self, rule: Rule) -> Result<Self> {
        self.0.default_model(rule).allow(rule)?;
        let lines = SourceLines { rule: None, ..self.0.lines.clone() };
        Ok(Self(Arc::new(Family { rule: rule.into(), lines, ..Family::clone(&self.0) })))
    }

    /// The text of a file that reads back to it.
    pub fn to_toml(&self) -> String {
        self.0.to_toml()
    }
}
