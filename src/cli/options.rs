//! The options that several commands share.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;
use num_bigint::{BigInt, BigUint};

use super::progress::with_spinner;
use super::{families, files, warn};
use crate::error::{Result, invalid};
use crate::family::RunSetup;
use crate::paper::Subject;
use crate::{FamilyOptions, Implementation, Model, Options, Rational, Rule, Setup, number};

/// The choice of a rule.
#[derive(Debug, Args)]
pub struct Pivoting {
    /// The pivot rule [default: cunningham]
    #[arg(long, value_enum)]
    pub rule: Option<Rule>,
    /// The seed for --rule random [default: 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
}

impl Pivoting {
    /// `options` with this rule.
    pub fn added_to(&self, options: Options) -> Options {
        Options { rule: self.rule.unwrap_or_default(), seed: self.seed.unwrap_or(0), ..options }
    }
}

/// Another family in place of the paper's.
#[derive(Debug, Args)]
pub struct FamilyChoice {
    /// Use this construction and its rule, not the paper's: a file, or a name that `families` lists
    #[arg(long, value_name = "F", conflicts_with = "as_printed")]
    pub family: Option<PathBuf>,
}

/// An ordering and a start in place of the default ones.
#[derive(Debug, Args)]
pub struct Lists {
    /// Another ordering for the rule: a file that lists each edge or variable once
    #[arg(long, value_name = "FILE")]
    pub order: Option<PathBuf>,
    /// Another first strategy, policy or basis: a file that lists its edges or variables
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// If a list is a table, the column that holds it: its heading, or its number from 1
    #[arg(long, value_name = "C")]
    pub column: Option<String>,
}

impl Lists {
    /// The files that are given.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.order.iter().chain(&self.start)
    }
}

/// One run.
#[derive(Debug, Args)]
pub struct RunChoice {
    /// The number n of layers; the paper begins at 3
    #[arg(short, value_name = "LAYERS")]
    pub n: usize,
    /// The model that is run [default: game; mdp where the family or its rule has no game]
    #[arg(long, value_enum)]
    pub model: Option<Model>,
    #[command(flatten)]
    pub variant: Variant,
}

impl RunChoice {
    /// The model, unless a family has another default.
    pub fn named_model(&self) -> Model {
        self.model.unwrap_or(Model::Game)
    }
}

/// The set-up that the options ask for.
pub enum Chosen {
    Paper(Box<Setup>),
    Family(Box<RunSetup>),
}

impl Chosen {
    pub fn subject(&self) -> Subject<'_> {
        match self {
            Self::Paper(setup) => Subject::Paper(setup),
            Self::Family(setup) => Subject::Family(setup),
        }
    }
}

/// Departures from the repaired paper.
#[derive(Debug, Args)]
pub struct Variant {
    /// The base N of the MDP's rewards (−N)^priority [default: 2n; with --family, one that its proof covers]
    #[arg(long, value_name = "N", value_parser = number::integer, allow_hyphen_values = true)]
    pub base: Option<BigUint>,
    /// The MDP's small probability ε, such as 1/279936, 1e-9 or N^-(2n+3) [default: N^-(2n+1); with
    /// --family, one that its proof covers]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub epsilon: Option<String>,
    #[command(flatten)]
    pub lists: Lists,
    /// Leave out our repairs: use Figure 6, Lemma 6 and the objective of LP_n as printed, and ε = 1/(2n)
    #[arg(long)]
    pub as_printed: bool,
    /// Which of two programs computes the values; their results are the same
    #[arg(long, value_enum, default_value_t)]
    pub engine: Implementation,
}

impl Variant {
    /// The options, with their files read. [`Variant::setup`] adds ε, which may depend on n.
    pub fn options(&self) -> Result<Options> {
        self.options_by_column(self.lists.column.as_deref())
    }

    /// The same, with this column of each table.
    pub fn options_by_column(&self, column: Option<&str>) -> Result<Options> {
        let edges = |path: &PathBuf| files::edges(path, column);
        Ok(Options {
            base: self.base.clone().map(Into::into),
            order: self.lists.order.as_ref().map(edges).transpose()?,
            start: self.lists.start.as_ref().map(edges).transpose()?,
            as_printed: self.as_printed,
            engine: self.engine,
            ..Options::default()
        })
    }

