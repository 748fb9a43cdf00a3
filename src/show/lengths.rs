//! How many steps each rule makes on the paper's models.

use clap::ValueEnum;
use rayon::prelude::*;

use crate::error::Result;
use crate::{Model, Options, Rule, Setup};

/// Each rule that `model` allows, with the length of its run for each n, from the paper's start
/// and with its ordering.
pub fn of_rules(model: Model, sizes: &[usize]) -> Result<Vec<(Rule, Vec<u64>)>> {
    let allowed = |rule: &&Rule| model.allow(**rule).is_ok();
    let lengths = |&rule: &Rule| {
        let options = Options { rule, ..Options::default() };
        let length = |&n: &usize| Setup::new(n, model, &options)?.length();
        Ok((rule, sizes.iter().map(length).collect::<Result<_>>()?))
    };
    Rule::value_variants().par_iter().filter(allowed).map(lengths).collect()
}
