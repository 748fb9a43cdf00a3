//! What to run of a family: one n, model and rule, built into an engine's input.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Pow};

use super::layered::LayeredFamily;
use super::machine::Input;
use super::member::Member;
use super::model::Model;
use super::parameters::{allow_base, allow_epsilon};
use crate::Rational;
use crate::engine::Implementation;
use crate::engine::mdp::Mdp;
use crate::error::{Result, invalid};
use crate::file::list::{List, each_once, loose_spelling};
use crate::file::quoted;
use crate::number::MAX_BITS;
use crate::rule::Rule;
use crate::spec::notation::family::{Family, OrderedRule};
use crate::spec::notation::rewards::Parameters;

/// Departures from what a family's file says. Start from [`FamilyOptions::default`] and set fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FamilyOptions {
    /// The N of the rewards; by default one that the proof of the length covers.
    pub base: Option<BigInt>,
    /// The probability ε; by default a power of N that the proof covers.
    pub epsilon: Option<Rational>,
    /// Another ordering of all edges.
    pub order: Option<List>,
    /// Another first strategy.
    pub start: Option<List>,
    /// Which implementation of the engines runs.
    pub engine: Implementation,
    /// The pivot rule; by default the file's.
    pub rule: Option<Rule>,
    /// The seed of [`Rule::Random`].
    pub seed: u64,
}

/// One model of a family with n layers, with its rule, its ordering and its start.
#[derive(Debug, Clone)]
pub struct FamilySetup {
    pub(crate) member: Member,
    pub(crate) model: Model,
    pub(crate) parameters: Parameters,
    /// The e in ε = N^−e, unless ε was given.
    pub(crate) exponent: Option<u64>,
    pub(crate) problem: Input,
    pub(crate) rule: Rule,
    pub(crate) seed: u64,
    pub(crate) engine: Implementation,
    /// The name of each action.
    pub(crate) edges: Vec<String>,
    /// How many switches its runs have made, for a display of progress.
    pub(crate) switches_made: Arc<AtomicU64>,
}

impl From<OrderedRule> for Rule {
    fn from(rule: OrderedRule) -> Self {
        match rule {
            OrderedRule::Cunningham => Self::Cunningham,
            OrderedRule::Bland => Self::Bland,
        }
    }
}

impl Family {
    /// Refuses a model that needs rewards, unless it has them.
    pub(crate) fn allow(&self, model: Model) -> Result<()> {
        if model.has_parameters() && self.rewards_from.is_none() {
            return Err(invalid!(
                "the family {} has no {model} model, because its file has no table [mdp] with rewards_from",
                self.name
            ));
        }
        Ok(())
    }
}

impl FamilySetup {
    /// Builds the model, or says what is wrong with n or an option.
    pub fn new(
        family: &LayeredFamily,
        n: usize,
        model: Model,
        options: &FamilyOptions,
    ) -> Result<Self> {
        let (family, rule) = (&family.0, options.rule.unwrap_or(family.0.rule.into()));
        let Family { name, least_n, .. } = &**family;
        if n < *least_n {
            return Err(invalid!("n is {n}, but the family {name} begins at n = {least_n}"));
        } else if n > model.max_n() {
            return Err(invalid!(
                "n is {n}, but the limit for the {model} model is {}",
                model.max_n()
            ));
        }
        family.allow(model)?;
        model.allow(rule)?;
        let mut member = Member::new(family.clone(), n)?;
        if let Some((_, cause)) = member.escape()? {
            return Err(invalid!("in the family {name} for n = {n}, {cause}"));
        }
        let edges = (0..2 * member.owned).map(|action| member.edge_name(action)).collect_vec();
        if let Some(list) = &options.order {
            let rule = format!("an ordering lists each edge for n = {n} once");
            member.order = listed(list, &edges, 1, |action| edges[action].clone(), &rule)?;
        }
        if let Some(list) = &options.start {
            let rule = format!("a strategy has one edge for each node of player 0 for n = {n}");
            member.start = listed(list, &edges, 2, |node| member.node_name(node), &rule)?;
            member.start.sort_unstable();
        }
        let (parameters, exponent) = parameters(family, n, model, options)?;
        Ok(Self {
            problem: Input::new(&member, model, &parameters, Mdp::to_lp)?,
            member,
            model,
            parameters,
            exponent,
            rule,
            seed: options.seed,
            engine: options.engine,
            edges,
            switches_made: Arc::default(),
        })
    }

    /// The number of layers.
    pub fn n(&self) -> usize {
        self.member.n
    }

    /// What it is called, such as `G_3 of four`.
    pub(crate) fn title(&self) -> String {
        self.member.title(self.model)
    }
}

/// N and ε, and the e in ε = N^−e if ε is the default.
fn parameters(
    family: &Family,
    n: usize,
    model: Model,
    options: &FamilyOptions,
) -> Result<(Parameters, Option<u64>)> {
    let base = options.base.clone().unwrap_or_else(|| family.covered_base(n));
    allow_base(&base)?;
    options.epsilon.iter().try_for_each(allow_epsilon)?;
    let exponent = family.covered_exponent(n);
    // The rewards are about as long as the default ε.
    if model.has_parameters() && (base.bits() - 1) * exponent > MAX_BITS {
        return Err(invalid!(
            "for n = {n} the rewards reach about {base}^{exponent}, and the limit is {MAX_BITS} bits; \
             choose a smaller n, N or priorities"
        ));
    }
    let default = || Rational::new(BigInt::one(), Pow::pow(&base, exponent));
    let epsilon = options.epsilon.clone().unwrap_or_else(default);
    Ok((Parameters { base, epsilon }, options.epsilon.is_none().then_some(exponent)))
}

/// The actions that `list` names. It must have one from each `group` of consecutive actions.
fn listed(
    list: &List,
    edges: &[String],
    group: usize,
    name_of: impl Fn(usize) -> String,
    rule: &str,
) -> Result<Vec<usize>> {
    let exact: HashMap<&str, usize> = edges.iter().map(String::as_str).zip(0..).collect();
    let loose = edges.iter().map(|edge| loose_spelling(edge)).zip(0..).into_group_map();
    let find = |name: &str| {
        // Two letters may differ in case alone, which a loose spelling does not tell apart.
        let alike = || loose.get(&Some(loose_spelling(name)?)).filter(|it| it.len() == 1)?.first();
        let unknown = || invalid!("{} is no edge of player 0 in this family", quoted(name));
        exact.get(name).or_else(alike).copied().ok_or_else(unknown)
    };
    let items = list.items(&find)?;
    let groups = items.iter().map(|&(action, line)| (action / group, line));
    each_once(&list.name, groups, 0..edges.len() / group, name_of, rule)?;
    Ok(items.into_iter().map(|item| item.0).collect())
}
