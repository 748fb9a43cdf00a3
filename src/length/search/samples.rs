//! The engines' runs for the first n, as sets of words.

use std::sync::Arc;

use itertools::Itertools;

use super::sets::{Code, EMPTY_WORD, NO_WORD, SetId, WordSets};
use super::spelling::{Alphabet, Speller};
use crate::family::{Member, Model};
use crate::length::allowance::{Limit, Meter};
use crate::length::data::{EndLayers, Subject};
use crate::length::failure::Failure;
use crate::length::run::Run;
use crate::rule::Driver;
use crate::spec::notation::family::Family;

/// Runs start here even if the family starts later, since long runs are dear.
const LATEST_START: usize = 4;

/// The words of the runs so far.
pub struct Samples<'a> {
    family: &'a Arc<Family>,
    subject: &'a Subject,
    model: Model,
    pub(super) ends: EndLayers,
    pub(super) alphabet: Alphabet,
    pub(super) sets: WordSets,
    /// The words by their number of symbols, which is n + 1.
    pub(super) words: Vec<SetId>,
    /// The number of steps of each run, from the family's least n.
    pub lengths: Vec<u64>,
}

impl<'a> Samples<'a> {
    pub fn new(
        family: &'a Arc<Family>,
        subject: &'a Subject,
        model: Model,
        ends: EndLayers,
    ) -> Self {
        let words = vec![NO_WORD; family.least_n.min(LATEST_START) + 1];
        let (alphabet, lengths) = Default::default();
        Self { family, subject, model, ends, alphabet, sets: WordSets::new(), words, lengths }
    }

    /// The greatest n that has been run.
    pub fn last_n(&self) -> usize {
        self.words.len().saturating_sub(2)
    }

    pub(super) fn least_n(&self) -> usize {
        self.family.least_n
    }

    /// Makes the run for the next n.
    pub fn run_next(&mut self, meter: Meter) -> Result<(), Failure> {
        let n = self.words.len() - 1;
        match self.run(n, meter) {
            Ok(spelt) => {
                let mut words = spelt.chunks(n + 1).collect_vec();
                self.lengths.extend((n >= self.family.least_n).then_some(words.len() as u64 - 1));
                let set = self.set_of(&mut words, meter)?;
                self.words.push(set);
            }
            // The family promises nothing for this n.
            Err(Failure::BadInput(_) | Failure::TieInFan { .. }) if n < self.family.least_n => {
                self.words = vec![NO_WORD; n + 2]
            }
            Err(failure) => return Err(failure),
        }
        Ok(())
    }

    /// The words of the run for n, one after another.
    fn run(&mut self, n: usize, meter: Meter) -> Result<Vec<Code>, Failure> {
        let member = Member::new(self.family.clone(), n).map_err(Failure::BadInput)?;
        member.allow_probabilities().map_err(Failure::BadInput)?;
        let mut driver = Driver::of_rule(member.order.clone(), self.family.rule.into(), 0);
        let mut run = Run::start(&member, self.model, meter)?;
        run.reaches_sink()?;
        let (mut speller, mut spelt) = (Speller::new(self.subject, &member, self.ends), Vec::new());
        loop {
            meter.spend(1 + member.edge_count() / 64)?;
            // Each word also takes a slice when it is sorted.
            let bytes = self.sets.bytes() + 1000 * self.alphabet.len() + 8 * spelt.len();
            meter.hold(bytes)?;
            let switches = run.choose(&mut driver)?;
            if let Err(tie) = speller.spell(&run, &switches, &mut self.alphabet, &mut spelt) {
                // A play that misses the sink can cause a tie, and is the greater fault.
                return run.reaches_sink().and(Err(tie));
            }
            if switches.is_empty() {
                return run.reaches_sink().map(|()| spelt);
            }
            run.make(&mut driver, &switches)?;
        }
    }

    /// The set of these words, which have one length. It uses them up.
    fn set_of(&mut self, words: &mut [&[Code]], meter: Meter) -> Result<SetId, Limit> {
        if words.first().is_none_or(|word| word.is_empty()) {
            return Ok(EMPTY_WORD);
        }
        if words.len() > 16 {
            meter.spend(words.len() / 16)?;
            meter.hold(self.sets.bytes())?;
        }
        words.sort_unstable_by_key(|word| word[0]);
        let mut branches = Vec::new();
        for alike in words.chunk_by_mut(|word, other| word[0] == other[0]) {
            let first = alike[0][0];
            alike.iter_mut().for_each(|word| *word = &word[1..]);
            branches.push((first, self.set_of(alike, meter)?));
        }
        Ok(self.sets.number(&branches))
    }
}
