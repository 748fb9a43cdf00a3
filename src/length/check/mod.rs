//! The checker, which alone says "proved".
//!
//! A certificate has three parts. The *frame* shows that the words of an automaton are the states
//! of a run, each once, if their marks are right. The *judge* shows, by sums of linear
//! inequalities, that the marked edges improve and the others do not. The *rule's* part shows that
//! the mark is on the edge that the rule picks. The length is then the number of marked words.
//!
//! Each file is the twin of the Coq file of its name in `src/coq/checker/`, and each function that
//! of the Coq function of its name; this file is `Checker.v`. `src/coq/soundness/` proves the method
//! right. `statement.rs` is the twin of the statement, and `range.rs` and `rejection.rs` have none.

pub mod automata;
mod basics;
mod claims;
pub mod classes;
pub mod counter;
mod frame;
pub mod histories;
mod inequalities;
mod judge;
mod lengths;
mod pivots;
mod premises;
mod queue;
mod range;
mod rejection;
mod rounds;
pub mod statement;
mod symbols;
#[cfg(test)]
mod tests;

use itertools::Itertools;

use super::data::{
    Affine, Certificate, Judgement, Memory, Owner, Pattern, Question, Row, RuleName, Scales,
    Subject, Symbol, Weights,
};
use automata::restricted;
pub use claims::rate_ok;
pub use frame::same_steps;
pub use lengths::recurrent;
pub use premises::{Layer, is_remote};
pub use rejection::Rejection;
use rejection::require;

/// The checker for one family, in one model and under one rule.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub subject: &'a Subject,
    /// It is asked every few microseconds, and a check fails as soon as it says no.
    pub may_go_on: &'a dyn Fn() -> bool,
}

