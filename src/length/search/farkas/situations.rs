//! The checker's premises and claims for each symbol, as numbered rows.

use std::ops::Range;

use dashu_ratio::RBig;
use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::length::allowance::{Limit, Meter};
use crate::length::check::Layer;
use crate::length::data::{
    Inequality, Pattern, Quantity, Question, Reason, Share, Subject, Symbol, Track,
};
use crate::length::failure::Failure;

/// The most splits of one symbol. Each triples its cases.
pub const MAX_SPLITS: usize = 7;

/// A row, and its opposite if that holds too.
#[derive(Clone, Copy)]
pub struct Premise {
    pub row: usize,
    pub opposite: Option<usize>,
    /// Whether it holds only in this case of the symbol.
    pub is_case: bool,
    /// The first reward or noise in it, if it has no node or ladder and so only bounds those.
    pub bounded: Option<Track>,
}

/// A symbol in one of its cases.
pub struct Situation {
    pub symbol: usize,
    /// An equation stands once, with the node that it is for on its positive side.
    pub premises: Vec<Premise>,
    /// The rows that hold, among them those that have a reason.
    pub holding: FixedBitSet,
}

/// All that one question asks of a pattern.
pub struct Situations<'a> {
    pub subject: &'a Subject,
    pub question: Question,
    pub pattern: &'a mut Pattern,
    pub rows: IndexSet<Inequality, FxBuildHasher>,
    /// The reasons that have been used, each with its row.
    pub reasons: IndexMap<Reason, usize, FxBuildHasher>,
    /// By symbol, the rows that it claims.
    pub claims: Vec<Vec<usize>>,
    /// Those of a symbol that has been split since stay here, so that numbers last.
    pub all: Vec<Situation>,
    /// By symbol, the numbers of its present situations.
    pub of_symbol: Vec<Range<usize>>,
}

impl<'a> Situations<'a> {
    pub fn new(
        subject: &'a Subject,
        pattern: &'a mut Pattern,
        question: Question,
        meter: Meter,
    ) -> Result<Self, Limit> {
        let of_symbol = vec![0..0; pattern.alphabet.len()];
        let (rows, reasons, claims, all) = Default::default();
        let mut situations =
            Self { subject, question, pattern, rows, reasons, claims, all, of_symbol };
        for symbol in 0..situations.of_symbol.len() {
            let claims = situations.layer(symbol).claims(question).into_iter();
            let claims =
                claims.map(|claim| situations.rows.insert_full(claim).0).unique().collect();
            situations.claims.push(claims);
            situations.make_cases(symbol, meter)?;
        }
        Ok(situations)
    }

    pub fn layer(&self, symbol: usize) -> Layer<'_> {
        Layer { subject: self.subject, symbol: &self.pattern.alphabet[symbol] }
    }

    pub fn symbol_of(&self, situation: usize) -> &Symbol {
        &self.pattern.alphabet[self.all[situation].symbol]
    }

    /// Whether the situation's symbol has not been split since.
    pub fn is_current(&self, situation: usize) -> bool {
        self.of_symbol[self.all[situation].symbol].contains(&situation)
    }

    fn premises(&mut self, rows: Vec<Inequality>, is_case: bool) -> Vec<Premise> {
        let rows = rows.into_iter().map(|row| self.rows.insert_full(row).0).unique().collect_vec();
        let mut premises = Vec::<Premise>::new();
        for &row in &rows {
            let Inequality { strict, sum } = &self.rows[row];
            let opposite = Inequality { strict: false, sum: sum.scaled(&RBig::NEG_ONE) };
            let opposite =
                self.rows.get_index_of(&opposite).filter(|it| !strict && rows.contains(it));
            // Nodes and ladders come first among the terms.
            let bounded = match sum.0.keys().next() {
                Some(&Quantity::Value(it @ (Track::Reward(_) | Track::Noise(_)), _)) => Some(it),
                _ => None,
            };
            if premises.iter().all(|earlier| earlier.opposite != Some(row)) {
                premises.push(Premise { row, opposite, is_case, bounded });
            }
        }
        premises
    }

    fn make_cases(&mut self, symbol: usize, meter: Meter) -> Result<(), Limit> {
        let layer = self.layer(symbol);
        let (given, cases) = (layer.premises(self.question), layer.cases(self.question));
        let general = self.reasons.iter().filter(|(reason, _)| layer.general(**reason).is_some());
        let general = general.map(|(_, &row)| row).collect_vec();
        meter.spend(2 * given.len() + 8 * cases.len())?;
        meter.hold((self.all.len() + cases.len()) * (32 * given.len() + self.rows.len() / 4))?;
        let (given, first) = (self.premises(given, false), self.all.len());
        for case in cases {
            let premises = [&given[..], &self.premises(case, true)].concat();
            let rows = premises.iter().flat_map(|it| it.opposite.into_iter().chain([it.row]));
            let holding = rows.chain(general.iter().copied()).collect();
            self.all.push(Situation { symbol, premises, holding });
        }
        self.of_symbol[symbol] = first..self.all.len();
        Ok(())
    }

    /// Makes cases of `symbol` by the sign of a sum of leads, and says whether that is new.
    pub fn split(
        &mut self,
        symbol: usize,
        split: Vec<Share>,
        meter: Meter,
    ) -> Result<bool, Failure> {
        let splits = &mut self.pattern.alphabet[symbol].splits;
        if splits.contains(&split) {
            return Ok(false);
        } else if splits.len() == MAX_SPLITS {
            return Err(Failure::TooManyCases);
        }
        splits.push(split);
        self.make_cases(symbol, meter)?;
        Ok(true)
    }

    /// The number of the row that `reason` gives, which is the same wherever it gives one.
    pub fn row_for(&mut self, reason: Reason, meter: Meter) -> Result<Option<usize>, Limit> {
        if !self.reasons.contains_key(&reason) {
            meter.spend(self.of_symbol.len() / 2)?;
            for symbol in 0..self.of_symbol.len() {
                let Some(row) = self.layer(symbol).general(reason) else { continue };
                let row = self.rows.insert_full(row).0;
                self.reasons.insert(reason, row);
                for situation in &mut self.all[self.of_symbol[symbol].clone()] {
                    situation.holding.grow_and_insert(row);
                }
            }
        }
        Ok(self.reasons.get(&reason).copied())
    }
}
