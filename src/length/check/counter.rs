//! Zadeh's rule. A counter reads a strategy with one edge picked out. Its register at the end, plus
//! the bonus of the edge, is to be `unit` times the number of that edge's entries so far.
//!
//! All arithmetic is checked, and a counter whose numbers overflow is rejected.

use super::automata::Passage;
use super::histories::{Objection, Reading, TOO_LARGE, placings};
use super::rejection::require;
use super::{Checker, Rejection};
use crate::length::data::{Bound, Counter, CounterArc, Pattern, Race, Slot};

/// The counter on a word before its step and after it, for one edge.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Tally {
    before_step: usize,
    after_step: usize,
    edge_placed: bool,
    /// Of the two registers.
    difference: i64,
    /// What that must be at the end.
    due: i64,
}

/// One way for a race to go through a layer.
pub struct Lap {
    /// The race after it.
    pub race: Race,
    pub mark: CounterArc,
    pub rival: CounterArc,
}

/// a·x + b·y.
fn combined(a: i64, x: i64, b: i64, y: i64) -> Option<i64> {
    a.checked_mul(x)?.checked_add(b.checked_mul(y)?)
}

/// Whether the goal holds of whole numbers, because x·p + y·q = d·goal with x, y ≥ 0 and d > 0.
fn adds_up(goal: Bound, [p, q]: [Bound; 2], [x, y]: [i64; 2], d: i64) -> Option<bool> {
    Some(
        (0 <= x && 0 <= y && 0 < d)
            && combined(x, p.of_mark, y, q.of_mark)? == d.checked_mul(goal.of_mark)?
            && combined(x, p.of_rival, y, q.of_rival)? == d.checked_mul(goal.of_rival)?
            && combined(d, goal.least_value, d, -1)?
                < combined(x, p.least_value, y, q.least_value)?,
    )
}

/// A way to the goal whose numbers overflow does not count.
fn implied(known: &[Bound], goal: Bound) -> bool {
    let dot = |p: Bound, q: Bound| combined(p.of_mark, q.of_mark, p.of_rival, q.of_rival);
    let cross =
        |p: Bound, q: Bound| combined(p.of_mark, q.of_rival, p.of_rival.checked_neg()?, q.of_mark);
    let by_one = |p| adds_up(goal, [p, p], [dot(goal, p)?, 0], dot(p, p)?);
    let by_two = |p, q| adds_up(goal, [p, q], [cross(goal, q)?, cross(p, goal)?], cross(p, q)?);
    adds_up(goal, [goal, goal], [0, 0], 1) == Some(true)
        || known
            .iter()
            .any(|&p| by_one(p) == Some(true) || known.iter().any(|&q| by_two(p, q) == Some(true)))
}

impl Tally {
    fn is_settled(self) -> bool {
        !self.edge_placed || self.difference == self.due
    }

    /// `read_start`, for one placing.
    fn read_start(self, c: &Counter, a: &Reading, x: Option<Slot>) -> Option<Self> {
        let arc = c.arc(self.after_step, a.key_now, x);
        Some(Self {
            before_step: 0,
            after_step: arc.to,
            edge_placed: self.edge_placed || x.is_some(),
            difference: combined(arc.multiplier, self.difference, 1, arc.addend)?,
            due: self.due.checked_sub(c.bonus(a.key_now, x))?,
        })
    }

    /// `read_step`, for one placing.
    fn read_step(self, c: &Counter, a: &Reading, x: Option<Slot>) -> Result<Self, Objection> {
        let old = c.arc(self.before_step, a.key_now, x);
        let new = c.arc(self.after_step, a.key_next, x);
        if old.multiplier != new.multiplier {
            return Err("the step changes a multiplier");
        }
        let entry = if a.is_the_mark(x) { c.unit } else { 0 };
        let difference = combined(old.multiplier, self.difference, 1, new.addend)
            .and_then(|it| it.checked_sub(old.addend));
        let due = combined(1, c.bonus(a.key_now, x), -1, c.bonus(a.key_next, x))
            .and_then(|it| it.checked_add(entry)?.checked_add(self.due));
        Ok(Self {
            before_step: old.to,
            after_step: new.to,
            edge_placed: self.edge_placed || x.is_some(),
            difference: difference.ok_or(TOO_LARGE)?,
            due: due.ok_or(TOO_LARGE)?,
        })
    }
}

/// The races of `read_race`, with `None` for one whose margin overflows.
pub fn laps(c: &Counter, a: &Reading, race: Race) -> impl Iterator<Item = Option<Lap>> {
    let mark = c.arc(race.for_mark, a.key_now, a.marked);
    placings(race.rival_placed, &a.rivals).map(move |placed| {
        let x = placed.map(|it| it.slot);
        let rival = c.arc(race.for_rival, a.key_now, x);
        // Counts are whole, so "as often" is "more than one less".
        let leeway = if placed.is_some_and(|it| it.comes_later) { c.unit } else { 0 };
        let bonuses = c.bonus(a.key_now, a.marked).checked_sub(c.bonus(a.key_now, x))?;
        let race = Race {
            for_mark: mark.to,
            for_rival: rival.to,
            rival_placed: race.rival_placed || x.is_some(),
            margin: race.margin.checked_add(bonuses)?.checked_sub(leeway)?,
        };
        Some(Lap { race, mark, rival })
    })
}

