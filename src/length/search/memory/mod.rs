//! Finds the automaton for what Zadeh's rule or the least recently entered rule remembers.
//!
//! The pattern replays long runs (`strategies`), and an automaton is guessed from them (`merge`): a
//! counter (`counts`, with its `scale` and its `bounds`) or a queue automaton (`queues`). The runs
//! grow until the checker accepts the guess.

mod bounds;
mod columns;
mod counts;
mod merge;
mod queues;
mod scale;
mod strategies;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::hash::Hash;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::length::allowance::{Limit, Meter};
use crate::length::check::classes::Local;
use crate::length::check::{Checker, Rejection};
use crate::length::data::{EndLayers, Key, Memory, Moves, Pattern, RuleName, Setting, Subject};
use crate::length::failure::Failure;
use columns::{Columns, is_binary, numbering};
use counts::Counts;
use merge::{Arc, Record, Samples, State};
use queues::Queues;
use scale::Scale;
use strategies::{Run, Strategies};

/// No run is replayed that has more layers than this, or more strategies.
const MOST_LAYERS: usize = 48;
const MOST_STRATEGIES: usize = 2_500_000;
/// Two beginnings are compared on at least so many endings, if the runs have them.
const FEWEST_ENDINGS: usize = 128;
/// How many arcs the checker may read in a guess. A wrong counter can have ever new ones.
const MOST_CHECKED: usize = 2_000_000;

/// The end layers that the rule's memory needs. A counter's multipliers must follow from the class.
pub fn end_layers(subject: &Subject, pattern: &Pattern, meter: Meter) -> Result<EndLayers, Limit> {
    let mut ends = pattern.ends;
    if subject.rule == RuleName::Zadeh {
        for scale in Scale::candidates(pattern, &numbering(&subject.table, is_binary), meter)? {
            ends.bottom = ends.bottom.max(scale.uniform_from().try_into().unwrap_or(0));
        }
    }
    Ok(ends)
}

/// A memory that the checker accepts, for a pattern whose frame it accepts.
pub fn learn(subject: &Subject, pattern: &Pattern, meter: Meter) -> Result<Memory, Failure> {
    let shares = match subject.rule {
        RuleName::Zadeh => is_binary,
        RuleName::LeastRecentlyEntered => |_: &_| false,
        RuleName::Bland | RuleName::Cunningham | RuleName::Dantzig | RuleName::SwitchAll => {
            return Ok(Memory::None);
        }
    };
    let strategies = &Strategies::new(pattern, MOST_LAYERS, meter)?;
    let table = &subject.table;
    let columns = &Columns::new(table, numbering(table, shares), pattern.ends, strategies);
    let search = Search { subject, pattern, strategies, columns, meter };
    if subject.rule == RuleName::Zadeh { search.counter() } else { search.queue() }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    subject: &'a Subject,
    pattern: &'a Pattern,
    strategies: &'a Strategies,
    columns: &'a Columns,
    meter: Meter<'a>,
}