impl Checker<'_> {
    /// Accepts only if, for every n from the least, the rule's run has the length that the
    /// certificate gives, by its recurrence and by its closed form.
    pub fn check(self, certificate: &Certificate) -> Result<(), Rejection> {
        let Certificate { subject, pattern, lengths, closed_form, .. } = certificate;
        require(subject == self.subject, "check", || "it is about something else".into())?;
        self.frame_ok(pattern)?;
        self.judge_ok(certificate)?;
        self.rule_ok(certificate)?;
        range::counting_fits(lengths, closed_form.as_ref())?;
        let moving = restricted(&pattern.words, |symbol| pattern.alphabet[symbol].is_moving());
        self.counting_ok(&moving, lengths)?;
        closed_form.as_ref().map_or(Ok(()), |form| self.closed_form_ok(lengths, form))
    }

    /// Accepts only if all that the words claim in answer to `question` is true.
    pub fn answers(
        self,
        pattern: &Pattern,
        question: Question,
        judgement: &Judgement,
    ) -> Result<(), Rejection> {
        range::subject_fits(self.subject)?;
        range::pattern_fits(pattern)?;
        range::judgement_fits(judgement)?;
        self.judges(pattern, question, judgement).map_err(|rejection| rejection.asked(question))
    }

    /// Every node has a value, and the marks and answers are right about the values.
    fn judge_ok(self, certificate: &Certificate) -> Result<(), Rejection> {
        let Certificate { pattern, judgements, .. } = certificate;
        self.model_ok()?;
        self.all_symbols(pattern, "nodes_ok", Layer::nodes_ok)?;
        self.answers(pattern, Question::Ending, &judgements.ending)?;
        if let Weights::PriorityMdp { .. } = self.subject.weights {
            self.answers(pattern, Question::Bounds, &judgements.bounds)?;
        }
        self.answers(pattern, Question::Signs, &judgements.signs)
    }

    /// Of the improving edges, the marked ones are those that the rule switches.
    fn rule_ok(self, certificate: &Certificate) -> Result<(), Rejection> {
        let pattern = &certificate.pattern;
        let by_signs = || {
            self.all_symbols(pattern, "pivot_ok", Layer::pivot_ok)?;
            self.all_symbols(pattern, "by_signs", |layer| layer.symbol.lesser.is_empty())
        };
        match (self.subject.rule, &certificate.memory) {
            (RuleName::Bland | RuleName::Cunningham, _) => {
                by_signs()?;
                self.all_symbols(pattern, "rivals_later", Layer::rivals_later)
            }
            (RuleName::Dantzig, _) => {
                let has_gains = !self.subject.weights.is_game();
                require(has_gains, "rule_ok", || "a game has no gains".into())?;
                self.all_symbols(pattern, "pivot_ok", Layer::pivot_ok)?;
                self.all_symbols(pattern, "rivals_later", Layer::rivals_later)?;
                self.answers(pattern, Question::Gains, &certificate.judgements.gains)
            }
            (RuleName::Zadeh, Memory::Counts(counter)) => {
                by_signs()?;
                self.counter_ok(pattern, counter)
            }
            (RuleName::LeastRecentlyEntered, Memory::Queued(queue)) => {
                by_signs()?;
                self.queue_ok(pattern, queue)
            }
            (RuleName::Zadeh | RuleName::LeastRecentlyEntered, _) => {
                Err(Rejection::new("rule_ok", "it lacks what the rule remembers"))
            }
            (RuleName::SwitchAll, _) => self.all_symbols(pattern, "round_ok", Layer::round_ok),
        }
    }

    fn model_ok(self) -> Result<(), Rejection> {
        match &self.subject.weights {
            Weights::Game { priorities, scales } => {
                self.scales_ok(scales)?;
                self.sink_ok(priorities)
            }
            Weights::PriorityMdp { scales, .. } => {
                self.scales_ok(scales)?;
                let depth = scales.steepness * self.subject.table.least_n + scales.epsilon_exponent;
                require(0 <= scales.steepness && 1 <= depth, "model_ok", || {
                    "ε need not be at most 1/N".into()
                })
            }
            Weights::StatedMdp(_) => Ok(()),
        }
    }

    fn scales_ok(self, scales: &Scales) -> Result<(), Rejection> {
        let least_base = premises::least_base(scales, self.subject.table.least_n);
        let holds = 0 <= scales.base_per_n && 2 <= least_base && 1 <= scales.bound_factor;
        require(holds, "scales_ok", || "N need not be at least 2, or the bound is void".into())
    }

    /// The sink has a fixed odd priority, which is below that of every other node.
    fn sink_ok(self, priorities: &[Affine]) -> Result<(), Rejection> {
        let table = &self.subject.table;
        let of_letter = |letter: usize| priorities.get(letter).copied().unwrap_or_default();
        let sink = table.rows.iter().position(|row| row.owner == Owner::Sink);
        let lowest = sink.map_or(0, |letter| of_letter(letter).constant);
        require(lowest % 2 == 1, "sink_ok", || "there is no sink with an odd priority".into())?;
        let row_ok = |letter: usize, row: &Row| {
            let priority = of_letter(letter);
            if row.owner == Owner::Sink {
                return priority == Affine::default().plus(lowest);
            }
            let least = priority.at(table.lowest_layer(letter).at(0, 0), table.least_n);
            0 <= priority.per_n && 0 <= priority.per_i && lowest < least
        };
        table.rows.iter().enumerate().try_for_each(|(letter, row)| {
            require(row_ok(letter, row), "sink_ok", || format!("letter {letter}"))
        })
    }

    /// Puts a test to each symbol that an arc reads, once.
    fn all_symbols<'a>(
        self,
        pattern: &'a Pattern,
        check: &'static str,
        test: impl Fn(Layer<'a>) -> bool,
    ) -> Result<(), Rejection>
    where
        Self: 'a,
    {
        for number in pattern.words.all_arcs().map(|(_, arc)| arc.symbol).unique() {
            self.go_on()?;
            let symbol: &Symbol = &pattern.alphabet[number];
            let layer = Layer { subject: self.subject, symbol };
            require(test(layer), check, || format!("symbol {number}"))?;
        }
        Ok(())
    }

    fn go_on(self) -> Result<(), Rejection> {
        require((self.may_go_on)(), "may_go_on", || "the check was stopped".into())
    }
}
