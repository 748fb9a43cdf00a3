//! A rule's memory as Coq text: its tables, and the functions that look things up in them.
//!
//! The checker takes any functions, so none of this is trusted. Each is the twin of a method in
//! `length/data/memory.rs`.

use std::fmt::Display;

use itertools::Itertools;

use super::definitions::{Definitions, Lists};
use super::syntax::{class, list, number, setting};
use crate::length::data::{
    Bound, BySlot, Counter, CounterArc, Key, Memory, Moves, QueueAutomaton, RaceAt,
};

const KEYS: Lists = Lists::of_pairs("K", "class * setting");
const KEYED_ROWS: Lists = Lists::of_pairs("KR", "N * N");
const STATES: Lists = Lists::of("KRR", "list (N * N)");
const COUNTER_ROW: Lists = Lists::of("C", "counter_arc");
const COUNTER_ROWS: Lists = Lists::of("CC", "list counter_arc");
const QUEUE_ROW: Lists = Lists::of("U", "N");
const QUEUE_ROWS: Lists = Lists::of("UU", "list N");
const BONUSES: Lists = Lists::of("BN", "list (list Z)");
const BOUNDS: Lists = Lists::of("B", "bound");
const RACES: Lists = Lists::of_pairs("BB", "(N * race) * list bound");

const LOOK_UPS: &str = "\
Definition by_slot {A} (zero : A) (table : list (list A)) (x : slot) : A :=
  nth (snd x) (nth (fst x) table []) zero.
Definition column_of (x : option slot) : N :=
  match x with Some x => by_slot 0%N memory_columns x | None => 0%N end.
Definition memory_move :=
  let rows := lookup Leaf (map (fun row => tree_of (numbered 0 row)) memory_rows) in
  let states := lookup Leaf (map tree_of memory_states) in
  fun state key place : N =>
    match fetch (N.succ_pos key) (states state) with
    | Some row => fetch (N.succ_pos place) (rows row)
    | None => None
    end.
";

const COUNTER_LOOK_UPS: &str = "\
Definition memory_arc (state key : N) (x : option slot) : counter_arc :=
  match memory_move state key (column_of x) with Some arc => arc | None => CounterArc 0 0 0 end.
Definition memory_bonus : N -> slot -> Z := lookup (fun _ => 0) (map (by_slot 0) memory_bonuses).
Definition bounds_of_race : N -> race -> list bound :=
  let hash q r := mix (race_hash r) q in
  let table := fold_right (fun '(q, r, own) => put (hash q r) (q, r, own)) Leaf memory_bounds in
  fun q r =>
    match find (fun '(p, s, _) => (p =? q)%N &&& race_eqb s r) (bucket (hash q r) table) with
    | Some (_, own) => own
    | None => []
    end.
";

/// Defines `the_memory`.
pub fn define(file: &mut Definitions, memory: &Memory) {
    let term = match memory {
        Memory::None => "NoMemory".into(),
        Memory::Counts(it) => counter(file, it),
        Memory::Queued(it) => queue(file, it),
    };
    file.define("the_memory", "memory", &term);
}

fn define_list(file: &mut Definitions, name: &str, lists: Lists, items: &[String]) {
    let term = file.list(lists, items);
    file.define(name, &format!("list ({})", lists.of), &term);
}

fn by_slot(table: &BySlot<impl Display>) -> String {
    list(table.0.iter().map(list))
}

/// Defines the tables of `moves`, and `memory_move`, which reads them.
fn moves<T>(
    file: &mut Definitions,
    moves: &Moves<T>,
    [row, rows]: [Lists; 2],
    item: impl Fn(&mut Definitions, &T) -> String,
) {
    let key = |key: &Key| {
        let class = file.shared("class", class(key.class));
        format!("{class} {}", file.shared("setting", setting(&key.setting)))
    };
    let keys = moves.keys.iter().map(key).collect_vec();
    define_list(file, "memory_keys", KEYS, &keys);
    file.define("memory_columns", "list (list N)", &format!("{}%N", by_slot(&moves.columns)));
    let states = moves.states.iter().map(|own| {
        let keyed =
            own.iter().map(|(&key, &row)| format!("{} {}", file.index(key), file.index(row)));
        let keyed = keyed.collect_vec();
        file.list(KEYED_ROWS, &keyed)
    });
    let states = states.collect_vec();
    define_list(file, "memory_states", STATES, &states);
    let all = moves.rows.iter().map(|own| {
        let items = own.iter().map(|it| item(file, it)).collect_vec();
        file.list(row, &items)
    });
    let all = all.collect_vec();
    define_list(file, "memory_rows", rows, &all);
    file.add(LOOK_UPS);
}

fn counter(file: &mut Definitions, counter: &Counter) -> String {
    moves(file, &counter.moves, [COUNTER_ROW, COUNTER_ROWS], |file, arc: &CounterArc| {
        let [multiplier, addend] =
            [arc.multiplier, arc.addend].map(|it| file.shared("Z", number(it)));
        format!("(CounterArc {multiplier} {addend} {})", file.index(arc.to))
    });
    let bonuses =
        counter.bonuses.iter().map(|it| file.shared(BONUSES.of, by_slot(it))).collect_vec();
    define_list(file, "memory_bonuses", BONUSES, &bonuses);
    let races = counter.bounds.iter().map(|(&at, own)| race(file, at, own)).collect_vec();
    define_list(file, "memory_bounds", RACES, &races);
    file.add(COUNTER_LOOK_UPS);
    let [unit, first] = [counter.unit, counter.first_register].map(number);
    format!(
        "Counts (Counter (key_in memory_keys) {unit} {first} \
         memory_arc memory_bonus bounds_of_race)"
    )
}

fn race(file: &mut Definitions, RaceAt { state, race }: RaceAt, bounds: &[Bound]) -> String {
    let bound = |bound: &Bound| {
        let numbers = [bound.of_mark, bound.of_rival, bound.least_value].map(number);
        format!("(Bound {})", numbers.join(" "))
    };
    let bounds = file.shared_list(BOUNDS, &bounds.iter().map(bound).collect_vec());
    let [state, mark, rival] = [state, race.for_mark, race.for_rival].map(|it| file.index(it));
    let margin = file.shared("Z", number(race.margin));
    format!("({state}, Race {mark} {rival} {} {margin}) {bounds}", race.rival_placed)
}

fn queue(file: &mut Definitions, queue: &QueueAutomaton) -> String {
    let (width, same_edge) = (queue.width, QueueAutomaton::SAME_EDGE);
    let [earlier, later] = QueueAutomaton::ACCEPTING;
    moves(file, &queue.moves, [QUEUE_ROW, QUEUE_ROWS], |file, &to| file.index(to));
    file.add(&format!(
        "\
Definition memory_step (state key : N) (first second : option slot) : N :=
  (let (x, y) := (column_of first, column_of second) in
   let (low, high) := (N.min x y, N.max x y) in
   let place := if low =? 0 then high else {width} + N.div2 ((high - 1) * (high - 2)) + low in
   let target := if (x =? y) &&& (0 <? x) then {same_edge}
                 else match memory_move (N.div2 state) key place with
                      | Some target => target
                      | None => N.div2 state
                      end in
   2 * target + N.b2n (if x =? y then N.odd state else y <? x))%N.
Definition memory_accepts (state : N) : bool := ((state =? {earlier}) ||| (state =? {later}))%N.
"
    ));
    "Queued (QueueAutomaton (key_in memory_keys) memory_step memory_accepts)".into()
}