impl Search<'_> {
    fn counter(self) -> Result<Memory, Failure> {
        let Self { subject, pattern, strategies, columns, meter } = self;
        let mut failure = Failure::NoMemory(
            "The rates at which the edges enter are not geometric in the layer, so a counter with \
             one register cannot count the entries."
                .into(),
        );
        for scale in Scale::candidates(pattern, &columns.of_slot, meter)? {
            let counts = Counts::new(&subject.table, columns, scale);
            let found = self.first_accepted(counts, "the counts of entries", |counts, states| {
                let Some(counter) = counts.counter(strategies, &states) else { return Ok(None) };
                Ok(self.accepts(|it| it.counts_entries(pattern, &counter))?.then_some(counter))
            });
            let mut counter = match found {
                Err(Failure::NoMemory(why)) => {
                    failure = Failure::NoMemory(why);
                    continue;
                }
                found => found?,
            };
            if let Some(readings) = self.checked(|it| it.readings(pattern, &counter.moves))?
                && let Some(bounds) = bounds::bounds(&counter, &readings, meter)?
            {
                counter.bounds = bounds;
                if self.accepts(|it| it.is_least_entered(pattern, &counter))? {
                    return Ok(Memory::Counts(counter));
                }
            }
            failure = Failure::NoMemory(
                "The entries were counted, but no bounds on the counts were found to show that \
                 each switch is a least entered one."
                    .into(),
            );
        }
        Err(failure)
    }

    fn queue(self) -> Result<Memory, Failure> {
        let queues = Queues::new(&self.subject.table, self.columns);
        let queue = self.first_accepted(queues, "the order of the queue", |queues, states| {
            let Some(queue) = queues.automaton(self.strategies, states) else { return Ok(None) };
            Ok(self.accepts(|it| it.keeps_queue(self.pattern, &queue))?.then_some(queue))
        })?;
        if self.accepts(|it| it.is_in_front(self.pattern, &queue))? {
            return Ok(Memory::Queued(queue));
        }
        Err(Failure::NoMemory(
            "In some longer run, the pattern of the first runs does not follow the queue.".into(),
        ))
    }

    /// Guesses from ever longer runs, until `judge` makes something of a guess.
    fn first_accepted<R: Record, T>(
        self,
        mut record: R,
        what: &str,
        judge: impl Fn(&R, Vec<State<R::Note>>) -> Result<Option<T>, Limit>,
    ) -> Result<T, Failure> {
        let Self { strategies, columns, meter, .. } = self;
        let mut samples = Samples { strategies, columns, times: Vec::new() };
        let fits = |&layers: &usize| strategies.count(layers) <= MOST_STRATEGIES;
        let mut last_tried = 0;
        for layers in (0..=MOST_LAYERS).take_while(fits) {
            let run = self.replay(layers)?;
            record.add(&run, meter)?;
            samples.times.push(run.times);
            // Where the runs grow slowly, one more layer tells too little.
            let has_grown = strategies.count(layers) * 2 > strategies.count(last_tried) * 3;
            if strategies.count(layers) == 0 || !has_grown && layers < 2 * last_tried {
                continue;
            }
            last_tried = layers;
            // Long endings seldom tell more than short ones, and there are far more of them.
            let enough = (0..=layers / 3 + 1).map(|it| strategies.count(it)).sum::<usize>();
            if let Some(states) = samples.merged(&record, enough.max(FEWEST_ENDINGS), meter)?
                && let Some(found) = judge(&record, states)?
            {
                return Ok(found);
            }
        }
        let n = last_tried.saturating_sub(1);
        Err(Failure::NoMemory(format!("The runs up to n = {n} show no pattern in {what}.")))
    }

    /// The run whose words have so many layers. It is empty if there are no such words.
    fn replay(self, layers: usize) -> Result<Run, Failure> {
        let Self { subject, strategies, meter, .. } = self;
        let count = strategies.count(layers);
        if count == 0 {
            return Ok(Run::default());
        }
        meter.spend((count + strategies.arcs.len()) * layers / 32)?;
        meter.hold(count * 2 * size_of::<strategies::Edge>())?;
        let start = |layer| {
            let class = self.columns.class(layer, layers);
            let local = Local { table: &subject.table, class };
            let pick = |letter| local.start(letter)?.try_into().ok();
            let picks = (0..subject.table.rows.len()).map(pick).collect::<Option<_>>()?;
            strategies.keys.get_index_of(&Key { class, setting: Setting { picks, skips: vec![] } })
        };
        let keys: Option<Vec<usize>> = (0..layers).map(start).collect();
        keys.and_then(|keys| strategies.replay(keys)).ok_or_else(|| {
            let n = layers.saturating_sub(1);
            Failure::NoMemory(format!("For n = {n}, the words of the pattern are not one run."))
        })
    }

    fn accepts(self, check: impl Fn(Checker) -> Result<(), Rejection>) -> Result<bool, Limit> {
        Ok(self.checked(check)?.is_some())
    }

    /// What the checker gives, at the meter's cost, unless it rejects.
    fn checked<T>(
        self,
        check: impl Fn(Checker) -> Result<T, Rejection>,
    ) -> Result<Option<T>, Limit> {
        let (asked, paid) = (Cell::new(0), Cell::new(Ok(())));
        let may_go_on = || {
            asked.set(asked.get() + 1);
            paid.set(paid.get().and_then(|()| self.meter.spend(4)));
            paid.get().is_ok() && asked.get() <= MOST_CHECKED
        };
        let verdict = check(Checker { subject: self.subject, may_go_on: &may_go_on });
        paid.get().map(|()| verdict.ok())
    }
}

/// The table of a guess, in which equal rows are one. `entry` gives an arc's place in its row, and
/// what stands there.
fn packed<Note, T: Copy + Default + Eq + Hash>(
    strategies: &Strategies,
    columns: &Columns,
    states: &[State<Note>],
    entry: impl Fn(&State<Note>, &Arc<Note>) -> Option<(usize, T)>,
) -> Option<Moves<T>> {
    let mut rows = IndexSet::<Vec<T>, FxBuildHasher>::default();
    let mut by_state = vec![BTreeMap::new(); states.len()];
    for (state, by_key) in states.iter().zip(&mut by_state) {
        for arcs in state.arcs.chunk_by(|a, b| a.key == b.key) {
            let mut row = Vec::new();
            for arc in arcs {
                let (place, item) = entry(state, arc)?;
                row.resize(row.len().max(place + 1), T::default());
                row[place] = item;
            }
            by_key.insert(arcs[0].key, rows.insert_full(row).0);
        }
    }
    Some(Moves {
        keys: strategies.keys.clone(),
        columns: columns.of_slot.clone(),
        states: by_state,
        rows: rows.into_iter().collect_vec(),
    })
}