    /// The model with n layers under `options`, with the ε for that n.
    pub fn setup(&self, n: usize, model: Model, options: &Options) -> Result<Setup> {
        let epsilon = self.epsilon(&options.base_for(n), n)?;
        Setup::new(n, model, &Options { epsilon, ..options.clone() })
    }

    /// The run of the family that `--family` names, or else of the paper.
    pub fn choose(
        &self,
        family: &FamilyChoice,
        n: usize,
        model: Option<Model>,
        pivoting: &Pivoting,
    ) -> Result<Chosen> {
        let Some(family) = family.family.as_deref().map(families::load).transpose()? else {
            let setup =
                self.setup(n, model.unwrap_or(Model::Game), &pivoting.added_to(self.options()?))?;
            return Ok(Chosen::Paper(setup.into()));
        };
        let model =
            model.unwrap_or_else(|| family.0.default_model(pivoting.rule.unwrap_or(family.rule())));
        for (flag, is_given) in
            [("--base", self.base.is_some()), ("--epsilon", self.epsilon.is_some())]
        {
            if is_given && !family.0.has_priorities {
                warn(format_args!("{flag} has no effect here: this family states its own numbers"));
            }
        }
        let list = |path: &PathBuf| files::list(path, self.lists.column.as_deref());
        let base = self.base.clone().map_or_else(|| family.0.covered_base(n), Into::into);
        let options = FamilyOptions {
            epsilon: self.epsilon(&base, n)?,
            base: Some(base),
            order: self.lists.order.as_ref().map(list).transpose()?,
            start: self.lists.start.as_ref().map(list).transpose()?,
            engine: self.engine,
            rule: pivoting.rule,
            seed: pivoting.seed.unwrap_or(0),
        };
        let build = || RunSetup::new(&family.0, n, model, &options);
        Ok(Chosen::Family(with_spinner("building the model", build)?.into()))
    }

    /// The ε that was given, for this N and n.
    fn epsilon(&self, base: &BigInt, n: usize) -> Result<Option<Rational>> {
        let read = |text: &String| number::rational(&with_letters(text, base, n)?);
        self.epsilon.as_ref().map(read).transpose().map_err(|it| it.at("--epsilon"))
    }
}

/// A number of layers, or a range of them with both ends.
pub fn range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse(), last.trim_start_matches('=').trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err(invalid!("the range is empty: write the smaller end first")),
        _ => Err(invalid!("write a number such as 8, or a range such as 3..10")),
    }
}

/// `text` with numbers for N, for a multiple of n, and for a sum of such in brackets.
fn with_letters(text: &str, base: &BigInt, n: usize) -> Result<String> {
    let unclear = || invalid!("{text:?} is not a number such as 1/(2n), N^-7 or N^-(2n+1)");
    let term = |term: &str| match term.strip_suffix('n').map(|it| it.trim_end_matches('*')) {
        Some("") => Some(BigInt::from(n)),
        Some("-") => Some(-BigInt::from(n)),
        Some(factor) => Some(factor.parse::<BigInt>().ok()? * n),
        None => term.parse().ok(),
    };
    let mut numbers = String::new();
    let plain = text.replace(' ', "").replace('−', "-");
    for part in plain.split_inclusive(['^', '/']) {
        let body = part.trim_end_matches(['^', '/']);
        let (sign, size) = body.split_at(usize::from(body.starts_with('-')));
        let group = size.strip_prefix(['(', '{']).and_then(|it| it.strip_suffix([')', '}']));
        let value: Option<BigInt> = match group {
            _ if size == "N" => Some(base.clone()),
            _ if !size.contains(['n', 'N']) => {
                numbers += part;
                continue;
            }
            Some(sum) => {
                sum.replace('-', "+-").split('+').filter(|it| !it.is_empty()).map(term).sum()
            }
            None => term(size),
        };
        numbers += &format!("{sign}{}{}", value.ok_or_else(unclear)?, &part[body.len()..]);
    }
    Ok(numbers)
}