impl Lap {
    /// What must hold before the lap, for `bound` to hold after it.
    fn earlier(&self, bound: Bound) -> Option<Bound> {
        let added = combined(bound.of_mark, self.mark.addend, bound.of_rival, self.rival.addend)?;
        Some(Bound {
            of_mark: bound.of_mark.checked_mul(self.mark.multiplier)?,
            of_rival: bound.of_rival.checked_mul(self.rival.multiplier)?,
            least_value: bound.least_value.checked_sub(added)?,
        })
    }
}

impl Checker<'_> {
    /// Accepts only if the marked edge of each word is the one that Zadeh's rule takes among it and
    /// its rivals, after the run up to that word.
    pub fn counter_ok(self, pattern: &Pattern, c: &Counter) -> Result<(), Rejection> {
        self.counts_entries(pattern, c)?;
        self.is_least_entered(pattern, c)
    }

    /// The part of `counter_ok` that asks for no bounds.
    pub fn counts_entries(self, pattern: &Pattern, c: &Counter) -> Result<(), Rejection> {
        require(0 < c.unit, "counter_ok", || "the unit is not positive".into())?;
        let readings = self.readings(pattern, &c.moves)?;

        // 1. At the start every count is 0.
        let read = |arc: Passage, s: Tally| {
            let a = &readings.of_symbol[arc.symbol];
            placings(s.edge_placed, &a.own)
                .map(|x| s.read_start(c, a, x).ok_or(TOO_LARGE))
                .collect()
        };
        let first = Tally { difference: c.first_register, ..Tally::default() };
        self.monitors_aloud("starts_at_zero", &readings.starts, read, Tally::is_settled, first)?;

        // 2. A step adds one to the count of its edge, and nothing to any other.
        let read = |arc: Passage, s: Tally| {
            let a = &readings.of_symbol[arc.symbol];
            placings(s.edge_placed, &a.own).map(|x| s.read_step(c, a, x)).collect()
        };
        let first = Tally::default();
        self.monitors_aloud("counts_steps", &readings.moving, read, Tally::is_settled, first)
    }

    /// The last part of `counter_ok`.
    pub fn is_least_entered(self, pattern: &Pattern, c: &Counter) -> Result<(), Rejection> {
        // 3. A rival has entered more often than the mark, or as often if it comes later.
        let holds_at_first = |bound: &Bound| {
            combined(bound.of_mark, c.first_register, bound.of_rival, c.first_register)
                .is_some_and(|value| bound.least_value <= value)
        };
        let holds = c.bounds_at(pattern.words.end, Race::default()).iter().all(holds_at_first);
        require(holds, "is_least_entered", || "the first registers break a bound".into())?;
        let readings = self.readings(pattern, &c.moves)?;
        let read = |arc: Passage, race: Race| {
            let known = c.bounds_at(arc.to, race);
            let run = |lap: Option<Lap>| {
                let lap = lap.ok_or(TOO_LARGE)?;
                let follows = |bound| lap.earlier(bound).is_some_and(|it| implied(known, it));
                if arc.from == 0 && lap.race.rival_placed {
                    let least_value = lap.race.margin.checked_add(1).ok_or(TOO_LARGE)?;
                    if !follows(Bound { of_mark: -1, of_rival: 1, least_value }) {
                        return Err("the bounds do not put a rival behind the mark");
                    }
                }
                if !c.bounds_at(arc.from, lap.race).iter().copied().all(follows) {
                    return Err("a bound does not follow from those above it");
                }
                Ok(lap.race)
            };
            laps(c, &readings.of_symbol[arc.symbol], race).map(run).collect()
        };
        self.monitors_aloud("is_least_entered", &readings.moving, read, |_| true, Race::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_follows_only_from_positive_multiples_and_by_rounding_up() {
        let bound = |of_mark, of_rival, least_value| Bound { of_mark, of_rival, least_value };
        assert!(implied(&[], bound(0, 0, 0)) && !implied(&[], bound(0, 0, 1)));
        let one = [bound(-2, 2, 1)];
        assert!(implied(&one, bound(-1, 1, 1)) && !implied(&one, bound(-1, 1, 2)));
        assert!(!implied(&one, bound(1, -1, -9)) && !implied(&one, bound(-1, 2, -9)));
        let two = [bound(-1, 2, 3), bound(-1, 0, -1)];
        assert!(implied(&two, bound(-1, 1, 1)) && !implied(&two, bound(-1, 1, 2)));
        assert!(!implied(&two, bound(0, 1, -9)) && !implied(&two, bound(-1, -1, -9)));
    }
}
