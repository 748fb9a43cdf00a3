//! The counter of Zadeh's rule, and the queue automaton.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::spoilt::Specimen::{Recency, Zadeh};
use super::spoilt::Spoiler;
use super::{proved, shipped};
use crate::family::Model;
use crate::length::check::Checker;
use crate::length::data::{
    Bound, Certificate, Counter, CounterArc, Memory, QueueAutomaton, Race, RaceAt, Slot,
};
use crate::spec::notation::family::{Direction, Family, FamilyRule};

fn counter(c: &mut Certificate) -> &mut Counter {
    let Memory::Counts(counter) = &mut c.memory else { unreachable!() };
    counter
}

fn queue(c: &mut Certificate) -> &mut QueueAutomaton {
    let Memory::Queued(queue) = &mut c.memory else { unreachable!() };
    queue
}

fn arcs(c: &mut Certificate) -> impl Iterator<Item = &mut CounterArc> {
    counter(c).moves.rows.iter_mut().flatten()
}

fn bounds(c: &mut Certificate) -> impl Iterator<Item = &mut Bound> {
    counter(c).bounds.values_mut().flatten()
}

/// The keys that no word of the start has.
fn later_keys(c: &mut Certificate) -> Vec<usize> {
    let keys = counter(c).moves.keys.iter();
    keys.positions(|key| key.setting.picks.contains(&1)).collect()
}

/// Makes each marked edge its own rival, which no rule can put behind it.
fn rival_itself(c: &mut Certificate) {
    c.pattern.alphabet.iter_mut().for_each(|symbol| symbol.rivals.extend(symbol.marked()));
}

/// Sends the moves that settle the order one way to where it is settled the other.
fn settle(c: &mut Certificate, from: usize, to: usize) {
    queue(c).moves.rows.iter_mut().flatten().filter(|it| **it == from).for_each(|it| *it = to);
}

/// These are among the [cases](super::spoilt::cases) that are put to both checkers.
pub const OF_THE_MEMORY: &[Spoiler] = &[
    ("starts_at_zero", &[Zadeh], |c| counter(c).first_register += 1),
    ("starts_at_zero", &[Zadeh], |c| {
        counter(c).bonuses.iter_mut().for_each(|it| it.0[0] = vec![1])
    }),
    ("counts_steps", &[Zadeh], |c| counter(c).bonuses.clear()),
    ("counts_steps", &[Zadeh], |c| counter(c).moves.states.clear()),
    // Only the multipliers are wrong, in a copy of each row that the start does not use.
    ("counts_steps", &[Zadeh], |c| {
        let (keys, moves) = (later_keys(c), &mut counter(c).moves);
        let rows = moves.rows.len();
        moves.rows.extend_from_within(..);
        moves.rows[rows..].iter_mut().flatten().for_each(|arc| arc.multiplier += 1);
        let uses = moves.states.iter_mut().flatten().filter(|(key, _)| keys.contains(key));
        uses.for_each(|(_, row)| *row += rows);
    }),
    ("is_least_entered", &[Zadeh], |c| counter(c).bounds.clear()),
    ("is_least_entered", &[Zadeh], |c| bounds(c).for_each(|it| it.least_value -= 1000)),
    ("is_least_entered", &[Zadeh], |c| bounds(c).for_each(|it| it.least_value += 1000)),
    // From an absurd bound at the top, all others would follow.
    ("is_least_entered", &[Zadeh], |c| {
        let first = RaceAt { state: c.pattern.words.end, race: Race::default() };
        let absurd = Bound { of_mark: 1, of_rival: 0, least_value: 1000 };
        counter(c).bounds.entry(first).or_default().push(absurd);
    }),
    // The ties go the other way.
    ("is_least_entered", &[Zadeh], |c| c.subject.table.sweeps[0].direction = Direction::Down),
    ("is_least_entered", &[Zadeh], rival_itself),
    ("starts_in_order", &[Recency], |c| c.subject.table.sweeps[0].direction = Direction::Down),
    ("starts_in_order", &[Recency], |c| {
        settle(c, QueueAutomaton::LATER_LEADS, QueueAutomaton::EARLIER_LEADS);
    }),
    // The queue stays as it is at the start.
    ("keeps_order", &[Recency], |c| {
        let queue = queue(c);
        let pair = QueueAutomaton::place(queue.width, 1, 2).unwrap();
        let mut row = vec![0; pair + 1];
        row[pair] = QueueAutomaton::EARLIER_LEADS;
        queue.moves.rows = vec![row];
        queue.moves.states = vec![(0..queue.moves.keys.len()).map(|key| (key, 0)).collect()];
    }),
    // It is never wrong, since it says nothing.
    ("is_in_front", &[Recency], |c| queue(c).moves.states = vec![BTreeMap::new()]),
    ("is_in_front", &[Recency], rival_itself),
];

#[test]
fn a_memory_with_huge_numbers_is_rejected() {
    let of_counter: [fn(&mut Certificate); 6] = [
        |c| counter(c).unit = i64::MAX,
        |c| counter(c).first_register = i64::MIN,
        |c| arcs(c).for_each(|arc| arc.addend = i64::MIN),
        |c| arcs(c).for_each(|arc| arc.to = usize::MAX),
        |c| bounds(c).for_each(|it| (it.of_mark, it.of_rival) = (i64::MIN, i64::MIN)),
        |c| counter(c).moves.columns.0[0].fill(usize::MAX),
    ];
    let of_queue: [fn(&mut Certificate); 3] = [
        |c| queue(c).width = usize::MAX,
        |c| queue(c).moves.columns.0[0][0] = usize::MAX,
        |c| settle(c, QueueAutomaton::LATER_LEADS, usize::MAX),
    ];
    for (specimen, spoilers) in [(Zadeh, &of_counter[..]), (Recency, &of_queue[..])] {
        for (number, spoil) in spoilers.iter().enumerate() {
            let mut certificate = specimen.certificate().clone();
            spoil(&mut certificate);
            let checker = Checker { subject: &certificate.subject, may_go_on: &|| true };
            assert!(checker.check(&certificate).is_err(), "{specimen:?} {number}");
        }
    }
}

#[test]
fn the_edges_of_a_node_share_a_count_only_if_they_are_two() {
    let family = Family { rule: FamilyRule::Zadeh, ..shipped("disser-mosis") };
    let mut certificate = (*proved(&family, Model::Mdp).certificate).clone();
    let rows = certificate.subject.table.rows.clone();
    let columns = &counter(&mut certificate).moves.columns;
    let sharing = rows.iter().enumerate().filter_map(|(letter, row)| {
        let [first, second] = [0, 1].map(|label| columns.get(Some(Slot { letter, label })));
        (second > 0).then_some((row.entries.len() == 2, first == second))
    });
    assert_eq!(sharing.sorted().dedup().collect_vec(), [(false, false), (true, true)]);
}
